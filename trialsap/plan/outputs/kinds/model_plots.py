"""Figures of what a method found."""

from typing import ClassVar, Literal

from trialsap.core.spec import KeyPath
from trialsap.methods import statistics
from trialsap.methods.regression.options import Curve
from trialsap.methods.statistics import Statistic
from trialsap.plan.analyses import Analysis
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import Need
from trialsap.plan.outputs.kinds.effects import OfAnalyses
from trialsap.plan.outputs.picking import pick
from trialsap.plan.outputs.plots import OnAxes, Range
from trialsap.plan.routes import Attempt, PlannedMethod


class OfMethod(OnAxes, OfAnalyses):
    """The keys that choose one method of one analysis."""

    outcome: str
    """The outcome."""
    method: str | None = None
    """One of its methods. By default the first that gives this figure."""
    subgroup: str | None = None
    """A subgroup analysis to show, in place of that of all participants."""
    x_range: Range | None = None
    """The ends of the horizontal axis. By default they fit what is drawn."""

    wanted: ClassVar[str]

    def suits(self, attempt: Attempt) -> bool:
        raise NotImplementedError

    def survives_pooling(self, plan: Plan, analysis: Analysis, attempt: Attempt) -> bool:
        return False

    def source(
        self, plan: Plan, path: KeyPath = (), findings: Findings | None = None
    ) -> tuple[Analysis, PlannedMethod] | None:
        findings = findings or Findings()
        analysis = pick(plan, self.outcome, self.analysis, self.population, self.subgroup or "", path, findings)
        methods = {method.name: method for method in analysis.methods} if analysis else {}
        if analysis is None or (self.method and not findings.known((*path, "method"), "method", self.method, methods)):
            return None
        for name in [self.method] if self.method else methods:
            if self.suits(methods[name].first):
                return analysis, methods[name]
        if not findings.broken:
            findings.error(path, f"this figure needs {self.wanted}. Give '{self.method or analysis}' that.")
        return None

    def chosen(self, plan: Plan) -> tuple[Analysis, PlannedMethod]:
        """The source, in a plan that has been checked."""
        source = self.source(plan)
        assert source is not None
        return source

    def needs(self, plan: Plan) -> set[Need]:
        return {self.chosen(plan)[0].key}

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        source = self.source(plan, path, findings)
        if source and source[0].setting.imputed and not self.survives_pooling(plan, source[0], source[1].first):
            findings.error(path, f"'{source[0].name}' pools imputations, which leaves nothing to draw. Choose another.")


def curve_of(attempt: Attempt) -> Curve | None:
    return next((value for _, value in attempt.options if isinstance(value, Curve)), None)


class FittedCurve(OfMethod):
    """A model's effect along a number, with its band; or the weighted distributions of a survivor effect."""

    kind: Literal["fitted_curve"]
    wanted = "a regression with `trend` or `interaction`, or survivor_effect"

    def suits(self, attempt: Attempt) -> bool:
        return curve_of(attempt) is not None or attempt.use == "survivor_effect"

    def survives_pooling(self, plan: Plan, analysis: Analysis, attempt: Attempt) -> bool:
        """A curve is pooled point by point, so its own number must be the same in every imputation."""
        curve, impute = curve_of(attempt), plan.sensitivity[analysis.name].impute
        filled = impute.variables if impute else []
        return curve is not None and curve.variable not in {*filled, *plan.definitions.downstream(filled)}

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        super().check(plan, path, findings)
        if (source := self.source(plan)) and curve_of(source[1].first):
            attempt = source[1].first
            statistic = curve_statistic(source[0], attempt)
            if self.y_range and self.y_range[0] <= 0 and statistic.scale == "ratio":
                findings.error((*path, "y_range"), "a ratio has a logarithmic axis, which must start above 0.")


def curve_statistic(analysis: Analysis, attempt: Attempt) -> Statistic:
    """The effect that a curve is planned to show."""
    given = (statistics()[row.statistic] for row in attempt.entry.blank(analysis.setting, attempt.options))
    return next((one for one in given if one.lower_means), Statistic("effect", "Effect", "plain"))


class Residuals(OfMethod):
    """Residuals against fitted values with a normal Q-Q plot, or a Cox model's scaled Schoenfeld residuals."""

    kind: Literal["residuals"]
    wanted = "a method with `checks: [normality]` or `checks: [proportional_hazards]`"

    def suits(self, attempt: Attempt) -> bool:
        return bool({"normality", "proportional_hazards"} & set(getattr(attempt.options, "checks", ())))

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        super().check(plan, path, findings)
        for key in {"x_label", "y_label", "x_range", "y_range"} & self.model_fields_set:
            findings.error((*path, key), f"the panels of this figure have different axes. Remove `{key}`.")


class Economic(OfMethod):
    """The cost-effectiveness plane of the bootstrap samples, or the acceptability curve."""

    kind: Literal["cost_effectiveness_plane", "acceptability_curve"]
    wanted = "the method cost_effectiveness"

    def survives_pooling(self, plan: Plan, analysis: Analysis, attempt: Attempt) -> bool:
        return True

    def suits(self, attempt: Attempt) -> bool:
        return attempt.use == "cost_effectiveness"


KINDS = (FittedCurve, Residuals, Economic)
