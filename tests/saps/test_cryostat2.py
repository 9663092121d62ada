"""The CRYOSTAT-2 plan on its simulated data. Expected values are worked out here from the CSV, without the engine."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import trialsap
from trialsap.analysis.design import design_results
from trialsap.core.shipped import shipped
from trialsap.simulate import simulate
from trialsap.workflow.loading import load_plan

PLAN = shipped("saps") / "cryostat2.yaml"
SCENARIO = PLAN.with_suffix(".scenario.yaml")


@pytest.fixture(scope="module")
def plan():
    return load_plan(PLAN)


@pytest.fixture(scope="module")
def data(plan, tmp_path_factory):
    return simulate(plan, tmp_path_factory.mktemp("cryostat2"), scenario=SCENARIO)[0]


@pytest.fixture(scope="module")
def results(data):
    return trialsap.run(PLAN, data, only=["Table 11", "Table 20", "Table 22", "Table 41"]).results


@pytest.fixture(scope="module")
def people(data):
    rows = pd.read_csv(data, encoding="utf-8-sig")
    for name in rows.filter(regex="_(at|on)$"):
        rows[name] = pd.to_datetime(rows[name])
    return with_status(rows)


def with_status(rows):
    """Vital status at 28 days by the words of section 3.2."""
    day = {
        name: (rows[name].dt.normalize() - rows.admitted_at.dt.normalize()).dt.days
        for name in rows.filter(regex="_(at|on)$")
    }
    death = day["died_at"].fillna(day["ons_died_on"])
    known = (day["reported_alive_on"] >= 24) | (day["ons_traced_on"] - 14 >= 28)
    rows["inferred"] = death.isna() & ~known & (day["discharged_on"] < 28)
    alive = known | rows.discharged_on.notna()
    rows["died"] = np.where(death.notna(), death <= 28, np.where(alive, 0, np.nan))
    return rows.assign(minutes=(rows.cryo_started_at - rows.admitted_at).dt.total_seconds() / 60)


def row(results, outcome, statistic, **keys):
    keys = {"analysis": "main", "subgroup": "", "term": "", **keys, "outcome": outcome, "statistic": statistic}
    return results[(results[list(keys)] == pd.Series(keys)).all(axis=1)].iloc[0]


def test_the_outputs_are_those_of_the_sap_in_order(plan):
    wanted = [f"Table {n}" for n in range(1, 42)] + [f"Figure {n}" for n in range(1, 19)]
    assert [output.id for output in plan.report] == wanted
    assert all("the imputation model leaves out" in str(warning) for warning in plan.warnings)


def test_the_thresholds_are_those_of_the_sap(plan):
    # 0.0453 is the SAP's; the others are classical O'Brien-Fleming bounds solved in R.
    rows = [one for one in design_results(plan) if (one.statistic, one.level, one.term) == ("threshold", "planned", "")]
    assert [one.value for one in rows] == approx([0.00046, 0.01328, 0.04531], abs=5e-6)


def test_deaths_and_the_crude_odds_ratio_agree_with_the_csv(results, people):
    counts = pd.crosstab(people.treatment, people.died)
    for arm in counts.index:
        assert row(results, "primary", "events", arm=arm).value == counts.loc[arm, 1]
    assert row(results, "primary", "missing", arm="Overall").value == people.died.isna().sum()
    odds = counts[1] / counts[0]
    assert row(results, "primary", "odds_ratio", analysis="unadjusted").value == approx(
        odds["Early cryo"] / odds["Std MHP"]
    )


def test_two_percent_of_inferred_survivors_are_switched(results, people):
    switched = row(results, "primary", "events", analysis="switched", arm="Overall").value
    assert switched - people.died.sum() == round(0.02 * people.inferred.sum()) > 0


def test_a_timing_group_is_within_the_early_arm(results, people):
    group = people[(people.treatment == "Early cryo") & people.minutes.between(46, 60)]
    assert row(results, "by_timing", "risk", arm="Early cryo, 46–60 mins").value == approx(group.died.mean())


def test_the_fragility_index_is_the_fewest_further_deaths(results, people):
    counts, index = (
        pd.crosstab(people.treatment, people.died),
        row(results, "primary", "fragility_index", analysis="fragility").value,
    )
    p = [
        stats.fisher_exact([counts.loc["Early cryo"] + [-k, k], counts.loc["Std MHP"]]).pvalue
        for k in (index - 1, index)
    ]
    assert p[0] < 0.05 <= p[1]


def test_the_conditional_analyses_run_and_one_score_is_withheld(results):
    assert set(results[results.status != ""].outcome) == {"health"}
    assert set(results[results.status != ""].status) == {"withheld"}
    assert row(results, "primary", "odds_ratio", analysis="imputed").n == 1600


def test_thrombotic_events_count_in_those_who_later_withdrew(results, people, data):
    events = pd.read_csv(data.with_name("events.csv"), encoding="utf-8-sig")
    venous = events[events.adjudicated.fillna(events.reported).isin(["Pulmonary embolus", "DVT"])]
    assert venous.participant.isin(people.participant[people.withdrawn_at.notna()]).any()
    assert row(results, "venous", "events", arm="Overall").value == len(venous)


def test_an_interim_look_takes_those_followed_to_day_28(data, people):
    results = trialsap.run(PLAN, data, only="Table 14", look=1, cutoff="2019-01-31").results
    seen = people[people.admitted_at < "2019-01-04"].copy()
    for name in seen.filter(regex="_(at|on)$"):
        seen[name] = seen[name].where(seen[name] < "2019-02-01")
    seen = with_status(seen.assign(ons_died_on=seen.ons_died_on.where(seen.ons_traced_on.notna())))
    assert row(results, "", "information", analysis="design", level="observed", time="1").value == seen.died.count()
    assert row(results, "primary", "events", arm="Overall").value == seen.died.sum()


def test_a_large_simulation_recovers_the_true_relative_risk(plan, tmp_path):
    data = simulate(plan, tmp_path, scenario=SCENARIO, n=8000)[0]
    found = row(trialsap.run(PLAN, data, only="Table 14", look="final").results, "primary", "risk_ratio")
    assert found.lower < 0.73 < found.upper < 0.9
