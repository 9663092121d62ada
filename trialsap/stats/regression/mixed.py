"""A normal random intercept, by maximum likelihood with adaptive Gauss-Hermite quadrature (Liu and Pierce 1994).

The last parameter is the intercept's standard deviation, which multiplies a standard normal variable. The gradient
and the observed information are posterior moments (Louis 1982), taken at the same nodes.
"""

import math
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise

import numpy as np

from trialsap.core.columns import Floats, Ints
from trialsap.stats.fit import Fit, FitError
from trialsap.stats.regression import families, glm
from trialsap.stats.regression.likelihood import Derivatives, Likelihood, as_fit, sandwich
from trialsap.stats.regression.linear import NO_VARIANCE
from trialsap.stats.regression.newton import NOT_CONVERGED, Point, invert, maximise

NODES = (9, 21, 51, 101, 151)
"""Each but the last is tried in turn, until the next would not change the log likelihood."""
GREATEST_SD = 15.0
APPROXIMATE = "The integral over the random intercept is accurate only to a tenth of a standard error."


@cache
def _rule(count: int) -> tuple[Floats, Floats]:
    return np.polynomial.hermite_e.hermegauss(count)


class Marginal:
    """A likelihood with the random intercept integrated out."""

    def __init__(self, likelihood: Likelihood, groups: Ints) -> None:
        self.likelihood, self.groups = likelihood, groups
        sizes = np.bincount(groups)
        self.order, self.starts = np.argsort(groups, kind="stable"), np.cumsum(sizes) - sizes
        self.modes = np.zeros(len(sizes))

    def at(self, parameters: Floats, count: int) -> Point:
        nodes = self._nodes(parameters, count)
        if nodes is None:
            return Point.impossible(parameters)
        scores = self._scores(nodes)
        mean = np.einsum("qg,qgp->gp", nodes.posterior, scores)
        spread = ((scores - mean) * np.sqrt(nodes.posterior)[:, :, None]).reshape(-1, len(parameters))
        return Point(parameters, nodes.value, mean.sum(axis=0), self._information(nodes) - spread.T @ spread)

    def value(self, parameters: Floats, count: int) -> float:
        nodes = self._nodes(parameters, count)
        return -math.inf if nodes is None else nodes.value

    def group_scores(self, parameters: Floats, count: int) -> Floats:
        nodes = self._nodes(parameters, count)
        assert nodes is not None
        return np.einsum("qg,qgp->gp", nodes.posterior, self._scores(nodes))

    def _sums(self, values: Floats) -> Floats:
        return np.add.reduceat(values.take(self.order, axis=-1), self.starts, axis=-1)

    def _density(self, predictors: list[Floats], shift: Floats) -> Derivatives:
        moved = self.likelihood.shifted
        return self.likelihood.density(*(each + shift for each in predictors[:moved]), *predictors[moved:])

    def _posterior(self, predictors: list[Floats], sd: float, at: Floats) -> tuple[Floats, Floats, Floats]:
        """Each group's log posterior of its standardised intercept, with its slope and curvature."""
        values, first, second = self._density(predictors, sd * at[self.groups])
        moved = range(self.likelihood.shifted)
        slope = self._sums(np.sum([first[j] for j in moved], axis=0))
        bend = self._sums(np.sum([second[j][k] for j in moved for k in moved], axis=0))
        return self._sums(values) - at * at / 2, sd * slope - at, 1 - sd * sd * bend

    def _find_modes(self, predictors: list[Floats], sd: float) -> Floats | None:
        """Move `modes` by Newton's method in every group at once, and give the curvatures there."""
        modes = self.modes
        value, slope, curvature = self._posterior(predictors, sd, modes)
        for retreat in (0.0, 1.0, 3.0, 9.0):
            if not np.isfinite(value).all():
                modes = np.where(np.isfinite(value), modes, -math.copysign(retreat, sd))
                value, slope, curvature = self._posterior(predictors, sd, modes)
        if not np.isfinite(value + slope + curvature).all():
            return None
        damping = np.ones(len(modes))
        for _ in range(100):
            step = damping * slope / curvature
            if (step * slope).max() < 1e-10:
                break
            trial = self._posterior(predictors, sd, modes + step)
            better = trial[0] >= value - 1e-13 * np.abs(value)
            modes, damping = modes + better * step, np.where(better, np.minimum(2 * damping, 1), damping / 4)
            value, slope, curvature = (
                np.where(better, *two) for two in zip(trial, (value, slope, curvature), strict=True)
            )
        self.modes = modes
        return curvature

    def _nodes(self, parameters: Floats, count: int) -> "_Nodes | None":
        predictors, sd = self.likelihood.predictors(parameters[:-1]), float(parameters[-1])
        curvature = self._find_modes(predictors, sd)
        if curvature is None:
            return None
        roots, weights = _rule(count)
        at = self.modes + roots[:, None] / np.sqrt(curvature)
        spread = at.take(self.groups, axis=1)
        values, first, second = self._density(predictors, sd * spread)
        logs = self._sums(values) - at * at / 2 + (np.log(weights) + roots**2 / 2)[:, None]
        top = logs.max(axis=0)
        masses = np.exp(logs - top)
        total = masses.sum(axis=0)
        value = float((top + np.log(total) - np.log(2 * math.pi * curvature) / 2).sum())
        return _Nodes(value, masses / total, at, spread, (values, first, second)) if math.isfinite(value) else None

    def _scores(self, nodes: "_Nodes") -> Floats:
        """The gradient of each group at each node, were its intercept known."""
        designs, first = self.likelihood.designs, nodes.derivatives[1]
        order, starts = self.order, self.starts
        scores = np.zeros((*nodes.at.shape, designs[0].shape[1] + 1))
        for j, (design, slopes) in enumerate(zip(designs, first, strict=True)):
            ordered = slopes.take(order, axis=1)
            for column in np.flatnonzero(design.any(axis=0)):
                scores[:, :, column] += np.add.reduceat(ordered * design[order, column], starts, axis=1)
            if j < self.likelihood.shifted:
                scores[:, :, -1] += np.add.reduceat(ordered, starts, axis=1) * nodes.at
        return scores

    def _information(self, nodes: "_Nodes") -> Floats:
        """The posterior mean of the information, were the intercepts known."""
        designs, second, moved = self.likelihood.designs, nodes.derivatives[2], range(self.likelihood.shifted)
        weights = nodes.posterior.take(self.groups, axis=1)
        once = weights * nodes.spread
        block = self.likelihood.information([[np.einsum("qn,qn->n", weights, each) for each in row] for row in second])
        pairs = [(j, k) for j in range(len(designs)) for k in moved]
        edge = -np.sum([np.einsum("qn,qn->n", once, second[j][k]) @ designs[j] for j, k in pairs], axis=0)
        corner = -sum(np.einsum("qn,qn,qn->", once, nodes.spread, second[j][k]) for j in moved for k in moved)
        return np.block([[block, edge[:, None]], [edge, corner]])


