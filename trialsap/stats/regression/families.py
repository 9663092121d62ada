"""The log densities of generalised linear models (McCullagh and Nelder 1989), with their derivatives."""

from collections.abc import Callable

import numpy as np
from scipy import special

from trialsap.core.columns import Bools, Floats
from trialsap.stats.regression.likelihood import Derivatives

Density = Callable[..., Derivatives]


def logit_binomial(y: Floats) -> Density:
    def density(eta: Floats) -> Derivatives:
        odds = np.exp(-np.abs(eta))
        lesser = odds / (1 + odds)
        above = eta > 0
        residual = y - above + np.copysign(lesser, above - 0.5)
        return (y - above) * eta - np.log1p(odds), [residual], [[lesser * (lesser - 1)]]

    return density


def log_binomial(y: Floats, *, capped: bool = False) -> Density:
    """An event's term runs on past a risk of 1, which keeps the sum concave. If `capped` it stops there."""
    event = y > 0

    def density(eta: Floats) -> Derivatives:
        inside = eta < 0
        safe = np.where(inside & ~event, eta, -1.0)
        spared = -np.expm1(safe)
        odds = np.where(inside & ~event, np.exp(safe) / spared, 0.0)
        counted = event & inside if capped else event
        value = np.where(event, counted * eta, np.where(inside, np.log(spared), -np.inf))
        return value, [counted - odds], [[-odds * (1 + odds)]]

    return density


def identity_binomial(y: Floats) -> Density:
    """Only the risk of what happened has to be positive, so that the maximum may lie outside 0 to 1."""
    sign = 2 * y - 1

    def density(eta: Floats) -> Derivatives:
        chance = 1 - y + sign * eta
        return np.log(chance), [sign / chance], [[-(chance**-2)]]

    return density


def poisson(y: Floats, offset: Floats | float = 0.0, weights: Floats | float = 1.0) -> Density:
    constant = special.gammaln(y + 1) if y.max() > 1 else 0.0

    def density(eta: Floats) -> Derivatives:
        eta = eta + offset
        mean = np.exp(eta)
        return weights * (y * eta - mean - constant), [weights * (y - mean)], [[-weights * mean]]

    return density


def negative_binomial(y: Floats, offset: Floats | float = 0.0) -> Density:
    """NB2, with variance mean + k mean². The second predictor is log k, the same in every row."""
    counts, position = np.unique(y, return_inverse=True)
    positive = np.where(counts > 0, counts, 1.0)

    def density(eta: Floats, log_k: Floats) -> Derivatives:
        size = np.exp(-log_k[0])
        ways = np.where(counts > 0, -special.betaln(positive, size) - np.log(positive), 0.0)[position]
        digamma = (special.digamma(counts + size) - special.digamma(size))[position]
        trigamma = (special.zeta(2, counts + size) - special.zeta(2, size))[position]
        excess = np.exp(eta + offset) / size
        spread, share = np.log1p(excess), excess / (1 + excess)
        slope = y - (y + size) * share
        by_k = slope + size * (spread - digamma)
        both = -slope * share
        twice = both + size * (share - spread + digamma + size * trigamma)
        value = ways + y * (eta + offset + log_k) - (y + size) * spread
        return value, [slope, by_k], [[-(y + size) * share / (1 + excess), both], [both, twice]]

    return density


def gamma_mean(y: Floats) -> Density:
    """The gamma model with a log link and a shape of 1, whose coefficients are those of any shape."""

    def density(eta: Floats) -> Derivatives:
        ratio = y * np.exp(-eta)
        return -eta - ratio, [ratio - 1], [[-ratio]]

    return density


def gamma(y: Floats) -> Density:
    """The second predictor is the logarithm of the shape, the same in every row."""
    log_y = np.log(y)

    def density(eta: Floats, log_shape: Floats) -> Derivatives:
        shape, ratio = np.exp(log_shape[0]), y * np.exp(-eta)
        core = shape * (log_shape + log_y - eta - ratio)
        slope, by_shape = shape * (ratio - 1), core + shape * (1 - special.digamma(shape))
        twice = by_shape + shape * (1 - shape * special.zeta(2, shape))
        return core - log_y - special.gammaln(shape), [slope, by_shape], [[-shape * ratio, slope], [slope, twice]]

    return density


def cumulative_logit(lowest: Bools, highest: Bools) -> Density:
    """The predictors are the log odds of reaching a row's level and of passing it. The flags mark the end levels."""
    bottom, top = np.where(lowest, np.inf, 0.0), np.where(highest, -np.inf, 0.0)

    def density(reach: Floats, beyond: Floats) -> Derivatives:
        reach, beyond = reach + bottom, beyond + top
        gap = -np.expm1(beyond - reach)
        value = special.log_expit(reach) + special.log_expit(-beyond) + np.log(gap)
        short, past, odds = special.expit(-reach), special.expit(beyond), (1 - gap) / gap
        both = odds * (1 + odds)
        second = [[-short * (1 - short) - both, both], [both, -past * (1 - past) - both]]
        return value, [short + odds, -past - odds], second

    return density
