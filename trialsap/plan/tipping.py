"""The `tipping_point` key of a sensitivity analysis: a grid of assumptions about those whose outcome is missing."""

from itertools import product
from typing import Annotated, Self

from pydantic import Field, model_validator

from trialsap.core.columns import LEVELLED, NUMERIC
from trialsap.core.spec import ONE_OR_MANY, Names, Spec
from trialsap.core.wording import number_text

MOST_POINTS = 2500

Deltas = Annotated[list[float], ONE_OR_MANY, Field(min_length=1)]
Shares = Annotated[list[Annotated[float, Field(ge=0, le=1)]], ONE_OR_MANY, Field(min_length=1)]
Point = dict[str, float]


class TippingSpec(Spec):
    """The analysis repeated over a grid of assumptions about missing values, to find where its conclusion changes."""

    variable: Annotated[str | None, Names((*NUMERIC, *LEVELLED))] = None
    """The variable that the assumptions are about. Left out, the only imputed variable, or else the outcome's."""
    delta: dict[str, Deltas] = {}
    """With `impute`: for each arm, the shifts of its imputed values to try. An arm that is left out is not shifted."""
    events: dict[str, Shares] = {}
    """Without `impute`, for a boolean: for each arm, the shares of its missing values to count as events."""

    @model_validator(mode="after")
    def _one_grid(self) -> Self:
        if bool(self.delta) == bool(self.events):
            raise ValueError(
                "give either 'delta' (with impute) or 'events' (without), such as delta: {Active: [0, 1]}."
            )
        size = 1
        for arm, values in self.axes.items():
            if len({number_text(value) for value in values}) < len(values):
                raise ValueError(f"a value is listed twice for '{arm}'. List each once.")
            size *= len(values)
        if size == 1:
            raise ValueError("the grid has one point. List at least two values for an arm.")
        if size > MOST_POINTS:
            raise ValueError(f"the grid has {size:,} points, and at most {MOST_POINTS:,} are run. List fewer values.")
        return self

    @property
    def axes(self) -> dict[str, list[float]]:
        """The values for each arm, from low to high."""
        return {arm: sorted(values) for arm, values in (self.delta or self.events).items()}

    @property
    def swept(self) -> str:
        """The arm along whose values the tipping point is sought: the last that has several."""
        return [arm for arm, values in self.axes.items() if len(values) > 1][-1]

    @property
    def lines(self) -> list[Point]:
        """Every combination of the values of the arms that are not swept."""
        others = {arm: values for arm, values in self.axes.items() if arm != self.swept}
        return [dict(zip(others, values, strict=True)) for values in product(*others.values())]

    @property
    def points(self) -> list[Point]:
        """Every combination of the arms' values."""
        return [dict(zip(self.axes, values, strict=True)) for values in product(*self.axes.values())]


def point_name(point: Point) -> str:
    """A point of the grid as it stands in `level`: `Placebo=0, Active=2`."""
    return ", ".join(f"{arm}={number_text(value)}" for arm, value in point.items())
