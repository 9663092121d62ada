"""Expected values are from nlme's gls and from emmeans, with w as a factor."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from tests.support.regression import faults, levelled
from tests.support.running import run
from tests.support.survival_data import blues, fit, sample
from trialsap.methods import methods
from trialsap.stats.fit import FitError


def trial(data=None, **keys):
    data = blues() if data is None else data
    outcome, arm = {"variable": data.y, "visit": 2 * data.w}, levelled(data.treatment, ["TAU", "BtheB"])
    return sample(
        "continuous", outcome, arm, participant=data.id, schedule=(2, 4, 6, 8), pre=data.pre, drug=data.drug, **keys
    )


def close(expected):
    return approx(expected, rel=2e-5)


@pytest.fixture(scope="module")
def row():
    """f <- gls(y ~ treatment * w + pre * w + drug, correlation = corAR1(form = ~ 1 | id))"""
    options = {"by_time": True, "means": True, "checks": "normality", "covariates_by_time": "pre"}
    return fit("repeated", trial(), covariance="ar1", adjust=["pre", "drug"], **options)


def test_effects_and_means_at_a_time_and_averaged_agree_with_emmeans(row):
    found = [
        row(name, arm="BtheB", time=time) for name in ("mean_difference", "least_squares_mean") for time in ("4", "")
    ]
    assert [each.value for each in found] == close([-3.1287655, -2.7155832, 13.865880, 13.053756])
    assert [each.se for each in found] == close([2.1124142, 1.7606921, 1.4394613, 1.1655681])
    assert row("mean_difference", term="pre", time="4").value == close(0.7261726523)


def test_joint_tests_are_wald_chi_squares(row):
    tests = [row(name) for name in ("arm_by_time", "time_effect", "model_test")]
    assert [test.value for test in tests] == close([0.4227154542, 16.54555195, 89.62750326])
    assert [test.df for test in tests] == [3, 3, 12]


def test_the_whole_output_agrees_with_gls(row):
    assert (row("intercept").value, row("intercept").se) == close((5.604152064, 2.558490577))
    assert row("minus_2_log_likelihood").value == approx(1616.440664, rel=1e-9)
    assert row("aic").value == approx(1616.440664 + 4, rel=1e-9)
    assert (row("observations").value, row("observations").n) == (len(blues()), blues().id.nunique())
    assert len(row("normality").series["residuals"]) == len(blues())
    # intervals(f) takes the information by finite differences.
    correlation, variance = row("correlation"), row("residual_variance")
    assert (correlation.value, variance.value) == close((0.68424672, 8.8012294**2))
    assert (correlation.lower, correlation.upper) == approx((0.58278059, 0.76470503), rel=1e-3)
    assert (variance.lower, variance.upper) == approx((7.8364445**2, 9.8847939**2), rel=1e-3)


def test_lags_by_visit_count_the_tables_times():
    # gls(y ~ treatment + pre + w, correlation = corAR1(form = ~ as.integer(w) | id))
    options = {"covariance": "ar1", "lag": "visit", "time_effect": True, "adjust": "pre"}
    row = fit("repeated", trial(), **options)
    assert (row("mean_difference", arm="BtheB").value, row("correlation").value) == close(
        (-3.3789451992, 0.69882420282)
    )
    finer = fit("repeated", replace(trial(), timetable=tuple(range(9))), **options)
    assert finer("correlation").value ** 2 == close(0.69882420282)


def test_a_time_that_the_outcome_leaves_out_still_counts_as_a_lag():
    plan = """
        trialsap: 1
        trial: {name: Test}
        data:
          arm: arm
          control: C
          variables: {arm: {type: category, levels: [C, T]}}
          tables: {v: {time: day, times: [1, 2, 3], variables: {y: {type: number, column: "y{day}"}}}}
        methods:
          rows: {use: repeated, covariance: ar1}
          visits: {use: repeated, covariance: ar1, lag: visit}
        outcomes: {o: {variable: v.y, at: [1, 3], methods: [rows, visits]}}
    """
    results = run(plan, "arm,y1,y2,y3\nC,1,0,2\nC,5,0,4\nC,3,0,6\nT,2,0,1\nT,7,0,9\nT,4,0,3\n")
    rows, visits = (results.get(outcome="o", method=name, statistic="correlation") for name in ("rows", "visits"))
    assert visits.value**2 == approx(rows.value)


def test_a_subgroup_by_time_is_tested_at_all_times_together():
    # gls(y ~ treatment * w * drug, correlation = corCompSymm(form = ~ 1 | id))
    row = fit("repeated", trial(subgroup="drug"), covariance="compound_symmetry", by_time=True)
    assert row("mean_difference", arm="BtheB", level="Yes", time="2").value == close(-3.895741758)
    assert (row("interaction").value, row("interaction").df) == close((6.927144461, 4))
    between = [row("interaction_difference", arm="BtheB", level="Yes", time=time) for time in ("2", "4", "")]
    assert [each.value for each in between] == close([1.1262396971, 3.9378524191, 5.7289509696])
    assert between[0].se == close(5.073435709)


def test_likelihood_ratios_compare_unrestricted_likelihoods():
    # gls(y ~ treatment + w + pre, method = "ML"), against the models without pre and without treatment
    method, options = methods()["repeated"], {"covariance": "ar1", "time_effect": True, "adjust": "pre"}
    assert method.likelihood_ratio(trial(), method.options(**options), "pre") == close((44.15917705, 1))
    row = fit("repeated", trial(), test="likelihood_ratio", **options)
    assert row("mean_difference", arm="BtheB").p == close(0.03799524)


def test_on_complete_data_kenward_roger_gives_the_t_test_at_each_time():
    # At the second time the means are 4 and 7, and the pooled variance is (14 + 26) / 4.
    outcome = {"variable": [1, 2, 3, 3, 2, 7, 5, 4, 4, 6, 9, 11], "visit": [1, 2] * 6}
    data = sample("continuous", outcome, "C" * 6 + "T" * 6, participant=np.arange(12) // 2, schedule=(1, 2))
    row = fit("repeated", data, covariance="unstructured", by_time=True, df="kenward_roger")
    effect = row("mean_difference", arm="T", time="2")
    assert (effect.value, effect.se**2, effect.df) == approx((3, 10 * 2 / 3, 4))
    assert row("residual_variance", time="2").value == approx(10)


def test_a_time_with_an_empty_arm_has_no_effect_and_so_there_is_no_average():
    data = blues()[(blues().w < 4) | (blues().treatment == "TAU")]
    row = fit("repeated", trial(data), covariance="unstructured", by_time=True, means=True)
    reason = "Not estimable: nobody in BtheB has a value at time 8."
    assert [row("mean_difference", arm="BtheB", time=time).note for time in ("6", "8", "")] == ["", reason, reason]
    assert row("arm_by_time").df == 2


def test_a_time_with_no_values_at_all_is_left_out_of_the_average():
    row = fit("repeated", trial(blues()[blues().w > 1]), covariance="unstructured", by_time=True)
    first, *later, average = (row("mean_difference", arm="BtheB", time=time) for time in ("2", "4", "6", "8", ""))
    assert first.value is None
    assert average.value == approx(np.mean([each.value for each in later]))


def test_two_values_at_one_time_suit_lags_by_row_but_no_unstructured_covariance():
    data = trial(blues().assign(w=blues().w.clip(upper=3)))
    assert fit("repeated", data, covariance="ar1")("correlation").value > 0
    with pytest.raises(FitError, match="two values at one time"):
        fit("repeated", data, covariance="unstructured")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lag": "visit"}, "only 'covariance: ar1' has lags"),
        ({"covariates_by_time": "pre"}, "no term for time"),
        ({"by_time": True, "time_effect": True}, "does not go with"),
    ],
)
def test_options_that_make_no_sense_are_refused(options, message):
    assert message in faults("repeated", trial(), covariance="unstructured", **options)[0]
