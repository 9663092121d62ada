"""A log likelihood that is a sum over rows, each a function of one or more linear predictors."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Bools, Floats, Ints
from trialsap.stats.fit import Fit, FitError, Separation
from trialsap.stats.regression.basis import null_space
from trialsap.stats.regression.newton import Point, invert, maximise

Derivatives = tuple[Floats, Sequence[Floats], Sequence[Sequence[Floats]]]
"""Each row's log density, its derivative in each predictor, and its second derivative in each pair of them."""

SATURATED = 1e-6


@dataclass(frozen=True, eq=False)
class Likelihood:
    """Each of `designs`, times all the parameters, is a predictor. The rows of the data lie along the last axis.

    A random intercept is added to the first `shifted` predictors.
    """

    designs: tuple[Floats, ...]
    density: Callable[..., Derivatives]
    shifted: int = 1

    def predictors(self, parameters: Floats) -> list[Floats]:
        return [design @ parameters for design in self.designs]

    def at(self, parameters: Floats) -> Point:
        values, first, second = self.density(*self.predictors(parameters))
        value = float(values.sum())
        if not np.isfinite(value):
            return Point.impossible(parameters)
        score = np.sum([slope @ design for slope, design in zip(first, self.designs, strict=True)], axis=0)
        return Point(parameters, value, score, self.information(second))

    def information(self, second: Sequence[Sequence[Floats]]) -> Floats:
        pairs = [(j, k) for j in range(len(self.designs)) for k in range(len(self.designs))]
        return -np.sum([(self.designs[j].T * second[j][k]) @ self.designs[k] for j, k in pairs], axis=0)

    def scores(self, parameters: Floats) -> Floats:
        """Each row's share of the gradient."""
        first = self.density(*self.predictors(parameters))[1]
        return np.sum([design * slope[:, None] for slope, design in zip(first, self.designs, strict=True)], axis=0)


def finite_maximum(likelihood: Likelihood, start: Floats, saturated: Callable[..., Sequence[Bools]]) -> Point:
    """The maximum, or `Separation` (Albert and Anderson 1984).

    `saturated` says for each predictor which rows have all but reached their limit. The maximum is at infinity if
    the other rows leave a direction free.
    """
    point = maximise(likelihood.at, start)
    limits = saturated(*likelihood.predictors(point.parameters))
    pairs = list(zip(likelihood.designs, limits, strict=True))
    if not any(design[limit].any() for design, limit in pairs):
        return point
    free = null_space(np.vstack([design[~limit] for design, limit in pairs]))
    if not free.size:
        return point
    moving = np.any([np.abs(design @ free).max(axis=1) > 1e-9 for design in likelihood.designs], axis=0)
    rows = moving & np.all(limits, axis=0)
    raise Separation(rows) if rows.any() else FitError("the model has no finite estimate, as the data is separated")


def as_fit(point: Point, count: int) -> Fit:
    """The first `count` parameters, with errors from the observed information of all."""
    return Fit(point.parameters[:count], invert(point.information)[:count, :count], point.value)


def sandwich(coefficients: Floats, bread: Floats, scores: Floats) -> Fit:
    """Errors by White's (1980) HC0 from the scores of independent units. `bread` may cover further parameters."""
    count = len(coefficients)
    influence = scores @ bread[:, :count]
    return Fit(coefficients, influence.T @ influence, model_covariance=bread[:count, :count])


def group_sums(values: Floats, groups: Ints) -> Floats:
    """The sums of each column within groups numbered from 0."""
    sums = [np.bincount(groups, column) for column in values.T]
    return np.array(sums, dtype=float).reshape(values.shape[1], groups.max() + 1).T
