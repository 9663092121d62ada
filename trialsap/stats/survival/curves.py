"""Step functions of time: Kaplan-Meier, Nelson-Aalen and Aalen-Johansen."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from trialsap.core.columns import Bools, Floats, Ints
from trialsap.stats.fit import FitError
from trialsap.stats.inference import critical_value

Interval = Literal["log_log", "log", "linear"]
QuantileRule = Literal["sas", "r", "first"]
TOLERANCE = 1e-9
"""Times that differ by less than this fraction are the same time, as in a plan's expressions."""
NO_VARIANCE = 1e-14
"""A variance of a probability that is below this is rounding error."""


@dataclass(frozen=True, eq=False)
class Curve:
    """An estimate and its standard error from each distinct time onwards, times of censoring included.

    `start` is the value before the first time. `final` says that the last to be followed all had an event, so that
    the curve holds for ever; otherwise it is unknown after the last time.
    """

    time: Floats
    at_risk: Floats
    events: Floats
    censored: Floats
    estimate: Floats
    se: Floats
    start: float
    final: bool

    def reaches(self, time: float) -> bool:
        return bool(len(self.time)) and (self.final or time <= self.time[-1] * (1 + TOLERANCE))

    def at(self, time: float) -> tuple[float, float]:
        """The estimate and its standard error, counting events at `time` itself. FitError beyond follow-up."""
        if not self.reaches(time):
            raise FitError(f"nobody was followed up to time {time:g}")
        passed = steps_until(self.time, time)
        return (float(self.estimate[passed - 1]), float(self.se[passed - 1])) if passed else (self.start, 0.0)

    def numbers_at_risk(self, times: Floats) -> Ints:
        """How many were still being followed just before each of `times`."""
        places = np.searchsorted(self.time, np.asarray(times, dtype=float) * (1 - TOLERANCE))
        return np.append(self.at_risk, 0)[places].astype(np.intp)

    def band(self, confidence: float = 0.95, interval: Interval = "log_log") -> tuple[Floats, Floats]:
        """Pointwise limits of a curve of probabilities; NaN where the estimate is 0 or 1."""
        return limits(self.estimate, self.se, confidence, interval)


def steps_until(times: Floats, time: float) -> int:
    """How many of the sorted `times` are no later than `time`."""
    return int(np.searchsorted(times, time * (1 + TOLERANCE), side="right"))


def distinct_times(time: Floats) -> tuple[Floats, Ints]:
    """The distinct times in order, and the position of each row among them."""
    negative = int((time < 0).sum())
    if negative:
        raise FitError(f"{negative:,} of the times {'is' if negative == 1 else 'are'} negative")
    times, place = np.unique(time, return_inverse=True)
    new = np.diff(times, prepend=-np.inf) > TOLERANCE * times
    return times[new], (np.cumsum(new) - 1)[place]


def from_the_end(values: Floats) -> Floats:
    """Sums along the first axis, of each row and all later ones."""
    return np.cumsum(values[::-1], axis=0)[::-1]


def just_before(values: Floats, start: float) -> Floats:
    """A step function's value before each of its steps."""
    return np.concatenate([np.full((1, *values.shape[1:]), start), values])[:-1]


def ratio(above: Floats, below: Floats) -> Floats:
    """`above / below`, and 0 where `below` is not positive."""
    return np.divide(above, below, out=np.zeros(np.broadcast(above, below).shape), where=below > 0)


def tally(place: Ints, values: Floats | Bools, size: int) -> Floats:
    """The sum of `values` at each of `size` places."""
    return np.bincount(place, np.asarray(values, dtype=float), size).astype(float)


def product_limit(events: Floats, at_risk: Floats) -> Floats:
    return np.cumprod(1 - ratio(events, at_risk), axis=0, dtype=np.float64)


def _counts(time: Floats, *kinds: Bools | Floats) -> tuple[Floats, Floats, Floats, list[Floats]]:
    times, place = distinct_times(np.asarray(time, dtype=float))
    leaving = tally(place, np.ones(len(place)), len(times))
    events = [tally(place, kind, len(times)) for kind in kinds]
    return times, from_the_end(leaving), leaving - sum(events), events


def kaplan_meier(time: Floats, event: Bools | Floats) -> Curve:
    """The probability of no event so far, with Greenwood's standard error (Kaplan and Meier 1958)."""
    from lifelines import KaplanMeierFitter

    times, place = distinct_times(np.asarray(time, dtype=float))
    if not len(times):
        return Curve(times, times, times, times, times, times, 1.0, False)
    # Each time goes in as its position, as lifelines ties only times that are exactly equal.
    fitter = KaplanMeierFitter().fit(place, np.asarray(event, dtype=bool))
    at_risk, events, censored = fitter.event_table[["at_risk", "observed", "censored"]].to_numpy(dtype=float).T
    survival = fitter.survival_function_.to_numpy()[:, 0]
    se = survival * np.sqrt(np.cumsum(ratio(events, at_risk * (at_risk - events))))
    return Curve(times, at_risk, events, censored, survival, se, 1.0, bool((survival == 0).any()))


