"""Bayesian models of a risk ratio, a risk difference and a mean difference."""

from functools import partial
from typing import Any, Literal

from trialsap.core.results import Result
from trialsap.methods.bayes import rows
from trialsap.methods.bayes.options import BinomialOptions, LinearOptions, faults, named_priors, prior_words
from trialsap.methods.entry import Method, Sample
from trialsap.methods.statistics import MEAN_DIFFERENCE, RISK_DIFFERENCE, RISK_RATIO, Statistic
from trialsap.stats.fit import FitError


def _method(name: str, statistic: Statistic, link: Literal["log", "identity"] | None, model: str) -> Method:
    def run(sample: Sample, options: Any) -> list[Result]:
        from trialsap.methods.bayes import models

        fit = models.linear if link is None else partial(models.binomial, link)
        found: list[Result] = []
        for level, prior in named_priors(options).items():
            try:
                found += rows.posterior_rows(statistic, options, level, fit(sample, options, prior, level))
            except FitError as error:
                raise FitError(f"under the prior {level}, {error}" if level else str(error)) from None
        return [*found, *rows.prior_rows(statistic, options, sample.arms, sample.arms[sample.control])]

    return Method(
        name=name,
        summary=f"{model}: the posterior median of the {statistic.label.lower()}, its highest density interval, and "
        "the probabilities of given effects.",
        options=LinearOptions if link is None else BinomialOptions,
        suits=("continuous",) if link is None else ("binary",),
        run=run,
        blank=lambda setting, options: list(rows.blank(statistic, setting, options)),
        words=lambda options: f"{model} (posterior median and highest density interval) with {prior_words(options)}",
        faults=partial(faults, statistic),
        pool=partial(rows.stacked, statistic),
        own_statistics=rows.STATISTICS,
        poolable=True,
    )


METHODS = (
    _method("bayes_log_binomial", RISK_RATIO, "log", "Bayesian log-binomial regression"),
    _method("bayes_identity_binomial", RISK_DIFFERENCE, "identity", "Bayesian binomial regression, identity link"),
    _method("bayes_linear", MEAN_DIFFERENCE, None, "Bayesian linear regression"),
)
