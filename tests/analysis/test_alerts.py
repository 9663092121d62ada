"""What counts as an analysis with no estimate, for the console and for `--strict`."""

from pytest import approx

from tests.support.running import execute
from tests.support.trials import data, plan
from trialsap.analysis.alerts import alerts

SAME_AGE = data(*((1, arm, "", score, 50) for arm, score in zip(["Placebo", "Active"] * 2, (1, 4, 3, 8), strict=True)))


def run(method):
    return execute(plan(f"methods: {{m: {{{method}}}}}\noutcomes: {{y: {{variable: score, methods: [m]}}}}"), SAME_AGE)


def test_an_intercept_that_a_constant_covariate_hides_is_no_failure():
    done = run("use: linear, adjust: [age]")
    assert done.results.get(outcome="y", method="m", arm="Active", statistic="mean_difference").value == approx(6 - 2)
    assert done.results.get(outcome="y", method="m", statistic="intercept").status == "failed"
    assert alerts(done.plan, done.results) == []


def test_a_planned_check_that_cannot_be_made_is_one():
    done = run("use: linear, checks: normality")
    assert [alert.status for alert in alerts(done.plan, done.results)] == ["failed"]
