"""One pass through a plan's steps."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from trialsap.core.columns import Bools, Column, Floats, table_of
from trialsap.core.dataset import Dataset, Note, Population
from trialsap.core.problems import DataError, Problem
from trialsap.core.wording import counted
from trialsap.derive.arranging import in_order, on_schedule
from trialsap.derive.reporting import fault, faults_in, notes_on, who
from trialsap.expr.frame import Frame
from trialsap.expr.nodes import Node, Scope
from trialsap.plan.definitions import ORIGINAL, Definitions
from trialsap.plan.definitions_steps import CheckStep, PopulationStep, Step, VariableStep


def subject_of(definitions: Definitions, step: Step) -> str:
    """How the notes name a variable or a population."""
    if isinstance(step, PopulationStep):
        return f"{step.spec.label or step.name} (population)"
    return definitions.variables[step.name.replace(ORIGINAL, "")].in_notes


class Derivation:
    """A dataset being derived, with the notes and faults met so far. `changed` names what has new values or rows.

    Where `timed` is false, as in examples, a row needs no time.
    """

    def __init__(self, definitions: Definitions, dataset: Dataset, seed: int, *, timed: bool = True) -> None:
        self.definitions, self.timed = definitions, timed
        self.frame = Frame(dataset, definitions.data.timezone, seed)
        self.notes: list[Note] = []
        self.faults: list[Problem] = []
        self.changed: set[str] = set()
        self._table_timed_by = {time: table for table, time in definitions.times.items()}

    def arrange_tables(self, known: Collection[str]) -> None:
        """Put the rows in order of participant, and of time too where that is among the `known` variables."""
        for name, table in list(self.frame.tables.items()):
            if name is not None and self.definitions.times.get(name) in known:
                self.arrange(name)
            elif name is not None:
                self.frame.set_table(name, in_order(table))

    def arrange(self, name: str) -> None:
        spec, table = self.definitions.data.tables[name], self.frame.tables[name]
        assert spec.time is not None
        if self.timed and (untimed := ~table.columns[spec.time].known).any():
            way_out = f"Give each row of {name} its {spec.time}, or remove the row."
            self.faults.append(
                fault(self.frame, name, untimed, "no time", way_out, column=self._header(name, spec.time))
            )
        if spec.times:
            scheduled = on_schedule(table, spec.time, spec.times, len(self.frame.ids))
            self.changed.update([name] if scheduled is not table else [])
            table = scheduled
        self.frame.set_table(name, in_order(table, spec.time))

    def _header(self, table: str, name: str) -> str:
        entry = self.definitions.data.tables[table].variables.get(name)
        return entry.column if entry and isinstance(entry.column, str) else name

    def set(self, name: str, column: Column) -> None:
        """Give a variable its values. Where it is a table's time, the rows that the schedule added keep theirs."""
        table = self._table_timed_by.get(name)
        if table and self.definitions.data.tables[table].times:
            rows = self.frame.tables[table]
            if old := rows.columns.get(name.partition(".")[2]):
                column = Column(column.type, np.where(rows.lines > 0, column.values, old.values))
        self.frame.set_column(name, column)
        self.changed.add(name)
        if table:
            self.arrange(table)

    def take(self, key: str, step: Step) -> None:
        if isinstance(step, VariableStep):
            subject = subject_of(self.definitions, step)
            self.set(key, self.evaluate(step.node, table_of(key), step.identity, subject))
        else:
            self.frame.populations[step.name] = self._population(step)
            self.changed.add(key)

    def evaluate(self, node: Node, scope: Scope, identity: tuple[str, ...], subject: str) -> Column:
        column, remarks = self.frame.evaluate(node, scope, identity)
        self.notes += notes_on(self.frame, subject, remarks)
        self.faults += faults_in(self.frame, identity[0], remarks)
        return column

    def _population(self, step: PopulationStep) -> Population:
        subject = subject_of(self.definitions, step)

        def met(node: Node, reason: str | None = None) -> Floats:
            return self.evaluate(node, None, step.identity(reason), subject).values

        def note(unknown: Bools, fate: str) -> None:
            if count := int(unknown.sum()):
                self.notes.append(Note(subject, f"{counted(count, 'participant was', 'participants were')} {fate}."))

        eligible = possible = np.ones(len(self.frame.ids), dtype=bool)
        if step.spec.from_ is not None:
            parent = self.frame.populations[step.spec.from_]
            eligible, possible = parent.members, parent.possible
        if step.where:
            values = met(step.where)
            note(eligible & np.isnan(values), "left out, as it was not known whether they qualified")
            eligible, possible = eligible & (values == 1), possible & (values != 0)
        reasons = {reason: met(node, reason) for reason, node in step.exclude.items()}
        excluded = {reason: eligible & (values == 1) for reason, values in reasons.items()}
        allowed = ~np.any([np.zeros_like(eligible), *(values == 1 for values in reasons.values())], axis=0)
        members = eligible & allowed
        for reason, values in reasons.items():
            note(members & np.isnan(values), f"kept in, as it was not known whether the exclusion '{reason}' applied")
        return Population(members, excluded, possible & allowed)

    def check(self, step: CheckStep) -> None:
        column, remarks = self.frame.evaluate(step.node, step.table, ("check", step.name))
        self.faults += faults_in(self.frame, f"the check '{step.name}'", remarks)
        failed, label = column.values == 0, step.spec.label or step.name
        if not failed.any():
            return
        if step.spec.severity == "warning":
            self.notes.append(Note(label, f"This check failed for {who(self.frame, step.table, failed)}."))
            return
        linked = step.table is not None and self.frame.tables[step.table].owner is not None
        visible = (step.table, None) if linked else (step.table,)
        names = [name for name in step.reads if name in self.definitions.variables and table_of(name) in visible]
        shown = [self._beside(name, step.table) for name in names]
        cause = (f"({', '.join(names)}) " if names else "") + f"fails the check '{label}'"
        way_out = "Correct the data, or give the check 'severity: warning'."
        self.faults.append(fault(self.frame, step.table, failed, cause, way_out, shown))

    def _beside(self, name: str, table: str | None) -> Column:
        column = self.frame.column(name)
        return column if table_of(name) == table else column.take(self.frame.index(None, table))

    def require_arm(self, name: str) -> None:
        if (absent := ~self.frame.column(name).known).any():
            way_out = f"Correct the data that {name} is derived from. 'trialsap explain' shows how it came about."
            self.faults.append(fault(self.frame, None, absent, f"no arm, as {name} is missing", way_out))

    def result(self, dataset: Dataset, notes: Collection[Note]) -> Dataset:
        """The dataset with all that was derived, and these notes before the new ones. Raises DataError."""
        if self.faults:
            raise DataError(dict.fromkeys(self.faults))
        frame = self.frame
        return replace(
            dataset,
            participants=frame.tables[None],
            tables={name: table for name, table in frame.tables.items() if name is not None},
            populations={
                name: frame.populations[name]
                for name in self.definitions.vocabulary.populations
                if name in frame.populations
            },
            notes=tuple(dict.fromkeys([*notes, *self.notes])),
        )
