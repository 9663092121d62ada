"""Comparisons of arms by their means."""

from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from trialsap.core.results import Pooling, Result
from trialsap.core.spec import ONE_OR_MANY
from trialsap.core.wording import counted
from trialsap.methods import arms
from trialsap.methods.entry import Method, Options, Sample, Setting
from trialsap.methods.rows import not_estimable, wald
from trialsap.methods.statistics import GEOMETRIC_MEAN_RATIO, MEAN_DIFFERENCE, NORMALITY, TEST, Statistic
from trialsap.stats.fit import FitError

STANDARDISED_DIFFERENCE = Statistic("standardised_difference", "Standardised difference", "plain", "a lower mean")


class TTestOptions(Options):
    """The options of the two-sample t test."""

    variance: Literal["pooled", "unequal"] = "pooled"
    """`pooled` is Student's test, and `unequal` Welch's with Satterthwaite's degrees of freedom."""
    transform: Literal["log"] | None = None
    """`log` compares the outcome's logarithms, and gives the ratio of geometric means."""
    checks: Annotated[list[Literal["normality"]], ONE_OR_MANY] = []
    """`normality` adds the Anderson-Darling test of the residuals from the arms' means."""


def _effect(options: TTestOptions) -> Statistic:
    return GEOMETRIC_MEAN_RATIO if options.transform else MEAN_DIFFERENCE


def _run_t_test(sample: Sample, options: TTestOptions) -> list[Result]:
    if options.transform:
        column = sample.outcome["variable"]
        if count := int((column.values <= 0).sum()):
            raise FitError(f"{counted(count, 'outcome')} of zero or less cannot be analysed as a logarithm")
        sample = replace(sample, outcome={"variable": replace(column, values=np.log(column.values))})
    rows = arms.against_control(_effect(options), _t_test)(sample, options)
    return [*rows, _normality(sample)] if options.checks else list(rows)


def _normality(sample: Sample) -> Result:
    from trialsap.stats.regression.normality import anderson_darling

    y, arm = sample.outcome["variable"].values, np.unique(sample.arm.values, return_inverse=True)[1]
    means = (np.bincount(arm, y) / np.bincount(arm))[arm]
    series = {"fitted": means, "residuals": y - means}
    try:
        value, p = anderson_darling(y - means)
    except FitError as failure:
        return not_estimable(NORMALITY, str(failure), series=series)
    return Result(NORMALITY.name, value, p=p, series=series)


def _blank_t_test(setting: Setting, options: TTestOptions) -> list[Result]:
    return [*arms.blank_against_control(_effect(options))(setting, options), *map(Result, options.checks[:1])]


def _t_test_words(options: TTestOptions) -> str:
    test = "two-sample t test" if options.variance == "pooled" else "Welch's t test"
    return f"{test} of the logarithm" if options.transform else test


def _t_test(pair: Sample, options: TTestOptions) -> list[Result]:
    from trialsap.stats.means import mean_difference

    difference, se, df = mean_difference(*arms.treated_and_control(pair), pooled=options.variance == "pooled")
    return [wald(_effect(options), difference, se, options.confidence, df)]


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
        run=_run_t_test,
        blank=_blank_t_test,
        words=_t_test_words,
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
