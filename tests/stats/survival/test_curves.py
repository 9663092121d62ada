import numpy as np
import pytest
from pytest import approx

from tests.support.survival_data import mgus, veteran
from trialsap.stats.fit import FitError
from trialsap.stats.survival import curves


def km(times, events):
    return curves.kaplan_meier(np.array(times, dtype=float), np.array(events))


@pytest.mark.parametrize(
    ("interval", "band", "median_limits"),
    [
        ("log_log", (0.3341946906, 0.4994649873), (52, 100)),
        ("log", (0.34250853868, 0.51011694109), (52, 105)),
        ("linear", (0.33474182896, 0.50124718543), (52, 103)),
    ],
)
def test_kaplan_meier_agrees_with_survfit(interval, band, median_limits):
    # f <- survfit(Surv(time, status) ~ 1, v, conf.type = ...); summary(f, times = 100); quantile(f, 0.5)
    curve = km(veteran().time, veteran().event)
    assert curve.at(100) == approx((0.4179945072, 0.042476636759), rel=1e-9)
    assert [limit[curve.time == 100][0] for limit in curve.band(0.95, interval)] == approx(band, rel=1e-9)
    assert curve.numbers_at_risk([0, 100, 1000]).tolist() == [137, 55, 0]
    assert curves.quantile(curve, 0.5) == 80
    assert curves.quantile_limits(curve, 0.5, 0.95, interval) == median_limits


def test_nelson_aalen_and_the_restricted_mean_agree_with_survfit():
    # summary(f, times = 100)[c("cumhaz", "std.chaz")]; summary(f, rmean = 365)
    time, event = veteran().time.values, veteran().event.values
    assert curves.nelson_aalen(time, event).at(100) == approx((0.86331612241, 0.10054320277), rel=1e-9)
    assert curves.restricted_mean(km(time, event), 365) == approx((115.65921555, 9.8831509994), rel=1e-9)


def test_a_curve_that_ends_at_one_half_has_no_median_in_sas_and_nothing_is_known_after_it():
    # The SAS and R results that CAMIS (Comparing Analysis Method Implementations in Software) gives for these data.
    curve = km([54, 75, 77, 84, 87, 92, 103, 105, 112, 118], [1] * 5 + [0] * 5)
    assert [curves.quantile(curve, 0.5, rule) for rule in ("sas", "r", "first")] == [None, 102.5, 87]
    with pytest.raises(FitError, match="nobody was followed up to time 120"):
        curve.at(120)


def test_with_no_censoring_the_median_is_the_usual_one_and_the_curve_ends_for_good():
    curve = km([1, 2, 3, 4], [1, 1, 1, 1])
    assert curves.quantile(curve, 0.5) == 2.5
    assert curve.at(2) == approx((0.5, 0.25))
    assert curve.at(99) == (0, 0)
    assert curves.restricted_mean(curve, 99) == approx((2.5, np.std([1, 2, 3, 4]) / 2))


def test_someone_censored_at_a_time_is_at_risk_at_it_despite_rounding_error():
    assert km([0.1 + 0.2, 0.3, 1], [1, 0, 0]).at(0.3)[0] == approx(2 / 3)


def test_a_negative_time_is_refused():
    with pytest.raises(FitError, match="1 of the times is negative"):
        km([-1, 2], [1, 1])


def test_aalen_johansen_agrees_with_cuminc():
    # timepoints(cuminc(m$t, m$c, m$sex), 120), for women
    women = mgus()[mgus().sex == "F"]
    risk, se = curves.aalen_johansen(women.t.values, women.event.values, women.competing.values).at(120)
    assert (risk, se**2) == approx((0.073885664376, 0.0001162397817), rel=1e-9)


def test_tied_events_of_two_kinds_are_not_put_in_an_order():
    cause = np.array([1, 2, 1, 0])
    assert curves.aalen_johansen(np.array([1.0, 1, 2, 2]), cause == 1, cause == 2).at(2)[0] == approx(0.5)
