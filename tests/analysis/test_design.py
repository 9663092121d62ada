"""Boundaries marked mvtnorm were solved in R on pmvnorm(algorithm = Miwa), one look at a time."""

import pytest
from pytest import approx

from tests.support.running import execute, load, run
from tests.support.two_arms import csv_text, from_counts, plan_text
from trialsap.analysis.design import design_results
from trialsap.core.results import Results

BINARY = "y: {type: boolean}"


def finder(rows):
    results = Results(rows)
    return lambda method, statistic, level="planned", **keys: results.get(
        analysis="design", method=method, statistic=statistic, level=level, **keys
    )


def planned(design, **plan):
    return finder(design_results(load(plan_text(BINARY, "use: chi_square", more=f"design: {{{design}}}", **plan))))


def sized(calculation, monitoring=None, **plan):
    find = planned(
        f"calculations: {{c: {{{calculation}}}}}" + (f", monitoring: {{{monitoring}}}" if monitoring else ""), **plan
    )
    return lambda statistic, **keys: find("c", statistic, **keys).value


def bounds(monitoring, statistic, looks=("1", "2", "final")):
    find = planned(f"monitoring: {{{monitoring}}}")
    return [find("monitoring", statistic, time=look).value for look in looks]


def at_look(monitoring, look, columns, method="use: chi_square", variables=BINARY, **plan):
    text = plan_text(variables, method, more=f"design: {{monitoring: {{outcome: o, {monitoring}}}}}", **plan)
    find = finder(design_results(load(text), None, run(text, csv_text(**columns)), look))
    return lambda statistic, time=str(look or "final"): find("monitoring", statistic, "observed", time=time)


