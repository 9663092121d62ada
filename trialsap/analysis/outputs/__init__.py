"""The numbers that outputs need beyond the analyses: summaries, counts of events, curves."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

from trialsap.core.dataset import Dataset
from trialsap.core.results import Result, Results
from trialsap.plan.outputs import OutputSpec
from trialsap.plan.outputs.base import modules_of

if TYPE_CHECKING:
    from trialsap.plan.model import Plan

Measure = Callable[["Plan", Dataset | None, Any, Results], Iterable[Result]]
"""Gives the rows of one output, whose `analysis` is then set to its id. With no dataset, the rows of its shell."""


def measure(plan: "Plan", dataset: Dataset | None, outputs: Sequence[OutputSpec], results: Results) -> list[Result]:
    """The rows that these outputs add to the results of the analyses."""
    return [
        row if row.analysis == piece.id else replace(row, analysis=piece.id)
        for output in outputs
        for piece in output.pieces()
        if piece.kind in _measures()
        for row in _measures()[piece.kind](plan, dataset, piece, results)
    ]


@cache
def _measures() -> dict[str, Measure]:
    return {kind: one for module in modules_of(f"{__name__}.kinds") for kind, one in module.MEASURES.items()}
