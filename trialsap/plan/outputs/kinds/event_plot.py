"""The dot plot of adverse events (Amit, Heiberger and Lane 2008)."""

from typing import Literal

from pydantic import Field

from trialsap.core.spec import KeyPath
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.comparisons import comparisons
from trialsap.plan.outputs.kinds.forest import check_range, effects_of
from trialsap.plan.outputs.kinds.records import Events
from trialsap.plan.outputs.plots import Range
from trialsap.plan.outputs.rows import Words


class EventPlot(Events):
    """The percentage of each group with each event, beside the estimates that compare them."""

    kind: Literal["event_plot"]  # type: ignore[assignment]
    methods: Words = Field(default=[], max_length=1)
    """A method that compares the groups in each row, such as `log_binomial` for risk ratios."""
    x_range: Range | None = None
    """The ends of the axis of estimates. An interval that runs beyond them ends in an arrow."""

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        before = len(findings.errors)
        super().check(plan, path, findings)
        for key in {"total", "events"} & self.model_fields_set:
            findings.error((*path, key), f"`{key}` is a column of a table, which a plot has not. Remove it.")
        if self.x_range and not self.methods:
            findings.error((*path, "x_range"), "this is the axis of estimates. Add `methods`, or remove it.")
        for analysis in comparisons(plan, self) if len(findings.errors) == before else ():
            if not (effects := effects_of(analysis, analysis.methods[0])):
                findings.error((*path, "methods"), "this method gives no estimate to draw. Use one that does.")
            else:
                check_range(self.x_range, effects[0].statistic, path, findings)


KINDS = (EventPlot,)
