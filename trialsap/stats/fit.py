"""What every regression returns, and how any estimator fails."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Protocol

from trialsap.core.columns import Bools, Floats


class FitError(Exception):
    """The data gives this estimator no trustworthy answer.

    The message is a clause for a footnote, in lower case with no full stop: "a fitted risk reached 1".
    """


class Separation(FitError):
    """The likelihood is greatest as some coefficients go to infinity, where `rows` are predicted perfectly.

    Those rows then add nothing to the log likelihood, and the others give every estimate that is finite.
    """

    def __init__(self, rows: Bools) -> None:
        super().__init__("the model predicts some outcomes perfectly")
        self.rows = rows


class Profile(Protocol):
    """A likelihood that gives its own intervals and tests of contrasts."""

    def interval(self, contrast: Floats, confidence: float) -> tuple[float, float]: ...

    def chi_square(self, contrasts: Floats) -> float: ...


@dataclass(frozen=True, eq=False)
class Fit:
    """A coefficient for each column of a full-rank design matrix, and their covariance.

    `df` is the residual degrees of freedom where tests are t and F, and None where they are z and chi-square.
    `parameters` are the model's other estimates by name, such as a variance or a dispersion.
    `notes` are sentences that a reader should see beside the estimate.
    `df_of` takes the place of `df` where that depends on the contrasts, which it is given as rows.
    `model_covariance` is set where `covariance` is a sandwich, to tell when that has collapsed to zero.
    `dispersion` divides a likelihood-ratio statistic, where `log_likelihood` takes the dispersion as 1.
    """

    coefficients: Floats
    covariance: Floats
    log_likelihood: float | None = None
    df: float | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    df_of: Callable[[Floats], float] | None = None
    model_covariance: Floats | None = None
    profile: Profile | None = None
    dispersion: float = 1.0
