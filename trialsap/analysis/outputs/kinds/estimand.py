"""How many in each arm had each intercurrent event."""

from collections.abc import Iterator

from trialsap.analysis.outputs.describing import Describer
from trialsap.analysis.outputs.source import Source
from trialsap.core.dataset import Dataset
from trialsap.core.results import Result, Results
from trialsap.plan.analyses import find_analysis
from trialsap.plan.model import Plan
from trialsap.plan.outputs.items import Item
from trialsap.plan.outputs.kinds.estimand import EstimandTable
from trialsap.plan.outputs.rows import SummaryRow


def estimand(plan: Plan, dataset: Dataset | None, output: EstimandTable, results: Results) -> Iterator[Result]:
    """A row's `outcome` is the event's name. Everyone in the outcome's population counts, with a value or not."""
    analysis = find_analysis(plan, output.outcome)
    assert analysis is not None and analysis.spec.estimand is not None
    describer = Describer(Source(plan, dataset), output.id, analysis.population, [analysis.arm])
    yield from describer.sizes()
    for name, event in analysis.spec.estimand.intercurrent_events.items():
        row = SummaryRow(count=event.occurs, label=name)
        yield from describer.describe(Item(name, row, row, (), None, ()))


MEASURES = {"estimand": estimand}
