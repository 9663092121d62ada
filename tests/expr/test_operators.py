import pytest

from tests.support.deriving import category, derive, fault, faults, notes, prepare, table

A = [True, True, True, False, False, None]
B = [True, False, None, False, None, None]
SEX = category(["Female", "Male", None], ["Female", "Male"])
GRADE = category(["Slight", "Grave", None], ["Slight", "Moderate", "Grave"], "ordinal")


def test_a_result_is_known_whenever_the_missing_value_could_not_change_it():
    assert derive("a or b", a=A, b=B) == [True, True, True, False, None, None]
    assert derive("a and b", a=A, b=B) == [True, False, None, False, False, None]
    assert derive("not b", b=B) == [False, True, None, True, None, None]


def test_a_missing_value_propagates_even_where_a_computer_would_drop_it():
    assert derive("x ** 0 + 1 ** x + 0 * x", x=[None, 2]) == [None, 2]


def test_rounding_error_does_not_cross_a_threshold():
    assert derive("x >= 20", x=[19.999999999999996, 19.99999]) == [True, False]
    assert derive("0.1 + x - 0.3 == 0", x=[0.2, 0.200001]) == [True, False]


def test_times_one_second_apart_are_not_equal():
    assert derive("a < b", a=["2021-01-01 10:00:00"], b=["2021-01-01 10:00:01"]) == [True]


def test_comparisons_chain():
    assert derive("1 <= x < 3", x=[0, 1, 3, None]) == [False, True, False, None]


def test_in_is_unknown_for_a_missing_value():
    assert derive("x not in [1, 2]", x=[1, 3, None]) == [False, True, None]


def test_ordinals_compare_in_the_order_of_their_levels():
    assert derive('grade >= "Moderate"', grade=GRADE) == [False, True, None]


def test_two_categories_compare_by_label():
    assert derive("sex == other", sex=SEX, other=category(["Female"] * 3, ["Male", "Female"])) == [True, False, None]


def test_texts_compare_regardless_of_case():
    assert derive('a == "headache" and a == b', a=["Headache", "Rash"], b=["HEADACHE", "Rash"]) == [True, False]


def test_a_date_compares_with_one_written_out():
    assert derive('"2021-01-01" <= d < 2021-01-02', d=["2020-12-31", "2021-01-01"]) == [False, True]


def test_the_id_is_a_text():
    assert derive('id in ["2"]', x=[1, 1]) == [False, True]


def test_else_does_not_swallow_a_missing_condition():
    assert derive({"cases": {"age < 50": 1, "else": 2}}, age=[49, 50, None]) == [1, 2, None]
    assert derive("1 if age < 50 else 2", age=[49, 50, None]) == [1, 2, None]
    assert derive({"levels": {"Young": "age < 50", "Old": "else"}}, age=[49, 50, None]) == ["Young", "Old", None]


def test_a_case_that_wins_after_an_unknown_one_is_counted():
    cases, data = {"cases": {"a > 1": 2, "b > 1": 1, "else": 0}}, {"a": [None, 2, None], "b": [2, None, 0]}
    assert derive(cases, **data) == [1, 2, None]
    [note] = notes(cases, **data)
    assert note.startswith("For 1 participant, the value may be understated")


def test_division_by_zero_is_missing_and_counted_once_for_each_participant():
    assert derive("1 / x + 2 / x", x=[0, 0, 1, None]) == [None, None, 3, None]
    assert notes("1 / x + 2 / x", x=[0, 0, 1, None]) == [
        "For 2 participants, a number was divided by zero, which was treated as a missing value."
    ]


@pytest.mark.parametrize(
    "text",
    [
        "1 / x if x > 0 else 0",
        "x > 0 and 1 / x > 1",
        "coalesce(x, 1 / x)",
        "sum(1 / t.v, where=t.v > 0)",
        "sum(1 / t.v) if x > 0 else 0",
    ],
)
def test_a_guarded_division_is_not_noted(text):
    assert notes(text, x=[0, 1], t=table(id=[1, 2], v=[0, 1])) == []


