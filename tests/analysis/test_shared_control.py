"""Model-worked: events are 10/20 in control, and 2/10 and 6/10 in the two levels of the treated arm."""

import math

import pytest

from tests.support.running import run
from tests.support.two_arms import csv_text, faults, plan_text

VARIABLES = "y: {type: boolean}, dose: {type: category, levels: [Low, High]}"
BY_DOSE = "subgroups: {dose: {by: dose, outcomes: [o], shared_control: true}}"
DATA = csv_text(
    arm="C" * 20 + "T" * 21,
    dose=[None] * 19 + ["High"] + ["Low"] * 10 + ["High"] * 10 + [None],
    y=[1, 0] * 10 + [1] * 2 + [0] * 8 + [1] * 6 + [0] * 4 + [1],
)


def test_each_level_is_compared_with_the_whole_control_arm():
    results = run(plan_text(VARIABLES, "use: log_binomial", more=BY_DOSE), DATA)

    def row(statistic, **keys):
        return results.get(outcome="o", subgroup="dose", statistic=statistic, **keys)

    low, high = (row("risk_ratio", method="m", level=level, arm="T") for level in ("Low", "High"))
    assert (low.value, high.value, low.n) == (pytest.approx(0.4), pytest.approx(1.2), 40)
    assert high.se == pytest.approx(math.sqrt(1 / 6 - 1 / 10 + 1 / 10 - 1 / 20))
    assert [row("n", level=level, arm="C").value for level in ("Low", "High")] == [20, 20]
    z = math.log(3) / math.sqrt(1 / 2 - 1 / 10 + 1 / 6 - 1 / 10)
    assert row("interaction", method="m").p == pytest.approx(math.erfc(z / math.sqrt(2)))
    assert "not randomised" in low.note


@pytest.mark.parametrize(
    ("method", "says"),
    [
        ("use: exact_logistic", "cannot share"),
        ("use: logistic, adjust: [dose]", "does not have"),
        ("use: logistic, standardise: true", "does not go with"),
    ],
)
def test_a_method_that_cannot_share_the_control_arm_is_refused(method, says):
    assert says in faults(VARIABLES, method, more=BY_DOSE)
