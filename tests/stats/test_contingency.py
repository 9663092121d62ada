"""SAS's figures are those that CAMIS gives (Comp/r-sas_chi-sq and Comp/r-sas_cmh)."""

import numpy as np
import pytest
from pytest import approx

from trialsap.stats.contingency import cochran_mantel_haenszel, newcombe, pearson, wilson
from trialsap.stats.fit import FitError

# Counts of arm by outcome within strata at week 8 of CDISC pilot 01.
SEX_WITHIN_AGE = np.array([[[20, 20], [26, 19], [25, 24]], [[8, 4], [4, 3], [4, 6]], [[17, 8], [17, 12], [5, 9]]])
SCORE_WITHIN_SEX = np.array([[[0, 9, 17, 1, 1], [1, 4, 17, 7, 0]], [[1, 6, 13, 3, 1], [0, 8, 14, 8, 0]]])
TWO_STRATA = np.array([[[4, 3, 1], [2, 5, 6]], [[5, 2, 2], [3, 2, 4]]])


def test_pearson_has_no_continuity_correction_as_in_sas():
    assert pearson(np.array([[26, 44], [247, 1002]])) == (approx(12.1804, abs=5e-5), 1)


def test_a_level_that_nobody_has_adds_no_degree_of_freedom():
    assert pearson(np.array([[26, 0, 44], [0, 0, 0], [247, 0, 1002]])) == (approx(12.1804, abs=5e-5), 1)


@pytest.mark.parametrize(
    ("tables", "association", "statistic", "df"),
    [
        (SEX_WITHIN_AGE, "general", 2.4820, 2),
        (SEX_WITHIN_AGE[:2, [0, 2]], "general", 0.2166, 1),
        (SCORE_WITHIN_SEX, "mean_score", 1.7487, 1),
        (SCORE_WITHIN_SEX, "general", 8.0534, 4),
    ],
)
def test_cmh_agrees_with_sas(tables, association, statistic, df):
    assert cochran_mantel_haenszel(tables, association) == (approx(statistic, abs=5e-5), df)


def test_cmh_agrees_with_r():
    # mantelhaen.test; coin::cmh_test with scores 1:3; coin::lbl_test
    assert cochran_mantel_haenszel(TWO_STRATA, "general") == (approx(4.2247142077), 2)
    assert cochran_mantel_haenszel(TWO_STRATA, "mean_score") == (approx(2.0553089683**2), 1)
    assert cochran_mantel_haenszel(np.array([[[5, 2, 1], [3, 4, 2], [1, 2, 6]]]), "trend") == (approx(6.6326530612), 1)


def test_a_stratum_of_one_participant_or_one_arm_adds_nothing():
    sparse = np.array([*TWO_STRATA, [[1, 0, 0], [0, 0, 0]], [[0, 0, 0], [3, 1, 2]]])
    assert cochran_mantel_haenszel(sparse, "general") == (approx(4.2247142077), 2)
    with pytest.raises(FitError, match="no stratum"):
        cochran_mantel_haenszel(sparse[2:], "general")


def test_wilson_agrees_with_r():
    # prop.test(x, n, correct = FALSE)
    assert wilson(81, 263, 0.95) == approx((0.25528851988, 0.36620957698))
    assert wilson(0, 20, 0.95) == (0, approx(0.16112515805))


def test_newcombe_squares_and_adds_the_wilson_limits():
    # Worked in R from the limits of prop.test(correct = FALSE).
    assert newcombe(56, 70, 48, 80, 0.95) == approx((0.052431472402, 0.33387265404))
    assert newcombe(0, 10, 0, 20, 0.95) == approx((-0.16112515805, 0.27753279986))
