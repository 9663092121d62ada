"""The rows of a number that takes the place of the arm, or interacts with it.

The test's row holds the fitted curve in `series`: `variable`, `label`, `statistic`, `knots`, the values `x`, and in
`curves` a `value`, `lower`, `upper`, `se` (of a ratio's logarithm) and `df` at each. A trend has one curve, named "",
against its `reference`. An interaction has one for each arm against control.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from trialsap.core.columns import Floats
from trialsap.core.results import Result
from trialsap.core.wording import number_text
from trialsap.methods.regression import reasons
from trialsap.methods.regression.design import ARM, Term
from trialsap.methods.regression.effects import noted
from trialsap.methods.regression.fitted import Fitted
from trialsap.methods.regression.model import LINEARITY
from trialsap.methods.regression.options import Curve
from trialsap.methods.rows import not_estimable
from trialsap.methods.statistics import INTERACTION, TEST, Statistic
from trialsap.stats.inference import critical_value

POINTS = 101


def trend_rows(fitted: Fitted, spec: Curve) -> Iterator[Result]:
    design, name = fitted.design, spec.variable
    factor, columns = design.factors[name], design.columns((name,))
    reference = float(np.median(factor.values)) if spec.reference is None else spec.reference
    reason = reasons.for_column(fitted, factor, 0, columns[0]) or f"{factor.label} has too few distinct values"
    curves = {"": np.array([design.difference(name, x, reference) for x in _grid(fitted, spec)])}
    series = {**_series(fitted, spec, curves), "reference": reference}
    yield replace(_test(fitted, TEST, (name,), reason), series=series)
    if spec.knots:
        yield fitted.test(LINEARITY, columns[1:], reason)
    else:
        slope = fitted.effect(spec.per * columns[0], reason, by_likelihood=fitted.by_likelihood, term=name)
        yield noted(slope, _per(fitted, spec))
    for x in spec.at:
        contrast, term = design.difference(name, x, reference), f"{name}={number_text(x)}"
        if x == reference:
            yield not_estimable(fitted.model.effect(fitted.options), "this value is the reference", term=term)
        else:
            row = fitted.effect(contrast, reason, by_likelihood=fitted.by_likelihood, term=term)
            yield noted(row, [f"Compared with {factor.label} at {reference:g}.", *_outside(fitted, spec, x)])


def interaction_rows(fitted: Fitted, spec: Curve) -> Iterator[Result]:
    design, name, sample = fitted.design, spec.variable, fitted.sample
    factor, median = design.factors[name], float(np.median(design.factors[name].values))
    reason = f"the data does not show how the effect changes with {factor.label}"

    def contrast(code: int, x: float) -> Floats:
        return design.difference(ARM, code, sample.control, {name: x})

    curves = {sample.arms[code]: np.array([contrast(code, x) for x in _grid(fitted, spec)]) for code in sample.treated}
    few = reasons.too_few_groups(fitted)
    test = not_estimable(INTERACTION, few) if few else _test(fitted, INTERACTION, (ARM, name), reason)
    yield replace(test, series=_series(fitted, spec, curves))
    if spec.knots:
        bends = design.columns((ARM, name)).reshape(len(curves), len(factor.names), -1)[:, 1:]
        yield fitted.test(LINEARITY, np.vstack([design.columns((name,))[1:], *bends]), reason)
    for code, slope in zip(sample.treated, design.columns((ARM, name)), strict=False):
        arm = sample.arms[code]
        for x in spec.at or [median]:
            level, why = number_text(x) if spec.at else "", reasons.for_arm(fitted, contrast(code, x), code)
            if why := why or reasons.too_few_groups(fitted, code):
                yield not_estimable(fitted.model.effect(fitted.options), why, arm=arm, level=level)
                continue
            row = fitted.effect(contrast(code, x), "", by_likelihood=fitted.by_likelihood, arm=arm, level=level)
            yield noted(row, _outside(fitted, spec, x) if spec.at else [f"The effect at the median of {factor.label}."])
        if not spec.knots:
            row = fitted.effect(spec.per * slope, reason, by_likelihood=fitted.by_likelihood, arm=arm, term=name)
            yield noted(row, [f"The change in the arm's effect for an increase of {spec.per:g} in {factor.label}."])
    if not spec.knots:
        in_control = spec.per * design.difference(name, median + 1, median, {ARM: sample.control})
        row = fitted.effect(in_control, reason, by_likelihood=fitted.by_likelihood, term=name)
        yield noted(row, [f"For an increase of {spec.per:g}, in {sample.arms[sample.control]}."])


def _test(fitted: Fitted, statistic: Statistic, term: Term, reason: str) -> Result:
    contrasts = fitted.design.columns(term)
    if not fitted.by_likelihood and len(fitted.basis.testable(contrasts)) < len(fitted.whole.testable(contrasts)):
        return not_estimable(statistic, reasons.SEPARATED)
    return fitted.test(statistic, contrasts, reason)


def _grid(fitted: Fitted, spec: Curve) -> Floats:
    values = fitted.design.factors[spec.variable].values
    return np.linspace(values.min(), values.max(), POINTS)


def _series(fitted: Fitted, spec: Curve, curves: dict[str, Floats]) -> dict[str, Any]:
    factor = fitted.design.factors[spec.variable]
    return {
        "variable": spec.variable,
        "label": factor.label,
        "statistic": fitted.model.effect(fitted.options).name,
        "knots": factor.knots,
        "confidence": fitted.options.confidence,
        "x": _grid(fitted, spec),
        "curves": {name: _band(fitted, each) for name, each in curves.items() if fitted.basis.estimable(each).all()},
    }


def _band(fitted: Fitted, contrasts: Floats) -> dict[str, Floats]:
    """Pointwise Wald limits."""
    fit, weights = fitted.fit, fitted.basis.contrast(contrasts)
    se = np.sqrt(np.maximum(((weights @ fit.covariance) * weights).sum(axis=1), 0))
    dfs = [fit.df_of(row[None]) if fit.df_of and row.any() else fit.df for row in weights]
    value, half = weights @ fit.coefficients, se * [critical_value(fitted.options.confidence, df) for df in dfs]
    band = {"value": value, "lower": value - half, "upper": value + half}
    errors = {"se": se, "df": np.array([df or np.inf for df in dfs])}
    if fitted.model.effect(fitted.options).scale != "ratio":
        return band | errors
    return {name: np.exp(np.where(np.abs(each) < 700, each, np.nan)) for name, each in band.items()} | errors


def _per(fitted: Fitted, spec: Curve) -> list[str]:
    return [f"For an increase of {spec.per:g} in {fitted.design.factors[spec.variable].label}."] * (spec.per != 1)


def _outside(fitted: Fitted, spec: Curve, x: float) -> list[str]:
    factor = fitted.design.factors[spec.variable]
    inside = factor.values.min() <= x <= factor.values.max()
    return [] if inside else [f"{x:g} lies outside the observed range of {factor.label}."]
