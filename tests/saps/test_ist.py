"""The International Stroke Trial against its paper (Lancet 1997;349:1569-81). The data is not part of the project."""

import pytest

from tests.support.published import results_of
from trialsap.core.shipped import shipped
from trialsap.workflow.loading import load_plan

GROUPS = [("main", "Aspirin"), ("main", "No aspirin"), ("heparin", "Heparin"), ("heparin", "No heparin")]


def counts(outcome, statistic):
    results = results_of("ist", "ist/ist.csv")
    return [results.get(outcome=outcome, analysis=name, arm=arm, statistic=statistic).value for name, arm in GROUPS]


def test_the_plan_is_sound():
    assert load_plan(shipped("saps") / "ist.yaml").warnings == ()


def test_the_numbers_randomised_and_followed_up():
    randomised = [sum(pair) for pair in zip(counts("poor", "n"), counts("poor", "missing"), strict=True)]
    assert randomised == [9720, 9715, 9717, 9718]
    assert counts("death", "n") == [9719, 9714, 9716, 9717]
    assert counts("poor", "n") == [9639, 9646, 9641, 9644]


@pytest.mark.parametrize(
    ("outcome", "published"),
    [
        ("death", [872, 909, 876, 905]),
        ("recurrence", [275, 378, 283, 370]),
        ("haemorrhage", [87, 74, 120, 41]),
        ("bleed", [109, 57, 129, 37]),
        ("poor", [6000, 6125, 6063, 6062]),
    ],
)
def test_the_events_under_each_factor(outcome, published):
    assert counts(outcome, "events") == published


def test_the_p_value_for_aspirin_at_six_months():
    test = results_of("ist", "ist/ist.csv").get(outcome="poor", method="chi_square", statistic="test")
    assert round(test.p, 2) == 0.07
