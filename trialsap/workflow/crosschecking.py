"""A run checked in R, and two files of results compared."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from trialsap.analysis.workers import Workers
from trialsap.audit.results_file import write_results
from trialsap.crosscheck import second
from trialsap.crosscheck.account import ACCOUNT, account, failures
from trialsap.crosscheck.comparison import FILE, Line, write_comparison
from trialsap.crosscheck.data_files import FOLDER
from trialsap.crosscheck.judging import R_CHECKS, R_RESULTS, judge
from trialsap.crosscheck.rscript import LOG, run_script
from trialsap.crosscheck.script import SCRIPT, Script
from trialsap.workflow.publishing import publish
from trialsap.workflow.running import Run
from trialsap.workflow.writing import now, plan_facts

OUR_RESULTS = "trialsap_results.csv"


@dataclass(frozen=True)
class CrossCheck:
    """`lines` is None where R was not run. `failures` are sentences on what R could not do."""

    lines: list[Line] | None
    failures: list[str]
    paths: list[Path]


def cross_check(run: Run, folder: Path, rscript: Path | None, workers: Workers) -> CrossCheck:
    """Write the script and its data and, given Rscript, run it and compare. The files appear together or not at all."""
    script = Script(run.plan, run.dataset, run.outputs, run.results)
    data = [("Data", f"{one.file} (SHA-256 {one.sha256[:12]})") for one in run.data_checksums]
    facts = [*plan_facts(run.plan, run.plan_checksums, now()), *data]
    lines: list[Line] | None = None

    def write(staging: Path) -> None:
        nonlocal lines
        script.write(staging, workers)
        if rscript:
            count = len(script.checks)
            stopped = run_script(
                rscript, staging / SCRIPT, lambda done: workers.progress("Refitting in R", done, count)
            )
            lines = judge(script, run.results, staging, stopped)
            write_comparison(lines, staging / FILE, ("trialsap", "r"), checks=True)
        write_results(run.results, staging / OUR_RESULTS)
        (staging / ACCOUNT).write_text(account(script, facts, lines), "utf-8")

    inputs = [*run.plan.source.files, *run.dataset.files]
    paths = publish(folder, write, inputs=inputs, outdated=list(_earlier_files(folder)))
    return CrossCheck(lines, failures(script, lines or ()), paths)


def _earlier_files(folder: Path) -> Iterator[Path]:
    """What an earlier cross-check left, which must not pass for this one's."""
    if (folder / SCRIPT).is_file():
        yield from map(Path, (FILE, R_RESULTS, R_CHECKS, LOG))
        code = (folder / SCRIPT).read_text("utf-8", "replace")
        yield from map(Path, dict.fromkeys(re.findall(rf'"({FOLDER}/\w[\w.]*\.csv)"', code)))


def compare_files(first: Path, other: Path, folder: Path, tolerance: float) -> tuple[list[Line], list[Path]]:
    lines = second.compare(second.read_results(first), second.read_results(other), tolerance)
    paths = publish(folder, lambda staging: write_comparison(lines, staging / FILE, ("a", "b")), inputs=[first, other])
    return lines, paths
