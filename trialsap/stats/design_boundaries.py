"""Group-sequential boundaries on the z scale, by recursive integration (Armitage, McPherson and Rowe 1969).

`times` are increasing amounts of information, as shares of the planned maximum. `tail` is the one-sided level: a
two-sided design spends it on each side.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import special

from trialsap.core.columns import Floats
from trialsap.stats.fit import FitError
from trialsap.stats.roots import solve

Spending = Callable[[float, float], float]
"""The error that has been spent by a time, out of a total."""

NODES, WEIGHTS = np.polynomial.legendre.leggauss(10)
REACH = 9.0
NEGLIGIBLE = 1e-14


def obrien_fleming_spending(time: float, total: float) -> float:
    """Lan and DeMets (1983)."""
    return float(2 * special.ndtr(special.ndtri(total / 2) / math.sqrt(time)))


def pocock_spending(time: float, total: float) -> float:
    """Lan and DeMets (1983)."""
    return total * math.log1p((math.e - 1) * time)


def gamma_spending(gamma: float) -> Spending:
    """Hwang, Shih and DeCani (1990)."""
    return lambda time, total: total * (math.expm1(-gamma * time) / math.expm1(-gamma) if gamma else time)


@dataclass(frozen=True, eq=False)
class _Running:
    """The trials that have not stopped by `time`: the mass at each node of their score, less its mean."""

    time: float
    scores: Floats
    mass: Floats
    drift: float
    finest: float

    @classmethod
    def start(cls, times: Sequence[float], drift: float) -> "_Running":
        shortest = min(later - earlier for earlier, later in pairwise([0, *times]))
        if shortest < 2e-5 * times[-1]:
            raise FitError("the information does not grow from one look to the next")
        return cls(0.0, np.zeros(1), np.ones(1), drift, math.sqrt(shortest))

    def beyond(self, time: float, z: float, side: int = 1) -> float:
        """The chance of running to `time` and being then above `z`, or with a `side` of -1 below it."""
        gap = self.scores + self.drift * time - z * math.sqrt(time)
        return float(self.mass @ special.ndtr(side * gap / math.sqrt(time - self.time)))

    def between(self, time: float, lower: float, upper: float) -> "_Running":
        root, sd = math.sqrt(time), math.sqrt(time - self.time)
        low, high = (root * min(max(z - self.drift * root, -REACH), REACH) for z in (lower, max(lower, upper)))
        panels = max(1, math.ceil((high - low) / (2 * self.finest)))
        half = (high - low) / (2 * panels)
        scores = (low + half * (2 * np.arange(panels)[:, None] + 1 + NODES)).ravel()
        parts = np.split(scores, range(256, len(scores), 256))
        density = np.concatenate([np.exp(-0.5 * np.square((x[:, None] - self.scores) / sd)) @ self.mass for x in parts])
        mass = density * np.tile(WEIGHTS, panels) * half / (sd * math.sqrt(2 * math.pi))
        return _Running(time, scores, mass, self.drift, self.finest)

    def bound(self, time: float, chance: float, side: int = 1) -> float:
        """The z beyond which this chance lies."""
        if chance >= self.mass.sum():
            return -side * math.inf
        alone = self.drift * math.sqrt(time) - side * float(special.ndtri(max(chance, 0.0)))
        if chance < NEGLIGIBLE:
            return alone
        return solve(lambda z: side * (1 - self.beyond(time, z, side) / chance), alone, 0.1)


def crossing(times: Sequence[float], upper: Sequence[float], lower: Sequence[float], drift: float = 0.0) -> Floats:
    """The chance of stopping above `upper` at each look, where `drift` is the mean of z at time 1."""
    running, chances = _Running.start(times, drift), []
    for time, high, low in zip(times, upper, lower, strict=True):
        chances.append(running.beyond(time, high))
        if time < times[-1]:
            running = running.between(time, low, high)
    return np.array(chances)


def mirrored(upper: Sequence[float], sides: int) -> list[float]:
    """The lower boundary that goes with an efficacy boundary."""
    return [-z if sides == 2 else -math.inf for z in upper]


def spending_bounds(times: Sequence[float], spending: Spending, tail: float, sides: int) -> list[float]:
    """The last look spends all that is left, whether it comes early or late."""
    running, bounds = _Running.start(times, 0.0), []
    for time, chance in zip(times, _increments(times, spending, tail), strict=True):
        bounds.append(running.bound(time, chance))
        running = running.between(time, mirrored(bounds, sides)[-1], bounds[-1])
    return bounds


def shaped_bounds(
    times: Sequence[float], exponent: float, tail: float, sides: int, fixed: Sequence[float] = ()
) -> list[float]:
    """Bounds proportional to time ** `exponent`: -0.5 for O'Brien and Fleming (1979), 0 for Pocock (1977).

    The first looks keep the bounds in `fixed`, and the rest share the error that is left (Burington and Emerson 2003).
    """

    def bounds(constant: float) -> list[float]:
        return [*fixed, *(constant * time**exponent for time in times[len(fixed) :])]

    def left(constant: float) -> float:
        return tail - float(crossing(times, bounds(constant), mirrored(bounds(constant), sides)).sum())

    if left(math.inf) <= 0:
        raise FitError("the interim looks spend all of alpha")
    return bounds(solve(left, -float(special.ndtri(tail)), 0.1))


def futility_bounds(
    times: Sequence[float], upper: Sequence[float], spending: Spending, beta: float, drift: float
) -> list[float]:
    """Non-binding bounds that spend `beta` under `drift`. At the last look they meet the efficacy bound."""
    running, bounds = _Running.start(times, drift), []
    for time, high, chance in zip(times[:-1], upper, _increments(times, spending, beta), strict=False):
        bounds.append(min(running.bound(time, chance, -1), high))
        running = running.between(time, bounds[-1], high)
    return [*bounds, upper[-1]]


def drift_for(
    times: Sequence[float], upper: Sequence[float], lower: Callable[[float], Sequence[float]], power: float
) -> float:
    """The drift that gives this power. `lower` gives the lower boundary under a drift."""
    guess = upper[-1] + float(special.ndtri(power))
    return solve(lambda drift: float(crossing(times, upper, lower(drift), drift).sum()) - power, guess, 0.1)


def _increments(times: Sequence[float], spending: Spending, total: float) -> list[float]:
    spent = [0.0, *(spending(min(time, 1.0), total) for time in times[:-1]), total]
    return [later - earlier for earlier, later in pairwise(spent)]
