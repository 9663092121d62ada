"""Whole processes, timed from outside. Needs Linux or macOS."""

import compileall
import importlib.util
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

TRIALSAP = (sys.executable, "-m", "trialsap")


@dataclass(frozen=True)
class Cost:
    """Seconds on the clock, seconds of CPU with those of any workers, and the peak megabytes of the largest process."""

    wall: float
    cpu: float
    megabytes: float

    def cells(self) -> list[str]:
        return [f"{self.wall:.2f}", f"{self.cpu:.2f}", f"{self.megabytes:.0f}"]


def compile_package() -> None:
    """An installed package has its bytecode, which a checkout may lack."""
    spec = importlib.util.find_spec("trialsap")
    compileall.compile_dir(spec.submodule_search_locations[0], quiet=1)


def measure(command: Sequence[object], repeats: int = 1) -> Cost:
    """The least times of several runs, and the most memory."""
    costs = [_once([str(word) for word in command]) for _ in range(repeats)]
    return Cost(min(c.wall for c in costs), min(c.cpu for c in costs), max(c.megabytes for c in costs))


def _once(command: list[str]) -> Cost:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        wall, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        if process.returncode:
            output.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{output.read().decode(errors='replace')}")
    return Cost(
        wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    )


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """As Markdown, each row as soon as it is there."""
    print(f"\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
