import numpy as np
import pytest
from pytest import approx

from trialsap.stats.fit import FitError
from trialsap.stats.imputation import levels, numbers
from trialsap.stats.imputation.chained import Chained
from trialsap.stats.imputation.normal import Normal, adaptive_threshold
from trialsap.stats.imputation.variates import Variate

NAN = np.nan
X = np.array([[-1.5, -1, -0.8, -0.4, -0.2, 0, 0.1, 0.3, 0.6, 0.9, 1.2, 1.6]])
Y = np.array([0, 0, 1, 0, 2, 1, 0, 2, 1, 2, 1, 2])
WEIGHTS = np.array([1, 2, 1, 1, 2, 1, 1, 1, 2, 1, 1, 2]) * 1e8  # so heavy that the prior does not count


def variate(name, values, model="linear"):
    values = np.array(values, dtype=float)
    return Variate(name, values, np.ones(len(values), bool), model in ("logistic", "multinomial", "ordinal"), model)


def draws(sampler, name, count):
    random = np.random.default_rng(1)
    return np.array([sampler.draw(random)[name].values for _ in range(count)])


def test_the_logistic_fit_matches_glm():
    # glm(y > 0 ~ x, binomial, weights = w); a cut point is minus the intercept
    assert levels.fit_ordinal(X, np.minimum(Y, 1), WEIGHTS) == approx([-1.3240329377, 2.8259288149])


def test_the_ordinal_fit_matches_clm():
    assert levels.fit_ordinal(X, Y, WEIGHTS) == approx([-0.89048343888, 1.04318554089, 1.71551192474])


def test_the_multinomial_fit_matches_multinom():
    expected = [0.68910711126, 2.5521575857, 0.54805317033, 3.206557636]
    assert levels.fit_multinomial(X, Y, WEIGHTS) == approx(expected, rel=1e-5)


@pytest.mark.parametrize("model", ["logistic", "ordinal", "multinomial"])
def test_a_perfectly_predicted_level_is_imputed_as_predicted(model):
    x = np.tile(np.arange(2 if model == "logistic" else 3), 61)
    y = np.where(np.arange(len(x)) < x.max() + 1, NAN, x)
    predictors = [variate("x", x, "multinomial"), variate("copy", x, "multinomial")]
    assert (draws(Chained([variate("y", y, model), *predictors]), "y", 100) == np.unique(x)).mean() > 0.97


def test_a_level_that_nobody_has_is_never_imputed():
    y = variate("y", [0, 2, 3, 0, 2, 3, NAN], "multinomial")
    assert set(draws(Chained([y]), "y", 100).ravel()) == {0, 2, 3}
    assert set(draws(Chained([variate("y", [1, 1, NAN], "logistic")]), "y", 5).ravel()) == {1}


def test_a_donor_is_one_of_the_nearest():
    found = numbers.nearest(np.array([9.0, 1, 5, 4, 2, 7]), np.full(200, 4.4), 3, np.random.default_rng(1))
    assert set(found) == {2, 3, 4}


def test_each_recipient_breaks_its_own_ties():
    offered = np.repeat([0.0, 1.0], 50)
    assert set(numbers.nearest(offered, np.zeros(100_000), 5, np.random.default_rng(1))) == set(range(50))


def test_matching_is_proper_where_all_predictions_tie():
    # The mean of 400 draws varies by var(y)/100 for the donors and var(y)/400 for the draws.
    y = variate("y", [*range(100), *[NAN] * 400], "predictive_mean_matching")
    means = draws(Chained([y]), "y", 600).mean(axis=1)
    assert means.var() == approx(833.25 * (1 / 100 + 1 / 400), rel=0.15)


@pytest.mark.parametrize("sampler", [Chained, Normal])
def test_a_normal_draw_has_the_least_squares_predictive_distribution(sampler):
    # The residuals are orthogonal to x, so at x = 20 the draw is t on 10 df about 20, scaled as a prediction.
    x = [*range(1, 13), 20]
    y = np.array(x) + np.array([1, -1, -1, 1, 2, -2, -2, 2, 0.4472, -0.4472, -0.4472, 0.4472, NAN])
    squares = 20.8
    drawn = draws(sampler([variate("y", y), variate("x", x)]), "y", 1500)
    assert drawn.mean() == approx(20, abs=0.2)
    assert drawn.var() == approx(squares / 10 * (1 + 1 / 12 + 13.5**2 / 143) * 10 / 8, rel=0.15)


@pytest.mark.parametrize("sampler", [Chained, Normal])
def test_variables_with_gaps_predict_each_other_despite_collinear_predictors(sampler):
    random = np.random.default_rng(2)
    z, a = random.normal(size=(2, 400))
    b = a + 0.3 * random.normal(size=400)
    gaps = [variate("a", np.r_[[NAN] * 60, a[60:]]), variate("b", np.r_[b[:-60], [NAN] * 60])]
    made = sampler([*gaps, variate("z", z), variate("twice", 2 * z)])
    assert np.corrcoef(draws(made, "a", 10).mean(axis=0), a[:60])[0, 1] > 0.9
    assert np.corrcoef(draws(made, "b", 10).mean(axis=0), b[-60:])[0, 1] > 0.9


def test_monotone_gaps_need_no_cycles_and_others_do():
    first = variate("a", [1, 2, 3, 4, NAN])
    assert Chained([first, variate("b", [1, 2, 4, NAN, NAN])]).cycles == 0
    assert Chained([first, variate("b", [1, 2, NAN, NAN, 4])]).cycles == 10


def test_the_normal_chain_is_longer_where_more_information_is_missing():
    # With nine in ten missing EM converges at a rate of about 0.9, and 0.9²⁹ is below 0.05. Alone, y needs no chain.
    y, other = np.random.default_rng(1).normal(size=(2, 3000))
    y[300:], other[0] = NAN, NAN
    assert Normal([variate("y", y), variate("other", other)]).cycles == approx(29, abs=4)
    assert Normal([variate("y", y)]).cycles == 1


@pytest.mark.parametrize("sampler", [Chained, Normal])
def test_too_few_observed_values_are_refused(sampler):
    with pytest.raises(FitError, match="y could not be imputed, as there are too few observed values"):
        draws(sampler([variate("y", [1, 3, NAN, NAN]), variate("x", [1, 2, 3, 4])]), "y", 1)


def test_adaptive_rounding_keeps_a_rare_level_as_rare():
    assert adaptive_threshold(0.1) == approx(0.1 + 1.2815516 * 0.3)
    y = variate("y", [*[1] * 30, *[0] * 570, *[NAN] * 200], "logistic")
    assert draws(Normal([y]), "y", 60).mean() == approx(0.05, abs=0.008)


def test_a_delta_adds_to_the_log_odds():
    # Even odds, multiplied by 3, are a risk of 0.75.
    y = variate("y", [0, 1] * 5000 + [NAN] * 5000, "logistic")
    drawn = Chained([y]).draw(np.random.default_rng(1))["y"]
    assert (drawn.shifted(np.zeros(5000)) == drawn.values).all()
    assert drawn.shifted(np.full(5000, np.log(3))).mean() == approx(0.75, abs=0.02)
