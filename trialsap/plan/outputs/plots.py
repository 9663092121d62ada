"""What the figures on axes share: their axes, and whose rows they draw in which groups."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Annotated

from pydantic import AfterValidator, Field

from trialsap.core.columns import LEVELLED, table_of
from trialsap.core.results import MAIN, OVERALL
from trialsap.core.spec import ONE_OR_MANY, KeyPath, Names
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import OutputSpec
from trialsap.plan.outputs.picking import population_of
from trialsap.plan.outputs.row_checks import check_condition, check_groups, check_visible, visible

MOST_PANELS = 16


def _rising(limits: list[float]) -> list[float]:
    if len(limits) != 2 or limits[0] >= limits[1]:
        raise ValueError("give the lower and then the upper end of the axis, such as [0, 10].")
    return limits


def _distinct(names: list[str]) -> list[str]:
    if twice := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"'{twice[0]}' is here twice. Remove one.")
    return names


Range = Annotated[list[float], AfterValidator(_rising)]
Several = Annotated[list[str], ONE_OR_MANY, AfterValidator(_distinct)]


class OnAxes(OutputSpec):
    """The keys of a figure with two axes."""

    x_label: str | None = None
    """The name of the horizontal axis."""
    y_label: str | None = None
    """The name of the vertical axis."""
    y_range: Range | None = None
    """The ends of the vertical axis, in the units that it shows. By default they fit the data."""
    heading: str = ""
    """Words above the panels, which may quote results."""


@dataclass(frozen=True)
class Group:
    """Those with one level of each of some variables."""

    levels: tuple[tuple[str, str], ...]

    @property
    def key(self) -> str:
        """The `arm` of this group's results."""
        return ", ".join(level for _, level in self.levels) or OVERALL


class OfData(OnAxes):
    """The keys of a figure that is drawn from the data, with a panel for each of its subjects."""

    population: str | None = None
    """Who is drawn. By default the first population."""
    analysis: str | None = None
    """A sensitivity analysis whose population, arms and redefinitions apply."""
    where: str | None = None
    """A condition that the rows must meet."""
    by: Annotated[list[str], ONE_OR_MANY, Names(LEVELLED), Field(max_length=2)] | None = None
    """One or two variables whose levels are the groups; `[]` for none. By default the arm."""
    only: Several = []
    """The levels of `by` to keep, if not all."""
    panels: Annotated[str, Names(LEVELLED)] | None = None
    """A variable with a panel for each level."""

    def subjects(self) -> list[str]:
        """The variables or outcomes that are drawn, whose names are the `outcome` of the results."""
        raise NotImplementedError

    def variables(self, plan: Plan) -> list[str]:
        """The variables that are drawn."""
        return self.subjects()

    def table(self, plan: Plan) -> str | None:
        """The table whose rows are drawn; None for participants."""
        return next(filter(None, map(table_of, [*self.variables(plan), *(self.by or ()), self.panels or ""])), None)

    def population_for(self, plan: Plan, subject: str) -> str:
        return population_of(plan, self)

    def arm(self, plan: Plan) -> str:
        entry = plan.sensitivity.get(self.analysis or "")
        return (entry and entry.arm) or plan.data.arm

    def groupings(self, plan: Plan) -> list[str]:
        if self.by is not None:
            return self.by
        return [self.arm(plan)] if visible(plan, None, self.table(plan)) else []

    def groups(self, plan: Plan) -> list[Group]:
        def levels(name: str) -> list[tuple[str, str]]:
            every = plan.variables[name].type.shown_levels
            return [(name, level) for level in [level for level in every if level in self.only] or every]

        return [Group(chosen) for chosen in product(*map(levels, self.groupings(plan)))]

    def panel_levels(self, plan: Plan) -> Sequence[str]:
        """The `level` of each panel's results."""
        return plan.variables[self.panels].type.shown_levels if self.panels else ("",)

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        table, by = self.table(plan), self.groupings(plan)
        if not self._analysis_suits(plan, path, findings) or not all(name in plan.variables for name in by):
            return
        for name in [*self.variables(plan), *by, *filter(None, [self.panels])]:
            check_visible(plan, name, table, path, findings)
        if self.population and not visible(plan, None, table):
            findings.error((*path, "population"), f"{table} is not about participants. Remove `population`.")
        check_groups(plan, by, self.only, path, findings)
        check_condition(plan, self.where, table, (*path, "where"), findings)
        if self.panels in by:
            findings.error((*path, "panels"), f"'{self.panels}' already makes the groups. Give `by` another, or `[]`.")
        if (count := self.panel_count(plan)) > MOST_PANELS:
            findings.error(path, f"this has {count} panels, and at most {MOST_PANELS} fit. Make it several figures.")

    def panel_count(self, plan: Plan) -> int:
        return len(self.subjects()) * len(self.panel_levels(plan))

    def _analysis_suits(self, plan: Plan, path: KeyPath, findings: Findings) -> bool:
        place, name = (*path, "analysis"), self.analysis or MAIN
        if not findings.known(place, "analysis", name, [MAIN, *plan.sensitivity]):
            return False
        if name != MAIN and plan.sensitivity[name].impute:
            findings.error(place, f"'{name}' imputes, and this figure draws observed data. Use `kind: imputed_values`.")
        return True
