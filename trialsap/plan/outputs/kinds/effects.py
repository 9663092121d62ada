"""Outputs that show the results of analyses."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from trialsap.core.results import MAIN
from trialsap.core.spec import Flag, KeyPath
from trialsap.core.wording import listed, number_text
from trialsap.methods import methods, statistics
from trialsap.plan.analyses import Analysis
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import Need, OutputSpec
from trialsap.plan.outputs.items import Item, items, walk
from trialsap.plan.outputs.picking import address_fault, counterpart, pick, population_of, reruns
from trialsap.plan.outputs.row_checks import RowChecker
from trialsap.plan.outputs.rows import EffectsRow, Estimate, Estimates, Words
from trialsap.plan.outputs.templates import COUNT_FIELDS, NUMBER_FIELDS, RATE_FIELDS, fault_of


class OfAnalyses(OutputSpec):
    """The keys that choose among the analyses of an outcome."""

    analysis: str | None = None
    """A sensitivity analysis to show, in place of the main one."""
    population: str | None = None
    """In place of `analysis`: the analysis whose only change is to this population."""


class Effects(OfAnalyses):
    """Outcomes in each arm, with the estimates that compare the arms."""

    kind: Literal["effects"]
    outcomes: list[EffectsRow] = Field(min_length=1)
    """The rows: outcomes, sections, and any rows of a summary."""
    estimates: Estimates | None = None
    """The estimates, each with a column of its own. By default all, one below the other."""
    layout: Literal["columns", "rows", "arms"] | None = None
    """Estimates stand in `columns` beside the arms or in `rows` below them; `arms` gives each arm a row.

    By default `columns`, or `rows` for three or more arms with no `estimates`.
    """
    sensitivity: Literal["all"] | Words = []
    """Sensitivity analyses to show under each outcome that they rerun, or `all`."""
    total: Flag = False
    """Whether the arms together have a column."""
    heading: str = "Outcome"
    """The heading of the first column."""

    def shown(self, plan: Plan, item: Item, findings: Findings | None = None) -> list[Analysis]:
        """The analysis of a row, and then the sensitivity analyses under it."""
        row = item.row
        name, population = self.analysis, self.population
        if row.analysis:
            name, population = counterpart(plan, row.outcome, row.analysis, population), None
        first = pick(plan, row.outcome, name, population, row.subgroup or "", item.path, findings)
        wanted = self.sensitivity if row.sensitivity is None else row.sensitivity
        if first is None or row.subgroup:
            return [first] if first else []
        others = {other.name: other for other in reruns(plan, row.outcome) if other is not first}
        return [first, *(others[name] for name in (others if wanted == "all" else wanted) if name in others)]

    def analyses(self, plan: Plan) -> list[Analysis]:
        return [one for item in walk(items(plan, self.outcomes)) if item.outcome for one in self.shown(plan, item)]

    def columns_population(self, plan: Plan) -> str:
        """Whom the columns' sizes count: the output's population if any row has it, or else the first row's."""
        shown = [analysis.population for analysis in self.analyses(plan)]
        return own if (own := population_of(plan, self)) in shown else shown[0]

    def needs(self, plan: Plan) -> set[Need]:
        return {analysis.key for analysis in self.analyses(plan)}

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        tree = items(plan, self.outcomes, path=(*path, "outcomes"))
        shown = {item: self.shown(plan, item, findings) for item in walk(tree) if item.outcome}
        every = [analysis for found in shown.values() for analysis in found]
        if not all(shown.values()):
            return
        if not every:
            findings.error((*path, "outcomes"), "there is no outcome here. Add one, or use `kind: summary`.")
            return
        RowChecker(plan, [every[0].arm], len(every[0].arms) + self.total, self.formats, findings).check(tree)
        check_estimates(plan, self.estimates or [], every, (*path, "estimates"), findings)
        _check_reruns(self.sensitivity, every, (*path, "sensitivity"), findings)
        for item in walk(tree):
            below = [analysis for inner in walk([item]) for analysis in shown.get(inner, [])]
            self._check_row(plan, item, below, findings)
            if item.outcome:
                _check_outcome_row(item, shown[item][0], findings)
            if self.layout != "arms":
                check_same_arms(every[0], shown.get(item, []), item.path, findings)

    def _check_row(self, plan: Plan, item: Item, below: Sequence[Analysis], findings: Findings) -> None:
        written, path = item.written, item.path
        if (estimates := getattr(written, "estimates", None)) and self.estimates is not None and self.layout != "rows":
            findings.error((*path, "estimates"), "the output's `estimates` are its columns. A row can only say `[]`.")
        check_estimates(plan, estimates or [], below, (*path, "estimates"), findings)
        _check_reruns(getattr(written, "sensitivity", None) or [], below, (*path, "sensitivity"), findings)
        describes = item.row.variable or item.row.count or item.row.exclusions
        entry = plan.sensitivity.get(name := getattr(item.row, "analysis", None) or self.analysis or "")
        if describes and entry and (entry.redefine or entry.impute or (entry.arm and not item.outcome)):
            findings.error(
                path, f"this row would describe the data without the changes of '{name}'. Make it an outcome."
            )
        if self.layout == "arms" and (describes or item.row.cells or getattr(item.row, "subgroup", None)):
            findings.error(path, "`layout: arms` takes only outcomes and sections. Move this row to another part.")
        if getattr(written, "subgroup", None) and (describes or not item.outcome):
            findings.error((*path, "subgroup"), "`subgroup` goes with `outcome` alone. Move it to such a row.")
        if item.outcome and describes and (below[0].table or item.table) and item.row.at != "together":
            findings.error((*path, "variable"), "beside an outcome, a table's variable needs `at: together`.")
        if item.outcome and item.row.at == "together" and below[0].table and not _models_all_times(below[0]):
            findings.error((*path, "at"), "`together` needs an outcome with one model of all its table's times.")
        if getattr(written, "time_point", None) and item.outcome and below[0].table and item.row.at != "together":
            findings.error((*path, "time_point"), "a repeated outcome has its own times. Name them in `formats.times`.")
        if not item.outcome and getattr(written, "analysis", None) and not below:
            findings.error((*path, "analysis"), "`analysis` goes with `outcome`. Move it to such a row.")


