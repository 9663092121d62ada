"""The normal scores of a Q-Q plot."""

from collections.abc import Iterator

import numpy as np

from trialsap.core.dataset import Dataset
from trialsap.core.results import Result, Results
from trialsap.plan.model import Plan
from trialsap.plan.outputs.kinds.model_plots import Residuals


def residuals(plan: Plan, dataset: Dataset | None, output: Residuals, results: Results) -> Iterator[Result]:
    """Blom's (1958) normal scores, and the line through the quartiles."""
    from scipy.special import ndtri

    analysis, method = output.chosen(plan)
    keys = {"outcome": analysis.outcome, "analysis": analysis.name, "subgroup": analysis.subgroup}
    for row in results.where(**keys, method=method.name, statistic="normality"):
        if "residuals" in row.series:
            ordered = np.sort(row.series["residuals"])
            scores = ndtri((np.arange(len(ordered)) + 0.625) / (len(ordered) + 0.25))
            q1, q3 = np.quantile(ordered, [0.25, 0.75])
            series = {"x": scores, "y": ordered, "middle": (q1 + q3) / 2, "slope": (q3 - q1) / (2 * ndtri(0.75))}
            yield Result(
                "n", len(ordered), outcome=row.outcome, time=row.time, population=row.population, series=series
            )


MEASURES = {"residuals": residuals}
