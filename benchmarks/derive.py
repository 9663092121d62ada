"""Reading and deriving a very large trial, against `pandas.read_csv` reading the same files as text.

Run `python benchmarks/derive.py [PARTICIPANTS]`. Each side runs in a fresh process, whose CPU time (after imports)
and peak memory are shown. The exit status is 1 past 5 times the time of pandas, or past 2 GB. Needs Linux or macOS.
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

DAYS = 30
PLAN = """
trialsap: 1
trial: {name: Large}
data:
  id: id
  arm: arm
  control: Placebo
  timezone: Europe/London
  variables:
    arm: {type: category, levels: [Placebo, Active]}
    age: {type: integer, range: [16, 110]}
    entered: {type: datetime}
  tables:
    daily:
      file: daily.csv
      time: day
      variables:
        day: {type: integer}
        seen: {type: date}
        sbp: {type: number}
        lactate: {type: number}
        ventilated: {type: boolean}
derived:
  daily.filled: carry_forward(daily.lactate)
  daily.shock: daily.sbp < 90 and daily.filled > 2
  daily.fall: previous(daily.sbp) - daily.sbp
  any_shock: any(daily.shock)
  worst_fall: max(daily.fall)
  lactate_area: auc(daily.lactate)
  day_7_sbp: nearest(daily.sbp, to=7)
  free_days: count(daily, where=not daily.ventilated)
  follow_up: days(date(entered), last(daily.seen))
populations:
  older: {where: age >= 65}
"""


def write(folder: Path, participants: int) -> None:
    import numpy as np
    import pandas as pd

    rng, rows = np.random.default_rng(1), participants * DAYS
    ids = np.char.add("P", np.arange(participants).astype(str))
    entered = np.datetime64("2021-04-01T00:00") + rng.integers(0, 250_000, participants)
    arms = rng.choice(["Placebo", "Active"], participants)
    people = {"id": ids, "arm": arms, "age": rng.integers(16, 100, participants), "entered": entered}
    day = np.tile(np.arange(DAYS), participants)
    daily = {
        "id": np.repeat(ids, DAYS),
        "day": day,
        "seen": np.repeat(entered.astype("M8[D]"), DAYS) + day,
        "sbp": rng.normal(120, 20, rows).round(),
        "lactate": np.where(rng.random(rows) < 0.1, np.nan, rng.lognormal(0.5, 0.6, rows).round(2)),
        "ventilated": rng.choice(["no", "yes"], rows),
    }
    (folder / "plan.yaml").write_text(PLAN)
    pd.DataFrame(people).to_csv(folder / "data.csv", index=False)
    pd.DataFrame(daily).sample(frac=1, random_state=1).to_csv(folder / "daily.csv", index=False)


def measure(side: str, folder: Path) -> None:
    if side == "pandas":
        import pandas as pd

        start = time.process_time()
        _ = [pd.read_csv(folder / name, dtype=str) for name in ("data.csv", "daily.csv")]
    else:
        from trialsap.workflow.loading import load_data, load_plan

        start = time.process_time()
        load_data(load_plan(folder / "plan.yaml"), folder / "data.csv")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(time.process_time() - start, peak / 1e9)


def in_fresh_process(*arguments: object) -> list[float]:
    output = subprocess.run([sys.executable, __file__, *map(str, arguments)], check=True, stdout=subprocess.PIPE)
    return [float(word) for word in output.stdout.split()]


def main(participants: int) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        in_fresh_process("write", folder, participants)
        (unit, _), (seconds, peak) = in_fresh_process("pandas", folder), in_fresh_process("trialsap", folder)
    print(f"{participants:,} participants, {participants * DAYS:,} shuffled table rows")
    print(f"pandas {unit:.1f} s; trialsap {seconds:.1f} s ({seconds / unit:.1f} times), {peak:.2f} GB")
    return seconds <= 5 * unit and peak < 2


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["write", folder, count]:
            write(Path(folder), int(count))
        case ["pandas" | "trialsap" as side, folder]:
            measure(side, Path(folder))
        case given:
            sys.exit(not main(int(given[0]) if given else 100_000))
