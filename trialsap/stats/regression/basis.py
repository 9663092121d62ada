"""The independent columns of a design matrix, and which contrasts they can estimate (Searle 1971, section 5.4)."""

import numpy as np

from trialsap.core.columns import Bools, Floats, Ints

COLLINEAR = 1e-11
"""A column is redundant when earlier columns leave less than this share of its variance unexplained."""
ESTIMABLE = 1e-6


class Basis:
    """A design matrix, given without its constant, as centred and scaled columns of full rank.

    `x` is what an estimator is given: the columns numbered in `kept`, after a column of ones if `intercept` is set.
    A contrast has a weight for each of the original columns. `strata` each have a constant of their own.
    """

    def __init__(self, matrix: Floats, *, intercept: bool = True, strata: Ints | None = None) -> None:
        self.intercept = intercept
        columns = np.array(matrix.T, order="C")
        self.centre = columns.mean(axis=1)
        columns -= self.centre[:, None]
        spread = np.maximum(columns.max(axis=1), -columns.min(axis=1))
        constant = spread <= 1e-12 * np.abs(self.centre)
        self.scale = np.where(constant, np.where(self.centre == 0, 1, np.abs(self.centre)), spread)
        columns /= self.scale[:, None]
        columns[constant] = 0
        within = columns if strata is None else _within(columns, strata)
        self.kept, self._null = _independent(within @ within.T, np.einsum("ij,ij->i", columns, columns))
        self.x = np.vstack([np.ones((int(intercept), len(matrix))), columns[self.kept]]).T

    @property
    def rank(self) -> int:
        """The number of independent columns, the constant apart."""
        return len(self.kept)

    def estimable(self, contrasts: Floats) -> Bools:
        """For each row, whether the data determines it."""
        scaled = np.atleast_2d(contrasts) / self.scale
        return self._clear(scaled, np.abs(scaled).max(axis=1, initial=0))

    def predictable(self, points: Floats) -> Bools:
        """For each row of covariate values, whether the data determines its linear predictor."""
        scaled = (np.atleast_2d(points) - self.centre) / self.scale
        return self._clear(scaled, np.abs(scaled).max(axis=1, initial=1))

    def contrast(self, contrasts: Floats) -> Floats:
        """Estimable contrasts as weights on the coefficients of `x`."""
        return self._weights(contrasts / self.scale, 0.0)

    def point(self, points: Floats) -> Floats:
        """Rows of covariate values as rows of `x`."""
        return self._weights((points - self.centre) / self.scale, 1.0)

    def testable(self, contrasts: Floats) -> Floats:
        """As much of a hypothesis, given as independent rows, as the data can test. It may have no rows.

        They combine the given rows in reduced echelon form, so they mean the same in each imputed dataset.
        """
        if self.estimable(contrasts).all():
            return contrasts
        lengths = np.linalg.norm(contrasts / self.scale, axis=1, keepdims=True)
        units = contrasts / np.where(lengths > 0, lengths, 1)
        axes, sizes, _ = np.linalg.svd(units / self.scale @ self._null)
        mixes = axes[:, int((sizes > ESTIMABLE).sum()) :].T
        leading = _independent(mixes.T @ mixes, np.ones(len(units)))[0]
        return lengths[leading] * np.linalg.solve(mixes[:, leading], mixes) @ units

    def _clear(self, scaled: Floats, size: Floats) -> Bools:
        return np.abs(scaled @ self._null).max(axis=1, initial=0) <= ESTIMABLE * size

    def _weights(self, scaled: Floats, constant: float) -> Floats:
        first = np.full((*scaled.shape[:-1], int(self.intercept)), constant)
        return np.concatenate([first, scaled[..., self.kept]], axis=-1)


def null_space(matrix: Floats) -> Floats:
    """Orthonormal columns that span the vectors which `matrix` sends to zero."""
    if not len(matrix):
        return np.eye(matrix.shape[1])
    _, sizes, axes = np.linalg.svd(np.linalg.qr(matrix, mode="r"))
    return axes[int((sizes > 1e-12 * sizes.max(initial=0)).sum()) :].T


def restricted(matrix: Floats, contrasts: Floats) -> Floats:
    """The design matrix of the model in which these independent contrasts are zero."""
    matrix, contrasts = matrix.copy(), np.array(contrasts, ndmin=2)
    pivots = []
    for contrast in contrasts:
        pivots.append(pivot := int(np.abs(contrast).argmax()))
        ratios, used = contrast / contrast[pivot], np.flatnonzero(contrast)
        matrix[:, used] -= np.outer(matrix[:, pivot], ratios[used])
        contrasts -= np.outer(contrasts[:, pivot], ratios)
    return np.delete(matrix, pivots, axis=1)


def _within(columns: Floats, strata: Ints) -> Floats:
    sizes = np.maximum(np.bincount(strata), 1)
    centred = [column - (np.bincount(strata, column) / sizes)[strata] for column in columns]
    return np.array(centred).reshape(columns.shape)


def _independent(gram: Floats, sizes: Floats) -> tuple[Ints, Floats]:
    """The columns that a Cholesky factorisation keeps, taken in order, and the null space that the rest give."""
    count = len(gram)
    factor, keep = np.zeros((count, count)), np.zeros(count, dtype=bool)
    for j in range(count):
        rest = gram[j:, j] - factor[j:, :j] @ factor[j, :j]
        if rest[0] > COLLINEAR * sizes[j]:
            keep[j], factor[j:, j] = True, rest / np.sqrt(rest[0])
    null = np.eye(count)[:, ~keep]
    if not keep.all():
        null[keep] = -np.linalg.solve(gram[np.ix_(keep, keep)], gram[np.ix_(keep, ~keep)])
        null = np.linalg.qr(null)[0]
    return np.flatnonzero(keep), null
