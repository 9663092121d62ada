"""`trialsap compare`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from trialsap.cli import console
from trialsap.cli.arguments import OUTPUT, Out
from trialsap.cli.commands.crosscheck import DISAGREEMENT


def compare(
    first: Annotated[Path, typer.Argument(metavar="A", help="A file of results, such as results.csv.")],
    second: Annotated[Path, typer.Argument(metavar="B", help="Another, with some or all of the same columns.")],
    out: Out = OUTPUT,
    tolerance: Annotated[
        float, typer.Option(min=0, max=0.5, metavar="SHARE", help="The relative difference allowed beyond rounding.")
    ] = 1e-6,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 3 if any row is in only one file.")] = False,
) -> None:
    """Compare results with those that a second statistician programmed."""
    from trialsap.crosscheck.comparison import AGREES, DISAGREES, tally
    from trialsap.crosscheck.second import AMBIGUOUS, ONLY_IN
    from trialsap.workflow.crosschecking import compare_files

    lines, paths = compare_files(first, second, out, tolerance)
    found = {verdict: [line for line in lines if line.verdict == verdict] for verdict in (DISAGREES, AMBIGUOUS)}
    fewer, more = sorted(([line for line in lines if line.verdict == side] for side in ONLY_IN), key=len)
    unmatched = [*found[AMBIGUOUS], *fewer, *(more if strict else ())]
    console.warn(found[DISAGREES][: console.MOST_ON_A_TERMINAL], "disagreement")
    console.warn(unmatched[: console.MOST_ON_A_TERMINAL], "no match")
    print(f"{first} against {second}: {tally(lines)}.")
    console.wrote(paths)
    if found[DISAGREES] or unmatched:
        raise typer.Exit(DISAGREEMENT)
    if not any(line.verdict == AGREES for line in lines):
        print(
            "No number was compared. Give both files the same key columns, and value, lower, upper or p.",
            file=sys.stderr,
        )
        raise typer.Exit(DISAGREEMENT)
