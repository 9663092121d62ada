"""The proportional-odds model (McCullagh 1980), for the odds of a higher level. `x` holds no constant."""

import math

import numpy as np
from scipy import special

from trialsap.core.columns import Bools, Floats, Ints
from trialsap.stats.fit import Fit, FitError, Separation
from trialsap.stats.regression import families, mixed
from trialsap.stats.regression.likelihood import SATURATED, Likelihood, as_fit, finite_maximum, group_sums, sandwich
from trialsap.stats.regression.newton import Point, invert

MOST_LEVELS = 300


def proportional_odds(x: Floats, y: Floats, *, random: Ints | None = None, clusters: Ints | None = None) -> Fit:
    """Errors are from the observed information, or with `clusters` from a sandwich over them."""
    likelihood, point = _maximum(x, y)
    count = x.shape[1]
    if random is not None:
        mixed.refuse_uniform_groups(y, random)
        return mixed.maximum(likelihood, random, point.parameters).fit(count)
    if clusters is not None:
        scores = group_sums(likelihood.scores(point.parameters), clusters)
        return sandwich(point.parameters[:count], invert(point.information), scores)
    return as_fit(point, count)


def score_test(x: Floats, y: Floats) -> tuple[float, int]:
    """Rao's test against a slope for each cut point (Peterson and Harrell 1990), and its degrees of freedom."""
    _, point = _maximum(x, y)
    count, cuts = x.shape[1], len(point.parameters) - x.shape[1]
    if cuts < 2:
        raise FitError("the outcome has only two levels, whose odds are always proportional")
    if cuts * (count + 1) > 2000:
        raise FitError("there are too many levels and terms to test")
    predictors = point.parameters[count:, None] + x @ point.parameters[:count]
    above = special.expit(predictors)
    slopes, chances = above * (1 - above), -np.diff(above, axis=0, prepend=1, append=0)
    z, level = np.column_stack([np.ones(len(x)), x]), np.unique(y, return_inverse=True)[1]
    seen = (np.arange(cuts + 1)[:, None] == level) / np.maximum(chances, 1e-300)
    score = ((slopes * np.diff(seen, axis=0)) @ z).ravel()
    information, inverse = np.zeros((cuts, count + 1, cuts, count + 1)), 1 / np.maximum(chances, 1e-300)
    for cut in range(cuts):
        information[cut, :, cut] = (z.T * (slopes[cut] ** 2 * (inverse[cut] + inverse[cut + 1]))) @ z
        if cut:
            beside = -(z.T * (slopes[cut] * slopes[cut - 1] * inverse[cut])) @ z
            information[cut, :, cut - 1] = information[cut - 1, :, cut] = beside
    return float(score @ invert(information.reshape(len(score), -1)) @ score), count * (cuts - 1)


def _maximum(x: Floats, y: Floats) -> tuple[Likelihood, Point]:
    """The parameters are the coefficients, then the log odds of passing each level that occurs but the last."""
    _, level, counts = np.unique(y, return_inverse=True, return_counts=True)
    cuts = len(counts) - 1
    if not cuts:
        raise Separation(np.ones(len(y), dtype=bool))
    if cuts >= MOST_LEVELS:
        raise FitError(f"the outcome has {cuts + 1:,} distinct values, too many for an ordinal model")
    lowest, highest, limit = level == 0, level == cuts, -math.log(SATURATED)
    reach = np.column_stack([x * ~lowest[:, None], level[:, None] - 1 == np.arange(cuts)])
    beyond = np.column_stack([x * ~highest[:, None], level[:, None] == np.arange(cuts)])
    likelihood = Likelihood((reach, beyond), families.cumulative_logit(lowest, highest), shifted=2)
    start = np.append(np.zeros(x.shape[1]), -special.logit(np.cumsum(counts)[:-1] / len(y)))

    def saturated(reach: Floats, beyond: Floats) -> list[Bools]:
        return [lowest | (reach > limit), highest | (beyond < -limit)]

    return likelihood, finite_maximum(likelihood, start, saturated)
