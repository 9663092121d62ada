"""The data of a blind run. What reveals the allocation is not read, apart from the arms of a masked run."""

import copy
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from trialsap.audit.masking_key import Key
from trialsap.audit.revealing import Revealing
from trialsap.core.columns import NUMERIC, Column, Floats, table_of
from trialsap.core.dataset import Dataset, Table
from trialsap.core.problems import DataError, Problem
from trialsap.core.queries import Query
from trialsap.core.seeds import stream
from trialsap.core.wording import counted
from trialsap.data import read_dataset
from trialsap.data.sources import shares_main_sheet
from trialsap.derive import cut, derive
from trialsap.plan.data_variable import to_number
from trialsap.plan.model import Plan

_DETAILS = "Someone who may see the allocation gets the details from 'trialsap check'."


def scrambled(plan: Plan, found: Revealing, source: Any, cutoff: date | None) -> tuple[Plan, Dataset, list[str]]:
    """The plan that takes made-up values as given, the derived data, and the variables that were made up."""
    steps, hidden = plan.definitions.steps, found.with_all_derived(plan)
    follows = [n for n in found.allocations[1:] if n in steps and plan.variables[n].inputs & set(found.allocations)]
    given = [name for name in plan.variables if name in {*found.allocations, *found.marked} - set(follows)]
    given = [name for name in given if name not in steps or table_of(name) not in found.marked]
    taken = copy.copy(plan)
    taken._definitions = replace(
        plan.definitions,
        steps={name: step for name, step in steps.items() if name not in given},
        checks=tuple(check for check in plan.definitions.checks if hidden.isdisjoint(check.reads)),
    )
    raw = _read(plan, source, hidden)
    arms = {name: _dealt(plan, raw, name) for name in given if name in found.allocations}
    blanks = {name: np.full(len(raw.table(table_of(name))), np.nan) for name in given if name not in arms}

    def derived(values: Mapping[str, Floats]) -> Dataset:
        columns = {name: Column(plan.variables[name].type, one) for name, one in {**values, **arms}.items()}
        return _derived(taken, raw.with_columns(columns), cutoff)

    try:
        dataset = derived({name: _made_up(plan, name, len(blank)) for name, blank in blanks.items()})
    except DataError:
        dataset = derived(blanks)
    return taken, dataset, [name for name in given if name != plan.data.arm and table_of(name) not in found.marked]


def _dealt(plan: Plan, raw: Dataset, name: str) -> Floats:
    """Groups in the design's ratio, or else equal, in an order that only the seed decides."""
    labels = plan.variables[name].type.labels
    calculations = list(plan.design.calculations.values()) if plan.design and name == plan.data.arm else []
    shares = np.array(
        [1 if arm == plan.data.control or not calculations else calculations[0].allocation for arm in labels]
    )
    codes = np.searchsorted(np.cumsum(shares) / shares.sum(), (np.arange(len(raw)) + 0.5) / len(raw))
    return stream(plan.trial.seed, "scrambled", name).permutation(codes).astype(float)


def _made_up(plan: Plan, name: str, size: int) -> Floats:
    """Any level, or a whole number in the variable's range. Dates and texts are missing."""
    kind, draws = plan.variables[name].type, stream(plan.trial.seed, "scrambled", name)
    if kind.labels:
        return draws.integers(len(kind.labels), size=size).astype(float)
    if kind.kind not in NUMERIC:
        return np.full(size, np.nan)
    entry = plan.data.entries().get(name)
    low, high = (to_number(end or "") for end in (entry and entry.range) or (None, None))
    low = min(0, (high or 0) - 4 * bool(high and high < 0)) if low is None else low
    high = low + 4 if high is None else high
    return np.clip(draws.uniform(low, high, size).round(), low, high)


