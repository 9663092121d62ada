import math

import pytest

from tests.support.figures import block, fault, layers
from trialsap.document.charts import Band, Line, Points

PLAN = """
trialsap: 1
trial: {name: T}
data:
  arm: arm
  control: B
  variables:
    arm: {type: category, levels: [A, B]}
    sex: {type: category, label: Sex, levels: [F, M]}
    day: {type: number}
    died: {type: boolean}
    left: {type: boolean}
outcomes:
  death: {time: day, event: died}
  rivals: {time: day, event: died, competing: left}
  held: {time: day, event: died, when: this.missing_share < 0.01}
  plain: {variable: day}
sensitivity:
  slow: {outcomes: [death], redefine: {day: 2 * day}}
"""
DATA = "arm,sex,day,died,left\nA,F,1,y,n\nA,F,2,n,y\nA,M,3,y,n\nA,M,4,n,n\nB,F,2,y,n\nB,,4,n,n\nB,F,,n,n\n"


def curves(keys, data=DATA):
    return block(PLAN, f"kind: survival, {keys}", data)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("outcome: death", [1, 3 / 4, 3 / 4, 3 / 8, 3 / 8, 3 / 8]),
        ("outcome: death, show: risk", [0, 1 / 4, 1 / 4, 5 / 8, 5 / 8, 5 / 8]),
        ("outcome: rivals", [0, 1 / 4, 1 / 4, 1 / 2, 1 / 2, 1 / 2]),
        ("outcome: death, show: cumulative_hazard", [0, 1 / 4, 1 / 4, 3 / 4, 3 / 4, 3 / 4]),
    ],
)
def test_each_curve_is_its_estimator_as_worked_from_the_four_times(keys, expected):
    line = layers(curves(keys), Line)[0]
    assert list(line.x) == [0, 1, 2, 3, 4, 4] and list(line.y) == pytest.approx(expected)


def test_log_log_is_on_a_logarithmic_time_axis_without_numbers_at_risk():
    figure = curves("outcome: death, show: log_log")
    assert layers(figure, Line)[0].y[1] == pytest.approx(math.log(-math.log(0.75)))
    assert (figure.chart.panels[0].x.scale, figure.chart.panels[0].counts) == ("log", None)


def test_those_who_leave_at_a_tick_are_still_at_risk_there():
    counts = curves("outcome: death, every: 2").chart.panels[0].counts
    assert counts.x == (0, 2, 4)
    assert [(label, texts) for label, _, texts in counts.rows] == [("A", ("4", "3", "1")), ("B", ("2", "2", "1"))]


def test_a_curve_stops_at_until_and_never_runs_beyond_follow_up():
    assert layers(curves("outcome: death, until: 2.5"), Line)[0].x[-1] == 2.5
    assert layers(curves("outcome: death, until: 10"), Line)[0].x[-1] == 4


def test_censoring_is_marked_and_the_band_of_a_risk_holds_it():
    figure = curves("outcome: death, show: risk, confidence: 0.95")
    assert list(layers(figure, Points)[0].x) == [2, 4]
    assert layers(figure, Band)[0].lower[1] < 0.25 < layers(figure, Band)[0].upper[1]


def test_the_test_is_the_log_rank():
    # A has 2 deaths for 4/6 + 3/5 + 2/3 expected, with variance 8/36 + 6/25 + 2/9: chi-square 0.00649.
    assert curves("outcome: death, test: true").chart.panels[0].remark == "Log-rank test: p = 0.936"


def test_whoever_is_left_out_is_counted_below():
    figure = curves("outcome: death, panels: sex")
    assert [panel.title for panel in figure.chart.panels] == ["Sex: F", "Sex: M"]
    assert "Not shown: 1 participant with no value for sex and 1 participant with a missing value." in figure.notes[0]


def test_a_heading_belongs_to_the_whole_figure_and_to_no_panel():
    chart = curves("outcome: death, panels: sex, heading: All together").chart
    assert (chart.heading, [panel.remark for panel in chart.panels]) == ("All together", ["", ""])


def test_a_sensitivity_analysis_redefines_what_is_drawn():
    assert layers(curves("outcome: death, analysis: slow"), Line)[0].x[-1] == 8


def test_a_withheld_outcome_is_not_drawn():
    assert curves("outcome: held").text.startswith("Withheld")


def test_a_negative_time_is_said_in_place_of_the_figure():
    assert "negative" in curves("outcome: death", DATA + "A,F,-1,y,n\n").text


def test_a_shell_has_the_planned_axis_and_placeholders():
    panel = curves("outcome: death, until: 28", None).chart.panels[0]
    assert panel.x.ticks == (0, 7, 14, 21, 28) and panel.counts.rows[0][2] == ("xx",) * 5 and not panel.layers


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("outcome: rivals, show: survival", "Use `show: risk`"),
        ("outcome: plain", "has no `time` and `event`"),
        ("outcome: death, by: day", "is of type number"),
        ("outcome: death, by: [], test: true", "needs groups"),
        ("outcome: death, panels: arm", "already makes the groups"),
    ],
)
def test_a_curve_that_makes_no_sense_is_refused(keys, words):
    assert words in fault(PLAN, f"kind: survival, {keys}")


EACH = PLAN + "derived: {male: {label: Male, expr: 'sex == \"M\"'}, in_a: {label: In A, expr: 'arm == \"A\"'}}\n"


def test_by_each_gives_each_variable_a_panel_of_its_own_groups():
    figure = block(EACH, "kind: survival, outcome: death, by_each: [male, in_a], show: cumulative_hazard", DATA)
    assert [panel.title for panel in figure.chart.panels] == ["Male", "In A"]
    assert [key.label for key in figure.chart.legend] == ["Yes", "No"]
    # Nelson-Aalen: men 1/2, women 1/3 + 1/2; arm A 1/4 + 1/2, arm B 1/2.
    ends = [[line.y[-1] for line in layers(figure, Line, panel)] for panel in (0, 1)]
    assert ends == [pytest.approx([1 / 2, 5 / 6]), pytest.approx([3 / 4, 1 / 2])]
    assert "1 participant with no value for male" in figure.notes[0]
    assert len(block(EACH, "kind: survival, outcome: death, by_each: [male, in_a]").chart.panels) == 2


@pytest.mark.parametrize(
    ("keys", "said"), [("by_each: [male, sex]", "other levels"), ("by_each: [male], by: sex", "Remove `by`")]
)
def test_by_each_needs_like_levels_and_no_other_grouping(keys, said):
    assert said in fault(EACH, f"kind: survival, outcome: death, {keys}")


@pytest.mark.parametrize(("lowest", "cut"), [(50, True), (37.5, False)])
def test_a_curve_that_leaves_a_stated_axis_is_noted(lowest, cut):
    # Arm A falls to 3/8.
    assert ("cut off" in curves(f"outcome: death, y_range: [{lowest}, 100]").notes[0]) == cut
