"""What a prior says before any data, worked out exactly or by quadrature."""

from functools import lru_cache

import numpy as np

Shapes = tuple[float, float]


def beta_moments(shapes: Shapes) -> tuple[float, float]:
    """The mean and the variance."""
    mean = shapes[0] / sum(shapes)
    return mean, mean * (1 - mean) / (sum(shapes) + 1)


def beta_quantile(shapes: Shapes, probability: float) -> float:
    from scipy import special

    return float(special.betaincinv(*shapes, probability))


def ratio_below(treated: Shapes, control: Shapes, threshold: float) -> float:
    """The probability that the ratio of two independent beta risks is below a positive threshold."""
    return _below_line(treated, control, threshold, 0.0)


def difference_below(treated: Shapes, control: Shapes, threshold: float) -> float:
    """The probability that the difference of two independent beta risks is below a threshold."""
    return _below_line(treated, control, 1.0, threshold)


@lru_cache(maxsize=1024)
def _below_line(treated: Shapes, control: Shapes, slope: float, offset: float) -> float:
    """P(treated < slope × control + offset), by tanh-sinh quadrature over the quantiles of the narrower risk."""
    from scipy import special

    if beta_moments(treated)[1] < slope**2 * beta_moments(control)[1] * (1 - 1e-9):
        return 1 - _below_line(control, treated, 1 / slope, -offset / slope)
    low, high = special.betainc(*control, np.clip([-offset / slope, (1 - offset) / slope], 0, 1))
    steps = np.linspace(-3, 3, 193)
    inner = np.pi / 2 * np.sinh(steps)
    weights = np.cosh(steps) / np.cosh(inner) ** 2
    risks = special.betaincinv(*control, low + (high - low) * (1 + np.tanh(inner)) / 2)
    below = special.betainc(*treated, np.clip(slope * risks + offset, 0, 1))
    return float(1 - high + (high - low) * (weights @ below) / weights.sum())
