"""Comparisons of arms by rank."""

from dataclasses import replace

import numpy as np

from trialsap.core.results import Pooling, Result
from trialsap.core.spec import Flag
from trialsap.methods import arms
from trialsap.methods.entry import Method, Options, Sample
from trialsap.methods.statistics import TEST, Statistic

LOCATION_SHIFT = Statistic("location_shift", "Hodges-Lehmann shift", "outcome", "lower values")


class RankOptions(Options):
    """The options of a comparison of two arms by rank."""

    exact: Flag = False
    """Use the exact distribution of the ranks, given their ties, in place of the normal approximation."""


def _mann_whitney(pair: Sample, options: RankOptions) -> list[Result]:
    from trialsap.stats.ranks import rank_sum

    test = rank_sum(*arms.treated_and_control(pair))
    if options.exact:
        return [Result(TEST.name, test.u, p=test.exact_p())]
    pooling = Pooling("joint", np.array([test.u / test.pairs - 0.5]), np.array([[test.variance / test.pairs**2]]))
    return [Result(TEST.name, test.u, p=test.p(), pooling=pooling)]


def _hodges_lehmann(pair: Sample, options: RankOptions) -> list[Result]:
    from trialsap.stats.ranks import hodges_lehmann

    p = _mann_whitney(pair, options)[0].p
    shift, lower, upper = hodges_lehmann(*arms.treated_and_control(pair), options.confidence, options.exact)
    note = "There are too few participants for the interval to have both limits." if None in (lower, upper) else ""
    return [Result(LOCATION_SHIFT.name, shift, lower, upper, p, confidence=options.confidence, note=note)]


def _kruskal_wallis(sample: Sample, options: Options) -> list[Result]:
    from trialsap.stats.ranks import kruskal_wallis

    statistic, fit = kruskal_wallis(arms.by_arm(sample))
    row = arms.chi_square_row(statistic, len(fit.coefficients))
    return [replace(row, pooling=Pooling("joint", fit.coefficients, fit.covariance))]


METHODS = (
    Method(
        name="mann_whitney",
        summary="The Mann-Whitney (Wilcoxon rank-sum) test, with tie and continuity corrections, or exact.",
        options=RankOptions,
        suits=("continuous", "ordinal"),
        run=arms.against_control(TEST, _mann_whitney),
        blank=arms.blank_against_control(TEST),
        words=lambda options: "exact Mann-Whitney test" if options.exact else "Mann-Whitney test",
        faults=lambda setting, options: (
            [(("exact",), "an exact test cannot be pooled over imputations. Remove 'exact'.")]
            if options.exact and setting.imputed
            else []
        ),
        poolable=True,
    ),
    Method(
        name="hodges_lehmann",
        summary="The median of all differences between an arm and control, with its distribution-free interval.",
        options=RankOptions,
        suits=("continuous",),
        run=arms.against_control(LOCATION_SHIFT, _hodges_lehmann),
        blank=arms.blank_against_control(LOCATION_SHIFT),
        words=lambda options: f"Hodges-Lehmann estimate, with the {'exact ' * options.exact}Mann-Whitney test",
        own_statistics=(LOCATION_SHIFT,),
    ),
    Method(
        name="kruskal_wallis",
        summary="The Kruskal-Wallis test of all arms, corrected for ties.",
        options=Options,
        suits=("continuous", "ordinal"),
        run=arms.across_arms(_kruskal_wallis),
        blank=arms.blank_test,
        words=lambda options: "Kruskal-Wallis test",
        poolable=True,
    ),
)
