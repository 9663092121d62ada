"""Options that do not go together, the words of footnotes, and the test behind `select`."""

from dataclasses import replace

import pytest
from pydantic import ValidationError
from pytest import approx

from tests.support.regression import effect, epilepsy, faults
from trialsap.methods import methods


@pytest.mark.parametrize(
    ("use", "options", "words"),
    [
        ("logistic", {"random": "subject", "cluster": "subject"}, "'random' does not go with 'cluster'"),
        ("logistic", {"correlation": "independent"}, "needs 'cluster'"),
        ("logistic", {"cluster": "subject", "test": "likelihood_ratio"}, "would ignore 'cluster'"),
        ("logistic", {"random": "older", "adjust": ["older"]}, "is a covariate too"),
        ("logistic", {"random": "subject", "standardise": True}, "'standardise' does not go"),
        ("logistic", {"trend": "age", "interaction": "age"}, "'trend' does not go"),
        ("logistic", {"trend": {"variable": "age", "knots": 3, "per": 10}}, "no single slope"),
        ("identity_binomial", {"robust": True, "select": {"from": "age", "rule": "forward"}}, "would ignore 'robust'"),
        ("log_binomial", {"cluster": "subject", "information": "observed"}, "expected information"),
        ("poisson", {"weights": "age", "random": "subject"}, "'weights' does not go"),
        ("proportional_odds", {"cluster": "subject"}, "correlation: independent"),
    ],
)
def test_a_combination_that_makes_no_sense_is_refused(use, options, words):
    (message,) = faults(use, epilepsy("high"), **options)
    assert words in message


@pytest.mark.parametrize("knots", [2, 8, 3.5, [1, 2], [1, 3, 2]])
def test_knots_are_a_count_or_positions_in_order(knots):
    with pytest.raises(ValidationError, match="number of knots"):
        methods()["linear"].options(trend={"variable": "age", "knots": knots})


def test_the_words_name_the_grouping_and_the_test():
    method = methods()["logistic"]
    words = method.words(method.options(random="site", test="likelihood_ratio"))
    assert words == "logistic regression with a random intercept for site and likelihood-ratio tests"


def test_a_candidate_is_tested_by_the_change_in_deviance():
    """R: anova(glm(high ~ trt, binomial), glm(high ~ trt + age, binomial))."""
    method = methods()["logistic"]
    assert method.likelihood_ratio(epilepsy("high"), method.options(adjust=["age"]), "age") == (approx(0.2726785034), 1)


def test_an_imputed_estimate_says_that_its_test_is_wald():
    row = effect("logistic", replace(epilepsy("high"), imputations=5), test="likelihood_ratio")
    assert "Wald" in row.note
    assert row.pooling.rule == "log"
