import numpy as np
import pytest
from pytest import approx

from tests.support.survival_data import mgus, veteran
from trialsap.stats.fit import FitError, Separation
from trialsap.stats.survival.cox import cox, drift, fine_gray

# f <- coxph(Surv(month, status) ~ trt + karno + age + strata(celltype), v, ties = ...); cox.zph(f); and cluster = g
COXPH = {
    "breslow": {
        "coefficients": [0.21999671996, -0.028775935652, -0.0051012467706],
        "se": [0.2024942321, 0.0054752376488, 0.0094399917137],
        "log_likelihood": -341.24016287,
        "zph": [0.23919164007, 4.3126758782, 0.84880373803, 6.9495779488],
        "robust": [0.13801258781, 0.0037941179023, 0.0062628496353],
    },
    "efron": {
        "coefficients": [0.30709116872, -0.035329835256, -0.0084261723604],
        "se": [0.20393682329, 0.0055762626608, 0.0094991325292],
        "log_likelihood": -319.36361902,
        "zph": [0.16755849225, 6.6859596561, 1.3477424826, 10.592140112],
        "robust": [0.16920547638, 0.0042431887233, 0.0073250055973],
    },
}


def errors(model):
    return np.sqrt(model.fit.covariance.diagonal())


@pytest.mark.parametrize("ties", COXPH)
def test_cox_agrees_with_coxph_on_tied_and_stratified_times(ties):
    v, expected = veteran(), COXPH[ties]
    data = (v[["trt", "karno", "age"]].values * 1.0, v.month.values, v.event.values)
    model = cox(*data, ties, v.cell.values)
    assert model.fit.coefficients == approx(expected["coefficients"], rel=1e-7)
    assert errors(model) == approx(expected["se"], rel=1e-7)
    assert model.fit.log_likelihood == approx(expected["log_likelihood"], rel=1e-10)
    assert errors(cox(*data, ties, v.cell.values, v.g.values)) == approx(expected["robust"], rel=1e-7)
    found = drift(model, *data[1:])
    assert [found.test(columns)[0] for columns in ([0], [1], [2], [0, 1, 2])] == approx(expected["zph"], rel=1e-7)


def test_a_category_is_tested_whole_and_the_residuals_are_those_of_cox_zph():
    # f <- coxph(Surv(time, status) ~ trt + karno + celltype, v, ties = "breslow")
    # cox.zph(f); cox.zph(f, terms = FALSE)$y
    v = veteran()
    x = np.column_stack([v.trt, v.karno, np.eye(4)[v.cell][:, 1:]])
    found = drift(cox(x, v.time.values, v.event.values), v.time.values, v.event.values)
    assert found.test([2, 3, 4]) == approx((14.357928462, 3), rel=1e-7)
    assert found.residuals[-3:, 0] == approx([0.30350789223, 0.29318554633, 0.25731307965], rel=1e-6)
    assert found.scaled_time[-3:] == approx([0.97298646797, 0.98199097865, 0.99099548932], rel=1e-9)


def test_fine_gray_agrees_with_crr():
    # crr(m$t, m$c, cbind(m$sex == "M", m$age), gtol = 1e-12)
    m = mgus()
    model = fine_gray(np.column_stack([m.sex == "M", m.age]) * 1.0, m.t.values, m.event.values, m.competing.values)
    assert model.fit.coefficients == approx([-0.26003823787, -0.017338153424], rel=1e-7)
    assert errors(model) == approx([0.18568103479, 0.0057371032332], rel=1e-7)


def test_doubling_each_row_within_its_cluster_leaves_the_fine_gray_errors_unchanged():
    m = mgus()
    rows = np.repeat(np.arange(len(m)), 2)
    data = (np.column_stack([m.sex == "M", m.age]) * 1.0, m.t.values, m.event.values, m.competing.values)
    assert errors(fine_gray(*(part[rows] for part in data), rows)) == approx([0.18568103479, 0.0057371032332], rel=1e-7)


def test_a_monotone_likelihood_is_found_though_both_arms_have_events():
    with pytest.raises(Separation):
        cox(np.array([[1.0], [1], [0], [0]]), np.array([1.0, 2, 3, 4]), np.ones(4, dtype=bool))


def test_rows_that_inform_another_coefficient_are_never_set_aside():
    x = np.column_stack([np.repeat([1.0, 0], 3), [0, 1, 0, 1, 0, 1]])
    with pytest.raises(FitError, match="the likelihood has no maximum"):
        cox(x, np.arange(1.0, 7), np.ones(6, dtype=bool))


def test_a_level_with_no_events_is_set_aside():
    x = np.array([[1.0, 0], [0, 0], [1, 0], [0, 0], [1, 1], [1, 1]])
    with pytest.raises(Separation) as caught:
        cox(x, np.array([1.0, 2, 3, 3, 3, 3]), np.arange(6) < 2)
    assert caught.value.rows.tolist() == [False] * 4 + [True] * 2


def test_a_hazard_ratio_worked_from_the_score():
    # Events at 1 (treated) and 2 (control), with one more of each at risk: 1/(1 + r) - r/(2 + r) is 0 at √2.
    model = cox(np.array([[1.0], [0], [1], [0]]), np.array([1.0, 2, 3, 3]), np.arange(4) < 2)
    assert np.exp(model.fit.coefficients[0]) == approx(np.sqrt(2), rel=1e-7)
