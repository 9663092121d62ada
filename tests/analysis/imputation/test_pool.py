import math
from dataclasses import replace

import numpy as np
from pytest import approx

from trialsap.analysis.imputation import diagnostic_blanks, pool
from trialsap.core.results import Pooling, Result
from trialsap.methods.rows import not_estimable, wald
from trialsap.methods.statistics import MEAN_DIFFERENCE, RISK_RATIO

ESTIMATES = list(zip([1.2, 1.5, 0.9, 1.4, 1.1], [0.5, 0.55, 0.45, 0.5, 0.6], strict=True))
RATIOS = [wald(RISK_RATIO, value, se, 0.95, arm="Active", n=30) for value, se in ESTIMATES]


def pooled(rows):
    return pool([[row] for row in rows])


def test_a_difference_is_pooled_with_its_missing_information_and_monte_carlo_error():
    # mice::pool.scalar(q, se^2, n = 30, k = 2), and qt(0.95, 17.30767615224) for the 90% interval
    effect, information, error = pooled(wald(MEAN_DIFFERENCE, *each, 0.9, 28, arm="Active") for each in ESTIMATES)
    assert (effect.value, effect.se, effect.df) == approx((1.22, math.sqrt(0.3414), 17.30767615224))
    assert effect.upper == approx(1.22 + 1.737829305 * math.sqrt(0.3414))
    assert (information.statistic, information.term) == ("missing_information", "mean_difference")
    assert (information.value, error.value) == approx((0.27910481847, math.sqrt(0.057 / 5)))


def test_a_ratio_is_pooled_on_the_log_scale():
    effect = pooled(RATIOS)[0]
    assert (effect.value, effect.se) == approx((math.exp(1.22), math.sqrt(0.3414)))
    assert effect.lower * effect.upper == approx(math.exp(2.44))


def test_a_shell_has_the_rows_that_pooling_adds():
    assert [row.key for row in diagnostic_blanks(RATIOS[:1])] == [row.key for row in pooled(RATIOS)[1:]]


def test_one_failed_imputation_leaves_no_estimate():
    effect, *added = pooled([*RATIOS, not_estimable(RISK_RATIO, "no events", arm="Active")])
    assert (effect.value, effect.p, effect.status) == (None, None, "failed")
    assert effect.note == "Not pooled: 1 of 6 imputations gave no estimate. Not estimable: no events."
    assert [row.value for row in added] == [None, None]


def test_a_row_that_some_imputations_lack_has_no_number():
    assert pool([[RATIOS[0]], [RATIOS[1]], []])[0].value is None


def test_notes_and_unequal_sizes_are_reported():
    note = pooled([replace(RATIOS[0], note="York had no events.", n=29), *RATIOS[1:]])[0].note
    assert note == (
        "In 1 of 5 imputations: York had no events. The number analysed varied from 29 to 30 between imputations."
    )


def test_imputations_that_all_agree_give_the_row_itself():
    row = wald(MEAN_DIFFERENCE, 1, 0.5, 0.95, 10, arm="Active")
    assert [(each.value, each.df) for each in pooled([row] * 3)] == [(1, 10), (0, None), (0, None)]


def test_descriptions_are_averaged():
    assert [row.value for row in pooled(Result("events", k, pooling=Pooling("mean")) for k in (3, 4))] == [3.5]


def test_a_number_with_no_rule_is_not_averaged():
    (row,) = pooled(Result("test", p=p) for p in (0.01, 0.2))
    assert (row.p, row.note) == (None, "Not pooled: no rule combines this number over imputations.")


def test_chi_squares_take_d2_and_wald_tests_d1():
    # mitml:::.D2 and mitml:::.D1
    squares = (Result("test", x, df=2, pooling=Pooling("chi_square")) for x in (5.1, 7.9, 3.2, 9.4, 6))
    assert pooled(squares)[0].p == approx(0.13277978448)
    pairs, covariance = (
        zip([1.2, 1.5, 0.9, 1.4, 1.1], [-0.3, 0.1, -0.5, 0, -0.4], strict=True),
        [[0.25, 0.05], [0.05, 0.16]],
    )
    walds = [
        Result("interaction", pair[0], df=2, pooling=Pooling("joint", np.array(pair), np.array(covariance)))
        for pair in pairs
    ]
    assert pooled(walds)[0].p == approx(0.070193381798)
    assert pooled(replace(row, df=40) for row in walds)[0].p == approx(0.086128070726)
