"""Coverage of the repeated-measures model: python benchmarks/coverage/repeated.py [TRIALS] [NAME...]"""

import numpy as np
from study import main, sample

EFFECT = 0.5
LAGS = np.abs(np.subtract.outer(np.arange(4), np.arange(4)))
SPREAD = np.array([1.0, 1.3, 1.6, 2.0])
COVARIANCES = {
    "ar1": 0.6**LAGS,
    "compound_symmetry": np.where(LAGS, 0.5, 1.0),
    "unstructured": np.outer(SPREAD, SPREAD) * np.where(LAGS, 0.8 - 0.1 * LAGS, 1.0),
}


def trial(covariance, n):
    """Four visits. After each, those with a high value are the likelier to drop out: missing at random."""

    def draw(random):
        arm, baseline = np.arange(n) % 2, random.normal(size=n)
        noise = random.multivariate_normal(np.zeros(4), COVARIANCES[covariance], n, method="cholesky")
        y = (EFFECT * arm + 0.5 * baseline)[:, None] + 0.2 * np.arange(4) + noise
        stays = random.random((n, 3)) > np.where(y[:, :3] > 1, 0.2, 0.05)
        who, visit = np.nonzero(np.column_stack([np.ones(n), np.cumprod(stays, axis=1)]))
        outcome = {"variable": y[who, visit], "visit": visit + 1}
        return sample("continuous", arm[who], outcome, {"baseline": baseline[who]}, who, schedule=(1, 2, 3, 4))

    return draw


def study(covariance, n, df):
    options = {"use": "repeated", "covariance": covariance, "by_time": True, "adjust": "baseline", "df": df}
    effects = [({"statistic": "mean_difference", "arm": "Active", "time": time}, EFFECT) for time in ("4", "")]
    return f"{covariance}, {n}, {df}", trial(covariance, n), options, [*effects, ({"statistic": "arm_by_time"}, None)]


STUDIES = [
    study("ar1", 150, "infinite"),
    study("compound_symmetry", 30, "satterthwaite"),
    study("ar1", 30, "kenward_roger"),
    study("unstructured", 60, "satterthwaite"),
    study("unstructured", 30, "kenward_roger"),
]

if __name__ == "__main__":
    main(STUDIES)
