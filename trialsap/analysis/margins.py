"""An estimate against a non-inferiority margin."""

import math
from collections.abc import Sequence
from dataclasses import replace

from trialsap.core.results import Result
from trialsap.methods import statistics
from trialsap.methods.statistics import NON_INFERIORITY
from trialsap.plan.sections import NonInferiority


def against_margin(rows: Sequence[Result], rule: NonInferiority, statistic: str, control: str) -> list[Result]:
    """For each estimate of `statistic`, 1 if its interval excludes the margin and 0 if not.

    `lower` or `upper` is the margin, on the side where it lies. `p` is one-sided, and given only for a Wald interval.
    """
    judged = [row for row in rows if row.statistic == statistic and not row.term and row.arm not in ("", control)]
    return [_verdict(row, rule) for row in judged]


def _verdict(row: Result, rule: NonInferiority) -> Result:
    side = "upper" if rule.better == "lower" else "lower"
    limit = getattr(row, side)
    verdict = replace(
        row, statistic=NON_INFERIORITY.name, term=row.statistic, value=None, lower=None, upper=None, p=None, se=None,
        pooling=None, series={},
    )  # fmt: skip
    verdict = replace(verdict, upper=rule.margin) if side == "upper" else replace(verdict, lower=rule.margin)
    if row.value is None:
        return verdict
    shown = limit is not None and (limit < rule.margin if side == "upper" else limit > rule.margin)
    note = (
        f"Non-inferiority is {'shown' if shown else 'not shown'}: the {side} confidence limit is "
        f"{'' if shown else 'not '}{'below' if side == 'upper' else 'above'} the margin of {rule.margin:g}."
    )
    return replace(verdict, value=float(shown), p=_one_sided_p(row, rule, limit), note=note, status="")


def _one_sided_p(row: Result, rule: NonInferiority, limit: float | None) -> float | None:
    from trialsap.stats.inference import critical_value, two_sided_p

    if not (row.se and row.confidence) or limit is None or row.value is None:
        return None
    ratio = statistics()[row.statistic].scale == "ratio"
    if ratio and min(row.value, limit) <= 0:
        return None
    value, margin, limit = (math.log(x) if ratio else x for x in (row.value, rule.margin, limit))
    if not math.isclose(abs(limit - value), critical_value(row.confidence, row.df) * row.se, rel_tol=1e-6):
        return None
    z = (margin - value) / row.se * (1 if rule.better == "lower" else -1)
    tail = two_sided_p(z, row.df) / 2
    return tail if z > 0 else 1 - tail
