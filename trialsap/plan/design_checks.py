"""What the `design` section says of the rest of the plan."""

from trialsap.core.columns import NUMERIC
from trialsap.core.results import MAIN
from trialsap.core.spec import KeyPath, Names
from trialsap.methods import statistics
from trialsap.plan.analyses import Analysis, analyses, find_analysis
from trialsap.plan.conditions import THRESHOLD
from trialsap.plan.cutoff import check_cutoff
from trialsap.plan.design import DESIGN, Calculation, Monitoring
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.references import check_name
from trialsap.plan.routes import PlannedMethod

MONITORING: KeyPath = ("design", "monitoring")


def check_design(plan: Plan, findings: Findings) -> None:
    _check_thresholds(plan, findings)
    if plan.design is None:
        return
    if DESIGN in plan.sensitivity:
        findings.error(("sensitivity", DESIGN), "'design' names the rows of the design. Choose another name.")
    if plan.design.cutoff:
        check_cutoff(plan.design.cutoff, plan.definitions, findings)
    for name, calculation in plan.design.calculations.items():
        path: KeyPath = ("design", "calculations", name)
        if name == MONITORING[1]:
            findings.error(path, f"'{name}' names the rows of the looks. Choose another name.")
        if calculation.sequential:
            _check_sequential(calculation, plan.design.monitoring, (*path, "sequential"), findings)
        _check_reestimation(plan, calculation, (*path, "reestimate"), findings)
    monitoring = plan.design.monitoring
    if (
        monitoring
        and monitoring.outcome
        and findings.known((*MONITORING, "outcome"), "outcome", monitoring.outcome, plan.outcomes)
    ):
        _check_judged(plan, monitoring, findings)


def judged(plan: Plan, monitoring: Monitoring) -> tuple[Analysis, PlannedMethod] | None:
    """The analysis and the method that are judged against the boundary."""
    analysis = find_analysis(plan, monitoring.outcome or "")
    if analysis is None:
        return None
    return next(((analysis, method) for method in analysis.methods if monitoring.method in (None, method.name)), None)


def _check_thresholds(plan: Plan, findings: Findings) -> None:
    """`threshold()` is known only once the judged analysis has run."""
    monitoring, known = plan.design.monitoring if plan.design else None, False
    for analysis in analyses(plan):
        for condition in analysis.conditions.values():
            if THRESHOLD not in condition.references or known or DESIGN in findings.broken:
                continue
            if monitoring is None or not monitoring.outcome:
                findings.error(condition.path, "threshold() needs design.monitoring, with the 'outcome' it judges.")
            elif find_analysis(plan, monitoring.outcome):
                message = f"threshold() is known only after '{monitoring.outcome}' is analysed. Use it further down."
                findings.error(condition.path, message)
        known = known or bool(monitoring and analysis.key == (monitoring.outcome, MAIN, ""))


def _check_sequential(
    calculation: Calculation, monitoring: Monitoring | None, path: KeyPath, findings: Findings
) -> None:
    if monitoring is None or not monitoring.looks:
        findings.error(path, "there are no interim looks to allow for. Give design.monitoring with its 'looks'.")
    elif (calculation.alpha, calculation.sides) != (monitoring.alpha, monitoring.sides):
        planned = f"'alpha: {monitoring.alpha:g}' and 'sides: {monitoring.sides}'"
        findings.error(path, f"design.monitoring has {planned}. Give the calculation the same.")


def _check_reestimation(plan: Plan, calculation: Calculation, path: KeyPath, findings: Findings) -> None:
    again = calculation.reestimate
    if again is None:
        return
    wanted, place = Names(NUMERIC if calculation.means else ("boolean",)), (*path, "variable")
    if check_name(again.variable, wanted, place, plan.variables, {}, findings) and plan.variables[again.variable].table:
        findings.error(place, f"'{again.variable}' has several values a participant. Derive one value, and name that.")
    if again.population is not None:
        findings.known((*path, "population"), "population", again.population, plan.populations)


def _check_judged(plan: Plan, monitoring: Monitoring, findings: Findings) -> None:
    outcome = monitoring.outcome or ""
    own = plan.outcomes[outcome].methods
    if not own:
        findings.error((*MONITORING, "outcome"), f"'{outcome}' has no method, so no p-value to judge. Give it one.")
    elif monitoring.method is not None:
        findings.known((*MONITORING, "method"), f"method of '{outcome}' is called", monitoring.method, own)
    if found := judged(plan, monitoring):
        for key, message in _faults(monitoring, *found):
            findings.error((*MONITORING, key), message)


def _faults(monitoring: Monitoring, analysis: Analysis, method: PlannedMethod) -> list[tuple[str, str]]:
    first, known, faults = method.first, statistics(), []
    blanks = first.entry.blank(analysis.setting, first.options)
    rows = [row for row in blanks if row.statistic in known and not known[row.statistic].per_arm]
    rows = [row for row in rows if row.arm or not row.term]
    if not rows:
        return [("method", f"'{method.name}' does not compare the arms. Name a method that does.")]
    arms = list(dict.fromkeys(row.arm for row in rows if row.statistic == rows[0].statistic))
    if monitoring.arm is not None and arms == [""]:
        faults.append(("arm", f"'{method.name}' is one test of all arms. Remove 'arm'."))
    elif monitoring.arm not in arms and (monitoring.arm is not None or len(arms) > 1):
        faults.append(("arm", f"'arm' must say which comparison with control is judged: {', '.join(arms)}."))
    if monitoring.sides == 1 and known[rows[0].statistic].scale == "test":
        faults.append(("method", f"'{method.name}' has no direction. For a one-sided design, name an estimate."))
    if monitoring.information == "events" and analysis.form not in ("binary", "survival", "rate"):
        faults.append(("information", f"'{analysis.outcome}' has no events to count. Use participants."))
    if monitoring.information == "effective_sample_size" and first.use != "kaplan_meier":
        faults.append(("information", "the effective sample size comes from a kaplan_meier method. Name one."))
    if method.non_inferiority is not None:
        faults.append(("method", "a boundary judges superiority, and this method has a non-inferiority margin."))
    return faults
