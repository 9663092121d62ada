"""Every variable as CSV: `participants.csv`, and a file for each table."""

import csv
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from trialsap.core.columns import Column, VarType, table_of
from trialsap.core.csv_text import guarded
from trialsap.core.dataset import Dataset
from trialsap.expr.frame import Frame
from trialsap.expr.literals import texts_of

if TYPE_CHECKING:
    from trialsap.plan.model import Plan

_ROWS_AT_ONCE = 200_000


def write_derived(plan: "Plan", dataset: Dataset, folder: Path) -> list[Path]:
    """Labels, `true` and `false`, ISO local times and numbers in full; an empty cell for a missing value."""
    paths = []
    for table in (None, *plan.data.tables):
        paths.append(folder / f"{table or 'participants'}.csv")
        columns = _columns(plan, dataset, table)
        with paths[-1].open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(map(guarded, columns))
            writer.writerows(_rows(columns, len(dataset.table(table)), plan.data.timezone))
    return paths


def _columns(plan: "Plan", dataset: Dataset, table: str | None) -> dict[str, Column]:
    """The id and the populations keep their headers; a variable of the same name gives way."""
    ids, members, header = {}, {}, plan.data.id or "id"
    if table is None or plan.data.tables[table].linked:
        ids[header] = Column(VarType("text", dataset.ids), Frame(dataset, None).index(None, table).astype(float))
    for name, population in dataset.populations.items() if table is None else ():
        members[f"in_{name}"] = Column(VarType("boolean"), population.members.astype(float))
    variables = {}
    for name in plan.variables:
        if table_of(name) == table and name != plan.data.id:
            bare = name.rpartition(".")[2]
            variables[f"{bare} (variable)" if bare in ids or bare in members else bare] = dataset.column(name)
    return {**ids, **variables, **members}


def _rows(columns: Mapping[str, Column], count: int, zone: str | None) -> Iterator[tuple[str, ...]]:
    types = [replace(one.type, levels=tuple(map(guarded, one.type.levels))) for one in columns.values()]
    for start in range(0, count, _ROWS_AT_ONCE):
        parts = [one.values[start : start + _ROWS_AT_ONCE] for one in columns.values()]
        yield from zip(
            *(texts_of(Column(kind, part), zone) for kind, part in zip(types, parts, strict=True)), strict=True
        )
