"""How numbers, cells and headings are written: the plan's `formats`, which each output may override."""

from typing import Annotated, Literal

from pydantic import Field

from trialsap.core.spec import ONE_OR_MANY, Flag, Spec
from trialsap.plan.outputs.templates import COUNT_FIELDS, LINES, NUMBER_FIELDS, RESULT_FIELDS, holding
from trialsap.stats.describe import QuantileDefinition

Decimals = Annotated[int, Field(ge=0, le=10)]
Denominator = Literal["known", "all", "across"]
MissingRow = Literal["any", "always", "never"]
CountTemplate = Annotated[str, holding(*COUNT_FIELDS)]


class Formats(Spec):
    """How the report writes numbers, cells and headings. An output's own `formats` changes only the keys it names."""

    p_digits: Annotated[int, Field(ge=1, le=10)] = 3
    """Decimals of a p-value. A smaller one is written as `<0.001`."""
    percent_digits: Decimals = 1
    """Decimals of a percentage."""
    ratio_digits: Decimals = 2
    """Decimals of a ratio and its interval."""
    digits: dict[str, Decimals] = {}
    """Decimals by the name of a variable, an outcome or a statistic, or under `default`; otherwise by the spread."""
    proportions: Literal["percent", "fraction"] = "percent"
    """Whether an estimated risk, risk difference or probability is written as 12.5% or as 0.125."""
    lines: dict[str, Annotated[str, holding(*NUMBER_FIELDS)]] = {}
    """Templates that replace standard lines or add your own: `{median_iqr: "{median} [{q1}, {q3}]"}`."""
    statistics: Annotated[list[str], ONE_OR_MANY, Field(min_length=1)] = ["mean_sd", "median_iqr"]
    """The lines that describe a number in a summary."""
    outcome_statistics: Annotated[list[str], ONE_OR_MANY, Field(min_length=1)] = ["mean_sd_n"]
    """The lines that describe a number in a table of effects or subgroups."""
    suffixes: Flag = True
    """Whether a number that has one line gets the line's name after its label: `Age, mean (SD)`."""
    count: CountTemplate = "{n} ({percent})"
    """The cell of a level or a boolean: `{n}` of `{N}`, which is `{percent}`."""
    events: CountTemplate = "{n}/{N} ({percent})"
    """The cell of a binary outcome, and of a one-line count whose denominator is not the column's."""
    estimate: Annotated[str, holding(*RESULT_FIELDS[1:])] = "{value} ({lower} to {upper})"
    """The cell of an estimate that has an interval."""
    size: Annotated[str, holding("N")] = "N = {N}"
    """The line under a group's name in a column heading; empty for none."""
    booleans: Literal["line", "levels"] = "line"
    """Whether a boolean has one line, or a line each for Yes and No."""
    denominator: Denominator = "known"
    """Percentages are of those with a value, of all (missing included), or across the columns."""
    missing: MissingRow = "any"
    """When a variable has a row for missing values: if it has any, always or never."""
    times: dict[str, Annotated[str, holding("time")] | dict[float, str]] = {}
    """By table, the labels of its times: `{visits: "Day {time}"}` or `{visits: {0: Baseline, 7: One week}}`."""
    headings: dict[str, str] = {}
    """Headings and standard labels to replace, as `{Overall: Total, P-value: p}`."""
    arms: list[str] = []
    """The order of the arms' columns. By default the control arm is last."""
    quantiles: QuantileDefinition = 5
    """Quartiles by SAS's definition 1 to 5, or `linear` as in R. Only the plan's own `formats` can set it."""
    thousands: Flag = True
    """Whether to write 12,000 with a comma."""
    paper: Literal["a4", "letter"] = "a4"
    """The size of the page. Only the plan's own `formats` can set it."""

    def line(self, name: str) -> tuple[str, str]:
        """The label and the template of a line that summarises a number."""
        label, template = LINES.get(name, (name, ""))
        return label, self.lines.get(name, template)

    def changed_by(self, other: "Formats") -> "Formats":
        """These formats, with the keys that `other` states. Maps are merged."""
        changes = {name: getattr(other, name) for name in other.model_fields_set}
        for name, value in changes.items():
            if isinstance(value, dict):
                changes[name] = {**getattr(self, name), **value}
        return self.model_copy(update=changes) if changes else self
