import numpy as np
import pytest

from tests.support.figures import block, fault, layers
from trialsap.document.charts import Bars, Line, Points, Whiskers

PLAN = """
trialsap: 1
trial: {name: T}
data:
  id: id
  arm: arm
  control: B
  timezone: Europe/London
  variables:
    arm: {type: category, levels: [B, A]}
    given: {type: category, column: arm, levels: [A, B]}
    dose: {type: number}
    grade: {type: ordinal, levels: [Low, High]}
    ill: {type: boolean}
    came: {type: datetime}
  tables:
    visits:
      file: visits.csv
      time: minute
      variables: {minute: {type: number}, pain: {type: number}}
    events:
      file: events.csv
      variables: {term: {type: text}}
"""
DATA = """id,arm,dose,grade,ill,came
1,A,0.1,Low,y,2020-07-01 00:30
2,A,0.2,Low,n,2020-07-01 12:00
3,A,0.3,Low,n,2020-07-03 12:00
4,A,0.3,High,y,2020-07-03 12:00
5,A,9,,n,2020-07-04 12:00
6,B,,High,y,2020-07-05 12:00
"""
FILES = {
    "visits.csv": "id,minute,pain\n1,9,2\n1,11,4\n2,5,5\n3,14,7\n3,15,1\n",
    "events.csv": "id,term\n1,Rash\n1,Rash\n2,Rash\n6,Rash\n",
}
KINDS = [
    "kind: histogram, variable: dose",
    "kind: box_plot, variable: dose",
    "kind: bar_chart, variable: grade",
    "kind: bar_chart, variable: grade, stacked: true, show: percent",
    "kind: cumulative, variable: came",
    "kind: means, variable: visits.pain",
    "kind: means, variable: ill, x: grade",
    "kind: scatter, variable: visits.pain, line: true",
]


def figure(keys):
    return block(PLAN, keys, DATA, FILES)


def test_a_bar_of_a_histogram_holds_its_lower_end_whatever_the_binary_error():
    drawn = figure("kind: histogram, variable: dose, width: 0.1, x_range: [0, 1], show: percent")
    (bars,) = layers(drawn, Bars)
    assert list(bars.x) == pytest.approx([0.15, 0.25, 0.35]) and list(bars.top) == [0.2, 0.2, 0.4]
    assert "Not shown: 1 participant with a missing value and 1 value beyond the ends of the axis." in drawn.notes[0]


def test_whiskers_end_at_the_last_value_within_reach():
    drawn = figure("kind: box_plot, variable: dose")
    assert list(layers(drawn, Whiskers)[0].levels) == [0.1, 0.2, 0.3, 0.3, 0.3]
    assert list(layers(drawn, Points)[0].y) == [9]
    assert layers(figure("kind: box_plot, variable: dose, whiskers: range"), Whiskers)[0].levels[-1] == 9


def test_percentages_of_bars_leave_out_the_missing():
    low, high = layers(figure("kind: bar_chart, variable: grade, show: percent, stacked: true"), Bars)
    assert (list(low.top), list(high.bottom), list(high.top)) == ([0.75, 0], [0.75, 0], [1, 1])


def test_percent_with_is_of_each_bars_own_rows():
    treated, control = layers(figure("kind: bar_chart, variable: grade, percent_with: ill"), Bars)
    assert (treated.texts, control.texts) == (("33.3%", "100.0%"), ("–", "100.0%"))


def test_recruitment_counts_by_the_local_date():
    # 2020-07-01 is day 18,444 since 1970. Half past midnight in London was still 30 June in UTC.
    (line,) = layers(figure("kind: cumulative, variable: came, by: []"), Line)
    assert list(line.x - 18444) == [0, 0, 2, 3, 4, 4] and list(line.y) == [0, 2, 4, 5, 6, 6]


def test_a_participant_counts_once_at_a_rounded_time():
    # At 10 minutes the values are (2 + 4) / 2, 5 and 7: mean 5, SD 2, and t(2) is 4.302653.
    drawn = figure("kind: means, variable: visits.pain, width: 10")
    (points,) = layers(drawn, Points)
    assert list(points.y) == [5, 1] and points.upper[0] == pytest.approx(5 + 4.302653 * 2 / 3**0.5)
    assert np.isnan(points.upper[1])
    counts = drawn.chart.panels[0].counts
    assert (counts.x, counts.rows[0][2]) == ((10, 20), ("3", "1"))


def test_a_boolean_has_a_wilson_interval():
    # R: prop.test(1, 3, correct = FALSE)$conf.int
    points = layers(figure("kind: means, variable: ill, x: grade"), Points)[0]
    assert (points.lower[0], points.upper[0]) == pytest.approx((0.06149194, 0.79234040))


def test_the_line_of_a_scatter_plot_is_least_squares():
    # Through (9, 2), (11, 4) and (5, 5) the slope is -14/3 over 56/3.
    (line,) = layers(figure("kind: scatter, variable: visits.pain, line: true, where: visits.minute < 12"), Line)
    assert np.diff(line.y)[0] / np.diff(line.x)[0] == pytest.approx(-14 / 56)


def test_an_arm_keeps_its_pen_under_another_variable_and_other_groups_get_other_colours():
    by_arm, by_given, by_grade = (
        {key.label: key.pen for key in figure(f"kind: cumulative, variable: dose, by: {by}").chart.legend}
        for by in ("arm", "given", "grade")
    )
    assert by_arm == by_given and by_arm["A"].pattern != by_arm["B"].pattern
    assert len({pen.colour for pen in [*by_arm.values(), *by_grade.values()]}) == 4


def test_a_dot_plot_counts_participants_once():
    rash = figure("kind: event_plot, table: events, terms: events.term").chart.rows[1].cells
    assert rash[:2] == ("Rash", "2 / 1") and [mark.value for mark in rash[2]] == [0.4, 1]


@pytest.mark.parametrize("keys", KINDS)
def test_a_shell_has_its_axes_and_nothing_in_them(keys):
    assert all(panel.y.label and not panel.layers for panel in block(PLAN, keys).chart.panels)


@pytest.mark.parametrize("keys", KINDS)
def test_a_condition_that_nobody_meets_leaves_an_empty_figure(keys):
    panels = figure(f"{keys}, where: dose > 100").chart.panels
    assert not [layer for panel in panels for layer in panel.layers if not isinstance(layer, Bars) or any(layer.top)]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("kind: histogram, variable: grade", "is of type ordinal"),
        ("kind: means, variable: dose", "Name one with `x`"),
        ("kind: means, variable: dose, x: grade, width: 2", "has levels"),
        ("kind: box_plot, variable: [dose, dose]", "twice"),
        ("kind: bar_chart, variable: grade, stacked: true, percent_with: ill", "no total"),
        ("kind: cumulative, variable: dose, target: {2020-01-01: 0, 2020-02-01: 9}", "count by date"),
        ("kind: event_plot, table: events, methods: fisher", "no estimate to draw"),
    ],
)
def test_a_figure_that_makes_no_sense_is_refused(keys, words):
    assert words in fault(PLAN, keys)
