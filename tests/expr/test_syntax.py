import pytest

from tests.support.deriving import category, derive, fault
from trialsap.expr import ExpressionError, parse

SEX = category(["Female", "Male"], ["Female", "Male"])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x ≥ 2", [False, True]),
        ("x ≤ 1", [True, False]),
        ("x ≠ 1", [False, True]),
        ("3 × x − 6 ÷ 2 – 1", [-1, 2]),
        ("sex == “Female”", [True, False]),
        ("sex in [‘Male’]", [False, True]),
        ("x\n  + 010", [11, 12]),
    ],
)
def test_what_is_pasted_from_word_reads_as_meant(text, expected):
    assert derive(text, x=[1, 2], sex=SEX) == expected


def test_a_label_stays_as_typed():
    assert derive('x == "≥ 65 − Crohn’s \\n"', x=category(["≥ 65 − Crohn’s \\n"], ["≥ 65 − Crohn’s \\n"])) == [True]


def test_a_variable_may_have_a_name_that_python_reserves_or_would_alter():
    assert derive("class + µmol + _0", **{"class": [1], "µmol": [2], "_0": [4]}) == [7]


def test_a_date_without_quotes_is_a_date_and_not_a_subtraction():
    assert derive("2021-10-12") == ["2021-10-12"]


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("x = 1", "Compare with '=='"),
        ("x ^ 2", "'**'"),
        ("x > 1 & x < 3", "'and'"),
        ("x > 1 AND x < 3", "lower case"),
        ("x is none", "missing(x)"),
        ("(x + 1", "brackets"),
        ("x > 5%", "0.05"),
        ('x == "a', "not closed"),
        ("if x > 1 then 2 else 3", "a if condition else b"),
        ('x in ["a" "b"]', "comma"),
        ("x > 1,5", "decimal with a point"),
        ("x[0]", "not part of the language"),
        ("__import__('os').system('dir')", "no function"),
        ("x.__class__", "no variable 'x.__class__'"),
        ("lambda: 1", "has no meaning"),
        ("1e999", "too large"),
    ],
)
def test_a_slip_gets_its_own_advice(text, advice):
    assert advice in fault(text, x=[1])


@pytest.mark.parametrize(
    "text",
    ["1 + " * 3000 + "1", "1+" * 4000 + "1", "(" * 4000 + "1" + ")" * 4000, "-" * 9000 + "1", "not " * 101 + "x"],
)
def test_an_expression_past_the_limits_is_refused(text):
    with pytest.raises(ExpressionError, match="Define it in parts"):
        parse(text)


def test_an_expression_at_the_limit_of_depth_is_evaluated():
    assert derive(" + ".join(["x"] * 100), x=[2]) == [200]
    assert derive("abs(" * 99 + "x" + ")" * 99, x=[-2]) == [2]
