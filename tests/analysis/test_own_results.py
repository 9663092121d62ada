"""`p_value(this)`: one sensitivity entry that reruns whichever of its outcomes were significant."""

from tests.support.running import check, execute, run
from tests.support.trials import data, plan
from trialsap.analysis.alerts import alerts

ENTRY = "sensitivity: {again: {outcomes: [death, score], when: p_value(this) < 0.05}}"


def status(results, outcome):
    return {row.status for row in results.where(outcome=outcome, analysis="again")}


def test_each_outcome_is_judged_by_its_own_p_value():
    # Deaths are 12/20 and 2/20, a chi-square of 11.0. Both arms have the same scores.
    groups = [(6, "Placebo", "yes"), (4, "Placebo", "no"), (1, "Active", "yes"), (9, "Active", "no")]
    outcomes = "outcomes: {death: {variable: died, methods: [chi_square]}, score: {variable: score, methods: [t_test]}}"
    results = run(plan(f"{outcomes}\n{ENTRY}"), data(*((*group, score) for group in groups for score in (1, 2))))
    assert (status(results, "death"), status(results, "score")) == ({""}, {"not_triggered"})


def test_a_repeated_outcome_is_judged_by_its_smallest_p_value():
    text = """
        trialsap: 1
        trial: {name: Small}
        data:
          arm: arm
          control: A
          variables: {arm: {type: category, levels: [A, B]}}
          tables: {visits: {time: day, times: [1, 2], variables: {x: {type: number, column: "x{day}"}}}}
        outcomes: {x: {variable: visits.x, methods: [t_test]}}
        sensitivity: {again: {outcomes: [x], when: p_value(this) < 0.05}}
    """
    assert status(run(text, "arm,x1,x2\nA,1,1\nA,2,2\nB,1,21\nB,2,22\n"), "x") == {""}


def test_only_a_sensitivity_analysis_can_read_it():
    [fault] = check(plan("outcomes: {death: {variable: died, methods: [fisher], when: p_value(this) < 0.05}}"))
    assert "only a sensitivity analysis can read" in fault


def test_the_main_analysis_needs_a_method():
    entry = "sensitivity: {again: {outcomes: [death], methods: [fisher], when: p_value(this) < 0.05}}"
    [fault] = check(plan(f"outcomes: {{death: {{variable: died}}}}\n{entry}"))
    assert "no method, and so no result" in fault


def test_two_earlier_analyses_of_each_outcome_can_be_compared():
    # With the 10 unknown counted as alive, deaths are 10/20 and 0/20; counted as dead, 10/20 in both arms.
    sections = """
        outcomes: {death: {variable: died, methods: [fisher]}}
        sensitivity:
          best: {outcomes: [death], redefine: {died: "coalesce(died, false)"}}
          worst: {outcomes: [death], redefine: {died: "coalesce(died, true)"}}
          again:
            outcomes: [death]
            when: (p_value(this, analysis=best) < 0.05) != (p_value(this, analysis=worst) < 0.05)
    """
    groups = [(10, "Placebo", "yes"), (10, "Placebo", "no"), (10, "Active", "no")]
    assert status(run(plan(sections), data(*groups, (10, "Active", ""))), "death") == {""}
    assert status(run(plan(sections), data(*groups, (10, "Active", "yes"))), "death") == {"not_triggered"}


def test_a_label_stands_for_its_condition_and_is_not_copied_to_another():
    sections = """
        outcomes: {death: {variable: died, methods: [fisher]}}
        sensitivity:
          first: {outcomes: [death], when: p_value(this) < 0.05, when_label: the arms differ}
          second: {like: first, when: this.n > 100}
    """
    results = run(plan(sections), data((2, "Placebo", "yes"), (2, "Active", "no")))
    first, second = (results.where(analysis=name, statistic="test")[0].note for name in ("first", "second"))
    assert first == "Not run: the plan runs it only if the arms differ."
    assert second == "Not run: the condition 'this.n > 100' was not met (n 4)."


def test_outcomes_that_are_skipped_for_one_reason_share_a_warning():
    sections = """
        outcomes: {death: {variable: died, methods: [fisher]}, twin: {like: death}}
        sensitivity: {again: {outcomes: [death, twin], when: p_value(this) < 0.05, when_label: the arms differ}}
    """
    done = execute(plan(sections), data((2, "Placebo", "yes"), (2, "Active", "no")))
    [alert] = alerts(done.plan, done.results)
    assert str(alert) == "again, for death and twin: Not run: the plan runs it only if the arms differ."


def test_a_label_needs_a_condition():
    [fault] = check(plan("outcomes: {a: {variable: died}}\nsensitivity: {b: {outcomes: [a], when_label: late}}"))
    assert "describes a 'when'" in fault


def test_with_no_time_a_model_of_all_times_gives_its_average():
    # The differences are 0 and 20.
    text = """
        trialsap: 1
        trial: {name: Small}
        data:
          arm: arm
          control: A
          variables: {arm: {type: category, levels: [A, B]}}
          tables: {visits: {time: day, times: [1, 2], variables: {x: {type: number, column: "x{day}"}}}}
        methods: {m: {use: repeated, covariance: compound_symmetry, by_time: true}}
        outcomes: {x: {variable: visits.x, methods: [m]}}
        sensitivity: {again: {outcomes: [x], when: estimate(this) > 100}}
    """
    results = run(text, "arm,x1,x2\nA,1,2\nA,2,1\nA,6,6\nB,1,21\nB,2,22\nB,6,26\n")
    assert results.where(analysis="again")[0].note.endswith("(value 10).")
