"""`trialsap diff`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from trialsap.cli import console
from trialsap.cli.arguments import Jobs, Template


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The earlier plan.", show_default=False)],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The amended plan.", show_default=False)],
    data: Annotated[
        Path | None, typer.Option("--data", metavar="DATA", help="Show the estimates before and after. This unblinds.")
    ] = None,
    blind: Annotated[
        Literal["scrambled", "pooled"] | None, typer.Option(help="With --data: hide the allocation.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the amendment table to this Word file.")
    ] = None,
    template: Template = None,
    jobs: Jobs = None,
) -> None:
    """Say what an amendment changes, and what each change reaches."""
    from trialsap.analysis.workers import Workers
    from trialsap.audit.amendment import amendment_lines
    from trialsap.audit.changes import Amended
    from trialsap.workflow.amending import shifts_on, write_amendment
    from trialsap.workflow.loading import load_plan
    from trialsap.workflow.writing import Presentation

    if (blind and not data) or (template and not out):
        raise typer.BadParameter("--blind needs --data, and --template needs --out.")
    presentation, amended = Presentation(template), Amended(load_plan(old), load_plan(new))
    moved, mark = shifts_on(amended, data, blind, Workers(jobs)) if data else (None, "")
    console.say([*([f"{mark}."] if mark else []), *amendment_lines(amended, moved)])
    console.warn(amended.unseen)
    if amended.changes and not amended.amendments:
        console.warn([f"{new.name} records no new amendment. Add one under 'amendments'."])
    if out:
        console.wrote([write_amendment(amended, moved, mark, out, presentation)])
