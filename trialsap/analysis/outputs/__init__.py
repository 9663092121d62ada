"""The numbers that outputs need beyond the analyses: summaries, counts of events, curves."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from trialsap.analysis.outputs.describing import Describer
from trialsap.analysis.outputs.source import Source
from trialsap.core.dataset import Dataset
from trialsap.core.results import OVERALL, Result, Results
from trialsap.plan.model import Plan
from trialsap.plan.outputs import OutputSpec
from trialsap.plan.outputs.base import modules_of
from trialsap.plan.outputs.picking import population_of

Measure = Callable[[Plan, Dataset | None, Any, Results], Iterable[Result]]
"""Gives the rows of one output, whose `analysis` is then set to its id. With no dataset, the rows of its shell."""


def measure(plan: Plan, dataset: Dataset | None, outputs: Sequence[OutputSpec], results: Results) -> list[Result]:
    """The rows that these outputs add to the results of the analyses."""
    rows: list[Result] = []
    for piece in {piece.id: piece for output in outputs for piece in (output, *output.pieces())}.values():
        rows += _counts(plan, dataset, piece)
        if piece.kind in _measures():
            found = _measures()[piece.kind](plan, dataset, piece, results)
            rows += [row if row.analysis == piece.id else replace(row, analysis=piece.id) for row in found]
    return rows


def _counts(plan: Plan, dataset: Dataset | None, output: OutputSpec) -> Iterator[Result]:
    """For each quote that is a count: those who meet its condition, and those for whom it is known."""
    source, population = Source(plan, dataset), population_of(plan, output)
    for name, quote in output.quotes.items():
        if quote.count:
            values = source.evaluate(quote.count, None).values[source.members(population, None)]
            describer = Describer(source, output.id, population, ())
            yield describer.row(f"{{{name}}}", "events", float(np.nansum(values)), arm=OVERALL)
            yield describer.row(f"{{{name}}}", "n", (~np.isnan(values)).sum(), arm=OVERALL)


@cache
def _measures() -> dict[str, Measure]:
    return {kind: one for module in modules_of(f"{__name__}.kinds") for kind, one in module.MEASURES.items()}
