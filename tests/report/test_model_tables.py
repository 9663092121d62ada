"""Tables of selections, interactions with a number, weighted means and analyses that were not run."""

from tests.support.reporting import body, first_table, footnotes, shell, texts
from trialsap.core.results import Result
from trialsap.plan.outputs.formats import Formats
from trialsap.report.numbers import Numbers

HEAD = "patient,arm,site,age,died,fall,stab,cause\n"


def participants(*groups):
    """From groups of (count, arm, age, died, fall, stab). The first nine ids have visits and events."""
    rows = [cells for count, *cells in groups for _ in range(count)]
    return HEAD + "".join(f"{i},{a},Leeds,{b},{c},{d},{e},\n" for i, (a, b, c, d, e) in enumerate(rows, 1))


# Those who fell died 8 times in 10, and the others twice in 10, whatever their arm and stabbing.
FALLS = participants(
    *((n, arm, 50, died, fall, stab) for arm in ("Active", "Placebo") for stab in "yn"
      for n, died, fall in ((4, "y", "y"), (1, "n", "y"), (1, "y", "n"), (4, "n", "n")))
)  # fmt: skip


def test_a_coefficients_table_shows_each_candidate_with_its_verdict():
    rows = body(
        """
        methods: {m: {use: logistic, select: {from: [fall, stab], rule: univariable, p: 0.1}}}
        outcomes: {death: {variable: died, methods: [m]}}
        report: [{id: T, kind: coefficients, outcome: death}]
        """,
        FALLS,
    )
    start = [row[0] for row in rows].index("Selection of covariates")
    assert rows[start + 1 : start + 3] == [["Fall", "Selected", "<0.001"], ["Stabbing", "Not selected", "1.000"]]


def test_an_interaction_with_a_number_shows_all_three_terms():
    # The odds of death at ages 0 and 1 are 1 and 2 with placebo, and 1 and 6 with the active treatment.
    cells = [("Placebo", 0, 4, 4), ("Placebo", 1, 4, 2), ("Active", 0, 4, 4), ("Active", 1, 6, 1)]
    data = participants(*((n, arm, age, d, "n", "n") for arm, age, *ns in cells for n, d in zip(ns, "yn", strict=True)))
    rest = """
        methods: {m: {use: logistic, interaction: {variable: age, at: [0, 1]}}}
        outcomes: {death: {variable: died, methods: [m]}}
        report: [{id: T, kind: coefficients, outcome: death, details: false}]
    """
    assert [(row[0], row[1].split()[0]) for row in body(rest, data)] == [
        ("Active vs Placebo, at age 0", "1.00"),
        ("Active vs Placebo, at age 1", "3.00"),
        ("Active vs Placebo × Age (years)", "3.00"),
        ("Age (years)", "2.00"),
    ]


def test_a_footnote_names_a_curve_by_its_label():
    rest = """
        derived: {age_now: {label: Age at entry, expr: age + row_number()}}
        methods: {m: {use: logistic, interaction: age_now}}
        outcomes: {death: {variable: died, methods: [m]}}
        report: [{id: T, kind: coefficients, outcome: death}]
    """
    assert "with age at entry as a linear term interacting with the arm." in footnotes(first_table(rest, FALLS))


def test_a_complier_effect_on_a_binary_outcome_is_in_percent():
    # Risks of 20% and 50%, with half of the active arm treated: −30% / 0.5.
    data = participants(
        (10, "Active", 50, "n", "y", "n"), (6, "Active", 50, "n", "n", "n"), (4, "Active", 50, "y", "n", "n"),
        (10, "Placebo", 50, "y", "n", "n"), (10, "Placebo", 50, "n", "n", "n"),
    )  # fmt: skip
    rest = """
        methods: {m: {use: cace, received: fall}}
        outcomes: {death: {variable: died, methods: [m]}}
        report: [{id: T, kind: effects, outcomes: [death], estimates: [m]}]
    """
    assert body(rest, data)[0][3].startswith("−60.0% (")


def test_weighted_means_stand_on_the_line_of_their_difference():
    rest = """
        derived: {alive: not died}
        methods: {m: {use: survivor_effect, alive: alive, weights: exponential, b: [-0.001, 0]}}
        outcomes: {age: {variable: age, methods: [m]}}
        report:
          - id: T
            kind: effects
            outcomes: [age]
            estimates: [m, {statistic: survivor_mean, heading: Mean, cell: "{value}"}]
    """
    # The survivors are aged 30, 40 and 50, and 50 and 70.
    assert [row[:3] for row in body(rest)[1:]] == [
        ["Mean, b = −0.001", "39.9", "60.0"],
        ["Mean, b = 0", "40.0", "60.0"],
    ]
    table = first_table(rest)
    assert footnotes(table).count("Survivor average effect, weighting") == 1


