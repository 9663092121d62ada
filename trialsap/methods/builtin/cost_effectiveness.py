"""Cost-effectiveness within a trial: each arm's incremental cost and effect, and what follows from them.

The `series` of an `icer` row holds the bootstrap draws of `cost` and `effect` for the plane, `thresholds` and
`probability` for the acceptability curve, the `quadrant`, and the `text` to print where there is no ratio.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from pydantic import Field, field_validator

from trialsap.core.columns import Floats
from trialsap.core.results import Pooling, Result
from trialsap.core.spec import ONE_OR_MANY, KeyPath, Spec
from trialsap.core.wording import counted, in_sentence, listed, number_text
from trialsap.methods import arms
from trialsap.methods.entry import Method, Options, Sample, Setting
from trialsap.methods.options import Covariates
from trialsap.methods.regression.design import ARM, design_of, label_of, subgroup_levels
from trialsap.methods.regression.entry import levels_of
from trialsap.methods.rows import not_estimable
from trialsap.methods.statistics import INTERACTION, Statistic
from trialsap.stats import economics
from trialsap.stats.fit import FitError
from trialsap.stats.regression.basis import Basis

COST = Statistic("incremental_cost", "Incremental cost", "plain", "a lower cost")
EFFECT = Statistic("incremental_effect", "Incremental effect", "plain", "a smaller effect")
ICER = Statistic("icer", "Incremental cost-effectiveness ratio", "plain")
NET_BENEFIT = Statistic("net_benefit", "Net monetary benefit at {term}", "plain")
PROBABILITY = Statistic("probability_cost_effective", "Probability of being cost-effective at {term}", "proportion")
EVPI = Statistic("evpi", "Expected value of perfect information at {term}, per person", "plain")
POPULATION_EVPI = Statistic("population_evpi", "Expected value of perfect information at {term}, in all", "plain")
_STATISTICS = {each.name: each for each in (COST, EFFECT, ICER, NET_BENEFIT, PROBABILITY, EVPI, POPULATION_EVPI)}

FEWEST_DRAWS_AN_IMPUTATION = 50
_QUADRANTS = {
    (1, 1): ("north-east", "More costly and more effective: the ratio is the cost of each unit gained."),
    (-1, -1): ("south-west", "Less costly and less effective: the ratio is the saving for each unit lost."),
    (-1, 1): ("south-east", "Dominant: less costly and more effective, so there is no ratio."),
    (1, -1): ("north-west", "Dominated: more costly and less effective, so there is no ratio."),
}


class Beneficiaries(Spec):
    """The people whom the decision affects."""

    per_year: float = Field(gt=0)
    """How many there are each year."""
    years: int = Field(ge=1, le=200)
    """For how many years the decision holds."""
    discount: float = Field(0.0, ge=0, lt=1)
    """The yearly discount rate after the first year, as 0.035."""


class CostEffectivenessOptions(Options):
    """The options of a cost-effectiveness analysis."""

    adjust_cost: Covariates = []
    """The covariates of the cost equation."""
    adjust_effect: Covariates = []
    """The covariates of the effect equation, such as baseline utility."""
    draws: int = Field(2000, ge=100, le=200_000)
    """The number of bootstrap samples. Imputed datasets share them, with at least 50 each."""
    thresholds: Annotated[list[Annotated[float, Field(ge=0)]], ONE_OR_MANY] = []
    """What a unit of effect is worth: net benefit, its probability and the EVPI are given at each."""
    beneficiaries: Beneficiaries | None = None
    """The population for which to give the EVPI."""

    @field_validator("thresholds")
    @classmethod
    def _each_once(cls, thresholds: list[float]) -> list[float]:
        return list({number_text(threshold): threshold for threshold in thresholds}.values())


Cell = tuple[str, str]
"""A subgroup level (or empty) and a treated arm."""


@dataclass(frozen=True, eq=False)
class _Increments:
    """`estimates` has a row for cost, one for effect, and a column for each of `cells`. `draws` is a stack of such.

    `failed` gives the reason for each other cell of `order`.
    """

    order: list[Cell]
    cells: list[Cell]
    failed: Mapping[Cell, str]
    estimates: Floats
    draws: Floats
    dropped: int
    n: int
    model: str


def _run(sample: Sample, options: CostEffectivenessOptions) -> list[Result]:
    """On an imputed dataset, a row that carries the increments to `_pool`, and each as Rubin's rules take it."""
    increments = _increments(sample, options)
    if sample.imputations > 1:
        return [Result(COST.name, series={"increments": increments}), *_for_diagnostics(increments)]
    return list(_rows(increments, options))


def _for_diagnostics(found: _Increments) -> Iterator[Result]:
    errors = found.draws.std(axis=0, ddof=1)
    for position, (level, arm) in enumerate(found.cells):
        for statistic, value, se in zip((COST, EFFECT), found.estimates[:, position], errors[:, position], strict=True):
            yield Result(statistic.name, float(value), se=float(se), level=level, arm=arm, pooling=Pooling("identity"))


