"""`trialsap demo`."""

from pathlib import Path
from typing import Annotated

import typer

from trialsap.cli import console
from trialsap.cli.arguments import Html, Jobs, Out
from trialsap.cli.commands.run import run


def demo(
    name: Annotated[str, typer.Argument(metavar="[NAME]", help="A shipped plan.")] = "rephill",
    out: Out = Path("demo"),
    html: Html = False,
    jobs: Jobs = None,
) -> None:
    """Write a shipped plan with simulated data, and run it."""
    from trialsap.workflow.demo import write_demo

    plan, data, written = write_demo(name, out)
    console.wrote(written)
    run(plan, data, out, html=html, jobs=jobs)
