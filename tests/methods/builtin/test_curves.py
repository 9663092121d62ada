import numpy as np
import pytest
from pytest import approx

from tests.support.regression import faults, levelled
from tests.support.survival_data import fit, lung_trial, timed


def test_with_no_censoring_the_risk_difference_is_that_of_proportions_and_everyone_counts():
    row = fit("kaplan_meier", timed([1, 2, 3, 9, 1, 7, 8, 9], [1] * 8, "CCCCTTTT"), at=[5, 8])
    difference = row("risk_difference", arm="T", time="5")
    assert (difference.value, difference.se) == approx((-0.5, np.sqrt(2 * 0.75 * 0.25 / 4)))
    assert row("risk", arm="T", time="8").value + row("survival", arm="T", time="8").value == approx(1)
    assert [row("effective_n", arm=arm, time="5").value for arm in ("C", "Overall")] == approx([4, 8])
    assert [row(name, arm="C").value for name in ("q1", "median", "q3")] == [1.5, 2.5, 6]


def test_censoring_lowers_the_effective_sample_size():
    # Two are lost before the only event, which falls on one of the other two.
    row = fit("kaplan_meier", timed([1, 1, 2, 9] * 2, [0, 0, 1, 0] * 2, "CCCCTTTT"), at=5)
    assert row("effective_n", arm="C", time="5").value == approx(2)


def test_subgroups_have_their_own_differences_and_a_wald_test():
    # s <- summary(survfit(Surv(time, status) ~ trt + I(age >= 60), v), times = 100)
    # sum(s$surv * c(1, -1, -1, 1))^2 / sum(s$std.err^2)
    row = fit("kaplan_meier", lung_trial(subgroup="old"), at=100)
    assert row("risk_difference", level="Yes", arm="T", time="100").value == approx(0.487804878 - 0.3023255814)
    assert row("interaction", time="100").value == approx(0.08404013887)


def test_a_level_with_an_empty_arm_or_no_events_is_left_out_of_the_interaction():
    data = timed([1, 9, 9, 9, 9], [1, 0, 0, 0, 0], "CCTCT", g=list("aaabb"), subgroup="g")
    row = fit("kaplan_meier", data, at=5)
    none = row("risk_difference", level="b", arm="T", time="5")
    assert (none.value, none.lower, none.p) == (0, None, None)
    assert "may be too narrow" in row("risk_difference", level="a", arm="T", time="5").note
    assert row("interaction", time="5").status == "failed"


@pytest.mark.parametrize("use", ["kaplan_meier", "restricted_mean", "cumulative_incidence", "multistate"])
def test_a_time_beyond_follow_up_and_an_empty_arm_have_no_estimate(use):
    arm = levelled("CCTT", "CTU")
    data = timed([1, 9, 2, 4], [1, 0, 1, 0], arm, competing=[0] * 4, home=[np.nan] * 4)
    row = fit(use, data, at=5, **({"through": "home"} if use == "multistate" else {}))
    statistic = "restricted_mean_difference" if use == "restricted_mean" else "risk_difference"
    assert row(statistic, arm="T", time="5").note.startswith("Not estimable: in T, nobody was followed up to time 5.")
    assert row(statistic, arm="U", time="5").note.startswith("Not estimable: nobody in U can be analysed.")


def test_restricted_means_agree_with_survfit():
    # summary(survfit(Surv(time, status) ~ trt, v), rmean = 365)
    row = fit("restricted_mean", lung_trial(), at=365)("restricted_mean_difference", arm="T", time="365")
    assert (row.value, row.se) == approx((-6.567408386, 19.76838186))


def test_a_competing_event_lowers_the_incidence_but_only_censors_kaplan_meier():
    data = timed([1, 2, 1, 2], [0, 1, 0, 1], "CCTT", competing=[1, 0, 1, 0])
    assert fit("cumulative_incidence", data, at=2)("risk", arm="T", time="2").value == approx(0.5)
    censored = fit("kaplan_meier", data, at=2)("risk", arm="T", time="2")
    assert (censored.value, censored.lower) == (1, None)
    assert "Competing events count as censoring." in censored.note


def test_risks_stay_when_grays_test_has_no_events():
    row = fit("cumulative_incidence", timed([3] * 4, [0] * 4, "CCTT", competing=[1, 0, 1, 0]), at=2)
    assert row("test").note == "Not estimable: there are no events."
    assert row("risk", arm="C", time="2").value == 0


def test_multistate_keeps_those_who_never_moved_and_drops_those_with_no_time():
    data = timed([2, 9, 9, 9, np.nan] * 2, [1, 0, 0, 0, 0] * 2, "CCCCCTTTTT", home=[1, 1, np.nan, np.nan, 1] * 2)
    row = fit("multistate", data, at=5, through="home")("survival", arm="T", time="5")
    assert (row.value, row.n) == (approx(0.75), 4)


def test_multistate_gives_no_risk_when_too_many_outstay_all_follow_up():
    data = timed([20, 100] * 2, [0] * 4, "CCTT", home=[10, np.nan] * 2)
    assert "50.0% stay in a state" in fit("multistate", data, at=50, through="home")("risk", arm="T", time="50").note


def test_options_that_make_no_sense_are_refused():
    assert "Give 'at'" in faults("kaplan_meier", lung_trial(subgroup="old"))[0]
    assert "needs a competing event" in faults("cumulative_incidence", lung_trial())[0]
    with pytest.raises(ValueError, match="given twice"):
        faults("kaplan_meier", lung_trial(), at=[5, 5])


def test_a_cumulative_incidence_does_not_claim_the_test_as_its_model():
    row = fit("cumulative_incidence", timed([1, 2, 3, 4], [1, 0, 1, 0], "CCTT", competing=[0, 1, 0, 0]), at=2)
    assert row("risk", arm="C", time="2").model == "Aalen-Johansen cumulative incidence"
