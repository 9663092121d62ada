"""Summaries and diagnostics of posterior draws."""

import math
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Floats

CHAINS = 4
INDEPENDENT_DRAWS = 10_000
"""For each chain, where the posterior can be drawn from directly."""


@dataclass(frozen=True, eq=False)
class Posterior:
    """`draws` has a row for each parameter. The diagnostics are those of the worst parameter."""

    draws: Floats
    r_hat: float
    effective_size: float


def diagnose(chains: Floats) -> Posterior:
    """From draws by parameter, chain and step: split R-hat and effective sample size (Gelman et al. 2013)."""
    r_hats, sizes = zip(*map(_diagnostics, chains), strict=True)
    return Posterior(chains.reshape(len(chains), -1), max(r_hats), min(sizes))


def highest_density(draws: Floats, mass: float) -> tuple[float, float]:
    """The shortest interval that holds this share of the draws (Chen and Shao 1999)."""
    ordered = np.sort(draws)
    span = min(max(round(mass * len(ordered)), 1), len(ordered) - 1)
    first = int(np.argmin(ordered[span:] - ordered[:-span]))
    return float(ordered[first]), float(ordered[first + span])


def _diagnostics(chains: Floats) -> tuple[float, float]:
    steps = chains.shape[1] // 2
    halves = chains[:, : 2 * steps].reshape(-1, steps)
    means = halves.mean(axis=1)
    padded = 1 << (steps + steps // 2).bit_length()
    spectrum = np.fft.rfft(halves - means[:, None], padded)
    lags = 2 * (min(steps, padded - steps) // 2)
    covariances = np.fft.irfft((spectrum.real**2 + spectrum.imag**2).mean(axis=0), padded)[:lags] / steps
    within, total = covariances[0] * steps / (steps - 1), covariances[0] + means.var(ddof=1)
    if within <= 0:
        return math.inf, 0.0
    pairs = (1 - (within - covariances) / total).reshape(-1, 2).sum(axis=1)
    time = 2 * np.maximum(np.minimum.accumulate(pairs), 0).sum() - 1
    return math.sqrt(total / within), halves.size / max(float(time), 1.0)
