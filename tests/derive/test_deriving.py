import pickle

import numpy as np
import pytest

from tests.support.deriving import category, derive, faults, plain, prepare, table
from trialsap.core.columns import Column, VarType
from trialsap.core.problems import DataError
from trialsap.derive import rederive
from trialsap.plan.derived import Definition


def redefined(plan, dataset, stream="", **changes):
    definitions = {name.replace("__", "."): Definition.model_validate(one) for name, one in changes.items()}
    return rederive(plan, dataset, redefine=definitions, stream=stream)


def numbers(*values):
    return Column(VarType("number"), np.array(values, dtype=float))


def test_definitions_stand_in_any_order_and_in_a_chain_of_any_length():
    chain = {f"v{n}": f"v{n + 1} + 1" for n in range(1500)}
    assert plain(prepare({**chain, "v1500": "x"}, x=[0])[1].column("v0")) == [1500]


def test_a_cycle_names_its_members_once():
    assert faults({"a": "b", "b": "a", "c": "a"}) == [
        "derived.a: these are defined by each other: a needs b, which needs a. Define one of them without the others."
    ]


def test_a_derived_variable_cannot_replace_one_that_is_read():
    assert "already read from the data" in faults({"x": "1"}, x=[1])[0]


def test_tied_times_keep_the_order_of_the_file():
    assert derive("t.x", name="t.y", t=table("day", day=[2, 1, 1, 1], x=[4, 3, 1, 2])) == [3, 1, 2, 4]


def test_scheduled_times_add_empty_rows_and_keep_other_ones():
    _, dataset = prepare({}, participants=2, t=table("day", times=[1, 2], day=[1.5, 2], x=[5, 6]))
    assert plain(dataset.column("t.day")) == [1, 1.5, 2, 1, 2]
    assert plain(dataset.column("t.x")) == [None, 5, 6, None, None]


def test_a_derived_time_orders_and_schedules_the_rows_before_anything_counts_them():
    rows = table("day", times=[0, 1, 2], on=["2021-01-03", "2021-01-01"], x=[3, 1])
    _, dataset = prepare({"n": "count(t)", "t.y": "interpolate(t.x)", "t.day": "days(min(t.on), t.on)"}, t=rows)
    assert (plain(dataset.column("n")), plain(dataset.column("t.y"))) == ([3], [1, 2, 3])


def test_a_time_cannot_rest_on_the_order_of_the_rows():
    assert "use min()" in faults({"t.day": "t.x - first(t.x)"}, t=table("day", x=[1]))[0]


def test_a_row_with_no_time_is_an_error():
    with pytest.raises(DataError, match=r"t.csv: column 'day', 1 row \(row 3, participant 1\): no time"):
        prepare({}, t=table("day", day=[1, None], x=[1, 2]))


def test_a_participant_with_no_derived_arm_is_an_error():
    with pytest.raises(DataError, match=r"participant 2\): no arm"):
        prepare({"given": '"A" if x else "B"'}, {"data": {"arm": "given"}}, x=[True, None])


POPULATIONS = {
    "populations": {
        "itt": {"where": "consented"},
        "pp": {"from": "itt", "exclude": {"No dose": "doses == 0", "Too old": "age > 90"}},
    }
}
PEOPLE = {"consented": [True, True, True, None, False], "doses": [1, 0, None, 0, 0], "age": [50, 95, 60, 70, 80]}


def test_an_unknown_where_leaves_out_and_an_unknown_exclusion_keeps_in_and_both_are_counted():
    _, dataset = prepare({}, POPULATIONS, **PEOPLE)
    assert dataset.populations["pp"].members.tolist() == [True, False, True, False, False]
    assert {reason: int(who.sum()) for reason, who in dataset.populations["pp"].excluded.items()} == {
        "No dose": 1,
        "Too old": 1,
    }
    assert list(map(str, dataset.notes)) == [
        "itt (population): 1 participant was left out, as it was not known whether they qualified.",
        "pp (population): 1 participant was kept in, as it was not known whether the exclusion 'No dose' applied.",
    ]


def test_an_expression_can_read_a_population():
    assert derive("overall_mean(age, where=in_pp)", POPULATIONS, **PEOPLE) == [55] * 5


def test_populations_cannot_lie_within_each_other():
    assert "defined by each other" in faults({}, {"populations": {"a": {"from": "b"}, "b": {"from": "a"}}})[0]


def test_a_failed_check_stops_the_run_with_its_rows_and_values_and_an_unknown_one_passes():
    with pytest.raises(DataError) as caught:
        prepare({}, {"checks": {"Out after in": "b >= a"}}, a=[1, 5, None], b=[2, 4, 1])
    assert str(caught.value).startswith(
        "data.csv: 1 row (row 3, participant 2): '4, 5' (b, a) fails the check 'Out after in'."
    )


