"""`trialsap document`."""

from trialsap.cli import console
from trialsap.cli.arguments import OUTPUT, Out, PlanFile, Template


def document(plan: PlanFile, out: Out = OUTPUT, template: Template = None) -> None:
    """Write the SAP's methods sections in Word, followed by the shells."""
    from trialsap.workflow.documenting import write_sap
    from trialsap.workflow.loading import load_plan
    from trialsap.workflow.writing import Presentation

    console.wrote([write_sap(load_plan(plan), out, Presentation(template))])
