"""SAS's figures are those that CAMIS gives (Comp/r-sas_ttest_2Sample)."""

from pytest import approx

from tests.support.two_arms import analysed

NUMBER = "y: {type: number}"
PLACEBO = [94, 12, 26, 89, 88, 96, 85, 130, 75, 54, 112, 69, 104, 95, 53, 21]
TREATMENT = [45, 62, 96, 128, 120, 99, 28, 50, 109, 115, 39, 96, 87, 100, 76, 80]
# SAS takes placebo minus treatment, so placebo stands as the arm compared.
CAMIS = {"arm": "T" * 16 + "C" * 16, "y": PLACEBO + TREATMENT}
THREE = {"arm": "T" * 7 + "C" * 8 + "U" * 4, "y": [1, 2, 2, 3, 5, 5, 7, 2, 4, 5, 6, 6, 8, 9, 9, 3, 3, 8, 10]}


def test_the_pooled_t_test_agrees_with_sas():
    row = analysed(NUMBER, "use: t_test", CAMIS)("mean_difference", arm="T")
    assert (row.value, row.lower, row.upper, row.df, row.p) == approx(
        (-7.9375, -31.1984, 15.3234, 30, 0.4912), abs=5e-5
    )


def test_the_unequal_t_test_agrees_with_sas():
    row = analysed(NUMBER, "use: t_test, variance: unequal", CAMIS)("mean_difference", arm="T")
    assert (row.lower, row.upper, row.p) == approx((-31.2085, 15.3335, 0.4913), abs=5e-5)
    assert row.df == approx(29.694, abs=5e-4)


def test_a_two_sample_method_ignores_the_third_arm_and_survives_an_empty_one():
    # R: t.test(var.equal = TRUE) on T and C alone.
    find = analysed(NUMBER, "use: cohens_d", THREE, arms="[C, T, U, V]")
    row = find("standardised_difference", arm="T")
    assert (row.value, row.p, row.n) == approx((-1.0958479334, 0.054077695737, 15))
    assert find("standardised_difference", arm="V").note == "Not estimable: nobody in V can be analysed."


def test_anova_and_kruskal_wallis_cover_all_arms():
    # R: anova(lm()) and kruskal.test
    assert analysed(NUMBER, "use: anova", THREE, arms="[C, T, U]")("test").p == approx(0.16016397727)
    assert analysed(NUMBER, "use: kruskal_wallis", THREE, arms="[C, T, U]")("test").p == approx(0.14622001242)


def test_a_rank_test_names_its_arm_only_among_three_or_more():
    # R: wilcox.test(exact = FALSE)
    assert analysed(NUMBER, "use: mann_whitney", THREE, arms="[C, T, U]")("test", arm="T").p == approx(0.070294229419)
    two = {name: column[:15] for name, column in THREE.items()}
    assert analysed(NUMBER, "use: mann_whitney", two)("test").p == approx(0.070294229419)
    assert analysed(NUMBER, "use: hodges_lehmann", two)("location_shift", arm="T").value == -3


def test_the_lognormal_t_test_agrees_with_sas():
    row = analysed(NUMBER, "use: t_test, transform: log", CAMIS)("geometric_mean_ratio", arm="T")
    assert (row.value, row.lower, row.upper, row.p) == approx((0.8381, 0.5553, 1.2649, 0.3878), abs=5e-5)


def test_a_zero_has_no_logarithm():
    find = analysed(NUMBER, "use: t_test, transform: log", {"arm": "CCTT", "y": [0, 1, 2, 3]})
    assert "zero or less" in find("geometric_mean_ratio", arm="T").note


def test_normality_is_tested_on_the_residuals_from_each_arms_mean():
    # R: nortest::ad.test
    assert analysed(NUMBER, "use: t_test, checks: normality", CAMIS)("normality").p == approx(0.077663194423)
