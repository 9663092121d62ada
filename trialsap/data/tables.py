"""A table's rows, linked to the participants, from long rows or from a column for each time."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from trialsap.core.columns import Column, Ints, VarType
from trialsap.core.dataset import Table
from trialsap.data.participants import Participants
from trialsap.data.rows import Rows
from trialsap.plan.data import headers_of

_WHOLE = re.compile(r"([0-9]+)(\.0)?")


def read_table(name: str, rows: Rows | None, people: Participants, without: Collection[str]) -> Table:
    """`rows` are the table's own, or None for one that stands in wide columns of the participants' rows."""
    table, key = people.rows.data.tables[name], f"data.tables.{name}"
    owner: Ints | None = None
    if rows is None:
        owner = np.arange(len(people.ids))
    elif table.linked:
        rows, owner = _link(rows, people, table.id, key)
    sheet = (people.rows if rows is None else rows).sheet

    def read(variable: str, time: float | None) -> Column:
        entry, place = table.variables[variable], people.rows.data.key_of(f"{name}.{variable}")
        headers = headers_of(variable, entry, time)
        if f"{name}.{variable}" in without:
            headers = []
        return people.read(headers, entry, place)[0] if rows is None else rows.read(headers, entry, place).column

    lines = people.rows.lines[people.first] if rows is None else rows.lines
    if not table.wide:
        return Table({variable: read(variable, None) for variable in table.variables}, lines, sheet.name, owner)
    columns = {
        variable: Column(entry.var_type, np.tile(np.array(table.times, dtype=float), len(lines)))
        if variable == table.time
        else _interleave([read(variable, time) for time in table.times])
        for variable, entry in table.dictionary.items()
    }
    owner = None if owner is None else np.repeat(owner, len(table.times))
    return Table(columns, np.repeat(lines, len(table.times)), sheet.name, owner)


def _link(rows: Rows, people: Participants, own_header: str | None, key: str) -> tuple[Rows, Ints]:
    header = own_header or str(rows.data.id_header)
    in_main = rows.sheet is people.rows.sheet and not own_header
    rows = rows.with_ids(header, "data.id" if in_main else f"{key}.id")
    if rows.ids is None or not people.identified:
        return rows, np.zeros(len(rows), dtype=np.intp)
    owner = _owners(rows.ids.texts, people.ids)[rows.ids.positions]
    way_out = f"Correct the id, or add the participant to {people.rows.sheet.name}. 007 is not 7, and p1 is not P1."
    rows.refuse(header, "is not the id of a participant", way_out, owner < 0, rows.ids)
    return rows, owner


def _owners(texts: Sequence[str], ids: Sequence[str]) -> Ints:
    """Each text's place among the ids, or -1. Some programs save 101 as 101.0, which is then the same id."""
    numbers = {text: number for number, text in enumerate(ids)}

    def other(text: str) -> int:
        whole = _WHOLE.fullmatch(text)
        return numbers.get(whole[1] if whole[2] else f"{text}.0", -1) if whole else -1

    return np.array([numbers[text] if text in numbers else other(text) for text in texts], dtype=np.intp)


def _interleave(columns: Sequence[Column]) -> Column:
    """One column from one for each time. Texts are numbered afresh, as each column has its own."""
    kind, parts = columns[0].type, [column.values for column in columns]
    if kind.kind == "text":
        texts = sorted({text for column in columns for text in column.type.levels})
        codes = {text: code for code, text in enumerate(texts)}
        kind = VarType("text", tuple(texts))
        for index, column in enumerate(columns):
            renumbered = np.array([*(codes[text] for text in column.type.levels), np.nan])
            parts[index] = renumbered[np.nan_to_num(column.values, nan=-1).astype(np.intp)]
    return Column(kind, np.column_stack(parts).ravel())
