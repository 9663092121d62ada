"""Regression of hazards (Cox 1972) and of subdistribution hazards (Fine and Gray 1999).

Where the likelihood has no finite maximum, `Separation` names the rows without which it may have one.
"""

from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Bools, Floats, Ints
from trialsap.stats.fit import Fit, FitError, Separation
from trialsap.stats.regression.likelihood import group_sums
from trialsap.stats.survival.curves import distinct_times, from_the_end, just_before, product_limit
from trialsap.stats.survival.partial_likelihood import Likelihood, RiskSets, Ties, maximise


@dataclass(frozen=True, eq=False)
class Hazards:
    """A fit with no intercept. `point` and `inverse`, the inverse information, are for columns divided by `scale`."""

    fit: Fit
    point: Likelihood
    inverse: Floats
    scale: Floats


def cox(
    x: Floats,
    time: Floats,
    event: Bools,
    ties: Ties = "breslow",
    strata: Ints | None = None,
    cluster: Ints | None = None,
) -> Hazards:
    """With `cluster`, the covariance is Lin and Wei's (1989) sandwich, with no small-sample factor."""
    return _fit(x, RiskSets(time, event, ties, strata), cluster)


def fine_gray(
    x: Floats, time: Floats, event: Bools, competing: Bools, cluster: Ints | None = None, counted: Bools | None = None
) -> Hazards:
    """The sandwich covariance allows for the censoring weights being estimated. Ties are by Breslow's rule.

    Rows that are not `counted` serve only to estimate those weights.
    """
    sets = RiskSets(time, event, "breslow", competing=competing, counted=counted)
    return _fit(x, sets, np.arange(len(time)) if cluster is None else cluster)


def _fit(x: Floats, sets: RiskSets, cluster: Ints | None) -> Hazards:
    scale = np.where(np.ptp(x, axis=0) > 0, x.std(axis=0), 1.0)
    point, inverse, flat = maximise(sets, (x[sets.order] - x.mean(axis=0)) / scale)
    if flat.size:
        raise _separation(sets, point.x, flat)
    units = np.outer(scale, scale)
    fit = Fit(point.coefficients / scale, inverse / units, point.log_likelihood)
    if cluster is not None:
        influence = group_sums(point.score_residuals(), cluster[sets.order]) @ inverse
        fit = Fit(fit.coefficients, influence.T @ influence / units, model_covariance=fit.covariance)
    return Hazards(fit, point, inverse, scale)


def _separation(sets: RiskSets, x: Floats, flat: Floats) -> FitError:
    """Rows at different positions along the `flat` directions have hazards that cannot be compared.

    In each stratum the rows at the position with most events stay, and the others are set aside. That gives the
    likelihood's limit unless those set aside could be compared with each other, in which case there is no fit.
    """
    stratum = np.searchsorted(sets.bounds, sets.block, side="right") - 1
    line = x @ flat @ np.sqrt(np.arange(flat.shape[1]) + np.pi)
    order = np.lexsort((line, stratum))
    new = (np.diff(line[order], prepend=-np.inf) > 1e-5) | (np.diff(stratum[order], prepend=-1) > 0)
    tier = np.empty(len(line), dtype=np.intp)
    tier[order] = np.cumsum(new) - 1
    events = np.bincount(tier[sets.events], minlength=int(new.sum()))
    owner = stratum[order][new]
    ranked = np.lexsort((-events, owner))
    best = ranked[np.diff(owner[ranked], prepend=-1) > 0]
    for lost in np.setdiff1d(np.flatnonzero(events), best):
        if np.ptp(x[(tier == lost) & sets.counted], axis=0).any():
            return FitError("the likelihood has no maximum, as one group's events all come after another's follow-up")
    aside = np.empty(len(line), dtype=bool)
    aside[sets.order] = ~np.isin(tier, best[events[best] > 0]) & sets.counted
    return Separation(aside) if aside.any() else FitError("the risk sets do not determine every hazard ratio")


@dataclass(frozen=True, eq=False)
class Drift:
    """Evidence that coefficients change with time. `time`, `scaled_time` and `residuals` have a row for each event.

    A column of `residuals` is the scaled Schoenfeld residual plus the coefficient: a noisy estimate of it at that time.
    """

    time: Floats
    scaled_time: Floats
    residuals: Floats
    score: Floats
    information: Floats

    def test(self, columns: Ints) -> tuple[float, int]:
        """The score chi-square that these coefficients are constant, and its degrees of freedom."""
        sizes, directions = np.linalg.eigh(self.information[np.ix_(columns, columns)])
        kept = sizes > 1e-8 + 1e-10 * len(self.time)
        if not kept.any():
            raise FitError("the events fall at too few times to show a change in the hazard ratio")
        return float(((self.score[columns] @ directions[:, kept]) ** 2 / sizes[kept]).sum()), int(kept.sum())


def drift(model: Hazards, time: Floats, event: Bools) -> Drift:
    """Scores for each coefficient moving with the Kaplan-Meier risk of all rows (Grambsch and Therneau 1994)."""
    point = model.point
    rows = point.sets.order[point.sets.events]
    place = distinct_times(time)[1]
    survival = product_limit(np.bincount(place, event).astype(float), from_the_end(np.bincount(place).astype(float)))
    risk = (1 - just_before(survival, 1.0))[place[rows]]
    centred, residuals = risk - risk.mean(), point.schoenfeld_residuals()
    across = point.information(centred)
    information = point.information(centred**2) - across @ model.inverse @ across
    estimates = (point.coefficients + len(rows) * residuals @ model.inverse) / model.scale
    order = np.argsort(risk, kind="stable")
    return Drift(time[rows][order], risk[order], estimates[order], centred @ residuals, information)
