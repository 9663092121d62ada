"""Outputs of records: events by class and term, and listings."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from trialsap.core.columns import LEVELLED, NUMERIC, table_of
from trialsap.core.spec import ONE_OR_MANY, Flag, KeyPath, Names, Proportion, Spec
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import OutputSpec
from trialsap.plan.outputs.checks import check_condition
from trialsap.plan.outputs.formats import Decimals
from trialsap.plan.outputs.row_checks import check_groups, check_visible, visible
from trialsap.plan.outputs.rows import Words

Terms = Annotated[list[str], ONE_OR_MANY, Names((*LEVELLED, "text"))]


class Events(OutputSpec):
    """Events by class and term. A participant counts once in each row, however many events they had."""

    kind: Literal["events"]
    table: str
    """The table with a row for each event."""
    terms: Terms = Field(default=[], max_length=3)
    """Its variables that classify an event, the broadest first."""
    where: str | None = None
    """A condition that the events must meet."""
    population: str | None = None
    """Whose events are counted, and so the denominators. By default the first population."""
    by: Annotated[str, Names(LEVELLED)] | None = None
    """The variable whose levels are the columns. By default the arm."""
    total: Flag = False
    """Whether the groups together have a column."""
    events: Flag = True
    """Whether each group has a column that counts events, beside the one that counts participants."""
    label: str = "Any event"
    """The name of the first row, which is for all events."""
    order: Literal["plan", "frequency"] = "plan"
    """Declared levels in the plan's order and texts by the alphabet, or the most participants first."""
    at_least: Proportion | None = None
    """Shows only terms that this share of some group had. The rows above them still count all events."""
    methods: Words = []
    """Methods that compare the groups in each row: on whether a participant had the event, or on their number."""
    control: str | None = None
    """The reference group for `methods`, where `by` is not the arm."""
    exposure: Annotated[str, Names(NUMERIC)] | None = None
    """Each participant's time at risk, for a method that compares rates."""
    weight: Annotated[str, Names(NUMERIC)] | None = None
    """The weight of each event, for a method that compares rates."""
    heading: str = ""
    """The heading of the first column."""

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        from trialsap.plan.outputs.comparisons import comparisons

        if not findings.known((*path, "table"), "table", self.table, plan.data.tables):
            return
        if not visible(plan, None, self.table):
            findings.error((*path, "table"), f"{self.table} is not linked to participants. Use `kind: summary`.")
            return
        for key, names in (("terms", self.terms), ("weight", [self.weight] if self.weight else [])):
            for name in names:
                check_visible(plan, name, self.table, (*path, key), findings)
        check_condition(plan, self.where, self.table, (*path, "where"), findings)
        by = self.by or plan.data.arm
        if self.exposure:
            check_visible(plan, self.exposure, None, (*path, "exposure"), findings)
        if by in plan.variables and check_visible(plan, by, None, (*path, "by"), findings):
            check_groups(plan, [by], [], path, findings)
            comparisons(plan, self, path, findings)


class ListingColumn(Spec):
    """A column of a listing. A name alone is a variable."""

    variable: str | None = None
    """A variable, or the name under `data.id`."""
    expr: str | None = None
    """An expression, in place of a variable."""
    member_of: str | None = None
    """A population: whether the participant is in it."""
    heading: str | None = None
    """By default the variable's label."""
    digits: Decimals | None = None
    """Decimals of a number. By default as many as the values have, up to 4."""

    @model_validator(mode="before")
    @classmethod
    def _name_alone(cls, value: Any) -> Any:
        return {"variable": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if sum(map(bool, (self.variable, self.expr, self.member_of))) != 1:
            raise ValueError("a column has one of 'variable', 'expr' and 'member_of'.")
        if self.expr and self.heading is None:
            raise ValueError("an expression needs a 'heading'.")
        return self


class Listing(OutputSpec):
    """A line for each participant, or for each row of a table."""

    kind: Literal["listing"]
    columns: list[ListingColumn] = Field(min_length=1)
    """What to show."""
    table: str | None = None
    """The table to list. By default that of the columns, or else the participants."""
    where: str | None = None
    """A condition that the lines must meet."""
    population: str | None = None
    """Who is listed. By default the first population."""
    by: Annotated[str, Names(LEVELLED)] | None = None
    """A variable with a section for each level, such as the arm."""
    sort: Annotated[list[str], ONE_OR_MANY, Names()] = []
    """Variables to sort by. Ties keep the order of the data."""
    numbered: Flag = False
    """Whether a first column numbers the lines of each section."""

    @property
    def source(self) -> str | None:
        """The table that is listed."""
        return self.table or next(filter(None, (table_of(column.variable or "") for column in self.columns)), None)

    def is_id(self, plan: Plan, column: ListingColumn) -> bool:
        return column.variable == (plan.data.id or "id") and column.variable not in plan.variables

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        table = self.source
        if table and not findings.known((*path, "table"), "table", table, plan.data.tables):
            return
        check_condition(plan, self.where, table, (*path, "where"), findings)
        for key, names in (("sort", self.sort), ("by", [self.by] if self.by else [])):
            for name in names:
                check_visible(plan, name, table, (*path, key), findings)
        for index, column in enumerate(self.columns):
            place = (*path, "columns", index)
            if column.expr:
                plan.definitions.check_expression(column.expr, place, findings, table=table)
            elif column.member_of or self.is_id(plan, column):
                if column.member_of:
                    findings.known(place, "population", column.member_of, plan.populations)
                if not visible(plan, None, table):
                    findings.error(place, f"{table} is not linked to participants. Remove this column.")
            elif findings.known(
                place, "variable", name := column.variable or "", [*plan.variables, plan.data.id or "id"]
            ):
                check_visible(plan, name, table, place, findings)


KINDS = (Events, Listing)
