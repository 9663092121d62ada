"""The scenario file, which says how a plan's data is to be simulated."""

from collections.abc import Iterable
from fnmatch import fnmatchcase
from itertools import product
from math import prod
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from trialsap.core.problems import PlanError, Problem
from trialsap.core.spec import ONE_OR_MANY, Spec
from trialsap.plan.derived import Definition, Lookup, Rule
from trialsap.plan.findings import Findings, Source
from trialsap.plan.validation import validate
from trialsap.plan.yaml_file import read_yaml

MOST_PARTICIPANTS = 1_000_000
MOST_ROWS = 10_000_000
MOST_LISTED_ROWS = 100_000


class TableShape(Spec):
    """Which rows a table has: each participant's, or all of them if the table is not linked."""

    each: dict[str, Annotated[list[str], ONE_OR_MANY, Field(min_length=1)]] = {}
    """Variable to a list of values. There is a row for each combination."""
    rows: list[dict[str, str | None]] = []
    """The rows themselves, each a map of variable to value."""
    count: str | None = None
    """An expression for the number of rows."""
    where: str | None = None
    """A condition that a row must meet to be kept."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if len(given := [key for key in ("each", "rows", "count") if getattr(self, key)]) > 1:
            raise ValueError(f"both '{given[0]}' and '{given[1]}' give the rows. Keep one.")
        if prod(map(len, self.each.values())) > MOST_LISTED_ROWS:
            raise ValueError(f"'each' gives more than {MOST_LISTED_ROWS:,} combinations. List fewer values.")
        return self

    @property
    def listed(self) -> dict[str, list[str]]:
        """The values that `each` or `rows` gives, by variable, with a blank for missing."""
        rows = (
            [dict(zip(self.each, row, strict=True)) for row in product(*self.each.values())] if self.each else self.rows
        )
        names = dict.fromkeys(name for row in rows for name in row)
        return {
            name: ["" if (text := row.get(name)) in (None, "none") else str(text) for row in rows] for name in names
        }


class Truth(Spec):
    """An effect that the scenario builds in, and that a large simulation should recover."""

    outcome: str
    """The outcome's name in the plan."""
    statistic: str
    """The statistic, as results.csv names it."""
    arm: str = ""
    """The arm that is compared with control, where there are more than two."""
    value: float
    """The true value."""


class Scenario(Spec):
    """How to simulate a plan's data. A key of `variables`, `missing` or `digits` may list names, and use `*`."""

    scenario: Literal["1"]
    """The version of the format."""
    n: int = Field(default=200, ge=1, le=MOST_PARTICIPANTS)
    """The number of participants."""
    seed: int | None = None
    """The seed of the draws. Left out, the plan's."""
    truth: list[Truth] = []
    """The effects that the scenario builds in."""
    rules: dict[str, Rule] = {}
    """Rules, besides the plan's."""
    lookups: dict[str, Lookup] = {}
    """Lookups, besides the plan's."""
    tables: dict[str, TableShape] = {}
    """The rows of each table."""
    variables: dict[str, Definition] = {}
    """A definition for a variable of the plan's dictionary, or for a working variable, which is not written."""
    missing: dict[str, str] = {}
    """The chance that a variable's value is lost, or the condition under which it is."""
    digits: dict[str, Annotated[int, Field(ge=-9, le=12)]] = {}
    """The decimal places to which a number is rounded."""


def scenario_beside(plan: Path) -> Path | None:
    """`NAME.scenario.yaml` for `NAME.yaml`, if there is one."""
    path = plan.with_suffix(".scenario.yaml")
    return path if path.is_file() else None


def read_scenario(path: Path | None) -> tuple[Scenario, Source]:
    """A scenario and where each of its keys stands; for None, the empty one. Raises PlanError."""
    if path is None:
        return Scenario(scenario="1"), Source()
    file = read_yaml(path)
    if not isinstance(file.value, dict) or "scenario" not in file.value:
        raise PlanError(Problem(f"{path.name}:1", "this is not a scenario, which starts with the line 'scenario: 1'."))
    source = Source((path,), {key: (path.name, line) for key, line in file.lines.items()})
    findings = Findings(source, list(file.problems))
    scenario = validate(Scenario, {key: value for key, value in file.value.items() if value is not None}, (), findings)
    findings.raise_errors()
    assert scenario is not None
    return scenario, source


def names_in(key: str) -> list[str]:
    return [name.strip() for name in key.split(",")]


def matching(pattern: str, names: Iterable[str]) -> list[str]:
    """The names that a pattern covers. A `*` stays within the participants' variables, or within one table's."""
    return [name for name in names if fnmatchcase(name, pattern) and name.count(".") == pattern.count(".")]
