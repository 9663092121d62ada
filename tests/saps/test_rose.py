"""Expected values are worked out here with pandas and numpy, from the simulated files and the SAP's definitions."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from trialsap.core.shipped import shipped
from trialsap.simulate import simulate
from trialsap.workflow.loading import load_plan
from trialsap.workflow.running import execute

SCENARIO = shipped("saps") / "rose.scenario.yaml"
ARMS = {1: "Intervention", 0: "Control"}
DRUGS = ("dopamine", "dobutamine", "epinephrine", "norepinephrine")


@pytest.fixture(scope="module")
def plan():
    return load_plan(shipped("saps") / "rose.yaml")


@pytest.fixture(scope="module")
def folder(plan, tmp_path_factory):
    folder = tmp_path_factory.mktemp("rose")
    simulate(plan, folder, scenario=SCENARIO)
    return folder


@pytest.fixture(scope="module")
def results(plan, folder):
    only = ["Table 3", "Table 5", "Table 6", "Table 8", "Table 9", "Table 13", "Table A1.1"]
    return execute(plan, folder / "data.csv", only=only).results


def truth(cells):
    return cells.astype(str).str.lower().isin(["yes", "true", "1", "1.0"]).astype(float).where(cells.notna())


@pytest.fixture(scope="module")
def people(folder):
    """With each date as a study day."""
    people = pd.read_csv(folder / "data.csv").set_index("patient")
    people["start"] = pd.to_datetime(people.randomised_at)
    for name in [name for name in people if name.endswith("_on")]:
        people[name] = (pd.to_datetime(people[name]) - people.start.dt.normalize()).dt.days
    people["arm"] = people.treatment.map(ARMS)
    people["died"] = (people.died_on <= 90) & ~(people.home_on <= people.died_on)
    people["known"] = people.died_on.notna() | people.home_on.notna() | (people.last_contact_on >= 90)
    return people


def described(results, outcome, statistic, **keys):
    return [results.get(outcome=outcome, arm=arm, statistic=statistic, **keys).value for arm in ARMS.values()]


def by_arm(people, values, how="mean"):
    return list(values.groupby(people.arm).agg(how)[list(ARMS.values())])


def test_the_outputs_follow_the_sap(plan):
    body = "T1 T2 T3 F1 T4 T5 T6 T7 F2 T8 T9 T10 T11 F3 F4 F5 T12 T13 T14 F6"
    ids = [short.replace("T", "Table ").replace("F", "Figure ") for short in body.split()]
    ids += [f"Table A{part}.{n}" for part, count in ((1, 6), (2, 11), (3, 1)) for n in range(1, count + 1)]
    assert [output.id for output in plan.report] == ids


def test_no_analysis_fails(results):
    assert not [row for row in results if row.status in ("failed", "fallback")]


def test_death_after_going_home_does_not_count_for_the_primary_outcome(results, people):
    assert (people.died_on.le(90) & people.home_on.notna()).any()
    assert described(results, "primary", "events") == by_arm(people, people.died, "sum")
    assert described(results, "primary_complete", "n") == by_arm(people, people.known, "sum")


def test_ventilator_free_days_match_a_day_by_day_count(results, people, folder):
    daily = pd.read_csv(folder / "daily.csv")
    counted = (daily.assisted_hours > 0) & (truth(daily.for_surgery) != 1)
    last = daily[counted].groupby("patient").day.max().reindex(people.index)
    followed = people.home_on.le(28) | people.index.isin(daily.patient[daily.day == 28])
    none_free = (people.died_on < 28) | (people.died_on <= last + 2) | (last >= 27)
    days = (28 - last).where(followed).mask(none_free, 0)
    assert described(results, "ventilator_free_days", "mean") == approx(by_arm(people, days))


def test_organ_failure_and_icu_free_days_match_a_day_by_day_count(results, people, folder):
    daily = pd.read_csv(folder / "daily.csv")
    for name in ("vasopressors", *DRUGS):
        daily[name] = truth(daily[name])
    carried = daily.groupby("patient").ffill()
    failing = (carried.platelets <= 100) | (carried.bilirubin >= 2) | (carried.creatinine >= 2) | (carried.urine < 500)
    any_drug = daily.vasopressors.mask((daily[list(DRUGS)] == 1).any(axis=1), 1).groupby(daily.patient).ffill()
    failing |= (any_drug == 1) & (carried[list(DRUGS)] == 1).any(axis=1)
    in_icu = daily.place == 1
    at_risk = daily.day <= daily.day.where(in_icu).groupby(daily.patient).transform("max")
    alive = (daily.day >= 1) & ~(daily.day >= daily.patient.map(people.died_on))
    days_alive = (people.died_on - 1).clip(upper=28).fillna(28)
    last_seen = daily.groupby("patient").day.max()
    followed = people.died_on.notna() | people.discharged_on.notna() | (last_seen == 28)
    for outcome, lost in (("organ_failure_free_days", failing & at_risk), ("icu_free_days", in_icu)):
        days = (days_alive - (lost & alive).groupby(daily.patient).sum()).where(followed)
        assert described(results, outcome, "mean") == approx(by_arm(people, days))


def test_a_serious_event_counts_twice(results, people, folder):
    events = pd.read_csv(folder / "adverse_events.csv")
    totals = (1 + truth(events.serious)).groupby(events.patient.map(people.arm)).sum() / people.arm.value_counts()
    [row] = results.where(analysis="Table 5", outcome="events", statistic="rate_ratio")
    assert row.value == approx(totals["Intervention"] / totals["Control"])


def test_hospitals_are_ranked_by_sole_exclusions_over_enrolment(results, people, folder):
    log = pd.read_csv(folder / "excluded.csv")
    sole = log[(truth(log.prior_nmb) == 1) & (log.reasons == 1)].hospital.value_counts()
    use = people.hospital.map((sole / people.hospital.value_counts()).fillna(0))
    lowest = use <= use.sort_values().iloc[len(use) // 3]
    found = described(results, "primary", "n", subgroup="routine_use", level="Lowest third")
    assert found == by_arm(people, lowest, "sum")


def test_survival_by_the_four_states_is_near_kaplan_meier(results, people):
    """With few lost before six months, the two differ by well under a standard error of 1.8 points."""
    for arm, own in people.groupby("arm"):
        time = own.died_on.fillna(own[["seen_alive_on", "last_contact_on", "home_on"]].max(axis=1))
        survival = np.prod([1 - (own.died_on == day).sum() / (time >= day).sum() for day in range(184)])
        row = results.get(outcome="survival", method="four_states", time="183", arm=arm, statistic="survival")
        assert row.value == approx(survival, abs=0.01)


def test_trimming_drops_the_worst_of_the_excess_survivors(results, people, folder):
    survey = pd.read_csv(folder / "surveys.csv").query("month == 6").set_index("patient")
    state = survey[["eq_mobility", "eq_self_care", "eq_activities", "eq_pain", "eq_anxiety"]] @ [
        10000,
        1000,
        100,
        10,
        1,
    ]
    utility = state.map(pd.read_csv(folder / "eq5d_values.csv").set_index("state").utility).dropna()
    alive = (people.died_on > 183) | (people.seen_alive_on >= 183) | people.index.isin(survey.index)
    more, fewer = by_arm(people, alive[alive | (people.died_on <= 183)])
    treated, control = (np.sort(utility[people.arm[utility.index] == arm])[::-1] for arm in ARMS.values())
    weights = np.clip(len(treated) * fewer / more - np.arange(len(treated)), 0, 1)
    [row] = results.where(outcome="utility", time="6", term="lowest trimmed", statistic="survivor_difference")
    assert row.value == approx(np.average(treated, weights=weights) - control.mean())


def test_the_instrumental_estimate_is_the_ratio_of_two_differences(results, people, folder):
    doses = pd.read_csv(folder / "doses.csv").query("kind == 'Infusion'")
    early = pd.to_datetime(doses.started_at) - doses.patient.map(people.start) < pd.Timedelta(hours=48)
    known = people[people.known]
    deaths, uptake = by_arm(known, known.died), by_arm(known, known.index.to_series().isin(doses.patient[early]))
    [row] = results.where(outcome="primary_complete", statistic="complier_effect")
    assert row.value == approx((deaths[0] - deaths[1]) / (uptake[0] - uptake[1]))


def test_a_larger_trial_recovers_the_scenarios_difference(plan, tmp_path):
    simulate(plan, tmp_path, scenario=SCENARIO, n=5000)
    [row] = execute(plan, tmp_path / "data.csv", only=["Table 3"]).results.where(statistic="risk_difference")
    assert row.se < 0.014 and abs(row.value + 0.08) < 2.5 * row.se
