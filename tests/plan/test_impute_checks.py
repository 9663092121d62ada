import tempfile

import pytest

from tests.support.running import check, load, write
from trialsap.plan.impute import ImputeSpec
from trialsap.plan.load import read_plan

PLAN = """
trialsap: 1
trial: {name: T}
data:
  id: id
  arm: arm
  control: C
  variables:
    arm: {type: category, levels: [C, A]}
    site: {type: category, levels: [Leeds, York]}
    age: {type: number}
    y: {type: number}
    died: {type: boolean}
  tables:
    doses: {file: doses.csv, time: day, variables: {day: {type: number}, mg: {type: number}}}
derived:
  old: age > 65
  change: y - age
methods:
  adjusted: {use: linear, adjust: [old]}
outcomes:
  change: {variable: change, methods: [adjusted]}
subgroups:
  old: {by: old, outcomes: [change]}
sensitivity:
  s: {outcomes: [change], %s}
"""


def warnings(entry):
    with tempfile.TemporaryDirectory() as folder:
        findings = read_plan(write(folder, "plan.yaml", PLAN % entry))[1]
    assert not findings.errors
    return [problem.message for problem in findings.warnings]


def test_a_derived_variable_is_in_the_model_when_its_inputs_are():
    assert warnings("impute: {variables: y, predictors: age}") == []


def test_leaving_out_the_outcome_or_a_covariate_is_a_warning():
    assert "leaves out the outcome 'change' and the covariate 'old'" in warnings("impute: {variables: y}")[0]
    assert "leaves out the outcome 'change', which" in warnings("impute: {variables: age}")[0]


def test_subgroups_want_imputation_by_arm():
    assert "by_arm" in warnings("subgroups: old, impute: {variables: [y, age]}")[0]
    assert warnings("subgroups: old, impute: {variables: [y, age], by_arm: true}") == []


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("impute: {variables: [y, y]}", "listed twice"),
        ("impute: {variables: arm}", "decides the arm"),
        ("impute: {variables: doses.mg}", "no scheduled times"),
        ("impute: {variables: y, m: 1}", "impute.m"),
        ("impute: {variables: y, models: {y: logistic}}", "logistic does not suit a number"),
        ("impute: {variables: y, models: {age: linear}}", "no variable or predictor of this imputation 'age'"),
        ("impute: {variables: y, method: mcmc, donors: 3}", "'donors' is for chained equations"),
        ("impute: {variables: y, where: age}", "impute.where"),
        ("impute: {variables: [y, died], where: not died}", "reads 'died' itself"),
        ("impute: {variables: [y, died], where: {y: not died}, method: mcmc}", "cannot read an imputed variable"),
        ("impute: {variables: y, delta: {y: {B: 1}}}", "no arm 'B'"),
        ("impute: {variables: site, delta: {site: 1}}", "a delta shifts a number"),
        ("impute: {variables: died, delta: {died: 1}, method: mcmc}", "a delta shifts a number"),
        ("tipping_point: {delta: {A: [0, 1]}}", "Add 'impute'"),
        ("tipping_point: {events: {A: [0, 1]}}", "fills a boolean"),
        ("tipping_point: {variable: died, events: {A: [0, 1]}}", "does not depend on 'died'"),
        ("tipping_point: {events: {A: [0]}}", "one point"),
        ("impute: {variables: [y, age]}, tipping_point: {delta: {A: [0, 1]}}", "say which to shift"),
    ],
)
def test_what_makes_no_sense_is_refused(entry, message):
    (fault,) = check(PLAN % entry)
    assert message in fault


def test_a_footnote_gives_a_long_list_by_its_ends_and_names_the_other_times():
    names = [f"q{n}" for n in range(1, 14)]
    items = "".join(f"    {name}: {{type: number, label: Item {name[1:]}}}\n" for name in names)
    variables = load(PLAN.split("derived:")[0].replace("  tables:", f"{items}  tables:")).variables
    spec = ImputeSpec(variables=names)
    assert "the plan's 13 variables from item 1 to item 13 (" in spec.words(variables)
    assert "item 7, item 8" in spec.words(variables, in_full=True)
    assert "other times" not in spec.words(variables)
    assert "the values at other times" in ImputeSpec(variables=["doses.mg"]).words(variables)