def _increments(sample: Sample, options: CostEffectivenessOptions) -> _Increments:
    designs = [design_of(sample, adjust) for adjust in (options.adjust_cost, options.adjust_effect)]
    bases = [Basis(design.matrix) for design in designs]
    order, failed, contrasts = [], {}, []
    for level, where in subgroup_levels(sample):
        for code in sample.treated:
            order.append((level, sample.arms[code]))
            both = [design.difference(ARM, code, sample.control, where) for design in designs]
            known = all(basis.estimable(contrast)[0] for basis, contrast in zip(bases, both, strict=True))
            if reason := arms.too_few(sample, level, (sample.control, code)) or ("" if known else arms.CONFOUNDED):
                failed[order[-1]] = reason
            else:
                contrasts.append([basis.contrast(contrast) for basis, contrast in zip(bases, both, strict=True)])
    if not contrasts:
        raise FitError(failed[order[0]])
    parts = zip(bases, ("cost", "effect"), zip(*contrasts, strict=True), strict=True)
    model = economics.TwoEquations(
        *(economics.Equation(basis.x, sample.outcome[role].values, np.array(rows)) for basis, role, rows in parts)
    )
    stratum = arms.strata_of(sample, [sample.subgroup] if sample.subgroup else [])[0]
    count = max(-(-options.draws // sample.imputations), FEWEST_DRAWS_AN_IMPUTATION)
    draws = model.bootstrap(
        stratum * len(sample.arms) + sample.arm.values.astype(np.intp), count, sample.random("bootstrap")
    )
    sound = np.isfinite(draws).all(axis=(1, 2))
    if sound.mean() < 0.9:
        raise FitError("in over a tenth of the bootstrap samples the arm cannot be told apart from the covariates")
    cells, dropped = [cell for cell in order if cell not in failed], int((~sound).sum())
    return _Increments(
        order, cells, failed, model.estimates(), draws[sound], dropped, len(sample), _model(sample, options)
    )


def _pool(per_imputation: Sequence[Sequence[Result]], options: CostEffectivenessOptions) -> list[Result]:
    each: list[_Increments] = [rows[0].series["increments"] for rows in per_imputation]
    if any(one.cells != each[0].cells for one in each):
        raise FitError("a comparison can be made in some imputations and not in others")
    estimates, draws = economics.stack_imputations(
        np.array([one.estimates for one in each]), [one.draws for one in each]
    )
    n, dropped = round(float(np.mean([one.n for one in each]))), sum(one.dropped for one in each)
    return list(_rows(replace(each[0], estimates=estimates, draws=draws, dropped=dropped, n=n), options))


def _rows(found: _Increments, options: CostEffectivenessOptions) -> Iterator[Result]:
    left_out = f"Left out: {counted(found.dropped, 'bootstrap sample')} that gave no estimate." if found.dropped else ""
    for cell in found.order:
        if cell in found.failed:
            rows = [
                not_estimable(_STATISTICS[row.statistic], found.failed[cell], term=row.term)
                for row in _blank_cell(options)
            ]
        else:
            position = found.cells.index(cell)
            rows = list(_cell_rows(found.estimates[:, position], found.draws[:, :, position], options))
        for row in rows:
            yield replace(row, level=cell[0], arm=cell[1], n=found.n, model=found.model, note=row.note or left_out)
    if found.order[0][0]:
        yield from (replace(row, n=found.n, model=found.model) for row in _interactions(found, options))


def _cell_rows(estimate: Floats, draws: Floats, options: CostEffectivenessOptions) -> Iterator[Result]:
    yield _percentile(COST, estimate[0], draws[:, 0], options.confidence)
    yield _percentile(EFFECT, estimate[1], draws[:, 1], options.confidence)
    yield _icer(float(estimate[0]), float(estimate[1]), draws, options)
    for threshold in options.thresholds:
        term, benefit = number_text(threshold), draws @ (-1, threshold)
        yield replace(
            _percentile(NET_BENEFIT, threshold * estimate[1] - estimate[0], benefit, options.confidence), term=term
        )
        yield Result(PROBABILITY.name, float((benefit > 0).mean()), term=term)
        evpi = economics.expected_value_of_perfect_information(benefit)
        yield Result(EVPI.name, evpi, term=term)
        if people := options.beneficiaries:
            in_all = people.per_year * economics.discounted_years(people.years, people.discount)
            yield Result(POPULATION_EVPI.name, evpi * in_all, term=term)


def _percentile(statistic: Statistic, estimate: float, draws: Floats, confidence: float) -> Result:
    lower, upper = map(float, np.quantile(draws, [(1 - confidence) / 2, (1 + confidence) / 2]))
    se = float(draws.std(ddof=1))
    note = "It is the same in every bootstrap sample." if se <= 1e-12 * abs(estimate) else ""
    return Result(statistic.name, float(estimate), lower, upper, se=se, confidence=confidence, note=note)


def _icer(cost: float, effect: float, draws: Floats, options: CostEffectivenessOptions) -> Result:
    ratio = cost / effect if cost * effect > 0 else None
    thresholds = np.union1d(
        np.linspace(0, 2 * (max(options.thresholds, default=0) or ratio or 25_000), 101), options.thresholds
    )
    probability = np.array([(draws @ (-1, threshold) > 0).mean() for threshold in thresholds])
    series = {"cost": draws[:, 0], "effect": draws[:, 1], "thresholds": thresholds, "probability": probability}
    if cost == effect == 0:
        return not_estimable(ICER, "the arms have the same cost and the same effect", series=series)
    signs = int(np.sign(cost or -effect)), int(np.sign(effect or -cost))
    quadrant, note = _QUADRANTS[signs]
    if cost == 0 or effect == 0:
        note = f"{note.partition(':')[0]}: the arms have the same {'effect' if cost else 'cost'}, so there is no ratio."
    text = {} if ratio else {"text": note.partition(":")[0]}
    row = Result(ICER.name, ratio, note=note, series={**series, **text, "quadrant": quadrant})
    if ratio and (limits := economics.ratio_limits(cost, effect, draws, options.confidence)):
        return replace(row, lower=limits[0], upper=limits[1], confidence=options.confidence)
    return replace(row, note=f"{note} It has no interval, as that would reach into another quadrant.") if ratio else row


def _interactions(found: _Increments, options: CostEffectivenessOptions) -> Iterator[Result]:
    """Of cost and effect together, and then of the net benefit at each threshold. A level counts if all its arms do."""
    levels = list(dict.fromkeys(level for level, _ in found.order))
    whole = [level for level in levels if all(cell[0] != level for cell in found.failed)]
    positions = np.array([[index for index, cell in enumerate(found.cells) if cell[0] == level] for level in whole])
    tests = {"": np.eye(2)} | {number_text(threshold): np.array([[-1, threshold]]) for threshold in options.thresholds}
    for term, weights in tests.items():
        if len(whole) < 2:
            yield not_estimable(INTERACTION, arms.ONE_LEVEL, term=term)
            continue
        estimates = np.moveaxis((weights @ found.estimates)[:, positions], 0, -1).reshape(len(whole), -1)
        draws = np.moveaxis((weights @ found.draws)[:, :, positions], 1, -1).reshape(len(found.draws), -1)
        row = arms.interaction_row(estimates, np.cov(draws, rowvar=False), len(levels))
        joint = "" if term or row.p is None else "This tests cost and effect together: that neither varies by level."
        yield replace(row, term=term, note=f"{joint} {row.note}".strip())


def _blank_cell(options: CostEffectivenessOptions) -> list[Result]:
    at_each = (NET_BENEFIT, PROBABILITY, EVPI, *([POPULATION_EVPI] if options.beneficiaries else []))
    rows = [Result(statistic.name) for statistic in (COST, EFFECT, ICER)]
    return rows + [
        Result(each.name, term=number_text(threshold)) for threshold in options.thresholds for each in at_each
    ]


def _blank(setting: Setting, options: CostEffectivenessOptions) -> list[Result]:
    cells = [(level, arm) for level in levels_of(setting) for arm in setting.treated]
    rows = [replace(row, level=level, arm=arm) for level, arm in cells for row in _blank_cell(options)]
    terms = ["", *map(number_text, options.thresholds)] if setting.subgroup else []
    return rows + [Result(INTERACTION.name, term=term) for term in terms]


def _words(options: CostEffectivenessOptions) -> str:
    return "seemingly unrelated regression with percentile intervals from a bootstrap within arms"


def _model(sample: Sample, options: CostEffectivenessOptions) -> str:
    parts = [
        f"{role} adjusted for {listed(in_sentence(label_of(sample, name)) for name in names)}"
        if names
        else f"{role} unadjusted"
        for role, names in (("cost", options.adjust_cost), ("effect", options.adjust_effect))
    ]
    if not (options.adjust_cost or options.adjust_effect):
        return f"{_words(options)}, unadjusted"
    return f"{_words(options)} ({'; '.join(parts)})"


def _faults(setting: Setting, options: CostEffectivenessOptions) -> Iterator[tuple[KeyPath, str]]:
    if options.beneficiaries and not options.thresholds:
        yield ("beneficiaries",), "the EVPI is given at each threshold. Add 'thresholds', as [20000, 30000]."
    outcomes = [variable.name for variable in setting.outcome.values()]
    for key in ("adjust_cost", "adjust_effect"):
        for name in filter(outcomes.__contains__, getattr(options, key)):
            yield (key,), f"'{name}' is an outcome of this analysis, so it cannot be a covariate. Remove it."


METHODS = (
    Method(
        name="cost_effectiveness",
        summary="Incremental cost and effect by seemingly unrelated regression, with the ICER, net benefit and EVPI.",
        options=CostEffectivenessOptions,
        suits=("economic",),
        run=_run,
        blank=_blank,
        words=_words,
        faults=_faults,
        pool=_pool,
        own_statistics=tuple(_STATISTICS.values()),
        subgroups=True,
        poolable=True,
    ),
)
