"""Each estimator against R 4.2, on the data `d` of `tests.support.regression.epilepsy`, adjusted for age.

The figures are the arm's coefficient and standard error, then any parameter. Fits were run to a tolerance of 1e-12.
"""

import math

import numpy as np
import pytest
from pytest import approx

from tests.support.regression import counts, effect, epilepsy, fit
from trialsap.methods import statistics
from trialsap.stats.regression.normality import anderson_darling

EXPECTED, ROBUST = {"information": "expected"}, {"robust": True}

INDEPENDENT = [
    # glm(high ~ trt + age, binomial(link)). Observed information is from numDeriv::hessian, and robust errors from
    # sandwich::sandwich, or from sandwich::estfun between the inverses of that Hessian.
    ("logistic", "high", {}, -0.384150793, 0.263526523),
    ("log_binomial", "high", {}, -0.187617757, 0.133602398),
    ("log_binomial", "high", EXPECTED, -0.187617757, 0.134260496),
    ("log_binomial", "high", ROBUST, -0.187617757, 0.134067997),
    ("log_binomial", "high", EXPECTED | ROBUST, -0.187617757, 0.134163364),
    ("identity_binomial", "high", {}, -0.0958512996, 0.0651594178),
    ("identity_binomial", "high", EXPECTED, -0.0958512996, 0.0651388499),
    ("identity_binomial", "high", ROBUST, -0.0958512996, 0.0651594176),
    ("identity_binomial", "high", EXPECTED | ROBUST, -0.0958512996, 0.0651243389),
    ("poisson_robust", "high", {}, -0.196043348, 0.134177202),
    # lm(plus ~ trt + age), lm(log(plus) ~ trt + age), glm(plus ~ trt + age, Gamma("log"))
    ("linear", "plus", {}, -0.756600104, 1.62170609),
    ("linear", "plus", {"transform": "log"}, -0.220370754, 0.123943193),
    ("gamma", "plus", {}, -0.124863747, 0.173222732),
    # glm(y ~ trt + age + offset(log(weeks)), poisson, weights = period), and glmmTMB with nbinom2
    ("poisson", "count", {}, -0.0925137546, 0.0455961834),
    ("poisson", "count", ROBUST, -0.0925137546, 0.185313644),
    ("poisson", "count", {"weights": "period"}, -0.111992087, 0.029278086),
    ("poisson", "count", {"weights": "period"} | ROBUST, -0.111992087, 0.193712508),
    ("negative_binomial", "count", {}, -0.129401526, 0.159289931),
    # ordinal::clm(grade ~ trt + age)
    ("proportional_odds", "grade", {}, -0.449637711, 0.235995097),
]

RANDOM = [
    # glmer(nAGQ = 75), glmer(nAGQ = 25) and clmm(nAGQ = 50), each with (1 | subject)
    ("logistic", "high", -0.843034946, 0.911932494, 8.70128712),
    ("poisson", "count", -0.30288084, 0.254426097, 0.874216071),
    ("proportional_odds", "grade", -1.0530908, 0.814499955, 8.26089372),
    # nlminb and numDeriv on the marginal likelihood, with dnbinom, dgamma or dpois summed over a fine grid
    ("negative_binomial", "count", -0.30530178, 0.25951786, 0.840638742),
    ("gamma", "plus", -0.235703423, 0.207831918, 0.564063926),
    ("poisson_robust", "high", -0.207834423, 0.222418962, 0.199208551),
]

EXCHANGEABLE = [
    # geepack::geese.fit(corstr = "exchangeable") on d[-seq(1, 236, by = 7), ]
    ("logistic", "high", -0.3749159, 0.439089087, 0.564409041),
    ("log_binomial", "high", -0.177492894, 0.223536214, 0.565433789),
    ("identity_binomial", "high", -0.0936190419, 0.108382409, 0.564288883),
    ("poisson_robust", "high", -0.191614819, 0.223892139, 0.569539997),
    ("linear", "plus", -0.363297835, 2.55851358, 0.96867234),
    ("gamma", "plus", -0.080744962, 0.27695469, 0.957393303),
]


def linked(row):
    return (math.log(row.value) if statistics()[row.statistic].scale == "ratio" else row.value), row.se


def unbalanced(outcome):
    return epilepsy(outcome).take(np.arange(236) % 7 > 0)


@pytest.mark.parametrize(("use", "outcome", "options", "estimate", "se"), INDEPENDENT)
def test_independent_rows(use, outcome, options, estimate, se):
    assert linked(effect(use, epilepsy(outcome), adjust=["age"], **options)) == approx((estimate, se), rel=1e-6)


