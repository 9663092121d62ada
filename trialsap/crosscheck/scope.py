"""What the code of one check is written from, and what it comes to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from trialsap.core.results import Result
from trialsap.core.spec import Names as VariableNames
from trialsap.core.spec import marker_of
from trialsap.crosscheck.data_files import DataFiles, Version
from trialsap.crosscheck.r_text import Code, call, literal
from trialsap.crosscheck.tolerances import Tolerance
from trialsap.plan.analyses import Analysis
from trialsap.plan.outputs.comparisons import EXPOSURE, HAD, NUMBER

D, GROUPS, FIT = Code("d"), Code("groups"), Code("fit")
QUANTILE_TYPES = {"1": 4, "2": 3, "3": 1, "4": 6, "5": 2, "linear": 7}
"""R's `type` for each of a plan's definitions of a quantile."""


class NotCovered(Exception):
    """The script cannot check something. The message is a sentence that says why."""


@dataclass(frozen=True, eq=False)
class Check:
    """One block of the script, and the rows of results that it should reproduce."""

    number: int
    title: str
    lines: Sequence[str]
    rows: Sequence[Result]
    tolerance: Tolerance


@dataclass(frozen=True)
class Body:
    """R statements on the rows `d`, of which the last gives the results. `then` are calls on the pooled `rows`."""

    statements: list[str]
    tolerance: Tolerance
    then: list[str] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Scope:
    """One analysis on one version of the data. `times` are all those of a repeated outcome, and `time` this fit's.

    `counted` is R code for the data of one line of a table of events.
    """

    files: DataFiles
    version: Version
    analysis: Analysis
    times: tuple[float, ...] = ()
    time: float | None = None
    counted: Code | None = None

    @property
    def data(self) -> Code:
        return self.counted or self.files.view(self.version, self.analysis.table)

    @property
    def visit(self) -> str:
        table = self.analysis.table or ""
        return self.name(f"{table}.{self.files.plan.data.tables[table].time}")

    def name(self, variable: str) -> str:
        """A variable's name in R. Asking for it puts the variable in the data."""
        counts = {HAD.name: ".had", NUMBER.name: ".number" if self.analysis.form == "rate" else ".count"}
        return (counts | {EXPOSURE.name: ".exposure"}).get(variable) or self.files.variable(self.version, variable)

    def names(self, variables: Iterable[str]) -> list[str]:
        return [self.name(variable) for variable in dict.fromkeys(variables)]

    def role(self, key: str, prefix: str = "d$") -> Code:
        return Code(prefix + self.name(self.analysis.spec.roles[key]))

    def survival(self, prefix: str = "d$", *, competing: bool = False) -> Code:
        roles = ("time", "event", "competing") if competing else ("time", "event")
        return call("competing_risks" if competing else "Surv", *(self.role(key, prefix) for key in roles))

    def members(self) -> Code:
        return call("rows_where", D, Code(f"d${self.files.population(self.version, self.analysis.population)}"))

    def cases(self, variables: Iterable[str]) -> Code:
        """The complete cases of the outcome, the arm, any subgroup and these variables, at the times analysed."""
        analysis, rows = self.analysis, self.members()
        if analysis.setting.shared_control:
            rows = call("sharing_control", rows, GROUPS)
        if times := analysis.spec.at if self.time is None else [self.time]:
            rows = call("at_times", rows, self.visit, times)
        needed = [*analysis.spec.roles.values(), analysis.arm, *filter(None, [analysis.by]), *variables]
        return call("complete_cases", rows, self.names(needed))

    def groups(self, confidence: float = 0.95) -> Code:
        analysis = self.analysis
        return call(
            "comparing",
            self.name(analysis.arm),
            control=analysis.control,
            subgroup=analysis.by and self.name(analysis.by),
            shared_control=analysis.setting.shared_control or None,
            confidence=None if confidence == 0.95 else confidence,
        )

    def passed(self, options: Any, keys: Iterable[str], handled: Iterable[str] = ()) -> dict[str, Any]:
        """The options under `keys` that are not at their defaults. Any other must be `handled` by the caller."""
        fields = type(options).model_fields
        stated = {key: value for key, info in fields.items() if (value := getattr(options, key)) != info.default}
        if unknown := stated.keys() - {*keys, *handled, "confidence"}:
            raise NotCovered(f"The script has no check of the option {literal(min(unknown))}.")
        return {key: self._option(stated[key], marker_of(fields[key])) for key in keys if key in stated}

    def _option(self, value: Any, marker: VariableNames | None) -> Any:
        if marker is None:
            return value
        return self.name(value) if isinstance(value, str) else self.names(value)
