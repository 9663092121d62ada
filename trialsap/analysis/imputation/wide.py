"""The variables of an imputation laid out with one row for each participant, so a table's has a column per time."""

from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import NUMERIC, Bools, Floats, Ints, table_of
from trialsap.core.dataset import Dataset
from trialsap.core.wording import number_text
from trialsap.derive import evaluate
from trialsap.plan.impute import ImputeSpec
from trialsap.plan.model import Plan
from trialsap.stats.fit import FitError
from trialsap.stats.imputation.variates import Variate


@dataclass(frozen=True, eq=False)
class Slot:
    """One variable at one time. `rows` is each participant's row of its table."""

    variable: str
    time: str
    rows: Ints
    variate: Variate


def slots(plan: Plan, dataset: Dataset, spec: ImputeSpec, arm: str) -> list[Slot]:
    """The imputed variables, then the predictors and the arm."""
    predictors = [name for listed in spec.predictors for name in plan.covariates.get(listed, [listed])]
    names = list(dict.fromkeys([*spec.variables, *predictors, arm]))
    places = {table: _places(plan, dataset, table) for table in dict.fromkeys(map(table_of, names))}
    found = []
    for name in names:
        column = dataset.column(name)
        condition = spec.condition(name) if name in spec.variables else None
        met = _met(plan, dataset, condition, table_of(name))
        related = _related(plan, spec, condition) if condition and np.isnan(met).any() else set()
        hidden = frozenset(_name(each, time) for each in related & set(names) for time in places[table_of(each)])
        model = spec.model(name, column.type.kind)
        for time, rows in places[table_of(name)].items():
            eligible: Bools = met[rows] != 0
            variate = Variate(
                _name(name, time), column.values[rows], eligible, column.type.kind not in NUMERIC, model, hidden
            )
            found.append(Slot(name, time, rows, variate))
    return found


def _name(variable: str, time: str) -> str:
    return f"{variable} at time {time}" if time else variable


def _met(plan: Plan, dataset: Dataset, condition: str | None, table: str | None) -> Floats:
    if condition is None:
        return np.ones(len(dataset.table(table)))
    return evaluate(plan, dataset, condition, table).values


def _related(plan: Plan, spec: ImputeSpec, condition: str) -> set[str]:
    """What a condition depends on or decides. Having a value under the condition would predict these perfectly."""
    inputs = plan.definitions.inputs_of(condition)
    related = {*inputs, *plan.definitions.upstream(inputs), *plan.definitions.downstream(inputs)}
    return related - {name for name in spec.variables if spec.condition(name) == condition}


def _places(plan: Plan, dataset: Dataset, table: str | None) -> dict[str, Ints]:
    """For each scheduled time, each participant's row."""
    everyone = np.arange(len(dataset))
    if table is None:
        return {"": everyone}
    spec, owner = plan.data.tables[table], dataset.tables[table].owner
    assert owner is not None
    times, places = dataset.column(f"{table}.{spec.time}").values, {}
    for time in sorted(spec.times):
        rows = np.flatnonzero(np.isclose(times, time, rtol=1e-9, atol=1e-12))
        counts = np.bincount(owner[rows], minlength=len(dataset))
        if (counts != 1).any():
            who = int(np.argmax(counts != 1))
            raise FitError(
                f"imputation needs one row of {table} at each time, and a participant has "
                f"{counts[who]} at time {number_text(time)}"
            )
        places[number_text(time)] = rows
    return places
