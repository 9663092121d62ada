from pytest import approx

from tests.support.running import load, run
from tests.support.trials import data, plan
from trialsap.analysis.blank import blank_results

VISITS = """\
  tables:
    visits: {file: visits.csv, time: day, variables: {day: {type: number}, sbp: {type: number}}}
outcomes: {sbp: {variable: visits.sbp, methods: [t_test]}}
"""
PEOPLE = "id,arm,died,score,age,sex\n" + "".join(f"{n},{'Active' if n > 3 else 'Placebo'},,,,\n" for n in range(1, 7))


def shown(results, **key):
    return {row.statistic: row.value for row in results.where(method="", **key)}


def repeated(rows):
    text = (plan() + VISITS).replace("data:\n", "data:\n  id: id\n")
    return run(text, PEOPLE, {"visits.csv": "id,day,sbp\n" + rows.replace(" ", "\n")})


def test_a_number_is_described_with_the_quartiles_of_sas():
    rows = data(*((1, "Active", "", y) for y in (1, 2, 3, 10, "")), (1, "Placebo", "", 5))
    results = run(plan("outcomes: {score: {variable: score}}"), rows)
    assert shown(results, outcome="score", arm="Active") == approx(
        {
            "n": 4,
            "missing": 1,
            "mean": 4,
            "sd": (50 / 3) ** 0.5,
            "median": 2.5,
            "q1": 1.5,
            "q3": 6.5,
            "min": 1,
            "max": 10,
        }
    )
    assert shown(results, outcome="score", arm="Overall")["n"] == 5


def test_a_participant_with_no_row_at_a_time_is_missing_then():
    results = repeated("1,1,100 2,1,110 3,1,120 4,1,90 5,1,100 6,1,110 1,2,100 2,2,104 4,2,80 5,2,84")
    assert shown(results, outcome="sbp", arm="Active", time="2")["missing"] == 1
    differences = {row.time: row.value for row in results.where(outcome="sbp", statistic="mean_difference")}
    assert differences == approx({"1": -10, "2": -20})


def test_two_values_at_one_time_are_not_taken_for_two_participants():
    results = repeated("1,1,100 1,1,101 2,1,110 4,1,90 5,1,100")
    [row] = results.where(outcome="sbp", statistic="mean_difference")
    assert row.value is None and "more than one value" in row.note
    assert shown(results, outcome="sbp", arm="Placebo")["mean"] is None


def test_every_row_of_a_shell_is_a_row_of_the_run():
    sections = """
        outcomes: {death: {variable: died, methods: [logistic, fisher]}}
        subgroups: {sex: {by: sex, outcomes: [death]}}
        sensitivity: {aged: {outcomes: [death], adjust: [age]}}
    """
    cells = [(arm, died, sex) for arm in ("Placebo", "Active") for died in ("yes", "no") for sex in "FM"]
    results = run(plan(sections), data(*((2, arm, died, "", age, sex) for arm, died, sex in cells for age in (1, 2))))
    blank = blank_results(load(plan(sections)))
    assert blank.where(statistic="interaction") and {row.key for row in blank} <= {row.key for row in results}