def _models_all_times(analysis: Analysis) -> bool:
    return not analysis.spec.at and any(method.first.entry.all_times for method in analysis.methods)


def _check_outcome_row(item: Item, analysis: Analysis, findings: Findings) -> None:
    row, path = item.row, item.path
    stray = [key for key in ("table", "by", "only") if getattr(row, key)] + ["where"] * bool(item.filters)
    if stray:
        findings.error(path, f"`{stray[0]}` cannot change an analysis. Give the outcome a population instead.")
    if row.variable:
        return
    numeric = analysis.form in ("continuous", "rate", "economic") and row.show not in ("missing", "known")
    fields = COUNT_FIELDS if not numeric else RATE_FIELDS if analysis.form == "rate" else NUMBER_FIELDS
    if row.cell and (fault := fault_of(row.cell, fields)):
        findings.error((*path, "cell"), fault)
    if item.written.statistics and not numeric:
        findings.error((*path, "statistics"), f"`statistics` is for a number, and this outcome is {analysis.form}.")
    for level in row.levels:
        variable = analysis.setting.outcome.get("variable")
        findings.known((*path, "levels"), "level", level, variable.type.labels if variable else ())
    if item.written.at and not analysis.table:
        findings.error((*path, "at"), "`at` picks among the times of a repeated outcome. Remove it.")
    elif isinstance(row.at, list) and analysis.times:
        for time in row.at:
            findings.known((*path, "at"), "time", number_text(time), map(number_text, analysis.times))


def _check_reruns(wanted: str | list[str], shown: Sequence[Analysis], path: KeyPath, findings: Findings) -> None:
    for name in [] if wanted == "all" else wanted:
        if name not in {analysis.name for analysis in shown} - {MAIN} and name not in findings.broken:
            findings.error(path, f"no sensitivity analysis '{name}' reruns an outcome that is shown here.")


def check_same_arms(first: Analysis, others: Sequence[Analysis], path: KeyPath, findings: Findings) -> None:
    for other in others:
        if set(other.arms) != set(first.arms):
            message = f"'{other}' compares {listed(other.arms)}, but the columns are {listed(first.arms)}."
            findings.error(path, f"{message} Use `layout: arms`, or another part.")


