import numpy as np
import pytest
from pytest import approx
from scipy import signal, stats

from trialsap.stats.bayes import priors, sampler
from trialsap.stats.bayes.binomial import binomial_posterior
from trialsap.stats.bayes.draws import diagnose, highest_density
from trialsap.stats.bayes.linear import linear_posterior
from trialsap.stats.fit import FitError


def random():
    return np.random.default_rng(1)


@pytest.mark.parametrize(
    ("treated", "control", "expected", "within"),
    [
        ((1, 1), (1, 1), (0.410, 0.350, 0.325), 5e-4),
        ((50, 25), (50, 25), (0.0441, 0.0015, 0.0002), 5e-5),
        ((3, 2), (7, 3), (0.444, 0.312, 0.054), 5e-4),
    ],
)
def test_prior_probabilities_match_those_of_the_rephill_plan_recomputed_in_r(treated, control, expected, within):
    below = [priors.ratio_below(treated, control, threshold) for threshold in (0.82, 0.7, 1.54)]
    assert (below[0], below[1], 1 - below[2]) == approx(expected, abs=within)


def test_the_difference_of_two_uniform_risks_is_triangular():
    below = [priors.difference_below((1, 1), (1, 1), threshold) for threshold in (-1.5, -0.2, 0, 0.5, 1)]
    assert below == approx([0, 0.32, 0.5, 0.875, 1], abs=1e-12)


def test_a_sharp_prior_against_a_flat_one_is_integrated_exactly():
    # Against a uniform risk, P(treated < control) is one minus the treated mean.
    assert priors.ratio_below((3000, 7000), (1, 1), 1) == approx(0.7, abs=1e-9)


def test_the_hdi_is_the_shortest_interval():
    exponential = -np.log(1 - (np.arange(100_000) + 0.5) / 100_000)
    assert highest_density(exponential, 0.95) == approx((0, np.log(20)), abs=1e-3)


def test_the_effective_size_of_an_autoregression_is_its_theoretical_one():
    chains = signal.lfilter([1], [1, -0.8], random().normal(size=(1, 4, 50_000)))
    assert diagnose(chains).effective_size == approx(200_000 * 0.2 / 1.8, rel=0.06)


def test_r_hat_sees_chains_that_disagree():
    # The half chains' means are ±1, with variance 8/7.
    chains = random().normal(size=(1, 4, 20_000)) + np.array([-1, -1, 1, 1])[:, None]
    assert diagnose(chains).r_hat == approx(np.sqrt(1 + 8 / 7), abs=0.01)


@pytest.mark.parametrize("walks", [False, True])
@pytest.mark.parametrize("link", ["log", "identity"])
def test_the_adjusted_posterior_matches_integration_over_a_grid(link, walks, monkeypatch):
    if walks:
        monkeypatch.setattr(sampler, "_fit_proposal", lambda *_: None)
    cells = [(0, 0, 0, 8), (1, 0, 1, 6), (0, 1, 9, 10), (1, 1, 4, 8)]  # arm, site, events, participants
    arm, site, y = np.array([(a, s, k < events) for a, s, events, n in cells for k in range(n)], dtype=float).T
    shapes = np.array([[7.0, 3], [3, 2]])
    drawn = binomial_posterior(link, y, arm.astype(int), site[:, None], shapes, np.eye(1), random())

    steps = (np.arange(120) + 0.5) / 120
    control, treated, effect = np.meshgrid(steps, steps, (2 * steps - 1) * (4 if link == "log" else 1.3), sparse=True)
    weight = stats.beta.pdf(control, 7, 3) * stats.beta.pdf(treated, 3, 2) * stats.norm.pdf(effect)
    for a, s, events, n in cells:
        base, shift = (control, treated)[a], effect * (s - site.mean())
        risk = base * np.exp(shift) if link == "log" else base + shift
        weight = weight * np.where((risk > 0) & (risk < 1), risk**events * (1 - risk) ** (n - events), 0)
    contrast = np.log(treated / control) if link == "log" else treated - control
    mean = (weight * contrast).sum() / weight.sum()
    sd = np.sqrt((weight * (contrast - mean) ** 2).sum() / weight.sum())

    assert drawn.effective_size >= 4000
    assert (drawn.draws[1] - drawn.draws[0]).mean() == approx(mean, abs=0.06 * sd)
    assert (drawn.draws[1] - drawn.draws[0]).std() == approx(sd, rel=0.05)


def test_a_posterior_that_the_sampler_cannot_cover_is_a_failed_fit():
    def improper(points):
        return np.zeros(points.shape[1])

    with pytest.raises(FitError, match=r"effective sample size of .* where 4,000"):
        sampler.sample(improper, np.zeros(3), np.eye(3), random())


X = np.column_stack([np.ones(8), [0, 0, 0, 0, 1, 1, 1, 1]])
Y = np.array([1.0, 2, 3, 6, 5, 7, 8, 12])


def test_the_flat_linear_posterior_is_the_least_squares_t():
    # The difference is 5, with standard error sqrt(40 / 6 / 2), on 6 degrees of freedom.
    effect = linear_posterior(X, Y, [1], None, random()).draws[1]
    assert stats.kstest(effect, stats.t(6, 5, np.sqrt(40 / 12)).cdf).statistic < 0.008


@pytest.mark.parametrize(("mean", "sd"), [(0, 2), (-20, 3)])
def test_a_normal_prior_multiplies_that_t(mean, sd):
    grid = np.linspace(-40, 30, 14_001)
    below = np.cumsum(stats.t.pdf(grid, 6, 5, np.sqrt(40 / 12)) * stats.norm.pdf(grid, mean, sd))
    effect = linear_posterior(X, Y, [1], (mean, sd), random()).draws[1]
    assert stats.kstest(effect, lambda at: np.interp(at, grid, below / below[-1])).statistic < 0.008
