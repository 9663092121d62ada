"""Whether what a condition reads exists by the time that it is asked."""

from collections.abc import Mapping

from pydantic import ValidationError

from trialsap.core.results import MAIN, Result
from trialsap.core.wording import number_text
from trialsap.methods import statistics
from trialsap.plan.analyses import Analysis, AnalysisKey
from trialsap.plan.conditions import CHECK_FACTS, FACTS, THRESHOLD, Condition, Reference
from trialsap.plan.findings import Findings
from trialsap.plan.routes import PlannedMethod


def check_condition(
    condition: Condition,
    analysis: Analysis,
    method: PlannedMethod | None,
    earlier: Mapping[AnalysisKey, Analysis],
    findings: Findings,
) -> None:
    """`method` is the one that the condition switches, if it is a switch's."""
    for fact in condition.facts:
        if fact in CHECK_FACTS and not (method and _offers_check(method, CHECK_FACTS[fact])):
            what = f"{method.first.use} has no such check" if method else "only a method's 'switch' can read a check"
            findings.error(condition.path, f"this.{fact}: {what}. Remove it from the condition.")
        elif (forms := FACTS.get(fact)) and analysis.form not in forms:
            findings.error(condition.path, f"this.{fact}: '{analysis.outcome}' is {analysis.form}, and has no {fact}.")
    for reference in (one for one in condition.references if one != THRESHOLD):
        source = earlier.get((reference.outcome, reference.analysis, ""))
        if reference.own and condition.path[0] != "sensitivity":
            findings.error(condition.path, "only a sensitivity analysis can read a result of `this`. Name an outcome.")
        elif source is not None:
            _check_reference(condition, reference, source, findings)
        elif reference.analysis == MAIN:
            outcomes = [outcome for outcome, name, _ in earlier if name == MAIN]
            findings.known(condition.path, "earlier outcome", reference.outcome, dict.fromkeys(outcomes))
        elif reference.outcome not in findings.broken:
            names = [name for outcome, name, _ in earlier if outcome == reference.outcome]
            findings.known(condition.path, f"earlier analysis of {reference.outcome}", reference.analysis, names)


def _offers_check(method: PlannedMethod, check: str) -> bool:
    options = method.first.options
    try:
        type(options).__pydantic_validator__.validate_assignment(options.model_copy(), "checks", [check])
    except (ValidationError, AttributeError):
        return False
    return True


def _check_reference(condition: Condition, reference: Reference, source: Analysis, findings: Findings) -> None:
    names = [method.name for method in source.methods]
    if not names and not reference.method:
        if not findings.errors:
            findings.error(condition.path, f"'{source.outcome}' has no method, and so no result. Give it one.")
        return
    if not findings.known(condition.path, f"method of {source.outcome}", reference.method or names[0], names):
        return
    first = source.methods[names.index(reference.method or names[0])].first
    rows = list(first.entry.blank(source.setting, first.options))
    if reference.statistic:
        findings.known(condition.path, "statistic", reference.statistic, dict.fromkeys(row.statistic for row in rows))
    if reference.arm:
        findings.known(condition.path, "arm", reference.arm, source.arms)
    elif len({row.arm for row in referenced_rows(reference, rows)}) > 1 and not reference.smallest:
        findings.error(condition.path, f"'{source.outcome}' has a result for each arm. Say which, with arm=\"...\".")
    per_time = source.table is not None and not first.entry.all_times
    times = (
        [number_text(time) for time in source.times]
        if per_time
        else [row.time for row in referenced_rows(reference, rows, any_time=True)]
    )
    if reference.time and (times or not per_time):
        findings.known(condition.path, "time", reference.time, dict.fromkeys(filter(None, times)))
    elif not (reference.time or reference.smallest) and len(set(times)) != 1 and (times or per_time):
        findings.error(condition.path, f"'{source.outcome}' has a result for each time. Say which, with time=.")


def referenced_rows(reference: Reference, rows: list[Result], *, any_time: bool = False) -> list[Result]:
    """Among one method's rows, those that a reference can mean: by default, its first comparison of the arms.

    With no time named, a model's estimate for all times comes before those at each.
    """
    rows = [row for row in rows if not row.term]
    known = statistics()
    compared = (row.statistic for row in rows if row.statistic in known and not known[row.statistic].per_arm)
    statistic = reference.statistic or next(compared, "")
    rows = [row for row in rows if row.statistic == statistic and reference.arm in ("", row.arm)]
    if not reference.time:
        return [row for row in rows if not row.time] or rows
    return [row for row in rows if any_time or row.time == reference.time]
