"""Expected values are worked out here with pandas and numpy, from the simulated files and the SAP's definitions."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from trialsap.core.shipped import shipped
from trialsap.simulate import simulate
from trialsap.workflow.loading import load_data, load_plan
from trialsap.workflow.running import execute

SCENARIO = shipped("saps") / "packman.scenario.yaml"
ARMS = ("Ketamine", "Morphine")
DIMENSIONS = ["eq_mobility", "eq_self_care", "eq_activities", "eq_pain", "eq_anxiety"]


@pytest.fixture(scope="module")
def plan():
    return load_plan(shipped("saps") / "packman.yaml")


@pytest.fixture(scope="module")
def folder(plan, tmp_path_factory):
    folder = tmp_path_factory.mktemp("packman")
    simulate(plan, folder, scenario=SCENARIO)
    return folder


@pytest.fixture(scope="module")
def results(plan, folder):
    return execute(plan, folder / "data.csv", only=["Table 30", "Table 47", "Table 49"]).results


@pytest.fixture(scope="module")
def dataset(plan, folder):
    return load_data(plan, folder / "data.csv")


def derived(dataset, name, people):
    return pd.Series(dataset.column(name).values, dataset.ids)[people.index].to_numpy()


def read(folder, name, *times):
    frame = pd.read_csv(folder / name)
    for column in times:
        frame[column] = pd.to_datetime(frame[column]).dt.tz_localize("Europe/London", ambiguous=True)
    return frame


@pytest.fixture(scope="module")
def people(folder):
    """The intention-to-treat population, with the SPID and the QALYs."""
    people = read(folder, "data.csv", "randomised_at", "arrived_at", "died_at").set_index("tno")
    people = people[people.exclusion.isna()].copy()
    first_dose = read(folder, "doses.csv", "at").groupby("tno")["at"].min()
    scores = read(folder, "observations.csv", "at").dropna(subset="pain").sort_values("at", kind="stable")
    people["spid"] = pd.Series(
        {
            tno: spid(own, first_dose[tno], people.arrived_at[tno])
            for tno, own in scores.groupby("tno")
            if tno in people.index
        }
    )
    visits, utilities = read(folder, "follow_up.csv"), read(folder, "value_set.csv").set_index("state").utility
    visits["utility"] = (visits[DIMENSIONS] @ [10000, 1000, 100, 10, 1]).map(utilities)
    later = visits.pivot(index="tno", columns="month", values="utility").reindex(people.index)
    lived = (people.died_at - people.randomised_at) / pd.Timedelta(days=365.25)
    people["qalys"] = [qalys([utilities[43442], *later.loc[tno]], lived[tno]) for tno in people.index]
    return people


def spid(scores, first_dose, arrival):
    before, after = scores[scores["at"] <= first_dose], scores[(scores["at"] > first_dose) & ~(scores["at"] > arrival)]
    if before.empty or after.empty:
        return np.nan
    hours = pd.concat([before.tail(1), after])["at"].diff().dropna() / pd.Timedelta(hours=1)
    return (hours * (before.pain.iloc[-1] - after.pain)).sum()


def qalys(utilities, lived):
    points = [(time, utility) for time, utility in zip((0, 0.25, 0.5), utilities, strict=True) if not time >= lived]
    times, heights = np.array(points + [(lived, 0)] * bool(lived <= 0.5)).T
    return (np.diff(times) * (heights[1:] + heights[:-1]) / 2).sum()


def test_the_plan_has_no_warning_and_the_84_outputs_in_order(plan):
    tables = [f"Table {n}{part}" for n in range(1, 52) for part in ("ab" if n in (4, 8, 9) else [""])]
    figures = [f"Figure {n}{part}" for n in range(1, 15) for part in ("ab" if n == 7 else [""])]
    ids = [*tables, "Listing 1", "Listing 2", "Listing 3", *figures, *(f"Appendix 1{part}" for part in "abcdefghijkl")]
    assert ([output.id for output in plan.report], len(ids), plan.warnings) == (ids, 84, ())


def test_the_primary_analysis_is_least_squares_on_the_spid_of_the_raw_scores(results, people):
    known = people.assign(heavy=people.weight > people.weight.median(), old=people.age >= 60).dropna(
        subset=["spid", "weight"]
    )
    others = pd.get_dummies(
        known[["service", "old", "gender", "prior_paracetamol", "heavy"]].astype(str), drop_first=True
    )
    design = np.column_stack([known.treatment == "Ketamine", np.ones(len(known)), others]).astype(float)
    row = results.get(outcome="spid", method="adjusted_primary", arm="Ketamine", statistic="mean_difference")
    assert (row.value, row.n) == (approx(np.linalg.lstsq(design, known.spid, rcond=None)[0][0]), len(known))


def test_the_win_ratio_runs_and_ranks_death_before_the_spid(results, people):
    people = people.assign(alive=people.arrived_at.notna().astype(int))
    treated, control = (people[people.treatment == arm] for arm in ARMS)
    alive, relief = (
        np.subtract.outer(treated[name].to_numpy(), control[name].to_numpy()) for name in ("alive", "spid")
    )
    better = np.where(alive != 0, alive, relief.round(9))
    row = results.get(
        outcome="death_then_spid", analysis="win_ratio", method="win_ratio", arm="Ketamine", statistic="win_ratio"
    )
    assert row.value == approx((better > 0).sum() / (better < 0).sum())


def test_the_estimand_table_counts_rescue_medication(results, people):
    counts = [
        results.get(outcome="Rescue medication", analysis="Table 47, part 2", arm=arm, statistic="events")
        for arm in ARMS
    ]
    rescued = people.rescue.astype(str).str.lower().isin(["yes", "true", "1"])
    assert [row.value for row in counts] == [rescued[people.treatment == arm].sum() for arm in ARMS]


def test_qalys_fall_to_zero_at_death_and_are_missing_when_a_visit_is(dataset, people):
    assert derived(dataset, "qalys", people) == approx(people.qalys.to_numpy(), nan_ok=True)


def test_the_times_to_meaningful_analgesia_and_the_overdoses_follow_from_the_raw_records(dataset, folder, people):
    doses, scores = read(folder, "doses.csv", "at"), read(folder, "observations.csv", "at").dropna(subset="pain")
    start = doses.groupby("tno")["at"].min()
    scores = scores[scores.tno.isin(people.index)].sort_values("at", kind="stable")
    scores["minute"] = (scores["at"] - scores.tno.map(start)) / pd.Timedelta(minutes=1)
    baseline = scores[scores.minute <= 0].groupby("tno").pain.last()
    relieved = scores[(scores.minute > 0) & (scores.pain <= 0.56 * scores.tno.map(baseline))]
    expected = relieved.groupby("tno").minute.min().reindex(people.index)
    assert derived(dataset, "meaningful_in", people) == approx(expected.to_numpy(), nan_ok=True)
    too_much = (doses.groupby("tno").ml.sum() > 20)[people.index].to_numpy()
    assert too_much.any()
    assert derived(dataset, "overdose", people)[too_much].all()


def test_the_base_case_imputes_everyone(results, people):
    row = results.get(
        outcome="value", analysis="imputed", method="cost_utility", arm="Ketamine", statistic="incremental_cost"
    )
    assert (people.qalys.isna().mean() > 0.05, row.n) == (True, len(people))
    assert not [row for row in results if row.status == "failed" and row.arm]


def test_a_large_trial_recovers_the_scenarios_effect(plan, tmp_path):
    simulate(plan, tmp_path, scenario=SCENARIO, n=2500)
    results = execute(plan, tmp_path / "data.csv", only=["Table 19"]).results
    row = results.get(outcome="spid", method="adjusted_primary", arm="Ketamine", statistic="mean_difference")
    assert row.lower > 0
    assert row.value == approx(0.48, abs=3 * row.se)
