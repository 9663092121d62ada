"""The rows of the data that a figure draws, by panel and by group."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from trialsap.analysis.changes import redefined
from trialsap.core.columns import Bools, Floats, Ints
from trialsap.core.dataset import Dataset
from trialsap.core.results import MAIN, Result
from trialsap.derive import evaluate
from trialsap.plan.model import Plan
from trialsap.plan.outputs.plots import OfData
from trialsap.plan.outputs.row_checks import visible


@dataclass(frozen=True, eq=False)
class Part:
    """The rows of one group in one panel. `blank` has the keys of its results."""

    rows: Bools
    blank: Result

    def result(self, statistic: str, value: float | None, **fields: Any) -> Result:
        return replace(self.blank, statistic=statistic, value=None if value is None else float(value), **fields)

    def drawn(self, **series: Any) -> Result:
        """The row `n`, which carries what is drawn."""
        return self.result("n", self.rows.sum(), series=series)


class Plotted:
    """One figure's view of the data."""

    def __init__(self, plan: Plan, dataset: Dataset, output: OfData) -> None:
        self.plan, self.output, self.table = plan, output, output.table(plan)
        self.dataset = dataset if output.analysis in (None, MAIN) else redefined(plan, dataset, output.analysis or "")
        owner = self.dataset.table(self.table).owner
        self.owner: Ints = np.arange(len(self.dataset.table(self.table))) if owner is None else owner

    def values(self, name: str) -> Floats:
        return self.dataset.column_on(name, self.table).values

    def evaluated(self, expression: str) -> Floats:
        return evaluate(self.plan, self.dataset, expression, self.table).values

    def has(self, name: str, level: str) -> Bools:
        return self.values(name) == self.plan.variables[name].type.labels.index(level)

    def parts(self, subject: str, needed: Sequence[Floats]) -> tuple[list[Part], list[Result]]:
        """The rows with all `needed` values by panel and group, and results that count those that are left out.

        The `term` of a row `missing` is `value`, `where`, or the grouping variable that has no level.
        """
        plan, output = self.plan, self.output
        population = output.population_for(plan, subject) if visible(plan, None, self.table) else ""
        rows = self.dataset.populations[population].members[self.owner] if population else self.owner >= 0
        whole = Result("missing", outcome=subject, population=population)
        groups = {g.key: np.all([self.has(*level) for level in g.levels], axis=0) for g in output.groups(plan)}
        left_out = []
        for term, unknown, dropped in self._filters(needed, list(groups.values())):
            if count := int((rows & unknown).sum()):
                left_out.append(replace(whole, value=count, term=term))
            rows = rows & ~unknown & ~dropped
        parts = [
            Part(rows & members & (self.has(output.panels, level) if output.panels else True), blank)
            for level in output.panel_levels(plan)
            for key, members in groups.items()
            for blank in [replace(whole, level=level, arm=key)]
        ]
        return parts, left_out

    def _filters(self, needed: Sequence[Floats], groups: Sequence[Bools]) -> Iterator[tuple[str, Bools, Bools]]:
        """In turn: why rows may be lacking something, which are, and which the plan itself leaves out."""
        nobody = self.owner < 0
        if self.output.where:
            holds = self.evaluated(self.output.where)
            yield "where", np.isnan(holds), holds == 0
        for name in filter(None, [*self.output.groupings(self.plan), self.output.panels]):
            yield name, np.isnan(self.values(name)), nobody
        yield "", nobody, nobody | ~np.any(groups, axis=0)
        yield "value", np.isnan(np.sum(needed, axis=0)), nobody


def beyond(part: Part, values: Floats, limits: Sequence[float] | None) -> list[Result]:
    """A row that counts the values which lie off a stated axis."""
    count = 0 if limits is None else int(((values < limits[0]) | (values > limits[1]))[part.rows].sum())
    return [part.result("beyond_axis", count)] if count else []
