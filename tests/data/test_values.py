import pytest

from tests.support.intake import notes, read, refusal, shown


def file_of(entry, cells, data="", separator=","):
    rows = "".join(f'P{number}{separator}"{cell}"\n' for number, cell in enumerate(cells))
    return f"id: id\nvariables: {{x: {{{entry}}}}}\n{data}", f"id{separator}x\n{rows}"


@pytest.mark.parametrize(
    ("entry", "cells", "expected"),
    [
        ("type: number", ["1.5", "-.5", "+2", "1e3", "−4"], [1.5, -0.5, 2, 1000, -4]),
        ("type: number", ["", " ", "NA", "N/A", "NaN", "NULL", ".", ".A", "._"], [None] * 9),
        ("type: number", ["70,5", "1,250", "3"], [70.5, 1.25, 3]),
        ("type: number", ["70.5", "1,250", "1 250.5"], [70.5, 1250, 1250.5]),
        ("type: number", ["1.250,5", "2.000"], [1250.5, 2000]),
        ("type: number, missing: [-99]", ["-99", "-99.0", "99"], [None, None, 99]),
        ("type: number, codes: {Too high: 30}, range: [0, 20]", ["too HIGH", "20"], [30, 20]),
        ("type: integer", ["3", "3.0"], [3, 3]),
        ("type: boolean", ["Yes", "n", "TRUE", "0", "1.0", "Unchecked"], [True, False, True, False, True, False]),
        ("type: boolean, codes: {1: false, 2: true}", ["1", "2"], [False, True]),
        ("type: category, levels: {0: A, 1: B, 9: B}", ["0", "1.0", " b ", "9"], ["A", "B", "B", "B"]),
        ("type: category, levels: [None, NA]", ["None", "NA", "N/A"], ["None", "NA", None]),
        ("type: ordinal, levels: [1.1, 1.10]", ["1.10", "1.1"], ["1.10", "1.1"]),
        ("type: ordinal, levels: {0: 1, 1: 2}", ["0", "1"], ["1", "2"]),
        ("type: text", ["007", "Na", "NA", ".a"], ["007", "Na", None, ".a"]),
        ("type: date", ["13/03/2020", "01/04/2020"], ["2020-03-13", "2020-04-01"]),
        ("type: date", ["03/13/2020", "01/04/2020"], ["2020-03-13", "2020-01-04"]),
        ("type: date", ["05/05/2020"], ["2020-05-05"]),
        ("type: date, range: [1925-01-01, 2010-01-01]", ["5-Mar-28", "5-Mar-04"], ["1928-03-05", "2004-03-05"]),
        ("type: date, partial: first", ["2020-02", "2020", "UN-Feb-2020"], ["2020-02-01", "2020-01-01", "2020-02-01"]),
        ("type: date, partial: middle", ["02/2020", "2020-UN-UN"], ["2020-02-15", "2020-07-01"]),
        ("type: date, partial: last", ["Feb 2020", "2020", "--FEB2021"], ["2020-02-29", "2020-12-31", "2021-02-28"]),
        ("type: date, partial: missing", ["2020-02"], [None]),
        ("type: datetime, partial: middle", ["2020-03-05"], ["2020-03-05 12:00:00"]),
        (
            "type: datetime",
            ["2020-03-05 24:00", "5 Mar 2020 12:10 am"],
            ["2020-03-06 00:00:00", "2020-03-05 00:10:00"],
        ),
    ],
)
def test_cells_read_as_their_type(tmp_path, entry, cells, expected):
    assert shown(read(tmp_path, *file_of(entry, cells)), "x") == expected


@pytest.mark.parametrize(
    "cell",
    ["2020-03-05", "2020/3/5", "20200305", "05MAR2020", "5th March 2020", "Thu, March 5, 2020", "05-Mar-20"],
)
def test_iso_and_month_name_dates_always_read(tmp_path, cell):
    assert shown(read(tmp_path, *file_of("type: date", [cell], "date_order: mdy")), "x") == ["2020-03-05"]


