"""The mean outcome among those who would survive in either arm (the survivor average causal effect).

Each estimator reweights the survivors who have a value. These stand for all the survivors of their arm.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from trialsap.core.columns import Bools, Floats
from trialsap.stats.fit import FitError, Separation
from trialsap.stats.regression.glm import logistic


@dataclass(frozen=True, eq=False)
class Group:
    """Everyone in one arm. `outcome` is NaN for the dead, and for survivors with no value."""

    alive: Bools
    outcome: Floats

    @property
    def measured(self) -> Bools:
        return self.alive & ~np.isnan(self.outcome)

    @property
    def values(self) -> Floats:
        return self.outcome[self.measured]

    @property
    def survival(self) -> float:
        return float(self.alive.mean())


@dataclass(frozen=True, eq=False)
class Weighted:
    """A weighted mean of `values`, and its variance. The `weights` sum to 1."""

    values: Floats
    weights: Floats
    variance: float

    @property
    def mean(self) -> float:
        return float(self.weights @ self.values)

    @property
    def effective_size(self) -> float:
        """The number of equally weighted values that would be as informative (Kish 1965)."""
        return float(1 / (self.weights @ self.weights))

    def distribution(self, points: Floats) -> Floats:
        """The weighted proportion of the values that are at most each of `points`."""
        order = np.argsort(self.values)
        below = np.minimum(np.append(0.0, np.cumsum(self.weights[order])), 1.0)
        return below[np.searchsorted(self.values[order], points, side="right")]


@dataclass(frozen=True, eq=False)
class Effect:
    """The two arms' means, and the standard error of their difference."""

    treated: Weighted
    control: Weighted
    se: float

    @property
    def difference(self) -> float:
        return self.treated.mean - self.control.mean


@dataclass(frozen=True, eq=False)
class SurvivalModel:
    """One arm's logistic model of survival.

    `other` is its probability for each participant of the other arm and `slopes` the derivatives of those in its
    coefficients. `influence` is the change in the coefficients that is due to each of its own participants.
    """

    other: Floats
    slopes: Floats
    influence: Floats


def trimmed(treated: Group, control: Group, *, lowest: bool) -> Effect:
    """Drop the excess survivors of the arm with more of them, from its `lowest` values or else its highest.

    The two bound the effect (Zhang and Rubin 2003). The variance allows for the fraction trimmed being estimated
    (Lee 2009).
    """
    better, worse = _by_survival(treated, control)
    kept, values = worse.survival / better.survival, better.values
    ranked = values if lowest else -values
    order = np.argsort(-ranked, kind="stable")
    weights = np.empty(len(values))
    weights[order] = np.clip(round(kept * len(values), 9) - np.arange(len(values)), 0, 1)
    excess = np.maximum(ranked - ranked[weights > 0].min(), 0) / kept
    log_kept_variance = sum((1 - group.survival) / group.alive.sum() for group in (better, worse))
    variance = excess.var(ddof=1) / len(values) + excess.mean() ** 2 * log_kept_variance
    return _effect(treated, better, Weighted(values, weights / weights.sum(), float(variance)), worse)


def tilted(treated: Group, control: Group, b: float) -> Effect:
    """Weight the arm with more survivors by exp(b * outcome). With equal survival neither arm is weighted."""
    better, worse = _by_survival(treated, control)
    exponent = better.values * (b if better.survival > worse.survival else 0.0)
    return _effect(treated, better, _weighted(better.values, np.exp(exponent - exponent.max())), worse)


def by_covariates(treated: Group, control: Group, of_treated: SurvivalModel, of_control: SurvivalModel) -> Effect:
    """Weight each survivor by their probability of surviving in the other arm (Hayden, Pauler and Schoenfeld 2005).

    The variance is by the delta method, and allows for both models of survival being estimated.
    """
    require_survivors(treated, control)
    means, direct, through_model = [], [], []
    for group, model in ((treated, of_control), (control, of_treated)):
        chances = model.other[group.measured]
        mean = _weighted(group.values, chances)
        deviations = group.values - mean.mean
        own = np.zeros(len(group.alive))
        own[group.measured] = mean.weights * deviations * math.sqrt(len(chances) / (len(chances) - 1))
        borrowed = model.influence @ (deviations @ model.slopes[group.measured]) / chances.sum()
        means.append(Weighted(mean.values, mean.weights, mean.variance + float(borrowed @ borrowed)))
        direct.append(own)
        through_model.append(borrowed)
    variance = np.square(direct[0] - through_model[1]).sum() + np.square(direct[1] - through_model[0]).sum()
    return Effect(means[0], means[1], math.sqrt(variance))


def survival_model(x: Floats, alive: Bools, other: Floats) -> SurvivalModel:
    """The model of one arm's rows `x`, led by ones, applied to the `other` arm's. With no deaths, all would survive."""
    if alive.all():
        return SurvivalModel(np.ones(len(other)), np.zeros(other.shape), np.zeros(x.shape))
    try:
        fit = logistic(x, alive.astype(float))
    except Separation:
        raise FitError("in one arm the predictors tell survival perfectly for some participants") from None
    own, chances = special.expit(x @ fit.coefficients), special.expit(other @ fit.coefficients)
    influence = (x * (alive - own)[:, None]) @ fit.covariance
    return SurvivalModel(chances, other * (chances * (1 - chances))[:, None], influence)


def require_survivors(*groups: Group) -> None:
    if min(len(group.values) for group in groups) < 2:
        raise FitError("an arm has fewer than two survivors with a value")


def _by_survival(treated: Group, control: Group) -> tuple[Group, Group]:
    require_survivors(treated, control)
    return (treated, control) if treated.survival >= control.survival else (control, treated)


def _weighted(values: Floats, weights: Floats) -> Weighted:
    weights = weights / weights.sum()
    influence = weights * (values - weights @ values)
    return Weighted(values, weights, float(influence @ influence) * len(values) / (len(values) - 1))


def _effect(treated: Group, better: Group, reweighted: Weighted, worse: Group) -> Effect:
    plain = _weighted(worse.values, np.ones(len(worse.values)))
    se = math.sqrt(reweighted.variance + plain.variance)
    return Effect(reweighted, plain, se) if better is treated else Effect(plain, reweighted, se)
