"""What forest plots share: the axis of estimates, and pages for a long one."""

import math
from collections.abc import Sequence
from dataclasses import replace

from trialsap.core.results import Result
from trialsap.core.ticks import multiples, round_step
from trialsap.document.charts import Axis, Forest, ForestRow, Mark, Strip
from trialsap.document.model import Figure
from trialsap.report.context import Context
from trialsap.report.numbers import statistic_of
from trialsap.report.plots import ranged

_ROWS_ON_A_PAGE = {False: 42, True: 24}
_FURTHEST = 10
"""An interval is cut where it reaches this many times beyond every estimate of a ratio."""


def marks_of(row: Result) -> tuple[Mark, ...]:
    if row.value is None:
        return ()
    return (Mark(row.value, row.lower, row.upper, row.lower is not None or row.upper is not None),)


def estimate_strip(
    context: Context, statistic: str, rows: Sequence[Result], limits: Sequence[float] | None, sides: tuple[str, str]
) -> Strip:
    """A strip whose axis has round ends, and holds the estimates and the value for no effect."""
    about = statistic_of(statistic)
    label, values = context.word(about.label), [row.value for row in rows if row.value is not None]
    ends = [x for row in rows if row.value is not None for x in (row.value, row.lower, row.upper) if x is not None]
    if about.scale == "ratio":
        values, ends = ([1.0, *(x for x in numbers if x > 0)] for numbers in (values, ends or [0.25, 4]))
        if len(values) > 1:
            ends = [min(max(end, min(values) / _FURTHEST), max(values) * _FURTHEST) for end in ends]
        axis = Axis(f"{label}, log scale", 1 / _round_ratio(1 / min(ends)), _round_ratio(max(ends)), "log")
        return Strip("", ranged(axis, limits), 1.0, sides)
    percent = about.scale == "proportion" and context.formats.proportions == "percent"
    axis = Axis(f"{label} (percentage points)", scale="percent") if percent else Axis(label)
    if ends:
        step = round_step(max(*ends, 0) - min(*ends, 0), 5)
        low, high = math.floor(min(*ends, -step / 2) / step), math.ceil(max(*ends, step / 2) / step)
        ticks = tuple(multiples(step, low * step, high * step)) if limits is None else ()
        axis = replace(axis, low=low * step, high=high * step, ticks=ticks)
    return Strip("", ranged(axis, limits), 0.0 if ends or limits else None, sides)


def _round_ratio(ratio: float) -> float:
    power = 10.0 ** math.floor(math.log10(ratio))
    return next(power * factor for factor in (1.25, 1.5, 2, 3, 5, 10) if power * factor >= ratio)


def paged(forest: Forest, alt: str, notes: Sequence[str]) -> list[Figure]:
    """A figure for each page, cut before a row that is not indented where there is one."""
    most, rows = _ROWS_ON_A_PAGE[forest.wide], list(forest.rows)
    pages: list[list[ForestRow]] = []
    while len(rows) > most:
        even = math.ceil(len(rows) / math.ceil(len(rows) / most))
        cuts = [at for at in range(most // 3, most + 1) if not rows[at].indent]
        cut = min(cuts, key=lambda at: abs(at - even), default=even)
        pages.append(rows[:cut])
        again = [ForestRow((f"{row.cells[0]} (continued)",), row.bold) for row in pages[-1] if not row.indent]
        rows = (again[-1:] if rows[cut].indent else []) + rows[cut:]
    figures = [Figure(replace(forest, rows=tuple(page)), alt) for page in (*pages, rows)]
    return [*figures[:-1], replace(figures[-1], notes=tuple(dict.fromkeys(notes)))]
