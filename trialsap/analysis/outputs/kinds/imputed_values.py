"""Observed values beside the imputed ones that were analysed."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from trialsap.analysis.triggers import not_imputed
from trialsap.core.columns import NUMERIC, Floats, VarType, table_of
from trialsap.core.dataset import Dataset
from trialsap.core.results import Result, Results
from trialsap.core.wording import number_text
from trialsap.plan.analyses import Analysis
from trialsap.plan.model import Plan
from trialsap.plan.outputs.kinds.missing_data import ImputedValues
from trialsap.stats.describe import summarise
from trialsap.stats.fit import FitError

SOURCES = ("Observed", "Imputed")


def imputed_values(plan: Plan, dataset: Dataset | None, output: ImputedValues, results: Results) -> Iterator[Result]:
    """By variable (in `outcome`), time, arm and source (in `level`). Imputed values are those of all imputations."""
    analysis = output.analyses(plan)[0]
    counts = results.where(outcome=analysis.outcome, analysis=analysis.name, statistic="n")
    idle = next((row for row in counts if row.status), not_imputed(results, analysis) or Result(""))
    try:
        found = _values(plan, dataset, analysis) if dataset is not None and not idle.status else {}
    except FitError as error:
        found, idle = {}, Result("", status="failed", note=f"Not estimable: {error}.")
    for name in output.shown(plan):
        table = table_of(name)
        for time in map(number_text, sorted(plan.data.tables[table].times)) if table else [""]:
            for arm in analysis.arms:
                for source, (n, values) in zip(
                    SOURCES, found.get((name, time, arm), [(None, np.empty(0))] * 2), strict=True
                ):
                    own = Result("n", n, outcome=name, level=source, time=time, arm=arm, population=analysis.population)
                    own = replace(own, note=idle.note, status=idle.status)
                    yield own
                    for statistic, term, value in _described(plan, plan.variables[name].type, values):
                        yield replace(own, statistic=statistic, term=term, value=value)


def _values(plan: Plan, dataset: Dataset, analysis: Analysis) -> dict[tuple[str, str, str], list[tuple[int, Floats]]]:
    """For each source, the number of participants and their values."""
    from trialsap.analysis.changes import imputations, redefined
    from trialsap.analysis.workers import Workers

    imputer, filled = imputations(plan, redefined(plan, dataset, analysis.name), analysis, Workers())
    found = {}
    for slot in imputer.targets:
        for code, arm in enumerate(analysis.arms):
            own = imputer.members & (imputer.arm.values == code)
            observed, gaps = slot.variate.values[own & slot.variate.observed], slot.rows[own & slot.variate.gaps]
            drawn = np.concatenate([each[slot.variable].values[gaps] for each in filled])
            found[slot.variable, slot.time, arm] = [(len(observed), observed), (len(gaps), drawn)]
    return found


def _described(plan: Plan, kind: VarType, values: Floats) -> Iterator[tuple[str, str, float | None]]:
    if kind.kind in NUMERIC:
        summary = summarise(values, plan.formats.quantiles)
        yield from ((name, "", value) for name, value in summary.items() if name != "sum")
    for label in kind.shown_levels:
        yield "proportion", label, float(np.mean(values == kind.labels.index(label))) if len(values) else None


MEASURES = {"imputed_values": imputed_values}
