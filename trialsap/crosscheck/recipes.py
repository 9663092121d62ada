"""The R code that checks each built-in method, and the reasons where there is none."""

from collections.abc import Callable
from typing import Any

from trialsap.crosscheck import regressions, tolerances
from trialsap.crosscheck.r_text import Code, call
from trialsap.crosscheck.scope import GROUPS, QUANTILE_TYPES, Body, D, NotCovered, Scope
from trialsap.plan.references import variables_of
from trialsap.plan.routes import Attempt

_SAMPLED = "A posterior is found by simulation, and none of the standard packages has this model with these priors."
UNCOVERED_METHODS = {
    "bayes_log_binomial": _SAMPLED,
    "bayes_identity_binomial": _SAMPLED,
    "bayes_linear": _SAMPLED,
    "multistate": "None of the standard packages has a multistate model whose clock restarts in each state.",
    "survivor_effect": "None of the standard packages has the survivor average causal effect.",
}
_BOOTSTRAP = "It comes from bootstrap samples, which R would draw differently."
UNCOVERED_STATISTICS = {
    "cost_effectiveness": dict.fromkeys(
        ("probability_cost_effective", "evpi", "population_evpi", "interaction"), _BOOTSTRAP
    )
    | dict.fromkeys(("missing_information", "monte_carlo_error"), _BOOTSTRAP),
    "exact_logistic": {"interaction": "None of the standard packages has Zelen's exact test."},
}

DIRECT = {
    "chi_square": ("against_control",),
    "fisher": ("against_control", "draws"),
    "chi_square_or_fisher": ("against_control", "draws"),
    "cmh": ("strata", "association", "against_control"),
    "fragility_index": ("alpha",),
    "wilson": (),
    "newcombe": (),
    "exact_logistic": ("strata",),
    "t_test": ("variance", "transform", "checks"),
    "cohens_d": (),
    "anova": (),
    "mann_whitney": ("exact",),
    "hodges_lehmann": ("exact",),
    "kruskal_wallis": (),
    "cace": ("received", "adjust"),
    "kaplan_meier": ("at", "interval", "quantiles"),
    "restricted_mean": ("at",),
    "log_rank": ("strata",),
    "cumulative_incidence": ("at", "interval", "strata"),
    "win_ratio": ("strata",),
    "cost_effectiveness": ("adjust_cost", "adjust_effect"),
}
"""The methods that are one R function of the same name, with the options that it takes."""
_TABLES = ("chi_square", "fisher", "chi_square_or_fisher")
_ROOTS = ("exact_logistic", "cohens_d")


def body_of(scope: Scope, attempt: Attempt) -> Body:
    """Raises NotCovered."""
    recipe: Callable[[Scope, Attempt], Body] = regressions.refit if attempt.use in regressions.MODELS else _direct
    if recipe is _direct and attempt.use not in DIRECT:
        raise NotCovered(UNCOVERED_METHODS.get(attempt.use, f"The script has no check of {attempt.use}."))
    body = recipe(scope, attempt)
    return Body([f"groups <- {scope.groups(attempt.options.confidence)}", *body.statements], body.tolerance, body.then)


def description(scope: Scope) -> Body:
    analysis, rows = scope.analysis, scope.members()
    roles = call("c", **{key: scope.name(name) for key, name in analysis.spec.roles.items()})
    kind = QUANTILE_TYPES[str(scope.files.plan.formats.quantiles)]
    times = {"time": scope.visit, "times": scope.times} if analysis.table else {}
    return Body([call("describe", rows, scope.groups(), analysis.form, roles, type=kind, **times)], tolerances.EXACT)


def _direct(scope: Scope, attempt: Attempt) -> Body:
    use, options, economic = attempt.use, attempt.options, attempt.use == "cost_effectiveness"
    passed = scope.passed(options, DIRECT[use], ("draws", "thresholds", "beneficiaries") if economic else ())
    name, test = ("table_test", [use]) if use in _TABLES else ("one_way" if use == "anova" else use, [])
    statements = [f"d <- {scope.cases(variables_of(options))}"]
    statements.append(call(name, D, GROUPS, *_outcome(scope, use), *test, **passed))
    then: list[str] = [call("value_for_money", Code("rows"), thresholds=options.thresholds)] if economic else []
    return Body(statements, tolerances.ITERATIVE if use in _ROOTS else tolerances.EXACT, then)


def _outcome(scope: Scope, use: str) -> list[Code]:
    form = scope.analysis.form
    if form == "survival":
        return [scope.survival(competing=use == "cumulative_incidence")]
    if form == "prioritised":
        return [call("list", *(_priority(scope, level) for level in scope.analysis.spec.hierarchy))]
    return [scope.role(key) for key in (("cost", "effect") if form == "economic" else ("variable",))]


def _priority(scope: Scope, level: Any) -> dict[str, str | None]:
    event = level.event and scope.name(level.event)
    return {"variable": scope.name(level.time or level.variable), "event": event, "better": level.better or "higher"}
