"""The sections of a plan that say what is analysed, and how."""

import datetime
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from trialsap.core.columns import LEVELLED, NUMERIC
from trialsap.core.spec import ONE_OR_MANY, Flag, Names, Spec
from trialsap.methods.options import Covariates
from trialsap.plan.derived import Definition
from trialsap.plan.estimand import Estimand
from trialsap.plan.impute import ImputeSpec
from trialsap.plan.tipping import TippingSpec

NameList = Annotated[list[str], ONE_OR_MANY]
Number = Annotated[str, Names(NUMERIC)]
Boolean = Annotated[str, Names(("boolean",))]
Grouping = Annotated[str, Names(LEVELLED)]
Measure = Annotated[str, Names((*NUMERIC, *LEVELLED))]


class Trial(Spec):
    """What the title page says of the trial, and the seed of every random step."""

    name: str = Field(min_length=1)
    """The short name, for the header of each page."""
    title: str = ""
    """The full title."""
    registration: str = ""
    """The registry's number."""
    sap_version: str = ""
    """The version of the SAP that this plan encodes."""
    sap_date: str = ""
    """The date of that version."""
    protocol_version: str = ""
    """The version of the protocol."""
    seed: int = 0
    """Seeds imputations, bootstraps, posterior draws and random functions."""


class Step(Spec):
    """A built-in method with its options, which stand beside `use`."""

    model_config = ConfigDict(extra="allow")

    use: str
    """The name of a built-in method."""


class Branch(Step):
    """A method that is taken in place of the planned one when a condition holds."""

    when: str
    """A condition on the whole analysis, such as `this.normality_p < 0.05`."""
    when_label: str = ""
    """That condition in words, to follow "if" in footnotes."""
    fallback: list[Step] = []
    """Methods to try in turn if this one fails."""


class NonInferiority(Spec):
    """A margin that the confidence interval must exclude."""

    margin: float
    """The worst acceptable effect, on the statistic's own scale: 1.25 for a ratio, 0.05 for a risk difference."""
    better: Literal["lower", "higher"]
    """The direction of the statistic that favours the treatment."""
    statistic: str | None = None
    """The estimate to judge, where the method gives several. By default its first."""


class MethodSpec(Step):
    """A named way to analyse an outcome."""

    label: str = ""
    """The name in tables."""
    fallback: list[Step] = []
    """Methods to try in turn if the fit fails. Each inherits the options that it takes; `none` drops one."""
    switch: list[Branch] = []
    """Pre-specified changes of method. The first whose condition holds is taken."""
    non_inferiority: NonInferiority | None = None
    """A margin against which the estimate is judged."""


class PrioritySpec(Spec):
    """One level of a prioritised outcome: `time` and `event` (later is better), or `variable` and `better`."""

    time: Number | None = None
    """The time to the event or to censoring."""
    event: Boolean | None = None
    """Whether the event happened at that time."""
    variable: Annotated[str, Names((*NUMERIC, "ordinal", "boolean"))] | None = None
    """A value to compare."""
    better: Literal["higher", "lower"] | None = None
    """Which values of `variable` win."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if {key for key, value in self if value} not in ({"time", "event"}, {"variable", "better"}):
            raise ValueError("give either 'time' and 'event', or 'variable' and 'better'.")
        return self


ROLES = ("variable", "exposure", "time", "event", "competing", "cost", "effect")
_FORMS = (
    ({"variable"}, {"exposure", "baseline", "at"}),
    ({"time", "event"}, {"competing", "baseline"}),
    ({"hierarchy"}, set[str]()),
    ({"cost", "effect"}, set[str]()),
)


class OutcomeSpec(Spec):
    """An outcome and the methods that analyse it."""

    label: str = ""
    """The name in tables. By default its variable's label."""
    variable: Measure | None = None
    """What is measured: a participant's variable, or a table's for a repeated outcome."""
    baseline: Measure | None = None
    """A covariate that joins every regression of this outcome, unless that says `adjust: []`."""
    exposure: Number | None = None
    """The time at risk, which makes `variable` a rate."""
    at: Annotated[list[float], ONE_OR_MANY] = []
    """The times of a repeated outcome to analyse. By default all."""
    time: Number | None = None
    """The time to the event or to censoring."""
    event: Boolean | None = None
    """Whether the event happened at that time."""
    competing: Boolean | None = None
    """Whether a competing event happened at that time."""
    hierarchy: list[PrioritySpec] = []
    """The levels of a prioritised outcome, the most important first."""
    cost: Number | None = None
    """The cost of an economic outcome."""
    effect: Number | None = None
    """The effect of an economic outcome, such as QALYs."""
    population: str | None = None
    """Who is analysed. By default the first population."""
    methods: NameList = []
    """Names from `methods`, or built-in methods. With none, the outcome is only described."""
    arm: Grouping | None = None
    """The groups to compare, in place of `data.arm`. Participants with no level are left out."""
    control: str | None = None
    """The reference group, in place of `data.control`."""
    when: str | None = None
    """A condition without which the outcome is withheld, such as `this.missing_share <= 0.25`."""
    when_label: str = ""
    """The condition in words, which the report prints in place of the expression and the numbers that it read."""
    estimand: Estimand | None = None
    """The treatment effect that is to be estimated, with its intercurrent events."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.when_label and not self.when:
            raise ValueError("'when_label' describes a 'when'. Add the condition, or remove it.")
        given = {key for key in (*ROLES, "baseline", "at", "hierarchy") if getattr(self, key)}
        for required, optional in _FORMS:
            if required <= given and (extra := given - required - optional):
                raise ValueError(f"'{min(extra)}' does not go with '{min(required)}'. Remove one of them.")
            if required <= given:
                return self
        raise ValueError("give 'variable'; or 'time' and 'event'; or 'hierarchy'; or 'cost' and 'effect'.")

    @property
    def roles(self) -> dict[str, str]:
        """The variable under each key that is given."""
        return {key: name for key in ROLES if (name := getattr(self, key))}


class SubgroupSpec(Spec):
    """The effect within each level of a variable, from one model with an interaction."""

    by: Grouping
    """A category, ordinal or boolean of participants."""
    label: str = ""
    """The name in tables. By default the variable's label."""
    outcomes: NameList = Field(min_length=1)
    """The outcomes to analyse by subgroup."""
    methods: NameList | None = None
    """By default, those of the outcome's own methods that can fit an interaction."""
    shared_control: Flag = False
    """For what only the treated have, such as a dose: each level is compared with the whole control arm."""


