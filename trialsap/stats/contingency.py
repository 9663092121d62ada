"""Tests and intervals for tables of counts. A table has a row for each group and a column for each outcome."""

import math
from typing import Literal

import numpy as np

from trialsap.core.columns import Floats, Ints
from trialsap.stats.fit import FitError
from trialsap.stats.inference import critical_value

Association = Literal["mean_score", "general", "trend"]


def crossed(*factors: tuple[Ints | Floats, int]) -> Ints:
    """The counts of every combination of some factors, each given as its codes and its number of levels."""
    shape = tuple(levels for _, levels in factors)
    if not len(factors[0][0]):
        return np.zeros(shape, dtype=np.intp)
    cells = np.ravel_multi_index(tuple(codes.astype(np.intp) for codes, _ in factors), shape)
    return np.bincount(cells, minlength=math.prod(shape)).reshape(shape)


def occupied(table: Ints) -> Ints:
    """The table without its empty rows and columns."""
    return table[table.any(axis=1)][:, table.any(axis=0)]


def expected_counts(table: Ints) -> Floats:
    return np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()


def pearson(table: Ints) -> tuple[float, int]:
    """Pearson's chi-square with no continuity correction, and its degrees of freedom."""
    table = occupied(table)
    if min(table.shape) < 2:
        raise FitError("every participant has the same outcome")
    expected = expected_counts(table)
    return float((np.square(table - expected) / expected).sum()), (table.shape[0] - 1) * (table.shape[1] - 1)


def cochran_mantel_haenszel(tables: Ints, association: Association) -> tuple[float, int]:
    """The generalised statistic of Landis, Heyman and Koch (1978) over a stack of tables, and its degrees of freedom.

    `mean_score` scores the columns 1, 2, ..., `trend` scores the rows too, and `general` neither. A stratum with one
    group or one outcome adds nothing, and the degrees of freedom are the rank of what the others give.
    """
    tables = tables[(tables.any(axis=2).sum(axis=1) > 1) & (tables.any(axis=1).sum(axis=1) > 1)]
    if not len(tables):
        raise FitError("in no stratum do both the arm and the outcome vary")
    _, rows, columns = tables.shape
    by_row = np.arange(rows, dtype=float)[None] if association == "trend" else np.eye(rows)
    by_column = np.eye(columns) if association == "general" else np.arange(columns, dtype=float)[None]
    n = tables.sum(axis=(1, 2)).astype(float)
    row_shares, column_shares = tables.sum(axis=2) / n[:, None], tables.sum(axis=1) / n[:, None]
    excess = tables.sum(axis=0) - np.einsum("h,hi,hj->ij", n, row_shares, column_shares)
    score = (by_row @ excess @ by_column.T).ravel()
    spreads = _spread(row_shares, by_row), _spread(column_shares, by_column)
    covariance = np.einsum("h,hab,hcd->acbd", n * n / (n - 1), *spreads).reshape(len(score), -1)
    variances, axes = np.linalg.eigh(covariance)
    kept = variances > 1e-10 * variances[-1]
    return float((np.square(score @ axes[:, kept]) / variances[kept]).sum()), int(kept.sum())


def _spread(shares: Floats, scores: Floats) -> Floats:
    """The covariance of the scores of one draw from each stratum."""
    centred = scores[None] - (shares @ scores.T)[:, :, None]
    return np.einsum("hai,hi,hbi->hab", centred, shares, centred)


def wilson(events: int, n: int, confidence: float) -> tuple[float, float]:
    """Wilson's (1927) score interval for a proportion, with no continuity correction."""
    z = critical_value(confidence)
    centre, half = events + z * z / 2, z * math.sqrt(events * (n - events) / n + z * z / 4)
    lower, upper = (centre - half) / (n + z * z), (centre + half) / (n + z * z)
    return 0.0 if events == 0 else lower, 1.0 if events == n else upper


def newcombe(events: int, n: int, other_events: int, other_n: int, confidence: float) -> tuple[float, float]:
    """The hybrid score interval for the first proportion minus the other (Newcombe 1998, method 10)."""
    risk, other = events / n, other_events / other_n
    (low, high), (other_low, other_high) = wilson(events, n, confidence), wilson(other_events, other_n, confidence)
    difference = risk - other
    return difference - math.hypot(risk - low, other_high - other), difference + math.hypot(
        high - risk, other - other_low
    )
