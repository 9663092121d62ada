"""Times to an event with no regression: risks, medians, restricted means and rank tests."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from trialsap.core.columns import NUMERIC
from trialsap.core.results import OVERALL, Pooling, Result
from trialsap.core.spec import ONE_OR_MANY, KeyPath, Names
from trialsap.core.wording import number_text
from trialsap.methods import arms, at_times
from trialsap.methods.at_times import Comparison, Times, at_each_time, times_and_events
from trialsap.methods.entry import Method, Options, Sample, Setting
from trialsap.methods.options import Strata
from trialsap.methods.rows import not_estimable, wald
from trialsap.methods.statistics import MEDIAN, RISK, RISK_DIFFERENCE, TEST, Statistic
from trialsap.stats.fit import FitError

SURVIVAL = Statistic("survival", "Survival", "proportion", per_arm=True, detail=True)
EFFECTIVE_N = Statistic("effective_n", "Effective sample size (Cutler-Ederer)", "plain", per_arm=True, detail=True)
LOWER_QUARTILE = Statistic("q1", "Lower quartile", "outcome", per_arm=True, detail=True)
UPPER_QUARTILE = Statistic("q3", "Upper quartile", "outcome", per_arm=True, detail=True)
RESTRICTED_MEAN = Statistic("restricted_mean", "Restricted mean", "outcome", per_arm=True)
RESTRICTED_MEAN_DIFFERENCE = Statistic(
    "restricted_mean_difference", "Restricted mean difference", "outcome", "less time free of the event"
)
MOST_UNOBSERVED = 0.05
_AALEN_JOHANSEN = "Aalen-Johansen cumulative incidence"
_SCALES = {"log_log": "log-log", "log": "log", "linear": "linear"}


class RiskOptions(Options):
    """The options of a method that gives each arm's risk by a time."""

    at: Times = []
    """The time, or a list of times, by which to give the risks and their differences."""
    interval: Literal["log_log", "log", "linear"] = "log_log"
    """The scale of each arm's intervals."""


class KaplanMeierOptions(RiskOptions):
    """The options of `kaplan_meier`."""

    quantiles: Literal["sas", "r", "first"] = "sas"
    """Where a curve is flat at exactly one half, the median is the middle of that stretch, or with `first` its start.
    If no event ends the stretch, `sas` gives no median and `r` ends it at the last time. Quartiles are alike."""


class IncidenceOptions(RiskOptions):
    """The options of `cumulative_incidence`."""

    strata: Strata = []
    """Variables within whose combinations Gray's test compares the arms. The risks are not stratified."""


class MultistateOptions(RiskOptions):
    """The options of `multistate`."""

    at: Times = Field(min_length=1)
    """The time, or a list of times, by which to give the risks and their differences."""
    through: Annotated[list[str], ONE_OR_MANY, Names(NUMERIC)] = Field(min_length=1)
    """For each state after the first, in order, the time of entering it; missing for those who never did."""


class RestrictedMeanOptions(Options):
    """The options of `restricted_mean`."""

    at: Times = Field(min_length=1)
    """The time, or a list of times, up to which the mean is taken."""


class LogRankOptions(Options):
    """The options of `log_rank`."""

    strata: Strata = []
    """Variables within whose combinations the arms are compared."""


def _probability(statistic: Statistic, value: float, se: float, options: RiskOptions) -> Result:
    from trialsap.stats.survival.curves import limits

    row = Result(statistic.name, value, se=se, pooling=Pooling("identity"))
    lower, upper = (
        float(x[0]) for x in limits(np.array([value]), np.array([se]), options.confidence, options.interval)
    )
    if np.isnan(lower) or not se:
        return replace(row, note="An estimate of 0% or 100% has no interval.")
    return replace(row, lower=lower, upper=upper, confidence=options.confidence)


def _risk_and_survival(survival: float, se: float, options: RiskOptions) -> list[Result]:
    row = _probability(SURVIVAL, survival, se, options)
    lower, upper = (None if limit is None else 1 - limit for limit in (row.upper, row.lower))
    return [replace(row, statistic=RISK.name, value=1 - survival, lower=lower, upper=upper), row]


def _kaplan_meier_arm(sample: Sample, options: KaplanMeierOptions) -> list[Result]:
    from trialsap.stats.survival import curves

    curve = curves.kaplan_meier(*times_and_events(sample))

    def rows_at(time: float) -> list[Result]:
        survival, se = curve.at(time)
        size = Result(EFFECTIVE_N.name, note="A risk of 0% or 100% has no effective sample size.")
        if se:
            size = Result(EFFECTIVE_N.name, survival * (1 - survival) / se**2, pooling=Pooling("mean"))
        return [*_risk_and_survival(survival, se, options), size]

    rows = at_each_time(sample, options.at, (RISK, SURVIVAL, EFFECTIVE_N), rows_at)
    for statistic, q in ((MEDIAN, 0.5), (LOWER_QUARTILE, 0.25), (UPPER_QUARTILE, 0.75)):
        value = curves.quantile(curve, q, options.quantiles)
        limits = curves.quantile_limits(curve, q, options.confidence, options.interval)
        note = "Not reached." if value is None else ""
        rows.append(
            Result(statistic.name, value, *limits, confidence=options.confidence, note=note, pooling=Pooling("mean"))
        )
    return rows


