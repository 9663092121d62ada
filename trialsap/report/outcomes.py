"""The lines of one analysis: each arm's summary and the estimates, at each time and in each subgroup level."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from trialsap.analysis.triggers import not_imputed
from trialsap.core.results import Result
from trialsap.core.wording import in_sentence, number_text
from trialsap.plan.analyses import Analysis
from trialsap.plan.outputs.labels import from_name, sensitivity_label
from trialsap.report.comparing import Comparing
from trialsap.report.context import Context
from trialsap.report.described import Describing, Finder, Subject, largest_sd
from trialsap.report.rows import time_label, variable_label
from trialsap.report.sheet import Group, Line

_KINDS = {"binary": "boolean", "survival": "boolean", "continuous": "number", "rate": "rate"}
_OF_RANKS = ("mann_whitney", "hodges_lehmann", "kruskal_wallis")


def outcome_label(analysis: Analysis) -> str:
    """The outcome's label, or its variable's, with the unit."""
    variable = analysis.setting.outcome.get("variable")
    if variable and not analysis.spec.label:
        return variable_label(variable)
    if not analysis.spec.label:
        event = analysis.setting.outcome.get("event")
        return variable_label(event) if event else from_name(analysis.outcome)
    with_unit = variable and variable.unit and analysis.form == "continuous" and variable.unit not in analysis.label
    return f"{analysis.label} ({variable.unit})" if variable and with_unit else analysis.label


def subgroup_label(context: Context, analysis: Analysis) -> str:
    return context.plan.subgroups[analysis.subgroup].label or variable_label(context.plan.variables[analysis.by or ""])


def analysis_label(context: Context, name: str) -> str:
    return sensitivity_label(context.plan, name)


def outcome_statistics(context: Context, analysis: Analysis) -> list[str]:
    """The plan's lines for a number, or else those that go with its methods: medians beside a test of ranks."""
    ranked = {method.first.use in _OF_RANKS for method in analysis.methods}
    if "outcome_statistics" in context.formats.model_fields_set or True not in ranked:
        return context.formats.outcome_statistics
    return ["median_iqr_n"] if all(ranked) else ["mean_sd_n", "median_iqr"]


def rows_of(context: Context, analysis: Analysis) -> list[Result]:
    return context.results.where(outcome=analysis.outcome, analysis=analysis.name, subgroup=analysis.subgroup)


def times_of(context: Context, analysis: Analysis, at: Any = None) -> list[str]:
    """The times that have descriptive rows. In a shell, an empty one stands for those that only the data can tell."""
    if isinstance(at, list):
        return [number_text(time) for time in at]
    times = dict.fromkeys(row.time for row in rows_of(context, analysis) if not row.method and row.time)
    return list(times) or [""] * context.shell


def descriptives(
    context: Context, analysis: Analysis, time: str = "", level: str | None = None, role: str = ""
) -> Finder:
    """`level` None is each group's own, and `role` is the cost or the effect of an economic outcome."""
    return lambda group, statistic, term: context.results.get(
        outcome=analysis.outcome, analysis=analysis.name, subgroup=analysis.subgroup, time=time, arm=group.arm,
        level=group.level if level is None else level, statistic=statistic,
        term=term or (role if statistic not in ("n", "missing") else ""),
    )  # fmt: skip


