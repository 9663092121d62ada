"""`trialsap compare`."""

import pytest

from tests.support.commands import trialsap
from tests.support.crosschecking import compared
from tests.support.running import write

OURS = """
outcome,analysis,method,arm,statistic,value,lower,upper,p,format_version
death,main,ratio,Active,risk_ratio,1.30412,0.98765,1.72199,0.00042,1
death,per_protocol,ratio,Active,risk_ratio,1.41,1.01,1.97,0.044,1
pain,main,mean,Active,mean_difference,-0.5,-0.9,-0.1,0.0143,1
pain,main,adjusted,Active,mean_difference,-0.6,-1,-0.2,0.0033,1
"""


def compare(folder, theirs, *flags, ours=OURS):
    return trialsap(
        "compare", write(folder, "a.csv", ours), write(folder, "b.csv", theirs), "--out", folder / "out", *flags
    )


@pytest.mark.parametrize(
    "theirs",
    [
        "outcome,value,lower,upper,p\ndeath,1.30,0.99,1.72,<0.001",
        "Outcome;Value;Lower\nDeath;1,304;0,988",
        "outcome,analysis,value,p\ndeath,NA,1.3,\ndeath,per_protocol,1.4,4.4%",
    ],
)
def test_rounded_numbers_with_some_of_the_columns_agree(tmp_path, theirs):
    done = compare(tmp_path, theirs)
    assert (done.status, done.err) == (0, "")
    assert compared(tmp_path, "agrees")


@pytest.mark.parametrize(
    ("theirs", "quantity"),
    [
        ("outcome,value,lower\ndeath,1.31,0.99", "value"),
        ("outcome,value,lower\ndeath,1,0.99", "value"),
        ("outcome,value,lower\ndeath,NE,0.99", "value"),
        ("outcome,value,p\ndeath,1.30,<0.0001", "p"),
        ("outcome,method,value\npain,mean,0.5", "value"),
    ],
)
def test_a_difference_beyond_rounding_gives_3(tmp_path, theirs, quantity):
    assert compare(tmp_path, theirs).status == 3
    assert [line["quantity"] for line in compared(tmp_path, "disagrees")] == [quantity]


def test_a_tolerance_is_added_to_the_rounding(tmp_path):
    theirs = "outcome,value\ndeath,1.305"
    assert [compare(tmp_path, theirs, *flags).status for flags in ((), ("--tolerance", 0.001))] == [3, 0]


@pytest.mark.parametrize(
    ("theirs", "said"),
    [
        ("outcome,value\npain,-0.5", "ambiguous"),
        ("outcome,value\ndeath,1.30\nbleeding,2.00", "bleeding"),
        ("outcome,se\ndeath,0.14", "No number was compared"),
        ("outcome,value\ndeath,1.30 (0.99 to 1.72)", "column 'value', row 2"),
        ("outcome,estimate\ndeath,1.30", "has none of the columns"),
    ],
)
def test_what_cannot_be_compared_does_not_pass(tmp_path, theirs, said):
    done = compare(tmp_path, theirs)
    assert done.status == 3 and said in done.err


def test_strict_asks_for_every_row(tmp_path):
    assert compare(tmp_path, "outcome,value\ndeath,1.30", "--strict").status == 3
    assert compare(tmp_path, OURS, "--strict").status == 0
