"""Newton's method with step halving, for any smooth log likelihood."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Floats
from trialsap.stats.fit import FitError

NOT_CONVERGED = "the fit did not converge"


@dataclass(frozen=True, eq=False)
class Point:
    """A log likelihood at `parameters`, with its gradient and its information (the negated Hessian)."""

    parameters: Floats
    value: float
    score: Floats
    information: Floats

    @classmethod
    def impossible(cls, parameters: Floats) -> "Point":
        return cls(parameters, -np.inf, np.empty(0), np.empty((0, 0)))

    @property
    def finite(self) -> bool:
        return bool(np.isfinite(self.value) and np.isfinite(self.score).all() and np.isfinite(self.information).all())


def maximise(
    objective: Callable[[Floats], Point], start: Floats, *, slack: float = 1e-9, limit: int = 100, reach: float = np.inf
) -> Point:
    """Climb until the gain that is left is negligible, which also happens on the way to a maximum at infinity.

    A step may lose `slack`, the error in the objective, and moves no parameter further than `reach`.
    """
    with np.errstate(all="ignore"):
        point, last = objective(start), np.inf
        if not point.finite:
            raise FitError(NOT_CONVERGED)
        for _ in range(limit):
            step = _direction(point)
            gain = float(step @ point.score)
            if gain < 1e-18:
                return point
            step = step * min(1.0, reach / np.abs(step).max())
            point = _advance(objective, point, step, slack + 1e-12 * abs(point.value))
            if gain < 1e-10 or gain < min(1e-8, last / 1000):
                return point
            last = gain
    raise FitError(NOT_CONVERGED)


def invert(information: Floats) -> Floats:
    """The covariance that an information matrix gives, which must be positive definite."""
    diagonal = np.diag(information)
    if np.isfinite(information).all() and (diagonal > 0).all():
        scale = np.outer(diagonal**-0.5, diagonal**-0.5)
        sizes, axes = np.linalg.eigh(information * scale)
        if sizes.min(initial=1) > 1e-13:
            return (axes / sizes) @ axes.T * scale
    raise FitError("the data does not determine every parameter of the model")


def _direction(point: Point) -> Floats:
    """Newton's step. Where the surface is not concave, its curvatures are taken by size so that the step climbs."""
    scale = np.maximum(np.abs(np.diag(point.information)), 1e-100) ** -0.5
    sizes, axes = np.linalg.eigh(point.information * np.outer(scale, scale))
    return scale * (axes @ ((scale * point.score) @ axes / np.maximum(np.abs(sizes), 1e-14)))


def _advance(objective: Callable[[Floats], Point], point: Point, step: Floats, slack: float) -> Point:
    for halvings in range(50):
        trial = objective(point.parameters + step / 2**halvings)
        if trial.value >= point.value - slack and trial.finite:
            return trial
    raise FitError(NOT_CONVERGED)
