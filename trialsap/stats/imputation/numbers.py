"""Draws of a number given its predictors. `x` and `wanted` hold one predictor in each row, and no intercept."""

import math
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Floats, Ints
from trialsap.stats.fit import FitError
from trialsap.stats.imputation.variates import Draw


@dataclass(frozen=True, eq=False)
class _Regression:
    """Least-squares predictions of the observed and the wanted rows, and a posterior draw of the latter and the SD."""

    observed: Floats
    wanted: Floats
    drawn: Floats
    sd: float


def linear(x: Floats, y: Floats, wanted: Floats, random: np.random.Generator) -> Draw:
    """A draw from the predictive distribution of a normal linear model under a flat prior (Rubin 1987)."""
    fit = _regress(x, y, wanted, random)
    return Draw(fit.drawn + fit.sd * random.standard_normal(len(fit.drawn)))


def matching(x: Floats, y: Floats, wanted: Floats, random: np.random.Generator, donors: int) -> Draw:
    """Predictive mean matching (Little 1988) of drawn predictions to least-squares ones.

    Where at least `donors` observed rows have the wanted row's own prediction, as when all predictors are
    categories, the donor is one of those.
    """
    fit, mean = _regress(x, y, wanted, random), y.sum() / len(y)
    unit = 1e-9 * (math.sqrt(np.square(y - mean).sum() / len(y)) or 1.0)
    offered, own, drawn = (np.rint((each - mean) / unit) for each in (fit.observed, fit.wanted, fit.drawn))
    ranked = np.sort(offered)
    alike = ranked.searchsorted(own, side="right") - ranked.searchsorted(own)
    return Draw(y[nearest(offered, np.where(alike >= donors, own, drawn), donors, random)])


def nearest(offered: Floats, wanted: Floats, donors: int, random: np.random.Generator) -> Ints:
    """For each wanted value, the position of one of the nearest offered ones.

    Each breaks its own ties, by the Bayesian bootstrap (Rubin 1981), without which tied donors would be improper.
    """
    order = _stable_order(offered)
    ranked = offered[order]
    donors = min(donors, len(ranked))
    width = min(2 * donors, len(ranked))
    first = np.minimum(np.maximum(ranked.searchsorted(wanted) - donors, 0), len(ranked) - width)
    window = ranked[first[:, None] + np.arange(width)]
    by_distance = np.lexsort((random.random(window.shape), np.abs(window - wanted[:, None])))
    each = np.arange(len(wanted))
    chosen = window[each, by_distance[each, random.integers(donors, size=len(wanted))]]
    low, high = ranked.searchsorted(chosen), ranked.searchsorted(chosen, side="right")
    edges = np.concatenate([[0.0], random.standard_exponential(len(ranked)).cumsum()])
    points = edges[low] + (edges[high] - edges[low]) * random.random(len(wanted))
    return order[np.minimum(np.maximum(edges.searchsorted(points) - 1, low), high - 1)]


def _stable_order(values: Floats) -> Ints:
    """What a stable sort gives, by two of numpy's much faster unstable ones."""
    order = values.argsort()
    ranked = values[order]
    shift = np.concatenate([[0], (ranked[1:] != ranked[:-1]).cumsum()]) * len(values)
    return np.sort(shift + order) - shift


def _regress(x: Floats, y: Floats, wanted: Floats, random: np.random.Generator) -> _Regression:
    """Takes the shortest slopes that fit, so collinear predictors do no harm."""
    centre, mean = x.sum(axis=1, keepdims=True) / len(y), y.sum() / len(y)
    x, wanted = x - centre, wanted - centre
    sizes, directions = np.linalg.eigh(x @ x.T)
    kept = sizes > 1e-10 * len(y)
    root, df = directions[:, kept] / np.sqrt(sizes[kept]), len(y) - 1 - int(kept.sum())
    if df < 2:
        raise FitError("there are too few observed values for so many predictors")
    slopes = root @ (root.T @ (x @ (y - mean)))
    observed, predicted = mean + slopes @ x, mean + slopes @ wanted
    sd = float(np.sqrt(np.square(y - observed).sum() / random.chisquare(df)))
    error = random.standard_normal() / np.sqrt(len(y)) + root @ random.standard_normal(root.shape[1]) @ wanted
    return _Regression(observed, predicted, predicted + sd * error, sd)
