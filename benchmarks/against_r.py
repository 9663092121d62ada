"""One job as a plan and as an R script, timed as whole processes.

    python benchmarks/against_r.py                      the job in benchmarks/job, on simulated data
    python benchmarks/against_r.py PLAN SCRIPT DATA     any other; R is run as `Rscript SCRIPT DATA OUT`

If the script writes OUT/estimates.csv, with `value`, `lower`, `upper` and any key columns of results.csv, its estimates
are compared with ours. The exit status is 1 under 10 times R's speed, over R's memory, or on a disagreement.
"""

import argparse
import csv
import sys
import tempfile
from pathlib import Path

from timing import TRIALSAP, compile_package, measure, print_table

JOB = Path(__file__).parent / "job"
NUMBERS = ("value", "lower", "upper")
EXACT, IMPUTED = 0.001, 0.1
"""The differences allowed, as shares of the interval's width. Imputations are random, so they differ by more."""


def agree(ours: Path, theirs: Path) -> bool:
    results, worst = _rows(ours), {False: [], True: []}
    for estimate in _rows(theirs):
        keys = {key: text for key, text in estimate.items() if key not in NUMBERS}
        (row,) = (row for row in results if keys.items() <= row.items() and row["arm"] and not row["term"])
        width = float(estimate["upper"]) - float(estimate["lower"])
        difference = max(abs(float(row[name]) - float(estimate[name])) for name in NUMBERS) / width
        worst["imputed" in row["analysis"]].append(difference)
    for imputed, differences in worst.items():
        if differences:
            which = f"Estimates and limits {'after' if imputed else 'without'} imputation ({len(differences)})"
            print(f"{which}: the largest difference is {max(differences):.1e} of the interval's width.")
    return max(worst[False], default=0) <= EXACT and max(worst[True], default=0) <= IMPUTED


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def main(files: list[Path], repeats: int, folder: Path) -> bool:
    compile_package()
    plan, script, data = files or (JOB / "plan.yaml", JOB / "analysis.R", folder / "data.csv")
    if not files:
        measure([*TRIALSAP, "simulate", plan, "--out", folder])
    ours = measure([*TRIALSAP, "run", plan, data, "--out", folder / "ours", "--jobs", 1], repeats)
    theirs = measure(["Rscript", script, data, folder / "r"], repeats)
    ratios = [f"{getattr(theirs, key) / getattr(ours, key):.1f}" for key in ("wall", "cpu", "megabytes")]
    rows = [["trialsap", *ours.cells()], ["R", *theirs.cells()], ["R ÷ trialsap", *ratios]]
    print_table(["", "wall, s", "CPU, s", "peak, MB"], rows)
    print()
    estimates = folder / "r" / "estimates.csv"
    if not estimates.exists():
        print("The script wrote no estimates.csv, so the estimates were not compared.")
    same = not estimates.exists() or agree(folder / "ours" / "results.csv", estimates)
    return same and theirs.wall >= 10 * ours.wall and ours.megabytes <= theirs.megabytes


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path, metavar="PLAN SCRIPT DATA")
    parser.add_argument("--repeats", type=int, default=3)
    given = parser.parse_args()
    if len(given.files) not in (0, 3):
        parser.error("give a plan, a script and the data, or none of them")
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(not main(given.files, given.repeats, Path(temporary)))
