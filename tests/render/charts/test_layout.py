from itertools import combinations

import pytest

from trialsap.document.charts import Axis, Box, Flow, Pen, Stage
from trialsap.render.charts.flow import lay_out_flow
from trialsap.render.charts.lettering import LEADING, width_of, wrap
from trialsap.render.charts.scales import scale_for


def test_wrapping_loses_nothing_even_of_a_word_that_is_too_long():
    lines = wrap("a " + "W" * 40 + " end", 60)
    assert "".join(lines).replace(" ", "") == "a" + "W" * 40 + "end"
    assert max(map(width_of, lines)) <= 60


@pytest.mark.parametrize("arms", [1, 2, 3, 7])
def test_no_box_of_a_flow_overflows_overlaps_or_leaves_the_sheet(arms):
    box = Box("A long title of a box " * 4, ("Pseudopseudohypoparathyroidism " * 3,) * 3)
    stages = (Stage(box), Stage(box, box))
    layout = lay_out_flow(Flow(stages, (stages,) * arms, (Pen(),) * arms))
    for placed in layout.boxes:
        left, top, right, bottom = placed.area
        lines = [line for entry in placed.lines for line in entry]
        assert 0 <= left < right <= layout.width and bottom <= layout.bottom
        assert max(width_of(line, not placed.aside) for line in placed.title) < right - left
        assert max(map(width_of, lines)) < right - left
        assert (len(placed.title) + len(lines)) * LEADING < bottom - top
    for a, b in combinations([placed.area for placed in layout.boxes], 2):
        assert a[2] < b[0] or b[2] < a[0] or a[3] < b[1] or b[3] < a[1]


def test_a_log_axis_puts_a_half_and_a_double_equally_far_from_one():
    scale = scale_for(Axis(scale="log"), [0.25, 4], 5)
    half, one, double = scale.place([0.5, 1, 2], 0, 100)
    assert one - half == pytest.approx(double - one)
    assert scale.labels == ["0.5", "1", "2"]


def test_labels_have_a_true_minus_and_the_same_decimals():
    assert scale_for(Axis(), [-1, 1], 4).labels == ["−1.0", "−0.5", "0.0", "0.5", "1.0"]


def test_a_percent_axis_shows_proportions_as_percentages():
    assert scale_for(Axis(low=0, high=1, scale="percent"), [], 5).labels == ["0", "20", "40", "60", "80", "100"]


def test_a_date_axis_has_ticks_on_the_first_of_the_month():
    # 2020-01-15 and 2020-04-20 are days 18,276 and 18,372 since 1970.
    assert scale_for(Axis(scale="date"), [18276, 18372]).labels == ["Feb\n2020", "Mar\n2020", "Apr\n2020"]


@pytest.mark.parametrize("values", [[], [0], [5, 5], [float("nan")], [1e-12, 1e12], [-3]])
@pytest.mark.parametrize("kind", ["linear", "count", "percent", "log"])
def test_any_values_give_an_axis_of_some_length(values, kind):
    scale = scale_for(Axis(scale=kind), values)
    assert scale.low < scale.high and len(scale.ticks) <= 12
