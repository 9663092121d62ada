"""Expected values are worked from each function's definition, unless an R call is given."""

from pathlib import Path

import pytest
from pytest import approx

from tests.support.deriving import category, derive, fault, faults, notes, table
from trialsap.expr import functions

LONDON = {"data": {"timezone": "Europe/London"}}


@pytest.mark.parametrize(
    ("text", "x", "expected"),
    [
        ("round(x)", [2.5, -2.5, 0.49, None], [3, -3, 0, None]),
        ("round(x, 2)", [2.675, 1.005, -0.125], [2.68, 1.01, -0.13]),
        ("round(x, -2)", [1250, 1249], [1300, 1200]),
        ("floor(x)", [19.999999999999996, -0.5, 2000000000.9], [20, -1, 2000000000]),
        ("ceil(x)", [3.0000000000000004, 3.1], [3, 4]),
        ("mod(x, 0.1)", [0.3], [0]),
        ("mod(x, 7)", [15, -1], [1, 6]),
        ("least(x, 3)", [1, 5, None], [1, 3, 3]),
        ("greatest(x, none)", [1, None], [1, None]),
        ("sum_of(x, x, none)", [1, None], [2, None]),
        ("mean_of(x, 4)", [1, None], [2.5, 4]),
        ("count_of(x, 4, none)", [1, None], [2, 1]),
        ("log(x)", [1, 0, -1], [0, None, None]),
        ("log10(x)", [1000], [3]),
        ("sqrt(x)", [4, -1], [2, None]),
        ("exp(x)", [0, 1000], [1, None]),
        ("expit(x)", [0, -1000, 1000], [0.5, 0, 1]),
        ("logit(x)", [0.5, 0, 1], [0, None, None]),
        ('level_at(x, ["Low", "High"])', [2, 3, None], ["High", None, None]),
        ("position(x)", category(["b", None], ["a", "b"]), [2, None]),
        ('contains(x, "BLEED", "haem")', ["GI bleeding", "Haematoma", "Rash", None], [True, True, False, None]),
        ("coalesce(x, id)", ["a", None], ["a", "2"]),
    ],
)
def test_a_function_of_one_row(text, x, expected):
    assert derive(text, x=x) == expected


@pytest.mark.parametrize(
    ("text", "x", "expected"),
    [
        ("years(2000-02-29, x)", ["2021-02-28", "2021-03-01", "2020-02-29", "1999-03-01"], [20, 21, 20, 0]),
        ("months(2021-01-31, x)", ["2021-02-28", "2021-03-01", "2020-11-30"], [0, 1, -2]),
        ("add_months(x, 1)", ["2021-01-31", "2021-12-15"], ["2021-03-01", "2022-01-15"]),
        ("add_days(x, 28)", ["2020-02-01", None], ["2020-02-29", None]),
        ("add_days(x, 1e12)", ["2020-02-01"], [None]),
        ("make_date(2021, 2, x)", [28, 29, 0, 1.5], ["2021-02-28", None, None, None]),
        ("year(x) * 10000 + month(x) * 100 + day(x)", ["1931-12-31"], [19311231]),
        ("weekday(x)", ["2024-01-01", "1969-12-28"], [1, 7]),
        ("hour(x) * 100 + minute(x)", ["2021-07-01 00:30"], [30]),
        ("date(x)", ["2021-07-01 00:30"], ["2021-07-01"]),
        ('hours("2021-03-27 12:00", x)', ["2021-03-28 12:00"], [23]),
        ("add_hours(x, 2)", ["2021-03-28 00:30"], ["2021-03-28T03:30:00"]),
        ("add_minutes(x, 0.5)", ["2021-01-01 00:00"], ["2021-01-01T00:00:30"]),
        ("make_datetime(x, 1, 30)", ["2021-07-01", "2021-03-28"], ["2021-07-01T01:30:00", None]),
    ],
)
def test_a_function_of_dates_in_london(text, x, expected):
    assert derive(text, LONDON, x=x) == expected


def test_an_interval_from_a_date_to_a_time_is_refused():
    assert "date(x)" in fault("days(a, b)", a=["2021-01-01"], b=["2021-01-01 10:00"])


# Participants with unsorted rows, a missing value, only a missing value, and no rows.
VISITS = table("day", id=[1, 1, 1, 2, 2, 2, 3], day=[4, 0, 1, 0, 2, 4, 0], x=[3, 1, 8, 2, None, 2, None])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("count(t)", [3, 3, 1, 0]),
        ("count(t.x)", [3, 2, 0, 0]),
        ("count_distinct(t.x)", [3, 1, 0, 0]),
        ("count(t, where=t.x > 1)", [2, 2, 0, 0]),
        ("sum(t.x)", [12, 4, None, 0]),
        ("sum(t.x, complete=true)", [12, None, None, 0]),
        ("sum(t.x, where=t.day != 2, complete=true)", [12, 4, None, 0]),
        ("mean(t.x)", [4, 2, None, None]),
        ("median(t.x)", [3, 2, None, None]),
        ("sd(t.x) ** 2", [approx(13), 0, None, None]),
        ("max(t.x) - min(t.x)", [7, 0, None, None]),
        ("any(t.x > 2)", [True, False, None, False]),
        ("all(t.x > 1)", [False, True, None, None]),
        ("first(t.x) * 10 + last(t.x)", [13, 22, None, None]),
        ("auc(t.x)", [21, 8, None, None]),
        ("nearest(t.x, to=2.5)", [8, 2, None, None]),
        ("nearest(t.day, to=count(t.x))", [4, 2, 0, None]),
    ],
)
def test_an_aggregate(text, expected):
    assert derive(text, participants=4, t=VISITS) == expected


