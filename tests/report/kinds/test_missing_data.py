from datetime import UTC, datetime

import pytest

from tests.support.running import check, execute
from trialsap.analysis.alerts import alerts
from trialsap.document.model import Figure, Table
from trialsap.report import build_document

PLAN = """
trialsap: 1
trial: {name: T, seed: 1}
data:
  arm: arm
  control: C
  variables:
    arm: {type: category, levels: [A, C]}
    y: {type: number, label: Score}
derived:
  high: y > 5
methods:
  bayes: {use: bayes_log_binomial, prior_below: [0.5], priors: {Flat: {}, Other: {A: {beta: [2, 1]}}}}
outcomes:
  y: {variable: y, methods: [linear]}
  again: {like: y}
  high: {variable: high, methods: [bayes]}
sensitivity:
  imputed: {outcomes: [y], impute: {variables: [y], m: 2, by_arm: true, delta: {y: 10}}}
  events: {outcomes: [high], methods: [chi_square], tipping_point: {events: {A: [0, 1]}}}
  shifted:
    outcomes: [y, again]
    impute: {variables: [y], m: 2, by_arm: true}
    tipping_point: {delta: {A: [0, 12]}}
report:
  - {id: T1, %s}
"""
DATA = "arm,y\n" + "A,4\n" * 4 + "A,\n" * 2 + "C,7\nC,8\nC,9\n"


def blocks(output):
    run = execute(PLAN % output, DATA)
    return (
        build_document(run.plan, run.results, run.outputs, created=datetime(2024, 1, 1, tzinfo=UTC)).sections[0].blocks
    )


def texts(table):
    return {row.cells[0].text: [cell.text for cell in row.cells[1:]] for row in table.body}


def test_imputed_values_stand_beside_observed_ones_with_their_shift():
    table, figure = blocks("kind: imputed_values, analysis: imputed")
    assert texts(table)["n"] == ["4", "2", "3", "0"]
    assert texts(table)["Mean (SD)"] == ["4.0 (0.0)", "14.0 (0.0)", "8.0 (1.0)", "–"]
    assert isinstance(figure, Figure)


def test_the_grid_shows_the_events_assumed_and_where_the_test_tips():
    # Against 3 of 3, chi-square is 9 for 0 of 6, 5.625 for 1 and 3.6 for 2.
    (table,) = (each for each in blocks("kind: tipping_point, analysis: events") if isinstance(each, Table))
    assert texts(table) == {"0% (0 of 2)": ["p = 0.003"], "100% (2 of 2)": ["p = 0.058"], "Tipping point": ["100.0%"]}


def test_a_shift_of_one_arm_has_a_column_of_p_values_and_shared_notes_stand_once():
    # Two of A's six values rise by 12, so its mean rises from 4 to 8, which is C's.
    first, last = (each for each in blocks("kind: tipping_point, analysis: shifted") if isinstance(each, Table))
    assert [cell.text for cell in first.header[0].cells] == ["Shift in A", "Mean difference", "P-value"]
    estimate, p = texts(first)["12"]
    assert (float(estimate.split()[0]), p) == (0, "1.000")
    assert not first.notes and "The shift is added to each imputed value of score." in last.notes


def test_priors_stand_side_by_side():
    # P(A < C/2) is the mean of C/2 for a uniform A, and of C²/4 for beta(2, 1).
    (table,) = blocks("kind: priors, method: bayes")
    assert texts(table)["Mean"] == ["0.500", "0.500", "0.667", "0.500"]
    assert texts(table)["Pr(risk ratio < 0.5)"] == ["0.2500", "0.0833"]


def test_an_output_must_name_what_it_can_show():
    assert "'impute' named 'events'" in check(PLAN % "kind: imputed_values, analysis: events")[0]
    assert "'tipping_point' named 'imputed'" in check(PLAN % "kind: tipping_point, analysis: imputed")[0]
    assert "no Bayesian method" in check(PLAN % "kind: priors, method: linear")[0]


CONDITIONAL = PLAN.replace(
    "  events: {",
    """\
  maybe:
    {outcomes: [y], impute: {variables: [y], m: 2, delta: {y: 10}}, when: this.missing_share > LIMIT,
     when_label: much is missing, otherwise: complete_cases}
  events: {""",
)


@pytest.mark.parametrize(("limit", "imputed"), [("0.2", True), ("0.25", False)])
def test_an_entry_can_take_the_complete_cases_where_little_is_missing(limit, imputed):
    # 2 of 9 are missing, and the means of the rest are 4 and 8.
    parts = "[{kind: effects, outcomes: [y]}, {kind: imputed_values, analysis: maybe}]"
    run = execute(CONDITIONAL.replace("LIMIT", limit) % f"kind: parts, analysis: maybe, parts: {parts}", DATA)
    (effect,) = run.results.where(analysis="maybe", statistic="mean_difference")
    assert (effect.n, effect.value == pytest.approx(-4)) == ((9, False) if imputed else (7, True))
    whole = build_document(run.plan, run.results, run.outputs, created=datetime(2024, 1, 1, tzinfo=UTC))
    said, reason = repr(whole.sections[0]), "cases are analysed: the plan imputes only if much is missing"
    assert ("imputed 2 times" in said, "over the imputations" in said, reason in said) == (
        imputed,
        imputed,
        not imputed,
    )
    assert any(reason in alert.note for alert in alerts(run.plan, run.results)) != imputed


def test_the_complete_cases_stand_in_only_for_an_imputation_with_a_condition():
    (fault,) = check(PLAN.replace("delta: {y: 10}}", "delta: {y: 10}}, otherwise: complete_cases") % "kind: departures")
    assert "'otherwise: complete_cases' needs 'when' and 'impute'" in fault
