import pytest

from tests.support.figures import block, fault
from trialsap.core.problems import DataError

PLAN = """
trialsap: 1
trial: {name: T}
data:
  arm: arm
  control: B
  variables:
    arm: {type: category, levels: [A, B]}
    withdrew: {type: boolean}
    lost: {type: boolean}
  tables:
    log:
      file: log.csv
      linked: false
      variables:
        why: {type: category, levels: [Too young, Declined]}
        n: {type: integer}
populations:
  itt: {label: All}
  kept: {exclude: {Withdrew: withdrew}}
  seen: {from: kept, exclude: {Lost: lost}}
"""
DATA = "arm,withdrew,lost\nA,y,y\nA,n,y\nA,n,\nA,n,n\nB,n,n\nB,y,n\n"
SCREENED = "enrolment: [{label: Screened}, {label: Randomised, reasons: log.why}]"


def flow(keys, log="why,n\nDeclined,1\n"):
    return block(PLAN, f"kind: consort, {keys}", DATA, {"log.csv": log})


def words(stages):
    boxes = [box for stage in stages for box in (stage.left, stage.box) if box]
    return [text.replace("\u00a0", "") for box in boxes for text in (box.title, *box.lines)]


def test_the_default_is_randomised_allocated_and_analysed():
    chart = flow("").chart
    assert words(chart.trunk) == ["Randomised (n=6)"]
    assert words(chart.arms[1]) == ["Allocated to B (n=2)", "Analysed (n=2)"]


def test_someone_with_two_reasons_leaves_once_and_an_unknown_reason_stays_with_a_note():
    figure = flow("follow_up: [{label: Seen, exclude: {Withdrew: withdrew, Lost: lost}}]")
    assert words(figure.chart.arms[0])[1:] == ["Excluded (n=2)", "Withdrew (n=1)", "Lost (n=1)", "Seen (n=2)"]
    assert "counted once" in figure.notes[0] and "In 1 case it is unknown" in figure.notes[1]


def test_a_population_keeps_the_size_that_its_tables_show():
    chart = flow("follow_up: [{label: Seen, exclude: {Lost: lost}}, {label: Analysed, population: kept}]").chart
    assert words(chart.arms[0][2:]) == [
        "Excluded (n=0)", "Withdrew (n=0)", "Analysed (n=3)", "Includes some who left above (n=1)",
    ]  # fmt: skip


def test_a_population_has_the_reasons_of_the_one_that_it_is_drawn_from():
    chart = flow("follow_up: [{label: Seen, population: seen}]").chart
    assert words(chart.arms[0][1:]) == ["Excluded (n=2)", "Withdrew (n=1)", "Lost (n=1)", "Seen (n=2)"]


def test_details_count_inside_a_box_and_say_what_is_unknown():
    chart = flow("allocation: {label: Given, details: {Lost: lost}}").chart
    assert words(chart.arms[0][:1]) == ["Given A (n=4)", "Lost (n=2); unknown for 1"]


def test_a_log_of_totals_adds_up_to_the_randomised():
    figure = flow(f"screening: {{table: log, count: log.n}}, {SCREENED}", "why,n\nToo young,3\nDeclined,2\n,6\n")
    assert words(figure.chart.trunk) == [
        "Screened (n=11)", "Excluded (n=5)", "Too young (n=3)", "Declined (n=2)", "Randomised (n=6)",
    ]  # fmt: skip
    assert not figure.notes


def test_a_log_without_the_randomised_has_them_added():
    figure = flow(f"screening: {{table: log, holds: not_randomised}}, {SCREENED}", "why,n\nDeclined,1\n,1\n")
    assert words(figure.chart.trunk) == [
        "Screened (n=8)", "Excluded (n=2)", "Too young (n=0)", "Declined (n=1)", "No reason recorded (n=1)",
        "Randomised (n=6)",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("left", "line", "note"),
    [
        (8, "No reason recorded (n=2)", "leaves 2 more"),
        (5, "Includes some for whom the screening log does not account (n=1)", "leaves 1 fewer"),
    ],
)
def test_a_log_that_disagrees_with_the_data_shows_the_difference(left, line, note):
    figure = flow(f"screening: {{table: log, count: log.n}}, {SCREENED}", f"why,n\n,{left}\n")
    assert line in words(figure.chart.trunk) and note in figure.notes[0]


def test_a_missing_total_in_the_log_is_an_error_with_its_row():
    with pytest.raises(DataError, match="row 3"):
        flow(f"screening: {{table: log, count: log.n}}, {SCREENED}", "why,n\nDeclined,1\nDeclined,\n")


def test_a_shell_lists_the_planned_reasons():
    keys = f"kind: consort, screening: {{table: log}}, {SCREENED}, follow_up: [{{label: Kept, population: kept}}]"
    chart = block(PLAN, keys).chart
    assert "Too young (n=xx)" in words(chart.trunk) and "Withdrew (n=xx)" in words(chart.arms[0])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("screening: {table: log}", "at least two boxes"),
        ("enrolment: [{label: R, exclude: {Lost: lost}}]", "before the first box"),
        ("follow_up: [{label: A, population: kep}]", "Did you mean 'kept'"),
        ("follow_up: [{label: A, reasons: log.why}]", "no single value for each participant"),
    ],
)
def test_a_diagram_that_makes_no_sense_is_refused(keys, words):
    assert words in fault(PLAN, f"kind: consort, {keys}")


def test_percentages_are_of_the_box_before():
    chart = flow("follow_up: [{label: Kept, population: kept, percent: true}]").chart
    assert words(chart.arms[0])[1:] == ["Excluded (n=1; 25.0%)", "Withdrew (n=1)", "Kept (n=3; 75.0%)"]


def test_an_unknown_detail_is_not_taken_for_an_unknown_arm():
    assert not flow("allocation: {label: To, details: {Lost: lost}}").notes
