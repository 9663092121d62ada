"""What a command shows: a progress bar on a terminal, plain lines anywhere else."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from trialsap.core.wording import counted

if TYPE_CHECKING:
    from trialsap.analysis.alerts import Alert
    from trialsap.workflow.running import Run

MOST_ON_A_TERMINAL = 12
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def on_terminal() -> bool:
    return sys.stderr.isatty() and not os.environ.get("CI")


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    """A function to tell of each finished step."""
    if not on_terminal():
        said: set[str] = set()

        def line(what: str, done: int, total: int) -> None:
            if what not in said:
                said.add(what)
                print(what, flush=True)

        yield line
        return
    from rich import progress as bars
    from rich.console import Console

    columns = (bars.TextColumn("{task.description}", markup=False), bars.BarColumn(), bars.TimeElapsedColumn())
    with bars.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Starting")
        yield lambda what, done, total: bar.update(task, description=what, completed=done - 1e-9, total=total)


def warn(lines: Iterable[object], prefix: str = "warning") -> None:
    for line in lines:
        print(f"{prefix}: {_CONTROL.sub(' ', str(line))}", file=sys.stderr)


def say(lines: Iterable[str]) -> None:
    for line in lines:
        print(_CONTROL.sub(" ", line))


def wrote(paths: Sequence[Path]) -> None:
    """Name the files, and count the figures."""
    figures = [path for path in paths if path.parent.name == "figures" and path.suffix == ".png"]
    for path in paths:
        if path not in figures:
            print(f"Wrote {path}")
    if figures:
        print(f"Wrote {counted(len(figures), 'figure')} in {figures[0].parent}")


def summarise(run: "Run", alerts: Sequence["Alert"], paths: Sequence[Path]) -> None:
    """The warnings of a run, the worst first, then what it did and where the files are."""
    from trialsap.report.looks import verdict

    failed = [alert for alert in alerts if alert.status == "failed"]
    others = [*(alert for alert in alerts if alert.status != "failed"), *run.plan.warnings, *run.notes]
    shown = others[:MOST_ON_A_TERMINAL] if on_terminal() else others
    warn([*failed, *shown])
    if len(shown) < len(others):
        print(f"... and {len(others) - len(shown)} more, at the end of the report.", file=sys.stderr)
    who = counted(len(run.dataset), "simulated participant" if run.dataset.simulated else "participant")
    fallbacks = sum(alert.status == "fallback" for alert in alerts)
    print(
        f"{run.plan.trial.name}: {who}, {counted(len(run.outputs), 'output')}; "
        f"{counted(fallbacks, 'fallback')}, {counted(len(failed), 'analysis', 'analyses')} with no estimate."
    )
    if found := verdict(run.plan, run.results):
        print(f"{found} (Simulated data.)" if run.dataset.simulated else found)
    wrote(paths)
