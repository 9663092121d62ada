"""Each estimator of our own that a library also has, held against that library on seeded data."""

from functools import partial

import numpy as np
import pytest
import statsmodels.api as sm
from lifelines import NelsonAalenFitter
from pytest import approx
from scipy import special, stats
from statsmodels.duration.survfunc import CumIncidenceRight, survdiff
from statsmodels.miscmodels.ordinal_model import OrderedModel
from statsmodels.sandbox.regression.gmm import IV2SLS
from statsmodels.stats.diagnostic import normal_ad
from statsmodels.stats.proportion import confint_proportions_2indep, proportion_confint

from trialsap.stats import contingency, fisher, instrumental, means, ranks
from trialsap.stats.exact_odds import exact_odds_ratio
from trialsap.stats.regression import glm, linear, normality, ordinal
from trialsap.stats.survival import cox, curves, rank_tests

pytestmark = pytest.mark.filterwarnings("ignore:.*link function does not respect")

N, RANDOM = 300, np.random.default_rng(11)
ARM, SITE = RANDOM.integers(0, 2, N), RANDOM.integers(0, 3, N)
X = np.column_stack([np.ones(N), ARM, RANDOM.uniform(-1, 1, N)])
SIGNAL = X @ [-0.8, -0.4, 0.3]
EVENT = (RANDOM.random(N) < special.expit(SIGNAL)).astype(float)
SCORE = SIGNAL + RANDOM.normal(size=N)
COST = RANDOM.gamma(2, np.exp(SIGNAL))
COUNT = RANDOM.poisson(4 * COST).astype(float)
TIME, CAUSE = np.ceil(RANDOM.exponential(30 * np.exp(-SIGNAL))), RANDOM.integers(0, 3, N)
FAMILIES, LINKS = sm.families, sm.families.links


def agree(fit, other, rel=1e-6):
    count = len(fit.coefficients)
    assert fit.coefficients == approx(other.params[:count], rel=rel)
    assert np.sqrt(np.diag(fit.covariance)) == approx(other.bse[:count], rel=rel)


@pytest.mark.parametrize(
    ("ours", "y", "family", "link", "errors"),
    [
        (glm.logistic, EVENT, FAMILIES.Binomial, LINKS.Logit, "nonrobust"),
        (lambda x, y: glm.bounded_binomial(x, y, "log", "expected"), EVENT, FAMILIES.Binomial, LINKS.Log, "nonrobust"),
        (partial(glm.bounded_binomial, link="identity", robust=True), EVENT, FAMILIES.Binomial, LINKS.Identity, "HC0"),
        (glm.poisson, COUNT, FAMILIES.Poisson, LINKS.Log, "nonrobust"),
        (lambda x, y: glm.poisson(x, y, robust=True), EVENT, FAMILIES.Poisson, LINKS.Log, "HC0"),
        (glm.gamma, COST, FAMILIES.Gamma, LINKS.Log, "nonrobust"),
        (linear.least_squares, SCORE, FAMILIES.Gaussian, LINKS.Identity, "nonrobust"),
    ],
)
def test_generalised_linear_models_agree_with_statsmodels(ours, y, family, link, errors):
    agree(ours(X, y), sm.GLM(y, X, family(link())).fit(tol=1e-13, cov_type=errors))


def test_the_negative_binomial_agrees_with_statsmodels():
    model = sm.NegativeBinomial(COUNT, X)
    agree(glm.negative_binomial(X, COUNT), model.fit(model.fit(disp=0).params, method="newton", disp=0))


def test_proportional_odds_agree_with_statsmodels():
    grade = np.digitize(SCORE, [-2, -1, 0])
    other = OrderedModel(grade, X[:, 1:], distr="logit").fit(method="newton", disp=0)
    agree(ordinal.proportional_odds(X[:, 1:], grade.astype(float)), other, rel=1e-5)


def test_the_estimates_of_a_random_intercept_agree_with_statsmodels():
    groups = np.arange(N) % 15
    y = SCORE + np.sin(groups)
    other = sm.MixedLM(y, X, groups).fit()
    assert linear.random_intercept(X, y, groups).coefficients == approx(other.fe_params, rel=1e-4)


