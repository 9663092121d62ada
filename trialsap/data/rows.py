"""Some rows of a sheet, read as typed columns. Faults are gathered, so that all are reported at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import compress

import numpy as np

from trialsap.core.columns import NUMERIC, Bools, Column, Ints
from trialsap.core.dataset import Note
from trialsap.core.problems import Problem, suggest
from trialsap.core.queries import query, quoted
from trialsap.core.wording import counted
from trialsap.data.numbers import decimal_marks
from trialsap.data.parsed import Fault, spellings_of, still_to_read
from trialsap.data.sheet import Cells, Sheet
from trialsap.data.values import Conventions, join_date_and_time, parse
from trialsap.plan.data import DataSpec
from trialsap.plan.data_variable import VariableSpec


@dataclass
class Log:
    """The problems and notes of one reading."""

    problems: list[Problem] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Rows:
    """The rows at `index` of a sheet. `ids` are their participants, where known."""

    data: DataSpec
    log: Log
    sheet: Sheet
    index: Ints
    ids: Cells | None = None

    def __len__(self) -> int:
        return len(self.index)

    @property
    def lines(self) -> Ints:
        return self.sheet.lines[self.index]

    def take(self, chosen: Bools) -> "Rows":
        if chosen.all():
            return self
        kept = np.flatnonzero(chosen)
        return replace(self, index=self.index[kept], ids=self.ids and self.ids.take(kept))

    def cells(self, header: str, key: str) -> Cells | None:
        """A column's cells, or None after logging why there are none. `key` is the part of the plan that wants it."""
        found = self.sheet.find(header)
        if len(found) == 1:
            cells = self.sheet.cells(found[0])
            return cells if len(self) == len(self.sheet) else cells.take(self.index)
        if found:
            places = " and ".join(str(index + 1) for index in found[:2])
            message = f"columns {places} are both headed '{header}'.\n  Rename or remove one."
        else:
            hint = suggest(header, filter(None, self.sheet.headers))
            message = f"no column '{header}'.{hint}\n  Add it to the data, or correct {key}."
        self.log.problems.append(Problem(self.sheet.name, message))
        return None

    def with_ids(self, header: str, key: str) -> "Rows":
        """The rows that have an id, with it; with no ids at all if the column is absent."""
        cells = self.cells(header, key)
        if cells is None:
            return self
        known = np.zeros(len(cells.texts), dtype=bool)
        known[still_to_read(replace(cells, labels={}), (), special=False)] = True
        self.refuse(header, "no id", "Give each row its id, or remove the row.", ~known[cells.positions])
        texts = [cells.labels.get(text) or text for text in cells.texts] if cells.labels else cells.texts
        return replace(self, ids=Cells.of_texts(texts, cells.positions)).take(known[cells.positions])

    def matching(self, wanted: Mapping[str, Sequence[str]], key: str) -> Bools:
        """Which rows hold one of the wanted values in each of the columns."""
        chosen = np.ones(len(self), dtype=bool)
        for header, values in wanted.items():
            if (cells := self.cells(header, key)) is None:
                return np.zeros(len(self), dtype=bool)
            words = spellings_of(values)
            found = np.array([bool(words.get(t) or words.get(cells.labels.get(t, t))) for t in cells.texts], dtype=bool)
            if "" in values:
                found[np.setdiff1d(np.arange(len(found)), still_to_read(cells, ()))] = True
            if len(self) and not found.any():
                held = quoted(filter(None, cells.texts)) or "nothing"
                message = f"no row has {quoted(values)} in column '{header}', as {key} asks. It holds {held}."
                self.log.notes.append(Note(self.sheet.name, message))
            chosen &= found[cells.positions]
        return chosen

    def holding(self, headers: Sequence[str]) -> Bools:
        """Which rows have a value in any of these columns."""
        filled = np.zeros(len(self), dtype=bool)
        for index in {index for header in headers for index in self.sheet.find(header)}:
            cells = self.sheet.cells(index)
            filled |= np.isin(cells.positions[self.index], still_to_read(cells, ()))
        return filled

    def refuse(self, header: str, cause: str, way_out: str, faulty: Bools, cells: Cells | None = None) -> None:
        """Log a fault of some rows, with their values if `cells` are given."""
        if not faulty.any():
            return
        rows = np.flatnonzero(faulty)
        values = cells.tolist(rows) if cells else []
        if cells and cells.labels:
            values = [f"{text} ({cells.labels[text]})" if text in cells.labels else text for text in values]
        who = self.ids.tolist(rows) if self.ids and self.ids is not cells else []
        lines = self.lines[rows].tolist()
        self.log.problems.append(
            query(self.sheet.name, header, cause, way_out, lines=lines, participants=who, values=values)
        )

    def read(self, headers: Sequence[str], entry: VariableSpec, key: str) -> "Reading":
        """A variable from its one or two columns."""
        found = [cells for header in headers if (cells := self.cells(header, f"{key}.column"))]
        if not headers or len(found) < len(headers):
            return Reading(Column(entry.var_type, np.full(len(self), np.nan)), None, np.ones(len(self), dtype=bool))
        cells, title = found[0], "' with '".join(headers)
        if len(found) == 2:
            cells = join_date_and_time(found[0], found[1], (*entry.missing, *self.data.missing))
            entry = entry.model_copy(update={"partial": entry.partial or "missing"})
        conventions = Conventions(self.data, self.sheet.separator, cache(self._decimal_marks))
        kind, parsed = parse(cells, entry, conventions)
        refused = np.zeros(len(self), dtype=bool)
        for fault, positions in parsed.faults.items():
            refused |= (faulty := np.isin(cells.positions, positions))
            self.refuse(title, fault.cause, _way_out(fault, key), faulty, cells)
        for words, positions in parsed.remarks.items():
            lines = self.lines[np.isin(cells.positions, positions)]
            message = f"column '{title}', {counted(len(lines), 'row')} (first: row {lines[0]}) {words}."
            self.log.notes.append(Note(self.sheet.name, message))
        return Reading(Column(kind, parsed.values[cells.positions]), cells, refused)

    def _decimal_marks(self) -> set[str]:
        """The decimal marks that show in the columns of this sheet which the plan reads as numbers."""
        marks = set()
        for name, entry in self.data.entries().items():
            for index in {index for header in self.data.headers(name, entry) for index in self.sheet.find(header)}:
                if entry.type in NUMERIC:
                    cells = self.sheet.cells(index)
                    marks.update(decimal_marks(compress(cells.texts, np.isnan(cells.numbers))))
        return marks


@dataclass(frozen=True, eq=False)
class Reading:
    """A variable's values, the cells that gave them, and the rows whose fault has been logged."""

    column: Column
    cells: Cells | None
    refused: Bools


def _way_out(fault: Fault, key: str) -> str:
    return fault.way_out.replace("{key}", key)
