"""Priors and thresholds, as a plan states them."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from trialsap.core.problems import suggest
from trialsap.core.spec import ONE_OR_MANY, KeyPath, Spec
from trialsap.core.wording import listed, number_text
from trialsap.methods.entry import Setting
from trialsap.methods.options import Adjusted
from trialsap.methods.statistics import Statistic

Positive = Annotated[float, Field(ge=1e-12, le=1e15)]
Thresholds = Annotated[list[float], ONE_OR_MANY]
UNIFORM = (1.0, 1.0)


class BetaPrior(Spec):
    """A prior on one arm's risk."""

    beta: tuple[Positive, Positive]
    """The two shape parameters, which count like earlier events and non-events."""


class NormalPrior(Spec):
    """A prior on a mean difference."""

    normal: tuple[float, Positive] | None = None
    """The mean and the standard deviation. Left out, the prior is flat."""


ByArm = Annotated[dict[str, BetaPrior], BeforeValidator(lambda value: {} if value is None else value)]


class Bayesian(Adjusted):
    """The options of every Bayesian model."""

    below: Thresholds = []
    """Effects for which to give the posterior probability of a lower one."""
    above: Thresholds = []
    """Effects for which to give the posterior probability of a higher one."""
    prior_below: Thresholds | None = None
    """Effects for which to give the prior probability of a lower one. By default those of `below`."""
    prior_above: Thresholds | None = None
    """Effects for which to give the prior probability of a higher one. By default those of `above`."""


class BinomialOptions(Bayesian):
    """The options of a Bayesian model of risks."""

    prior: ByArm = {}
    """For each arm, a beta prior on its risk at the mean covariates. An arm that is left out has a uniform one."""
    priors: dict[str, ByArm] = {}
    """Several such priors by name, in place of `prior`. Each gives its own rows, with its name in `level`."""


class LinearOptions(Bayesian):
    """The options of the Bayesian linear model."""

    prior: NormalPrior = Field(default_factory=NormalPrior)
    """The prior on each arm's mean difference from control."""
    priors: dict[str, NormalPrior] = {}
    """Several such priors by name, in place of `prior`. Each gives its own rows, with its name in `level`."""


def named_priors(options: Any) -> dict[str, Any]:
    """Each prior by the `level` of its rows."""
    return dict(options.priors) or {"": options.prior}


def shapes(prior: dict[str, BetaPrior], arm: str) -> tuple[float, float]:
    return prior[arm].beta if arm in prior else UNIFORM


def prior_words(options: Any) -> str:
    """`a flat prior`, or `the priors Sceptical (normal, mean 0, SD 2) and Vague (flat)`."""
    if options.priors:
        return f"the priors {listed(f'{name} ({_words(prior)})' for name, prior in options.priors.items())}"
    if (words := _words(options.prior)) in ("flat", "uniform"):
        return "a flat prior" if words == "flat" else "uniform priors"
    return f"{'priors' if isinstance(options.prior, dict) else 'a prior'} ({words})"


def _words(prior: dict[str, BetaPrior] | NormalPrior) -> str:
    if isinstance(prior, NormalPrior):
        return "normal, mean {:g}, SD {:g}".format(*prior.normal).replace(" -", " −") if prior.normal else "flat"
    return ", ".join("{} beta({:g}, {:g})".format(arm, *each.beta) for arm, each in prior.items()) or "uniform"


def faults(statistic: Statistic, setting: Setting, options: Any) -> Iterator[tuple[KeyPath, str]]:
    if options.priors and "prior" in options.model_fields_set:
        yield ("prior",), "'prior' does not go with 'priors'. Give it a name and move it there."
    for name, prior in named_priors(options).items():
        for arm in prior if isinstance(prior, dict) else ():
            if arm not in setting.arms:
                path = ("priors", name, arm) if options.priors else ("prior", arm)
                yield path, f"no arm '{arm}'.{suggest(arm, setting.arms)}"
    for key in ("below", "above", "prior_below", "prior_above"):
        thresholds = getattr(options, key) or []
        if len(set(map(number_text, thresholds))) < len(thresholds):
            yield (key,), "a threshold is listed twice. Remove one."
        if statistic.scale == "ratio" and any(value <= 0 for value in thresholds):
            yield (key,), "a risk ratio is above 0, and 1 is no effect. Give thresholds such as [1, 0.8]."
        if statistic.scale == "proportion" and any(abs(value) >= 1 for value in thresholds):
            yield (key,), "a risk difference is between -1 and 1, and 0 is no effect. Write -0.1 for -10%."
