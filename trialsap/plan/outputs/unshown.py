"""The analyses that a plan asks for and its report leaves out."""

from trialsap.core.results import MAIN
from trialsap.core.spec import KeyPath
from trialsap.core.wording import listed
from trialsap.plan.analyses import analyses
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs import needs


def warn_of_unshown(plan: Plan, findings: Findings) -> None:
    """An outcome, or its subgroup, counts as shown under any analysis: the report's base case may be an imputed one."""
    pieces = [piece for output in plan.report or () for piece in (output, *output.pieces())]
    shown = {need for piece in pieces if piece.kind not in ("departures", "parts") for need in needs(plan, piece)}
    seen = {(path, outcome) for outcome, name, subgroup in shown for path in _entries(outcome, name, subgroup)}
    lacking: dict[KeyPath, dict[str, None]] = {}
    for analysis in filter(lambda analysis: analysis.methods, analyses(plan)):
        if path := next((path for path in _entries(*analysis.key) if (path, analysis.outcome) not in seen), None):
            lacking.setdefault(path, {})[analysis.outcome] = None
    for path, outcomes in lacking.items():
        what = "this outcome" if path[0] == "outcomes" else f"this analysis of {listed(outcomes)}"
        findings.warn(path, f"no output of the report shows {what}, so it is only in results.csv. Add it to one.")


def _entries(outcome: str, name: str, subgroup: str) -> list[KeyPath]:
    """The entries of the plan that together ask for an analysis."""
    entries: list[KeyPath] = [("outcomes", outcome)]
    entries += [("subgroups", subgroup)] if subgroup else []
    return entries + ([("sensitivity", name)] if name != MAIN else [])
