"""The rows of a repeated-measures analysis: effects at each time and over all, joint tests and covariates."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from trialsap.core.columns import Floats
from trialsap.core.results import Result
from trialsap.methods.entry import Sample
from trialsap.methods.regression import curves, effects, reasons
from trialsap.methods.regression.design import ARM, subgroup_levels
from trialsap.methods.repeated import output
from trialsap.methods.repeated.model import TIME, Repeated, fit
from trialsap.methods.repeated.options import ARM_BY_TIME, TIME_EFFECT, RepeatedOptions
from trialsap.methods.rows import not_estimable
from trialsap.methods.statistics import INTERACTION, MEAN_DIFFERENCE, TEST, Statistic


def run(sample: Sample, options: RepeatedOptions) -> list[Result]:
    fitted = fit(sample, options)
    if spec := options.trend or options.interaction:
        main = list((curves.trend_rows if options.trend else curves.interaction_rows)(fitted, spec))
    else:
        main = list(_by_time(fitted) if options.by_time else effects.arm_effects(fitted))
    effects.require_an_estimate(main[:1] if spec else main)
    if not spec:
        main += _tests_by_time(fitted) if options.by_time else effects.joint_test(fitted)
    notes = reasons.notes(fitted)
    rows = [effects.noted(row, notes) for row in main]
    if sample.subgroup:
        rows += _interaction_estimates(fitted, main)
    if options.timed:
        rows.append(
            _joint(fitted, TIME_EFFECT, _against_first([then.design.point({})[None] for then in _measured(fitted)]))
        )
    if options.means:
        rows += _means(fitted)
    if not sample.subgroup:
        rows += _covariates(fitted)
    rows += output.rows(fitted)
    participants = fitted.participants
    return [replace(row, n=participants) for row in rows]


def likelihood_ratio(sample: Sample, options: RepeatedOptions, name: str) -> tuple[float, float]:
    """The chi-square of one covariate, with any of its terms by time."""
    fitted = fit(replace(sample, subgroup=None), options.model_copy(update={"test": "likelihood_ratio"}))
    design = fitted.design
    return fitted.likelihood_ratio(np.vstack([design.columns(term) for term in design.terms if name in term]))


def _times(fitted: Repeated) -> Iterator[tuple[str, Repeated]]:
    return ((time, fitted.at(code)) for code, time in enumerate(fitted.design.factors[TIME].levels))


def _measured(fitted: Repeated) -> list[Repeated]:
    """The model at each time when anybody has a value."""
    return [fitted.at(int(code)) for code in np.unique(fitted.design.factors[TIME].values)]


def _by_time(fitted: Repeated) -> Iterator[Result]:
    sample, levels = fitted.sample, dict(subgroup_levels(fitted.sample))
    gaps: dict[tuple[str, str], str] = {}
    for code, (time, then) in enumerate(_times(fitted)):
        present = reasons.rows_with(fitted, {TIME: code})
        for row in effects.arm_effects(then):
            inside = present & reasons.rows_with(fitted, levels[row.level])
            arms = (sample.arms[sample.control], row.arm)
            empty = [arm for arm in arms if not (inside & (sample.arm.values == sample.arms.index(arm))).any()]
            if empty:
                reason = (
                    f"nobody in {' or '.join(empty)} {'at this level ' * bool(row.level)}has a value at time {time}"
                )
                row = not_estimable(MEAN_DIFFERENCE, reason, level=row.level, arm=row.arm)
                if present.any():
                    gaps.setdefault((row.level, row.arm), reason)
            yield replace(row, time=time)
    average = f"The average over the {len(_measured(fitted))} times with values, weighted equally."
    for row in effects.arm_effects(fitted):
        reason = gaps.get((row.level, row.arm), "")
        yield (
            not_estimable(MEAN_DIFFERENCE, reason, level=row.level, arm=row.arm)
            if reason
            else effects.noted(row, [average])
        )


def _interaction_estimates(fitted: Repeated, main: list[Result]) -> Iterator[Result]:
    """At each time when the effect changes with it, and over all times."""
    for time, then in [*(_times(fitted) if fitted.options.by_time else ()), ("", fitted)]:
        found = effects.interaction_estimates(then, (row for row in main if row.time == time))
        yield from (replace(row, time=time) for row in found)


def _differences(fitted: Repeated, where: dict[str, float]) -> Floats:
    """Each arm against control."""
    sample = fitted.sample
    return np.array([fitted.design.difference(ARM, code, sample.control, where) for code in sample.treated])


def _hypothesis(fitted: Repeated) -> Floats:
    """That the arms do not differ or, with a subgroup, that they differ alike at each of its levels."""
    blocks = [_differences(fitted, where) for _, where in subgroup_levels(fitted.sample)]
    return _against_first(blocks) if fitted.sample.subgroup else blocks[0]


def _against_first(blocks: list[Floats]) -> Floats:
    return np.vstack([blocks[0][:0], *(block - blocks[0] for block in blocks[1:])])


def _tests_by_time(fitted: Repeated) -> Iterator[Result]:
    sample, measured = fitted.sample, _measured(fitted)
    if sample.subgroup or len(sample.arms) > 2:
        statistic = INTERACTION if sample.subgroup else TEST
        yield from (_joint(fitted, statistic, _hypothesis(then), time) for time, then in _times(fitted))
        everywhere = np.vstack([_hypothesis(then) for then in measured])
        row = _joint(fitted, statistic, everywhere if sample.subgroup else _hypothesis(fitted))
        yield effects.noted(row, ["A test of all times together." if sample.subgroup else "A test of the averages."])
    yield _joint(fitted, ARM_BY_TIME, _against_first([_differences(then, {}) for then in measured]))


def _joint(fitted: Repeated, statistic: Statistic, contrasts: Floats, time: str = "") -> Result:
    reason = "too few of the groups and times have values"
    if not len(contrasts):
        return not_estimable(statistic, reason, time=time)
    row = fitted.test(statistic, contrasts, reason, time=time)
    partial = not fitted.basis.estimable(contrasts).all()
    return effects.noted(row, ["The test covers only the groups and times that can be compared."] * partial)


def _means(fitted: Repeated) -> Iterator[Result]:
    for time, then in _times(fitted) if fitted.options.timed else ():
        yield from (replace(row, time=time) for row in effects.least_squares_means(then))
    yield from effects.least_squares_means(fitted)


def _covariates(fitted: Repeated) -> Iterator[Result]:
    """A covariate that changes with time has its rows at each time."""
    options = fitted.options
    spec, varying = options.trend or options.interaction, dict.fromkeys(options.covariates_by_time)
    apart = {*varying, spec.variable if spec else ""}
    yield from effects.covariate_rows(fitted, [name for name in dict.fromkeys(options.adjust) if name not in apart])
    for name in varying:
        factor = fitted.design.factors[name]
        for time, then in _times(fitted):
            for term, value in zip(factor.names, factor.codes or (1,), strict=False):
                contrast = then.design.difference(name, value, factor.reference)
                reason = f"the values at this time do not determine the effect of {factor.label}"
                yield fitted.effect(contrast, reason, by_likelihood=fitted.by_likelihood, term=term, time=time)
