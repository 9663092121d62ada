"""p-values are from R's chisq.test(correct = FALSE) and fisher.test."""

import pytest
from pytest import approx

from tests.support.two_arms import analysed, faults, from_counts

BINARY = "y: {type: boolean}"
THREE_LEVELS = "y: {type: category, levels: {0: a, 1: b, 2: c}}"


def test_the_choice_of_test_goes_by_expected_counts_and_is_named():
    # The smallest expected counts are 5 and 4.5.
    row = analysed(BINARY, "use: chi_square_or_fisher", from_counts(C=[99, 1], T=[91, 9]))("test")
    assert (row.used, row.value) == ("chi_square", approx(200 * 800**2 / (100 * 100 * 190 * 10)))
    row = analysed(BINARY, "use: chi_square_or_fisher", from_counts(C=[99, 1], T=[92, 8]))("test")
    assert (row.used, row.value, row.p) == ("fisher", None, approx(0.03489915, rel=1e-6))


def test_each_arm_can_be_tested_against_control():
    # CDISC pilot 01, Table 14-5.01: subjects with an adverse event, published as 0.007 and 0.014.
    columns = from_counts(C=[21, 65], Low=[7, 77], High=[8, 76])
    find = analysed(BINARY, "use: fisher, against_control: true", columns, arms="[C, Low, High]")
    assert [find("test", arm=arm).p for arm in ("Low", "High")] == approx([0.007, 0.014], abs=5e-4)
    assert find("test", arm="Low").n == 170


def test_an_empty_arm_is_left_out_of_a_test_with_a_note():
    row = analysed(BINARY, "use: fisher", from_counts(C=[3, 1], T=[1, 3]), arms="[C, T, U]")("test")
    assert row.p == approx(34 / 70)
    assert "nobody in U" in row.note


@pytest.mark.parametrize("use", ["chi_square", "cmh"])
def test_with_no_events_a_chi_square_is_not_estimable(use):
    row = analysed(BINARY, f"use: {use}", from_counts(C=[5, 0], T=[6, 0]))("test")
    assert (row.p, row.status) == (None, "failed")


def test_with_no_events_fishers_p_is_one():
    row = analysed(BINARY, "use: chi_square_or_fisher", from_counts(C=[5, 0], T=[6, 0]))("test")
    assert (row.p, row.used) == (1, "fisher")


def test_a_table_too_large_to_enumerate_is_sampled_and_says_so():
    columns = from_counts(**{arm: [100] * 5 for arm in "CTUVW"})
    levels = "y: {type: category, levels: {0: a, 1: b, 2: c, 3: d, 4: e}}"
    row = analysed(levels, "use: fisher", columns, arms="[C, T, U, V, W]")("test")
    assert (row.p, row.status) == (1, "fallback")
    assert "Monte Carlo" in row.model


def test_cmh_refuses_to_score_levels_that_have_no_order():
    assert "association: general" in faults(THREE_LEVELS, "use: cmh")
    assert not faults(THREE_LEVELS, "use: cmh, association: general")


def test_the_fragility_index_takes_its_own_threshold():
    # p is 0.018, then 0.058, then 0.134 as events are added to control.
    columns = from_counts(C=[99, 1], T=[91, 9])
    assert analysed(BINARY, "use: fragility_index", columns)("fragility_index", arm="T").value == 1
    assert analysed(BINARY, "use: fragility_index, alpha: 0.1", columns)("fragility_index", arm="T").value == 2
