"""How a variable or a population came about, as an indented tree down to the cells of the data."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from trialsap.core.columns import LEVELLED, Column, Ints, VarType, table_of
from trialsap.core.dataset import Dataset
from trialsap.core.problems import CallError, Problem, suggest
from trialsap.core.wording import counted, listed
from trialsap.derive.derivation import subject_of
from trialsap.expr.context import membership
from trialsap.expr.frame import Frame
from trialsap.expr.kinds import NOUNS
from trialsap.expr.literals import texts_of
from trialsap.expr.nodes import ONE
from trialsap.plan.data import headers_of
from trialsap.plan.definitions_steps import PopulationStep, Step, VariableStep
from trialsap.plan.derived import Formula

if TYPE_CHECKING:
    from trialsap.plan.model import Plan

_INDENT = "  "
_DEEPEST_INDENT = 30
_ROWS_SHOWN = 60


def explain(plan: "Plan", dataset: Dataset, name: str, participant_id: str | None = None) -> str:
    """One participant's value and all that led to it; or, with no id, the counts and what depends on it."""
    key = _key(plan, name)
    if participant_id is None:
        affected = plan.definitions.affected([key])
        users = [_title(plan, other) for other in plan.definitions.steps if other in affected]
        ending = f"Derived from it: {listed(users)}." if users else "Nothing is derived from it."
        return "\n".join([*_Overview(plan, dataset).tree(key), "", ending])
    if participant_id.strip() not in dataset.ids:
        hint = suggest(participant_id, dataset.ids[:10_000])
        raise CallError(Problem("--id", f"no participant '{participant_id}'.{hint or ' Check the id.'}"))
    place = dataset.ids.index(participant_id.strip())
    return "\n".join([f"Participant {dataset.ids[place]}", "", *_Trace(plan, dataset, place).tree(key)])


def _key(plan: "Plan", name: str) -> str:
    if name in plan.variables:
        return name
    for population in (name, name.removeprefix("in_")):
        if population in plan.populations:
            return membership(population)
    if items := plan.data.families.get(name):
        raise CallError(Problem("", f"'{name}' is a family. Name one of its items, such as {items[0]}."))
    hint = suggest(name, [*plan.variables, *plan.populations])
    raise CallError(Problem("", f"no variable or population '{name}'.{hint}"))


def _title(plan: "Plan", key: str) -> str:
    step = plan.definitions.steps.get(key)
    return f"in_{step.name}" if isinstance(step, PopulationStep) else key


def _formula(spec: Formula) -> list[str]:
    if spec.cases:
        return [f"{test if test == 'else' else f'if {test}'}: {value}" for test, value in spec.cases.items()]
    if isinstance(spec.levels, dict):
        return [f"{test if test == 'else' else f'if {test}'}: {label}" for label, test in spec.levels.items()]
    return [f"= {' '.join(str(spec.expr).split())}"]


def _conditions(step: PopulationStep) -> list[str]:
    where = [f"where {step.spec.where}"] if step.where else []
    return where + [f"exclude if {test} ({reason})" for reason, test in step.spec.exclude.items()]


class _Overview:
    """The tree of definitions, with each variable's counts."""

    def __init__(self, plan: "Plan", dataset: Dataset) -> None:
        self.plan, self.dataset, self.zone = plan, dataset, plan.data.timezone
        self.frame = Frame(dataset, self.zone, plan.trial.seed)

    def tree(self, root: str) -> Iterator[str]:
        seen, waiting = set(), [(root, 0)]
        while waiting:
            key, depth = waiting.pop()
            margin, step = _INDENT * min(depth, _DEEPEST_INDENT), self.plan.definitions.steps.get(key)
            if key in self.plan.data.tables:
                yield f"{margin}{key}: {self.rows_of(key)}"
            elif key in seen:
                yield f"{margin}{_title(self.plan, key)}: see above"
            else:
                seen.add(key)
                yield f"{margin}{_title(self.plan, key)}{self.heading(key, step)}"
                yield from (f"{margin}{_INDENT}| {line}" for line in self.details(key, step))
                reads = step.reads if step else ()
                tables = {table_of(name) for name in (key, *reads)}
                waiting += [(name, depth + 1) for name in reversed(reads) if name not in tables]

    def column(self, key: str, step: Step | None) -> Column:
        if isinstance(step, PopulationStep):
            return Column(VarType("boolean"), self.dataset.populations[step.name].members.astype(float))
        return self.dataset.column(key)

    def rows_of(self, table: str) -> str:
        return counted(len(self.dataset.tables[table]), "row")

    def heading(self, key: str, step: Step | None) -> str:
        column = self.column(key, step)
        values = column.values[column.known]
        if column.type.kind in LEVELLED:
            labels = ("false", "true") if column.type.kind == "boolean" else column.type.levels
            counts = np.bincount(values.astype(np.intp), minlength=len(labels))
            parts = [f"{label} {count:,}" for label, count in zip(labels, counts.tolist(), strict=True)]
        else:
            parts = [counted(len(values), "value")]
            if len(values) and column.type.kind != "text":
                low, high = texts_of(Column(column.type, np.array([values.min(), values.max()])), self.zone, digits=6)
                parts[0] += f" from {low} to {high}"
        return f": {', '.join(parts)}, missing {len(column) - len(values):,}"

    def details(self, key: str, step: Step | None) -> Iterator[str]:
        if step is None:
            source = self.dataset.table(table_of(key)).source
            yield f"{NOUNS[self.plan.variables[key].type.kind]}, from {self.origin(key)} of {source}"
            return
        yield from self.definition(step)
        subject = subject_of(self.plan.definitions, step)
        yield from (f"note: {note.message}" for note in self.dataset.notes if note.subject == subject)

    def origin(self, name: str, time: float | None = None) -> str:
        table = self.plan.data.tables.get(table_of(name) or "")
        if table and table.wide and name.partition(".")[2] == table.time:
            return "the scheduled times"
        entry = self.plan.data.entries()[name]
        headers = headers_of(name.rpartition(".")[2], entry, time if table and table.wide else None)
        return "column " + listed(f"'{header}'" for header in headers) if headers else "a column for each time"

    def definition(self, step: Step) -> Iterator[str]:
        file, line = self.plan.source.locate(step.path)
        yield f"{step.spec.label + ', ' if step.spec.label else ''}{file}:{line}"
        if isinstance(step, PopulationStep):
            yield from [f"within {step.spec.from_}"] if step.spec.from_ else []
            yield from self.marked(step, _conditions(step))
            return
        yield from self.marked(step, _formula(step.spec))
        for name in step.rules:
            rule = self.plan.rules[name]
            yield f"rule {name}({', '.join(rule.parameters)})"
            yield from (_INDENT + text for text in _formula(rule))

    def marked(self, step: Step, lines: list[str]) -> list[str]:
        return lines


