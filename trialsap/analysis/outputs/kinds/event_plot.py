"""The numbers of a dot plot of events, which are those of their table."""

from collections.abc import Iterator
from dataclasses import replace

from trialsap.analysis.outputs.kinds.records import events
from trialsap.core.dataset import Dataset
from trialsap.core.results import Result, Results
from trialsap.plan.model import Plan
from trialsap.plan.outputs.kinds.event_plot import EventPlot


def event_plot(plan: Plan, dataset: Dataset | None, output: EventPlot, results: Results) -> Iterator[Result]:
    """Adds the `proportion` of each group who had each event."""
    rows = list(events(plan, dataset, output, results))
    sizes = {row.arm: row.value for row in rows if not row.outcome and row.statistic == "size"}
    for row in rows:
        yield row
        if row.statistic == "participants":
            size = sizes[row.arm]
            yield replace(row, statistic="proportion", value=(row.value or 0) / size if size else None, series={})


MEASURES = {"event_plot": event_plot}
