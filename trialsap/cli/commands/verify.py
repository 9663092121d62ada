"""`trialsap verify`."""

from pathlib import Path
from typing import Annotated

import typer

from trialsap.cli import console
from trialsap.cli.arguments import DataFile, Jobs, KeyFile, PlanFile, Signed, Template
from trialsap.core.wording import counted


def verify(
    plan: PlanFile,
    data: DataFile,
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder of the run.", show_default=False)],
    signed: Signed = None,
    key: KeyFile = None,
    template: Template = None,
    jobs: Jobs = None,
) -> None:
    """Run a plan again, and compare with the files of an earlier run."""
    from trialsap.analysis.workers import Workers
    from trialsap.audit.comparing import TOLERANCE
    from trialsap.workflow.verifying import Given, verify_run

    with console.progress() as progress:
        done = verify_run(plan, data, folder, Given(signed, key, template), Workers(jobs, progress))
    if done.other_software:
        console.warn([f"the software is not that of the run: {', '.join(done.other_software)}."])
    if not done.exact:
        console.warn([f"numbers agree to a relative {TOLERANCE:g}. Pictures were checked only against the manifest."])
    print(f"Verified {folder}: a rerun gives the same {counted(done.results, 'result')}, and the same report.")
