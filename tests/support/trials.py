"""A small made-up trial to which a test adds the sections that it is about."""

import textwrap

HEAD = """\
trialsap: 1
trial: {name: Small, seed: 1}
data:
  arm: arm
  control: Placebo
  variables:
    arm: {type: category, levels: [Placebo, Active]}
    died: {type: boolean}
    score: {type: number}
    age: {type: number, label: Age}
    sex: {type: category, levels: [F, M]}
"""


def plan(sections=""):
    """The sections start on line 12."""
    return HEAD + textwrap.dedent(sections).lstrip("\n")


def data(*groups):
    """From groups of (count, arm, died, score, age, sex); what is left off the end is missing."""
    rows = [",".join(map(str, [*cells, *[""] * (5 - len(cells))])) for count, *cells in groups for _ in range(count)]
    return "\n".join(["arm,died,score,age,sex", *rows]) + "\n"


def deaths(placebo, active):
    """From (deaths, participants) in each arm."""
    arms = (("Placebo", placebo), ("Active", active))
    return data(*(group for arm, (r, n) in arms for group in ((r, arm, "yes"), (n - r, arm, "no"))))