@pytest.mark.parametrize("ties", ["breslow", "efron"])
def test_cox_regression_agrees_with_statsmodels(ties):
    other = sm.PHReg(TIME, X[:, 1:], CAUSE == 1, strata=SITE, ties=ties).fit()
    agree(cox.cox(X[:, 1:], TIME, CAUSE == 1, ties, SITE).fit, other)


def test_cumulative_incidence_agrees_with_statsmodels_whose_error_has_another_formula():
    ours, other = curves.aalen_johansen(TIME, CAUSE == 1, CAUSE == 2), CumIncidenceRight(TIME, CAUSE)
    assert ours.estimate == approx(other.cinc[0], rel=1e-12)
    assert ours.se[ours.at_risk > 30] == approx(other.cinc_se[0][ours.at_risk > 30], rel=0.01)


def test_the_cumulative_hazard_agrees_with_lifelines():
    other = NelsonAalenFitter(nelson_aalen_smoothing=False).fit(TIME, CAUSE == 1).cumulative_hazard_
    assert curves.nelson_aalen(TIME, CAUSE == 1).estimate == approx(other.to_numpy()[1:, 0], rel=1e-12)


def test_the_log_rank_test_agrees_with_statsmodels():
    other = survdiff(TIME, CAUSE == 1, SITE, strata=ARM)[0]
    assert rank_tests.log_rank(TIME, CAUSE == 1, SITE, ARM) == (approx(other, rel=1e-10), 2)


def test_two_stage_least_squares_agrees_with_statsmodels():
    received = np.column_stack([np.ones(N), ARM * (SITE > 0), X[:, 2]])
    other = IV2SLS(SCORE, received, X).fit()
    assert instrumental.two_stage_least_squares(received, X, SCORE).coefficients == approx(other.params, rel=1e-10)


def test_the_test_of_normality_agrees_with_statsmodels():
    assert normality.anderson_darling(SCORE) == approx(normal_ad(SCORE), rel=1e-9)


def test_score_intervals_agree_with_statsmodels():
    assert contingency.wilson(7, 40, 0.9) == approx(proportion_confint(7, 40, 0.1, "wilson"), rel=1e-10)
    other = confint_proportions_2indep(7, 40, 15, 44, method="newcomb")
    assert contingency.newcombe(7, 40, 15, 44, 0.95) == approx(other, rel=1e-10)


def test_tests_of_tables_agree_with_scipy_and_statsmodels():
    tables = contingency.crossed((SITE, 3), (ARM, 2), (EVENT, 2))
    table = tables.sum(axis=0)
    assert contingency.pearson(table)[0] == approx(stats.chi2_contingency(table, correction=False).statistic)
    assert fisher.fisher_exact(table) == approx(stats.fisher_exact(table).pvalue)
    ours, other = exact_odds_ratio(table[None], 0.95), stats.contingency.odds_ratio(table)
    assert (ours.odds_ratio, ours.lower, ours.upper) == approx((other.statistic, *other.confidence_interval()))
    stratified = sm.stats.StratifiedTable(list(tables)).test_null_odds().statistic
    assert contingency.cochran_mantel_haenszel(tables, "general")[0] == approx(stratified)


def test_tests_of_means_and_ranks_agree_with_scipy():
    groups = [np.round(SCORE[np.equal(SITE, site)], 1) for site in range(3)]
    difference, se, df = means.mean_difference(*groups[:2], pooled=False)
    other = stats.ttest_ind(*groups[:2], equal_var=False)
    assert (difference / se, df) == approx((other.statistic, other.df))
    assert means.one_way(groups)[0] == approx(stats.f_oneway(*groups).statistic)
    assert ranks.rank_sum(*groups[:2]).p() == approx(stats.mannwhitneyu(*groups[:2]).pvalue)
    assert ranks.kruskal_wallis(groups)[0] == approx(stats.kruskal(*groups).statistic)
