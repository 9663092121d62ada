"""The plan's `report` and `formats`: what each output is, and whether it makes sense."""

from typing import TYPE_CHECKING

from trialsap.plan.outputs.base import Need, Output, OutputSpec, kinds
from trialsap.plan.outputs.checks import check_outputs
from trialsap.plan.outputs.formats import Formats
from trialsap.plan.outputs.like import resolve_like

if TYPE_CHECKING:
    from trialsap.plan.model import Plan

__all__ = ["Formats", "Need", "Output", "OutputSpec", "check_outputs", "kinds", "needs", "outputs", "resolve_like"]


def outputs(plan: "Plan") -> list[OutputSpec]:
    """The plan's report."""
    return list(plan.report or ())


def needs(plan: "Plan", output: OutputSpec) -> set[Need]:
    """The analyses that must be run for one output."""
    return {need for piece in output.pieces() for need in piece.needs(plan)}
