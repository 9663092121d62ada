"""The risk of an event that can be reached through other states, with a clock that restarts in each.

This is the semi-Markov model of Lagakos, Sommer and Zelen (1978). Each state has its own Aalen-Johansen estimate of
when and whither it is left, and the risk is the sum over paths of their convolutions.
"""

import math
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Bools, Floats, Ints
from trialsap.stats.fit import FitError
from trialsap.stats.survival.curves import (
    NO_VARIANCE,
    TOLERANCE,
    distinct_times,
    from_the_end,
    just_before,
    product_limit,
    ratio,
    tally,
)

GRID = 2**14 - 1
"""The most steps into which the time is cut for convolution."""


@dataclass(frozen=True)
class Risk:
    """`unobserved` is the probability of staying in a state for longer than anyone was followed in it.

    It counts as having no event, so the risk could be higher by that much.
    """

    risk: float
    se: float
    unobserved: float


@dataclass(frozen=True, eq=False)
class _State:
    """At each length of stay: the number at risk, the probability of staying on, and a hazard for each destination."""

    stays: Floats
    at_risk: Floats
    staying: Floats
    hazards: Floats

    @property
    def leaving(self) -> Floats:
        return just_before(self.staying, 1.0)[:, None] * self.hazards


def multistate_risk(time: Floats, event: Bools, entries: Floats, at: float) -> Risk:
    """The risk by time `at`, with a delta-method standard error that is Greenwood's when there is one state.

    `entries` has a column for each state after the first, in order: the time of entering it, or NaN if never.
    """
    states = _states(time, event, entries, at)
    step, size = _grid(np.concatenate([state.stays[state.hazards.any(axis=1)] for state in states]), at)
    places = [np.minimum(np.rint(state.stays / step).astype(np.intp), size - 1) for state in states]
    moves = [
        [tally(place, column, size) for column in state.leaving.T] for state, place in zip(states, places, strict=True)
    ]
    last = len(states)
    # arrival[s][i]: the probability of entering s at step i. onward[s][i]: that of the event within i steps of it.
    arrival, onward = np.zeros((2, last + 1, size))
    arrival[0, 0], onward[last] = 1.0, 1.0
    for s in range(1, last):
        arrival[s] = np.sum([_convolved(arrival[r], moves[r][s]) for r in range(s)], axis=0)
    for s in reversed(range(last)):
        onward[s] = np.sum([_convolved(moves[s][r], onward[r]) for r in range(s + 1, last + 1)], axis=0)
    variance = unobserved = 0.0
    for s, (state, place) in enumerate(zip(states, places, strict=True)):
        stakes = np.column_stack([_convolved(arrival[s], later)[size - 1 - place] for later in onward])
        variance += _variance(state, stakes)
        if len(place):
            unobserved += state.staying[-1] * arrival[s, np.arange(size) * step + state.stays[-1] < at - step / 2].sum()
    risk = float(np.clip(np.round(onward[0, -1], 14), 0, 1))
    return Risk(risk, math.sqrt(variance) if variance > NO_VARIANCE else 0.0, float(unobserved))


def _states(time: Floats, event: Bools, entries: Floats, at: float) -> list[_State]:
    distinct_times(time)
    clock = np.column_stack([np.zeros(len(time)), entries, time])
    disordered = int((clock < np.fmax.accumulate(clock, axis=1) * (1 - TOLERANCE)).any(axis=1).sum())
    if disordered:
        raise FitError(f"in {disordered:,} of the rows a state is entered out of order or after follow-up ends")
    last = clock.shape[1] - 1
    states = []
    for s in range(last):
        rows = np.flatnonzero(~np.isnan(clock[:, s]))
        destination = s + 1 + np.argmax(~np.isnan(clock[rows, s + 1 :]), axis=1)
        stay = clock[rows, destination] - clock[rows, s]
        moved = (destination < last) | event[rows]
        states.append(_state(np.where(stay > TOLERANCE * at, stay, 0.0), destination, moved, last + 1, at))
    return states


def _state(stay: Floats, destination: Ints, moved: Bools, count: int, at: float) -> _State:
    """Stays longer than `at` count as censored there."""
    stays, place = distinct_times(np.minimum(stay, at))
    at_risk = from_the_end(np.bincount(place, minlength=len(stays)).astype(float))
    counted = moved & (stay <= at * (1 + TOLERANCE))
    moves = tally(place * count + destination, counted, len(stays) * count).reshape(-1, count)
    return _State(stays, at_risk, product_limit(moves.sum(axis=1), at_risk), moves / at_risk[:, None])


def _grid(stays: Floats, at: float) -> tuple[float, int]:
    """A step of which every completed stay is a multiple, if there is one, and the number of points from 0 to `at`."""
    lengths = distinct_times(np.append(stays, 0.0))[0]
    for step in (1.0, float(np.diff(lengths).min(initial=at))):
        if at / step <= GRID and np.allclose(lengths / step, np.rint(lengths / step), rtol=0, atol=1e-6):
            return step, math.floor(at / step + 1e-6) + 1
    return at / GRID, GRID + 1


def _convolved(first: Floats, second: Floats) -> Floats:
    size = len(first)
    if size < 1000:
        return np.convolve(first, second)[:size]
    padded = 2 ** math.ceil(math.log2(2 * size))
    return np.fft.irfft(np.fft.rfft(first, padded) * np.fft.rfft(second, padded), padded)[:size]


def _variance(state: _State, stakes: Floats) -> float:
    """One state's part, where `stakes` is the derivative of the risk in each of its `leaving` probabilities."""
    gains = (state.leaving * stakes).sum(axis=1)
    by_staying = ratio(from_the_end(gains) - gains, state.staying)
    slopes = just_before(state.staying, 1.0)[:, None] * (stakes - by_staying[:, None])
    spread = (state.hazards * slopes**2).sum(axis=1) - (state.hazards * slopes).sum(axis=1) ** 2
    return float(np.maximum(spread, 0) @ (1 / state.at_risk))
