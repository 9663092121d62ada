"""`trialsap simulate`."""

from pathlib import Path
from typing import Annotated

import typer

from trialsap.cli import console
from trialsap.cli.arguments import Out, PlanFile


def simulate(
    plan: PlanFile,
    out: Out = Path("simulated"),
    n: Annotated[int | None, typer.Option("-n", metavar="N", help="The number of participants.")] = None,
    scenario: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The scenario. By default NAME.scenario.yaml beside the plan.")
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="The seed of the random draws.")] = None,
) -> None:
    """Write simulated data that the plan can run on."""
    from trialsap.simulate import read_scenario, scenario_beside
    from trialsap.workflow.loading import load_plan
    from trialsap.workflow.simulating import write_simulated

    scenario = scenario or scenario_beside(plan)
    paths = write_simulated(load_plan(plan), out, n=n, scenario=scenario, seed=seed)
    print(f"Simulated by {scenario.name}." if scenario else "No scenario, so the arms do not differ.")
    for truth in read_scenario(scenario)[0].truth:
        print(f"True {truth.statistic} of {truth.outcome}{f' for {truth.arm}' if truth.arm else ''}: {truth.value:g}")
    console.wrote(paths)
