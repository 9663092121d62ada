"""The expected cells are model-worked from the nine participants of tests.support.reporting."""

from tests.support.reporting import PARTICIPANTS, body, document, first_table, footnotes, shell, texts


def summary(rows, more=""):
    return f"report:\n  - {{id: T, kind: summary, {more} rows: [{rows}]}}"


def test_columns_have_their_sizes_and_control_comes_last():
    assert texts(first_table(summary("age")).header) == [["", "Active\nN = 5", "Placebo\nN = 4", "Overall\nN = 9"]]


def test_a_number_has_its_statistics_and_a_row_for_missing_values():
    assert body(summary("age")) == [
        ["Age (years)"],
        ["Mean (SD)", "35.0 (12.9)", "55.0 (12.9)", "45.0 (16.0)"],
        ["Median (IQR)", "35 (25 to 45)", "55 (45 to 65)", "45 (35 to 55)"],
        ["Missing", "1 (20.0%)", "0 (0.0%)", "1 (11.1%)"],
    ]


def test_the_plan_chooses_the_definition_of_quartiles():
    # R: quantile(c(20, 30, 40, 50), c(.25, .75)) gives 27.5 and 42.5.
    rows = body("formats: {quantiles: linear}\n" + summary("{variable: age, statistics: iqr}"))
    assert rows[0][:2] == ["Age (years), IQR", "27.5 to 42.5"]


def test_a_level_that_nobody_has_still_appears():
    assert body(summary("site"))[3] == ["Hull", "0 (0.0%)", "0 (0.0%)", "0 (0.0%)"]


def test_the_plan_chooses_the_denominator():
    assert body(summary("died"))[0][1] == "1 (25.0%)"
    assert body(summary("{variable: died, denominator: all}"))[0][1] == "1 (20.0%)"
    assert body(summary("{variable: died, denominator: across}"))[0][1] == "1 (33.3%)"


def test_a_row_with_a_condition_shows_its_own_denominator_and_counts_the_undecided():
    table = first_table(summary("{variable: died, where: age < 50}"))
    assert texts(table.body) == [["Death", "1/3 (33.3%)", "1/1 (100.0%)", "2/4 (50.0%)"]]
    assert "Leaves out 1 participant" in footnotes(table)


def test_ticks_share_one_missing_row():
    assert body(summary("{label: Mechanism, ticks: [fall, stab]}", "total: false,")) == [
        ["Mechanism"],
        ["Fall", "2 (50.0%)", "1 (25.0%)"],
        ["Stabbing", "1 (25.0%)", "1 (25.0%)"],
        ["Missing", "1 (20.0%)", "0 (0.0%)"],
    ]


def test_a_tick_with_a_denominator_of_its_own_shows_it():
    data = PARTICIPANTS.replace("5,Active,York,,,,,", "5,Active,York,,,no,,")
    assert body(summary("{label: Mechanism, ticks: [fall, stab]}"), data)[1][1] == "2/5 (40.0%)"


def test_a_row_for_one_arm_leaves_the_other_out_of_the_total():
    assert body(summary("{variable: fall, only: Placebo, cell: '{n}/{N}'}")) == [["Fall", "–", "1/4", "1/4"]]


def test_rows_under_a_level_describe_only_those_who_have_it():
    rows = body(summary("{variable: died, missing: never, under: {Yes: [cause]}}", "total: false,"))
    assert rows[1:] == [
        ["Yes", "1 (25.0%)", "2 (50.0%)"],
        ["Cause"],
        ["bleeding", "1 (100.0%)", "1 (50.0%)"],
        ["Sepsis", "0 (0.0%)", "1 (50.0%)"],
        ["No", "3 (75.0%)", "2 (50.0%)"],
    ]


def test_split_repeats_a_row_within_each_level():
    assert body(summary("{variable: died, split: site}", "total: false,"))[1:] == [
        ["Leeds", "1/2 (50.0%)", "1/2 (50.0%)"],
        ["York", "0/2 (0.0%)", "1/2 (50.0%)"],
        ["Hull", "0/0 (–)", "0/0 (–)"],
    ]


