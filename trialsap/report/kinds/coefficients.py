"""Every term of a model, and what else the model reports."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from trialsap.core.columns import Variable
from trialsap.core.results import Result
from trialsap.core.wording import in_sentence
from trialsap.document.model import Cell
from trialsap.methods.statistics import SELECTED
from trialsap.plan.analyses import Analysis
from trialsap.plan.outputs.kinds.effects import Coefficients
from trialsap.plan.outputs.labels import from_name
from trialsap.report.context import Context, Laid
from trialsap.report.estimates import Found, Wording, is_adjusted, is_covariate, is_test
from trialsap.report.numbers import absence, statistic_of
from trialsap.report.outcomes import outcome_label, rows_of
from trialsap.report.rows import time_label, variable_label
from trialsap.report.sheet import Heading, Line, table

_HEADINGS = {"se": "SE", "p": "P-value", "n": "n"}


@dataclass
class _Block:
    """The lines of one fit of each model, by term: there is a block for each time and for each prior."""

    terms: dict[Hashable, Line] = field(default_factory=dict)
    candidates: dict[Hashable, Line] = field(default_factory=dict)
    details: dict[Hashable, Line] = field(default_factory=dict)


def coefficients(context: Context, output: Coefficients) -> Laid:
    analysis = output.shown(context.plan)
    assert analysis is not None
    wording, blocks = Wording(context), dict[tuple[str, str], _Block]()
    further: dict[Hashable, Heading] = {}
    for name in output.models(analysis):
        rows = [
            row for row in rows_of(context, analysis) if row.method == name and not (analysis.tipping and row.level)
        ]
        if rows:
            model = _Model(wording, output, analysis, rows)
            model.place(blocks)
            further.update(model.headings())
    lines = [line for key, block in blocks.items() for line in _lines(context, analysis, key, block)]
    laid = table(context.word(output.heading), (), lines, further, wording.remarks())
    return Laid([laid], [analysis.population], f"Model for {in_sentence(outcome_label(analysis))}")


def _lines(context: Context, analysis: Analysis, key: tuple[str, str], block: _Block) -> Iterator[Line]:
    time, level = key
    if title := ", ".join(
        filter(None, [time and time_label(context, analysis.table or "", time, analysis.outcome), level])
    ):
        yield Line(title, role="section")
    yield from block.terms.values()
    for heading, lines in (("Selection of covariates", block.candidates), ("Model", block.details)):
        if lines:
            yield Line(context.word(heading), role="label" if title else "section")
            yield from lines.values()


@dataclass(frozen=True)
class _Model:
    wording: Wording
    output: Coefficients
    analysis: Analysis
    rows: Sequence[Result]

    @property
    def main(self) -> Found:
        """A row of the statistic in which the model gives its terms."""
        rows = [row for row in self.rows if not (is_test(row) or statistic_of(row.statistic).detail)] or self.rows
        return Found(rows[0], self.analysis)

    def headings(self) -> dict[Hashable, Heading]:
        found, word = self.main, self.wording.context.word
        title = self.wording.titled(self.wording.statistic(replace(found.row, term="")), [found])
        if any(row.statistic == "posterior_mean" for row in self.rows):
            title = self.wording.titled(word("Posterior mean"), [found])
        elif statistic_of(found.row.statistic).scale == "outcome":
            title = self.wording.titled(word("Coefficient"), [found])
        above = found.method.label or from_name(found.method.name)
        others = [
            m for m in self.analysis.methods if m.name in self.output.models(self.analysis) and m is not found.method
        ]
        if not found.method.label and all(is_adjusted(other) != is_adjusted(found.method) for other in others):
            above = word("Adjusted" if is_adjusted(found.method) else "Unadjusted")
        above = above if others else ""
        ratio = statistic_of(found.row.statistic).scale == "ratio"
        headings = {column: Heading(word(_HEADINGS.get(column, title)), above) for column in self.output.show}
        if ratio and "se" in headings:
            headings["se"] = replace(headings["se"], notes=("Standard error of the logarithm.",))
        if "wald" in headings:
            shell = self.wording.context.shell
            headings["wald"] = Heading("z or t" if shell else "z" if found.row.df is None else "t", above)
        return {(found.row.method, column): heading for column, heading in headings.items()}

    def place(self, blocks: dict[tuple[str, str], _Block]) -> None:
        posterior = any(row.statistic == "posterior_mean" for row in self.rows)
        statistic = "posterior_mean" if posterior else self.main.row.statistic
        per_time = not self.main.method.first.entry.all_times and self.analysis.table
        sizes: dict[tuple[str, str], Result] = {}
        for row in self.rows:
            key = (row.time if per_time else "", "" if self._curve else row.level)
            block = blocks.setdefault(key, _Block())
            sizes.setdefault(key, row)
            if row.statistic == statistic or (is_covariate(row) and row.statistic == "test"):
                self._fill(self._term_line(block, row, timed=not per_time), row)
            elif self.output.details and row.statistic == SELECTED.name:
                self._candidate(block, row)
            elif self.wording.context.shell and row.statistic == SELECTED.name:
                label = f"{variable_label(self.wording.context.plan.variables[row.term])}, if selected"
                self._fill(block.terms.setdefault(label, Line(label)), replace(self.main.row, term=row.term))
            elif self.output.details and not row.statistic.startswith("prior_"):
                label = self._detail_label(row, timed=not per_time)
                self._fill(block.details.setdefault(label, Line(label, 1)), row, detail=True)
        for key, row in sizes.items() if self.output.details and "n" not in self.output.show else ():
            line = blocks[key].details.setdefault("size", Line(self.wording.context.word("Participants"), 1))
            if row.n is not None or self.wording.context.shell:
                line.extra[row.method, self.output.show[0]] = Cell(self.wording.context.numbers.count(row.n))

    @property
    def _curve(self) -> Variable | None:
        """The number that interacts with the arm. A row's `level` is then a value of it."""
        spec = getattr(self.main.method.first.options, "interaction", None)
        return self.wording.context.plan.variables[spec.variable] if spec else None

    def _candidate(self, block: _Block, row: Result) -> None:
        context, show = self.wording.context, self.output.show
        line = block.candidates.setdefault(row.term, Line(variable_label(context.plan.variables[row.term]), 1))
        verdict = "Selected or not" if context.shell else "Selected" if row.value else "Not selected"
        text = context.word(verdict) if context.numbers.exists(row) else absence(row)
        line.extra[row.method, show[0]] = Cell(text, notes=tuple(filter(None, [row.note])))
        if "p" in show and (row.p is not None or context.shell):
            line.extra[row.method, "p"] = Cell(context.numbers.p(row.p))

    def _when(self, row: Result, timed: bool) -> str:
        if not (timed and row.time):
            return ""
        table = self.analysis.table
        return f", {time_label(self.wording.context, table, row.time, row.outcome)}" if table else f", at {row.time}"

    def _detail_label(self, row: Result, *, timed: bool) -> str:
        name, _, level = row.term.partition("=")
        variable = self.wording.context.plan.variables.get(name)
        term = row.term.replace("_", " ")
        if variable:
            term = ": ".join(filter(None, [variable_label(variable), level]))
        elif row.statistic == "covariance" and self.analysis.table:
            term = time_label(self.wording.context, self.analysis.table, row.term, row.outcome)
        several = len(self.analysis.arms) > 2 or statistic_of(row.statistic).per_arm
        return (
            self.wording.statistic(replace(row, term=term))
            + (f", {row.arm}" if row.arm and several else "")
            + self._when(row, timed)
        )

    def _term_line(self, block: _Block, row: Result, *, timed: bool) -> Line:
        """A category has a line of its own, which takes its joint test, and then its reference level."""
        context, terms = self.wording.context, block.terms
        name, _, level = row.term.partition("=")
        variable = context.plan.variables.get(name)
        if variable is None or row.arm:
            effect = f"{row.arm} vs {self.analysis.control}" if row.arm else ""
            if self._curve and row.level:
                effect += f", at {in_sentence(self._curve.label)} {context.numbers.threshold(row.level)}"
            term = variable_label(variable) if variable else from_name(row.term.strip("()_"))
            label = " × ".join(filter(None, [effect, term])) + self._when(row, timed)
            return terms.setdefault(label, Line(label))
        when = self._when(row, timed)
        if variable.type.kind == "boolean":
            return terms.setdefault(name + when, Line(variable_label(variable) + when))
        heading = terms.setdefault(
            name + when, Line(variable_label(variable) + when, role="label" if level else "body")
        )
        if not level:
            return heading
        given = {other.term for other in self.rows if (other.time, other.level) == (row.time, row.level)}
        reference = next((label for label in variable.type.labels if f"{name}={label}" not in given), None)
        if reference is not None:
            line = terms.setdefault(f"{name}={reference}{when}", Line(reference, 1))
            line.extra[row.method, self.output.show[0]] = Cell(context.word("Reference"))
        return terms.setdefault(row.term + when, Line(level, 1))

    def _fill(self, line: Line, row: Result, *, detail: bool = False) -> None:
        """The model and what befell the whole fit are said once, on its first row's column."""
        wording, numbers, found = self.wording, self.wording.context.numbers, Found(row, self.analysis)
        main, texts = self.main.row, numbers.fields(row)
        cells = {}
        if not is_test(row):
            cell = wording.cell(found)
            notes = cell.notes if not (row.term or detail) else ()
            if row.statistic == "posterior_mean":
                notes = tuple(note.replace("posterior median", "posterior mean") for note in notes)
            cells["estimate"] = replace(cell, notes=notes)
            cells.update({"se": Cell(texts["se"])} if row.se is not None or (numbers.shell and not detail) else {})
            cells.update({"n": Cell(texts["n"])} if not detail else {})
        elif detail and (row.value is not None or numbers.shell):
            cells["estimate"] = Cell(texts["value"], notes=("The test's statistic.",))
        if wording.has_p(found):
            cells["p"] = wording.p_cell(found, alone=False)
            cells.update({"wald": Cell(numbers.fixed(_wald(row), 2))} if "se" in cells else {})
        own = row.note.replace(main.note, "").strip() if row.term or detail else ""
        for column in (column for column in self.output.show if column in cells):
            line.extra[row.method, column], own = (
                replace(cells[column], notes=(*cells[column].notes, *filter(None, [own]))),
                "",
            )


def _wald(row: Result) -> float | None:
    if row.value is None or not row.se:
        return None
    return (math.log(row.value) if statistic_of(row.statistic).scale == "ratio" else row.value) / row.se


LAYOUTS = {"coefficients": coefficients}
