"""The rows of the plan's `design` section. Their `analysis` is `design`, and their `outcome` is empty."""

from dataclasses import replace

from trialsap.analysis.design_looks import monitoring_rows
from trialsap.analysis.design_sizes import calculation_rows
from trialsap.core.dataset import Dataset
from trialsap.core.results import Result, Results
from trialsap.plan.design import DESIGN, MONITORING
from trialsap.plan.model import Plan


def design_results(
    plan: Plan, dataset: Dataset | None = None, results: Results | None = None, look: int | None = None
) -> list[Result]:
    """Each calculation's rows under its name as `method`, and the boundaries under `monitoring`.

    `look` counts the interim looks from 1; None is the final one. A row that needs the derived `dataset` or the
    `results` of the analyses has, without them, no value and no note.
    """
    if plan.design is None:
        return []
    rows = [
        replace(row, method=name)
        for name, calculation in plan.design.calculations.items()
        for row in calculation_rows(plan, calculation, plan.design.monitoring, dataset)
    ]
    return [*(replace(row, analysis=DESIGN) for row in rows), *look_results(plan, results, look)]


def look_results(plan: Plan, results: Results | None, look: int | None) -> list[Result]:
    """The rows of the monitoring alone."""
    if plan.design is None or plan.design.monitoring is None:
        return []
    rows = monitoring_rows(plan, plan.design.monitoring, results, look)
    return [replace(row, analysis=DESIGN, method=MONITORING) for row in rows]
