"""Two-stage least squares with one instrument for each regressor (Angrist, Imbens and Rubin 1996)."""

import numpy as np

from trialsap.core.columns import Floats
from trialsap.stats.fit import Fit, FitError


def two_stage_least_squares(regressors: Floats, instruments: Floats, outcome: Floats) -> Fit:
    """Coefficients with HC0 covariance. `instruments` has full rank and the shape of `regressors`."""
    if len(outcome) <= regressors.shape[1]:
        raise FitError("there are too few participants for the model")
    basis = np.linalg.qr(instruments)[0]
    scale = np.linalg.norm(regressors, axis=0)
    projected = basis.T @ regressors / np.where(scale > 0, scale, 1)
    if np.linalg.svd(projected, compute_uv=False)[-1] < 1e-10:
        raise FitError("the arm makes no difference to the treatment received")
    influence = np.linalg.solve(projected, basis.T) / scale[:, None]
    coefficients = influence @ outcome
    residuals = outcome - regressors @ coefficients
    if np.abs(residuals).max() <= 1e-10 * np.abs(outcome).max():
        raise FitError("the model leaves no variation in the outcome")
    weighted = influence * residuals
    return Fit(coefficients, weighted @ weighted.T)


def first_stage(instruments: Floats, received: Floats) -> tuple[Floats, Floats]:
    """The least-squares coefficients of the treatment received, and the F of each."""
    n, count = instruments.shape
    if n <= count:
        raise FitError("there are too few participants for the model")
    influence = np.linalg.pinv(instruments)
    coefficients, noise = influence @ received, 1e-12 * np.abs(received).max()
    variance = max(float(np.square(received - instruments @ coefficients).sum()) / (n - count), noise**2, 1e-300)
    return coefficients, np.square(coefficients) / (variance * np.square(influence).sum(axis=1))
