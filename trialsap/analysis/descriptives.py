"""The rows that describe an outcome in each arm, within each subgroup level and at each time."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from trialsap.analysis.samples import Cases
from trialsap.core.columns import Floats
from trialsap.core.results import OVERALL, Pooling, Result
from trialsap.core.wording import number_text
from trialsap.plan.analyses import Analysis
from trialsap.stats.describe import QuantileDefinition, summarise
from trialsap.stats.fit import FitError

_AVERAGED = Pooling("mean")

Description = Iterator[tuple[str, str, float | None]]
"""Each number's statistic, term and value."""


def describe(cases: Cases) -> list[Result]:
    """`n` counts participants with a value, and `missing` the rest of the arm."""
    analysis, rows = cases.analysis, []
    values = {role: cases.column(name).values for role, name in analysis.spec.roles.items()}
    arm = cases.dataset.column(analysis.arm).values
    groups = {"": cases.members}
    if analysis.by:
        by = cases.dataset.column(analysis.by)
        inside = {level: by.values == by.type.labels.index(level) for level in analysis.levels}
        groups = {level: cases.members & (own | cases.shared) for level, own in inside.items()}
    times: tuple[float | None, ...] = cases.times or (None,)
    for time in times:
        known, label, fault = cases.complete(time), "" if time is None else number_text(time), ""
        try:
            if time is not None:
                cases.require_one_row_each(known)
        except FitError as error:
            fault = f"Not estimable: {error}."
        for level, group in groups.items():
            for code, name in enumerate((*analysis.arms, OVERALL)):
                people = group if name == OVERALL else group & (arm == code)
                taken = np.flatnonzero(known & people[cases.owner])
                n = len(np.unique(cases.owner[taken])) if analysis.table else len(taken)
                counts = [("n", "", n), ("missing", "", int(people.sum()) - n)]
                found = _numbers(analysis, {role: x[taken] for role, x in values.items()}, cases.plan.formats.quantiles)
                keys = {"level": level, "time": label, "arm": name}
                rows += [_row(statistic, term, value, keys) for statistic, term, value in counts]
                rows += [_row(statistic, term, value, keys, fault) for statistic, term, value in found]
    return rows


def blank_descriptives(analysis: Analysis, times: Sequence[float]) -> list[Result]:
    nothing = {role: np.empty(0) for role in analysis.spec.roles}
    numbers = [("n", "", None), ("missing", "", None), *_numbers(analysis, nothing, 5)]
    return [
        Result(statistic, level=level, time=time, arm=arm, term=term)
        for time in [number_text(time) for time in times] or [""]
        for level in analysis.levels or [""]
        for arm in (*analysis.arms, OVERALL)
        for statistic, term, _ in numbers
    ]


def _row(statistic: str, term: str, value: float | None, keys: Mapping[str, str], fault: str = "") -> Result:
    number = None if value is None or fault else float(value)
    return Result(
        statistic, number, level=keys["level"], time=keys["time"], arm=keys["arm"], term=term,
        note=fault, status="failed" if fault else "", pooling=_AVERAGED,
    )  # fmt: skip


def _numbers(analysis: Analysis, values: Mapping[str, Floats], quantiles: QuantileDefinition) -> Description:
    form = analysis.form
    if form == "binary":
        y = values["variable"]
        yield "events", "", y.sum()
        yield "risk", "", y.mean() if len(y) else None
    elif form in ("ordinal", "categorical"):
        for code, level in enumerate(analysis.setting.outcome["variable"].type.labels):
            yield "count", level, (values["variable"] == code).sum()
    elif form == "survival":
        yield "events", "", values["event"].sum()
        if "competing" in values:
            yield "competing_events", "", values["competing"].sum()
        yield "exposure", "", values["time"].sum()
    elif form == "rate":
        events, exposure = values["variable"].sum(), values["exposure"].sum()
        yield "events", "", events
        yield "exposure", "", exposure
        yield "rate", "", events / exposure if exposure > 0 else None
    summarised = {"continuous": ("variable",), "rate": ("variable",), "economic": ("cost", "effect")}.get(form, ())
    for role in summarised:
        for statistic, value in summarise(values[role], quantiles).items():
            if statistic != "sum":
                yield statistic, "" if role == "variable" else role, value
