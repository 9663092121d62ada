"""Coverage of highest density intervals under the default priors: python benchmarks/coverage/bayes.py [TRIALS]"""

from dataclasses import replace

import numpy as np
from study import main, sample

from trialsap.core.columns import Column, VarType

N = 490
ARM = np.arange(N) % 2
SITES = VarType("category", ("A", "B", "C", "D"))
SITE_RISKS = np.array([0.5, 0.6, 0.65, 0.75])


def trial(form, outcome):
    def draw(random):
        site = random.choice(4, N, p=[0.4, 0.3, 0.2, 0.1])
        drawn = sample(form, ARM, {"variable": outcome(random, site)}, seed=int(random.integers(2**31)))
        return replace(drawn, variables={"site": Column(SITES, site.astype(float))})

    return draw


RATIO = trial("binary", lambda random, site: random.random(N) < SITE_RISKS[site] * 0.82**ARM)
DIFFERENCE = trial("binary", lambda random, site: random.random(N) < SITE_RISKS[site] - 0.1 * ARM)
MEAN = trial("continuous", lambda random, site: site + ARM + 3 * random.normal(size=N))


def model(use, draw, statistic, truth):
    return use, draw, {"use": use, "adjust": ["site"]}, [({"arm": "Active", "statistic": statistic}, truth)]


if __name__ == "__main__":
    main(
        [
            model("bayes_log_binomial", RATIO, "risk_ratio", 0.82),
            model("bayes_identity_binomial", DIFFERENCE, "risk_difference", -0.1),
            model("bayes_linear", MEAN, "mean_difference", 1),
        ]
    )
