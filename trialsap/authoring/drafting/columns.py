"""A sheet's columns, tried by the reader that a run uses, so that a guess which is kept is one that reads."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from pydantic import ValidationError

from trialsap.core.columns import Bools, Floats, Ints
from trialsap.data import Cells, Sheet
from trialsap.data.numbers import decimal_marks
from trialsap.data.parsed import Parsed, still_to_read
from trialsap.data.values import Conventions, parse
from trialsap.plan.data import DataSpec
from trialsap.plan.data_variable import VariableSpec

_DIGITS = re.compile(r"[-+\d.,' ]+")
_LOOSE_DATE = re.compile(r"\d\d?[-/.]\d\d?[-/.]\d\d(\d\d)?\b")


@dataclass
class Columns:
    sheet: Sheet

    @cached_property
    def headers(self) -> list[str]:
        """Those that a plan can name."""
        return [header for header in self.sheet.headers if header and len(self.sheet.find(header)) == 1]

    def has(self, header: str) -> bool:
        return len(self.sheet.find(header)) == 1

    def cells(self, header: str) -> Cells:
        return self.sheet.cells(self.sheet.find(header)[0])

    def held(self, header: str) -> Counter[str]:
        """The number of rows with each value that is not a usual mark for missing."""
        cells, found = self.cells(header), Counter[str]()
        counts = np.bincount(cells.positions, minlength=len(cells.texts))
        for index in still_to_read(cells, ()):
            found[cells.texts[index]] += int(counts[index])
        return +found

    def filled(self, header: str) -> Bools:
        cells = self.cells(header)
        return np.isin(cells.positions, still_to_read(cells, ()))

    def groups(self, header: str) -> Ints:
        """A number for each row, the same for those with one text."""
        cells = self.cells(header)
        return np.unique(cells.texts, return_inverse=True)[1][cells.positions]

    def refused(self, header: str, keys: dict[str, Any]) -> list[str]:
        """The values that a variable with these keys would not read."""
        return self._refused(header, keys, self.date_order)

    def values(self, header: str, keys: dict[str, Any]) -> Floats:
        return self._parsed(header, keys, self.date_order).values[self.cells(header).positions]

    @cached_property
    def date_order(self) -> str | None:
        """The order under which more of the file's dates read, if they differ."""
        loose = [h for h in self.headers if (held := self.held(h)) and all(map(_LOOSE_DATE.match, held))]
        read = {order: sum(not self._refused(h, {"type": "date"}, order) for h in loose) for order in ("dmy", "mdy")}
        return max(read, key=read.__getitem__) if 0 in read.values() and any(read.values()) else None

    def _refused(self, header: str, keys: dict[str, Any], order: str | None) -> list[str]:
        faults = self._parsed(header, keys, order).faults
        return [self.cells(header).texts[index] for positions in faults.values() for index in positions]

    def _parsed(self, header: str, keys: dict[str, Any], order: Any) -> Parsed:
        data = DataSpec(arm="", control="", date_order=order)
        conventions = Conventions(data, self.sheet.separator, lambda: self._marks)
        return parse(self.cells(header), VariableSpec.model_validate(keys), conventions)[1]

    @cached_property
    def _marks(self) -> set[str]:
        numeric = (held for held in map(self.held, self.headers) if all(map(_DIGITS.fullmatch, held)))
        return {mark for held in numeric for mark in decimal_marks(held)}


def is_sound(keys: dict[str, Any]) -> bool:
    """Whether these keys make a variable."""
    try:
        VariableSpec.model_validate(keys)
    except ValidationError:
        return False
    return True
