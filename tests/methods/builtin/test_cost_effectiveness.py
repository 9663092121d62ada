"""Estimates are from R's systemfit(method = "SUR", methodResidCov = "noDfCor")."""

import numpy as np
import pytest
from pytest import approx

from tests.support.two_arms import SIXTEEN, SIXTEEN_VARIABLES, analysed, faults

ECONOMIC = "cost: cost, effect: q"
ADJUSTED = "adjust_cost: age, adjust_effect: u"


def economic(options, columns=SIXTEEN, **plan):
    return analysed(SIXTEEN_VARIABLES, f"use: cost_effectiveness, {options}", columns, outcome=ECONOMIC, **plan)


def shifted(cost, effect):
    """The treated are the controls over again, with this much more cost and effect."""
    more = {"cost": cost, "q": effect}
    return SIXTEEN | {name: SIXTEEN[name][:8] + [x + by for x in SIXTEEN[name][:8]] for name, by in more.items()}


def test_increments_are_the_fit_to_the_data():
    find = economic(f"{ADJUSTED}, thresholds: 20000")
    cost, effect = 343.83120755, 0.081615392856
    values = [find(name, arm="T").value for name in ("incremental_cost", "incremental_effect", "icer")]
    assert values == approx([cost, effect, cost / effect])
    assert find("net_benefit", arm="T", term="20000").value == approx(20000 * effect - cost)


def test_the_bootstrap_is_within_arms_and_keeps_each_pair_together():
    # The variance of a resampled mean is the variance of the values, with divisor n, over n.
    series = economic("draws: 40000")("icer", arm="T").series
    pairs = np.array([SIXTEEN["cost"], SIXTEEN["q"]])
    expected = (np.cov(pairs[:, :8], bias=True) + np.cov(pairs[:, 8:], bias=True)) / 8
    assert np.cov(series["cost"], series["effect"]) == approx(expected, rel=0.04)


@pytest.mark.parametrize(
    ("cost", "effect", "ratio", "quadrant", "text"),
    [
        (100, 0.01, approx(10000), "north-east", None),
        (-100, -0.01, approx(10000), "south-west", None),
        (-100, 0.01, None, "south-east", "Dominant"),
        (100, -0.01, None, "north-west", "Dominated"),
        (100, 0, None, "north-west", "Dominated"),
    ],
)
def test_the_icer_has_its_quadrant_and_is_never_negative_or_infinite(cost, effect, ratio, quadrant, text):
    row = economic("draws: 100", shifted(cost, effect))("icer", arm="T")
    assert (row.value, row.series["quadrant"], row.series.get("text"), row.status) == (ratio, quadrant, text, "")


def test_probability_and_evpi_follow_from_the_draws():
    # Only the treated costs vary: their mean is 0, 100 or 200 with chances 1/4, 1/2 and 1/4, so the benefit is
    # 150, 50 or -50. The population is 1000 * (1 + 1/1.25).
    columns = {name: column[:4] for name, column in SIXTEEN.items()} | {
        "arm": "CCTT",
        "cost": [0, 0, 0, 200],
        "q": [0, 0, 1, 1],
    }
    find = economic("draws: 40000, thresholds: 150, beneficiaries: {per_year: 1000, years: 2, discount: 0.25}", columns)
    probability, evpi, in_all = (
        find(name, arm="T", term="150").value for name in ("probability_cost_effective", "evpi", "population_evpi")
    )
    assert (probability, evpi, in_all) == (approx(0.75, abs=0.01), approx(12.5, abs=0.5), approx(1800 * evpi))
    curve = find("icer", arm="T").series
    assert curve["probability"][list(curve["thresholds"]).index(150)] == probability


def test_subgroups_come_from_one_pair_of_equations():
    find = economic(f"{ADJUSTED}, thresholds: 0", more="subgroups: {s: {by: g, outcomes: o}}")
    costs = [find("incremental_cost", subgroup="s", level=level, arm="T") for level in "AB"]
    assert [row.value for row in costs] == approx([400.41121363, 286.69791257])
    assert find("incremental_effect", subgroup="s", level="B", arm="T").value == approx(0.060166927827)
    a, b = (find("icer", subgroup="s", level=level, arm="T").series["cost"] for level in "AB")
    assert find("interaction", subgroup="s", term="0").value == approx(
        (400.41121363 - 286.69791257) ** 2 / np.var(a - b, ddof=1)
    )
    assert find("interaction", subgroup="s").df == 2


def test_a_rare_level_of_a_covariate_loses_no_bootstrap_sample():
    row = economic("adjust_cost: g, draws: 500", SIXTEEN | {"g": "A" + "B" * 15})("icer", arm="T")
    assert len(row.series["cost"]) == 500


def test_an_empty_arm_keeps_its_rows():
    find = economic("thresholds: 1", arms="[C, T, U]")
    assert (find("incremental_cost", arm="T").value, find("evpi", arm="U", term="1").status) == (
        approx(356.25),
        "failed",
    )


def test_imputations_share_the_draws():
    columns = SIXTEEN | {"cost": [None, *SIXTEEN["cost"][1:]]}
    impute = (
        "sensitivity: {mi: {outcomes: o, impute: {method: chained, variables: [cost], predictors: [q, age], m: 4}}}"
    )
    find = economic("draws: 400, thresholds: 1", columns, more=impute)
    cost, effect, icer = (
        find(name, analysis="mi", arm="T") for name in ("incremental_cost", "incremental_effect", "icer")
    )
    assert (cost.n, len(icer.series["cost"]), effect.value) == (16, 400, approx(0.06375))
    assert icer.value == approx(cost.value / effect.value)


def test_a_population_needs_a_threshold():
    assert "thresholds" in faults(
        SIXTEEN_VARIABLES, "use: cost_effectiveness, beneficiaries: {per_year: 9, years: 2}", outcome=ECONOMIC
    )


def test_imputed_increments_have_their_missing_information_and_monte_carlo_error():
    columns = SIXTEEN | {"cost": [None, None, *SIXTEEN["cost"][2:]]}
    impute = "sensitivity: {mi: {outcomes: o, impute: {variables: [cost], predictors: [q, age], m: 8}}}"
    find = economic("draws: 16000", columns, more=impute)
    information, error = (
        find(name, analysis="mi", arm="T", term="incremental_cost").value
        for name in ("missing_information", "monte_carlo_error")
    )
    # The squared error is B / m, so (1 + 1 / m) B / T, which the fraction slightly exceeds, is this:
    assert information == approx(9 * error**2 / find("incremental_cost", analysis="mi", arm="T").se ** 2, rel=0.05)
    assert error > 0
    assert find("monte_carlo_error", analysis="mi", arm="T", term="incremental_effect").value == approx(0, abs=1e-12)


def test_at_each_limit_of_the_icer_a_fortieth_of_the_samples_lie_beyond():
    row = economic("draws: 4000", shifted(1000, 0.5))("icer", arm="T")
    chances = [(limit * row.series["effect"] > row.series["cost"]).mean() for limit in (row.lower, row.upper)]
    assert chances == approx([0.025, 0.975], abs=0.001)


def test_the_icer_has_no_interval_where_that_would_leave_its_quadrant():
    row = economic("draws: 1000", shifted(1000, 0.01))("icer", arm="T")
    assert (row.value, row.lower, row.upper) == (approx(100000), None, None)
    assert "no interval" in row.note


def test_each_test_of_interaction_says_what_it_tests():
    find = economic("thresholds: 20000, draws: 100", more="subgroups: {s: {by: g, outcomes: o}}")
    assert "cost and effect together" in find("interaction", subgroup="s").note
