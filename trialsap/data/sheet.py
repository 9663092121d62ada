"""A file's headers and cells as they stand, before the plan gives them types."""

import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from functools import cached_property
from pathlib import Path

import numpy as np

from trialsap.core.columns import Bools, Floats, Ints
from trialsap.core.dataset import Note
from trialsap.core.queries import Query

HEADER_SEARCH_ROWS = 100
_PLAIN_MARKS = str.maketrans({"‘": "'", "’": "'", "“": '"', "”": '"', "–": "-", "−": "-", "µ": "μ"})
_INVISIBLE = " \t\r\n\x0b\x0c\x00\xa0\u2007\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"


def trim(text: str) -> str:
    """Text without the spaces and invisible marks around it."""
    return text.strip(_INVISIBLE)


def fold(text: str) -> str:
    """The form in which headers, levels and codes are compared: any letter case, spacing or style of quote."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", trim(text)).translate(_PLAIN_MARKS)
    return " ".join(text.casefold().split())


@dataclass(frozen=True, eq=False)
class Cells:
    """A column as trimmed `texts` and, for each row, a position among them, so that a value is parsed once.

    `numbers` has the value of each text that the file stores as a number, and NaN for the rest.
    `labels` are the file's value labels, by text.
    """

    texts: Sequence[str]
    positions: Ints
    numbers: Floats
    labels: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of_texts(cls, texts: Sequence[str], positions: Ints) -> "Cells":
        return cls(texts, positions, np.full(len(texts), np.nan))

    @classmethod
    def of_values(cls, values: Iterable[object], labels: Mapping[object, str] | None = None) -> "Cells":
        """Cells from Python's strings, numbers, dates and times, with None or NaN for a blank."""
        seen: dict[tuple[type, object], int] = {}
        keys = ((type(value), value if value == value else None) for value in values)
        positions = np.array([seen.setdefault(key, len(seen)) for key in keys], dtype=np.intp)
        return cls.of_distinct([value for _, value in seen], positions, labels)

    @classmethod
    def of_distinct(
        cls, values: Sequence[object], positions: Ints, labels: Mapping[object, str] | None = None
    ) -> "Cells":
        texts = [cell_text(value) for value in values]
        numbers = [float(text) if text and _is_number(v) else np.nan for v, text in zip(values, texts, strict=True)]
        named = {cell_text(code): trim(label) for code, label in (labels or {}).items()}
        return cls(texts, positions, np.array(numbers, dtype=float), named)

    def take(self, rows: Ints) -> "Cells":
        """These rows, with only the texts that they hold."""
        positions = self.positions[rows]
        used = np.bincount(positions, minlength=len(self.texts)) > 0
        if used.all():
            return Cells(self.texts, positions, self.numbers, self.labels)
        texts = [self.texts[index] for index in np.flatnonzero(used).tolist()]
        return Cells(texts, (np.cumsum(used) - 1)[positions], self.numbers[used], self.labels)

    def tolist(self, rows: Ints | None = None) -> list[str]:
        """The text of each row."""
        return [self.texts[index] for index in (self.positions if rows is None else self.positions[rows]).tolist()]

    @property
    def filled(self) -> Bools:
        return np.array([text != "" for text in self.texts], dtype=bool)[self.positions]


def _is_number(value: object) -> bool:
    return isinstance(value, int | float | np.number) and not isinstance(value, bool)


def cell_text(value: object) -> str:
    """A stored value as text: `101` for 101.0, ISO dates and times, and nothing for a blank."""
    if isinstance(value, str):
        return trim(value)
    if value is None or value != value:
        return ""
    if isinstance(value, float | np.floating):
        return str(value + 0).removesuffix(".0")
    if isinstance(value, timedelta) and timedelta() <= value <= timedelta(days=1):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(value, datetime | time):
        return str(value)
    return trim(value.decode("utf-8", "replace") if isinstance(value, bytes) else str(value))


@dataclass(frozen=True, eq=False)
class Sheet:
    """The rows under a header, less the blank ones.

    `lines` is each row's line in a text file, row in a workbook, or else its number from 1. `titles` are the
    file's variable labels, by header. `files` are the files that were read. `faults` are rows that could not be.
    """

    name: str
    headers: Sequence[str]
    lines: Ints
    read: Callable[[int], Cells]
    titles: Mapping[str, str] = field(default_factory=dict)
    separator: str = ""
    files: tuple[Path, ...] = ()
    notes: tuple[Note, ...] = ()
    faults: tuple[Query, ...] = ()

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def _by_header(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for index, header in enumerate(self.headers):
            found.setdefault(fold(header), []).append(index)
        return found

    @cached_property
    def _cells(self) -> dict[int, Cells]:
        return {}

    def find(self, header: str) -> list[int]:
        """The columns with this header; of several that differ in letter case, those spelt exactly so."""
        matches = self._by_header.get(fold(header), [])
        return [index for index in matches if self.headers[index] == header] or matches

    def cells(self, index: int) -> Cells:
        if index not in self._cells:
            self._cells[index] = self.read(index)
        return self._cells[index]


def find_header(rows: Sequence[Sequence[str]], expected: Collection[str]) -> tuple[int, int]:
    """The header among a file's first rows, and how many `expected` names it holds.

    It is the first row with most of those names or, where none has any, the first that is mostly filled.
    """
    wanted = {fold(name) for name in expected}
    found = [len(wanted.intersection(map(fold, row))) for row in rows]
    if any(found):
        return found.index(max(found)), max(found)
    filled = [sum(map(bool, map(trim, row))) for row in rows]
    return next((index for index, count in enumerate(filled) if 2 * count > max(filled)), 0), 0
