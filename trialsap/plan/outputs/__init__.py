"""The plan's `report` and `formats`: what each output is, and whether it makes sense.

The plan's model imports this package, so the functions import what depends on that model when they are called.
"""

from typing import TYPE_CHECKING

from trialsap.plan.findings import Findings
from trialsap.plan.outputs.base import Need, Output, OutputSpec
from trialsap.plan.outputs.formats import Formats
from trialsap.plan.outputs.like import resolve_like

if TYPE_CHECKING:
    from trialsap.plan.model import Plan

__all__ = ["Formats", "Need", "Output", "OutputSpec", "check_outputs", "needs", "outputs", "resolve_like"]


def check_outputs(plan: "Plan", findings: Findings) -> None:
    """Reports every fault of `formats` and `report`."""
    from trialsap.plan.outputs.checks import check_report

    check_report(plan, findings)


def outputs(plan: "Plan") -> list[OutputSpec]:
    """The plan's report or, if it has none, a table for every analysis."""
    from trialsap.plan.outputs.default import default_report

    return default_report(plan) if plan.report is None else list(plan.report)


def needs(plan: "Plan", output: OutputSpec) -> set[Need]:
    """The analyses that must be run for one output."""
    from trialsap.plan.outputs.picking import quote_needs

    return {need for piece in (output, *output.pieces()) for need in piece.needs(plan) | quote_needs(plan, piece)}
