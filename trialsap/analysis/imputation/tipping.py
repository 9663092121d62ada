"""Tipping points: an analysis repeated over a grid of assumptions about missing values, and where it changes."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from trialsap.analysis.imputation.imputer import Filled, Imputer
from trialsap.analysis.imputation.pooling import NO_NUMBERS, is_effect
from trialsap.analysis.on_demand import OnDemand
from trialsap.core.columns import Bools, Column
from trialsap.core.dataset import Dataset
from trialsap.core.results import Result
from trialsap.core.seeds import stream
from trialsap.core.wording import number_text
from trialsap.derive import candidates
from trialsap.methods import statistics
from trialsap.methods.statistics import ASSUMED_EVENTS, TEST, TIPPING_POINT
from trialsap.plan.analyses import Analysis
from trialsap.plan.model import Plan
from trialsap.plan.tipping import Point, TippingSpec, point_name

Analyse = Callable[[Sequence[Filled]], Sequence[Result]]
"""The rows of an analysis with these columns set, pooled if there are several sets."""

HALVINGS = 8


def tipping_rows(plan: Plan, analysis: Analysis, dataset: Dataset, analyse: Analyse) -> list[Result]:
    """What an entry's `tipping_point` adds to the rows of an analysis of `dataset`. Raises FitError."""
    entry = plan.sensitivity[analysis.name]
    if entry.tipping_point is None:
        return []
    if entry.impute:
        members = candidates(plan, dataset, analysis.population, entry.impute.variables)
        imputer = Imputer(plan, dataset, entry.impute, name=analysis.name, arm=analysis.arm, members=members)
        return tip_by_delta(entry.tipping_point, imputer, analyse)
    members = dataset.populations[analysis.population].members
    variable = entry.tipping_point.variable or analysis.spec.variable or ""
    random = stream(plan.trial.seed, "tipping_point", analysis.name, variable)
    column, arm = dataset.column(variable), dataset.column(analysis.arm)
    return tip_by_events(entry.tipping_point, variable, column, arm, members, random, analyse)


def conclusion(row: Result, rows: Sequence[Result]) -> str | None:
    """What a row shows, in words that follow "the result is": against its margin among `rows`, or else no effect."""
    margin = replace(row, statistic="non_inferiority", term=row.statistic).key
    if verdict := next((each for each in rows if each.key == margin), None):
        return None if verdict.value is None else "non-inferior" if verdict.value else "not shown to be non-inferior"
    no_effect = 1 if statistics()[row.statistic].scale == "ratio" else 0
    if row.p is not None:
        significant = row.p < round(1 - (row.confidence or 0.95), 12)
    elif row.lower is not None and row.upper is not None:
        significant = not row.lower <= no_effect <= row.upper
    else:
        return None
    if significant and is_effect(row) and row.value is not None:
        return f"significantly {'below' if row.value < no_effect else 'above'} {no_effect}"
    return "significant" if significant else "not significant"


def tip_by_delta(tipping: TippingSpec, imputer: Imputer, analyse: Analyse) -> list[Result]:
    """The grid of shifts of imputed values. Every point shifts the same imputations, so results vary smoothly."""
    variable = tipping.variable or imputer.spec.variables[0]
    drawn = [imputer.pieces(index) for index in range(imputer.spec.m)]

    def at(point: Point) -> Sequence[Result]:
        return analyse(OnDemand(partial(imputer.fill, further={variable: point}), drawn))

    return _Grid(tipping, at).rows()


def tip_by_events(
    tipping: TippingSpec,
    variable: str,
    column: Column,
    arm: Column,
    members: Bools,
    random: np.random.Generator,
    analyse: Analyse,
) -> list[Result]:
    """The grid of shares of a boolean's missing values that are events, each rounded to whole participants.

    They are taken in one random order, which matters only to a model with covariates.
    """
    queues = {
        label: random.permutation(np.flatnonzero(members & ~column.known & (arm.values == code)))
        for code, label in enumerate(arm.type.labels)
        if label in tipping.events
    }

    def events(label: str, share: float) -> int:
        return math.floor(share * len(queues[label]) + 0.5 + 1e-9)

    def at(point: Point) -> Sequence[Result]:
        values = column.values.copy()
        for label, share in point.items():
            values[queues[label]] = np.arange(len(queues[label])) < events(label, share)
        return analyse([{variable: Column(column.type, values)}])

    def counted(row: Result) -> Result:
        share = next(point[row.arm] for point in tipping.points if point_name(point) == row.level)
        return replace(row, value=events(row.arm, share), n=len(queues[row.arm]))

    rows = _Grid(tipping, at, len(queues[tipping.swept])).rows()
    return [*rows, *map(counted, _assumed(tipping, rows))]


