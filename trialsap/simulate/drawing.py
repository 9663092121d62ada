"""Draws a dataset by a recipe, each variable after what it reads."""

from dataclasses import replace
from functools import cache

import numpy as np

from trialsap.core.columns import Column, Floats, VarType, table_of
from trialsap.core.dataset import Dataset, Table
from trialsap.core.problems import PlanError
from trialsap.core.seeds import stream
from trialsap.core.spec import KeyPath
from trialsap.core.wording import counted
from trialsap.derive.arranging import in_order
from trialsap.derive.derivation import Derivation
from trialsap.expr.nodes import Node
from trialsap.plan.definitions import ORIGINAL
from trialsap.plan.definitions_steps import VariableStep, cycle_message
from trialsap.simulate.defaults import Defaults, tidied
from trialsap.simulate.recipe import ROW, SIZE, Recipe
from trialsap.simulate.scenario import MOST_ROWS

_ORDER, _FILTER = "the order of ", "the rows kept in "
"""Before a table's name, the stages that settle its rows."""


class Drawing:
    """A table is put in order and filtered as early as can be: only what those stages read sees it before them."""

    def __init__(self, recipe: Recipe, participants: int, seed: int) -> None:
        self.recipe, self.data, self.seed = recipe, recipe.plan.data, seed
        self.entries = self.data.entries()
        self.defaults = Defaults(recipe.plan, participants, seed)
        self.ids = _ids(recipe, participants)
        start = Dataset(self.ids, Table({}, np.arange(participants) + 1))
        self.work = Derivation(recipe.definitions, start, seed)
        self.frame = self.work.frame
        self.done: set[str] = set()
        self.trail: list[str] = []
        self._behind = cache(self._upstream)

    def dataset(self) -> Dataset:
        """The variables of the dictionary, less the values that go missing. Raises PlanError."""
        for name in (*self.data.tables, *self.entries, *(read for _, one in self.recipe.losses for read in one.reads)):
            self._need(name)
        for stage in (prefix + table for table in self.data.tables for prefix in (_ORDER, _FILTER)):
            self._need(stage)
        columns = {name: self.frame.column(name) for name in self.entries}
        for name, loss in self.recipe.losses:
            identity = ("missing", str(loss.path[-1]), name)
            chance = self._evaluate(loss.node, table_of(name), identity, loss.path).values
            if ((chance < 0) | (chance > 1)).any():
                raise self._fault(loss.path, "a chance lies between 0 and 1. Write 5% as 0.05.")
            lost = stream(self.seed, "simulate", *identity).random(len(chance)) < chance
            columns[name] = Column(columns[name].type, np.where(lost, np.nan, columns[name].values))
        bare = {name: replace(table, columns={}) for name, table in self.frame.tables.items()}
        tables = {name: bare[name] for name in self.data.tables}
        return Dataset(self.ids, bare[None], tables).with_columns(columns)

    def _reads(self, name: str) -> tuple[str, ...]:
        recipe = self.recipe
        if name.startswith(_ORDER):
            table = name.removeprefix(_ORDER)
            return (table, *filter(None, [recipe.definitions.times.get(table)]))
        if name.startswith(_FILTER):
            table = name.removeprefix(_FILTER)
            return (table, *(recipe.filters[table].reads if table in recipe.filters else ()))
        if name in recipe.counts:
            return recipe.counts[name].reads
        return recipe.steps[name].reads if name in recipe.steps else tuple(filter(None, [table_of(name)]))

    def _upstream(self, name: str) -> set[str]:
        found, waiting = {name}, [name]
        while waiting:
            new = set(self._reads(waiting.pop())) - found
            found |= new
            waiting += new
        return found

    def _need(self, name: str) -> None:
        if name in self.done:
            return
        if name in self.trail:
            circle = self.trail[self.trail.index(name) :]
            place = next((self.recipe.places[one] for one in circle if one in self.recipe.places), ("tables", name))
            raise self._fault(place, cycle_message(circle))
        self.trail.append(name)
        for read in self._reads(name):
            self._need(read)
            for stage in (_ORDER + read, _FILTER + read) if read in self.data.tables else ():
                if stage not in self.done and self._behind(stage).isdisjoint(self.trail) and name != _ORDER + read:
                    self._need(stage)
        self._make(name)
        self.trail.pop()
        self.done.add(name)

    def _make(self, name: str) -> None:
        if name.startswith(_ORDER):
            self._order(name.removeprefix(_ORDER))
        elif name.startswith(_FILTER):
            self._filter(name.removeprefix(_FILTER))
        elif name in self.data.tables:
            self._create(name)
        elif isinstance(step := self.recipe.steps.get(name), VariableStep):
            column = self._evaluate(step.node, table_of(name), step.identity, self.recipe.places.get(name))
            if entry := self.entries.get(name):
                column = tidied(column, entry, self.data.timezone, self.recipe.digits.get(name))
            self.frame.set_column(name, column)
        elif step is not None:
            self.work.take(name, step)
        elif name.rpartition(".")[2] not in self.frame.tables[table_of(name)].columns:
            self.frame.set_column(name, self._unstated(name.removesuffix(ORIGINAL)))

    def _unstated(self, name: str) -> Column:
        table = self.frame.tables[table_of(name)]
        if name not in self.entries:
            return _whole(np.full(len(table), len(table)) if name == SIZE else table.lines)
        if name == self.data.id and self.entries[name].type == "text":
            return Column(VarType("text", self.ids), np.arange(len(table), dtype=float))
        column = self.defaults.draw(name, table)
        return tidied(column, self.entries[name], self.data.timezone, self.recipe.digits.get(name))

    def _create(self, name: str) -> None:
        formula, linked = self.recipe.counts[name], self.data.tables[name].linked
        wanted = self._evaluate(formula.node, None, ("count", name), formula.path).values
        counts = np.round(np.clip(np.nan_to_num(wanted if linked else wanted[:1]), 0, 2 * MOST_ROWS)).astype(np.intp)
        if counts.sum() > MOST_ROWS:
            raise self._fault(formula.path, f"{name} would have more than {MOST_ROWS:,} rows. Ask for fewer.")
        owner = np.repeat(np.arange(len(counts)), counts)
        place = np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
        listed = {n.partition(".")[2]: c.take(place) for n, c in self.recipe.listed.items() if table_of(n) == name}
        row = f"{name}.{ROW}"
        numbered = {} if row in self.entries or row in self.recipe.steps else {ROW: _whole(place + 1)}
        self.frame.set_table(name, Table(numbered | listed, np.arange(len(owner)) + 1, name, owner if linked else None))

    def _order(self, name: str) -> None:
        if time := self.data.tables[name].time:
            table = self.frame.tables[name]
            self.frame.set_table(name, in_order(table.take(table.columns[time].known), time))

    def _filter(self, name: str) -> None:
        if formula := self.recipe.filters.get(name):
            kept = self._evaluate(formula.node, name, ("where", name), formula.path).values == 1
            self.frame.set_table(name, self.frame.tables[name].take(kept))

    def _evaluate(self, node: Node, table: str | None, identity: tuple[str, ...], path: KeyPath | None) -> Column:
        """In a definition of the scenario, at `path`, a draw or a lookup that fails is a fault, not a missing value."""
        column, remarks = self.frame.evaluate(node, table, identity)
        for remark in remarks if path else ():
            rows = counted(int(remark.rows.sum()), "row" if remark.scope else "participant")
            if remark.keys:
                raise self._fault(path or (), f"for {rows}, the value {remark.message}. {remark.way_out}")
            if "random draw" in remark.message:
                way_out = "Keep a chance within 0 and 1, and a spread or mean above 0, as with least() and greatest()."
                raise self._fault(path or (), f"a random draw has impossible parameters for {rows}. {way_out}")
        return column

    def _fault(self, path: KeyPath, message: str) -> PlanError:
        return PlanError(self.recipe.source.problem(path, message))


def _whole(values: Floats | np.ndarray) -> Column:
    return Column(VarType("integer"), values.astype(float))


def _ids(recipe: Recipe, count: int) -> tuple[str, ...]:
    data = recipe.plan.data
    entry = data.variables.get(data.id or "")
    if data.id is None or (entry and entry.type != "text"):
        first = int(max(entry.limits[0], 1)) if entry else 1
        return tuple(str(first + index) for index in range(count))
    return tuple(f"P{number:0{max(4, len(str(count)))}}" for number in range(1, count + 1))