@pytest.mark.parametrize(
    "cell", ["2020-03-05T14:30", "05MAR2020:14:30:00", "Mar 5, 2020, 2:30 PM", "2020-03-05T14:30:00.000Z"]
)
def test_times_read_in_the_usual_spellings(tmp_path, cell):
    assert shown(read(tmp_path, *file_of("type: datetime", [cell])), "x") == ["2020-03-05 14:30:00"]


@pytest.mark.parametrize(
    ("entry", "cells", "words"),
    [
        ("type: number", ["12O"], "'12O' is not a number"),
        ("type: number", ["inf", "1e999", "1_0", "5%"], "4 rows"),
        ("type: number", ["1,250"], "data.decimal"),
        ("type: number", ["0,5", "1.250"], "data.decimal"),
        ("type: number", ["1.5", "2.5", "3,5"], "'3,5' does not have the decimal point"),
        ("type: integer", ["1.5"], "not a whole number"),
        ("type: number, range: [0, none]", ["-1", "5"], "'-1' is outside the range [0, none]"),
        ("type: boolean", ["2"], "not yes or no"),
        ("type: boolean, codes: {1: true, 2: false}", ["0"], "not among the codes (1, 2)"),
        ("type: boolean, codes: {2: true}", ["1", "2"], "not among the codes (2)"),
        ("type: ordinal, levels: {0: 1, 1: 2}", ["2"], "not among the levels"),
        ("type: date", ["03/04/2020"], "data.date_order"),
        ("type: date", ["20/03/05"], "data.date_order"),
        ("type: date", ["13/03/2020", "14/03/2020", "03/15/2020"], "'03/15/2020' has its day and month the other way"),
        ("type: date", ["2021-02-29", "2020-13-01", "31 Apr 2020"], "3 rows"),
        ("type: date", ["43895"], "a count of days"),
        ("type: date", ["05-Mar-45"], "century"),
        ("type: date", ["2020-03"], "has no day"),
        ("type: date, range: [2020-01-01, none]", ["2019-12-31"], "outside the range"),
        ("type: datetime", ["2020-03-05"], "has no time"),
        ("type: datetime", ["2020-03-05 25:00"], "not a date and time"),
        ("type: datetime", ["2020-03-05T10:00+01:00"], "data.timezone"),
    ],
)
def test_a_doubtful_cell_is_refused(tmp_path, entry, cells, words):
    assert words in refusal(tmp_path, *file_of(entry, cells))


def test_the_plan_settles_a_doubtful_number_or_date(tmp_path):
    assert shown(read(tmp_path, *file_of("type: number", ["1.250"], "decimal: comma")), "x") == [1250]
    assert shown(read(tmp_path, *file_of("type: date", ["03/04/2020"], "date_order: mdy")), "x") == ["2020-03-04"]
    assert "dmy order" in refusal(tmp_path, *file_of("type: date", ["03/13/2020"], "date_order: dmy"))


def test_other_columns_settle_the_decimal_mark(tmp_path):
    data = "variables: {x: {type: number}, y: {type: number}}"
    assert shown(read(tmp_path, data, "x;y\n1,250;70,5\n"), "x") == [1.25]
    assert shown(read(tmp_path, data, "x;y\n1.250;70.5\n"), "x") == [1.25]
    assert "data.decimal" in refusal(tmp_path, data, "x;y\n1.250;70\n")


def test_a_level_comes_before_the_missing_values_of_the_whole_file(tmp_path):
    dataset = read(tmp_path, *file_of("type: category, levels: [Unknown]", ["Unknown", "ND"], "missing: [Unknown, ND]"))
    assert shown(dataset, "x") == ["Unknown", None]


