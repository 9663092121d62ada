"""Expected values are worked out here with pandas and numpy, from the simulated files and the SAP's definitions."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from trialsap.core.shipped import shipped
from trialsap.simulate import simulate
from trialsap.workflow.loading import load_plan
from trialsap.workflow.running import execute

SCENARIO = shipped("saps") / "6s.scenario.yaml"
ARMS = {1: "HES", 2: "Ringer's acetate"}
SITES = ["intracranial", "upper_gi", "lower_gi", "urinary", "tracheal", "wound", "in_surgery"]


@pytest.fixture(scope="module")
def plan():
    return load_plan(shipped("saps") / "6s.yaml")


@pytest.fixture(scope="module")
def folder(plan, tmp_path_factory):
    folder = tmp_path_factory.mktemp("6s")
    simulate(plan, folder, scenario=SCENARIO)
    return folder


@pytest.fixture(scope="module")
def results(plan, folder):
    return execute(plan, folder / "data.csv", only=["Table 1", "Table 2", "Table 12", "Table 13", "Table 15"]).results


@pytest.fixture(scope="module")
def icu(folder):
    icu = pd.read_csv(folder / "icu_days.csv")
    icu[SITES] = icu[SITES].apply(lambda cells: cells.astype(str).str.lower().isin(["yes", "true", "1"]))
    return icu


@pytest.fixture(scope="module")
def people(folder, icu):
    people = pd.read_csv(folder / "data.csv", parse_dates=["randomised_on", "died_on"]).set_index("patient")
    people["arm"] = people.treatment.map(ARMS)
    people["death"] = (people.died_on - people.randomised_on).dt.days + 1
    people["stay"] = icu.groupby("patient").day.max()
    return people


def described(results, outcome, statistic, **keys):
    return [results.get(outcome=outcome, arm=arm, statistic=statistic, **keys).value for arm in ARMS.values()]


def by_arm(people, values, how):
    return list(values.groupby(people.arm).agg(how)[list(ARMS.values())])


def test_the_outputs_follow_the_sap(plan):
    body = "T1 T2 T3 F1 F2 T4 T5 T6 F3 T7 T8 T9 T10 T11 F4 T12 T13 T14 T15 T16 T17 F5 F6 F7 F8"
    ids = [short.replace("T", "Table ").replace("F", "Figure ") for short in body.split()]
    assert [output.id for output in plan.report] == ids


def test_no_analysis_fails(results):
    assert not [row for row in results if row.status in ("failed", "fallback")]


@pytest.mark.parametrize(("analysis", "units"), [("main", 0), ("one_unit", 1), ("two_units", 2), ("three_units", 3)])
def test_bleeding_needs_that_days_red_cells_unless_it_is_intracranial(results, people, icu, analysis, units):
    bled = (icu.intracranial | (icu[SITES].any(axis=1) & (icu.red_cells >= units))).groupby(icu.patient).any()
    assert described(results, "bled", "events", analysis=analysis) == by_arm(people, bled, "sum")


def test_time_runs_to_the_first_bleed_or_the_end_of_the_stay(results, people, icu):
    first = icu[icu[SITES].any(axis=1)].groupby("patient").day.min().reindex(people.index)
    event = first.notna() | (people.death == people.stay)
    assert described(results, "bleeding_or_death", "events") == by_arm(people, event, "sum")
    assert described(results, "bleeding_or_death", "exposure") == by_arm(people, first.fillna(people.stay), "sum")


def course(values, death, if_dead):
    seen = {day: value for day, value in enumerate(values, 1) if not np.isnan(value)}
    for day in range(1, 6):
        around = [*[seen[d] for d in seen if d < day][-1:], *[seen[d] for d in seen if d > day][:1]]
        yield seen[day] if day in seen else if_dead if day >= death else np.mean(around or [np.nan])


@pytest.mark.parametrize(("name", "area", "if_dead"), [("inr", "inr_area", 8), ("platelets", "platelet_area", 0)])
def test_a_course_is_filled_by_the_saps_rules(results, people, folder, name, area, if_dead):
    tests = pd.read_csv(folder / "blood_tests.csv").pivot(index="patient", columns="day", values=name)
    filled = pd.DataFrame({who: course(row, people.death[who], if_dead) for who, row in tests.iterrows()}).T
    assert described(results, area, "mean") == approx(by_arm(people, filled @ [0.5, 1, 1, 1, 0.5], "mean"))
    assert described(results, name, "mean", time="5") == approx(by_arm(people, filled[4], "mean"))


def test_the_extreme_cases_keep_those_with_an_incomplete_score(results, people):
    complete = people[["platelets_0", "inr_0"]].notna().all(axis=1)
    scored = people.filter(regex="^(saps|sofa)_").notna().all(axis=1)
    keys = {"outcome": "bleeding", "method": "bleeding_cox", "arm": "HES", "statistic": "hazard_ratio"}
    sizes = [results.get(analysis=name, **keys).n for name in ("main", "hes_highest", "hes_lowest")]
    assert sizes == [(complete & scored).sum(), complete.sum(), complete.sum()]


def test_imputation_runs_only_where_the_extreme_cases_diverge(results):
    ran = set()
    for outcome in ("bleeding_or_death", "severe_bleeding_or_death", "bleeding", "severe_bleeding"):
        keys = {"outcome": outcome, "method": "bleeding_cox", "arm": "HES", "statistic": "hazard_ratio"}
        highest, lowest = (results.get(analysis=name, **keys).p < 0.05 for name in ("hes_highest", "hes_lowest"))
        assert (results.get(analysis="bleeding_imputed", **keys).value is not None) == (highest != lowest)
        ran.add(highest != lowest)
    assert ran == {True, False}


def test_a_larger_trial_recovers_the_scenarios_risks(plan, tmp_path):
    """With 4,000 an arm, the standard errors are under 0.007."""
    simulate(plan, tmp_path, scenario=SCENARIO, n=8000)
    results = execute(plan, tmp_path / "data.csv", only=["Table 1"]).results
    assert described(results, "bled", "risk") == approx([0.225, 0.15], abs=0.02)
