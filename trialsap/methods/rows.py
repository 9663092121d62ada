"""Rows of results from estimates."""

import math
from typing import Any

from trialsap.core.results import Pooling, Result
from trialsap.methods.statistics import Statistic


def wald(
    statistic: Statistic, estimate: float, se: float, confidence: float, df: float | None = None, **fields: Any
) -> Result:
    """A row with a Wald interval and p-value. For a ratio, `estimate` and `se` are on the log scale."""
    from trialsap.stats.inference import critical_value, two_sided_p

    if not (math.isfinite(estimate) and math.isfinite(se) and se > 0):
        return not_estimable(statistic, "the estimate has no finite standard error", **fields)
    half = critical_value(confidence, df) * se
    value, lower, upper = float(estimate), float(estimate - half), float(estimate + half)
    if statistic.scale == "ratio":
        if max(abs(lower), abs(upper)) > 700:
            return not_estimable(statistic, "the estimate has no finite interval", **fields)
        value, lower, upper = math.exp(value), math.exp(lower), math.exp(upper)
    pooling = Pooling("log" if statistic.scale == "ratio" else "identity")
    p = two_sided_p(estimate / se, df)
    return Result(
        statistic.name, value, lower, upper, p, float(se), df=df, confidence=confidence, pooling=pooling, **fields
    )


def not_estimable(statistic: Statistic, reason: str, **fields: Any) -> Result:
    """A row with no value. `reason` is a clause, like the message of a `FitError`."""
    return Result(statistic.name, **{**fields, "note": f"Not estimable: {reason}.", "status": "failed"})
