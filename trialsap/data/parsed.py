"""What the distinct texts of a column turn out to be, and the marks that stand for a missing value."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from trialsap.core.columns import Floats
from trialsap.data.sheet import Cells, fold

MISSING_MARKS = frozenset({"", ".", "NA", "na", "N/A", "n/a", "N/a", "NaN", "nan", "NAN", "NULL", "null", "Null"})
_SPECIAL_MISSING = frozenset(f".{letter}" for letter in "abcdefghijklmnopqrstuvwxyz_")
_CODE = re.compile(r"[-+]?(\d{1,15}([.,]\d*)?|[.,]\d+)", re.ASCII)


@dataclass(frozen=True)
class Fault:
    """Why a value cannot be read, in words that follow the value. `{key}` stands for the variable's place."""

    cause: str
    way_out: str = "Correct the data, or list the value under {key}.missing."


@dataclass
class Parsed:
    """A value for each distinct text. `faults` and `remarks` list positions among those texts."""

    values: Floats
    faults: dict[Fault, list[int]] = field(default_factory=dict)
    remarks: dict[str, list[int]] = field(default_factory=dict)

    @classmethod
    def blank(cls, size: int) -> "Parsed":
        return cls(np.full(size, np.nan))

    def refuse(self, fault: Fault, positions: Iterable[int]) -> None:
        if found := list(positions):
            self.faults.setdefault(fault, []).extend(found)
            self.values[found] = np.nan

    def remark(self, words: str, positions: Iterable[int]) -> None:
        if found := list(positions):
            self.remarks.setdefault(words, []).extend(found)


def _as_code(text: str) -> float | None:
    return float(text.replace(",", ".")) if _CODE.fullmatch(text) else None


class Spellings:
    """Finds a cell among the plan's words: as typed, else in any letter case, else as the same number (1.0 for 1).

    A looser match counts only where it leaves no doubt.
    """

    def __init__(self, words: Iterable[tuple[str, float]]) -> None:
        self.exact = dict(words)
        self.loose: dict[str | float | None, float | None] = {}
        for word, value in self.exact.items():
            for key in (fold(word), _as_code(fold(word))):
                self.loose[key] = value if self.loose.get(key, value) == value else None
        self.loose.pop(None, None)

    def get(self, text: str) -> float | None:
        if text in self.exact or not self.exact:
            return self.exact.get(text)
        folded = fold(text)
        return self.loose[folded] if folded in self.loose else self.loose.get(_as_code(folded))


def spellings_of(words: Iterable[str]) -> Spellings:
    return Spellings((word, 1.0) for word in words)


def still_to_read(cells: Cells, missing: Iterable[str], *, special: bool = True) -> list[int]:
    """The positions of the texts that do not mean missing. `special` counts .A to .Z and ._ as missing too."""
    listed = spellings_of(missing)
    marks = MISSING_MARKS | _SPECIAL_MISSING | {mark.upper() for mark in _SPECIAL_MISSING} if special else MISSING_MARKS
    found = [index for index, text in enumerate(cells.texts) if text not in marks]
    if listed.exact:
        found = [index for index in found if not listed.get(cells.texts[index])]
    if cells.labels:
        gaps = {code for code, label in cells.labels.items() if label and (label in marks or listed.get(label))}
        found = [index for index in found if cells.texts[index] not in gaps]
    return found
