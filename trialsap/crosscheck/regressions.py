"""The R code that refits a regression, and that chooses its covariates again."""

from collections.abc import Iterator
from typing import Any

from trialsap.crosscheck import tolerances
from trialsap.crosscheck.r_text import Code, call
from trialsap.crosscheck.scope import FIT, GROUPS, Body, D, NotCovered, Scope
from trialsap.crosscheck.tolerances import Tolerance
from trialsap.methods import statistics
from trialsap.methods.regression.model import interaction_statistic, mean_statistic
from trialsap.plan.references import variables_of
from trialsap.plan.routes import Attempt

MODELS = {
    "logistic": "logistic",
    "log_binomial": "log_binomial",
    "identity_binomial": "identity_binomial",
    "poisson_robust": "poisson_robust",
    "linear_robust": "linear_robust",
    "firth_logistic": "firth_logistic",
    "linear": "linear",
    "gamma": "gamma_mean",
    "poisson": "poisson_rate",
    "negative_binomial": "negative_binomial",
    "proportional_odds": "proportional_odds",
    "cox": "cox",
    "fine_gray": "fine_gray",
    "repeated": "repeated",
}
"""The R function behind each built-in."""

_OF_THE_MODEL = (
    *("information", "robust", "weights", "transform", "random", "cluster", "correlation", "test"),
    *("ties", "strata", "covariance", "df"),
)
_OF_THE_CHECK = (
    *("adjust", "select", "trend", "interaction", "means", "standardise", "checks"),
    *("lag", "by_time", "time_effect", "covariates_by_time"),
)


def refit(scope: Scope, attempt: Attempt) -> Body:
    options, model = attempt.options, _model(scope, attempt)
    statements = [f"d <- {_cases(scope, attempt)}"]
    if attempt.use == "repeated":
        statements.append(f"d <- {_visits(scope, options)}")
    curve = options.trend or options.interaction
    shape = curve and {**curve.model_dump(), "variable": scope.name(curve.variable)}
    statements.append(f"fit <- {call('regression', _formula(scope, attempt), D, GROUPS, model, curve=shape)}")
    return Body([*statements, call("reported", FIT, *_rows(scope, attempt))], _tolerance(attempt))


def selection(scope: Scope, attempt: Attempt) -> tuple[dict[str, Any], Tolerance]:
    """The arguments of `check_selection`."""
    options = attempt.options
    if attempt.use == "repeated" or options.trend or options.interaction or scope.analysis.by:
        raise NotCovered("The script does not repeat a selection of covariates in a model with times or curves.")
    return {
        "rule": options.select.rule,
        "candidates": scope.names(name for name in options.select.candidates if name not in options.adjust),
        "threshold": options.select.p,
        "formula": _formula(scope, attempt),
        "groups": scope.groups(),
        "model": _model(scope, attempt),
        "cases": Code(f"function(d) {_cases(scope, attempt.changed(adjust=[], select=None))}"),
    }, max(_tolerance(attempt), tolerances.ITERATIVE)


def _cases(scope: Scope, attempt: Attempt) -> Code:
    rows = scope.cases(variables_of(attempt.options))
    if attempt.use not in ("poisson", "negative_binomial"):
        return rows
    sizes = filter(None, [scope.analysis.spec.exposure, getattr(attempt.options, "weights", None)])
    return call("with_positive", rows, names) if (names := scope.names(sizes)) else rows


def _model(scope: Scope, attempt: Attempt) -> Code:
    options, exposure = attempt.options, scope.analysis.spec.exposure
    passed = scope.passed(options, _OF_THE_MODEL, _OF_THE_CHECK)
    if "cluster" in passed and attempt.use == "fine_gray":
        raise NotCovered("cmprsk has no sandwich errors over clusters.")
    if "cluster" in passed and attempt.use == "negative_binomial" and options.correlation == "exchangeable":
        raise NotCovered("geepack has no negative binomial family.")
    pooled = "test" in passed and scope.version.observed is not None
    return call(MODELS[attempt.use], **passed, exposure=exposure and scope.name(exposure), imputed=pooled or None)


