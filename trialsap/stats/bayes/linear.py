"""The normal linear model, with flat priors on the coefficients and the log of the SD, or a normal one on some."""

from collections.abc import Sequence

import numpy as np

from trialsap.core.columns import Floats
from trialsap.stats.bayes.draws import CHAINS, INDEPENDENT_DRAWS, Posterior, diagnose
from trialsap.stats.fit import FitError


def linear_posterior(
    x: Floats, y: Floats, effects: Sequence[int], normal: tuple[float, float] | None, random: np.random.Generator
) -> Posterior:
    """Independent draws of each coefficient of a full-rank `x`, and last of the residual SD.

    `normal` is the mean and SD of the prior on each of the coefficients `effects`. The SD is drawn from its marginal
    posterior, and the coefficients from their normal posterior given it.
    """
    q, r = np.linalg.qr(x)
    root = np.linalg.inv(r)
    fitted = root @ (q.T @ y)
    squares, df, count = float(np.square(y - x @ fitted).sum()), len(y) - x.shape[1], CHAINS * INDEPENDENT_DRAWS
    if df < 3:
        raise FitError("there are too few participants for so many parameters")
    if squares <= 1e-24 * float(y @ y):
        raise FitError("the model fits the outcome exactly")
    noise = root @ random.standard_normal((len(fitted), count))
    if normal is None:
        sd = np.sqrt(squares / random.chisquare(df, count))
        draws = fitted[:, None] + sd * noise
    else:
        (mean, spread), chosen = normal, list(effects)
        shared = root @ root[chosen].T
        sizes, axes = np.linalg.eigh(shared[chosen])
        sd = _draw_sd(squares, df, sizes, axes.T @ (fitted[chosen] - mean), spread, random.random(count))
        draws = fitted[:, None] + sd * noise
        gap = axes.T @ (mean + spread * random.standard_normal((len(chosen), count)) - draws[chosen])
        draws += shared @ axes @ (gap / (sizes[:, None] + (spread / sd) ** 2))
    return diagnose(np.vstack([draws, sd]).reshape(-1, CHAINS, INDEPENDENT_DRAWS))


def _draw_sd(squares: float, df: int, sizes: Floats, gaps: Floats, spread: float, uniforms: Floats) -> Floats:
    """Inverts the distribution function of the log SD on a grid. `gaps` are the estimates less the prior's mean."""
    margin = 8 / np.sqrt(df) + 20 / df
    least, most = np.log(np.array([squares, squares + float((gaps**2 / sizes).sum())]) / df) / 2
    grid = np.linspace(least - margin, most + margin, 20_001)
    variances = sizes[:, None] * np.exp(2 * grid) + spread**2
    logs = -df * grid - squares / 2 * np.exp(-2 * grid)
    logs -= (np.log(variances) + gaps[:, None] ** 2 / variances).sum(axis=0) / 2
    density = np.exp(logs - logs.max())
    below = np.r_[0, np.cumsum(density[1:] + density[:-1])]
    return np.exp(np.interp(uniforms * below[-1], below, grid))
