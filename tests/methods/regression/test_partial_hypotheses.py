import numpy as np
import pytest

from tests.support import running
from tests.support.regression import fit, sample
from trialsap.stats.regression.basis import Basis

PLAN = """
trialsap: 1
trial: {name: T, seed: 1}
data:
  arm: arm
  control: A
  variables:
    arm: {type: category, levels: [A, B]}
    ward: {type: category, levels: [LEVELS]}
    y: {type: number}
methods:
  m: {use: linear, adjust: [ward]}
outcomes:
  y: {variable: y, methods: [m]}
sensitivity:
  filled: {outcomes: [y], impute: {variables: [ward], predictors: [y], m: 10}}
"""


def test_a_hypothesis_with_an_empty_level_keeps_its_other_rows_as_they_are():
    columns = np.array([[0, 0, 0], [1, 0, 0], [0, 0, 1], [0, 0, 1], [0, 0, 0]], dtype=float)
    assert Basis(columns).testable(np.eye(3)) == pytest.approx(np.array([[1, 0, 0], [0, 0, 1]]))


def test_a_level_that_nobody_has_does_not_change_a_pooled_test():
    random = np.random.default_rng(1)
    wards = random.integers(3, size=90)
    lines = [f"{'AB'[i % 2]},{'NSE'[ward] * (i % 4 > 0)},{ward + random.normal():.2f}" for i, ward in enumerate(wards)]
    data, keys = "\n".join(["arm,ward,y", *lines]), {"outcome": "y", "method": "m", "term": "ward", "statistic": "test"}
    plain, padded = (
        running.run(PLAN.replace("LEVELS", levels), data).get(analysis="filled", **keys)
        for levels in ("N, S, E", "N, W, S, E")
    )
    assert (padded.value, padded.p) == pytest.approx((plain.value, plain.p), rel=1e-9)


def test_the_intercept_of_a_spline_is_the_mean_at_zero_even_with_a_knot_below_zero():
    # Three knots leave three free coefficients, so the curve passes through the three means: 1, 5 and 2.
    x, y = [-1, -1, 0, 0, 1, 1], [0, 2, 4, 6, 1, 3]
    rows = fit(
        "linear", sample(y, list("ABABAB"), form="continuous", x=x), trend={"variable": "x", "knots": [-1, 0, 1]}
    )
    assert rows.get(statistic="intercept").value == pytest.approx(5)
