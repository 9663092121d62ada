"""Regression of an ordinal outcome."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Literal

from trialsap.core.columns import Floats
from trialsap.core.results import Result
from trialsap.core.spec import ONE_OR_MANY, KeyPath
from trialsap.methods.arms import chi_square_row
from trialsap.methods.entry import Sample, Setting
from trialsap.methods.regression import Clustered, Mixed, Regression, Tested, regression_method
from trialsap.methods.regression.grouping import groups, with_caution
from trialsap.methods.rows import not_estimable
from trialsap.methods.statistics import ODDS_RATIO, PROPORTIONAL_ODDS
from trialsap.stats.fit import Fit, FitError

if TYPE_CHECKING:
    from trialsap.methods.regression.fitted import Fitted


class ProportionalOddsOptions(Clustered, Mixed, Tested):
    """The options of the proportional-odds model."""

    checks: Annotated[list[Literal["proportional_odds"]], ONE_OR_MANY] = []
    """`proportional_odds` adds the score test that each term has one odds ratio at every cut point."""


def _proportional_odds(x: Floats, sample: Sample, options: ProportionalOddsOptions) -> Fit:
    from trialsap.stats.regression.ordinal import proportional_odds

    y = sample.outcome["variable"].values
    if options.cluster:
        clusters = groups(sample, options.cluster)
        return with_caution(proportional_odds(x, y, clusters=clusters), clusters)
    return proportional_odds(x, y, random=groups(sample, options.random) if options.random else None)


def _check(fitted: "Fitted", options: ProportionalOddsOptions) -> Iterator[Result]:
    from trialsap.stats.regression.ordinal import score_test

    if not options.checks:
        return
    note = "The test of proportional odds treats participants as independent." * bool(options.random or options.cluster)
    try:
        value, df = score_test(fitted.basis.x, fitted.sample.outcome["variable"].values[fitted.used])
    except FitError as failure:
        yield not_estimable(PROPORTIONAL_ODDS, str(failure))
    else:
        yield replace(chi_square_row(value, df, note=note), statistic=PROPORTIONAL_ODDS.name)


def _faults(setting: Setting, options: ProportionalOddsOptions) -> Iterator[tuple[KeyPath, str]]:
    if options.cluster and options.correlation == "exchangeable":
        yield ("cluster",), "an ordinal GEE has no exchangeable form. Add 'correlation: independent', or use 'random'."


METHODS = (
    regression_method(
        Regression(
            _proportional_odds,
            ODDS_RATIO,
            intercept=False,
            extras=_check,
            blank_extras=lambda setting, options: [Result(PROPORTIONAL_ODDS.name)] if options.checks else [],
        ),
        name="proportional_odds",
        summary="The common odds ratio of a higher level, by the proportional-odds model.",
        options=ProportionalOddsOptions,
        suits=("ordinal", "continuous"),
        words="proportional-odds regression (odds of a higher level)",
        faults=_faults,
    ),
)
