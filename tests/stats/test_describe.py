import math

import numpy as np
import pytest

from trialsap.stats.describe import quantile, summarise

TEN = np.array([10, 20, 30, 40, 150, 160, 170, 180, 190, 200.0])


def test_the_default_quantile_is_that_of_sas():
    # SAS's figures as given by CAMIS, Comp/r-sas-summary-stats.
    assert (quantile(TEN, 0.25), quantile(TEN, 0.4)) == (30, 95)


@pytest.mark.parametrize(
    ("definition", "expected"),
    [  # R: quantile(x, c(0, .25, .35, .4, .95, 1), type = 4, 3, 1, 6, 2 and 7)
        (1, [10, 25, 35, 40, 195, 200]),
        (2, [10, 20, 40, 40, 200, 200]),
        (3, [10, 30, 40, 40, 200, 200]),
        (4, [10, 27.5, 38.5, 84, 200, 200]),
        ("5", [10, 30, 40, 95, 200, 200]),
        ("linear", [10, 32.5, 56.5, 106, 195.5, 200]),
    ],
)
def test_each_definition_agrees_with_its_twin_in_r(definition, expected):
    assert [quantile(TEN, q, definition) for q in (0, 0.25, 0.35, 0.4, 0.95, 1)] == pytest.approx(expected)


def test_binary_error_does_not_move_a_quantile_off_a_step():
    assert quantile(np.arange(1.0, 101), 0.07) == 7.5


def test_a_summary_leaves_out_missing_values():
    expected = {"mean": 3, "sd": math.sqrt(7), "median": 2, "q1": 1, "q3": 6, "min": 1, "max": 6, "sum": 9}
    assert summarise(np.array([6, np.nan, 1, 2])) == pytest.approx(expected)


def test_what_is_undefined_is_none():
    assert set(summarise(np.array([np.nan])).values()) == {None}
    assert summarise(np.array([4.0]))["sd"] is None


def test_equal_values_have_no_spread_at_all():
    assert summarise(np.full(3, 0.1))["sd"] == 0
