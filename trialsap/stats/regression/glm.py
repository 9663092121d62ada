"""Generalised linear models of independent rows, by maximum likelihood. The first column of `x` is the constant."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np
from scipy import special

from trialsap.core.columns import Bools, Floats
from trialsap.stats.fit import Fit, FitError, Separation
from trialsap.stats.regression import families
from trialsap.stats.regression.likelihood import SATURATED, Likelihood, as_fit, finite_maximum, sandwich
from trialsap.stats.regression.newton import invert, maximise

Information = Literal["observed", "expected"]

EDGE = 1e-6
"""A fitted risk within this of 0 or 1 has reached it."""


def logistic(x: Floats, y: Floats) -> Fit:
    if y.min() == y.max():
        raise Separation(np.ones(len(y), dtype=bool))
    sign, limit = 2 * y - 1, -math.log(SATURATED)
    likelihood = Likelihood((x,), families.logit_binomial(y))
    point = finite_maximum(likelihood, _start(x, special.logit(y.mean())), lambda eta: [sign * eta > limit])
    return as_fit(point, x.shape[1])


def refuse_eventless(x: Floats, event: Bools) -> None:
    """Raise `Separation` for the rows whose rate a log-linear model sends to zero, such as a level with no events."""
    if not event.any():
        raise Separation(~event)
    sizes = np.linalg.eigvalsh(x[event].T @ x[event])
    if sizes[0] < 1e-10 * sizes[-1]:
        likelihood = Likelihood((x,), families.poisson(event.astype(float)))
        finite_maximum(likelihood, _start(x, math.log(event.mean())), lambda eta: [eta < math.log(SATURATED)])


def bounded_binomial(
    x: Floats, y: Floats, link: Literal["log", "identity"], information: Information = "observed", robust: bool = False
) -> Fit:
    """A binomial model whose link does not keep risks within 0 and 1. A maximum on the boundary is a failure.

    The log likelihood is concave on a wider region, so the maximum is interior exactly when the wider one is.
    """
    if link == "log":
        refuse_eventless(x, y > 0)
    likelihood = Likelihood((x,), families.log_binomial(y) if link == "log" else families.identity_binomial(y))
    try:
        point = maximise(likelihood.at, _start(x, math.log(y.mean()) if link == "log" else y.mean()))
        bread = invert(point.information)
    except FitError:
        raise FitError("a fitted risk reached " + ("1" if link == "log" else "0 or 1")) from None
    risk = checked_risks(x @ point.parameters, link)
    if information == "expected":
        bread = invert((x.T * (risk / (1 - risk) if link == "log" else 1 / (risk * (1 - risk)))) @ x)
    if robust:
        return sandwich(point.parameters, bread, likelihood.scores(point.parameters))
    return Fit(point.parameters, bread, point.value)


def checked_risks(eta: Floats, link: Literal["log", "identity"]) -> Floats:
    risk = np.exp(np.minimum(eta, 0)) if link == "log" else eta
    if risk.max() > 1 - EDGE:
        raise FitError("a fitted risk reached 1")
    if link == "identity" and risk.min() < EDGE:
        raise FitError("a fitted risk reached 0")
    return risk


def poisson(
    x: Floats, y: Floats, offset: Floats | float = 0.0, weights: Floats | float = 1.0, robust: bool = False
) -> Fit:
    """With a binary outcome and `robust` errors, this is Zou's (2004) estimator of a risk ratio."""
    refuse_eventless(x, y > 0)
    likelihood = Likelihood((x,), families.poisson(y, offset, weights))
    point = maximise(likelihood.at, _start(x, math.log(y.mean() / np.mean(np.exp(offset)))))
    fit = as_fit(point, x.shape[1])
    return sandwich(fit.coefficients, fit.covariance, likelihood.scores(point.parameters)) if robust else fit


def gamma(x: Floats, y: Floats) -> Fit:
    """Log link, with errors from the Pearson dispersion and the expected information."""
    n, count = x.shape
    point = maximise(Likelihood((x,), families.gamma_mean(y)).at, _start(x, math.log(y.mean())))
    squares = float(np.square(y * np.exp(-x @ point.parameters) - 1).sum())
    if n <= count or squares < 1e-14 * n:
        raise FitError("the model fits every value exactly, so there is no error to estimate")
    dispersion = squares / (n - count)
    covariance = dispersion * invert(x.T @ x)
    return Fit(point.parameters, covariance, point.value, parameters={"dispersion": dispersion}, dispersion=dispersion)


def with_parameter(x: Floats, density: families.Density) -> Likelihood:
    """The likelihood of a family with one parameter of its own, which comes after the coefficients."""
    own = np.zeros((len(x), x.shape[1] + 1))
    own[:, -1] = 1
    return Likelihood((np.column_stack([x, np.zeros(len(x))]), own), density)


def negative_binomial(x: Floats, y: Floats, offset: Floats | float = 0.0) -> Fit:
    """NB2, with errors from the observed information of the coefficients and the dispersion together."""
    plain = poisson(x, y, offset)
    likelihood = with_parameter(x, families.negative_binomial(y, offset))
    tried = [likelihood.at(np.append(plain.coefficients, log_k)) for log_k in log_dispersions(y)]
    best = max(tried, key=lambda point: point.value)
    if best is tried[0] and best.score[-1] <= 0:
        return as_poisson(plain)
    point = maximise(likelihood.at, best.parameters, reach=3)
    return replace(as_fit(point, x.shape[1]), parameters={"dispersion": math.exp(point.parameters[-1])})


def log_dispersions(y: Floats) -> Floats:
    """Starting values for log k, from one that adds a negligible share to the Poisson variance."""
    return np.linspace(math.log(1e-4 / max(y.mean(), 1)), 2, 8)


def as_poisson(fit: Fit) -> Fit:
    note = "The counts are not overdispersed, so the negative binomial model reduces to the Poisson."
    return replace(fit, parameters={**fit.parameters, "dispersion": 0.0}, notes=(*fit.notes, note))


def _start(x: Floats, intercept: float) -> Floats:
    return np.append(intercept, np.zeros(x.shape[1] - 1))
