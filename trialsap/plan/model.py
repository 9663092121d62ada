"""The plan: its sections, where each key was written, and what its variables are."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PrivateAttr

from trialsap.core.columns import LEVELLED, NUMERIC, Variable
from trialsap.core.problems import Problem
from trialsap.core.spec import ONE_OR_MANY, Names, Spec
from trialsap.plan.data import DataSpec
from trialsap.plan.definitions import Definitions
from trialsap.plan.derived import Check, Definition, Lookup, PopulationSpec, Rule
from trialsap.plan.design import DesignSpec
from trialsap.plan.findings import Source
from trialsap.plan.outputs import Formats, Output
from trialsap.plan.sections import (
    Amendment,
    Deviation,
    Interpretation,
    MethodSpec,
    OutcomeSpec,
    SensitivitySpec,
    SubgroupSpec,
    Trial,
)

EVERYONE = "all"
"""The one population of a plan that lists none."""


def _or_everyone(populations: Any) -> Any:
    return populations or {EVERYONE: {"label": "All participants"}}


def _text_alone(reading: Any) -> Any:
    return {"text": reading} if isinstance(reading, str) else reading


class Plan(Spec):
    """A Statistical Analysis Plan."""

    trial: Trial
    """The trial."""
    data: DataSpec
    """The data dictionary."""
    rules: dict[str, Rule] = {}
    """Definitions with parameters, which expressions call like functions."""
    lookups: dict[str, Lookup] = {}
    """Tables of values by key, for `lookup`."""
    derived: dict[str, Definition] = {}
    """Variables that are defined from others."""
    checks: dict[str, Check] = {}
    """Conditions that the data must meet."""
    populations: Annotated[dict[str, PopulationSpec], BeforeValidator(_or_everyone)] = Field(
        default_factory=dict, validate_default=True
    )
    """Who is analysed. The first is the default."""
    covariates: dict[str, Annotated[list[str], ONE_OR_MANY, Names((*NUMERIC, *LEVELLED, "text"))]] = {}
    """Named lists of variables, for `adjust`."""
    methods: dict[str, MethodSpec] = {}
    """Built-in methods with their options, by name."""
    outcomes: dict[str, OutcomeSpec] = {}
    """The outcomes and their methods."""
    subgroups: dict[str, SubgroupSpec] = {}
    """Subgroup analyses."""
    sensitivity: dict[str, SensitivitySpec] = {}
    """Reruns of outcomes with something changed."""
    design: DesignSpec | None = None
    """Sample sizes, power and interim monitoring."""
    formats: Formats = Field(default_factory=Formats)
    """How the report shows numbers."""
    report: list[Output] | None = None
    """The outputs, in order. Left out, every analysis gets a table."""
    interpretations: list[Annotated[Interpretation, BeforeValidator(_text_alone)]] = []
    """How the plan reads the SAP where that is silent or unclear. The report prints them."""
    deviations: list[Deviation] = []
    """Declared departures from the SAP. The report prints them."""
    amendments: list[Amendment] = []
    """The changes of the SAP since its first version, the earliest first. The report prints them."""

    _source: Source = PrivateAttr(default_factory=Source)
    _definitions: Definitions = PrivateAttr()
    _analyses: tuple[Any, ...] = PrivateAttr(default=())
    _pooled: bool = PrivateAttr(default=False)
    _warnings: tuple[Problem, ...] = PrivateAttr(default=())

    @property
    def warnings(self) -> tuple[Problem, ...]:
        """What is doubtful in a plan that is otherwise sound."""
        return self._warnings

    @property
    def pooled(self) -> bool:
        """Whether this is the form of a plan for a pooled run, whose one arm holds everyone."""
        return self._pooled

    @property
    def source(self) -> Source:
        return self._source

    @property
    def definitions(self) -> Definitions:
        return self._definitions

    @property
    def variables(self) -> dict[str, Variable]:
        """Every variable, raw or derived, by name."""
        return self._definitions.variables

    @property
    def default_population(self) -> str:
        return next(iter(self.populations))
