"""Counts of events by class and term, and the lines of listings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from trialsap.analysis.blank import blank_rows
from trialsap.analysis.fitting import Fitter
from trialsap.analysis.outputs.describing import Describer
from trialsap.analysis.outputs.source import Source, where
from trialsap.analysis.routing import Router
from trialsap.analysis.samples import Cases
from trialsap.core.columns import Bools, Column, Floats, Ints, VarType
from trialsap.core.dataset import Dataset
from trialsap.core.results import OVERALL, Result, Results
from trialsap.plan.analyses import Analysis
from trialsap.plan.model import Plan
from trialsap.plan.outputs.comparisons import EXPOSURE, HAD, NUMBER, comparisons
from trialsap.plan.outputs.kinds.records import Events, Listing, ListingColumn

UNCODED = "Not coded"


def events(plan: Plan, dataset: Dataset | None, output: Events, results: Results) -> Iterator[Result]:
    """A row's `outcome` is the table and its terms; the series `terms` has them apart."""
    source, by = Source(plan, dataset), output.by or plan.data.arm
    describer = Describer(source, output.id, output.population or plan.default_population, [by])
    yield from describer.sizes()
    rows, undecided = source.chosen(describer.population, output.table, where(output.where, output.table))
    if undecided:
        yield describer.row("", "undecided", undecided)
    counter = _EventCounter(describer, output, comparisons(plan, output))
    yield from counter.branch((), rows & counter.is_event())


@dataclass(frozen=True)
class _EventCounter:
    describer: Describer
    output: Events
    analyses: Sequence[Analysis]

    @property
    def owner(self) -> Ints:
        owner = self.describer.source.owner(self.output.table)
        assert owner is not None
        return owner

    def is_event(self) -> Bools:
        """A row that only fills a scheduled time is no event."""
        dataset = self.describer.source.dataset
        return np.empty(0, dtype=bool) if dataset is None else dataset.tables[self.output.table].lines > 0

    def branch(self, terms: tuple[str, ...], rows: Bools) -> Iterator[Result]:
        key, arm = " > ".join([self.output.table, *terms]), self.describer.source.column(self.describer.by[0], None)
        number = np.bincount(self.owner[rows], minlength=len(arm))
        for code, name in enumerate((*arm.type.labels, OVERALL)):
            own = number if name == OVERALL else number[arm.values == code]
            yield replace(self.describer.row(key, "participants", (own > 0).sum(), arm=name), series={"terms": terms})
            yield self.describer.row(key, "events", own.sum(), arm=name)
        for analysis in self.analyses:
            found = self._compared(replace(analysis, outcome=key), rows, number)
            yield from (
                replace(row, outcome=key, method=analysis.methods[0].name, population=analysis.population)
                for row in found
            )
        if len(terms) < len(self.output.terms):
            for term, own_rows in self._terms(len(terms), rows):
                yield from self.branch((*terms, term), own_rows)

    def _terms(self, depth: int, rows: Bools) -> list[tuple[str, Bools]]:
        """Every declared level of the broadest variable, and otherwise those that occur."""
        name, source = self.output.terms[depth], self.describer.source
        column = source.column(name, self.output.table)
        declared = depth == 0 and column.type.kind != "text"
        if source.dataset is None and not declared:
            return [(f"{source.plan.variables[name].label} {number}", rows) for number in (1, 2)]
        codes = range(len(column.type.labels)) if declared else np.unique(column.values[rows & column.known])
        found = {column.type.labels[int(code)]: rows & (column.values == code) for code in codes}
        order = sorted(found, key=str.casefold) if column.type.kind == "text" else list(found)
        if self.output.order == "frequency":
            order.sort(key=lambda term: -len(np.unique(self.owner[found[term]])))
        uncoded = [(UNCODED if UNCODED not in found else f"({UNCODED})", rows & ~column.known)]
        return [(term, found[term]) for term in order] + (uncoded if uncoded[0][1].any() else [])

    def _compared(self, analysis: Analysis, rows: Bools, number: Ints) -> list[Result]:
        source, method = self.describer.source, analysis.methods[0]
        if source.dataset is None:
            return blank_rows(analysis, method.first)
        if not rows.any():
            return blank_rows(analysis, method.first, "Not estimable: there were no events.", "failed")
        values: dict[str, Floats] = {"had": (number > 0).astype(float), "number": number.astype(float)}
        if self.output.weight and analysis.form == "rate":
            weights = source.column(self.output.weight, self.output.table).values[rows]
            values["number"] = np.bincount(self.owner[rows], weights, len(number)).astype(float)
        exposure = source.column(self.output.exposure, None).values if self.output.exposure else np.ones(len(number))
        columns = ((HAD, values["had"]), (NUMBER, values["number"]), (EXPOSURE, exposure))
        dataset = source.dataset.with_columns({variable.name: Column(variable.type, x) for variable, x in columns})
        cases = Cases(source.plan, analysis, dataset)
        found = Router(method, Fitter([cases], method.name), cases, Results()).run()
        return [row for row in found if row.arm or not row.term]


def listing(plan: Plan, dataset: Dataset | None, output: Listing, results: Results) -> Iterator[Result]:
    """A row for each section, whose value counts its lines and whose series `columns` holds them."""
    source, table = Source(plan, dataset), output.source
    describer = Describer(source, output.id, output.population or plan.default_population, ())
    rows, undecided = source.chosen(describer.population, table, where(output.where, table))
    if undecided:
        yield describer.row("", "undecided", undecided)
    order = np.flatnonzero(rows)
    for name in reversed(output.sort):
        order = order[np.argsort(_ranks(source.column(name, table))[order], kind="stable")]
    sections = {"": order}
    if output.by:
        by = source.column(output.by, table)
        sections = {label: order[by.values[order] == code] for code, label in enumerate(by.type.labels)}
        sections.update({"": unknown} if len(unknown := order[~by.known[order]]) else {})
    columns = [_listed(source, output, column) for column in output.columns]
    for label, taken in sections.items():
        series = {"columns": [column.take(taken) for column in columns]}
        yield replace(describer.row("", "lines", len(taken), arm=label), series=series)


def _ranks(column: Column) -> Floats:
    """Values that sort as a reader expects: texts by the alphabet."""
    if column.type.kind != "text":
        return column.values
    ranks = np.argsort(np.argsort([text.casefold() for text in column.type.levels], kind="stable")).astype(float)
    return np.append(ranks, np.nan)[np.where(column.known, column.values, -1).astype(int)]


def _listed(source: Source, output: Listing, column: ListingColumn) -> Column:
    table = output.source
    if column.expr:
        return source.evaluate(column.expr, table)
    if column.member_of:
        return Column(VarType("boolean"), source.members(column.member_of, table).astype(float))
    if output.is_id(source.plan, column):
        return Column(
            VarType("text", source.dataset.ids if source.dataset else ()), np.array(source.owner(table), float)
        )
    return source.column(column.variable or "", table)


MEASURES = {"events": events, "listing": listing}
