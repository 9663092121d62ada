import math

import numpy as np
from pytest import approx

from trialsap.stats.pooling import pool_chi_squares, pool_wald, rubin

ESTIMATES, ERRORS = [1.2, 1.5, 0.9, 1.4, 1.1], [0.5, 0.55, 0.45, 0.5, 0.6]
PAIRS = np.column_stack([ESTIMATES, [-0.3, 0.1, -0.5, 0, -0.4]])
COVARIANCES = [[[0.25, 0.05], [0.05, 0.16]]] * 5


def test_rubins_rules_take_barnard_rubin_degrees_of_freedom():
    # mice::pool.scalar(q, se^2, n = 30, k = 2)
    pooled = rubin(ESTIMATES, ERRORS, 28)
    assert (pooled.estimate, pooled.se**2) == approx((1.22, 0.3414))
    assert (pooled.df, pooled.missing_information) == approx((17.30767615224, 0.27910481847))


def test_a_z_estimate_takes_rubins_large_sample_degrees_of_freedom():
    # mice::pool.scalar(q, se^2)
    pooled = rubin(ESTIMATES, ERRORS)
    assert (pooled.df, pooled.missing_information) == approx((99.64943059403, 0.21593167781))


def test_the_monte_carlo_error_is_the_standard_error_of_the_mean_estimate():
    assert rubin([1, 2, 3], [1, 1, 1]).monte_carlo_error == approx(math.sqrt(1 / 3))


def test_imputations_that_agree_add_no_variance():
    pooled = rubin([2, 2], [0.5, 0.5])
    assert (pooled.se, pooled.df, pooled.missing_information) == (0.5, math.inf, 0)
    assert pool_chi_squares([3.841458821] * 3, 1).p == approx(0.05)
    assert pool_wald([[1, 0]] * 5, [np.eye(2)] * 5).p == approx(math.exp(-0.5))


def test_d1_matches_mitml():
    # mitml:::.D1(Q, U, NULL), with df.com = 40, and on the first three imputations
    large, small, few = (
        pool_wald(PAIRS, COVARIANCES),
        pool_wald(PAIRS, COVARIANCES, 40),
        pool_wald(PAIRS[:3], COVARIANCES),
    )
    assert (large.statistic, large.denominator_df, large.p) == approx((2.804948169744, 49.293850761801, 0.070193381798))
    assert (small.denominator_df, small.p) == approx((18.627684361985, 0.086128070726))
    assert (few.statistic, few.denominator_df) == approx((2.40056873897, 26.24319791291))


def test_a_joint_test_of_one_estimate_is_its_t_test():
    test = pool_wald(PAIRS[:, :1], np.square(ERRORS).reshape(5, 1, 1), 28)
    assert (test.statistic, test.denominator_df) == approx((1.22**2 / 0.3414, 17.30767615224))


def test_d2_matches_mitml():
    # mitml:::.D2(c(5.1, 7.9, 3.2, 9.4, 6), 2)
    test = pool_chi_squares([5.1, 7.9, 3.2, 9.4, 6], 2)
    assert (test.statistic, test.denominator_df, test.p) == approx((2.1009861369, 51.09878063006, 0.13277978448))