@pytest.mark.parametrize(("use", "outcome", "estimate", "se", "variance"), RANDOM)
def test_a_random_intercept(use, outcome, estimate, se, variance):
    rows = fit(use, epilepsy(outcome), adjust=["age"], random="subject")
    found = (*linked(next(iter(rows))), rows.get(statistic="random_variance").value)
    assert found == approx((estimate, se, variance), rel=1e-4)


@pytest.mark.parametrize(("use", "outcome", "estimate", "se", "correlation"), EXCHANGEABLE)
def test_an_exchangeable_gee(use, outcome, estimate, se, correlation):
    rows = fit(use, unbalanced(outcome), adjust=["age"], cluster="subject")
    found = (*linked(next(iter(rows))), rows.get(statistic="working_correlation").value)
    assert found == approx((estimate, se, correlation), rel=1e-6)


@pytest.mark.parametrize(
    ("use", "outcome", "expected"),
    [
        ("negative_binomial", "count", (-0.129401529, 0.326307356)),
        ("proportional_odds", "grade", (-0.449637711, 0.392460725)),
    ],
)
def test_an_independent_gee(use, outcome, expected):
    """glm at the fitted theta with sandwich::vcovCL(type = "HC0", cadjust = FALSE); clm with numerical scores."""
    row = effect(use, epilepsy(outcome), adjust=["age"], cluster="subject", correlation="independent")
    assert linked(row) == approx(expected, rel=1e-6)


def test_an_exchangeable_negative_binomial_gee():
    """geepack has no such family, so the equations were solved in R with whole matrices, at glmmTMB's dispersion."""
    row = effect("negative_binomial", epilepsy("count"), adjust=["age"], cluster="subject")
    assert linked(row) == approx((-0.136816662, 0.324629807), rel=1e-6)


def test_a_log_binomial_random_intercept():
    """The indomethacin trial by site (Elmunzer 2012). In R, the marginal likelihood summed over a fine grid."""
    placebo, active = [(25, 87), (26, 207), (1, 12), (0, 1)], [(11, 77), (15, 206), (1, 10), (0, 2)]
    cells = [(arm, str(site), *cell) for arm, each in (("A", placebo), ("B", active)) for site, cell in enumerate(each)]
    rows = fit("log_binomial", counts(*cells), random="g")
    found = (*linked(next(iter(rows))), rows.get(statistic="random_variance").value)
    assert found == approx((-0.6033126832, 0.2205974635, 0.1203313957), rel=1e-4)


def test_an_adjusted_risk_weighs_levels_equally():
    """emmeans(glm(high ~ trt + older + age, binomial), ~trt, type = "response")."""
    rows = fit("logistic", epilepsy("high"), adjust=["older", "age"], means=True)
    row = rows.get(statistic="least_squares_risk", arm="progabide")
    assert (row.value, row.se, row.lower, row.upper) == approx((0.44537465, 0.045092316, 0.35958526, 0.53454755))


def test_reml_with_satterthwaite_degrees_of_freedom():
    """lmerTest::lmer(plus ~ trt + age + (1 | subject), d[-seq(1, 236, by = 7), ]), and anova against no arm."""
    rows = fit("linear", unbalanced("plus"), adjust=["age"], random="subject")
    row, variance = next(iter(rows)), rows.get(statistic="random_variance").value
    found = (row.value, row.se, variance, row.df, row.p)
    assert found == approx((-0.341803644, 2.91305364, 117.872808, 56.4266345, 0.907011114), rel=1e-5)
    row = effect("linear", unbalanced("plus"), adjust=["age"], random="subject", test="likelihood_ratio")
    assert row.p == approx(0.904560983)


@pytest.mark.parametrize(
    ("use", "outcome", "options", "p"),
    [("gamma", "plus", {}, 0.49286235), ("logistic", "high", {"random": "subject"}, 0.3516364291)],
)
def test_likelihood_ratio_tests(use, outcome, options, p):
    """drop1(test = "LRT") of the glm, and anova of two glmer fits."""
    assert effect(use, epilepsy(outcome), adjust=["age"], test="likelihood_ratio", **options).p == approx(p, rel=1e-5)


@pytest.mark.parametrize("work", [0, 1e9])
def test_firth_profiles_the_penalised_likelihood(work, monkeypatch):
    """Firth's modified scores iterated in R, with nlminb and uniroot for the profile."""
    monkeypatch.setattr("trialsap.stats.regression.firth.EXACT_WORK", work)
    row = effect("firth_logistic", epilepsy("high"), adjust=["age"], test="likelihood_ratio")
    found = (*linked(row), math.log(row.lower), math.log(row.upper), row.p)
    assert found == approx((-0.379183446, 0.263485845, -0.89530579, 0.132500014, 0.146573186), rel=1e-5)


