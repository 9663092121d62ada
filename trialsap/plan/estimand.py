"""An outcome's estimand, by the attributes of ICH E9(R1)."""

from typing import Literal

from trialsap.core.spec import Spec

Strategy = Literal["treatment_policy", "hypothetical", "composite", "while_on_treatment", "principal_stratum"]


class IntercurrentEvent(Spec):
    """An event after randomisation that changes what the outcome means, or whether it exists."""

    occurs: str
    """A condition that holds for the participants who had the event."""
    strategy: Strategy
    """How the estimand deals with the event."""
    description: str = ""
    """What the event is, or why it has this strategy."""
    analysis: str | None = None
    """`main`, or the sensitivity analysis that carries out the strategy. Treatment policy defaults to `main`."""
    outcome: str | None = None
    """Another outcome that carries it out, such as a composite with the event."""
    method: str | None = None
    """The method of that analysis. By default the estimand's, or else the first."""


class Estimand(Spec):
    """The treatment effect that an outcome is to estimate."""

    objective: str = ""
    """The clinical question."""
    treatments: str = ""
    """The treatments compared. By default the arms."""
    population: str = ""
    """The patients whom the question is about. The table adds who is analysed."""
    variable: str = ""
    """What is measured in each participant. By default the outcome's label."""
    summary: str = ""
    """The population-level summary. By default the statistic that `method` gives."""
    method: str | None = None
    """The main estimator, among the outcome's methods. By default the first."""
    intercurrent_events: dict[str, IntercurrentEvent] = {}
    """Each intercurrent event, by its name in the table."""
