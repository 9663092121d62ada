"""Gives a column's cells the type that the plan declares."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from trialsap.core.clock import DAY, from_local, to_local
from trialsap.core.columns import LEVELLED, NUMERIC, Floats, VarType
from trialsap.data.dates import clock_text, listed_moments, parse_dates
from trialsap.data.numbers import parse_numbers
from trialsap.data.parsed import Fault, Parsed, Spellings, spellings_of, still_to_read
from trialsap.data.sheet import Cells
from trialsap.plan.data import DataSpec
from trialsap.plan.data_variable import VariableSpec, to_number

_BOOLEAN_WORDS = {
    **dict.fromkeys(("yes", "y", "true", "t", "checked", "1"), 1.0),
    **dict.fromkeys(("no", "n", "false", "f", "unchecked", "0"), 0.0),
}
_SOUNDS_MISSING = re.compile(r"(?i)missing|unknown|refused|(n.t|not) (know|done|record|applic|answer|ask|avail)")
_NO_ZONE = Fault("states an offset from UTC, but the plan has no time zone", "Set data.timezone, as Europe/London.")
_SKIPPED = Fault("is a time that the clocks skipped", "Correct the time, or check data.timezone.")


@dataclass(frozen=True)
class Conventions:
    """What settles a value beyond its own entry. `file_marks` gives the decimal marks of the file's other numbers."""

    data: DataSpec
    separator: str
    file_marks: Callable[[], set[str]]


def parse(cells: Cells, entry: VariableSpec, conventions: Conventions) -> tuple[VarType, Parsed]:
    """The value of each distinct text. A level or code comes before any mark of a missing value."""
    data, parsed = conventions.data, Parsed.blank(len(cells.texts))
    missing = (*entry.missing, *data.missing)
    positions = still_to_read(cells, missing, special=entry.type != "text")
    if entry.type == "text":
        return _parse_texts(cells, positions, parsed), parsed
    if entry.levels or entry.codes:
        settled = _parse_declared(cells, entry, parsed)
        positions = [index for index in positions if index not in settled]
    if entry.type in LEVELLED:
        _parse_undeclared(cells, positions, entry, parsed)
    elif entry.type in NUMERIC:
        parse_numbers(
            cells,
            positions,
            parsed,
            stated=data.decimal,
            separator=conventions.separator,
            file_marks=conventions.file_marks,
        )
        listed = np.isin(parsed.values[positions], [one for one in map(to_number, missing) if one is not None])
        parsed.values[np.array(positions, dtype=np.intp)[listed]] = np.nan
        _check_numbers(positions, entry, parsed)
        for index in compress(positions, ~listed) if cells.labels else ():
            if _SOUNDS_MISSING.search(label := cells.labels.get(cells.texts[index], "")):
                parsed.remark(f"labelled '{label}' but not listed as missing, read as {cells.texts[index]}", [index])
    else:
        offsets = parse_dates(cells.texts, positions, parsed, entry, data.date_order)
        parsed.values[listed_moments(parsed.values, missing, entry, data.date_order)] = np.nan
        if entry.type == "date" and data.timezone:
            _take_local_dates(cells, parsed, offsets, data.timezone, data.date_order)
        _check_range(positions, entry, parsed)
        if entry.type == "datetime":
            _place_in_time(parsed, offsets, data.timezone)
    return entry.var_type, parsed


def _parse_texts(cells: Cells, positions: Sequence[int], parsed: Parsed) -> VarType:
    shown = [cells.labels.get(cells.texts[index]) or cells.texts[index] for index in positions]
    codes = {text: code for code, text in enumerate(sorted(set(shown)))}
    parsed.values[list(positions)] = [codes[text] for text in shown]
    return VarType("text", tuple(codes))


def _declared_words(entry: VariableSpec) -> tuple[Spellings, Spellings]:
    """The words that a cell may hold, and those that its label in the file may.

    Where a label is the code of another level ({0: 1, 1: 2}), cells hold codes alone.
    """
    if not entry.levels:
        return (codes := Spellings(entry.code_values.items())), codes
    labels = {label: float(index) for index, label in enumerate(entry.var_type.levels)}
    by_code = {code: labels[label] for code, label in entry.levels.items()}
    codes = Spellings(by_code.items())
    clash = any(codes.get(label) not in (None, value) for label, value in labels.items())
    return codes if clash else Spellings((labels | by_code).items()), Spellings((by_code | labels).items())


def _parse_declared(cells: Cells, entry: VariableSpec, parsed: Parsed) -> set[int]:
    """Read the texts that are levels or codes, themselves or by their label, and give their positions."""
    words, label_words = _declared_words(entry)
    own_gaps, settled = spellings_of(entry.missing), set()
    for index, text in enumerate(cells.texts):
        label = cells.labels.get(text)
        value, labelled = words.get(text), label_words.get(label) if label else None
        if own_gaps.get(text) and text not in words.exact:
            continue
        if value is not None and labelled is not None and value != labelled:
            cause = f"is labelled '{label}' in the file, but the plan gives that code another meaning"
            parsed.refuse(Fault(cause, "Correct the codes of {key}, or the file's labels."), [index])
        elif value is not None or labelled is not None:
            parsed.values[index] = labelled if value is None else value
        else:
            continue
        settled.add(index)
    return settled


