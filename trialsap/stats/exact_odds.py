"""Exact conditional inference on an odds ratio common to 2 x 2 tables (Mehta and Patel 1995).

Tables are stacked by stratum, with rows control and treated, and columns no event and event. Given every margin,
the treated events are a sum of noncentral hypergeometric counts.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from trialsap.core.columns import Floats, Ints
from trialsap.stats.fit import FitError
from trialsap.stats.roots import solve


@dataclass(frozen=True)
class ExactOdds:
    """`p` is twice the smaller tail, so it agrees with the interval. An `upper` of None is unbounded."""

    odds_ratio: float
    lower: float
    upper: float | None
    p: float
    median_unbiased: bool


def exact_odds_ratio(tables: Ints, confidence: float) -> ExactOdds:
    """The conditional maximum-likelihood estimate, or where that is 0 or infinite the median-unbiased one."""
    log_mass, seen = _null_distribution(tables)
    if len(log_mass) == 1:
        raise FitError("both the arm and the outcome must vary" + (" within a stratum" if len(tables) > 1 else ""))
    excess, start, tail = np.arange(len(log_mass)) - seen, _rough_log_odds_ratio(tables), (1 - confidence) / 2

    def root(of: Floats, target: float) -> float:
        return math.exp(solve(lambda b: float(special.softmax(log_mass + b * excess) @ of) - target, start, 0.25))

    least, most = seen == 0, seen == len(log_mass) - 1
    at_least, above = (excess >= 0).astype(float), (excess > 0).astype(float)
    mass = np.exp(log_mass)
    return ExactOdds(
        odds_ratio=root(above if least else at_least, 0.5) if least or most else root(excess.astype(float), 0),
        lower=0.0 if least else root(at_least, tail),
        upper=None if most else root(above, 1 - tail),
        p=min(1.0, 2 * float(min(mass[seen:].sum(), mass[: seen + 1].sum()))),
        median_unbiased=least or most,
    )


def zelen_test(groups: Sequence[Ints]) -> float:
    """Zelen's (1971) exact p-value that several stacks of tables share one odds ratio."""
    parts = [part for part in map(_null_distribution, groups) if len(part[0]) > 1]
    if len(parts) < 2:
        raise FitError("fewer than two levels have an odds ratio")
    *others, (last, _) = sorted(parts, key=lambda part: len(part[0]))
    if math.prod(len(log_mass) for log_mass, _ in others) > 5_000_000:
        raise FitError("there are too many events for an exact test of interaction")
    left, log_chance = np.array([sum(seen for _, seen in parts)]), np.zeros(1)
    for log_mass, _ in others:
        left = np.subtract.outer(left, np.arange(len(log_mass))).ravel()
        log_chance = np.add.outer(log_chance, log_mass).ravel()
    possible = (left >= 0) & (left < len(last))
    log_chance = log_chance[possible] + last[left[possible]]
    observed = sum(log_mass[seen] for log_mass, seen in parts)
    return min(1.0, float(special.softmax(log_chance)[log_chance <= observed + 1e-7].sum()))


def _null_distribution(tables: Ints) -> tuple[Floats, int]:
    """The log probability, with no effect, of each possible number of treated events, and the position of that seen.

    Strata are convolved near the estimate and then tilted back, so that what matters does not underflow.
    """
    tilt, mass, log_scale, seen = _rough_log_odds_ratio(tables), np.ones(1), 0.0, 0
    for table in tables:
        (control, treated), events = table.sum(axis=1), table[:, 1].sum()
        counts = np.arange(max(0, events - control), min(events, treated) + 1)
        cells = np.array([counts, treated - counts, events - counts, control - events + counts])
        tilted = special.log_softmax(-special.gammaln(cells + 1.0).sum(axis=0)) + tilt * (counts - counts[0])
        log_total = float(np.logaddexp.reduce(tilted))
        mass = np.convolve(mass, np.exp(tilted - log_total))
        log_scale += log_total
        seen += int(table[1, 1] - counts[0])
    with np.errstate(divide="ignore"):
        return np.log(mass) + log_scale - tilt * np.arange(len(mass)), seen


def _rough_log_odds_ratio(tables: Ints) -> float:
    """Mantel and Haenszel's estimate, kept finite."""
    n = np.maximum(tables.sum(axis=(1, 2)), 1)
    concordant, discordant = tables[:, 1, 1] / n @ tables[:, 0, 0], tables[:, 1, 0] / n @ tables[:, 0, 1]
    return math.log((concordant + 0.25) / (discordant + 0.25))
