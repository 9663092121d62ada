"""Draws of a level given its predictors, by logistic, proportional-odds and multinomial models.

Parameters are drawn by the weighted likelihood bootstrap (Newton and Raftery 1994), under a weak normal prior on the
slopes. Perfect prediction and collinearity therefore leave them finite, and no normal approximation sends a
perfectly predicted level the wrong way. `x` holds one predictor in each row, and `y` counts from 0.
"""

from collections.abc import Callable

import numpy as np

from trialsap.core.columns import Floats, Ints
from trialsap.stats.fit import FitError
from trialsap.stats.imputation.variates import Draw

SLOPE_SD = 5.0

Slope = Callable[[], tuple[Floats, Floats]]
Likelihood = Callable[[Floats], tuple[float, Slope]]
"""From parameters to the log likelihood, and a function that gives its gradient and information there."""


def draw_level(
    model: str, x: Floats, y: Floats, wanted: Floats, random: np.random.Generator, start: Floats | None
) -> tuple[Draw, Floats | None]:
    """A draw, and the parameters behind it, from which the next fit to the same rows may `start`."""
    levels = np.flatnonzero(np.bincount(y.astype(np.intp)))
    if len(levels) == 1:
        nothing = np.zeros(wanted.shape[1])
        return Draw(nothing + levels[0], nothing, np.empty(0), levels.astype(float)), None
    codes, weights = np.searchsorted(levels, y), random.standard_exponential(len(y))
    if model == "multinomial" and len(levels) > 2:
        parameters = fit_multinomial(x, codes, weights, start)
        scores = _scores(parameters, wanted, len(levels))
        return Draw(levels[np.argmax(scores + random.gumbel(size=scores.shape), axis=0)].astype(float)), parameters
    parameters = fit_ordinal(x, codes, weights, start)
    cuts, slopes = np.split(parameters, [len(levels) - 1])
    latent = slopes @ wanted + random.logistic(size=wanted.shape[1])
    return Draw(levels[np.searchsorted(cuts, latent)].astype(float), latent, cuts, levels.astype(float)), parameters


def fit_ordinal(x: Floats, y: Ints, weights: Floats, start: Floats | None = None, tolerance: float = 0.3) -> Floats:
    """The cut points and then the slopes of logit P(y > k) = slopes·x − cut k. With two levels it is logistic."""
    below = np.cumsum(np.bincount(y, weights))
    cuts = np.log(below[:-1] / (below[-1] - below[:-1]))
    precision = np.r_[np.zeros(len(cuts)), np.full(len(x), SLOPE_SD**-2)]
    likelihood = _logistic(x, y, weights) if len(cuts) == 1 else _ordinal(x, y, weights, len(cuts))
    return _maximise(likelihood, np.r_[cuts, np.zeros(len(x))] if start is None else start, precision, tolerance)


def fit_multinomial(x: Floats, y: Ints, weights: Floats, start: Floats | None = None, tolerance: float = 0.3) -> Floats:
    """For each level but the first, the intercept and slopes of its log odds against the first."""
    count = int(y.max())
    design = np.vstack([np.ones(len(y)), x])
    indicators = y == np.arange(1, count + 1)[:, None]

    def likelihood(parameters: Floats) -> tuple[float, Slope]:
        scores = _scores(parameters, x, count + 1)
        scores -= scores.max(axis=0)
        odds = np.exp(scores)
        total = odds.sum(axis=0)

        def slope() -> tuple[Floats, Floats]:
            risks = odds[1:] / total
            spread = (risks[:, None] * design * np.sqrt(weights)).reshape(-1, len(y))
            information = -spread @ spread.T
            for level, risk in enumerate(risks):
                block = slice(level * len(design), (level + 1) * len(design))
                information[block, block] += (design * (weights * risk)) @ design.T
            return (((indicators - risks) * weights) @ design.T).ravel(), information

        return float(weights @ (scores[y, np.arange(len(y))] - np.log(total))), slope

    precision = np.tile(np.r_[0, np.full(len(x), SLOPE_SD**-2)], count)
    return _maximise(likelihood, np.zeros(len(precision)) if start is None else start, precision, tolerance)


def _scores(parameters: Floats, x: Floats, levels: int) -> Floats:
    table = parameters.reshape(levels - 1, -1)
    return np.vstack([np.zeros(x.shape[1]), table[:, :1] + table[:, 1:] @ x])


def _logistic(x: Floats, y: Ints, weights: Floats) -> Likelihood:
    events = weights * y

    def likelihood(parameters: Floats) -> tuple[float, Slope]:
        score = np.minimum(parameters[1:] @ x - parameters[0], 700)
        total = 1 + np.exp(score)

        def slope() -> tuple[Floats, Floats]:
            spared = weights / total
            residuals = events - weights + spared
            variances = spared - spared / total
            information = np.empty((len(parameters), len(parameters)))
            information[0, 0] = variances.sum()
            information[0, 1:] = information[1:, 0] = -(x @ variances)
            information[1:, 1:] = (x * variances) @ x.T
            return np.concatenate([[-residuals.sum()], x @ residuals]), information

        return float(events @ score - weights @ np.log(total)), slope

    return likelihood


def _ordinal(x: Floats, y: Ints, weights: Floats, count: int) -> Likelihood:
    upper = np.vstack([y == np.arange(count)[:, None], -x])
    lower = np.vstack([y == np.arange(1, count + 1)[:, None], -x])

    def likelihood(parameters: Floats) -> tuple[float, Slope]:
        cuts, score = np.r_[-np.inf, parameters[:count], np.inf], parameters[count:] @ x
        high, low = (0.5 + 0.5 * np.tanh((cuts[side] - score) / 2) for side in (y + 1, y))
        chance = np.maximum(high - low, 1e-300)

        def slope() -> tuple[Floats, Floats]:
            rise, fall = high * (1 - high) / chance, low * (1 - low) / chance
            each = upper * rise - lower * fall
            information = (each * weights) @ each.T
            information -= (upper * (weights * rise * (1 - 2 * high))) @ upper.T
            information += (lower * (weights * fall * (1 - 2 * low))) @ lower.T
            return each @ weights, information

        return float(weights @ np.log(chance)) if (np.diff(cuts) > 0).all() else -np.inf, slope

    return likelihood


def _maximise(likelihood: Likelihood, parameters: Floats, precision: Floats, tolerance: float) -> Floats:
    """Newton's method with step halving, which ends on a step whose squared length in standard errors is small."""
    value, slope = likelihood(parameters)
    for _ in range(200):
        gradient, information = slope()
        gradient = gradient - precision * parameters
        step = np.linalg.solve(information + np.diag(precision + 1e-9), gradient)
        length = float(step @ gradient)
        if 0 <= length < tolerance and np.abs(step).max() < 0.05:
            return parameters + step
        floor = value - precision @ parameters**2 / 2 - 1e-9 * abs(value)
        step *= min(1, 10 / np.abs(step).max())
        for _ in range(40):
            value, slope = likelihood(parameters + step)
            if value - precision @ (parameters + step) ** 2 / 2 >= floor:
                break
            step /= 2
        parameters = parameters + step
        if 0 <= length < tolerance / 10:
            return parameters
    raise FitError("its model did not converge")
