"""Typed columns. Every type is stored as float64, with NaN for missing, so that one set of operations serves all."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

Kind = Literal["number", "integer", "boolean", "category", "ordinal", "date", "datetime", "text"]
NUMERIC: tuple[Kind, ...] = ("number", "integer")
LEVELLED: tuple[Kind, ...] = ("category", "ordinal", "boolean")
BOOLEAN_LEVELS = ("No", "Yes")


@dataclass(frozen=True)
class VarType:
    """A kind and, for a category or an ordinal, its labels in the plan's order."""

    kind: Kind
    levels: tuple[str, ...] = ()

    @property
    def labels(self) -> tuple[str, ...]:
        """The label of each stored code: `No` and `Yes` for a boolean."""
        return BOOLEAN_LEVELS if self.kind == "boolean" else self.levels

    @property
    def shown_levels(self) -> tuple[str, ...]:
        """The labels in the order of a table, where `Yes` comes first."""
        return BOOLEAN_LEVELS[::-1] if self.kind == "boolean" else self.levels


@dataclass(frozen=True, eq=False)
class Column:
    """The values of one variable. They are shared between datasets, so never write to them.

    | kind | stored as |
    |---|---|
    | number, integer | the number |
    | boolean | 0 or 1 |
    | category, ordinal | the position of the label in `type.levels` |
    | text | the position of the text in `type.levels`, which then holds the distinct texts of this column |
    | date | days since 1970-01-01 |
    | datetime | seconds since 1970-01-01 00:00: in UTC when the plan has a time zone, otherwise by the clock |
    """

    type: VarType
    values: Floats

    def __len__(self) -> int:
        return len(self.values)

    @property
    def known(self) -> Bools:
        return ~np.isnan(self.values)

    def take(self, rows: Ints | Bools) -> "Column":
        return Column(self.type, self.values[rows])


@dataclass(frozen=True)
class Variable:
    """What the plan says of a variable, raw or derived. A table's variable is named `visits.sbp`."""

    name: str
    type: VarType
    label: str
    unit: str = ""
    derived: bool = False
    inputs: frozenset[str] = field(default_factory=frozenset)

    @property
    def table(self) -> str | None:
        return table_of(self.name)

    @property
    def in_notes(self) -> str:
        """Its label, for a reader, with its name, for whoever looks it up in the plan."""
        return f"{self.label} ({self.name})" if self.labelled else self.name

    @property
    def labelled(self) -> bool:
        """Whether its label says more than its name."""
        return self.label not in (self.name.rpartition(".")[2], default_label(self.name))


def default_label(name: str) -> str:
    """What a sentence calls a variable that has no label: `visits.pain_score` is `pain score`."""
    return name.rpartition(".")[2].replace("_", " ").strip() or name


def table_of(name: str) -> str | None:
    """The table that a variable's name begins with; None for a participant's variable."""
    table, dot, _ = name.partition(".")
    return table if dot else None
