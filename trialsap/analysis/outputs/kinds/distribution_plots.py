"""The numbers of histograms, box plots, bar charts and cumulative plots."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from trialsap.analysis.outputs.plotted import Plotted, beyond
from trialsap.core.columns import Floats
from trialsap.core.dataset import Dataset
from trialsap.core.results import Result, Results
from trialsap.core.ticks import round_step
from trialsap.plan.model import Plan
from trialsap.plan.outputs.kinds.plots import BarChart, BoxPlot, Cumulative, Histogram
from trialsap.stats.describe import QuantileDefinition, quantile

_MOST_BARS = 500


def histogram(plan: Plan, dataset: Dataset | None, output: Histogram, results: Results) -> Iterator[Result]:
    if dataset is None:
        return
    data = Plotted(plan, dataset, output)
    for name in output.variable:
        values = data.values(name)
        parts, left_out = data.parts(name, [values])
        low, high = output.x_range or (-np.inf, np.inf)
        inside = [values[part.rows & (values >= low) & (values <= high)] for part in parts]
        every = np.concatenate(inside)
        width = _bar_width(every, output.width, max(map(len, inside)))
        whole = width == 1 and bool((every == np.round(every)).all())
        for part, own in zip(parts, inside, strict=True):
            bins, counts = np.unique(np.floor(own / width + 1e-9), return_counts=True)
            heights = counts / part.rows.sum() if output.show == "percent" else counts
            yield part.drawn(x=(bins + (0 if whole else 0.5)) * width, y=heights, width=width, whole=whole)
            yield from beyond(part, values, output.x_range)
        yield from left_out


def _bar_width(values: Floats, stated: float | None, largest_group: int) -> float:
    span = float(np.ptp(values)) if len(values) else 0.0
    if stated and span / stated <= _MOST_BARS:
        return stated
    bars = min(max(round(2 * math.sqrt(largest_group)), 8), 40)
    return round_step(span, bars, whole=bool((values == np.round(values)).all()))


def box_plot(plan: Plan, dataset: Dataset | None, output: BoxPlot, results: Results) -> Iterator[Result]:
    if dataset is None:
        return
    data = Plotted(plan, dataset, output)
    for name in output.variable:
        parts, left_out = data.parts(name, [data.values(name)])
        for part in parts:
            box = box_of(data.values(name)[part.rows], plan.formats.quantiles, tukey=output.whiskers == "tukey")
            yield part.drawn(**box)
            yield from map(part.result, ("lower_whisker", "q1", "median", "q3", "upper_whisker"), box.get("levels", ()))
            yield from beyond(part, data.values(name), output.y_range)
        yield from left_out


def box_of(values: Floats, definition: QuantileDefinition, *, tukey: bool) -> dict[str, Any]:
    """The five `levels` of a box and its `outliers` (Tukey 1977); nothing if there are no values."""
    q1, median, q3 = (quantile(values, q, definition) for q in (0.25, 0.5, 0.75))
    if q1 is None or q3 is None:
        return {}
    reach = 1.5 * (q3 - q1) * (1 + 1e-9) if tukey else np.inf
    near = (values >= q1 - reach) & (values <= q3 + reach)
    levels = [min(values[near].min(), q1), q1, median, q3, max(values[near].max(), q3)]
    return {"levels": levels, "outliers": np.unique(values[~near])}


def bar_chart(plan: Plan, dataset: Dataset | None, output: BarChart, results: Results) -> Iterator[Result]:
    if dataset is None:
        return
    data = Plotted(plan, dataset, output)
    meets = data.evaluated(output.percent_with) if output.percent_with else np.ones(len(data.owner))
    for name in output.variable:
        parts, left_out = data.parts(name, [data.values(name), meets])
        for part in parts:
            yield part.drawn()
            for level in plan.variables[name].type.shown_levels:
                rows = part.rows & data.has(name, level)
                count, total = meets[rows].sum(), int((rows if output.percent_with else part.rows).sum())
                yield part.result("count", count, term=level, n=total)
                yield part.result("proportion", count / total if total else None, term=level, n=total)
        yield from left_out


def cumulative(plan: Plan, dataset: Dataset | None, output: Cumulative, results: Results) -> Iterator[Result]:
    if dataset is None:
        return
    data = Plotted(plan, dataset, output)
    for name in output.variable:
        values = data.evaluated(f"date({name})") if plan.variables[name].type.kind == "datetime" else data.values(name)
        parts, left_out = data.parts(name, [values])
        every = np.concatenate([values[part.rows] for part in parts])
        for part in parts:
            if not part.rows.any():
                yield part.drawn()
                continue
            x, counts = np.unique(values[part.rows], return_counts=True)
            y = np.cumsum([0, *counts, 0]) / (counts.sum() if output.shown(plan) == "percent" else 1)
            yield part.drawn(x=np.array([every.min(), *x, every.max()]), y=y)
        yield from left_out


MEASURES = {"histogram": histogram, "box_plot": box_plot, "bar_chart": bar_chart, "cumulative": cumulative}