@dataclass(frozen=True, eq=False)
class _Nodes:
    """The quadrature at some parameters. `posterior` and `at` are by node and group, and the rest by node and row."""

    value: float
    posterior: Floats
    at: Floats
    spread: Floats
    derivatives: Derivatives


@dataclass(frozen=True, eq=False)
class Maximum:
    """The maximum of a marginal likelihood, found with `nodes` nodes."""

    marginal: Marginal
    point: Point
    nodes: int
    notes: tuple[str, ...] = ()

    @property
    def sd(self) -> float:
        sd = abs(float(self.point.parameters[-1]))
        return sd if sd > 1e-4 else 0.0

    def intercepts(self) -> Floats:
        """The posterior mode of each group's intercept."""
        self.marginal.value(self.point.parameters, 1)
        return self.point.parameters[-1] * self.marginal.modes

    def fit(self, count: int, *, robust: bool = False) -> Fit:
        """The first `count` parameters. A `robust` fit has sandwich errors over the groups."""
        size = len(self.point.parameters) - (not self.sd)
        point = replace(self.point, information=self.point.information[:size, :size])
        fit = as_fit(point, count)
        if robust:
            scores = self.marginal.group_scores(point.parameters, self.nodes)[:, :size]
            fit = sandwich(fit.coefficients, invert(point.information), scores)
        return replace(fit, parameters={"random_variance": self.sd**2}, notes=self.notes if self.sd else (NO_VARIANCE,))