def test_missing_data_is_counted_among_those_to_whom_a_row_applies():
    rows = body(summary("{show: missing, rows: [age, {variable: cause, where: died}]}", "total: false,"))
    assert rows == [["Age (years)", "1/5 (20.0%)", "0/4 (0.0%)"], ["Cause", "0/1 (0.0%)", "0/2 (0.0%)"]]


def test_exclusions_count_each_reason_but_each_participant_once():
    assert [[row[0], row[-1]] for row in body(summary("{exclusions: pp}"))[1:]] == [
        ["Excluded", "2 (22.2%)"],
        ["Over 65", "1 (11.1%)"],
        ["Stabbed", "2 (22.2%)"],
        ["Included", "7 (77.8%)"],
    ]


def test_a_participant_with_no_row_at_a_time_is_missing_there():
    assert body(summary("{variable: visits.sbp, statistics: mean, at: 2}", "total: false,")) == [
        ["SBP, day 2, mean", "132.0", "121.0"],
        ["Missing", "3 (60.0%)", "2 (50.0%)"],
    ]


def test_two_groupings_span_their_headings():
    table = first_table(summary("{count: 'true', label: All, cell: '{n}'}", "by: [site, arm], only: [Leeds, York],"))
    assert [(cell.text, cell.columns) for cell in table.header[0].cells] == [("", 1), ("Leeds", 2), ("York", 2)]
    assert texts(table.body) == [["All", "2", "2", "3", "2"]]


def test_those_in_no_group_are_counted_in_a_note():
    assert "leave out 1 participant with no value of fall" in footnotes(first_table(summary("age", "by: fall,")))


def test_a_screening_log_stands_beside_the_participants():
    rows = """{table: screening, by: screening.site, rows: [{count: screening.eligible, label: Eligible}]},
      {count: true, label: Randomised, cell: '{n}'}"""
    table = first_table(summary(rows, "by: site, transpose: true,"))
    assert texts(table.header) == [["Site", "Eligible", "Randomised"]]
    assert texts(table.body) == [
        ["Leeds", "3/4 (75.0%)", "4"],
        ["York", "1/1 (100.0%)", "5"],
        ["Hull", "0/0 (–)", "0"],
        ["Overall", "4/5 (80.0%)", "9"],
    ]


def test_like_repeats_a_table_in_another_population():
    repeat = document(summary("died") + "\n  - {id: U, like: T, population: pp}").sections[1]
    assert repeat.subtitle == "Population: Per protocol"
    assert texts(repeat.blocks[0].body)[0] == ["Death", "1 (33.3%)", "2 (66.7%)", "3 (50.0%)"]


def test_a_shell_has_the_same_rows_with_placeholders():
    assert texts(
        shell(summary("died, {variable: age, statistics: mean_sd}", "by: [],")).sections[0].blocks[0].body
    ) == [
        ["Death", "xx (xx.x%)"],
        ["Missing", "xx (xx.x%)"],
        ["Age (years), mean (SD)", "xx.x (xx.x)"],
        ["Missing", "xx (xx.x%)"],
    ]


def test_intervals_have_one_arm_above_the_diagonal_and_one_below():
    rest = """
    derived: {later: age * 2}
    report: [{id: T, kind: intervals, times: [age, later], cell: "{median} {n}/{N}"}]
    """
    assert body(rest) == [["Age (years)", "–", "35 4/5"], ["Later", "55 4/4", "–"]]


def test_a_tables_records_show_that_they_are_the_denominator():
    assert body(summary("events.organ", "only: Active,"))[:2] == [["Organ", "n = 5"], ["Heart", "3 (60.0%)"]]


def test_listed_values_of_an_integer_are_shown_even_at_zero():
    plan = "derived: {decade: floor(age / 10)}\n" + summary("{variable: decade, show: levels, levels: [1, 2]}")
    assert [line[:2] for line in body(plan)[1:3]] == [["1", "0 (0.0%)"], ["2", "1 (25.0%)"]]
