"""Notes that several panels or quotes share are said once, and a shell lists what a model may select."""

from tests.support.figures import block
from tests.support.trials import data, plan

DATA = data(
    *(
        (2, arm, died, 1 + age, age, "F")
        for arm in ("Placebo", "Active")
        for died, ages in (("y", (30, 60)), ("n", (20, 50)))
        for age in ages
    ),
    (1, "Active", "n", "", 40, "M"),
    (2, "Active", "n", "", "", ""),
)


def test_panels_that_lack_different_numbers_share_a_sentence():
    (note,) = block(plan(), "kind: box_plot, variable: [score, age]", DATA).notes
    assert note.endswith("Not shown, as participants with a missing value: 3 for score and 2 for age.")


def test_panels_by_each_variable_share_a_sentence():
    sections = "derived: {old: age > 45, high: score > 45, day: '1'}\noutcomes: {death: {time: day, event: died}}"
    (note,) = block(plan(sections), "kind: survival, outcome: death, by_each: [old, high]", DATA).notes
    assert "Not shown: 2 participants with no value for old; 3 participants with no value for high." in note


def test_a_quote_does_not_repeat_its_figures_note():
    sections = """\
methods:
  m: {use: logistic, trend: age, switch: [{when: this.n > 0, when_label: it rains, use: logistic, trend: score}]}
outcomes: {death: {variable: died, methods: [m]}}
"""
    keys = "kind: fitted_curve, outcome: death, notes: '{t.p}', quotes: {t: {outcome: death, statistic: test}}"
    assert " ".join(block(plan(sections), keys, DATA).notes).count("if it rains") == 1


def test_a_shell_has_a_row_for_each_candidate_covariate():
    sections = """\
methods: {m: {use: logistic, select: {from: [age, sex], rule: forward, p: 0.1}}}
outcomes: {death: {variable: died, methods: [m]}}
"""
    table = block(plan(sections), "kind: coefficients, outcome: death, details: false")
    assert [row.cells[0].text for row in table.body] == ["Active vs Placebo", "Age, if selected", "Sex, if selected"]
    assert len({row.cells[1].text for row in table.body}) == 1
