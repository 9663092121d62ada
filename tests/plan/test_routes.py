"""What a fallback inherits from the planned method."""

import pytest

from tests.support.running import load
from tests.support.trials import plan
from trialsap.plan.analyses import find_analysis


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
