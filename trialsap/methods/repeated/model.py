"""The design of a repeated-measures model, and its fit."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from trialsap.core.columns import Floats, Ints
from trialsap.core.results import Result
from trialsap.core.wording import number_text
from trialsap.methods.entry import Sample
from trialsap.methods.regression import Regression
from trialsap.methods.regression.design import ARM, Design, category, curve, design_of
from trialsap.methods.regression.fitted import Fitted, fit_design
from trialsap.methods.repeated.options import RepeatedOptions
from trialsap.methods.rows import not_estimable
from trialsap.methods.statistics import MEAN_DIFFERENCE, Statistic
from trialsap.stats.fit import Fit, FitError
from trialsap.stats.inference import f_p
from trialsap.stats.repeated.reml import Reml, fit_reml
from trialsap.stats.repeated.small_sample import kenward_roger_f, satterthwaite_f

TIME = "(time)"
"""The time's name among the factors, which no variable can have."""
MOST_TIMES = 60


@dataclass(frozen=True, eq=False)
class _RemlFit(Fit):
    reml: Reml = field(kw_only=True)


class Repeated(Fitted):
    """A fitted repeated-measures model."""

    @property
    def reml(self) -> Reml:
        assert isinstance(self.fit, _RemlFit)
        return self.fit.reml

    @property
    def participants(self) -> int:
        return len(np.unique(self.sample.participant))

    def at(self, time: int) -> "Repeated":
        """The same model, whose contrasts and means are at one position in the schedule and not averaged over them."""
        factor = self.design.factors[TIME]
        fixed = replace(factor, typical=factor.encode(np.array([float(time)]))[0])
        return replace(self, design=self.design.plus({TIME: fixed}))

    def wald_test(self, statistic: Statistic, contrasts: Floats, reason: str, **fields: Any) -> Result:
        row = super().wald_test(statistic, contrasts, reason, **fields)
        if row.value is None or self.options.df != "kenward_roger":
            return row
        weights = self.basis.contrast(self.basis.testable(contrasts))
        try:
            value, df = kenward_roger_f(self.reml, weights)
        except FitError as failure:
            return not_estimable(statistic, str(failure), **fields)
        return replace(row, value=value, df=df, p=f_p(value, len(weights), df))


def fit(sample: Sample, options: RepeatedOptions) -> Repeated:
    return Repeated(**vars(fit_design(_MODEL, options, sample, _design(sample, options))))


def _design(sample: Sample, options: RepeatedOptions) -> Design:
    design = design_of(sample, [*options.adjust, *options.covariates_by_time], arm=not options.trend)
    if spec := options.trend or options.interaction:
        design = design.plus({spec.variable: curve(spec, sample)}, (spec.variable,))
        design = design.plus({}, (ARM, spec.variable)) if options.interaction else design
    if not options.timed:
        return design
    if len(sample.schedule) > MOST_TIMES:
        raise FitError(f"{len(sample.schedule):,} distinct times are too many for each to have its own mean")
    times = category(
        TIME, "the time", _positions(sample, sample.schedule).astype(float), [*map(number_text, sample.schedule)]
    )
    varying = [term for term in design.terms if options.by_time and {*term} <= {ARM, sample.subgroup}]
    varying += [(name,) for name in options.covariates_by_time]
    return design.plus({TIME: times}, (TIME,), *((*term, TIME) for term in varying))


def _positions(sample: Sample, times: tuple[float, ...]) -> Ints:
    """Each row's place among the sorted `times`."""
    known = np.array(times)
    return np.searchsorted((known[1:] + known[:-1]) / 2, sample.outcome["visit"].values)


def _occasions(sample: Sample, options: RepeatedOptions) -> Ints:
    if options.covariance == "unstructured":
        return _positions(sample, sample.schedule)
    if options.lag == "visit":
        return _positions(sample, sample.timetable or sample.schedule)
    first = np.diff(sample.participant, prepend=-1) != 0
    return np.arange(len(sample)) - np.flatnonzero(first)[np.cumsum(first) - 1]


def kernel(x: Floats, sample: Sample, options: RepeatedOptions) -> Fit:
    data = (sample.outcome["variable"].values, sample.participant, _occasions(sample, options))
    reml = fit_reml(x, *data, options.covariance, likelihood=options.test == "likelihood_ratio")
    single = len(np.unique(sample.participant)) == len(sample)
    return _RemlFit(
        reml.coefficients,
        reml.adjusted if options.df == "kenward_roger" else reml.covariance,
        reml.log_likelihood,
        notes=("Nobody has more than one value, so there is no correlation to estimate.",) * single,
        df_of=None if options.df == "infinite" else lambda contrasts: satterthwaite_f(reml, contrasts)[1],
        reml=reml,
    )


_MODEL = Regression(kernel, MEAN_DIFFERENCE)
