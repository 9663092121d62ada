"""Awkward data gives a true answer or a reason. Expected values are worked from the tables of counts."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.support.regression import counts, effect, epilepsy, fit, levelled, sample
from trialsap.methods import methods
from trialsap.stats.fit import FitError

BINARY = ["logistic", "log_binomial", "poisson_robust"]
PLAIN = [("A", "x", 6, 20), ("B", "x", 3, 20)]
RATIO = {"logistic": (3 / 17) / (6 / 14), "log_binomial": 0.5, "poisson_robust": 0.5}
ARMS = ["A"] * 6 + ["B"] * 6
VALUES = [1, 3, 2, 5, 4, 3, 4, 6, 5, 8, 7, 3]


@pytest.mark.parametrize("use", BINARY)
def test_an_arm_with_no_events_has_no_ratio(use):
    with pytest.raises(FitError, match="nobody in B had an event"):
        fit(use, counts(("A", "x", 5, 10), ("B", "x", 0, 10)))


@pytest.mark.parametrize("use", [*BINARY, "identity_binomial", "firth_logistic"])
@pytest.mark.parametrize("events", [0, 10])
def test_a_constant_outcome_gives_no_estimate(use, events):
    with pytest.raises(FitError):
        fit(use, counts(("A", "x", events, 10), ("B", "x", events, 10)))


@pytest.mark.parametrize("use", BINARY)
@pytest.mark.parametrize("level", ["a", "z"])
def test_a_level_with_no_events_leaves_the_effect_to_the_others(use, level):
    row = effect(use, counts(*PLAIN, ("A", level, 0, 7), ("B", level, 0, 2)), adjust=["g"])
    assert (row.value, row.n) == (approx(RATIO[use]), 49)
    assert f"no events in '{level}' (g)" in row.note


def test_separation_by_a_number_gives_no_estimate():
    with pytest.raises(FitError):
        fit("logistic", sample([0, 0, 0, 1, 1, 1] * 2, ARMS, x=[1, 2, 3, 4, 5, 6] * 2), adjust=["x"])


@pytest.mark.parametrize("use", ["log_binomial", "identity_binomial"])
def test_a_maximum_on_the_boundary_fails(use):
    with pytest.raises(FitError, match="a fitted risk reached"):
        fit(use, counts(("A", "x", 3, 10), ("B", "x", 6, 10), ("A", "y", 10, 10), ("B", "y", 10, 10)), adjust=["g"])


def test_an_interior_maximum_is_found():
    """R: glm(y ~ x, binomial("log"), start = c(-1, 0)) has a slope of 0.1620."""
    rows = fit("log_binomial", sample([0, 0, 1, 1, 1, 0, 1], ["A"] * 7, x=range(7)), trend="x")
    assert math.log(rows.get(statistic="risk_ratio", term="x").value) == approx(0.1620, abs=5e-5)


@pytest.mark.parametrize("x", [[7] * 12, [0.1 + 0.2, 0.3] * 6, [0] * 12])
def test_a_constant_covariate_changes_nothing(x):
    rows = fit("linear", sample(VALUES, ARMS, form="continuous", x=x), adjust=["x"])
    row = rows.get(statistic="mean_difference", arm="B")
    assert (row.value, row.df) == (approx(2.5), 10)
    assert rows.get(statistic="mean_difference", term="x").status == "failed"


def test_collinear_covariates_have_no_estimates_but_the_arm_has():
    x = np.array([1, 2, 3, 4, 5, 6] * 2)
    rows = fit("linear", sample(VALUES, ARMS, form="continuous", x=x, z=12 * x + 1), adjust=["x", "z"])
    assert rows.get(statistic="mean_difference", arm="B").value == approx(2.5)
    assert all("collinear" in rows.get(statistic="mean_difference", term=name).note for name in "xz")


def test_a_covariate_that_fixes_the_arm_is_not_dropped_in_silence():
    with pytest.raises(FitError, match="cannot be told apart"):
        fit("linear", sample(VALUES, ARMS, form="continuous", site=list("pppqqqrrrsss")), adjust=["site"])


@pytest.mark.parametrize(("shift", "scale"), [(1.7e9, 1), (0, 1e12), (0, 1e-12)])
def test_the_unit_of_a_covariate_does_not_change_the_effect(shift, scale):
    """R: glm(high ~ trt + age, binomial, d)."""
    data = epilepsy("high")
    age = shift + scale * data.variables["age"].values
    row = effect("logistic", sample(data.outcome["variable"], data.arm, age=age), adjust=["age"])
    assert (math.log(row.value), row.se) == approx((-0.384150793, 0.263526523))


def test_an_empty_arm_among_three_keeps_its_row():
    rows = fit("linear", sample(VALUES, levelled(ARMS, "ACB"), form="continuous"))
    assert rows.get(statistic="mean_difference", arm="B").value == approx(2.5)
    assert "nobody in C" in rows.get(statistic="mean_difference", arm="C").note
    assert "only the arms" in rows.get(statistic="test").note


def test_no_arm_is_compared_with_an_empty_control():
    with pytest.raises(FitError, match="nobody in C"):
        fit("linear", sample(VALUES, levelled(ARMS, "CAB"), form="continuous"))


@pytest.mark.parametrize("test", ["wald", "likelihood_ratio"])
def test_a_level_that_one_arm_lacks_is_left_out_of_the_interaction(test):
    both = [*PLAIN, ("A", "y", 5, 10), ("B", "y", 6, 10)]
    rows = fit("logistic", counts(*both, ("B", "a", 2, 9), subgroup="g"), test=test)
    assert "nobody in A with g 'a'" in rows.get(statistic="odds_ratio", arm="B", level="a").note
    assert rows.get(statistic="odds_ratio", arm="B", level="y").value == approx(1.5)
    joint, without = (
        each.get(statistic="interaction") for each in (rows, fit("logistic", counts(*both, subgroup="g"), test=test))
    )
    assert (joint.value, joint.df) == (approx(without.value), 1)


def test_a_subgroup_in_one_arm_only_has_no_effects():
    with pytest.raises(FitError, match="nobody in A"):
        fit("logistic", sample([0, 1, 0, 1], levelled("BBBB", "AB"), g=list("xxyy"), subgroup="g"))


def test_a_wald_test_does_not_pass_over_an_infinite_effect():
    data = counts(*PLAIN, ("A", "y", 5, 10), ("B", "y", 6, 10), ("A", "z", 9, 10), ("B", "z", 0, 10), subgroup="g")
    assert fit("logistic", data).get(statistic="interaction").value is None
    row = fit("logistic", data, test="likelihood_ratio").get(statistic="interaction")
    assert row.df == 2
    assert row.p < 0.01


def test_a_sandwich_of_zero_is_no_error_estimate():
    data = counts(*PLAIN, ("A", "y", 8, 8), ("B", "y", 5, 5), subgroup="g")
    assert fit("poisson_robust", data).get(statistic="risk_ratio", arm="B", level="y").value is None


@pytest.mark.parametrize("key", ["random", "cluster"])
@pytest.mark.parametrize("site", ["p" * 12, "p" * 6 + "q" * 6])
def test_one_group_in_all_or_in_each_arm_gives_no_estimate(key, site):
    with pytest.raises(FitError, match="only one level"):
        fit("linear", sample(VALUES, ARMS, form="continuous", site=list(site)), **{key: "site"})


def test_a_random_variance_of_zero_gives_the_plain_model():
    rows = fit("logistic", counts(*PLAIN, ("A", "y", 6, 20), ("B", "y", 3, 20)), random="g")
    row = rows.get(statistic="odds_ratio", arm="B")
    assert (row.value, row.se) == approx((RATIO["logistic"], math.sqrt(1 / 12 + 1 / 28 + 1 / 6 + 1 / 34)))
    assert rows.get(statistic="random_variance").value == 0


def test_underdispersed_counts_reduce_to_the_poisson():
    row = effect("negative_binomial", sample([1, 2, 2, 3, 2, 1, 2, 3, 2, 2, 3, 3], ARMS, exposure=[1] * 12))
    assert (row.value, row.se) == approx((15 / 11, math.sqrt(1 / 15 + 1 / 11)))
    assert "reduces to the Poisson" in row.note


def test_no_exposure_is_left_out_with_a_note_unless_it_has_events():
    row = effect("poisson", sample([0, 4, 2], list("AAB"), exposure=[0, 1, 2]))
    assert (row.value, row.n) == (approx(0.25), 2)
    assert "1 participant with no exposure" in row.note
    with pytest.raises(FitError, match="events but no exposure"):
        fit("poisson", sample([1, 4, 2], list("AAB"), exposure=[0, 1, 2]))


@pytest.mark.parametrize(("use", "options"), [("gamma", {}), ("linear", {"transform": "log"})])
def test_a_zero_is_not_dropped_from_a_model_of_logarithms(use, options):
    with pytest.raises(FitError, match="zero or negative for 1 participant"):
        fit(use, sample([0, *VALUES[1:]], ARMS, form="continuous"), **options)


@pytest.mark.parametrize("use", ["linear", "gamma"])
def test_a_perfect_fit_has_no_interval(use):
    with pytest.raises(FitError, match="exactly"):
        fit(use, sample([0.1] * 6 + [0.7] * 6, ARMS, form="continuous"))


@pytest.mark.parametrize("y", [[0, 0, 1, 1, 0, 1, 1, 2, 2, 1, 2, 2], [0, 1, 2, 0, 1, 2, 2, 2, 2, 2, 2, 2]])
def test_arms_whose_levels_do_not_overlap_have_no_common_odds_ratio(y):
    with pytest.raises(FitError):
        fit("proportional_odds", sample(y, ARMS, form="ordinal"))


def test_standardising_counts_a_level_with_no_events_as_no_difference():
    rows = fit("logistic", counts(*PLAIN, ("A", "z", 0, 5), ("B", "z", 0, 5)), adjust=["g"], standardise=True)
    assert rows.get(statistic="risk_difference", arm="B").value == approx(-0.15 * 40 / 50)


FORMS = {"proportional_odds": "ordinal", "linear": "continuous", "gamma": "continuous", "poisson": "rate"}
FORMS |= {"negative_binomial": "rate"} | dict.fromkeys([*BINARY, "identity_binomial", "firth_logistic"], "binary")


def tiny_trial(random, use):
    n, form = int(random.integers(2, 40)), FORMS[use]
    y = random.random(n) < random.random() if form == "binary" else random.poisson(random.exponential(2), n)
    arm, g = (levelled(random.choice(list(levels), n), levels) for levels in ("ABC"[: random.integers(2, 4)], "xyz"))
    numbers = {"x": random.integers(0, 6, n), "site": random.integers(0, 4, n)}
    known = methods()[use].options.model_fields
    choices = [{}, {"random": "site"}, {"cluster": "site", "correlation": "independent"}, {"test": "likelihood_ratio"}]
    choices += [{"cluster": "site"}] * (form != "ordinal") + [{"means": True}, {"standardise": True}]
    choices += [{"trend": "x"}, {"interaction": {"variable": "x", "knots": 3}}]
    choices = [each for each in choices if each.keys() <= known.keys()]
    options = choices[random.integers(len(choices))] | {"adjust": [[], ["x"], ["g", "x"]][random.integers(3)]}
    subgroup = "g" if random.random() < 0.4 and not options.keys() & {"trend", "interaction"} else None
    return sample(y + (use == "gamma"), arm, form=form, g=g, subgroup=subgroup, **numbers), options


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("use", FORMS)
def test_tiny_trials_give_finite_numbers_or_reasons(use, seeds=range(25)):
    for seed in seeds:
        data, options = tiny_trial(np.random.default_rng(seed), use)
        try:
            rows = fit(use, data, **options)
        except FitError:
            continue
        for row in rows:
            assert row.value is not None or row.note, seed
            assert all(math.isfinite(x) for x in (row.value, row.lower, row.upper, row.p, row.se) if x is not None), (
                seed
            )
            assert row.se is None or 1e-5 < row.se < 500, (seed, options, row)


def test_a_subgroup_with_no_estimate_in_any_level_gives_each_levels_reason():
    data = counts(("A", "x", 4, 10), ("A", "y", 5, 10), ("B", "y", 0, 10), subgroup="g")
    with pytest.raises(FitError, match="nobody in B with g 'x' can be analysed; nobody in B with g 'y' had an event"):
        fit("logistic", data)
