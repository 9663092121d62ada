"""Estimates are from R's AER::ivreg, with sandwich::vcovHC(type = "HC0")."""

import pytest
from pytest import approx

from tests.support.two_arms import SIXTEEN, SIXTEEN_VARIABLES, analysed, faults

TWICE = {name: column * 2 for name, column in SIXTEEN.items()}
BY_G = "subgroups: {s: {by: g, outcomes: o}}"


@pytest.mark.parametrize(
    ("options", "value", "se"),
    [
        ("received: got", 4.8, 1.52407348904),
        ("received: got, adjust: age", 4.64544138929, 0.462029792195),
        ("received: dose, adjust: age", 1.23566094388, 0.169417516275),
    ],
)
def test_the_complier_effect_agrees_with_r(options, value, se):
    row = analysed(SIXTEEN_VARIABLES, f"use: cace, {options}", SIXTEEN)("complier_effect", arm="T")
    assert (row.value, row.se, row.n) == approx((value, se, 16))


def test_covariates_and_the_first_stage_have_rows():
    row = analysed(SIXTEEN_VARIABLES, "use: cace, received: got, adjust: age", SIXTEEN)("complier_effect", term="age")
    assert (row.value, row.se) == approx((0.19319826339, 0.022348884849))
    assert analysed(SIXTEEN_VARIABLES, "use: cace, received: got", SIXTEEN)(
        "uptake_difference", arm="T"
    ).value == approx(5 / 8)


def test_subgroups_come_from_one_model():
    # ivreg(y ~ g * dose + age | g * arm + age). With every row twice, each variance is halved.
    find = analysed(SIXTEEN_VARIABLES, "use: cace, received: dose, adjust: age", TWICE, more=BY_G)
    rows = [find("complier_effect", subgroup="s", level=level, arm="T") for level in "AB"]
    assert [row.value for row in rows] == approx([1.00973722414, 1.549637509])
    assert [row.se * 2**0.5 for row in rows] == approx([0.109164650289, 0.39279262627])
    assert find("interaction", subgroup="s").value == approx(2 * (0.53990028487 / 0.423704326159) ** 2)


def test_a_level_in_which_nobody_complies_has_no_estimate_and_spoils_no_other():
    # Within A the arms differ by 9.75 - 7.5 in the outcome and by 2.75 in the dose.
    columns = TWICE | {"dose": [dose * (g == "A") for dose, g in zip(TWICE["dose"], TWICE["g"], strict=True)]}
    find = analysed(SIXTEEN_VARIABLES, "use: cace, received: dose", columns, more=BY_G)
    assert [find("complier_effect", subgroup="s", level=level, arm="T").value for level in "AB"] == [
        approx(9 / 11),
        None,
    ]
    assert find("interaction", subgroup="s").status == "failed"


def test_full_compliance_gives_the_difference_of_means():
    columns = SIXTEEN | {"got": [0] * 8 + [1] * 8}
    row = analysed(SIXTEEN_VARIABLES, "use: cace, received: got", columns)("complier_effect", arm="T")
    assert (row.value, row.note) == (approx(3), "")


def test_a_weak_instrument_is_noted_and_a_useless_one_gives_no_estimate():
    assert "weak" in analysed(SIXTEEN_VARIABLES, "use: cace, received: got", SIXTEEN)("complier_effect", arm="T").note
    columns = SIXTEEN | {"got": [0, 1] * 7 + [1, 1]}
    row = analysed(SIXTEEN_VARIABLES, "use: cace, received: got", columns)("complier_effect", arm="T")
    assert (row.value, "differ too little" in row.note) == (None, True)


def test_the_treatment_received_cannot_be_a_covariate():
    assert "cannot also be" in faults(SIXTEEN_VARIABLES, "use: cace, received: got, adjust: got")


def test_a_level_with_one_outcome_has_no_estimate_rather_than_one_of_rounding_error():
    columns = TWICE | {"y": [y if g == "A" else 0.3 for y, g in zip(TWICE["y"], TWICE["g"], strict=True)]}
    find = analysed(SIXTEEN_VARIABLES, "use: cace, received: dose", columns, more=BY_G)
    assert "no variation" in find("complier_effect", subgroup="s", level="B", arm="T").note
