"""The participants of the main file, which gives each of them one row or, if it is long, several."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Bools, Column, Ints
from trialsap.core.dataset import Note, Table
from trialsap.core.queries import quoted, refusal
from trialsap.core.wording import counted
from trialsap.data.rows import Rows
from trialsap.data.sources import participant_headers, table_headers
from trialsap.plan.data import headers_of
from trialsap.plan.data_variable import VariableSpec

_REPEAT_COLUMNS = ("redcap_repeat_instrument", "redcap_repeat_instance")


@dataclass(frozen=True, eq=False)
class Participants:
    """`owner` gives the participant of each of `rows`, and `first` each participant's first row among them."""

    rows: Rows
    ids: tuple[str, ...]
    owner: Ints
    first: Ints

    @property
    def identified(self) -> bool:
        return self.rows.ids is not None

    def table(self, without: Collection[str]) -> Table:
        data, columns = self.rows.data, {}
        for name, entry in data.variables.items():
            headers = headers_of(name, entry)
            columns[name], refused = self.read([] if name in without else headers, entry, data.key_of(name))
            if name == data.arm and name not in without:
                faulty = np.zeros(len(self.rows), dtype=bool)
                faulty[self.first[~columns[name].known & ~refused]] = True
                way_out = "Give each participant's arm, or remove the rows of those who were not randomised."
                self.rows.refuse(headers[0], "no arm", way_out, faulty)
        return Table(columns, self.rows.lines[self.first], self.rows.sheet.name)

    def read(self, headers: Sequence[str], entry: VariableSpec, key: str) -> tuple[Column, Bools]:
        """Each participant's one value, and the participants for whom a fault has been logged."""
        chosen = self.rows.matching(entry.rows, f"{key}.rows")
        rows, owner = self.rows.take(chosen), self.owner[chosen]
        reading = rows.read(headers, entry, key)
        found, known = reading.column.values, reading.column.known
        values = np.full(len(self.ids), np.nan)
        values[owner[known]] = found[known]
        if rows.data.long and reading.cells:
            torn = np.isin(owner, owner[known & (values[owner] != found)]) & known
            way_out = f"Correct the data, pick one row with {key}.rows, or move the variable to a table."
            rows.refuse(headers[0], "disagrees with another row of the participant", way_out, torn, reading.cells)
        refused = np.bincount(owner[reading.refused], minlength=len(self.ids)) > 0
        return Column(reading.column.type, values), refused


def find_participants(rows: Rows, claimed: Bools) -> Participants:
    """`claimed` marks the rows of the main file that belong to a table and are not to be read as participants."""
    data = rows.data
    rows = rows.take(~claimed)
    rows = rows if data.long else _without_unread_forms(rows)
    if not len(rows) and not rows.log.problems:
        way_out = "Check the tables' 'rows', or set data.long to true." if claimed.any() else "Export the data again."
        raise refusal(rows.sheet.name, f"the file has no participants. {way_out}")
    if data.id_header:
        rows = rows.with_ids(data.id_header, "data.id")
    if rows.ids is None:
        everyone = np.arange(len(rows))
        return Participants(rows, tuple(str(number + 1) for number in range(len(rows))), everyone, everyone)
    numbers: dict[str, int] = {}
    same = np.array([numbers.setdefault(text, len(numbers)) for text in rows.ids.texts], dtype=np.intp)
    _, first, group = np.unique(same[rows.ids.positions], return_index=True, return_inverse=True)
    owner = np.argsort(np.argsort(first))[group]
    first = np.sort(first)
    if not data.long:
        way_out = (
            "Remove the extra rows. If a participant may have several, set data.long or give a table their 'rows'."
        )
        shared = np.bincount(owner)[owner] > 1
        rows.refuse(str(data.id_header), "is the id of more than one row", way_out, shared, rows.ids)
    return Participants(rows, tuple(rows.ids.tolist(first)), owner, first)


def _without_unread_forms(rows: Rows) -> Rows:
    """Leave out the rows of REDCap's repeating instruments that hold nothing which the plan reads."""
    if not all(map(rows.sheet.find, _REPEAT_COLUMNS)):
        return rows
    data = rows.data
    read = [*participant_headers(data), *(h for table in data.tables.values() for h in table_headers(table))]
    own = [header for header in read if not header.lower().startswith("redcap_") and header != data.id_header]
    unread = rows.holding(_REPEAT_COLUMNS[:1]) & ~rows.holding(own)
    if unread.any():
        forms = rows.sheet.cells(rows.sheet.find(_REPEAT_COLUMNS[0])[0]).tolist(rows.index[unread])
        message = f"{counted(len(forms), 'row')} of repeating instruments that the plan does not read: {quoted(forms)}."
        rows.log.notes.append(Note(rows.sheet.name, message))
    return rows.take(~unread)
