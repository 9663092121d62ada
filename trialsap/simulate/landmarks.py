"""The numbers that a plan sets beside its variables, which show the scale of their values."""

import ast
from collections import defaultdict
from collections.abc import Iterator
from statistics import median

from trialsap.analysis.blank import blank_results
from trialsap.expr import ExpressionError, parse
from trialsap.plan.data_variable import to_number
from trialsap.plan.model import Plan


def typical_values(plan: Plan) -> dict[str, float]:
    """For each variable, the median of the thresholds that it is compared with, or the last time of its analyses."""
    found: dict[str, list[float]] = defaultdict(list)
    for comparison in _comparisons(plan):
        sides = [ast.unparse(side) for side in (comparison.left, *comparison.comparators)]
        thresholds = [number for side in sides if (number := to_number(side)) and number > 0]
        for side in sides if thresholds else ():
            found[side] += thresholds
    typical = {name: median(thresholds) for name, thresholds in found.items()}
    timed = {name: outcome.time for name, outcome in plan.outcomes.items() if outcome.time}
    for row in blank_results(plan) if timed else ():
        if row.outcome in timed and (time := to_number(row.time)):
            typical[timed[row.outcome]] = max(time, typical.get(timed[row.outcome], 0))
    return typical


def _comparisons(plan: Plan) -> Iterator[ast.Compare]:
    texts = [text for spec in plan.populations.values() for text in (spec.where, *spec.exclude.values())]
    for spec in plan.derived.values():
        texts += [spec.expr, *(spec.cases or ()), *(spec.levels.values() if isinstance(spec.levels, dict) else ())]
    for text in filter(None, texts):
        try:
            yield from (node for node in ast.walk(parse(text)) if isinstance(node, ast.Compare))
        except ExpressionError:  # The `else` of `cases`.
            continue
