"""The effect on an outcome that only survivors have, among those who would survive in either arm."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any, Literal

import numpy as np

from trialsap.core.columns import Bools, Floats
from trialsap.core.results import Pooling, Result
from trialsap.core.spec import KeyPath, Names
from trialsap.core.wording import counted, number_text
from trialsap.methods.at_times import AS_LIST, DISTINCT
from trialsap.methods.entry import Method, Options, Sample, Setting
from trialsap.methods.options import Covariates
from trialsap.methods.regression.design import design_of
from trialsap.methods.rows import not_estimable, wald
from trialsap.methods.statistics import Statistic
from trialsap.stats.fit import FitError

if TYPE_CHECKING:
    from trialsap.stats.survivors import Effect, Group, SurvivalModel

SURVIVOR_DIFFERENCE = Statistic("survivor_difference", "Survivor average effect", "outcome", "a lower mean")
SURVIVOR_MEAN = Statistic("survivor_mean", "Weighted mean of survivors", "outcome", per_arm=True, detail=True)
FEWEST_EFFECTIVE = 10


class SurvivorOptions(Options):
    """The options of `survivor_effect`."""

    alive: Annotated[str, Names(("boolean",))]
    """Whether the participant was alive when the outcome was due."""
    weights: Literal["trimmed", "exponential", "covariates"]
    """How survivors are weighted: the excess `trimmed` from each end, by exp(b × outcome), or by `predictors`."""
    b: Annotated[list[float], AS_LIST, DISTINCT] = []
    """For `exponential`: each log ratio to try, of the chance of surviving in the other arm for a unit of outcome."""
    predictors: Covariates = []
    """For `covariates`: the baseline variables of each arm's logistic model of survival."""


def _terms(options: SurvivorOptions) -> list[str]:
    if options.weights == "exponential":
        return [f"b={number_text(b)}" for b in options.b]
    return ["lowest trimmed", "highest trimmed"] if options.weights == "trimmed" else [""]


def _blank(setting: Setting, options: SurvivorOptions) -> list[Result]:
    rows = [Result(SURVIVOR_DIFFERENCE.name, arm=arm, term=term) for arm in setting.treated for term in _terms(options)]
    weighted = setting.arms if len(setting.arms) == 2 else ()
    return rows + [Result(SURVIVOR_MEAN.name, arm=arm, term=term) for term in _terms(options) for arm in weighted]


def _run(sample: Sample, options: SurvivorOptions) -> list[Result]:
    alive, measured = sample.variables[options.alive], sample.outcome["variable"].known
    said = []
    if dead := int((measured & (alive.values == 0)).sum()):
        said.append(f"The values of {counted(dead, 'participant')} who had died are not used.")
    if unknown := int((~alive.known).sum()):
        said.append(f"This leaves out {counted(unknown, 'participant')} not known to be alive or dead.")
    sample = sample.take(
        np.all([sample.variables[name].known for name in (options.alive, *options.predictors)], axis=0)
    )
    rows: list[Result] = []
    failures = []
    for code in sample.treated:
        pair = sample.take(np.isin(sample.arm.values, (code, sample.control)))
        keys: dict[str, Any] = {"arm": sample.arms[code], "n": len(pair)}
        try:
            rows += [replace(row, n=len(pair)) for row in _compared(pair, options, keys["arm"], said)]
        except FitError as failure:
            failures.append(failure)
            rows += [not_estimable(SURVIVOR_DIFFERENCE, str(failure), term=term, **keys) for term in _terms(options)]
    if len(failures) == len(sample.treated):
        raise failures[0]
    return rows


