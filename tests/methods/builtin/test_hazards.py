"""Expected values are from R, with Breslow's ties."""

import pytest
from pytest import approx

from tests.support.regression import faults
from tests.support.survival_data import fit, lung_trial, mgus, timed, veteran
from trialsap.methods import methods
from trialsap.stats.fit import FitError


def test_cox_gives_every_covariate_and_its_test_of_proportional_hazards():
    # f <- coxph(Surv(time, status) ~ trt + karno + celltype, v); cox.zph(f); cox.zph(f, terms = FALSE)$y
    row = fit("cox", lung_trial(), adjust=["karno", "cell"], checks="proportional_hazards")
    keys = [{"arm": "T"}, {"term": "karno"}, {"term": "cell=c"}]
    assert [row("hazard_ratio", **key).value for key in keys] == approx([1.293450016, 0.969367136, 3.150853494])
    tests = [row("proportional_hazards", **key) for key in (*keys[:2], {"term": "cell"}, {})]
    assert [test.value for test in tests] == approx([0.19383522846, 12.591078309, 14.357928462, 22.533812078])
    assert [test.df for test in tests] == [1, 1, 3, 5]
    assert tests[0].series["residuals"][-3:] == approx([0.30350789223, 0.29318554633, 0.25731307965])


def test_the_likelihood_ratio_for_selection_agrees_with_coxph():
    cox = methods()["cox"]
    assert cox.likelihood_ratio(lung_trial(), cox.options(adjust=["karno", "cell"]), "cell") == approx((17.8924691, 3))


def test_subgroup_effects_come_from_one_model():
    # coxph(Surv(time, status) ~ trt * I(age >= 60) + karno, v)
    row = fit("cox", lung_trial(subgroup="old"), adjust="karno")
    assert [row("hazard_ratio", arm="T", level=x).value for x in ("No", "Yes")] == approx([0.8137275961, 1.464904692])
    assert row("interaction").value == approx(2.3422351)


def test_a_level_with_no_events_leaves_the_limit_that_coxph_approaches():
    # coxph(Surv(time, status & celltype != "large") ~ trt + celltype, v)
    data = lung_trial(event=veteran().event & (veteran().cell != 3))
    row = fit("cox", data, adjust="cell", checks="proportional_hazards")
    effect = row("hazard_ratio", arm="T")
    assert (effect.value, effect.se) == approx((1.103305777, 0.2213468268))
    assert "no events in 'd'" in effect.note
    assert row("hazard_ratio", term="cell=d").value is None


def test_fine_gray_keeps_a_level_with_no_events_in_its_censoring_weights():
    # crr(m$t, m$c, cbind(m$sex == "M", m$c != 1 & m$id %% 4 == 0))
    m = mgus()
    data = timed(m.t, m.event, m.sex, m.competing, z=~m.event & (m.id % 4 == 0))
    effect = fit("fine_gray", data, adjust="z")("subhazard_ratio", arm="M")
    assert (effect.value, effect.se) == approx((0.7899144315, 0.1855328084))


@pytest.mark.parametrize("use", ["cox", "fine_gray"])
@pytest.mark.parametrize(
    ("time", "event", "reason"),
    [
        ([1, 2, 3, 4], [1, 1, 0, 0], "nobody in T had an event"),
        ([1, 2, 3, 4], [1, 1, 1, 1], "all come before or after"),
        ([1, 2, 3, 4], [0, 0, 0, 0], "no events"),
        ([1, -2, 3, 4], [1, 0, 1, 1], "negative"),
    ],
)
def test_awkward_data_has_no_hazard_ratio(use, time, event, reason):
    with pytest.raises(FitError, match=reason):
        fit(use, timed(time, event, "CCTT", competing=[0] * 4))


def test_with_all_times_tied_breslows_ratio_is_that_of_the_risks_and_nothing_shows_a_drift():
    row = fit("cox", timed([5] * 8, [1, 0, 0, 0, 1, 1, 1, 0], "CCCCTTTT"), checks="proportional_hazards")
    assert row("hazard_ratio", arm="T").value == approx(3)
    assert "too few times" in row("proportional_hazards").note


def test_one_cluster_has_no_sandwich_error():
    with pytest.raises(FitError, match="only one level"):
        fit("cox", lung_trial(site=[1] * 137), cluster="site")


def test_options_that_make_no_sense_are_refused():
    assert "a covariate too" in faults("cox", lung_trial(), adjust="cell", strata="cell")[0]
    assert "would ignore 'cluster'" in faults("cox", lung_trial(), cluster="cell", test="likelihood_ratio")[0]
    assert "needs a competing event" in faults("fine_gray", lung_trial())[0]