def test_local_times_are_stored_in_utc_and_a_repeated_one_is_the_first(tmp_path):
    cells = ["2021-07-01 12:00", "2021-10-31 01:30", "2021-10-31T01:30+00:00"]
    dataset = read(tmp_path, *file_of("type: datetime", cells, "timezone: Europe/London"))
    assert shown(dataset, "x") == ["2021-07-01 11:00:00", "2021-10-31 00:30:00", "2021-10-31 01:30:00"]
    assert "1 row (first: row 3) at a time that the clocks repeated" in notes(dataset)


def test_a_time_that_the_clocks_skipped_is_refused(tmp_path):
    assert "skipped" in refusal(tmp_path, *file_of("type: datetime", ["2021-03-28 01:30"], "timezone: Europe/London"))


def test_a_date_and_a_time_join_from_two_columns(tmp_path):
    data = "variables: {x: {type: datetime, column: [d, t]}}"
    dataset = read(tmp_path, data, "d,t\n13/03/2020,14:30\n01/04/2020,0905\n02/04/2020,\n,10:00\n")
    assert shown(dataset, "x") == ["2020-03-13 14:30:00", "2020-04-01 09:05:00", None, None]
    assert "1 row (first: row 4) with no time, read as missing" in notes(dataset)


@pytest.mark.parametrize(
    ("entry", "cells", "expected"),
    [
        ("type: integer, missing: [100000, 9999]", ["1e+05", "9 999", "5"], [None, None, 5]),
        ("type: date, missing: [1900-01-01]", ["01JAN1900", "1/1/1900", "1900-01-01 00:00:00"], [None] * 3),
        ("type: date, missing: [01/01/1900], range: [2020-01-01, none]", ["1900-01-01"], [None]),
        ("type: date, missing: [2020, 01/01/00]", ["2020-01-01", "2000-01-01"], ["2020-01-01", "2000-01-01"]),
        ("type: datetime, missing: [1900-01-01]", ["1900-01-01 00:00:00", "1 Jan 1900 9:30"], [None] * 2),
        (
            "type: datetime, missing: [1 Jan 1900 0:00]",
            ["1900-01-01T00:00", "1900-01-01T09:30"],
            [None, "1900-01-01 09:30:00"],
        ),
    ],
)
def test_a_listed_number_or_date_is_missing_in_any_spelling(tmp_path, entry, cells, expected):
    assert shown(read(tmp_path, *file_of(entry, cells)), "x") == expected


@pytest.mark.parametrize(
    ("zone", "cells", "expected"),
    [
        ("Europe/London", ["2020-07-01T23:30Z", "2020-07-01T23:30"], ["2020-07-02", "2020-07-01"]),
        ("America/New_York", ["2020-07-01T02:00Z", "2020-07-01T00:00Z"], ["2020-06-30", "2020-07-01"]),
    ],
)
def test_a_time_with_an_offset_gives_the_local_date(tmp_path, zone, cells, expected):
    assert shown(read(tmp_path, *file_of("type: date", cells, f"timezone: {zone}")), "x") == expected


@pytest.mark.parametrize(
    ("cells", "noted"),
    [
        (["2020-03-04", "2020-05-05", "13/04/2020"], True),
        (["2020-03-04", "2020-03-14", "13/04/2020"], False),
        (["2020-03-04", "02/04/2020", "13/04/2020"], False),
        (["2020-03-04", "2020-04-03"], False),
    ],
)
def test_dates_that_a_spreadsheet_may_have_swapped_are_noted(tmp_path, cells, noted):
    found = notes(read(tmp_path, *file_of("type: date", cells)))
    assert ("1 row (first: row 2)" in found and "swapped" in found) == noted


def test_a_clock_time_may_have_lost_its_leading_zero(tmp_path):
    dataset = read(tmp_path, "variables: {x: {type: datetime, column: [d, t]}}", "d,t\n2020-01-02,930\n")
    assert shown(dataset, "x") == ["2020-01-02 09:30:00"]
