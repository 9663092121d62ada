"""Outputs of imputations, tipping points and priors."""

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from trialsap.core.spec import ONE_OR_MANY, KeyPath
from trialsap.plan.findings import Findings
from trialsap.plan.outputs.base import Need, OutputSpec

if TYPE_CHECKING:
    from trialsap.plan.analyses import Analysis
    from trialsap.plan.model import Plan


class _OfEntry(OutputSpec):
    analysis: str
    """The name of the entry under `sensitivity`."""

    def analyses(self, plan: "Plan") -> list["Analysis"]:
        from trialsap.plan.analyses import analyses

        return [each for each in analyses(plan) if each.name == self.analysis and not each.subgroup]

    def needs(self, plan: "Plan") -> set[Need]:
        return {each.key for each in self.analyses(plan)}

    def _has(self, key: str, plan: "Plan", path: KeyPath, findings: Findings) -> bool:
        names = [name for name, entry in plan.sensitivity.items() if getattr(entry, key)]
        return findings.known((*path, "analysis"), f"sensitivity analysis with '{key}' named", self.analysis, names)


class ImputedValues(_OfEntry):
    """The observed values of imputed variables beside the values that were imputed, by arm."""

    kind: Literal["imputed_values"]
    """Observed against imputed values."""
    variables: Annotated[list[str], ONE_OR_MANY] = []
    """The imputed variables to show. By default all."""
    show: Annotated[list[Literal["table", "plot"]], ONE_OR_MANY, Field(min_length=1)] = ["table", "plot"]
    """The table, the plot, or both."""

    def shown(self, plan: "Plan") -> list[str]:
        impute = plan.sensitivity[self.analysis].impute
        return list(dict.fromkeys(self.variables or (impute.variables if impute else [])))

    def check(self, plan: "Plan", path: KeyPath, findings: Findings) -> None:
        if self._has("impute", plan, path, findings) and (impute := plan.sensitivity[self.analysis].impute):
            for index, name in enumerate(self.variables):
                findings.known((*path, "variables", index), "imputed variable", name, impute.variables)
            if len({(each.population, each.arm) for each in self.analyses(plan)}) > 1:
                message = "its outcomes differ in population or arm, so are imputed apart. Give each its own entry."
                findings.error((*path, "analysis"), message)


class TippingPoint(_OfEntry):
    """Each effect at each point of a tipping-point grid, and where its conclusion changes."""

    kind: Literal["tipping_point"]
    """A tipping-point analysis."""

    def check(self, plan: "Plan", path: KeyPath, findings: Findings) -> None:
        self._has("tipping_point", plan, path, findings)


class Priors(OutputSpec):
    """What each prior of a Bayesian method says before any data."""

    kind: Literal["priors"]
    """A summary of priors."""
    method: str
    """The name of a Bayesian method that an outcome uses."""

    def user(self, plan: "Plan") -> "Analysis | None":
        """The first analysis that has the method."""
        from trialsap.plan.analyses import analyses

        return next((each for each in analyses(plan) if self.method in _bayesian(each)), None)

    def needs(self, plan: "Plan") -> set[Need]:
        return {each.key for each in [self.user(plan)] if each}

    def check(self, plan: "Plan", path: KeyPath, findings: Findings) -> None:
        from trialsap.plan.analyses import analyses

        names = dict.fromkeys(name for each in analyses(plan) for name in _bayesian(each))
        if not findings.errors:
            findings.known((*path, "method"), "Bayesian method of an outcome named", self.method, names)


def _bayesian(analysis: "Analysis") -> list[str]:
    return [method.name for method in analysis.methods if hasattr(method.first.options, "priors")]


KINDS = (ImputedValues, TippingPoint, Priors)
