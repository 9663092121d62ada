"""Imputation under a multivariate normal model, by data augmentation (Schafer 1997)."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from trialsap.core.columns import Floats, Ints
from trialsap.stats.fit import FitError
from trialsap.stats.imputation.variates import Draw, Variate

FEWEST_CYCLES, MOST_CYCLES = 20, 500
RIDGE = 0.01
"""The prior's weight, in participants, on a number's slopes being zero and on a covariance being the identity."""
INDICATOR_RIDGE = 0.25
"""The same for a level's effect, which may rest on no observed value at all."""


class Normal:
    """The variables with gaps are multivariate normal given the complete ones, and levels enter as indicators.

    Each imputation is its own chain from the EM estimate. It runs until the rate at which EM converged, which is the
    worst fraction of missing information, leaves 5% of the start. A row with none of these variables tells nothing
    about the parameters, so it is drawn after the chain; and if no other row has a gap, one cycle is an exact draw.
    """

    def __init__(self, variates: Sequence[Variate], cycles: int | None = None) -> None:
        self.incomplete = [each for each in variates if not each.observed.all()]
        complete = [(each, each.encode(each.values)) for each in variates if each.observed.all()]
        blocks = [each.encode(np.where(each.observed, each.values, np.nan)) for each in self.incomplete]
        self.edges = np.cumsum([0, *map(len, blocks)]).tolist()
        y = np.vstack(blocks).T
        self.centre, spread = np.nanmean(y, axis=0), np.nanstd(y, axis=0)
        self.varies = spread > 1e-9
        self.spread = spread[self.varies]
        y = (y - self.centre)[:, self.varies] / self.spread
        x = np.vstack([np.ones(len(y)), *(block - block.mean(axis=1, keepdims=True) for _, block in complete)]).T
        self.empty = np.isnan(y).all(axis=1) & self.varies.any()
        self.gaps, self.y = np.isnan(y[~self.empty]), np.nan_to_num(y[~self.empty])
        self.x, self.x_empty = x[~self.empty], x[self.empty]
        self.ridge = np.array(
            [0, *(INDICATOR_RIDGE if each.categorical else RIDGE for each, block in complete for _ in block)]
        )
        self._check_size(x)
        self.root = np.linalg.inv(np.linalg.cholesky(self.x.T @ self.x + np.diag(self.ridge))).T
        self.df = len(self.y) - np.linalg.matrix_rank(self.x)
        self.groups = self._groups()
        self.slopes, self.precision, self.rate = self._em()
        needed = math.ceil(math.log(0.05) / math.log(min(max(self.rate, 0.01), 0.999)))
        self.cycles = cycles or (min(max(needed, FEWEST_CYCLES), MOST_CYCLES) if self.groups else 1)

    def draw(self, random: np.random.Generator) -> dict[str, Draw]:
        y = self._fill(self.slopes, np.linalg.cholesky(self.precision).astype(float), random)
        for _ in range(self.cycles):
            slopes, factor = self._parameters(y, random)
            y = self._fill(slopes, factor, random)
        scores = np.empty((len(self.empty), y.shape[1]))
        noise = np.linalg.solve(factor.T, random.standard_normal((y.shape[1], len(self.x_empty)))).T
        scores[~self.empty], scores[self.empty] = y, self.x_empty @ slopes + noise
        coded = np.tile(self.centre, (len(scores), 1))
        coded[:, self.varies] += scores * self.spread
        return {
            each.name: Draw(_decode(each, coded[:, first:last]))
            for each, first, last in zip(self.incomplete, self.edges, self.edges[1:], strict=False)
        }

    def _check_size(self, x: Floats) -> None:
        """A variable that its predictors can fit exactly has no proper posterior, so its chain would drift."""
        for each in self.incomplete:
            if each.observed.sum() < np.linalg.matrix_rank(x[each.observed]) + self.y.shape[1] + 1:
                raise FitError(
                    f"{each.name} could not be imputed, as there are too few observed values for so many predictors"
                )

    def _groups(self) -> list[tuple[Ints, Ints]]:
        """For each number of gaps in a row, the places of those gaps in the data and in the precision matrix, flat."""
        counts, width, groups = self.gaps.sum(axis=1), self.gaps.shape[1], []
        for count in np.unique(counts[counts > 0]):
            rows = np.flatnonzero(counts == count)
            columns = np.nonzero(self.gaps[rows])[1].reshape(len(rows), count)
            groups.append((rows[:, None] * width + columns, columns[:, :, None] * width + columns[:, None, :]))
        return groups

    def _complete(self, slopes: Floats, precision: Floats, noise: Floats | float) -> Floats:
        """The data with each gap at its conditional mean. Noise with covariance `precision` makes that a draw."""
        mean = self.x @ slopes
        pull = noise - np.where(self.gaps, 0, self.y - mean) @ precision
        y = self.y.copy()
        for cells, pairs in self.groups:
            y.put(cells, mean.take(cells) + np.linalg.solve(precision.take(pairs), pull.take(cells)[..., None])[..., 0])
        return y

    def _fill(self, slopes: Floats, factor: Floats, random: np.random.Generator) -> Floats:
        return self._complete(slopes, factor @ factor.T, random.standard_normal(self.y.shape) @ factor.T)

    def _fit(self, y: Floats) -> tuple[Floats, Floats]:
        """The slopes and the residual sums of squares and products, with the prior's share."""
        projected = self.root.T @ (self.x.T @ y)
        return self.root @ projected, y.T @ y - projected.T @ projected + RIDGE * np.eye(y.shape[1])

    def _parameters(self, y: Floats, random: np.random.Generator) -> tuple[Floats, Floats]:
        """A posterior draw of the slopes and of a square root of the precision, by Bartlett's decomposition."""
        slopes, squares = self._fit(y)
        width = y.shape[1]
        bartlett = np.tril(random.standard_normal((width, width)), -1)
        np.fill_diagonal(bartlett, np.sqrt(random.chisquare(self.df - np.arange(width))))
        factor = np.linalg.solve(np.linalg.cholesky(squares).T, bartlett)
        noise = np.linalg.solve(factor.T, random.standard_normal(slopes.shape).T).T
        return slopes + self.root @ noise, factor

    def _em(self) -> tuple[Floats, Floats, float]:
        """The slopes and precision that EM reaches, and the rate at which its steps shrank.

        It starts away from the observed means and variances, which may already be the answer and would hide the rate.
        """
        n, width = self.y.shape
        slopes, covariance, change, rate = np.full((self.x.shape[1], width), 0.2), 2 * np.eye(width), math.inf, 0.0
        for _ in range(MOST_CYCLES):
            precision = np.linalg.inv(covariance).astype(float)
            fitted, squares = self._fit(self._complete(slopes, precision, 0.0))
            for _, pairs in self.groups:
                unseen = np.linalg.inv(precision.take(pairs))
                squares += np.bincount(pairs.ravel(), unseen.ravel(), width**2).reshape(width, width)
            squares = (squares + squares.T) / (2 * n)
            step = math.hypot(np.linalg.norm(fitted - slopes), np.linalg.norm(squares - covariance))
            slopes, covariance, change, rate = fitted, squares, step, step / change
            if step < 1e-4:
                break
        return slopes, np.linalg.inv(covariance).astype(float), rate


def _decode(variate: Variate, coded: Floats) -> Floats:
    """A number as drawn; one of two levels by adaptive rounding; otherwise the level with the largest indicator."""
    drawn = coded[variate.gaps]
    if not variate.categorical:
        return variate.unscale(drawn[:, 0])
    if coded.shape[1] == 1:
        return variate.levels[(drawn[:, 0] > adaptive_threshold(float(coded[variate.eligible].mean()))).astype(int)]
    return variate.levels[np.argmax(np.column_stack([1 - drawn.sum(axis=1), drawn]), axis=1)]


def adaptive_threshold(mean: float) -> float:
    """Where to round a normal draw of a 0 or 1 with this mean (Bernaards, Belin and Schafer 2007)."""
    mean = min(max(mean, 1e-6), 1 - 1e-6)
    return float(mean - special.ndtri(mean) * math.sqrt(mean * (1 - mean)))
