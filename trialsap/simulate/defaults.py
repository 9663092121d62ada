"""Values and rows for what a scenario leaves unsaid, from the plan's dictionary alone."""

import math
from typing import TYPE_CHECKING

import numpy as np

from trialsap.core.clock import DAY, from_local
from trialsap.core.columns import NUMERIC, Column, Floats, VarType, table_of
from trialsap.core.dataset import Table
from trialsap.core.seeds import stream
from trialsap.core.wording import number_text
from trialsap.data.sheet import fold
from trialsap.plan.data import headers_of
from trialsap.plan.data_variable import VariableSpec
from trialsap.plan.model import Plan
from trialsap.simulate.landmarks import typical_values
from trialsap.simulate.scenario import TableShape

if TYPE_CHECKING:
    from numpy.random import Generator

TEXTS = tuple(f"Text {letter}" for letter in "ABCDEF")
_FIRST_DAY, _DAYS_OPEN, _DAYS_APART = 18_993, 730, 3
"""Dates fall in the two years from 1 January 2022, a few days apart in the order of the dictionary."""
_MOST_VALUES = 30


def default_shape(plan: Plan, name: str) -> TableShape:
    """A row at each time that the plan mentions, a row for each key of a lookup, or else a few rows."""
    table = plan.data.tables[name]
    keys = [key for lookup in plan.lookups.values() if lookup.table == name for key in lookup.keys]
    each = {key: values for key in keys if key in table.variables and (values := _few_values(table.variables[key]))}
    if each and math.prod(map(len, each.values())) <= 10_000:
        return TableShape(each=each)
    if not table.linked:
        return TableShape(count="100")
    if table.time in table.dictionary and (times := _times(plan, name)):
        return TableShape(each={table.time: times})
    if table.times:
        return TableShape(count=str(len(table.times)))
    return TableShape(count="1 + poisson(1)" if table.time or plan.data.long else "poisson(1)")


def _few_values(entry: VariableSpec) -> list[str]:
    low, high = entry.limits
    if entry.type == "integer":
        return [
            str(value) for value in range(math.ceil(max(low, -1 if low < 0 else low)), int(min(high, _MOST_VALUES)) + 1)
        ]
    if entry.type == "boolean":
        return list(entry.codes) or ["no", "yes"]
    return list(TEXTS if entry.type == "text" else {label: code for code, label in entry.levels.items()}.values())


def _times(plan: Plan, name: str) -> list[str]:
    table = plan.data.tables[name]
    entry = table.dictionary[str(table.time)]
    if table.times:
        return [number_text(time) for time in table.times]
    own = [fold(header) for header in headers_of(str(table.time), entry)]
    if claimed := [value for header, values in table.rows.items() if fold(header) in own for value in values if value]:
        return claimed
    if entry.type not in NUMERIC:
        return _few_values(entry)
    asked = {
        time for outcome in plan.outcomes.values() if table_of(outcome.variable or "") == name for time in outcome.at
    }
    low, high = entry.limits
    start = math.ceil(low) if low > -math.inf else min(0, math.floor(min(high, 3)) - 3)
    usual = {float(time) for time in range(start, start + 4) if time <= high} or {low}
    return [number_text(time) for time in sorted(asked | ({min(usual)} if len(asked) > 1 else usual))]


class Defaults:
    """Draws each variable independently, with no treatment effect."""

    def __init__(self, plan: Plan, participants: int, seed: int) -> None:
        self.plan, self.seed, self.entries = plan, seed, plan.data.entries()
        self.entered = stream(seed, "simulate", "entry").random(participants)
        self.typical = typical_values(plan)
        self.counts = {outcome.variable for outcome in plan.outcomes.values() if outcome.exposure}

    def draw(self, name: str, table: Table, attempt: int = 0) -> Column:
        entry, count = self.entries[name], len(table)
        rng = stream(self.seed, "simulate", "default", name, attempt)
        if entry.type == "text":
            return Column(VarType("text", TEXTS), rng.integers(len(TEXTS), size=count).astype(float))
        values: np.ndarray
        if name == self.plan.data.id:
            values = np.arange(count) + max(entry.limits[0], 1.0)
        elif entry.levels:
            values = rng.permutation(count) % len(entry.var_type.levels)
        elif entry.type == "boolean":
            values = rng.random(count) < 0.3
        elif entry.type in NUMERIC:
            values = _numbers(entry, count, rng, self.typical.get(name))
            values = np.round(values / 10) if name in self.counts and entry.type == "number" else values
        else:
            values = self._moments(name, table, rng, attempt)
        return tidied(Column(entry.var_type, values.astype(float)), entry, self.plan.data.timezone)

    def _moments(self, name: str, table: Table, rng: "Generator", attempt: int) -> Floats:
        entry, home = self.entries[name], table_of(name)
        unit = 1 if entry.type == "date" else DAY
        low, high = (limit / unit for limit in entry.limits)
        if not math.isfinite(low + high):
            low = max(low, min(_FIRST_DAY, high - _DAYS_OPEN))
            high = min(high, low + _DAYS_OPEN)
        dated = [n for n, other in self.entries.items() if other.type in ("date", "datetime") and table_of(n) == home]
        place = dated.index(name) + 0.5 * rng.random(len(table))
        if table.owner is not None:
            place = 1 + np.arange(len(table)) - np.searchsorted(table.owner, table.owner) + place / (2 * len(dated))
        if attempt:
            place = place + rng.normal(0, attempt / 2, len(table))
        entered = (
            self.entered
            if home is None
            else rng.random(len(table))
            if table.owner is None
            else self.entered[table.owner]
        )
        return (low + 0.8 * (high - low) * entered + _DAYS_APART * place) * unit


def _numbers(entry: VariableSpec, count: int, rng: "Generator", typical: float | None) -> Floats:
    low, high = entry.limits
    if typical and low < typical < high and (low >= 0 or low == -math.inf) and 3 * typical < high:
        return max(low, 0) + rng.gamma(6, (typical - max(low, 0)) / 6, count)
    low = 0 if low == -math.inf and 0 < high < math.inf else low
    if math.isfinite(low + high):
        margin = 0.5 if entry.type == "integer" else 0
        return low - margin + (high - low + 2 * margin) * rng.beta(2, 2, count)
    spread = rng.poisson(4, count).astype(float) if entry.type == "integer" else rng.gamma(9, 6, count)
    return high - spread if high < math.inf else max(low, 0) + spread


def tidied(column: Column, entry: VariableSpec, zone: str | None, digits: int | None = None) -> Column:
    """Rounded as a form would record it, and brought within its range unless it is the value of a code."""
    values, limits = column.values, np.array(entry.limits)
    if entry.type == "number":
        largest = np.abs(values[column.known]).max(initial=0)
        usual = max(2, 3 - math.floor(math.log10(largest))) if largest > 1e-12 else 2
        rounded = np.round(values, usual if digits is None else digits)
    elif entry.type == "datetime":
        rounded, finite = np.floor(values / 60 + 1e-6) * 60, np.isfinite(limits)
        limits[finite] = np.array([np.ceil(limits[0] / 60), np.floor(limits[1] / 60)])[finite] * 60
        limits[finite] = from_local(limits[finite], zone)[0]
    elif entry.type in ("integer", "date"):
        rounded = np.floor(values) if entry.type == "date" else np.round(values, min(digits or 0, 0))
        limits = np.array([np.ceil(limits[0]), np.floor(limits[1])])
    else:
        return column
    coded = np.isin(values, list(entry.code_values.values()))
    return Column(entry.var_type, np.where(coded, values, np.clip(rounded, *limits)) + 0.0)
