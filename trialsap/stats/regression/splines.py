"""Restricted cubic splines (Harrell 2015, Regression Modeling Strategies, section 2.4.5)."""

import numpy as np

from trialsap.core.columns import Floats
from trialsap.stats.fit import FitError

OUTER = {3: 0.1, 4: 0.05, 5: 0.05, 6: 0.05, 7: 0.025}


def default_knots(values: Floats, count: int) -> Floats:
    """Knots at evenly spaced quantiles, from the outer ones that Harrell recommends."""
    knots = np.quantile(values, np.linspace(OUTER[count], 1 - OUTER[count], count))
    if (np.diff(knots) <= 0).any():
        raise FitError(f"there are too few distinct values to place {count} knots")
    return knots


def restricted_cubic(values: Floats, knots: Floats) -> Floats:
    """The values themselves, then a column for each knot but the last two. The curve is straight outside the knots."""
    span = knots[-1] - knots[0]
    cubes = np.maximum((values[:, None] - knots) / span, 0) ** 3
    share = (knots[-1] - knots[:-2]) / (knots[-1] - knots[-2])
    return np.column_stack([values, span * (cubes[:, :-2] - cubes[:, [-2]] * share + cubes[:, [-1]] * (share - 1))])