_KAPLAN_MEIER = Comparison(
    _kaplan_meier_arm, RISK, RISK_DIFFERENCE, (SURVIVAL, EFFECTIVE_N), (MEDIAN, LOWER_QUARTILE, UPPER_QUARTILE)
)


def _kaplan_meier(sample: Sample, options: KaplanMeierOptions) -> list[Result]:
    rows = _KAPLAN_MEIER.run(sample, options)
    for time in map(number_text, () if sample.subgroup else options.at):
        sizes = [row for row in rows if (row.statistic, row.time) == (EFFECTIVE_N.name, time)]
        total = replace(sizes[0], value=sum(row.value or 0 for row in sizes))
        rows.append(replace(next((row for row in sizes if row.value is None), total), arm=OVERALL, n=len(sample)))
    return _noted(rows, sample)


def _blank_kaplan_meier(setting: Setting, options: KaplanMeierOptions) -> list[Result]:
    totals = [Result(EFFECTIVE_N.name, time=number_text(time), arm=OVERALL) for time in options.at]
    return _KAPLAN_MEIER.blank(setting, options) + ([] if setting.subgroup else totals)


def _noted(rows: list[Result], sample: Sample) -> list[Result]:
    note = at_times.censoring_note(sample)
    return [replace(row, note=f"{row.note} {note}".strip()) for row in rows] if note else rows


def _restricted_mean_arm(sample: Sample, options: RestrictedMeanOptions) -> list[Result]:
    from trialsap.stats.survival import curves

    curve = curves.kaplan_meier(*times_and_events(sample))

    def rows_at(time: float) -> list[Result]:
        mean, se = curves.restricted_mean(curve, time)
        if not se:
            note = "There is no interval, as the standard error is 0."
            return [Result(RESTRICTED_MEAN.name, mean, se=0.0, note=note, pooling=Pooling("identity"))]
        row = wald(RESTRICTED_MEAN, mean, se, options.confidence)
        return [replace(row, lower=max(row.lower or 0, 0.0), upper=min(row.upper or 0, time), p=None)]

    return at_each_time(sample, options.at, (RESTRICTED_MEAN,), rows_at)


_RESTRICTED_MEAN = Comparison(_restricted_mean_arm, RESTRICTED_MEAN, RESTRICTED_MEAN_DIFFERENCE)


def _log_rank(sample: Sample, options: LogRankOptions) -> list[Result]:
    from trialsap.stats.survival.rank_tests import log_rank

    strata = arms.strata_of(sample, options.strata)[0]
    test = log_rank(*times_and_events(sample), sample.arm.values.astype(np.intp), strata)
    return [arms.chi_square_row(*test, note=at_times.censoring_note(sample))]


def _incidence_arm(sample: Sample, options: IncidenceOptions) -> list[Result]:
    from trialsap.stats.survival.curves import aalen_johansen

    curve = aalen_johansen(*times_and_events(sample), at_times.competing_events(sample))
    return at_each_time(sample, options.at, (RISK,), lambda time: [_probability(RISK, *curve.at(time), options)])


_INCIDENCE = Comparison(_incidence_arm, RISK, RISK_DIFFERENCE)


def _gray(sample: Sample, options: IncidenceOptions) -> list[Result]:
    from trialsap.stats.survival.rank_tests import gray

    competing, strata = at_times.competing_events(sample), arms.strata_of(sample, options.strata)[0]
    return [arms.chi_square_row(*gray(*times_and_events(sample), competing, sample.arm.values.astype(np.intp), strata))]


def _untested(rows: list[Result]) -> list[Result]:
    """Risks and their differences owe nothing to Gray's test or its strata."""
    return [replace(row, model=_AALEN_JOHANSEN) for row in rows]


def _incidence(sample: Sample, options: IncidenceOptions) -> list[Result]:
    at_times.competing_events(sample)
    rows = _untested(_INCIDENCE.run(sample, options))
    if sample.subgroup:
        return rows
    try:
        return [*arms.across_arms(_gray)(sample, options), *rows]
    except FitError as failure:
        return [not_estimable(TEST, str(failure), n=len(sample)), *rows]


