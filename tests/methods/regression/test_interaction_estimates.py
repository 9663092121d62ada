from pytest import approx

from tests.support.two_arms import SIXTEEN, SIXTEEN_VARIABLES, analysed

BY_G = "subgroups: {s: {by: g, outcomes: o}}"


def test_the_interaction_is_a_later_levels_effect_less_the_firsts():
    # R: confint(lm(y ~ arm * g + age))["armT:gB", ]
    find = analysed(SIXTEEN_VARIABLES, "use: linear, adjust: age", SIXTEEN, more=BY_G)
    row = find("interaction_difference", subgroup="s", level="B", arm="T")
    assert (row.value, row.lower, row.upper) == approx((0.1013993, -4.350069, 4.552868))
    assert row.p == approx(find("interaction", subgroup="s").p)
    assert find("interaction_difference", subgroup="s", level="A", arm="T") is None


def counted(*cells):
    """Events of ten in control and treated of A, and then of B."""
    y = [int(row < events) for events in cells for row in range(10)]
    return {"arm": ("C" * 10 + "T" * 10) * 2, "g": "A" * 20 + "B" * 20, "y": y}


BINARY = "g: {type: category, levels: [A, B]}, y: {type: boolean}"


def test_ratios_are_compared_by_their_ratio_and_risk_differences_by_their_difference():
    # The odds ratios are 1/4 and 3/2, and the risk differences -0.3 and 0.1.
    for method, name, value in (("logistic", "ratio", 6), ("identity_binomial", "risk_difference", 0.4)):
        find = analysed(BINARY, f"use: {method}", counted(5, 2, 4, 5), more=BY_G)
        assert find(f"interaction_{name}", subgroup="s", level="B", arm="T").value == approx(value)


def test_there_is_none_where_a_level_has_no_effect():
    find = analysed(BINARY, "use: logistic", counted(5, 0, 4, 5), more=BY_G)
    row = find("interaction_ratio", subgroup="s", level="B", arm="T")
    assert (row.value, row.status) == (None, "failed")
