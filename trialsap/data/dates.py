"""Dates and clock times as people write them, whole or partial."""

import calendar
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from trialsap.core.clock import DAY
from trialsap.core.columns import Bools, Floats
from trialsap.data.parsed import Fault, Parsed
from trialsap.plan.data_variable import VariableSpec

_EPOCH = date(1970, 1, 1)
_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:length]: n for n, name in enumerate(_MONTH_NAMES.split(), 1) for length in (3, 9)} | {"sept": 9}
_ISO_DATE = re.compile(r"[12]\d{3}-\d\d-\d\d", re.ASCII)
_ISO_TIME = re.compile(r"[12]\d{3}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d)?", re.ASCII)
_CLOCK = r"(\d{1,2})[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt|[-+]\d\d(?::?\d\d)?)?"
_DATE_AND_CLOCK = re.compile(rf"(.{{4,}}?)(?:,? (?:at )?|[t:]){_CLOCK}", re.ASCII)
_WEEKDAY = re.compile(r"^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?,? ?")
_UNKNOWN = re.compile(r"(?<![a-z])(?:unk|un|uk|nk|uuu?|xxx?)(?![a-z])|^(?:un|uk|nk)(?=[a-z]{3}\d)|\?\?\??|^--")
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th)\b(?: of\b)?")

_NOT_A_DATE = Fault("is not a date", "Write it as 2020-03-31 or 31 Mar 2020, or list it under {key}.missing.")
_NOT_A_TIME = Fault("is not a date and time", "Write it as 2020-03-31 14:30, or list it under {key}.missing.")
_DAY_COUNT = Fault("is a count of days, not a date", "Format the column as dates in the program that saved it.")
_OPEN_ORDER = Fault("may have the day or the month first", "Set data.date_order to dmy or mdy.")
_MIXED_ORDER = Fault("has its day and month the other way round from other rows", "Correct the data.")
_OPEN_CENTURY = Fault(
    "does not show its century", "Write years in full, or give {key} a range of under 100 years that settles it."
)
_SWAPPED = (
    "in a column where only dates with a day up to 12 are stored as dates, and the rest as text. "
    "A spreadsheet may have swapped their days and months: check them at their source"
)
_PARTIAL = "Complete it, or set {key}.partial to first, middle, last or missing."


@dataclass(frozen=True)
class _Written:
    """The parts of a date, with 0 for an unknown one. If `swappable`, the day and month stand as they were written."""

    year: int
    month: int
    day: int
    swappable: bool = False
    short_year: bool = False
    seconds: float | None = None
    offset: float = np.nan


def parse_dates(
    texts: Sequence[str], positions: Sequence[int], parsed: Parsed, entry: VariableSpec, order: str | None
) -> Floats:
    """Read the texts at `positions` as days, or as seconds by the clock. Gives each one's stated offset from UTC."""
    offsets = np.full(len(texts), np.nan)
    unreadable = _NOT_A_DATE if entry.type == "date" else _NOT_A_TIME
    written = {index: _split(texts[index]) for index in _after_iso(texts, positions, parsed, entry.type)}
    for index in (index for index, parts in written.items() if parts is None):
        parsed.refuse(_DAY_COUNT if re.fullmatch(r"\d{5}([.,]\d+)?", texts[index]) else unreadable, [index])
    found = {index: parts for index, parts in written.items() if parts is not None}
    parsed.remark(_SWAPPED, _perhaps_swapped(texts, positions, found))
    for index, parts in _in_order(found, order, parsed).items():
        try:
            outcome = _complete(_with_century(parts, entry), entry, index, parsed)
        except (ValueError, OverflowError):
            outcome = (
                replace(unreadable, cause=f"{unreadable.cause} in {order} order")
                if parts.swappable and order
                else unreadable
            )
        if isinstance(outcome, Fault):
            parsed.refuse(outcome, [index])
        else:
            parsed.values[index], offsets[index] = outcome, parts.offset
    return offsets


