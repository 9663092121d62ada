"""The Anderson-Darling test of normality, with the mean and variance estimated."""

import math

import numpy as np
from scipy import special

from trialsap.core.columns import Floats
from trialsap.stats.fit import FitError


def anderson_darling(values: Floats) -> tuple[float, float]:
    """A² and its p-value by the approximation of D'Agostino and Stephens (1986), which ends at 3.7e-24."""
    n = len(values)
    if n < 8 or not np.ptp(values):
        raise FitError("the test of normality needs at least 8 values that vary")
    z = np.sort((values - values.mean()) / values.std(ddof=1))
    statistic = float(-n - ((2 * np.arange(n) + 1) * (special.log_ndtr(z) + special.log_ndtr(-z[::-1]))).mean())
    a = statistic * (1 + 0.75 / n + 2.25 / n**2)
    if a < 0.2:
        return statistic, -math.expm1(-13.436 + 101.14 * a - 223.73 * a * a)
    if a < 0.34:
        return statistic, -math.expm1(-8.318 + 42.796 * a - 59.938 * a * a)
    if a < 0.6:
        return statistic, math.exp(0.9177 - 4.279 * a - 1.38 * a * a)
    return statistic, math.exp(1.2937 - 5.709 * a + 0.0186 * a * a) if a < 10 else 3.7e-24
