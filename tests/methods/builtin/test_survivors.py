"""Answers worked from the definitions."""

import numpy as np
import pytest
from pytest import approx

from tests.support.regression import faults
from tests.support.survival_data import fit, sample
from trialsap.stats.fit import FitError

DEAD = np.nan


def trial(control, treated, **variables):
    values = np.array([*control, *treated], dtype=float)
    variables.setdefault("alive", ~np.isnan(values))
    return sample("continuous", {"variable": values}, "C" * len(control) + "T" * len(treated), **variables)


def test_trimming_gives_both_bounds_and_the_distributions_behind_them():
    row = fit("survivor_effect", trial([2, 3, 4, DEAD], [1, 2, 3, 10]), alive="alive", weights="trimmed")
    upper, lower = (row("survivor_difference", arm="T", term=f"{end} trimmed") for end in ("lowest", "highest"))
    assert (upper.value, lower.value, upper.n) == approx((2, -1, 8))
    assert "More survived in T, and 25.0% of them are trimmed." in upper.note
    assert upper.series["values"].tolist() == [1, 2, 3, 4, 10]
    assert upper.series["treated"] == approx([0, 1 / 3, 2 / 3, 2 / 3, 1])


def test_each_b_has_a_row_and_one_that_the_deaths_cannot_explain_says_so():
    row = fit("survivor_effect", trial([0, 2, DEAD], [0, 1, 2]), alive="alive", weights="exponential", b=[0, 1, 9])
    plain, steep = (row("survivor_difference", arm="T", term=term) for term in ("b=0", "b=1"))
    assert plain.value == approx(0)
    assert ("above 1" in plain.note, "above 1" in steep.note) == (False, True)
    assert "falls on one survivor" in row("survivor_difference", arm="T", term="b=9").note


def test_covariate_weights_are_the_chances_of_surviving_in_the_other_arm():
    # Survival is 1/4 in a and 3/4 in b under control, and 1/2 in both under treatment.
    data = trial([1, DEAD, DEAD, DEAD, 2, 3, 4, DEAD], [2, DEAD, 6, DEAD], g=list("aaaabbbbaabb"))
    row = fit("survivor_effect", data, alive="alive", weights="covariates", predictors="g")
    assert [row("survivor_mean", arm=arm).value for arm in "CT"] == approx([2.5, (2 * 0.25 + 6 * 0.75) / 1])


def test_with_no_deaths_covariate_weights_give_welchs_difference():
    data = trial([0, 2], [1, 2, 6], x=[1, 2, 3, 4, 9])
    row = fit("survivor_effect", data, alive="alive", weights="covariates", predictors="x")(
        "survivor_difference", arm="T"
    )
    assert (row.value, row.se**2) == approx((2, 7 / 3 + 1))


def test_a_value_of_someone_who_had_died_is_not_used_and_the_note_says_so():
    data = trial([0, 2, 99], [1, 3, DEAD], alive=[True, True, False] * 2)
    row = fit("survivor_effect", data, alive="alive", weights="exponential", b=1)(
        "survivor_difference", arm="T", term="b=1"
    )
    assert row.value == approx(1)
    assert "1 participant who had died" in row.note


def test_those_with_no_vital_status_are_counted_in_the_note():
    data = trial([0, 2, DEAD], [1, 3, DEAD], alive=[1, 1, np.nan] * 2)
    row = fit("survivor_effect", data, alive="alive", weights="trimmed")
    assert "2 participants not known to be alive" in row("survivor_difference", arm="T", term="lowest trimmed").note


def test_an_arm_with_no_survivors_has_no_effect():
    with pytest.raises(FitError, match="fewer than two survivors"):
        fit("survivor_effect", trial([DEAD, DEAD], [1, 2]), alive="alive", weights="trimmed")


def test_each_weighting_takes_its_own_options_only():
    data = trial([1], [1])
    assert "needs 'b'" in faults("survivor_effect", data, alive="alive", weights="exponential")[0]
    assert "goes only with" in faults("survivor_effect", data, alive="alive", weights="trimmed", b=1)[0]
