"""Regressions of a time to an event."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any, Literal

import numpy as np

from trialsap.core.columns import Floats, Ints
from trialsap.core.results import Result
from trialsap.core.spec import ONE_OR_MANY, KeyPath, Names
from trialsap.methods import at_times
from trialsap.methods.arms import chi_square_row, strata_of
from trialsap.methods.entry import Sample, Setting
from trialsap.methods.options import Strata
from trialsap.methods.regression import Regression, RegressionOptions, Tested, regression_method
from trialsap.methods.regression.design import ARM
from trialsap.methods.regression.grouping import groups, with_caution
from trialsap.methods.rows import not_estimable
from trialsap.methods.statistics import HAZARD_RATIO, PROPORTIONAL_HAZARDS, Statistic
from trialsap.stats.fit import Fit, FitError, Separation

if TYPE_CHECKING:
    from trialsap.methods.regression.fitted import Fitted
    from trialsap.stats.survival.cox import Drift, Hazards

SUBHAZARD_RATIO = Statistic("subhazard_ratio", "Subdistribution hazard ratio", "ratio", "a lower cumulative incidence")


class HazardOptions(RegressionOptions):
    """The options of `fine_gray`, which `cox` has too."""

    cluster: Annotated[str, Names()] | None = None
    """A variable within whose groups times may be correlated. Errors are then sandwich errors over those groups."""


class CoxOptions(HazardOptions, Tested):
    """The options of `cox`."""

    ties: Literal["breslow", "efron"] = "breslow"
    """The rule for tied events: `breslow` as in SAS and Stata, or `efron` as in R."""
    strata: Strata = []
    """Variables whose combinations each have their own baseline hazard."""
    checks: Annotated[list[Literal["proportional_hazards"]], ONE_OR_MANY] = []
    """`proportional_hazards` adds Grambsch and Therneau's tests, of the whole model and of each term."""


def _strata(sample: Sample, options: CoxOptions) -> Ints:
    return strata_of(sample, options.strata)[0]


def _cox_model(x: Floats, sample: Sample, options: CoxOptions, clusters: Ints | None = None) -> "Hazards":
    from trialsap.stats.survival.cox import cox

    return cox(x, *at_times.times_and_events(sample), options.ties, _strata(sample, options), clusters)


def _cox(x: Floats, sample: Sample, options: CoxOptions) -> Fit:
    if not options.cluster:
        return _cox_model(x, sample, options).fit
    clusters = groups(sample, options.cluster)
    return with_caution(_cox_model(x, sample, options, clusters).fit, clusters)


def _proportional_hazards(fitted: "Fitted", options: CoxOptions) -> Iterator[Result]:
    """The global test, then one for each coefficient and each category. A subgroup's model has the global one only."""
    from trialsap.stats.survival.cox import drift

    if not options.checks:
        return
    sample, design, basis = fitted.sample.take(fitted.used), fitted.design, fitted.basis
    found = drift(_cox_model(basis.x, sample, options), *at_times.times_and_events(sample))
    yield _drift_test(found, np.arange(basis.rank))
    for term in () if sample.subgroup else design.terms:
        columns = design.columns(term).argmax(axis=1)
        for position, column in enumerate(columns if len(term) == 1 else ()):
            keys = {"arm": sample.arms[sample.treated[position]]} if term == (ARM,) else {"term": design.names[column]}
            if not basis.estimable(np.eye(len(design.names))[column])[0]:
                yield not_estimable(PROPORTIONAL_HAZARDS, "the hazard ratio has no estimate", **keys)
                continue
            place, scale = int(np.searchsorted(basis.kept, column)), basis.scale[column]
            series = {
                "time": found.time,
                "scaled_time": found.scaled_time,
                "residuals": found.residuals[:, place] / scale,
                "coefficient": float(fitted.fit.coefficients[place] / scale),
            }
            yield _drift_test(found, np.array([place]), series=series, **keys)
        if len(term) == 1 and term != (ARM,) and len(design.factors[term[0]].levels) > 2:
            yield _drift_test(found, np.flatnonzero(np.isin(basis.kept, columns)), term=term[0])


def _drift_test(found: "Drift", columns: Ints, **fields: Any) -> Result:
    try:
        return replace(chi_square_row(*found.test(columns), **fields), statistic=PROPORTIONAL_HAZARDS.name)
    except FitError as failure:
        return not_estimable(PROPORTIONAL_HAZARDS, str(failure), **fields)


def _blank_checks(setting: Setting, options: CoxOptions) -> list[Result]:
    arms = () if setting.subgroup or options.trend else setting.treated
    return [Result(PROPORTIONAL_HAZARDS.name, arm=arm) for arm in ("", *arms) if options.checks]


def _cox_faults(setting: Setting, options: CoxOptions) -> Iterator[tuple[KeyPath, str]]:
    for name in sorted(set(options.strata) & set(options.adjust)):
        yield ("strata",), f"'{name}' is a covariate too, and has no hazard ratio within its own strata. Keep one."


def _fine_gray(x: Floats, sample: Sample, options: HazardOptions, whole: Sample | None = None) -> Fit:
    """Rows of `whole` that have been set aside from `sample` still count in the censoring weights."""
    from trialsap.stats.survival.cox import fine_gray

    whole = sample if whole is None else whole
    counted = np.isin(whole.participant, sample.participant)
    columns = np.zeros((len(whole), x.shape[1]))
    columns[counted] = x
    clusters = groups(whole, options.cluster) if options.cluster else None
    try:
        model = fine_gray(
            columns, *at_times.times_and_events(whole), at_times.competing_events(whole), clusters, counted
        )
    except Separation as separation:
        raise Separation(separation.rows[counted]) from None
    return model.fit if clusters is None else with_caution(model.fit, clusters)


_FINE_GRAY = Regression(_fine_gray, SUBHAZARD_RATIO, intercept=False)


def _run_fine_gray(sample: Sample, options: HazardOptions) -> Sequence[Result]:
    from trialsap.methods.regression.run import run

    return run(replace(_FINE_GRAY, kernel=partial(_fine_gray, whole=sample)), sample, options)


METHODS = (
    regression_method(
        Regression(
            _cox,
            HAZARD_RATIO,
            intercept=False,
            strata=_strata,
            prepare=lambda sample, options: (sample, at_times.censoring_note(sample)),
            extras=_proportional_hazards,
            blank_extras=_blank_checks,
        ),
        name="cox",
        summary="The hazard ratio by Cox regression.",
        options=CoxOptions,
        suits=("survival",),
        words=lambda options: f"Cox regression ({options.ties.capitalize()} ties)",
        faults=_cox_faults,
    ),
    replace(
        regression_method(
            _FINE_GRAY,
            name="fine_gray",
            summary="The subdistribution hazard ratio, where another event competes.",
            options=HazardOptions,
            suits=("survival",),
            words="Fine-Gray regression",
            faults=at_times.needs_competing,
            own_statistics=(SUBHAZARD_RATIO,),
        ),
        run=_run_fine_gray,
    ),
)
