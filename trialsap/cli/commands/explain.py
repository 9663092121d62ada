"""`trialsap explain`."""

from typing import Annotated

import typer

from trialsap.cli.arguments import DataFile, PlanFile


def explain(
    plan: PlanFile,
    data: DataFile,
    name: Annotated[str, typer.Argument(metavar="NAME", help="A variable or a population.")],
    participant: Annotated[str | None, typer.Option("--id", metavar="ID", help="One participant's id.")] = None,
) -> None:
    """Show how a value came about, down to the raw cells."""
    from trialsap import derive
    from trialsap.workflow.loading import load_data, load_plan

    checked = load_plan(plan)
    print(derive.explain(checked, load_data(checked, data), name, participant))
