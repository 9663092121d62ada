"""The boundaries of a monitoring plan: as planned, and as the looks that were really held have moved them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from scipy import special

from trialsap.plan.design import FINAL, Futility, Monitoring
from trialsap.stats import design_boundaries as boundaries
from trialsap.stats.fit import FitError

_EXPONENTS = {"obrien_fleming": -0.5, "pocock": 0.0}

Looks = dict[str, float]
"""The information at each look, in order, by its number or `final`."""


@dataclass(frozen=True)
class Schedule:
    """Looks with their bounds on the z scale. `futility` is empty in a design that has none."""

    monitoring: Monitoring
    looks: Looks
    upper: Sequence[float]
    futility: Sequence[float] = ()

    @property
    def times(self) -> list[float]:
        return _times(self.monitoring, self.looks)

    @property
    def spent(self) -> list[float]:
        """The type I error up to each look. Futility does not bind, so it is ignored."""
        sides = self.monitoring.sides
        chances = boundaries.crossing(self.times, self.upper, boundaries.mirrored(self.upper, sides))
        return [sides * float(chance) for chance in chances.cumsum()]

    @property
    def lower(self) -> Sequence[float]:
        return self.futility or boundaries.mirrored(self.upper, self.monitoring.sides)

    def inflation(self, power: float) -> float:
        """The maximum information, over that of a single analysis with the same power."""
        drift = boundaries.drift_for(self.times, self.upper, lambda _: self.lower, power)
        return float(drift / (special.ndtri(power) + z_of(self.monitoring.alpha, self.monitoring.sides))) ** 2

    def power(self, single: float) -> float:
        """The power, where a single analysis of all the information would have the power `single`."""
        drift = special.ndtri(min(max(single, 1e-15), 1 - 1e-15)) + z_of(self.monitoring.alpha, self.monitoring.sides)
        return min(float(boundaries.crossing(self.times, self.upper, self.lower, drift).sum()), 1.0)


def z_of(p: float, sides: int) -> float:
    return -float(special.ndtri(max(p, 1e-300) / sides))


def p_of(z: float, sides: int) -> float:
    return sides * float(special.ndtr(-z))


def planned_looks(monitoring: Monitoring) -> Looks:
    interim = {str(number): amount for number, amount in enumerate(monitoring.looks[:-1], 1)}
    return {**interim, FINAL: monitoring.looks[-1]}


def schedule(monitoring: Monitoring, held: Looks | None = None) -> Schedule:
    """The looks in `held`, each with the bound that it had at the time, and then the planned ones that remain."""
    looks = _with_remaining(monitoring, held or {})
    upper = _efficacy(monitoring, looks, held or {})
    if monitoring.futility is None:
        return Schedule(monitoring, looks, upper)
    futility, planned = monitoring.futility, planned_looks(monitoring)
    times, planned_upper = _times(monitoring, planned), _efficacy(monitoring, planned, {})

    def under(drift: float, times: Sequence[float] = times, upper: Sequence[float] = planned_upper) -> list[float]:
        return boundaries.futility_bounds(times, upper, _spending(futility), 1 - futility.power, drift)

    drift = boundaries.drift_for(times, planned_upper, under, futility.power)
    return Schedule(monitoring, looks, upper, under(drift, _times(monitoring, looks), upper))


def _with_remaining(monitoring: Monitoring, held: Looks) -> Looks:
    if FINAL in held:
        return held
    number, reached = max(map(int, held), default=0), max(held.values(), default=0)
    if reached >= monitoring.looks[-1]:
        raise FitError(f"look {number} has all the information that was planned, so it must be run as the final look")
    planned = planned_looks(monitoring).items()
    return held | {
        name: amount for name, amount in planned if amount > reached and (name == FINAL or int(name) > number)
    }


def _efficacy(monitoring: Monitoring, looks: Looks, held: Looks) -> list[float]:
    times, sides = _times(monitoring, looks), monitoring.sides
    tail = monitoring.alpha / sides
    if monitoring.boundary == "haybittle_peto":
        interim = [z_of(monitoring.interim_p, sides)] * (len(times) - 1)
        if not monitoring.adjust_final:
            return [*interim, z_of(monitoring.alpha, sides)]
        return boundaries.shaped_bounds(times, 0, tail, sides, interim)
    if monitoring.boundary not in _EXPONENTS:
        return boundaries.spending_bounds(times, _spending(monitoring), tail, sides)
    exponent, used = _EXPONENTS[monitoring.boundary], list[float]()
    for count in range(1, len(held)):
        then = _with_remaining(monitoring, dict(list(held.items())[:count]))
        used = boundaries.shaped_bounds(_times(monitoring, then), exponent, tail, sides, used)[:count]
    return boundaries.shaped_bounds(times, exponent, tail, sides, used)


def _spending(part: Monitoring | Futility) -> boundaries.Spending:
    if part.gamma is not None:
        return boundaries.gamma_spending(part.gamma)
    return boundaries.pocock_spending if part.boundary == "pocock_spending" else boundaries.obrien_fleming_spending


def _times(monitoring: Monitoring, looks: Looks) -> list[float]:
    return [amount / monitoring.looks[-1] for amount in looks.values()]


def finite(z: float) -> float | None:
    """A bound that cannot be crossed has no value."""
    return z if math.isfinite(z) else None
