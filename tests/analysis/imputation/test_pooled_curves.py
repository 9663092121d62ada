import numpy as np
import pytest
from pytest import approx

from tests.support.running import check, run
from tests.support.two_arms import SIXTEEN, SIXTEEN_VARIABLES, csv_text, plan_text

MORE = """
sensitivity: {mi: {outcomes: [o], impute: {variables: [%s], predictors: [y, dose, cost], m: 5}}}
report: [{id: F, kind: fitted_curve, outcome: o, analysis: mi}]
"""
DATA = csv_text(**{**SIXTEEN, "u": [None, None, None, *SIXTEEN["u"][3:]]})


@pytest.mark.parametrize(("use", "statistic"), [("linear", "mean_difference"), ("gamma", "mean_ratio")])
def test_a_pooled_curve_passes_through_the_pooled_estimate_at_a_point(use, statistic):
    method = f"use: {use}, adjust: [u], trend: {{variable: age, knots: [35, 45, 58], reference: 31, at: 63}}"
    results = run(plan_text(SIXTEEN_VARIABLES, method, more=MORE % "u"), DATA)
    band = results.get(outcome="o", analysis="mi", method="m", statistic="test").series["curves"][""]
    point = results.get(outcome="o", analysis="mi", method="m", statistic=statistic, term="age=63")
    assert [band[key][-1] for key in ("value", "lower", "upper")] == approx([point.value, point.lower, point.upper])
    assert np.ptp([band[key][0] for key in ("value", "lower", "upper")]) == 0


def test_a_curve_along_an_imputed_number_is_refused():
    assert "nothing to draw" in " ".join(check(plan_text(SIXTEEN_VARIABLES, "use: linear, trend: u", more=MORE % "u")))
