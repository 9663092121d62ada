"""Two-sided intervals and p-values, on scipy.special because scipy.stats is slow to import."""

import math

from scipy import special


def critical_value(confidence: float, df: float | None = None) -> float:
    """The normal or Student quantile that leaves half of `1 - confidence` in each tail."""
    tail = (1 + confidence) / 2
    return float(special.ndtri(tail) if df is None or math.isinf(df) else special.stdtrit(df, tail))


def two_sided_p(statistic: float, df: float | None = None) -> float:
    """The p-value of a z statistic, or of a t statistic on `df` degrees of freedom."""
    below = -abs(statistic)
    return float(2 * (special.ndtr(below) if df is None or math.isinf(df) else special.stdtr(df, below)))


def chi_square_p(statistic: float, df: float) -> float:
    return float(special.chdtrc(df, max(statistic, 0.0)))


def f_p(statistic: float, numerator_df: float, denominator_df: float) -> float:
    if math.isinf(denominator_df):
        return chi_square_p(statistic * numerator_df, numerator_df)
    return float(special.fdtrc(numerator_df, denominator_df, max(statistic, 0.0)))
