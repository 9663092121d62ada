"""Rank tests, and the Hodges-Lehmann shift (Hollander and Wolfe, Nonparametric Statistical Methods)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Floats, Ints
from trialsap.stats.fit import Fit, FitError
from trialsap.stats.inference import critical_value, two_sided_p

MOST_STEPS = 2e9
"""The work allowed to an exact distribution: about 130 in each of two groups."""


def tie_groups(values: Floats) -> Ints:
    """Each value's position among the distinct ones. Those within a relative 1e-9 or an absolute 1e-12 are tied."""
    order = np.argsort(values)
    ordered = values[order]
    rises = np.diff(ordered, prepend=ordered[:1]) > np.maximum(1e-9 * np.abs(ordered), 1e-12)
    groups = np.empty(len(values), dtype=np.intp)
    groups[order] = np.cumsum(rises)
    return groups


def midranks(values: Floats) -> Floats:
    groups = tie_groups(values)
    sizes = np.bincount(groups)
    return (np.cumsum(sizes) - (sizes - 1) / 2)[groups]


@dataclass(frozen=True, eq=False)
class RankSum:
    """Mann and Whitney's `u`, the pairs in which the first group is higher (a tie is a half), and its null variance."""

    u: float
    pairs: int
    variance: float
    ranks: Floats
    size: int

    def p(self, continuity: bool = True) -> float:
        """By the normal approximation."""
        if self.variance == 0:
            raise FitError("every participant has the same outcome")
        return two_sided_p(max(abs(self.u - self.pairs / 2) - 0.5 * continuity, 0) / math.sqrt(self.variance))

    def exact_p(self) -> float:
        """The share of all allocations that put `u` at least as far from its mean."""
        values, mass = self.distribution()
        return min(1.0, float(mass[np.abs(values - self.pairs / 2) >= abs(self.u - self.pairs / 2)].sum()))

    def distribution(self) -> tuple[Floats, Floats]:
        """The values of `u` in order, and the probability of each given the ties."""
        taken = min(self.size, len(self.ranks) - self.size)
        doubled = np.sort(np.rint(2 * self.ranks).astype(np.intp))
        unit = int(np.gcd.reduce(doubled - doubled[0])) or 1
        mass = _sums_of(taken, (doubled - doubled[0]) // unit)
        values = (np.arange(len(mass)) * unit + taken * doubled[0] - taken * (taken + 1)) / 2
        return (values, mass) if taken == self.size else (self.pairs - values[::-1], mass[::-1])


def _sums_of(taken: int, scores: Ints) -> Floats:
    """The distribution of the sum of `taken` of these ascending scores, drawn without replacement."""
    n, width = len(scores), int(scores[-taken:].sum()) + 1
    if n * taken * width > MOST_STEPS or math.comb(n, taken) > 10**300:
        raise FitError("there are too many participants for the exact distribution of ranks")
    ways, reach = np.zeros((taken + 1, width)), 1
    ways[0, 0] = 1
    for index, score in enumerate(scores):
        first, last, span = max(0, taken - n + index), min(taken, index + 1), min(reach, width - score)
        ways[first + 1 : last + 1, score : score + span] += ways[first:last, :span].copy()
        reach += score
    return ways[taken] / ways[taken].sum()


def rank_sum(first: Floats, second: Floats) -> RankSum:
    ranks, size, pairs = midranks(np.concatenate([first, second])), len(first), len(first) * len(second)
    u = float(ranks[:size].sum()) - size * (size + 1) / 2
    return RankSum(u, pairs, pairs * float(ranks.var()) / (len(ranks) - 1), ranks, size)


def kruskal_wallis(groups: Sequence[Floats]) -> tuple[float, Fit]:
    """The chi-square, corrected for ties, and the differences in mean rank from the first group that it tests."""
    ranks = midranks(np.concatenate(groups))
    if ranks.var() == 0:
        raise FitError("every participant has the same outcome")
    parts = np.split(ranks - ranks.mean(), np.cumsum([len(group) for group in groups])[:-1])
    means, sizes = np.array([part.mean() for part in parts]), np.array([len(part) for part in parts])
    variance = float(ranks.var(ddof=1))
    differences = Fit(means[1:] - means[0], variance * (np.diag(1 / sizes[1:]) + 1 / sizes[0]))
    return float(sizes @ np.square(means)) / variance, differences


def hodges_lehmann(
    first: Floats, second: Floats, confidence: float, exact: bool = False
) -> tuple[float, float | None, float | None]:
    """The median of all differences, first minus second, and Moses's limits: None where the groups are too small."""
    test, tail = rank_sum(first, second), (1 - confidence) / 2
    if exact:
        values, mass = test.distribution()
        high = values[(np.cumsum(mass[::-1])[::-1] <= tail + 1e-12) & (mass > 0)]
        low = values[(np.cumsum(mass) <= tail + 1e-12) & (mass > 0)]
        from_below = test.pairs + 1 - math.ceil(high[0]) if len(high) else 0
        from_above = math.floor(low[-1]) + 1 if len(low) else 0
    else:
        from_below = from_above = math.floor(test.pairs / 2 - critical_value(confidence) * math.sqrt(test.variance))
    first, second = np.sort(first), np.sort(second)
    middle = [_difference(first, second, rank) for rank in {(test.pairs + 1) // 2, test.pairs // 2 + 1}]
    return (
        sum(middle) / len(middle),
        _difference(first, second, from_below) if from_below > 0 else None,
        _difference(first, second, test.pairs + 1 - from_above) if from_above > 0 else None,
    )


def _difference(first: Floats, second: Floats, rank: int) -> float:
    """The `rank`th smallest difference of two sorted groups, by bisection, so that the pairs are never held."""
    low, high = first[0] - second[-1], first[-1] - second[0]
    margin = 1e-9 * max(np.abs(first).max(), np.abs(second).max(), 1e-300)
    low, high = low - margin, high + margin
    for _ in range(80):
        middle = (low + high) / 2
        if len(first) * len(second) - np.searchsorted(second, first - middle).sum() >= rank:
            high = middle
        else:
            low = middle
    partner = np.searchsorted(second, first - high)
    counted = partner < len(second)
    return float((first[counted] - second[partner[counted]]).max())
