"""The rows of a fitted regression: each arm against control, joint tests, covariates and least-squares means."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product

from trialsap.core.results import Pooling, Result
from trialsap.methods.regression import reasons
from trialsap.methods.regression.design import ARM, subgroup_levels
from trialsap.methods.regression.fitted import Fitted
from trialsap.methods.regression.model import INTERCEPT, interaction_statistic, mean_statistic
from trialsap.methods.rows import not_estimable, wald
from trialsap.methods.statistics import INTERACTION, TEST
from trialsap.stats.fit import FitError
from trialsap.stats.inference import critical_value

MOST_REASONS = 3


def arm_effects(fitted: Fitted) -> Iterator[Result]:
    """Each arm against control, in each level of any subgroup."""
    sample = fitted.sample
    for level, where in subgroup_levels(sample):
        for code in sample.treated:
            contrast = fitted.design.difference(ARM, code, sample.control, where)
            keys = {"level": level, "arm": sample.arms[code]}
            reason = reasons.for_arm(fitted, contrast, code, where, level)
            if reason := reason or reasons.too_few_groups(fitted, code, where):
                yield not_estimable(fitted.model.effect(fitted.options), reason, **keys)
            else:
                yield fitted.effect(contrast, "", by_likelihood=fitted.by_likelihood, level=level, arm=keys["arm"])


def require_an_estimate(rows: Sequence[Result]) -> None:
    """Fail the fit if none of these has a value, with their first few reasons, as each may have its own."""
    if all(row.value is None for row in rows):
        found = list(dict.fromkeys(row.note.removeprefix("Not estimable: ").removesuffix(".") for row in rows))
        raise FitError("; ".join(found[:MOST_REASONS]) + "; and so on" * (len(found) > MOST_REASONS))


def interaction_estimates(fitted: Fitted, effects: Iterable[Result]) -> Iterator[Result]:
    """Each later level's effect against the first level's. `effects` are the rows of `arm_effects`."""
    sample, statistic = fitted.sample, interaction_statistic(fitted.model.effect(fitted.options))
    (first, reference), *others = subgroup_levels(sample)
    estimated = {(row.level, row.arm) for row in effects if row.value is not None}
    reason = "one of the two levels has no estimate of the effect"
    for (level, where), code in product(others, sample.treated):
        arm = sample.arms[code]
        if {(first, arm), (level, arm)} <= estimated:
            own, base = (fitted.design.difference(ARM, code, sample.control, at) for at in (where, reference))
            row = fitted.effect(own - base, reason, by_likelihood=fitted.by_likelihood, level=level, arm=arm)
            sign = "over" if statistic.scale == "ratio" else "minus"
            yield noted(
                replace(row, statistic=statistic.name), [f"This level's effect {sign} that of the first level."]
            )
        else:
            yield not_estimable(statistic, reason, level=level, arm=arm)


def joint_test(fitted: Fitted) -> Iterator[Result]:
    """The subgroup's interaction, or the test of three or more arms."""
    subgroup = fitted.sample.subgroup
    if not subgroup and len(fitted.sample.arms) < 3:
        return
    statistic, term = (INTERACTION, (ARM, subgroup)) if subgroup else (TEST, (ARM,))
    if reason := reasons.against_joint_test(fitted):
        yield not_estimable(statistic, reason)
        return
    contrasts = fitted.design.columns(term)
    row = fitted.test(statistic, contrasts, "the arms can be compared in fewer than two levels")
    tested = len((fitted.whole if fitted.by_likelihood else fitted.basis).testable(contrasts))
    if 0 < tested < len(contrasts):
        row = noted(row, [f"The test covers only the {'levels' if subgroup else 'arms'} that can be compared."])
    yield row


def covariate_rows(fitted: Fitted, names: Iterable[str]) -> Iterator[Result]:
    """A row for each number, and for each level against the first. Three or more levels also get a joint test."""
    for name in names:
        factor, contrasts = fitted.design.factors[name], fitted.design.columns((name,))
        by_likelihood = fitted.by_likelihood and len(contrasts) == 1
        moved = []
        if factor.reference:
            level = factor.levels[factor.reference]
            moved = [f"Compared with '{level}', the first level that anybody has."]
            reason = "this level is the reference, as nobody has an earlier one"
            yield not_estimable(fitted.model.effect(fitted.options), reason, term=f"{name}={level}")
        for position, (term, contrast) in enumerate(zip(factor.names, contrasts, strict=True)):
            reason = reasons.for_column(fitted, factor, position, contrast)
            yield noted(fitted.effect(contrast, reason, by_likelihood=by_likelihood, term=term), moved)
        if len(contrasts) < 2:
            continue
        if fitted.by_likelihood or len(fitted.basis.testable(contrasts)) == len(fitted.whole.testable(contrasts)):
            yield fitted.test(TEST, contrasts, f"{factor.label} adds nothing to the other terms", term=name)
        else:
            yield not_estimable(TEST, "a level has no finite estimate, so there is no Wald test", term=name)


def intercept_row(fitted: Fitted) -> Result:
    """The linear predictor in control, with numbers at zero and categories at their first levels."""
    origin = fitted.design.point({name: factor.reference for name, factor in fitted.design.factors.items()})
    if not fitted.basis.predictable(origin)[0]:
        return not_estimable(INTERCEPT, "it cannot be told apart from a covariate's effect")
    try:
        estimate, se, df = fitted.estimate(fitted.basis.point(origin))
    except FitError as failure:
        return not_estimable(INTERCEPT, str(failure))
    return wald(INTERCEPT, estimate, se, fitted.options.confidence, df)


def parameter_rows(fitted: Fitted) -> Iterator[Result]:
    return (Result(name, value, pooling=Pooling("mean")) for name, value in fitted.fit.parameters.items())


def least_squares_means(fitted: Fitted) -> Iterator[Result]:
    """Each arm's mean (Searle, Speed and Milliken 1980), taken back from the link with its interval."""
    statistic = mean_statistic(fitted.sample.form)
    for level, where in subgroup_levels(fitted.sample):
        for code, arm in enumerate(fitted.sample.arms):
            try:
                yield replace(_mean(fitted, {**where, ARM: code}), level=level, arm=arm)
            except FitError as failure:
                yield not_estimable(statistic, str(failure), level=level, arm=arm)


def _mean(fitted: Fitted, where: Mapping[str, float]) -> Result:
    point, confidence = fitted.design.point(where), fitted.options.confidence
    if not fitted.basis.predictable(point)[0]:
        raise FitError("the mean takes in a group that is empty or has no finite estimate")
    estimate, se, df = fitted.estimate(fitted.basis.point(point))
    half, link = critical_value(confidence, df) * se, fitted.model.link(fitted.options)
    values, slope = [estimate, estimate - half, estimate + half], 1.0
    if link != "identity":
        if abs(estimate) + half > 700:
            raise FitError("the estimate has no finite interval")
        values = [math.exp(value) if link == "log" else 1 / (1 + math.exp(-value)) for value in values]
        slope = values[0] if link == "log" else values[0] * (1 - values[0])
    name, (value, lower, upper) = mean_statistic(fitted.sample.form).name, values
    return Result(name, value, lower, upper, se=se * slope, df=df, confidence=confidence, pooling=Pooling("identity"))


def noted(row: Result, notes: Iterable[str]) -> Result:
    """The row with these sentences added, if it has a value."""
    return row if row.value is None else replace(row, note=" ".join(filter(None, (row.note, *notes))))
