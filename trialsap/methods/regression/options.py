"""The options of regressions. A method's options inherit those of these classes that make sense for it."""

from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, field_validator

from trialsap.core.columns import NUMERIC
from trialsap.core.spec import ONE_OR_MANY, Flag, Names, Spec
from trialsap.methods.options import Adjusted, Selection


class Curve(Spec):
    """A number that enters a model as a straight line or, with `knots`, as a restricted cubic spline."""

    variable: Annotated[str, Names(NUMERIC)]
    """The number."""
    knots: Annotated[list[float], ONE_OR_MANY] = []
    """How many knots to place at quantiles (3 to 7), or a list of at least three positions."""
    per: float = Field(1, gt=0)
    """The increase for which the slope of a straight line is given."""
    at: Annotated[list[float], ONE_OR_MANY] = []
    """Values at which to give the effect."""
    reference: float | None = None
    """The value with which a `trend` compares the others. By default the median."""

    @field_validator("knots", "at", mode="before")
    @classmethod
    def _one_number_is_a_list(cls, value: Any) -> Any:
        return [value] if isinstance(value, int | float) else value

    @field_validator("knots")
    @classmethod
    def _count_or_positions(cls, knots: list[float]) -> list[float]:
        counted = len(knots) == 1 and knots[0] in range(3, 8)
        if knots and not counted and (len(knots) < 3 or any(a >= b for a, b in pairwise(knots))):
            raise ValueError("give a number of knots from 3 to 7, or at least three positions in increasing order.")
        return knots

    @field_validator("at")
    @classmethod
    def _each_once(cls, at: list[float]) -> list[float]:
        return list(dict.fromkeys(at))


NamedCurve = Annotated[Curve, BeforeValidator(lambda value: {"variable": value} if isinstance(value, str) else value)]


class RegressionOptions(Adjusted):
    """The options of every regression."""

    trend: NamedCurve | None = None
    """A number that takes the place of the arm, such as a dose: its name, or a map with `variable`."""
    interaction: NamedCurve | None = None
    """A number with which the arm's effect may change, such as a risk score: its name, or a map with `variable`."""


class Tested(RegressionOptions):
    """The options of a regression that has a likelihood."""

    test: Literal["wald", "likelihood_ratio"] = "wald"
    """The test behind p-values. It does not change the intervals."""
    select: Selection | None = None
    """Further covariates, chosen by likelihood-ratio tests."""


class Mixed(RegressionOptions):
    """The options of a regression that can have a random intercept."""

    random: Annotated[str, Names()] | None = None
    """A variable, such as the site, whose groups each have a normal random intercept."""


class Clustered(RegressionOptions):
    """The options of a regression that can be fitted by generalised estimating equations."""

    cluster: Annotated[str, Names()] | None = None
    """A variable whose groups are the clusters of a GEE, with sandwich errors."""
    correlation: Literal["exchangeable", "independent"] = "exchangeable"
    """The working correlation within a cluster."""


class WithMeans(RegressionOptions):
    """The options of a regression that can give each arm's mean."""

    means: Flag = False
    """Add least-squares means: numbers at their means, and the levels of each category weighted equally."""
