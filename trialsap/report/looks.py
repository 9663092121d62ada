"""The numbers of the design as text, and what a look found, in words."""

from dataclasses import replace

from trialsap.core.results import MAIN, Result, Results
from trialsap.plan.design import DESIGN, FINAL, MONITORING
from trialsap.plan.design_checks import judged
from trialsap.plan.model import Plan
from trialsap.plan.outputs.picking import statistics_of
from trialsap.report.numbers import NOT_ESTIMABLE, NOTHING, Numbers
from trialsap.report.rounding import digits_for, fixed, p_value, placeholder

_SHARES = ("power", "overall_risk", "missing_share", "information_fraction")
_DIGITS = {"inflation": 3, "z": 3, "boundary_z": 3, "futility_z": 3}


def design_text(numbers: Numbers, row: Result) -> str:
    """A figure that needs no data is written in a shell too."""
    value = row.value
    if value is None:
        if row.status:
            return NOT_ESTIMABLE
        return (
            placeholder(4, 1) if numbers.shell and row.statistic == "threshold" else "xx" if numbers.shell else NOTHING
        )
    numbers = replace(numbers, shell=False)
    if row.statistic in ("threshold", "alpha_spent"):
        return f"{value:g}" if row.term == "stated" else p_value(value, _threshold_digits(value))
    if row.statistic.endswith("_crossed"):
        return "crossed" if value else "not crossed"
    if row.statistic in _SHARES:
        return numbers.percent(value)
    if row.statistic == "overall_sd":
        return numbers.fixed(value, digits_for(value / 10))
    return numbers.fixed(value, _DIGITS[row.statistic]) if row.statistic in _DIGITS else numbers.count(value)


def design_fields(numbers: Numbers, row: Result) -> dict[str, str]:
    """The fields that a quote may name."""
    texts = {name: design_text(numbers, replace(row, value=getattr(row, name))) for name in ("value", "lower", "upper")}
    others = {"p": numbers.p(row.p), "n": numbers.count(row.n), "confidence": "95%"}
    return {**dict.fromkeys(("se", "df", "measure"), NOTHING), **texts, **others, "estimate": texts["value"]}


def _threshold_digits(threshold: float) -> int:
    return min(digits_for(threshold, 4), 7)


def look_row(results: Results, statistic: str) -> Result | None:
    """A row of the look that this run is."""
    rows = results.where(outcome="", analysis=DESIGN, method=MONITORING, level="observed")
    look = next((row.time for row in rows if row.statistic == "boundary_crossed"), None)
    return next((row for row in rows if (row.statistic, row.time) == (statistic, look)), None)


def verdict(plan: Plan, results: Results) -> str:
    """What the look found; empty where the run judged nothing."""
    crossed, threshold = look_row(results, "boundary_crossed"), look_row(results, "threshold")
    if crossed is None or threshold is None or not (crossed.status or crossed.p is not None):
        return ""
    assert plan.design and plan.design.monitoring
    monitoring, final = plan.design.monitoring, crossed.time == FINAL
    said = "At the final look" if final else f"At interim look {crossed.time}"
    if crossed.p is None:
        return f"{said} there is no verdict: {crossed.note.removeprefix('Not estimable: ')}"
    if (amount := look_row(results, "information")) and (share := look_row(results, "information_fraction")):
        size, unit = fixed(amount.value or 0, 0), monitoring.information
        what = f"an effective sample size of {size}" if unit == "effective_sample_size" else f"{size} {unit}"
        said += f", with {what} ({fixed(100 * (share.value or 0), 0)}% of the planned information)"
    found = "the result is {}statistically significant" if final else "the boundary is {}crossed"
    against = _against(crossed.p, threshold.value or 0.0, monitoring.sides)
    futility = look_row(results, "futility_crossed")
    sentences = [
        f"{said}, {found.format('' if crossed.value else 'not ')}: {against}.",
        futility.note if futility else "",
    ]
    return " ".join(filter(None, [*sentences, threshold.note]))


def _against(p: float, threshold: float, sides: int) -> str:
    """With as many decimals as tell the two apart."""
    least = _threshold_digits(threshold)
    digits = next((d for d in range(least, 12) if p_value(p, d) != p_value(threshold, d)), least)
    text = p_value(p, digits)
    stated = f"p < {text[1:]}" if text[0] == "<" else f"p = {text}"
    return f"{'one-sided ' * (sides == 1)}{stated} against a threshold of {p_value(threshold, digits)}"


def judged_note(plan: Plan, results: Results, row: Result, *, shell: bool) -> str:
    """The footnote of the one estimate that the monitoring judges."""
    monitoring = plan.design.monitoring if plan.design else None
    if not monitoring or (row.outcome, row.analysis, row.subgroup, row.term) != (monitoring.outcome, MAIN, "", ""):
        return ""
    found, crossed = judged(plan, monitoring), look_row(results, "boundary_crossed")
    if found is None or crossed is None or row.method != found[1].name:
        return ""
    if crossed.time == FINAL and not monitoring.adjust_final:
        return ""
    if shell or crossed.status:
        planned = "Judged against the threshold of the group-sequential design."
        return (planned if shell else verdict(plan, results)) if row.statistic == statistics_of(*found)[0] else ""
    return verdict(plan, results) if row.key == crossed.series.get("judged") else ""
