"""Each shipped SAP on its simulated data: `check` and `run` as whole processes, and `run` at ten times the size.

Run `python benchmarks/shipped.py [NAME ...]`. Times are also given in units of `python -c "import statsmodels.api"`,
which makes machines comparable. The exit status is 1 if `check` takes over half a unit, or if ten times the
participants take over ten times the time, or 2 GB.
"""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import yaml
from timing import TRIALSAP, Cost, compile_package, measure, print_table

SAPS = Path(__file__).parent.parent / "saps"
NAMES = ("rephill", "cryostat2", "rose", "6s", "packman")


def run_cost(plan: Path, participants: int, repeats: int) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "data")
        measure([*TRIALSAP, "simulate", plan, "--out", data, "-n", participants])
        return measure([*TRIALSAP, "run", plan, data, "--out", Path(folder, "report")], repeats)


def rows(names: list[str], repeats: int, missed: list[str]) -> Iterator[list[str]]:
    unit = measure([sys.executable, "-c", "import statsmodels.api"], repeats + 2)
    yield ["", "`import statsmodels.api`", *unit.cells(), "1", "1"]
    for name in names:
        plan = SAPS / f"{name}.yaml"
        size = int(yaml.load(plan.with_suffix(".scenario.yaml").read_bytes(), yaml.BaseLoader)["n"])
        check = measure([*TRIALSAP, "check", plan], repeats + 2)
        run, large = run_cost(plan, size, repeats), run_cost(plan, 10 * size, 1)
        costs = {"`check`": check, f"`run`, {size:,} participants": run, f"`run`, {10 * size:,}": large}
        for label, (command, cost) in zip((name, "", ""), costs.items(), strict=True):
            yield [label, command, *cost.cells(), f"{cost.wall / unit.wall:.2f}", f"{cost.cpu / unit.cpu:.2f}"]
        if check.wall > unit.wall / 2 or large.wall > 10 * run.wall or large.megabytes > 2000:
            missed.append(name)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", default=NAMES, metavar="NAME")
    parser.add_argument("--repeats", type=int, default=3)
    given, missed = parser.parse_args(), []
    compile_package()
    print_table(
        ["plan", "command", "wall, s", "CPU, s", "peak, MB", "wall, units", "CPU, units"],
        rows(given.names, given.repeats, missed),
    )
    sys.exit(f"Over a limit: {', '.join(missed)}." if missed else 0)
