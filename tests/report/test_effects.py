"""The expected cells are model-worked from tests.support.reporting.

Deaths are 1/4 against 2/4: a risk ratio of 0.5 with log SE sqrt(1/1 - 1/4 + 1/2 - 1/4) = 1, so 0.07 to 3.55 and
p = 0.488; a risk difference of -0.25 with SE sqrt(3/64 + 4/64) = 0.3307, so -0.898 to 0.398 and p = 0.450.
"""

from tests.support.reporting import (
    PARTICIPANTS,
    body,
    document,
    faults,
    first_table,
    footnotes,
    plan_with,
    shell,
    texts,
)
from tests.support.running import load
from trialsap.plan.analyses import analyses
from trialsap.plan.outputs import needs, outputs

HULL = "10,Active,Hull,35,no,no,no,\n11,Placebo,Hull,45,no,yes,no,\n"
ANALYSES = """\
methods:
  rr: {use: log_binomial}
  rd: {use: identity_binomial}
  safe: {use: log_binomial, fallback: [{use: fisher}]}
  margin: {use: identity_binomial, non_inferiority: {margin: 0.5, better: lower}}
  by_site: {use: linear, adjust: [site]}
outcomes:
  death: {variable: died, methods: [rr, rd]}
  alone: {variable: died, methods: [rr]}
  rescued: {variable: died, methods: [safe]}
  judged: {variable: died, methods: [margin]}
  years: {variable: age, methods: [linear]}
  modelled: {variable: age, methods: [by_site]}
  pressure: {variable: visits.sbp, methods: [t_test]}
  falls: {variable: age, arm: fall, control: "No", methods: [linear]}
subgroups:
  site: {by: site, outcomes: [years]}
sensitivity:
  per_protocol: {outcomes: [alone], population: pp}
  never: {label: If many are missing, outcomes: [alone], population: pp, when: overall_mean(missing(died)) > 0.5}
"""
RR, RD = "0.50 (0.07 to 3.55)", "−25.0% (−89.8% to 39.8%)"
NO_ACTIVE_DEATHS = PARTICIPANTS.replace("1,Active,Leeds,20,yes", "1,Active,Leeds,20,no")


def output(keys, kind="effects"):
    return f"{ANALYSES}report:\n  - {{id: T, kind: {kind}, {keys}}}\n"


def test_a_single_statistic_names_its_column_and_the_footnotes_say_what_was_done():
    table = first_table(output("outcomes: [alone]"))
    assert texts(table.header) == [["Outcome", "Active\nN = 5", "Placebo\nN = 4", "Risk ratio (95% CI)", "P-value"]]
    assert texts(table.body) == [["Death", "1/4 (25.0%)", "2/4 (50.0%)", RR, "0.488"]]
    assert "unadjusted" in footnotes(table)
    assert "Estimates compare Active with Placebo. A risk ratio below 1 means a lower risk with Active." in table.notes


def test_several_estimates_stand_one_below_the_other():
    assert body(output("outcomes: [death]")) == [
        ["Death", "1/4 (25.0%)", "2/4 (50.0%)", "Risk ratio", RR, "0.488"],
        ["", "", "", "Risk difference", RD, "0.450"],
    ]


def test_estimates_can_stand_side_by_side():
    rows = body(output("outcomes: [death], estimates: [{methods: rr, cell: '{estimate}; {p}'}, rd]"))
    assert rows[0][3:] == [f"{RR}; 0.488", RD, "0.450"]


def test_a_column_that_mixes_statistics_names_each():
    table = first_table(output("outcomes: [alone, years], estimates: [{methods: [rr, linear]}]"))
    assert [row[3].split(" (")[0] for row in texts(table.body)] == ["RR 0.50", "MD −20.0"]
    assert "RR: risk ratio; MD: mean difference." in table.notes


def test_estimates_can_stand_in_rows_across_the_arms():
    table = first_table(output("outcomes: [alone], layout: rows, total: true"))
    assert texts(table.body)[1] == ["Risk ratio (95% CI)", RR, "", "0.488"]
    assert table.body[1].cells[1].columns == 2