class SensitivitySpec(Spec):
    """A rerun of outcomes with something changed."""

    label: str = ""
    """The name in tables."""
    outcomes: NameList = Field(min_length=1)
    """The outcomes to rerun."""
    subgroups: NameList = []
    """Subgroup analyses of those outcomes to rerun as well."""
    population: str | None = None
    """Another population."""
    methods: NameList | None = None
    """Other methods."""
    adjust: Covariates | None = None
    """Covariates that replace each regression's own."""
    arm: Grouping | None = None
    """Other groups to compare, such as the treatment received."""
    control: str | None = None
    """The reference among those groups."""
    redefine: dict[str, Definition] = {}
    """New definitions of raw or derived variables. Inside one, its own name is the original value."""
    impute: ImputeSpec | None = None
    """Multiple imputation, with results pooled by Rubin's rules."""
    tipping_point: TippingSpec | None = None
    """A grid of assumptions about the missing outcomes, to find where the conclusion changes."""
    reuse_selection: str | None = None
    """`main`, or an earlier entry: take the covariates that `select` chose there, and do not choose again."""
    when: str | None = None
    """A condition on the whole data or on earlier results, without which the entry is not run."""
    when_label: str = ""
    """The condition in words, which the report prints in place of the expression and the numbers that it read."""
    otherwise: Literal["not_run", "complete_cases"] = "not_run"
    """What is done where `when` is false. With `complete_cases`, the entry is run without its `impute`."""

    @model_validator(mode="after")
    def _keys_of_a_condition(self) -> Self:
        if self.otherwise == "complete_cases" and not (self.when and self.impute and not self.tipping_point):
            raise ValueError("'otherwise: complete_cases' needs 'when' and 'impute', and takes no 'tipping_point'.")
        if self.when_label and not self.when:
            raise ValueError("'when_label' describes a 'when'. Add the condition, or remove it.")
        return self

    @property
    def conditional(self) -> str:
        """What `when` decides, to stand before "only if"."""
        return "Imputed" if self.otherwise == "complete_cases" else "Run"


class Interpretation(Spec):
    """How the plan reads a passage of the SAP that is silent or unclear."""

    section: str = ""
    """The SAP's section."""
    text: str
    """The reading."""


def _iso_date(value: object) -> datetime.date:
    try:
        return datetime.date.fromisoformat(str(value))
    except ValueError:
        raise ValueError(f"'{value}' is not a date. Write it as 2024-03-31.") from None


class Amendment(Spec):
    """A change of the SAP after its first version."""

    version: str = Field(min_length=1)
    """The version of the SAP that it made."""
    date: Annotated[datetime.date, BeforeValidator(_iso_date)]
    """When it was made, as 2024-03-31."""
    reason: str = Field(min_length=1)
    """What changed, and why."""
    timing: Literal["before_unblinding", "after_unblinding"]
    """Whether those who made it could have seen results by arm."""


class Deviation(Spec):
    """A declared departure from the SAP."""

    section: str
    """The SAP's section, or the output concerned."""
    reason: str
    """What was done instead, and why."""
