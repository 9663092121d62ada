"""The partial likelihood that the Cox and Fine-Gray models share, in time linear in the number of rows."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from trialsap.core.columns import Bools, Floats, Ints
from trialsap.stats.fit import FitError
from trialsap.stats.survival.curves import distinct_times, from_the_end, just_before

Ties = Literal["breslow", "efron"]


class RiskSets:
    """Who is at risk at each event. Rows are taken in `order`, by stratum and time; a block is one time of one stratum.

    With `competing`, which needs a single stratum, those with a competing event stay at risk, weighted by their
    probability of remaining uncensored (Fine and Gray 1999). Rows that are not `counted` serve only to estimate it.
    """

    def __init__(
        self,
        time: Floats,
        event: Bools,
        ties: Ties,
        strata: Ints | None = None,
        competing: Bools | None = None,
        counted: Bools | None = None,
    ) -> None:
        times, place = distinct_times(time)
        key = place if strata is None else strata * len(times) + place
        self.order = np.argsort(key, kind="stable")
        keys, self.starts, self.block = np.unique(key[self.order], return_index=True, return_inverse=True)
        self.bounds = [0, *(np.flatnonzero(np.diff(keys // len(times))) + 1), len(keys)]
        self.counted = np.ones(len(time), dtype=bool) if counted is None else counted[self.order]
        self.events = np.flatnonzero(event[self.order] & self.counted)
        if not len(self.events):
            raise FitError("there are no events")
        self.event_block = self.block[self.events]
        self.tied = np.bincount(self.event_block, minlength=len(keys))
        rank = np.arange(len(self.events)) - (np.cumsum(self.tied) - self.tied)[self.event_block]
        self.fraction = rank / self.tied[self.event_block] if ties == "efron" and rank.any() else None
        self.lingering: Floats | None = None
        if competing is not None and competing.any():
            self.censored = ~(event | competing)[self.order]
            self.followed = (len(time) - self.starts).astype(float)
            self.censoring_hazard = self.by_block(self.censored.astype(float)) / self.followed
            self.uncensored = just_before(np.cumprod(1 - self.censoring_hazard), 1.0)
            self.lingering = competing[self.order] / self.uncensored[self.block]

    def by_block(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.starts, axis=0)

    def events_by_block(self, values: Floats) -> Floats:
        """Block sums of `values`, which has a row for each event."""
        sums = np.zeros((len(self.starts), values.shape[1]))
        counts = self.tied[self.tied > 0]
        sums[self.tied > 0] = np.add.reduceat(values, np.cumsum(counts) - counts, axis=0)
        return sums

    def over_rows(self, values: Floats) -> Floats:
        """For each event, the sum of the rows of `values` that are at risk at it."""
        sums = self.by_block(values)
        for start, end in pairwise(self.bounds):
            sums[start:end] = from_the_end(sums[start:end])
        if self.lingering is not None:
            sums += self.uncensored[:, None] * self.lingering_before(values)
        totals = sums[self.event_block]
        if self.fraction is not None:
            totals -= self.fraction[:, None] * self.events_by_block(values[self.events])[self.event_block]
        return totals

    def over_events(self, values: Floats) -> Floats:
        """For each row, the sum of `values` over the events at which it is at risk."""
        own = self.events_by_block(values)
        sums = np.empty_like(own)
        for start, end in pairwise(self.bounds):
            np.cumsum(own[start:end], axis=0, out=sums[start:end])
        totals = sums[self.block]
        if self.lingering is not None:
            weighted = own * self.uncensored[:, None]
            totals += self.lingering[:, None] * (from_the_end(weighted) - weighted)[self.block]
        if self.fraction is not None:
            totals[self.events] -= self.events_by_block(self.fraction[:, None] * values)[self.event_block]
        return totals

    def lingering_before(self, values: Floats) -> Floats:
        """For each block, the weighted sum of `values` over the competing events before it."""
        assert self.lingering is not None
        return just_before(np.cumsum(self.by_block(self.lingering[:, None] * values), axis=0), 0.0)


@dataclass(frozen=True, eq=False)
class Likelihood:
    """The partial likelihood of the sorted rows `x` at `coefficients`.

    `weights` are the rows' relative hazards. For each event, `totals` is their sum over its risk set and `means`
    the weighted mean of `x` there.
    """

    sets: RiskSets
    x: Floats
    coefficients: Floats
    log_likelihood: float
    weights: Floats
    totals: Floats
    means: Floats

    def schoenfeld_residuals(self) -> Floats:
        """For each event, `x` less its mean in the risk set. Tied events share the average of their means."""
        sets = self.sets
        if sets.fraction is None:
            return self.x[sets.events] - self.means
        shared = sets.events_by_block(self.means)[sets.event_block] / sets.tied[sets.event_block, None]
        return self.x[sets.events] - shared

    def information(self, event_weights: Floats | float = 1.0) -> Floats:
        """The sum over events of the covariance of `x` in the risk set."""
        expected = self.weights * self.sets.over_events((event_weights / self.totals)[:, None])[:, 0]
        return (self.x.T * expected) @ self.x - (self.means.T * event_weights) @ self.means

    def score_residuals(self) -> Floats:
        """Each row's part in the score (Lin and Wei 1989), with that of the censoring weights if there are any."""
        sets = self.sets
        steps = np.column_stack([np.ones(len(self.totals)), self.means]) / self.totals[:, None]
        exposure = sets.over_events(steps)
        residuals = self.weights[:, None] * (exposure[:, 1:] - self.x * exposure[:, :1])
        residuals[sets.events] += self.schoenfeld_residuals()
        if sets.lingering is not None:
            before = sets.lingering_before(self.weights[:, None] * np.column_stack([np.ones(len(self.x)), self.x]))
            after = from_the_end(sets.events_by_block(steps) * sets.uncensored[:, None])
            effect = (before[:, 1:] * after[:, :1] - before[:, :1] * after[:, 1:]) / sets.followed[:, None]
            expected = np.cumsum(effect * sets.censoring_hazard[:, None], axis=0)
            residuals += sets.censored[:, None] * effect[sets.block] - expected[sets.block]
        return residuals


