from datetime import UTC, datetime

import pytest

from tests.support.figures import block, fault
from tests.support.reporting import first_table
from tests.support.running import execute
from trialsap.document.charts import Forest, ForestRow, Strip
from trialsap.report import build_document
from trialsap.report.forests import paged

PLAN = """
trialsap: 1
trial: {name: T}
data:
  arm: arm
  control: B
  variables:
    arm: {type: category, levels: [A, B]}
    sex: {type: category, label: Sex, levels: [F, M, X]}
    died: {type: boolean, label: Death}
methods:
  ratio: {use: log_binomial, fallback: [{use: firth_logistic}]}
outcomes:
  death: {variable: died, methods: [ratio, identity_binomial]}
subgroups:
  sex: {by: sex, outcomes: [death], methods: [log_binomial]}
sensitivity:
  flipped: {label: Flipped, outcomes: [death], redefine: {died: not died}}
  odds: {label: Odds, outcomes: [death], methods: [logistic]}
"""


def data(**deaths):
    """Ten participants in each of the groups named as `AF`."""
    return "arm,sex,died\n" + "".join(f"{a},{s},{int(n < d)}\n" for (a, s), d in deaths.items() for n in range(10))


DATA = data(AF=2, BF=4, AM=3, BM=6)


def test_rows_have_counts_estimates_and_the_interaction():
    # 5/20 against 10/20 is 0.5, and the variance of its logarithm is 1/5 - 1/20 + 1/10 - 1/20 = 0.2.
    chart = block(PLAN, "kind: forest, outcome: death", DATA).chart
    whole, heading, women, _, nobody = (row.cells for row in chart.rows)
    assert (*whole[:3], whole[4]) == ("All participants", "5/20", "10/20", "0.50 (0.21 to 1.20)")
    assert whole[3][0].value == pytest.approx(0.5)
    assert (heading[0], heading[-1], women[:3]) == ("Sex", "1.000", ("F", "2/10", "4/10"))
    assert nobody[:5] == ("X", "0/0", "0/0", (), "NE")
    assert (chart.columns[3].axis.scale, chart.columns[3].null) == ("log", 1)


def test_a_sensitivity_analysis_has_its_own_counts():
    chart = block(PLAN, "kind: forest, outcome: death, subgroups: [], sensitivity: flipped", DATA).chart
    assert [row.cells[:3] for row in chart.rows] == [("Main analysis", "5/20", "10/20"), ("Flipped", "15/20", "10/20")]


def test_a_difference_has_a_linear_axis_whose_sides_follow_better():
    keys = "kind: forest, outcome: death, subgroups: [], statistic: risk_difference, better: higher"
    strip = block(PLAN, keys, DATA).chart.columns[3]
    assert (strip.axis.scale, strip.null, strip.sides) == ("percent", 0, ("Favours B", "Favours A"))


def test_a_fallback_to_another_statistic_is_written_but_not_drawn():
    figure = block(PLAN, "kind: forest, outcome: death, subgroups: []", data(AF=0, BF=4))
    cells = figure.chart.rows[0].cells
    assert cells[3] == () and cells[4].startswith("OR ")
    assert any("not on the scale of the axis" in note for note in figure.notes)


def test_a_shell_has_every_row_and_no_mark():
    rows = [row.cells for row in block(PLAN, "kind: forest, outcome: death").chart.rows]
    assert [cells[0] for cells in rows] == ["All participants", "Sex", "F", "M", "X"]
    assert rows[0][1:5] == ("xx/xx", "xx/xx", (), "x.xx (x.xx to x.xx)")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("sensitivity: all", "no method of 'death, odds' gives"),
        ("subgroups: sexx", "Did you mean 'sex'"),
        ("x_range: [0, 2]", "must start above 0"),
        ("x_range: [2, 1]", "lower and then the upper"),
    ],
)
def test_a_forest_that_makes_no_sense_is_refused(keys, words):
    assert words in fault(PLAN, f"kind: forest, outcome: death, {keys}")


def test_a_long_forest_is_cut_between_subgroups_and_keeps_its_notes_for_the_end():
    rows = tuple(ForestRow((f"{n}",), indent=int(n % 4 > 0)) for n in range(60))
    first, second = paged(Forest(("", Strip("", None)), rows), "", ["A note."])
    assert first.chart.rows + second.chart.rows == rows and not second.chart.rows[0].indent
    assert (first.notes, second.notes) == ((), ("A note.",))


def test_an_imputation_is_described_once_and_only_imputed_counts_are_called_averages():
    more = """\
  sexes: {outcomes: [death], methods: [ratio], impute: {variables: [sex], predictors: [died], m: 2}}
report:
  - {id: Figure 1, kind: forest, outcome: death, sensitivity: [sexes], subgroups: []}
  - {id: Table 7, kind: effects, outcomes: [death], analysis: sexes}
"""
    run = execute(PLAN + more, DATA + "A,,1\n")
    document = build_document(run.plan, run.results, run.outputs, created=datetime(2024, 1, 1, tzinfo=UTC))
    notes = " ".join(document.sections[0].blocks[0].notes)
    assert "Table 7 describes the imputation." in notes
    assert "chained" not in notes and "averages" not in notes


def test_the_average_over_times_is_named():
    rest = """
        methods: {m: {use: repeated, covariance: compound_symmetry, by_time: true}}
        outcomes: {sbp: {variable: visits.sbp, methods: [m]}}
        report: [{id: Figure 1, kind: forest, outcome: sbp}]
    """
    rows = first_table(rest).chart.rows
    assert [row.cells[0] for row in rows] == ["SBP, Day 1", "SBP, Day 2", "SBP, all times"]
