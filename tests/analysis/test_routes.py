"""Fallbacks, switches, conditions and margins. Expected values are worked from the counts, by the formulas shown."""

import math

import pytest
from pytest import approx

from tests.support.running import execute, run
from tests.support.trials import data, deaths, plan
from trialsap.analysis.alerts import alerts
from trialsap.analysis.workers import Workers

DEATH = "outcomes: {death: {variable: died, methods: [m]}}\n"


def effect(results, statistic, **key):
    return results.get(**{"outcome": "death", "method": "m", "arm": "Active", "statistic": statistic, **key})


def test_a_fit_that_works_takes_no_fallback():
    results = run(
        plan(DEATH + "methods: {m: {use: log_binomial, fallback: [{use: fisher}]}}"), deaths((8, 20), (4, 20))
    )
    row = effect(results, "risk_ratio")
    assert (row.value, row.se) == approx((0.5, math.sqrt(1 / 8 - 1 / 20 + 1 / 4 - 1 / 20)))
    assert (row.used, row.status, row.note, row.n) == ("log_binomial", "", "", 40)


def test_a_fallback_gives_the_number_and_says_why():
    sections = DEATH + "methods: {m: {use: log_binomial, fallback: [{use: poisson_robust}]}}"
    done = execute(plan(sections), deaths((10, 20), (20, 20)))
    row = effect(done.results, "risk_ratio")
    assert (row.value, row.used, row.status) == (approx(2), "poisson_robust", "fallback")
    assert "log-binomial" in row.note and "Poisson" in row.model
    assert [(alert.status, alert.where) for alert in alerts(done.plan, done.results)] == [("fallback", "death, m")]


def test_a_fallback_that_cannot_select_does_not_claim_the_same_covariates():
    method = "use: log_binomial, adjust: [sex], select: {from: [age], rule: forward}, fallback: [{use: poisson_robust}]"
    cells = [("Placebo", "yes"), ("Placebo", "no"), ("Active", "yes")]
    people = data(*((5, arm, died, "", age, sex) for arm, died in cells for age in (40, 60) for sex in "FM"))
    row = effect(run(plan(DEATH + f"methods: {{m: {{{method}}}}}"), people), "risk_ratio")
    assert (row.value, row.used) == (approx(2), "poisson_robust")
    assert "forward selection" in row.note and row.note.endswith("robust errors, adjusted for sex.")


def test_when_every_method_fails_the_row_stays_with_the_reason():
    sections = DEATH + "methods: {m: {use: log_binomial, fallback: [{use: poisson_robust}]}}"
    done = execute(plan(sections), deaths((0, 20), (5, 20)))
    row = effect(done.results, "risk_ratio")
    assert (row.value, row.p, row.status) == (None, None, "failed")
    assert row.note.startswith("Not estimable: ")
    assert [alert.status for alert in alerts(done.plan, done.results)] == ["failed"]


@pytest.mark.parametrize(("active", "used", "said"), [(4, "fisher", "was met"), (5, "chi_square", "was not met")])
def test_a_switch_says_which_way_it_went(active, used, said):
    sections = DEATH + "methods: {m: {use: chi_square, switch: [{when: this.fewest_events < 5, use: fisher}]}}"
    row = effect(run(plan(sections), deaths((8, 20), (active, 20))), "test", arm="")
    assert row.used == used
    assert f"{said} (fewest events {active})" in row.note


def test_a_switch_can_read_a_model_check():
    sections = """
        methods: {m: {use: t_test, switch: [{when: this.normality_p < 0.05, use: mann_whitney}]}}
        outcomes: {score: {variable: score, methods: [m]}}
    """
    skewed = data(*((1, arm, "", 2**power) for arm in ("Placebo", "Active") for power in range(12)))
    results = run(plan(sections), skewed)
    assert results.get(outcome="score", method="m", statistic="test").used == "mann_whitney"
    assert results.get(outcome="score", method="m", statistic="normality").p < 0.05


@pytest.mark.parametrize(("active", "status"), [(2, ""), (9, "not_triggered")])
def test_an_entry_can_wait_on_an_earlier_result(active, status):
    sections = """
        outcomes: {death: {variable: died, methods: [chi_square]}}
        sensitivity: {fragile: {outcomes: [death], methods: [fragility_index], when: p_value(death) < 0.05}}
    """
    results = run(plan(sections), deaths((12, 20), (active, 20)))
    [row] = results.where(outcome="death", analysis="fragile", statistic="fragility_index")
    assert (row.status, row.value is None) == (status, bool(status))


def test_a_condition_on_a_failed_result_is_a_failure_and_not_a_quiet_skip():
    sections = """
        outcomes: {death: {variable: died, methods: [logistic]}}
        sensitivity: {later: {outcomes: [death], methods: [fisher], when: p_value(death) < 0.05}}
    """
    [row] = run(plan(sections), deaths((0, 20), (9, 20))).where(analysis="later", statistic="test")
    assert (row.p, row.status) == (None, "failed")