def likelihood(sets: RiskSets, x: Floats, coefficients: Floats) -> Likelihood:
    predictor = x @ coefficients
    predictor -= predictor.max()
    weights = np.where(sets.counted, np.exp(predictor), 0.0)
    sums = sets.over_rows(np.column_stack([weights, x * weights[:, None]]))
    with np.errstate(all="ignore"):
        totals = np.where(sums[:, 0] > 1e-280, sums[:, 0], np.nan)
        value = float(predictor[sets.events].sum() - np.log(totals).sum())
        return Likelihood(sets, x, coefficients, value, weights, totals, sums[:, 1:] / totals[:, None])


def maximise(sets: RiskSets, x: Floats) -> tuple[Likelihood, Floats, Floats]:
    """The maximum, the inverse information, and as columns the directions in which the likelihood is flat there.

    A direction is flat when the risk sets say nothing of it, or when the likelihood rises along it without end.
    Contrasts at right angles to all of them have finite estimates. The columns of `x` should have unit variance.
    """
    point = likelihood(sets, x, np.zeros(x.shape[1]))
    least = 1e-9 + 1e-11 * len(sets.events)
    for _ in range(200):
        score = point.schoenfeld_residuals().sum(axis=0)
        sizes, directions = np.linalg.eigh(point.information())
        kept, flat = directions[:, sizes > least], directions[:, sizes <= least]
        inverse = (kept / sizes[sizes > least]) @ kept.T
        step = inverse @ score
        change = np.ptp(x @ step)
        if change < 1e-6 and step @ score < 1e-16 * len(sets.events):
            if np.abs(score @ flat).max(initial=0) > 1e-4:
                break
            return point, inverse, flat
        # A full first step can leap over the maximum onto a plateau.
        step *= min(1.0, (4 + np.ptp(x @ point.coefficients) / 2) / change)
        for _ in range(30):
            trial = likelihood(sets, x, point.coefficients + step)
            if trial.log_likelihood >= point.log_likelihood - 1e-12 * (1 + abs(point.log_likelihood)):
                break
            step /= 2
        else:
            break
        point = trial
    raise FitError("the model did not converge")
