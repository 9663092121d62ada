"""How often the 95% intervals of the direct comparisons, causal and economic methods cover the truth.

    python benchmarks/coverage/classical.py [TRIALS] [NAME ...]

Each trial has its own seeded stream, and is analysed by the method's own entry.
"""

import math
import sys
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from trialsap.core.columns import Column, VarType
from trialsap.core.seeds import stream
from trialsap.methods import methods
from trialsap.methods.entry import Priority, Sample
from trialsap.stats.fit import FitError

N = 200
ARM = np.repeat([0.0, 1.0], N // 2)


def column(values):
    return Column(VarType("boolean" if values.dtype == bool else "number"), values.astype(float))


def trial(form, outcome, hierarchy=(), **variables):
    outcome, variables = ({name: column(x) for name, x in part.items()} for part in (outcome, variables))
    arm = Column(VarType("category", ("Control", "Treated")), ARM)
    return Sample(form, outcome, arm, 0, np.arange(N), variables, hierarchy=hierarchy)


def normal(random):
    """A shift of 0.5, with an SD of 1."""
    return trial("continuous", {"variable": random.normal(0.5 * ARM)})


def unequal(random):
    return trial("continuous", {"variable": random.normal(0.5 * ARM, 1 + 2 * ARM)})


def skewed(random):
    return trial("continuous", {"variable": 0.5 * ARM + random.lognormal(size=N)})


def lognormal(random):
    return trial("continuous", {"variable": random.lognormal(0.5 * ARM)})


def binary(random):
    return trial("binary", {"variable": random.random(N) < 0.3 - 0.12 * ARM})


def rare(random):
    """An odds ratio of 2 in two strata, with risks of about 5% and 12% in control."""
    site = random.random(N) < 0.5
    return trial("binary", {"variable": random.logistic(size=N) < -3 + site + math.log(2) * ARM}, site=site)


def non_compliance(random):
    """Compliers are the healthier, and gain 0.5. A tenth of all take the treatment whatever their arm."""
    health, age = random.normal(size=(2, N))
    received = (health > 1.28) | ((health > -0.6) & (ARM == 1))
    y = 0.5 * received + health + age + random.normal(size=N)
    return trial("continuous", {"variable": y}, received=received, age=age)


def prioritised(random):
    """Death by time 1, at hazards of 0.5 and 0.35, and then a normal score shifted by 0.3."""
    time = random.exponential(1 / (0.5 - 0.15 * ARM))
    score = np.where(time > 1, random.normal(0.3 * ARM), np.nan)
    levels = Priority(column(np.minimum(time, 1)), column(time < 1), True), Priority(column(score), None, True)
    return trial("prioritised", {}, levels, site=random.random(N) < 0.3)


def true_win_ratio():
    both_live, higher = math.exp(-0.85), NormalDist().cdf(0.3 / math.sqrt(2))
    wins = (1 - both_live) * 0.5 / 0.85 + both_live * higher
    return wins / (1 - wins)


def economic(random, more_cost=300, more_effect=0.03):
    """Gamma costs 300 higher and 0.03 more QALYs, which share an unmeasured frailty."""
    frailty, utility, age = random.normal(size=(3, N))
    cost = random.gamma(2, 500, N) + more_cost * ARM + 200 * frailty + 100 * age
    effect = 0.7 + more_effect * ARM + 0.1 * utility - 0.05 * frailty + random.normal(0, 0.08, N)
    return trial("economic", {"cost": cost, "effect": effect}, utility=utility, age=age)


def clear_cut(random):
    """The same ICER, with increments so large that it nearly always has an interval."""
    return economic(random, 800, 0.08)


def imputed(sample, random, m=10):
    """Loses the effect more often at low utility, and draws it back by Bayesian normal regression."""
    known = {**sample.outcome, **sample.variables}
    x = np.column_stack([np.ones(N), ARM, *(known[name].values for name in ("cost", "utility", "age"))])
    seen, y = random.logistic(size=N) < 1 + known["utility"].values, known["effect"].values
    beta, squares = np.linalg.lstsq(x[seen], y[seen])[:2]
    root = np.linalg.cholesky(np.linalg.inv(x[seen].T @ x[seen]))
    for index in range(m):
        sd = math.sqrt(squares[0] / random.chisquare(seen.sum() - len(beta)))
        filled = np.where(seen, y, random.normal(x @ (beta + sd * root @ random.normal(size=len(beta))), sd))
        outcome = {**sample.outcome, "effect": column(filled)}
        yield replace(sample, outcome=outcome, imputations=m, identity=(str(index),))


SUR = {"adjust_cost": "age", "adjust_effect": "utility", "draws": 1000, "thresholds": [20000]}
INCREMENTS = {"incremental_cost": 300, "incremental_effect": 0.03, "net_benefit": 300, "icer": 10_000}
SCENARIOS = {
    "t_test": ("t_test", {}, normal, {"mean_difference": 0.5}),
    "t_test_unequal": ("t_test", {"variance": "unequal"}, unequal, {"mean_difference": 0.5}),
    "t_test_log": ("t_test", {"transform": "log"}, lognormal, {"geometric_mean_ratio": math.exp(0.5)}),
    "cohens_d": ("cohens_d", {}, normal, {"standardised_difference": 0.5}),
    "hodges_lehmann": ("hodges_lehmann", {}, skewed, {"location_shift": 0.5}),
    "wilson": ("wilson", {}, binary, {"risk": 0.18}),
    "newcombe": ("newcombe", {}, binary, {"risk_difference": -0.12}),
    "exact_logistic": ("exact_logistic", {"strata": "site"}, rare, {"odds_ratio": 2}),
    "cace": ("cace", {"received": "received", "adjust": "age"}, non_compliance, {"complier_effect": 0.5}),
    "win_ratio": ("win_ratio", {}, prioritised, {"win_ratio": true_win_ratio()}),
    "win_ratio_stratified": ("win_ratio", {"strata": "site"}, prioritised, {"win_ratio": true_win_ratio()}),
    "cost_effectiveness": ("cost_effectiveness", SUR, economic, INCREMENTS),
    "cost_effectiveness_clear": ("cost_effectiveness", SUR, clear_cut, {"icer": 10_000}),
    "cost_effectiveness_imputed": ("cost_effectiveness", SUR, economic, INCREMENTS),
}


def coverage(name, trials):
    use, raw, draw, truths = SCENARIOS[name]
    method = methods()[use]
    options, covered = method.options(**raw), {statistic: [] for statistic in truths}
    for index in range(trials):
        random = stream(2024, name, index)
        sample = replace(draw(random), seed=index)
        try:
            if name.endswith("imputed"):
                rows = method.pool([method.run(each, options) for each in imputed(sample, random)], options)
            else:
                rows = method.run(sample, options)
        except FitError:
            continue
        for row in rows:
            if row.arm == "Treated" and row.statistic in truths and row.lower is not None:
                covered[row.statistic].append(row.lower <= truths[row.statistic] <= (row.upper or math.inf))
    for statistic, each in covered.items():
        print(f"{name:28}{statistic:26}{np.mean(each):7.1%}   {trials - len(each)} with no interval", flush=True)


if __name__ == "__main__":
    for scenario in sys.argv[2:] or SCENARIOS:
        coverage(scenario, int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