def _parse_undeclared(cells: Cells, positions: Sequence[int], entry: VariableSpec, parsed: Parsed) -> None:
    if entry.type != "boolean":
        words = [code if code == label else f"{code}: {label}" for code, label in entry.levels.items()]
        known = ", ".join(words[:12]) + (", ..." if len(words) > 12 else "")
        way_out = "Correct the data, add it to {key}.levels, or list it under {key}.missing."
        parsed.refuse(Fault(f"is not among the levels ({known})", way_out), positions)
        return
    usual = _usual_boolean_words(entry)
    way_out = "Correct the data, or list the value under {key}.codes or {key}.missing."
    cause = f"is not among the codes ({', '.join(entry.code_values)})" if entry.code_values else "is not yes or no"
    for index in positions:
        text = cells.texts[index]
        value = usual.get(cells.labels.get(text, ""))
        if (value := usual.get(text) if value is None else value) is None:
            parsed.refuse(Fault(cause, way_out), [index])
        else:
            parsed.values[index] = value


def _usual_boolean_words(entry: VariableSpec) -> Spellings:
    """None if the plan's codes contradict them, and not 1 and 0 if it has numbers of its own for both values.

    Where 2 is true, 1 may be either, and is not read.
    """
    codes, usual = entry.code_values, Spellings(_BOOLEAN_WORDS.items())
    if any(usual.get(code) not in (None, value) for code, value in codes.items()):
        return Spellings(())
    numbered = len({value for code, value in codes.items() if to_number(code) is not None}) == 2
    two_is_true = any(value and to_number(code) == 2 for code, value in codes.items())
    unread = ("0", "1") if numbered else ("1",) if two_is_true else ()
    return Spellings((word, value) for word, value in _BOOLEAN_WORDS.items() if word not in unread)


def _check_numbers(positions: Sequence[int], entry: VariableSpec, parsed: Parsed) -> None:
    if entry.type == "integer":
        whole = np.round(parsed.values)
        fault = Fault("is not a whole number", "Correct the data, or make {key} a number.")
        parsed.refuse(fault, np.flatnonzero(np.abs(parsed.values - whole) > 1e-9).tolist())
        np.round(parsed.values, out=parsed.values)
    _check_range(positions, entry, parsed)


def _check_range(positions: Sequence[int], entry: VariableSpec, parsed: Parsed) -> None:
    if not entry.range:
        return
    low, high = entry.limits
    where = np.array(positions, dtype=np.intp)
    values = parsed.values[where]
    slack = 1e-9 * np.abs(values) if entry.type == "number" else 0.0
    ends = ", ".join(end or "none" for end in entry.range)
    way_out = "Correct the data, widen {key}.range, or list the value under {key}.missing."
    outside = (values + slack < low) | (values - slack > high)
    parsed.refuse(Fault(f"is outside the range [{ends}]", way_out), where[outside].tolist())


def _take_local_dates(cells: Cells, parsed: Parsed, offsets: Floats, zone: str, order: str | None) -> None:
    """A time that states its offset falls on the local date. Midnight is how a date alone is stored, and stays."""
    stated, clock = np.flatnonzero(~np.isnan(offsets + parsed.values)), Parsed.blank(len(offsets))
    parse_dates(cells.texts, stated.tolist(), clock, VariableSpec(type="datetime"), order)
    timed = stated[clock.values[stated] % DAY > 0]
    seconds = parsed.values[timed] * DAY + clock.values[timed] % DAY - offsets[timed]
    parsed.values[timed] = to_local(seconds, zone) // DAY


def _place_in_time(parsed: Parsed, offsets: Floats, zone: str | None) -> None:
    """Turn clock times into the seconds that a column stores."""
    stated = ~np.isnan(offsets)
    if zone is None:
        parsed.refuse(_NO_ZONE, np.flatnonzero(stated & (offsets != 0)).tolist())
        return
    seconds, skipped, repeated = from_local(np.where(stated, np.nan, parsed.values), zone)
    parsed.values[:] = np.where(stated, parsed.values - offsets, seconds)
    parsed.refuse(_SKIPPED, np.flatnonzero(skipped).tolist())
    parsed.remark("at a time that the clocks repeated, read as the first", np.flatnonzero(repeated).tolist())


def join_date_and_time(dates: Cells, times: Cells, missing: Sequence[str]) -> Cells:
    """Two columns as one. With no date the cell is blank, and with no time it is the date alone."""
    pairs, positions = np.unique(dates.positions * len(times.texts) + times.positions, return_inverse=True)
    days = {index: _without_midnight(dates.texts[index]) for index in still_to_read(dates, missing)}
    clocks = {index: clock_text(times.texts[index]) for index in still_to_read(times, missing)}
    parts = (divmod(pair, len(times.texts)) for pair in pairs.tolist())
    texts = [f"{days[day]} {clocks.get(clock, '')}".rstrip() if day in days else "" for day, clock in parts]
    return Cells.of_texts(texts, positions)


def _without_midnight(text: str) -> str:
    return text.removesuffix(" 00:00:00").removesuffix(" 00:00")
