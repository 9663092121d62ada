"""The types of operators and choices."""

from collections.abc import Sequence

from trialsap.core.problems import suggest
from trialsap.core.wording import number_text
from trialsap.expr.context import Context
from trialsap.expr.kinds import (
    LABELLED,
    MOMENTS,
    NUMBERS,
    ORDERED,
    alike,
    condition,
    converted,
    number_kind,
    said,
    single,
)
from trialsap.expr.literals import number_in
from trialsap.expr.nodes import Node, label
from trialsap.expr.syntax import ExpressionError


def combined(context: Context, op: str, kind: str, args: Sequence[Node], levels: tuple[str, ...] = ()) -> Node:
    scope = context.join([node.scope for node in args])
    return Node(op, kind, scope, tuple(args), levels, depth=max([node.depth for node in args], default=0) + 1)


def shared(node: Node) -> Node:
    """The node, for use in several places."""
    if not node.args or node.op == "shared":
        return node
    if node.kind == "list":
        return Node("list", "list", node.scope, tuple(map(shared, node.args)), source=node.source, depth=node.depth + 1)
    return Node("shared", node.kind, node.scope, (node,), node.levels, source=node.source, depth=node.depth + 1)


def arithmetic(context: Context, sign: str, operands: Sequence[Node]) -> Node:
    for node in operands:
        if single(node).kind in MOMENTS:
            raise ExpressionError(f"{said(node)}, not a number. Use days(from, to), hours(from, to) or add_days(x, n).")
        if node.kind not in NUMBERS and node.kind != "none":
            hint = "position(x) gives a level's number, and lookup() a score" if node.kind != "label" else "Unquote it"
            raise ExpressionError(f"{said(node)}, not a number. {hint}.")
    return combined(context, sign, "number" if sign in ("/", "**") else number_kind(operands), operands)


def logic(context: Context, word: str, operands: Sequence[Node]) -> Node:
    return combined(context, word, "boolean", [condition(node) for node in operands])


def comparison(context: Context, sign: str, left: Node, right: Node) -> Node:
    if any(node.kind == "none" and getattr(node.source, "id", "") == "none" for node in (left, right)):
        raise ExpressionError("a comparison with none is always unknown. Use missing(x).")
    left, right = _as_level(left, right, sign), _as_level(right, left, sign)
    if left.kind in LABELLED and right.kind in LABELLED:
        sides = _same_levels(context, left, right)
    else:
        sides = alike([left, right], context.zone)
    if sign not in ("==", "!=") and sides[0].kind not in ORDERED and "none" not in (left.kind, right.kind):
        if left.kind == right.kind == "ordinal":
            raise ExpressionError(f"{left.quoted} and {right.quoted} have different levels. Compare their position().")
        unordered = next((node for node in (left, right) if node.kind not in ("label", "ordinal")), left)
        if left.kind != "label" or right.kind != "label":
            raise ExpressionError(f"{said(unordered)}, which has no order. Use == or 'in', or make it an ordinal.")
        raise ExpressionError("labels alone have no order. Compare an ordinal, or its position().")
    node = combined(context, "compare", "boolean", sides)
    node.value = sign
    return node


def _as_level(node: Node, other: Node, sign: str) -> Node:
    """A number, as a level of a scale whose labels are all numbers. An order is read only where theirs is the same."""
    if node.op != "constant" or node.kind not in ("integer", "number") or other.kind not in ("category", "ordinal"):
        return node
    numbers = [number for level in other.levels if (number := number_in(level)) is not None]
    plain = len(set(numbers)) == len(other.levels) and (sign in ("==", "!=") or numbers == sorted(numbers))
    if not plain:
        return node
    value = float(node.value[0])
    return label(other.levels[numbers.index(value)] if value in numbers else number_text(value))


def _same_levels(context: Context, left: Node, right: Node) -> list[Node]:
    own, other = (right, left) if left.kind == "label" and right.kind != "label" else (left, right)
    strange = [level for level in other.levels if level not in own.levels]
    if strange and other.kind == "label" and own.kind != "label":
        raise ExpressionError(f"'{strange[0]}' is not a level of {own.quoted}.{suggest(strange[0], own.levels)}")
    if len(strange) == len(other.levels) and own.kind != "label":
        raise ExpressionError(f"{left.quoted} and {right.quoted} have no level in common, and so are never equal.")
    ordered = own.kind == "ordinal" and (other.kind == "label" or (other.kind, other.levels) == (own.kind, own.levels))
    kind, levels = "ordinal" if ordered else "category", (*own.levels, *strange)
    return [converted(node, kind, levels, context.zone) for node in (left, right)]


def among(context: Context, value: Node, options: Node) -> Node:
    if options.kind != "list" or not options.args:
        raise ExpressionError("'in' takes a list in square brackets, as in x in [1, 2]. For a text, use contains().")
    return logic(context, "or", [comparison(context, "==", value, option) for option in options.args])


def choice(context: Context, tests: Sequence[Node], values: Sequence[Node]) -> Node:
    """The value of the first true test. One more value than tests is for when all are false."""
    values = alike(values, context.zone, context.listed)
    args = [node for test, value in zip(tests, values, strict=False) for node in (condition(test), value)]
    return combined(context, "cases", values[0].kind, [*args, *values[len(tests) :]], values[0].levels)
