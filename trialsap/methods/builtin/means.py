"""Comparisons of arms by their means."""

from dataclasses import replace
from typing import Literal

from trialsap.core.results import Pooling, Result
from trialsap.methods import arms
from trialsap.methods.entry import Method, Options, Sample
from trialsap.methods.rows import wald
from trialsap.methods.statistics import MEAN_DIFFERENCE, TEST, Statistic

STANDARDISED_DIFFERENCE = Statistic("standardised_difference", "Standardised difference", "plain", "a lower mean")


class TTestOptions(Options):
    """The options of the two-sample t test."""

    variance: Literal["pooled", "unequal"] = "pooled"
    """`pooled` is Student's test, and `unequal` Welch's with Satterthwaite's degrees of freedom."""


def _t_test(pair: Sample, options: TTestOptions) -> list[Result]:
    from trialsap.stats.means import mean_difference

    difference, se, df = mean_difference(*arms.treated_and_control(pair), pooled=options.variance == "pooled")
    return [wald(MEAN_DIFFERENCE, difference, se, options.confidence, df)]


def _cohens_d(pair: Sample, options: Options) -> list[Result]:
    from trialsap.stats.inference import two_sided_p
    from trialsap.stats.means import cohens_d, mean_difference

    groups = arms.treated_and_control(pair)
    d, lower, upper, se = cohens_d(*groups, options.confidence)
    difference, its_se, df = mean_difference(*groups, pooled=True)
    row = Result(STANDARDISED_DIFFERENCE.name, d, lower, upper, two_sided_p(difference / its_se, df), se, df=df)
    return [replace(row, confidence=options.confidence, pooling=Pooling("identity"))]


def _anova(sample: Sample, options: Options) -> list[Result]:
    from trialsap.stats.inference import f_p
    from trialsap.stats.means import one_way

    f, fit = one_way(arms.by_arm(sample))
    assert fit.df is not None
    pooling = Pooling("joint", fit.coefficients, fit.covariance)
    return [Result(TEST.name, f, p=f_p(f, len(fit.coefficients), fit.df), df=fit.df, pooling=pooling)]


METHODS = (
    Method(
        name="t_test",
        summary="The mean difference by the two-sample t test.",
        options=TTestOptions,
        suits=("continuous",),
        run=arms.against_control(MEAN_DIFFERENCE, _t_test),
        blank=arms.blank_against_control(MEAN_DIFFERENCE),
        words=lambda options: "two-sample t test" if options.variance == "pooled" else "Welch's t test",
        poolable=True,
    ),
    Method(
        name="cohens_d",
        summary="The mean difference in pooled standard deviations, with a noncentral t interval.",
        options=Options,
        suits=("continuous",),
        run=arms.against_control(STANDARDISED_DIFFERENCE, _cohens_d),
        blank=arms.blank_against_control(STANDARDISED_DIFFERENCE),
        words=lambda options: "Cohen's d, on the pooled standard deviation",
        own_statistics=(STANDARDISED_DIFFERENCE,),
        poolable=True,
    ),
    Method(
        name="anova",
        summary="The F test of all arms by one-way analysis of variance.",
        options=Options,
        suits=("continuous",),
        run=arms.across_arms(_anova),
        blank=arms.blank_test,
        words=lambda options: "one-way analysis of variance",
        poolable=True,
    ),
)
