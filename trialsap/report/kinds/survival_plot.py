"""Survival figures."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from trialsap.core.results import Results
from trialsap.core.ticks import multiples, time_step
from trialsap.core.wording import counted, in_sentence, listed
from trialsap.document.charts import Axis, Band, Counts, Layer, Line, Panel, Points
from trialsap.plan.outputs.kinds.plots import Survival
from trialsap.report.context import Context, Laid
from trialsap.report.plots import DataPlot, Place, percent_text, plot_figure, ranged, with_unit

_DEATH = re.compile(r"\b(death|died|dead|mortality|survival)\b", re.IGNORECASE)
_TESTS = {"log_rank": "Log-rank test", "gray": "Gray's test"}
_WHAT = {
    "survival": "Kaplan-Meier curves for",
    "risk": "Cumulative incidence of",
    "log_log": "Log(−log) plot for",
    "cumulative_hazard": "Cumulative hazard of",
}
_UP = {
    "survival": Axis("Survival (%)", 0, 1, "percent"),
    "risk": Axis("Cumulative incidence (%)", 0, None, "percent"),
    "log_log": Axis("log(−log(survival))"),
    "cumulative_hazard": Axis("Cumulative hazard", 0),
}


def survival(context: Context, output: Survival) -> Laid:
    plot, show = DataPlot(context, output), output.shown(context.plan)
    held = {row.outcome for row in context.measured(statistic="curve")}
    if output.by_each and not held:
        return _by_each(context, output, show)
    panels = [_panel(plot, output, place, show) for place in plot.places if place.subject not in held]
    narrow = len(panels) > 1 and (len(panels) > 2 or len(plot.series) <= 3)
    notes = [*_notes(context, output, show), *_cut_off(output, panels)]
    return plot.laid(_WHAT[show], panels, plot.legend("line"), notes, None if narrow else 1)


def _by_each(context: Context, output: Survival, show: str) -> Laid:
    plots = {
        name: DataPlot(replace(context, own=Results(context.measured(subgroup=name))), variant, bare=True)
        for name, variant in output.variants().items()
    }
    first, labels = plots[output.by_each[0]], {name: context.plan.variables[name].label for name in plots}
    panels = [_panel(plot, output, replace(plot.places[0], title=labels[name]), show) for name, plot in plots.items()]
    notes = [*_notes(context, output, show), *_cut_off(output, panels)]
    notes += _together([note for plot in plots.values() for note in plot.left_out()])
    title = f"{_WHAT[show]} {in_sentence(first.label(output.outcome[0]))}, by each of {counted(len(plots), 'variable')}"
    alt = f"{title}: {listed(map(in_sentence, labels.values()))}."
    figure = plot_figure(context, output, panels, first.legend("line"), alt, notes)
    return Laid([figure], [output.population_for(context.plan, output.outcome[0])], title)


def _together(notes: list[str], start: str = "Not shown: ") -> list[str]:
    """The panels' notes, with all that they leave out in one sentence."""
    lacking = dict.fromkeys(note.removeprefix(start).rstrip(".") for note in notes if note.startswith(start))
    return [note for note in notes if not note.startswith(start)] + [f"{start}{'; '.join(lacking)}."] * bool(lacking)


def _panel(plot: DataPlot, output: Survival, place: Place, show: str) -> Panel:
    context, layers = plot.context, list[Layer]()
    end = output.until
    ticks = multiples(output.every or time_step(end), 0, end)[:31] if end else []
    for series, curve in plot.drawn(place):
        x, y, end, ticks = curve["x"], curve["y"], curve["end"], curve["ticks"]
        layers.append(Line(x, y, series.pen, steps=True))
        if output.confidence:
            layers.append(Band(x, curve["lower"], curve["upper"], series.pen, steps=True))
        if output.censored and show != "log_log":
            layers.append(Points(x[curve["censored"]], y[curve["censored"]], series.pen, "ticks"))
    if show == "log_log":
        layers = [layer for layer in layers if isinstance(layer, Line) and np.isfinite(layer.y).any()]
    label = with_unit(plot.plan.variables[plot.plan.outcomes[place.subject].time or ""])
    across = Axis(f"{label}, log scale", scale="log") if show == "log_log" else Axis(label, 0, end, ticks=tuple(ticks))
    counts = None
    if output.at_risk and show != "log_log" and (layers or context.shell):
        at = tuple(ticks or range(5))
        rows = (
            (series.label, series.pen, tuple(map(context.numbers.count, values or [None] * len(at))))
            for series in plot.series
            for values in [[row.value for row in plot.rows(place, series, "at_risk")]]
        )
        counts = Counts(context.word("Number at risk"), at, tuple(rows))
    up, event = _UP[show], plot.plan.variables[plot.plan.outcomes[place.subject].event or ""]
    if show == "survival" and not _DEATH.search(f"{plot.label(place.subject)} {event.label}"):
        up = replace(up, label="Event-free (%)")
    return Panel(across, up, tuple(layers), place.title, _test(plot, output, place, show), counts)


def _test(plot: DataPlot, output: Survival, place: Place, show: str) -> str:
    if not output.test:
        return ""
    found = plot.context.measured(outcome=place.subject, level=place.level, statistic="test")
    name = _TESTS["gray" if show == "risk" and plot.plan.outcomes[place.subject].competing else "log_rank"]
    p = plot.context.numbers.p(found[0].p if found else None)
    return f"{name}: p {'' if p[0] in '<>' else '= '}{p}"


def _cut_off(output: Survival, panels: list[Panel]) -> Iterator[str]:
    for panel in panels:
        axis = ranged(panel.y, output.y_range)
        low, high = -np.inf if axis.low is None else axis.low, np.inf if axis.high is None else axis.high
        heights = [y for layer in panel.layers if isinstance(layer, Line) for y in layer.y if np.isfinite(y)]
        if any(y < low - 1e-9 or y > high + 1e-9 for y in heights):
            yield "A curve runs beyond the end of the axis, and is cut off there."
            return


def _notes(context: Context, output: Survival, show: str) -> Iterator[str]:
    competing = [context.plan.outcomes[name].competing for name in output.outcome]
    for name in competing:
        rival = f"'{context.plan.variables[name].label}'" if name else ""
        if show == "risk":
            yield (
                f"Aalen-Johansen estimates, with {rival} as a competing event."
                if name
                else "One minus the Kaplan-Meier estimate."
            )
        else:
            method = "Nelson-Aalen" if show == "cumulative_hazard" else "Kaplan-Meier"
            yield f"{method} estimates{f', censored at the competing event {rival}' if name else ''}."
    if show == "log_log":
        yield "Parallel curves suggest proportional hazards."
    elif output.censored:
        yield "Upright ticks mark censoring."
    if output.confidence:
        yield f"Bands are pointwise {percent_text(output.confidence)} confidence intervals on the log-log scale."
    if output.test:
        yield "The test is unstratified and covers all follow-up."


LAYOUTS = {"survival": survival}
