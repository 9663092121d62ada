"""The rows of a Bayesian model: its posterior, with or without numbers, and what its prior says."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from trialsap.core.columns import NUMERIC, Floats
from trialsap.core.results import Pooling, Result
from trialsap.core.wording import number_text
from trialsap.methods.bayes.options import BetaPrior, NormalPrior, named_priors, shapes
from trialsap.methods.entry import Setting
from trialsap.methods.statistics import Statistic
from trialsap.stats.bayes import priors
from trialsap.stats.bayes.draws import highest_density

BELOW = Statistic("probability_below", "Probability below {term}", "proportion")
ABOVE = Statistic("probability_above", "Probability above {term}", "proportion")
POSTERIOR_MEAN = Statistic("posterior_mean", "Posterior mean of the coefficient", "plain", detail=True)
R_HAT = Statistic("r_hat", "R-hat", "plain", detail=True)
EFFECTIVE_SIZE = Statistic("effective_sample_size", "Effective sample size", "count", detail=True)
PRIOR_ALPHA = Statistic("prior_alpha", "Prior α", "plain", per_arm=True, detail=True)
PRIOR_BETA = Statistic("prior_beta", "Prior β", "plain", per_arm=True, detail=True)
PRIOR_MEAN = Statistic("prior_mean", "Prior mean", "plain", per_arm=True, detail=True)
PRIOR_VARIANCE = Statistic("prior_variance", "Prior variance", "plain", per_arm=True, detail=True)
PRIOR_QUANTILE = Statistic("prior_quantile", "Prior {term} quantile", "plain", per_arm=True, detail=True)
PRIOR_BELOW = Statistic("prior_probability_below", "Prior probability below {term}", "proportion", detail=True)
PRIOR_ABOVE = Statistic("prior_probability_above", "Prior probability above {term}", "proportion", detail=True)

STATISTICS = tuple(value for value in list(vars().values()) if isinstance(value, Statistic))
QUANTILES = (0.025, 0.5, 0.975)
KEPT_DRAWS = 4000


@dataclass(frozen=True, eq=False)
class Coefficients:
    """Draws by `arm` and `term`, on the log scale for a ratio, with the worst diagnostics of their model."""

    draws: Mapping[tuple[str, str], Floats]
    r_hat: float
    effective_size: float


def posterior_rows(statistic: Statistic, options: Any, level: str, posterior: Coefficients) -> Iterator[Result]:
    """`series` keeps a thinned copy of each coefficient's draws, on its `posterior_mean` row."""
    ratio, mass = statistic.scale == "ratio", options.confidence
    for (arm, term), draws in posterior.draws.items():
        own: dict[str, Any] = {"level": level, "arm": arm, "term": term}
        spread: dict[str, Any] = {"se": float(draws.std(ddof=1)), "confidence": mass}
        ordered = np.sort(draws)
        effects = np.exp(ordered) if ratio else ordered
        median = float(effects[(len(effects) - 1) // 2] + effects[len(effects) // 2]) / 2
        pooling = Pooling("log" if ratio else "identity")
        lower, upper = highest_density(effects, mass)
        yield Result(statistic.name, median, lower, upper, pooling=pooling, **spread, **own)
        for side, threshold in _thresholds(options.below, options.above, BELOW, ABOVE) if arm else ():
            share = float(np.mean(effects < threshold if side is BELOW else effects > threshold))
            yield Result(side.name, share, level=level, arm=arm, term=number_text(threshold))
        series = {"draws": draws[np.linspace(0, len(draws) - 1, KEPT_DRAWS).astype(np.intp)]}
        lower, upper = highest_density(ordered, mass)
        yield Result(POSTERIOR_MEAN.name, float(draws.mean()), lower, upper, series=series, **spread, **own)
    yield Result(R_HAT.name, posterior.r_hat, level=level)
    yield Result(EFFECTIVE_SIZE.name, math.floor(posterior.effective_size), level=level)


def stacked(statistic: Statistic, per_imputation: Sequence[Sequence[Result]], options: Any) -> list[Result]:
    """The posterior over imputations is the mixture of their posteriors (Zhou and Reiter 2010)."""
    every, rows = [row for each in per_imputation for row in each], []
    for level in named_priors(options):
        own = [row for row in every if row.level == level]
        parts: dict[tuple[str, str], list[Floats]] = {}
        for row in filter(lambda row: row.statistic == POSTERIOR_MEAN.name, own):
            parts.setdefault((row.arm, row.term), []).append(row.series["draws"])
        draws = {key: np.concatenate(part) for key, part in parts.items() if len(part) == len(per_imputation)}
        r_hat = max(row.value or 0.0 for row in own if row.statistic == R_HAT.name)
        size = min(row.value or 0.0 for row in own if row.statistic == EFFECTIVE_SIZE.name)
        rows += [
            replace(row, n=own[0].n)
            for row in posterior_rows(statistic, options, level, Coefficients(draws, r_hat, size))
        ]
    return rows + [row for row in per_imputation[0] if row.statistic.startswith("prior_")]


def blank(statistic: Statistic, setting: Setting, options: Any) -> Iterator[Result]:
    for level in named_priors(options):
        for arm in setting.treated:
            yield Result(statistic.name, level=level, arm=arm)
            for side, threshold in _thresholds(options.below, options.above, BELOW, ABOVE):
                yield Result(side.name, level=level, arm=arm, term=number_text(threshold))
            yield Result(POSTERIOR_MEAN.name, level=level, arm=arm)
        for name in filter(setting.variables.__contains__, options.adjust):
            kind = setting.variables[name].type
            for term in [name] if kind.kind in NUMERIC else [f"{name}={label}" for label in kind.labels[1:]]:
                yield from (Result(each.name, level=level, term=term) for each in (statistic, POSTERIOR_MEAN))
        yield from (Result(each.name, level=level) for each in (R_HAT, EFFECTIVE_SIZE))
    yield from prior_rows(statistic, options, setting.arms, setting.control, setting.worked_out)


def prior_rows(
    statistic: Statistic, options: Any, arms: Sequence[str], control: str, worked_out: bool = True
) -> Iterator[Result]:
    """What each prior says by itself. A flat one says nothing. Unless `worked_out`, the rows have only their keys."""
    for level, prior in named_priors(options).items():
        for arm in arms:
            if isinstance(prior, NormalPrior):
                found = _normal_summary(*prior.normal, options) if prior.normal and arm != control else iter(())
            else:
                found = _beta_summary(statistic, prior, arm, control, options)
            for each, term, value in found:
                keys: dict[str, Any] = {"level": level, "arm": arm, "term": "" if term is None else number_text(term)}
                yield Result(each.name, value() if worked_out else None, **keys)


Summary = Iterator[tuple[Statistic, float | None, Callable[[], float]]]
"""Each statistic with its term, and how to work it out."""


def _beta_summary(statistic: Statistic, prior: dict[str, BetaPrior], arm: str, control: str, options: Any) -> Summary:
    def chance(side: Statistic, threshold: float) -> float:
        below = priors.ratio_below if statistic.scale == "ratio" else priors.difference_below
        share = min(max(below(own, shapes(prior, control), threshold), 0.0), 1.0)
        return share if side is PRIOR_BELOW else 1 - share

    own = shapes(prior, arm)
    values = zip((PRIOR_ALPHA, PRIOR_BETA, PRIOR_MEAN, PRIOR_VARIANCE), (*own, *priors.beta_moments(own)), strict=True)
    yield from ((each, None, partial(float, value)) for each, value in values)
    yield from ((PRIOR_QUANTILE, at, partial(priors.beta_quantile, own, at)) for at in QUANTILES)
    for side, threshold in _prior_thresholds(options) if arm != control else ():
        yield side, threshold, partial(chance, side, threshold)


def _normal_summary(mean: float, sd: float, options: Any) -> Summary:
    from statistics import NormalDist

    normal = NormalDist(mean, sd)
    yield from ((PRIOR_MEAN, None, lambda: mean), (PRIOR_VARIANCE, None, lambda: sd**2))
    yield from ((PRIOR_QUANTILE, at, partial(normal.inv_cdf, at)) for at in QUANTILES)
    for side, threshold in _prior_thresholds(options):
        yield side, threshold, partial(normal.cdf, threshold if side is PRIOR_BELOW else 2 * mean - threshold)


def _prior_thresholds(options: Any) -> list[tuple[Statistic, float]]:
    below = options.below if options.prior_below is None else options.prior_below
    above = options.above if options.prior_above is None else options.prior_above
    return _thresholds(below, above, PRIOR_BELOW, PRIOR_ABOVE)


def _thresholds(
    below: list[float], above: list[float], low: Statistic, high: Statistic
) -> list[tuple[Statistic, float]]:
    return [*((low, value) for value in below), *((high, value) for value in above)]
