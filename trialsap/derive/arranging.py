"""A table's rows in order of participant and time, with a row at each scheduled time."""

from collections.abc import Sequence

import numpy as np

from trialsap.core.columns import Column, Floats, Ints
from trialsap.core.dataset import Table
from trialsap.expr.groups import ranks_of
from trialsap.expr.operations import slack


def in_order(table: Table, time: str | None = None) -> Table:
    """Tied times keep the order of the file. A table that is in order already is returned as it is."""
    owner = np.zeros(len(table), dtype=np.intp) if table.owner is None else table.owner
    times = np.zeros(len(table)) if time is None else table.columns[time].values
    owners, lines = np.diff(owner), np.diff(table.lines)
    later = np.diff(times)
    if ((owners > 0) | ((owners == 0) & ((later > 0) | ((later == 0) & (lines >= 0))))).all():
        return table
    places, count = ranks_of(times)
    keys = owner * count + places
    return table.take(np.argsort(keys, kind="stable") if (lines >= 0).all() else np.lexsort((table.lines, keys)))


def on_schedule(table: Table, time: str, times: Sequence[float], participants: int) -> Table:
    """With an empty row for each scheduled time that a participant lacks. Rows at other times stay."""
    assert table.owner is not None
    schedule, values = np.sort(times), table.columns[time].values
    slot = _slots(values, schedule)
    cells = np.where(slot < 0, -1, table.owner * len(schedule) + slot)
    recorded, filled = (np.zeros(participants * len(schedule) + 1, dtype=bool) for _ in range(2))
    recorded[cells[table.lines > 0]] = filled[cells] = True
    kept = (table.lines > 0) | (slot < 0) | ~recorded[cells]
    owner, absent = np.divmod(np.flatnonzero(~filled[:-1]), len(schedule))
    exact = np.where(slot < 0, values, schedule[slot])
    if kept.all() and not len(owner) and np.array_equal(exact, values, equal_nan=True):
        return table
    gaps = np.full(len(owner), np.nan)
    columns = {name: Column(one.type, np.append(one.values[kept], gaps)) for name, one in table.columns.items()}
    columns[time] = Column(columns[time].type, np.append(exact[kept], schedule[absent]))
    lines = np.append(table.lines[kept], np.zeros(len(owner), dtype=np.intp))
    return Table(columns, lines, table.source, np.append(table.owner[kept], owner))


def _slots(values: Floats, schedule: Floats) -> Ints:
    """The place of each value in the schedule, or -1."""
    slot = np.minimum(np.searchsorted(schedule + slack(schedule), values), len(schedule) - 1)
    return np.where(np.abs(values - schedule[slot]) <= slack(schedule)[slot], slot, -1)
