"""Between stored seconds, which are UTC where a plan has a time zone, and the local clock. NaN passes through."""

from datetime import UTC, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

import numpy as np

from trialsap.core.columns import Bools, Floats

DAY = 86_400
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_FIRST_DAY, _LAST_DAY = -719_150, 2_932_880
"""A little inside the years 1 to 9999, which are all that `datetime` knows."""


def to_local(stored: Floats, zone: str | None) -> Floats:
    """Seconds since 1970-01-01 00:00 by the local clock."""
    return stored if zone is None else stored + _offsets(stored, zone)


def from_local(clock: Floats, zone: str | None) -> tuple[Floats, Bools, Bools]:
    """The stored seconds, which times the clocks skipped (now NaN), and which they repeated (read as the first)."""
    if zone is None:
        return clock, np.zeros(clock.shape, dtype=bool), np.zeros(clock.shape, dtype=bool)
    before, after = clock - _offsets(clock - DAY, zone), clock - _offsets(clock + DAY, zone)
    changing = np.flatnonzero(np.abs(before - after) > 0)
    early, late = (
        np.where(np.abs(to_local(guess[changing], zone) - clock[changing]) < 0.5, guess[changing], np.nan)
        for guess in (before, after)
    )
    before[changing] = np.fmin(early, late)
    repeated = np.zeros(clock.shape, dtype=bool)
    repeated[changing] = ~np.isnan(early + late)
    return before, np.isnan(before) & ~np.isnan(clock), repeated


def _offsets(stored: Floats, zone: str) -> Floats:
    """How far the clock is ahead of UTC. The zone is asked once for each distinct day."""
    days = np.clip(np.nan_to_num(stored) // DAY, _FIRST_DAY, _LAST_DAY).astype(np.int64)
    distinct = np.unique(days)
    change, before, after = np.array([_day(zone, day) for day in distinct.tolist()], dtype=float).reshape(-1, 3).T
    index = np.searchsorted(distinct, days)
    return np.where(stored < change[index], before[index], after[index])


@cache
def _day(zone: str, day: int) -> tuple[int, float, float]:
    """The second of a UTC day at which its clocks change, if they do, and the offsets before and after it."""
    low, high = day * DAY, (day + 1) * DAY
    before, after = _offset(zone, low), _offset(zone, high)
    while before != after and high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if _offset(zone, middle) == before else (low, middle)
    return high, before, after


def _offset(zone: str, second: int) -> float:
    local = (_EPOCH + timedelta(seconds=second)).astimezone(ZoneInfo(zone))
    return (local.utcoffset() or timedelta()).total_seconds()