def check_estimates(
    plan: Plan, estimates: Sequence[Estimate], shown: Sequence[Analysis], path: KeyPath, findings: Findings
) -> None:
    """Each estimate must be one that some analysis of the table gives. It may list other tables' methods too."""
    names = list(dict.fromkeys(method.name for analysis in shown for method in analysis.methods))
    for index, estimate in enumerate(estimates):
        place = (*path, index)
        allowed = [*names, *plan.methods, *methods()] if set(names) & set(estimate.methods) else names
        if not all([findings.known(place, "method of these outcomes", name, allowed) for name in estimate.methods]):  # noqa: C419
            continue
        if estimate.statistic and not findings.known(place, "statistic", estimate.statistic, statistics()):
            continue
        keys = {key: value for key in ("statistic", "term", "arm") if (value := getattr(estimate, key))}
        faults = [
            address_fault(analysis, {**keys, "method": method.name}, several=True)
            for analysis in (shown if keys else ())
            for method in analysis.methods
            if not estimate.methods or method.name in estimate.methods
        ]
        if faults and all(faults):
            findings.error(place, faults[0])


class Subgroups(OfAnalyses):
    """The effect within each level of each subgroup, with the tests of interaction."""

    kind: Literal["subgroups"]
    outcome: Words = Field(min_length=1)
    """The outcome, or several."""
    subgroups: Words = []
    """The subgroups, in order. By default all of the outcome's."""
    estimates: Estimates | None = None
    """The estimates. By default every comparison that the methods give."""
    layout: Literal["columns", "rows"] = "columns"
    """Estimates stand in `columns`, with levels down the side; or in `rows`, with one subgroup's levels across."""
    overall: Flag = False
    """Whether a first row shows the effect in all participants."""
    total: Flag = False
    """Whether the arms together have a column."""
    heading: str = ""
    """The heading of the first column."""

    def analyses(self, plan: Plan, path: KeyPath = (), findings: Findings | None = None) -> list[Analysis]:
        found = []
        for outcome in self.outcome:
            whole = pick(plan, outcome, self.analysis, self.population, "", (*path, "outcome"), findings)
            if whole is None:
                continue
            rerun = plan.subgroups if whole.name == MAIN else plan.sensitivity[whole.name].subgroups
            names = self.subgroups or [
                n for n in rerun if n in plan.subgroups and outcome in plan.subgroups[n].outcomes
            ]
            if findings and not names and not findings.broken:
                findings.error((*path, "outcome"), f"'{whole}' has no subgroup analysis. Add one under `subgroups`.")
            parts = [pick(plan, outcome, whole.name, None, name, (*path, "subgroups"), findings) for name in names]
            found += [whole] * self.overall + [part for part in parts if part]
        return found

    def needs(self, plan: Plan) -> set[Need]:
        return {analysis.key for analysis in self.analyses(plan)}

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        if shown := self.analyses(plan, path, findings):
            check_estimates(plan, self.estimates or [], shown, (*path, "estimates"), findings)
            check_same_arms(shown[0], shown, (*path, "outcome"), findings)
        if self.layout == "rows" and len({analysis.subgroup for analysis in shown}) > 1:
            findings.error(
                (*path, "layout"), "`rows` has room for one subgroup, and no `overall`. Name it in `subgroups`."
            )


class Coefficients(OfAnalyses):
    """Every term of a model, and what else the model reports."""

    kind: Literal["coefficients"]
    outcome: str
    """The outcome."""
    methods: Words = []
    """The models, side by side. By default all of the outcome's that take covariates."""
    show: list[Literal["estimate", "se", "wald", "p", "n"]] = Field(default=["estimate", "p"], min_length=1)
    """The columns of each model. `wald` is the coefficient over its standard error: z, or t."""
    details: Flag = True
    """Whether the model's other results follow: variances, correlations, checks and its size."""
    heading: str = "Term"
    """The heading of the first column."""

    def shown(self, plan: Plan, path: KeyPath = (), findings: Findings | None = None) -> Analysis | None:
        return pick(plan, self.outcome, self.analysis, self.population, "", (*path, "outcome"), findings)

    def models(self, analysis: Analysis) -> list[str]:
        return self.methods or [method.name for method in analysis.methods if method.first.takes_covariates]

    def needs(self, plan: Plan) -> set[Need]:
        return {analysis.key} if (analysis := self.shown(plan)) else set()

    def check(self, plan: Plan, path: KeyPath, findings: Findings) -> None:
        if analysis := self.shown(plan, path, findings):
            for name in self.methods:
                findings.known((*path, "methods"), f"method of {analysis}", name, [m.name for m in analysis.methods])
            if not self.models(analysis) and not findings.errors:
                findings.error(
                    (*path, "outcome"), f"'{analysis}' has no regression. Give it one, or use `kind: effects`."
                )


KINDS = (Effects, Subgroups, Coefficients)
