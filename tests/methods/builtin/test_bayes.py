import pytest
from pytest import approx

from tests.support.running import check, load, run
from trialsap.analysis.blank import blank_results

PLAN = """
trialsap: 1
trial: {name: T, seed: 1}
data:
  arm: arm
  control: C
  variables:
    arm: {type: category, levels: [A, C]}
    site: {type: category, levels: [Hull, Leeds, York]}
    y: {type: number}
derived:
  event: y > 5
  given: arm == "A"
  twice: site == "York"
methods:
  m: {%s}
outcomes:
  o: {variable: %s, methods: [m]}
"""
DATA = "arm,site,y\nC,Leeds,1\nC,Leeds,2\nC,York,3\nC,York,6\nA,Leeds,5\nA,Leeds,7\nA,York,8\nA,York,12\n"
PRIORS = "priors: {Flat: , Hopeful: {C: {beta: [7, 3]}, A: {beta: [3, 2]}}}"


def rows(method, variable="event"):
    results = run(PLAN % (method, variable), DATA)
    return lambda statistic, arm="A", **keys: results.get(outcome="o", method="m", statistic=statistic, arm=arm, **keys)


def test_each_named_prior_gives_its_own_rows():
    # Integrated in R: P(A < C) for beta(4, 2) against beta(2, 4), and for beta(6, 3) against beta(8, 6).
    row = rows(f"use: bayes_log_binomial, below: [1], above: [1], {PRIORS}")
    assert row("probability_below", level="Flat", term="1").value == approx(0.10317, abs=0.006)
    assert row("probability_above", level="Hopeful", term="1").value == approx(1 - 0.30991, abs=0.008)
    assert row("effective_sample_size", arm="", level="Hopeful").value >= 4000


def test_a_shell_has_the_priors_summary_and_the_keys_of_a_run():
    plan = PLAN % (f"use: bayes_log_binomial, below: [1], prior_below: [0.82], {PRIORS}", "event")
    shell = {row.key: row.value for row in blank_results(load(plan)).where(method="m")}
    real = {row.key: row.value for row in run(plan, DATA).where(method="m")}
    assert shell.keys() == real.keys()
    known = {key[4:]: value for key, value in shell.items() if value is not None}
    assert all(real[key] == value for key, value in shell.items() if value is not None)
    # The figures of section 9.7 of the RePHILL plan.
    assert known["Hopeful", "", "A", "0.82", "prior_probability_below"] == approx(0.444, abs=5e-4)
    assert known["Hopeful", "", "C", "0.025", "prior_quantile"] == approx(0.400, abs=5e-4)
    assert known["Hopeful", "", "C", "", "prior_variance"] == approx(0.019, abs=5e-4)


def test_flat_posterior_means_are_least_squares_against_the_first_level_that_occurs():
    # The design is balanced, so the coefficients are differences of means: 8 - 3, and 7.25 - 3.75.
    row = rows("use: bayes_linear, adjust: [site]", "y")
    assert row("posterior_mean").value == approx(5, abs=0.03)
    assert row("posterior_mean", arm="", term="site=York").value == approx(3.5, abs=0.03)


def test_a_redundant_covariate_changes_nothing_in_a_linear_model():
    assert rows("use: bayes_linear, adjust: [site, twice]", "y")("mean_difference").value == approx(5, abs=0.03)


@pytest.mark.parametrize(
    ("use", "variable", "statistic"), [("linear", "y", "mean_difference"), ("log_binomial", "event", "risk_ratio")]
)
def test_an_arm_that_a_covariate_determines_has_no_estimate(use, variable, statistic):
    row = rows(f"use: bayes_{use}, adjust: [given]", variable)(statistic)
    assert row.value is None
    assert "the arm cannot be told apart from the covariates" in row.note


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("use: bayes_log_binomial, prior: {B: {beta: [1, 1]}}", "no arm 'B'"),
        ("use: bayes_log_binomial, prior: {A: {beta: [0, 1]}}", "prior.A.beta"),
        (f"use: bayes_log_binomial, prior: {{A: {{beta: [1, 1]}}}}, {PRIORS}", "does not go with 'priors'"),
        ("use: bayes_log_binomial, below: [0]", "a risk ratio is above 0"),
        ("use: bayes_identity_binomial, below: [-10]", "Write -0.1 for -10%"),
        ("use: bayes_identity_binomial, below: [0, 0.0]", "listed twice"),
    ],
)
def test_what_makes_no_sense_is_refused(options, message):
    (fault,) = check(PLAN % (options, "event"))
    assert message in fault
