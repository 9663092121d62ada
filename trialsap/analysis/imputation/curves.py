"""A fitted curve over imputed datasets: Rubin's rules at each of its points."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from trialsap.core.columns import Floats
from trialsap.core.results import Result
from trialsap.methods import statistics
from trialsap.stats.inference import critical_value
from trialsap.stats.pooling import rubin


def pooled_curves(rows: Sequence[Result]) -> dict[str, Any]:
    """The `series` of a pooled test. It is empty unless every imputation has its curves at the same values."""
    first = rows[0].series
    if not all("curves" in row.series and _alike(row.series, first) for row in rows):
        return {}
    ratio = statistics()[first["statistic"]].scale == "ratio"
    names = [name for name in first["curves"] if all(name in row.series["curves"] for row in rows)]
    bands = {name: _band([row.series["curves"][name] for row in rows], ratio, first["confidence"]) for name in names}
    return {**first, "curves": bands}


def _alike(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    return all(np.array_equal(one.get(key, ()), other.get(key, ())) for key in ("x", "knots", "reference"))


def _band(bands: Sequence[Mapping[str, Floats]], ratio: bool, confidence: float) -> dict[str, Floats]:
    """At the reference there is no error to pool."""
    values, errors, dfs = (np.array([band[key] for band in bands]) for key in ("value", "se", "df"))
    values = np.log(values) if ratio else values
    centre, half = values.mean(axis=0), np.zeros(values.shape[1])
    for point in np.flatnonzero(errors.all(axis=0) & np.isfinite(centre)):
        pooled = rubin(values[:, point], errors[:, point], float(dfs[:, point].mean()))
        half[point] = critical_value(confidence, pooled.df) * pooled.se
    band = {"value": centre, "lower": centre - half, "upper": centre + half}
    return {name: np.exp(np.minimum(each, 700)) if ratio else each for name, each in band.items()}
