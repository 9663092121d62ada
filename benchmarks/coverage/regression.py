"""How often the regressions' 95% intervals cover the truth.

    python benchmarks/coverage/regression.py [TRIALS] [NAME ...]

Each trial has 480 participants and one covariate. Where sites differ, there are 60 of 8 participants, and the
sites are randomised, so that an interval which ignored them would cover too rarely. The ordinal GEE has 160 sites
of 3, which are alike.
"""

import math

import numpy as np
from scipy.special import expit
from study import main, sample

N, EFFECT = 480, -0.4
ARM = np.arange(N) % 2


def trial(form, outcome, sd, sites):
    """`outcome(random, eta, exposure)` draws from a linear predictor, whose site effects have a mean of 1 as ratios."""

    site = np.arange(N) % sites

    def draw(random):
        x, exposure = random.uniform(-1, 1, N), random.uniform(0.5, 2, N)
        eta = EFFECT * ARM + 0.3 * x + random.normal(-sd * sd / 2, sd, sites)[site]
        columns = {"variable": outcome(random, eta, exposure)} | ({"exposure": exposure} if form == "rate" else {})
        return sample(form, ARM, columns, {"x": x, "site": site})

    return draw


OUTCOMES = {
    "logistic": ("binary", lambda r, eta, _: r.logistic(eta) > 0.5),
    "firth_logistic": ("binary", lambda r, eta, _: r.logistic(eta) > 3),
    "log_binomial": ("binary", lambda r, eta, _: r.random(N) < 0.2 * np.exp(eta)),
    "poisson_robust": ("binary", lambda r, eta, _: r.random(N) < 0.3 * np.exp(eta)),
    "identity_binomial": ("binary", lambda r, eta, _: r.random(N) < 0.5 + eta / 4),
    "linear": ("continuous", lambda r, eta, _: r.normal(eta)),
    "gamma": ("continuous", lambda r, eta, _: r.gamma(2, np.exp(eta))),
    "proportional_odds": ("ordinal", lambda r, eta, _: np.digitize(r.logistic(eta), [-1, 0, 1.5])),
    "poisson": ("rate", lambda r, eta, time: r.poisson(time * np.exp(eta))),
    "negative_binomial": ("rate", lambda r, eta, time: r.poisson(time * np.exp(eta) * r.gamma(2, 1, N))),
}
STATISTICS = {
    "log_binomial": ("risk_ratio", math.exp(EFFECT)),
    "poisson_robust": ("risk_ratio", math.exp(EFFECT)),
    "identity_binomial": ("risk_difference", EFFECT / 4),
    "linear": ("mean_difference", EFFECT),
    "gamma": ("mean_ratio", math.exp(EFFECT)),
    "poisson": ("rate_ratio", math.exp(EFFECT)),
    "negative_binomial": ("rate_ratio", math.exp(EFFECT)),
}


def averaged(arm, sd):
    """The logistic model's risk in an arm at x = 0, over the sites."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(40)
    return float(weights @ expit(EFFECT * arm - 0.5 - sd * sd / 2 + sd * nodes) / weights.sum())


def one(use, sd=0.0, sites=60, **options):
    statistic, truth = STATISTICS.get(use, ("odds_ratio", math.exp(EFFECT)))
    if use == "logistic" and "cluster" in options:
        truth = (1 / averaged(0, sd) - 1) / (1 / averaged(1, sd) - 1)
    if options.get("standardise"):
        x = np.linspace(-1, 1, 2001)
        statistic, truth = "risk_difference", float(np.mean(expit(EFFECT + 0.3 * x - 0.5) - expit(0.3 * x - 0.5)))
    targets = [({"statistic": statistic, "arm": "Active"}, truth)]
    name = " ".join([use, *options]) + (f" ({sites} sites)" if sites != 60 else "")
    return name, trial(*OUTCOMES[use], sd, sites), {"use": use, "adjust": ["x"], **options}, targets


SPREAD = {"logistic": 0.7, "log_binomial": 0.3, "poisson_robust": 0.3, "identity_binomial": 0.4}
CLUSTERED = [use for use in OUTCOMES if use not in ("firth_logistic", "proportional_odds")]
MIXED = [use for use in OUTCOMES if use not in ("firth_logistic", "identity_binomial")]

STUDIES = [
    *(one(use) for use in OUTCOMES),
    one("logistic", standardise=True),
    one("identity_binomial", robust=True),
    *(one(use, SPREAD.get(use, 0.5), cluster="site") for use in CLUSTERED),
    one("proportional_odds", 0.0, 160, cluster="site", correlation="independent"),
    *(one(use, SPREAD.get(use, 0.5), random="site") for use in MIXED),
]

if __name__ == "__main__":
    main(STUDIES)
