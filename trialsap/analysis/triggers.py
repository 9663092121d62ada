"""The answer to a `when`, from the data, the facts of the outcome and earlier results."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from trialsap.analysis.samples import Cases
from trialsap.core.results import MAIN, Result, Results
from trialsap.derive import evaluate
from trialsap.methods.statistics import NOT_IMPUTED
from trialsap.plan.analyses import Analysis, find_analysis
from trialsap.plan.condition_checks import referenced_rows
from trialsap.plan.conditions import CHECK_FACTS, THRESHOLD, Condition, Input, Reference
from trialsap.plan.design_rows import design_rows_at


@dataclass(frozen=True)
class Verdict:
    """`holds` is None where a number that the condition reads does not exist. `reason` quotes the condition.

    `numbers` is the end of `reason`: what the condition read, in brackets.
    """

    holds: bool | None
    reason: str
    numbers: str = ""


def judge(
    condition: Condition,
    cases: Cases,
    earlier: Results,
    time: float | None = None,
    check_p: Callable[[str], float | None] = lambda check: None,
) -> Verdict:
    """`check_p` gives the p-value of a model check, by name."""
    values: dict[Input, float | None] = {}
    for item in condition.inputs:
        if isinstance(item, Reference):
            row = _referenced(item, cases, earlier)
            values[item] = getattr(row, item.column) if row else None
        else:
            values[item] = check_p(CHECK_FACTS[item]) if item in CHECK_FACTS else _fact(item, cases, time)
    answers = np.unique(evaluate(cases.plan, cases.dataset, condition.filled(values.__getitem__)).values)
    holds = bool(answers[0]) if len(answers) == 1 and not np.isnan(answers[0]) else None
    outcome = {True: "was met", False: "was not met", None: "had no single answer"}[holds]
    seen = "; ".join(f"{_name(item)} {_value(item, x, condition.text)}" for item, x in values.items())
    numbers = f" ({seen})" if seen else ""
    return Verdict(holds, f"the condition '{condition.text}' {outcome}{numbers}", numbers)


def _value(item: Input, value: float | None, condition: str) -> str:
    """The p-value of a model check is written as a table would, unless the condition needs more."""
    if value is None:
        return "unknown"
    limits = [float(limit) for limit in re.findall(r"\d*\.\d+(?:e-\d+)?|\d+e-\d+", condition)]
    if item in CHECK_FACTS and min(limits, default=0) >= 0.001:
        if value < 0.001:
            return "< 0.001"
        if round(value, 3) not in limits:
            return f"= {value:.3f}"
    return f"{value:.4g}"


def _name(item: Input) -> str:
    if item == THRESHOLD:
        return THRESHOLD.statistic
    if not isinstance(item, Reference):
        return "SD" if item == "sd" else item.replace("_", " ")
    words = ["" if item.own else item.outcome, "" if item.analysis == MAIN else item.analysis, item.column]
    return " ".join(filter(None, [*words, item.time and f"at {item.time}"])).replace("_", " ")


def _referenced(reference: Reference, cases: Cases, earlier: Results) -> Result | None:
    if reference == THRESHOLD:
        rows = earlier.where(outcome="", analysis=reference.analysis, level="observed")
        return next(iter(design_rows_at(rows, {"statistic": reference.statistic})), None)
    source = find_analysis(cases.plan, reference.outcome, reference.analysis)
    assert source is not None
    method = reference.method or source.methods[0].name
    rows = earlier.where(outcome=reference.outcome, analysis=reference.analysis, method=method, subgroup="")
    found = referenced_rows(reference, rows)
    if reference.smallest:
        return min((row for row in found if row.p is not None), key=lambda row: row.p or 0, default=None)
    return next(iter(found), None)


def _fact(name: str, cases: Cases, time: float | None) -> float | None:
    analysis, known = cases.analysis, cases.complete(time)
    n = len(np.unique(cases.owner[known]))
    if name == "n":
        return n
    if name == "missing_share":
        return 1 - n / size if (size := int(cases.members.sum())) else None
    y = cases.column(analysis.spec.event or analysis.spec.variable or "").values[known]
    if name == "events":
        return float(y.sum())
    if name == "fewest_events":
        arm = cases.column(analysis.arm).values[known].astype(int)
        return float(np.bincount(arm, y, len(analysis.arms)).min())
    if name == "mean":
        return float(y.mean()) if len(y) else None
    return float(y.std(ddof=1)) if len(y) > 1 else None


def not_imputed(results: Results, analysis: Analysis) -> Result | None:
    """The row that says so, where an entry's condition left it to the complete cases."""
    keys = {"outcome": analysis.outcome, "analysis": analysis.name, "subgroup": analysis.subgroup}
    return results.get(**keys, statistic=NOT_IMPUTED.name)
