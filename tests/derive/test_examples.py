import pytest

from tests.support import running
from tests.support.deriving import category, faults, plan_text, table

DATA = {
    "x": [1],
    "on": ["2021-01-01"],
    "term": ["a"],
    "sex": category([], ["Female", "Male"]),
    "t": table("day", times=[1, 2, 3], day=[1], v=[1]),
}
OTHERS = {"twice": "2 * x"}


def outcome(expr, *examples, name="y"):
    definition = {"expr": expr, "examples": [{"given": given, "expect": expect} for given, expect in examples]}
    return faults({**OTHERS, name: definition}, **DATA)


def test_only_the_failing_example_is_reported_with_both_values():
    assert outcome("x > 65", ({"x": 66}, True), ({"x": 65}, True), ({"x": "none"}, "none"), ({}, "none")) == [
        "derived.y.examples[2]: y is false, but the example expects true. Correct the definition or the example."
    ]


def test_an_example_may_give_a_derived_variable_or_what_lies_behind_it():
    assert outcome("twice + 1", ({"twice": 10}, 11), ({"x": 10}, 21)) == []


def test_an_example_may_give_dates_labels_and_texts():
    given = {"on": "2021-02-28", "sex": "Male", "term": "Rash"}
    assert outcome('add_days(on, 1) if sex == "Male" and term == "rash" else none', (given, "2021-03-01")) == []
    assert outcome("term", (given, "Rash")) == []


def test_an_examples_rows_are_ordered_and_scheduled_and_do_not_meet_another_examples():
    rows = [{"day": 3, "v": 30}, {"day": 1, "v": 10}]
    assert outcome("first(t.v) + count(t)", ({"t": rows}, 13), ({"t": rows[:1]}, 33), ({"t": []}, "none")) == []
    assert outcome("interpolate(t.v)", ({"t": rows}, [10, 20, 30]), ({"t": rows}, [10, 30]), name="t.y") == []


def test_a_row_needs_no_time_where_the_definition_does_not():
    assert outcome("t.v < 90", ({"t.v": 80}, True), ({"t.v": [80, 90]}, [True, False]), name="t.y") == []


def test_examples_of_a_function_across_participants_do_not_see_each_other():
    assert outcome("overall_mean(x)", ({"x": 1}, 1), ({"x": 3}, 3)) == []


def test_a_decimal_may_be_rounded_only_with_three_significant_digits():
    assert outcome("x / 3", ({"x": 2}, "0.667"), ({"x": 50}, "16.7")) == []
    assert len(outcome("x / 3", ({"x": 2}, "0.666"), ({"x": 2}, "0.7"), ({"x": 1000}, "333"))) == 3


@pytest.mark.parametrize(
    ("given", "expect", "message"),
    [
        ({"twcie": 1}, 1, "Did you mean 'twice'?"),
        ({"x": "None"}, 1, "'None' is not a number"),
        ({"sex": "male"}, 1, "Did you mean 'Male'?"),
        ({"t": {"v": 1}}, 1, "a list of rows"),
        ({"y": 1}, 1, "nothing is tested"),
        ({"x": 1}, "one", "under 'expect'"),
        ({"x": 1}, [1, 1], "expects [1, 1]"),
    ],
)
def test_a_malformed_example_is_refused(given, expect, message):
    [found] = outcome("x", (given, expect))
    assert message in found


def test_a_given_value_that_plays_no_part_is_a_warning():
    plan = running.load(plan_text({"y": {"expr": "1", "examples": [{"given": {"x": 1}, "expect": 1}]}}, x=[1]))
    assert "'x' is given, but y does not depend on it" in str(plan.warnings[0])


def test_an_example_that_rests_on_a_faulty_definition_adds_no_fault():
    assert len(faults({"a": "b + c", "y": {"expr": "a", "examples": [{"expect": 1}]}})) == 1


def test_a_rule_has_examples_of_its_own():
    examples = [{"given": {"a": 1, "sex": "Male"}, "expect": 2}, {"given": {"a": 1, "sex": "Female"}, "expect": 2}]
    rule = {"parameters": ["a", "sex"], "expr": '2 * a if sex == "Male" else a', "examples": examples}
    [found] = faults({}, {"rules": {"dose": rule}})
    assert found.startswith("rules.dose.examples[2]: dose is 1")


def test_an_absent_key_fails_its_own_example_only():
    examples = [{"given": {"x": 1}, "expect": 5}, {"given": {"x": 2}, "expect": "none"}]
    [found] = faults(
        {"y": {"expr": "lookup(v, x)", "examples": examples}}, {"lookups": {"v": {"values": {1: 5}}}}, x=[1]
    )
    assert found.startswith("derived.y.examples[2]: '2' is not in the lookup v")
