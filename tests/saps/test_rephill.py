"""The RePHILL plan on its simulated data. Expected values are worked out here from the CSV, without the engine."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf

import trialsap
from trialsap.core.shipped import shipped
from trialsap.simulate import simulate
from trialsap.workflow.loading import load_data, load_plan

PLAN = shipped("saps") / "rephill.yaml"
SCENARIO = PLAN.with_suffix(".scenario.yaml")
HOUR = pd.Timedelta(hours=1)


@pytest.fixture(scope="module")
def plan():
    return load_plan(PLAN)


@pytest.fixture(scope="module")
def data(plan, tmp_path_factory):
    return simulate(plan, tmp_path_factory.mktemp("rephill"), scenario=SCENARIO)[0]


@pytest.fixture(scope="module")
def results(data):
    return trialsap.run(PLAN, data).results.fillna({"status": ""})


@pytest.fixture(scope="module")
def people(data):
    """The intention-to-treat population, with outcomes by the words of section 9.4."""
    rows = pd.read_csv(data, low_memory=False)
    rows["died_at"] = rows.death_date + " " + rows.death_time
    for name in ("box_opened_at", "lactate_0_at", "taken_at", "died_at"):
        rows[name] = pd.to_datetime(rows[name], format="ISO8601", utc=False).dt.tz_localize("Europe/London")
    forms = dict(list(rows.groupby(["participant", "form"])))
    itt = rows[rows.form.isna() & (rows.exit != "Withdrew all data")].copy()
    own = list(itt.itertuples())
    itt["failed"] = [failed_to_clear(one, forms.get((one.participant, "lactate"))) for one in own]
    itt["free_days"] = [failure_free_days(one, forms.get((one.participant, "daily"))) for one in own]
    died = itt.exit.map({"Died": 1.0, "Discharged": 0.0})
    itt["primary"] = np.where((died == 1) | (itt.failed == 1), 1, died + itt.failed)
    return itt.assign(phbp=(itt.treatment == "PHBP") * 1)


def failed_to_clear(one, samples):
    if samples is None:
        early = one.died_on_scene == "yes" or one.died_at - one.box_opened_at <= 2.5 * HOUR
        return 1.0 if early else np.nan
    second = min(samples.itertuples(), key=lambda s: (abs(s.taken_at - one.box_opened_at - 2 * HOUR), s.taken_at))
    too_high = [one.lactate_0_too_high, second.too_high].count("yes")
    if second.lactate <= 2.2:
        return 0.0
    if too_high:
        return 1.0 if too_high == 2 else {"yes": 1.0, "no": 0.0}.get(one.review_failed, np.nan)
    clearance = (1 - second.lactate / one.lactate_0) / ((second.taken_at - one.lactate_0_at) / HOUR)
    return np.nan if np.isnan(clearance) else float(clearance < 0.2)


def failure_free_days(one, daily):
    days = {} if daily is None else {row.day: row for row in daily.itertuples()}
    first, free = pd.Timestamp(one.box_opened_at.date()), 0
    for day, date in enumerate(pd.date_range(first, periods=30).strftime("%Y-%m-%d"), 1):
        if isinstance(one.death_date, str) and date >= one.death_date:
            break
        if isinstance(one.discharged_on, str) and date >= one.discharged_on:
            free += 1
        elif day not in days:
            return np.nan
        else:
            free += days[day].care == "Ward" or not has_failure(days[day])
    return free


def has_failure(day):
    lungs = day.care == "Level 3" and day.on_ventilator == "yes" and day.pao2 / day.fio2 < 26.7
    heart = day.dopamine > 5 or day.adrenaline > 0 or day.noradrenaline > 0
    kidneys = day.creatinine >= 300 or day.urine < 500
    return lungs or heart or kidneys or day.daily_gcs <= 9 or day.bilirubin >= 102 or day.platelet_count < 50


def estimate(results, outcome, method, **keys):
    keys = {"analysis": "main", "subgroup": "", "term": "", "arm": "PHBP", **keys, "outcome": outcome, "method": method}
    return results[(results[list(keys)] == pd.Series(keys)).all(axis=1)].iloc[0]


def test_the_plan_is_sound_and_has_the_outputs_of_the_sap_in_order(plan):
    appendices = ["A", "D1", "D2", "D2a", "D2b", "D4", "D5", "D6", "D6a", "D7", "D8", "D9", "D10", "D10a", "D10b"]
    sections = [*(f"9.10{letter}" for letter in "abcdef"), "9.7"]
    wanted = [f"Appendix {name}" for name in appendices] + [f"Section {name}" for name in sections]
    assert [output.id for output in plan.report] == wanted
    assert len(plan.subgroups) == 12 and not plan.warnings


def test_the_demo_has_an_event_rate_near_65_percent_and_shows_fallbacks_but_no_failure(results, people):
    main = results[(results.term == "") & (results.method != "")]
    assert people.primary.mean() == pytest.approx(0.65, abs=0.02)
    assert set(main.status) == {"", "fallback"}


@pytest.mark.filterwarnings("ignore:The Log link")
def test_the_primary_relative_risk_agrees_with_statsmodels(results, people):
    family = sm.families.Binomial(sm.families.links.Log())
    fit = smf.glm("primary ~ phbp + C(site)", people, family=family).fit(tol=1e-12)
    row = estimate(results, "primary", "relative_risk")
    assert (row.value, row.n) == (pytest.approx(np.exp(fit.params["phbp"]), rel=1e-6), fit.nobs)


@pytest.mark.parametrize(
    ("outcome", "time", "formula"),
    [("failure_free_days", "", "free_days ~ phbp + C(site)"), ("sbp", "6", "sbp_6h ~ phbp + C(site) + scene_sbp")],
)
def test_mean_differences_agree_with_statsmodels(results, people, outcome, time, formula):
    fit, row = smf.ols(formula, people).fit(), estimate(results, outcome, "mean_difference", time=time)
    assert [row.value, row.p, row.n] == pytest.approx([fit.params["phbp"], fit.pvalues["phbp"], fit.nobs])


def test_a_large_simulation_recovers_the_true_relative_risk(plan, tmp_path):
    data = simulate(plan, tmp_path, scenario=SCENARIO, n=4000)[0]
    row = estimate(trialsap.run(PLAN, data, only=["Appendix D6"]).results, "primary", "relative_risk")
    assert row.lower < 0.82 < row.upper < 0.9


def test_a_box_left_blank_is_a_box_not_ticked(plan, data, people, tmp_path):
    rows = pd.read_csv(data, dtype=str)
    boxes = ["too_high", "lactate_0_too_high", "died_on_scene"]
    rows[boxes] = rows[boxes].where(rows[boxes] == "yes")
    rows.to_csv(tmp_path / "data.csv", index=False)
    dataset = load_data(plan, tmp_path / "data.csv")
    primary = pd.Series(dataset.column("primary_event").values, dataset.ids)[people.participant]
    np.testing.assert_array_equal(primary, people.primary)
