"""Estimates and tests combined over imputed datasets."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from trialsap.stats.inference import f_p


@dataclass(frozen=True)
class Pooled:
    """A pooled estimate. `df` may be infinite. `monte_carlo_error` is the standard error that is due to finite m."""

    estimate: float
    se: float
    df: float
    missing_information: float
    monte_carlo_error: float


@dataclass(frozen=True)
class PooledTest:
    """An F statistic and its degrees of freedom."""

    statistic: float
    numerator_df: float
    denominator_df: float

    @property
    def p(self) -> float:
        return f_p(self.statistic, self.numerator_df, self.denominator_df)


def rubin(estimates: ArrayLike, errors: ArrayLike, complete_df: float | None = None) -> Pooled:
    """Rubin's (1987) rules, with Barnard and Rubin's (1999) degrees of freedom where the model has finite ones."""
    values = np.asarray(estimates, dtype=float)
    m, between = len(values), float(values.var(ddof=1))
    total = float(np.square(errors).mean()) + (1 + 1 / m) * between
    share = (1 + 1 / m) * between / total
    df = _reciprocal(share**2 / (m - 1) + _reciprocal(_observed_df(complete_df, share)))
    return Pooled(
        float(values.mean()), math.sqrt(total), df, share + (1 - share) * 2 / (df + 3), math.sqrt(between / m)
    )


def pool_wald(estimates: ArrayLike, covariances: ArrayLike, complete_df: float | None = None) -> PooledTest:
    """The D1 test that all estimates are zero (Li, Raghunathan and Rubin 1991). One estimate takes Rubin's rules."""
    values, within = np.asarray(estimates, dtype=float), np.mean(np.asarray(covariances, dtype=float), axis=0)
    m, k = values.shape
    if k == 1:
        one = rubin(values[:, 0], np.sqrt(within[0]), complete_df)
        return PooledTest((one.estimate / one.se) ** 2, 1, one.df)
    mean = values.mean(axis=0)
    increase = (1 + 1 / m) * float(np.trace(np.linalg.solve(within, np.cov(values, rowvar=False)))) / k
    statistic = float(mean @ np.linalg.solve(within, mean)) / (k * (1 + increase))
    return PooledTest(statistic, k, _wald_df(k, m, increase, complete_df))


def pool_chi_squares(statistics: ArrayLike, df: float) -> PooledTest:
    """The D2 test from each imputation's chi-square (Li, Meng, Raghunathan and Rubin 1991)."""
    values = np.maximum(np.asarray(statistics, dtype=float), 0)
    m = len(values)
    increase = (1 + 1 / m) * float(np.sqrt(values).var(ddof=1))
    statistic = (float(values.mean()) / df - (m + 1) / (m - 1) * increase) / (1 + increase)
    return PooledTest(max(statistic, 0.0), df, df ** (-3 / m) * (m - 1) * (1 + _reciprocal(increase)) ** 2)


def _reciprocal(value: float) -> float:
    """Infinite for a value that is zero but for rounding, and for degrees of freedom that no table could tell apart."""
    return 1 / value if value > 1e-12 else math.inf


def _observed_df(complete_df: float | None, share: float) -> float:
    if complete_df is None or math.isinf(complete_df):
        return math.inf
    return (complete_df + 1) / (complete_df + 3) * complete_df * (1 - share)


def _wald_df(k: int, m: int, increase: float, complete_df: float | None) -> float:
    """Reiter's (2007) degrees of freedom. Where they do not exist, the large-sample ones shrink as Barnard-Rubin's."""
    t = k * (m - 1)
    if t > 4:
        large = 4 + (t - 4) * (1 + (1 - 2 / t) * _reciprocal(increase)) ** 2
        a, star = increase * t / (t - 2), _observed_df(complete_df, 0)
        c1, c2 = star - 2 * (1 + a), star - 4 * (1 + a)
        if 0 < c2 < math.inf:
            first = c1 / ((1 + a) ** 2 * c2) + 8 * c1 / ((1 + a) * c2**2) + 4 / ((1 + a) * c2)
            second = 4 / (c2 * c1) + 16 * c1 / c2**3 + 8 / c2**2
            return 4 + 1 / (1 / c2 + a**2 * (first + second) / (t - 4))
    else:
        large = t * (1 + 1 / k) * (1 + _reciprocal(increase)) ** 2 / 2
    return _reciprocal(1 / large + _reciprocal(_observed_df(complete_df, increase / (1 + increase))))
