"""Whether an entry's `impute` and `tipping_point` are sound, and whether the imputation model suits its analyses."""

from collections.abc import Iterable, Sequence

from trialsap.core.columns import NUMERIC, table_of
from trialsap.core.spec import KeyPath
from trialsap.core.wording import listed
from trialsap.plan.analyses import Analysis
from trialsap.plan.findings import Findings
from trialsap.plan.impute import MODELS, ImputeSpec
from trialsap.plan.model import Plan
from trialsap.plan.references import expanded, variables_of
from trialsap.plan.tipping import TippingSpec


def check_missing_data(plan: Plan, name: str, own: Sequence[Analysis], findings: Findings) -> None:
    """`own` are the analyses of the entry `name`, whose names of variables are known to be sound."""
    entry, path = expanded(plan.sensitivity[name], plan.covariates), ("sensitivity", name)
    if entry.impute:
        check = _Imputation(plan, entry.impute, own, (*path, "impute"), findings)
        check.keys()
        check.congeniality(bool(entry.redefine))
    if entry.tipping_point:
        _check_tipping(plan, entry.tipping_point, entry.impute, own, (*path, "tipping_point"), findings)


class _Imputation:
    def __init__(
        self, plan: Plan, spec: ImputeSpec, own: Sequence[Analysis], path: KeyPath, findings: Findings
    ) -> None:
        self.plan, self.spec, self.own, self.path, self.findings = plan, spec, own, path, findings

    def keys(self) -> None:
        spec = self.spec
        for index, name in enumerate(spec.variables):
            self._variable(name, (*self.path, "variables", index))
            if name in spec.variables[:index]:
                self.findings.error((*self.path, "variables", index), f"'{name}' is listed twice. Remove one.")
        for name in spec.predictors:
            self._scheduled(name, (*self.path, "predictors"))
        for name, model in spec.models.items():
            path = (*self.path, "models", name)
            if self.findings.known(path, "variable or predictor of this imputation", name, self._model()):
                kind = self.plan.variables[name].type.kind
                if model not in (suited := MODELS.get(kind, ("multinomial",))):
                    self.findings.error(path, f"{model} does not suit a {kind}. Choose {listed(suited, 'or')}.")
        self._conditions()
        for name, delta in spec.delta.items():
            path = (*self.path, "delta", name)
            if self.findings.known(path, "imputed variable", name, spec.variables):
                _check_shift(self.plan, spec, name, path, self.findings)
                _check_arms(delta if isinstance(delta, dict) else (), self.own, path, self.findings)

    def congeniality(self, redefined: bool) -> None:
        """Warns of what the analyses use and the imputation model lacks, which pulls its effect towards none."""
        covered = {analysis: {*self._model(), analysis.arm} for analysis in self.own}
        lacking: dict[str, None] = {}
        for analysis, model in covered.items():
            model |= {f"{table}.{spec.time}" for table, spec in self.plan.data.tables.items()}
            for role, names in _used(analysis).items():
                lacking |= {f"{role} '{name}'": None for name in names if not self._covers(model, name)}
        if lacking:
            self.findings.warn(
                self.path,
                f"the imputation model leaves out {listed(lacking)}, which can bias the estimate. "
                "Add to 'predictors' or 'variables' whatever the analysis uses.",
            )
        if any(analysis.by for analysis in self.own) and not self.spec.by_arm:
            message = "imputing all arms together weakens the subgroups' interactions. Add by_arm: true."
            self.findings.warn(self.path, message)
        read = {name for analysis in self.own for names in _used(analysis).values() for name in names}
        if self.own and not redefined and not _reach(self.plan, self.spec.variables) & read:
            message = "no outcome or covariate of this entry depends on these variables, so imputing changes none."
            self.findings.warn((*self.path, "variables"), message)

    def _model(self) -> list[str]:
        return [*self.spec.variables, *self.spec.predictors]

    def _covers(self, model: set[str], name: str) -> bool:
        variable = self.plan.variables[name]
        return name in model or (variable.derived and all(self._covers(model, each) for each in variable.inputs))

    def _variable(self, name: str, path: KeyPath) -> None:
        table = table_of(name)
        if any(analysis.arm in _reach(self.plan, [name]) for analysis in self.own):
            self.findings.error(path, f"'{name}' decides the arm, which cannot be imputed. Remove it.")
        elif table and name == f"{table}.{self.plan.data.tables[table].time}":
            self.findings.error(path, f"'{name}' is the table's time, which cannot be imputed. Remove it.")
        else:
            self._scheduled(name, path)

    def _scheduled(self, name: str, path: KeyPath) -> None:
        if (table := table_of(name)) and not self.plan.data.tables[table].times:
            self.findings.error(
                path,
                f"'{name}' belongs to a table with no scheduled times. "
                f"List them under data.tables.{table}.times, or derive a participant's variable.",
            )

    def _conditions(self) -> None:
        spec, definitions = self.spec, self.plan.definitions
        for name in spec.where if isinstance(spec.where, dict) else ():
            self.findings.known((*self.path, "where", name), "imputed variable", name, spec.variables)
        for name in spec.variables:
            path = (*self.path, "where", *([name] if isinstance(spec.where, dict) else []))
            text = spec.condition(name)
            if not text:
                continue
            if not definitions.check_expression(text, path, self.findings, table=table_of(name), kinds=["boolean"]):
                continue
            inputs = definitions.inputs_of(text)
            if name in inputs or (inputs & _reach(self.plan, [name])):
                message = f"the condition for '{name}' reads '{name}' itself. Give each variable its own, by name."
                self.findings.error(path, message)
            elif spec.method == "mcmc" and inputs & _reach(self.plan, spec.variables):
                self.findings.error(path, "with mcmc, a condition cannot read an imputed variable. Use chained.")


