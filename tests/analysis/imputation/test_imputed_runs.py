import numpy as np
import pytest
from pytest import approx

from tests.support.running import run

PLAN = """
trialsap: 1
trial: {name: T, seed: 1}
data:
  arm: arm
  control: C
  variables:
    arm: {type: category, levels: [C, A]}
    x: {type: number}
    y: {type: number}
    died: {type: boolean}
  tables:
    visits: {time: month, times: [0, 6], variables: {u: {type: number, column: "u{month}"}}}
derived:
  area: auc(visits.u, complete=true)
  high: y > 1
methods:
  margin: {use: linear, non_inferiority: {margin: -0.5, better: higher}}
  bayes: {use: bayes_linear, below: [0]}
outcomes:
  y: {variable: y, methods: [linear]}
  died: {variable: died, methods: [chi_square, logistic]}
  area: {variable: area, methods: [linear]}
sensitivity:
"""


def data():
    """Of 40 in each arm, y is missing in 4 of C and 10 of A, and died in 2 and 8. Deaths are 20 in C and 8 in A."""
    random, lines = np.random.default_rng(3), ["arm,x,y,died,u0,u6"]
    for arm, effect, gaps, unknown, deaths in (("C", 0, 4, 2, 20), ("A", 1, 10, 8, 8)):
        for k in range(40):
            x = random.normal()
            y = "" if k < gaps else effect + x + 0.5 * random.normal()
            died = "" if k >= 40 - unknown else k < deaths
            lines.append(f"{arm},{x},{y},{died},{x},{'' if k % 5 == 0 else x + effect + 0.01 * random.normal()}")
    return "\n".join(lines)


def results(**entries):
    return run(PLAN + "".join(f"  {name}: {{{entry}}}\n" for name, entry in entries.items()), data())


def effect(found, outcome="y", **keys):
    return found.get(
        **{"outcome": outcome, "analysis": "s", "method": "linear", "arm": "A", "statistic": "mean_difference", **keys}
    )


def imputing(more="", entry=""):
    return f"outcomes: [y], impute: {{variables: y, predictors: x, m: 5, {more}}}, {entry}"


@pytest.mark.parametrize("more", ["", "method: mcmc", "by_arm: true", "models: {y: linear}"])
def test_everyone_is_analysed_and_the_same_seed_gives_the_same_result(more):
    first, again = effect(results(s=imputing(more))), effect(results(other=imputing(), s=imputing(more)))
    assert first.n == 80
    assert (first.value, first.se) == (again.value, again.se)


def test_a_delta_moves_the_difference_by_the_share_of_its_arm_that_is_missing():
    plain, shifted = effect(results(s=imputing())), effect(results(s=imputing("delta: {y: {A: -2, C: 1}}")))
    assert shifted.value - plain.value == approx(-2 * 10 / 40 - 1 * 4 / 40)


@pytest.mark.parametrize("method", ["chained", "mcmc"])
def test_a_visit_is_imputed_from_the_others_and_the_area_derived_again(method):
    # u6 is u0 + 1 in A and u0 in C, so with u0 as x the areas differ by 3 given x.
    models = "models: {visits.u: linear}" if method == "chained" else "method: mcmc"
    row = effect(results(s=f"outcomes: [area], adjust: [x], impute: {{variables: visits.u, m: 5, {models}}}"), "area")
    assert (row.n, row.value) == (80, approx(3, abs=0.06))


def test_where_its_condition_is_false_a_value_stays_missing():
    # The first 20 of C and 8 of A died, so of the gaps in y only A's ninth and tenth are filled.
    assert effect(results(s=imputing("where: not died"))).n == 66 + 2


def test_a_variable_with_nothing_observed_fails_with_its_reason():
    row = effect(results(s=imputing("by_arm: true", """redefine: {y: 'y if arm == "C" else none'}""")))
    assert (row.value, row.status) == (None, "failed")
    assert "in the A arm, y could not be imputed, as it has no observed value" in row.note


def test_a_flat_posterior_over_imputations_is_close_to_rubins_rules():
    found = results(s=imputing(entry="methods: [linear, bayes]"))
    rubin, bayes = effect(found), effect(found, method="bayes")
    assert (bayes.value, bayes.se) == approx((rubin.value, rubin.se), abs=0.015)


def test_the_tipping_point_is_the_delta_at_which_the_interval_reaches_no_effect():
    found = results(s=imputing(entry="tipping_point: {delta: {A: [0, -2, -4]}}"))
    assert effect(found, level="A=0").value == effect(found).value
    assert effect(found, level="A=-4").value == approx(effect(found).value - 1)
    tip = effect(found, statistic="tipping_point", term="mean_difference")
    assert effect(results(s=imputing(f"delta: {{y: {{A: {tip.value}}}}}"))).p == approx(0.05, abs=0.002)
    assert "a result that was significantly above 0 is not significant" in tip.note


def test_with_a_margin_it_is_non_inferiority_that_tips():
    found = results(s=imputing(entry="methods: [margin], tipping_point: {delta: {A: [0, -8]}}"))
    tip = effect(found, method="margin", statistic="tipping_point", term="mean_difference")
    assert effect(results(s=imputing(f"delta: {{y: {{A: {tip.value}}}}}"))).lower == approx(-0.5, abs=0.02)


def test_a_conclusion_that_holds_over_the_grid_has_no_tipping_point():
    found = results(s=imputing(entry="tipping_point: {delta: {A: [0, 1]}}"))
    tip = effect(found, statistic="tipping_point", term="mean_difference")
    assert (tip.value, tip.status) == (None, "")
    assert tip.note == "No tipping point: the result is significantly above 0 at each value from 0 to 1 for A."


def test_events_among_the_missing_tip_at_a_whole_participant():
    # chisq.test(correct = FALSE) of 20/40 against 11/40 and 12/40 gives p = 0.0389 and 0.0679;
    # of 22/40 against 13/40 and 14/40, 0.0425 and 0.0722.
    found = results(s="outcomes: [died], tipping_point: {events: {C: [0, 1], A: [0, 1]}}")
    keys = {"outcome": "died", "analysis": "s", "method": "chi_square"}
    tips = [found.get(level=level, statistic="tipping_point", term="test", **keys).value for level in ("C=0", "C=1")]
    assert tips == [4 / 8, 6 / 8]
    assert found.get(level="C=1, A=1", arm="A", statistic="assumed_events", **keys).value == 8
    odds = effect(found, "died", method="logistic", statistic="odds_ratio", level="C=0, A=1")
    assert (odds.value, odds.n) == (approx(16 / 24), 80)


@pytest.mark.parametrize("method", ["chained", "mcmc"])
def test_a_variable_with_one_observed_value_is_filled_with_it(method):
    found = results(s=imputing(f"method: {method}", "redefine: {y: y * 0 + 3}"))
    described = {"outcome": "y", "analysis": "s", "arm": "A"}
    assert [found.get(statistic=name, **described).value for name in ("n", "min", "max")] == [40, approx(3), approx(3)]


def test_being_imputed_only_among_survivors_does_not_predict_survival():
    # A quarter of A died, so about 2 of its 8 with an unknown fate should; none would if y's presence told.
    impute = "impute: {variables: [died, y], where: {y: not died}, m: 40}"
    found = results(s=f"outcomes: [died], redefine: {{y: 'none if coalesce(died, true) else y'}}, {impute}")
    assert found.get(outcome="died", analysis="s", arm="A", statistic="events").value == approx(10, abs=0.7)
