"""How numbers, cells and headings are written: the plan's `formats`, which each output may override."""

from typing import Annotated, Literal

from pydantic import Field

from trialsap.core.spec import Flag, Spec

Decimals = Annotated[int, Field(ge=0, le=10)]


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
    number: dict[str, str] = {}
    """Lines of your own for summaries of numbers, as label to template: `{Mean ± SD: "{mean} ± {sd}"}`."""
    statistics: list[str] = ["mean_sd", "median_iqr"]
    """The lines that summarise a number, unless a row chooses its own."""
    count: str = "{n} ({percent})"
    """The cell of a level or a boolean: `{n}` of `{N}`, which is `{percent}`."""
    events: str = "{n}/{N} ({percent})"
    """The cell of a binary outcome in one arm."""
    estimate: str = "{value} ({lower} to {upper})"
    """The cell of an estimate; it may also hold `{p}`, `{se}` and `{n}`."""
    size: str = "N = {N}"
    """The line under a group's name in a column heading; empty for none."""
    denominator: Literal["known", "all"] = "known"
    """Percentages are of those with a value, or of all, missing included."""
    missing: Literal["any", "always", "never"] = "any"
    """When a variable has a row for missing values: if it has any, always or never."""
    headings: dict[str, str] = {}
    """Headings and standard labels to replace, as `{Overall: Total, P-value: p}`."""
    arms: list[str] = []
    """The order of the arms' columns. By default the control arm is last."""
    quantiles: Literal["sas", "r"] = "sas"
    """Quartiles by SAS's definition 5, or by R's type 7. Only the plan's own `formats` can set it."""
    thousands: Flag = True
    """Whether to write 12,000 with a comma."""
    paper: Literal["a4", "letter"] = "a4"
    """The size of the page. Only the plan's own `formats` can set it."""

    def changed_by(self, other: "Formats") -> "Formats":
        """These formats, with the keys that `other` states. Maps are merged."""
        changes = {name: getattr(other, name) for name in other.model_fields_set}
        for name, value in changes.items():
            if isinstance(value, dict):
                changes[name] = {**getattr(self, name), **value}
        return self.model_copy(update=changes) if changes else self
