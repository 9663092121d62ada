"""What a user of R, Stata or SAS writes first gets our way of saying it."""

import pytest

from tests.support.commands import trialsap
from tests.support.running import load, write
from trialsap.plan.outputs import outputs

START = """
trialsap: 1
trial: {name: Habits}
data:
  id: id
  arm: arm
  control: C
  variables:
    arm: {type: category, levels: [C, T]}
    age: {type: number}
    y: {type: number}
    size: {type: integer}
"""


@pytest.mark.parametrize(
    ("rest", "advice"),
    [
        ("    sex: {type: factor, levels: [F, M]}", "Did you mean 'category'?"),
        ("methods: {m: {use: ancova}}", "Did you mean 'linear'?"),
        ("methods: {m: {use: linear, covariates: [age]}}", "Did you mean 'adjust'?"),
        ("methods: {m: {use: linear, adjust: age + size}}", "Write a list: [age, size]."),
        ("methods: {m: {use: linear, adjust: [log(age)]}}", "derive a product or a transformation"),
        ("outcomes: {y: {variable: y, methods: linear}}\nsensitivity: {s: {outcomes: y, adjust: none}}", "write []."),
        ("derived:\n  small: size %in% c(1, 2)", "x in [1, 2]"),
    ],
)
def test_advice(tmp_path, rest, advice):
    done = trialsap("check", write(tmp_path, "plan.yaml", START + rest))
    assert done.status == 2 and advice in done.err


def test_a_check_that_a_plan_asks_for_has_a_table_though_it_lists_no_report():
    rest = "methods: {m: {use: linear, checks: normality}}\noutcomes: {y: {variable: y, methods: [t_test, m]}}"
    last = outputs(load(START + rest))[-1]
    assert (last.kind, last.methods) == ("coefficients", ["m"])
