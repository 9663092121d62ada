"""Whether the changes of a sensitivity entry are sound, and whether they change anything."""

from collections.abc import Mapping

from trialsap.core.results import MAIN
from trialsap.expr.context import membership
from trialsap.plan.analyses import Analysis, AnalysisKey
from trialsap.plan.findings import Findings
from trialsap.plan.impute_checks import check_missing_data
from trialsap.plan.model import Plan
from trialsap.plan.references import check_names, variables_of


def check_changes(plan: Plan, name: str, findings: Findings) -> bool:
    entry, path, before = plan.sensitivity[name], ("sensitivity", name), len(findings.errors)
    if name == MAIN:
        findings.error(path, f"'{MAIN}' names the analysis as planned. Give this entry another name.")
    sound = check_names(entry, path, plan.variables, plan.covariates, findings)
    if entry.population:
        sound &= findings.known((*path, "population"), "population", entry.population, plan.populations)
    if entry.redefine:
        plan.definitions.redefined(entry.redefine, (*path, "redefine"), findings)
    return sound and len(findings.errors) == before


def check_entry_effect(plan: Plan, name: str, analyses: Mapping[AnalysisKey, Analysis], findings: Findings) -> None:
    """Refuse a key that none of the entry's analyses would take any notice of."""
    entry, path = plan.sensitivity[name], ("sensitivity", name)
    own = [analysis for analysis in analyses.values() if analysis.name == name]
    attempts = [attempt for analysis in own for method in analysis.methods for attempt in method.attempts]
    check_missing_data(plan, name, own, findings)
    if findings.errors:
        return
    if entry.adjust is not None and not any(attempt.covariate_keys for attempt in attempts):
        findings.error((*path, "adjust"), "none of the methods takes covariates. Name a regression under 'methods'.")
    if entry.reuse_selection:
        _check_reuse(entry.reuse_selection, own, analyses, findings)
    if entry.redefine and own and not entry.impute and not _redefinition_may_matter(plan, name, own):
        message = "nothing that this entry analyses is derived from these, so they change no result. Check the names."
        findings.warn((*path, "redefine"), message)


def _redefinition_may_matter(plan: Plan, name: str, own: list[Analysis]) -> bool:
    changed = plan.sensitivity[name].redefine
    reached = {*changed, *plan.definitions.affected(changed)}
    used: set[str | None] = {f"{table}.{spec.time}" for table, spec in plan.data.tables.items()}
    for analysis in own:
        if analysis.spec.when or analysis.tipping or any(method.switches for method in analysis.methods):
            return True
        options = [attempt.options for method in analysis.methods for attempt in method.attempts]
        used.update(variable for part in (analysis.spec, *options) for variable in variables_of(part))
        used.update((analysis.arm, analysis.by, membership(analysis.population)))
    return not reached.isdisjoint(used)


def _check_reuse(
    source: str, own: list[Analysis], analyses: Mapping[AnalysisKey, Analysis], findings: Findings
) -> None:
    path = ("sensitivity", own[0].name, "reuse_selection")
    selecting = [(analysis, method) for analysis in own for method in analysis.methods if method.selects]
    if not selecting:
        findings.error(path, "none of this entry's methods has 'select'. Remove this key.")
    for analysis, method in selecting:
        earlier = [
            other.name
            for other in analyses.values()
            if (other.outcome, other.subgroup) == (analysis.outcome, "")
            and other.name != analysis.name
            and other.selecting_for(method.name)
        ]
        findings.known(path, f"earlier selection of covariates for {analysis.outcome} in", source, earlier)
