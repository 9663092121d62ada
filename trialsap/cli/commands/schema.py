"""`trialsap schema`."""

from pathlib import Path
from typing import Annotated

import typer

from trialsap.cli import console


def schema(
    out: Annotated[
        Path | None, typer.Option("--out", metavar="FILE", help="The file to write. Left out, it is printed.")
    ] = None,
) -> None:
    """Write the JSON Schema, with which an editor completes and checks a plan."""
    from trialsap.workflow.schema import schema_text, write_schema

    if out is None:
        print(schema_text(), end="")
    else:
        console.wrote([write_schema(out)])
