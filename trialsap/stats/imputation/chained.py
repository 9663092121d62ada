"""Imputation by chained equations (van Buuren 2007)."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from trialsap.core.columns import Floats
from trialsap.stats.fit import FitError
from trialsap.stats.imputation import levels, numbers
from trialsap.stats.imputation.variates import Draw, Variate


class Chained:
    """Each imputation is its own chain.

    A first pass fills the variables from the least to the most missing, each from those before it. That is already a
    proper imputation where the gaps are monotone. Otherwise `cycles` more follow, each variable from all the others.
    """

    def __init__(self, variates: Sequence[Variate], donors: int = 5, cycles: int | None = None) -> None:
        self.donors = donors
        self.incomplete = sorted((each for each in variates if each.gaps.any()), key=lambda each: each.gaps.sum())
        self.cycles = self._needed_cycles() if cycles is None else cycles
        complete = [(each, _coded(each)) for each in variates if not each.gaps.any()]
        complete += [(each, (~each.eligible)[None].astype(float)) for each in variates if not each.eligible.all()]
        blocks = [*complete, *((each, _coded(each)) for each in self.incomplete)]
        self.design: Floats = np.vstack([block for _, block in blocks])
        self.edges = np.cumsum([0, *(len(block) for _, block in blocks)])[len(complete) :].tolist()
        self.predictors = [
            np.flatnonzero([target.name not in each.hidden_from for each, block in blocks for _ in block])
            for target in self.incomplete
        ]
        self.rows = [(np.flatnonzero(each.observed), np.flatnonzero(each.gaps)) for each in self.incomplete]
        self.starts: dict[tuple[int, bool], Floats | None] = {}

    def warm(self, random: np.random.Generator) -> None:
        """Runs a short chain whose parameters then start the fits of every imputation, to save Newton steps."""
        self._run(random, self.starts, min(self.cycles, 1))

    def draw(self, random: np.random.Generator) -> dict[str, Draw]:
        return self._run(random, dict(self.starts), self.cycles)

    def _needed_cycles(self) -> int:
        """None for monotone gaps. Otherwise so many that the share of rows with a gap, to that power, is 1 in 1,000.

        That is at least 3, and at most 10, or 20 where a variable is more than half missing.
        """
        if not any((earlier.gaps & later.observed).any() for earlier, later in pairwise(self.incomplete)) and all(
            each.eligible.all() for each in self.incomplete[1:-1]
        ):
            return 0
        share = float(np.any([each.gaps for each in self.incomplete], axis=0).mean())
        most = 20 if self.incomplete[-1].gaps.mean() > 0.5 else 10
        return min(max(math.ceil(math.log(1e-3) / math.log(min(share, 0.99))), 3), most)

    def _run(
        self, random: np.random.Generator, starts: dict[tuple[int, bool], Floats | None], cycles: int
    ) -> dict[str, Draw]:
        design, draws = self.design.copy(), {}
        for cycle in range(cycles + 1):
            for place, variate in enumerate(self.incomplete):
                first, last = self.edges[place : place + 2]
                seen = self.predictors[place]
                others = design[seen[(seen < first) | ((seen >= last) & (cycle > 0))]]
                key = (place, cycle > 0)
                try:
                    draws[variate.name], starts[key] = self._step(place, others, random, starts.get(key))
                except FitError as error:
                    raise FitError(f"{variate.name} could not be imputed, as {error}") from None
                design[first:last, self.rows[place][1]] = variate.encode(draws[variate.name].values)
        return draws

    def _step(
        self, place: int, others: Floats, random: np.random.Generator, start: Floats | None
    ) -> tuple[Draw, Floats | None]:
        variate, (observed, gaps) = self.incomplete[place], self.rows[place]
        x, y, wanted = others.take(observed, axis=1), variate.values[observed], others.take(gaps, axis=1)
        if variate.model == "predictive_mean_matching":
            return numbers.matching(x, y, wanted, random, self.donors), None
        if variate.model == "linear":
            return numbers.linear(x, y, wanted, random), None
        return levels.draw_level(variate.model, x, y, wanted, random, start)


def _coded(variate: Variate) -> Floats:
    return np.nan_to_num(variate.encode(variate.values))
