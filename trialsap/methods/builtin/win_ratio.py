"""The win ratio of a prioritised outcome."""

from collections.abc import Iterator

import numpy as np

from trialsap.core.columns import Ints
from trialsap.core.results import Pooling, Result
from trialsap.core.wording import counted
from trialsap.methods import arms
from trialsap.methods.entry import Method, Options, Sample
from trialsap.methods.options import Strata
from trialsap.methods.rows import wald
from trialsap.methods.statistics import Statistic
from trialsap.stats.fit import FitError

WIN_RATIO = Statistic("win_ratio", "Win ratio", "ratio", "worse outcomes")
WINS = Statistic("wins", "Pairs won", "count", detail=True)
LOSSES = Statistic("losses", "Pairs lost", "count", detail=True)
TIES = Statistic("ties", "Pairs tied", "count", detail=True)


class WinRatioOptions(Options):
    """The options of the win ratio."""

    strata: Strata = []
    """Pairs are made only within the combinations of these variables."""


def _compare(pair: Sample, options: WinRatioOptions) -> list[Result]:
    from trialsap.stats.win_ratio import UNBOUNDED, contest, log_win_ratio, standing

    standings = np.array(
        [
            standing(level.value.values, None if level.event is None else level.event.values, level.higher_is_better)
            for level in pair.hierarchy
        ]
    )
    (stratum, count), treated = arms.strata_of(pair, options.strata), arms.is_treated(pair) == 1
    contests = [
        contest(*(standings.compress((stratum == code) & side, axis=2) for side in (treated, ~treated)))
        for code in range(count)
    ]
    estimate, se = log_win_ratio(contests)
    if se == 0:
        raise FitError("there are too few participants to estimate a variance")
    by_level = np.sum([each.by_level for each in contests], axis=0)
    unknown = int((np.abs(standings) == UNBOUNDED).all(axis=(0, 1)).sum())
    note = f"Every pair is tied for {counted(unknown, 'participant')} with no value at any level." if unknown else ""
    return [
        wald(WIN_RATIO, estimate, se, options.confidence, note=note),
        *_counts(by_level, sum(each.pairs for each in contests)),
    ]


def _counts(by_level: Ints, pairs: int) -> Iterator[Result]:
    """In all, and with the level's number as `term`. A level's ties are the pairs that it passes on."""
    ties = pairs - np.cumsum(by_level.sum(axis=0))
    levels = {str(level + 1): (*by_level[:, level], ties[level]) for level in range(len(ties))}
    for term, counts in {"": (*by_level.sum(axis=1), ties[-1]), **levels}.items():
        for statistic, count in zip((WINS, LOSSES, TIES), counts, strict=True):
            yield Result(statistic.name, float(count), term=term, pooling=Pooling("mean"))


METHODS = (
    Method(
        name="win_ratio",
        summary="Pairs won over pairs lost, comparing every treated participant with every control, level by level.",
        options=WinRatioOptions,
        suits=("prioritised",),
        run=arms.against_control(WIN_RATIO, _compare),
        blank=arms.blank_against_control(WIN_RATIO),
        words=lambda options: "win ratio over all pairs",
        own_statistics=(WIN_RATIO, WINS, LOSSES, TIES),
        poolable=True,
    ),
)
