"""The evaluation of names, operators and choices, with three-valued logic."""

from collections.abc import Callable
from functools import reduce

import numpy as np

from trialsap.core.columns import Bools, Floats
from trialsap.expr.frame import Frame
from trialsap.expr.kinds import NUMBERS
from trialsap.expr.nodes import Node
from trialsap.expr.registry import OPERATIONS, Run, operation
from trialsap.expr.texts import recoded

RELATIVE, ABSOLUTE = 1e-9, 1e-12
"""Numbers this close compare as equal."""

_TOO_LARGE = "a number was too large to calculate with"
_UNDERSTATED = (
    "For {who}, the value may be understated: it comes from a later case of the definition, "
    "as data for an earlier case was missing."
)


def undefined(cause: str) -> str:
    """The message of a remark on a calculation that has no answer."""
    return f"For {{who}}, {cause}, which was treated as a missing value."


def elementwise(calculate: Callable[..., np.ndarray], cause: str = _TOO_LARGE) -> Run:
    """An operation that is missing where an argument is, and also, with a remark, where it has no finite answer."""
    return lambda frame, node: calculated(frame, node, calculate, cause)


def calculated(frame: Frame, node: Node, calculate: Callable[..., np.ndarray], cause: str = _TOO_LARGE) -> Floats:
    values = [frame.on(argument, node.scope) for argument in node.args]
    result = calculate(*values)
    unknown = reduce(np.logical_or, map(np.isnan, values))
    failed = ~(np.isfinite(result) | unknown)
    frame.remark(undefined(cause), node.scope, failed)
    return np.where(unknown | failed, np.nan, result)


def finite(frame: Frame, node: Node, values: Floats) -> Floats:
    """The values, with any that overflowed made missing."""
    endless = np.isinf(values)
    if not endless.any():
        return values
    frame.remark(undefined(_TOO_LARGE), node.scope, endless)
    return np.where(endless, np.nan, values)


def _arithmetic(calculate: np.ufunc) -> Run:
    return lambda frame, node: finite(frame, node, calculate(*(frame.on(one, node.scope) for one in node.args)))


def slack(values: Floats) -> Floats:
    """How far a number may be from each of these and still equal it."""
    return np.maximum(RELATIVE * np.abs(values), ABSOLUTE)


def comparable(frame: Frame, node: Node, values: Floats) -> Floats:
    return frame.texts.comparable(values) if node.kind == "text" else values


_TESTS: dict[str, Callable[[Floats, Floats | float], Bools]] = {
    "==": lambda gap, within: np.abs(gap) <= within,
    "!=": lambda gap, within: np.abs(gap) > within,
    "<": lambda gap, within: gap < -within,
    "<=": lambda gap, within: gap <= within,
    ">": lambda gap, within: gap > within,
    ">=": lambda gap, within: gap >= -within,
}


@operation("compare")
def _compare(frame: Frame, node: Node) -> Floats:
    left, right = (comparable(frame, one, frame.on(one, node.scope)) for one in node.args)
    within = slack(left if len(left) < len(right) else right) if node.args[0].kind in NUMBERS else 0.0
    gap = left - right
    return np.where(np.isnan(gap), np.nan, _TESTS[node.value](gap, within))


def _connective(decisive: float) -> Run:
    """`or` is decided by a true operand and `and` by a false one. Otherwise an unknown one leaves it unknown."""

    def run(frame: Frame, node: Node) -> Floats:
        decided = unknown = np.zeros(1, dtype=bool)
        for operand in node.args:
            values = frame.on(operand, node.scope, ~decided)
            decided, unknown = decided | (values == decisive), unknown | np.isnan(values)
        return np.where(decided, decisive, np.where(unknown, np.nan, 1 - decisive))

    return run


@operation("cases")
def _cases(frame: Frame, node: Node) -> Floats:
    """Arguments are condition, value, condition, value, and perhaps a last value for when all are false."""
    result, waiting = np.full(1, np.nan), np.ones(1, dtype=bool)
    unknown = understated = np.zeros(1, dtype=bool)
    for test, value in zip(node.args[::2], node.args[1::2], strict=False):
        met = frame.on(test, node.scope, waiting)
        wins = waiting & (met == 1)
        result = np.where(wins, frame.on(value, node.scope, wins), result)
        understated = understated | (wins & unknown)
        waiting, unknown = waiting & ~wins, unknown | np.isnan(met)
    if len(node.args) % 2:
        rest = waiting & ~unknown
        result = np.where(rest, frame.on(node.args[-1], node.scope, rest), result)
    frame.remark(_UNDERSTATED, node.scope, understated & ~np.isnan(result))
    return result


@operation("variable")
def _variable(frame: Frame, node: Node) -> Floats:
    column = frame.column(node.value[0])
    return recoded(column.values, frame.texts.codes(column.type.levels)) if node.kind == "text" else column.values


@operation("shared")
def _shared(frame: Frame, node: Node) -> Floats:
    """A value that is used in several places is worked out once."""
    now = frame.now
    if node in now.shared:
        now.remarks.extend(now.shared[node][1])
    else:
        before = len(now.remarks)
        values = frame.on(node.args[0], node.scope)
        distinct = {(one.message, one.scope, one.felt, one.rows.tobytes()): one for one in now.remarks[before:]}
        now.remarks[before:] = distinct.values()
        now.shared[node] = values, now.remarks[before:]
    return now.shared[node][0]


def _only(frame: Frame, node: Node) -> Floats:
    return frame.on(node.args[0], node.scope)


OPERATIONS.update(
    {
        "constant": lambda frame, node: node.value,
        "rows": lambda frame, node: np.ones(frame.size(node.scope)),
        "id": lambda frame, node: frame.texts.codes(frame.ids),
        "member": lambda frame, node: frame.populations[node.value].members.astype(float),
        "same": _only,
        "recode": lambda frame, node: recoded(_only(frame, node), node.value),
        "as text": lambda frame, node: recoded(_only(frame, node), frame.texts.codes(node.args[0].levels)),
        "not": lambda frame, node: 1 - _only(frame, node),
        "negative": lambda frame, node: 0 - _only(frame, node),
        "and": _connective(0.0),
        "or": _connective(1.0),
        "+": _arithmetic(np.add),
        "-": _arithmetic(np.subtract),
        "*": _arithmetic(np.multiply),
        "/": elementwise(np.divide, "a number was divided by zero"),
        "**": elementwise(np.power, "a power had no finite answer"),
    }
)
