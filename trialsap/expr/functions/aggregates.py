"""Functions that sum up a participant's rows of a table."""

from collections.abc import Callable
from functools import partial

import numpy as np

from trialsap.core.columns import Bools, Floats
from trialsap.core.problems import suggest
from trialsap.core.wording import in_sentence
from trialsap.expr import registry
from trialsap.expr.calls import ACROSS
from trialsap.expr.context import Context, WrongRows
from trialsap.expr.frame import Frame
from trialsap.expr.functions.dates import SECONDS
from trialsap.expr.functions.values import is_complete, like_a_sum, same_type
from trialsap.expr.groups import Groups
from trialsap.expr.kinds import alike, said
from trialsap.expr.nodes import Node, Scope, tables_in
from trialsap.expr.operations import comparable, finite, slack
from trialsap.expr.registry import Run
from trialsap.expr.syntax import ExpressionError

GROUP = "From a table to a participant"
define = partial(registry.define, GROUP)

Statistic = Callable[[Groups, Callable[[str], Floats], Node], Floats]
"""Takes the known values, and a function that gives one of the call's options for those same rows."""


_PICKING = ("first", "last", "nearest")
"""These skip a missing value only where its row is the one that they would have picked."""


def table_read(node: Node) -> str:
    """The table whose rows a call runs over."""
    if tables := tables_in(node.scope):
        return tables[-1]
    others = [f"{ACROSS[node.op]}(a, b)"] if node.op in ACROSS else []
    others += [f"overall_{node.op}(x) across participants"] if f"overall_{node.op}" in registry.FUNCTIONS else []
    hint = f"Use {', or '.join(others)}." if others else "Name a table's variable, as in visits.sbp."
    raise ExpressionError(f"{node.op} runs over the rows of a table, and {node.args[0].quoted} is of none. {hint}")


def in_time_order(context: Context, node: Node) -> None:
    """Reading the time makes the call wait until the rows are in order."""
    if time := context.time(table_read(node)):
        node.options["time"] = time


def on_a_time_scale(context: Context, node: Node) -> None:
    in_time_order(context, node)
    if "time" not in node.options or node.options["time"].kind == "ordinal":
        table = table_read(node)
        raise ExpressionError(f"{node.op} needs a time that is a number or a date. Set data.tables.{table}.time.")


def _gathers(context: Context, node: Node) -> None:
    """The call keeps the scope of its rows in `value`, and takes that of its result."""
    table, tables = table_read(node), tables_in(node.scope)
    if len(tables) == 2 and node.args[0].scope == tables[0]:
        raise WrongRows(
            f"{node.op} is given {node.args[0].quoted}, but its options read the rows of {table}. "
            f"Sum those up first, as with any() or first()."
        )
    node.value, node.scope = node.scope, tables[0] if len(tables) == 2 else context.whole(table)


def counts_values(context: Context, node: Node) -> None:
    if node.args and node.args[0].kind == "boolean":
        total, rows = node.op.replace("count", "sum"), "table, " if node.op == "count" else ""
        raise ExpressionError(
            f"{said(node.args[0])}, and {node.op} would count false too. "
            f"Use {total}(condition) or {node.op}({rows}where=condition)."
        )


def _area_unit(context: Context, node: Node) -> None:
    unit, clocked = node.options.get("unit"), node.options["time"].kind == "datetime"
    if clocked != (unit is not None):
        needed = 'the time is a date and time. Say in what to measure it, as with unit="hours".'
        raise ExpressionError(needed if clocked else "auc is in the units of the table's time. Remove 'unit='.")
    if unit and unit.levels[0] not in SECONDS:
        raise ExpressionError(f"no unit '{unit.levels[0]}'.{suggest(unit.levels[0], SECONDS)}")


def _target(context: Context, node: Node) -> None:
    time, target = node.options["time"], node.args[1]
    if table_read(node) in tables_in(target.scope):
        raise ExpressionError(f"nearest needs one time to aim at, but {target.quoted} differs from row to row.")
    node.options["time"], node.options["to"] = alike([time, target], context.zone)


def chosen_rows(frame: Frame, node: Node, rows: Scope) -> tuple[Bools, Bools]:
    """Where the call's `where=` is true, and where it is unknown."""
    met = frame.each(node.options["where"], rows) if "where" in node.options else np.ones(frame.size(rows))
    return met == 1, np.isnan(met)


def skipped_values(node: Node, noun: str) -> str:
    of = node.args[0]
    name = f" of {in_sentence(of.value[1])}" if of.op == "variable" else ""
    return f"For {{who}}, missing values{name} were skipped in finding {noun}."


def skipped_rows(noun: str) -> str:
    return f"For {{who}}, some records were left out in finding {noun}, as it was not known whether they qualified."


