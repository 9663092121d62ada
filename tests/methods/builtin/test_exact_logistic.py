from pytest import approx

from tests.support.two_arms import analysed, from_counts

VARIABLES = "y: {type: boolean}, g: {type: category, levels: [A, B, Empty]}"


def two_groups(first, second):
    groups = ["A"] * len(first["y"]) + ["B"] * len(second["y"])
    return {"arm": first["arm"] + second["arm"], "y": first["y"] + second["y"], "g": groups}


def test_strata_are_conditioned_on():
    # mantelhaen.test(exact = TRUE)
    columns = two_groups(from_counts(C=[8, 2], T=[4, 6]), from_counts(C=[7, 1], T=[5, 3]))
    row = analysed(VARIABLES, "use: exact_logistic, strata: g", columns)("odds_ratio", arm="T")
    assert (row.value, row.lower, row.upper) == approx((4.7781, 0.88225, 35.389), rel=2e-4)


def test_subgroups_have_their_own_odds_ratios_and_an_exact_interaction():
    # Both events fall to the treated with chance b^2 / (b^2 + 4b + 1), which is a half at 2 + sqrt(5).
    columns = two_groups(from_counts(C=[2, 0], T=[0, 2]), from_counts(C=[0, 2], T=[2, 0]))
    find = analysed(VARIABLES, "use: exact_logistic", columns, more="subgroups: {s: {by: g, outcomes: o}}")
    rows = [find("odds_ratio", subgroup="s", level=level, arm="T") for level in ("A", "B", "Empty")]
    assert [row.value for row in rows] == [approx(2 + 5**0.5), approx(1 / (2 + 5**0.5)), None]
    assert "median-unbiased" in rows[0].note
    assert find("interaction", subgroup="s").p == approx(2 / 18)
