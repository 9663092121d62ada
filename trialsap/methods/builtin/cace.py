"""The complier average causal effect, with the arm as the instrument for the treatment received."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from trialsap.core.columns import NUMERIC, Floats
from trialsap.core.results import Pooling, Result
from trialsap.core.spec import KeyPath, Names
from trialsap.methods import arms
from trialsap.methods.entry import Method, Sample, Setting
from trialsap.methods.options import Adjusted
from trialsap.methods.regression.design import Design, design_of, label_of, subgroup_levels
from trialsap.methods.regression.entry import levels_of
from trialsap.methods.rows import not_estimable, wald
from trialsap.methods.statistics import INTERACTION, Statistic
from trialsap.stats.fit import Fit, FitError
from trialsap.stats.regression.basis import Basis

COMPLIER_EFFECT = Statistic("complier_effect", "Complier average causal effect", "outcome", "a lower mean or risk")
UPTAKE = Statistic("uptake_difference", "Difference in treatment received", "plain", detail=True)
WEAK = 10
"""The first-stage F below which an instrument is usually called weak (Staiger and Stock 1997)."""

Uptake = dict[str, tuple[float, float]]
"""For each level, the difference between the arms in the treatment received, and its F."""


class CaceOptions(Adjusted):
    """The options of the complier average causal effect."""

    received: Annotated[str, Names(("boolean", *NUMERIC))]
    """Whether the treatment was received, in either arm. For a number, such as a dose, the effect is for one unit."""


@dataclass(frozen=True, eq=False)
class _Stages:
    """A sample of two arms as the columns of both stages. `inside` has an indicator for each of `levels`."""

    sample: Sample
    levels: list[str]
    inside: Floats
    design: Design
    basis: Basis

    @classmethod
    def of(cls, pair: Sample, levels: Sequence[str], options: CaceOptions) -> "_Stages":
        inside = np.column_stack([arms.in_level(pair, level) for level in levels])
        rows = np.flatnonzero(inside.any(axis=1))
        sample = pair.take(rows)
        design = design_of(sample, options.adjust, arm=False)
        return cls(sample, list(levels), inside[rows].astype(float), design, Basis(design.matrix))

    def beside_covariates(self, values: Floats) -> Floats:
        return np.hstack([self.basis.x, self.inside * values[:, None]])


def _estimate(pair: Sample, options: CaceOptions) -> list[Result]:
    levels = [level for level, _ in subgroup_levels(pair)]
    stages, uptake, fit, reasons = _fit_where_possible(pair, levels, options)
    count = len(stages.levels)
    estimates, covariance = fit.coefficients[-count:], fit.covariance[-count:, -count:]
    effects = {level: not_estimable(COMPLIER_EFFECT, reason, level=level) for level, reason in reasons.items()}
    for level, estimate, variance in zip(stages.levels, estimates, covariance.diagonal(), strict=True):
        row = wald(COMPLIER_EFFECT, estimate, variance**0.5, options.confidence, level=level)
        effects[level] = replace(row, note=row.note or _caution(row, uptake[level][1], pair, options))
    rows = [effects[level] for level in levels]
    rows += [Result(UPTAKE.name, value, level=level, pooling=Pooling("mean")) for level, (value, _) in uptake.items()]
    if pair.subgroup:
        rows.append(arms.interaction_row(estimates[:, None], covariance, len(levels)))
    elif len(pair.arms) == 2:
        rows += _covariate_rows(stages, fit, options)
    return [replace(row, n=len(stages.sample)) for row in rows]


def _fit_where_possible(
    pair: Sample, levels: list[str], options: CaceOptions
) -> tuple[_Stages, Uptake, Fit, dict[str, str]]:
    """The model of the levels that have an estimate, and the reason for each that is left out."""
    reasons = {level: reason for level in levels if (reason := arms.too_few(pair, level, np.unique(pair.arm.values)))}
    while len(reasons) < len(levels):
        stages = _Stages.of(pair, [level for level in levels if level not in reasons], options)
        uptake, unfit = _first_stage(stages, options)
        if not unfit:
            fit, unfit = _second_stage(stages, options)
            if not unfit:
                return stages, uptake, fit, reasons
        reasons |= unfit
    raise FitError(reasons[levels[0]])


def _second_stage(stages: _Stages, options: CaceOptions) -> tuple[Fit, dict[str, str]]:
    from trialsap.stats.instrumental import two_stage_least_squares

    sample = stages.sample
    received, outcome = sample.variables[options.received].values, sample.outcome["variable"].values
    instruments = stages.beside_covariates(arms.is_treated(sample))
    fit = two_stage_least_squares(stages.beside_covariates(received), instruments, outcome)
    errors, noise = np.sqrt(fit.covariance.diagonal()[-len(stages.levels) :]), 1e-10 * np.abs(outcome).max()
    exact = [level for level, se in zip(stages.levels, errors, strict=True) if se * np.ptp(received) <= noise]
    return fit, dict.fromkeys(exact, "the model leaves no variation in the outcome")


def _first_stage(stages: _Stages, options: CaceOptions) -> tuple[Uptake, dict[str, str]]:
    """The uptake, and the reason for each level in which that is too small."""
    from trialsap.stats.inference import critical_value
    from trialsap.stats.instrumental import first_stage

    sample, count = stages.sample, len(stages.levels)
    instruments = stages.beside_covariates(arms.is_treated(sample))
    known = Basis(instruments[:, 1:]).estimable(np.eye(instruments.shape[1] - 1)[-count:])
    if not known.all():
        return {}, {level: arms.CONFOUNDED for level, found in zip(stages.levels, known, strict=True) if not found}
    differences, fs = first_stage(instruments, sample.variables[options.received].values)
    uptake = {
        level: (float(d), float(f))
        for level, d, f in zip(stages.levels, differences[-count:], fs[-count:], strict=True)
    }
    reason = f"the arms differ too little in {label_of(sample, options.received)} for the effect to have limits"
    return uptake, {level: reason for level, (_, f) in uptake.items() if f <= critical_value(options.confidence) ** 2}


def _caution(row: Result, f: float, sample: Sample, options: CaceOptions) -> str:
    said = [f"The arm is a weak instrument (first-stage F = {f:.1f}), so the interval may mislead."] if f < WEAK else []
    if (
        sample.form == "binary"
        and sample.variables[options.received].type.kind == "boolean"
        and abs(row.value or 0) > 1
    ):
        said.append("The estimate is outside the range of a risk difference.")
    return " ".join(said)


def _covariate_rows(stages: _Stages, fit: Fit, options: CaceOptions) -> Iterator[Result]:
    noise = 1e-10 * np.abs(stages.sample.outcome["variable"].values).max()
    for term, contrast in zip(stages.design.names, np.eye(len(stages.design.names)), strict=True):
        if stages.basis.estimable(contrast)[0]:
            weights = np.append(stages.basis.contrast(contrast), 0)
            variance = float(weights @ fit.covariance @ weights)
            # Rows that the model fits exactly leave a sandwich variance of rounding error.
            se = variance**0.5 if variance > noise**2 * float(weights @ weights) else 0.0
            yield wald(COMPLIER_EFFECT, weights @ fit.coefficients, se, options.confidence, term=term)
        else:
            yield not_estimable(COMPLIER_EFFECT, "the term is empty, constant or collinear with others", term=term)


def _blank(setting: Setting, options: CaceOptions) -> list[Result]:
    rows = [
        Result(COMPLIER_EFFECT.name, level=level, arm=arm) for level in levels_of(setting) for arm in setting.treated
    ]
    return [*rows, Result(INTERACTION.name)] if setting.subgroup else rows


def _faults(setting: Setting, options: CaceOptions) -> Iterator[tuple[KeyPath, str]]:
    if options.received in (*options.adjust, setting.subgroup):
        yield ("received",), f"'{options.received}' is the treatment, so it cannot also be a covariate or a subgroup."
    if setting.subgroup is not None and len(setting.arms) > 2:
        yield (), "cace has no test of interaction for three or more arms. Name other methods for the subgroup."


METHODS = (
    Method(
        name="cace",
        summary="The effect of receiving the treatment among compliers, by two-stage least squares.",
        options=CaceOptions,
        suits=("continuous", "binary"),
        run=arms.against_control(COMPLIER_EFFECT, _estimate),
        blank=_blank,
        words=lambda options: "two-stage least squares with the arm as instrument and robust errors",
        faults=_faults,
        own_statistics=(COMPLIER_EFFECT, UPTAKE),
        subgroups=True,
        poolable=True,
    ),
)
