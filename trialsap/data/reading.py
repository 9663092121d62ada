"""Reads a trial's data by the plan's dictionary."""

from collections.abc import Collection
from typing import Protocol

import numpy as np

from trialsap.core.dataset import Dataset
from trialsap.core.problems import DataError
from trialsap.data.participants import find_participants
from trialsap.data.rows import Log, Rows
from trialsap.data.sheet import Sheet
from trialsap.data.sources import SIMULATED, Source, Sources
from trialsap.data.tables import read_table
from trialsap.plan.data import DataSpec


class HasData(Protocol):
    """The part of a plan that reading needs."""

    @property
    def data(self) -> DataSpec: ...


def read_dataset(plan: HasData, source: Source, *, without: Collection[str] = ()) -> Dataset:
    """The typed variables, with rows in file order. Raises `DataError` with every problem found.

    `source` is a file, a folder, a DataFrame, or DataFrames by `participants` and the names of tables.
    A variable in `without` is not read: it need not be in the data, and is missing for everyone.
    """
    data, log = plan.data, Log()
    sources = Sources(data, source)
    main = _sound_rows(data, log, sources.main)
    claimed = np.zeros(len(main), dtype=bool)
    not_participants = claimed.copy()
    own_rows: dict[str, Rows | None] = {}
    for name, table in data.tables.items():
        try:
            sheet = sources.table(name)
        except DataError as error:
            log.problems += error.problems
            continue
        if sheet is sources.main and not table.rows:
            own_rows[name] = None
            continue
        rows = main if sheet is sources.main else _sound_rows(data, log, sheet)
        chosen = rows.matching(table.rows, f"data.tables.{name}.rows")
        own_rows[name] = rows.take(chosen)
        if rows is main:
            claimed |= chosen
            not_participants |= chosen & (not data.long or not table.linked)
    people = find_participants(main, not_participants)
    participants = people.table(without)
    tables = {
        name: read_table(
            name, main.take(~claimed) if rows is None and not data.tables[name].wide else rows, people, without
        )
        for name, rows in own_rows.items()
    }
    if log.problems:
        raise DataError(dict.fromkeys(log.problems))
    sheets = sources.sheets.values()
    return Dataset(
        people.ids,
        participants,
        tables,
        notes=tuple(dict.fromkeys(log.notes)),
        files=tuple(dict.fromkeys(file for sheet in sheets for file in sheet.files)),
        simulated=any(sheet.find(SIMULATED) for sheet in sheets),
    )


def _sound_rows(data: DataSpec, log: Log, sheet: Sheet) -> Rows:
    """A sheet's rows, less those that could not be split, whose values would only give further, false faults."""
    log.problems += sheet.faults
    log.notes += sheet.notes
    unsound = [line for fault in sheet.faults for line in fault.lines]
    return Rows(data, log, sheet, np.flatnonzero(~np.isin(sheet.lines, unsound)))
