"""Tests of a table of arm by outcome, and the fragility index."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from trialsap.core.columns import Ints
from trialsap.core.results import Result
from trialsap.core.spec import Flag, KeyPath, Proportion
from trialsap.methods import arms
from trialsap.methods.entry import Form, Method, Options, Sample, Setting
from trialsap.methods.options import Strata
from trialsap.methods.statistics import TEST, Statistic

FRAGILITY_INDEX = Statistic("fragility_index", "Fragility index", "count")
LEVELLED_FORMS: tuple[Form, ...] = ("binary", "ordinal", "categorical")
DRAWS_WHEN_TOO_LARGE = 100_000
PEARSON = "Pearson's chi-square test"


class TableOptions(Options):
    """The options of a test of arm by outcome."""

    against_control: Flag = False
    """Test each arm against control, in place of one test of all arms."""


class FisherOptions(TableOptions):
    """The options of Fisher's exact test."""

    draws: Annotated[int, Field(ge=100, le=10_000_000)] | None = None
    """Estimate Fisher's p-value from this many random tables, in place of enumerating them all."""


class CmhOptions(TableOptions):
    """The options of the Cochran-Mantel-Haenszel test."""

    strata: Strata = []
    """The variables within whose combinations the arms are compared."""
    association: Literal["mean_score", "general", "trend"] = "mean_score"
    """`mean_score` scores the outcome's levels 1, 2, ...; `trend` scores the arms too; `general` scores neither."""


class FragilityOptions(Options):
    """The options of the fragility index."""

    alpha: Proportion = 0.05
    """The p-value at which a result stops being significant."""


def _table(sample: Sample, *strata: tuple[Ints, int]) -> Ints:
    from trialsap.stats.contingency import crossed

    outcome = sample.outcome["variable"]
    return crossed(*strata, (sample.arm.values, len(sample.arms)), (outcome.values, len(outcome.type.labels)))


def _chi_square(sample: Sample, options: TableOptions) -> list[Result]:
    from trialsap.stats.contingency import pearson

    return [arms.chi_square_row(*pearson(_table(sample)))]


def _fisher(sample: Sample, options: FisherOptions) -> list[Result]:
    from trialsap.stats.fisher import TooLarge, fisher_exact, fisher_monte_carlo

    table = _table(sample)
    row = Result(TEST.name, model=_fisher_words(options.draws))
    if table.any(axis=0).sum() < 2:
        return [replace(row, p=1.0, note="Every participant has the same outcome.")]
    if options.draws is None:
        try:
            return [replace(row, p=fisher_exact(table))]
        except TooLarge:
            note = f"The table is too large to enumerate, so p is from {DRAWS_WHEN_TOO_LARGE:,} random tables."
            row = replace(row, model=_fisher_words(DRAWS_WHEN_TOO_LARGE), note=note, status="fallback")
    random = sample.random("fisher", *table.sum(axis=1).nonzero()[0].tolist())
    return [replace(row, p=fisher_monte_carlo(table, options.draws or DRAWS_WHEN_TOO_LARGE, random))]


def _fisher_words(draws: int | None) -> str:
    return "Fisher's exact test" + (f" (Monte Carlo, {draws:,} draws)" if draws else "")


def _chi_square_or_fisher(sample: Sample, options: FisherOptions) -> list[Result]:
    from trialsap.stats.contingency import expected_counts, occupied

    table = occupied(_table(sample))
    if table.shape[1] < 2 or expected_counts(table).min() < 5:
        return [replace(row, used="fisher") for row in _fisher(sample, options)]
    return [replace(row, used="chi_square", model=PEARSON) for row in _chi_square(sample, options)]


def _cmh(sample: Sample, options: CmhOptions) -> list[Result]:
    from trialsap.stats.contingency import cochran_mantel_haenszel

    tables = _table(sample, arms.strata_of(sample, options.strata))
    return [arms.chi_square_row(*cochran_mantel_haenszel(tables, options.association))]


def _cmh_words(options: CmhOptions) -> str:
    of = {"mean_score": "row mean scores", "general": "general association", "trend": "trend"}[options.association]
    return f"Cochran-Mantel-Haenszel test of {of}"


def _cmh_faults(setting: Setting, options: CmhOptions) -> Iterator[tuple[KeyPath, str]]:
    outcome = setting.outcome["variable"]
    if options.association != "general" and setting.form == "categorical" and len(outcome.type.levels) > 2:
        message = f"cmh scores the levels of '{outcome.name}', which have no order."
        yield ("association",), f"{message} Give it 'type: ordinal', or write 'association: general'."
    if options.association == "trend" and options.against_control:
        yield ("against_control",), "a trend is across all arms. Remove 'against_control' or 'association'."


def _fragility(pair: Sample, options: FragilityOptions) -> list[Result]:
    from trialsap.stats.fisher import fragility_index

    table = _table(pair)
    index = fragility_index(table[table.any(axis=1)], options.alpha)
    note = "" if index else f"Fisher's p is already {options.alpha:g} or more."
    return [Result(FRAGILITY_INDEX.name, float(index), note=note)]


def _either_way(test: arms.Run) -> Callable[[Sample, TableOptions], Sequence[Result]]:
    each, together = arms.against_control(TEST, test), arms.across_arms(test)
    return lambda sample, options: (each if options.against_control else together)(sample, options)


def _blank(setting: Setting, options: TableOptions) -> list[Result]:
    return (arms.blank_against_control(TEST) if options.against_control else arms.blank_test)(setting, options)


METHODS = (
    Method(
        name="chi_square",
        summary="Pearson's chi-square test, with no continuity correction.",
        options=TableOptions,
        suits=LEVELLED_FORMS,
        run=_either_way(_chi_square),
        blank=_blank,
        words=lambda options: PEARSON,
        poolable=True,
    ),
    Method(
        name="fisher",
        summary="Fisher's exact test of a table of any size, or its Monte Carlo estimate.",
        options=FisherOptions,
        suits=LEVELLED_FORMS,
        run=_either_way(_fisher),
        blank=_blank,
        words=lambda options: _fisher_words(options.draws),
    ),
    Method(
        name="chi_square_or_fisher",
        summary="Fisher's exact test where an expected count is under 5, and otherwise Pearson's chi-square test.",
        options=FisherOptions,
        suits=LEVELLED_FORMS,
        run=_either_way(_chi_square_or_fisher),
        blank=_blank,
        words=lambda options: f"{PEARSON}, or {_fisher_words(options.draws)} where an expected count is under 5",
    ),
    Method(
        name="cmh",
        summary="The Cochran-Mantel-Haenszel test within strata, with no continuity correction.",
        options=CmhOptions,
        suits=LEVELLED_FORMS,
        run=_either_way(_cmh),
        blank=_blank,
        words=_cmh_words,
        faults=_cmh_faults,
        poolable=True,
    ),
    Method(
        name="fragility_index",
        summary="The events added to the arm with the lower risk until Fisher's test is no longer significant.",
        options=FragilityOptions,
        suits=("binary",),
        run=arms.against_control(FRAGILITY_INDEX, _fragility),
        blank=arms.blank_against_control(FRAGILITY_INDEX),
        words=lambda options: (
            f"events added to the arm with the lower risk until Fisher's exact test gives p ≥ {options.alpha:g}"
        ),
        own_statistics=(FRAGILITY_INDEX,),
    ),
)
