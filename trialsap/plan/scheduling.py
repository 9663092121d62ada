"""From `outcomes`, `subgroups` and `sensitivity` to the list of analyses, with every fault on the way reported."""

from dataclasses import replace

from trialsap.core.columns import table_of
from trialsap.core.results import MAIN
from trialsap.core.spec import KeyPath, Names
from trialsap.methods import methods
from trialsap.methods.entry import Setting
from trialsap.plan.analyses import Analysis, AnalysisKey
from trialsap.plan.condition_checks import check_condition
from trialsap.plan.conditions import Condition, compile_condition
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outcomes import Outcome, check_method, resolve_comparison, resolve_outcome
from trialsap.plan.references import check_name, check_names, expanded
from trialsap.plan.routes import MethodResolver, PlannedMethod
from trialsap.plan.sections import MethodSpec, SensitivitySpec
from trialsap.plan.sensitivity_checks import check_changes, check_entry_effect
from trialsap.plan.validation import keys_of

Named = list[tuple[KeyPath, str]]
"""Names, each with the place where the plan lists it."""


def schedule(plan: Plan, findings: Findings) -> tuple[Analysis, ...]:
    """Every analysis that is sound. Where nothing is reported, that is all of them."""
    return _Scheduler(plan, findings).run()


def _listed(path: KeyPath, names: list[str]) -> Named:
    return [((*path, index), name) for index, name in enumerate(names)]


def _interacts(method: PlannedMethod, setting: Setting) -> bool:
    """Whether a method can give an effect in each level of a subgroup, as it stands."""
    entry, options = method.first.entry, method.first.options
    if setting.form not in entry.suits or not entry.subgroups:
        return False
    alone = set(entry.faults(replace(setting, subgroup=None, shared_control=False), options))
    return alone.issuperset(entry.faults(replace(setting, shared_control=False), options))


