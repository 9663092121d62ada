import numpy as np
import pytest
from pytest import approx

from tests.support.survival_data import mgus, veteran
from trialsap.stats.fit import FitError
from trialsap.stats.survival.rank_tests import gray, log_rank


def test_log_rank_agrees_with_survdiff():
    # survdiff(Surv(time, status) ~ celltype, v); survdiff(Surv(month, status) ~ trt + strata(celltype), v)
    v = veteran()
    assert log_rank(v.time.values, v.event.values, v.cell.values) == approx((25.403700346, 3), rel=1e-9)
    assert log_rank(v.month.values, v.event.values, v.trt.values, v.cell.values) == approx((0.78174906911, 1), rel=1e-9)


def test_gray_agrees_with_cuminc():
    # cuminc(m$t, m$c, m$sex); cuminc(ceiling(m$t / 24), m$c, cut(m$age, c(0, 60, 75, 100)), m$sex)
    m = mgus()
    events, male, age = (
        (m.event.values, m.competing.values),
        (m.sex == "M").values * 1,
        np.digitize(m.age, [60.5, 75.5]),
    )
    assert gray(m.t.values, *events, male) == approx((1.1945078251, 1), rel=1e-9)
    assert gray(np.ceil(m.t.values / 24), *events, age, male) == approx((4.8722341986, 2), rel=1e-9)
    assert gray(np.ceil(m.t.values / 24), *events[::-1], age, male) == approx((287.1772855, 2), rel=1e-9)


def test_with_all_times_tied_the_log_rank_test_is_the_mantel_haenszel_chi_square():
    # 3 of 4 against 1 of 4: observed less expected is 1, and the hypergeometric variance 4/7.
    event = np.array([1, 1, 1, 0, 1, 0, 0, 0]) == 1
    assert log_rank(np.ones(8), event, np.repeat([0, 1], 4)) == approx((7 / 4, 1))


@pytest.mark.parametrize(("event", "reason"), [(False, "no events"), (True, "no event time allows")])
def test_there_is_no_test_when_everyone_fares_alike(event, reason):
    with pytest.raises(FitError, match=reason):
        log_rank(np.ones(4), np.full(4, event), np.array([0, 0, 1, 1]))


def test_an_arm_that_is_never_at_risk_costs_a_degree_of_freedom():
    time, event = np.array([2.0, 4, 3, 5, 1]), np.array([1, 1, 1, 1, 0]) == 1
    assert log_rank(time, event, np.array([0, 0, 1, 1, 2])) == approx((8 / 13, 1))  # (2/3)^2 / (1/4 + 2/9 + 1/4)
