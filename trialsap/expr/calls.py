"""Matching the arguments of a call to a function's parameters."""

from collections.abc import Mapping, Sequence

from trialsap.core.problems import suggest
from trialsap.expr.context import Context
from trialsap.expr.kinds import MOMENTS, converted, said, single
from trialsap.expr.literals import literal, moment_kind
from trialsap.expr.nodes import Node
from trialsap.expr.registry import ACCEPTS, Function, Parameter
from trialsap.expr.syntax import ExpressionError

ACROSS = {"min": "least", "max": "greatest", "sum": "sum_of", "mean": "mean_of", "count": "count_of", "any": "any_of"}
"""For a function of a table's rows, its like for several values of one row."""


def call(context: Context, function: Function, placed: Sequence[Node], named: Mapping[str, Node]) -> Node:
    given = _matched(function, placed, named)
    args: list[Node] = []
    options: dict[str, Node] = {}
    for parameter in function.parameters:
        nodes = given.get(parameter.name) or ([literal(parameter.default, None)] if parameter.default else [])
        if not nodes and parameter.default is None:
            raise ExpressionError(f"{function.name} needs '{parameter.name}'. Write {function.signature}.")
        for node in nodes:
            accepted = _accepted(context, function, parameter, node)
            if parameter.named:
                options[parameter.name] = accepted
            else:
                args.append(accepted)
    parts = [*args, *options.values()]
    depth = max([part.depth for part in parts], default=0) + 1
    node = Node(
        function.name, "", context.join([part.scope for part in parts]), tuple(args), options=options, depth=depth
    )
    for step in function.returns:
        if isinstance(step, str):
            node.kind = step
        else:
            step(context, node)
    return node


def _matched(function: Function, placed: Sequence[Node], named: Mapping[str, Node]) -> dict[str, list[Node]]:
    places = [parameter for parameter in function.parameters if not parameter.named]
    if len(placed) > len(places) and not (places and places[-1].repeats):
        other = f", or for several values {ACROSS[function.name]}(a, b)" if function.name in ACROSS else ""
        raise ExpressionError(f"{function.name} is given too many values. Write {function.signature}{other}.")
    given: dict[str, list[Node]] = {}
    for place, node in enumerate(placed):
        given.setdefault(places[min(place, len(places) - 1)].name, []).append(node)
    names = [parameter.name for parameter in function.parameters]
    for name, node in named.items():
        if name not in names:
            hint = suggest(name, names) if suggest(name, names).startswith(" Did") else f" Write {function.signature}."
            raise ExpressionError(f"{function.name} takes no '{name}='.{hint}")
        if name in given:
            raise ExpressionError(f"{function.name} is given '{name}' twice. Write {function.signature}.")
        given[name] = [node]
    return given


def _accepted(context: Context, function: Function, parameter: Parameter, node: Node) -> Node:
    kinds, words = ACCEPTS[parameter.accepts]
    if node.kind == "label" and kinds <= MOMENTS:
        node = converted(node, moment_kind(node.levels[0]) or "date", (), context.zone)
    if parameter.accepts in ("flag", "label") and (node.op != "constant" or node.kind == "none"):
        raise ExpressionError(f"'{parameter.name}' of {function.name} must be written out as {words}.")
    if node.kind in kinds or (node.kind == "none" and parameter.accepts not in ("list", "table")):
        for item in node.items if node.kind == "list" else ():
            single(item)
        return node
    if "number" in kinds:
        single(node)
    raise ExpressionError(f"'{parameter.name}' of {function.name} must be {words}, but {said(node)}.")
