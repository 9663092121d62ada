"""Figures that are drawn from the data."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from trialsap.core.columns import LEVELLED, NUMERIC
from trialsap.core.results import MAIN
from trialsap.core.spec import Flag, KeyPath, Names, Proportion
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import Need
from trialsap.plan.outputs.picking import pick
from trialsap.plan.outputs.plots import MOST_PANELS, OfData, Range, Several
from trialsap.plan.outputs.row_checks import check_condition

Positive = Annotated[float, Field(gt=0)]


class Survival(OfData):
    """Kaplan-Meier or cumulative incidence curves, with the numbers at risk."""

    kind: Literal["survival"]
    outcome: Several = Field(min_length=1)
    """The time-to-event outcome, or several, each in a panel."""
    show: Literal["survival", "risk", "log_log", "cumulative_hazard"] | None = None
    """What is drawn. By default survival, or the risk (cumulative incidence) if there is a competing event."""
    until: Positive | None = None
    """The end of the time axis. By default the last time."""
    every: Positive | None = None
    """The time between the ticks, at which those at risk are counted."""
    at_risk: Flag = True
    """Whether the numbers at risk are shown. They never are with `log_log`."""
    censored: Flag = True
    """Whether times of censoring are marked."""
    confidence: Proportion | None = None
    """Adds pointwise confidence bands of this level, such as 0.95."""
    test: Flag = False
    """Adds an unstratified test of the groups over all follow-up: log-rank, or Gray's for a cumulative incidence."""
    by_each: Annotated[Several, Names(LEVELLED)] = []
    """In place of `by`: variables with the same levels, each of which makes the groups of a panel of its own."""

    def subjects(self) -> list[str]:
        return self.outcome

    def variants(self) -> dict[str, Self]:
        """This figure as it would be for each of `by_each`, whose name is the `subgroup` of its results."""
        return {name: self.model_copy(update={"by": [name], "by_each": []}) for name in self.by_each} or {"": self}

    def variables(self, plan: Plan) -> list[str]:
        return [name for outcome in self.outcome for name in plan.outcomes[outcome].roles.values()]

    def population_for(self, plan: Plan, subject: str) -> str:
        entry = plan.sensitivity.get(self.analysis or "")
        stated = self.population or (entry and entry.population) or plan.outcomes[subject].population
        return stated or plan.default_population

    def arm(self, plan: Plan) -> str:
        entry = plan.sensitivity.get(self.analysis or "")
        return (entry and entry.arm) or plan.outcomes[self.outcome[0]].arm or plan.data.arm

    def shown(self, plan: Plan) -> str:
        return self.show or ("risk" if any(plan.outcomes[name].competing for name in self.outcome) else "survival")

    def needs(self, plan: Plan) -> set[Need]:
        """Only a condition that may withhold the outcome needs its analysis."""
        entry = plan.sensitivity.get(self.analysis or "")
        conditional = (name for name in self.outcome if plan.outcomes[name].when or (entry and entry.when))
        return {(name, self.analysis or MAIN, "") for name in conditional}

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        place = (*path, "outcome")
        found = [pick(plan, name, self.analysis, None, "", place, findings) for name in self.outcome]
        analyses = [analysis for analysis in found if analysis]
        if len(analyses) < len(found):
            return
        for analysis in analyses:
            if analysis.form != "survival":
                findings.error(place, f"'{analysis.outcome}' has no `time` and `event`. Name an outcome that has.")
                return
            if analysis.spec.competing and self.show == "survival":
                message = f"'{analysis.outcome}' has a competing event, which a Kaplan-Meier curve would ignore."
                findings.error((*path, "show"), f"{message} Use `show: risk`.")
        if self.by_each:
            self._check_each(plan, path, findings)
            return
        if self.by is None and len({analysis.arm for analysis in analyses}) > 1:
            findings.error(place, "these outcomes compare different groups. State `by`, or make a figure of each.")
        if self.table(plan):
            findings.error(path, "a curve's groups and panels must be variables of participants, not of a table.")
        if self.confidence and self.show in ("log_log", "cumulative_hazard"):
            findings.error((*path, "confidence"), "bands go with `show: survival` or `risk`. Remove `confidence`.")
        if self.test and self.by == []:
            findings.error((*path, "test"), "a test needs groups to compare. Remove `test`, or `by: []`.")
        super().check(plan, path, findings)

    def _check_each(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        place, levels = (*path, "by_each"), {name: plan.variables[name].type.shown_levels for name in self.by_each}
        if self.by is not None or self.panels or len(self.outcome) > 1:
            findings.error(place, "`by_each` makes the groups and panels of one outcome. Remove `by` and `panels`.")
        elif odd := [name for name in levels if levels[name] != levels[self.by_each[0]]]:
            message = f"'{odd[0]}' has other levels than '{self.by_each[0]}', and the panels share a legend."
            findings.error(place, f"{message} Derive booleans, or make several figures.")
        elif len(levels) > MOST_PANELS:
            findings.error(place, f"at most {MOST_PANELS} panels fit. Make it several figures.")
        else:
            before = len(findings.errors)
            for variant in self.variants().values():
                if len(findings.errors) == before:
                    variant.check(plan, path, findings)


class OfVariables(OfData):
    variable: Annotated[Several, Names(NUMERIC)] = Field(min_length=1)
    """The variable, or several, each in a panel."""

    def subjects(self) -> list[str]:
        return self.variable


class Histogram(OfVariables):
    """The distribution of a number, with a panel for each group."""

    kind: Literal["histogram"]
    width: Positive | None = None
    """The width of a bar, which holds its lower end but not its upper one. By default a round number."""
    show: Literal["count", "percent"] = "count"
    """Whether a bar's height is a count, or a percentage of the group."""
    x_range: Range | None = None
    """The ends of the horizontal axis. A note counts the values beyond them."""

    def panel_count(self, plan: Plan) -> int:
        return super().panel_count(plan) * len(self.groups(plan))


class BoxPlot(OfVariables):
    """The median, quartiles and range of a number in each group."""

    kind: Literal["box_plot"]
    whiskers: Literal["tukey", "range"] = "tukey"
    """Whiskers reach the furthest values within 1.5 interquartile ranges of the box, or the furthest of all."""


class BarChart(OfVariables):
    """Counts or percentages of the levels of a variable in each group."""

    kind: Literal["bar_chart"]
    variable: Annotated[Several, Names(LEVELLED)] = Field(min_length=1)
    """The variable, or several, each in a panel."""
    show: Literal["count", "percent"] = "count"
    """Whether a bar's height is a count, or a percentage of those in the group who have a value."""
    stacked: Flag = False
    """Gives each group one bar, divided into the levels."""
    percent_with: str | None = None
    """A condition. Each bar is then the percentage who meet it, of those in that group and level."""

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        super().check(plan, path, findings)
        check_condition(plan, self.percent_with, self.table(plan), (*path, "percent_with"), findings)
        if self.percent_with and (self.stacked or "show" in self.model_fields_set):
            findings.error((*path, "percent_with"), "these percentages have no total. Remove `stacked` and `show`.")
        if self.stacked and len({plan.variables[name].type.labels for name in self.variable}) > 1:
            findings.error((*path, "variable"), "stacked panels share a legend, so give variables of the same levels.")
        if set(self.variable) & set(self.groupings(plan)):
            findings.error((*path, "variable"), "this variable also makes the groups. Give `by` another, or `[]`.")


class Cumulative(OfVariables):
    """How many have a value up to each value: an empirical distribution, or recruitment by date."""

    kind: Literal["cumulative"]
    variable: Annotated[Several, Names((*NUMERIC, "date", "datetime"))] = Field(min_length=1)
    """The variable, or several, each in a panel."""
    show: Literal["count", "percent"] | None = None
    """By default a count for dates, and a percentage of the group for numbers."""
    target: dict[date, Annotated[float, Field(ge=0)]] = {}
    """Planned totals by date, which are joined by a line."""

    def dated(self, plan: Plan) -> bool:
        return plan.variables[self.variable[0]].type.kind not in NUMERIC

    def shown(self, plan: Plan) -> str:
        return self.show or ("count" if self.dated(plan) else "percent")

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        super().check(plan, path, findings)
        if len({plan.variables[name].type.kind in NUMERIC for name in self.variable}) > 1:
            findings.error((*path, "variable"), "give dates or numbers, not both.")
        if self.target and (len(self.target) < 2 or not self.dated(plan) or self.show == "percent"):
            findings.error((*path, "target"), "a target needs at least two dates, and a count by date beside it.")


class AgainstX(OfVariables):
    x: Annotated[str, Names(NUMERIC)] | None = None
    """The variable of the horizontal axis. By default the time of the variable's table."""
    x_range: Range | None = None
    """The ends of the horizontal axis. A note counts the values beyond them."""

    def across(self, plan: Plan) -> str:
        """The name of the horizontal variable; empty if there is none."""
        table = plan.variables[self.variable[0]].table
        time = plan.data.tables[table].time if table else None
        return self.x or (f"{table}.{time}" if time else "")

    def variables(self, plan: Plan) -> list[str]:
        return [*self.variable, *filter(None, [self.across(plan)])]

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        across = plan.variables.get(self.across(plan))
        if not self.x and (across is None or across.type.kind not in NUMERIC):
            findings.error(path, f"'{self.variable[0]}' has no numeric time to be drawn against. Name one with `x`.")
        else:
            super().check(plan, path, findings)


class Means(AgainstX):
    """The mean, median or proportion in each group, with its interval, over time or by another variable."""

    kind: Literal["means"]
    variable: Annotated[Several, Names((*NUMERIC, "boolean"))] = Field(min_length=1)
    """The variable, or several, each in a panel. A boolean is drawn as a percentage."""
    x: Annotated[str, Names((*NUMERIC, *LEVELLED))] | None = None
    """The variable of the horizontal axis. By default the time of the variable's table."""
    show: Literal["mean", "median"] = "mean"
    """The mean with its confidence interval, or the median with the quartiles."""
    confidence: Proportion = 0.95
    """The level of the intervals."""
    width: Positive | None = None
    """For irregular times or doses: rounds `x` to the nearest multiple of this."""
    quantiles: Annotated[int, Field(ge=2, le=50)] | None = None
    """In place of `width`: cuts `x` at its quantiles into this many parts, each drawn at its median."""

    @model_validator(mode="after")
    def _one_way_to_bin(self) -> Self:
        if self.width and self.quantiles:
            raise ValueError("give `width` or `quantiles`, not both.")
        return self

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        super().check(plan, path, findings)
        if self.x and plan.variables[self.x].type.labels and (self.width or self.quantiles or self.x_range):
            findings.error((*path, "x"), f"'{self.x}' has levels. Remove `width`, `quantiles` and `x_range`.")
        if self.show == "median" and any(plan.variables[name].type.kind == "boolean" for name in self.variable):
            findings.error((*path, "show"), "a boolean has a percentage, not a median. Remove `show`.")


class Scatter(AgainstX):
    """One number against another, with a point for each row."""

    kind: Literal["scatter"]
    line: Flag = False
    """Adds each group's least-squares line."""


KINDS = (Survival, Histogram, BoxPlot, BarChart, Cumulative, Means, Scatter)
