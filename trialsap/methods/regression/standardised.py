"""The marginal risk difference of a logistic model, by standardisation and the delta method (Ge et al. 2011)."""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy import special

from trialsap.core.results import Result
from trialsap.methods.regression import reasons
from trialsap.methods.regression.design import ARM, subgroup_levels
from trialsap.methods.regression.effects import noted
from trialsap.methods.regression.fitted import Fitted
from trialsap.methods.rows import not_estimable, wald
from trialsap.methods.statistics import RISK_DIFFERENCE
from trialsap.stats.fit import FitError


def risk_differences(fitted: Fitted) -> Iterator[Result]:
    """Each arm against control, over everybody in the model or in the subgroup's level."""
    sample = fitted.sample
    for level, where in subgroup_levels(sample):
        for code in sample.treated:
            arm = sample.arms[code]
            try:
                estimate, se = _difference(fitted, code, where, level)
            except FitError as failure:
                yield not_estimable(RISK_DIFFERENCE, str(failure), level=level, arm=arm)
            else:
                row = wald(RISK_DIFFERENCE, estimate, se, fitted.options.confidence, level=level, arm=arm)
                yield noted(row, fitted.fit.notes)


def _difference(fitted: Fitted, code: int, where: Mapping[str, float], level: str) -> tuple[float, float]:
    """With a finite odds ratio, a risk that the model puts at 0 or 1 is the same in both arms."""
    design, control = fitted.design, fitted.sample.control
    reason = reasons.for_arm(fitted, design.difference(ARM, code, control, where), code, where, level)
    if reason := reason or reasons.too_few_groups(fitted, code, where):
        raise FitError(reason)
    inside = reasons.rows_with(fitted, where)
    treated, untreated = (design.matrix_at({ARM: each})[inside] for each in (code, control))
    finite = fitted.basis.predictable(untreated)
    if (~finite & fitted.used[inside]).any() or not fitted.whole.predictable(untreated).all():
        raise FitError("the model cannot predict everybody's risk in both arms")
    x = np.array([fitted.basis.point(each[finite]) for each in (treated, untreated)])
    risks = special.expit(x @ fitted.fit.coefficients)
    slopes = np.einsum("an,anp->ap", risks * (1 - risks), x) / inside.sum()
    return float((risks[0] - risks[1]).sum() / inside.sum()), fitted.estimate(slopes[0] - slopes[1])[1]
