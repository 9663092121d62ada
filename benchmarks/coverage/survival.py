"""Coverage of the survival and survivor-effect methods: python benchmarks/coverage/survival.py [TRIALS] [NAME...]"""

import math
from dataclasses import replace

import numpy as np
from scipy import special
from study import main, sample

N = 400
ARM = np.arange(N) % 2
RATIO = 0.7


def censored(random, time, longest=3.0):
    end = random.uniform(0, longest, len(time))
    return {"time": np.minimum(time, end), "event": time <= end}


def exponential(ratio=RATIO, slope=0.0, step=None):
    """A hazard of 1 in control. With `step`, times are rounded up so that many are tied."""

    def draw(random):
        x, group = random.normal(size=N), random.random(N) < 0.5
        outcome = censored(random, random.exponential(size=N) / (ratio**ARM * np.exp(slope * x)))
        if step:
            outcome["time"] = np.ceil(outcome["time"] / step) * step
        return sample("survival", ARM, outcome, {"x": x, "group": group})

    return draw


def by_subgroup(random):
    return replace(exponential()(random), subgroup="group")


def clustered(random):
    """100 sites of four, each wholly in one arm. A Gaussian copula keeps the marginal hazards proportional."""
    site = np.arange(N) // 4
    uniform = special.ndtr(0.6 * random.normal(size=N // 4)[site] + 0.8 * random.normal(size=N))
    return sample("survival", site % 2, censored(random, -np.log(uniform) / RATIO ** (site % 2)), {"site": site})


def incidence(time, ratio):
    """The design of Fine and Gray's (1999) simulation."""
    return 1 - (1 - 0.6 * (1 - np.exp(-time))) ** ratio


def competing(ratio):
    def draw(random):
        u, power = random.random(N), ratio**ARM
        own = u < incidence(np.inf, power)
        time = np.where(own, -np.log(np.abs(1 - (1 - (1 - u) ** (1 / power)) / 0.6)), random.exponential(size=N))
        seen = censored(random, time)
        outcome = {"time": seen["time"], "event": seen["event"] & own, "competing": seen["event"] & ~own}
        return sample("survival", ARM, outcome)

    return draw


def paths(random, arm):
    """Days of transfer, going home and death. Stays are Weibull, so that the process is not Markov in study time."""
    n = len(arm)
    first = np.ceil(15 * random.weibull(1.5, n))
    second, home = np.ceil(30 * random.weibull(0.8, n)), np.ceil(2500 * random.weibull(0.6, n))
    fate = random.random(n)
    transferred, direct = fate < 0.3, fate > 0.6 - 0.08 * arm
    reaches_home = direct | (transferred & (random.random(n) < 0.7))
    out = first + second * transferred
    return np.where(transferred, first, np.nan), np.where(reaches_home, out, np.nan), out + home * reaches_home


def multistate(random):
    transfer, home, death = paths(random, ARM)
    end = np.minimum(np.ceil(random.uniform(0, 700, N)), 400)
    entered = {"transfer": np.where(transfer <= end, transfer, np.nan), "home": np.where(home <= end, home, np.nan)}
    return sample("survival", ARM, {"time": np.minimum(death, end), "event": death <= end}, entered)


def multistate_truth(arm):
    return float(np.mean(paths(np.random.default_rng(arm), np.full(2_000_000, arm))[2] <= 365))


def survivors(spared):
    """Outcomes are standard normal. `spared(y)` is the chance that a survivor on Active would survive on control.

    Among those who would survive in either arm, Active adds 0.3. A tenth of the survivors have no value.
    """

    def draw(random):
        y = random.normal(size=N)
        alive = (random.random(N) < 0.8) & ((ARM == 1) | (random.random(N) < spared(y)))
        outcome = np.where(alive & (random.random(N) < 0.9), y - 0.3 * (ARM == 0), np.nan)
        return sample("continuous", ARM, {"variable": outcome}, {"alive": alive})

    return draw


def bounded_survivors(random):
    """As `survivors`, on 0 to 1, where exp(y - 1) is a probability."""
    y = random.random(N)
    alive = (random.random(N) < 0.8) & ((ARM == 1) | (random.random(N) < np.exp(y - 1)))
    return sample("continuous", ARM, {"variable": np.where(alive, y - 0.3 * (ARM == 0), np.nan)}, {"alive": alive})


def explained_survivors(random):
    """Survival in each arm is logistic in x, which also sets the outcome; Active adds 0.3."""
    x = random.normal(size=N)
    alive = random.random(N) < special.expit(0.3 + 0.9 * ARM + x)
    outcome = np.where(alive, x + 0.3 * ARM + random.normal(size=N), np.nan)
    return sample("continuous", ARM, {"variable": outcome}, {"alive": alive, "x": x})


def effect(statistic, truth, **keys):
    return {"statistic": statistic, "arm": "Active", **keys}, truth


def null(statistic):
    return {"statistic": statistic}, None


def restricted_mean(hazard):
    return (1 - math.exp(-1.5 * hazard)) / hazard


RISKS = [effect("risk", 1 - math.exp(-RATIO)), effect("risk_difference", math.exp(-1) - math.exp(-RATIO))]
SURVIVOR = {"use": "survivor_effect", "alive": "alive"}
STUDIES = [
    ("Kaplan-Meier", exponential(), {"use": "kaplan_meier", "at": 1}, [*RISKS, effect("median", math.log(2) / RATIO)]),
    ("Kaplan-Meier by subgroup", by_subgroup, {"use": "kaplan_meier", "at": 1}, [null("interaction")]),
    (
        "Restricted mean",
        exponential(),
        {"use": "restricted_mean", "at": 1.5},
        [effect("restricted_mean_difference", restricted_mean(RATIO) - restricted_mean(1))],
    ),
    ("Log-rank", exponential(ratio=1, step=0.1), {"use": "log_rank"}, [null("test")]),
    (
        "Cox",
        exponential(slope=0.5),
        {"use": "cox", "adjust": "x", "checks": ["proportional_hazards"]},
        [effect("hazard_ratio", RATIO), null("proportional_hazards")],
    ),
    ("Cox, Efron", exponential(step=0.1), {"use": "cox", "ties": "efron"}, [effect("hazard_ratio", RATIO)]),
    ("Cox, clustered", clustered, {"use": "cox", "cluster": "site"}, [effect("hazard_ratio", RATIO)]),
    (
        "Cumulative incidence",
        competing(1.0),
        {"use": "cumulative_incidence", "at": 1},
        [effect("risk", incidence(1, 1)), effect("risk_difference", 0), null("test")],
    ),
    ("Fine-Gray", competing(RATIO), {"use": "fine_gray"}, [effect("subhazard_ratio", RATIO)]),
    (
        "Multistate",
        multistate,
        {"use": "multistate", "at": 365, "through": ["transfer", "home"]},
        [effect("risk", multistate_truth(1)), effect("risk_difference", multistate_truth(1) - multistate_truth(0))],
    ),
    (
        "Survivors, trimmed",
        survivors(lambda y: y > special.ndtri(0.25)),
        {**SURVIVOR, "weights": "trimmed"},
        [effect("survivor_difference", 0.3, term="lowest trimmed")],
    ),
    (
        "Survivors, exponential",
        bounded_survivors,
        {**SURVIVOR, "weights": "exponential", "b": 1},
        [effect("survivor_difference", 0.3, term="b=1")],
    ),
    (
        "Survivors, covariates",
        explained_survivors,
        {**SURVIVOR, "weights": "covariates", "predictors": "x"},
        [effect("survivor_difference", 0.3)],
    ),
]

if __name__ == "__main__":
    main(STUDIES)
