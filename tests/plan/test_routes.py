"""What a fallback inherits from the planned method."""

import pytest

from tests.support.running import load
from tests.support.trials import plan
from trialsap.plan.analyses import analyses, find_analysis


@pytest.mark.parametrize(
    ("planned", "own", "expected"),
    [
        ("random: sex, adjust: [age]", "cluster: sex", {"cluster": "sex", "adjust": ["age"]}),
        ("random: sex, confidence: 0.9", "adjust: design", {"adjust": ["sex"], "confidence": 0.9}),
        ("random: sex", "adjust: [age]", {"random": "sex", "adjust": ["age"]}),
        ("cluster: sex, correlation: independent", "cluster: none", {}),
        ("cluster: sex, correlation: independent", "random: sex", {"random": "sex"}),
        ("cluster: sex, correlation: independent", "cluster: age", {"cluster": "age", "correlation": "independent"}),
        ("test: likelihood_ratio", "robust: true", {"robust": True}),
        ("information: expected", "random: sex", {"random": "sex"}),
    ],
)
def test_a_fallback_inherits_only_what_its_own_options_leave_room_for(planned, own, expected):
    sections = f"""
        covariates: {{design: [sex]}}
        methods: {{m: {{use: log_binomial, {planned}, fallback: [{{use: log_binomial, {own}}}]}}}}
        outcomes: {{y: {{variable: died, methods: [m]}}}}
    """
    fallback = find_analysis(load(plan(sections)), "y").methods[0].attempts[1]
    assert fallback.options.model_dump(exclude_defaults=True) == expected


def attempts(method, outcome, more=""):
    sections = f"""
        methods: {{m: {{{method}}}}}
        outcomes: {{y: {{{outcome}, methods: [m]}}}}
        {more}
    """
    return analyses(load(plan(sections)))[-1].methods[0].attempts


DEATH, SURVIVAL = "variable: died, baseline: score", "time: score, event: died"


@pytest.mark.parametrize(
    ("use", "outcome", "planned", "own", "expected"),
    [
        ("logistic", DEATH, "adjust: [sex]", "random: sex", {"random": "sex", "adjust": ["score"]}),
        ("logistic", DEATH, "standardise: true", "random: sex", {"random": "sex", "adjust": ["score"]}),
        ("cox", SURVIVAL, "select: {from: [age], rule: forward}", "cluster: sex", {"cluster": "sex"}),
        ("cox", SURVIVAL, "adjust: [age, sex]", "strata: [sex]", {"adjust": ["age"], "strata": ["sex"]}),
        ("cox", SURVIVAL, "strata: [sex]", "adjust: [sex]", {"adjust": ["sex"]}),
    ],
)
def test_a_fallback_may_allow_for_a_variable_in_another_way(use, outcome, planned, own, expected):
    fallback = attempts(f"use: {use}, {planned}, fallback: [{{use: {use}, {own}}}]", outcome)[1]
    assert fallback.options.model_dump(exclude_defaults=True) == expected


def test_a_fallback_with_another_covariance_has_no_lag():
    table = "  tables: {v: {time: day, times: [1, 2], variables: {x: {type: number, column: 'x{day}'}}}}\n"
    sections = """
        methods:
          m: {use: repeated, covariance: ar1, lag: visit, fallback: [{use: repeated, covariance: compound_symmetry}]}
        outcomes: {y: {variable: v.x, methods: [m]}}
    """
    text = plan(sections).replace("methods:\n", f"{table}methods:\n")
    fallback = find_analysis(load(text), "y").methods[0].attempts[1]
    assert fallback.options.model_dump(exclude_defaults=True) == {"covariance": "compound_symmetry"}


@pytest.mark.parametrize(
    ("method", "outcome", "expected"),
    [
        ("use: cox, strata: [sex]", SURVIVAL, {"strata": ["sex"], "adjust": ["age"]}),
        ("use: logistic, random: sex", "variable: died", {"adjust": ["sex", "age"]}),
    ],
)
def test_the_covariates_of_a_sensitivity_analysis_may_take_in_a_stratum_or_a_group(method, outcome, expected):
    (attempt,) = attempts(method, outcome, "sensitivity: {s: {outcomes: [y], adjust: [sex, age]}}")
    assert attempt.options.model_dump(exclude_defaults=True) == expected


def test_a_fallback_that_cannot_serve_a_subgroup_or_an_imputation_is_not_tried_there():
    sections = """
        methods: {m: {use: logistic, fallback: [{use: exact_logistic}, {use: chi_square}]}}
        outcomes: {y: {variable: died, methods: [m]}}
        subgroups: {sex: {by: sex, outcomes: [y]}}
        sensitivity: {filled: {outcomes: [y], impute: {variables: [died]}}}
    """
    assert [[attempt.use for attempt in each.methods[0].attempts[1:]] for each in analyses(load(plan(sections)))] == [
        ["exact_logistic", "chi_square"],
        ["exact_logistic"],
        ["chi_square"],
    ]


def test_a_subgroup_takes_only_those_of_the_outcomes_methods_that_give_it_an_effect():
    sections = """
        outcomes: {y: {time: age, event: died, methods: [kaplan_meier, log_rank, cox]}}
        subgroups: {sex: {by: sex, outcomes: [y]}}
    """
    assert [method.name for method in find_analysis(load(plan(sections)), "y", subgroup="sex").methods] == ["cox"]
