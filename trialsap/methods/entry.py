"""What a built-in method is, and what it is given."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from trialsap.core.columns import Bools, Column, Ints, Variable
from trialsap.core.results import Result
from trialsap.core.seeds import stream
from trialsap.core.spec import KeyPath, Proportion, Spec
from trialsap.methods.statistics import Statistic

Form = Literal["binary", "continuous", "ordinal", "categorical", "rate", "survival", "prioritised", "economic"]


class Options(Spec):
    """The keys that stand beside `use`. A field that names variables is marked with `Names`."""

    confidence: Proportion = 0.95
    """The level of two-sided intervals."""


@dataclass(frozen=True, eq=False)
class Priority:
    """One level of a prioritised outcome: a time with its `event`, or a value alone."""

    value: Column
    event: Column | None
    higher_is_better: bool


@dataclass(frozen=True, eq=False)
class Sample:
    """The complete cases of one analysis. Every array has one value for each row.

    `outcome` holds the outcome's columns under the plan's keys: `variable`, `exposure`, `time`, `event`,
    `competing`, `cost`, `effect`. A method that takes all times at once also gets `visit`, the table's time, with
    rows in order of participant and time; `schedule` then lists the times. `hierarchy` may have missing values.
    `timetable` lists all the table's times, even those that the outcome's `at` leaves out of `schedule`.
    `arm` keeps every declared level, and `control` is a position among them.
    `variables` holds each variable that the options name, and the one that `subgroup` names.
    With `shared_control`, the control arm belongs to every level of the subgroup, whatever its values say.
    `imputations` counts the imputed datasets of which this is one; `identity` then differs between them.
    `likelihoods` is shared by covariate tests on the same rows, and keeps the log likelihood of each smaller model.
    """

    form: Form
    outcome: Mapping[str, Column]
    arm: Column
    control: int
    participant: Ints
    variables: Mapping[str, Column] = field(default_factory=dict)
    labels: Mapping[str, str] = field(default_factory=dict)
    subgroup: str | None = None
    hierarchy: tuple[Priority, ...] = ()
    schedule: tuple[float, ...] = ()
    seed: int = 0
    identity: tuple[str, ...] = ()
    imputations: int = 1
    timetable: tuple[float, ...] = ()
    shared_control: bool = False
    likelihoods: dict[tuple[str, ...], float | None] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.participant)

    @property
    def arms(self) -> tuple[str, ...]:
        return self.arm.type.labels

    @property
    def treated(self) -> list[int]:
        """The positions of the arms that are compared with control."""
        return [code for code in range(len(self.arms)) if code != self.control]

    def random(self, *step: str | int) -> "np.random.Generator":
        """This analysis's own random stream."""
        return stream(self.seed, *self.identity, *step)

    def take(self, rows: Ints | Bools) -> "Sample":
        return replace(
            self,
            outcome={key: column.take(rows) for key, column in self.outcome.items()},
            arm=self.arm.take(rows),
            participant=self.participant[rows],
            variables={name: column.take(rows) for name, column in self.variables.items()},
            hierarchy=tuple(
                Priority(level.value.take(rows), _taken(level.event, rows), level.higher_is_better)
                for level in self.hierarchy
            ),
        )


@dataclass(frozen=True)
class Setting:
    """What is known of an analysis before any data is read. `outcome` has the keys of `Sample.outcome`.

    `worked_out` asks for the blank rows whose values need no data, such as a prior's quantiles, to have them.
    """

    form: Form
    outcome: Mapping[str, Variable]
    arms: tuple[str, ...]
    control: str
    variables: Mapping[str, Variable]
    subgroup: str | None = None
    schedule: tuple[float, ...] = ()
    imputed: bool = False
    shared_control: bool = False
    worked_out: bool = False

    @property
    def treated(self) -> list[str]:
        return [arm for arm in self.arms if arm != self.control]


@dataclass(frozen=True)
class Method:
    """A built-in method. Each function takes an instance of `options`.

    - `run(sample, options)` gives the rows, or raises `FitError` so that the plan's fallback is tried. Where only
      some estimates exist (one subgroup level is empty), it gives the others a row with no value, the reason in
      `note` and the status `failed`.
    - `blank(setting, options)` gives the main rows with no numbers, headline first: the layout of a shell, and
      what stays in the results when the method fails.
    - `words(options)` names the method for a footnote, with no covariates and no full stop.
    - `faults(setting, options)` yields the path of an option and a message for each combination that makes no sense.
    - `likelihood_ratio(sample, options, name)` tests the covariate `name`, which is in `options.adjust`, and gives
      the chi-square and its degrees of freedom. Options with `select` need it.
    - `pool(per_imputation, options)` takes the place of Rubin's rules: from the rows that `run` gave on each imputed
      dataset, it gives rows like those of one `run`, or raises `FitError`.

    `all_times` marks a method that fits one model to all times of a repeated outcome, `subgroups` one that reads
    `Sample.subgroup`, and `poolable` one whose main rows have `pooling` or that has its own `pool`.
    `shares_control` marks one that heeds `Sample.shared_control`.
    `all_rows` marks one to which a missing value means something (no score after death, a state never entered): its
    sample keeps the rows with missing values in the outcome and the variables, and it takes its own complete cases.
    """

    name: str
    summary: str
    options: type[Options]
    suits: tuple[Form, ...]
    run: Callable[[Sample, Any], Sequence[Result]]
    blank: Callable[[Setting, Any], Sequence[Result]]
    words: Callable[[Any], str]
    faults: Callable[[Setting, Any], Iterable[tuple[KeyPath, str]]] = lambda setting, options: ()
    likelihood_ratio: Callable[[Sample, Any, str], tuple[float, float]] | None = None
    pool: Callable[[Sequence[Sequence[Result]], Any], Sequence[Result]] | None = None
    own_statistics: tuple[Statistic, ...] = ()
    all_times: bool = False
    all_rows: bool = False
    subgroups: bool = False
    shares_control: bool = False
    poolable: bool = False


def _taken(column: Column | None, rows: Ints | Bools) -> Column | None:
    return None if column is None else column.take(rows)
