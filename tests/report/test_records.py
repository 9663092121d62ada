"""The expected cells are model-worked from the five events of tests.support.reporting."""

from tests.support.reporting import body, first_table, footnotes, shell, texts

EVENTS = "report: [{id: T, kind: events, table: events, terms: [events.organ, events.term], %s}]"


def test_a_participant_counts_once_per_term_and_an_arm_with_no_events_shows():
    assert body(EVENTS % "") == [
        ["Any event", "2 (40.0%)", "5", "0 (0.0%)", "0"],
        ["Heart", "1 (20.0%)", "3", "0 (0.0%)", "0"],
        ["Arrest", "1 (20.0%)", "2", "0 (0.0%)", "0"],
        ["Flutter", "1 (20.0%)", "1", "0 (0.0%)", "0"],
        ["Lung", "1 (20.0%)", "2", "0 (0.0%)", "0"],
        ["Cough", "1 (20.0%)", "1", "0 (0.0%)", "0"],
        ["Not coded", "1 (20.0%)", "1", "0 (0.0%)", "0"],
        ["Skin", "0 (0.0%)", "0", "0 (0.0%)", "0"],
    ]


def test_events_and_denominators_are_those_of_the_population():
    assert body(EVENTS % "population: pp")[0] == ["Any event", "1 (25.0%)", "3", "0 (0.0%)", "0"]


def test_an_event_whose_condition_is_unknown_is_counted_in_a_note():
    table = first_table(EVENTS % "where: events.serious")
    assert texts(table.body)[0][1:3] == ["2 (40.0%)", "2"]
    assert "Leaves out 1 event" in footnotes(table)


def test_a_method_is_run_on_each_row():
    # Fisher's p for 2/5 against 0/4 is (10 + 6) / 36, from the hypergeometric tables of 2 and of 0 in the first arm.
    rows = body(EVENTS % "events: false, methods: fisher")
    assert [rows[0][-1], rows[1][-1], rows[-1][-1]] == ["0.444", "1.000", "NE"]


def test_rare_terms_can_be_hidden():
    assert [row[0] for row in body(EVENTS % "at_least: 0.25")] == ["Any event", "Heart", "Lung", "Skin"]


def test_a_shell_stands_in_for_terms_that_only_the_data_has():
    assert [row[0] for row in texts(shell(EVENTS % "").sections[0].blocks[0].body)][1:4] == [
        "Heart",
        "Term 1",
        "Term 2",
    ]


def test_a_listing_is_sorted_and_shows_a_group_with_no_lines():
    rest = """
    report:
      - id: L
        kind: listing
        where: events.serious
        by: arm
        sort: events.onset
        columns: [patient, events.term, events.onset, {expr: age / 8, heading: X}, {member_of: pp}]
    """
    assert body(rest) == [
        ["Active"],
        ["2", "Cough", "9 Jan 2024", "3.75", "No"],
        ["1", "Arrest", "2 Mar 2024", "2.50", "Yes"],
        ["Placebo"],
        ["No entries"],
    ]


def test_with_three_arms_each_comparison_has_a_column():
    # Fisher's p for 2/2 against 0/4 is 1/15; York has no events, like Hull.
    people = "patient,arm,site,age,died,fall,stab,cause\n"
    people += "".join(
        f"{n},Active,{site},,,,,\n" for n, site in enumerate(["Leeds"] * 2 + ["York"] * 3 + ["Hull"] * 4, 1)
    )
    rest = "methods: {f: {use: fisher, against_control: true}}\n" + EVENTS % "by: site, control: Hull, methods: f"
    table = first_table(rest, people)
    assert texts(table.header)[0][-2:] == ["Leeds vs Hull", "York vs Hull"]
    assert (len(table.body), texts(table.body)[0][-2:]) == (8, ["0.067", "1.000"])
