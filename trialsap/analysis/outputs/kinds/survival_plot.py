"""The curves of a survival figure, and its numbers at risk."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from trialsap.analysis.outputs.plotted import Part, Plotted
from trialsap.core.columns import Floats
from trialsap.core.dataset import Dataset
from trialsap.core.results import MAIN, Result, Results
from trialsap.core.ticks import multiples, time_step
from trialsap.core.wording import number_text
from trialsap.plan.model import Plan
from trialsap.plan.outputs.kinds.plots import Survival
from trialsap.stats.fit import FitError
from trialsap.stats.inference import chi_square_p
from trialsap.stats.survival.curves import aalen_johansen, kaplan_meier, nelson_aalen, steps_until
from trialsap.stats.survival.rank_tests import gray, log_rank

_MOST_TICKS = 30

Times = tuple[Floats, Floats, Floats | None]
"""The time, the event, and the competing event where the curve allows for one."""


def survival(plan: Plan, dataset: Dataset | None, output: Survival, results: Results) -> Iterator[Result]:
    if dataset is None:
        return
    for name, variant in output.variants().items():
        yield from (replace(row, subgroup=name) for row in _curves(plan, dataset, variant, results))


def _curves(plan: Plan, dataset: Dataset, output: Survival, results: Results) -> Iterator[Result]:
    data, show = Plotted(plan, dataset, output), output.shown(plan)
    for outcome in output.outcome:
        planned = results.where(outcome=outcome, analysis=output.analysis or MAIN, subgroup="")
        if held := next((row for row in planned if row.status in ("withheld", "not_triggered")), None):
            yield Result("curve", outcome=outcome, note=held.note, status=held.status)
            continue
        roles = {role: data.values(name) for role, name in plan.outcomes[outcome].roles.items()}
        parts, left_out = data.parts(outcome, list(roles.values()))
        times = (roles["time"], roles["event"], roles.get("competing") if show == "risk" else None)
        end = output.until or max(roles["time"][part.rows].max(initial=0) for part in parts) or 1.0
        step = output.every if output.every and end / output.every <= _MOST_TICKS else time_step(end)
        try:
            rows = [row for part in parts for row in _curve(part, times, output, show, end, multiples(step, 0, end))]
        except FitError as error:
            yield Result("curve", outcome=outcome, note=f"Not drawn: {error}.", status="failed")
            continue
        yield from (*rows, *left_out)
        for level in output.panel_levels(plan) if output.test else ():
            yield _test([part for part in parts if part.blank.level == level], times)


def _curve(part: Part, times: Times, output: Survival, show: str, end: float, ticks: list[float]) -> Iterator[Result]:
    time, event = times[0][part.rows], times[1][part.rows]
    if times[2] is not None:
        curve = aalen_johansen(time, event, times[2][part.rows])
    else:
        curve = (nelson_aalen if show == "cumulative_hazard" else kaplan_meier)(time, event)
    lower, upper = curve.band(output.confidence) if output.confidence else (curve.estimate, curve.estimate)
    shown = steps_until(curve.time, end)
    x = np.concatenate([[0.0], curve.time[:shown], [min(end, time.max(initial=0))]])
    y, lower, upper = (_held(values[:shown], curve.start) for values in (curve.estimate, lower, upper))
    censored = np.concatenate([[False], curve.censored[:shown] > 0, [False]])
    if show == "risk" and times[2] is None:
        y, lower, upper = 1 - y, 1 - upper, 1 - lower
    if show == "log_log":
        y = np.log(-np.log(np.where((y > 0) & (y < 1) & (x > 0), y, np.nan)))
        x = np.where(np.isnan(y) & (np.cumsum(~np.isnan(y)) == 0), np.nan, x)
    yield part.drawn(x=x, y=y, lower=lower, upper=upper, censored=censored, end=end, ticks=ticks)
    yield part.result("events", event.sum())
    for tick, count in zip(ticks, curve.numbers_at_risk(np.array(ticks)), strict=True):
        yield part.result("at_risk", count, time=number_text(tick))


def _held(values: Floats, start: float) -> Floats:
    """From the start, and on to the end of follow-up."""
    values = np.append(start, values)
    return np.append(values, values[-1])


def _test(parts: Sequence[Part], times: Times) -> Result:
    filled = [np.flatnonzero(part.rows) for part in parts if part.rows.any()]
    blank = replace(parts[0].blank, statistic="test", arm="", used="log_rank" if times[2] is None else "gray")
    try:
        if len(filled) < 2:
            raise FitError("fewer than two groups have anyone in them")
        rows, group = np.concatenate(filled), np.repeat(np.arange(len(filled)), [len(one) for one in filled])
        time, event, rival = times[0][rows], times[1][rows] == 1, times[2]
        value, df = log_rank(time, event, group) if rival is None else gray(time, event, rival[rows] == 1, group)
    except FitError as error:
        return replace(blank, note=f"Not estimable: {error}.", status="failed")
    return replace(blank, value=value, df=df, p=chi_square_p(value, df), n=len(rows))


MEASURES = {"survival": survival}
