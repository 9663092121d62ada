"""Answers worked from the definitions."""

import numpy as np
import pytest
from pytest import approx

from trialsap.stats.fit import FitError
from trialsap.stats.survivors import Group, tilted, trimmed


def group(values, dead=0):
    return Group(np.arange(len(values) + dead) < len(values), np.array([*values, *[np.nan] * dead], dtype=float))


def test_trimming_drops_the_excess_survivors_from_either_end():
    treated, control = group([1, 2, 3, 10]), group([2, 3, 4], dead=1)
    assert trimmed(treated, control, lowest=True).difference == approx(5 - 3)
    assert trimmed(treated, control, lowest=False).difference == approx(2 - 3)


def test_it_is_the_arm_with_more_survivors_that_is_trimmed():
    assert trimmed(group([2, 3, 4], dead=1), group([1, 2, 3, 10]), lowest=True).difference == approx(3 - 5)


def test_a_fraction_of_a_participant_can_be_trimmed():
    # Half of the three are kept: all of the 6 and half of the 3.
    assert trimmed(group([1, 3, 6]), group([0, 0], dead=2), lowest=True).difference == approx(7.5 / 1.5)


def test_a_survivor_with_no_value_counts_as_alive():
    assert trimmed(group([1, 3, np.nan, np.nan]), group([0, 0], dead=2), lowest=True).difference == approx(3)


def test_with_no_deaths_each_estimator_is_welchs_difference():
    treated, control = group([1, 2, 6]), group([0, 2])
    for effect in (trimmed(treated, control, lowest=True), tilted(treated, control, 2)):
        assert (effect.difference, effect.se**2) == approx((2, 7 / 3 + 1))


def test_with_equal_mortality_nothing_is_trimmed_or_weighted():
    treated, control = group([1, 2, 6], dead=3), group([0, 2], dead=2)
    assert trimmed(treated, control, lowest=False).difference == approx(2)
    assert tilted(treated, control, 1).difference == approx(2)


def test_exponential_weights_and_the_distribution_that_they_give():
    effect = tilted(group([0, 1, 2]), group([0, 2], dead=1), np.log(2))
    assert effect.difference == approx((0 + 2 + 8) / 7 - 1)
    assert effect.treated.distribution(np.array([-1, 0, 1, 2])) == approx([0, 1 / 7, 3 / 7, 1])


def test_an_arm_needs_two_survivors():
    with pytest.raises(FitError, match="fewer than two survivors"):
        tilted(group([1, 2]), group([1], dead=3), 0)
