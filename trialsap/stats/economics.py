"""Costs and effects together: seemingly unrelated regression (Zellner 1962), its bootstrap and decision summaries."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Floats, Ints
from trialsap.stats.fit import FitError

VALUES_AT_ONCE = 2_000_000
RIDGE = 1e-11
"""Lets a sample that lacks a covariate's level be solved. The columns are orthonormal, so it moves nothing else."""


@dataclass(frozen=True, eq=False)
class Equation:
    """A design of full rank, its outcome, and as rows the contrasts of its coefficients that are wanted."""

    design: Floats
    outcome: Floats
    contrasts: Floats


class TwoEquations:
    """Two-step feasible generalised least squares, with the residual covariance divided by n.

    Each design is made orthonormal and each outcome replaced by its scaled residuals, once, so that any weighted
    fit needs only a well-conditioned matrix of cross products.
    """

    def __init__(self, first: Equation, second: Equation) -> None:
        bases, residuals, self._contrasts, self._least_squares, self._scales = [], [], [], [], []
        for equation in (first, second):
            if equation.design.shape[0] <= equation.design.shape[1]:
                raise FitError("there are too few participants for the model")
            basis, triangle = np.linalg.qr(equation.design)
            contrasts, fitted = np.linalg.solve(triangle.T, equation.contrasts.T).T, basis.T @ equation.outcome
            residual, noise = equation.outcome - basis @ fitted, 1e-12 * np.linalg.norm(equation.outcome)
            scale, estimates = float(np.linalg.norm(residual)), contrasts @ fitted
            bases.append(basis)
            residuals.append(residual / scale if scale > noise else np.zeros(len(residual)))
            self._contrasts.append(contrasts)
            self._least_squares.append(
                np.where(abs(estimates) > noise * np.linalg.norm(contrasts, axis=1), estimates, 0)
            )
            self._scales.append(scale if scale > noise else 0.0)
        self._columns = np.column_stack([*bases, *residuals])
        width = first.design.shape[1]
        self._blocks = (slice(0, width), slice(width, width + second.design.shape[1]))
        self._equation = np.repeat([0, 1], [width, second.design.shape[1]])

    def estimates(self) -> Floats:
        """The contrasts in the data, by equation and contrast."""
        found = self._weighted(np.ones((1, len(self._columns))))[0]
        return np.where(np.abs(found) > 1e-12 * np.array(self._scales)[:, None], found, 0.0)

    def bootstrap(self, cells: Ints, draws: int, random: "np.random.Generator") -> Floats:
        """The contrasts by draw, equation and contrast, resampling within `cells`. NaN where a draw gives none."""
        n, found = len(cells), []
        members = [np.flatnonzero(cells == cell) for cell in np.unique(cells)]
        block = max(1, VALUES_AT_ONCE // self._columns.size)
        for done in range(0, draws, block):
            size = min(block, draws - done)
            chosen = np.hstack([rows[random.integers(len(rows), size=(size, len(rows)))] for rows in members])
            counts = np.bincount((chosen + n * np.arange(size)[:, None]).ravel(), minlength=size * n)
            found.append(self._weighted(counts.reshape(size, n).astype(float)))
        return np.concatenate(found)

    def _weighted(self, weights: Floats) -> Floats:
        products = (self._columns.T * weights[:, None, :]) @ self._columns
        width = len(self._equation)
        gram, with_outcomes = products[:, :width, :width] + RIDGE * np.eye(width), products[:, :width, width:]
        to_residuals, unidentified = np.zeros((len(weights), width + 2, 2)), []
        to_residuals[:, width:] = np.eye(2)
        for index, (block, contrasts) in enumerate(zip(self._blocks, self._contrasts, strict=True)):
            directions = contrasts.T / np.linalg.norm(contrasts, axis=1)
            repeated = np.broadcast_to(directions, (len(weights), *directions.shape))
            solved = np.linalg.solve(gram[:, block, block], np.dstack([with_outcomes[:, block, index], repeated]))
            to_residuals[:, block, index] = -solved[:, :, 0]
            unidentified.append((solved[:, :, 1:] * directions).sum(axis=1) > 1e5)
        precision = _precision(to_residuals.transpose(0, 2, 1) @ products @ to_residuals)[:, self._equation]
        right = (with_outcomes * precision).sum(axis=2, keepdims=True)
        coefficients = np.linalg.solve(gram * precision[:, :, self._equation], right)[:, :, 0]
        parts = zip(self._least_squares, self._scales, self._blocks, self._contrasts, strict=True)
        found = np.stack([base + scale * coefficients[:, block] @ rows.T for base, scale, block, rows in parts], axis=1)
        return np.where((unidentified[0] | unidentified[1])[:, None, :], np.nan, found)


def _precision(covariance: Floats) -> Floats:
    """The inverses of 2 x 2 covariances, up to a factor. An equation that fits exactly is left to least squares."""
    variances = np.diagonal(covariance, axis1=1, axis2=2)
    varies = variances > 1e-9
    sd = np.sqrt(np.where(varies, variances, 1.0))
    correlation = np.where(varies.all(axis=1), covariance[:, 0, 1] / sd.prod(axis=1), 0.0)
    correlation = np.clip(correlation, -0.999999, 0.999999)
    return (np.eye(2) - correlation[:, None, None] * (1 - np.eye(2))) / (sd[:, :, None] * sd[:, None, :])


def stack_imputations(estimates: Floats, draws: Sequence[Floats]) -> tuple[Floats, Floats]:
    """The mean estimate over m imputations, and all their bootstrap draws together.

    Plain stacking gives the variance W + (1 - 1/m)B. The imputations are moved apart to give Rubin's W + (1 + 1/m)B.
    """
    m, mean = len(estimates), estimates.mean(axis=0)
    stretch = np.sqrt((m + 1) / max(m - 1, 1)) - 1
    return mean, np.concatenate([own + stretch * (centre - mean) for centre, own in zip(estimates, draws, strict=True)])


def ratio_limits(cost: float, effect: float, draws: Floats, confidence: float) -> tuple[float, float] | None:
    """Percentile limits of cost / effect, with the draws in order of their angle from the estimate in the plane.

    None unless both limits lie in the estimate's own quadrant, since ratios from different quadrants have no order.
    """
    angles = (np.arctan2(draws[:, 0] / cost, draws[:, 1] / effect) + 0.75 * np.pi) % (2 * np.pi) - 0.75 * np.pi
    lower, upper = np.quantile(angles, [(1 - confidence) / 2, (1 + confidence) / 2])
    if not 0 < lower <= upper < np.pi / 2:
        return None
    return float(np.tan(lower) * cost / effect), float(np.tan(upper) * cost / effect)


def expected_value_of_perfect_information(net_benefit: Floats) -> float:
    """The mean loss from choosing the option that is better on average, rather than the better one in each draw."""
    return float(np.maximum(net_benefit if net_benefit.mean() < 0 else -net_benefit, 0).mean())


def discounted_years(years: int, rate: float) -> float:
    """The present value of one a year, with the first year not discounted."""
    return sum((1 + rate) ** -year for year in range(years))
