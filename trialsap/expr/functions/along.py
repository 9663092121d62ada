"""Functions that look up and down a participant's rows of a table, in order of time."""

from collections.abc import Callable
from functools import partial

import numpy as np

from trialsap.core.columns import Bools, Floats, Ints
from trialsap.expr import registry
from trialsap.expr.context import Context
from trialsap.expr.frame import Frame
from trialsap.expr.functions.aggregates import (
    chosen_rows,
    in_time_order,
    on_a_time_scale,
    skipped_rows,
    skipped_values,
    table_read,
)
from trialsap.expr.functions.values import is_complete, like_a_sum, same_type
from trialsap.expr.nodes import ONE, Node, tables_in
from trialsap.expr.operations import finite
from trialsap.expr.registry import Run
from trialsap.expr.syntax import ExpressionError

GROUP = "Along a table"
define = partial(registry.define, GROUP)


def one_table(context: Context, node: Node) -> None:
    if len(tables := tables_in(node.scope)) > 1:
        raise ExpressionError(f"{node.op} runs over one table, not {tables[0]} and {tables[1]}. Sum one up first.")


def _runs_along(context: Context, node: Node) -> None:
    """The call keeps in `value` the scope within which it looks."""
    one_table(context, node)
    node.value = context.whole(table_read(node))


def _numbers_rows(context: Context, node: Node) -> None:
    if not node.args:
        node.scope = context.join([node.scope, context.home])
    if node.scope is None:
        node.value, context.solitary = ONE, False
    else:
        _runs_along(context, node)
        in_time_order(context, node)


def _latest(chosen: Bools, group: Ints) -> Ints:
    """For each row, the last chosen row of its group at or before it, or -1."""
    rows = np.maximum.accumulate(np.where(chosen, np.arange(len(chosen)), -1))
    return np.where(group[rows] == group, rows, -1)


def _soonest(chosen: Bools, group: Ints) -> Ints:
    rows = _latest(chosen[::-1], group[::-1])[::-1]
    return np.where(rows < 0, -1, len(rows) - 1 - rows)


def _at(values: Floats, rows: Ints) -> Floats:
    return np.where(rows < 0, np.nan, values[rows])


def _read(frame: Frame, node: Node, noun: str) -> tuple[Floats, Bools, Ints]:
    """The values, the rows that `where=` chooses, and each row's group."""
    with frame.felt_by(node.value):
        chosen, unknown = chosen_rows(frame, node, node.scope)
        values = frame.each(node.args[0], node.scope, chosen) if node.args else np.ones(len(chosen))
    frame.remark(skipped_rows(noun), node.value, frame.gathered(unknown, node.scope, node.value))
    return values, chosen, frame.index(node.value, node.scope)


def _neighbour(step: int, noun: str) -> Run:
    def run(frame: Frame, node: Node) -> Floats:
        values, chosen, group = _read(frame, node, noun)
        values, chosen, group = values[::step], chosen[::step], group[::step]
        result = np.full(len(values), np.nan)
        result[1:] = np.where(group[1:] == group[:-1], _at(values, _latest(chosen, group))[:-1], np.nan)
        return np.ascontiguousarray(result[::step])

    return run


def _carry(source: Callable[[Bools, Ints], Ints]) -> Run:
    def run(frame: Frame, node: Node) -> Floats:
        values, _, group = _read(frame, node, "")
        return _at(values, source(~np.isnan(values), group))

    return run


def _interpolate(frame: Frame, node: Node) -> Floats:
    values, _, group = _read(frame, node, "")
    time, known = frame.each(node.options["time"], node.scope), ~np.isnan(values)
    gaps = np.flatnonzero(~known)
    before, after = _latest(known, group)[gaps], _soonest(known, group)[gaps]
    span, result = time[after] - time[before], values.copy()
    share = np.where(span == 0, 0.5, (time[gaps] - time[before]) / span)
    result[gaps] = _at(values, before) + share * (_at(values, after) - _at(values, before))
    return finite(frame, node, result)


def _scan(combine: np.ufunc, values: Floats, group: Ints) -> Floats:
    """A running result within each group, by doubling, so that no group's rounding error reaches another."""
    result, step = values.astype(float), 1
    while (together := group[step:] == group[:-step]).any():
        result[step:] = np.where(together, combine(result[:-step], result[step:]), result[step:])
        step *= 2
    return result


def _running(combine: np.ufunc, neutral: float, noun: str) -> Run:
    def run(frame: Frame, node: Node) -> Floats:
        values, chosen, group = _read(frame, node, noun)
        gaps = chosen & np.isnan(values)
        result = _scan(combine, np.where(chosen & ~gaps, values, neutral), group)
        after_gap, after_value = _latest(gaps, group) >= 0, _latest(chosen & ~gaps, group) >= 0
        result[after_gap & (is_complete(node) | ~after_value)] = np.nan
        skipped = frame.gathered(after_gap & ~np.isnan(result), node.scope, node.value)
        frame.remark(skipped_values(node, noun), node.value, skipped)
        return finite(frame, node, result)

    return run


def _row_number(frame: Frame, node: Node) -> Floats:
    _, chosen, group = _read(frame, node, "the order of the records")
    counts = np.bincount(group[chosen], minlength=frame.size(node.value))
    return np.where(chosen, np.cumsum(chosen) - (np.cumsum(counts) - counts)[group], np.nan)


_ALONG = (_runs_along, in_time_order)
_OPTIONS = "where: condition =, complete: flag ="

define(
    "previous(x: value; where: condition =)",
    "x in the row before, even if it is missing there.",
    (same_type, *_ALONG),
    _neighbour(1, "the previous value"),
)
define(
    "next(x: value; where: condition =)",
    "x in the row after, even if it is missing there.",
    (same_type, *_ALONG),
    _neighbour(-1, "the next value"),
)
define("carry_forward(x: value)", "x, or else its last earlier value.", (same_type, *_ALONG), _carry(_latest))
define("carry_back(x: value)", "x, or else its first later value.", (same_type, *_ALONG), _carry(_soonest))
define(
    "interpolate(x: number)",
    "x, or else the point on a straight line in time between the known values on either side.",
    ("number", _runs_along, on_a_time_scale),
    _interpolate,
)
define(
    f"running_sum(x: number; {_OPTIONS})",
    "The sum of x up to and including this row.",
    (like_a_sum, *_ALONG),
    _running(np.add, 0, "the running total"),
)
define(
    f"running_min(x: ordered; {_OPTIONS})",
    "The lowest x up to and including this row.",
    (same_type, *_ALONG),
    _running(np.fmin, np.nan, "the lowest value so far"),
)
define(
    f"running_max(x: ordered; {_OPTIONS})",
    "The highest x up to and including this row.",
    (same_type, *_ALONG),
    _running(np.fmax, np.nan, "the highest value so far"),
)
define(
    "row_number(table: table =; where: condition =)",
    "The row's place among the participant's rows, from 1; missing in rows that `where=` leaves out. In a "
    "participant's variable, `row_number()` is their place in the file.",
    ("integer", _numbers_rows),
    _row_number,
)
