"""Regressions of a continuous outcome."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Literal

import numpy as np

from trialsap.core.columns import Column, Floats
from trialsap.core.results import Result
from trialsap.core.spec import ONE_OR_MANY
from trialsap.core.wording import counted
from trialsap.methods.entry import Sample, Setting
from trialsap.methods.regression import Clustered, Mixed, Regression, Tested, WithMeans, regression_method
from trialsap.methods.regression.grouping import clustered, groups
from trialsap.methods.regression.model import INTERCEPT
from trialsap.methods.rows import not_estimable
from trialsap.methods.statistics import GEOMETRIC_MEAN_RATIO, MEAN_DIFFERENCE, MEAN_RATIO, NORMALITY
from trialsap.stats.fit import Fit, FitError

if TYPE_CHECKING:
    from trialsap.methods.regression.fitted import Fitted


class GammaOptions(WithMeans, Clustered, Mixed, Tested):
    """The options of gamma regression."""


class LinearOptions(WithMeans, Clustered, Mixed, Tested):
    """The options of linear regression."""

    transform: Literal["log"] | None = None
    """`log` analyses the outcome's logarithm, and gives ratios of geometric means. Covariates stay as they are."""
    checks: Annotated[list[Literal["normality"]], ONE_OR_MANY] = []
    """`normality` adds the Anderson-Darling test of the residuals."""


def _positive(sample: Sample, need: str) -> Floats:
    values = sample.outcome["variable"].values
    if count := int((values <= 0).sum()):
        raise FitError(f"the outcome is zero or negative for {counted(count, 'participant')}, and {need}")
    return values


def _transformed(sample: Sample, options: LinearOptions) -> tuple[Sample, str]:
    if not options.transform:
        return sample, ""
    logs = Column(sample.outcome["variable"].type, np.log(_positive(sample, "has no logarithm")))
    return replace(sample, outcome={"variable": logs}), ""


def _linear(x: Floats, sample: Sample, options: LinearOptions) -> Fit:
    from trialsap.stats.regression import linear

    y = sample.outcome["variable"].values
    if options.random:
        return linear.random_intercept(x, y, groups(sample, options.random))
    return clustered(linear.least_squares(x, y), x, sample, options, "identity", np.ones_like)


def _gamma(x: Floats, sample: Sample, options: GammaOptions) -> Fit:
    from trialsap.stats.regression import glm, mixed

    y = _positive(sample, "a gamma model needs positive values")
    if options.random:
        return mixed.gamma(x, y, groups(sample, options.random))
    return clustered(glm.gamma(x, y), x, sample, options, "log", np.square)


def _normality(fitted: "Fitted", options: LinearOptions) -> Iterator[Result]:
    """The row's `series` holds `fitted` and `residuals`, which take in the predicted random intercepts."""
    from trialsap.stats.regression.normality import anderson_darling

    if not options.checks:
        return
    y, means = fitted.sample.outcome["variable"].values, fitted.basis.x @ fitted.fit.coefficients
    if options.random:
        numbers, variances = groups(fitted.sample, options.random), fitted.fit.parameters
        ratio = variances["random_variance"] / variances["residual_variance"]
        means = means + (ratio * np.bincount(numbers, y - means) / (1 + ratio * np.bincount(numbers)))[numbers]
    series = {"fitted": means, "residuals": y - means}
    try:
        value, p = anderson_darling(y - means)
    except FitError as failure:
        yield not_estimable(NORMALITY, str(failure), series=series)
    else:
        yield Result(NORMALITY.name, value, p=p, series=series)


def _extras(fitted: "Fitted", options: LinearOptions) -> Iterator[Result]:
    from trialsap.methods.regression.effects import intercept_row

    yield from _normality(fitted, options)
    if not (fitted.sample.subgroup or options.transform):
        yield intercept_row(fitted)


def _blank_extras(setting: Setting, options: LinearOptions) -> Iterator[Result]:
    if options.checks:
        yield Result(NORMALITY.name)
    if not (setting.subgroup or options.transform):
        yield Result(INTERCEPT.name)


METHODS = (
    regression_method(
        Regression(
            _linear,
            lambda options: GEOMETRIC_MEAN_RATIO if options.transform else MEAN_DIFFERENCE,
            prepare=_transformed,
            extras=_extras,
            blank_extras=_blank_extras,
        ),
        name="linear",
        summary="The mean difference by linear regression, which with a baseline is analysis of covariance.",
        options=LinearOptions,
        suits=("continuous",),
        words=lambda options: "linear regression" + (" of the logarithm" if options.transform else ""),
    ),
    regression_method(
        Regression(_gamma, MEAN_RATIO),
        name="gamma",
        summary="The ratio of means by gamma regression with the log link.",
        options=GammaOptions,
        suits=("continuous",),
        words="gamma regression (log link)",
    ),
)
