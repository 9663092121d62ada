"""`trialsap run`."""

import sys
from typing import Annotated

import typer

from trialsap.cli import console
from trialsap.cli.arguments import OUTPUT, Cutoff, DataFile, Html, Jobs, Look, Only, Out, PlanFile, Template

NO_ESTIMATE = 4


def run(
    plan: PlanFile,
    data: DataFile,
    out: Out = OUTPUT,
    only: Only = None,
    look: Look = None,
    cutoff: Cutoff = None,
    template: Template = None,
    html: Html = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 4 if an analysis gave no estimate.")] = False,
    jobs: Jobs = None,
) -> None:
    """Run a plan on its data, and write the Word report."""
    from trialsap.analysis.alerts import alerts
    from trialsap.analysis.workers import Workers
    from trialsap.workflow.loading import load_plan
    from trialsap.workflow.running import execute
    from trialsap.workflow.writing import Presentation, write_run

    presentation = Presentation(template, html, jobs)
    with console.progress() as progress:
        done = execute(
            load_plan(plan), data, only=only or (), look=look, cutoff=cutoff, workers=Workers(jobs, progress)
        )
        progress("Writing the report", 0, 1)
        paths = write_run(done, out, presentation)
    found = alerts(done.plan, done.results)
    console.summarise(done, found, paths)
    if strict and any(alert.status == "failed" for alert in found):
        print("--strict: an analysis gave no estimate. The warnings above say which, and why.", file=sys.stderr)
        raise typer.Exit(NO_ESTIMATE)
