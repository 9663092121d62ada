"""The data as an output reads it. A shell has no dataset, and reads columns with no rows."""

from dataclasses import dataclass, field

import numpy as np

from trialsap.core.columns import Bools, Column, Floats, Ints, VarType
from trialsap.core.dataset import Dataset
from trialsap.plan.model import Plan
from trialsap.plan.outputs.items import Filter


@dataclass(frozen=True)
class Source:
    """In each method, `table` is the table for whose rows the values are wanted; None stands for participants."""

    plan: Plan
    dataset: Dataset | None
    _evaluated: dict[tuple[str, str | None], Column] = field(default_factory=dict)

    def owner(self, table: str | None) -> Ints | None:
        """Each row's participant; None for a table that is not about participants."""
        if self.dataset is None:
            return np.empty(0, dtype=np.intp)
        return np.arange(len(self.dataset)) if table is None else self.dataset.tables[table].owner

    def column(self, name: str, table: str | None) -> Column:
        if self.dataset is None:
            return Column(self.plan.variables[name].type, np.empty(0))
        return self.dataset.column_on(name, table)

    def members(self, population: str, table: str | None) -> Bools:
        """The rows of those in a population, or every row of a table that is not about participants."""
        if self.dataset is None:
            return np.empty(0, dtype=bool)
        owner = self.owner(table)
        if owner is None:
            return np.ones(len(self.dataset.table(table)), dtype=bool)
        return self.dataset.populations[population].members[owner]

    def evaluate(self, text: str, table: str | None) -> Column:
        from trialsap.derive import evaluate

        if self.dataset is None:
            return Column(VarType("boolean"), np.empty(0))
        if (text, table) not in self._evaluated:
            self._evaluated[text, table] = evaluate(self.plan, self.dataset, text, table)
        return self._evaluated[text, table]

    def holds(self, condition: Filter, table: str | None) -> Floats:
        """1, 0 or NaN for each row. A variable with no value does not have the level."""
        if condition.level is not None:
            column = self.column(condition.text, table)
            return (column.values == column.type.labels.index(condition.level)).astype(float)
        values = self.evaluate(condition.text, condition.table).values
        return values if condition.table == table else values[self.owner(table)]

    def chosen(self, population: str, table: str | None, filters: tuple[Filter, ...]) -> tuple[Bools, int]:
        """The members' rows that meet every condition, and how many are left out only because one is unknown."""
        rows = self.members(population, table)
        possible = rows.copy()
        for condition in filters:
            values = self.holds(condition, table)
            rows, possible = rows & (values == 1), possible & (values != 0)
        return rows, int(possible.sum() - rows.sum())


def where(text: str | None, table: str | None) -> tuple[Filter, ...]:
    """An output's `where` as filters."""
    return (Filter(text, table),) if text else ()
