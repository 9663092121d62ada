"""Exact conditional logistic regression on the arm, within strata."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from trialsap.core.columns import Ints
from trialsap.core.results import Result
from trialsap.core.spec import KeyPath
from trialsap.methods import arms
from trialsap.methods.entry import Method, Options, Sample, Setting
from trialsap.methods.options import Strata
from trialsap.methods.rows import not_estimable
from trialsap.methods.statistics import INTERACTION, ODDS_RATIO
from trialsap.stats.fit import FitError


class ExactLogisticOptions(Options):
    """The options of exact logistic regression."""

    strata: Strata = []
    """The variables on whose combinations the model is conditioned."""


def _tables(pair: Sample, options: ExactLogisticOptions) -> Ints:
    from trialsap.stats.contingency import crossed

    strata = arms.strata_of(pair, options.strata)
    return crossed(strata, (arms.is_treated(pair), 2), (pair.outcome["variable"].values, 2))


def _compare(pair: Sample, options: ExactLogisticOptions) -> list[Result]:
    from trialsap.stats.exact_odds import exact_odds_ratio

    fit = exact_odds_ratio(_tables(pair, options), options.confidence)
    note = ""
    if fit.median_unbiased:
        side = "has no upper limit" if fit.upper is None else "reaches 0"
        note = f"A median-unbiased estimate, as the conditional likelihood has no maximum; the interval {side}."
    return [
        Result(ODDS_RATIO.name, fit.odds_ratio, fit.lower, fit.upper, fit.p, confidence=options.confidence, note=note)
    ]


_each_arm = arms.against_control(ODDS_RATIO, _compare)


def _run(sample: Sample, options: ExactLogisticOptions) -> Sequence[Result]:
    if sample.subgroup is None:
        return _each_arm(sample, options)
    from trialsap.stats.exact_odds import zelen_test

    column, arm = sample.variables[sample.subgroup], sample.arms[sample.treated[0]]
    parts = {level: sample.take(arms.in_level(sample, level)) for level in column.type.labels}
    rows = []
    for level in column.type.shown_levels:
        try:
            rows.append(replace(_each_arm(parts[level], options)[0], level=level, n=len(sample)))
        except FitError as failure:
            rows.append(not_estimable(ODDS_RATIO, str(failure), level=level, arm=arm, n=len(sample)))
    if all(row.value is None for row in rows):
        raise FitError("in no level do both the arm and the outcome vary")
    try:
        p = zelen_test([_tables(part, options) for part in parts.values()])
        return [*rows, Result(INTERACTION.name, p=p, n=len(sample), model="Zelen's exact test")]
    except FitError as failure:
        return [*rows, not_estimable(INTERACTION, str(failure), n=len(sample))]


def _blank(setting: Setting, options: ExactLogisticOptions) -> list[Result]:
    rows = arms.blank_against_control(ODDS_RATIO)(setting, options)
    if setting.subgroup is None:
        return rows
    levels = setting.variables[setting.subgroup].type.shown_levels
    return [*(replace(row, level=level) for level in levels for row in rows), Result(INTERACTION.name)]


def _faults(setting: Setting, options: ExactLogisticOptions) -> Iterator[tuple[KeyPath, str]]:
    if setting.subgroup is not None and len(setting.arms) > 2:
        yield (), "exact_logistic has no test of interaction for three or more arms. Use logistic or firth_logistic."


METHODS = (
    Method(
        name="exact_logistic",
        summary="The odds ratio by exact conditional logistic regression, for rare events.",
        options=ExactLogisticOptions,
        suits=("binary",),
        run=_run,
        blank=_blank,
        words=lambda options: "exact conditional logistic regression",
        faults=_faults,
        subgroups=True,
    ),
)
