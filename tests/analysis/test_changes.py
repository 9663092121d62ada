"""What a sensitivity analysis changes, and what it leaves. Expected values are worked from the data shown."""

import weakref

import numpy as np
import pytest
from pytest import approx

from tests.support.running import check, execute, load, run
from tests.support.trials import data, plan
from trialsap.analysis import changes
from trialsap.analysis.on_demand import OnDemand
from trialsap.analysis.workers import Workers
from trialsap.plan.analyses import find_analysis

SCORES = data(
    *((1, arm, "no", age % 7 + (arm == "Active"), age) for arm in ("Placebo", "Active") for age in range(60, 70)),
    (2, "Placebo", "no", 3),
    (1, "Active", "yes", 4),
    (3, "Active", "no", "", 65),
)
IMPUTED = """
    derived: {twice: 2 * score, unread: 3 * score}
    outcomes: {score: {variable: twice, methods: [linear]}}
    sensitivity: {filled: {outcomes: [score], impute: {variables: [score, age], m: 4}}}
"""


def options(sections):
    return find_analysis(load(plan(sections)), "y", "changed").methods[0].first.options


def test_those_whose_membership_waits_on_an_imputed_value_are_imputed():
    populations = """\
    populations:
      per_protocol: {from: old, exclude: {Died: died}}
      old: {where: age >= 50}
    """
    done = execute(plan(IMPUTED + populations), SCORES)
    sizes = [
        done.results.get(outcome="score", analysis=name, arm=arm, statistic="n").value
        for name in ("main", "filled")
        for arm in ("Placebo", "Active")
    ]
    # Every donor is over 50, so the two in Placebo with no age join. The one who died stays out.
    assert sizes == [10, 10, 12, 13]
    assert any("depends on what is imputed" in note.message for note in done.notes)


def test_those_whom_the_observed_data_rules_out_are_not_imputed_and_a_note_says_so():
    done = execute(plan(IMPUTED + "    populations: {seen: {exclude: {No score: missing(score)}}}"), SCORES)
    assert done.results.get(outcome="score", analysis="filled", arm="Active", statistic="n").value == 11
    assert any("rules out are not imputed" in note.message for note in done.notes)


def test_results_do_not_depend_on_how_many_imputed_datasets_are_held(monkeypatch):
    held = [(row.key, row.value, row.se) for row in run(plan(IMPUTED), SCORES)]
    monkeypatch.setattr(changes, "MOST_HELD", 0)
    assert [(row.key, row.value, row.se) for row in run(plan(IMPUTED), SCORES)] == held


def test_an_imputed_dataset_derives_again_only_what_the_entry_reads():
    done = execute(plan(IMPUTED), SCORES)
    analysis, only = find_analysis(done.plan, "score", "filled"), changes.read_by(done.plan, "filled")
    first = changes.imputed(done.plan, done.dataset, analysis, Workers(), only)[0]
    assert first.column("twice").values == approx(2 * first.column("score").values)
    assert first.column("unread") is done.dataset.column("unread")


def test_only_the_first_items_and_the_latest_are_held():
    items = OnDemand(np.zeros, range(5), keep=2)
    made = [weakref.ref(item) for item in items]
    assert [item() is not None for item in made] == [True, True, False, False, True]
    assert [len(item) for item in items] == [0, 1, 2, 3, 4]


def test_an_outcomes_own_method_that_cannot_be_pooled_is_left_out_with_a_warning():
    sections = """
        outcomes: {y: {variable: died, methods: [logistic, fisher]}}
        sensitivity: {changed: {outcomes: [y], impute: {variables: [died]}}}
    """
    loaded = load(plan(sections))
    assert [method.name for method in find_analysis(loaded, "y", "changed").methods] == ["logistic"]
    assert ["'fisher' cannot be pooled" in warning.message for warning in loaded.warnings] == [True]
    assert "Rubin's rules" in check(plan(sections.replace("logistic, ", "")))[0]


def test_adjust_replaces_the_covariates_of_both_economic_equations():
    found = options("""
        methods: {m: {use: cost_effectiveness, adjust_cost: [died], adjust_effect: [died]}}
        outcomes: {y: {cost: age, effect: score, methods: [m]}}
        sensitivity: {changed: {outcomes: [y], adjust: [sex]}}
    """)
    assert (found.adjust_cost, found.adjust_effect) == (["sex"], ["sex"])


@pytest.mark.parametrize(("adjust", "by_time"), [("[]", []), ("[sex]", ["sex", "score"]), ("[died]", ["score"])])
def test_adjust_replaces_covariates_by_time_too(adjust, by_time):
    found = options(f"""
          tables:
            visits: {{time: day, times: [1, 2], variables: {{x: {{type: number, column: "x{{day}}"}}}}}}
        methods: {{m: {{use: repeated, covariance: ar1, by_time: true, covariates_by_time: [sex, age, score]}}}}
        outcomes: {{y: {{variable: visits.x, baseline: score, methods: [m]}}}}
        sensitivity: {{changed: {{outcomes: [y], adjust: {adjust}}}}}
    """)
    assert found.covariates_by_time == by_time
