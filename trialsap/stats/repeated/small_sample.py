"""Degrees of freedom for contrasts of a REML fit, from the observed information of its covariance parameters."""

import math

import numpy as np

from trialsap.core.columns import Floats
from trialsap.stats.fit import FitError
from trialsap.stats.repeated.reml import Reml


def contrast_df(fit: Reml, contrast: Floats) -> float:
    """Satterthwaite's degrees of freedom, which for one contrast are also Kenward and Roger's."""
    gradient = fit.slopes @ contrast @ contrast
    return float(2 * (contrast @ fit.covariance @ contrast) ** 2 / (gradient @ fit.parameter_covariance @ gradient))


def satterthwaite_f(fit: Reml, contrasts: Floats) -> tuple[float, float]:
    """The F statistic of independent contrasts, and its denominator degrees of freedom (Fai and Cornelius 1996)."""
    variances, directions = np.linalg.eigh(contrasts @ fit.covariance @ contrasts.T)
    separate = directions.T @ contrasts
    statistic = float(np.mean((separate @ fit.coefficients) ** 2 / variances))
    each = np.array([contrast_df(fit, contrast) for contrast in separate])
    if each.min() <= 2:
        return statistic, float(each.min())
    mean = float((each / (each - 2)).sum())
    return statistic, 2 * mean / (mean - len(each))


def kenward_roger_f(fit: Reml, contrasts: Floats) -> tuple[float, float]:
    """The scaled F statistic and its denominator degrees of freedom (Kenward and Roger 1997, section 3)."""
    q, estimates = len(contrasts), contrasts @ fit.coefficients
    statistic = float(estimates @ np.linalg.solve(contrasts @ fit.adjusted @ contrasts.T, estimates)) / q
    if q == 1:
        return statistic, contrast_df(fit, contrasts[0])
    relative = np.linalg.solve(contrasts @ fit.covariance @ contrasts.T, contrasts @ fit.slopes @ contrasts.T)
    traces = np.trace(relative, axis1=1, axis2=2)
    a1 = traces @ fit.parameter_covariance @ traces
    a2 = (np.einsum("rab,sba->rs", relative, relative) * fit.parameter_covariance).sum()
    b = (a1 + 6 * a2) / (2 * q)
    g = ((q + 1) * a1 - (q + 4) * a2) / ((q + 2) * a2)
    c1, c2, c3 = np.array([g, q - g, q + 2 - g]) / (3 * q + 2 * (1 - g))
    with np.errstate(all="ignore"):
        mean = 1 / (1 - a2 / q)
        variance = 2 / q * (1 + c1 * b) / ((1 - c2 * b) ** 2 * (1 - c3 * b))
        df = 4 + (q + 2) / (q * variance / (2 * mean**2) - 1)
        factor = df / (mean * (df - 2))
    if not (math.isfinite(factor) and df > 0 and factor > 0):
        raise FitError("there are too few participants for the Kenward-Roger test")
    return float(statistic * factor), float(df)
