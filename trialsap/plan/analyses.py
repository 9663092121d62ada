"""The analyses that a plan asks for: each outcome, alone and by subgroup, as planned and under each change."""

from collections.abc import Mapping
from dataclasses import dataclass

from trialsap.core.results import MAIN
from trialsap.methods.entry import Setting
from trialsap.plan.conditions import Condition
from trialsap.plan.model import Plan
from trialsap.plan.routes import PlannedMethod
from trialsap.plan.sections import OutcomeSpec
from trialsap.plan.tipping import TippingSpec

AnalysisKey = tuple[str, str, str]
"""The outcome, the analysis (`main` or a sensitivity entry) and the subgroup (or empty)."""


@dataclass(frozen=True, eq=False)
class Analysis:
    """One outcome in one population, with every method that is applied to it.

    `arm` and `by` name variables. `table` is that of a repeated outcome. `conditions` holds the `when` of the
    outcome, of the sensitivity entry and of each switch, by its text.
    """

    outcome: str
    name: str
    subgroup: str
    label: str
    spec: OutcomeSpec
    population: str
    arm: str
    by: str | None
    table: str | None
    setting: Setting
    methods: tuple[PlannedMethod, ...]
    conditions: Mapping[str, Condition]
    tipping: TippingSpec | None = None

    @property
    def key(self) -> AnalysisKey:
        return (self.outcome, self.name, self.subgroup)

    def selecting_for(self, name: str) -> str:
        """The method whose selected covariates one of this name may reuse: its namesake, or the only one to select."""
        names = [method.name for method in self.methods if method.selects]
        return name if name in names else names[0] if len(names) == 1 else ""

    @property
    def form(self) -> str:
        return self.setting.form

    @property
    def arms(self) -> tuple[str, ...]:
        return self.setting.arms

    @property
    def control(self) -> str:
        return self.setting.control

    @property
    def times(self) -> tuple[float, ...]:
        """The times of a repeated outcome; empty where only the data can tell."""
        return self.setting.schedule

    @property
    def levels(self) -> tuple[str, ...]:
        """The levels of the subgroup, in a table's order."""
        return self.setting.variables[self.by].type.shown_levels if self.by else ()

    def __str__(self) -> str:
        where = [self.name] if self.name != MAIN else []
        return ", ".join([self.outcome, *where, *([f"by {self.subgroup}"] if self.subgroup else [])])


def analyses(plan: Plan) -> tuple[Analysis, ...]:
    """Main analyses first, then subgroups, then each sensitivity entry."""
    return plan._analyses


def find_analysis(plan: Plan, outcome: str, name: str = MAIN, subgroup: str = "") -> Analysis | None:
    return next((analysis for analysis in analyses(plan) if analysis.key == (outcome, name, subgroup)), None)
