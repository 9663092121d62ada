"""What sets one regression apart from another, and the statistics that regressions write."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from trialsap.core.columns import Floats, Ints
from trialsap.core.results import Result
from trialsap.methods.entry import Sample, Setting
from trialsap.methods.statistics import Statistic
from trialsap.stats.fit import Fit

if TYPE_CHECKING:
    from trialsap.methods.regression.fitted import Fitted

LEAST_SQUARES_MEAN = Statistic("least_squares_mean", "Least-squares mean", "outcome", per_arm=True)
LEAST_SQUARES_RISK = Statistic("least_squares_risk", "Adjusted risk", "proportion", per_arm=True)
INTERCEPT = Statistic("intercept", "Intercept", "outcome", detail=True)
LINEARITY = Statistic("linearity", "Departure from a straight line", "test")
RANDOM_VARIANCE = Statistic("random_variance", "Variance of the random intercept", "plain", detail=True)
RESIDUAL_VARIANCE = Statistic("residual_variance", "Residual variance", "plain", detail=True)
DISPERSION = Statistic("dispersion", "Dispersion", "plain", detail=True)
WORKING_CORRELATION = Statistic("working_correlation", "Working correlation", "plain", detail=True)
INTERACTION_DIFFERENCE = Statistic("interaction_difference", "Difference between effects", "outcome", detail=True)
INTERACTION_RISK_DIFFERENCE = Statistic(
    "interaction_risk_difference", "Difference between risk differences", "proportion", detail=True
)
INTERACTION_RATIO = Statistic("interaction_ratio", "Ratio of effects", "ratio", detail=True)

STATISTICS = tuple(value for value in list(vars().values()) if isinstance(value, Statistic))


@dataclass(frozen=True)
class Regression:
    """A model. Each function also takes the method's options.

    - `kernel(x, sample, options)` fits centred and scaled columns of full rank, led by ones if `intercept` is set.
      Without the intercept there may be no columns. It raises `FitError`, or `Separation` to be called again without
      those rows. The names of the `parameters` that it returns are statistics.
    - `statistic` is the effect. A ratio is the exponential of a contrast.
    - `logit` marks a model whose means are risks on the log-odds scale.
    - `strata(sample, options)` numbers groups that each have their own baseline.
    - `prepare(sample, options)` gives the sample to fit, and a sentence on any rows that it left out.
    - `extras(fitted, options)` gives further rows, such as model checks, and `blank_extras` the same with no numbers.
    """

    kernel: Callable[[Floats, Sample, Any], Fit]
    statistic: Statistic | Callable[[Any], Statistic]
    intercept: bool = True
    logit: bool = False
    strata: Callable[[Sample, Any], Ints] | None = None
    prepare: Callable[[Sample, Any], tuple[Sample, str]] = lambda sample, options: (sample, "")
    extras: Callable[["Fitted", Any], Iterable[Result]] = lambda fitted, options: ()
    blank_extras: Callable[[Setting, Any], Iterable[Result]] = lambda setting, options: ()

    def effect(self, options: Any) -> Statistic:
        return self.statistic if isinstance(self.statistic, Statistic) else self.statistic(options)

    def link(self, options: Any) -> Literal["logit", "log", "identity"]:
        return "logit" if self.logit else "log" if self.effect(options).scale == "ratio" else "identity"


def interaction_statistic(effect: Statistic) -> Statistic:
    """What compares this effect between two levels of a subgroup."""
    by_scale = {"ratio": INTERACTION_RATIO, "proportion": INTERACTION_RISK_DIFFERENCE}
    return by_scale.get(effect.scale, INTERACTION_DIFFERENCE)


def mean_statistic(form: str) -> Statistic:
    return LEAST_SQUARES_RISK if form == "binary" else LEAST_SQUARES_MEAN