class _Trace(_Overview):
    """The same tree, with one participant's values."""

    def __init__(self, plan: "Plan", dataset: Dataset, place: int) -> None:
        super().__init__(plan, dataset)
        self.place = place

    def own(self, table: str | None) -> Ints:
        owner = self.dataset.table(table).owner
        if table is None:
            return np.array([self.place])
        return np.arange(len(self.dataset.tables[table])) if owner is None else np.flatnonzero(owner == self.place)

    def texts(self, column: Column, table: str | None) -> list[str]:
        return texts_of(column.take(self.own(table)), self.zone, missing="missing", digits=10)

    def rows_of(self, table: str) -> str:
        lines = self.dataset.tables[table].lines[self.own(table)]
        recorded = ", ".join(map(str, lines[lines > 0][:_ROWS_SHOWN].tolist()))
        return counted(len(lines), "row") + (f" ({self.dataset.tables[table].source}: {recorded})" if recorded else "")

    def heading(self, key: str, step: Step | None) -> str:
        if not isinstance(step, PopulationStep) and (table := table_of(key)):
            return f": {counted(len(self.own(table)), 'row')}"
        value = self.texts(self.column(key, step), None)[0]
        unit = "" if isinstance(step, PopulationStep) or value == "missing" else self.plan.variables[key].unit
        return f" = {value} {unit}".rstrip() + ("" if step else f"  ({self.cell(key, self.place)})")

    def cell(self, name: str, row: int) -> str:
        table = self.dataset.table(table_of(name))
        if not table.lines[row]:
            return "a scheduled time with no row in the data"
        time = self.plan.definitions.times.get(table_of(name) or "")
        at = float(self.dataset.column(time).values[row]) if time else None
        return f"{table.source}, row {table.lines[row]}, {self.origin(name, at)}"

    def details(self, key: str, step: Step | None) -> Iterator[str]:
        if step:
            yield from self.definition(step)
        if isinstance(step, VariableStep):
            yield from self._notes(step)
        if not isinstance(step, PopulationStep) and (table := table_of(key)):
            yield from self._rows(key, table, step)

    def _rows(self, name: str, table: str, step: VariableStep | None) -> Iterator[str]:
        rows, time = self.own(table), self.plan.definitions.times.get(table)
        places = [f"record {place + 1}" for place in range(len(rows))]
        if time and time != name:
            places = [f"{time.partition('.')[2]} {text}" for text in self.texts(self.dataset.column(time), table)]
        for row, place, value in zip(
            rows[:_ROWS_SHOWN], places, self.texts(self.dataset.column(name), table), strict=False
        ):
            yield f"{place}: {value}" + ("" if step else f"  ({self.cell(name, row)})")
        if len(rows) > _ROWS_SHOWN:
            yield f"and {len(rows) - _ROWS_SHOWN:,} more, which 'trialsap derive' writes"

    def _notes(self, step: VariableStep) -> Iterator[str]:
        mine = np.arange(len(self.dataset)) == self.place
        table = table_of(step.name)
        if table and self.dataset.tables[table].owner is None:
            return
        for remark in self.frame.evaluate(step.node, table, step.identity)[1]:
            if remark.felt != ONE and self.frame.gathered(remark.rows, remark.scope, None)[mine].any():
                yield f"note: {remark.message.replace('{who}', 'this participant', 1)}"

    def marked(self, step: Step, lines: list[str]) -> list[str]:
        """Each condition with its answer, up to the one that decides."""
        if isinstance(step, PopulationStep):
            tests = [(node, step.identity(reason)) for reason, node in step.tests.items()]
        elif step.spec.expr is None and table_of(step.name) is None:
            node = step.node
            while node.op != "cases":
                node = node.args[0]
            tests = [(test, step.identity) for test in node.args[:-1:2]]
        else:
            return lines
        marked = list(lines)
        for place, (test, identity) in enumerate(tests):
            value = self.frame.evaluate(test, None, identity)[0].values[self.place]
            marked[place] += "  <- " + ("unknown" if np.isnan(value) else "true" if value else "false")
            if value == 1 and isinstance(step, VariableStep):
                break
        return marked