def masked(plan: Plan, blind: Plan, found: Revealing, key: Key, source: Any, cutoff: date | None) -> Dataset:
    """The data as `blind` declares it, with each arm under its letter."""
    needed = {*key.letters, *plan.definitions.upstream(key.letters)}
    needed |= {f"{table}.{spec.time}" for table, spec in plan.data.tables.items() if table in map(table_of, needed)}
    needed |= plan.definitions.upstream(needed)
    hidden, headers = found.with_all_derived(plan), _headers(plan, needed)
    with _discreetly(lambda query: query.column in headers):
        raw = _read(plan, source, hidden - needed - set(map(table_of, needed)))
    with _discreetly(lambda query: True):
        true = _only(plan, raw, needed) if needed & plan.definitions.steps.keys() else raw
    columns = {}
    for name, letters in key.letters.items():
        arms, column = list(letters.values()), true.column(name)
        codes = np.array([*(arms.index(label) for label in column.type.labels), np.nan])
        columns[name] = Column(blind.variables[name].type, codes[np.nan_to_num(column.values, nan=-1).astype(int)])
    notes = tuple(note for note in raw.notes if not any(f"'{header}'" in note.message for header in headers))
    return _derived(blind, _declared(blind, replace(raw, notes=notes)).with_columns(columns), cutoff)


def pooled(plan: Plan, blind: Plan, found: Revealing, source: Any, cutoff: date | None) -> Dataset:
    raw = _declared(blind, _read(plan, source, found.with_all_derived(plan)))
    everyone = Column(blind.variables[blind.data.arm].type, np.zeros(len(raw)))
    return _derived(blind, raw.with_columns({blind.data.arm: everyone}), cutoff)


def _derived(plan: Plan, raw: Dataset, cutoff: date | None) -> Dataset:
    return derive(plan, raw if cutoff is None else cut(plan, raw, cutoff))


def _read(plan: Plan, source: Any, hidden: Collection[str]) -> Dataset:
    """Hidden variables are missing, and hidden tables have no rows. A file of nothing else is not opened."""
    data = plan.data
    tables = {name: one for name, one in data.tables.items() if name not in hidden or shares_main_sheet(data, one)}
    reading = plan.model_copy(update={"data": data.model_copy(update={"tables": tables})})
    raw, none = read_dataset(reading, source, without=hidden), np.empty(0, dtype=np.intp)
    empty = {
        name: Table(
            {variable: Column(entry.var_type, np.empty(0)) for variable, entry in table.dictionary.items()},
            none,
            owner=none if table.linked else None,
        )
        for name, table in data.tables.items()
        if name in hidden
    }
    return _by_id(replace(raw, tables={name: {**raw.tables, **empty}[name] for name in data.tables}))


def _by_id(raw: Dataset) -> Dataset:
    """A file may be sorted by arm, and a listing would keep that order."""
    order = np.array(sorted(range(len(raw)), key=lambda row: (len(raw.ids[row]), raw.ids[row])), dtype=np.intp)
    place = np.argsort(order)
    tables = {
        name: one if one.owner is None else replace(one, owner=place[one.owner]) for name, one in raw.tables.items()
    }
    ids = tuple(raw.ids[row] for row in order)
    return replace(raw, ids=ids, participants=raw.participants.take(order), tables=tables)


def _only(plan: Plan, raw: Dataset, needed: Collection[str]) -> Dataset:
    """The data with nothing derived but these variables."""
    tables = set(map(table_of, needed))
    definitions, part = plan.definitions, copy.copy(plan)
    steps = {name: step for name, step in definitions.steps.items() if name in needed}
    part._definitions = replace(definitions, steps=steps, checks=())
    return derive(part, replace(raw, tables={name: table for name, table in raw.tables.items() if name in tables}))


def _declared(blind: Plan, raw: Dataset) -> Dataset:
    def kept(table: Table, names: Collection[str]) -> Table:
        return replace(table, columns={name: column for name, column in table.columns.items() if name in names})

    tables = {name: kept(raw.tables[name], table.dictionary) for name, table in blind.data.tables.items()}
    return replace(raw, participants=kept(raw.participants, blind.data.variables), tables=tables)


def _headers(plan: Plan, names: Collection[str]) -> set[str]:
    entries = ((name, entry) for name, entry in plan.data.entries().items() if name in names)
    return {header for name, entry in entries for header in plan.data.headers(name, entry)}


@contextmanager
def _discreetly(reveals: Callable[[Query], bool]) -> Iterator[None]:
    """Reports the faults of which `reveals` is true without their rows, participants and values."""
    try:
        yield
    except DataError as error:
        raise DataError(
            _counted(one) if isinstance(one, Query) and reveals(one) else one for one in error.problems
        ) from None


def _counted(query: Query) -> Problem:
    column = f"column '{query.column}', " if query.column else ""
    return Problem(query.place, f"{column}{counted(len(query.lines), 'row')}: the allocation is unclear.\n  {_DETAILS}")