def even(n):
    return from_counts(C=[n // 2 - 50, 50], T=[n // 2 - 50, 50])


def test_rephill_needs_219_a_group_with_the_continuity_correction():
    value = sized("proportions: {control: 0.2, treated: 0.1, continuity: true}, power: 0.8, stated: {per_arm: 219}")
    assert value("sample_size", arm="C", term="unrounded") == approx(218.5, abs=0.05)
    assert [value("sample_size", arm="C"), value("sample_size", arm="C", term="stated")] == [219, 219]


def test_packman_rounds_up_once_after_allowing_for_loss():
    value = sized("means: {difference: 1, sd: 3, distribution: normal}, power: 0.9, loss: 0.15")
    assert value("sample_size", arm="T", term="unrounded") == approx(189.1, abs=0.05)
    assert value("recruited", arm="Overall", term="unrounded") == approx(445.0, abs=0.05)
    assert value("recruited", arm="Overall") == 446


def test_two_means_agree_with_sas_and_r():
    # CAMIS, SAS/sample_s_superiority; R's power.t.test
    value = sized("means: {difference: 8, sd: 15}, power: 0.8")
    assert (value("sample_size", arm="Overall"), value("sample_size", arm="C", term="unrounded")) == approx(
        (114, 56.164131313)
    )
    assert sized("means: {difference: 8, sd: 15}, recruited: 80")("power") == approx(0.65384703096)


def test_two_proportions_agree_with_r():
    # power.prop.test
    size = sized("proportions: {control: 0.26, treated: 0.19}, power: 0.9")("sample_size", arm="C", term="unrounded")
    assert size == approx(745.77045546)
    assert sized("proportions: {control: 0.717, treated: 0.583}, recruited: 490, loss: 0.1")("power") == approx(
        0.84130188403
    )


def test_a_hazard_ratio_needs_schoenfelds_events():
    # (1.959964 + 0.841621)^2 * 9 / 2 / log(2)^2 events, which (0.75 + 2 * 0.5) / 3 of the participants have.
    value = sized("hazards: {ratio: 0.5, control: 0.75}, power: 0.8, allocation: 2")
    assert (value("events", term="unrounded"), value("events")) == approx((73.5139, 74), rel=1e-5)
    assert [value("sample_size", arm=arm, term="unrounded") for arm in "CT"] == approx([42.0079, 84.0159], rel=1e-5)


def test_a_margin_sizes_a_non_inferiority_trial():
    # (1.959964 + 1.281552)^2 * 2 * 0.16 / 0.1^2
    value = sized("proportions: {control: 0.2, treated: 0.2, margin: 0.1}, power: 0.9, alpha: 0.025, sides: 1")
    assert value("sample_size", arm="C", term="unrounded") == approx(336.2375, rel=1e-6)


@pytest.mark.parametrize(
    ("risks", "monitoring", "total"),
    [  # CRYOSTAT-2 and ROSE, by rpact
        ("control: 0.26, treated: 0.19", "boundary: obrien_fleming, looks: [500, 1000, 1530]", 1515),
        ("control: 0.35, treated: 0.27", "boundary: obrien_fleming_spending, looks: [1, 2, 3]", 1417),
    ],
)
def test_interim_looks_inflate_the_sample_size(risks, monitoring, total):
    value = sized(f"proportions: {{{risks}}}, power: 0.9, sequential: true", monitoring)
    assert value("sample_size", arm="Overall", term="unrounded") == approx(total, abs=0.5)
    assert sized(f"proportions: {{{risks}}}, recruited: {total}, sequential: true", monitoring)("power") == approx(
        0.9, abs=3e-4
    )


def test_cryostat2_has_a_final_threshold_of_0_0453():
    looks = "looks: [500, 1000, 1530]"
    assert bounds(f"boundary: obrien_fleming, {looks}", "threshold") == approx([0.00046, 0.01328, 0.04531], abs=5e-6)
    assert bounds(f"boundary: obrien_fleming_spending, {looks}", "threshold")[-1] == approx(0.04654, abs=5e-6)
    assert bounds(f"boundary: obrien_fleming, {looks}", "alpha_spent")[-1] == approx(0.05)


def test_efficacy_and_non_binding_futility_agree_with_sas():
    # CAMIS, Comp/r-east_gsd_tte. For futility SAS gives 0.7379 and rpact 0.7370.
    design = "boundary: obrien_fleming_spending, alpha: 0.0125, sides: 1, looks: [176, 235], "
    design += "futility: {boundary: gamma_spending, gamma: -10, power: 0.95}"
    assert bounds(design, "boundary_z", ["1", "final"]) == approx([2.6606, 2.2798], abs=5e-5)
    assert bounds(design, "futility_z", ["1"]) == approx([0.7370], abs=5e-5)


def test_pocock_and_haybittle_peto_agree_with_mvtnorm():
    assert bounds("boundary: pocock, looks: [1, 2, 3, 4, 5]", "boundary_z") == approx([2.4131762195] * 3)
    assert bounds("boundary: haybittle_peto, looks: [1, 2, 3]", "threshold") == approx([0.001, 0.001, 0.049487698523])


def test_earlier_looks_keep_the_bounds_that_they_had_at_the_time():
    # mvtnorm
    find = at_look("boundary: obrien_fleming, looks: [500, 1000, 1530], observed: [560, 1100]", None, even(1600))
    assert [find("boundary_z", look).value for look in ("1", "2", "final")] == approx(
        [3.3105000542, 2.3742934366, 2.0202384439]
    )


@pytest.mark.parametrize(
    ("boundary", "earlier", "n", "z"),
    [("pocock_spending", 400, 1100, 2.1742686906), ("obrien_fleming_spending", 600, 900, 1.9753854418)],  # mvtnorm
)
def test_the_final_look_spends_what_is_left_whether_late_or_early(boundary, earlier, n, z):
    assert at_look(f"boundary: {boundary}, looks: [500, 1000], observed: [{earlier}]", None, even(n))(
        "boundary_z"
    ).value == approx(z)


def test_a_result_under_5_percent_need_not_cross_the_boundary():
    # Pearson's p is 0.0094 here, against 0.0294 by Pocock and 0.0052 by O'Brien and Fleming.
    columns = from_counts(C=[99, 1], T=[91, 9])
    assert at_look("boundary: pocock, looks: [200, 400]", 1, columns)("boundary_crossed").value == 1
    row = at_look("boundary: obrien_fleming, looks: [200, 400]", 1, columns)("boundary_crossed")
    assert (row.value, row.note[:27]) == (0, "The boundary is not crossed")


def test_a_one_sided_boundary_is_crossed_only_by_benefit():
    design = (
        "boundary: pocock, sides: 1, alpha: 0.025, looks: [200, 400], futility: {boundary: pocock_spending, power: 0.9}"
    )
    for better, expected in (("higher", [1, 0]), ("lower", [0, 1])):
        find = at_look(f"{design}, better: {better}", 1, from_counts(C=[90, 10], T=[60, 40]), "use: exact_logistic")
        assert [find("boundary_crossed").value, find("futility_crossed").value] == expected


def test_a_look_that_is_not_recorded_is_assumed_and_one_that_was_skipped_spends_nothing():
    design = "boundary: pocock, looks: [200, 400]"
    assert "does not record look 1" in at_look(design, None, even(400))("threshold").note
    assert at_look(f"{design}, observed: [skipped]", None, even(400))("threshold").value == approx(0.05)


def test_information_can_be_counted_in_events():
    assert at_look("boundary: pocock, looks: [90, 200], information: events", 1, even(400))("information").value == 100


def test_the_effective_sample_size_discounts_those_censored():
    # In each arm S = 3/4 * 1/2 and Greenwood's sum is 1/12 + 1/2, so S(1 - S) / variance is 20/7.
    columns = {"arm": "CCCCTTTT", "t": [1, 2, 3, 9] * 2, "y": [1, 0, 1, 0] * 2}
    design = "boundary: pocock, looks: [6, 12], information: effective_sample_size"
    find = at_look(
        design, 1, columns, "use: kaplan_meier, at: 5", f"{BINARY}, t: {{type: number}}", outcome="time: t, event: y"
    )
    assert find("information").value == approx(40 / 7)


@pytest.mark.parametrize(
    ("design", "look", "reason"),
    [("looks: [100, 200]", 1, "final look"), ("looks: [100, 500, 900], observed: [450]", 2, "less information")],
)
def test_information_that_does_not_fit_the_look_gives_no_verdict(design, look, reason):
    row = at_look(f"boundary: pocock, {design}", look, even(400))("boundary_crossed")
    assert (row.value, row.status, reason in row.note) == (None, "failed", True)


def test_haybittle_peto_without_adjustment_needs_no_schedule():
    columns, design = from_counts(C=[99, 1], T=[91, 9]), "boundary: haybittle_peto, adjust_final: false"
    assert [at_look(design, look, columns)("boundary_crossed").value for look in (7, None)] == [0, 1]


def test_blinded_reestimation_moves_both_risks_with_the_overall_one():
    # An overall 22.5% turns 17% against 10% into 26% against 19%, for which power.prop.test gives 745.77.
    calculation = "proportions: {control: 0.17, treated: 0.1}, power: 0.9, reestimate: {variable: y}"
    design = f"design: {{calculations: {{c: {{{calculation}}}}}}}"
    text = plan_text(BINARY, "use: chi_square", more=design)
    outcome = execute(text, csv_text(**from_counts(C=[11, 9], T=[20, 0])))
    find = finder(design_results(load(text), outcome.dataset))
    assert find("c", "overall_risk", "reestimated").value == 0.225
    assert find("c", "sample_size", "reestimated", arm="C", term="unrounded").value == approx(745.77045546)


def test_however_large_the_effect_a_t_test_needs_two_an_arm():
    assert sized("means: {difference: 50, sd: 1}, power: 0.8")("sample_size", arm="C") == 2