class _Scheduler:
    def __init__(self, plan: Plan, findings: Findings) -> None:
        self._plan, self._findings = plan, findings
        self._resolver = MethodResolver(plan.variables, plan.covariates, findings)
        self._methods: dict[str, PlannedMethod | None] = {}
        self._outcomes: dict[str, Outcome] = {}
        self._conditions: dict[str, Condition | None] = {}
        self._analyses: dict[AnalysisKey, Analysis] = {}

    def run(self) -> tuple[Analysis, ...]:
        plan = self._plan
        self._check_covariates()
        for name, method in plan.methods.items():
            self._methods[name] = self._resolver.resolve(name, method, ("methods", name))
        self._add_outcomes()
        subgroups = [name for name in plan.subgroups if self._subgroup_is_sound(name)]
        for name in subgroups:
            for outcome in self._known_outcomes(("subgroups", name, "outcomes"), plan.subgroups[name].outcomes):
                self._add(outcome, subgroup=name)
        for name, entry in plan.sensitivity.items():
            self._add_sensitivity(name, entry, subgroups)
        return tuple(self._analyses.values())

    def _check_covariates(self) -> None:
        for name, members in self._plan.covariates.items():
            if name in self._plan.variables:
                self._findings.error(("covariates", name), f"'{name}' is also a variable. Give the list another name.")
            for path, member in _listed(("covariates", name), members):
                check_name(member, Names(), path, self._plan.variables, {}, self._findings)

    def _add_outcomes(self) -> None:
        plan, findings, default = self._plan, self._findings, None
        if check_name(plan.data.arm, Names(("category", "ordinal")), ("data", "arm"), plan.variables, {}, findings):
            default = resolve_comparison(plan, plan.data.arm, plan.data.control, None, ("data",), findings)
        for name, spec in plan.outcomes.items():
            if outcome := resolve_outcome(plan, name, default, findings):
                self._outcomes[name] = outcome
                self._add(outcome)
            else:
                findings.broken.add(name)
                self._known_methods(_listed(("outcomes", name, "methods"), spec.methods))

    def _subgroup_is_sound(self, name: str) -> bool:
        spec, path = self._plan.subgroups[name], ("subgroups", name)
        if not check_names(spec, path, self._plan.variables, {}, self._findings):
            self._known_outcomes((*path, "outcomes"), spec.outcomes)
        elif table_of(spec.by):
            self._findings.error((*path, "by"), f"'{spec.by}' belongs to a table. Derive a participant's variable.")
        else:
            return True
        self._findings.broken.add(name)
        return False

    def _add_sensitivity(self, name: str, entry: SensitivitySpec, subgroups: list[str]) -> None:
        plan, findings, path = self._plan, self._findings, ("sensitivity", name)
        outcomes = self._known_outcomes((*path, "outcomes"), entry.outcomes)
        if not check_changes(plan, name, findings):
            self._known_methods(_listed((*path, "methods"), entry.methods or []))
            findings.broken.add(name)
            return
        changed = []
        for outcome in outcomes:
            if comparison := resolve_comparison(plan, entry.arm, entry.control, outcome.comparison, path, findings):
                changed.append(
                    replace(outcome, comparison=comparison, population=entry.population or outcome.population)
                )
                self._add(changed[-1], name)
        for where, subgroup in self._once(_listed((*path, "subgroups"), entry.subgroups)):
            if findings.known(where, "subgroup", subgroup, subgroups):
                shared = [outcome for outcome in changed if outcome.name in plan.subgroups[subgroup].outcomes]
                if changed and not shared:
                    findings.error(where, f"subgroup '{subgroup}' lists none of this entry's outcomes. Add one to it.")
                for outcome in shared:
                    self._add(outcome, name, subgroup)
        check_entry_effect(plan, name, self._analyses, findings)

    def _once(self, named: Named) -> Named:
        first: dict[str, KeyPath] = {}
        for path, name in named:
            if first.setdefault(name, path) != path:
                self._findings.error(path, f"'{name}' is listed twice. Remove one.")
        return [(path, name) for name, path in first.items()]

    def _known_outcomes(self, path: KeyPath, names: list[str]) -> list[Outcome]:
        named = self._once(_listed(path, names))
        return [self._outcomes[name] for at, name in named if self._findings.known(at, "outcome", name, self._outcomes)]

    def _known_methods(self, named: Named) -> list[tuple[KeyPath, PlannedMethod]]:
        found = []
        for path, name in self._once(named):
            method = self._methods.get(name)
            if name in self._methods or name in self._findings.broken:
                pass
            elif self._findings.known(path, "method", name, [*self._methods, *methods()]):
                method = self._built_in(name, path)
            if method:
                found.append((path, method))
        return found

    def _built_in(self, name: str, path: KeyPath) -> PlannedMethod | None:
        model = methods()[name].options
        required = [
            key for key, info in zip(keys_of(model), model.model_fields.values(), strict=True) if info.is_required()
        ]
        if not required:
            return self._resolver.resolve(name, MethodSpec(use=name), path)
        message = f"{name} needs '{required[0]}'. Define it under 'methods', as {{use: {name}, {required[0]}: ...}}."
        self._findings.error(path, message)
        return None

    def _methods_of(
        self, outcome: Outcome, name: str, subgroup: str, setting: Setting
    ) -> list[tuple[KeyPath, PlannedMethod]]:
        """A sensitivity entry's methods come before a subgroup's, and those before the outcome's."""
        entry, split = self._plan.sensitivity.get(name), self._plan.subgroups.get(subgroup)
        if entry and entry.methods is not None:
            named = _listed(("sensitivity", name, "methods"), entry.methods)
        elif split and split.methods is not None:
            return self._known_methods(_listed(("subgroups", subgroup, "methods"), split.methods))
        else:
            named = _listed(("outcomes", outcome.name, "methods"), outcome.spec.methods)
        found = self._known_methods(named)
        if entry and entry.methods is None:
            found = [(("sensitivity", name), method) for _, method in found]
            found = self._poolable(found, outcome) if entry.impute else found
        if split:
            found = [(("subgroups", subgroup), method) for _, method in found]
            return [(path, method) for path, method in found if _interacts(method, setting)] or found
        return found

    def _poolable(
        self, found: list[tuple[KeyPath, PlannedMethod]], outcome: Outcome
    ) -> list[tuple[KeyPath, PlannedMethod]]:
        """Those of an outcome's own methods that can be pooled over imputations, unless none can."""
        kept = [(path, method) for path, method in found if method.first.entry.poolable]
        for path, method in found:
            if kept and not method.first.entry.poolable:
                message = f"'{method.name}' cannot be pooled over imputations, so '{outcome.name}' is rerun without it."
                self._findings.warn(path, f"{message} List this entry's 'methods' to say so.")
        return kept or found

    def _add(self, outcome: Outcome, name: str = MAIN, subgroup: str = "") -> None:
        plan, spec = self._plan, outcome.spec
        entry = expanded(plan.sensitivity[name], plan.covariates) if name != MAIN else None
        by = plan.subgroups[subgroup].by if subgroup else None
        if by == outcome.comparison.arm:
            self._findings.error(("subgroups", subgroup, "by"), f"'{by}' is the arm itself. Name another variable.")
            return
        setting = Setting(
            outcome.form,
            {role: plan.variables[variable] for role, variable in spec.roles.items()},
            plan.variables[outcome.comparison.arm].type.labels,
            outcome.comparison.control,
            plan.variables,
            by,
            outcome.times,
            imputed=bool(entry and entry.impute),
            shared_control=bool(subgroup) and plan.subgroups[subgroup].shared_control,
        )
        planned = []
        for path, method in self._methods_of(outcome, name, subgroup, setting):
            method = method.within(setting).adjusted(entry.adjust if entry else None, spec.baseline)
            if check_method(method, outcome, setting, path, self._findings):
                planned.append(method)
                self._warn_of_grouping_by_id(method, outcome)
        conditions: dict[str, Condition] = {}
        analysis = Analysis(
            outcome.name, name, subgroup, outcome.label, spec, outcome.population, outcome.comparison.arm, by,
            outcome.table, setting, tuple(planned), conditions, entry.tipping_point if entry and not by else None,
        )  # fmt: skip
        conditions.update(self._conditions_of(analysis, entry))
        self._analyses[analysis.key] = analysis

    def _warn_of_grouping_by_id(self, method: PlannedMethod, outcome: Outcome) -> None:
        """Elsewhere this is how one model is fitted to all times."""
        name, first = self._plan.data.id, method.first
        for key in ("random", "cluster") if outcome.table and name else ():
            if getattr(first.options, key, None) == name:
                message = f"{first.use} fits one model at each time, so '{name}' groups nothing in '{outcome.name}'."
                self._findings.warn((*first.path, key), f"{message} Only 'repeated' fits all times together.")

    def _conditions_of(self, analysis: Analysis, entry: SensitivitySpec | None) -> dict[str, Condition]:
        stated: list[tuple[str | None, KeyPath, PlannedMethod | None]] = [
            (analysis.spec.when, ("outcomes", analysis.outcome), None),
            (entry.when if entry else None, ("sensitivity", analysis.name), None),
            *((route.when, route.first.path, method) for method in analysis.methods for route in method.switches),
        ]
        conditions = {}
        for text, owner, method in stated:
            if not text:
                continue
            if text not in self._conditions:
                self._conditions[text] = compile_condition(
                    text, (*owner, "when"), self._plan.definitions, self._findings
                )
            if condition := self._conditions[text]:
                conditions[text] = replace(condition, path=(*owner, "when")).about(analysis.outcome)
                check_condition(conditions[text], analysis, method, self._analyses, self._findings)
        return conditions