def maximum(likelihood: Likelihood, groups: Ints, start: Floats, sd: float = 0.4) -> Maximum:
    """`start` is the fit without the random intercept.

    Where the quadrature never settles, as when a risk is capped, the last maximum stands if the most nodes would
    move it by less than a tenth of a standard error.
    """
    marginal, parameters, best = Marginal(likelihood, groups), np.append(start, sd), None
    with np.errstate(all="ignore"):
        for count, finer in pairwise(NODES):
            try:
                point = maximise(partial(marginal.at, count=count), parameters, slack=1e-3, limit=30, reach=2)
            except FitError:
                continue
            if abs(point.parameters[-1]) > GREATEST_SD:
                raise FitError("the variance of the random intercept has no finite estimate")
            best = Maximum(marginal, point, count)
            if abs(marginal.value(point.parameters, finer) - point.value) < 1e-5:
                return best
            parameters = np.append(point.parameters[:-1], max(abs(point.parameters[-1]), 0.05))
        if best and (finest := marginal.at(best.point.parameters, NODES[-1])).finite:
            shift = math.sqrt(finest.score @ invert(best.point.information) @ finest.score)
            if shift < 0.1:
                return replace(best, notes=(APPROXIMATE,) * (shift > 0.01))
    raise FitError(f"{NOT_CONVERGED} with the random intercept")


def logistic(x: Floats, y: Floats, groups: Ints) -> Fit:
    start = glm.logistic(x, y).coefficients
    refuse_uniform_groups(y, groups)
    return maximum(Likelihood((x,), families.logit_binomial(y)), groups, start).fit(x.shape[1])


def log_binomial(x: Floats, y: Floats, groups: Ints) -> Fit:
    """A risk is capped at 1 in the far tail of the intercept. The fit fails if one reaches 1 at a group's mode."""
    start = glm.bounded_binomial(x, y, "log").coefficients
    refuse_uniform_groups(y, groups)
    best = maximum(Likelihood((x,), families.log_binomial(y, capped=True)), groups, start, 0.2)
    parameters = best.point.parameters
    glm.checked_risks(x @ parameters[:-1] + np.maximum(best.intercepts()[groups], 0), "log")
    return best.fit(x.shape[1])


def poisson(x: Floats, y: Floats, groups: Ints, offset: Floats | float = 0.0, robust: bool = False) -> Fit:
    return _poisson(x, y, groups, offset).fit(x.shape[1], robust=robust)


def negative_binomial(x: Floats, y: Floats, groups: Ints, offset: Floats | float = 0.0) -> Fit:
    plain, count = _poisson(x, y, groups, offset), x.shape[1]
    likelihood = glm.with_parameter(x, families.negative_binomial(y, offset))
    marginal, starts = Marginal(likelihood, groups), glm.log_dispersions(y)
    with np.errstate(all="ignore"):
        tried = [np.insert(plain.point.parameters, count, log_k) for log_k in starts]
        start = max(tried, key=lambda parameters: marginal.value(parameters, plain.nodes))
        if start is tried[0] and marginal.at(start, plain.nodes).score[count] <= 0:
            return glm.as_poisson(plain.fit(count))
    best = maximum(likelihood, groups, start[:-1], max(plain.sd, 0.2))
    fit = best.fit(count)
    return replace(fit, parameters={**fit.parameters, "dispersion": math.exp(best.point.parameters[count])})


def gamma(x: Floats, y: Floats, groups: Ints) -> Fit:
    """The shape is estimated by maximum likelihood with the rest."""
    plain = glm.gamma(x, y)
    dispersion = plain.parameters["dispersion"]
    start = np.append(plain.coefficients, -math.log(dispersion))
    best = maximum(glm.with_parameter(x, families.gamma(y)), groups, start, min(math.sqrt(dispersion), 1) / 2)
    fit = best.fit(x.shape[1])
    return replace(fit, parameters={**fit.parameters, "dispersion": math.exp(-best.point.parameters[-2])})


def refuse_uniform_groups(y: Floats, groups: Ints) -> None:
    """Levels that never differ within a group put the variance at infinity, or leave it undetermined."""
    one = np.empty(groups.max() + 1)
    one[groups] = y
    if (one[groups] == y).all():
        raise FitError("the outcome does not vary within the groups of the random intercept")


def _poisson(x: Floats, y: Floats, groups: Ints, offset: Floats | float) -> Maximum:
    return maximum(Likelihood((x,), families.poisson(y, offset)), groups, glm.poisson(x, y, offset).coefficients)
