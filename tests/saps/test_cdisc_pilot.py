"""The CDISC pilot against its study report, which was made with SAS. The data is not part of the project.

Figures are in the order placebo, low dose, high dose, and are held to every digit printed unless a test says otherwise.
"""

from pytest import approx

from tests.support.published import results_of
from trialsap.core.shipped import shipped
from trialsap.workflow.loading import load_plan

ARMS = ("Placebo", "Low dose", "High dose")
DOSES = ARMS[1:]


def row(outcome, statistic, **keys):
    return results_of("cdisc-pilot", "cdisc-pilot").get(outcome=outcome, statistic=statistic, **keys)


def each(outcome, statistic, digits=0, field="value", arms=ARMS, **keys):
    return [round(getattr(row(outcome, statistic, arm=arm, **keys), field), digits) for arm in arms]


def test_the_plan_is_sound():
    assert load_plan(shipped("saps") / "cdisc-pilot.yaml").warnings == ()


def test_the_populations():
    assert each("", "size", analysis="Table 14-1.01") == [86, 84, 84]
    assert each("evaluable", "events", analysis="Table 14-1.01") == [79, 81, 74]
    assert each("completed", "events", analysis="Table 14-1.01") == [60, 28, 30]


def test_age_and_sex():
    assert (each("age", "mean", 1), each("age", "sd", 2)) == ([75.2, 75.7, 74.4], [8.59, 8.29, 7.89])
    assert round(row("age", "test", method="anova").p, 4) == 0.5934
    assert round(row("sex", "test", method="chi_square").p, 4) == 0.1409


def test_adas_cog_at_week_24():
    def differences(field, digits):
        return each("adas", "mean_difference", digits, field, DOSES, method="ancova")

    assert (each("adas", "mean", 1), each("adas", "sd", 2)) == ([2.5, 2.0, 1.5], [5.80, 5.55, 4.26])
    assert (differences("value", 1), differences("se", 2)) == ([-0.5, -1.0], [0.82, 0.84])
    assert (differences("lower", 1), differences("upper", 1)) == ([-2.1, -2.7], [1.1, 0.7])
    assert differences("p", 3) == [0.569, 0.233]
    assert round(row("adas", "test", method="dose_response").p, 3) == 0.245


def test_cibic_at_week_24():
    assert each("cibic", "mean_difference", 3, "p", DOSES, method="ancova") == [0.489, 0.799]
    assert round(row("cibic", "test", method="dose_response").p, 3) == 0.960


def test_adverse_events():
    keys = {"analysis": "Table 14-5.01"}
    assert each("events", "participants", **keys) == [65, 77, 76]
    assert each("events", "events", **keys) == [281, 412, 433]
    assert each("events", "test", 3, "p", DOSES, method="against_placebo", **keys) == [0.007, 0.014]


def test_the_time_to_a_skin_event():
    assert row("skin", "median", method="median", arm="Placebo").value is None
    found = [each("skin", "median", 0, field, DOSES, method="median") for field in ("value", "lower", "upper")]
    assert found == [[33, 36], [27, 24], [48, 46]]
    assert row("skin", "test", method="log_rank").p < 0.0001


def test_the_mixed_models_likelihood_and_covariance():
    """The report's covariances come from a fit that stopped short of full convergence, by up to 0.0004."""

    def value(statistic, **keys):
        return row("adas_course", statistic, method="mmrm", **keys).value

    assert (value("observations"), round(value("minus_2_log_likelihood"), 6)) == (539, 3087.843035)
    found = [value("residual_variance", time=week) for week in ("8", "16", "24")]
    found += [value("covariance", term=first, time=last) for first, last in (("8", "16"), ("8", "24"), ("16", "24"))]
    assert found == approx([16.8209, 28.2581, 31.3944, 11.2056, 11.8853, 14.4451], abs=0.00045)


def test_kenward_rogers_errors_and_degrees_of_freedom():
    """The report gives placebo less each dose. Its last p-value, 0.5562, is 0.5563 at full convergence."""

    def means(field, digits):
        return each("adas_course", "least_squares_mean", digits, field, method="mmrm")

    low, high = (row("adas_course", "mean_difference", method="mmrm", arm=arm) for arm in DOSES)
    assert means("value", 4) == [1.5535, 1.5136, 1.1270]
    assert (means("se", 4), means("df", 0)) == ([0.4930, 0.5236, 0.5552], [180, 211, 215])
    assert (round(-low.value, 5), round(low.se, 4), round(low.df), round(low.p, 4)) == (0.03993, 0.7002, 195, 0.9546)
    assert (round(-high.value, 4), round(high.se, 4), round(high.df)) == (0.4266, 0.7237, 196)
    assert high.p == approx(0.5562, abs=0.0001)
