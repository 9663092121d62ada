"""The rows of a summary or of a table of effects, as the plan writes them."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from trialsap.core.columns import LEVELLED, NUMERIC
from trialsap.core.spec import ONE_OR_MANY, Flag, Names, Spec
from trialsap.plan.outputs.formats import Decimals, Denominator, MissingRow
from trialsap.plan.outputs.quotes import as_key
from trialsap.plan.outputs.templates import RESULT_FIELDS, holding

Words = Annotated[list[str], ONE_OR_MANY]
Groupings = Annotated[list[str], ONE_OR_MANY, Names(LEVELLED), Field(max_length=2)]


class SummaryRow(Spec):
    """A row of a table, or a group of rows. A name alone is a variable.

    The keys from `table` on pass from a group to the rows inside it.
    """

    BARE: ClassVar[str] = "variable"
    FORMS: ClassVar[tuple[str, ...]] = ("variable", "count", "ticks", "exclusions", "cells", "section")

    variable: Annotated[str, Names((*NUMERIC, *LEVELLED, "text", "date"))] | None = None
    """A variable to describe."""
    count: str | None = None
    """A condition: one line, with the number who meet it. `true` counts everyone."""
    ticks: Annotated[list[str], ONE_OR_MANY, Names(("boolean",))] = []
    """Booleans of which more than one can apply: a line each, and one for missing values."""
    exclusions: str | None = None
    """A population: a line for each of its reasons for exclusion, then those excluded and those included."""
    cells: Words = []
    """Cells of your own, which may quote results. They share the groups' columns equally."""
    section: str | None = None
    """A bold heading."""
    label: str | None = None
    """The row's name. With `rows` alone, the name of the group."""
    note: Words = []
    """Footnotes to the label."""
    p: str | None = None
    """The text of the p-value column, such as `{trend.p}`."""
    rows: "list[SummaryRow]" = []
    """Rows that stand under this one."""
    levels: Words = []
    """The levels to show, if not all. A single level takes one line."""
    under: "dict[str, list[SummaryRow]]" = {}
    """By level, rows that stand under that level and describe only those who have it."""
    split: Annotated[str, Names(LEVELLED)] | None = None
    """A variable, within each of whose levels this row is repeated."""
    total: Flag = False
    """Adds a line that totals the levels, or with `split` a line for all levels together."""
    table: str | None = None
    """The table whose rows `count` and `where` are about. A table's variable brings its own."""
    where: str | None = None
    """A condition that limits who is described, and so the denominator."""
    by: Groupings | None = None
    """For a row of another table, its variables that have the levels of the output's `by`."""
    only: Words = []
    """The groups to which the row applies. The others get a dash and stay out of the total."""
    at: Literal["each", "together"] | list[float] | None = None
    """The times of a table to show apart. By default `each` if the table has `times`, otherwise `together`."""
    show: Literal["line", "levels", "missing", "known"] | None = None
    """`line` or `levels` for a boolean, `levels` for an integer, or one line that counts `missing` or `known`."""
    statistics: Annotated[Words, Field(min_length=1)] | None = None
    """The lines that describe a number, in place of those of `formats`."""
    cell: str | None = None
    """A template for the cells, such as `{n}/{N}` or `{mean} ± {sd}`. An empty one leaves an outcome's arms blank."""
    digits: Decimals | None = None
    """Decimals of a number."""
    missing: MissingRow | None = None
    """When to show a row for missing values, in place of `formats.missing`."""
    denominator: Denominator | None = None
    """What percentages are of, in place of `formats.denominator`."""

    @model_validator(mode="before")
    @classmethod
    def _name_alone(cls, value: Any) -> Any:
        return {cls.BARE: value} if isinstance(value, str) else value

    @field_validator("at", mode="before")
    @classmethod
    def _one_time(cls, value: Any) -> Any:
        return [value] if isinstance(value, str | int | float) and value not in ("each", "together") else value

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        forms = [name for name in self.FORMS if getattr(self, name)]
        if len(forms) > 1 and forms != ["outcome", "variable"]:
            raise ValueError(f"'{forms[0]}' and '{forms[1]}' are two rows. Write each as its own.")
        if not forms and not self.rows and self.label is None:
            raise ValueError(f"a row needs one of: {', '.join(self.FORMS)}, rows.")
        if (self.count or self.ticks) and self.label is None:
            raise ValueError("this row needs a 'label'.")
        if self.section and self.label:
            raise ValueError("a section's name is its heading. Remove 'label'.")
        for key, takers in (
            ("levels", ("variable", "outcome")),
            ("under", ("variable",)),
            ("split", ("variable", "count")),
        ):
            if getattr(self, key) and not set(forms) & set(takers):
                raise ValueError(f"'{key}' goes with '{takers[0]}'. Remove it, or move it to such a row.")
        return self


class Estimate(Spec):
    """A column of estimates, or a row of them. A name alone is a method."""

    methods: Words = []
    """The methods that fill it: for each outcome, the first of these that it has. By default any."""
    statistic: str | None = None
    """By default the method's first."""
    term: str | None = None
    """The threshold or covariate, where the statistic has several."""
    arm: str | None = None
    """Of three or more arms, the one whose comparison with control it shows. By default each has a line."""
    heading: str | None = None
    """By default the statistic's name, after the method's label."""
    above: str = ""
    """A heading above this one, which neighbours with the same text share."""
    cell: Annotated[str, holding(*RESULT_FIELDS)] | None = None
    """A template for the cells, such as `{estimate}; {p}` or `{lower} to {upper}`."""
    p_value: Flag | None = None
    """Whether a p-value stands beside it. By default it does if the method gives one and there is no `cell`."""

    @model_validator(mode="before")
    @classmethod
    def _name_alone(cls, value: Any) -> Any:
        return {"methods": [value]} if isinstance(value, str) else value

    @property
    def terms(self) -> tuple[str | None, ...]:
        """The ways in which results may write `term`."""
        return (self.term, as_key(self.term))


Estimates = Annotated[list[Estimate], ONE_OR_MANY]


class EffectsRow(SummaryRow):
    """An outcome, a group of rows, or any row of a summary. A name alone is an outcome."""

    BARE: ClassVar[str] = "outcome"
    FORMS: ClassVar[tuple[str, ...]] = ("outcome", *SummaryRow.FORMS)

    outcome: str | None = None
    """An outcome: each arm's summary, and the estimates. With `variable`, the arms' summaries are of that."""
    rows: "list[EffectsRow]" = []  # type: ignore[assignment]
    """Rows that stand under this one."""
    time_point: str | None = None
    """When it was measured. This gives the table a column of time points, which repeated outcomes fill too."""
    subgroup: str | None = None
    """A subgroup analysis of the outcome, for a line per level."""
    analysis: str | None = None
    """`main` or a sensitivity analysis, in place of the output's."""
    sensitivity: Literal["all"] | Words | None = None
    """Sensitivity analyses to show under the outcome, or `all`, in place of the output's."""
    estimates: Estimates | None = None
    """The estimates to show, where the output has no columns of its own. `[]` shows none."""
