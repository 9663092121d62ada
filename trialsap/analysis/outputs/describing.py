"""The numbers of the rows of a summary, in each group."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from trialsap.analysis.outputs.source import Source
from trialsap.core.columns import Bools, Column, Floats, table_of
from trialsap.core.results import OVERALL, Result
from trialsap.core.wording import number_text
from trialsap.plan.outputs.items import Filter, Item, by_time
from trialsap.plan.outputs.row_checks import is_number, visible
from trialsap.stats.describe import summarise

Description = Iterator[tuple[str, str, float | None]]
"""Each number's statistic, term and value."""


@dataclass(frozen=True)
class Describer:
    """Writes rows whose `arm` is a level of the last of `by`, and whose `level` is one of the first, if there are two.

    `Overall` and an empty `level` are the totals. They include those with no level, unless `only` leaves some out.
    """

    source: Source
    id: str
    population: str
    by: Sequence[str]
    only: Sequence[str] = ()
    filters: tuple[Filter, ...] = ()

    def sizes(self, table: str | None = None) -> Iterator[Result]:
        """The size of each group, and how many are `undecided` by the output's condition or `ungrouped`."""
        rows, undecided = self.source.chosen(self.population, table, self.filters)
        for level, arm, group in self._groups(self.by, table, ()):
            yield self.row("", "size", (rows & group).sum(), level=level, arm=arm)
        for name in self.by:
            if ungrouped := (rows & ~self.source.column(name, table).known).sum():
                yield self.row("", "ungrouped", ungrouped, term=name)
        if undecided:
            yield self.row("", "undecided", undecided)

    def describe(self, item: Item) -> Iterator[Result]:
        row = item.row
        measured = (row.variable or row.count or row.ticks or row.exclusions) and not row.split
        if not (measured or item.narrowed):
            return
        rows, undecided = self.source.chosen(self.population, item.table, (*self.filters, *item.filters))
        if undecided and row.where:
            yield self.row(item.key, "undecided", undecided)
        groups = list(self._groups(self.by if row.by is None else row.by, item.table, row.only))
        if not measured:
            yield from (self.row(item.key, "size", (rows & g).sum(), level=level, arm=arm) for level, arm, g in groups)
            return
        column = self._column(item)
        levels, expected = self._levels(item, column, rows), self._expected(item)
        for time, at_time in self._times(item, rows):
            for level, arm, group in groups:
                taken = at_time & group
                counts = self._counts(item, column, taken, expected.get((level, arm)))
                numbers = [*counts, *self._numbers(item, column, taken, levels)]
                yield from (self.row(item.key, s, x, level=level, arm=arm, time=time, term=t) for s, t, x in numbers)

    def row(
        self,
        key: str,
        statistic: str,
        value: float | None,
        level: str = "",
        arm: str = "",
        time: str = "",
        term: str = "",
    ) -> Result:
        return Result(
            statistic, None if value is None or self.source.dataset is None else float(value), outcome=key,
            analysis=self.id, subgroup=self.by[0] if level else "", level=level, time=time, arm=arm, term=term,
            population=self.population,
        )  # fmt: skip

    def _groups(self, by: Sequence[str], table: str | None, only: Sequence[str]) -> Iterator[tuple[str, str, Bools]]:
        everyone = np.ones(len(self.source.members(self.population, table)), dtype=bool)
        sides: list[dict[str, Bools]] = [{}] * (2 - len(by))
        for name in by:
            column = self.source.column(name, table)
            sides.append({label: column.values == code for code, label in enumerate(column.type.labels)})
            for kept in (self.only, only):
                if set(kept) & set(sides[-1]):
                    sides[-1] = {label: rows for label, rows in sides[-1].items() if label in kept}
                    everyone = everyone & np.any(list(sides[-1].values()), axis=0)
                elif set(kept) & set(column.type.labels):
                    sides[-1], everyone = {}, everyone & False
        for level, outer in {**sides[0], "": everyone}.items():
            for arm, inner in {**sides[1], OVERALL: everyone}.items():
                yield level, arm, outer & inner & everyone

    def _column(self, item: Item) -> Column:
        """What is described. That of a list of ticks only tells who has a value for all of them."""
        row = item.row
        if row.variable:
            return self.source.column(row.variable, item.table)
        if row.ticks:
            ticks = [self.source.column(name, item.table) for name in row.ticks]
            return Column(ticks[0].type, np.max([tick.values for tick in ticks], axis=0))
        return self.source.evaluate(row.count or "true", item.table)

    def _times(self, item: Item, rows: Bools) -> Iterator[tuple[str, Bools]]:
        if not by_time(self.source.plan, item):
            yield "", rows
            return
        table = self.source.plan.data.tables[item.table or ""]
        values = self.source.column(f"{item.table}.{table.time}", item.table).values
        times = item.row.at if isinstance(item.row.at, list) else table.times or np.unique(values[rows]).tolist()
        for text in dict.fromkeys(number_text(time) for time in times if not np.isnan(time)):
            yield text, rows & np.isclose(values, float(text), rtol=1e-9, atol=1e-12)

    def _expected(self, item: Item) -> dict[tuple[str, str], Bools]:
        """By group, the participants who should have a row at each time; empty where the rows alone are described."""
        filters, by = (*self.filters, *item.filters), self.by if item.row.by is None else item.row.by
        plan = self.source.plan
        if not (by_time(plan, item) and visible(plan, None, item.table)):
            return {}
        if any(condition.table for condition in filters) or any(map(table_of, by)):
            return {}
        people, _ = self.source.chosen(self.population, None, filters)
        return {(level, arm): people & group for level, arm, group in self._groups(by, None, item.row.only)}

    def _counts(self, item: Item, column: Column, rows: Bools, expected: Bools | None) -> Description:
        """A participant who has no row at a time is missing there too."""
        known, owner = int((rows & column.known).sum()), self.source.owner(item.table)
        absent = 0 if expected is None or owner is None else int(expected.sum()) - len(np.unique(owner[rows]))
        yield "n", "", known
        yield "missing", "", int(rows.sum()) - known + absent

    def _numbers(self, item: Item, column: Column, rows: Bools, levels: dict[str, float]) -> Description:
        values = column.values[rows]
        if item.row.exclusions:
            yield from self._exclusions(item.row.exclusions, rows)
        elif item.row.show in ("missing", "known"):
            return
        elif column.type.kind == "boolean":
            yield "events", "", np.nansum(values)
        elif is_number(column.type.kind, item.row.show):
            yield from self.summarised(values)
        else:
            yield from (("count", label, (values == code).sum()) for label, code in levels.items())

    def summarised(self, values: Floats) -> Description:
        return ((name, "", value) for name, value in summarise(values, self.source.plan.formats.quantiles).items())

    @staticmethod
    def _levels(item: Item, column: Column, rows: Bools) -> dict[str, float]:
        """Each label's stored value: every declared level, or the texts or whole numbers that occur."""
        if column.type.kind in ("category", "ordinal"):
            return {label: code for code, label in enumerate(column.type.labels)}
        if column.type.kind != "text" and item.row.show != "levels":
            return {}
        seen = np.unique(column.values[rows & column.known]).tolist()
        if column.type.kind == "text":
            return dict(sorted(((column.type.levels[int(code)], code) for code in seen), key=lambda x: x[0].casefold()))
        return {number_text(value): value for value in sorted({*seen, *map(float, item.row.levels)})}

    def _exclusions(self, name: str, rows: Bools) -> Description:
        dataset = self.source.dataset
        stated = dict.fromkeys(self.source.plan.populations[name].exclude, rows)
        reasons = dataset.populations[name].excluded if dataset else stated
        left_out = rows & ~self.source.members(name, None)
        yield from (("count", reason, (left_out & excluded).sum()) for reason, excluded in reasons.items())
        yield "unexplained", "", (left_out & ~np.any([rows & False, *reasons.values()], axis=0)).sum()
        yield "excluded", "", left_out.sum()
        yield "events", "", rows.sum() - left_out.sum()
