import pytest

from tests.support.deriving import category, derive, fault, faults, table
from trialsap.core.problems import DataError

POINTS = {"rules": {"points": {"parameters": ["count"], "cases": {"count < 50": 2, "count < 150": 1, "else": 0}}}}
COSTS = {"lookups": {"costs": {"values": {"GP": 39, "Scan": 120.5, "Unpriced": "none"}}}}
PRICES = {"lookups": {"costs": {"table": "prices", "keys": ["item", "year"], "value": "cost"}}}


def test_a_rule_serves_participants_and_rows_alike():
    assert derive("points(x) + points(count=100)", POINTS, x=[49, 150, None]) == [3, 1, None]
    assert derive("max(points(t.x))", POINTS, t=table(x=[200, 100])) == [1]


def test_a_parameter_hides_a_variable_only_inside_its_own_rule():
    rules = {"outer": {"parameters": "x", "expr": "inner(x) + x"}, "inner": {"parameters": "a", "expr": "a * x"}}
    assert derive("outer(10)", {"rules": rules}, x=[2]) == [30]


def test_a_rule_can_make_an_ordinal():
    band = {"parameters": "a", "type": "ordinal", "levels": {"Low": "a < 2", "High": "else"}}
    assert derive('band(x) > "Low"', {"rules": {"band": band}}, x=[1, 2]) == [False, True]


def test_a_rule_can_take_a_table():
    rules = {"total": {"parameters": "rows", "expr": "sum(rows.mg) / count(rows)"}}
    assert derive("total(a) + total(b)", {"rules": rules}, a=table(mg=[1, 3]), b=table(mg=[10])) == [12]


def test_a_random_argument_is_drawn_once():
    assert derive("same(uniform())", {"rules": {"same": {"parameters": "a", "expr": "a == a"}}}) == [True]


def test_a_rule_that_is_never_called_is_still_checked():
    [message] = faults({}, {"rules": {"twice": {"parameters": "value", "expr": "2 * valeu"}}})
    assert message == "rules.twice.expr: no parameter 'valeu'. Did you mean 'value'?"


def test_a_wrong_call_of_a_rule_is_refused():
    assert "Write points(count)" in fault("points(1, 2)", POINTS)
    assert "in the rule points, 'd' is a date" in fault("points(d)", POINTS, d=["2021-01-01"])


def test_a_rule_cannot_call_itself():
    assert "calls itself" in fault("f(1)", {"rules": {"f": {"parameters": "a", "expr": "f(a)"}}})


def test_rules_that_multiply_past_the_limit_are_refused():
    rules = {f"f{n}": {"parameters": "a", "expr": f"f{n + 1}(a) + f{n + 1}(a)"} for n in range(20)}
    assert "Define it in parts" in fault("f0(1)", {"rules": {**rules, "f20": {"parameters": "a", "expr": "a"}}})


def test_an_argument_that_is_used_twice_is_worked_out_once():
    rules = {"twice": {"parameters": "a", "expr": "a + a"}}
    assert derive("twice(" * 40 + "1 / x" + ")" * 40, {"rules": rules}, x=[1, 0]) == [2**40, None]


def test_a_lookup_matches_texts_regardless_of_case_and_leaves_a_missing_key_missing():
    assert derive("lookup(costs, x)", COSTS, x=["gp", "Scan", "Unpriced", None]) == [39, 120.5, None, None]


def test_a_lookup_takes_several_keys_of_any_type():
    lookups = {"lookups": {"v": {"values": {"a": {1: 0.1, 2: 0.2}, "b": {1: 0.3}}}}}
    assert derive("lookup(v, c, n)", lookups, c=category(["b", "a"], ["a", "b"]), n=[1, 2]) == [0.3, 0.2]


def test_a_lookup_of_labels_makes_a_category():
    lookups = {"lookups": {"region": {"values": {"Leeds": "North"}, "otherwise": "South"}}}
    assert derive("lookup(region, x)", lookups, x=["Leeds", "Bath", None]) == ["North", "South", None]


def test_an_absent_key_stops_the_run_with_its_rows():
    with pytest.raises(DataError, match=r"t.csv: 1 row \(row 3, participant 1\): 'MRI' is not in the lookup costs"):
        derive("sum(lookup(costs, t.item))", COSTS, t=table(item=["GP", "MRI"]))


def test_an_absent_key_in_a_row_that_is_not_used_is_no_fault():
    assert derive('sum(lookup(costs, t.item), where=t.item != "MRI")', COSTS, t=table(item=["GP", "MRI"])) == [39]
    assert derive('0 if x == "MRI" else lookup(costs, x)', COSTS, x=["GP", "MRI"]) == [39, 0]


def test_a_key_that_is_written_out_is_checked_with_the_plan():
    assert "Did you mean 'Scan'?" in fault('lookup(costs, "Scans")', COSTS)


def test_otherwise_cannot_hide_a_misspelt_level():
    lookups = {"lookups": {"v": {"values": {"Leeds": 1, "Yrok": 2}, "otherwise": 0}}}
    assert "Did you mean 'York'?" in fault("lookup(v, x)", lookups, x=category([], ["Leeds", "York"]))


def test_a_mistyped_value_among_numbers_is_refused():
    assert "must be of one type" in faults({}, {"lookups": {"v": {"values": {"a": 1, "b": 2, "c": "1O"}}}})[0]


def test_a_lookup_can_stand_in_a_table_of_the_data():
    prices = table(linked=False, item=["GP", "GP", "Scan"], year=[2020, 2021, 2021], cost=[30, 39, None])
    assert derive("lookup(costs, x, 2021)", PRICES, x=["GP", "Scan"], prices=prices) == [39, None]


def test_a_key_with_two_values_stops_the_run():
    prices = table(linked=False, item=["GP", "gp"], year=[2021, 2021], cost=[30, 39])
    with pytest.raises(DataError, match="'GP, 2021' has different values"):
        derive("lookup(costs, x, 2021)", PRICES, x=["GP"], prices=prices)
