"""A method may group by the id, which has no entry in the dictionary."""

import math

from pytest import approx

from tests.support.running import load, run

PLAN = """
    trialsap: 1
    trial: {name: Small}
    data:
      id: patient
      arm: arm
      control: A
      variables: {arm: {type: category, levels: [A, B]}, falls: {type: integer}}
      tables:
        visits: {time: day, times: [1], variables: {x: {type: number, column: "x{day}"}}}
    methods: {m: {use: poisson, cluster: patient}}
    outcomes: {y: {variable: falls, methods: [m]}}
"""
DATA = "patient,arm,falls,x1\na,A,0,\nb,A,1,\nc,A,5,\nd,B,1,\ne,B,4,\nf,B,7,\n"


def test_a_cluster_for_each_participant_gives_sandwich_errors():
    """Each arm adds its sum of squares about the mean over its squared total: 14 / 6² and 18 / 12²."""
    (row,) = run(PLAN, DATA).where(method="m", statistic="rate_ratio")
    assert (row.value, row.se) == (approx(2), approx(math.sqrt(14 / 36 + 18 / 144)))
    assert not load(PLAN).warnings


def test_on_a_repeated_outcome_it_is_said_not_to_join_the_times():
    (warning,) = load(PLAN.replace("variable: falls", "variable: visits.x")).warnings
    assert "poisson fits one model at each time, so 'patient' groups nothing in 'y'" in str(warning)
