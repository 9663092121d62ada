"""The functions of the language. Each is one entry: its signature, its description, its typing and its evaluation."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from trialsap.core.columns import Floats
from trialsap.expr.context import Context
from trialsap.expr.kinds import LABELLED, MOMENTS, NUMBERS, ORDERED, VALUES, WORDS
from trialsap.expr.nodes import Node

if TYPE_CHECKING:
    from trialsap.expr.frame import Frame

Run = Callable[["Frame", Node], Floats]
Typing = Callable[[Context, Node], None]
"""Completes a call's node from its arguments, or raises ExpressionError."""

ACCEPTS: dict[str, tuple[frozenset[str], str]] = {
    "number": (NUMBERS, "a number"),
    "condition": (frozenset({"boolean"}), "true or false"),
    "flag": (frozenset({"boolean"}), "true or false"),
    "moment": (MOMENTS, "a date or a date and time"),
    "date": (frozenset({"date"}), "a date"),
    "datetime": (frozenset({"datetime"}), "a date and time"),
    "ordered": (ORDERED, "a number, a date or an ordinal"),
    "levelled": (LABELLED - {"label"}, "a category or an ordinal"),
    "words": (WORDS, "a text or a category"),
    "label": (frozenset({"label"}), "a text in quotes"),
    "value": (VALUES, "a value"),
    "values": (VALUES | {"list"}, "a value or a list"),
    "list": (frozenset({"list"}), "a list in square brackets"),
    "table": (frozenset({"table"}), "the name of a table"),
    "rows": (VALUES | {"table"}, "a table or a value"),
}
"""What a parameter may take: the kinds, and the words for them."""


@dataclass(frozen=True)
class Parameter:
    """`default` is None for a required parameter, and empty for one that may simply be left out."""

    name: str
    accepts: str
    default: str | None = None
    named: bool = False
    repeats: bool = False


@dataclass(frozen=True)
class Function:
    """`declared` reads `x: number, digits: number = 0; where: condition =`.

    Parameters after the semicolon are given by name, and one that ends in `...` repeats. `returns` is a kind, or the
    steps that work out the call's type and scope. A call starts with the scope in which its arguments meet.
    """

    name: str
    declared: str
    doc: str
    group: str
    returns: tuple[str | Typing, ...]
    run: Run

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        placed, _, named = self.declared.partition(";")
        return tuple(
            _parameter(text, is_named)
            for part, is_named in ((placed, False), (named, True))
            for text in part.split(",")
            if text.strip()
        )

    @property
    def signature(self) -> str:
        """The call as the reference shows it: `round(x, digits=0)`."""
        return f"{self.name}({', '.join(map(_shown, self.parameters))})"


def _parameter(text: str, named: bool) -> Parameter:
    head, equals, default = text.partition("=")
    name, accepts = (part.strip() for part in head.split(":"))
    return Parameter(name, accepts.rstrip(" ."), default.strip() if equals else None, named, accepts.endswith("..."))


def _shown(parameter: Parameter) -> str:
    if parameter.repeats:
        return f"{parameter.name}, ..."
    if parameter.named or parameter.default:
        return f"{parameter.name}={parameter.default or ''}"
    return parameter.name if parameter.default is None else f"[{parameter.name}]"


FUNCTIONS: dict[str, Function] = {}
OPERATIONS: dict[str, Run] = {}
"""How to evaluate each function, and each operation that has no name in the language."""


def define(group: str, call: str, doc: str, returns: str | Typing | tuple[str | Typing, ...], run: Run) -> None:
    name, _, declared = call.removesuffix(")").partition("(")
    FUNCTIONS[name] = Function(name, declared, doc, group, returns if isinstance(returns, tuple) else (returns,), run)
    OPERATIONS[name] = run


def operation(name: str) -> Callable[[Run], Run]:
    def register(run: Run) -> Run:
        OPERATIONS[name] = run
        return run

    return register
