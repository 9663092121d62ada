"""The rows and columns that an analysis reads from a dataset."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from trialsap.core.columns import Bools, Column, Floats, Ints, table_of
from trialsap.core.dataset import Dataset
from trialsap.core.wording import number_text
from trialsap.methods.entry import Priority, Sample
from trialsap.plan.analyses import Analysis
from trialsap.plan.model import Plan
from trialsap.stats.fit import FitError

MOST_TIMES = 60
"""Beyond this many distinct times, a table with no stated times is taken to be irregular."""


@dataclass(frozen=True, eq=False)
class Cases:
    """One analysis's view of one dataset. Rows are participants, or those of the table of a repeated outcome."""

    plan: Plan
    analysis: Analysis
    dataset: Dataset

    @cached_property
    def members(self) -> Bools:
        """The participants who are in the population and in one of the groups compared."""
        return self.dataset.populations[self.analysis.population].members & self.dataset.column(self.analysis.arm).known

    @cached_property
    def owner(self) -> Ints:
        owner = self.dataset.table(self.analysis.table).owner
        return np.arange(len(self.dataset)) if owner is None else owner

    @cached_property
    def visit(self) -> Column:
        table = self.analysis.table
        return self.dataset.column(f"{table}.{self.plan.data.tables[table or ''].time}")

    @cached_property
    def times(self) -> tuple[float, ...]:
        """The stated times of a repeated outcome, or else those in the data, unless they are irregular."""
        if self.analysis.table is None or self.analysis.times:
            return self.analysis.times
        seen = np.unique(self.visit.values[self.members[self.owner]])
        distinct = tuple(dict.fromkeys(float(number_text(time)) for time in seen[: 10 * MOST_TIMES]))
        return distinct if len(distinct) <= MOST_TIMES else ()

    @cached_property
    def shared(self) -> Bools:
        """The participants who belong to every level of the subgroup: a shared control arm."""
        analysis = self.analysis
        control = self.dataset.column(analysis.arm).values == analysis.arms.index(analysis.control)
        return control & analysis.setting.shared_control

    def column(self, name: str) -> Column:
        column = self.dataset.column_on(name, self.analysis.table)
        if name == self.analysis.by and self.analysis.setting.shared_control:
            return Column(column.type, np.where(self.shared[self.owner], 0.0, column.values))
        return column

    def rows(self, time: float | None = None) -> Bools:
        """The members' rows at one time, or at all the times that are analysed."""
        rows = self.members[self.owner]
        times = self.analysis.times if time is None else [time]
        return rows & _near_any(self.visit.values, times) if times else rows

    def unscheduled(self) -> int:
        """How many of the members' values are at none of the table's times, where the outcome asks for all."""
        spec = self.analysis.spec
        if not (self.analysis.times and spec.variable) or spec.at:
            return 0
        return int((self.members[self.owner] & ~self.rows() & self.column(spec.variable).known).sum())

    def complete(self, time: float | None = None, variables: Iterable[str] = ()) -> Bools:
        """Those of `rows` that have the outcome, and each of `variables`."""
        rows = self.rows(time)
        for name in (*self.analysis.spec.roles.values(), *variables):
            rows = rows & self.column(name).known
        return rows

    def require_one_row_each(self, rows: Bools) -> None:
        owners = self.owner[rows]
        if self.analysis.table and len(twice := np.unique(owners[1:][owners[1:] == owners[:-1]])):
            raise FitError(
                f"{len(twice)} of the participants had more than one value at this time in {self.analysis.table}, "
                "and the plan does not say which to take"
            )

    def whole_sample(self, variables: Iterable[str], time: float | None, by: str | None) -> Sample:
        """Every member, with missing values kept: at a time, even those who have no row then."""
        rows = np.flatnonzero(self.rows(time))
        if time is not None:
            self.require_one_row_each(self.rows(time))
        people = np.flatnonzero(self.members & (self.dataset.column(by).known if by else True))

        def column(name: str) -> Column:
            source = self.dataset.column(name)
            if table_of(name) is None:
                return source.take(people)
            values = np.full(len(self.dataset), np.nan)
            values[self.owner[rows]] = source.values[rows]
            return Column(source.type, values[people])

        return self._sample(column, people, variables, by)

    def sample(self, variables: Sequence[str], time: float | None, by: str | None) -> Sample:
        """The complete cases of the outcome, of `variables` and of the subgroup `by`."""
        complete = self.complete(time, [*variables, *([by] if by else [])])
        if time is not None:
            self.require_one_row_each(complete)
        rows = np.flatnonzero(complete)
        sample = self._sample(lambda name: self.column(name).take(rows), self.owner[rows], variables, by)
        if self.analysis.table is None or time is not None:
            return sample
        schedule = self.times or tuple(np.unique(self.visit.values[rows]).tolist())
        listed = self.plan.data.tables[self.analysis.table].times or np.unique(self.visit.values).tolist()
        timetable = tuple(sorted({float(number_text(time)) for time in listed}))
        outcome = {**sample.outcome, "visit": self.visit.take(rows)}
        return replace(sample, outcome=outcome, schedule=schedule, timetable=timetable)

    def _sample(
        self, column: Callable[[str], Column], participants: Ints, variables: Iterable[str], by: str | None
    ) -> Sample:
        if not len(participants):
            raise FitError("no participant has a value for every variable of the analysis")
        analysis, names = self.analysis, [*variables, *([by] if by else [])]
        hierarchy = tuple(
            Priority(
                column(level.time or level.variable or ""),
                column(level.event) if level.event else None,
                level.better != "lower",
            )
            for level in analysis.spec.hierarchy
        )
        return Sample(
            analysis.setting.form,
            {role: column(name) for role, name in analysis.spec.roles.items()},
            column(analysis.arm),
            analysis.arms.index(analysis.control),
            participants,
            {name: column(name) for name in names},
            {name: self.plan.variables[name].label for name in names},
            by,
            hierarchy,
            seed=self.plan.trial.seed,
            shared_control=bool(by) and analysis.setting.shared_control,
        )


def _near_any(values: Floats, targets: Iterable[float]) -> Bools:
    found = np.zeros(len(values), dtype=bool)
    for target in targets:
        found |= np.abs(values - target) <= max(1e-9 * abs(target), 1e-12)
    return found
