"""The table of an outcome's estimand."""

from typing import Literal

from trialsap.core.spec import KeyPath
from trialsap.plan.estimators import with_estimands
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import OutputSpec


class EstimandTable(OutputSpec):
    """An estimand's attributes, and each intercurrent event with its strategy, its analysis and its counts by arm."""

    kind: Literal["estimand"]
    outcome: str
    """An outcome that has an `estimand`."""

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        place = (*path, "outcome")
        if findings.known(place, "outcome", self.outcome, plan.outcomes) and self.outcome not in with_estimands(plan):
            findings.error(place, f"'{self.outcome}' states no estimand. Add outcomes.{self.outcome}.estimand.")


KINDS = (EstimandTable,)
