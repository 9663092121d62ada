"""The plan's `design` section: sample size, power and interim monitoring."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from trialsap.core.columns import NUMERIC
from trialsap.core.spec import Flag, Names, Proportion, Spec
from trialsap.plan.cutoff import CutoffSpec

DESIGN = "design"
"""The `analysis` of the design's rows."""
MONITORING = "monitoring"
"""The `method` of the rows of the looks."""
FINAL = "final"

Positive = Annotated[float, Field(ge=1e-9, le=1e9)]
Alpha = Annotated[float, Field(ge=1e-8, lt=0.5)]
Power = Annotated[float, Field(ge=0.5, le=0.9999)]
Sides = Annotated[int, Field(ge=1, le=2)]
Gamma = Annotated[float, Field(ge=-30, le=10)]
SpendingName = Literal["obrien_fleming_spending", "pocock_spending", "gamma_spending"]


class Proportions(Spec):
    """A difference between two risks."""

    control: Proportion
    """The risk in the control arm."""
    treated: Proportion
    """The risk in the treated arm."""
    continuity: Flag = False
    """Correct for continuity, which approximates Fisher's exact test."""
    margin: Annotated[float, Field(gt=-1, lt=1)] = 0.0
    """For non-inferiority, the difference (treated minus control) that is to be ruled out."""


class Means(Spec):
    """A difference between two means."""

    difference: Annotated[float, Field(ge=-1e9, le=1e9)]
    """The true difference, treated minus control."""
    sd: Positive
    """The standard deviation in each arm."""
    distribution: Literal["t", "normal"] = "t"
    """Student's t test, or the normal formula."""
    margin: Annotated[float, Field(ge=-1e9, le=1e9)] = 0.0
    """For non-inferiority, the difference that is to be ruled out."""


class Hazards(Spec):
    """A hazard ratio, by the log-rank test."""

    ratio: Positive
    """The true hazard ratio, treated over control."""
    control: Proportion | None = None
    """The share of the control arm that has the event during follow-up. Without it, only events are counted."""
    margin: Positive = 1.0
    """For non-inferiority, the ratio that is to be ruled out."""


class Stated(Spec):
    """The figures that the SAP gives, to be shown beside those computed."""

    per_arm: Positive | None = None
    """The participants to analyse in the control arm."""
    total: Positive | None = None
    """The participants to analyse in all."""
    recruited: Positive | None = None
    """The participants to recruit in all, allowing for loss."""
    events: Positive | None = None
    """The events needed."""
    power: Proportion | None = None
    """The power."""


class Reestimation(Spec):
    """The calculation done again with the overall risk or SD in the data, without looking at the arms."""

    variable: Annotated[str, Names(("boolean", *NUMERIC))]
    """The outcome: a boolean for proportions, a number for means, the event for hazards."""
    population: str | None = None
    """Whose values are taken. The default is the plan's first population."""
    keep: Literal["difference", "ratio"] | None = None
    """For proportions, what stays as planned when the overall risk moves. The default is the difference."""


class Calculation(Spec):
    """A sample size for a given `power`, or the power of a given number `recruited`."""

    label: str = ""
    """The name shown in tables."""
    proportions: Proportions | None = None
    """Compare two risks."""
    means: Means | None = None
    """Compare two means."""
    hazards: Hazards | None = None
    """Compare two hazards."""
    alpha: Alpha = 0.05
    """The significance level."""
    sides: Sides = 2
    """Whether `alpha` is one-sided or two-sided."""
    power: Power | None = None
    """The power wanted, to find the sample size."""
    recruited: Annotated[int, Field(ge=4, le=10**9)] | None = None
    """The participants recruited in all, to find the power."""
    allocation: Annotated[float, Field(ge=0.01, le=100)] = 1.0
    """The participants in each treated arm for one in control."""
    loss: Annotated[float, Field(ge=0, lt=1)] = 0.0
    """The share of participants expected to give no outcome."""
    sequential: Flag = False
    """Allow for the interim looks under `monitoring`."""
    stated: Stated = Field(default_factory=Stated)
    """The SAP's own figures."""
    reestimate: Reestimation | None = None
    """Blinded re-estimation from the trial's data."""

    @model_validator(mode="after")
    def _is_one_question(self) -> Self:
        if sum(part is not None for part in (self.proportions, self.means, self.hazards)) != 1:
            raise ValueError("give exactly one of 'proportions', 'means' and 'hazards'.")
        if (self.power is None) == (self.recruited is None):
            raise ValueError("give either 'power', to find the sample size, or 'recruited', to find the power.")
        if abs(self._distance()) < 1e-7:
            raise ValueError("there is no effect to detect. Make the arms differ, or give a 'margin' that differs.")
        if self.hazards and self.hazards.control is None and (self.recruited or self.loss or self.reestimate):
            raise ValueError("to count participants, 'hazards' needs 'control': the share who have the event.")
        if self.reestimate and self.reestimate.keep and not self.proportions:
            raise ValueError("'keep' is for proportions only. Remove it from 'reestimate'.")
        stated = self.stated
        counts_participants = self.power is not None and not (self.hazards and self.hazards.control is None)
        if (stated.per_arm or stated.total or stated.recruited) and not counts_participants:
            raise ValueError("'stated' gives a sample size, but this calculation finds none. Remove it.")
        if (stated.power and self.power) or (stated.events and not self.hazards):
            raise ValueError("'stated' takes 'power' only with 'recruited', and 'events' only with 'hazards'.")
        return self

    def _distance(self) -> float:
        if self.proportions:
            return self.proportions.treated - self.proportions.control - self.proportions.margin
        if self.means:
            return (self.means.difference - self.means.margin) / self.means.sd
        return self.hazards.ratio / self.hazards.margin - 1 if self.hazards else 0.0


