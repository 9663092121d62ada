"""Draws again the default values that break a plan's checks, lookups or outcomes, so that the plan runs on them."""

from collections.abc import Collection, Iterator

import numpy as np

from trialsap.core.columns import Bools, Column, table_of
from trialsap.core.dataset import Dataset
from trialsap.derive.derivation import Derivation
from trialsap.expr import ExpressionError
from trialsap.expr.frame import Frame
from trialsap.expr.nodes import Scope
from trialsap.plan.definitions_steps import VariableStep
from trialsap.plan.model import Plan
from trialsap.simulate.defaults import Defaults

_ATTEMPTS = 40


def mend(plan: Plan, dataset: Dataset, defaults: Defaults, free: Collection[str]) -> Dataset:
    """Only the variables in `free` change. A value that still fails after many draws is made missing."""
    free = set(free) - {plan.data.id, plan.data.arm}
    needed = {*plan.definitions.times.values(), plan.data.arm}
    needed |= plan.definitions.upstream(needed)
    for attempt in range(1, _ATTEMPTS + 2) if free else ():
        faulty: dict[str, Bools] = {}
        for reads, scope, rows in _failures(plan, dataset):
            for name in free & {*reads, *plan.definitions.upstream(reads)}:
                faulty[name] = faulty.get(name, False) | _rows_of(dataset, table_of(name), scope, rows)
        if not faulty:
            break
        columns = {}
        for name, rows in faulty.items():
            new = defaults.draw(name, dataset.table(table_of(name)), attempt).values
            new = new if attempt <= _ATTEMPTS or name in needed else np.full(len(new), np.nan)
            columns[name] = Column(dataset.column(name).type, np.where(rows, new, dataset.column(name).values))
        dataset = dataset.with_columns(columns)
    return dataset


Failure = tuple[tuple[str, ...], Scope, np.ndarray]
"""What a failed condition reads, its table, and the `lines` of the failed rows."""


def _failures(plan: Plan, dataset: Dataset) -> Iterator[Failure]:
    definitions = plan.definitions
    work = Derivation(definitions, dataset, plan.trial.seed)
    frame = work.frame
    work.arrange_tables(known=plan.data.entries())
    for key, step in definitions.steps.items():
        if not isinstance(step, VariableStep):
            work.take(key, step)
            continue
        column, remarks = frame.evaluate(step.node, table_of(key), step.identity)
        yield from (_failure(frame, step.reads, one.scope, one.rows) for one in remarks if one.keys)
        work.set(key, column)
    conditions = [
        (check.node, check.reads, check.table) for check in definitions.checks if check.spec.severity == "error"
    ]
    for text, table in _implied(plan):
        try:
            conditions.append((*definitions.compiled(text, table), table))
        except ExpressionError:  # A name that an outcome may use, but an expression cannot.
            continue
    for node, reads, table in conditions:
        if (failed := frame.evaluate(node, table)[0].values == 0).any():
            yield _failure(frame, reads, table, failed)


def _failure(frame: Frame, reads: tuple[str, ...], scope: Scope, rows: Bools) -> Failure:
    if scope in frame.tables:
        return reads, scope, frame.tables[scope].lines[rows]
    return reads, None, frame.tables[None].lines[frame.index(None, scope)[rows] if scope else slice(None)]


def _implied(plan: Plan) -> Iterator[tuple[str, str | None]]:
    """What the analyses take for granted."""
    for name in (plan.data.arm, *plan.definitions.times.values()):
        yield f"not missing({name})", table_of(name)
    for outcome in plan.outcomes.values():
        for name in filter(None, (outcome.time, outcome.exposure, *(level.time for level in outcome.hierarchy))):
            yield f"{name} > 0", table_of(name)
        if outcome.exposure:
            yield f"{outcome.variable} >= 0", table_of(outcome.exposure)
        if outcome.competing:
            yield f"not ({outcome.event} and {outcome.competing})", None


def _rows_of(dataset: Dataset, table: str | None, scope: Scope, lines: np.ndarray) -> Bools:
    """The rows of `table` behind the failed rows of `scope`: those very rows, or their participants'."""
    source, target = dataset.table(scope), dataset.table(table)
    failed = np.isin(source.lines, lines)
    if table == scope:
        return failed
    if any(name and dataset.tables[name].owner is None for name in (table, scope)):
        return np.zeros(len(target), dtype=bool)
    people = np.flatnonzero(failed) if source.owner is None else source.owner[failed]
    return np.isin(np.arange(len(target)) if target.owner is None else target.owner, people)