def test_a_check_on_rows_can_be_a_warning():
    checks = {"checks": {"Alive": {"require": "t.day <= died", "where": "t.day < 9", "severity": "warning"}}}
    _, dataset = prepare({}, checks, died=[1], t=table(day=[1, 2, 3, 9]))
    assert list(map(str, dataset.notes)) == ["Alive: This check failed for 2 records of 1 participant."]


def test_a_fault_in_a_check_on_rows_is_the_one_reported():
    [message] = faults({}, {"checks": {"c": {"where": "t.day > 1", "require": "t.dya > 1"}}}, t=table(day=[1]))
    assert message.startswith("checks.c.require: no variable 't.dya'")


def test_a_redefinition_reaches_everything_downstream_and_leaves_the_dataset_as_it_was():
    plan, dataset = prepare({"a": "x + 1", "b": "a > 1"}, {"populations": {"p": {"where": "b"}}}, x=[1, None])
    changed = redefined(plan, dataset, x="coalesce(x, 5)")
    assert (plain(changed.column("a")), changed.populations["p"].members.tolist()) == ([2, 6], [True, True])
    assert (plain(dataset.column("a")), dataset.populations["p"].members.tolist()) == ([2, None], [True, False])
    assert (len(dataset.notes), len(changed.notes)) == (1, 0)


def test_a_redefined_variables_own_name_is_its_planned_definition_on_the_changed_inputs():
    plan, dataset = prepare({"a": "x + 1"}, x=[1])
    assert plain(redefined(plan, dataset, a="a * 10", x="x + 1").column("a")) == [30]


def test_a_redefinition_stays_in_force_and_is_applied_once_when_an_input_is_fixed():
    plan, dataset = prepare({"a": "x + z", "b": "a + 1"}, x=[1], z=[0])
    changed = pickle.loads(pickle.dumps(redefined(plan, dataset, a="a * 10", z="z + 1")))
    assert plain(rederive(plan, changed, fixed={"x": numbers(2)}).column("b")) == [31]
    assert plain(redefined(plan, changed, a="a + 5").column("b")) == [26]


def test_a_fixed_variable_is_not_derived_again():
    plan, dataset = prepare({"a": "x + 1", "b": "a + 1", "c": "x"}, x=[1])
    changed = rederive(plan, dataset, fixed={"x": numbers(5), "a": numbers(100)}, only=["b"])
    assert [plain(changed.column(name)) for name in "abc"] == [[100], [101], [1]]


@pytest.mark.parametrize(
    "change",
    ['"c" if x == "a" else x', {"levels": {"c": 'x != "b"', "b": "else"}}, {"cases": {'x == "a"': "c", "else": "x"}}],
)
def test_a_redefined_category_keeps_its_levels(change):
    plan, dataset = prepare({}, x=category(["a", "b"], ["a", "b", "c"], "ordinal"))
    column = redefined(plan, dataset, x=change).column("x")
    assert (column.type, plain(column)) == (VarType("ordinal", ("a", "b", "c")), ["c", "b"])


def test_a_redefined_time_orders_and_schedules_the_rows_again():
    plan, dataset = prepare({"n": "count(t)", "y": "first(t.x)"}, t=table("day", times=[1, 2], day=[1, 3], x=[10, 30]))
    changed = redefined(plan, dataset, t__day="5 - t.day")
    assert (plain(changed.column("t.day")), plain(changed.column("t.x"))) == ([1, 2, 4], [None, 30, 10])
    assert (plain(changed.column("n")), plain(changed.column("y"))) == ([3], [30])


def test_each_sensitivity_entry_switches_its_own_random_share():
    plan, dataset = prepare({}, died=[False] * 100)
    one, same, other = (
        plain(redefined(plan, dataset, name, died="died or random_share(0.1)").column("died")) for name in "aab"
    )
    assert one == same != other
    assert sum(one) == sum(other) == 10


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"high": "x + 1"}, "it must be true or false"),
        ({"arm": '"C"'}, "no level 'C'"),
        ({"arm": {"levels": {"C": "high"}}}, "keeps the levels A and B"),
        ({"x": "x + high"}, "defined by each other"),
        ({"hihg": "true"}, "Did you mean 'high'?"),
        ({"x": {"expr": "x + 1", "examples": [{"given": {"x": 1}, "expect": 3}]}}, "x is 2, but the example expects 3"),
    ],
)
def test_a_faulty_redefinition_is_found_with_the_plan(change, message):
    sections = {"outcomes": {"o": {"variable": "high"}}, "sensitivity": {"s": {"outcomes": ["o"], "redefine": change}}}
    [found] = faults({"high": "x > 1"}, sections, x=[1])
    assert message in found