def test_each_arm_can_have_a_row_with_control_as_the_reference():
    assert body(output("outcomes: [alone], layout: arms"))[1:] == [
        ["Placebo", "2/4 (50.0%)", "Reference", ""],
        ["Active", "1/4 (25.0%)", RR, "0.488"],
    ]


def test_a_binary_outcome_can_show_yes_no_and_missing():
    assert [row[:2] for row in body(output("outcomes: [{outcome: alone, show: levels}]"))[1:]] == [
        ["Yes", "1 (25.0%)"],
        ["No", "3 (75.0%)"],
        ["Missing", "1 (20.0%)"],
    ]


def test_a_repeated_outcome_has_a_line_for_each_time():
    rows = body(
        output(
            "outcomes: [{outcome: pressure, cell: '{mean}'}], formats: {times: {visits: {1: First}}, missing: never}"
        )
    )
    assert [row[:3] for row in rows] == [["SBP"], ["First", "110.0", "95.0"], ["Day 2", "132.0", "121.0"]]
    assert [row[3].split()[0] for row in rows[1:]] == ["15.0", "11.0"]


def test_sensitivity_analyses_stand_under_their_primary_with_their_own_population():
    table = first_table(output("outcomes: [alone], sensitivity: all"))
    assert [row[:3] for row in texts(table.body)[1:]] == [
        ["Per protocol", "1/3 (33.3%)", "2/3 (66.7%)"],
        ["If many are missing", "Not run", "Not run"],
    ]
    assert "Population: per protocol." in table.body[1].cells[0].notes


def test_population_finds_the_analysis_that_changes_only_that():
    rest = output("outcomes: [alone]") + "  - {id: U, like: T, population: pp}"
    plan = load(plan_with(rest))
    assert needs(plan, plan.report[1]) == {("alone", "per_protocol", "")}
    assert texts(document(rest).sections[1].blocks[0].header)[0][1:3] == ["Active\nN = 4", "Placebo\nN = 3"]


def test_what_is_not_estimable_says_why_in_its_table_and_among_the_departures():
    report = document(output("outcomes: [alone]"), NO_ACTIVE_DEATHS)
    cell = report.sections[0].blocks[0].body[0].cells[3]
    assert cell.text == "NE"
    assert cell.notes[0].startswith("Not estimable: ")
    assert ["Death, risk ratio", cell.notes[0]] in texts(report.sections[1].blocks[0].body)


def test_a_fallback_to_another_statistic_is_not_shown_under_the_planned_heading():
    table = first_table(output("outcomes: [rescued], estimates: safe"), NO_ACTIVE_DEATHS)
    # R: fisher.test(matrix(c(0, 4, 2, 2), 2)) gives 0.4286.
    assert (texts(table.header)[0][3:], texts(table.body)[0][3:]) == (["P-value"], ["0.429"])
    assert "fallback was used" in footnotes(table)


def test_a_margin_has_its_verdict():
    assert body(output("outcomes: [judged]"))[1][3:5] == ["Non-inferiority (margin 50.0%)", "Shown"]


def test_a_variable_can_be_described_beside_an_outcomes_estimates():
    rows = body(output("outcomes: [{outcome: alone, variable: age, label: Age, statistics: median, missing: never}]"))
    assert rows == [["Age, median", "35", "55", RR, "0.488"]]


def test_subgroups_have_a_line_for_each_level_and_one_test_of_interaction():
    # The difference is -20 at both sites, so the interaction's F is 0.
    rows = body(output("outcome: years, formats: {outcome_statistics: mean, missing: never}", "subgroups"))
    assert rows[0] == ["Site", "", "", "", "1.000"]
    assert [[*row[:3], row[3].split()[0]] for row in rows[1:]] == [
        ["Leeds", "25.0", "45.0", "−20.0"],
        ["York", "45.0", "65.0", "−20.0"],
        ["Hull", "–", "–", "NE"],
    ]