def _reach(plan: Plan, names: Sequence[str]) -> set[str]:
    return {*names, *plan.definitions.downstream(names)}


def _used(analysis: Analysis) -> dict[str, list[str]]:
    """The variables of an analysis, by role. A cluster or a random effect is no covariate."""
    levels = [name for level in analysis.spec.hierarchy for name in variables_of(level)]
    options = [attempt.options for method in analysis.methods for attempt in method.attempts]
    groups = {getattr(each, key, None) for each in options for key in ("random", "cluster")}
    return {
        "the outcome": [*analysis.spec.roles.values(), *levels],
        "the covariate": [name for each in options for name in variables_of(each) if name not in groups],
        "the subgroup": [analysis.by] if analysis.by else [],
    }


def _check_shift(plan: Plan, spec: ImputeSpec, name: str, path: KeyPath, findings: Findings) -> None:
    kind = plan.variables[name].type.kind
    if kind not in NUMERIC and (spec.method == "mcmc" or spec.model(name, kind) not in ("logistic", "ordinal")):
        findings.error(
            path,
            f"'{name}' is a {kind}, and a delta shifts a number, or the log odds of a logistic or ordinal model in "
            "chained equations. Impute it so, or shift another variable.",
        )


def _check_arms(arms: Iterable[str], own: Sequence[Analysis], path: KeyPath, findings: Findings) -> None:
    for arm in arms:
        for analysis in own:
            findings.known((*path, arm), "arm", arm, analysis.arms)


def _check_tipping(
    plan: Plan, spec: TippingSpec, impute: ImputeSpec | None, own: Sequence[Analysis], path: KeyPath, findings: Findings
) -> None:
    key = "delta" if spec.delta else "events"
    _check_arms(spec.axes, own, (*path, key), findings)
    if bool(spec.delta) != bool(impute):
        message = (
            "'delta' shifts imputed values. Add 'impute'." if spec.delta else "with 'impute', give 'delta' instead."
        )
        findings.error((*path, key), message)
        return
    if impute and not spec.variable and len(impute.variables) > 1:
        findings.error(path, f"say which to shift with 'variable': {listed(impute.variables, 'or')}.")
        return
    for analysis in own:
        name = spec.variable or (impute.variables[0] if impute else analysis.spec.variable)
        if impute and name:
            if findings.known((*path, "variable"), "imputed variable", name, impute.variables):
                _check_shift(plan, impute, name, path, findings)
        elif not name or table_of(name) or plan.variables[name].type.kind != "boolean":
            findings.error(path, "'events' fills a boolean of participants. Name one with 'variable', or use 'delta'.")
        elif not _reach(plan, [name]) & {each for names in _used(analysis).values() for each in names}:
            findings.error((*path, "variable"), f"outcome '{analysis.outcome}' does not depend on '{name}'.")
        if not analysis.methods:
            findings.error(path, f"outcome '{analysis.outcome}' has no method, so no conclusion. Give it one.")
        if any(getattr(method.first.options, "priors", None) for method in analysis.methods):
            findings.error(path, "a tipping point takes one prior at a time. Give the method 'prior', not 'priors'.")
