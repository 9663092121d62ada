import numpy as np
import pytest
from pytest import approx

from trialsap.stats.fit import FitError
from trialsap.stats.ranks import hodges_lehmann, kruskal_wallis, midranks, rank_sum

# Birth weights from Kirkwood and Sterne, with SAS's figures as CAMIS gives them (Comp/r-sas-wilcoxon-ranksum_hl).
SMOKERS = np.array([3.18, 2.74, 2.9, 3.27, 3.65, 3.42, 3.23, 2.86, 3.6, 3.65, 3.69, 3.53, 2.38, 2.34])
OTHERS = np.array([3.99, 3.89, 3.6, 3.73, 3.31, 3.7, 4.08, 3.61, 3.83, 3.41, 4.13, 3.36, 3.54, 3.51, 2.71])
X, Y, Z = np.array([1, 2, 2, 3, 5, 5, 7.0]), np.array([2, 4, 5, 6, 6, 8, 9, 9.0]), np.array([3, 3, 8, 10.0])


def test_the_rank_sum_test_agrees_with_sas_corrected_uncorrected_and_exact_with_ties():
    for test in (rank_sum(SMOKERS, OTHERS), rank_sum(OTHERS, SMOKERS)):
        assert (test.p(), test.p(continuity=False), test.exact_p()) == approx((0.0100, 0.0094, 0.0082), abs=5e-5)


def test_hodges_lehmann_agrees_with_sas():
    assert hodges_lehmann(SMOKERS, OTHERS, 0.95) == approx((-0.425, -0.770, -0.090))
    assert hodges_lehmann(SMOKERS, OTHERS, 0.95, exact=True) == approx((-0.425, -0.760, -0.100))


def test_rank_tests_agree_with_r():
    # wilcox.test(x, y, exact = FALSE); kruskal.test
    assert (rank_sum(X, Y).u, rank_sum(X, Y).p()) == approx((12, 0.070294229419))
    statistic, fit = kruskal_wallis([X, Y, Z])
    assert [statistic, fit.coefficients @ np.linalg.solve(fit.covariance, fit.coefficients)] == approx(
        [3.8452857143] * 2
    )


@pytest.mark.parametrize("exact", [False, True])
def test_two_against_two_is_too_few_for_an_interval(exact):
    assert hodges_lehmann(np.array([5.0, 9]), np.array([1.0, 2]), 0.95, exact) == (5.5, None, None)


def test_values_that_differ_only_by_binary_error_are_tied():
    assert list(midranks(np.array([0.1 + 0.2, 0.3, 0.31]))) == [1.5, 1.5, 3]


def test_an_exact_test_of_thousands_is_refused():
    with pytest.raises(FitError, match="too many participants"):
        rank_sum(np.arange(1000.0), np.arange(1000.0) + 0.5).exact_p()
