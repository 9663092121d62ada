"""The data as it stood at the end of a day."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from trialsap.core.clock import DAY, from_local, to_local
from trialsap.core.columns import Bools, Column, Floats, table_of
from trialsap.core.dataset import Dataset, Note, Table
from trialsap.core.problems import CallError, DataError, Problem
from trialsap.core.wording import counted, listed
from trialsap.derive.derivation import Derivation
from trialsap.derive.reporting import fault
from trialsap.plan.cutoff import MOMENTS, CutoffSpec, names_under, rows_named
from trialsap.plan.definitions_steps import upstream

if TYPE_CHECKING:
    from trialsap.plan.model import Plan

SUBJECT = "Data cut-off"


def cut(plan: "Plan", raw: Dataset, day: date) -> Dataset:
    """The data as read, less what `design.cutoff` dates after `day`, with notes that count it. Raises DataError."""
    spec = plan.design.cutoff if plan.design else None
    if spec is None:
        message = "the plan does not say what dates entry. Add design.cutoff, as {entry: randomised_on}."
        raise CallError(Problem("--cutoff", message))
    return _Cut(plan, spec, raw, day).result()


class _Cut:
    """The dates are worked out on the whole data, before anything is hidden."""

    def __init__(self, plan: "Plan", spec: CutoffSpec, raw: Dataset, day: date) -> None:
        self._plan, self._spec, self._raw, self._day = plan, spec, raw, day
        self._last = float((day - date(1970, 1, 1)).days)
        self._dates = self._dated()
        self._work = self._derived()
        self._entered = self._entries()

    def _dated(self) -> dict[str, str]:
        """The date of each table and variable that has one: as stated, or else its own."""
        data, variables = self._plan.data, self._plan.variables
        own = {name: name for name in data.entries() if variables[name].type.kind in MOMENTS}
        timed = {name: time for name, time in self._plan.definitions.times.items() if self._is_moment(time)}
        stated = {**self._spec.events, **self._spec.dated}
        return own | timed | {name: text for key, text in stated.items() for name in names_under(key, data)}

    def _is_moment(self, name: str) -> bool:
        return name in self._plan.variables and self._plan.variables[name].type.kind in MOMENTS

    def _derived(self) -> Derivation:
        definitions = self._plan.definitions
        texts = [(self._spec.entry, None), *((t, rows_named(n, definitions.data)) for n, t in self._dates.items())]
        reads = [name for text, table in texts for name in definitions.compiled(text, table)[1]]
        reads += definitions.times.values()
        needed = {*reads, *upstream(definitions.steps, reads)}
        work = Derivation(definitions, self._raw, self._plan.trial.seed)
        work.arrange_tables(known=definitions.data.entries())
        for key, step in definitions.steps.items():
            if key in needed:
                work.take(key, step)
        return work

    def _days(self, text: str, table: str | None) -> Floats:
        column = self._work.evaluate(self._plan.definitions.compiled(text, table)[0], table, (text,), SUBJECT)
        if column.type.kind == "date":
            return column.values
        with np.errstate(invalid="ignore"):
            return to_local(column.values, self._plan.data.timezone) // DAY

    def _entries(self) -> Bools:
        days, work = self._days(self._spec.entry, None), self._work
        if np.isnan(days).any():
            cause, way_out = f"no date of entry ({self._spec.entry})", "A cut-off needs it. Correct the data."
            work.faults.append(fault(work.frame, None, np.isnan(days), cause, way_out))
        if work.faults:
            raise DataError(dict.fromkeys(work.faults))
        if not (days <= self._last).any():
            raise CallError(Problem("--cutoff", f"nobody had entered by {self._day}. Give a later date."))
        return days <= self._last

    def result(self) -> Dataset:
        hidden: dict[str, int] = {}
        undated: dict[str, int] = {}
        participants = self._table(None, hidden, undated)
        tables = {name: self._table(name, hidden, undated) for name in self._raw.tables}
        ids = tuple(one for one, kept in zip(self._raw.ids, self._entered, strict=True) if kept)
        notes = (*self._raw.notes, *(Note(SUBJECT, message) for message in self._messages(hidden, undated)))
        return replace(self._raw, ids=ids, participants=participants, tables=tables, notes=notes, cutoff=self._last)

    def _table(self, name: str | None, hidden: dict[str, int], undated: dict[str, int]) -> Table:
        """Rows that a schedule added are taken out again, as deriving puts them back."""
        table = self._work.frame.tables[name]
        kept = self._entered if name is None else table.lines > 0
        if table.owner is not None:
            kept = kept & self._entered[table.owner]
        if name in self._dates:
            days = self._days(self._dates[name], name)
            hidden[name], undated[name] = int((kept & (days > self._last)).sum()), int((kept & np.isnan(days)).sum())
            kept = kept & ~(days > self._last)
        columns = {}
        for bare in self._raw.table(name).columns:
            full, column = f"{name}.{bare}" if name else bare, table.columns[bare]
            if full in self._dates:
                days, unseen = self._days(self._dates[full], name), self._unseen(full, column)
                held = column.known & (column.values != unseen)
                later = held & (days > self._last)
                hidden[full], undated[full] = int((kept & later).sum()), int((kept & held & np.isnan(days)).sum())
                column = Column(column.type, np.where(later, unseen, column.values))
            columns[bare] = column
        owner = None if table.owner is None else (np.cumsum(self._entered) - 1)[table.owner]
        return Table(columns, table.lines, table.source, owner).take(kept)

    def _unseen(self, name: str, column: Column) -> float:
        """What stands in place of a later value."""
        data = self._plan.data
        if any(name in names_under(key, data) for key in self._spec.events):
            return 0.0
        if not any(name in names_under(key, data) for key in self._spec.censor):
            return np.nan
        if column.type.kind == "date":
            return self._last
        return float(from_local(np.array([(self._last + 1) * DAY - 1]), data.timezone)[0][0])

    def _messages(self, hidden: dict[str, int], undated: dict[str, int]) -> Iterator[str]:
        def counts(found: dict[str, int]) -> str:
            nouns = {name: "row" if name in self._raw.tables else "value" for name, count in found.items() if count}
            return listed(f"{name} ({counted(found[name], noun)})" for name, noun in nouns.items())

        later = counted(int((~self._entered).sum()), "participant")
        yield f"Left out: {later} who entered after {self._day}."
        if any(hidden.values()):
            yield f"Not seen, as they came later: {counts(hidden)}."
        if any(undated.values()):
            yield f"Seen as recorded, as their date is missing: {counts(undated)}."
        if names := self._never_dated():
            yield f"Seen as recorded, as design.cutoff does not date them: {listed(names)}."

    def _never_dated(self) -> list[str]:
        """The participants' tables, and the variables behind the monitored outcome, that have no date."""
        plan, names = self._plan, list[str]()
        if plan.design and plan.design.monitoring and plan.design.monitoring.outcome:
            roles = plan.outcomes[plan.design.monitoring.outcome].roles.values()
            behind = {*roles, *plan.definitions.upstream(roles)} - {plan.data.arm}
            names = [name for name in plan.data.entries() if name in behind and table_of(name) is None]
        names += [name for name, table in plan.data.tables.items() if table.linked]
        return [name for name in names if name not in self._dates]
