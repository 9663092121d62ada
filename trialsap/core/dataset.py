"""The typed data of a trial: participants, their tables and, once derived, their populations."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from trialsap.core.columns import Bools, Column, Ints, table_of


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of equal length, by bare name.

    `owner` is each row's position among the participants, and None for the participants themselves and for a
    table that is not about them. After derivation, rows are in order of owner and then of time.
    `lines` is each row's line in the file `source`, and 0 for a row that the file does not have.
    """

    columns: Mapping[str, Column]
    lines: Ints
    source: str = ""
    owner: Ints | None = None

    def __len__(self) -> int:
        return len(self.lines)

    def take(self, rows: Ints | Bools) -> "Table":
        columns = {name: column.take(rows) for name, column in self.columns.items()}
        return Table(columns, self.lines[rows], self.source, None if self.owner is None else self.owner[rows])


@dataclass(frozen=True)
class Note:
    """Something about the data that is no error, but that a reader of the report should know."""

    subject: str
    message: str

    def __str__(self) -> str:
        return f"{self.subject}: {self.message}"


@dataclass(frozen=True, eq=False)
class Population:
    """Who is in a population, and for each stated reason, who it excludes (a participant may have several).

    `possible` adds to the members those who are left out only because it is not known whether they qualify.
    """

    members: Bools
    excluded: Mapping[str, Bools]
    possible: Bools


@dataclass(frozen=True, eq=False)
class Dataset:
    """Everything that the analyses read. `files` are the files that it came from, the main one first.

    `simulated` is true when any of them bears the mark that `simulate` writes. `cutoff` is the last day
    that the data shows, stored as a date is, where later information was hidden.
    """

    ids: tuple[str, ...]
    participants: Table
    tables: Mapping[str, Table] = field(default_factory=dict)
    populations: Mapping[str, Population] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    files: tuple[Path, ...] = ()
    simulated: bool = False
    cutoff: float | None = None

    def __len__(self) -> int:
        return len(self.ids)

    def table(self, name: str | None) -> Table:
        """A table by name, or the participants for None."""
        return self.participants if name is None else self.tables[name]

    def column(self, name: str) -> Column:
        """A variable by its name in the plan: `age` or `visits.sbp`."""
        return self.table(table_of(name)).columns[name.rpartition(".")[2]]

    def column_on(self, name: str, table: str | None) -> Column:
        """A variable with a value for each row of `table`, where a participant's own value repeats."""
        owner = self.table(table).owner
        return self.column(name) if table_of(name) == table or owner is None else self.column(name).take(owner)

    def with_columns(self, columns: Mapping[str, Column]) -> "Dataset":
        """A copy in which these variables are added or replaced. Nothing is derived again."""
        tables: dict[str | None, Table] = {None: self.participants}
        tables.update(self.tables.items())
        for name, column in columns.items():
            table = tables[table_of(name)]
            tables[table_of(name)] = replace(table, columns={**table.columns, name.rpartition(".")[2]: column})
        return replace(self, participants=tables[None], tables={n: t for n, t in tables.items() if n is not None})