class Futility(Spec):
    """A non-binding futility boundary, which spends the type II error."""

    boundary: SpendingName
    """The spending function."""
    gamma: Gamma | None = None
    """The parameter of `gamma_spending`."""
    power: Power
    """The power of the design, whose complement is spent."""

    @model_validator(mode="after")
    def _has_its_parameter(self) -> Self:
        _check_gamma(self.boundary, self.gamma)
        return self


class Monitoring(Spec):
    """Group-sequential monitoring of one comparison."""

    boundary: Literal["obrien_fleming", "pocock", "haybittle_peto", SpendingName]
    """The classical boundary, or the Lan-DeMets spending function."""
    gamma: Gamma | None = None
    """The parameter of `gamma_spending`."""
    interim_p: Alpha = 0.001
    """For `haybittle_peto`, the p-value that stops the trial at any interim look."""
    adjust_final: Flag = True
    """For `haybittle_peto`, whether the final threshold allows for the interim looks; if not, it is `alpha`."""
    alpha: Alpha = 0.05
    """The significance level over all looks."""
    sides: Sides = 2
    """Whether `alpha`, and every threshold, is one-sided or two-sided."""
    better: Literal["lower", "higher"] | None = None
    """The direction of benefit in the estimate. A one-sided design needs it to judge a result."""
    looks: list[Positive] = Field(default=[], max_length=20)
    """The information planned at each look, the final one included."""
    information: Literal["participants", "events", "effective_sample_size"] = "participants"
    """The unit of `looks`. The effective sample size is Cutler and Ederer's, from Kaplan-Meier risks."""
    observed: list[Positive | Literal["skipped"]] = Field(default=[], max_length=20)
    """The information at each interim look already held, or `skipped` for one that was not."""
    futility: Futility | None = None
    """A non-binding futility boundary, for a one-sided design."""
    outcome: str | None = None
    """The outcome that is judged against the boundary."""
    method: str | None = None
    """The method whose p-value is judged. The default is the outcome's first."""
    arm: str | None = None
    """With three or more arms, the one whose comparison with control is judged."""
    time: float | None = None
    """For an outcome analysed at several times, the one that is judged."""
    stated: Proportion | None = None
    """The final threshold that the SAP gives, to be shown beside the one computed."""

    @model_validator(mode="after")
    def _is_one_design(self) -> Self:
        _check_gamma(self.boundary, self.gamma)
        if self.boundary != "haybittle_peto" and (self.interim_p != 0.001 or not self.adjust_final):
            raise ValueError("'interim_p' and 'adjust_final' belong to 'boundary: haybittle_peto'. Remove them.")
        if self.boundary == "haybittle_peto" and self.interim_p >= self.alpha:
            raise ValueError("'interim_p' must be below 'alpha'.")
        if len(self.looks) == 1 or (not self.looks and (self.adjust_final or self.futility or self.observed)):
            raise ValueError("'looks' needs the information at each interim look and the final one, as [500, 1000].")
        for key, amounts in (("looks", self.looks), ("observed", [x for x in self.observed if x != "skipped"])):
            if any(float(later) <= float(earlier) for earlier, later in pairwise(amounts)):
                raise ValueError(f"'{key}' must rise from each look to the next, as information is cumulative.")
        if self.outcome and self.looks and self.looks[-1] <= 1:
            raise ValueError(f"to judge an outcome, give 'looks' as counts of {self.information}, not as fractions.")
        if self.futility and self.sides != 1:
            raise ValueError("a futility boundary needs 'sides: 1', with the one-sided 'alpha'.")
        if self.outcome and self.sides == 1 and not self.better:
            raise ValueError("a one-sided design needs 'better: lower' or 'better: higher'.")
        if not self.outcome and (self.method or self.arm or self.time is not None or self.better):
            raise ValueError("'method', 'arm', 'time' and 'better' need the 'outcome' that is judged.")
        return self


class DesignSpec(Spec):
    """How the trial was sized, and how it is monitored."""

    calculations: dict[str, Calculation] = {}
    """Sample-size and power calculations, by name."""
    monitoring: Monitoring | None = None
    """The interim looks and their boundaries."""
    cutoff: CutoffSpec | None = None
    """What dates each part of the data, for a run with `--cutoff`."""


def _check_gamma(boundary: str, gamma: float | None) -> None:
    if (boundary == "gamma_spending") != (gamma is not None):
        raise ValueError("'gamma' and 'boundary: gamma_spending' go together. Give both or neither.")
