"""The data of a sensitivity analysis: redefined, and then imputed."""

from trialsap.analysis.imputation import Imputer
from trialsap.analysis.workers import Workers
from trialsap.core.columns import Column
from trialsap.core.dataset import Dataset
from trialsap.derive import rederive
from trialsap.plan.analyses import Analysis
from trialsap.plan.model import Plan
from trialsap.plan.references import expanded


def redefined(plan: Plan, dataset: Dataset, name: str) -> Dataset:
    """The data under one entry's `redefine`."""
    entry = plan.sensitivity[name]
    return rederive(plan, dataset, redefine=entry.redefine, stream=name) if entry.redefine else dataset


def imputed(plan: Plan, dataset: Dataset, analysis: Analysis, workers: Workers) -> list[Dataset]:
    """The imputed datasets of an analysis's entry, filled within its population. Raises FitError."""
    entry = expanded(plan.sensitivity[analysis.name], plan.covariates)
    assert entry.impute is not None
    members = dataset.populations[analysis.population].members & dataset.column(analysis.arm).known
    imputer = Imputer(plan, dataset, entry.impute, name=analysis.name, arm=analysis.arm, members=members)
    filled = workers.map(_draw, imputer, range(entry.impute.m), f"Imputing {analysis.name}")
    return [rederive(plan, dataset, fixed=columns) for columns in filled]


def _draw(imputer: Imputer, index: int) -> dict[str, Column]:
    return dict(imputer.draw(index))
