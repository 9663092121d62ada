"""The methods of a table of events, as analyses of an outcome that each row fills in turn."""

from dataclasses import replace
from typing import TYPE_CHECKING

from trialsap.core.columns import Variable, VarType
from trialsap.core.spec import KeyPath
from trialsap.methods import methods
from trialsap.methods.entry import Form, Setting
from trialsap.plan.analyses import Analysis
from trialsap.plan.condition_checks import check_condition
from trialsap.plan.conditions import compile_condition
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outcomes import Comparison, Outcome, check_method, resolve_comparison
from trialsap.plan.routes import MethodResolver, PlannedMethod
from trialsap.plan.sections import MethodSpec, OutcomeSpec

if TYPE_CHECKING:
    from trialsap.plan.outputs.kinds.records import Events

HAD = Variable("(had the event)", VarType("boolean"), "Event")
NUMBER = Variable("(number of events)", VarType("number"), "Events")
EXPOSURE = Variable("(exposure)", VarType("number"), "Exposure")


def comparisons(plan: Plan, output: "Events", path: KeyPath = (), findings: Findings | None = None) -> list[Analysis]:
    """An analysis for each of the output's methods that is sound."""
    findings, found = findings or Findings(), []
    if not output.methods or plan.data.arm not in plan.variables:
        for key in {"exposure", "weight", "control"} & output.model_fields_set:
            findings.error((*path, key), f"`{key}` is for `methods`. Add one, or remove it.")
        return []
    default = Comparison(plan.data.arm, plan.data.control)
    comparison = resolve_comparison(plan, output.by, output.control, default, path, findings)
    for index, name in enumerate(dict.fromkeys(output.methods)):
        place = (*path, "methods", index)
        if comparison and findings.known(place, "method", name, [*plan.methods, *methods()]):
            spec = plan.methods.get(name) or MethodSpec(use=name)
            resolver = MethodResolver(plan.variables, plan.covariates, findings)
            method = resolver.resolve(name, spec, ("methods", name) if name in plan.methods else place)
            if method and (analysis := _analysis(plan, output, method, comparison, place, findings)):
                found.append(analysis)
    if (output.exposure or output.weight) and found and all(analysis.form != "rate" for analysis in found):
        findings.error(
            (*path, "methods"), "`exposure` and `weight` need a method that compares rates, such as poisson."
        )
    return found


def _analysis(
    plan: Plan, output: "Events", method: PlannedMethod, comparison: Comparison, path: KeyPath, findings: Findings
) -> Analysis | None:
    suits = method.first.entry.suits
    form: Form = "binary" if "binary" in suits else "rate" if "rate" in suits else "continuous"
    roles = {"variable": HAD if form == "binary" else NUMBER, **({"exposure": EXPOSURE} if form == "rate" else {})}
    spec = OutcomeSpec.model_validate({role: variable.name for role, variable in roles.items()})
    population, arms = output.population or plan.default_population, plan.variables[comparison.arm].type.labels
    setting = Setting(form, roles, arms, comparison.control, plan.variables)
    outcome = Outcome(output.table, spec, output.label, form, None, (), comparison, population)
    if not check_method(method, outcome, setting, path, findings):
        return None
    analysis = Analysis(
        output.table, output.id, "", output.label, spec, population, comparison.arm, None, None, setting, (method,), {}
    )
    conditions = {}
    for route in method.switches:
        condition = compile_condition(route.when, (*route.first.path, "when"), plan.definitions, findings)
        if condition is None:
            return None
        if condition.references:
            findings.error(
                path, f"'{method.name}' switches on another outcome's result. Choose a method that does not."
            )
            return None
        conditions[route.when] = condition
        check_condition(replace(condition, path=path), analysis, method, {}, findings)
    return replace(analysis, conditions=conditions)
