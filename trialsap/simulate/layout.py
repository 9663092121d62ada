"""Lays simulated values out as the files that the plan reads."""

import csv
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from trialsap.core.columns import Column, Ints
from trialsap.core.dataset import Dataset, Table
from trialsap.data.parsed import spellings_of
from trialsap.data.sheet import fold
from trialsap.data.sources import MAIN_FILE, SIMULATED, text_file_name
from trialsap.plan.data import DataSpec, TableSpec, headers_of
from trialsap.plan.data_variable import VariableSpec
from trialsap.simulate.spelling import Claim, Texts, repeated, settle, spell

_NOBODY = np.iinfo(np.intp).max
"""The owner of a row that is not about a participant."""
_STATED_WEIGHT = 100.0


@dataclass
class _Block:
    """Rows of one kind in a file. Headers are folded, and `wanted` are the values that make a row of this kind."""

    owner: Ints
    wanted: Mapping[str, Sequence[str]] = field(default_factory=dict)
    claims: dict[str, list[Claim]] = field(default_factory=dict)
    id_header: str | None = None


def write_files(data: DataSpec, dataset: Dataset, folder: Path, stated: Collection[str]) -> list[Path]:
    """Write the main file and each table's. The variables in `stated` come first where several share a column."""
    paths = []
    for name, tables in tables_by_file(data).items():
        columns = _File(data, dataset, stated).columns(tables, main=name == MAIN_FILE)
        paths.append(folder / name)
        paths[-1].parent.mkdir(parents=True, exist_ok=True)
        with paths[-1].open("w", encoding="utf-8-sig", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow([*columns, SIMULATED])
            writer.writerows((*row, "yes") for row in zip(*columns.values(), strict=True))
    return paths


def tables_by_file(data: DataSpec) -> dict[str, list[str]]:
    files: dict[str, list[str]] = {MAIN_FILE: []}
    for name, table in data.tables.items():
        files.setdefault(text_file_name(data, table).replace("\\", "/"), []).append(name)
    return files


class _File:
    def __init__(self, data: DataSpec, dataset: Dataset, stated: Collection[str]) -> None:
        self.data, self.dataset, self.stated = data, dataset, stated
        self.everyone = np.arange(len(dataset))
        self.headers: dict[str, str] = {}

    def columns(self, tables: list[str], *, main: bool) -> dict[str, Texts]:
        specs = self.data.tables
        if self.data.id_header and (main or any(specs[name].linked and not specs[name].id for name in tables)):
            self._key(self.data.id_header)
        for header in (header for name in tables for header in specs[name].rows):
            self._key(header)
        beside = [name for name in tables if main and specs[name].wide and not specs[name].rows]
        people = [self._participants(beside)] if main else []
        groups: dict[str, list[str]] = {}
        for name in (name for name in tables if name not in beside):
            groups.setdefault(repr((specs[name].linked, sorted(specs[name].rows.items()))), []).append(name)
        blocks = [self._tables(names) for names in groups.values()]
        if main and self.data.long:
            owner, cells = self._long(people[0], blocks)
        else:
            for block in people:
                self._keep_unclaimed(block, blocks)
            owner, cells = self._stack([*people, *blocks])
        order = np.argsort(owner, kind="stable")
        return {header: cells.get(key, repeated("", len(owner)))[order] for key, header in self.headers.items()}

    def _key(self, header: str) -> str:
        self.headers.setdefault(fold(header), header)
        return fold(header)

    def _claims(self, name: str, column: Column, time: float | None = None) -> Iterator[tuple[str, Claim]]:
        entry = self.data.entries()[name]
        headers = headers_of(name.rpartition(".")[2], entry, time)
        texts = spell(column, entry, self.data)
        weight = _STATED_WEIGHT if name in self.stated else 1.0
        for part, header in enumerate(headers):
            if len(headers) == 2:
                pieces = np.array([text.partition(" ")[2 * part] for text in texts], dtype=object)
                yield self._key(header), Claim(VariableSpec(type="text"), column.values, pieces, weight)
            else:
                yield self._key(header), Claim(entry, column.values, texts, weight)

    def _add(self, block: _Block, name: str, column: Column, time: float | None = None) -> None:
        for key, claim in self._claims(name, column, time):
            block.claims.setdefault(key, []).append(claim)

    def _participants(self, wide: list[str]) -> _Block:
        block = _Block(self.everyone, id_header=self.data.id_header)
        for name, entry in self.data.variables.items():
            if not entry.rows:
                self._add(block, name, self.dataset.column(name))
        for name in wide:
            self._add_table(block, name)
        return block

    def _tables(self, names: list[str]) -> _Block:
        """Tables that read the same rows share them: the first row of a participant in each, then the second."""
        first = self.data.tables[names[0]]
        counts = np.max([self._counts(name) for name in names], axis=0)
        owner = np.repeat(self.everyone if first.linked else [_NOBODY], counts)
        wanted = {self._key(header): values for header, values in first.rows.items()}
        block = _Block(owner, wanted, id_header=(first.id or self.data.id_header) if first.linked else None)
        if block.id_header:
            self._key(block.id_header)
        for name in names:
            self._add_table(block, name)
        return block

    def _counts(self, name: str) -> Ints:
        table = self.dataset.tables[name]
        if table.owner is None:
            return np.array([len(table)])
        return (
            np.ones_like(self.everyone)
            if self.data.tables[name].wide
            else np.bincount(table.owner, None, len(self.everyone))
        )

    def _add_table(self, block: _Block, name: str) -> None:
        spec, table = self.data.tables[name], self.dataset.tables[name]
        owner = np.full(len(table), _NOBODY) if table.owner is None else table.owner
        start = np.searchsorted(block.owner, owner)
        target = start if spec.wide else start + np.arange(len(table)) - np.searchsorted(owner, owner)
        for variable in spec.variables:
            for time, rows in _rows_by_time(spec, table, variable):
                values = np.full(len(block.owner), np.nan)
                values[target[rows]] = table.columns[variable].values[rows]
                self._add(block, f"{name}.{variable}", Column(table.columns[variable].type, values), time)

    def _keep_unclaimed(self, people: _Block, blocks: list[_Block]) -> None:
        """A table that claims the rows with a blank cell must not claim the participants."""
        for block in blocks:
            if block.wanted and all("" in values and key not in people.claims for key, values in block.wanted.items()):
                people.wanted = {**people.wanted, next(iter(block.wanted)): ["participant"]}

    def _cells(self, block: _Block) -> dict[str, Texts]:
        count = len(block.owner)
        cells = {
            key: settle(block.claims.get(key, []), block.wanted.get(key, []), self.data, count)
            for key in (*block.claims, *block.wanted)
        }
        if block.id_header:
            cells[fold(block.id_header)] = np.array(self.dataset.ids, dtype=object)[block.owner]
        return cells

    def _stack(self, blocks: list[_Block]) -> tuple[Ints, dict[str, Texts]]:
        return _join([(block.owner, self._cells(block)) for block in blocks])

    def _long(self, people: _Block, blocks: list[_Block]) -> tuple[Ints, dict[str, Texts]]:
        """A participant's values stand on each of their rows. One who has no row for them is given one."""
        parts = [(block.owner, self._cells(block)) for block in blocks]
        present = np.concatenate([self.everyone[:0], *(block.owner for block in blocks)])
        extra = _Block(np.setdiff1d(self.everyone, present), id_header=people.id_header)
        self._keep_unclaimed(extra, blocks)
        owner, cells = _join([(extra.owner, self._cells(extra)), *parts])
        for name, entry in self.data.variables.items():
            if not entry.rows:
                continue
            wanted = {self._key(header): values for header, values in entry.rows.items()}
            column = self.dataset.column(name)
            lacking = np.setdiff1d(self.everyone[column.known], owner[_matching(cells, wanted, owner)])
            owner, cells = _join(
                [(owner, cells), (lacking, self._cells(_Block(lacking, wanted, {}, people.id_header)))]
            )
            for key, claim in self._claims(name, column):
                rows = _matching(cells, wanted, owner)
                _fill(cells, key, owner, rows, claim.texts, overwrite=name in self.stated)
        for key, texts in self._cells(people).items():
            _fill(cells, key, owner, np.flatnonzero(owner != _NOBODY), texts, overwrite=True)
        return owner, cells


def _rows_by_time(spec: TableSpec, table: Table, variable: str) -> Iterator[tuple[float | None, Ints]]:
    if not spec.wide:
        yield None, np.arange(len(table))
    elif variable != spec.time:
        for time in spec.times:
            yield time, np.flatnonzero(table.columns[str(spec.time)].values == time)


def _join(parts: list[tuple[Ints, dict[str, Texts]]]) -> tuple[Ints, dict[str, Texts]]:
    keys = dict.fromkeys(key for _, cells in parts for key in cells)
    joined = {key: np.concatenate([cells.get(key, repeated("", len(own))) for own, cells in parts]) for key in keys}
    return np.concatenate([owner for owner, _ in parts]), joined


def _matching(cells: dict[str, Texts], wanted: Mapping[str, Sequence[str]], owner: Ints) -> Ints:
    chosen = owner != _NOBODY
    for key, values in wanted.items():
        words = spellings_of(values)
        chosen &= np.array([bool(words.get(text)) for text in cells.get(key, repeated("", len(owner)))], dtype=bool)
    return np.flatnonzero(chosen)


def _fill(cells: dict[str, Texts], key: str, owner: Ints, rows: Ints, texts: Texts, *, overwrite: bool) -> None:
    """Give these rows their participant's text. Unless overwriting, a text that a table put there takes its place."""
    column = cells.setdefault(key, repeated("", len(owner)))
    if not overwrite:
        texts, filled = texts.copy(), rows[column[rows] != ""]
        texts[owner[filled]] = column[filled]
    column[rows] = texts[owner[rows]]
