"""A plan in the making, with the doubts about each part of it."""

import keyword
import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from trialsap.core.columns import LEVELLED, NUMERIC

_TAKEN = frozenset({"true", "false", "none", "this", "in_all", "participants"})


@dataclass
class Part:
    """Keys as the plan writes them, and what to review about them."""

    keys: dict[str, Any]
    doubts: list[str] = field(default_factory=list)

    @property
    def kind(self) -> str:
        return str(self.keys.get("type"))

    @property
    def labels(self) -> list[str]:
        levels = self.keys.get("levels", [])
        return list(dict.fromkeys(levels.values() if isinstance(levels, dict) else levels))

    @property
    def analysable(self) -> bool:
        return self.kind in (*NUMERIC, *LEVELLED)


@dataclass
class Entry(Part):
    """A variable. `form` is its REDCap instrument, and `checkbox` the question of which it is one answer."""

    header: str = ""
    form: str = ""
    checkbox: str = ""


@dataclass
class Table(Part):
    variables: dict[str, Entry] = field(default_factory=dict)


@dataclass
class Draft:
    """`data` holds the keys of that section other than variables and tables. `left_out` explains unread columns."""

    name: str
    sources: list[str]
    data: dict[str, "Setting"] = field(default_factory=dict)
    variables: dict[str, Entry] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)
    derived: dict[str, Part] = field(default_factory=dict)
    methods: dict[str, dict[str, Any]] = field(default_factory=dict)
    outcomes: dict[str, Part] = field(default_factory=dict)
    report: list[Part] = field(default_factory=list)

    def entries(self) -> dict[str, Entry]:
        """Every variable, by its name in expressions."""
        tables = self.tables.items()
        return self.variables | {f"{t}.{name}": one for t, table in tables for name, one in table.variables.items()}

    def free_name(self, wanted: str) -> str:
        """A name that no variable or table of the participants has."""
        identifier = self.data["id"].value if "id" in self.data else "id"
        return free_name(wanted, [*self.variables, *self.tables, *self.derived, str(identifier)])


@dataclass(frozen=True)
class Setting:
    value: str | bool
    doubt: str = ""


def free_name(header: str, taken: Collection[str]) -> str:
    """A header as a name that expressions can use: `bdi_2m` for `bdi.2m`."""
    letters = "".join(one for one in unicodedata.normalize("NFKD", header) if not unicodedata.combining(one))
    name = re.sub(r"\W+", "_", letters).strip("_")
    name = name if name == header else name.lower()
    if not name.isidentifier():
        name = f"x_{re.sub(r'[^a-z0-9_]', '', name)}".rstrip("_")
    stem = f"{name}_" if keyword.iskeyword(name) or name.lower() in _TAKEN else name
    candidates = (f"{stem}_{number}" if number > 1 else stem for number in range(1, len(taken) + 2))
    return next(candidate for candidate in candidates if candidate not in taken)


def words_of(header: str) -> list[str]:
    """`pre`, `op` and `age` for `preOp_age`."""
    return re.findall(r"[a-z]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).lower())
