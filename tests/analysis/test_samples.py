"""The rows that an analysis reads. Expected values are worked from the data shown."""

import pytest
from pytest import approx

from tests.support.running import execute
from tests.support.trials import data, plan

PLAN = """
    trialsap: 1
    trial: {name: Small}
    data:
      id: id
      arm: arm
      control: Placebo
      variables: {arm: {type: category, levels: [Placebo, Active]}}
      tables:
        visits: {file: visits.csv, time: day, times: [1, 2], variables: {day: {type: number}, x: {type: number}}}
    methods: {m: {use: repeated, OPTIONS}}
    outcomes: {x: {variable: visits.x, methods: [m]}}
"""
STRATUM = ((3, "Placebo", "yes"), (1, "Placebo", "no"), (1, "Active", "yes"), (3, "Active", "no"))
PEOPLE = "id,arm\n1,Placebo\n2,Placebo\n3,Placebo\n4,Active\n5,Active\n6,Active\n"
VALUES = {1: (1, 2), 2: (2, 4), 3: (3, 3), 4: (2, 6), 5: (4, 5), 6: (6, 10)}
VISITS = "id,day,x\n4,9,100\n5,0,-100\n6,7,\n" + "".join(
    f"{who},{day},{x}\n" for who, both in VALUES.items() for day, x in enumerate(both, 1)
)


@pytest.mark.parametrize(
    ("options", "time", "difference"),
    [("covariance: ar1, by_time: true", "2", 7 - 3), ("covariance: compound_symmetry", "", 5.5 - 2.5)],
)
def test_a_value_at_an_unscheduled_time_is_left_out_and_counted(options, time, difference):
    done = execute(PLAN.replace("OPTIONS", options), PEOPLE, {"visits.csv": VISITS})
    row = done.results.get(outcome="x", method="m", time=time, arm="Active", statistic="mean_difference")
    assert row.value == approx(difference)
    assert [str(note).startswith("visits.x: 2 values at a time") for note in done.notes] == [True]


def test_a_number_can_stratify():
    sections = "methods: {m: {use: cmh, strata: [score]}}\noutcomes: {y: {variable: died, methods: [m]}}"
    groups = [(count, arm, died, site) for site in (1, 2.5) for count, arm, died in STRATUM]
    # Each stratum: 3 deaths on Placebo against 2 expected, with variance 4 * 4 * 4 * 4 / (8 * 8 * 7).
    row = execute(plan(sections), data(*groups)).results.get(outcome="y", method="m", statistic="test")
    assert row.value == approx(2**2 / (2 * 4 / 7))
