"""A forest plot of estimates."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from trialsap.core.results import Result
from trialsap.core.spec import Flag, KeyPath
from trialsap.core.wording import listed
from trialsap.methods import statistics
from trialsap.plan.analyses import Analysis, find_analysis
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import Need
from trialsap.plan.outputs.kinds.effects import OfAnalyses
from trialsap.plan.outputs.picking import pick, reruns
from trialsap.plan.outputs.plots import Range, Several
from trialsap.plan.routes import PlannedMethod


class Forest(OfAnalyses):
    """Estimates with their intervals: of outcomes, of their sensitivity analyses and within subgroups."""

    kind: Literal["forest"]
    outcome: Several = Field(min_length=1)
    """The outcome, or several."""
    sensitivity: Literal["all"] | Several = []
    """Sensitivity analyses to show under each outcome that they rerun, or `all`."""
    subgroups: Literal["all"] | Several = "all"
    """The subgroups to show under each outcome that has them; `[]` for none."""
    overall: Flag = True
    """Whether the effect in all participants has a row."""
    methods: Several = []
    """The methods to take, of which each analysis shows the first that it has. By default any."""
    statistic: str | None = None
    """The estimate, such as `risk_ratio`. By default the first that the first analysis gives."""
    counts: Flag = True
    """Whether each arm has a column, with its events or its number analysed."""
    better: Literal["lower", "higher"] | None = None
    """Which values favour the treatment. The two sides of the axis are then named."""
    x_range: Range | None = None
    """The ends of the axis, in the units that it shows. An interval that runs beyond them ends in an arrow."""

    def analyses(self, plan: Plan, path: KeyPath = (), findings: Findings | None = None) -> list[Analysis]:
        """For each outcome: the whole, its sensitivity analyses, and then its subgroups."""
        found: list[Analysis] = []
        for outcome in self.outcome:
            whole = pick(plan, outcome, self.analysis, self.population, "", (*path, "outcome"), findings)
            if whole is None:
                continue
            others = {other.name: other for other in reruns(plan, outcome) if other is not whole}
            names = others if self.sensitivity == "all" else self.sensitivity
            found += [whole] * self.overall + [others[name] for name in names if name in others]
            subgroups = plan.subgroups if self.subgroups == "all" else self.subgroups
            found += filter(None, (find_analysis(plan, outcome, whole.name, name) for name in subgroups))
        return found

    def _candidates(self, analysis: Analysis) -> list[PlannedMethod]:
        own = {method.name: method for method in analysis.methods}
        return [own[name] for name in self.methods or own if name in own]

    def estimate(self, analyses: Sequence[Analysis]) -> str:
        """The statistic on the axis; empty if the first analysis compares nothing."""
        given = (row.statistic for method in self._candidates(analyses[0]) for row in effects_of(analyses[0], method))
        return self.statistic or next(given, "")

    def method_of(self, analysis: Analysis, statistic: str) -> PlannedMethod | None:
        giving = (
            m for m in self._candidates(analysis) if any(r.statistic == statistic for r in effects_of(analysis, m))
        )
        return next(giving, None)

    def needs(self, plan: Plan) -> set[Need]:
        return {analysis.key for analysis in self.analyses(plan)}

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        before = len(findings.errors)
        shown = self.analyses(plan, path, findings)
        if len(findings.errors) > before or findings.broken:
            return
        subgroups = [name for name, entry in plan.subgroups.items() if set(entry.outcomes) & set(self.outcome)]
        others = [other.name for outcome in self.outcome for other in reruns(plan, outcome)]
        named = (
            ("sensitivity", "sensitivity analysis", self.sensitivity, others),
            ("subgroups", "subgroup", self.subgroups, subgroups),
            ("methods", "method", self.methods, [method.name for a in shown for method in a.methods]),
        )
        for key, what, wanted, known in named:
            for name in () if wanted == "all" else wanted:
                findings.known((*path, key), f"{what} of these outcomes is called", name, dict.fromkeys(known))
        for name in () if self.subgroups == "all" else self.subgroups:
            if name in subgroups and not any(analysis.subgroup == name for analysis in shown):
                message = f"this analysis does not rerun '{name}'. Add it to its `subgroups` under `sensitivity`."
                findings.error((*path, "subgroups"), message)
        if not shown and len(findings.errors) == before:
            findings.error(path, "there is no estimate to draw. Add subgroups, or remove `overall: false`.")
        if len(findings.errors) == before:
            self._check_estimates(shown, path, findings)

    def _check_estimates(self, shown: Sequence[Analysis], path: KeyPath, findings: Findings) -> None:
        statistic = self.estimate(shown)
        if not statistic:
            findings.error(path, f"'{shown[0]}' has no method that estimates an effect. Give the outcome one.")
        elif findings.known((*path, "statistic"), "statistic", statistic, statistics()):
            if lacking := [f"'{analysis}'" for analysis in shown if self.method_of(analysis, statistic) is None]:
                message = f"the axis is of {statistic}, which no method of {listed(lacking, 'or')} gives."
                findings.error(path, f"{message} Change `statistic`, or choose `sensitivity` and `subgroups` by name.")
            check_range(self.x_range, statistic, path, findings)


def check_range(limits: Sequence[float] | None, statistic: str, path: KeyPath, findings: Findings) -> None:
    if limits and limits[0] <= 0 and statistics()[statistic].scale == "ratio":
        findings.error((*path, "x_range"), "a ratio has a logarithmic axis, which must start above 0.")


def effects_of(analysis: Analysis, method: PlannedMethod) -> list[Result]:
    """The blank rows of the planned method that compare an arm with control."""
    rows = method.first.entry.blank(analysis.setting, method.first.options)
    known = statistics()
    estimates = [row for row in rows if row.statistic in known and known[row.statistic].scale not in ("test", "count")]
    return [row for row in estimates if row.arm and not row.term and not known[row.statistic].per_arm]


KINDS = (Forest,)
