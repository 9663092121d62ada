"""Generalised estimating equations (Liang and Zeger 1986) by statsmodels, with uncorrected sandwich errors."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from trialsap.core.columns import Floats, Ints
from trialsap.stats.fit import Fit, FitError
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
        try:
            return self._fit(start, exchangeable)
        except _Inadmissible:
            return replace(self._fit(start, False), parameters={"working_correlation": 0.0}, notes=(INDEPENDENT,))

    def _fit(self, start: Floats, exchangeable: bool) -> Fit:
        from statsmodels.genmod.generalized_estimating_equations import GEE

        family, largest = self._family(), int(np.bincount(self.clusters).max())
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            eta = self.x @ start + self.offset
            mean = family.fitted(eta)
            variance = family.variance(mean)
            scale = float(np.mean(np.square(self.y - mean) / variance))
            # statsmodels stops on the size of the score, which has the outcome's units.
            score_sd = np.sqrt(max(scale, 1e-300) * np.sum(np.square(family.link.inverse_deriv(eta)) / variance))
            structure, offset = _exchangeable(largest), np.zeros(len(self.y)) + self.offset
            updated = exchangeable and largest > 1 and scale > 0
            model = GEE(self.y, self.x, self.clusters, None, family, structure, offset=offset, update_dep=updated)
            found = model.fit(300, 1e-9 * score_sd, start, ddof_scale=0, scale=1.0)
        if updated and not found.converged:
            raise FitError(NOT_CONVERGED)
        invert(found.cov_naive)
        return Fit(
            found.params if updated else start,
            found.cov_robust,
            parameters={"working_correlation": float(structure.dep_params)} if exchangeable else {},
            model_covariance=max(scale, 1e-12 * (self.link != "identity")) * found.cov_naive,
        )

    def _family(self) -> Any:
        """A quasi-likelihood. statsmodels' binomial family would clip an impossible risk and carry on."""
        from statsmodels.genmod.families import Gaussian, links

        link = {"logit": links.Logit, "log": links.Log, "identity": links.Identity}[self.link]
        family = Gaussian(link(), check_link=False)
        family.variance = self._checked_variance
        return family

    def _checked_variance(self, mean: Floats) -> Floats:
        variance = self.variance(mean)
        if not np.isfinite(variance).all():
            raise FitError(NOT_CONVERGED)
        if variance.min() < 0:
            raise FitError(f"a fitted risk reached {int(mean.max() > 1)}")
        return np.maximum(variance, 1e-300)


def _exchangeable(largest: int) -> Any:
    """The working correlation, which must stay possible for a cluster of `largest` rows."""
    from statsmodels.genmod.cov_struct import Exchangeable

    class Admissible(Exchangeable):
        def update(self, params: Floats) -> None:
            super().update(params)
            if not (1e-6 - 1) / (largest - 1) <= self.dep_params <= 1 - 1e-6:
                raise _Inadmissible

    return Admissible()
