"""Regressions of a binary outcome."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal

from trialsap.core.columns import Floats
from trialsap.core.results import Result
from trialsap.core.spec import Flag, KeyPath
from trialsap.methods.entry import Sample, Setting
from trialsap.methods.regression import Clustered, Mixed, Regression, Tested, WithMeans, regression_method
from trialsap.methods.regression.entry import clashes, levels_of
from trialsap.methods.regression.grouping import clustered, groups, with_caution
from trialsap.methods.statistics import ODDS_RATIO, RISK_DIFFERENCE, RISK_RATIO
from trialsap.stats.fit import Fit

if TYPE_CHECKING:
    from trialsap.methods.regression.fitted import Fitted


class LogisticOptions(WithMeans, Clustered, Mixed, Tested):
    """The options of logistic regression."""

    standardise: Flag = False
    """Add the marginal risk difference: the model's risks averaged over everybody's covariates."""


class IdentityBinomialOptions(WithMeans, Clustered, Tested):
    """The options of binomial regression with the identity link."""

    information: Literal["observed", "expected"] = "observed"
    """The information matrix behind the errors: `observed` as in SAS and Stata, or `expected` as in R."""
    robust: Flag = False
    """Sandwich (HC0) errors."""


class LogBinomialOptions(IdentityBinomialOptions, Mixed):
    """The options of binomial regression with the log link."""


class RobustPoissonOptions(WithMeans, Clustered, Mixed):
    """The options of Poisson regression of a binary outcome."""


def _variance(risk: Floats) -> Floats:
    return risk * (1 - risk)


def _logistic(x: Floats, sample: Sample, options: LogisticOptions) -> Fit:
    from trialsap.stats.regression import glm, mixed

    y = sample.outcome["variable"].values
    if options.random:
        return mixed.logistic(x, y, groups(sample, options.random))
    return clustered(glm.logistic(x, y), x, sample, options, "logit", _variance)


def _bounded(x: Floats, sample: Sample, options: IdentityBinomialOptions, link: Literal["log", "identity"]) -> Fit:
    from trialsap.stats.regression import glm

    fit = glm.bounded_binomial(x, sample.outcome["variable"].values, link, options.information, options.robust)
    fit = clustered(fit, x, sample, options, link, _variance)
    glm.checked_risks(x @ fit.coefficients, link)
    return fit


def _log_binomial(x: Floats, sample: Sample, options: LogBinomialOptions) -> Fit:
    from trialsap.stats.regression import mixed

    if options.random:
        return mixed.log_binomial(x, sample.outcome["variable"].values, groups(sample, options.random))
    return _bounded(x, sample, options, "log")


def _robust_poisson(x: Floats, sample: Sample, options: RobustPoissonOptions) -> Fit:
    from trialsap.stats.regression import glm, mixed

    y = sample.outcome["variable"].values
    if options.random:
        numbers = groups(sample, options.random)
        return with_caution(mixed.poisson(x, y, numbers, robust=True), numbers)
    return clustered(glm.poisson(x, y, robust=True), x, sample, options, "log", lambda mean: mean)


def _firth(x: Floats, sample: Sample, options: Tested) -> Fit:
    from trialsap.stats.regression.firth import firth

    return firth(x, sample.outcome["variable"].values)


def _standardised(fitted: "Fitted", options: LogisticOptions) -> Iterable[Result]:
    from trialsap.methods.regression.standardised import risk_differences

    return risk_differences(fitted) if options.standardise else ()


def _blank_standardised(setting: Setting, options: LogisticOptions) -> list[Result]:
    levels = levels_of(setting) if options.standardise else ()
    return [Result(RISK_DIFFERENCE.name, level=level, arm=arm) for level in levels for arm in setting.treated]


def _bounded_faults(setting: Setting, options: IdentityBinomialOptions) -> Iterator[tuple[KeyPath, str]]:
    yield from clashes(options, ("robust", "random"))
    if options.cluster and options.information == "observed" and "information" in options.model_fields_set:
        yield ("information",), "a GEE always uses the expected information. Remove 'information'."
    if getattr(options, "random", None) and options.information == "expected":
        yield ("information",), "a random intercept always uses the observed information. Remove 'information'."


def _bounded_words(model: str, options: IdentityBinomialOptions) -> str:
    details = ["robust errors"] * options.robust + ["expected information"] * (options.information == "expected")
    return f"{model} ({', '.join(details)})" if details else model


METHODS = (
    regression_method(
        Regression(_logistic, ODDS_RATIO, logit=True, extras=_standardised, blank_extras=_blank_standardised),
        name="logistic",
        summary="The odds ratio by logistic regression.",
        options=LogisticOptions,
        suits=("binary",),
        words=lambda options: "logistic regression" + " (risk difference by standardisation)" * options.standardise,
        faults=lambda setting, options: clashes(options, ("standardise", "random")),
    ),
    regression_method(
        Regression(_log_binomial, RISK_RATIO),
        name="log_binomial",
        summary="The risk ratio by binomial regression with the log link.",
        options=LogBinomialOptions,
        suits=("binary",),
        words=lambda options: _bounded_words("log-binomial regression", options),
        faults=_bounded_faults,
    ),
    regression_method(
        Regression(lambda x, sample, options: _bounded(x, sample, options, "identity"), RISK_DIFFERENCE),
        name="identity_binomial",
        summary="The risk difference by binomial regression with the identity link.",
        options=IdentityBinomialOptions,
        suits=("binary",),
        words=lambda options: _bounded_words("identity-link binomial regression", options),
        faults=_bounded_faults,
    ),
    regression_method(
        Regression(_robust_poisson, RISK_RATIO),
        name="poisson_robust",
        summary="The risk ratio by Poisson regression with sandwich errors.",
        options=RobustPoissonOptions,
        suits=("binary",),
        words="Poisson regression with robust errors",
    ),
    regression_method(
        Regression(_firth, ODDS_RATIO, logit=True),
        name="firth_logistic",
        summary="The odds ratio by Firth's penalised likelihood, which is finite under separation.",
        options=Tested,
        suits=("binary",),
        words="Firth's logistic regression (profile-likelihood interval)",
    ),
)
