"""What every regression returns, and how any estimator fails."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from trialsap.core.columns import Floats


class FitError(Exception):
    """The data gives this estimator no trustworthy answer.

    The message is a clause for a footnote, in lower case with no full stop: "a fitted risk reached 1".
    """


@dataclass(frozen=True, eq=False)
class Fit:
    """A coefficient for each column of a full-rank design matrix, and their covariance.

    `df` is the residual degrees of freedom where tests are t and F, and None where they are z and chi-square.
    `parameters` are the model's other estimates by name, such as a variance or a dispersion.
    `notes` are sentences that a reader should see beside the estimate.
    """

    coefficients: Floats
    covariance: Floats
    log_likelihood: float | None = None
    df: float | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
