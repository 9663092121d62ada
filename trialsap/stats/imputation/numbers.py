"""Draws of a number given its predictors. `x` and `wanted` hold one predictor in each row, and no intercept."""

import numpy as np

from trialsap.core.columns import Floats, Ints
from trialsap.stats.fit import FitError
from trialsap.stats.imputation.variates import Draw


def linear(x: Floats, y: Floats, wanted: Floats, random: np.random.Generator) -> Draw:
    """A draw from the predictive distribution of a normal linear model under a flat prior (Rubin 1987, 5.3)."""
    centre = x.mean(axis=1, keepdims=True)
    slopes, root = _least_squares(x - centre, y)
    df = len(y) - 1 - root.shape[1]
    if df < 2:
        raise FitError("there are too few observed values for so many predictors")
    residuals = y - y.mean() - slopes @ (x - centre)
    sd = np.sqrt(residuals @ residuals / random.chisquare(df))
    intercept = y.mean() + sd * random.standard_normal() / np.sqrt(len(y))
    slopes = slopes + sd * root @ random.standard_normal(root.shape[1])
    return Draw(intercept + slopes @ (wanted - centre) + sd * random.standard_normal(wanted.shape[1]))


def matching(x: Floats, y: Floats, wanted: Floats, random: np.random.Generator, donors: int) -> Draw:
    """Predictive mean matching within a bootstrap sample of the observed rows (Heitjan and Little 1991).

    The sample carries the uncertainty of the donors as well as of the slopes, so the draw stays proper where many
    rows share one prediction.
    """
    rows = random.integers(len(y), size=len(y))
    x, y = x[:, rows], y[rows]
    slopes, _ = _least_squares(x - x.mean(axis=1, keepdims=True), y)
    unit = 1e-9 * (float(y.std()) or 1.0)
    return Draw(y[nearest(np.round(slopes @ x / unit), np.round(slopes @ wanted / unit), donors, random)])


def nearest(offered: Floats, wanted: Floats, donors: int, random: np.random.Generator) -> Ints:
    """For each wanted value, the position of one of the nearest offered ones. Each breaks its own ties at random."""
    order = np.argsort(offered, kind="stable")
    ranked = offered[order]
    donors = min(donors, len(ranked))
    width = min(2 * donors, len(ranked))
    first = np.clip(np.searchsorted(ranked, wanted) - donors, 0, len(ranked) - width)
    window = ranked[first[:, None] + np.arange(width)]
    by_distance = np.lexsort((random.random(window.shape), np.abs(window - wanted[:, None])))
    each = np.arange(len(wanted))
    chosen = window[each, by_distance[each, random.integers(donors, size=len(wanted))]]
    return order[random.integers(np.searchsorted(ranked, chosen), np.searchsorted(ranked, chosen, side="right"))]


def _least_squares(centred: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The shortest slopes that fit, whatever is collinear, and a square root of their unscaled covariance."""
    sizes, directions = np.linalg.eigh(centred @ centred.T)
    kept = sizes > 1e-10 * len(y)
    root = directions[:, kept] / np.sqrt(sizes[kept])
    return root @ (root.T @ (centred @ (y - y.mean()))), root