def test_labels_make_a_category_in_the_order_in_which_they_appear():
    _, dataset = prepare({"y": '"High" if x > 1 else "Low"'}, x=[1, 2])
    assert dataset.column("y").type.levels == ("High", "Low")
    assert dataset.column("y").values.tolist() == [1, 0]


def test_listed_levels_set_the_order_and_need_no_quotes():
    definition = {"type": "ordinal", "levels": ["Low", "Very high"], "cases": {"x > 1": "Very high", "else": "Low"}}
    _, dataset = prepare({"y": definition}, x=[1, 2])
    assert (dataset.column("y").type.kind, dataset.column("y").values.tolist()) == ("ordinal", [0, 1])


def test_a_new_label_adds_a_level_unless_it_looks_like_a_slip():
    assert derive('coalesce(sex, "Unknown")', sex=SEX) == ["Female", "Male", "Unknown"]
    assert "Did you mean 'Female'?" in fault('coalesce(sex, "Femal")', sex=SEX)
    assert "list them all, in order" in fault('coalesce(grade, "Dead")', grade=GRADE)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('sex == "Femal"', "'Femal' is not a level of 'sex'. Did you mean 'Female'?"),
        ('sex in ["Male", "male"]', "Did you mean 'Male'?"),
        ("sex == Female", 'A label stands in quotes: "Female"'),
        ('sex > "Male"', "has no order"),
        ("sex == grade", "no level in common"),
        ("grade + 1", "position(x)"),
        ("d > 2021", "'d' is a date, but '2021' is a whole number"),
        ("d - d", "days(from, to)"),
        ('d > "2021-02-30"', "is not a date"),
        ("x == none", "missing(x)"),
        ("x and true", "a condition is true or false, but 'x' is a number"),
        ('1 if x > 1 else "a"', "is a whole number, but"),
        ("weigth", "Did you mean 'weight'?"),
        ("v", "Did you mean 't.v'?"),
        ("t.v + 1", "has a value for each row of t"),
        ("sum(t.v * u.w)", "do not correspond"),
        ("none", "'type'"),
        ("sqr(x)", "Did you mean 'sqrt'?"),
        ("round()", "needs 'x'"),
        ("min(x, 1)", "least(a, b)"),
        ("mean(x)", "overall_mean(x)"),
        ("count(t.v > 1)", "sum(condition) or count(table, where=condition)"),
        ("sum(t.v, wher=true)", "Did you mean 'where'?"),
        ("sum(t.v, complete=x > 1)", "written out"),
        ("auc(t.v)", "data.tables.t.time"),
    ],
)
def test_a_fault_is_found_before_any_data_is_read(text, message):
    data = {"x": [1], "weight": [1], "d": ["2021-01-01"], "t": table(v=[1]), "u": table(w=[1])}
    assert message in fault(text, sex=SEX, grade=GRADE, **data)


def test_every_faulty_case_is_reported_and_what_rests_on_them_is_not():
    found = faults({"y": {"cases": {"x > p": 1, "x > 1": "q"}}, "z": "y + 1"}, x=[1])
    assert [message.split(":")[0] for message in found] == ["derived.y.cases.x > p", "derived.y.cases.x > 1"]


def test_else_must_stand_last():
    assert "stands last" in fault({"cases": {"else": 1, "x > 1": 2}}, x=[1])


def test_a_scale_whose_labels_are_numbers_compares_with_one_of_them():
    scale = category(["0", "2", "10", None], ["0", "1", "2", "10"], "ordinal")
    assert derive("1 < x <= 2", x=scale) == [False, True, False, None]
    assert derive("x in [0, 10.0]", x=scale) == [True, False, True, None]
    assert "'3' is not a level of" in fault("x < 3", x=scale)


def test_a_number_is_not_taken_for_a_level_where_it_could_mean_something_else():
    assert "A label stands in quotes" in fault("x >= 2", x=category(["1"], ["3", "2", "1"], "ordinal"))
    assert "A label stands in quotes" in fault("x == 2", x=category(["1"], ["1", "2", "3+"], "ordinal"))
