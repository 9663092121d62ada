"""Covariance structures. Each gives the matrix of a set of occasions, and its derivatives in the parameters."""

from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from trialsap.core.columns import Floats, Ints

Covariance = Literal["ar1", "compound_symmetry", "unstructured"]


class Structure(Protocol):
    def start(self, residuals: Floats, occasion: Ints) -> Floats: ...

    def derivatives(self, parameters: Floats, occasions: Ints) -> tuple[Floats, Floats]:
        """The matrix, and its derivative in each parameter."""

    def curvature(self, parameters: Floats, occasions: Ints, weights: Floats) -> Floats | float:
        """For each pair of parameters, the sum of `weights` times the matrix's second derivative."""


class Independent:
    """A variance alone, for participants who have one row each."""

    def start(self, residuals: Floats, occasion: Ints) -> Floats:
        return np.ones(1)

    def derivatives(self, parameters: Floats, occasions: Ints) -> tuple[Floats, Floats]:
        return parameters[:, None], np.ones((1, 1, 1))

    def curvature(self, parameters: Floats, occasions: Ints, weights: Floats) -> float:
        return 0.0


@dataclass(frozen=True)
class Correlated:
    """A variance and a correlation, which is raised to the power of the lag if it `decays`."""

    decays: bool

    def start(self, residuals: Floats, occasion: Ints) -> Floats:
        return np.array([np.mean(residuals**2), 0.4])

    def derivatives(self, parameters: Floats, occasions: Ints) -> tuple[Floats, Floats]:
        variance, rho = parameters
        lag = self._lags(occasions)
        correlation = rho**lag
        return variance * correlation, np.array([correlation, variance * lag * rho ** np.maximum(lag - 1, 0)])

    def curvature(self, parameters: Floats, occasions: Ints, weights: Floats) -> Floats:
        variance, rho = parameters
        lag = self._lags(occasions)
        mixed = (weights * lag * rho ** np.maximum(lag - 1, 0)).sum()
        bend = variance * (weights * lag * (lag - 1) * rho ** np.maximum(lag - 2, 0)).sum()
        return np.array([[0.0, mixed], [mixed, bend]])

    def _lags(self, occasions: Ints) -> Ints:
        lag = np.abs(occasions[:, None] - occasions)
        return lag if self.decays else np.minimum(lag, 1)


@dataclass(frozen=True, eq=False)
class Unstructured:
    """A parameter for each of `pairs`: the occasions, later first, at which someone has both values."""

    pairs: Ints

    def start(self, residuals: Floats, occasion: Ints) -> Floats:
        return np.array([np.mean(residuals[occasion == a] ** 2) if a == b else 0.0 for a, b in self.pairs])

    def derivatives(self, parameters: Floats, occasions: Ints) -> tuple[Floats, Floats]:
        lower = (self.pairs[:, 0, None, None] == occasions[:, None]) & (self.pairs[:, 1, None, None] == occasions)
        first = (lower | lower.transpose(0, 2, 1)).astype(float)
        return (parameters @ first.reshape(len(parameters), -1)).reshape(first.shape[1:]), first

    def curvature(self, parameters: Floats, occasions: Ints, weights: Floats) -> float:
        return 0.0
