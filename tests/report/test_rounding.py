import pytest

from trialsap.core.results import Result
from trialsap.plan.outputs import Formats
from trialsap.report.numbers import Numbers
from trialsap.report.rounding import fixed, p_value


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (12.5, 0, "13"),
        (-12.5, 0, "−13"),
        (2.675, 2, "2.68"),
        (1.005, 2, "1.01"),
        ((2.64 - 3.20 - 2.88 + 2.95) / 4, 3, "−0.123"),
        (0.1249999, 2, "0.12"),
        (1234567.25, 1, "1,234,567.3"),
        (1e22, 0, "10,000,000,000,000,000,000,000"),
    ],
)
def test_halves_go_away_from_zero_despite_binary_error(value, digits, text):
    assert fixed(value, digits) == text


def test_zero_has_no_sign():
    assert [fixed(-0.04, 1), fixed(-0.0, 1)] == ["0.0", "0.0"]


def test_a_small_p_value_is_written_as_below_the_last_digit():
    assert [p_value(p, 3) for p in (0.00099, 0.001, 0.0456, 1)] == ["<0.001", "0.001", "0.046", "1.000"]
    assert p_value(0.00004, 4) == "<0.0001"


def test_some_is_never_written_as_none_or_all():
    percent = Numbers(Formats()).percent
    assert [percent(x) for x in (0, 1 / 5000, 4999 / 5000, 1)] == ["0.0%", "<0.1%", ">99.9%", "100.0%"]


def test_a_risk_difference_is_a_percentage_unless_the_plan_wants_fractions():
    row = Result("risk_difference", -0.0779, -0.1312, -0.0245)
    assert Numbers(Formats()).estimate(row) == "−7.8% (−13.1% to −2.5%)"
    assert Numbers(Formats(proportions="fraction")).estimate(row) == "−0.078 (−0.131 to −0.025)"


def test_a_ratio_with_no_upper_limit_runs_to_infinity():
    assert Numbers(Formats()).estimate(Result("odds_ratio", 3.0, 0.004, None)) == "3.00 (<0.01 to ∞)"


def test_a_result_with_no_number_says_why():
    estimate = Numbers(Formats()).estimate
    texts = [estimate(Result("risk_ratio", status=status)) for status in ("failed", "not_triggered", "withheld")]
    assert texts == ["NE", "Not run", "Withheld"]
