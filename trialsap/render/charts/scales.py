"""The limits, ticks and tick labels of an axis."""

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from trialsap.core.columns import Floats
from trialsap.core.ticks import multiples, round_step
from trialsap.document.charts import Axis, Values

_EPOCH = date(1970, 1, 1)
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    ticks: list[float]
    labels: list[str]
    log: bool = False

    def place(self, values: Values, start: float, end: float) -> Floats:
        """Where values lie when the axis runs from `start` to `end` on the sheet."""
        numbers = np.array([self.low, self.high, *values], dtype=float)
        if self.log:
            numbers = np.log(np.maximum(numbers, 1e-300))
        return start + (end - start) * np.clip((numbers[2:] - numbers[0]) / (numbers[1] - numbers[0]), -1e3, 1e3)


def scale_for(axis: Axis, values: Values, most: int = 7) -> Scale:
    """A scale that holds `values`, with about `most` ticks. With no values and no limits, its labels are `xx`."""
    if axis.categories:
        count = len(axis.categories)
        return Scale(-0.55, count - 0.45, [float(at) for at in range(count)], list(axis.categories))
    if axis.scale == "log" and axis.low is not None and axis.low <= 0:
        axis = replace(axis, low=None, high=axis.high if axis.high and axis.high > 0 else None)
    known = np.asarray(values, dtype=float)
    known = known[np.isfinite(known) & ((known > 0) | (axis.scale != "log"))]
    if not len(known) and not axis.ticks and (axis.low is None or axis.high is None):
        return Scale(0, 4, [0, 1, 2, 3, 4], ["xx"] * 5)
    stated = [limit for limit in (axis.low, axis.high) if limit is not None]
    known = np.concatenate([known, stated, axis.ticks])
    low = float(known.min()) if axis.low is None else axis.low
    high = float(known.max()) if axis.high is None else axis.high
    if axis.scale == "log":
        return _logarithmic(axis, low, high, most)
    if high - low <= 1e-9 * abs(high):
        spread = abs(high) * 0.1 if high and axis.scale != "date" else 1.0
        low, high = low - spread * (axis.low is None), high + spread
    return _dates(low, high, most) if axis.scale == "date" else _linear(axis, low, high, most)


def _linear(axis: Axis, low: float, high: float, most: int) -> Scale:
    step = round_step(high - low, most, whole=axis.scale == "count")
    if not axis.ticks:
        low = low if axis.low is not None else -_beyond(-low, step)
        high = high if axis.high is not None else _beyond(high, step)
    ticks = list(axis.ticks) or multiples(step, low, high)
    shown = [tick * (100 if axis.scale == "percent" else 1) for tick in ticks]
    digits = next((d for d in range(12) if all(abs(round(x, d) - x) <= 1e-9 * abs(x) for x in shown)), 12)
    comma = "," if max(abs(low), abs(high)) >= 10000 else ""
    return Scale(low, high, ticks, [f"{tick + 0.0:{comma}.{digits}f}".replace("-", "−") for tick in shown])


def _beyond(value: float, step: float) -> float:
    """The next tick, or a little way beyond the value where that is far."""
    tick = math.ceil(value / step - 1e-9) * step
    return tick if tick - value <= step * 0.75 else value + step * 0.1


def _logarithmic(axis: Axis, low: float, high: float, most: int) -> Scale:
    low, high = low / (1.15 if axis.low is None else 1), high * (1.15 if axis.high is None else 1)
    high = max(high, low * 1.01)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    ticks: list[float] = []
    for factors in ((1, 1.1, 1.25, 1.5, 2, 3, 4, 5, 6.5, 8, 9), (1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
        ticks = [float(f"{factor}e{power}") for power in powers for factor in factors]
        ticks = [tick for tick in ticks if low * (1 - 1e-9) <= tick <= high * (1 + 1e-9)]
        gaps = np.diff(np.log(ticks))
        if not len(gaps) or gaps.min() * (most + 1) >= math.log(high / low):
            break
    else:
        every = math.ceil(len(ticks) / most)
        ticks = [tick for tick in ticks if round(math.log10(tick)) % every == 0]
    return Scale(low, high, ticks, [f"{tick:g}" for tick in ticks], log=True)


def _dates(low: float, high: float, most: int) -> Scale:
    first, last = (_EPOCH + timedelta(days=math.floor(day)) for day in (low, high))
    if high - low < 80:
        days = multiples(next(step for step in (1, 2, 7, 14, 28) if (high - low) / step <= max(most, 3)), low, high)
        dates = [_EPOCH + timedelta(days=day) for day in days]
        return Scale(low, high, days, [f"{day.day} {_MONTHS[day.month - 1]}\n{day.year}" for day in dates])
    months = range(first.year * 12 + first.month - (first.day == 1), last.year * 12 + last.month)
    step = next((n for n in (1, 2, 3, 6) if len(months) / n <= most + 2), 12 * math.ceil(len(months) / 12 / most))
    dates = [date(month // 12, month % 12 + 1, 1) for month in months if month % step == 0]
    labels = [str(day.year) if step >= 12 else f"{_MONTHS[day.month - 1]}\n{day.year}" for day in dates]
    return Scale(low, high, [float((day - _EPOCH).days) for day in dates], labels)
