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
