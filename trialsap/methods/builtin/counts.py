"""Regressions of a count, or of a rate where the outcome has an exposure."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from trialsap.core.columns import NUMERIC, Floats
from trialsap.core.spec import Flag, Names
from trialsap.core.wording import counted
from trialsap.methods.entry import Sample
from trialsap.methods.regression import Clustered, Mixed, Regression, Tested, WithMeans, regression_method
from trialsap.methods.regression.entry import clashes
from trialsap.methods.regression.grouping import clustered, groups, with_caution
from trialsap.methods.statistics import RATE_RATIO
from trialsap.stats.fit import Fit, FitError


class CountOptions(WithMeans, Clustered, Mixed, Tested):
    """The options of negative binomial regression."""


class PoissonOptions(CountOptions):
    """The options of Poisson regression."""

    weights: Annotated[str, Names(NUMERIC)] | None = None
    """A variable that multiplies each participant's log likelihood. Unless it is a frequency, set `robust` too."""
    robust: Flag = False
    """Sandwich (HC0) errors, which allow for overdispersion and for counts of weighted events."""


def _at_risk(sample: Sample, options: CountOptions) -> tuple[Sample, str]:
    """Participants with no exposure or no weight tell nothing of a rate."""
    y, ones = sample.outcome["variable"].values, np.ones(len(sample))
    exposure = sample.outcome["exposure"].values if "exposure" in sample.outcome else ones
    weights = sample.variables[name].values if (name := getattr(options, "weights", None)) else ones
    faults = {
        "a negative count": y < 0,
        "a negative exposure": exposure < 0,
        "a negative weight": weights < 0,
        "events but no exposure": (exposure == 0) & (y > 0),
    }
    for fault, rows in faults.items():
        if count := int(rows.sum()):
            raise FitError(f"{counted(count, 'participant has', 'participants have')} {fault}")
    idle, notes = (exposure == 0) | (weights == 0), []
    if count := int(idle.sum()):
        lack = "exposure or weight" if name else "exposure"
        notes.append(f"The model leaves out {counted(count, 'participant')} with no {lack}.")
    if (y != np.round(y)).any() and not (options.cluster or getattr(options, "robust", False)):
        notes.append("Some counts are not whole numbers, which the model's errors assume.")
    return sample.take(~idle), " ".join(notes)


def _counts(sample: Sample) -> tuple[Floats, Floats | float]:
    offset = np.log(sample.outcome["exposure"].values) if "exposure" in sample.outcome else 0.0
    return sample.outcome["variable"].values, offset


def _poisson(x: Floats, sample: Sample, options: PoissonOptions) -> Fit:
    from trialsap.stats.regression import glm, mixed

    y, offset = _counts(sample)
    if options.random:
        numbers = groups(sample, options.random)
        fit = mixed.poisson(x, y, numbers, offset, options.robust)
        return with_caution(fit, numbers) if options.robust else fit
    weights = sample.variables[options.weights].values if options.weights else 1.0
    fit = glm.poisson(x, y, offset, weights, options.robust)
    return clustered(fit, x, sample, options, "log", lambda mean: mean, offset)


def _negative_binomial(x: Floats, sample: Sample, options: CountOptions) -> Fit:
    """A GEE holds the dispersion at its maximum-likelihood value for independent rows."""
    from trialsap.stats.regression import glm, mixed

    y, offset = _counts(sample)
    if options.random:
        return mixed.negative_binomial(x, y, groups(sample, options.random), offset)
    plain = glm.negative_binomial(x, y, offset)
    k = plain.parameters["dispersion"]
    fit = clustered(plain, x, sample, options, "log", lambda mean: mean + k * mean**2, offset)
    notes = tuple(dict.fromkeys((*plain.notes, *fit.notes)))
    return replace(fit, parameters={**fit.parameters, "dispersion": k}, notes=notes)


def _poisson_words(options: PoissonOptions) -> str:
    weighted = f" weighted by {options.weights}" if options.weights else ""
    return f"Poisson regression{weighted}{' with robust errors' * options.robust}"


METHODS = (
    regression_method(
        Regression(_poisson, RATE_RATIO, prepare=_at_risk),
        name="poisson",
        summary="The rate ratio by Poisson regression.",
        options=PoissonOptions,
        suits=("rate", "continuous"),
        words=_poisson_words,
        faults=lambda setting, options: clashes(options, ("weights", "random"), ("weights", "cluster")),
    ),
    regression_method(
        Regression(_negative_binomial, RATE_RATIO, prepare=_at_risk),
        name="negative_binomial",
        summary="The rate ratio by negative binomial regression, which allows for overdispersion.",
        options=CountOptions,
        suits=("rate", "continuous"),
        words="negative binomial regression",
    ),
)
