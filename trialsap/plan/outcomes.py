"""What an outcome is, once its variables are known, and whether a method suits it."""

from dataclasses import dataclass

from trialsap.core.columns import NUMERIC, table_of
from trialsap.core.results import OVERALL
from trialsap.core.spec import KeyPath
from trialsap.core.wording import listed, number_text
from trialsap.methods import methods, statistics
from trialsap.methods.entry import Form, Setting
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.references import check_names, variables_of
from trialsap.plan.routes import Attempt, PlannedMethod
from trialsap.plan.sections import OutcomeSpec

_FORM_OF_KIND: dict[str, Form] = {
    "boolean": "binary",
    "number": "continuous",
    "integer": "continuous",
    "ordinal": "ordinal",
    "category": "categorical",
}


@dataclass(frozen=True)
class Comparison:
    """The variable whose levels are compared, and the reference among them."""

    arm: str
    control: str


@dataclass(frozen=True)
class Outcome:
    name: str
    spec: OutcomeSpec
    label: str
    form: Form
    table: str | None
    times: tuple[float, ...]
    comparison: Comparison
    population: str


def resolve_comparison(
    plan: Plan, arm: str | None, control: str | None, default: Comparison | None, path: KeyPath, findings: Findings
) -> Comparison | None:
    """`arm` and `control` over those of `default`. A new arm keeps the control only if that is among its levels."""
    if arm is None and (default is None or control is None):
        return default
    arm = arm or (default.arm if default else "")
    levels = plan.variables[arm].type.labels
    if table_of(arm):
        findings.error((*path, "arm"), f"'{arm}' belongs to a table, but an arm is a participant's. Derive one.")
    elif len(levels) < 2 and not plan.pooled:
        findings.error((*path, "arm"), f"'{arm}' has one level, so there is nothing to compare. Declare the others.")
    elif OVERALL in levels:
        findings.error((*path, "arm"), f"'{OVERALL}' stands for all arms together. Give that level another label.")
    elif control is not None:
        return Comparison(arm, control) if findings.known((*path, "control"), "arm", control, levels) else None
    elif default and default.control in levels:
        return Comparison(arm, default.control)
    else:
        findings.error((*path, "arm"), f"add 'control' to say which of {listed(levels)} is the reference.")
    return None


def resolve_outcome(plan: Plan, name: str, default: Comparison | None, findings: Findings) -> Outcome | None:
    spec, path = plan.outcomes[name], ("outcomes", name)
    population = spec.population or plan.default_population
    sound = findings.known((*path, "population"), "population", population, plan.populations)
    if not check_names(spec, path, plan.variables, {}, findings):
        return None
    table = table_of(spec.variable) if spec.variable else None
    for variable in variables_of(spec):
        if table_of(variable) not in (None, table):
            findings.error(path, f"'{variable}' has several rows per participant. Derive one value from it.")
            sound = False
    comparison = resolve_comparison(plan, spec.arm, spec.control, default, path, findings)
    times, form = _times(plan, spec, table, path, findings), _form(plan, spec, path, findings)
    if not sound or comparison is None or times is None or form is None:
        return None
    first = spec.variable or spec.event
    label = spec.label or (plan.variables[first].label if first else name)
    return Outcome(name, spec, label, form, table, times, comparison, population)


def _form(plan: Plan, spec: OutcomeSpec, path: KeyPath, findings: Findings) -> Form | None:
    if not spec.variable:
        return "survival" if spec.time else "prioritised" if spec.hierarchy else "economic"
    form = _FORM_OF_KIND[plan.variables[spec.variable].type.kind]
    if spec.exposure and form in ("ordinal", "categorical"):
        findings.error((*path, "exposure"), f"a rate counts events, but '{spec.variable}' is {form}. Name a count.")
        return None
    return "rate" if spec.exposure else form


def _times(
    plan: Plan, spec: OutcomeSpec, table: str | None, path: KeyPath, findings: Findings
) -> tuple[float, ...] | None:
    if table is None:
        if spec.at:
            findings.error((*path, "at"), "'at' picks times of a table's variable, such as visits.sbp. Remove it.")
        return None if spec.at else ()
    source = plan.data.tables[table]
    time = plan.variables.get(f"{table}.{source.time}")
    if not source.linked or time is None or time.type.kind not in NUMERIC:
        message = (
            f"a repeated outcome needs a table of participants' rows whose 'time' is a number. Give '{table}' one."
        )
        if source.time is None or time is not None or not source.linked:
            findings.error((*path, "variable"), message)
        return None
    scheduled = [number_text(time) for time in source.times or ()]
    if scheduled and not all(findings.known((*path, "at"), "time", number_text(at), scheduled) for at in spec.at):
        return None
    return tuple(sorted(set(spec.at or source.times or ())))


