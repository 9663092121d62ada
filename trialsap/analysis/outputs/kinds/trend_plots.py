"""The numbers of figures of one variable against another: means and scatter plots."""

import math
from collections.abc import Iterator

import numpy as np

from trialsap.analysis.outputs.plotted import Part, Plotted, beyond
from trialsap.core.columns import Bools, Floats
from trialsap.core.dataset import Dataset
from trialsap.core.results import Result, Results
from trialsap.core.ticks import round_step
from trialsap.core.wording import number_text
from trialsap.plan.model import Plan
from trialsap.plan.outputs.kinds.plots import Means, Scatter
from trialsap.stats.contingency import wilson
from trialsap.stats.describe import quantile
from trialsap.stats.inference import critical_value

_MOST_POINTS = 40
"""With more distinct values of x than this, they are rounded even if the plan gives no width."""


def means(plan: Plan, dataset: Dataset | None, output: Means, results: Results) -> Iterator[Result]:
    """A participant with several values at one point counts once, with their mean."""
    if dataset is None:
        return
    data, across = Plotted(plan, dataset, output), plan.variables[output.across(plan)]
    x = data.values(across.name)
    low, high = output.x_range or (-np.inf, np.inf)
    for name in output.variable:
        y = data.values(name)
        parts, left_out = data.parts(name, [x, y])
        inside = np.any([part.rows for part in parts], axis=0) & (x >= low) & (x <= high)
        points, width = (x, None) if across.type.labels else _binned(plan, output, x, inside)
        for part in parts:
            drawn, averaged = [], False
            for point in np.unique(points[part.rows & inside]):
                rows = part.rows & inside & (points == point)
                _, person, counts = np.unique(data.owner[rows], return_inverse=True, return_counts=True)
                averaged |= bool((counts > 1).any())
                label = across.type.labels[int(point)] if across.type.labels else number_text(point)
                drawn.append(_summary(plan, output, part, np.bincount(person, y[rows]) / counts, label))
            yield part.drawn(width=width, averaged=averaged)
            yield from (*drawn, *beyond(part, x, output.x_range))
        yield from left_out


def _binned(plan: Plan, output: Means, x: Floats, inside: Bools) -> tuple[Floats, float | None]:
    """Where each row is drawn, and the width to which `x` was rounded. A half goes up, and a cut belongs below."""
    seen, points = x[inside], np.full(len(x), np.nan)
    if output.quantiles and len(seen):
        shares = np.arange(1, output.quantiles) / output.quantiles
        part = np.searchsorted(np.array([quantile(seen, q, plan.formats.quantiles) for q in shares]), x)
        for one in np.unique(part[inside]):
            points[part == one] = np.median(x[inside & (part == one)])
        return points, None
    distinct, place = np.unique(seen, return_inverse=True)
    width = output.width or (round_step(float(np.ptp(seen)), 14) if len(distinct) > _MOST_POINTS else None)
    distinct = np.floor(distinct / width + 0.5 + 1e-9) * width if width else distinct
    points[inside] = np.array([float(number_text(value)) for value in distinct])[place]
    return points, width


def _summary(plan: Plan, output: Means, part: Part, values: Floats, point: str) -> Result:
    n, mean = len(values), float(values.mean())
    if output.show == "median":
        q1, median, q3 = (quantile(values, q, plan.formats.quantiles) for q in (0.25, 0.5, 0.75))
        return part.result("median", median, lower=q1, upper=q3, n=n, time=point)
    lower = upper = None
    boolean = plan.variables[part.blank.outcome].type.kind == "boolean"
    if boolean and np.isin(values, (0, 1)).all():
        lower, upper = wilson(int(values.sum()), n, output.confidence)
    elif n > 1:
        half = critical_value(output.confidence, n - 1) * float(values.std(ddof=1)) / math.sqrt(n)
        lower, upper = (max(mean - half, 0), min(mean + half, 1)) if boolean else (mean - half, mean + half)
    return part.result("mean", mean, lower=lower, upper=upper, n=n, time=point, confidence=output.confidence)


def scatter(plan: Plan, dataset: Dataset | None, output: Scatter, results: Results) -> Iterator[Result]:
    if dataset is None:
        return
    data = Plotted(plan, dataset, output)
    across = data.values(output.across(plan))
    for name in output.variable:
        up = data.values(name)
        parts, left_out = data.parts(name, [across, up])
        (left, right), (bottom, top) = (limits or (-np.inf, np.inf) for limits in (output.x_range, output.y_range))
        off = (across < left) | (across > right) | (up < bottom) | (up > top)
        for part in parts:
            x, y, line = across[part.rows], up[part.rows], {}
            if output.line and len(x) and np.ptp(x) > 0:
                slope = (x - x.mean()) @ y / ((x - x.mean()) ** 2).sum()
                ends = np.array([x.min(), x.max()])
                line = {"line_x": ends, "line_y": y.mean() + slope * (ends - x.mean())}
                yield part.result("slope", slope, n=len(x))
            yield part.drawn(x=across[part.rows & ~off], y=up[part.rows & ~off], **line)
            yield from beyond(part, off.astype(float), (0, 0))
        yield from left_out


MEASURES = {"means": means, "scatter": scatter}