def test_a_subgroup_has_effects_and_an_interaction_from_one_model():
    """glm(high ~ trt * older + age, binomial), and drop1(test = "LRT")."""
    data = epilepsy("high", subgroup="older")
    rows = fit("logistic", data, adjust=["age", "older"])
    assert linked(rows.get(statistic="odds_ratio", arm="progabide", level="no")) == approx((-0.27676609, 0.36724577))
    assert linked(rows.get(statistic="odds_ratio", arm="progabide", level="yes"))[0] == approx(-0.27676609 - 0.20235469)
    assert rows.get(statistic="interaction").p == approx(0.7050053825)
    rows = fit("logistic", data, adjust=["age"], test="likelihood_ratio")
    assert rows.get(statistic="interaction").value == approx(0.14336053)


def test_the_standardised_risk_difference():
    """The mean difference of glm's predictions, with numDeriv::grad for the delta method."""
    rows = fit("logistic", epilepsy("high"), adjust=["age"], standardise=True)
    assert linked(rows.get(statistic="risk_difference", arm="progabide")) == approx((-0.09559101368, 0.06514389687))


def test_a_linear_trend_takes_the_place_of_the_arm():
    """lm(plus ~ period + age)."""
    rows = fit("linear", epilepsy("plus"), adjust=["age"], trend={"variable": "period", "per": 2})
    assert rows.get(statistic="test").p == approx(0.498625104144)
    assert linked(rows.get(statistic="mean_difference", term="period")) == approx((2 * -0.4881355932, 2 * 0.7202672399))
    assert linked(rows.get(statistic="intercept")) == approx((13.3639992965, 4.1511085789))


def test_a_spline_trend():
    """glm(high ~ ns(lbase) + age, binomial), with knots at the 5th, 35th, 65th and 95th centiles."""
    trend = {"variable": "lbase", "knots": 4, "at": [1], "reference": 0}
    rows = fit("logistic", epilepsy("high"), adjust=["age"], trend=trend, test="likelihood_ratio")
    assert linked(rows.get(statistic="odds_ratio", term="lbase=1")) == approx((3.52871455, 0.8403892705))
    assert [rows.get(statistic=name).value for name in ("test", "linearity")] == approx([121.5602945, 3.898213916])
    series = rows.get(statistic="test").series
    assert np.interp(1, series["x"], np.log(series["curves"][""]["value"])) == approx(3.5287, abs=1e-3)


def test_a_number_that_interacts_with_the_arm():
    """glm(high ~ trt * lbase, binomial)."""
    rows = fit("logistic", epilepsy("high"), interaction={"variable": "lbase", "at": 0})
    assert rows.get(statistic="interaction").p == approx(0.4659649459)
    assert linked(rows.get(statistic="odds_ratio", arm="progabide", level="0")) == approx((-0.93876331, 0.36767444))
    assert linked(rows.get(statistic="odds_ratio", arm="progabide", term="lbase")) == approx((0.52373049, 0.71836401))


def test_a_spline_that_interacts_with_the_arm():
    """anova of lm(plus ~ trt * ns(lbase)) against trt + ns(lbase), and against trt * lbase."""
    rows = fit("linear", epilepsy("plus"), interaction={"variable": "lbase", "knots": 4, "at": 1})
    assert [rows.get(statistic=name).value for name in ("interaction", "linearity")] == approx([9.2584, 30.58713], 1e-5)
    assert linked(rows.get(statistic="mean_difference", arm="progabide", level="1")) == approx((4.1028616, 1.8771609))


def test_the_score_test_of_proportional_odds():
    """The score and expected information of the model with a slope for each cut, by numDeriv at clm's fit."""
    rows = fit("proportional_odds", epilepsy("grade"), adjust=["age"], checks="proportional_odds")
    row = rows.get(statistic="proportional_odds")
    assert (row.value, row.df) == (approx(6.043384733), 4)


def test_the_normality_of_residuals():
    """nortest::ad.test(resid(lm(log(plus) ~ trt + lbase)))."""
    data = epilepsy("plus")
    row = fit("linear", data, adjust=["lbase"], transform="log", checks="normality").get(statistic="normality")
    assert (row.value, row.p) == approx((2.658655697, 1.014521216e-06))
    assert row.series["fitted"] + row.series["residuals"] == approx(np.log(data.outcome["variable"].values))


@pytest.mark.parametrize(("n", "power", "p"), [(8, 0.5, 0.91216109), (20, 0.5, 0.58058719), (30, 0.5, 0.30327287)])
def test_each_range_of_the_anderson_darling_approximation(n, power, p):
    """nortest::ad.test(sqrt(1:n))."""
    assert anderson_darling(np.arange(1, n + 1) ** power)[1] == approx(p)
