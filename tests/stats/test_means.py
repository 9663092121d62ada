import numpy as np
import pytest
from pytest import approx

from trialsap.stats.fit import FitError
from trialsap.stats.means import cohens_d, mean_difference, one_way

X, Y, Z = np.array([1, 2, 2, 3, 5, 5, 7.0]), np.array([2, 4, 5, 6, 6, 8, 9, 9.0]), np.array([3, 3, 8, 10.0])


def test_cohens_d_has_noncentral_t_limits():
    # R: uniroot on pt(t, 13, ncp)
    assert cohens_d(X, Y, 0.95)[:3] == approx((-1.0958479334, -2.1747343021, 0.018747346168))


def test_the_one_way_f_agrees_with_r():
    # anova(lm(y ~ group))
    f, fit = one_way([X, Y, Z])
    assert (f, fit.df) == (approx(2.0581794892), 16)
    assert fit.coefficients @ np.linalg.solve(fit.covariance, fit.coefficients) / 2 == approx(2.0581794892)


def test_binary_error_is_not_taken_for_variance():
    with pytest.raises(FitError, match="does not vary"):
        mean_difference(np.array([0.3, 0.1 + 0.2]), np.array([1.0, 1.0]), pooled=True)


def test_welch_needs_two_in_each_arm():
    with pytest.raises(FitError, match="one participant"):
        mean_difference(X, np.array([4.0]), pooled=False)