def tipping_blanks(tipping: TippingSpec, rows: Iterable[Result]) -> list[Result]:
    """The rows that a tipping-point analysis adds to these, with no numbers. They keep their notes."""
    judged = [replace(row, **NO_NUMBERS) for row in _judged(rows).values()]
    grid = [replace(row, level=point_name(point)) for point in tipping.points for row in judged]
    tips = [_tip_row(row, others) for others in tipping.lines for row in judged]
    return [*grid, *tips, *_assumed(tipping, grid)]


def _judged(rows: Iterable[Result]) -> dict[tuple[str, ...], Result]:
    return {
        row.key: row
        for row in rows
        if not (row.subgroup or row.level or row.term) and (is_effect(row) or row.statistic == TEST.name)
    }


def _tip_row(row: Result, others: Point) -> Result:
    idle: dict[str, Any] = {} if row.value is None and row.p is None else {"note": "", "status": ""}
    blank = replace(row, **NO_NUMBERS, **idle, confidence=None, series={})
    return replace(blank, statistic=TIPPING_POINT.name, term=row.statistic, level=point_name(others))


def _assumed(tipping: TippingSpec, rows: Sequence[Result]) -> list[Result]:
    models = {(row.outcome, row.analysis, row.method, row.population) for row in rows}
    return [
        Result(ASSUMED_EVENTS.name, outcome=o, analysis=a, method=m, population=p, level=point_name(point), arm=arm)
        for o, a, m, p in sorted(models)
        for point in tipping.points
        for arm in tipping.events
    ]


class _Grid:
    """Analyses each point once. `whole` is the number of missing values in the swept arm, where values are shares."""

    def __init__(self, tipping: TippingSpec, at: Callable[[Point], Sequence[Result]], whole: int = 0) -> None:
        self.tipping, self._at, self.whole = tipping, at, whole
        self._done: dict[str, Sequence[Result]] = {}

    def rows(self) -> list[Result]:
        judged = {point_name(point): _judged(self.at(point)) for point in self.tipping.points}
        grid = [replace(row, level=name) for name, rows in judged.items() for row in rows.values()]
        effects = {key: row for rows in judged.values() for key, row in rows.items()}
        return [*grid, *(self._tip(row, others) for others in self.tipping.lines for row in effects.values())]

    def at(self, point: Point) -> Sequence[Result]:
        name = point_name({arm: point[arm] for arm in self.tipping.axes})
        if name not in self._done:
            self._done[name] = [replace(row, series={}) for row in self._at(point)]
        return self._done[name]

    def _tip(self, row: Result, others: Point) -> Result:
        """The first change of conclusion going out from the value nearest to zero, in whichever direction is nearer."""
        arm, values, tip = self.tipping.swept, self.tipping.axes[self.tipping.swept], _tip_row(row, others)

        def verdict(value: float) -> str | None:
            rows = self.at({**others, arm: value})
            return next((conclusion(each, rows) for each in rows if each.key == row.key), None)

        if None in map(verdict, values):
            return replace(tip, note="Not estimable: part of the grid has no result.", status="failed")
        start = values.index(min(values, key=abs))
        first, changes = verdict(values[start]), []
        for path in (values[start:], values[start::-1]):
            if step := next(((a, b) for a, b in pairwise(path) if verdict(b) != first), None):
                changes.append(self._narrow(*step, lambda value: verdict(value) == first))
        if not changes:
            span = f"from {number_text(values[0])} to {number_text(values[-1])}"
            return replace(tip, note=f"No tipping point: the result is {first} at each value {span} for {arm}.")
        value = min(changes, key=lambda change: abs(change - values[start]))
        if (then := verdict(value)) is None:
            return replace(tip, note="Not estimable: the analysis gave no result near it.", status="failed")
        count = f" ({round(value * self.whole)} of the {self.whole} missing)" if self.whole else ""
        return replace(tip, value=value, note=f"At this value for {arm}{count}, a result that was {first} is {then}.")

    def _narrow(self, same: float, changed: float, holds: Callable[[float], bool]) -> float:
        """Halves a step of the grid, to the participant or to 1/256 of the step, and gives its changed end."""
        if self.whole:
            low, high = (math.floor(share * self.whole + 0.5 + 1e-9) for share in (same, changed))
            while abs(high - low) > 1:
                count = (low + high) // 2
                low, high = (count, high) if holds(count / self.whole) else (low, count)
            return high / self.whole
        for _ in range(HALVINGS):
            middle = (same + changed) / 2
            same, changed = (middle, changed) if holds(middle) else (same, middle)
        return changed
