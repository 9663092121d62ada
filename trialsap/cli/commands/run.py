"""`trialsap run`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from trialsap.audit.settings import Blind
from trialsap.cli import console
from trialsap.cli.arguments import (
    OUTPUT,
    Cutoff,
    DataFile,
    Html,
    Jobs,
    KeyFile,
    Look,
    Only,
    Out,
    PlanFile,
    Signed,
    Template,
)

NO_ESTIMATE = 4


def run(
    plan: PlanFile,
    data: DataFile,
    out: Out = OUTPUT,
    only: Only = None,
    look: Look = None,
    cutoff: Cutoff = None,
    blind: Annotated[
        Blind | None, typer.Option(help="Hide the allocation: make one up, show letters, or show totals only.")
    ] = None,
    key: KeyFile = None,
    signed: Signed = None,
    lock: Annotated[Path | None, typer.Option(metavar="FILE", help="Refuse any change since this lock.")] = None,
    template: Template = None,
    html: Html = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 4 if an analysis gave no estimate.")] = False,
    jobs: Jobs = None,
) -> None:
    """Run a plan on its data, and write the Word report."""
    from trialsap.analysis.alerts import alerts
    from trialsap.analysis.workers import Workers
    from trialsap.plan.model import Plan
    from trialsap.workflow.blinding import MARKS, key_file_for
    from trialsap.workflow.loading import load_plan
    from trialsap.workflow.locking import run_locked
    from trialsap.workflow.running import Run, execute
    from trialsap.workflow.writing import Presentation, write_run

    if key and blind != "masked":
        raise typer.BadParameter("--key goes with --blind masked.")
    key = key_file_for(data, out, key) if blind == "masked" else None
    presentation, new_key = Presentation(template, html, jobs), key and not key.exists()
    choices = {"only": only or (), "look": look, "cutoff": cutoff, "blind": blind}
    with console.progress() as progress:

        def run_plan(checked: Plan, locked: str | None = None) -> Run:
            as_signed, workers = load_plan(signed) if signed else None, Workers(jobs, progress)
            return execute(checked, data, workers=workers, signed=as_signed, key=key, locked=locked, **choices)

        done, software = run_locked(lock, plan, data, run_plan) if lock else (run_plan(load_plan(plan)), [])
        progress("Writing the report", 0, 1)
        paths = write_run(done, out, presentation)
    found = alerts(done.plan, done.results)
    console.warn([f"the software has changed since the lock: {', '.join(software)}."] * bool(software))
    console.say([f"{MARKS[blind]}."] if blind else [])
    console.summarise(done, found, paths)
    if key:
        print(f"{'Wrote a new' if new_key else 'Used the'} key {key}. Keep it apart from the report.")
    if strict and any(alert.status == "failed" for alert in found):
        print("--strict: an analysis gave no estimate. The warnings above say which, and why.", file=sys.stderr)
        raise typer.Exit(NO_ESTIMATE)
