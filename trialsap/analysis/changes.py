"""The data of a sensitivity analysis: redefined, and then imputed."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from functools import partial
from weakref import WeakKeyDictionary

from trialsap.analysis.imputation import Filled, Imputer
from trialsap.analysis.on_demand import OnDemand
from trialsap.analysis.workers import Workers
from trialsap.core.columns import Column, Floats
from trialsap.core.dataset import Dataset
from trialsap.derive import candidates, rederive
from trialsap.plan.analyses import Analysis, analyses
from trialsap.plan.model import Plan
from trialsap.plan.references import expanded, variables_of

MOST_HELD = 100_000_000
"""The bytes of imputed data that are kept between fits. Further datasets are derived again for each fit."""

Gaps = Mapping[str, Floats]
"""For each imputed variable, one imputation's values in the rows that had none."""

_DRAWN: WeakKeyDictionary[Dataset, dict[Hashable, list[Gaps]]] = WeakKeyDictionary()
"""Imputations last as long as their dataset, so that an output which shows them need not draw them again."""


def redefined(plan: Plan, dataset: Dataset, name: str) -> Dataset:
    """The data under one entry's `redefine`."""
    entry = plan.sensitivity[name]
    return rederive(plan, dataset, redefine=entry.redefine, stream=name) if entry.redefine else dataset


def imputed(
    plan: Plan, dataset: Dataset, analysis: Analysis, workers: Workers, only: Collection[str] | None = None
) -> Sequence[Dataset]:
    """The imputed datasets of an analysis's entry, filled within its population. Raises FitError."""
    return completed(plan, dataset, imputations(plan, dataset, analysis, workers)[1], only)


def completed(
    plan: Plan, dataset: Dataset, filled: Sequence[Filled], only: Collection[str] | None
) -> Sequence[Dataset]:
    """The dataset with each set of columns, in which `only` these variables and populations are up to date."""
    datasets = OnDemand(partial(_derived, plan, dataset, only), filled)
    datasets.keep = 1 + MOST_HELD // (1 + _bytes_added(dataset, datasets[0]))
    return datasets


def read_by(plan: Plan, name: str) -> set[str]:
    """The variables and populations that the fits and descriptions of one entry read."""
    names: set[str] = set()
    for analysis in analyses(plan):
        if analysis.name == name:
            parts = [analysis.spec, *(attempt.options for method in analysis.methods for attempt in method.attempts)]
            names.update(variable for part in parts for variable in variables_of(part))
            names.update(filter(None, (analysis.arm, analysis.by, analysis.population)))
    return names


def imputations(plan: Plan, dataset: Dataset, analysis: Analysis, workers: Workers) -> tuple[Imputer, Sequence[Filled]]:
    """The imputer of an analysis's entry, and the columns of each imputation. Raises FitError."""
    spec = expanded(plan.sensitivity[analysis.name], plan.covariates).impute
    assert spec is not None
    members = candidates(plan, dataset, analysis.population, spec.variables)
    imputer = Imputer(plan, dataset, spec, name=analysis.name, arm=analysis.arm, members=members)
    drawn, key = (
        _DRAWN.setdefault(dataset, {}),
        (plan.trial.seed, analysis.name, analysis.population, analysis.arm, repr(spec)),
    )
    if key not in drawn:
        drawn[key] = workers.map(_draw, imputer, range(spec.m), f"Imputing {analysis.name}")
    return imputer, OnDemand(partial(_filled, imputer.columns), drawn[key])


def _draw(imputer: Imputer, index: int) -> Gaps:
    return {name: column.values[~imputer.columns[name].known] for name, column in imputer.draw(index).items()}


def _filled(observed: Mapping[str, Column], gaps: Gaps) -> Filled:
    filled = {}
    for name, column in observed.items():
        values = column.values.copy()
        values[~column.known] = gaps[name]
        filled[name] = Column(column.type, values)
    return filled


def _derived(plan: Plan, dataset: Dataset, only: Collection[str] | None, filled: Filled) -> Dataset:
    return rederive(plan, dataset, fixed=filled, only=only)


def _bytes_added(before: Dataset, after: Dataset) -> int:
    return sum(
        column.values.nbytes
        for table in (None, *after.tables)
        for name, column in after.table(table).columns.items()
        if column is not before.table(table).columns.get(name)
    )
