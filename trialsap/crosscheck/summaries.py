"""The R code that counts and describes the rows of summary tables, such as the baseline characteristics."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from trialsap.analysis.outputs.source import Source, where
from trialsap.core.columns import table_of
from trialsap.crosscheck.data_files import DataFiles
from trialsap.crosscheck.r_text import Code, call, literal
from trialsap.crosscheck.scope import QUANTILE_TYPES, D
from trialsap.plan.outputs import OutputSpec
from trialsap.plan.outputs.items import Filter, Item, by_time, items, walk
from trialsap.plan.outputs.kinds.effects import Effects, Subgroups
from trialsap.plan.outputs.kinds.summary import Summary
from trialsap.plan.outputs.row_checks import visible


def summary_calls(files: DataFiles, output: OutputSpec) -> list[tuple[str, Code]]:
    """For each row of an output that the script covers, its key and the R call that describes it."""
    plan = files.plan
    if isinstance(output, Summary):
        population, filters = output.population or plan.default_population, where(output.where, output.table)
        table = Table(files, population, output.groupings(plan), filters, output.only)
        found = [row for item in walk(items(plan, output.rows, output.table)) for row in table.describe(item)]
        return [*table.sizes("", output.table, table.by, filters), *found]
    if not isinstance(output, Effects | Subgroups):
        return []
    first = output.analyses(plan)[0]
    if isinstance(output, Subgroups):
        return list(Table(files, first.population, [first.arm]).sizes("", None, [first.arm], ()))
    table = Table(files, output.columns_population(plan), [first.arm])
    found = list(table.sizes("", None, table.by, ()))
    for item in walk(items(plan, output.outcomes)):
        if not item.outcome:
            found += table.describe(item)
        elif item.row.variable:
            analysis = output.shown(plan, item)[0]
            found += Table(files, analysis.population, [analysis.arm]).describe(item)
    return found


@dataclass(frozen=True)
class Table:
    """The rows of a population, in groups by the variables `by`, of whose levels `only` may keep some."""

    files: DataFiles
    population: str
    by: Sequence[str]
    filters: tuple[Filter, ...] = ()
    only: Sequence[str] = ()

    def sizes(
        self, key: str, table: str | None, by: Sequence[str], filters: tuple[Filter, ...], only: Sequence[str] = ()
    ) -> Iterator[tuple[str, Code]]:
        if visible(self.files.plan, None, table):
            yield key, call("group_sizes", self.rows(table, filters, self._kept(by, only)), key, self.names(by))

    def describe(self, item: Item) -> Iterator[tuple[str, Code]]:
        plan, row, filters = self.files.plan, item.row, (*self.filters, *item.filters)
        by = self.by if row.by is None else row.by
        if not visible(plan, None, item.table) or ((row.ticks or row.exclusions) and not row.split):
            return
        if row.split or not (row.variable or row.count):
            yield from self.sizes(item.key, item.table, by, filters, row.only) if item.narrowed else ()
            return
        variable = self.names([row.variable])[0] if row.variable else self._condition(row.count, item.table)
        as_levels = row.show == "levels" and row.variable and plan.variables[row.variable].type.kind == "integer"
        more: dict[str, object] = {"as_levels": True, "shown": row.levels} if as_levels else {}
        if by_time(plan, item):
            spec = plan.data.tables[item.table or ""]
            more["time"] = self.names([f"{item.table}.{spec.time}"])
            more["times"] = row.at if isinstance(row.at, list) else spec.times
            if not any(condition.table for condition in filters) and not any(map(table_of, by)):
                more["expected"] = self.rows(None, filters, self._kept(by, row.only))
        kind = QUANTILE_TYPES[str(plan.formats.quantiles)]
        rows = self.rows(item.table, filters, self._kept(by, row.only))
        yield item.key, call("summarise", rows, item.key, variable, self.names(by), type=kind, **more)

    def names(self, variables: Sequence[str]) -> list[str]:
        return [self.files.variable(self.files.version(), name) for name in variables]

    def _condition(self, text: str, table: str | None) -> str:
        if text in self.files.plan.variables:
            return self.names([text])[0]
        return self.files.condition(text, table, Source(self.files.plan, self.files.dataset).evaluate(text, table))

    def _kept(self, by: Sequence[str], only: Sequence[str]) -> Iterator[str]:
        for name, kept in product(by, (self.only, only)):
            if set(kept) & set(self.files.plan.variables[name].type.labels):
                yield f"as_factor({self.names([name])[0]}) %in% {literal(kept)}"

    def rows(self, table: str | None, filters: tuple[Filter, ...], more: Iterable[str] = ()) -> Code:
        version = self.files.version()
        tests = [self.files.population(version, self.population), *["!is.na(.row)"] * bool(table)]
        for condition in filters:
            if condition.level is None:
                tests.append(self._condition(condition.text, condition.table))
            else:
                tests.append(f"as_factor({self.names([condition.text])[0]}) == {literal(condition.level)}")
        return call("subset", self.files.view(version, table) if table else D, Code(" & ".join([*tests, *more])))
