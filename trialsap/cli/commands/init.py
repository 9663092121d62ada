"""`trialsap init`."""

from pathlib import Path
from typing import Annotated

import typer

from trialsap.cli import console
from trialsap.core.wording import counted, listed


def init(
    data: Annotated[
        Path, typer.Argument(metavar="DATA", help="A data file, or a REDCap dictionary.", show_default=False)
    ],
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="The plan to write.")] = Path("plan.yaml"),
    dictionary: Annotated[Path | None, typer.Option(metavar="FILE", help="The REDCap dictionary of DATA.")] = None,
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet of a workbook, if not the first.")
    ] = None,
    identifier: Annotated[str | None, typer.Option("--id", metavar="COLUMN", help="The participant's id.")] = None,
    arm: Annotated[str | None, typer.Option(metavar="COLUMN", help="The allocation.")] = None,
    control: Annotated[str | None, typer.Option(metavar="LEVEL", help="The control arm, by code or label.")] = None,
    outcome: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="An outcome, or TIME,EVENT for a time to an event. May be repeated."),
    ] = None,
) -> None:
    """Draft a plan from a data file, with each guess marked for review."""
    from trialsap.authoring.drafting import Choices
    from trialsap.workflow.drafting import write_draft

    drafted = write_draft(data, out, Choices(identifier, arm, control, outcome or (), sheet), dictionary)
    print(f"Drafted from {listed(drafted.sources)}, with {counted(drafted.guesses, 'guess', 'guesses')} marked REVIEW.")
    console.wrote([out])
    words = ["run", out, drafted.data] if drafted.data else ["shells", out]
    print("Next: trialsap", *(f'"{word}"' if " " in str(word) else word for word in words))
