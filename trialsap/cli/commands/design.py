"""`trialsap design`."""

from pathlib import Path
from typing import Annotated

import typer

from trialsap.cli import console
from trialsap.cli.arguments import Cutoff, PlanFile


def design(
    plan: PlanFile,
    data: Annotated[Path | None, typer.Argument(metavar="[DATA]", help="Data for blinded re-estimation.")] = None,
    cutoff: Cutoff = None,
) -> None:
    """Work out the plan's sample sizes and interim boundaries."""
    from trialsap.workflow.designing import design_summary, require_design
    from trialsap.workflow.loading import load_data, load_plan
    from trialsap.workflow.looks import cutoff_day

    if cutoff and not data:
        raise typer.BadParameter("--cutoff limits the data, so name the data too.")
    checked = load_plan(plan)
    require_design(checked, with_data=data is not None)
    dataset = load_data(checked, data, cutoff=cutoff_day(cutoff)) if data else None
    console.warn(dataset.notes if dataset else ())
    print(design_summary(checked, dataset))
    if dataset and dataset.simulated:
        print("\nThe data is simulated.")
