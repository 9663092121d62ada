"""What derivation found in the data, as counted notes for the report and as faults with their rows."""

from collections.abc import Iterable, Sequence

import numpy as np

from trialsap.core.columns import Bools, Column
from trialsap.core.dataset import Note
from trialsap.core.problems import Problem
from trialsap.core.queries import query
from trialsap.core.wording import counted
from trialsap.expr.frame import Frame, Remark
from trialsap.expr.literals import texts_of
from trialsap.expr.nodes import ONE, Scope, tables_in


def who(frame: Frame, scope: Scope, rows: Bools) -> str:
    """`3 participants`, or `5 records of 3 participants`."""
    if scope == ONE:
        return "the data as a whole"
    if scope is None:
        return counted(int(rows.sum()), "participant")
    table = tables_in(scope)[0]
    rows = frame.gathered(rows, scope, table)
    records = counted(int(rows.sum()), "record")
    if frame.tables[table].owner is None:
        return records
    return f"{records} of {who(frame, None, frame.gathered(rows, table, None))}"


def notes_on(frame: Frame, subject: str, remarks: Iterable[Remark]) -> list[Note]:
    """One note for each thing that happened, in however many parts of the definition."""
    merged: dict[tuple[str, Scope], Bools] = {}
    for remark in remarks:
        if not remark.keys:
            key = remark.message, remark.scope
            merged[key] = merged[key] | remark.rows if key in merged else remark.rows
    return [Note(subject, text.replace("{who}", who(frame, scope, rows), 1)) for (text, scope), rows in merged.items()]


def faults_in(frame: Frame, name: str, remarks: Iterable[Remark]) -> list[Problem]:
    return [
        fault(frame, remark.scope, remark.rows, f"{remark.message}, which {name} needs", remark.way_out, remark.keys)
        for remark in remarks
        if remark.keys
    ]


def fault(
    frame: Frame, scope: Scope, rows: Bools, cause: str, way_out: str, shown: Sequence[Column] = (), column: str = ""
) -> Problem:
    """A fault in some rows, in the order of the file. `shown` are their values, which `cause` then follows."""
    where = np.flatnonzero(rows)
    name = next(iter(tables_in(scope)), None)
    table = frame.tables[name]
    own = where if scope == ONE else frame.index(name, scope)[where]
    order = np.arange(1) if scope == ONE else np.argsort(table.lines[own], kind="stable")
    parts = [texts_of(one.take(where[order]), frame.zone, missing="missing", digits=12) for one in shown]
    values = [", ".join(row) for row in zip(*parts, strict=True)]
    if scope == ONE:
        return Problem(table.source, f"'{values[0]}' {cause}.\n  {way_out}" if values else f"{cause}.\n  {way_out}")
    own = own[order]
    linked = name is None or table.owner is not None
    participants = [frame.ids[owner] for owner in frame.index(None, name)[own]] if linked else []
    return query(
        table.source, column, cause, way_out, lines=table.lines[own].tolist(), participants=participants, values=values
    )
