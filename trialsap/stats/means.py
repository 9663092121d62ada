"""Comparisons of the means of independent groups."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from trialsap.core.columns import Floats
from trialsap.stats.fit import Fit, FitError
from trialsap.stats.roots import solve


def pooled_variance(groups: Sequence[Floats]) -> tuple[float, int]:
    """The variance within groups, and its degrees of freedom."""
    df = sum(len(group) - 1 for group in groups)
    if df < 1:
        raise FitError("there are too few participants to estimate a variance")
    variance = float(sum(group.var() * len(group) for group in groups)) / df
    if math.sqrt(variance) <= 1e-12 * max(np.abs(group).max() for group in groups):
        raise FitError("the outcome does not vary within the arms")
    return variance, df


def mean_difference(first: Floats, second: Floats, pooled: bool) -> tuple[float, float, float]:
    """First minus second, its standard error and degrees of freedom: Student's, or Welch and Satterthwaite's."""
    variance, df = pooled_variance([first, second])
    difference = float(first.mean() - second.mean())
    if pooled:
        return difference, math.sqrt(variance * (1 / len(first) + 1 / len(second))), df
    if min(len(first), len(second)) < 2:
        raise FitError("an arm of one participant has no variance")
    a, b = (float(group.var(ddof=1)) / len(group) for group in (first, second))
    return difference, math.sqrt(a + b), (a + b) ** 2 / (a * a / (len(first) - 1) + b * b / (len(second) - 1))


def cohens_d(first: Floats, second: Floats, confidence: float) -> tuple[float, float, float, float]:
    """The difference in pooled SDs, its noncentral t limits, and its large-sample standard error."""
    difference, se, df = mean_difference(first, second, pooled=True)
    t, scale = difference / se, math.sqrt(1 / len(first) + 1 / len(second))
    spread = math.sqrt(1 + t * t / (2 * df))

    def limit(area: float) -> float:
        guess = t + spread * float(special.ndtri(area))
        return scale * solve(lambda centre: noncentral_t_above(t, df, centre) - area, guess, spread / 8)

    return t * scale, limit((1 - confidence) / 2), limit((1 + confidence) / 2), scale * spread


def noncentral_t_above(t: float, df: float, centre: float) -> float:
    """The chance that a noncentral t exceeds `t`."""
    below = float(special.nctdtr(df, centre, t))
    # scipy gives NaN far out in a tail, where the answer is 0 or 1.
    return float(centre > t) if math.isnan(below) else 1 - below


def one_way(groups: Sequence[Floats]) -> tuple[float, Fit]:
    """The F of the analysis of variance, and the differences from the first group that it tests."""
    variance, df = pooled_variance(groups)
    means, sizes = np.array([group.mean() for group in groups]), np.array([len(group) for group in groups])
    between = float(sizes @ np.square(means - sizes @ means / sizes.sum())) / (len(groups) - 1)
    return between / variance, Fit(means[1:] - means[0], variance * (np.diag(1 / sizes[1:]) + 1 / sizes[0]), df=df)
