"""Linear models: least squares, and a random intercept by restricted maximum likelihood."""

import math
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Floats, Ints
from trialsap.stats.fit import Fit, FitError
from trialsap.stats.regression.likelihood import group_sums
from trialsap.stats.regression.newton import invert
from trialsap.stats.roots import solve

NO_VARIANCE = "The variance of the random intercept is estimated at zero."


def least_squares(x: Floats, y: Floats) -> Fit:
    n, count = x.shape
    inverse = invert(x.T @ x)
    coefficients = inverse @ (y @ x)
    coefficients += inverse @ ((y - x @ coefficients) @ x)
    squares = float(np.square(y - x @ coefficients).sum())
    if n <= count or squares <= 1e-26 * float(y @ y) + 1e-20 * n * float(y.var()):
        raise FitError("the model fits every value exactly, so there is no error to estimate")
    variance, value = squares / (n - count), -n / 2 * (math.log(2 * math.pi * squares / n) + 1)
    return Fit(coefficients, variance * inverse, value, n - count, {"residual_variance": variance})


@dataclass(frozen=True, eq=False)
class _Groups:
    """What a random intercept needs of [x, y]: the cross-products within groups, and the groups' means and sizes.

    `ratio` is the intercept's variance over the residual variance.
    """

    within: Floats
    means: Floats
    sizes: Floats

    def solved(self, ratio: float) -> tuple[Floats, Floats, float, Floats]:
        """The coefficients, their covariance and the sum of squares at unit residual variance, and groups' weights."""
        weights = self.sizes / (1 + ratio * self.sizes)
        products = self.within + (self.means.T * weights) @ self.means
        inverse = invert(products[:-1, :-1])
        coefficients = inverse @ products[:-1, -1]
        return coefficients, inverse, float(products[-1, -1] - coefficients @ products[:-1, -1]), weights

    def df(self, restricted: bool) -> float:
        return float(self.sizes.sum()) - restricted * (len(self.within) - 1)

    def deviance(self, ratio: float, restricted: bool) -> float:
        _, inverse, squares, _ = self.solved(ratio)
        df, determinant = self.df(restricted), np.log1p(ratio * self.sizes).sum()
        value = df * (math.log(2 * math.pi * squares / df) + 1) + determinant
        return float(value - restricted * np.linalg.slogdet(inverse)[1])

    def slope(self, ratio: float, restricted: bool) -> float:
        coefficients, inverse, squares, weights = self.solved(ratio)
        x = self.means[:, :-1]
        residuals, leverage = self.means[:, -1] - x @ coefficients, ((x @ inverse) * x).sum(axis=1)
        return float(
            weights.sum() - weights**2 @ (self.df(restricted) * residuals**2 / squares + restricted * leverage)
        )

    def best_ratio(self, restricted: bool) -> float:
        """A grid finds the best of what may be several minima of the deviance, and its slope the exact place."""
        grid = np.append(0.0, np.exp(np.arange(-10.0, 20.0)))
        deviances = np.array([self.deviance(ratio, restricted) for ratio in grid[:22]])
        best = int(deviances.argmin())
        if np.ptp(deviances) < 1e-6 or (best == 0 and self.slope(0, restricted) >= 0):
            return 0.0
        start = math.log(grid[max(best, 1)])
        return math.exp(solve(lambda log_ratio: self.slope(math.exp(min(log_ratio, 25)), restricted), start, 0.25))


def random_intercept(x: Floats, y: Floats, groups: Ints) -> Fit:
    """REML (Patterson and Thompson 1971), with Satterthwaite's degrees of freedom.

    The log likelihood is the unrestricted maximum, as only that compares models with different coefficients.
    """
    plain = least_squares(x, y)
    table, sizes = np.column_stack([x, y - x @ plain.coefficients]), np.bincount(groups).astype(float)
    means = group_sums(table, groups) / sizes[:, None]
    centred = table - means[groups]
    left = centred[:, -1] - centred[:, :-1] @ np.linalg.lstsq(centred[:, :-1], centred[:, -1], rcond=1e-10)[0]
    if left @ left <= 1e-10 * (table[:, -1] @ table[:, -1]):
        raise FitError("the outcome does not vary within the groups of the random intercept")
    data = _Groups(centred.T @ centred, means, sizes)
    ratio = data.best_ratio(restricted=True)
    change, inverse, squares, _ = data.solved(ratio)
    variance = squares / data.df(restricted=True)
    return Fit(
        plain.coefficients + change,
        variance * inverse,
        -data.deviance(data.best_ratio(restricted=False), restricted=False) / 2,
        plain.df,
        {"random_variance": ratio * variance, "residual_variance": variance},
        () if ratio else (NO_VARIANCE,),
        df_of=_Satterthwaite(data, ratio) if ratio else None,
    )


class _Satterthwaite:
    """Degrees of freedom from the observed information of the logarithms of the residual variance and the ratio.

    Several contrasts are combined as by Fai and Cornelius (1996).
    """

    def __init__(self, data: _Groups, ratio: float) -> None:
        coefficients, self.inverse, squares, weights = data.solved(ratio)
        x, df, step = data.means[:, :-1], data.df(restricted=True), 1e-4
        self.change = ratio * self.inverse @ ((x.T * weights**2) @ x) @ self.inverse
        self.drift = -ratio * float(weights**2 @ (data.means[:, -1] - x @ coefficients) ** 2) / squares
        curvature = ratio * (data.slope(ratio * (1 + step), True) - data.slope(ratio * (1 - step), True)) / (2 * step)
        self.df, self.uncertainty = df, 2 / max(curvature, 1e-300)

    def __call__(self, contrasts: Floats) -> float:
        axes = np.linalg.eigh(contrasts @ self.inverse @ contrasts.T)[1].T @ contrasts
        slopes = ((axes @ self.change) * axes).sum(axis=1) / ((axes @ self.inverse) * axes).sum(axis=1) + self.drift
        each = 2 / (2 / self.df + slopes**2 * self.uncertainty)
        if each.min() <= 2:
            return float(each.min())
        total = float((each / (each - 2)).sum())
        return 2 * total / (total - len(each))
