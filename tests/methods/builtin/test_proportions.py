"""The limits are from R's prop.test(correct = FALSE)."""

from pytest import approx

from tests.support.two_arms import analysed, from_counts


def test_wilson_gives_each_arm_an_interval_and_an_empty_arm_none():
    find = analysed("y: {type: boolean}", "use: wilson", from_counts(C=[20, 0], T=[182, 81]), arms="[C, T, U]")
    assert (find("risk", arm="C").lower, find("risk", arm="C").upper) == approx((0, 0.16112515805))
    assert (find("risk", arm="T").value, find("risk", arm="T").lower) == approx((81 / 263, 0.25528851988))
    assert find("risk", arm="U").status == "failed"


def test_newcombe_is_treated_minus_control():
    row = analysed("y: {type: boolean}", "use: newcombe", from_counts(C=[32, 48], T=[14, 56]))(
        "risk_difference", arm="T"
    )
    assert (row.value, row.lower, row.upper) == approx((0.2, 0.052431472402, 0.33387265404))
