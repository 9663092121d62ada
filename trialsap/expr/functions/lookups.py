"""`lookup`: a value by exact keys, from a table in the plan or in the data."""

import ast
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Floats, VarType
from trialsap.core.problems import suggest
from trialsap.core.wording import counted
from trialsap.expr.context import Context, LookupFacts
from trialsap.expr.frame import Frame
from trialsap.expr.groups import Groups, all_known, group_numbers
from trialsap.expr.kinds import NUMBERS, WORDS, alike, converted, said
from trialsap.expr.literals import literal, read_value
from trialsap.expr.nodes import ONE, Node, Scope, label
from trialsap.expr.registry import define, operation
from trialsap.expr.syntax import ExpressionError
from trialsap.expr.texts import plain

GROUP = "Lookups"


@dataclass(frozen=True)
class _Entries:
    """The keys and values of a lookup, which stand in the rows of `scope`."""

    name: str
    scope: Scope
    keys: tuple[Node, ...]
    values: Node
    otherwise: Node | None


def lookup_named(context: Context, name: str) -> Node:
    words = context.vocabulary
    if name not in words.lookups:
        hint = suggest(name, words.lookups) or " Define it under 'lookups'."
        raise ExpressionError("" if name in words.broken else f"no lookup '{name}'.{hint}")
    return label(name)


def given_values(facts: LookupFacts, zone: str | None) -> tuple[Node, Node | None]:
    """The values that the plan gives, as one column, and the value for other keys. Any label makes them all labels."""
    texts = [row[-1] for row in facts.rows] + ([facts.otherwise] if facts.otherwise is not None else [])
    nodes = {text: literal(text, zone) for text in dict.fromkeys(texts)}
    for text, node in nodes.items():
        node.source = ast.Name(text)
    kinds = [node.kind for node in nodes.values() if node.kind != "none"]
    if "label" in kinds and kinds.count("label") * 2 >= len(kinds):
        nodes = {text: node if node.kind in ("none", "label") else label(text) for text, node in nodes.items()}
    typed = dict(zip(nodes, alike(list(nodes.values()), zone), strict=True))
    first, values = typed[texts[0]], np.array([typed[row[-1]].value[0] for row in facts.rows])
    column = Node("constant", first.kind, ONE, (), first.levels, values)
    return column, None if facts.otherwise is None else typed[facts.otherwise]


def _given_keys(name: str, texts: Sequence[str], key: Node, facts: LookupFacts, zone: str | None) -> Node:
    """One of the plan's columns of keys, read in the type of the key that is looked up."""
    if key.kind in WORDS or key.kind == "none":
        known = {plain(text) for text in texts}
        if key.kind == "label" and facts.otherwise is None:
            for text in key.levels:
                if plain(text) not in known:
                    raise ExpressionError(
                        f"the lookup {name} has no key '{text}'.{suggest(text, dict.fromkeys(texts))}"
                    )
        if key.kind in ("category", "ordinal"):
            _check_levels(name, texts, key, facts)
        return Node("texts", "text", value=tuple(texts))
    wanted = VarType("number") if key.kind == "integer" else key.type
    try:
        return Node(
            "constant", key.kind, value=np.array([read_value(text, wanted, zone) for text in texts], dtype=float)
        )
    except ExpressionError as fault:
        raise ExpressionError(f"{said(key)}, but among the keys of the lookup {name}, {fault}") from None


def _check_levels(name: str, texts: Sequence[str], key: Node, facts: LookupFacts) -> None:
    """With `otherwise`, a misspelt key would silently hand its level that value."""
    levels = {plain(level) for level in key.levels}
    strange = [text for text in texts if plain(text) not in levels]
    if strange and (facts.otherwise is not None or len(strange) == len(texts)):
        hint = suggest(strange[0], key.levels)
        raise ExpressionError(f"the key '{strange[0]}' of the lookup {name} is not a level of {key.quoted}.{hint}")


def _lookup_type(context: Context, node: Node) -> None:
    name, keys, zone = node.args[0].levels[0], node.args[1:], context.zone
    facts = context.vocabulary.lookups[lookup_named(context, name).levels[0]]
    width = len(facts.columns or facts.rows[0]) - 1
    if len(keys) != width:
        raise ExpressionError(f"the lookup {name} takes {counted(width, 'key')}, and is given {len(keys)}.")
    if facts.columns:
        *own, values = (context.named(column) for column in facts.columns)
        for column, key, written in zip(own, keys, facts.columns, strict=False):
            column.source = ast.Name(written)
            if not (column.kind in WORDS and key.kind in WORDS) and not (
                column.kind in NUMBERS and key.kind in NUMBERS
            ):
                alike([column, key], zone)
        otherwise = None
        if facts.otherwise is not None:
            values, otherwise = alike([values, literal(facts.otherwise, zone)], zone)
    else:
        columns = list(zip(*facts.rows, strict=True))
        own = [_given_keys(name, texts, key, facts, zone) for texts, key in zip(columns, keys, strict=False)]
        values, otherwise = given_values(facts, zone)
    kinds = ["text" if column.kind in WORDS else column.kind for column in own]
    node.args = tuple(converted(key, kind, (), zone) for key, kind in zip(keys, kinds, strict=True))
    own = [converted(column, kind, (), zone) for column, kind in zip(own, kinds, strict=True)]
    node.kind, node.levels = "category" if values.kind == "label" else values.kind, values.levels
    node.value = _Entries(name, values.scope, tuple(own), values, otherwise)


@operation("texts")
def _texts(frame: Frame, node: Node) -> Floats:
    return frame.texts.codes(node.value)


def _exact(frame: Frame, key: Node, values: Floats) -> Floats:
    if key.kind == "text":
        return frame.texts.comparable(values)
    return np.where(np.abs(values) < 1e6, np.round(values, 9), values)


def _lookup(frame: Frame, node: Node) -> Floats:
    entries: _Entries = node.value
    asked = [frame.each(key, node.scope) for key in node.args]
    held = [frame.on(key, entries.scope) for key in entries.keys]
    values = frame.on(entries.values, entries.scope)
    keys = [_exact(frame, key, np.concatenate(both)) for key, *both in zip(node.args, held, asked, strict=True)]
    numbers, size = group_numbers(keys)
    known = all_known(keys)
    own, wanted, usable = numbers[: len(values)], numbers[len(values) :], known[: len(values)]
    order = np.flatnonzero(usable)[np.argsort(own[usable], kind="stable")]
    groups = Groups(own[order], np.nan_to_num(values[order], nan=np.inf), size)
    shown = tuple(frame.as_column(key, one) for key, one in zip(node.args, asked, strict=True))
    doubled = f"has different values in the lookup {entries.name}"
    frame.remark(doubled, node.scope, (groups.min() < groups.max())[wanted], shown, "Keep one row for each key.")
    found = groups.first()
    result = np.where(np.isinf(found), np.nan, found)[wanted]
    absent = known[len(values) :] & ~groups.filled[wanted]
    if entries.otherwise:
        return np.where(absent, frame.on(entries.otherwise, ONE), result)
    way_out = f"Correct the data, add the key, or set lookups.{entries.name}.otherwise."
    frame.remark(f"is not in the lookup {entries.name}", node.scope, absent, shown, way_out)
    return result


define(
    GROUP,
    "lookup(name: label, key: value...)",
    "The value for these keys in one of the plan's `lookups`; missing if a key is.",
    _lookup_type,
    _lookup,
)
