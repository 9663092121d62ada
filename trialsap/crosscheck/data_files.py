"""The analysis data as CSV files, and the R code that reads them. Only the variables that a check names are written."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from trialsap.analysis.changes import imputed, redefined
from trialsap.analysis.workers import Workers
from trialsap.core.columns import Bools, Column, Ints, VarType, table_of
from trialsap.core.csv_text import guarded
from trialsap.core.dataset import Dataset
from trialsap.core.results import MAIN
from trialsap.crosscheck.r_text import Code, Names, call, comment, literal, wrapped
from trialsap.plan.analyses import Analysis
from trialsap.plan.model import Plan

FOLDER = "analysis_data"


@dataclass(eq=False)
class Version:
    """The data as it stands for some analyses: as read, under an entry's `redefine`, or imputed from `observed`.

    `variables`, `populations` and `views` collect what the checks use; a view is None or a table to join.
    """

    name: str
    analysis: Analysis | None = None
    observed: "Version | None" = None
    variables: dict[str, None] = field(default_factory=dict)
    populations: dict[str, None] = field(default_factory=dict)
    views: dict[str | None, None] = field(default_factory=dict)


class DataFiles:
    def __init__(self, plan: Plan, dataset: Dataset) -> None:
        self.plan, self.dataset = plan, dataset
        self.columns, self._objects = Names(), Names()
        self._versions: dict[tuple[str, ...], Version] = {}
        self._conditions: dict[tuple[str, str | None], str] = {}
        self._types: dict[str, VarType] = {}

    def version(self, analysis: Analysis | None = None, *, pooled: bool = False) -> Version:
        if analysis and pooled:
            key = (analysis.name, analysis.population, analysis.arm)
            new = Version(f"{analysis.name} {analysis.population} imputed", analysis, self.version(analysis))
            if any(other[:2] == key[:2] and other != key for other in self._versions):
                new.name += f" by {analysis.arm}"
            return self._versions.setdefault(key, new)
        if analysis and analysis.name != MAIN and self.plan.sensitivity[analysis.name].redefine:
            return self._versions.setdefault((analysis.name,), Version(analysis.name, analysis))
        return self._versions.setdefault((MAIN,), Version(MAIN))

    def view(self, version: Version, table: str | None) -> Code:
        """The R object that holds the participants, alone or joined to a table."""
        version.views[table] = None
        return self._object(version, f"with {table}" if table else "")

    def variable(self, version: Version, name: str) -> str:
        for each in filter(None, (version, version.observed)):
            each.variables[name] = None
        return self.columns(name)

    def population(self, version: Version, name: str) -> str:
        for each in filter(None, (version, version.observed)):
            each.populations[name] = None
        return self.columns(f"in {name}")

    def condition(self, text: str, table: str | None, column: Column) -> str:
        """A column of the main data for a condition that trialsap has worked out."""
        name = f"{table + '.' if table else ''}condition {len(self._conditions) + 1}"
        if (text, table) not in self._conditions:
            self._conditions[text, table] = name
            self.dataset = self.dataset.with_columns({name: column})
        return self.variable(self.version(), self._conditions[text, table])

    def write(self, folder: Path, workers: Workers) -> list[str]:
        """Write the files, and give the lines of R that read them."""
        (folder / FOLDER).mkdir()
        datasets: dict[Version, Dataset] = {}
        lines = []
        for version in self._versions.values():
            if version.observed is None:
                changed = version.analysis and redefined(self.plan, self.dataset, version.name)
                datasets[version] = changed or self.dataset
                code = self._write_observed(folder, version, datasets[version])
            else:
                code = self._write_imputed(folder, version, datasets[version.observed], workers)
            lines += [line for statement in code for line in wrapped(statement)]
        return [*self._declarations(), "", *lines]

    def _object(self, version: Version, part: str = "") -> Code:
        return Code(self._objects(f"data {version.name} {part}".strip()))

    def _file(self, version: Version, table: str | None) -> str:
        return f"{FOLDER}/{self._object(version, table or '').removeprefix('data_')}.csv"

    def _tables(self, version: Version) -> list[str | None]:
        return list(dict.fromkeys([None, *map(table_of, version.variables), *version.views]))

    def _columns(self, version: Version, dataset: Dataset, table: str | None) -> dict[str, Column]:
        found = {self.columns(name): dataset.column(name) for name in version.variables if table_of(name) == table}
        for name in () if table else version.populations:
            found[self.columns(f"in {name}")] = Column(
                VarType("boolean"), dataset.populations[name].members.astype(float)
            )
        self._types |= {name: column.type for name, column in found.items()}
        return found

    def _write_observed(self, folder: Path, version: Version, dataset: Dataset) -> Iterator[str]:
        for table in self._tables(version):
            rows, file = np.arange(len(dataset.table(table))), self._file(version, table)
            columns = self._columns(version, dataset, table)
            _write(folder / file, [".id", *columns], [[_ids(dataset, table, rows), *map(_texts, columns.values())]])
            own = self._object(version, table or "")
            yield f"{own} <- {call('read_data', file, Code('types'))}"
            if table and table in version.views:
                yield f"{self.view(version, table)} <- {call('joined', self._object(version), own)}"

    def _write_imputed(self, folder: Path, version: Version, observed: Dataset, workers: Workers) -> Iterator[str]:
        assert version.analysis and version.observed
        datasets = imputed(self.plan, observed, version.analysis, workers)
        for table in self._tables(version):
            before, file = self._columns(version, observed, table), self._file(version, table)
            after = [self._columns(version, each, table) for each in datasets]
            changed = {name: np.any([_differs(own, each[name]) for each in after], 0) for name, own in before.items()}
            names = [name for name, rows in changed.items() if rows.any()]
            rows = np.flatnonzero(np.any(list(changed.values()), axis=0))
            keys = [list(map(str, (rows + 1).tolist())), _ids(observed, table, rows)]
            blocks = (
                [[str(number)] * len(rows), *keys, *(_texts(each[name].take(rows)) for name in names)]
                for number, each in enumerate(after, 1)
            )
            _write(folder / file, [".imputation", ".line", ".id", *names], blocks)
            own, source = self._object(version, table or ""), self._object(version.observed, table or "")
            yield f"{own} <- {call('completed', source, file, Code('types'), m=len(datasets))}"
            if table and table in version.views:
                yield f"{self.view(version, table)} <- {call('Map', Code('joined'), self._object(version), own)}"

    def _declarations(self) -> list[str]:
        lines = ["types <- list("]
        conditions = {self.columns(name): text for (text, _), name in self._conditions.items()}
        for name, kind in self._types.items():
            lines += [f"  {line}" for line in comment(conditions.get(name, ""))]
            lines += wrapped(f"{name} = {_type(kind)},", "  ")
        lines[-1] = lines[-1].removesuffix(",")
        given = self.columns.given
        renamed = {new: old for old, new in given.items() if old != new and old in self.plan.variables}
        return [*lines, ")", *wrapped(f"plan_names <- {literal(renamed)}")]


def _type(kind: VarType) -> str:
    if kind.kind in ("category", "ordinal"):
        return call("list", *kind.levels)
    return literal(kind.kind if kind.kind in ("boolean", "text") else "number")


def _texts(column: Column) -> list[str]:
    """Labels, TRUE and FALSE, or numbers in full. A date is in days and a time in seconds, both since 1970."""
    labels = ("FALSE", "TRUE") if column.type.kind == "boolean" else [guarded(text) for text in column.type.levels]
    distinct, places = np.unique(column.values, return_inverse=True)
    texts = [
        "" if value != value else labels[int(value)] if labels else repr(value + 0.0).removesuffix(".0")
        for value in distinct.tolist()
    ]
    return [texts[place] for place in places.tolist()]


def _ids(dataset: Dataset, table: str | None, rows: Ints) -> list[str]:
    owner = dataset.table(table).owner
    return [guarded(dataset.ids[row]) for row in (rows if owner is None else owner[rows]).tolist()]


def _differs(one: Column, other: Column) -> Bools:
    if one.type != other.type:
        return np.array(_texts(one)) != np.array(_texts(other))
    return (one.values != other.values) & (one.known | other.known)


def _write(path: Path, headers: Sequence[str], blocks: Iterable[list[list[str]]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(headers)
        for columns in blocks:
            writer.writerows(zip(*columns, strict=True))