def test_skipped_values_and_unknown_rows_are_counted():
    assert notes("mean(t.x)", participants=4, t=VISITS) == [
        "For 1 participant, missing values of t.x were skipped in finding the mean."
    ]
    [note] = notes("count(t, where=t.x > 1)", participants=4, t=VISITS)
    assert note.startswith("For 2 participants, some records were left out")


def test_a_missing_value_is_noted_as_skipped_only_where_its_row_would_have_been_picked():
    assert notes("first(t.x) + nearest(t.x, to=4)", participants=4, t=VISITS) == []
    assert notes("nearest(t.x, to=2)", participants=4, t=VISITS)[0].startswith("For 1 participant, missing values")


def test_an_area_over_clock_times_needs_a_unit():
    rows = table("at", at=["2021-01-01 10:00", "2021-01-01 12:00"], x=[1, 3])
    assert derive('auc(t.x, unit="hours")', t=rows) == [4]
    assert 'unit="hours"' in fault("auc(t.x)", t=rows)


def test_a_row_of_one_table_can_sum_up_the_same_participants_rows_of_another():
    days = table("day", id=[1, 1, 1, 2, 3], day=[1, 2, 5, 2, 2])
    spells = table("start", id=[1, 1, 2], start=[0, 5, 3], end=[1, 6, 4])
    data = {"participants": 3, "name": "days.y", "days": days, "spells": spells}
    assert derive("any(spells.start <= days.day <= spells.end)", **data) == [True, False, True, False, False]
    assert derive("count(spells, where=spells.start <= days.day)", **data) == [1, 1, 2, 0, 0]
    assert derive("nearest(spells.end, to=days.day)", **data) == [1, 1, 6, 4, None]


def test_an_aggregate_of_one_table_cannot_be_filtered_by_the_rows_of_another():
    [message] = faults({"t.y": "count(t, where=u.x > 1)"}, t=table(x=[1]), u=table(x=[1]))
    assert "Sum those up first" in message


def test_a_table_that_is_not_about_participants_sums_up_to_one_value():
    assert derive("count(log, where=log.x > 1)", participants=2, log=table(linked=False, x=[1, 2, 3])) == [2, 2]


COURSE = table("day", id=[1, 1, 1, 1, 2, 2], day=[0, 1, 4, 5, 0, 1], x=[2, None, 10, None, None, 7])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("previous(t.x)", [None, 2, None, 10, None, None]),
        ("previous(t.day, where=not missing(t.x))", [None, 0, 0, 4, None, None]),
        ("next(t.day)", [1, 4, 5, None, 1, None]),
        ("carry_forward(t.x)", [2, 2, 10, 10, None, 7]),
        ("carry_back(t.x)", [2, 10, 10, None, 7, 7]),
        ("interpolate(t.x)", [2, 4, 10, None, None, 7]),
        ("running_sum(t.x)", [2, 2, 12, 12, None, 7]),
        ("running_sum(t.x, complete=true)", [2, None, None, None, None, None]),
        ("running_sum(t.day, where=t.day > 1)", [0, 0, 4, 9, 0, 0]),
        ("running_min(t.x) + running_max(t.x)", [4, 4, 12, 12, None, 14]),
        ("row_number()", [1, 2, 3, 4, 1, 2]),
        ("row_number(t, where=t.day > 0)", [None, 1, 2, 3, None, 1]),
        ("t.x - first(t.x)", [0, None, 8, None, None, 0]),
        ("overall_count(by=[id, t.day > 0])", [1, 3, 3, 3, 1, 1]),
    ],
)
def test_a_function_along_a_table_stays_within_the_participant(text, expected):
    assert derive(text, name="t.y", participants=2, t=COURSE) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("overall_count()", [6] * 6),
        ("overall_count(x, by=site)", [2, 2, 2, 2, 2, None]),
        ("overall_mean(x, by=site)", [2, 2, 5.5, 5.5, 5.5, None]),
        ('overall_sum(x, where=site == "b")', [11] * 6),
        ("overall_mean(missing(x)) * 6", [1] * 6),
        ("overall_max(x) - overall_min(x)", [9] * 6),
        # R: x <- c(1, 3, 3, 8, 10); quantile(x, c(0.5, 0.6), type = 2); var(x); rank(x)
        ("overall_median(x)", [3] * 6),
        ("overall_quantile(x, 0.6)", [5.5] * 6),
        ("overall_sd(x) ** 2", [approx(14.5)] * 6),
        ("rank(x)", [1, 2.5, 2.5, 4, None, 5]),
        ("rank(x, by=site)", [1, 2, 1, 2, None, None]),
        ("quantile_group(x, 2)", [1, 1, 1, 2, None, 2]),
        ("quantile_group(x, 5)", [1, 2, 2, 4, None, 5]),
        ("quantile_group(overall_mean(x, by=site), 3)", [1, 1, 2, 2, 2, None]),
    ],
)
def test_a_function_across_participants(text, expected):
    assert derive(text, x=[1, 3, 3, 8, None, 10], site=["a", "a", "b", "b", "b", None]) == expected


def test_the_manual_lists_every_function():
    manual = (Path(__file__).parents[2] / "docs" / "expressions.md").read_text(encoding="utf-8")
    assert [one.name for one in functions() if f"| `{one.signature}` | {one.doc} |" not in manual] == []
