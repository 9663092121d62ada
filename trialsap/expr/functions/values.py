"""Functions of the values in one row."""

from collections.abc import Callable
from functools import partial, reduce

import numpy as np

from trialsap.core.columns import Floats
from trialsap.expr import registry
from trialsap.expr.context import Context
from trialsap.expr.frame import Frame
from trialsap.expr.kinds import ORDERED, alike, converted, number_kind, said
from trialsap.expr.nodes import Node
from trialsap.expr.operations import calculated, elementwise, finite, slack
from trialsap.expr.registry import Run
from trialsap.expr.syntax import ExpressionError
from trialsap.expr.texts import plain, recoded

GROUP = "Values"
define = partial(registry.define, GROUP)


def same_type(context: Context, node: Node) -> None:
    node.kind, node.levels = node.args[0].kind, node.args[0].levels


def is_complete(node: Node) -> bool:
    return "complete" in node.options and bool(node.options["complete"].value[0])


def like_a_sum(context: Context, node: Node) -> None:
    node.kind = number_kind(node.args)


def _one_type(context: Context, node: Node) -> None:
    node.args = tuple(alike(node.args, context.zone, context.listed))
    same_type(context, node)


def _one_ordered_type(context: Context, node: Node) -> None:
    first = node.args[0]
    _one_type(context, node)
    if node.kind not in ORDERED and node.kind != "none":
        raise ExpressionError(
            f"{node.op} needs values with one order, but {said(first)}. Use numbers, dates or one ordinal."
        )


def _rounded_type(context: Context, node: Node) -> None:
    digits = node.args[1]
    node.kind = "integer" if digits.op == "constant" and digits.value[0] <= 0 else "number"


def _as_texts(context: Context, node: Node) -> None:
    node.args = (converted(node.args[0], "text", (), None), *node.args[1:])


def _levels_listed(context: Context, node: Node) -> None:
    items = node.args[1].args
    labels = tuple(item.levels[0] for item in items if (item.op, item.kind) == ("constant", "label"))
    if not items or len(set(labels)) < len(items):
        raise ExpressionError('level_at needs a list of different labels in quotes, as in ["Low", "High"].')
    node.args, node.levels = node.args[:1], labels


def _level_at(frame: Frame, node: Node) -> Floats:
    def code(places: Floats) -> Floats:
        return np.where((places % 1 == 0) & (places >= 1) & (places <= len(node.levels)), places - 1, np.nan)

    return calculated(frame, node, code, "a position had no level")


def _coalesce(frame: Frame, node: Node) -> Floats:
    result = frame.on(node.args[0], node.scope)
    for argument in node.args[1:]:
        gaps = np.isnan(result)
        result = np.where(gaps, frame.on(argument, node.scope, gaps), result)
    return result


def _of_all(calculate: Callable[[list[Floats]], Floats], skipping: str = "") -> Run:
    """`skipping` is the note where a result lacks some values and the plan does not say whether it may."""

    def run(frame: Frame, node: Node) -> Floats:
        values = [frame.on(one, node.scope) for one in node.args]
        result = finite(frame, node, calculate(values))
        if skipping and "complete" not in node.options:
            frame.remark(skipping, node.scope, (_count(values) < len(values)) & ~np.isnan(result))
        return np.where(_count(values) == len(values), result, np.nan) if is_complete(node) else result

    return run


def _count(values: list[Floats]) -> Floats:
    return reduce(np.add, [1.0 - np.isnan(one) for one in values])


def _sum(values: list[Floats]) -> Floats:
    return np.where(_count(values) > 0, reduce(np.add, map(np.nan_to_num, values)), np.nan)


def floor(values: Floats) -> Floats:
    """The whole number at or below, where a number that rounding error left just short of one counts as it."""
    return np.floor(values + np.minimum(slack(values), 1e-6))


def _round(values: Floats, digits: Floats) -> Floats:
    """Powers of ten are exact and their inverses are not, so negative digits divide."""
    places = np.clip(np.round(digits), -300, 300)
    up, down = 10.0 ** np.maximum(places, 0), 10.0 ** np.maximum(-places, 0)
    scaled = np.abs(values) * up / down
    return np.where(scaled < 2**52, np.sign(values) * floor(scaled + 0.5) * down / up + 0.0, values + 0 * digits)