def test_subgroup_levels_can_stand_across_the_top():
    table = first_table(output("outcome: years, layout: rows", "subgroups"))
    assert texts(table.header)[1][:4] == ["Active\nN = 2", "Placebo\nN = 2", "Active\nN = 3", "Placebo\nN = 2"]
    assert texts(table.body)[-1] == ["P-value for interaction", "1.000"]


def test_coefficients_show_each_level_against_the_reference():
    rows = {row[0]: row[1:] for row in body(output("outcome: modelled", "coefficients"))}
    assert [rows[name][0].split()[0] for name in ("Active vs Placebo", "Leeds", "York")] == [
        "−20.0",
        "Reference",
        "20.0",
    ]
    assert rows["Participants"][0] == "8"


def test_words_quote_results():
    keys = """title: 'Ratio {death}', text: 'p = {rd.p}; {lost} of {lost.N} {{lost}}',
      quotes: {rd: {outcome: death, method: rd}, lost: {count: missing(died)}}"""
    section = document(output(keys, "text")).sections[0]
    assert (section.title, section.blocks[0].text) == (f"Ratio {RR}", "p = 0.450; 1 of 9 {lost}")


def test_a_grid_joins_the_keys_of_its_rows_and_columns():
    keys = """result: {outcome: alone}, rows: [{label: All}, {label: PP, analysis: per_protocol}, [Typed, a, b]],
      columns: [{heading: Deaths, statistic: events, arm: Placebo}, {heading: Ratio, cell: '{value}'}]"""
    assert body(output(keys, "grid")) == [["All", "2", "0.50"], ["PP", "2", "0.50"], ["Typed", "a", "b"]]


def test_parts_follow_the_outputs_population():
    keys = "population: pp, parts: [{kind: summary, rows: [died]}, {kind: effects, title: Ratio, outcomes: [alone]}]"
    summary, heading, effects = document(output(keys, "parts")).sections[0].blocks
    assert [texts(summary.body)[0][1], heading.text, texts(effects.body)[0][1]] == ["1 (33.3%)", "Ratio", "1/3 (33.3%)"]


def test_departures_stand_where_the_plan_places_them():
    rest = output("post_hoc: Asked for by a reviewer.", "departures") + "deviations: [{section: '9.1', reason: Late.}]"
    sections = document(rest).sections
    rows = texts(sections[0].blocks[0].body)
    assert rows[:4] == [
        ["Declared deviations"],
        ["9.1", "Late."],
        ["Post hoc additions"],
        ["T", "Asked for by a reviewer."],
    ]
    assert ["Not triggered"] in rows
    assert [section.title for section in sections].count("Departures from the plan") == 1


def test_a_shell_has_the_columns_of_the_final_table():
    assert texts(shell(output("outcomes: [alone]")).sections[0].blocks[0].body) == [
        ["Death", "xx/xx (xx.x%)", "xx/xx (xx.x%)", "x.xx (x.xx to x.xx)", "x.xxx"]
    ]


def test_with_no_report_every_analysis_gets_a_table():
    plan = load(plan_with(ANALYSES))
    assert {need for one in outputs(plan) for need in needs(plan, one)} == {one.key for one in analyses(plan)}
    assert len([section for section in document(ANALYSES).sections if section.id]) == len(outputs(plan))


def test_a_model_of_all_times_can_have_one_line_that_describes_all_records():
    rest = """
    methods: {model: {use: repeated, covariance: compound_symmetry}}
    outcomes: {pressure: {variable: visits.sbp, methods: [model]}}
    report: [{id: T, kind: effects, outcomes: [{outcome: pressure, at: together, cell: "{mean} [{n}]"}]}]
    """
    assert [row[:3] for row in body(rest)] == [["SBP", "118.8 [5]", "108.0 [4]"]]


def test_a_shell_says_when_an_analysis_is_conditional():
    table = shell(output("outcomes: [alone], sensitivity: never")).sections[0].blocks[0]
    assert "Run only if overall_mean(missing(died)) > 0.5." in footnotes(table)


