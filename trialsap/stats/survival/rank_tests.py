"""Tests that several groups share one curve: the log-rank test and Gray's test."""

from collections.abc import Callable

import numpy as np

from trialsap.core.columns import Bools, Floats, Ints
from trialsap.stats.fit import FitError
from trialsap.stats.survival.curves import (
    distinct_times,
    from_the_end,
    just_before,
    product_limit,
    ratio,
    tally,
    untied,
)

Score = Callable[[Floats, Floats, Floats], tuple[Floats, Floats]]
"""From numbers at risk, events and competing events, each by time and group, to the groups' scores and covariance."""


def log_rank(time: Floats, event: Bools, group: Ints, strata: Ints | None = None) -> tuple[float, int]:
    """The chi-square of observed less expected events, summed over strata, and its degrees of freedom."""
    return _test(_log_rank_score, time, event, np.zeros(len(time), dtype=bool), group, strata)


def gray(time: Floats, event: Bools, competing: Bools, group: Ints, strata: Ints | None = None) -> tuple[float, int]:
    """The chi-square for equal cumulative incidence (Gray 1988, with rho = 0), and its degrees of freedom."""
    return _test(_gray_score, time, event, competing, group, strata)


def _test(
    score_of: Score, time: Floats, event: Bools, competing: Bools, group: Ints, strata: Ints | None
) -> tuple[float, int]:
    present, group = np.unique(group, return_inverse=True)
    k = len(present)
    if k < 2:
        raise FitError("fewer than two arms have participants")
    if not event.any():
        raise FitError("there are no events")
    score, covariance = np.zeros(k), np.zeros((k, k))
    for rows in _rows_of_each(np.zeros(len(time), dtype=np.intp) if strata is None else strata):
        times, place = distinct_times(time[rows])
        leaving, events, others = (
            tally(place * k + group[rows], weights, len(times) * k).reshape(-1, k)
            for weights in (np.ones(len(rows)), event[rows], competing[rows])
        )
        part, variance = score_of(from_the_end(leaving), events, others)
        score += part
        covariance += variance
    sizes, directions = np.linalg.eigh(covariance)
    kept = sizes > 1e-10 * max(sizes[-1], 1.0)
    if not kept.any():
        raise FitError("no event time allows the arms to be compared")
    return float(((score @ directions[:, kept]) ** 2 / sizes[kept]).sum()), int(kept.sum())


def _rows_of_each(strata: Ints) -> list[Ints]:
    order = np.argsort(strata, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(strata[order])) + 1)


def _log_rank_score(at_risk: Floats, events: Floats, _: Floats) -> tuple[Floats, Floats]:
    total, all_events = at_risk.sum(axis=1), events.sum(axis=1)
    share = at_risk / total[:, None]
    weight = all_events * untied(all_events, total)
    return events.sum(axis=0) - all_events @ share, np.diag(weight @ share) - (share.T * weight) @ share


def _gray_score(at_risk: Floats, events: Floats, others: Floats) -> tuple[Floats, Floats]:
    free = product_limit(events + others, at_risk)
    free_before = just_before(free, 1.0)
    size = ratio(at_risk, free_before)
    total, all_events = size.sum(axis=1), events.sum(axis=1)
    risk_set = size * (1 - just_before(np.cumsum(ratio(events, size), axis=0), 0.0))
    score = events.sum(axis=0) - all_events @ ratio(risk_set, risk_set.sum(axis=1, keepdims=True))

    pooled_step = all_events / total
    spared = 1 - np.cumsum(pooled_step)
    hazard = ratio(pooled_step, just_before(spared, 1.0))
    covariance = np.zeros((len(score), len(score)))
    for r, own in enumerate(np.eye(len(score))):
        direct = size * (own - (size[:, r] / total)[:, None])
        steps = direct * hazard[:, None]
        later = from_the_end(steps) - steps
        carried = ratio(spared, free[:, r])[:, None] * later
        by_event = direct + later - carried
        event_weight = ratio(pooled_step, size[:, r]) * untied(all_events, total * free_before[:, r])
        other_weight = ratio(others[:, r], size[:, r] ** 2) * untied(others[:, r], at_risk[:, r])
        covariance += (by_event.T * event_weight) @ by_event + (carried.T * other_weight) @ carried
    return score, covariance
