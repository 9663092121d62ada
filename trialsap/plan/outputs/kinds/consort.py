"""The flow of participants through the trial (Schulz, Altman and Moher 2010)."""

from typing import Annotated, Literal

from pydantic import Field

from trialsap.core.columns import LEVELLED, table_of
from trialsap.core.spec import Flag, KeyPath, Names, Spec
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import OutputSpec
from trialsap.plan.outputs.row_checks import check_condition, check_visible


class FlowBox(Spec):
    """A box of the diagram."""

    label: str = Field(min_length=1)
    """The words before the count."""
    details: dict[str, str] = {}
    """Lines inside the box, as label to condition. Each counts those in the box who meet it."""
    phase: str | None = None
    """The name in the margin: by default Enrolment, Allocation, Follow-up or Analysis."""


class FlowStage(FlowBox):
    """A box that holds those of the box before, less those who leave. Each leaves under the first reason that holds."""

    exclude: dict[str, str] = {}
    """Reasons to leave before this box, as label to condition."""
    reasons: Annotated[str, Names((*LEVELLED, "text"))] | None = None
    """A variable that holds the reason to leave. Those with no value stay."""
    population: str | None = None
    """The box holds this population. The others leave under its reasons for exclusion."""
    left: str = "Excluded"
    """The words in the box of those who leave."""
    percent: Flag = False
    """Whether those who stay and those who leave are also given as percentages of the box before."""

    @property
    def narrows(self) -> bool:
        return bool(self.exclude or self.reasons or self.population)

    def populations(self, plan: Plan) -> list[str]:
        """The population of this box, after those that it is drawn from."""
        names, name = list[str](), self.population
        while name:
            names, name = [name, *names], plan.populations[name].from_
        return names


class Screening(Spec):
    """A screening log."""

    table: str
    """The table with a row for each person screened."""
    holds: Literal["everyone", "not_randomised"] = "everyone"
    """Whether the randomised have rows in the log, or are to be added to it."""
    count: Annotated[str, Names(("integer",))] | None = None
    """For a log of totals: its variable that says how many people a row stands for."""


class Consort(OutputSpec):
    """A CONSORT flow diagram, whose boxes add up."""

    kind: Literal["consort"]
    screening: Screening | None = None
    """The log that `enrolment` counts. Without one, it counts the participants."""
    enrolment: list[FlowStage] = Field(default_factory=lambda: [FlowStage(label="Randomised")], min_length=1)
    """The boxes above the arms. The last holds the randomised."""
    allocation: FlowBox = Field(default_factory=lambda: FlowBox(label="Allocated to"))
    """The first box of each arm, whose name follows the label."""
    follow_up: list[FlowStage] | None = None
    """The further boxes of each arm. By default one, of the first population."""
    by: Annotated[str, Names(LEVELLED)] | None = None
    """The variable whose levels are the columns. By default the arm."""

    def stages(self, plan: Plan) -> list[FlowStage]:
        if self.follow_up is not None:
            return self.follow_up
        return [FlowStage(label="Analysed", population=plan.default_population, left="Excluded from analysis")]

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        log = self.screening
        if log and not findings.known((*path, "screening", "table"), "table", log.table, plan.data.tables):
            return
        if log:
            self._check_log(plan, log, path, findings)
        if self.enrolment[0].narrows:
            findings.error((*path, "enrolment", 0), "nobody can leave before the first box. Add a box above this one.")
        elif self.enrolment[0].percent:
            findings.error((*path, "enrolment", 0), "the first box has none before it to be a percentage of.")
        if self.by:
            check_visible(plan, self.by, None, (*path, "by"), findings)
        table = log.table if log else None
        for index, stage in enumerate(self.enrolment):
            counted = None if index == len(self.enrolment) - 1 else table
            _check_stage(plan, stage, table, counted, (*path, "enrolment", index), findings)
        _check_details(plan, self.allocation, None, (*path, "allocation"), findings)
        for index, stage in enumerate(self.follow_up or ()):
            _check_stage(plan, stage, None, None, (*path, "follow_up", index), findings)

    def _check_log(self, plan: Plan, log: Screening, path: KeyPath, findings: Findings) -> None:
        if plan.data.tables[log.table].linked:
            message = f"the rows of {log.table} belong to participants. Give the table `linked: false`."
            findings.error((*path, "screening", "table"), message)
        if log.count and table_of(log.count) != log.table:
            findings.error((*path, "screening", "count"), f"name a variable of {log.table}.")
        if len(self.enrolment) < 2:
            message = "a log needs at least two boxes under `enrolment`: those screened, and those randomised."
            findings.error((*path, "screening"), message)
        for index, stage in enumerate(self.enrolment[:-1] if log.holds == "not_randomised" else ()):
            if stage.details:
                message = "the log lacks the randomised, so it cannot give details of this box. Remove them."
                findings.error((*path, "enrolment", index, "details"), message)


def _check_stage(
    plan: Plan, stage: FlowStage, table: str | None, counted: str | None, path: KeyPath, findings: Findings
) -> None:
    """`table` is what the reasons are about, and `counted` what the details are about."""
    for reason, condition in stage.exclude.items():
        check_condition(plan, condition, table, (*path, "exclude", reason), findings)
    if stage.reasons:
        check_visible(plan, stage.reasons, table, (*path, "reasons"), findings)
    if stage.population and table:
        findings.error((*path, "population"), "a screening log has no populations. Use `exclude` or `reasons`.")
    elif stage.population and (stage.exclude or stage.reasons):
        findings.error((*path, "population"), "a population has its own reasons. Put the others in a box before it.")
    elif stage.population:
        findings.known((*path, "population"), "population", stage.population, plan.populations)
    _check_details(plan, stage, counted, path, findings)


def _check_details(plan: Plan, box: FlowBox, table: str | None, path: KeyPath, findings: Findings) -> None:
    for label, condition in box.details.items():
        check_condition(plan, condition, table, (*path, "details", label), findings)


KINDS = (Consort,)
