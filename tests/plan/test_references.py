from tests.support.running import load
from tests.support.two_arms import SIXTEEN_VARIABLES, faults, plan_text
from trialsap.plan.analyses import analyses


def test_writing_out_lists_of_covariates_does_not_make_a_default_look_stated():
    assert faults(SIXTEEN_VARIABLES, "use: bayes_linear, priors: {Flat: {}, Narrow: {normal: [0, 1]}}") == ""


def test_a_baseline_joins_a_regression_that_does_not_mention_adjust():
    plan = load(plan_text(SIXTEEN_VARIABLES, "use: linear", outcome="variable: q, baseline: u"))
    assert analyses(plan)[0].methods[0].first.covariates == ["u"]