def test_intervals_of_different_levels_in_one_column_are_each_named():
    rest = """
    methods: {ninety: {use: log_binomial, confidence: 0.9}}
    outcomes: {death: {variable: died, methods: [ninety, log_binomial]}}
    report: [{id: T, kind: effects, outcomes: [death]}]
    """
    assert [row[3] for row in body(rest)] == ["Risk ratio (90% CI)", "Risk ratio (95% CI)"]


def test_an_economic_subgroup_shows_cost_effect_and_each_net_benefit_with_its_own_interaction():
    rest = """
    derived: {spent: age * 10, gained: log(age)}
    methods: {cea: {use: cost_effectiveness, thresholds: [500]}}
    outcomes: {value: {cost: spent, effect: gained, methods: [cea]}}
    subgroups: {site: {by: site, outcomes: [value]}}
    report: [{id: T, kind: subgroups, outcome: value}]
    """
    assert [text.split(" (")[0] for text in texts(shell(rest).sections[0].blocks[0].header)[0][3:]] == [
        "Incremental cost",
        "P-value for interaction",
        "Incremental effect",
        "Incremental cost-effectiveness ratio",
        "Net monetary benefit at 500",
        "P-value for interaction",
    ]


def test_a_column_of_risk_differences_says_by_when_and_what_the_counts_beside_it_are():
    rest = """
    methods: {km: {use: kaplan_meier, at: 45}}
    outcomes: {life: {time: age, event: died, methods: [km]}}
    subgroups: {site: {by: site, outcomes: [life]}}
    report: [{id: T, kind: subgroups, outcome: life}]
    """
    table = first_table(rest)
    assert texts(table.header)[0][3] == "Risk difference at 45 years (95% CI)"
    assert texts(table.body)[2][0] == "Risk at 45 years (95% CI)"
    assert "over all follow-up" in footnotes(table)


def test_the_default_report_shows_a_tipping_point():
    rest = """
    outcomes: {death: {variable: died, methods: [log_binomial]}}
    sensitivity: {tips: {outcomes: [death], tipping_point: {events: {Active: [0, 1]}}}}
    """
    assert outputs(load(plan_with(rest)))[-1].kind == "tipping_point"
    assert shell(rest).sections[-1].blocks


def test_time_points_have_a_column_and_a_label_that_goes_on_is_not_repeated():
    rows = "{outcome: alone, time_point: Day 1}, {outcome: rescued, time_point: Day 2, note: Late.}, {section: More}"
    table = first_table(output(f"outcomes: [{rows}, pressure], formats: {{times: {{visits: 'V{{time}}'}}}}"))
    assert texts(table.header)[0][:2] == ["Outcome", "Time point"]
    first, second, section, visit, later, *_ = table.body
    assert [cell.text for row in (first, second) for cell in row.cells[:2]] == ["Death", "Day 1", "", "Day 2"]
    assert second.cells[1].notes == ("Late.",) and section.cells[0].columns == len(first.cells)
    assert visit.cells[0].text and not later.cells[0].text and later.cells[1].text.startswith("V")


def test_a_repeated_outcome_takes_no_time_point():
    assert "its own times" in str(faults(output("outcomes: [{outcome: pressure, time_point: Day 1}]")))


def test_a_cell_that_counts_its_model_needs_no_note_on_those_left_out():
    data = PARTICIPANTS.replace("1,Active,Leeds,20", "1,Active,,20")
    assert "leaves out 1" in footnotes(first_table(output("outcomes: [modelled]"), data))
    assert "leaves out" not in footnotes(first_table(output("outcomes: [modelled], estimates: [{cell: '{n}'}]"), data))


def test_a_model_of_three_arms_says_whom_it_left_out_and_a_test_of_two_does_not():
    def notes(method):
        outcome = f"outcomes: {{y: {{variable: age, arm: site, control: Leeds, baseline: fall, methods: [{method}]}}}}"
        report = "report: [{id: T, kind: effects, title: T, outcomes: [y]}]"
        return footnotes(first_table(f"{outcome}\n{report}", PARTICIPANTS.replace("20,yes,yes", "20,yes,") + HULL))

    assert "leaves out 1 participant" in notes("linear")
    assert "leaves out" not in notes("t_test")