def nelson_aalen(time: Floats, event: Bools | Floats) -> Curve:
    """The cumulative hazard, with Aalen's standard error."""
    times, at_risk, censored, (events,) = _counts(time, event)
    se = np.sqrt(np.cumsum(events / at_risk**2))
    return Curve(times, at_risk, events, censored, np.cumsum(events / at_risk), se, 0.0, False)


def aalen_johansen(time: Floats, event: Bools | Floats, competing: Bools | Floats) -> Curve:
    """The probability of the event so far, where a competing event rules it out, with Aalen's (1978) standard error."""
    if np.logical_and(event, competing).any():
        raise FitError("someone has both the event and the competing event")
    times, at_risk, censored, (events, others) = _counts(time, event, competing)
    free = product_limit(events + others, at_risk)
    share = just_before(free, 1.0) / at_risk
    risk = np.minimum(np.cumsum(share * events), 1.0)
    slope = ratio(np.ones(len(times)), free)
    variance = np.zeros(len(times))
    for count, level in ((events, 1 + slope * risk), (others, slope * risk)):
        # Each time s adds weight * (level - slope * risk(t))**2 to the variance at every t from s on.
        weight = share**2 * count * untied(count, at_risk)
        variance += np.cumsum(weight * level**2) - 2 * risk * np.cumsum(weight * level * slope)
        variance += risk**2 * np.cumsum(weight * slope**2)
    se = np.sqrt(np.where(variance > NO_VARIANCE, variance, 0.0))
    return Curve(times, at_risk, events, censored, risk, se, 0.0, bool((free == 0).any()))


def untied(events: Floats, at_risk: Floats) -> Floats:
    """The hypergeometric factor (n - d) / (n - 1), by which tied events lessen a variance."""
    return 1 - ratio(np.maximum(events - 1, 0), at_risk - 1)


def limits(probability: Floats, se: Floats, confidence: float, interval: Interval) -> tuple[Floats, Floats]:
    """Wald limits on the scale `interval`, kept within 0 and 1; NaN where the probability is 0 or 1."""
    inside = np.where((probability > 1e-12) & (probability < 1 - 1e-12), probability, np.nan)
    half = critical_value(confidence) * se
    with np.errstate(over="ignore"):
        if interval == "linear":
            lower, upper = inside - half, inside + half
        elif interval == "log":
            lower, upper = inside * np.exp(-half / inside), inside * np.exp(half / inside)
        else:
            power = np.exp(half / (inside * -np.log(inside)))
            lower, upper = np.exp(np.log(inside) * power), np.exp(np.log(inside) / power)
    return np.clip(lower, 0, 1), np.clip(upper, 0, 1)


def quantile(curve: Curve, q: float, rule: QuantileRule = "sas") -> float | None:
    """The time by which the fraction `q` have had the event, from a Kaplan-Meier curve; None if it is not reached.

    Where the curve is flat at exactly `1 - q`, `first` takes the start of that stretch and the others its middle.
    If no event ends the stretch, `sas` gives None and `r` ends it at the last time.
    """
    reached = curve.time[curve.estimate <= 1 - q + TOLERANCE]
    passed = curve.time[curve.estimate < 1 - q - TOLERANCE]
    if not len(reached) or (rule == "sas" and not len(passed)):
        return None
    end = reached[0] if rule == "first" else passed[0] if len(passed) else reached[-1]
    return float(reached[0] + end) / 2


def quantile_limits(curve: Curve, q: float, confidence: float, interval: Interval) -> tuple[float | None, float | None]:
    """From the first to the last time at which the band holds `1 - q` (Brookmeyer and Crowley 1982)."""
    steps = curve.events > 0
    times = curve.time[steps]
    lower, upper = (limit[steps] for limit in curve.band(confidence, interval))
    entered, above = np.flatnonzero(lower <= 1 - q), np.flatnonzero(upper >= 1 - q)
    left = above[-1] + 1 if len(above) else 0
    return (
        float(times[entered[0]]) if len(entered) else None,
        float(times[left]) if left < len(times) and not math.isnan(upper[left]) else None,
    )


def restricted_mean(curve: Curve, time: float) -> tuple[float, float]:
    """The area under a Kaplan-Meier curve from 0 to `time`, and its Greenwood standard error."""
    curve.at(time)
    passed = steps_until(curve.time, time)
    areas = np.diff([0.0, *curve.time[:passed], time]) * np.append(1.0, curve.estimate[:passed])
    events, at_risk = curve.events[:passed], curve.at_risk[:passed]
    variance = from_the_end(areas)[1:] ** 2 @ ratio(events, at_risk * (at_risk - events))
    return float(areas.sum()), math.sqrt(variance)
