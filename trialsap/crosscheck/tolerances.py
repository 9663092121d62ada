"""How near two calculations of one number must be. `docs/crosscheck.md` gives the reasons."""

import math
from dataclasses import dataclass
from statistics import NormalDist


@dataclass(frozen=True, order=True)
class Tolerance:
    """The greatest `distance` between two numbers that agree. `of_p_itself` limits the plain difference of p-values."""

    limit: float
    reason: str
    of_p_itself: bool = False


EXACT = Tolerance(1e-8, "a formula or an exact distribution, where only rounding error differs")
ITERATIVE = Tolerance(1e-6, "an iterative fit with exact derivatives, which each program stops at its own point")
POOLED = Tolerance(1e-5, "pooled by mice, which holds the share of variance due to imputation at 0.0001 or more")
NUMERICAL = Tolerance(1e-4, "a fit whose errors R takes from numerical second derivatives, or from quadrature")
CAPPED = Tolerance(1e-2, "a log-binomial random intercept, whose cap on risks is a kink that limits any quadrature")

_UNITLESS = ("random_variance", "dispersion", "working_correlation", "correlation", "missing_information")


def simulated(draws: int) -> Tolerance:
    """For two Monte Carlo p-values: five standard errors of their difference, at the p where that is greatest."""
    return Tolerance(
        5 * math.sqrt(0.5 / draws), "a Monte Carlo p-value, allowed five standard errors of the difference", True
    )


def distance(ours: float, theirs: float, size: float = 0.0) -> float:
    """The difference as a share of the larger number, or of `size` where that is larger still."""
    gap = abs(ours - theirs)
    return 0.0 if gap <= 1e-14 else gap / max(abs(ours), abs(theirs), size)


def p_distance(ours: float, theirs: float) -> float:
    """Between the equivalent z statistics, so that a tiny p-value is held to the same standard as its test."""
    z, other = (NormalDist().inv_cdf(min(max(p, 1e-290), 1) / 2) for p in (ours, theirs))
    return distance(z, other, 1.0)


def size_of(statistic: str, scale: str, se: float | None) -> float:
    """What a difference is measured against when the number itself is near zero."""
    if scale == "test":
        return 1.0
    if statistic in _UNITLESS:
        return max(se or 0.0, 0.1)
    return 0.0 if scale == "ratio" else se or 0.0
