"""The groups of a random intercept or of a GEE, for the kernels that take them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal

from trialsap.core.columns import Floats, Ints
from trialsap.methods.entry import Sample
from trialsap.methods.regression.design import groups_of, label_of
from trialsap.stats.fit import Fit, FitError

FEW_CLUSTERS = 40


def groups(sample: Sample, name: str) -> Ints:
    """Each row's group, of which there must be two or more."""
    numbers = groups_of(sample, name)
    if not numbers.any():
        raise FitError(f"{label_of(sample, name)} has only one level, so variation between levels cannot be estimated")
    return numbers


def with_caution(fit: Fit, clusters: Ints) -> Fit:
    """A fit with sandwich errors over clusters, with a note if they are few."""
    count = int(clusters.max()) + 1
    note = f"Sandwich errors from only {count} clusters tend to be too small."
    return replace(fit, notes=(*fit.notes, note)) if count < FEW_CLUSTERS else fit


def clustered(
    fit: Fit,
    x: Floats,
    sample: Sample,
    options: Any,
    link: Literal["logit", "log", "identity"],
    variance: Callable[[Floats], Floats],
    offset: Floats | float = 0.0,
) -> Fit:
    """The GEE that starts from a fit to independent rows, or that fit itself if the options name no cluster."""
    if not options.cluster:
        return fit
    from trialsap.stats.regression.gee import Equations

    clusters = groups(sample, options.cluster)
    equations = Equations(x, sample.outcome["variable"].values, clusters, link, variance, offset)
    return with_caution(equations.solve(fit.coefficients, exchangeable=options.correlation == "exchangeable"), clusters)
