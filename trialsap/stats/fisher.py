"""Fisher's exact test of an r x c table: the chance, given the margins, of a table no likelier than the one seen.

A table is less likely the larger its weight, which here is the sum of the log factorials of its cells.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import special

from trialsap.core.columns import Floats, Ints
from trialsap.stats.contingency import occupied
from trialsap.stats.fit import FitError

TIE = 1e-7
MOST_EDGES = 60_000_000
MOST_HELD = 1_000_000
EDGES_A_NODE = 2_000
"""The fixed cost of visiting a node, in edges."""


class TooLarge(FitError):
    """Enumeration would pass its limits. They count work and not seconds, so every machine gives the same answer."""

    def __init__(self) -> None:
        super().__init__("the table is too large to enumerate")


class _Paths(NamedTuple):
    """Partly filled tables: the row totals that remain (as one number), the weight so far and the probability."""

    node: Ints
    weight: Floats
    mass: Floats


def fisher_exact(table: Ints) -> float:
    """The exact p-value, by a network algorithm after Mehta and Patel (1983). Raises `TooLarge`."""
    table = occupied(table)
    if min(table.shape) < 2:
        return 1.0
    network = _Network(table if table.shape[0] <= table.shape[1] else table.T)
    paths = _Paths(np.array([network.rows @ network.radix]), np.zeros(1), np.ones(1))
    for stage in range(len(network.columns) - 1):
        if len(paths.node):
            paths = network.fill(stage, paths)
    return min(network.p, 1.0)


class _Network:
    """Fills the columns from the smallest, and settles a path as soon as all its completions fall on one side."""

    def __init__(self, table: Ints) -> None:
        self.rows, self.columns = np.sort(table.sum(axis=1)), np.sort(table.sum(axis=0))
        if math.prod(int(total) + 1 for total in self.rows) >= 2**62:
            raise TooLarge
        self.radix = np.cumprod([1, *(self.rows[:-1] + 1)])
        self.log_factorial = special.gammaln(np.arange(table.sum() + 1) + 1.0)
        self.threshold = self.log_factorial[table].sum() - TIE
        self.p, self.edges = 0.0, 0

    def fill(self, stage: int, paths: _Paths) -> _Paths:
        """The paths that are still open once the column `stage` is filled."""
        starts = np.flatnonzero(np.diff(paths.node, prepend=-1))
        splits = _splits(int(self.columns[stage]), self.rows)
        self.edges += len(starts) * (splits.shape[1] + EDGES_A_NODE)
        if self.edges > MOST_EDGES:
            raise TooLarge
        opened, held = [], 0
        for found in self._extend(stage, paths, starts, splits):
            opened.append(found)
            held += len(found.node)
            if held > 2 * MOST_HELD:
                opened = [_merged(opened)]
                held = len(opened[0].node)
                self.edges += 10 * MOST_HELD
                if held > MOST_HELD or self.edges > MOST_EDGES:
                    raise TooLarge
        self.edges += 5 * held
        return _merged(opened)

    def _extend(self, stage: int, paths: _Paths, starts: Ints, splits: Ints) -> Iterator[_Paths]:
        log_factorial, later = self.log_factorial, self.columns[stage + 1 :]
        total, rest = self.columns[stage], later.sum()
        log_ways = log_factorial[total + rest] - log_factorial[total] - log_factorial[rest]
        least, split_weights = self._least_weight(later), log_factorial[splits].sum(axis=0)
        for start, end in zip(starts, [*starts[1:], len(paths.node)], strict=True):
            remaining = paths.node[start] // self.radix % (self.rows + 1)
            weights, masses = paths.weight[start:end], paths.mass[start:end]
            fits = (splits <= remaining[:, None]).all(axis=0)
            left, added = remaining[:, None] - splits.compress(fits, axis=1), split_weights[fits]
            most = log_factorial[left].sum(axis=0)
            chance = np.exp(log_factorial[remaining].sum() - log_ways - added - most)
            surely = np.searchsorted(weights, self.threshold - added - least[left].sum(axis=0))
            self.p += float(chance @ np.append(np.cumsum(masses[::-1])[::-1], 0.0)[surely])
            if len(later) == 1:
                continue
            never = np.searchsorted(weights, self.threshold - added - np.minimum(most, log_factorial[later].sum()))
            counts = np.maximum(surely - never, 0)
            if counts.sum() > MOST_HELD:
                raise TooLarge
            live = np.flatnonzero(counts)
            counts = counts[live]
            edge = np.repeat(live, counts)
            path = np.arange(len(edge)) + np.repeat(never[live] - np.cumsum(counts) + counts, counts)
            node = np.repeat(self.radix @ np.sort(left[:, live], axis=0), counts)
            yield _Paths(node, weights[path] + added[edge], masses[path] * chance[edge])

    def _least_weight(self, columns: Ints) -> Floats:
        """For each row total, its share of a lower bound on the weight of these columns: the Lagrangian dual."""
        if len(columns) == 1:
            return self.log_factorial
        expected = np.outer(np.arange(self.rows[-1] + 1), columns / columns.sum())
        mode = np.floor(expected)
        return (special.gammaln(mode + 1) + special.xlogy(expected - mode, expected)).sum(axis=1)


def _splits(total: int, limits: Ints) -> Ints:
    """As columns, every way to share `total` among the rows with none above its limit."""
    parts, left = np.zeros((0, 1), dtype=np.intp), np.array([total])
    for row, limit in enumerate(limits):
        fewest = np.maximum(left - limits[row + 1 :].sum(), 0)
        counts = np.minimum(left, limit) - fewest + 1
        if counts.sum() > MOST_HELD:
            raise TooLarge
        taken = np.arange(counts.sum()) + np.repeat(fewest - np.cumsum(counts) + counts, counts)
        parts, left = np.vstack([np.repeat(parts, counts, axis=1), taken]), np.repeat(left, counts) - taken
    return parts


def _merged(pieces: list[_Paths]) -> _Paths:
    """The paths in order of node and weight, with those that agree in both made one."""
    if not any(len(piece.node) for piece in pieces):
        return _Paths(np.zeros(0, dtype=np.intp), np.zeros(0), np.zeros(0))
    node, weight, mass = (np.concatenate(part) for part in zip(*pieces, strict=True))
    order = np.lexsort((weight, node))
    node, weight = node[order], weight[order]
    first = np.flatnonzero((np.diff(node, prepend=-1) != 0) | (np.diff(weight, prepend=0.0) > 1e-10))
    return _Paths(node[first], weight[first], np.add.reduceat(mass[order], first))


def fisher_monte_carlo(table: Ints, draws: int, random: "np.random.Generator") -> float:
    """The p-value from random tables with the same margins. The table seen counts as one more, so it is never 0."""
    table = occupied(table)
    log_factorial = special.gammaln(np.arange(table.sum() + 1) + 1.0)
    threshold, extreme = log_factorial[table].sum() - TIE, 0
    for done in range(0, draws, 50_000):
        size = min(50_000, draws - done)
        remaining, weight = np.repeat(table.sum(axis=1)[:, None], size, axis=1), np.zeros(size)
        for total in table.sum(axis=0)[:-1]:
            to_place, below = np.full(size, total), remaining.sum(axis=0)
            for row in remaining:
                below -= row
                cell = random.hypergeometric(row, below, to_place) if below.any() else to_place
                weight += log_factorial[cell]
                row -= cell
                to_place = to_place - cell
        extreme += int((weight + log_factorial[remaining].sum(axis=0) >= threshold).sum())
    return (extreme + 1) / (draws + 1)


def fragility_index(table: Ints, alpha: float) -> int:
    """Non-events turned to events in the row with the lower risk until p is at least `alpha` (Walsh et al. 2014).

    The table is 2 x 2, with the events in its second column.
    """
    changed = table.copy()
    lower = int(np.argmin(table[:, 1] / table.sum(axis=1)))
    for added in range(table[lower, 0] + 1):
        if fisher_exact(changed) >= alpha:
            return added
        changed[lower] += (-1, 1)
    raise FitError("no number of added events makes the result non-significant")
