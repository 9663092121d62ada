"""Descriptive statistics of one set of numbers. Missing values are left out."""

import math
from typing import Literal

import numpy as np

from trialsap.core.columns import Floats

QuantileDefinition = Literal[1, 2, 3, 4, 5, "1", "2", "3", "4", "5", "linear"]
"""SAS's PCTLDEF 1 to 5, as a number or as a plan's text, or `linear` for the default of R and numpy."""


def quantile(values: Floats, q: float, definition: QuantileDefinition = 5) -> float | None:
    """The `q` quantile, or None if there are no values.

    | definition | R's type | rule |
    |---|---|---|
    | 1 | 4 | weighted average at position nq |
    | 2 | 3 | the observation nearest to nq, the even one on a tie |
    | 3 | 1 | the empirical distribution function |
    | 4 | 6 | weighted average at position (n + 1)q |
    | 5 | 2 | the empirical distribution function, averaged at its steps |
    | linear | 7 | weighted average at position (n - 1)q + 1 |
    """
    return _of_sorted(_sorted(values), q, definition)


def summarise(values: Floats, definition: QuantileDefinition = 5) -> dict[str, float | None]:
    """`mean`, `sd`, `median`, `q1`, `q3`, `min`, `max` and `sum`: all None with no values, and `sd` with one.

    As in SAS, the median is the 0.5 quantile by the same definition as the quartiles.
    """
    ordered = _sorted(values)
    if not len(ordered):
        return dict.fromkeys(("mean", "sd", "median", "q1", "q3", "min", "max", "sum"))
    least, greatest, total = float(ordered[0]), float(ordered[-1]), float(ordered.sum())
    mean = least if least == greatest else total / len(ordered)
    return {
        "mean": mean,
        "sd": math.sqrt(np.square(ordered - mean).sum() / (len(ordered) - 1)) if len(ordered) > 1 else None,
        "median": _of_sorted(ordered, 0.5, definition),
        "q1": _of_sorted(ordered, 0.25, definition),
        "q3": _of_sorted(ordered, 0.75, definition),
        "min": least,
        "max": greatest,
        "sum": total,
    }


def _sorted(values: Floats) -> Floats:
    numbers = np.asarray(values, dtype=float)
    return np.sort(numbers[~np.isnan(numbers)])


def _of_sorted(ordered: Floats, q: float, definition: QuantileDefinition) -> float | None:
    n, rule = len(ordered), str(definition)
    if not 0 <= q <= 1:
        raise ValueError(f"a quantile's probability is between 0 and 1, not {q}")
    if not n:
        return None
    # In binary 100 * 0.07 is a little above 7, and whether the position is whole decides the answer.
    position = round({"4": (n + 1) * q, "linear": (n - 1) * q + 1}.get(rule, n * q), 8)
    whole = math.floor(position)
    part = position - whole
    if rule == "2":
        weight = float(part > 0.5 or (part == 0.5 and whole % 2 == 1))
    elif rule == "3":
        weight = float(part > 0)
    elif rule == "5":
        weight = 1.0 if part > 0 else 0.5
    else:
        weight = part
    below, above = (float(ordered[min(max(rank, 1), n) - 1]) for rank in (whole, whole + 1))
    return below if below == above else (1 - weight) * below + weight * above
