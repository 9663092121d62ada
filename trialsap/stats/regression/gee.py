"""Generalised estimating equations (Liang and Zeger 1986), with sandwich errors and no small-sample correction."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import special

from trialsap.core.columns import Floats, Ints
from trialsap.stats.fit import Fit, FitError
from trialsap.stats.regression.likelihood import group_sums, sandwich
from trialsap.stats.regression.newton import NOT_CONVERGED, invert

Link = Literal["logit", "log", "identity"]
Variance = Callable[[Floats], Floats]

INDEPENDENT = "No exchangeable correlation suits clusters of these sizes, so the working correlation is independent."


class _Inadmissible(FitError):
    """The estimated correlation makes a cluster's working matrix singular or worse."""


@dataclass(frozen=True, eq=False)
class Equations:
    """A model of the mean, and the variance as a function of the mean up to a constant."""

    x: Floats
    y: Floats
    clusters: Ints
    link: Link
    variance: Variance
    offset: Floats | float = 0.0

    def solve(self, start: Floats, *, exchangeable: bool) -> Fit:
        """`start` is the fit to independent rows. The correlation is the mean product of scaled Pearson residuals."""
        with np.errstate(all="ignore"):
            try:
                return self._iterate(start, exchangeable)
            except _Inadmissible:
                return replace(
                    self._iterate(start, False), parameters={"working_correlation": 0.0}, notes=(INDEPENDENT,)
                )

    def _iterate(self, coefficients: Floats, exchangeable: bool) -> Fit:
        sizes = np.bincount(self.clusters)
        for iteration in range(300):
            slopes, residuals = self._standardised(coefficients)
            scale = float(np.square(residuals).mean())
            totals, slope_totals = (
                group_sums(residuals[:, None], self.clusters)[:, 0],
                group_sums(slopes, self.clusters),
            )
            correlation = _correlation(totals, sizes, scale) if exchangeable else 0.0
            shared = correlation / (1 + (sizes - 1) * correlation)
            scores = group_sums(slopes * residuals[:, None], self.clusters) - slope_totals * (shared * totals)[:, None]
            bread = invert(slopes.T @ slopes - (slope_totals.T * shared) @ slope_totals)
            step = bread @ scores.sum(axis=0)
            if not exchangeable or step @ scores.sum(axis=0) <= 1e-18 * scale:
                fit = sandwich(coefficients, bread, scores)
                parameters = {"working_correlation": correlation} if exchangeable else {}
                return replace(
                    fit, model_covariance=max(scale, 1e-12 * (self.link != "identity")) * bread, parameters=parameters
                )
            coefficients = coefficients + step / (1 if iteration < 30 else 2)
        raise FitError(NOT_CONVERGED)

    def _standardised(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """The derivatives of the means and the residuals, each over its standard deviation."""
        eta = self.x @ coefficients + self.offset
        mean = {"logit": special.expit, "log": np.exp, "identity": np.asarray}[self.link](eta)
        slope = mean * (1 - mean) if self.link == "logit" else mean if self.link == "log" else 1.0
        variance = self.variance(mean)
        if not np.isfinite(variance).all():
            raise FitError(NOT_CONVERGED)
        if variance.min() < 0:
            raise FitError(f"a fitted risk reached {int(mean.max() > 1)}")
        sd = np.sqrt(np.maximum(variance, 1e-300))
        return self.x * (slope / sd)[:, None], (self.y - mean) / sd


def _correlation(totals: Floats, sizes: Ints, scale: float) -> float:
    pairs = float(sizes @ (sizes - 1))
    if not pairs or not scale:
        return 0.0
    correlation = float(totals @ totals / scale - sizes.sum()) / pairs
    if correlation > 1 - 1e-6 or 1 + (sizes.max() - 1) * correlation < 1e-6:
        raise _Inadmissible
    return correlation