@dataclass(frozen=True)
class OutcomeLayout:
    """With `arms_down`, each arm has a line of its own in place of a column.

    With `time_column`, the times of a repeated outcome stand beside its label and not under it.
    """

    describing: Describing
    comparing: Comparing
    arms_down: bool = False
    time_column: bool = False

    @property
    def context(self) -> Context:
        return self.describing.context

    def lines(
        self, analysis: Analysis, row: Any, label: str, depth: int, summary: Callable[[], list[Line]] | None = None
    ) -> list[Line]:
        """`row` holds the plan's options. `summary` gives lines that describe the arms in place of the outcome's."""
        rows = [found for found in rows_of(self.context, analysis) if found.method]
        rows = [found for found in rows if not (analysis.tipping and found.level)]
        summary = None if row.cell == "" else summary
        if row.at == "together" and analysis.table:
            lines = summary() if summary else [Line(label, depth)]
            lines[0].notes += ("Summaries are of all records, at all times.",) * bool(summary)
            return self.comparing.attach(lines, analysis, [found for found in rows if not found.time], row.estimates)
        if summary:
            return self.comparing.attach(summary(), analysis, rows, row.estimates)
        if analysis.table and rows and all(found.status == "not_triggered" for found in rows):
            one_time = [found for found in rows if found.time == rows[0].time]
            return self._at(analysis, row, label, depth, one_time, next(iter(times_of(self.context, analysis)), ""))
        if not (analysis.table and times_of(self.context, analysis, row.at)):
            return self._at(analysis, row, label, depth, rows, "")
        heading = [Line(label, depth, role="label")]
        lines = self._untimed(heading, analysis, row, [found for found in rows if not found.time])
        beside = self.time_column and len(lines) == 1
        if len(lines) == 1 and not beside and isinstance(row.at, list) and len(row.at) == 1:
            time = number_text(row.at[0])
            when = in_sentence(time_label(self.context, analysis.table, time, analysis.outcome))
            return self._at(analysis, row, f"{label}, {when}", depth, [one for one in rows if one.time == time], time)
        lines = [] if beside else lines
        for time in times_of(self.context, analysis, row.at):
            own = [found for found in rows if found.time == time and time]
            when = time_label(self.context, analysis.table, time, analysis.outcome)
            at_time = self._at(analysis, row, label if beside else when, depth + (not beside), own, time)
            at_time[0].time_point = when if beside else ""
            lines += at_time
        return lines

    def _untimed(self, heading: list[Line], analysis: Analysis, row: Any, rows: Sequence[Result]) -> list[Line]:
        """The estimates of a model of all times."""
        if not rows:
            return heading
        depth, attach = heading[0].depth + 1, self.comparing.attach
        lines = [Line(self.context.word("All times"), depth)]
        if self.arms_down:
            lines = attach(lines, analysis, [found for found in rows if not found.arm], row.estimates)
            for arm in analysis.setting.treated:
                lines += attach([Line(arm, depth + 1)], analysis, [r for r in rows if r.arm == arm], row.estimates)
            return heading + lines
        lines = attach(
            lines, analysis, [found for found in rows if not (analysis.subgroup and found.level)], row.estimates
        )
        for level in analysis.levels:
            lines += attach([Line(level, depth + 1)], analysis, [r for r in rows if r.level == level], row.estimates)
        return heading + lines

    def _at(
        self, analysis: Analysis, row: Any, label: str, depth: int, rows: Sequence[Result], time: str
    ) -> list[Line]:
        attach, estimates = self.comparing.attach, row.estimates
        if analysis.subgroup:
            lines = attach([Line(label, depth, role="label")], analysis, [r for r in rows if not r.level], estimates)
            for level in analysis.levels:
                described = self.described(analysis, row, self.context.word(level), depth + 1, time, level)
                lines += attach(described, analysis, [found for found in rows if found.level == level], estimates)
            return lines
        if not self.arms_down:
            return attach(self.described(analysis, row, label, depth, time), analysis, rows, estimates)
        lines = attach([Line(label, depth, role="label")], analysis, [r for r in rows if not r.arm], estimates)
        for arm in self.context.in_order([analysis.control, *analysis.setting.treated], ""):
            alone = replace(self, describing=replace(self.describing, groups=[Group(arm)]))
            described = alone.described(analysis, row, self.context.word(arm), depth + 1, time)
            lines += attach(described, analysis, [found for found in rows if found.arm == arm], estimates)
            if arm == analysis.control:
                self.comparing.references.append(described[0])
        return lines

    def described(
        self, analysis: Analysis, row: Any, label: str, depth: int, time: str, level: str | None = None
    ) -> list[Line]:
        variable = analysis.setting.outcome.get("variable")
        subject = Subject(
            label, _KINDS.get(analysis.form, "category"), descriptives(self.context, analysis, time, level),
            variable.type.shown_levels if variable else ("Yes", "No"), (analysis.outcome, analysis.spec.variable),
            outcome=True, spread=largest_sd(rows_of(self.context, analysis)),
        )  # fmt: skip
        if analysis.form == "continuous" and self.context.formats.suffixes and not (row.statistics or row.cell):
            row = row.model_copy(update={"statistics": outcome_statistics(self.context, analysis)})
        if row.show in ("missing", "known") or analysis.form not in ("economic", "prioritised"):
            lines = self.describing.lines(subject, row, depth)
        elif analysis.form == "prioritised":
            lines = [self.describing.heading(replace(subject, narrowed=True), depth)]
        else:
            lines = [Line(label, depth, role="label")]
            for role, own in analysis.setting.outcome.items():
                find = descriptives(self.context, analysis, time, level, role)
                part = replace(
                    subject,
                    label=variable_label(own),
                    kind="number",
                    find=find,
                    names=(own.name,),
                    spread=largest_sd(rows_of(self.context, analysis), role),
                )
                lines += self.describing.lines(part, row, depth + 1)
        if analysis.form == "survival" and row.cell != "" and row.show not in ("missing", "known"):
            self.describing.remarks["follow-up"] = None
        if analysis.setting.imputed and any(subject.value(group, "n") for group in self.describing.groups):
            skipped = not_imputed(self.context.results, analysis)
            lines[0].notes += (skipped.note if skipped else "The arms' summaries are averages over the imputations.",)
        return [Line(label, depth)] if row.cell == "" else lines


def group_size(context: Context, analysis: Analysis, group: Group) -> float | None:
    """The size of an arm, or of an arm within a subgroup level, as the analysis counted it."""
    time = next(iter(times_of(context, analysis)), "") if analysis.table else ""
    return Subject("", "", descriptives(context, analysis, time)).size(group)


def scope_notes(context: Context, analysis: Analysis, population: str, arm: str) -> tuple[str, ...]:
    """What a reader must know where a row's participants are not those of the columns, or where it is conditional."""
    notes = []
    if analysis.population != population:
        notes.append(f"Population: {in_sentence(context.population_label(analysis.population))}.")
    if analysis.arm != arm:
        notes.append(f"Grouped by {in_sentence(context.plan.variables[analysis.arm].label)}.")
    entry = context.plan.sensitivity.get(analysis.name)
    for verb, spec in (("Reported", analysis.spec), (entry and entry.conditional, entry)):
        condition = spec and (spec.when_label or spec.when)
        notes += [f"{verb} only if {condition}."] if condition and context.shell else []
    return tuple(notes)
