"""Logistic regression penalised by the Jeffreys prior (Firth 1993), with the profiles of Heinze and Schemper (2002)."""

import math
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Floats
from trialsap.stats.fit import Fit, FitError
from trialsap.stats.inference import critical_value
from trialsap.stats.regression.basis import null_space
from trialsap.stats.regression.families import logit_binomial
from trialsap.stats.regression.newton import NOT_CONVERGED, Point, invert, maximise

EXACT_WORK = 3e6
"""The penalty's exact curvature costs rows times columns cubed. Above this, steps use an approximation."""


def firth(x: Floats, y: Floats) -> Fit:
    """Errors are from the Fisher information at the penalised estimate."""
    if y.min() == y.max():
        raise FitError(f"{'everybody' if y[0] else 'nobody'} had an event")
    best = maximise(lambda at: _penalised(x, y, at), np.zeros(x.shape[1]), limit=500, reach=5)
    weights = -logit_binomial(y)(x @ best.parameters)[2][0][0]
    return Fit(best.parameters, invert((x.T * weights) @ x), best.value, profile=_Profile(x, y, best))


def _penalised(x: Floats, y: Floats, coefficients: Floats) -> Point:
    values, (residuals,), ((bends,),) = logit_binomial(y)(x @ coefficients)
    weights, tilt = -bends, 1 - 2 * (y - residuals)
    try:
        factor = np.linalg.cholesky((x.T * weights) @ x)
    except np.linalg.LinAlgError:
        return Point.impossible(coefficients)
    roots = np.linalg.inv(factor) @ x.T * np.sqrt(weights)
    leverage = np.einsum("pn,pn->n", roots, roots)
    if x.size * x.shape[1] ** 2 < EXACT_WORK:
        changes = np.array([((roots * (tilt * column)) @ roots.T).ravel() for column in x.T])
        information = (x.T * (weights - leverage * (1 - 6 * weights) / 2)) @ x + changes @ changes.T / 2
    else:
        information = (x.T * (weights * (1 + leverage))) @ x
    value = float(values.sum() + np.log(np.diag(factor)).sum())
    return Point(coefficients, value, (residuals + leverage * tilt / 2) @ x, information)


@dataclass(frozen=True, eq=False)
class _Profile:
    """Maxima under constraints, which keep the full model's penalty."""

    x: Floats
    y: Floats
    best: Point

    def chi_square(self, contrasts: Floats) -> float:
        free = null_space(np.linalg.qr(contrasts.T)[0].T)
        return max(2 * (self.best.value - self._constrained(np.zeros(len(free)), free).value), 0.0)

    def interval(self, contrast: Floats, confidence: float) -> tuple[float, float]:
        size, z = float(np.abs(contrast).max()), critical_value(confidence)
        return size * self._limit(contrast / size, -z), size * self._limit(contrast / size, z)

    def _limit(self, contrast: Floats, z: float) -> float:
        """Where the signed root of the deviance is `z`, by Newton's method within a bracket."""
        free, path = null_space(contrast[None]), np.linalg.solve(self.best.information, contrast)
        variance = float(contrast @ path)
        path = math.copysign(1, z) * path / variance
        point, at, low, high = self.best, 0.0, 0.0, math.inf
        distance = min(abs(z) * math.sqrt(variance), 2.0)
        for _ in range(80):
            point, at = self._constrained(point.parameters + (distance - at) * path, free), distance
            root = math.sqrt(max(2 * (self.best.value - point.value), 0))
            low, high = (at, high) if root < abs(z) else (low, at)
            slope = -float(point.score @ path) / max(root, 1e-12)
            distance = at + (abs(z) - root) / slope if slope > 0 else math.inf
            if abs(root - abs(z)) < 1e-6 and slope > 0:
                return float(contrast @ (self.best.parameters + distance * path))
            if not low < distance < min(high, 2 * at + 1):
                distance = min((low + high) / 2, 2 * at + 1)
        raise FitError(f"{NOT_CONVERGED} for the profile interval")

    def _constrained(self, start: Floats, free: Floats) -> Point:
        def objective(move: Floats) -> Point:
            point = _penalised(self.x, self.y, start + free @ move)
            if not point.finite:
                return Point.impossible(move)
            return Point(move, point.value, point.score @ free, free.T @ point.information @ free)

        move = maximise(objective, np.zeros(free.shape[1]), limit=500, reach=5).parameters
        return _penalised(self.x, self.y, start + free @ move)