def listed_moments(values: Floats, words: Sequence[str], entry: VariableSpec, order: str | None) -> Bools:
    """Which values are among the dates and times that `words` spell in full. A date alone stands for its whole day."""
    listed = np.zeros(len(values), dtype=bool)
    for word in words:
        parts = _split(word)
        if parts and not parts.short_year:
            whole_day, moment = entry.type == "date" or parts.seconds is None, Parsed.blank(1)
            parse_dates([word], [0], moment, VariableSpec(type="date" if whole_day else "datetime"), order)
            listed |= (values // DAY if whole_day and entry.type != "date" else values) == moment.values[0]
    return listed


def _perhaps_swapped(texts: Sequence[str], positions: Sequence[int], found: dict[int, _Written]) -> list[int]:
    """A spreadsheet set to the other order turns 03/04/2020 into the wrong date, and leaves 13/04/2020 as text."""
    typed = [parts for parts in found.values() if parts.swappable]
    if not typed or any(max(parts.day, parts.month) <= 12 for parts in typed):
        return []
    stored = {index: (texts[index][5:7], texts[index][8:10]) for index in positions if _ISO_DATE.match(texts[index])}
    if any(day > "12" for _, day in stored.values()):
        return []
    return [index for index, (month, day) in stored.items() if month != day]


def _after_iso(texts: Sequence[str], positions: Sequence[int], parsed: Parsed, kind: str) -> Sequence[int]:
    """Read plain ISO values all at once, and give the positions of the rest."""
    pattern, unit = (_ISO_DATE, "D") if kind == "date" else (_ISO_TIME, "s")
    plain = [index for index in positions if pattern.fullmatch(texts[index])]
    try:
        parsed.values[plain] = np.array([texts[index] for index in plain], dtype=f"M8[{unit}]").astype(np.int64)
    except ValueError:
        return positions
    return np.setdiff1d(positions, plain, assume_unique=True).tolist()


def _split(text: str) -> _Written | None:
    if len(text) > 80:
        return None
    text = _WEEKDAY.sub("", " ".join(text.lower().split()))
    timed = _DATE_AND_CLOCK.fullmatch(text)
    parts = _split_date(timed[1] if timed else text)
    if parts is None or timed is None:
        return parts
    hour, minute, second = int(timed[2]), int(timed[3]), float((timed[4] or "0").replace(",", "."))
    if timed[5]:
        hour = hour % 12 + 12 * (timed[5] == "p") if hour <= 12 else 99
    seconds = 3600 * hour + 60 * minute + second
    if minute > 59 or second >= 60 or seconds > DAY:
        return None
    return replace(parts, seconds=seconds, offset=_offset(timed[6]))


def _offset(text: str | None) -> float:
    if text is None or text.isalpha():
        return np.nan if text is None else 0.0
    minutes = 60 * int(text[1:3]) + int(text[3:].lstrip(":") or 0)
    return 60.0 * minutes * (-1 if text[0] == "-" else 1)


def _split_date(text: str) -> _Written | None:
    text = _ORDINAL.sub("", _UNKNOWN.sub("00 ", text)).replace(" -", "-").removesuffix("--")
    if re.fullmatch(r"(19|20)\d{6}", text, re.ASCII):
        return _Written(int(text[:4]), int(text[4:6]), int(text[6:]))
    if re.search(r"[^-/., 0-9a-z]|^-", text):
        return None
    tokens = re.findall(r"\d+|[a-z]+", text)
    shape = "".join(_shape(token) for token in tokens)
    numbers = [_MONTHS.get(token) or (int(token) if token.isdigit() else 0) for token in tokens]
    if shape in ("nnY", "nnn"):
        if len(tokens[2]) == 1:
            return None
        return _Written(numbers[2], numbers[1], numbers[0], swappable=True, short_year=shape == "nnn")
    roles = _ROLES.get(shape)
    if roles is None or ("Y" not in shape and len(tokens[2]) == 1):
        return None
    part = dict(zip(roles, numbers, strict=True))
    return _Written(part["y"], part.get("m", 0), part.get("d", 0), short_year="Y" not in shape)


_ROLES = {
    **dict.fromkeys(("Ynn", "YMn"), "ymd"),
    **dict.fromkeys(("nMY", "nMn"), "dmy"),
    **dict.fromkeys(("MnY", "Mnn"), "mdy"),
    **dict.fromkeys(("Yn", "YM"), "ym"),
    **dict.fromkeys(("nY", "MY"), "my"),
    "Y": "y",
}


def _shape(token: str) -> str:
    """`Y` for a full year, `M` for a month's name, `n` for one or two digits."""
    if token.isdigit():
        return "n" if len(token) <= 2 else "Y" if len(token) == 4 and token[0] in "12" else "?"
    return "M" if token in _MONTHS else "?"


def _in_order(found: dict[int, _Written], order: str | None, parsed: Parsed) -> dict[int, _Written]:
    """Put day and month in the plan's order, or else in the only one that the column allows."""
    loose = {index: parts for index, parts in found.items() if parts.swappable}
    refused: list[int] = []
    if order is None:
        day_first = [index for index, parts in loose.items() if parts.month <= 12 < parts.day <= 31]
        month_first = [index for index, parts in loose.items() if parts.day <= 12 < parts.month <= 31]
        order = "mdy" if len(month_first) > len(day_first) else "dmy"
        if day_first and month_first:
            parsed.refuse(_MIXED_ORDER, refused := day_first if order == "mdy" else month_first)
        else:
            # In 20/03/05 even the year may come first.
            settled = day_first or month_first
            refused = [i for i, p in loose.items() if p.short_year or not (settled or p.day == p.month or p.day > 31)]
            parsed.refuse(_OPEN_ORDER, refused)
    if order == "mdy":
        found = found | {index: replace(parts, day=parts.month, month=parts.day) for index, parts in loose.items()}
    dropped = set(refused)
    return {index: parts for index, parts in found.items() if index not in dropped}


def _with_century(parts: _Written, entry: VariableSpec) -> _Written:
    """A two-digit year takes the century that `range` allows. Failing that, 70 to 29 are 1970 to 2029."""
    if not parts.short_year:
        return parts
    years = [1900 + parts.year, 2000 + parts.year]
    low, high = (limit / (1 if entry.type == "date" else DAY) for limit in entry.limits)
    days = [(date(year, parts.month or 1, 1) - _EPOCH).days + max(parts.day - 1, 0) for year in years]
    allowed = [year for year, day in zip(years, days, strict=True) if low - 1 < day <= high]
    if len(allowed) == 1:
        return replace(parts, year=allowed[0], short_year=False)
    return replace(parts, year=next((year for year in years if 1970 <= year < 2030), 0))


def _complete(parts: _Written, entry: VariableSpec, index: int, parsed: Parsed) -> float | Fault:
    if parts.year == 0:
        return _OPEN_CENTURY
    if parts.short_year:
        parsed.remark("with a two-digit year, read as 1970 to 2029", [index])
    first = date(parts.year, parts.month or 1, parts.day or 1)
    whole_day = bool(parts.month and parts.day)
    if whole_day and (entry.type == "date" or parts.seconds is not None):
        days = (first - _EPOCH).days
        return days if entry.type == "date" else days * DAY + (parts.seconds or 0)
    lacks = "time" if whole_day else "day" if parts.month else "month"
    if entry.partial is None:
        return Fault(f"has no {lacks}", _PARTIAL)
    taken = "missing" if entry.partial == "missing" else f"the {entry.partial} of the period"
    parsed.remark(f"with no {lacks}, read as {taken}", [index])
    if entry.partial == "missing":
        return np.nan
    days = ((first if whole_day else _day_of_period(parts, entry.partial)) - _EPOCH).days
    clock = {"first": 0, "middle": DAY // 2, "last": DAY - 1}[entry.partial] if parts.seconds is None else parts.seconds
    return days if entry.type == "date" else days * DAY + clock


def _day_of_period(parts: _Written, point: str) -> date:
    """The first or last day of a month or year, or its middle: the 15th, or 1 July."""
    start = date(parts.year, parts.month or 1, 1)
    if point == "middle":
        return start.replace(day=15) if parts.month else start.replace(month=7)
    length = calendar.monthrange(parts.year, parts.month)[1] if parts.month else 365 + calendar.isleap(parts.year)
    return start + timedelta(days=length - 1) if point == "last" else start


def clock_text(text: str) -> str:
    """The cell of a column of times as it would follow a date: `14:30` for `1430` or `14.30`."""
    text = re.sub(r"^(1899-12-3[01]|1900-01-01)[T ]", "", text)
    return re.sub(r"^(\d\d?)\.?(\d\d)$", r"\1:\2", text)
