"""Options that several methods share."""

from typing import Annotated, Literal

from pydantic import Field

from trialsap.core.columns import LEVELLED, NUMERIC
from trialsap.core.spec import ONE_OR_MANY, Names, Proportion, Spec
from trialsap.methods.entry import Options

Covariates = Annotated[list[str], ONE_OR_MANY, Names((*NUMERIC, *LEVELLED, "text"), covariates=True)]
Strata = Annotated[list[str], ONE_OR_MANY, Names((*LEVELLED, *NUMERIC, "text"), covariates=True)]


class Selection(Spec):
    """Covariates chosen by likelihood-ratio tests. The analysis chooses, and hands the method its final `adjust`."""

    candidates: Covariates = Field(alias="from", min_length=1)
    """The variables to choose from."""
    rule: Literal["forward", "univariable"]
    """`forward` adds to the arm and `adjust` one at a time; `univariable` tests each candidate alone."""
    p: Proportion = 0.1
    """A candidate enters when its p-value is below this."""


class Adjusted(Options):
    """The options of a method that takes covariates."""

    adjust: Covariates = []
    """Covariates: a name from `covariates`, or a list of variables."""
