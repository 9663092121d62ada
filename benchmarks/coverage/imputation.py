"""Coverage of imputed intervals: python benchmarks/coverage/imputation.py [TRIALS] [NAME...]

A prognostic variable `z`, which the analysis does not use, makes outcomes missing at its high end in one arm and at
its low end in the other. They are missing at random, and complete cases are biased. The analysis is a difference of
means, or the log odds ratio of the highest level.
"""

import sys

import numpy as np
from scipy import special

from trialsap.core.seeds import stream
from trialsap.stats.imputation.chained import Chained
from trialsap.stats.imputation.normal import Normal
from trialsap.stats.imputation.variates import Variate
from trialsap.stats.inference import critical_value
from trialsap.stats.pooling import rubin

N, M = 400, 10
ARM = np.arange(N) % 2
NODES, WEIGHTS = np.polynomial.hermite_e.hermegauss(60)
MATCHING = "predictive_mean_matching"


def log_odds_ratio(risk):
    """The marginal one, from the risk given the arm and z."""
    control, active = (special.logit(WEIGHTS @ risk(arm, NODES) / WEIGHTS.sum()) for arm in (0, 1))
    return active - control


def chances(arm, z):
    return special.softmax([0 * z, 0.3 * arm - 0.7 * z, 0.5 * arm + z], axis=0)


def cut(*points):
    return lambda random, z: np.searchsorted(points, 0.5 * ARM + z + random.logistic(size=N))


LOGISTIC = log_odds_ratio(lambda arm, z: special.expit(0.5 * arm + z - 0.5))
NUMBER = (None, 0.3, lambda random, z: 0.3 * ARM + z + random.normal(size=N))
BOOLEAN = (1, LOGISTIC, cut(0.5))
ORDINAL = (2, LOGISTIC, cut(-0.7, 0.5))
CATEGORY = (
    2,
    log_odds_ratio(lambda arm, z: chances(arm, z)[2]),
    lambda random, z: (random.random(N) > chances(ARM, z).cumsum(axis=0)[:-1]).sum(axis=0),
)

STUDIES = [
    ("chained, matching", NUMBER, MATCHING, 0),
    ("chained, linear", NUMBER, "linear", 0),
    ("chained, logistic", BOOLEAN, "logistic", 0),
    ("chained, ordinal", ORDINAL, "ordinal", 0),
    ("chained, multinomial", CATEGORY, "multinomial", 0),
    ("chained, matching, gaps in z too", NUMBER, MATCHING, 0.15),
    ("mcmc, number, gaps in z too", NUMBER, "mcmc", 0.15),
    ("mcmc, boolean", BOOLEAN, "mcmc", 0),
    ("mcmc, category", CATEGORY, "mcmc", 0),
]


def estimate(y, highest):
    """The effect among those with a value, and its standard error."""
    control, active = (y[(arm == ARM) & ~np.isnan(y)] for arm in (0, 1))
    if highest is None:
        return active.mean() - control.mean(), np.sqrt(sum(each.var(ddof=1) / len(each) for each in (control, active)))
    counts = np.array([[np.sum(each == highest), np.sum(each != highest)] for each in (active, control)])
    return np.log(counts).ravel() @ [1, -1, -1, 1], np.sqrt((1 / counts).sum())


def study(name, outcome, model, gaps, trials):
    """Print one line, and say whether imputation covers 93% to 97% where complete cases cover less."""
    (highest, truth, draw), random, everyone, found = outcome, stream(1, name), np.ones(N, dtype=bool), []
    for _ in range(trials):
        z = random.normal(size=N)
        # z is lost only where it plays no part in losing y, which keeps the data missing at random.
        no_z = random.random(N) < gaps
        no_y = random.random(N) < np.where(no_z, 0.1, special.expit(-1 + (2 * ARM - 1) * z))
        y = np.where(no_y, np.nan, draw(random, z))
        variates = [
            Variate("y", y, everyone, highest is not None, model),
            Variate("z", np.where(no_z, np.nan, z), everyone, False, MATCHING),
            Variate("arm", ARM.astype(float), everyone, True, "logistic"),
        ]
        sampler, filled, fits = (Normal if model == "mcmc" else Chained)(variates), y.copy(), []
        for _ in range(M):
            filled[no_y] = sampler.draw(random)["y"].values
            fits.append(estimate(filled, highest))
        pooled, (naive, se) = rubin(*np.transpose(fits), None if highest else N - 2), estimate(y, highest)
        errors = np.array([pooled.estimate, naive]) - truth
        halves = [critical_value(0.95, pooled.df) * pooled.se, critical_value(0.95) * se]
        found.append([*(np.abs(errors) <= halves), *errors])
    covered, naive_covered, bias, naive_bias = np.mean(found, axis=0)
    print(f"| {name} | {covered:.1%} | {bias:+.3f} | {naive_covered:.1%} | {naive_bias:+.3f} |", flush=True)
    return 0.93 <= covered <= 0.97 and naive_covered < 0.93


if __name__ == "__main__":
    trials, words = int(sys.argv[1]) if sys.argv[1:] else 1000, sys.argv[2:] or [""]
    print("| imputer | coverage | bias | complete cases: coverage | bias |")
    passed = [study(*one, trials) for one in STUDIES if any(word in one[0] for word in words)]
    sys.exit(0 if all(passed) else 1)
