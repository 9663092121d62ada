"""What summaries and tables of effects count for themselves."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np

from trialsap.analysis.outputs.describing import Describer
from trialsap.analysis.outputs.source import Source, where
from trialsap.core.dataset import Dataset
from trialsap.core.results import Result, Results
from trialsap.plan.model import Plan
from trialsap.plan.outputs.items import items, walk
from trialsap.plan.outputs.kinds.effects import Effects, Subgroups
from trialsap.plan.outputs.kinds.summary import Intervals, Summary

_SECONDS = {"minutes": 60, "hours": 3600, "days": 86400}


def summary(plan: Plan, dataset: Dataset | None, output: Summary, results: Results) -> Iterator[Result]:
    population, filters = output.population or plan.default_population, where(output.where, output.table)
    describer = Describer(Source(plan, dataset), output.id, population, output.groupings(plan), output.only, filters)
    yield from describer.sizes(output.table)
    for item in walk(items(plan, output.rows, output.table)):
        yield from describer.describe(item)


def effects(plan: Plan, dataset: Dataset | None, output: Effects, results: Results) -> Iterator[Result]:
    """Rows that are no outcome describe the table's population, and a `variable` beside an outcome the outcome's."""
    first = output.analyses(plan)[0]
    describer = Describer(Source(plan, dataset), output.id, output.columns_population(plan), [first.arm])
    yield from describer.sizes()
    for item in walk(items(plan, output.outcomes)):
        if not item.outcome:
            yield from describer.describe(item)
        elif item.row.variable:
            analysis = output.shown(plan, item)[0]
            yield from replace(describer, population=analysis.population, by=[analysis.arm]).describe(item)


def subgroups(plan: Plan, dataset: Dataset | None, output: Subgroups, results: Results) -> Iterator[Result]:
    first = output.analyses(plan)[0]
    return Describer(Source(plan, dataset), output.id, first.population, [first.arm]).sizes()


def intervals(plan: Plan, dataset: Dataset | None, output: Intervals, results: Results) -> Iterator[Result]:
    source, by = Source(plan, dataset), output.by or plan.data.arm
    population, filters = output.population or plan.default_population, where(output.where, None)
    describer = Describer(source, output.id, population, [by], (), filters)
    yield from describer.sizes()
    rows, _ = source.chosen(population, None, filters)
    group = source.column(by, None)
    stored = {"datetime": 1, "date": _SECONDS["days"]}.get(plan.variables[output.times[0]].type.kind)
    for start, end in combinations(output.times, 2):
        elapsed = source.column(end, None).values - source.column(start, None).values
        elapsed = elapsed * stored / _SECONDS[output.unit] if stored else elapsed
        for code, arm in enumerate(group.type.labels):
            values = elapsed[rows & (group.values == code)]
            missing = int(np.isnan(values).sum())
            counts = [("n", "", len(values) - missing), ("missing", "", missing), ("negative", "", (values < 0).sum())]
            for statistic, _, value in (*counts, *describer.summarised(values)):
                yield describer.row(f"{start} to {end}", statistic, value, arm=arm)


MEASURES = {"summary": summary, "effects": effects, "subgroups": subgroups, "intervals": intervals}