def test_like_estimates_have_standard_errors_with_like_decimals():
    numbers = Numbers(Formats(digits={"score": 2}), spreads={("score", "survivor_mean"): 0.07})
    rows = [Result("survivor_mean", 2.5, se=se, outcome="score", arm="A") for se in (0.07, 0.114, 0.0002)]
    assert [numbers.fields(row)["se"] for row in rows] == ["0.070", "0.114", "0.0002"]


def test_the_time_of_a_risk_is_footnoted_only_where_its_heading_lacks_it():
    rest = """
        methods: {m: {use: kaplan_meier, at: 45}}
        outcomes: {death: {time: age, event: died, methods: [m]}}
        report: [{id: T, kind: effects, outcomes: [death], estimates: [{statistic: risk_difference%s}]}]
    """
    plain, headed = (first_table(rest % heading) for heading in ("", ", heading: Difference"))
    assert "Risk difference at 45 years (95% CI)" in texts(plain.header)[0]
    assert ["At 45 years." in footnotes(table) for table in (plain, headed)] == [False, True]


def test_an_empty_cell_leaves_the_arms_out_beside_a_model_of_all_times():
    rest = """
        methods: {m: {use: repeated, covariance: ar1}}
        outcomes: {sbp: {variable: visits.sbp, methods: [m]}}
        report: [{id: T, kind: effects, outcomes: [{outcome: sbp, at: together, cell: ""}]}]
    """
    assert texts(first_table(rest).header) == [["Outcome", "Mean difference (95% CI)", "P-value"]]


def test_a_rerun_that_was_not_run_keeps_no_footnote_from_the_heading():
    rest = """
        outcomes: {age: {variable: age, methods: [t_test]}}
        sensitivity: {again: {outcomes: [age], when: p_value(this) < 0.0001}}
        report: [{id: T, kind: effects, sensitivity: all, outcomes: [age]}]
    """
    table = first_table(rest)
    assert table.header[0].cells[3].notes == ("Two-sample t test.",)
    assert table.body[1].cells[3].notes[0].startswith("Not run")


def test_missing_rows_are_explained_only_where_there_are_some():
    rest = "report: [{id: T, kind: summary, rows: [{variable: died, missing: %s}]}]"
    assert first_table(rest % "never").notes == ("Percentages leave out missing values.",)
    assert "those of Missing rows" in first_table(rest % "any").notes[0]


def test_a_repeated_outcome_that_was_not_run_takes_one_line():
    rest = """
        outcomes: {sbp: {variable: visits.sbp, methods: [t_test]}}
        sensitivity: {again: {outcomes: [sbp], when: p_value(this) < 0.0001}}
        report: [{id: T, kind: effects, analysis: again, outcomes: [sbp]}]
    """
    [row] = body(rest)
    assert row[0].startswith("SBP") and row[1:4] == ["Not run"] * 3


def test_a_covariate_whose_coefficient_changes_with_time_has_a_line_for_each():
    rest = """
        methods: {m: {use: repeated, covariance: unstructured, time_effect: true, covariates_by_time: [age]}}
        outcomes: {sbp: {variable: visits.sbp, methods: [m]}}
        report: [{id: T, kind: coefficients, outcome: sbp}]
    """
    table = shell(rest).sections[0].blocks[0]
    labels = [row[0] for row in texts(table.body)]
    assert {"Age (years), Day 1", "Age (years), Day 2", "Covariance, Day 1, Day 2"} <= set(labels)


def test_shells_have_the_candidates_and_the_weighted_means():
    sections = shell(
        """
        derived: {alive: not died}
        methods:
          screened: {use: logistic, select: {from: [fall], rule: univariable, p: 0.1}}
          bounds: {use: survivor_effect, alive: alive, weights: trimmed}
        outcomes: {death: {variable: died, methods: [screened]}, age: {variable: age, methods: [bounds]}}
        report:
          - {id: A, kind: coefficients, outcome: death}
          - {id: B, kind: effects, outcomes: [age], estimates: [bounds, {statistic: survivor_mean, heading: Mean}]}
        """
    ).sections
    candidates, means = (texts(section.blocks[0].body) for section in sections[:2])
    assert ["Fall", "Selected or not", "x.xxx"] in candidates
    assert [row[0] for row in means[1:]] == ["Mean, lowest trimmed", "Mean, highest trimmed"]