def test_a_withheld_outcome_shows_only_how_much_is_missing():
    sections = "outcomes: {death: {variable: died, methods: [fisher], when: this.missing_share <= 0.25}}"
    results = run(plan(sections), data((3, "Placebo", "yes"), (2, "Placebo"), (3, "Active", "no"), (2, "Active")))
    shown = {row.statistic: row.value for row in results.where(outcome="death", arm="Placebo")}
    assert shown == {"n": 3, "missing": 2, "events": None, "risk": None}
    assert results.get(outcome="death", method="fisher", statistic="test").status == "withheld"


@pytest.mark.parametrize(("margin", "shown", "p"), [(0.15, 1, 0.004005), (0.10, 0, 0.038550)])
def test_a_margin_is_judged_by_the_confidence_limit(margin, shown, p):
    # Difference 0, SE sqrt(2 × 0.2 × 0.8 / 100) = 0.0565685, upper limit 0.1109; p = pnorm(-margin / SE).
    sections = (
        DEATH + f"methods: {{m: {{use: identity_binomial, non_inferiority: {{margin: {margin}, better: lower}}}}}}"
    )
    row = effect(run(plan(sections), deaths((20, 100), (20, 100))), "non_inferiority", term="risk_difference")
    assert (row.value, row.upper, row.p) == (shown, margin, approx(p, abs=1e-6))


def test_an_outcome_can_compare_other_groups_and_notes_who_has_none():
    sections = "outcomes: {score: {variable: score, arm: sex, control: F, methods: [t_test]}}"
    rows = data(*((1, "Placebo", "", y, "", sex) for y, sex in [(1, "F"), (3, "F"), (6, "M"), (8, "M"), (99, "")]))
    done = execute(plan(sections), rows)
    assert done.results.get(outcome="score", method="t_test", arm="M", statistic="mean_difference").value == approx(5)
    assert any("no level for 1 participant" in str(note) for note in done.notes)


SELECTING = """
    populations: {itt: {}, women: {where: sex == "F"}}
    methods: {m: {use: linear, select: {from: [age], rule: forward, p: 0.05}}}
    outcomes: {score: {variable: score, methods: [m]}}
    sensitivity:
      afresh: {outcomes: [score], population: women}
      reused: {like: afresh, reuse_selection: main}
"""
# Among women the score is unrelated to age; among men it is ten times the age.
AGES = data(
    *((2, arm, "", y, age, "F") for arm in ("Placebo", "Active") for age in (1, 2, 3) for y in (19, 21)),
    *((2, arm, "", 10 * age, age, "M") for arm in ("Placebo", "Active") for age in (0, 1, 2, 3, 4)),
)


def test_a_selection_can_be_reused_in_another_population():
    results = run(plan(SELECTING), AGES)
    chosen = {row.analysis: row.value for row in results.where(outcome="score", statistic="selected")}
    assert chosen == {"main": 1, "afresh": 0, "reused": 1}


def test_a_selection_can_be_reused_by_another_method():
    other = SELECTING.replace(
        "methods: {m:", "methods: {n: {use: gamma, select: {from: [age], rule: forward, p: 0.05}}, m:"
    )
    results = run(plan(other.replace("reuse_selection: main", "reuse_selection: main, methods: [n]")), AGES)
    assert [row.value for row in results.where(analysis="reused", method="n", statistic="selected")] == [1]


def test_only_runs_what_an_output_needs_and_what_that_reads():
    report = "    report: [{id: T1, kind: effects, title: Women, outcomes: [score], analysis: reused}]"
    results = run(plan(SELECTING + report), AGES, only=["t1"])
    assert {row.analysis for row in results.where(outcome="score")} == {"main", "reused"}


def test_results_are_the_same_for_any_number_of_workers():
    sections = """
        outcomes: {score: {variable: score, methods: [linear]}, age: {variable: age, methods: [t_test]}}
        sensitivity: {mi: {outcomes: [score], impute: {variables: [score], predictors: [age], m: 4}}}
    """
    rows = AGES + "Active,,,2,F\nPlacebo,,,3,M\n"
    one, two = (run(plan(sections), rows, workers=Workers(jobs)) for jobs in (1, 2))
    assert [(row.key, row.value, row.se) for row in one] == [(row.key, row.value, row.se) for row in two]
    assert one.get(outcome="score", analysis="mi", method="linear", arm="Active", statistic="mean_difference").n == 46


def test_a_fallback_is_taken_when_it_fills_the_gap_in_one_subgroup():
    sections = """
        methods: {m: {use: logistic, fallback: [{use: firth_logistic}]}}
        outcomes: {death: {variable: died, methods: [m]}}
        subgroups: {sex: {by: sex, outcomes: [death]}}
    """
    counts = {("Placebo", "F"): 5, ("Active", "F"): 0, ("Placebo", "M"): 5, ("Active", "M"): 4}
    groups = [(n, arm, died, "", "", sex) for (arm, sex), r in counts.items() for n, died in ((r, "y"), (10 - r, "n"))]
    row = effect(run(plan(sections), data(*groups)), "odds_ratio", subgroup="sex", level="F")
    # In a saturated model, Firth's estimate adds a half to each cell.
    assert (row.value, row.used, row.status) == (approx(0.5 / 10.5), "firth_logistic", "fallback")
