"""What a note calls the variables and analyses that it mentions."""

from tests.support.running import run
from tests.support.trials import data, plan

DEATH = "outcomes: {death: {variable: died, methods: [m]}}\n"
DATA = data(*((3, arm, died, 1, age, "F") for arm in ("Placebo", "Active") for died in "yn" for age in (30, 50)))


def test_a_fallback_names_a_variable_by_its_label():
    results = run(
        plan(
            DEATH + "derived: {age_2: {label: Doubled age, expr: 2 * age}}\n"
            "methods: {m: {use: logistic, random: sex, trend: age_2, fallback: [{use: logistic, random: none}]}}"
        ),
        DATA,
    )
    note = results.get(outcome="death", method="m", statistic="test").note
    assert "fallback was used: logistic regression with doubled age" in note and "age_2" not in note


def test_a_reused_selection_names_its_analysis_by_its_label():
    sections = """\
methods: {m: {use: logistic, select: {from: [age], rule: forward, p: 0.1}}}
sensitivity:
  first: {label: First try, outcomes: [death], adjust: []}
  again: {outcomes: [death], reuse_selection: first}
"""
    results = run(plan(DEATH + sections), DATA)
    row = results.get(outcome="death", analysis="again", method="m", arm="Active", statistic="odds_ratio")
    assert "in the analysis 'First try'" in row.model
