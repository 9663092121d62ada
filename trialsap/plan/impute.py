"""The `impute` key of a sensitivity analysis: what is filled in, from what, and by which models."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from trialsap.core.columns import LEVELLED, NUMERIC, Kind, Variable
from trialsap.core.spec import ONE_OR_MANY, Flag, Names, Spec
from trialsap.core.wording import in_sentence, listed

Model = Literal["predictive_mean_matching", "linear", "logistic", "multinomial", "ordinal"]

MOST_NAMED = 12

MODELS: dict[Kind, tuple[Model, ...]] = {
    "number": ("predictive_mean_matching", "linear"),
    "integer": ("predictive_mean_matching", "linear"),
    "boolean": ("logistic", "predictive_mean_matching"),
    "category": ("multinomial",),
    "ordinal": ("ordinal", "multinomial", "predictive_mean_matching"),
}
"""The models of chained equations that suit each kind of variable, the default first."""


class ImputeSpec(Spec):
    """Multiple imputation. Everything downstream is derived again, and the results are pooled by Rubin's rules."""

    method: Literal["chained", "mcmc"] = "chained"
    """Chained equations, or a multivariate normal model by Markov chain Monte Carlo."""
    variables: Annotated[list[str], ONE_OR_MANY, Names((*NUMERIC, *LEVELLED))] = Field(min_length=1)
    """The variables to fill, raw or derived. Each predicts the others. A table's variable is filled at each time."""
    predictors: Annotated[list[str], ONE_OR_MANY, Names((*NUMERIC, *LEVELLED, "text"), covariates=True)] = []
    """Further variables that predict them, beside the arm. Their own gaps are filled only inside the imputation."""
    m: int = Field(50, ge=2, le=10_000)
    """The number of imputations."""
    by_arm: Flag = False
    """Whether each arm is imputed on its own."""
    models: dict[str, Model] = {}
    """For chained equations, the model of a variable where it is not the default for the variable's type."""
    donors: int = Field(5, ge=1, le=1000)
    """For predictive mean matching, the number of nearest observed values from which one is drawn."""
    iterations: int | None = Field(None, ge=1, le=100_000)
    """The cycles before each imputation is taken. Left out, they follow from how much is missing."""
    where: str | dict[str, str] | None = None
    """A condition, or one for each variable. Where it is false, a value is neither imputed nor used to fit."""
    delta: dict[str, float | dict[str, float]] = {}
    """For a variable, a shift of its imputed values, or one for each arm: in its unit, or in log odds."""

    @model_validator(mode="after")
    def _keys_of_its_method(self) -> Self:
        if self.method == "mcmc" and (chained := {"models", "donors"} & self.model_fields_set):
            raise ValueError(f"'{min(chained)}' is for chained equations, not mcmc. Remove it, or change the method.")
        return self

    def model(self, name: str, kind: Kind) -> Model:
        """The model of one variable in chained equations."""
        return self.models.get(name, MODELS.get(kind, ("multinomial",))[0])

    def condition(self, name: str) -> str | None:
        """The condition under which one of `variables` is imputed."""
        return self.where.get(name) if isinstance(self.where, dict) else self.where

    def shift(self, name: str, arm: str) -> float:
        """The delta of one variable in one arm."""
        delta = self.delta.get(name, 0.0)
        return delta.get(arm, 0.0) if isinstance(delta, dict) else delta

    def words(self, variables: Mapping[str, Variable], *, in_full: bool = False) -> str:
        """A sentence for a footnote. Lists of covariates among the predictors must have been expanded.

        Unless `in_full`, a long list of imputed variables is given by its length and its ends.
        """

        def named(labels: list[str]) -> str:
            if in_full or len(labels) <= MOST_NAMED:
                return listed(labels)
            return f"the plan's {len(labels)} variables from {labels[0]} to {labels[-1]}"

        def label(name: str) -> str:
            return in_sentence(variables[name].label)

        def holding(condition: str) -> str:
            name = condition.removeprefix("not ").strip()
            answer = "No" if condition.startswith("not ") else "Yes"
            return f"'{variables[name].label}' is {answer}" if name in variables else condition

        alike: dict[str, list[str]] = {}
        for name in self.variables:
            details = [self.model(name, variables[name].type.kind).replace("_", " ")] * (self.method == "chained")
            details += [f"where {holding(condition)}" for condition in [self.condition(name)] if condition]
            alike.setdefault(", ".join(details), []).append(label(name))
        filled = [named(names) + f" ({how})" * bool(how) for how, names in alike.items()]
        method = "chained equations" if self.method == "chained" else "a multivariate normal model (MCMC)"
        sources = [*["the arm"] * (not self.by_arm), *["each other"] * (len(self.variables) > 1)]
        sources += ["the values at other times"] * any("." in name for name in self.variables)
        sources += map(label, self.predictors)
        sentences = [
            f"Missing values of {listed(filled)} were imputed {self.m} times by {method}"
            f"{', within each arm' if self.by_arm else ''}{f', from {listed(sources)}' if sources else ''}."
        ]
        for name, delta in self.delta.items():
            shifts = [f"{v:+g} in {arm}" for arm, v in delta.items()] if isinstance(delta, dict) else [f"{delta:+g}"]
            what = "Imputed values" if variables[name].type.kind in NUMERIC else "The imputed log odds"
            sentences.append(f"{what} of {label(name)} were shifted by {listed(shifts)}.")
        return " ".join([*sentences, "Results were pooled by Rubin's rules."])