def _compared(pair: Sample, options: SurvivorOptions, arm: str, said: Sequence[str]) -> Iterator[Result]:
    """The difference's `series` holds each arm's weighted distribution function at `values`."""
    from trialsap.stats import survivors

    alive, is_control = pair.variables[options.alive].values == 1, pair.arm.values == pair.control
    treated, control = (
        survivors.Group(alive[rows], pair.outcome["variable"].values[rows]) for rows in (~is_control, is_control)
    )
    survivors.require_survivors(treated, control)
    if options.weights == "trimmed":
        effects = [survivors.trimmed(treated, control, lowest=lowest) for lowest in (True, False)]
    elif options.weights == "exponential":
        effects = [survivors.tilted(treated, control, b) for b in options.b]
    else:
        matrix = design_of(pair, options.predictors, arm=False).matrix
        models = (_survival_model(matrix, alive, rows) for rows in (~is_control, is_control))
        effects = [survivors.by_covariates(treated, control, *models)]
    names = (arm, pair.arms[pair.control])
    values = np.unique(np.concatenate([treated.values, control.values]))
    for term, effect in zip(_terms(options), effects, strict=True):
        if reason := _against(effect, values):
            yield not_estimable(SURVIVOR_DIFFERENCE, reason, arm=arm, term=term)
            for name in names if len(pair.arms) == 2 else ():
                yield not_estimable(SURVIVOR_MEAN, reason, arm=name, term=term)
            continue
        series = {
            "values": values,
            "treated": effect.treated.distribution(values),
            "control": effect.control.distribution(values),
        }
        note = " ".join([*_notes(effect, treated, control, names, options), *said])
        yield wald(
            SURVIVOR_DIFFERENCE,
            effect.difference,
            effect.se,
            options.confidence,
            arm=arm,
            term=term,
            note=note,
            series=series,
        )
        for name, mean in zip(names, (effect.treated, effect.control), strict=True):
            if len(pair.arms) == 2:
                se = float(np.sqrt(mean.variance))
                yield Result(SURVIVOR_MEAN.name, mean.mean, se=se, arm=name, term=term, pooling=Pooling("identity"))


def _against(effect: "Effect", values: Floats) -> str:
    """Why the difference has no standard error that means anything."""
    if min(effect.treated.effective_size, effect.control.effective_size) < 1.5:
        return "nearly all of an arm's weight falls on one survivor"
    return "the values that count do not vary" if effect.se <= 1e-8 * np.abs(values).max() else ""


def _notes(
    effect: "Effect", treated: "Group", control: "Group", names: tuple[str, str], options: SurvivorOptions
) -> Iterator[str]:
    if min(effect.treated.effective_size, effect.control.effective_size) < FEWEST_EFFECTIVE:
        yield f"A mean rests on the equivalent of under {FEWEST_EFFECTIVE} survivors, so its error is unreliable."
    if options.weights == "covariates":
        return
    if treated.survival == control.survival:
        yield "Survival is the same in both arms, so nobody is trimmed or weighted."
        return
    worse, better = sorted((treated.survival, control.survival))
    name, mean = (names[0], effect.treated) if treated.survival == better else (names[1], effect.control)
    if options.weights == "trimmed":
        yield f"More survived in {name}, and {1 - worse / better:.1%} of them are trimmed."
        return
    beyond = bool(mean.weights.max() * len(mean.weights) * worse / better > 1 + 1e-9)
    yield f"More survived in {name}, and they are weighted{'; this b implies chances of survival above 1' * beyond}."


def _survival_model(matrix: Floats, alive: Bools, own: Bools) -> "SurvivalModel":
    from trialsap.stats.regression.basis import Basis
    from trialsap.stats.survivors import survival_model

    basis = Basis(matrix[own])
    if not (alive[own].all() or basis.predictable(matrix[~own & alive]).all()):
        raise FitError("some survivors have a level of a predictor that nobody in the other arm has")
    return survival_model(basis.x, alive[own], basis.point(matrix[~own]))


def _faults(setting: Setting, options: SurvivorOptions) -> Iterator[tuple[KeyPath, str]]:
    for key, weights in (("b", "exponential"), ("predictors", "covariates")):
        if options.weights == weights and not getattr(options, key):
            yield ("weights",), f"'weights: {weights}' needs '{key}'. Add it."
        if options.weights != weights and getattr(options, key):
            yield (key,), f"'{key}' goes only with 'weights: {weights}'. Remove it."


_WORDS = {
    "trimmed": "trimming the excess survivors",
    "exponential": "weighting by exp(b × outcome)",
    "covariates": "weighting by the modelled chance of surviving in the other arm",
}

METHODS = (
    Method(
        name="survivor_effect",
        summary="The mean difference among those who would survive in either arm, under a stated weighting.",
        options=SurvivorOptions,
        suits=("continuous", "binary"),
        run=_run,
        blank=_blank,
        words=lambda options: f"survivor average effect, {_WORDS[options.weights]}",
        faults=_faults,
        own_statistics=(SURVIVOR_DIFFERENCE, SURVIVOR_MEAN),
        all_rows=True,
        poolable=True,
    ),
)
