"""Functions of dates and times. Intervals are elapsed time; calendar parts are by the local clock."""

from collections.abc import Callable
from functools import partial

import numpy as np

from trialsap.core.clock import DAY, from_local, to_local
from trialsap.core.columns import Floats
from trialsap.expr import registry
from trialsap.expr.context import Context
from trialsap.expr.frame import Frame
from trialsap.expr.functions.values import floor
from trialsap.expr.kinds import MOMENTS, mismatch
from trialsap.expr.nodes import Node
from trialsap.expr.operations import calculated, elementwise
from trialsap.expr.registry import Run
from trialsap.expr.syntax import ExpressionError

GROUP = "Dates and times"
define = partial(registry.define, GROUP)

SECONDS = {"minutes": 60, "hours": 3600, "days": DAY}
_FIRST_DAY, _LAST_DAY = -719_162, 2_932_896
"""The years 1 to 9999."""
_IMPOSSIBLE = "a date or time did not exist"


def _parts(days: Floats) -> tuple[Floats, Floats, Floats]:
    """The year, month and day of the month."""
    dates = np.nan_to_num(days).astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    count = months.astype(float)
    return count // 12 + 1970, count % 12 + 1, (dates - months).astype(float) + 1


def _month_start(year: Floats, month: Floats) -> Floats:
    months = np.clip(np.nan_to_num((year - 1970) * 12 + month - 1), -1e6, 1e6)
    return months.astype("datetime64[M]").astype("datetime64[D]").astype(float)


def _possible(days: Floats) -> Floats:
    return np.where((days >= _FIRST_DAY) & (days < _LAST_DAY + 1), days, np.nan)


def _make_date(year: Floats, month: Floats, day: Floats) -> Floats:
    days = _month_start(year, month) + day - 1
    whole = (year % 1 == 0) & (month % 1 == 0) & (day % 1 == 0)
    exists = whole & (month >= 1) & (month <= 12) & (day >= 1) & (days < _month_start(year, month + 1))
    return np.where(exists, _possible(days), np.nan)


def _make_datetime(frame: Frame, node: Node) -> Floats:
    def stored(days: Floats, hour: Floats, minute: Floats) -> Floats:
        seconds = np.round(hour * 3600 + minute * 60)
        exists = (hour >= 0) & (minute >= 0) & (minute < 60) & (seconds <= DAY)
        return from_local(np.where(exists, days * DAY + seconds, np.nan), frame.zone)[0]

    return calculated(frame, node, stored, _IMPOSSIBLE)


def _by_calendar(calculate: Callable[..., Floats]) -> Run:
    """A function of local dates, which takes the date of any argument that is a time."""

    def run(frame: Frame, node: Node) -> Floats:
        def on_dates(*values: Floats) -> Floats:
            return calculate(
                *(
                    to_local(one, frame.zone) // DAY if argument.kind == "datetime" else one
                    for argument, one in zip(node.args, values, strict=True)
                )
            )

        return calculated(frame, node, on_dates, _IMPOSSIBLE)

    return run


def _by_clock(calculate: Callable[[Floats], Floats]) -> Run:
    return lambda frame, node: calculated(frame, node, lambda times: calculate(to_local(times, frame.zone) % DAY))


def _months(start: Floats, end: Floats) -> Floats:
    """Completed months, negative where `end` is earlier. A month that lacks the starting day completes on the 1st."""
    (year, month, day), (later_year, later_month, later_day) = _parts(np.fmin(start, end)), _parts(np.fmax(start, end))
    return np.sign(end - start) * ((later_year - year) * 12 + later_month - month - (later_day < day)) + 0.0


def _add_months(days: Floats, months: Floats) -> Floats:
    year, month, day = _parts(days)
    month = month + floor(months)
    return _possible(np.minimum(_month_start(year, month) + day - 1, _month_start(year, month + 1)))


def _interval_type(context: Context, node: Node) -> None:
    start, end = node.args
    if {start.kind, end.kind} == MOMENTS:
        raise mismatch(start, end)
    node.kind = "number" if "datetime" in (start.kind, end.kind) else "integer"


def _elapsed(frame: Frame, node: Node) -> Floats:
    start, end = (frame.on(argument, node.scope) for argument in node.args)
    return (end - start) * (DAY if node.args[0].kind == "date" else 1) / SECONDS[node.op]


def _later_type(context: Context, node: Node) -> None:
    if node.args[0].kind == "date" and node.op != "add_days":
        raise ExpressionError(f"{node.args[0].quoted} is a date with no time. Give it one with make_datetime().")
    node.kind = node.args[0].kind


def _later(frame: Frame, node: Node) -> Floats:
    def added(start: Floats, amount: Floats) -> Floats:
        if node.kind == "date":
            return _possible(start + floor(amount))
        seconds = start + np.round(amount * SECONDS[node.op.removeprefix("add_")])
        return seconds + 0 * _possible(seconds / DAY)

    return calculated(frame, node, added, _IMPOSSIBLE)


_BETWEEN = "(from: moment, to: moment)"

define(f"minutes{_BETWEEN}", "Elapsed minutes.", _interval_type, _elapsed)
define(f"hours{_BETWEEN}", "Elapsed hours.", _interval_type, _elapsed)
define(
    f"days{_BETWEEN}", "Whole days between dates, or elapsed days of 24 hours between times.", _interval_type, _elapsed
)
define(f"months{_BETWEEN}", "Completed calendar months.", "integer", _by_calendar(_months))
define(
    f"years{_BETWEEN}",
    "Completed years. A 29 February birthday falls on 1 March.",
    "integer",
    _by_calendar(lambda start, end: np.trunc(_months(start, end) / 12) + 0.0),
)
define("date(x: moment)", "The local date of a time.", "date", _by_calendar(lambda days: days))
define(
    "make_date(year: number, month: number, day: number)",
    "A date from its parts.",
    "date",
    elementwise(_make_date, _IMPOSSIBLE),
)
define(
    "make_datetime(date: date, hour: number = 0, minute: number = 0)",
    "A local time on a date.",
    "datetime",
    _make_datetime,
)
define("add_minutes(x: moment, n: number)", "The time n minutes later, to the second.", _later_type, _later)
define("add_hours(x: moment, n: number)", "The time n hours later, to the second.", _later_type, _later)
define(
    "add_days(x: moment, n: number)",
    "The date floor(n) days later, or the time n × 24 hours later.",
    _later_type,
    _later,
)
define(
    "add_months(x: date, n: number)",
    "The date n calendar months later; where that month is too short, the 1st of the next.",
    "date",
    elementwise(_add_months, _IMPOSSIBLE),
)
define(
    "cutoff()",
    "The date of the run's data cut-off; missing if it has none.",
    "date",
    lambda frame, node: np.array([np.nan if frame.cutoff is None else frame.cutoff]),
)
define("year(x: moment)", "The year.", "integer", _by_calendar(lambda days: _parts(days)[0]))
define("month(x: moment)", "The month, from 1 to 12.", "integer", _by_calendar(lambda days: _parts(days)[1]))
define("day(x: moment)", "The day of the month.", "integer", _by_calendar(lambda days: _parts(days)[2]))
define(
    "weekday(x: moment)",
    "The day of the week, from 1 for Monday to 7 for Sunday.",
    "integer",
    _by_calendar(lambda days: (days + 3) % 7 + 1),
)
define(
    "hour(x: datetime)",
    "The hour of the local clock, from 0 to 23.",
    "integer",
    _by_clock(lambda seconds: seconds // 3600),
)
define("minute(x: datetime)", "The minute of the hour.", "integer", _by_clock(lambda seconds: seconds % 3600 // 60))
