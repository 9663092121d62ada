"""A small trial through `crosscheck`, and the lines of a comparison."""

import csv

from tests.support.commands import trialsap
from tests.support.running import write
from tests.support.two_arms import csv_text, from_counts, plan_text

PLAN = plan_text(
    "y: {type: boolean}", "use: logistic", more="report: [{id: T1, kind: effects, title: T, outcomes: [o]}]"
)
DATA = csv_text(**from_counts(C=[30, 10], T=[20, 20]))


def crosscheck(folder, *flags, plan=PLAN, data=DATA):
    """The files are written to `folder / "out"`."""
    paths = write(folder, "plan.yaml", plan), write(folder, "data.csv", data)
    return trialsap("crosscheck", *paths, "--out", folder / "out", "--jobs", 1, *flags)


def records(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def compared(folder, verdict):
    return [line for line in records(folder / "out" / "comparison.csv") if line["verdict"] == verdict]


ODD_ARM = 'T"); file.create("ran"); ("\\ é'
ODD_PLAN = f"""
trialsap: 1
trial: {{name: "Odd\\nfile.create('ran')"}}
data:
  arm: arm
  control: =C
  variables:
    arm: {{type: category, levels: [=C, '{ODD_ARM}']}}
    function: {{type: boolean, column: y}}
    d: {{type: category, column: g, label: "Ward\\nfile.create('ran')", levels: ["-", "死亡 #1"]}}
methods: {{m: {{use: logistic, adjust: [d]}}}}
outcomes: {{o: {{variable: function, methods: [m]}}}}
report: [{{id: "T\\"1", kind: summary, title: T, rows: [d, {{label: Ward, count: 'd == "死亡 #1"'}}]}}]
"""
ODD_DATA = csv_text(
    arm=["=C"] * 12 + ['"' + ODD_ARM.replace('"', '""') + '"'] * 12,
    y=[0, 0, 1] * 4 + [0, 1, 1] * 4,
    g=["-", "死亡 #1"] * 12,
)
