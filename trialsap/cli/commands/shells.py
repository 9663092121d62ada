"""`trialsap shells`."""

from trialsap.cli import console
from trialsap.cli.arguments import OUTPUT, Html, Only, Out, PlanFile, Template


def shells(plan: PlanFile, out: Out = OUTPUT, only: Only = None, template: Template = None, html: Html = False) -> None:
    """Write the report with placeholders, from the plan alone."""
    from trialsap.workflow.loading import load_plan
    from trialsap.workflow.writing import Presentation, write_shells

    console.wrote(write_shells(load_plan(plan), out, Presentation(template, html, None), only or ()))
