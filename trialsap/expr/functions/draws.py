"""Random draws: one for each row of the definition, in order of id, from a stream named after the definition."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from trialsap.core.columns import Bools, Floats
from trialsap.core.seeds import stream
from trialsap.expr import registry
from trialsap.expr.context import Context
from trialsap.expr.frame import Frame
from trialsap.expr.functions.across import across_rows, grouped
from trialsap.expr.functions.aggregates import chosen_rows
from trialsap.expr.functions.values import floor
from trialsap.expr.groups import all_known
from trialsap.expr.kinds import NUMBERS, alike, said
from trialsap.expr.nodes import ONE, Node
from trialsap.expr.operations import finite, undefined
from trialsap.expr.registry import Run
from trialsap.expr.syntax import ExpressionError

if TYPE_CHECKING:
    from numpy.random import Generator

GROUP = "Random draws"
define = partial(registry.define, GROUP)

_IMPOSSIBLE = undefined("a random draw had impossible parameters")
_LARGEST_COUNT = 1e15


def _is_drawn(context: Context, node: Node) -> None:
    """The call keeps in `value` its place among the definition's draws."""
    node.scope = context.join([node.scope, context.home])
    across_rows(context, node)
    node.value, context.draws = context.draws, context.draws + 1


def _generator(frame: Frame, node: Node) -> "Generator":
    return stream(frame.seed, "draw", *frame.now.identity, node.value)


def _drawn(
    frame: Frame, node: Node, parameters: list[Floats], draw: Callable[..., np.ndarray], possible: Callable[..., Bools]
) -> Floats:
    """Every row draws, with harmless parameters where its own are unusable, so that one row does not shift the rest."""
    group, size, placed = grouped(frame, node, node.scope)
    known = all_known(parameters) & placed
    usable = known & possible(*parameters)
    frame.remark(_IMPOSSIBLE, node.scope, known & ~usable)
    order = frame.steady_order(node.scope)
    if "by" in node.options:
        order = order[usable[order]]
        order = order[np.sort(np.unique(group[order], return_index=True)[1])]
    else:
        group, size = np.arange(len(order)), len(order)
    result = np.full(size, np.nan)
    result[group[order]] = draw(_generator(frame, node), *(np.where(usable, one, 1.0)[order] for one in parameters))
    return finite(frame, node, np.where(usable, result[group], np.nan))


def _distribution(draw: Callable[..., np.ndarray], possible: Callable[..., Bools]) -> Run:
    return lambda frame, node: _drawn(frame, node, [frame.each(one, node.scope) for one in node.args], draw, possible)


def _choice_type(context: Context, node: Node) -> None:
    values = node.args[0].args
    if not values or (len(node.args) > 1 and len(node.args[1].args) != len(values)):
        raise ExpressionError('choice needs a weight for each value, as in choice(["Mild", "Severe"], [3, 1]).')
    weights = node.args[1].args if len(node.args) > 1 else ()
    for weight in weights:
        if weight.kind not in NUMBERS:
            raise ExpressionError(f"a weight of choice is a number, but {said(weight)}.")
    values = tuple(alike(values, context.zone, context.listed))
    node.kind, node.levels = values[0].kind, values[0].levels
    node.args = (Node("list", "list", args=values), Node("list", "list", args=weights))


def _choice(frame: Frame, node: Node) -> Floats:
    def draw(rng: "Generator", *weights: Floats) -> np.ndarray:
        limits = np.cumsum(weights, axis=0)
        return (rng.random(limits.shape[1]) * limits[-1] >= limits[:-1]).sum(axis=0)

    values, given = node.args[0].args, node.args[1].args
    weights = [frame.each(one, node.scope) for one in given] or [np.ones(frame.size(node.scope))] * len(values)
    picked = _drawn(frame, node, weights, draw, lambda *each: (np.min(each, axis=0) >= 0) & (np.sum(each, axis=0) > 0))
    result = np.full(len(picked), np.nan)
    for place, value in enumerate(values):
        result = np.where(picked == place, frame.on(value, node.scope, picked == place), result)
    return result


def _one_share(context: Context, node: Node) -> None:
    share = node.args[0]
    if share.op == "constant" and not 0 <= share.value[0] <= 1:
        raise ExpressionError(f"random_share needs a share from 0 to 1, and not {share.quoted}. Write 2% as 0.02.")


