import numpy as np
import pytest
from pytest import approx

from trialsap.stats.exact_odds import exact_odds_ratio, zelen_test
from trialsap.stats.fit import FitError


def test_the_common_odds_ratio_agrees_with_r():
    # mantelhaen.test(exact = TRUE), whose roots are good to four digits; p is twice its one-sided p.
    fit = exact_odds_ratio(np.array([[[8, 2], [4, 6]], [[7, 1], [5, 3]]]), 0.95)
    assert (fit.odds_ratio, fit.lower, fit.upper) == approx((4.7781340771, 0.88224600508, 35.389259058), rel=2e-4)
    assert fit.p == approx(0.075485005587)


def test_with_no_events_in_an_arm_the_estimate_is_median_unbiased():
    # One event, among 3 treated and 6 controls, falls to the treated with chance 3b / (3b + 6).
    fit = exact_odds_ratio(np.array([[[6, 0], [2, 1]]]), 0.95)
    assert (fit.odds_ratio, fit.lower, fit.upper, fit.p) == (approx(2), approx(2 / 39), None, approx(2 / 3))
    fit = exact_odds_ratio(np.array([[[5, 1], [3, 0]]]), 0.95)
    assert (fit.odds_ratio, fit.lower, fit.upper, fit.median_unbiased) == (approx(2), 0, approx(78), True)


def test_a_large_effect_in_a_large_trial_does_not_underflow():
    # With cells this large, the conditional estimate is close to 81 = (9000 * 9000) / (1000 * 1000).
    assert exact_odds_ratio(np.array([[[9000, 1000], [1000, 9000]]]), 0.95).odds_ratio == approx(81, rel=1e-3)


def test_no_events_at_all_give_no_estimate():
    with pytest.raises(FitError, match="must vary"):
        exact_odds_ratio(np.array([[[6, 0], [3, 0]]]), 0.95)


def test_zelen_sums_the_splits_of_the_treated_events_that_are_no_likelier():
    # Two events among 2 and 2 in each level. The splits 2+0, 1+1 and 0+2 have weights 1, 16 and 1.
    assert zelen_test([np.array([[[2, 0], [0, 2]]]), np.array([[[0, 2], [2, 0]]])]) == approx(2 / 18)
