"""`trialsap lock`."""

from pathlib import Path
from typing import Annotated

import typer

from trialsap.cli import console
from trialsap.cli.arguments import DataFile, PlanFile
from trialsap.core.wording import counted


def lock(
    plan: PlanFile,
    data: DataFile,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The lock to write.")] = Path("lock.json"),
) -> None:
    """Record the checksums of a plan and its data, for run --lock."""
    from trialsap.workflow.loading import load_plan
    from trialsap.workflow.locking import lock_inputs

    checked = load_plan(plan)
    written, dataset, replaced = lock_inputs(checked, data, out)
    console.warn([*replaced, *checked.warnings, *dataset.notes])
    print(f"{written.trial}: locked with {counted(len(dataset), 'participant')}.")
    console.say(f"  {one.sha256[:12]}  {one.file}" for one in (*written.inputs.plan, *written.inputs.data))
    console.wrote([out])
