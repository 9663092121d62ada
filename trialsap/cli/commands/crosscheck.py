"""`trialsap crosscheck`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from trialsap.cli import console
from trialsap.cli.arguments import Cutoff, DataFile, Jobs, Look, Only, Out, PlanFile

DISAGREEMENT, NOT_CHECKED = 3, 4


def crosscheck(
    plan: PlanFile,
    data: DataFile,
    out: Out = Path("crosscheck"),
    only: Only = None,
    look: Look = None,
    cutoff: Cutoff = None,
    rscript: Annotated[
        Path | None, typer.Option(metavar="FILE", exists=True, dir_okay=False, help="The Rscript program to use.")
    ] = None,
    script_only: Annotated[bool, typer.Option("--script-only", help="Write the script, but do not run it.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 4 if R was not found.")] = False,
    jobs: Jobs = None,
) -> None:
    """Refit every analysis in R, and compare the numbers."""
    from trialsap.analysis.workers import Workers
    from trialsap.crosscheck.account import ACCOUNT, conclusion, is_complete, methods_left_out
    from trialsap.crosscheck.comparison import DISAGREES, tally
    from trialsap.crosscheck.rscript import find_rscript
    from trialsap.workflow.crosschecking import cross_check
    from trialsap.workflow.loading import load_plan
    from trialsap.workflow.running import execute

    program = None if script_only else rscript.absolute() if rscript else find_rscript()
    with console.progress() as progress:
        workers = Workers(jobs, progress)
        run = execute(load_plan(plan), data, only=only or (), look=look, cutoff=cutoff, workers=workers)
        done = cross_check(run, out, program, workers)
    console.wrote([path for path in done.paths if path.parent == out])
    wrong = [line for line in done.lines or () if line.verdict == DISAGREES]
    console.warn(done.failures)
    console.warn(wrong[: console.MOST_ON_A_TERMINAL], "disagreement")
    if done.lines is not None:
        print(f"{conclusion(done.lines)} Numbers: {tally(done.lines)}.")
        if methods := methods_left_out(done.lines):
            print(f"Methods that are not covered, or only in part: {', '.join(methods)}.")
    elif script_only:
        print("R was not run, so nothing was checked.")
    else:
        print("Rscript was not found, so nothing was checked. Install R, or name it with --rscript.", file=sys.stderr)
    print(f"Derivations and imputed values are not checked. {out / ACCOUNT} lists all that is not.")
    if wrong:
        raise typer.Exit(DISAGREEMENT)
    if (strict and done.lines is None) or (done.lines is not None and not is_complete(done.lines)):
        raise typer.Exit(NOT_CHECKED)
