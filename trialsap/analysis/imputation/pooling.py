"""The rows of several imputed datasets, combined into one set of rows."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from trialsap.analysis.imputation.curves import pooled_curves
from trialsap.core.results import Result
from trialsap.methods import statistics
from trialsap.methods.statistics import MISSING_INFORMATION, MONTE_CARLO_ERROR
from trialsap.stats.inference import chi_square_p, critical_value, two_sided_p
from trialsap.stats.pooling import Pooled, PooledTest, pool_chi_squares, pool_wald, rubin

NO_NUMBERS: dict[str, Any] = dict.fromkeys(("value", "lower", "upper", "p", "se", "df", "pooling"))


def pool(per_imputation: Sequence[Sequence[Result]]) -> list[Result]:
    """One row for each key, by its `pooling`, and then the `diagnostics`.

    A row that has no number in some imputations has none when pooled, since the imputations in which a fit succeeds
    are no random sample of them.
    """
    m = len(per_imputation)
    return [*(_pool(rows, m) for rows in _by_key(per_imputation)), *diagnostics(per_imputation)]


def diagnostics(per_imputation: Sequence[Sequence[Result]]) -> list[Result]:
    """The fraction of missing information and the Monte Carlo error of each treatment effect.

    `term` is the effect's statistic. The error is on the scale of the effect's `se`.
    """
    found = []
    for rows in _by_key(per_imputation):
        if blanks := diagnostic_blanks(rows[:1]):
            if len(rows) == len(per_imputation) and all(map(_is_estimate, rows)):
                pooled = _rubin(rows)
                values = (0.0, 0.0) if _same(rows) else (pooled.missing_information, pooled.monte_carlo_error)
                blanks = [replace(blank, value=value) for blank, value in zip(blanks, values, strict=True)]
            found += blanks
    return found


def diagnostic_blanks(rows: Iterable[Result]) -> list[Result]:
    """The rows that `diagnostics` adds to these, with no numbers."""
    return [
        replace(row, statistic=added.name, term=row.statistic, confidence=None, note="", status="", series={})
        for row in (replace(each, **NO_NUMBERS) for each in rows if is_effect(each))
        for added in (MISSING_INFORMATION, MONTE_CARLO_ERROR)
    ]


def pool_chi_square(statistics: Sequence[float], df: float) -> float:
    """The p-value of a chi-square test that was made in each imputation."""
    return pool_chi_squares(statistics, df).p


def is_effect(row: Result) -> bool:
    """Whether a row is an estimate that compares an arm with control."""
    known = statistics().get(row.statistic)
    return bool(known and row.arm and not row.term and not known.per_arm and known.lower_means)


def _by_key(per_imputation: Sequence[Sequence[Result]]) -> list[list[Result]]:
    by_key: dict[tuple[str, ...], list[Result]] = {}
    for rows in per_imputation:
        for row in rows:
            by_key.setdefault(row.key, []).append(row)
    return list(by_key.values())


def _pool(rows: list[Result], m: int) -> Result:
    if len(rows) == m and _same(rows):
        return replace(rows[0], note=_notes(rows))
    lacking = [row for row in rows if row.value is None and row.p is None]
    if lacking or len(rows) < m:
        return _not_pooled(rows, lacking, m)
    first = next((row for row in rows if row.status), rows[0])
    sizes = [row.n for row in rows if row.n is not None]
    bare = replace(first, **NO_NUMBERS, n=round(float(np.mean(sizes))) if sizes else None, note=_notes(rows), series={})
    rules = {row.pooling and row.pooling.rule for row in rows}
    if rules == {"mean"}:
        return replace(bare, value=_mean(row.value for row in rows))
    if all(map(_is_estimate, rows)) and len(rules) == 1:
        return _estimate(bare, rows)
    if test := _test(rows):
        return replace(bare, value=test.statistic, p=test.p, df=test.numerator_df, series=pooled_curves(rows))
    return replace(bare, note="Not pooled: no rule combines this number over imputations.")


def _same(rows: list[Result]) -> bool:
    return len({(row.value, row.se, row.p, row.used, row.status) for row in rows}) == 1


def _mean(values: Iterable[float | None]) -> float:
    return float(np.mean(np.array(list(values), dtype=float)))


def _not_pooled(rows: list[Result], lacking: list[Result], m: int) -> Result:
    count = len(lacking) + m - len(rows)
    reasons = Counter(row.note for row in lacking if row.note).most_common(1)
    note = " ".join([f"Not pooled: {count} of {m} imputations gave no estimate.", *(text for text, _ in reasons)])
    return replace((lacking or rows)[0], **NO_NUMBERS, note=note, series={})


def _notes(rows: list[Result]) -> str:
    """Each distinct note, with how many imputations made it unless all did."""
    m = len(rows)
    counts = Counter(row.note for row in rows if row.note)
    notes = [note if count == m else f"In {count} of {m} imputations: {note}" for note, count in counts.most_common(3)]
    if len(counts) > 3:
        notes.append(f"Other imputations had {len(counts) - 3} further notes.")
    if len(used := Counter(row.used for row in rows)) > 1:
        notes.append(f"Pooled over different models: {', '.join(f'{name} in {k}' for name, k in used.items())}.")
    if any(map(is_effect, rows)) and len(sizes := {row.n or 0 for row in rows}) > 1:
        notes.append(f"The number analysed varied from {min(sizes):,} to {max(sizes):,} between imputations.")
    return " ".join(notes)


def _is_estimate(row: Result) -> bool:
    return bool(row.pooling and row.pooling.rule in ("identity", "log") and row.value is not None and row.se)


def _on_log_scale(row: Result) -> bool:
    return row.pooling is not None and row.pooling.rule == "log"


def _complete_df(rows: list[Result]) -> float | None:
    return None if any(row.df is None for row in rows) else _mean(row.df for row in rows)


def _rubin(rows: list[Result]) -> Pooled:
    values, errors = np.array([(row.value, row.se) for row in rows], dtype=float).T
    return rubin(np.log(values) if _on_log_scale(rows[0]) else values, errors, _complete_df(rows))


def _estimate(bare: Result, rows: list[Result]) -> Result:
    pooled = _rubin(rows)
    half = critical_value(bare.confidence or 0.95, pooled.df) * pooled.se
    limits = pooled.estimate + np.array([0, -half, half])
    if _on_log_scale(rows[0]):
        if np.abs(limits).max() > 700:
            return replace(bare, note="Not estimable: the pooled estimate has no finite interval.", status="failed")
        limits = np.exp(limits)
    value, lower, upper = map(float, limits)
    p = None if rows[0].p is None else two_sided_p(pooled.estimate / pooled.se, pooled.df)
    df = None if math.isinf(pooled.df) else pooled.df
    return replace(bare, value=value, lower=lower, upper=upper, p=p, se=pooled.se, df=df)


def _test(rows: list[Result]) -> PooledTest | None:
    """D1 for Wald tests and D2 for chi-squares, unless the imputations tested different hypotheses."""
    poolings = [row.pooling for row in rows if row.pooling]
    if len(poolings) < len(rows):
        return None
    if (
        all(each.rule == "joint" for each in poolings)
        and len({np.asarray(each.estimates).shape for each in poolings}) == 1
    ):
        estimates, covariances = np.array([p.estimates for p in poolings]), np.array([p.covariance for p in poolings])
        return pool_wald(estimates, covariances, None if _is_chi_square(rows[0]) else _complete_df(rows))
    if all(each.rule == "chi_square" for each in poolings) and len({row.df for row in rows}) == 1 and rows[0].df:
        return pool_chi_squares([row.value or 0.0 for row in rows], rows[0].df)
    return None


def _is_chi_square(row: Result) -> bool:
    """A Wald test's `df` is the number of its estimates, unless it is an F test, whose denominator's it then is."""
    assert row.pooling is not None
    count = len(np.asarray(row.pooling.estimates))
    return row.df == count and (row.p is None or math.isclose(row.p, chi_square_p(row.value or 0.0, count)))