def _mod(values: Floats, divisor: Floats) -> Floats:
    rest = values - divisor * floor(values / divisor)
    return np.where(np.abs(rest) <= np.minimum(slack(values), 1e-6), 0.0, rest)


def _contains(frame: Frame, node: Node) -> Floats:
    values, parts = frame.on(node.args[0], node.scope), [part.levels[0].casefold() for part in node.args[1:]]
    return recoded(
        values, np.array([any(part in plain(text) for part in parts) for text in frame.texts.all], dtype=float)
    )


_NO_LOG = "a logarithm was taken of zero or a negative number"

define("missing(x: value)", "True where x has no value.", "boolean", _of_all(lambda values: 1 - _count(values)))
define("coalesce(a: value...)", "The first value that is not missing.", _one_type, _coalesce)
define(
    "least(a: value...)",
    "The lowest value, skipping missing ones.",
    _one_ordered_type,
    _of_all(partial(reduce, np.fmin)),
)
define(
    "greatest(a: value...)",
    "The highest value, skipping missing ones.",
    _one_ordered_type,
    _of_all(partial(reduce, np.fmax)),
)
define("count_of(a: value...)", "How many of the values are not missing.", "integer", _of_all(_count))
define(
    "sum_of(a: number...; complete: flag =)",
    "The sum, skipping missing values, with a note unless `complete=false`. "
    "Missing if all are, or with `complete=true` if any is.",
    like_a_sum,
    _of_all(_sum, "For {who}, the total may be understated: some of the values to be added were missing."),
)
define(
    "mean_of(a: number...; complete: flag =)",
    "The mean, skipping missing values. Missing if all are, or with `complete=true` if any is.",
    "number",
    _of_all(lambda values: _sum(values) / _count(values)),
)
define(
    "any_of(a: condition...)",
    "The values joined by `or`: true if one is, false if all are false, and otherwise missing.",
    "boolean",
    _of_all(lambda values: np.where(reduce(np.fmax, values) == 1, 1.0, reduce(np.maximum, values))),
)
define("abs(x: number)", "The size of x, without its sign.", like_a_sum, elementwise(np.abs))
define(
    "sqrt(x: number)",
    "The square root.",
    "number",
    elementwise(np.sqrt, "a square root was taken of a negative number"),
)
define("log(x: number)", "The natural logarithm.", "number", elementwise(np.log, _NO_LOG))
define("log10(x: number)", "The logarithm to base 10.", "number", elementwise(np.log10, _NO_LOG))
define("exp(x: number)", "e to the power of x.", "number", elementwise(np.exp))
define(
    "logit(p: number)",
    "The log odds of a probability.",
    "number",
    elementwise(lambda p: np.log(p / (1 - p)), "log odds were taken of a number that is not between 0 and 1"),
)
define(
    "expit(x: number)", "The probability whose log odds are x.", "number", elementwise(lambda x: 1 / (1 + np.exp(-x)))
)
define("floor(x: number)", "The whole number at or below x.", "integer", elementwise(floor))
define("ceil(x: number)", "The whole number at or above x.", "integer", elementwise(lambda x: 0 - floor(-x)))
define(
    "round(x: number, digits: number = 0)",
    "x to so many decimals, with halves away from zero.",
    _rounded_type,
    elementwise(_round),
)
define(
    "mod(x: number, divisor: number)",
    "The remainder, with the sign of the divisor.",
    like_a_sum,
    elementwise(_mod, "a number was divided by zero"),
)
define("position(x: levelled)", "The place of x among its levels, from 1.", "integer", elementwise(lambda x: x + 1))
define(
    "level_at(position: number, labels: list)",
    "An ordinal with these labels, at that position from 1.",
    ("ordinal", _levels_listed),
    _level_at,
)
define(
    "contains(x: words, part: label...)",
    "True where the text or label holds any of the parts, in either letter case.",
    ("boolean", _as_texts),
    _contains,
)
