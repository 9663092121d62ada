"""Whether the rows of a summary make sense with its groups and its variables."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from trialsap.core.columns import LEVELLED, NUMERIC, table_of
from trialsap.core.results import OVERALL
from trialsap.core.spec import KeyPath
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.checks import check_condition, check_lines
from trialsap.plan.outputs.formats import Formats
from trialsap.plan.outputs.items import Item, by_time, walk
from trialsap.plan.outputs.templates import COUNT_FIELDS, NUMBER_FIELDS, fault_of


def visible(plan: Plan, owner: str | None, table: str | None) -> bool:
    """Whether what belongs to the table `owner` (None for participants) has a value for each row of `table`."""
    return owner == table or (owner is None and table in plan.data.tables and plan.data.tables[table].linked)


def check_visible(
    plan: Plan, name: str, table: str | None, path: KeyPath, findings: Findings, remedy: str = ""
) -> bool:
    if not (seen := visible(plan, table_of(name), table)):
        rows = f"row of {table}" if table else "participant"
        findings.error(path, f"'{name}' has no single value for each {rows}. {remedy or 'Name a variable that has.'}")
    return seen


def check_groups(plan: Plan, by: Sequence[str], only: Sequence[str], path: KeyPath, findings: Findings) -> None:
    """The output's grouping variables, and the groups that `only` keeps."""
    levels = [level for name in by for level in plan.variables[name].type.labels]
    if OVERALL in levels:
        findings.error((*path, "by"), f"'{OVERALL}' is the name of the total. Give that level another label.")
    if len(set(by)) < len(by):
        findings.error((*path, "by"), f"'{by[0]}' is here twice. Remove one.")
    for level in only:
        findings.known((*path, "only"), "group", level, levels)


@dataclass(frozen=True)
class RowChecker:
    plan: Plan
    by: Sequence[str]
    columns: int
    formats: Formats
    findings: Findings

    def check(self, tree: Sequence[Item]) -> None:
        for item in walk(tree):
            written, path = item.written, item.path
            if written.table and not self.findings.known(
                (*path, "table"), "table", written.table, self.plan.data.tables
            ):
                return
            check_lines(self.plan, self.formats, written.statistics or [], (*path, "statistics"), self.findings)
            if item.outcome and not item.row.variable:
                continue
            check_condition(self.plan, written.where, item.table, (*path, "where"), self.findings)
            check_condition(self.plan, written.count, item.table, (*path, "count"), self.findings)
            check_groups(self.plan, self.by, written.only, path, self.findings)
            if len(written.cells) > self.columns:
                self.findings.error((*path, "cells"), f"there are more cells than the table's {self.columns} groups.")
            if written.under and (written.split or by_time(self.plan, item) or item.row.show in ("missing", "known")):
                self.findings.error((*path, "under"), "`under` does not go with `split`, times or `show`. Use `where`.")
            if written.exclusions:
                self._exclusions(item)
            if item.row.variable or item.row.count or item.row.exclusions or item.narrowed:
                self._reach(item)
            if item.row.variable or item.row.count:
                self._times(item)
                self._style(item)

    def _exclusions(self, item: Item) -> None:
        self.findings.known((*item.path, "exclusions"), "population", item.row.exclusions, self.plan.populations)
        if item.table:
            self.findings.error(item.path, f"a population is of participants, not of the rows of {item.table}.")

    def _reach(self, item: Item) -> None:
        """Each grouping and condition must have a value for each row that is counted."""
        own = self.by if item.row.by is None else item.row.by
        if [self._levels(name) for name in own] != [self._levels(name) for name in self.by]:
            message = "a row's `by` must have the same levels, in the same order, as the output's `by`."
            self.findings.error((*item.path, "by"), message)
        for name in own:
            check_visible(
                self.plan, name, item.table, item.path, self.findings, "Give this row or the output another `by`."
            )
        if item.row.variable:
            check_visible(self.plan, item.row.variable, item.table, item.path, self.findings)
        for condition in item.filters:
            if not visible(self.plan, condition.table, item.table):
                about = condition.table or "participants"
                message = f"'{condition.text}' is about {about}, but this row is about {item.table or 'participants'}."
                self.findings.error(item.path, f"{message} Move the row, or change its `table`.")

    def _levels(self, name: str) -> tuple[str, ...]:
        return self.plan.variables[name].type.labels

    def _times(self, item: Item) -> None:
        table = self.plan.data.tables.get(item.table or "")
        time = table and self.plan.variables.get(f"{item.table}.{table.time}")
        if (item.written.at and table is None) or (
            by_time(self.plan, item) and not (time and time.type.kind in NUMERIC)
        ):
            self.findings.error((*item.path, "at"), "`at` needs a table whose `time` is a number. Remove it.")
        elif table and table.times and isinstance(item.row.at, list) and (odd := set(item.row.at) - set(table.times)):
            self.findings.error((*item.path, "at"), f"{min(odd):g} is not among the times of {item.table}.")

    def _style(self, item: Item) -> None:
        row, written, path = item.row, item.written, item.path
        kind = self.plan.variables[row.variable].type.kind if row.variable else "boolean"
        numeric = is_number(kind, row.show)
        for key in ("statistics", "digits"):
            if getattr(written, key) is not None and not numeric:
                self.findings.error((*path, key), f"`{key}` is for a number that is described by its mean or median.")
        if (written.show == "line" and kind != "boolean") or (written.show == "levels" and kind in ("number", "date")):
            self.findings.error((*path, "show"), f"`show: {written.show}` does not suit a {kind}. Remove it.")
        if row.cell and (fault := fault_of(row.cell, NUMBER_FIELDS if numeric else COUNT_FIELDS)):
            self.findings.error((*path, "cell"), fault)
        if written.total and not written.split and (numeric or row.count):
            self.findings.error(
                (*path, "total"), "`total` adds up levels. For the sum of a number, use `statistics: sum`."
            )
        for key in ("levels", "under"):
            for level in getattr(written, key):
                if kind in LEVELLED:
                    self.findings.known((*path, key), f"level of {row.variable}", level, self._levels(row.variable))
                elif (kind, row.show, key) == ("integer", "levels", "levels"):
                    if not re.fullmatch(r"0|-?[1-9]\d{0,9}", level):
                        self.findings.error((*path, key), f"'{level}' is not a whole number. Write it as 0 or 12.")
                else:
                    self.findings.error((*path, key), f"`{key}` needs a category, an ordinal or a boolean.")


def is_number(kind: str, show: str | None) -> bool:
    """Whether a variable is described by lines of statistics, as against counts."""
    if show in ("missing", "known"):
        return False
    return kind in ("number", "date") or (kind == "integer" and show != "levels")
