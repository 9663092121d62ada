"""What a repeated-measures model says of itself: its covariance, its size, how well it fits, and its residuals."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from trialsap.core.results import Pooling, Result
from trialsap.core.wording import number_text
from trialsap.methods.arms import chi_square_row
from trialsap.methods.regression.model import INTERCEPT, RESIDUAL_VARIANCE
from trialsap.methods.repeated import options as names
from trialsap.methods.repeated.model import Repeated
from trialsap.methods.rows import not_estimable, wald
from trialsap.methods.statistics import NORMALITY
from trialsap.stats.fit import FitError
from trialsap.stats.inference import critical_value
from trialsap.stats.regression.normality import anderson_darling
from trialsap.stats.repeated.reml import MOST_UNSTRUCTURED

_SINGLE = "nobody has more than one value"


def rows(fitted: Repeated) -> Iterator[Result]:
    if not fitted.sample.subgroup:
        yield _intercept(fitted)
    yield from _parameters(fitted)
    yield from _summary(fitted)
    if fitted.options.checks:
        yield _normality(fitted)


def _intercept(fitted: Repeated) -> Result:
    """The mean in control at the first time, with numbers at 0 and categories at their first level."""
    origin = fitted.design.point({name: factor.reference for name, factor in fitted.design.factors.items()})
    if not fitted.basis.predictable(origin)[0]:
        return not_estimable(INTERCEPT, "it cannot be told apart from a covariate's effect")
    estimate, se, df = fitted.estimate(fitted.basis.point(origin))
    return wald(INTERCEPT, estimate, se, fitted.options.confidence, df)


def _parameters(fitted: Repeated) -> Iterator[Result]:
    """Wald limits, on the log scale for a variance and on Fisher's z scale for a correlation."""
    reml, confidence = fitted.reml, fitted.options.confidence
    if reml.pairs is None:
        keys = [(RESIDUAL_VARIANCE, "", ""), (names.CORRELATION, "", "")]
        if len(reml.parameters) == 1:
            yield not_estimable(names.CORRELATION, _SINGLE)
    else:
        times = [number_text(time) for time in fitted.sample.schedule]
        keys = [
            (RESIDUAL_VARIANCE, times[a], "") if a == b else (names.COVARIANCE, times[a], times[b])
            for a, b in reml.pairs
        ]
        seen = {(time, term or time) for _, time, term in keys}
        for a, time in enumerate(times if len(times) <= MOST_UNSTRUCTURED else ()):
            for earlier in (other for other in times[: a + 1] if (time, other) not in seen):
                statistic, term = (RESIDUAL_VARIANCE, "") if earlier == time else (names.COVARIANCE, earlier)
                yield not_estimable(statistic, "nobody has the values that it needs", time=time, term=term)
    errors = np.sqrt(reml.parameter_covariance.diagonal())
    for (statistic, time, term), value, se in zip(keys, reml.parameters.tolist(), errors.tolist(), strict=False):
        halves = np.array([-1, 1]) * critical_value(confidence) * se
        if statistic is RESIDUAL_VARIANCE:
            limits = value * np.exp(np.clip(halves / value, -600, 600))
        elif statistic is names.CORRELATION:
            limits = np.tanh(math.atanh(value) + halves / (1 - value**2))
        else:
            limits = value + halves
        lower, upper = limits.tolist()
        yield Result(
            statistic.name,
            value,
            lower,
            upper,
            se=se,
            confidence=confidence,
            time=time,
            term=term,
            pooling=Pooling("mean"),
        )


def _summary(fitted: Repeated) -> Iterator[Result]:
    reml, basis, count = fitted.reml, fitted.basis, len(fitted.reml.parameters)
    sizes = np.unique(fitted.sample.participant, return_counts=True)[1]
    # A restricted likelihood depends on the columns' units, and the fit was to scaled columns.
    deviance = reml.deviance + 2 * np.log(basis.scale[basis.kept]).sum()
    for statistic, term, value in (
        (names.OBSERVATIONS, "", sizes.sum()),
        (names.OBSERVATIONS_EACH, "min", sizes.min()),
        (names.OBSERVATIONS_EACH, "mean", sizes.mean()),
        (names.OBSERVATIONS_EACH, "max", sizes.max()),
        (names.MINUS_2_LOG_LIKELIHOOD, "", deviance),
        (names.AIC, "", deviance + 2 * count),
        (names.BIC, "", deviance + count * math.log(len(sizes))),
    ):
        yield Result(statistic.name, float(value), term=term, pooling=Pooling("mean"))
    yield fitted.wald_test(names.MODEL_TEST, np.eye(len(basis.scale)), "the model has no coefficients")
    if count > 1:
        gain = max(reml.independent_deviance - reml.deviance, 0.0)
        yield replace(chi_square_row(gain, count - 1), statistic=names.INDEPENDENCE.name)
    else:
        yield not_estimable(names.INDEPENDENCE, _SINGLE)


def _normality(fitted: Repeated) -> Result:
    """The row's `series` holds `fitted` and the scaled `residuals`, which are independent under the model."""
    series = {"fitted": fitted.reml.fitted, "residuals": fitted.reml.residuals}
    try:
        value, p = anderson_darling(fitted.reml.residuals)
    except FitError as failure:
        return not_estimable(NORMALITY, str(failure), series=series)
    return Result(NORMALITY.name, value, p=p, series=series)
