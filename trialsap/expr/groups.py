"""Statistics of values in groups, all groups at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from trialsap.core.columns import Bools, Floats, Ints


def ranks_of(values: Floats) -> tuple[Ints, int]:
    """Each value's place among the distinct values, from 0, with missing ones last; and how many places there are."""
    distinct = np.unique(values)
    return np.searchsorted(distinct, values), len(distinct)


def all_known(columns: Sequence[Floats]) -> Bools:
    return reduce(np.logical_and, [~np.isnan(column) for column in columns])


def group_numbers(keys: Sequence[Floats]) -> tuple[Ints, int]:
    """A number for each combination of the keys, in their order; and how many there are."""
    numbers, count = ranks_of(keys[0])
    for key in keys[1:]:
        places, width = ranks_of(key)
        numbers, count = ranks_of((numbers * width + places).astype(float))
    return numbers, count


@dataclass(frozen=True, eq=False)
class Groups:
    """Known `values`, in order of `group`, which runs from 0 to below `size`. An empty group's statistic is NaN."""

    group: Ints
    values: Floats
    size: int

    @cached_property
    def counts(self) -> Ints:
        return np.bincount(self.group, minlength=self.size)

    @cached_property
    def starts(self) -> Ints:
        return np.cumsum(self.counts) - self.counts

    @cached_property
    def filled(self) -> Bools:
        return self.counts > 0

    def at(self, places: Ints | int) -> Floats:
        """Each group's value at a place within it, from 0."""
        result = np.full(self.size, np.nan)
        result[self.filled] = self.values[(self.starts + places)[self.filled]]
        return result

    def reduced(self, combine: np.ufunc) -> Floats:
        result = np.full(self.size, np.nan)
        if len(self.values):
            result[self.filled] = combine.reduceat(self.values, self.starts[self.filled])
        return result

    def sorted(self) -> "Groups":
        """With each group's values from low to high."""
        distinct = np.unique(self.values)
        keys = np.sort(self.group * len(distinct) + np.searchsorted(distinct, self.values))
        return Groups(self.group, distinct[keys - self.group * len(distinct)], self.size)

    def count(self) -> Floats:
        return self.counts.astype(float)

    def distinct(self) -> Floats:
        values = self.sorted().values
        new = np.ones(len(values), dtype=bool)
        new[1:] = (values[1:] != values[:-1]) | (self.group[1:] != self.group[:-1])
        return np.bincount(self.group[new], minlength=self.size).astype(float)

    def sum(self) -> Floats:
        return self.reduced(np.add)

    def mean(self) -> Floats:
        return self.sum() / self.counts

    def sd(self) -> Floats:
        squares = Groups(self.group, np.square(self.values - self.mean()[self.group]), self.size).sum()
        return np.where(self.counts > 1, np.sqrt(squares / (self.counts - 1)), np.nan)

    def min(self) -> Floats:
        return self.reduced(np.minimum)

    def max(self) -> Floats:
        return self.reduced(np.maximum)

    def first(self) -> Floats:
        return self.at(0)

    def last(self) -> Floats:
        return self.at(self.counts - 1)

    def quantile(self, share: float) -> Floats:
        """By SAS's definition 5: the empirical distribution function, averaged at its steps."""
        ordered, position = self.sorted(), np.round(self.counts * share, 8)
        below, above = (
            ordered.at(np.clip(place, 0, np.maximum(self.counts - 1, 0)).astype(np.intp))
            for place in (np.ceil(position) - 1, np.floor(position))
        )
        return below / 2 + above / 2

    def median(self) -> Floats:
        return self.quantile(0.5)
