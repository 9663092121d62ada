"""One linear model for all the times of a repeated outcome."""

from collections.abc import Iterator
from dataclasses import replace

from trialsap.core.columns import Floats
from trialsap.core.results import Result
from trialsap.core.spec import KeyPath
from trialsap.core.wording import listed, number_text
from trialsap.methods.entry import Sample, Setting
from trialsap.methods.regression import Regression, regression_method
from trialsap.methods.regression.entry import clashes
from trialsap.methods.regression.model import INTERCEPT, LEAST_SQUARES_MEAN, RESIDUAL_VARIANCE
from trialsap.methods.repeated import options as names
from trialsap.methods.repeated.options import RepeatedOptions
from trialsap.methods.statistics import MEAN_DIFFERENCE, NORMALITY
from trialsap.stats.fit import Fit

_COVARIANCES = {"ar1": "AR(1)", "compound_symmetry": "compound symmetry", "unstructured": "unstructured"}
_DF = {"satterthwaite": "Satterthwaite", "kenward_roger": "Kenward-Roger"}


def _kernel(x: Floats, sample: Sample, options: RepeatedOptions) -> Fit:
    from trialsap.methods.repeated.model import kernel

    return kernel(x, sample, options)


def _run(sample: Sample, options: RepeatedOptions) -> list[Result]:
    from trialsap.methods.repeated.effects import run

    return run(sample, options)


def _likelihood_ratio(sample: Sample, options: RepeatedOptions, name: str) -> tuple[float, float]:
    from trialsap.methods.repeated.effects import likelihood_ratio

    return likelihood_ratio(sample, options, name)


def _blank(setting: Setting, options: RepeatedOptions) -> list[Result]:
    """The rows of any regression, repeated at each time where they change with it, and then the model's own."""
    times = [number_text(time) for time in setting.schedule]
    constant = [name for name in options.adjust if name not in options.covariates_by_time]
    plain = _REGRESSION.blank(setting, options.model_copy(update={"adjust": constant}))
    timed = [row for row in plain if not row.term and (options.by_time or row.statistic == LEAST_SQUARES_MEAN.name)]
    varying = _REGRESSION.blank(setting, options.model_copy(update={"adjust": options.covariates_by_time}))
    timed += [
        row
        for row in varying
        if row.statistic == MEAN_DIFFERENCE.name and row.term.partition("=")[0] in options.covariates_by_time
    ]
    rows = [replace(row, time=time) for time in times for row in timed if options.timed]
    rows = sorted([*rows, *plain], key=lambda row: row.statistic != plain[0].statistic or bool(row.term))
    own = [names.ARM_BY_TIME] * options.by_time + [names.TIME_EFFECT] * options.timed
    own += [INTERCEPT] * (not setting.subgroup)
    rows += [Result(statistic.name) for statistic in own]
    if options.covariance == "unstructured":
        for position, time in enumerate(times):
            rows += [Result(names.COVARIANCE.name, time=time, term=earlier) for earlier in times[:position]]
            rows.append(Result(RESIDUAL_VARIANCE.name, time=time))
    else:
        rows += [Result(RESIDUAL_VARIANCE.name), Result(names.CORRELATION.name)]
    rows.append(Result(names.OBSERVATIONS.name))
    rows += [Result(names.OBSERVATIONS_EACH.name, term=term) for term in ("min", "mean", "max")]
    own = [names.MINUS_2_LOG_LIKELIHOOD, names.AIC, names.BIC, names.MODEL_TEST, names.INDEPENDENCE]
    return rows + [Result(statistic.name) for statistic in own + [NORMALITY] * bool(options.checks)]


def _words(options: RepeatedOptions) -> str:
    details = ["REML", f"{_COVARIANCES[options.covariance]} covariance" + " by visit" * (options.lag == "visit")]
    details += [f"{_DF[options.df]} degrees of freedom"] if options.df in _DF else []
    terms = ["time"] * options.timed + ["arm by time"] * options.by_time
    terms += [f"{name} by time" for name in options.covariates_by_time]
    return f"repeated-measures model ({', '.join(details)})" + (f" with {listed(terms)}" if terms else "")


def _faults(setting: Setting, options: RepeatedOptions) -> Iterator[tuple[KeyPath, str]]:
    yield from clashes(options, ("time_effect", "by_time"), ("trend", "by_time"), ("interaction", "by_time"))
    if options.lag == "visit" and options.covariance != "ar1":
        yield ("lag",), "only 'covariance: ar1' has lags. Remove 'lag'."
    if options.covariates_by_time and not options.timed:
        yield ("covariates_by_time",), "the model has no term for time. Add 'by_time: true' or 'time_effect: true'."
    if (spec := options.trend or options.interaction) and spec.variable in options.covariates_by_time:
        yield ("covariates_by_time",), f"the curve of '{spec.variable}' cannot change with time. Remove it from here."


_REGRESSION = regression_method(
    Regression(_kernel, MEAN_DIFFERENCE),
    name="repeated",
    summary="The mean difference over all times, or at each, by a linear model with correlated residuals (MMRM).",
    options=RepeatedOptions,
    suits=("continuous",),
    words=_words,
    faults=_faults,
    own_statistics=names.STATISTICS,
)

METHODS = (
    replace(
        _REGRESSION, run=_run, blank=_blank, likelihood_ratio=_likelihood_ratio, all_times=True, shares_control=False
    ),
)
