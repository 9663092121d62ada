"""Histograms, box plots, bar charts and cumulative plots."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from trialsap.core.columns import Variable
from trialsap.core.results import Result
from trialsap.core.wording import capitalised, in_sentence, number_text
from trialsap.document.charts import Axis, Bars, Key, Layer, Line, Panel, Pen, Points, Whiskers
from trialsap.plan.model import Plan
from trialsap.plan.outputs.kinds.plots import BarChart, BoxPlot, Cumulative, Histogram
from trialsap.report.context import Context, Laid
from trialsap.report.plots import DataPlot, Place, pen_of, with_unit


def _height(plot: DataPlot, percent: bool, top: float | None = None) -> Axis:
    counted = capitalised(f"{plot.unit}s")
    return Axis(f"{counted} (%)", 0, top, "percent") if percent else Axis(counted, 0, None, "count")


def histogram(context: Context, output: Histogram) -> Laid:
    plot, panels, notes = DataPlot(context, output), [], []
    for place in plot.places:
        variable, drawn = context.plan.variables[place.subject], dict(plot.drawn(place))
        whole = any(bars["whole"] for bars in drawn.values())
        across = Axis(with_unit(variable), scale="count" if whole else "linear")
        for series in plot.series:
            layers = []
            if (bars := drawn.get(series)) and len(bars["x"]):
                layers = [Bars(bars["x"], bars["width"], 0 * bars["y"], bars["y"], Pen(series.pen.colour))]
                which = f"{variable.label}. " if len(output.variable) > 1 else ""
                width = f"{number_text(bars['width'])} {variable.unit or ''}".strip()
                notes += [] if whole else [f"{which}Each bar is {width} wide, and includes its lower end only."]
            title = ". ".join(filter(None, [place.title, f"{series.label} ({plot.size(place, series)})"]))
            panels.append(Panel(across, _height(plot, output.show == "percent"), tuple(layers), title))
    return plot.laid("Distribution of", panels, (), notes, 1 if len(panels) <= 3 else None)


def box_plot(context: Context, output: BoxPlot) -> Laid:
    """Where several panels leave no room to name the groups, a legend does."""
    plot, panels = DataPlot(context, output), []
    keyed = len(plot.places) > 1 and len(plot.series) > 1
    for place in plot.places:
        layers: list[Layer] = []
        for series, box in plot.drawn(place):
            at, pen = plot.series.index(series), series.pen
            layers.append(Whiskers(at, 0.55, box["levels"], pen))
            layers.append(Points([at] * len(box["outliers"]), box["outliers"], Pen(pen.colour, 0), "cloud"))
        names = tuple(f"{series.label}\n" * (not keyed) + plot.size(place, series) for series in plot.series)
        up = Axis(with_unit(context.plan.variables[place.subject]))
        panels.append(Panel(Axis(categories=names), up, tuple(layers), place.title))
    reach = {
        "tukey": "the furthest values within 1.5 interquartile ranges of the box; points are the values beyond",
        "range": "the lowest and highest values",
    }
    columns = 3 if len(panels) > 4 and len(plot.series) <= 2 else None
    note = f"Boxes show the median and quartiles. Whiskers reach {reach[output.whiskers]}."
    return plot.laid("Box plots of", panels, plot.legend("fill") if keyed else (), [note], columns)


def bar_chart(context: Context, output: BarChart) -> Laid:
    plot, plan = DataPlot(context, output), context.plan
    percent = output.show == "percent" or bool(output.percent_with)
    panels = [(_stacked if output.stacked else _grouped)(plot, place, percent) for place in plot.places]
    legend, first = plot.legend("fill"), plan.variables[output.variable[0]]
    if output.stacked:
        legend = [Key(level, _layer_pen(plan, first, level), "fill") for level in first.type.shown_levels]
    notes = [f"Percentages are of the {plot.unit}s in each group who have a value."] * percent
    if output.percent_with:
        meets = plan.variables.get(output.percent_with)
        condition = f"'{meets.label}'" if meets else output.percent_with
        notes = [f"Each bar is the percentage of its {plot.unit}s for whom {condition} holds."]
    return plot.laid("Bar chart of", panels, legend, notes, 1 if len(panels) <= 3 else None)


def _layer_pen(plan: Plan, variable: Variable, level: str) -> Pen:
    levels = variable.type.shown_levels
    if variable.type.kind == "ordinal":
        return Pen(shade=levels.index(level) / max(len(levels) - 1, 1))
    return pen_of(plan, variable.name, level)


def _texts(context: Context, rows: Sequence[Result], percent: bool) -> tuple[str, ...]:
    return tuple((context.numbers.percent if percent else context.numbers.count)(row.value) for row in rows)


def _grouped(plot: DataPlot, place: Place, percent: bool) -> Panel:
    variable, width, layers = plot.plan.variables[place.subject], 0.8 / len(plot.series), []
    for number, series in enumerate(plot.series):
        if rows := plot.rows(place, series, "proportion" if percent else "count"):
            x = np.arange(len(rows)) - 0.4 + (number + 0.5) * width
            top, texts = [row.value or 0 for row in rows], _texts(plot.context, rows, percent)
            layers.append(Bars(x, width * 0.92, np.zeros(len(rows)), top, series.pen, texts))
    across = Axis(variable.label, categories=variable.type.shown_levels)
    return Panel(across, _height(plot, percent), tuple(layers), place.title)


def _stacked(plot: DataPlot, place: Place, percent: bool) -> Panel:
    variable, layers = plot.plan.variables[place.subject], []
    by_group = [plot.rows(place, series, "proportion" if percent else "count") for series in plot.series]
    bottom = np.zeros(len(by_group))
    for level, rows in zip(variable.type.shown_levels, zip(*by_group, strict=True), strict=False):
        top, pen = bottom + [row.value or 0 for row in rows], _layer_pen(plot.plan, variable, level)
        layers.append(Bars(range(len(rows)), 0.6, bottom, top, pen, _texts(plot.context, rows, percent), stacked=True))
        bottom = top
    names = tuple(f"{series.label}\n{plot.size(place, series)}" for series in plot.series)
    return Panel(Axis(categories=names), _height(plot, percent, 1), tuple(layers), place.title or variable.label)


def cumulative(context: Context, output: Cumulative) -> Laid:
    plot, plan, panels = DataPlot(context, output), context.plan, []
    percent, legend = output.shown(plan) == "percent", plot.legend("line")
    target: list[Layer] = []
    if output.target:
        days, pen = sorted(output.target), Pen(7, 2)
        target = [Line([(day - date(1970, 1, 1)).days for day in days], [output.target[day] for day in days], pen)]
        legend.append(Key(context.word("Target"), pen))
    for place in plot.places:
        layers = [*target, *(Line(c["x"], c["y"], series.pen, steps=True) for series, c in plot.drawn(place))]
        across = Axis(with_unit(plan.variables[place.subject]), scale="date" if output.dated(plan) else "linear")
        height = _height(plot, percent, 1)
        up = Axis(f"Cumulative {in_sentence(height.label)}", 0, height.high, height.scale)
        panels.append(Panel(across, up, tuple(layers), place.title))
    return plot.laid("Cumulative distribution of" if percent else "Cumulative count by", panels, legend, ())


LAYOUTS = {"histogram": histogram, "box_plot": box_plot, "bar_chart": bar_chart, "cumulative": cumulative}
