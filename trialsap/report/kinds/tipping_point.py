"""The grid of a tipping-point analysis: a line for each value of the swept arm, and a column for the others'."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

from trialsap.core.results import Result
from trialsap.core.wording import capitalised, in_sentence, number_text
from trialsap.document.model import Block, Cell, Paragraph, Row, Table
from trialsap.methods.statistics import ASSUMED_EVENTS, TIPPING_POINT
from trialsap.plan.analyses import Analysis
from trialsap.plan.outputs.kinds.missing_data import TippingPoint
from trialsap.plan.tipping import Point, TippingSpec, point_name
from trialsap.report.context import Context, Laid
from trialsap.report.numbers import absence, statistic_of
from trialsap.report.rounding import digits_for
from trialsap.report.rows import time_label

MOST_COLUMNS = 5


def tipping_point(context: Context, output: TippingPoint) -> Laid:
    """Notes that the next effect shares wait for its table."""
    shown, grids, blocks = output.analyses(context.plan), list[_Grid](), list[Block]()
    for analysis in shown:
        tips = context.results.where(outcome=analysis.outcome, analysis=analysis.name, statistic=TIPPING_POINT.name)
        for tip in {(row.method, row.time, row.arm, row.term): row for row in tips}.values():
            assert analysis.tipping is not None
            grids.append(_Grid(context, analysis, analysis.tipping, tip))
    for grid, following in zip_longest(grids, grids[1:]):
        notes = () if following and following.notes() == grid.notes() else grid.notes()
        *tables, last = grid.tables()
        blocks += [Paragraph(grid.heading, "subheading"), *tables, replace(last, notes=notes)]
    return Laid(blocks, list(dict.fromkeys(each.population for each in shown)), "Tipping-point analysis")


class _Grid:
    """The tables of one effect, of which `tip` is any tipping-point row."""

    def __init__(self, context: Context, analysis: Analysis, spec: TippingSpec, tip: Result) -> None:
        self.context, self.analysis, self.spec, self.tip = context, analysis, spec, tip
        self.keys = {"outcome": tip.outcome, "analysis": tip.analysis, "method": tip.method}

    @property
    def heading(self) -> str:
        analysis, tip = self.analysis, self.tip
        time = f", {time_label(self.context, analysis.table, tip.time)}" if analysis.table and tip.time else ""
        versus = f", {tip.arm} vs {analysis.control}" if tip.arm else ""
        return f"{analysis.label}{time}: {in_sentence(statistic_of(tip.term).label)}{versus}"

    def tables(self) -> Iterator[Table]:
        """Where only one arm varies, an estimate and its p-value have a column each."""
        lines, swept, word = self.spec.lines, self.spec.swept, self.context.word
        for first in range(0, len(lines), MOST_COLUMNS):
            columns = lines[first : first + MOST_COLUMNS]
            names = ["\n".join(f"{arm}: {self._value(arm, each[arm])}" for arm in each) for each in columns]
            body = [
                (Cell(self._value(swept, value)), *(self._cell({**each, swept: value}) for each in columns))
                for value in self.spec.axes[swept]
            ]
            tips = [self._tip_cell(each) for each in columns]
            if names == [""]:
                names = [word(statistic_of(self.tip.term).label) if self.tip.arm else "Result"]
                if all("\n" in cell.text for _, cell in body):
                    names, tips = [*names, word("P-value")], [*tips, Cell()]
                    body = [(label, *_apart(cell)) for label, cell in body]
            what = "Shift" if self.spec.delta else "Events among the missing"
            header = Row((Cell(f"{what} in {swept}"), *map(Cell, names)))
            yield Table((header,), (*map(Row, body), Row((Cell(word("Tipping point")), *tips))))

    def _effect(self, point: Point) -> Result | None:
        level, tip = point_name({arm: point[arm] for arm in self.spec.axes}), self.tip
        return self.context.results.get(level=level, time=tip.time, arm=tip.arm, statistic=tip.term, **self.keys)

    def _value(self, arm: str, value: float) -> str:
        numbers = self.context.numbers
        if self.spec.delta:
            return numbers.threshold(number_text(value))
        level = next(point_name(point) for point in self.spec.points if point[arm] == value)
        row = self.context.results.get(level=level, arm=arm, statistic=ASSUMED_EVENTS.name, **self.keys)
        counts = f" ({numbers.count(row.value)} of {numbers.count(row.n)})" if row and numbers.exists(row) else ""
        return f"{number_text(100 * value)}%{counts}"

    def _cell(self, point: Point) -> Cell:
        row, numbers = self._effect(point), self.context.numbers
        notes = (row.note,) if row and row.note else ()
        if row is None or not numbers.exists(row):
            return Cell(absence(row), notes=notes)
        parts = [] if statistic_of(row.statistic).scale == "test" else [numbers.estimate(row)]
        p = numbers.p(row.p)
        parts += [f"p {p}" if p[0] in "<>" else f"p = {p}"] * (row.p is not None or numbers.shell)
        return Cell("\n".join(parts), notes=notes)

    def _tip_cell(self, others: Point) -> Cell:
        tip, numbers = self.tip, self.context.numbers
        row = self.context.results.get(
            level=point_name(others), time=tip.time, arm=tip.arm, term=tip.term, statistic=tip.statistic, **self.keys
        )
        notes = (row.note,) if row and row.note else ()
        if row is None or not numbers.exists(row):
            return Cell("None" if row and not row.status else absence(row), notes=notes)
        values = self.spec.axes[self.spec.swept]
        digits = digits_for((values[-1] - values[0]) / (len(values) - 1))
        return Cell(numbers.fixed(row.value, digits) if self.spec.delta else numbers.percent(row.value), notes=notes)

    def notes(self) -> tuple[str, ...]:
        plan, first = self.context.plan, self._effect(self.spec.points[0])
        impute = plan.sensitivity[self.analysis.name].impute
        notes = [f"{capitalised(first.model)}."] if first and first.model else []
        if first and first.confidence:
            notes.append(f"Intervals are at the {number_text(100 * first.confidence)}% level.")
        if impute is None:
            return (*notes, "In the arms shown, the other missing values are counted as no event.")
        variable = plan.variables[self.spec.variable or impute.variables[0]]
        shifted = "the log odds of the imputed values" if variable.type.labels else "each imputed value"
        words = self.context.imputation(self.analysis)
        return (*notes, words, f"The shift is added to {shifted} of {in_sentence(variable.label)}.")


def _apart(cell: Cell) -> tuple[Cell, Cell]:
    estimate, p = cell.text.split("\n")
    return replace(cell, text=estimate), Cell(p.lstrip("p ="))


LAYOUTS = {"tipping_point": tipping_point}
