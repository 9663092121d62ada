"""The win ratio over all pairs (Pocock et al. 2012), with the U-statistic variance of Bebu and Lachin (2016)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Floats, Ints
from trialsap.stats.fit import FitError
from trialsap.stats.ranks import tie_groups

PAIRS_AT_ONCE = 500_000
UNBOUNDED = 2**30


def standing(value: Floats, event: Floats | None, higher_is_better: bool) -> Ints:
    """For one level, the worst and best rank that each participant can have, as two rows.

    One beats another whose best is below their own worst. A censored time is known only to lie beyond itself, so it
    beats an event on the same day, and a missing value could be anything.
    """
    known = ~np.isnan(value) if event is None else ~np.isnan(value + event)
    worst, best = np.full(len(value), -UNBOUNDED), np.full(len(value), UNBOUNDED)
    rank = 2 * tie_groups(value[known])
    censored = np.zeros(len(rank), dtype=bool) if event is None else event[known] == 0
    worst[known], best[known] = rank + censored, np.where(censored, UNBOUNDED, rank)
    return np.array([worst, best] if higher_is_better else [-best, -worst], dtype=np.int32)


@dataclass(frozen=True, eq=False)
class Contest:
    """Wins and losses of the treated, as two rows: by level, by treated participant and by control."""

    by_level: Ints
    by_treated: Ints
    by_control: Ints

    @property
    def pairs(self) -> int:
        return self.by_treated.shape[1] * self.by_control.shape[1]


def contest(treated: Ints, control: Ints) -> Contest:
    """Compares every pair, a block at a time. Each group is its `standing` at each level, stacked."""
    by_level, by_treated, by_control = (
        np.zeros((2, size), dtype=np.int64) for size in (len(treated), treated.shape[2], control.shape[2])
    )
    block = max(1, PAIRS_AT_ONCE // max(control.shape[2], 1))
    for start in range(0, treated.shape[2], block):
        part = treated[:, :, start : start + block, None]
        decided = np.zeros((2, part.shape[2], control.shape[2]), dtype=bool)
        for level, ((worst, best), (their_worst, their_best)) in enumerate(zip(part, control, strict=True)):
            tied = ~(decided[0] | decided[1])
            for side, beats in enumerate((worst > their_best, best < their_worst)):
                beats &= tied
                by_level[side, level] += np.count_nonzero(beats)
                decided[side] |= beats
        by_treated[:, start : start + block] = decided.sum(axis=2, dtype=np.int32)
        by_control += decided.sum(axis=1, dtype=np.int32)
    return Contest(by_level, by_treated, by_control)


def log_win_ratio(strata: Sequence[Contest]) -> tuple[float, float]:
    """The log ratio and its standard error. Each stratum is weighted by 1 / its size (Dong et al. 2018)."""
    compared = [stratum for stratum in strata if stratum.pairs]
    if not compared:
        raise FitError("no stratum holds both arms")
    weights = np.array([1 / (each.by_treated.shape[1] + each.by_control.shape[1]) for each in compared])
    wins, losses = weights @ np.array([each.by_level.sum(axis=1) for each in compared])
    if not (wins and losses):
        raise FitError("every pair is tied" if wins == losses else f"the arm {'loses' if wins else 'wins'} no pair")
    gradient, variance = np.array([1 / wins, -1 / losses]), 0.0
    for weight, each in zip(weights, compared, strict=True):
        for counts in (each.by_treated, each.by_control):
            variance += weight**2 * counts.shape[1] * float((gradient @ counts).var())
    return math.log(wins / losses), math.sqrt(variance) if variance > 1e-24 else 0.0
