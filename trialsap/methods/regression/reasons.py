"""Why an estimate does not exist, and what a reader should know of one that does."""

from collections.abc import Mapping

import numpy as np

from trialsap.core.columns import Bools, Floats
from trialsap.core.wording import counted, listed
from trialsap.methods.regression.design import ARM, Factor, label_of, subgroup_levels
from trialsap.methods.regression.fitted import Fitted

SEPARATED = "the data is separated, so the estimate is not finite"


def rows_with(fitted: Fitted, values: Mapping[str, float]) -> Bools:
    sample = fitted.sample
    rows, shared = np.ones(len(sample), dtype=bool), (sample.arm.values == sample.control) & sample.shared_control
    for name, value in values.items():
        rows &= (fitted.design.factors[name].values == value) | (shared & (name == sample.subgroup))
    return rows


def for_arm(fitted: Fitted, contrast: Floats, code: int, where: Mapping[str, float] = {}, level: str = "") -> str:
    """Why an arm cannot be compared with control, among those with the values in `where`. Empty if it can."""
    if fitted.basis.estimable(contrast)[0]:
        return ""
    sample, inside = fitted.sample, rows_with(fitted, where)
    place = f" with {label_of(sample, sample.subgroup)} '{level}'" if sample.subgroup else ""
    if absent := [sample.arms[each] for each in (sample.control, code) if not (sample.arm.values == each).any()]:
        return f"nobody in {listed(absent, 'or')} can be analysed"
    cells = {sample.arms[each]: inside & (sample.arm.values == each) for each in (sample.control, code)}
    if empty := [arm for arm, rows in cells.items() if not rows.any()]:
        return f"nobody in {listed(empty, 'or')}{place} can be analysed"
    if not fitted.whole.estimable(contrast)[0]:
        return "the arm's effect cannot be told apart from those of the other terms"
    extremes = [_extreme(fitted, rows, f"in {arm}{place}") for arm, rows in cells.items()]
    together = _extreme(fitted, np.any(list(cells.values()), axis=0), f"in {listed(cells, 'or')}{place}")
    return together or listed(filter(None, extremes)) or SEPARATED


def for_column(fitted: Fitted, factor: Factor, position: int, contrast: Floats) -> str:
    """Why a covariate's coefficient does not exist. Empty if it does."""
    if fitted.basis.estimable(contrast)[0]:
        return ""
    for code in (factor.codes[position], factor.reference) if factor.levels else ():
        rows, who = factor.values == code, f"with {factor.label} '{factor.levels[code]}'"
        if not rows.any():
            return f"nobody {who} can be analysed"
        if extreme := _extreme(fitted, rows, who):
            return extreme
    if fitted.whole.estimable(contrast)[0]:
        return SEPARATED
    return f"{factor.label} " + ("is collinear with other terms" if np.ptp(factor.values) else "does not vary")


def too_few_groups(fitted: Fitted, code: int | None = None, where: Mapping[str, float] = {}) -> str:
    """Why the variation between clusters or random intercepts cannot be estimated for an arm's comparison, or all."""
    cluster, sample = getattr(fitted.options, "cluster", None), fitted.sample
    name = cluster or getattr(fitted.options, "random", None)
    if not name:
        return ""
    values, inside = sample.variables[name].values, rows_with(fitted, where) & fitted.used
    for treated in sample.treated if code is None else [code]:
        groups = [np.unique(values[inside & (sample.arm.values == each)]) for each in (sample.control, treated)]
        single = [len(each) == 1 for each in groups]
        if any(single) if cluster else all(single) and groups[0][0] != groups[1][0]:
            return f"an arm has only one level of {label_of(sample, name)}, so its error cannot be estimated"
    return ""


def against_joint_test(fitted: Fitted) -> str:
    """Why the arms cannot be tested together: a Wald test would pass over an infinite effect, the largest of all."""
    for level, where in subgroup_levels(fitted.sample):
        if reason := too_few_groups(fitted, None, where):
            return reason
        inside = rows_with(fitted, where)
        if fitted.by_likelihood or fitted.used[inside].all() or _uninformative(fitted, inside):
            continue
        for code in fitted.sample.treated:
            contrast = fitted.design.difference(ARM, code, fitted.sample.control, where)
            if fitted.whole.estimable(contrast)[0] and (reason := for_arm(fitted, contrast, code, where, level)):
                return f"{reason}, so there is no Wald test"
    return ""


def notes(fitted: Fitted) -> list[str]:
    """What the fit says of itself, and of the covariates or participants that added nothing to it."""
    factors = {name: factor for name, factor in fitted.design.factors.items() if name != ARM}
    covariates = {name: factor for name, factor in factors.items() if name != fitted.sample.subgroup}
    said = list(fitted.fit.notes)
    if fitted.sample.shared_control:
        control = fitted.sample.arms[fitted.sample.control]
        said.append(f"Each level is compared with the whole of the {control} arm, so the comparison is not randomised.")
    if fitted.whole.rank < len(fitted.whole.scale):
        said += [f"{each.label} does not vary, so it adds nothing." for each in covariates.values() if _constant(each)]
    aside = ~fitted.used
    if not aside.any():
        return said
    for factor in fitted.design.factors.values():
        ends = [code for code in range(len(factor.levels)) if _whole_level(fitted, factor.values == code)]
        aside &= ~np.isin(factor.values, ends)
        if ends and factor in covariates.values():
            said.append(_without_levels(fitted, factor, ends))
    if aside.any():
        who = counted(int(aside.sum()), "participant")
        said.append(f"The model predicts the outcome of {who} perfectly, so the estimate comes from the others.")
    return said


def _without_levels(fitted: Fitted, factor: Factor, codes: list[int]) -> str:
    names = listed((f"'{factor.levels[code]}'" for code in codes), "or")
    where = f"{names} ({factor.label})" if len(codes) < 6 else f"{len(codes)} levels of {factor.label}"
    what = "There are no events" if _no_events(fitted, np.isin(factor.values, codes)) else "Outcomes are all extreme"
    return f"{what} in {where}, so the estimate comes from the other levels."


def _constant(factor: Factor) -> bool:
    return not np.ptp(factor.values)


def _whole_level(fitted: Fitted, rows: Bools) -> bool:
    return bool(rows.any() and not fitted.used[rows].any())


def _outcome(fitted: Fitted) -> Floats:
    outcome = fitted.sample.outcome
    return outcome["event" if "event" in outcome else "variable"].values


def _no_events(fitted: Fitted, rows: Bools) -> bool:
    return fitted.sample.form != "ordinal" and not _outcome(fitted)[rows].any()


def _uninformative(fitted: Fitted, rows: Bools) -> bool:
    values = _outcome(fitted)[rows]
    return not (values.any() if fitted.sample.form == "survival" else np.ptp(values))


def _extreme(fitted: Fitted, rows: Bools, who: str) -> str:
    """What these rows have in common, if they were all predicted perfectly."""
    values = _outcome(fitted)[rows]
    if not _whole_level(fitted, rows):
        return ""
    if fitted.sample.form == "survival" and values.any():
        return f"the events {who} all come before or after the others' follow-up"
    if np.ptp(values):
        return ""
    if fitted.sample.form in ("binary", "rate", "survival"):
        return f"{'everybody' if values[0] else 'nobody'} {who} had an event"
    return f"everybody {who} has the same outcome"
