"""The risk difference by least squares with sandwich errors, which does not fail where a fitted risk reaches 0 or 1."""

from trialsap.core.columns import Floats
from trialsap.methods.entry import Sample
from trialsap.methods.regression import Regression, WithMeans, regression_method
from trialsap.methods.statistics import RISK_DIFFERENCE
from trialsap.stats.fit import Fit, FitError


class RobustLinearOptions(WithMeans):
    """The options of linear regression of a binary outcome."""


def _fit(x: Floats, sample: Sample, options: RobustLinearOptions) -> Fit:
    from trialsap.stats.regression.likelihood import sandwich
    from trialsap.stats.regression.newton import invert

    y, bread = sample.outcome["variable"].values, invert(x.T @ x)
    coefficients = bread @ (y @ x)
    residuals = y - x @ coefficients
    _require_variation(sample)
    if abs(residuals).max() < 1e-8:
        raise FitError("the model fits every value exactly, so there is no error to estimate")
    return sandwich(coefficients, bread, x * residuals[:, None])


def _require_variation(sample: Sample) -> None:
    """Where an arm's outcomes are all alike, the sandwich would take its risk to be known exactly."""
    y = sample.outcome["variable"].values
    cells = sample.arm.values + len(sample.arms) * (sample.variables[sample.subgroup].values if sample.subgroup else 0)
    for cell in set(cells.tolist()):
        if len(values := set(y[cells == cell].tolist())) == 1:
            where = sample.arms[int(cell) % len(sample.arms)] + " in one level" * bool(sample.subgroup)
            raise FitError(f"{'everybody' if values.pop() else 'nobody'} in {where} had an event")


METHODS = (
    regression_method(
        Regression(_fit, RISK_DIFFERENCE),
        name="linear_robust",
        summary="The risk difference by least squares with sandwich errors.",
        options=RobustLinearOptions,
        suits=("binary",),
        words="linear regression with robust errors",
    ),
)
