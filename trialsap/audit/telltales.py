"""What in the data of a masked run tells its groups apart, though the plan does not mark it."""

from collections.abc import Iterator

import numpy as np

from trialsap.analysis.samples import MOST_TIMES
from trialsap.core.columns import LEVELLED, Column, Ints
from trialsap.core.dataset import Dataset
from trialsap.plan.model import Plan
from trialsap.stats.contingency import crossed, pearson

_STRONG = 0.5
"""Cramér's V. For a yes or no in two equal groups, this is 75% against 25%."""
_PARTS = 8
"""A number with more values than this is cut at its quantiles."""


def telltales(plan: Plan, dataset: Dataset) -> Iterator[str]:
    """The variables that are read, and whose values or gaps go strongly with the arm, in all rows or at some time."""
    for name in plan.data.entries():
        table = plan.variables[name].table
        if name == plan.data.arm or (table and not plan.data.tables[table].linked):
            continue
        groups, values = dataset.column_on(plan.data.arm, table).values, _classes(dataset.column(name))
        if any(_strong(groups[rows], values[rows]) for rows in _occasions(plan, dataset, table)):
            yield name


def _occasions(plan: Plan, dataset: Dataset, table: str | None) -> Iterator[Ints]:
    yield np.arange(len(dataset.table(table)))
    if table and (time := plan.data.tables[table].time):
        times = dataset.column(f"{table}.{time}").values
        if len(distinct := np.unique(times)) <= MOST_TIMES:
            yield from (np.flatnonzero(times == one) for one in distinct)


def _classes(column: Column) -> np.ndarray:
    known = column.values[column.known]
    if column.type.kind in (*LEVELLED, "text") or len(np.unique(known)) <= _PARTS:
        return column.values
    cuts = np.quantile(known, np.arange(1, _PARTS) / _PARTS)
    return np.where(column.known, np.searchsorted(cuts, column.values), np.nan)


def _strong(groups: np.ndarray, values: np.ndarray) -> bool:
    """Whether the association is strong, and far beyond what chance gives in a table of this size."""
    (rows, row), (columns, column) = (np.unique(one, return_inverse=True) for one in (groups, values))
    if min(len(rows), len(columns)) < 2:
        return False
    observed = crossed((row, len(rows)), (column, len(columns)))
    chi_square, df = pearson(observed)
    return bool(chi_square > 2 * df + 20 and chi_square / len(groups) / (min(observed.shape) - 1) >= _STRONG**2)