def _formula(scope: Scope, attempt: Attempt) -> Code:
    analysis, options = scope.analysis, attempt.options
    if analysis.form == "survival":
        response = scope.survival("", competing=attempt.use == "fine_gray")
    else:
        response = scope.role("variable", "")
    response = call("log", response) if getattr(options, "transform", None) else response
    curve, varying = options.trend or options.interaction, getattr(options, "covariates_by_time", [])
    crossed = [*([] if options.trend else [analysis.arm]), *filter(None, [analysis.by, curve and curve.variable])]
    lead = " * ".join([*scope.names(crossed), *[".time"] * getattr(options, "by_time", False)])
    terms = [lead, *scope.names(name for name in options.adjust if name not in (*crossed, *varying))]
    terms += [f"{name} * .time" for name in scope.names(varying)] + [".time"] * getattr(options, "time_effect", False)
    return Code(f"{response} ~ {' + '.join(terms)}")


def _visits(scope: Scope, options: Any) -> Code:
    timetable = scope.files.plan.data.tables[scope.analysis.table or ""].times
    if options.lag == "visit" and scope.analysis.spec.at and not timetable:
        raise NotCovered("The script counts lags by visit only where the table states its times.")
    counted = {"occasions": sorted(timetable)} if options.lag == "visit" else {}
    by_visit = options.lag == "visit" or options.covariance == "unstructured"
    return call("with_visits", D, scope.visit, schedule=scope.times, by_visit=by_visit, **counted)


def _rows(scope: Scope, attempt: Attempt) -> Iterator[Code]:
    analysis, options = scope.analysis, attempt.options
    curve, varying = options.trend or options.interaction, getattr(options, "covariates_by_time", [])
    timed, checks = getattr(options, "timed", False), getattr(options, "checks", [])
    if curve:
        yield call("trend_effects" if options.trend else "interaction_effects", FIT)
    elif getattr(options, "by_time", False):
        yield call("effects_by_time", FIT)
    else:
        yield call("arm_effects", FIT)
        if analysis.by or len(analysis.arms) > 2:
            yield call("joint_test", FIT)
    if analysis.by:
        effect = statistics()[attempt.entry.blank(analysis.setting, options)[0].statistic]
        yield call("level_contrasts", FIT, interaction_statistic(effect).name)
    if timed:
        yield call("time_effect", FIT)
    if getattr(options, "standardise", False):
        yield call("standardised_differences", FIT)
    if getattr(options, "means", False):
        mean = mean_statistic(analysis.form).name
        yield call("least_squares_means", FIT, mean)
        if timed:
            yield call("at_each_time", FIT, Code(f"function(at) {call('least_squares_means', FIT, mean, Code('at'))}"))
    if not analysis.by:
        if names := scope.names(name for name in options.adjust if name not in (*varying, curve and curve.variable)):
            yield call("covariate_effects", FIT, names)
        if varying:
            yield call("covariates_by_time", FIT, scope.names(varying))
        if attempt.use in ("linear", "repeated") and not getattr(options, "transform", None):
            yield call("intercept", FIT)
    if attempt.use == "repeated":
        yield call("model_summary", FIT)
    if "normality" in checks:
        yield call("normality", Code("fit$residuals"))
    if "proportional_hazards" in checks:
        yield call("proportional_hazards", FIT)
    if "proportional_odds" in checks:
        yield call("proportional_odds_test", FIT)


def _tolerance(attempt: Attempt) -> Tolerance:
    random, cluster = (getattr(attempt.options, key, None) for key in ("random", "cluster"))
    if random and attempt.use == "log_binomial":
        return tolerances.CAPPED
    if random or attempt.use in ("negative_binomial", "repeated"):
        return tolerances.NUMERICAL
    return tolerances.EXACT if attempt.use in ("linear", "linear_robust") and not cluster else tolerances.ITERATIVE