def _multistate_arm(sample: Sample, options: MultistateOptions) -> list[Result]:
    from trialsap.stats.survival.curves import kaplan_meier
    from trialsap.stats.survival.multistate import multistate_risk

    time, event = times_and_events(sample)
    follow_up = kaplan_meier(time, event)
    entries = np.column_stack([sample.variables[name].values for name in options.through])

    def rows_at(at: float) -> list[Result]:
        follow_up.at(at)
        fit = multistate_risk(time, event, entries, at)
        longer = f"an estimated {fit.unobserved:.1%} stay in a state for longer than anyone was followed in it"
        if fit.unobserved > MOST_UNOBSERVED:
            raise FitError(longer)
        rows = _risk_and_survival(1 - fit.risk, fit.se, options)
        if fit.unobserved < 0.001:
            return rows
        doubt = f"In {at_times.arm_of(sample)}, {longer}; they count as having no event."
        return [replace(row, note=f"{row.note} {doubt}".strip(), series={"doubt": doubt}) for row in rows]

    return at_each_time(sample, options.at, (RISK, SURVIVAL), rows_at)


_MULTISTATE = Comparison(_multistate_arm, RISK, RISK_DIFFERENCE, (SURVIVAL,))


def _multistate(sample: Sample, options: MultistateOptions) -> list[Result]:
    complete = sample.take(sample.outcome["time"].known & sample.outcome["event"].known)
    return _noted(_MULTISTATE.run(complete, options), complete)


def _subgroup_faults(setting: Setting, options: Any) -> Iterator[tuple[KeyPath, str]]:
    if setting.subgroup and not options.at:
        yield ("at",), "a subgroup analysis compares the risks by a time. Give 'at'."


def _incidence_faults(setting: Setting, options: IncidenceOptions) -> Iterator[tuple[KeyPath, str]]:
    yield from at_times.needs_competing(setting, options)
    yield from _subgroup_faults(setting, options)
    if setting.subgroup and options.strata:
        yield ("strata",), "a subgroup analysis has no Gray's test to stratify. Use a method without 'strata'."


def _multistate_faults(setting: Setting, options: MultistateOptions) -> Iterator[tuple[KeyPath, str]]:
    if len(set(options.through)) < len(options.through):
        yield ("through",), "a state is listed twice. List each once, in the order in which they can be entered."


METHODS = (
    Method(
        name="kaplan_meier",
        summary="Each arm's median time and its risk by a time, with the risk difference on Greenwood's errors.",
        options=KaplanMeierOptions,
        suits=("survival",),
        run=_kaplan_meier,
        blank=_blank_kaplan_meier,
        words=lambda options: (
            f"Kaplan-Meier estimates with {_SCALES[options.interval]} intervals"
            + ", and a z test on Greenwood's standard errors" * bool(options.at)
        ),
        faults=_subgroup_faults,
        own_statistics=(SURVIVAL, EFFECTIVE_N, LOWER_QUARTILE, UPPER_QUARTILE),
        subgroups=True,
        poolable=True,
    ),
    Method(
        name="restricted_mean",
        summary="The mean time free of the event up to a time, and its difference.",
        options=RestrictedMeanOptions,
        suits=("survival",),
        run=lambda sample, options: _noted(_RESTRICTED_MEAN.run(sample, options), sample),
        blank=_RESTRICTED_MEAN.blank,
        words=lambda options: "area under the Kaplan-Meier curve",
        own_statistics=(RESTRICTED_MEAN, RESTRICTED_MEAN_DIFFERENCE),
        subgroups=True,
        poolable=True,
    ),
    Method(
        name="log_rank",
        summary="The log-rank test of all arms, within strata if any.",
        options=LogRankOptions,
        suits=("survival",),
        run=arms.across_arms(_log_rank),
        blank=arms.blank_test,
        words=lambda options: "log-rank test",
        poolable=True,
    ),
    Method(
        name="cumulative_incidence",
        summary="Each arm's risk by a time where another event competes, and Gray's test of all arms.",
        options=IncidenceOptions,
        suits=("survival",),
        run=_incidence,
        blank=lambda setting, options: (
            [Result(TEST.name)] * (not setting.subgroup) + _untested(_INCIDENCE.blank(setting, options))
        ),
        words=lambda options: f"Gray's test, with {_AALEN_JOHANSEN}",
        faults=_incidence_faults,
        subgroups=True,
        poolable=True,
    ),
    Method(
        name="multistate",
        summary="Each arm's risk by a time, through a series of states whose clock restarts on entry.",
        options=MultistateOptions,
        suits=("survival",),
        run=_multistate,
        blank=_MULTISTATE.blank,
        words=lambda options: "multistate model whose clock restarts in each state, with delta-method errors",
        faults=_multistate_faults,
        all_rows=True,
        subgroups=True,
        poolable=True,
    ),
)
