"""`trialsap check`."""

from pathlib import Path
from typing import Annotated

import typer

from trialsap.cli import console
from trialsap.cli.arguments import PlanFile
from trialsap.core.wording import counted


def check(
    plan: PlanFile,
    data: Annotated[Path | None, typer.Argument(metavar="[DATA]", help="Data to check against the plan.")] = None,
    queries: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write every faulty cell to this CSV file.")
    ] = None,
) -> None:
    """Report every problem in a plan, and in its data."""
    from trialsap.workflow.loading import load_data, load_data_with_queries, load_plan

    if queries and not data:
        raise typer.BadParameter("--queries lists faults in the data, so name the data too.")
    checked = load_plan(plan)
    console.warn(checked.warnings)
    print(f"{plan.name}: the plan is sound ({counted(len(checked.outcomes), 'outcome')}).")
    if data:
        dataset = load_data(checked, data) if queries is None else load_data_with_queries(checked, data, queries)
        console.warn(dataset.notes)
        print(f"{data.name}: the data fits the plan ({counted(len(dataset), 'participant')}).")
