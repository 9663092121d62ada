"""Observed against imputed values, as a table and as a plot."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from trialsap.core.columns import NUMERIC, Variable
from trialsap.core.results import Result
from trialsap.document.charts import Axis, Bars, Key, Layer, Panel, Pen, Plot, Whiskers
from trialsap.document.model import Block, Cell, Figure, Paragraph, Row, Table
from trialsap.plan.outputs.kinds.missing_data import ImputedValues
from trialsap.report.context import Context, Laid
from trialsap.report.numbers import NOTHING, absence, sensible_digits
from trialsap.report.rows import time_label

PENS = {"Observed": Pen(7, 0), "Imputed": Pen(6, 1)}
"""Colours from the far end of the palette, since the first are the arms'."""
_TITLE = "Observed and imputed values"
LINES = {"Mean (SD)": ("{} ({})", "mean", "sd"), "Median (IQR)": ("{} ({} to {})", "median", "q1", "q3"),
         "Range": ("{} to {}", "min", "max")}  # fmt: skip


@dataclass(frozen=True)
class _Subject:
    """One variable at one time."""

    context: Context
    variable: Variable
    time: str

    @property
    def label(self) -> str:
        label = self.variable.label + (f" ({self.variable.unit})" if self.variable.unit else "")
        return f"{label}, {time_label(self.context, self.variable.table, self.time)}" if self.variable.table else label

    def row(self, arm: str, source: str, statistic: str, term: str = "") -> Result:
        keys = {"outcome": self.variable.name, "time": self.time, "arm": arm, "level": source, "term": term}
        return self.context.measured(statistic=statistic, **keys)[0]


def imputed_values(context: Context, output: ImputedValues) -> Laid:
    plan, analysis = context.plan, output.analyses(context.plan)[0]
    arms = context.in_order(analysis.arms, analysis.control)
    counts = context.measured(statistic="n")
    if counts and all(row.status for row in counts):
        return Laid([Paragraph(counts[0].note)], [analysis.population], _TITLE)
    places = dict.fromkeys((row.outcome, row.time) for row in counts)
    subjects = [_Subject(context, plan.variables[name], time) for name, time in places]
    notes: tuple[str, ...] = (context.imputation(analysis), "Imputed values are those of all imputations together.")
    notes += tuple(dict.fromkeys(row.note for row in counts if row.note))
    blocks: list[Block] = []
    if "table" in output.show:
        above = Row((Cell(rows=2), *(Cell(context.word(arm), columns=2) for arm in arms)))
        below = Row(tuple(Cell(context.word(source)) for _ in arms for source in PENS))
        blocks.append(Table((above, below), tuple(row for each in subjects for row in _rows(each, arms)), notes))
    if "plot" in output.show:
        legend = tuple(Key(context.word(source), pen, "fill") for source, pen in PENS.items())
        panels = tuple(panel for each in subjects for panel in _panels(each, arms))
        chart = Plot(panels, legend, min(len(panels), 2))
        boxes = any(each.variable.type.kind in NUMERIC for each in subjects)
        said = ("Boxes show the median and quartiles, and whiskers the range.",) * boxes + (() if blocks else notes)
        blocks.append(Figure(chart, "Observed and imputed values in each arm", said))
    return Laid(blocks, [analysis.population], _TITLE)


def _rows(subject: _Subject, arms: Sequence[str]) -> Iterator[Row]:
    numbers, columns = subject.context.numbers, [(arm, source) for arm in arms for source in PENS]

    def line(label: str, texts: Sequence[str]) -> Row:
        counts = [subject.row(*column, "n") for column in columns]
        cells = [
            absence(n) if n.status else NOTHING if n.value == 0 and label != "n" else text
            for n, text in zip(counts, texts, strict=True)
        ]
        return Row((Cell(subject.context.word(label)), *map(Cell, cells)), indent=1)

    yield Row((Cell(subject.label, columns=len(columns) + 1),), "section")
    yield line("n", [numbers.count(subject.row(*column, "n").value) for column in columns])
    for level in subject.variable.type.shown_levels:
        yield line(level, [numbers.percent(subject.row(*column, "proportion", level).value) for column in columns])
    if subject.variable.type.kind in NUMERIC:
        digits = numbers.stated_digits(subject.variable.name, "default")
        digits = sensible_digits(subject.row(*columns[0], "sd").value) if digits is None else digits
        for label, (template, *names) in LINES.items():
            values = [[numbers.fixed(subject.row(*column, name).value, digits) for name in names] for column in columns]
            yield line(label, [template.format(*each) for each in values])


def _panels(subject: _Subject, arms: Sequence[str]) -> list[Panel]:
    """One panel, or for a category one for each arm."""
    if not subject.variable.type.levels:
        return [_panel(subject, arms)]
    across = Axis(categories=subject.variable.type.levels)
    return [replace(_panel(subject, [arm]), x=across, title=f"{subject.label}: {arm}") for arm in arms]


def _panel(subject: _Subject, arms: Sequence[str]) -> Panel:
    kind, layers = subject.variable.type, list[Layer]()
    levels = ("Yes",) if kind.kind == "boolean" else kind.shown_levels
    for side, (source, pen) in zip((-0.2, 0.2), PENS.items(), strict=True):
        if levels:
            shares = [subject.row(arm, source, "proportion", level).value or 0.0 for arm in arms for level in levels]
            layers += [Bars([at + side for at in range(len(shares))], 0.36, np.zeros(len(shares)), shares, pen)] * any(
                shares
            )
        for place, arm in enumerate(() if levels else arms):
            box = [subject.row(arm, source, name).value for name in ("min", "q1", "median", "q3", "max")]
            layers += [Whiskers(place + side, 0.32, np.array(box, dtype=float), pen)] * (None not in box)
    up = (
        Axis("Yes (%)" if kind.kind == "boolean" else "Percentage", 0, scale="percent")
        if levels
        else Axis(subject.variable.label)
    )
    return Panel(Axis(categories=tuple(arms)), up, tuple(layers), subject.label)


LAYOUTS = {"imputed_values": imputed_values}
