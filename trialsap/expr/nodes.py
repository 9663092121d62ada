"""A checked expression: a tree of operations, each with its type and the rows for which it has values."""

import ast
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np

from trialsap.core.columns import Kind, VarType
from trialsap.expr.syntax import quote

Scope = str | None
"""What a node has a value for: a table's rows, the participants (None), `ONE`, or a `pair` of tables."""

ONE = ""
"""The scope of a single value, which is the same for every row."""


def pair(home: str, other: str) -> str:
    """The scope in which each row of `home` meets each of the same participant's rows of `other`."""
    return f"{home} {other}"


def tables_in(scope: Scope) -> list[str]:
    return scope.split() if scope else []


def reaches(coarse: Scope, fine: Scope) -> bool:
    """Whether each row of `fine` belongs to one row of `coarse`."""
    return coarse in (fine, ONE) or (fine != ONE if coarse is None else coarse in tables_in(fine))


@dataclass(eq=False, slots=True)
class Node:
    """An operation, by its name in the registry, on `args` and named `options`.

    `kind` is a variable's type, or one that only parts of expressions have: `none`, `label` (labels in quotes that
    belong to no variable yet), `table` or `list`. `value` is whatever else the operation needs.
    """

    op: str
    kind: str
    scope: Scope = ONE
    args: tuple["Node", ...] = ()
    levels: tuple[str, ...] = ()
    value: Any = None
    options: dict[str, "Node"] = field(default_factory=dict)
    source: ast.expr | None = None
    depth: int = 0

    @property
    def type(self) -> VarType:
        return VarType(cast(Kind, self.kind), self.levels)

    @property
    def quoted(self) -> str:
        """The node as a message names it."""
        return quote(self.source) if self.source else "the value"

    @property
    def items(self) -> tuple["Node", ...]:
        """The items of a list, or the node alone."""
        return self.args if self.kind == "list" else (self,)


def constant(value: float, kind: str, levels: tuple[str, ...] = ()) -> Node:
    return Node("constant", kind, ONE, (), levels, np.array([value], dtype=float))


def label(text: str) -> Node:
    node = constant(0, "label", (text,))
    node.source = ast.Constant(text)
    return node
