"""A variable with gaps, how it is coded as a predictor, and one draw of its missing values."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from trialsap.core.columns import Bools, Floats


@dataclass(frozen=True, eq=False)
class Variate:
    """Numbers, or the codes of levels, with NaN for missing.

    Only the `eligible` rows are fitted or filled. `model` names its model in chained equations, where it does not
    predict the variables in `hidden_from`.
    """

    name: str
    values: Floats
    eligible: Bools
    categorical: bool
    model: str
    hidden_from: frozenset[str] = frozenset()

    @cached_property
    def observed(self) -> Bools:
        return self.eligible & ~np.isnan(self.values)

    @cached_property
    def gaps(self) -> Bools:
        return self.eligible & np.isnan(self.values)

    @cached_property
    def levels(self) -> Floats:
        """The distinct values, from low to high."""
        return np.unique(self.values[~np.isnan(self.values)])

    @cached_property
    def _scale(self) -> tuple[float, float]:
        known = self.values[~np.isnan(self.values)]
        return float(known.mean()), float(known.std()) or 1.0

    def encode(self, values: Floats) -> Floats:
        """One row of the result for each predictor: a standard score, or an indicator for each level but the first."""
        if self.categorical:
            return np.where(np.isnan(values), np.nan, values == self.levels[1:, None])
        return ((values - self._scale[0]) / self._scale[1])[None]

    def unscale(self, scores: Floats) -> Floats:
        return self._scale[0] + self._scale[1] * scores


@dataclass(frozen=True, eq=False)
class Draw:
    """Values for a variable's gaps. Those of a logistic or ordinal model are `levels`, by where `latent` cuts."""

    values: Floats
    latent: Floats | None = None
    cuts: Floats | None = None
    levels: Floats | None = None

    def shifted(self, delta: Floats) -> Floats:
        """The values had the mean, or the log odds of a higher level, been greater by `delta`."""
        if self.latent is None or self.cuts is None or self.levels is None:
            return self.values + delta
        return self.levels[np.searchsorted(self.cuts, self.latent + delta)]
