"""Outputs that describe variables by group."""

from collections.abc import Callable, Sequence
from typing import Annotated, Literal

from pydantic import Field

from trialsap.core.columns import LEVELLED, NUMERIC, table_of
from trialsap.core.results import OVERALL
from trialsap.core.spec import Flag, KeyPath, Names
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import OutputSpec
from trialsap.plan.outputs.checks import check_condition
from trialsap.plan.outputs.formats import Decimals
from trialsap.plan.outputs.items import items, walk
from trialsap.plan.outputs.row_checks import RowChecker, check_groups, check_visible, visible
from trialsap.plan.outputs.rows import Groupings, SummaryRow, Words
from trialsap.plan.outputs.templates import NUMBER_FIELDS, holding


class Summary(OutputSpec):
    """Variables described by group: baseline, adherence, missing data, recruitment."""

    kind: Literal["summary"]
    rows: list[SummaryRow] = Field(min_length=1)
    """What to describe."""
    population: str | None = None
    """Who is described. By default the first population."""
    table: str | None = None
    """The table whose rows are counted, in place of participants."""
    where: str | None = None
    """A condition that limits the whole table."""
    by: Groupings | None = None
    """The variable whose levels are the columns, or an outer and an inner one; `[]` for none. By default the arm."""
    only: Words = []
    """The groups to keep, if not all."""
    total: Flag | None = None
    """Whether the groups together have a column. By default they do, unless there are two groupings or one group."""
    transpose: Flag = False
    """Puts the groups down the side and the rows across the top."""
    heading: str = ""
    """The heading of the first column."""

    def groupings(self, plan: Plan) -> list[str]:
        if self.by is not None:
            return self.by
        return [plan.data.arm] if visible(plan, None, self.table) else []

    def columns(self, plan: Plan, order: Callable[[Sequence[str]], list[str]] = list) -> list[tuple[str, str]]:
        """Each group's outer level (empty for all) and inner level. `order` arranges the levels of a grouping."""
        by = [plan.variables[name].type.shown_levels for name in self.groupings(plan)]
        levels = [order([level for level in own if level in self.only] or own) for own in by]
        inner = levels[-1] if by else []
        total = (len(by) < 2 and len(inner) != 1) if self.total is None else self.total or not by
        outer = levels[0] + [""] * (total and self.transpose) if len(by) == 2 else [""]
        return [(level, arm) for level in outer for arm in inner + [OVERALL] * total]

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        by = self.groupings(plan)
        if self.table and not findings.known((*path, "table"), "table", self.table, plan.data.tables):
            return
        if not all(name in plan.variables for name in by):
            return
        if not all(check_visible(plan, name, self.table, (*path, "by"), findings, "Set `table` too.") for name in by):
            return
        check_groups(plan, by, self.only, path, findings)
        check_condition(plan, self.where, self.table, (*path, "where"), findings)
        tree = items(plan, self.rows, self.table, (*path, "rows"))
        RowChecker(plan, by, len(self.columns(plan)), self.formats, findings).check(tree)
        for item in walk(tree):
            if self.where and (item.row.variable or item.row.count) and not visible(plan, self.table, item.table):
                findings.error(item.path, "the output's `where` is about other rows than this. Move it to a group.")
            if self.transpose and (item.row.cells or item.row.p):
                findings.error(item.path, "`cells` and `p` do not go with `transpose`. Remove one of them.")


class Intervals(OutputSpec):
    """The time between each pair of events: one arm above the diagonal, the other below."""

    kind: Literal["intervals"]
    times: Annotated[list[str], Names(("datetime", "date", *NUMERIC))] = Field(min_length=2)
    """The times of the events, in their usual order. Each interval runs from the earlier in this list."""
    unit: Literal["minutes", "hours", "days"] = "minutes"
    """The unit of intervals between clock times or dates. Numbers keep their own."""
    by: Annotated[str, Names(LEVELLED)] | None = None
    """A variable with two levels. By default the arm."""
    population: str | None = None
    """Who is described. By default the first population."""
    where: str | None = None
    """A condition that limits who is described."""
    cell: Annotated[str, holding(*NUMBER_FIELDS)] = "{median} ({q1} to {q3})\n{n}/{N}"
    """The template of the cells."""
    digits: Decimals | None = None
    """Decimals of the intervals."""
    heading: str = ""
    """The heading of the first column."""

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        by = plan.variables.get(self.by or plan.data.arm)
        if by and (len(by.type.labels) != 2 or by.table):
            findings.error(
                (*path, "by"), f"the matrix has room for two groups of participants, which '{by.name}' is not."
            )
        kinds = {"number" if (kind := plan.variables[name].type.kind) in NUMERIC else kind for name in self.times}
        if len(kinds) > 1 or any(map(table_of, self.times)) or len(set(self.times)) < len(self.times):
            findings.error((*path, "times"), "these must be different variables of participants, all of one type.")
        check_condition(plan, self.where, None, (*path, "where"), findings)


KINDS = (Summary, Intervals)
