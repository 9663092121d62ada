"""`check` warns of a planned analysis that the report leaves out."""

import pytest

from tests.support.running import load
from tests.support.trials import plan

SECTIONS = """\
outcomes:
  death: {variable: died, methods: [logistic]}
  score: {variable: score, methods: [linear]}
  age: {variable: age}
subgroups:
  sex: {by: sex, outcomes: [death]}
sensitivity:
  adjusted: {outcomes: [death, score], adjust: [age]}
"""
BOTH = "{id: A, kind: effects, outcomes: [death, score]}"
BY_SEX = "{id: B, kind: subgroups, outcome: death}"
ADJUSTED = "{id: C, kind: effects, outcomes: [death, score], analysis: adjusted}"


def warnings(*outputs):
    report = f"report: [{', '.join(outputs)}]" if outputs else ""
    return [str(warning) for warning in load(plan(SECTIONS + report)).warnings]


@pytest.mark.parametrize("outputs", [(), (BOTH, BY_SEX, ADJUSTED), (BY_SEX, ADJUSTED)])
def test_no_warning_where_every_entry_is_shown_in_some_form(outputs):
    assert warnings(*outputs) == []


def test_a_subgroup_and_a_sensitivity_analysis_that_no_output_shows():
    subgroup, adjusted = warnings(BOTH, "{id: D, kind: departures}")
    assert "subgroups.sex: no output of the report shows this analysis of death," in subgroup
    assert "sensitivity.adjusted: no output of the report shows this analysis of death and score," in adjusted


def test_an_outcome_that_is_never_shown_gets_one_warning():
    parts = "[{kind: effects, outcomes: [death], analysis: adjusted}, {kind: departures}]"
    (warning,) = warnings(BY_SEX, f"{{id: P, kind: parts, parts: {parts}}}")
    assert "plan.yaml:14: outcomes.score: no output of the report shows this outcome," in warning