def _random_share(frame: Frame, node: Node) -> Floats:
    with frame.felt_by(ONE):
        group, size, placed = grouped(frame, node, node.scope)
        chosen = chosen_rows(frame, node, node.scope)[0] & placed
        share = frame.each(node.args[0], node.scope, chosen)
    frame.remark(_IMPOSSIBLE, node.scope, chosen & ((share < 0) | (share > 1)))
    order = _generator(frame, node).permutation(frame.steady_order(node.scope))
    order = order[chosen[order]]
    order = order[np.argsort(group[order], kind="stable")]
    counts = np.bincount(group[order], minlength=size)
    place = np.arange(len(order)) - (np.cumsum(counts) - counts)[group[order]]
    result = np.zeros(len(chosen))
    result[order] = place < floor(share[order] * counts[group[order]] + 0.5)
    return np.where(chosen & ~((share >= 0) & (share <= 1)), np.nan, result)


def _draw(call: str, doc: str, kind: str, draw: Callable[..., np.ndarray], possible: Callable[..., Bools]) -> None:
    define(call.removesuffix(")") + "; by: values =)", doc, (kind, _is_drawn), _distribution(draw, possible))


def _is_probability(p: Floats) -> Bools:
    return (p >= 0) & (p <= 1)


def _are_positive(a: Floats, b: Floats) -> Bools:
    return (a > 0) & (b > 0)


_draw(
    "uniform(low: number = 0, high: number = 1)",
    "A number between the two, evenly spread.",
    "number",
    lambda rng, low, high: low + (high - low) * rng.random(len(low)),
    np.less_equal,
)
_draw(
    "uniform_integer(low: number, high: number)",
    "A whole number from low to high, both included.",
    "integer",
    lambda rng, low, high: np.ceil(low) + np.floor((np.floor(high) - np.ceil(low) + 1) * rng.random(len(low))),
    lambda low, high: np.ceil(low) <= np.floor(high),
)
_draw(
    "normal(mean: number = 0, sd: number = 1)",
    "A normal draw.",
    "number",
    lambda rng, mean, sd: mean + sd * rng.standard_normal(len(mean)),
    lambda mean, sd: sd >= 0,
)
_draw(
    "lognormal(log_mean: number, log_sd: number)",
    "A draw whose logarithm is normal, with this mean and standard deviation.",
    "number",
    lambda rng, mean, sd: np.exp(mean + sd * rng.standard_normal(len(mean))),
    lambda mean, sd: sd >= 0,
)
_draw(
    "bernoulli(p: number)",
    "True with probability p.",
    "boolean",
    lambda rng, p: rng.random(len(p)) < p,
    _is_probability,
)
_draw(
    "binomial(n: number, p: number)",
    "The successes in n trials.",
    "integer",
    lambda rng, n, p: rng.binomial(n.astype(np.int64), p),
    lambda n, p: (n >= 0) & (n < _LARGEST_COUNT) & (n % 1 == 0) & _is_probability(p),
)
_draw(
    "poisson(mean: number)",
    "A Poisson count.",
    "integer",
    lambda rng, mean: rng.poisson(mean),
    lambda mean: (mean >= 0) & (mean < _LARGEST_COUNT),
)
_draw(
    "exponential(mean: number)",
    "A waiting time with this mean, which is 1 over the rate.",
    "number",
    lambda rng, mean: mean * rng.standard_exponential(len(mean)),
    lambda mean: mean >= 0,
)
_draw(
    "weibull(shape: number, scale: number)",
    "A Weibull waiting time.",
    "number",
    lambda rng, shape, scale: scale * rng.standard_exponential(len(shape)) ** (1 / shape),
    _are_positive,
)
_draw(
    "gamma(shape: number, scale: number)",
    "A gamma draw, whose mean is shape × scale.",
    "number",
    lambda rng, shape, scale: scale * rng.standard_gamma(shape),
    _are_positive,
)
_draw(
    "beta(a: number, b: number)",
    "A beta draw, whose mean is a / (a + b).",
    "number",
    lambda rng, a, b: rng.beta(a, b),
    _are_positive,
)
define(
    "choice(values: list, weights: list =; by: values =)",
    "One of a list of labels or values, with chances in proportion to the weights, or equal.",
    (_choice_type, _is_drawn),
    _choice,
)
define(
    "random_share(share: number; where: condition =, by: values =)",
    "True for exactly this share, rounded to the nearest whole number, of those who meet `where=`, and false for "
    "all others. With `by=`, that share of each group.",
    ("boolean", _one_share, _is_drawn),
    _random_share,
)
