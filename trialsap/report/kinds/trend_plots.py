"""Figures of one variable against another: means and scatter plots."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from trialsap.core.wording import in_sentence, number_text
from trialsap.document.charts import Axis, Counts, Layer, Line, Panel, Points
from trialsap.plan.outputs.kinds.plots import Means, Scatter
from trialsap.report.context import Context, Laid
from trialsap.report.plots import DataPlot, Place, percent_text, with_unit


def means(context: Context, output: Means) -> Laid:
    plot = DataPlot(context, output)
    panels = [_means_panel(plot, output, place) for place in plot.places]
    what = "Median" if output.show == "median" else "Mean"
    if any(context.plan.variables[name].type.kind == "boolean" for name in output.variable):
        what = "Percentage with" if len(output.variable) == 1 else "Observed"
    columns = 1 if len(panels) <= 2 else None
    return plot.laid(
        what, panels, plot.legend("line_and_point"), list(_notes(plot, output)), columns, _against(plot, output)
    )


def _against(plot: DataPlot, output: Means | Scatter) -> str:
    return f" against {in_sentence(plot.plan.variables[output.x].label)}" if output.x else " over time"


def _means_panel(plot: DataPlot, output: Means, place: Place) -> Panel:
    plan, numbers = plot.plan, plot.context.numbers
    across, variable = plan.variables[output.across(plan)], plan.variables[place.subject]
    levels = across.type.labels
    found = {
        series: {float(levels.index(r.time) if levels else r.time): r for r in plot.rows(place, series, output.show)}
        for series in plot.series
    }
    points = [*map(float, range(len(levels)))] or sorted({x for rows in found.values() for x in rows})
    if plot.context.shell and not levels and not output.x and variable.table and not output.width:
        points = sorted(plan.data.tables[variable.table].times or ())
    span = points[-1] - points[0] if len(points) > 1 else 1
    apart = min(span * 0.012, min(np.diff(points), default=1) / (len(found) + 1))
    layers: list[Layer] = []
    for number, (series, rows) in enumerate(found.items()):
        x = np.array(list(rows)) + (number - (len(found) - 1) / 2) * apart
        y, lower, upper = (np.array([getattr(r, n) for r in rows.values()], float) for n in ("value", "lower", "upper"))
        if rows and across.type.kind != "category":
            layers.append(Line(x, y, series.pen))
        layers += [Points(x, y, series.pen, lower=lower, upper=upper)] if rows else []
    sizes = tuple(
        (series.label, series.pen, tuple(numbers.count(rows[x].n if x in rows else 0) for x in points))
        for series, rows in found.items()
    )
    counts = Counts(plot.context.word("Number with a value"), tuple(points), sizes) if points else None
    axis = Axis(with_unit(across), categories=levels)
    if points and not levels and not output.x_range:
        ticks = tuple(points) if len(points) <= 16 and not output.quantiles else ()
        axis = replace(axis, low=points[0] - span * 0.04, high=points[-1] + span * 0.04, ticks=ticks)
    percent = variable.type.kind == "boolean"
    up = Axis(f"{variable.label} (%)", 0, scale="percent") if percent else Axis(with_unit(variable))
    return Panel(axis, up, tuple(layers), place.title, counts=counts)


def _notes(plot: DataPlot, output: Means) -> Iterator[str]:
    across = in_sentence(plot.plan.variables[output.across(plot.plan)].label)
    level = f"{percent_text(output.confidence)} confidence intervals"
    for name in output.variable:
        if plot.plan.variables[name].type.kind == "boolean":
            yield f"Observed percentages with {level}."
        else:
            yield "Medians with quartiles." if output.show == "median" else f"Unadjusted means with {level}."
    drawn = [row.series for row in plot.context.measured(statistic="n")]
    for width in filter(None, [output.width, *(series["width"] for series in drawn)]):
        yield f"Values of {across} are rounded to the nearest {number_text(width)}."
    if output.quantiles:
        yield f"Values of {across} are cut at their quantiles into {output.quantiles} parts, each drawn at its median."
    if any(series["averaged"] for series in drawn):
        yield "A participant with several values at one point counts once, with their mean."


def scatter(context: Context, output: Scatter) -> Laid:
    plot, plan, panels = DataPlot(context, output), context.plan, []
    across, count = plan.variables[output.across(plan)], len(plot.series)
    apart = 0.3 / count if across.type.kind == "integer" and not output.x_range else 0
    shifts = {series: (number - (count - 1) / 2) * apart for number, series in enumerate(plot.series)}
    for place in plot.places:
        drawn = list(plot.drawn(place))
        layers: list[Layer] = [
            Points(own["x"] + shifts[series], own["y"], series.pen, "cloud") for series, own in drawn
        ]
        layers += [Line(own["line_x"], own["line_y"], series.pen) for series, own in drawn if "line_x" in own]
        up = Axis(with_unit(plan.variables[place.subject]))
        panels.append(Panel(Axis(with_unit(across)), up, tuple(layers), place.title))
    notes = [f"Each point is one {plot.unit}.", "Lines are fitted by least squares within each group." * output.line]
    notes += ["The groups are set slightly apart."] * any(shifts.values())
    legend = plot.legend("line_and_point" if output.line else "point")
    return plot.laid("Scatter plot of", panels, legend, notes, after=_against(plot, output))


LAYOUTS = {"means": means, "scatter": scatter}