def check_method(method: PlannedMethod, outcome: Outcome, setting: Setting, path: KeyPath, findings: Findings) -> bool:
    """Report, at the `path` that names the method, each way in which it cannot analyse this outcome."""
    before = len(findings.errors)
    for attempt in method.attempts:
        if fault := _unsuitable(attempt, method, outcome, setting):
            findings.error(path, fault)
            continue
        for option, message in attempt.entry.faults(setting, attempt.options):
            findings.error((*attempt.path, *option) if attempt.path[0] == "methods" else path, message)
    if len(findings.errors) == before and method.non_inferiority:
        _check_margin(method, setting, findings)
    return len(findings.errors) == before


def _unsuitable(attempt: Attempt, method: PlannedMethod, outcome: Outcome, setting: Setting) -> str | None:
    entry, named = attempt.entry, variables_of(attempt.options)
    title = attempt.use if attempt.use == method.name else f"{attempt.use} (in '{method.name}')"
    if outcome.form not in entry.suits:
        others = ", ".join(name for name, other in methods().items() if outcome.form in other.suits)
        suits = listed(entry.suits, "or")
        article = "an" if suits[0] in "aeiou" else "a"
        return (
            f"{title} is for {article} {suits} outcome, but '{outcome.name}' is {outcome.form}. Choose from: {others}."
        )
    if entry.all_times and outcome.table is None:
        return f"{title} needs a repeated outcome, whose variable is a table's (such as visits.sbp)."
    if entry.all_times != method.first.entry.all_times:
        return f"{title} cannot stand in for {method.first.use}: one fits all times at once, and the other each time."
    if setting.subgroup and not entry.subgroups:
        return f"{title} cannot test an interaction. Name a regression for the subgroup."
    if setting.shared_control and not entry.shares_control:
        return f"{title} cannot share the control arm between levels. Name a regression for the subgroup."
    if setting.shared_control and setting.subgroup in named:
        return f"{title} reads '{setting.subgroup}', which a shared control arm does not have. Remove it there."
    if setting.imputed and not entry.poolable:
        return f"{title} gives nothing that Rubin's rules can pool. List other 'methods' for the imputed analysis."
    for name in named:
        if table_of(name) not in (None, outcome.table):
            return f"{title} reads '{name}', which has several rows per participant. Derive one value from it."
    own = {outcome.spec.variable, outcome.spec.time, outcome.spec.event, outcome.comparison.arm}
    selection = getattr(attempt.options, "select", None)
    if clash := own.intersection([*attempt.covariates, *(selection.candidates if selection else ())]):
        return f"{title} adjusts for '{min(map(str, clash))}', which is the outcome or the arm. Remove it."
    return None


def judged_statistic(method: PlannedMethod, setting: Setting) -> str:
    """The estimate to which a method's margin applies."""
    return (method.non_inferiority and method.non_inferiority.statistic) or _effects(method, setting)[0]


def _effects(method: PlannedMethod, setting: Setting) -> list[str]:
    rows, known = method.first.entry.blank(setting, method.first.options), statistics()
    compared = dict.fromkeys(row.statistic for row in rows if row.arm in setting.treated and not row.term)
    return [name for name in compared if not known[name].per_arm and known[name].scale not in ("test", "count")]


def _check_margin(method: PlannedMethod, setting: Setting, findings: Findings) -> None:
    rule, path = method.non_inferiority, (*method.first.path, "non_inferiority")
    assert rule is not None
    effects = _effects(method, setting)
    if not effects:
        findings.error(path, f"{method.first.use} gives no estimate to judge against a margin. Remove the margin.")
    elif findings.known((*path, "statistic"), "estimate", rule.statistic or effects[0], effects):
        scale = statistics()[judged_statistic(method, setting)].scale
        no_effect = 1 if scale == "ratio" else 0
        if (scale == "ratio" and rule.margin <= 0) or (scale == "proportion" and abs(rule.margin) >= 1):
            findings.error((*path, "margin"), "a ratio's margin is positive, and a risk's is a proportion, as 0.05.")
        elif rule.margin != no_effect and (rule.margin > no_effect) != (rule.better == "lower"):
            side = "above" if rule.better == "lower" else "below"
            findings.error((*path, "margin"), f"where {rule.better} is better, the margin lies {side} {no_effect}.")
