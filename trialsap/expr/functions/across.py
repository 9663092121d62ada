"""Functions across participants, or across all the rows of a table, in the groups that `by=` makes."""

from collections.abc import Callable
from functools import partial

import numpy as np

from trialsap.core.columns import Bools, Floats, Ints
from trialsap.expr import registry
from trialsap.expr.context import Context
from trialsap.expr.frame import Frame
from trialsap.expr.functions.aggregates import chosen_rows, counts_values
from trialsap.expr.functions.along import one_table
from trialsap.expr.functions.values import like_a_sum, same_type
from trialsap.expr.groups import Groups, all_known, group_numbers
from trialsap.expr.nodes import ONE, Node, Scope
from trialsap.expr.operations import comparable, finite, slack
from trialsap.expr.registry import Run
from trialsap.expr.syntax import ExpressionError

GROUP = "Across participants"
define = partial(registry.define, GROUP)


def across_rows(context: Context, node: Node) -> None:
    """The call keeps the scope of its rows in `value`."""
    one_table(context, node)
    if "by" in node.options and not node.options["by"].items:
        raise ExpressionError("'by=' is empty. Name a variable, or remove it.")
    node.value = node.scope = None if node.scope == ONE else node.scope
    context.solitary = False


def _summarises(context: Context, node: Node) -> None:
    across_rows(context, node)
    if "by" not in node.options:
        node.scope = ONE


def _fixed_number(node: Node, low: float, high: float, wanted: str) -> float:
    given = node.args[1]
    if given.op != "constant" or not low <= given.value[0] <= high:
        raise ExpressionError(f"{node.op} needs {wanted}, written out, and not {given.quoted}.")
    return float(given.value[0])


def _has_a_share(context: Context, node: Node) -> None:
    _fixed_number(node, 0, 1, "a share from 0 to 1")


def _has_a_count(context: Context, node: Node) -> None:
    if not _fixed_number(node, 2, 1e6, "a whole number of groups, from 2").is_integer():
        raise ExpressionError(f"{node.op} needs a whole number of groups, and not {node.args[1].quoted}.")


def grouped(frame: Frame, node: Node, rows: Scope) -> tuple[Ints, int, Bools]:
    """Each row's group under `by=`, how many groups there are, and which rows have a group."""
    if "by" not in node.options:
        return np.zeros(frame.size(rows), dtype=np.intp), 1, np.ones(frame.size(rows), dtype=bool)
    keys = [_key(frame, key, rows) for key in node.options["by"].items]
    return *group_numbers(keys), all_known(keys)


def _key(frame: Frame, key: Node, rows: Scope) -> Floats:
    values = frame.each(key, rows)
    return values if key.op == "id" else comparable(frame, key, values)


def _read(frame: Frame, node: Node) -> tuple[Floats, Ints, int, Bools, Bools]:
    """The values, the groups and their number, the rows that have a group, and those of them that `where=` chooses."""
    with frame.felt_by(ONE):
        group, size, placed = grouped(frame, node, node.value)
        chosen = chosen_rows(frame, node, node.value)[0] & placed
        values = frame.each(node.args[0], node.value, chosen) if node.args else np.ones(len(chosen))
    return values, group, size, placed, chosen


def _overall(statistic: Callable[[Groups, Node], Floats], no_rows: float = np.nan) -> Run:
    def run(frame: Frame, node: Node) -> Floats:
        values, group, size, placed, chosen = _read(frame, node)
        kept = np.flatnonzero(chosen & ~np.isnan(values))
        kept = kept[np.lexsort((values[kept], group[kept]))]  # Sums then round alike in any order of the file.
        result = statistic(Groups(group[kept], values[kept], size), node)
        result[np.bincount(group[chosen], minlength=size) == 0] = no_rows
        return finite(frame, node, result if node.scope == ONE else np.where(placed, result[group], np.nan))

    return run


def _plain(statistic: Callable[[Groups], Floats], no_rows: float = np.nan) -> Run:
    return _overall(lambda groups, node: statistic(groups), no_rows)


def _ranked(calculate: Callable[[Ints, Ints, Ints, Node], Floats]) -> Run:
    """`calculate` takes how many in a value's group are below it, how many equal it, and how many there are."""

    def run(frame: Frame, node: Node) -> Floats:
        values, group, size, _, chosen = _read(frame, node)
        kept = np.flatnonzero(chosen & ~np.isnan(values))
        kept = kept[np.lexsort((values[kept], group[kept]))]
        groups = Groups(group[kept], values[kept], size)
        within = slack(groups.values[1:]) if node.args[0].kind == "number" else 0.0
        new = np.ones(len(kept), dtype=bool)
        new[1:] = (np.diff(groups.values) > within) | (np.diff(groups.group) > 0)
        tie = np.cumsum(new) - 1
        below = np.flatnonzero(new)[tie] - groups.starts[groups.group]
        result = np.full(len(values), np.nan)
        result[kept] = calculate(below, np.bincount(tie)[tie], groups.counts[groups.group], node)
        return result

    return run


_OPTIONS = "where: condition =, by: values ="

define(
    f"overall_count(x: rows =; {_OPTIONS})",
    "How many participants there are, or rows of a table, or values of x.",
    ("integer", counts_values, _summarises),
    _plain(Groups.count, 0),
)
define(
    f"overall_sum(x: number; {_OPTIONS})", "The total over everyone.", (like_a_sum, _summarises), _plain(Groups.sum, 0)
)
define(
    f"overall_mean(x: number; {_OPTIONS})",
    "The mean over everyone who has a value; of a condition, the share.",
    ("number", _summarises),
    _plain(Groups.mean),
)
define(
    f"overall_median(x: number; {_OPTIONS})",
    "The median over everyone who has a value.",
    ("number", _summarises),
    _plain(Groups.median),
)
define(
    f"overall_sd(x: number; {_OPTIONS})",
    "The standard deviation, with divisor n − 1.",
    ("number", _summarises),
    _plain(Groups.sd),
)
define(
    f"overall_min(x: ordered; {_OPTIONS})", "The lowest value of anyone.", (same_type, _summarises), _plain(Groups.min)
)
define(
    f"overall_max(x: ordered; {_OPTIONS})", "The highest value of anyone.", (same_type, _summarises), _plain(Groups.max)
)
define(
    f"overall_quantile(x: number, share: number; {_OPTIONS})",
    "The quantile at a share such as 0.25, by SAS's definition 5.",
    ("number", _has_a_share, _summarises),
    _overall(lambda groups, node: groups.quantile(node.args[1].value[0])),
)
define(
    f"rank(x: ordered; {_OPTIONS})",
    "The rank, from 1 for the lowest; ties share the mean of their ranks.",
    ("number", across_rows),
    _ranked(lambda below, equal, count, node: below + (equal + 1) / 2),
)
define(
    f"quantile_group(x: ordered, groups: number; {_OPTIONS})",
    "Which half, third or tenth x is in, from 1 for the lowest. A value at a quantile goes below it, so ties stay "
    "together.",
    ("integer", _has_a_count, across_rows),
    _ranked(lambda below, equal, count, node: below * node.args[1].value[0] // count + 1),
)
