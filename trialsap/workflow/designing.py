"""The design calculations on their own. No outcome is analysed, so nothing is unblinded."""

from trialsap.analysis.design import design_results
from trialsap.core.dataset import Dataset
from trialsap.core.problems import CallError, Problem
from trialsap.core.results import Results
from trialsap.plan.model import Plan
from trialsap.plan.outputs.kinds.design import DesignTables, design_tables
from trialsap.render.plain import plain_text
from trialsap.report.context import Context
from trialsap.report.kinds.design import design
from trialsap.report.numbers import Numbers


def require_design(plan: Plan, *, with_data: bool) -> None:
    if not design_tables(plan):
        raise CallError(Problem("design", "the plan has nothing to calculate. Add design.calculations or monitoring."))
    if with_data and not (plan.design and any(one.reestimate for one in plan.design.calculations.values())):
        way_out = "Add 'reestimate' to a calculation, or use 'trialsap run --look' for an interim look."
        raise CallError(Problem("design", f"the data is only for blinded re-estimation. {way_out}"))


def design_summary(plan: Plan, dataset: Dataset | None = None) -> str:
    """The design's tables as plain text; with a derived `dataset`, its blinded re-estimation too."""
    context = Context(plan, Results(design_results(plan, dataset)), Results(), Numbers(plan.formats))
    return plain_text(design(context, DesignTables(kind="design")).blocks).replace("−", "-").replace("–", "-")
