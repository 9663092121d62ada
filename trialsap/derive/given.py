"""The `given` values of examples as a small dataset, with a participant for each example."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from trialsap.core.columns import Column, VarType, table_of
from trialsap.core.dataset import Dataset, Table
from trialsap.core.problems import suggest
from trialsap.core.spec import KeyPath
from trialsap.expr import ExpressionError
from trialsap.expr.literals import read_value
from trialsap.plan.definitions import ORIGINAL, Definitions

Row = dict[str, str | float]
"""Full name to stored value, or to the text itself for a text."""


@dataclass
class Given:
    """One example's rows, by table; the participant's own values are the one row under None."""

    rows: dict[str | None, list[Row]] = field(default_factory=lambda: {None: [{}]})
    id: str = "example"

    @property
    def names(self) -> frozenset[str]:
        return frozenset(name for rows in self.rows.values() for row in rows for name in row)


def _refusal(path: KeyPath, message: str) -> ExpressionError:
    fault = ExpressionError(message)
    fault.path = ("given", *path)
    return fault


def read_given(given: Mapping[str, Any], definitions: Definitions, aliases: Mapping[str, str]) -> Given:
    """`visits.sbp: 80` sets the first row of a table, `visits.sbp: [80, 90]` two, and `visits: [...]` whole rows."""
    result = Given()

    def put(name: str, place: int, text: Any, path: KeyPath) -> None:
        rows = result.rows.setdefault(table_of(name), [])
        rows.extend({} for _ in range(place + 1 - len(rows)))
        rows[place][aliases.get(name, name)] = _value(name, text, path, definitions)

    for name, value in given.items():
        if name in definitions.data.tables:
            if not isinstance(value, list) or not all(isinstance(row, dict) for row in value):
                raise _refusal((name,), "a table is given as a list of rows, as in [{day: 1, sbp: 80}].")
            rows = result.rows.setdefault(name, [])
            rows.extend({} for _ in range(len(value) - len(rows)))
            for place, row in enumerate(value):
                for bare, text in row.items():
                    put(f"{name}.{bare.removeprefix(f'{name}.')}", place, text, (name, place, bare))
        elif name == definitions.vocabulary.id and name not in definitions.variables and isinstance(value, str):
            result.id = value
        else:
            for place, text in enumerate(value if isinstance(value, list) and table_of(name) else [value]):
                put(name, place, text, (name,))
    return result


def _value(name: str, text: Any, path: KeyPath, definitions: Definitions) -> str | float:
    variable = definitions.variables.get(name)
    if items := definitions.vocabulary.families.get(name):
        raise _refusal(path, f"'{name}' is a family. Give each item by its name, such as {items[0]}.")
    if variable is None:
        broken = name in definitions.vocabulary.broken
        raise _refusal(path, "" if broken else f"no variable '{name}'.{suggest(name, definitions.variables)}")
    if not isinstance(text, str):
        raise _refusal(path, "give one value, or none for a missing one.")
    if variable.type.kind == "text" and text != "none":
        return text
    try:
        return read_value(text, variable.type, definitions.data.timezone)
    except ExpressionError as fault:
        raise _refusal(path, str(fault)) from None


def dataset_of(examples: Sequence[Given], names: Collection[str], definitions: Definitions) -> Dataset:
    """A dataset with these variables and tables, in which what was not given is missing."""
    tables: dict[str | None, Table] = {}
    for table in (None, *(name for name in definitions.data.tables if name in names)):
        rows = [row for example in examples for row in example.rows.get(table, ())]
        columns = {
            name.rpartition(".")[2]: _column([row.get(name, np.nan) for row in rows], variable.type)
            for name in names
            if table_of(name) == table and (variable := definitions.variables.get(name.replace(ORIGINAL, "")))
        }
        owner = None
        if table and definitions.data.tables[table].linked:
            owner = np.repeat(np.arange(len(examples)), [len(example.rows.get(table, ())) for example in examples])
        tables[table] = Table(columns, np.arange(1, len(rows) + 1), "example", owner)
    ids = tuple(example.id for example in examples)
    return Dataset(ids, tables[None], {name: table for name, table in tables.items() if name})


def _column(values: list[str | float], kind: VarType) -> Column:
    if kind.kind == "text":
        kind = VarType("text", tuple(dict.fromkeys(value for value in values if isinstance(value, str))))
    return Column(kind, np.array([kind.levels.index(x) if isinstance(x, str) else x for x in values], dtype=float))
