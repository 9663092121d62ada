"""The report of a plan that gives no labels, layouts or formats. The expected cells are model-worked.

Deaths are 1/4 with Low and 3/4 with High, against 2/4. The risk ratios are 0.5 with log SE 1 (0.07 to 3.55, p = 0.488)
and 1.5 with log SE sqrt(1/3 - 1/4 + 1/2 - 1/4) = 0.577 (0.48 to 4.65, p = 0.483). Pearson's chi-square is 2 on 2 df.
The mean scores are 12.5, 22.5 and 2.5, and 1 higher or lower within each sex.
"""

from datetime import UTC, datetime

from tests.support.reporting import footnotes, texts
from tests.support.running import execute
from trialsap.report import build_document

PLAN = """\
trialsap: 1
trial: {name: Plain}
data:
  arm: trt
  control: Placebo
  variables:
    trt: {type: category, levels: [Placebo, Low, High%s]}
    died: {type: boolean}
    pain_score: {type: number}
    sex: {type: category, levels: [F, M]}
    marker: {type: number}
    days: {type: number, unit: days}
"""
DEATHS = {"Placebo": "1010", "Low": "1000", "High": "1110"}
DATA = "trt,died,pain_score,sex,marker,days\n" + "".join(
    f"{arm},{died},{10 * i + j + 1},{'FFMM'[j]},{9000 if i == j == 0 else (4 * i + j + 1) / 100},{j + 1}\n"
    for i, (arm, deaths) in enumerate(DEATHS.items())
    for j, died in enumerate(deaths)
)


def sections(rest, more_arms=""):
    run = execute(PLAN % more_arms + rest, DATA)
    return build_document(run.plan, run.results, run.outputs, created=datetime(2024, 1, 1, tzinfo=UTC)).sections


def outcome_table(outcome):
    return sections(f"outcomes: {{y: {outcome}}}")[1].blocks[0]


def test_with_three_arms_each_estimate_stands_under_its_arm():
    table = outcome_table("{variable: died, methods: [log_binomial, chi_square]}")
    assert texts(table.header) == [["Outcome", "Low\nN = 4", "High\nN = 4", "Placebo\nN = 4", "P-value"]]
    described, ratios, p_values, overall, pearson = texts(table.body)
    assert described == ["Died", "1/4 (25.0%)", "3/4 (75.0%)", "2/4 (50.0%)", ""]
    assert ratios == ["Risk ratio (95% CI)", "0.50 (0.07 to 3.55)", "1.50 (0.48 to 4.65)", "Reference", ""]
    assert p_values[:4] == ["P-value", "0.488", "0.483", ""]
    assert (overall[0], pearson) == ("Overall test", ["Pearson's chi-square test", "", "", "", "0.368"])
    assert "Pearson" not in footnotes(table)


SUBGROUPS = """\
outcomes: {y: {variable: pain_score, methods: [linear]}}
subgroups: {sex: {by: sex, outcomes: [y]}}
report:
  - {id: Table 1, kind: subgroups, title: Subgroups, outcome: y}
  - {id: Table 2, kind: subgroups, title: Subgroups of the pain score, outcome: y}
"""


def test_a_table_of_subgroups_always_names_its_outcome():
    first, second, _ = sections(SUBGROUPS)
    assert first.subtitle == "Outcome: Pain score. Population: All participants"
    assert second.subtitle == "Population: All participants"


def test_with_three_arms_a_subgroups_estimates_stand_under_their_arms():
    table = sections(SUBGROUPS)[0].blocks[0]
    heading, level, estimates, *_ = texts(table.body)
    assert texts(table.header)[0][-1] == "P-value for interaction"
    assert (heading[0], heading[-1], level[0]) == ("Sex", "1.000", "F")
    assert [cell.partition(" ")[0] for cell in estimates[1:4]] == ["10.00", "20.00", "Reference"]


def test_an_empty_arm_has_one_reason_in_all_levels():
    table = sections(SUBGROUPS, ", Unused")[0].blocks[0]
    reasons = {note for row in table.body for cell in row.cells for note in cell.notes if note.startswith("Not est")}
    assert reasons == {"Not estimable: nobody in Unused can be analysed."}


def test_medians_stand_beside_a_test_of_ranks():
    alone = texts(outcome_table("{variable: pain_score, methods: [mann_whitney]}").body)
    assert alone[0][:2] == ["Pain score, median (IQR) [n]", "12.5 (11.5 to 13.5) [4]"]
    both = texts(outcome_table("{variable: pain_score, methods: [mann_whitney, t_test]}").body)
    assert [row[0] for row in both[:3]] == ["Pain score", "Mean (SD) [n]", "Median (IQR)"]


def test_an_outlier_does_not_round_the_quartiles_to_zero():
    """The values are 0.02 to 0.12, and 9,000."""
    rows = texts(sections("report: [{id: T, kind: summary, by: [], rows: [marker]}]")[0].blocks[0].body)
    assert rows[2] == ["Median (IQR)", "0.08 (0.05 to 0.11)"]


def test_tiny_values_keep_their_digits():
    rest = "derived: {m: pain_score / 1e12}\nreport: [{id: T, kind: summary, only: Low, total: false, rows: [m]}]"
    _, mean, median = texts(sections(rest)[0].blocks[0].body)
    assert mean[1] == "0.0000000000125 (0.0000000000013)"
    assert median[1].startswith("0.0000000000125 (")


def test_sentences_name_an_unlabelled_variable_in_words():
    table = outcome_table("{variable: days, baseline: pain_score, methods: [gamma]}")
    assert "adjusted for pain score" in footnotes(table)


def test_a_figure_calls_an_unlabelled_arm_the_arm():
    assert sections("report: [{id: F, kind: box_plot, variable: days}]")[0].title.endswith(", by arm")


def test_a_median_time_has_its_unit():
    rows = texts(outcome_table("{time: days, event: died, methods: [kaplan_meier]}").body)
    assert "Median days to event (95% CI)" in [row[0] for row in rows]


def test_the_default_report_calls_a_change_of_population_by_the_population():
    rest = """\
populations: {itt: {}, pp: {label: Per protocol, where: days > 1}}
outcomes: {y: {variable: died, methods: [fisher]}}
sensitivity: {s1: {outcomes: [y], population: pp}}
"""
    assert sections(rest)[2].title == "Sensitivity analysis: per protocol"


def test_many_estimates_follow_the_lines_that_describe_the_outcome():
    rest = "outcomes: {y: {variable: days, arm: sex, control: F, methods: [linear, t_test, cohens_d, mann_whitney]}}"
    labels = [row[0] for row in texts(sections(rest)[1].blocks[0].body)]
    assert labels == ["Days (days)", "Mean (SD) [n]", "Median (IQR)", "", "", "", ""]


def test_fallbacks_that_fail_for_one_reason_give_it_once():
    rest = """\
derived: {never: days > 9}
methods: {m: {use: log_binomial, fallback: [{use: poisson_robust}]}}
outcomes: {y: {variable: never, arm: sex, control: F, methods: [m]}}
"""
    notes = footnotes(sections(rest)[1].blocks[0])
    assert notes.count("had an event") == 1 and "so the plan's fallback failed too." in notes
