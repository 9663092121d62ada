"""SAS's figures as given by CAMIS (Comparing Analysis Method Implementations in Software), on the pages named."""

from pytest import approx

from tests.support.regression import effect, fit, public, sample


def test_analysis_of_covariance():
    """Comp/r-sas_ancova. F is the ratio of the type III mean square to the residual variance."""
    pre = [11, 8, 5, 14, 19, 6, 10, 6, 11, 3, 6, 6, 7, 8, 18, 8, 19, 8, 5, 15, 16, 13, 11, 9, 21, 16, 12, 12, 7, 12]
    post = [6, 0, 2, 8, 11, 4, 13, 1, 8, 0, 0, 2, 3, 1, 18, 4, 14, 9, 1, 9, 13, 10, 18, 5, 23, 12, 5, 16, 1, 20]
    rows = fit("linear", sample(post, sorted("ADF" * 10), form="continuous", pre=pre), adjust=["pre"], means=True)
    means = [rows.get(statistic="least_squares_mean", arm=arm).value for arm in "ADF"]
    assert means == approx([6.714963, 6.823935, 10.161102], abs=5e-7)
    variance, slope = rows.get(statistic="residual_variance").value, rows.get(statistic="mean_difference", term="pre")
    assert 2 * rows.get(statistic="test").value * variance == approx(68.55371, abs=5e-6)
    assert (slope.value / slope.se) ** 2 * variance == approx(577.89740, abs=5e-6)


def test_the_ratio_of_geometric_means():
    """Comp/r-sas_ttest_2Sample, which divides placebo by treatment."""
    placebo = [94, 12, 26, 89, 88, 96, 85, 130, 75, 54, 112, 69, 104, 95, 53, 21]
    treated = [45, 62, 96, 128, 120, 99, 28, 50, 109, 115, 39, 96, 87, 100, 76, 80]
    row = effect("linear", sample(treated + placebo, sorted("AB" * 16), form="continuous"), transform="log")
    assert (row.value, row.lower, row.upper, row.p) == approx((0.8381, 0.5553, 1.2649, 0.3878), abs=5e-5)


def test_firth_errors():
    """Comp/r-sas_logistic-regr, on the NCCTG lung cancer data. Sex stands as the arm."""
    d = public("survival", "cancer").dropna(subset=["wt.loss", "age", "sex", "ph.ecog", "meal.cal"])
    data = sample(d["wt.loss"] > 0, d.sex.astype(str), age=d.age, ecog=d["ph.ecog"], meals=d["meal.cal"])
    row = fit("firth_logistic", data, adjust=["age", "ecog", "meals"]).get(statistic="odds_ratio", term="age")
    assert (row.n, row.se, row.p) == (170, approx(0.02065, abs=5e-6), approx(0.6348, abs=5e-5))
