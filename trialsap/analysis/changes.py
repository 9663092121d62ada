"""The data of a sensitivity analysis: redefined, and then imputed."""

from collections.abc import Hashable
from weakref import WeakKeyDictionary

from trialsap.analysis.imputation import Imputer
from trialsap.analysis.workers import Workers
from trialsap.core.columns import Column
from trialsap.core.dataset import Dataset
from trialsap.derive import rederive
from trialsap.plan.analyses import Analysis
from trialsap.plan.model import Plan
from trialsap.plan.references import expanded

_DRAWN: WeakKeyDictionary[Dataset, dict[Hashable, list[dict[str, Column]]]] = WeakKeyDictionary()
"""Imputations last as long as their dataset, so that an output which shows them need not draw them again."""


def redefined(plan: Plan, dataset: Dataset, name: str) -> Dataset:
    """The data under one entry's `redefine`."""
    entry = plan.sensitivity[name]
    return rederive(plan, dataset, redefine=entry.redefine, stream=name) if entry.redefine else dataset


def imputed(plan: Plan, dataset: Dataset, analysis: Analysis, workers: Workers) -> list[Dataset]:
    """The imputed datasets of an analysis's entry, filled within its population. Raises FitError."""
    return [rederive(plan, dataset, fixed=columns) for columns in imputations(plan, dataset, analysis, workers)[1]]


def imputations(
    plan: Plan, dataset: Dataset, analysis: Analysis, workers: Workers
) -> tuple[Imputer, list[dict[str, Column]]]:
    """The imputer of an analysis's entry, and the columns of each imputation. Raises FitError."""
    spec = expanded(plan.sensitivity[analysis.name], plan.covariates).impute
    assert spec is not None
    members = dataset.populations[analysis.population].members & dataset.column(analysis.arm).known
    imputer = Imputer(plan, dataset, spec, name=analysis.name, arm=analysis.arm, members=members)
    drawn, key = (
        _DRAWN.setdefault(dataset, {}),
        (plan.trial.seed, analysis.name, analysis.population, analysis.arm, repr(spec)),
    )
    if key not in drawn:
        drawn[key] = workers.map(_draw, imputer, range(spec.m), f"Imputing {analysis.name}")
    return imputer, drawn[key]


def _draw(imputer: Imputer, index: int) -> dict[str, Column]:
    return dict(imputer.draw(index))
