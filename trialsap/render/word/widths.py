"""Column widths that fit the content, in points.

A table gives way in steps as room runs out: headings and long words wrap, then an interval moves below its
estimate, then the type gets smaller, and last the table is cut into parts. No step breaks a number.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import ceil
from unicodedata import east_asian_width

from trialsap.render.grid import Grid, Slot, part_of

PADDING = 9.0
INDENT = 10.0
_BOLD = 1.09
_LONGEST_WORD = 14.0
_ARIAL = {
    character: width
    for characters, width in {
        "ijl'|’": 0.23,
        " \u00a0ftI.,:;/![]\\": 0.28,
        'r()-"*{}²³': 0.34,
        "cksvxyzJ": 0.5,
        "0123456789abdeghnopquL#$£€?_–≤≥±": 0.56,
        "+<=>~×−FTZ": 0.61,
        "ABEKPSVXY&": 0.67,
        "wCDHNRU": 0.73,
        "GOQ": 0.78,
        "mM%": 0.89,
        "W@—…": 1.02,
    }.items()
    for character in characters
}
_WORD = re.compile(r"[^\W\d_x]{4,}")
_BEFORE_BRACKET = re.compile(r" (?=[(\[])|(?<=;) |\n")
_ENDS_IN_BRACKETS = re.compile(r" (?=[(\[][^()\[\]\n]*[)\]]$)")

Needs = tuple[float, float, float, float]
"""The width of a cell or a column: at its words, at its phrases, at ease, and with nothing wrapped."""
WORDS, PHRASES, EASE, WHOLE = range(4)


@dataclass(frozen=True)
class Fitted:
    """A table, or a part of one, with its widths. A `small` one is in smaller type."""

    grid: Grid
    widths: list[float]
    small: bool


@lru_cache(maxsize=65536)
def ems(text: str) -> float:
    """The width of one line of Arial, in units of the type size."""
    return sum(_ARIAL.get(c) or (1.0 if east_asian_width(c) in "WF" else 0.75 if c.isupper() else 0.6) for c in text)


@lru_cache(maxsize=65536)
def _text_needs(text: str, heading: bool) -> Needs:
    whole = max(map(ems, text.split("\n")))
    word = min(max(map(ems, text.replace("\n", " ").split(" "))), _LONGEST_WORD)
    if heading:
        counts = max((ems(line) for line in text.split("\n") if " = " in line and len(line) < 14), default=0)
        return word, max(word, counts), max(word, counts, min(whole, max(whole / 3, 4.5), 9)), whole
    if _WORD.search(text):
        return word, max(word, min(whole, 8)), max(word, min(whole, 14)), whole
    phrase = whole if whole < 5.5 else min(max(map(ems, _BEFORE_BRACKET.split(text))), 16)
    return word, phrase, min(whole, 20), whole


def _needs(slot: Slot, size: float, heading: bool) -> list[float]:
    extra = PADDING + slot.indent * INDENT + ems(slot.marks) * size * 0.7
    return [width * size + extra for width in _text_needs(slot.text, heading)]


def column_needs(grid: Grid, sizes: Mapping[str, float], small: bool = False) -> list[list[float]]:
    """For each of the four degrees of wrapping, the width of each column."""
    text, section, top = (sizes[f"Table{role}{'Small' if small else ''}"] for role in ("Text", "Section", "Heading"))
    cells = [(slot, top * _BOLD, True) for line in grid.header for slot in line.slots]
    for line in grid.body:
        cells += [(slot, section * _BOLD if line.role == "section" else text, False) for slot in line.slots]
    distinct = {
        (s.columns, s.start, s.text, s.indent, s.marks, at, top): s for s, at, top in cells if s.text or s.marks
    }
    needs = [[PADDING + 4] * grid.columns for _ in range(4)]
    for key in sorted(distinct, key=lambda key: key[0]):
        slot = distinct[key]
        for columns, need in zip(needs, _needs(slot, key[5], key[6]), strict=True):
            lacking = (need - sum(columns[slot.start : slot.end])) / slot.columns
            if lacking > 0 and slot.columns < max(grid.columns, 2):
                columns[slot.start : slot.end] = [width + lacking for width in columns[slot.start : slot.end]]
    for degree in (PHRASES, EASE, WHOLE):
        needs[degree] = list(map(max, needs[degree], needs[degree - 1]))
    return needs


def fits_upright(needs: Sequence[Sequence[float]], room: float) -> bool:
    """Whether a portrait page holds the table at ease, or so nearly that its labels can take up the difference."""
    if len(needs[WHOLE]) > 4 and sum(needs[WHOLE][1:]) - sum(needs[EASE][1:]) > room:
        return False
    return sum(needs[EASE]) - (needs[EASE][0] - needs[PHRASES][0]) * 0.4 <= room


def fit(grid: Grid, needs: list[list[float]], sizes: Mapping[str, float], room: float) -> list[Fitted]:
    """The table at the width `room`, in several parts if it is too wide even in small type."""
    if sum(needs[PHRASES]) <= room:
        return [Fitted(grid, _share(needs, grid.label_columns, room), False)]
    small = column_needs(grid, sizes, small=True)
    if sum(small[WORDS]) <= room or grid.columns <= 2:
        return [Fitted(grid, _share(small, grid.label_columns, room), True)]
    parts = [part_of(grid, columns) for columns in _cut(grid, small[PHRASES], room)]
    return [
        Fitted(part, _share(column_needs(part, sizes, small=True), part.label_columns, room), True) for part in parts
    ]


def _cut(grid: Grid, widths: Sequence[float], room: float) -> list[list[int]]:
    """Runs of columns that fit, of about equal width, each after the columns that name the rows."""
    repeated = max(grid.label_columns, 1)
    if sum(widths[:repeated]) > room / 2:
        repeated = 1
    room = max(room - sum(widths[:repeated]), 1)
    total = sum(widths[repeated:])
    even = total / max(ceil(total / room), 1)
    parts: list[list[int]] = []
    used = room
    for column in range(repeated, grid.columns):
        if used >= even or used + widths[column] > room:
            parts.append(list(range(repeated)))
            used = 0
        parts[-1].append(column)
        used += widths[column]
    return parts


def _share(needs: Sequence[Sequence[float]], label_columns: int, room: float) -> list[float]:
    """Widths that add up to `room`. Numbers get their next degree of ease before labels do."""
    widths = [need * min(1, room / sum(needs[WORDS])) for need in needs[WORDS]]
    everything, numbers = range(len(widths)), range(label_columns, len(widths))
    labels = range(label_columns)
    steps = [(PHRASES, numbers), (PHRASES, labels), (EASE, numbers), (EASE, labels), (WHOLE, everything)]
    for degree, columns in steps:
        wanted = {column: needs[degree][column] - widths[column] for column in columns}
        granted = min(1, max(room - sum(widths), 0) / (sum(wanted.values()) or 1))
        for column, more in wanted.items():
            widths[column] += more * granted
    return _level(widths, numbers or everything, room)


def _level(widths: list[float], columns: Sequence[int], room: float) -> list[float]:
    """Spend spare room on making `columns` equal, and share the rest among all."""
    spare, widest = max(room - sum(widths), 0), max(widths[column] for column in columns)
    granted = min(1, spare / (sum(widest - widths[column] for column in columns) or 1))
    for column in columns:
        widths[column] += (widest - widths[column]) * granted
    rest = (room - sum(widths)) / len(widths)
    return [width + rest for width in widths]


def break_before_brackets(table: Fitted, sizes: Mapping[str, float]) -> None:
    """An estimate and its interval that need two lines break between the two, as do their like in that column."""
    text, top = (sizes[f"Table{role}{'Small' if table.small else ''}"] for role in ("Text", "Heading"))

    def too_long(slot: Slot, size: float, heading: bool) -> bool:
        return _needs(slot, size, heading)[WHOLE] > sum(table.widths[slot.start : slot.end]) + 0.5

    estimates = [slot for line in table.grid.body for slot in line.slots if _is_estimate(slot.text)]
    narrow = {_shape(slot) for slot in estimates if too_long(slot, text, False)}
    broken = [slot for slot in estimates if _shape(slot) in narrow]
    headings = (slot for line in table.grid.header for slot in line.slots if _ENDS_IN_BRACKETS.search(slot.text))
    for slot in broken + [slot for slot in headings if too_long(slot, top * _BOLD, True)]:
        slot.text = _ENDS_IN_BRACKETS.sub("\n", slot.text)


def _shape(slot: Slot) -> tuple[int, int, int, bool]:
    """Its columns, and what tells a count with its percentage from a rate or an estimate."""
    return slot.start, slot.end, slot.text.count(" "), "%" in slot.text


def _is_estimate(text: str) -> bool:
    return text.endswith((")", "]")) and "\n" not in text and not _WORD.search(text)


def height(table: Fitted, size: float) -> float:
    """A generous estimate of the table's height."""

    def lines(slot: Slot) -> int:
        room = max(sum(table.widths[slot.start : slot.end]) - PADDING - slot.indent * INDENT, 1)
        return sum(ceil(ems(line) * size / room) or 1 for line in slot.text.split("\n"))

    return sum(max(map(lines, line.slots)) * size * 1.2 + 4.5 for line in table.grid.header + table.grid.body)