def _aggregate(statistic: Statistic, noun: str, *, no_rows: float = np.nan, counting: bool = False) -> Run:
    def run(frame: Frame, node: Node) -> Floats:
        rows, size = node.value, frame.size(node.scope)
        group = frame.index(node.scope, rows)
        with frame.felt_by(node.scope):
            chosen, unknown = chosen_rows(frame, node, rows)
            values = frame.each(node.args[0], rows, chosen)
            options: dict[str, Floats] = {
                key: frame.each(node.options[key], rows, chosen) for key in ("time", "to") if key in node.options
            }
        if counting:
            values = comparable(frame, node.args[0], values)
        kept = chosen & ~np.isnan(values)
        taken = slice(None) if kept.all() else kept
        groups = Groups(group[taken], values[taken], size)
        result = statistic(groups, lambda key: options[key][taken], node)
        gaps = frame.gathered(chosen & ~kept, rows, node.scope)
        result[~groups.filled & ~gaps] = no_rows
        if is_complete(node):
            result[gaps] = np.nan
        elif not counting:
            if node.op in _PICKING and gaps.any():
                holes = Groups(group[chosen], np.isnan(values[chosen]).astype(float), size)
                gaps = statistic(holes, lambda key: options[key][chosen], node) == 1
            frame.remark(skipped_values(node, noun), node.scope, gaps & groups.filled)
        frame.remark(skipped_rows(noun), node.scope, frame.gathered(unknown, rows, node.scope))
        return finite(frame, node, result)

    return run


def _plain(statistic: Callable[[Groups], Floats], noun: str, no_rows: float = np.nan, counting: bool = False) -> Run:
    return _aggregate(lambda groups, option, node: statistic(groups), noun, no_rows=no_rows, counting=counting)


def _area(groups: Groups, option: Callable[[str], Floats], node: Node) -> Floats:
    unit = SECONDS[node.options["unit"].levels[0]] if "unit" in node.options else 1
    strips = np.diff(option("time")) / unit * (groups.values[1:] + groups.values[:-1]) / 2
    within = groups.group[1:] == groups.group[:-1]
    return Groups(groups.group[1:][within], strips[within], groups.size).sum()


def _nearest(groups: Groups, option: Callable[[str], Floats], node: Node) -> Floats:
    distance = np.abs(option("time") - option("to"))
    least = Groups(groups.group, distance, groups.size).min()
    best = distance <= (least + slack(least))[groups.group]
    return Groups(groups.group[best], groups.values[best], groups.size).first()


_OPTIONS = "where: condition =, complete: flag ="

define(
    f"count(x: rows; {_OPTIONS})",
    "How many rows a table has, or how many values x has.",
    ("integer", counts_values, _gathers),
    _plain(Groups.count, "the count", 0, counting=True),
)
define(
    f"count_distinct(x: value; {_OPTIONS})",
    "How many different values x has.",
    ("integer", _gathers),
    _plain(Groups.distinct, "the count", 0, counting=True),
)
define(
    f"sum(x: number; {_OPTIONS})",
    "The total; 0 with no rows.",
    (like_a_sum, _gathers),
    _plain(Groups.sum, "the total", 0),
)
define(f"mean(x: number; {_OPTIONS})", "The mean.", ("number", _gathers), _plain(Groups.mean, "the mean"))
define(f"median(x: number; {_OPTIONS})", "The median.", ("number", _gathers), _plain(Groups.median, "the median"))
define(
    f"sd(x: number; {_OPTIONS})",
    "The standard deviation, with divisor n − 1.",
    ("number", _gathers),
    _plain(Groups.sd, "the standard deviation"),
)
define(
    f"min(x: ordered; {_OPTIONS})", "The lowest value.", (same_type, _gathers), _plain(Groups.min, "the lowest value")
)
define(
    f"max(x: ordered; {_OPTIONS})", "The highest value.", (same_type, _gathers), _plain(Groups.max, "the highest value")
)
define(
    f"any(x: condition; {_OPTIONS})",
    "Whether x is true in any row; false with no rows.",
    ("boolean", _gathers),
    _plain(Groups.max, "whether any record met the condition", 0),
)
define(
    f"all(x: condition; {_OPTIONS})",
    "Whether x is true in every row; missing with no rows.",
    ("boolean", _gathers),
    _plain(Groups.min, "whether all records met the condition"),
)
define(
    f"first(x: value; {_OPTIONS})",
    "The earliest value.",
    (same_type, in_time_order, _gathers),
    _plain(Groups.first, "the first value"),
)
define(
    f"last(x: value; {_OPTIONS})",
    "The latest value.",
    (same_type, in_time_order, _gathers),
    _plain(Groups.last, "the last value"),
)
define(
    f"nearest(x: value, to: value; {_OPTIONS})",
    "The value nearest to a time; the earlier on a tie.",
    (same_type, on_a_time_scale, _target, _gathers),
    _aggregate(_nearest, "the nearest value"),
)
define(
    f"auc(x: number; {_OPTIONS}, unit: label =)",
    "The area under x over the table's time, by the trapezium rule; it needs two values. Dates count in days, and "
    'clock times in the `unit`: "minutes", "hours" or "days".',
    ("number", on_a_time_scale, _area_unit, _gathers),
    _aggregate(_area, "the area under the curve"),
)
