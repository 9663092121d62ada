"""Which analysis carries out an estimand and each of its strategies, and whether it can."""

from dataclasses import dataclass

from trialsap.core.results import MAIN
from trialsap.core.spec import KeyPath
from trialsap.expr.context import membership
from trialsap.plan.analyses import Analysis, find_analysis
from trialsap.plan.estimand import IntercurrentEvent
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.picking import pick
from trialsap.plan.references import variables_of
from trialsap.plan.routes import PlannedMethod

_USUAL = {
    "hypothetical": "one that sets later values missing with `redefine`, and imputes them",
    "composite": "an outcome of which the event is a part",
    "while_on_treatment": "an outcome derived from the values before the event",
    "principal_stratum": "one with the method `cace` or `survivor_effect`",
}
_NEED_THE_EVENT = ("composite", "while_on_treatment", "principal_stratum")


@dataclass(frozen=True)
class Estimator:
    """One method of one analysis."""

    analysis: Analysis
    method: PlannedMethod


def with_estimands(plan: Plan) -> list[str]:
    """The outcomes that state an estimand."""
    return [name for name, outcome in plan.outcomes.items() if outcome.estimand]


def estimator(
    plan: Plan,
    outcome: str,
    event: IntercurrentEvent | None = None,
    path: KeyPath = (),
    findings: Findings | None = None,
) -> Estimator | None:
    """What carries out an event's strategy or, with no event, the main estimator. A fault is reported at `path`."""
    findings, estimand = findings or Findings(), plan.outcomes[outcome].estimand
    source, rerun = (event.outcome or outcome, event.analysis) if event else (outcome, None)
    analysis = pick(plan, source, rerun, None, "", path, findings)
    if analysis is None or estimand is None:
        return None
    methods = {method.name: method for method in analysis.methods}
    if not methods:
        if not findings.errors:
            findings.error(path, f"'{analysis}' has no method, so nothing estimates this. Give it `methods`.")
        return None
    usual = estimand.method if estimand.method in methods else None
    name = ((event.method or usual) if event else estimand.method) or next(iter(methods))
    known = findings.known((*path, "method"), f"method of {analysis} is called", name, methods)
    return Estimator(analysis, methods[name]) if known else None


def check_estimands(plan: Plan, findings: Findings) -> None:
    for outcome, spec in plan.outcomes.items():
        path = ("outcomes", outcome, "estimand")
        if spec.estimand and find_analysis(plan, outcome) and estimator(plan, outcome, None, path, findings):
            for name, event in spec.estimand.intercurrent_events.items():
                _check_event(plan, outcome, event, (*path, "intercurrent_events", name), findings)


def _check_event(plan: Plan, outcome: str, event: IntercurrentEvent, path: KeyPath, findings: Findings) -> None:
    sound = plan.definitions.check_expression(event.occurs, (*path, "occurs"), findings, kinds=["boolean"])
    if event.strategy in _USUAL and not (event.analysis or event.outcome or event.method):
        findings.error(
            path,
            f"no analysis carries out the {event.strategy.replace('_', ' ')} strategy. Name it with `analysis` "
            f"('{MAIN}' or a sensitivity analysis), `outcome` or `method`: usually {_USUAL[event.strategy]}.",
        )
    elif (found := estimator(plan, outcome, event, path, findings)) and sound:
        _warn_of_mismatch(plan, event, found, path, findings)


def _warn_of_mismatch(
    plan: Plan, event: IntercurrentEvent, found: Estimator, path: KeyPath, findings: Findings
) -> None:
    """Only what the definitions show for certain: which variables the analysis and its population rest on."""
    definitions, analysis = plan.definitions, found.analysis
    entry = plan.sensitivity.get(analysis.name)
    changed = definitions.redefined(entry.redefine, path, Findings()) if entry and entry.redefine else definitions
    named = definitions.inputs_of(event.occurs)
    selecting = changed.upstream([membership(analysis.population)])
    if event.strategy == "treatment_policy" and named and named <= selecting:
        message = f"treatment policy keeps those with the event, but the population '{analysis.population}' rests on it"
        findings.warn(path, f"{message}. Check that it leaves none of them out.")
    read = {*variables_of(analysis.spec), *variables_of(found.method.first.options)}
    read |= selecting | changed.upstream(read)
    if event.strategy in _NEED_THE_EVENT and read.isdisjoint(named | definitions.upstream(named)):
        findings.warn(
            path,
            f"'{analysis}' reads nothing that records this event, so it may not carry out the strategy. "
            f"That is usually {_USUAL[event.strategy]}.",
        )
