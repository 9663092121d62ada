"""Which types go together, and how a value of one becomes a value of another."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

import numpy as np

from trialsap.core.columns import VarType
from trialsap.core.problems import suggest
from trialsap.expr.literals import read_value
from trialsap.expr.nodes import Node
from trialsap.expr.syntax import ExpressionError

NUMBERS = frozenset({"number", "integer", "boolean"})
MOMENTS = frozenset({"date", "datetime"})
LABELLED = frozenset({"category", "ordinal", "label"})
WORDS = LABELLED | {"text"}
ORDERED = NUMBERS | MOMENTS | {"ordinal"}
VALUES = ORDERED | WORDS

NOUNS = {
    "number": "a number",
    "integer": "a whole number",
    "boolean": "true or false",
    "category": "a category",
    "ordinal": "an ordinal",
    "date": "a date",
    "datetime": "a date and time",
    "text": "a text",
    "label": "a label",
    "none": "always missing",
    "table": "a table",
    "list": "a list",
}


def said(node: Node) -> str:
    """`'age' is a number`."""
    return f"{node.quoted} is {NOUNS[node.kind]}"


def condition(node: Node) -> Node:
    if node.kind not in ("boolean", "none"):
        hint = {
            "table": "Use count(...) > 0",
            "number": "Compare it, as in x > 0",
            "integer": "Compare it, as in x > 0",
        }
        raise ExpressionError(f"a condition is true or false, but {said(node)}. {hint.get(node.kind, 'Compare it')}.")
    return node


def single(node: Node) -> Node:
    if node.kind == "table":
        raise ExpressionError(f"{said(node)}. Name one of its variables, or use count({node.value}).")
    if node.kind == "list":
        raise ExpressionError(f"{said(node)}, and one value is needed here. A list follows 'in'.")
    return node


def number_kind(nodes: Sequence[Node]) -> str:
    """The kind of a sum of these."""
    return "number" if any(node.kind == "number" for node in nodes) else "integer"


def mismatch(first: Node, second: Node) -> ExpressionError:
    kinds = {first.kind, second.kind}
    if kinds == MOMENTS:
        hint = "Take the day of a time with date(x)."
    elif kinds & MOMENTS:
        hint = "Write a date as 2020-03-31, or use days(from, to) or year(x)."
    elif "boolean" in kinds:
        hint = "Write true or false without quotes, or compare with a label."
    else:
        hint = "A label stands in quotes and a number without; position(x) gives a level's number."
    return ExpressionError(f"{said(first)}, but {said(second)}. {hint}")


def alike(nodes: Sequence[Node], zone: str | None, listed: Sequence[str] = ()) -> list[Node]:
    """The nodes in one type, as the branches of a choice must be. `listed` are labels that the definition declares."""
    typed = [node for node in nodes if single(node).kind != "none"]
    if not typed:
        return list(nodes)
    lead = next((node for node in typed if node.kind != "label"), typed[0])
    family = NUMBERS if lead.kind in NUMBERS else WORDS if lead.kind in WORDS else {lead.kind, "label"}
    for node in typed:
        if node.kind not in family:
            raise mismatch(lead, node)
    kinds = {node.kind for node in typed}
    kind, levels = lead.kind, lead.levels
    if family is NUMBERS and len(kinds) > 1:
        kind = number_kind(typed)
    elif "text" in kinds:
        kind, levels = "text", ()
    elif family is WORDS:
        kind, levels = _all_levels(lead, typed, listed)
    return [converted(node, kind, levels, zone) for node in nodes]


def _all_levels(lead: Node, nodes: Sequence[Node], listed: Sequence[str]) -> tuple[str, tuple[str, ...]]:
    own = dict.fromkeys(level for node in nodes if node.kind != "label" for level in node.levels)
    new = dict.fromkeys(level for node in nodes for level in node.levels if level not in own)
    for level in new:
        if own and level not in listed and (lead.kind == "ordinal" or _is_slip(level, list(own))):
            way_out = "To add a level, list them all, in order, under 'levels'."
            raise ExpressionError(f"'{level}' is not a level of {lead.quoted}.{suggest(level, own)} {way_out}")
    if not own:
        return "label", tuple(new)
    same = not new and all(node.levels == lead.levels for node in nodes if node.kind != "label")
    return lead.kind if same else "category", (*own, *new)


def _is_slip(text: str, levels: list[str]) -> bool:
    return bool(get_close_matches(text.casefold(), [level.casefold() for level in levels], n=1, cutoff=0.8))


def converted(node: Node, kind: str, levels: tuple[str, ...], zone: str | None) -> Node:
    """The node in another type, which the caller knows it to suit. A label that is not among `levels` is an error."""
    if node.kind == kind and node.levels == levels:
        return node
    if node.kind not in LABELLED:
        if node.op == "constant":
            return replace(node, kind=kind, levels=levels)
        return Node("same", kind, node.scope, (node,), levels, source=node.source, depth=node.depth + 1)
    if kind == "text":
        return Node("as text", kind, node.scope, (node,), source=node.source, depth=node.depth + 1)
    if kind in MOMENTS:
        wanted = VarType("date" if kind == "date" else "datetime")
        codes = np.array([read_value(text, wanted, zone) for text in node.levels])
    else:
        places = {text: place for place, text in enumerate(levels)}
        if unknown := [text for text in node.levels if text not in places]:
            raise ExpressionError(f"no level '{unknown[0]}'.{suggest(unknown[0], levels)}")
        codes = np.array([places[text] for text in node.levels], dtype=float)
    if node.op == "constant" and len(codes) == 1:
        return replace(node, kind=kind, levels=levels, value=codes + node.value)
    return Node("recode", kind, node.scope, (node,), levels, codes, source=node.source, depth=node.depth + 1)


def conformed(node: Node, kind: str | None, levels: tuple[str, ...], zone: str | None) -> Node:
    """The node as a variable's value, in the type that its definition declares, if it does."""
    if single(node).kind == "none" and not kind:
        raise ExpressionError("it is always missing, so its type is unknown. Give 'expr: none' a 'type'.")
    kind = kind or ("category" if node.kind == "label" else node.kind)
    suits = {"number": NUMBERS, "integer": {"boolean"}, "date": {"label"}, "datetime": {"label"}}
    if node.kind not in (kind, "none") and node.kind not in (LABELLED if kind in WORDS else suits.get(kind, ())):
        hint = "Use round(x)." if (kind, node.kind) == ("integer", "number") else "Change the definition."
        raise ExpressionError(f"it must be {NOUNS[kind]}, but {said(node)}. {hint}")
    if kind in LABELLED and not (levels or node.levels):
        raise ExpressionError("it has no labels. List them under 'levels'.")
    if kind == "ordinal" and not levels and node.kind == "label":
        raise ExpressionError("the order of its labels is not stated. List them from low to high under 'levels'.")
    return converted(node, kind, (levels or node.levels) if kind in LABELLED else (), zone)
