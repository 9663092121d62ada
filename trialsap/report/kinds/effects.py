"""Tables of effects and of subgroups."""

from collections.abc import Sequence
from dataclasses import replace

from trialsap.core.results import MAIN, OVERALL
from trialsap.core.wording import counted, in_sentence
from trialsap.document.model import Cell, Table
from trialsap.methods.statistics import RISK
from trialsap.plan.analyses import Analysis
from trialsap.plan.outputs.items import Item, items, walk
from trialsap.plan.outputs.kinds.effects import Effects, Subgroups
from trialsap.plan.outputs.rows import EffectsRow, Estimate
from trialsap.report.comparing import Comparing
from trialsap.report.context import Context, Laid
from trialsap.report.described import Describing
from trialsap.report.estimates import Found, Wording, chosen, is_test, planned_headline
from trialsap.report.numbers import statistic_of
from trialsap.report.outcomes import (
    OutcomeLayout,
    analysis_label,
    group_size,
    outcome_label,
    rows_of,
    scope_notes,
    subgroup_label,
    times_of,
)
from trialsap.report.rows import RowLayout, group_columns, left_out_notes, time_label, variable_label
from trialsap.report.sheet import Group, Line, table, with_time_points


def effects(context: Context, output: Effects) -> Laid:
    plan, shown = context.plan, output.analyses(context.plan)
    population, down = output.columns_population(plan), output.layout == "arms"
    first = next(analysis for analysis in shown if analysis.population == population)
    heading = context.word("Summary" if any(analysis.setting.imputed for analysis in shown) else "Observed")
    groups = [Group(heading=heading)] if down else _arm_columns(context, first, output.total)
    describing, wording = Describing(context, groups), Wording(context)
    as_rows = output.layout == "rows" or (not output.layout and output.estimates is None and len(first.arms) > 2)
    comparing = Comparing(wording, groups, output.estimates, as_rows=as_rows)
    tree = items(plan, output.outcomes)
    timed = any(getattr(item.row, "time_point", None) for item in walk(tree))
    outcomes = OutcomeLayout(describing, comparing, arms_down=down, time_column=timed)

    def outcome_lines(item: Item, depth: int) -> list[Line]:
        lines: list[Line] = []
        for analysis in output.shown(plan, item):
            label = analysis_label(context, analysis.name) if lines else _row_label(context, output, item, analysis)
            summary = (
                (lambda label=label: layout.described(item, depth, label=label))
                if item.row.variable and not lines and not _withheld(context, analysis)
                else None
            )
            own = outcomes.lines(analysis, item.row, label, depth + bool(lines), summary)
            own[0].notes += scope_notes(context, analysis, population, analysis.arm if down else first.arm)
            lines += _without_empty_heading(own)
        return lines

    layout = RowLayout(describing, outcome_lines=outcome_lines)
    lines = layout.lines(tree)
    further = comparing.headings()
    notes = [
        *describing.notes(),
        *_exposures(context, shown),
        *wording.remarks(),
        *([] if down else left_out_notes(context)),
    ]
    title = outcome_label(first) if len({analysis.outcome for analysis in shown}) == 1 else "Outcomes"
    laid = table(context.word(output.heading), groups, lines, further, notes)
    return Laid([with_time_points(laid, lines, context.word("Time point")) if timed else laid], [population], title)


def _withheld(context: Context, analysis: Analysis) -> bool:
    return any(row.status == "withheld" for row in rows_of(context, analysis))


def _without_empty_heading(lines: list[Line]) -> list[Line]:
    """A row with no label and no cells only adds its estimates to the row above."""
    first = lines[0]
    if first.label or first.cells or first.extra or len(lines) == 1:
        return lines
    return [replace(lines[1], notes=(*first.notes, *lines[1].notes)), *lines[2:]]


def _row_label(context: Context, output: Effects, item: Item, analysis: Analysis) -> str:
    if item.row.label is not None:
        return item.row.label
    beside = item.written.variable
    label = variable_label(context.plan.variables[beside]) if beside else outcome_label(analysis)
    if analysis.name != MAIN and item.row.analysis:
        label = f"{label}: {analysis_label(context, analysis.name)}"
    return f"{label}, by {subgroup_label(context, analysis)}" if analysis.subgroup else label


def _arm_columns(context: Context, analysis: Analysis, total: bool) -> list[Group]:
    """Sizes are counted from the data, unless the analysis redefines variables and so perhaps its population."""
    arms = context.in_order(analysis.arms, analysis.control) + [OVERALL] * total
    entry = context.plan.sensitivity.get(analysis.name)
    if entry and entry.redefine and analysis.subgroup:
        return [Group(arm, heading=context.word(arm)) for arm in arms]
    sizes = {row.arm: row.value for row in context.measured(outcome="", statistic="size")}
    if not analysis.subgroup:
        sizes.update({arm: size for arm in arms if (size := group_size(context, analysis, Group(arm))) is not None})
    return group_columns(context, arms, lambda group: sizes.get(group.arm))


def subgroups(context: Context, output: Subgroups) -> Laid:
    shown = output.analyses(context.plan)
    estimates = _comparisons(shown, risks=output.layout != "rows") if output.estimates is None else output.estimates
    lay = _levels_across if output.layout == "rows" else _levels_down
    title = f"{outcome_label(shown[0])}, by subgroup" if len(output.outcome) == 1 else "Subgroups"
    outcome = outcome_label(shown[0]) if len(output.outcome) == 1 and output.layout != "rows" else ""
    return Laid([lay(context, output, shown, estimates)], [shown[0].population], title, outcome)


def _comparisons(shown: Sequence[Analysis], *, risks: bool) -> list[Estimate]:
    """Each method's first estimate, then its other comparisons and, with `risks`, the arms' risks by a time."""
    found: dict[tuple[str, str | None, str | None], None] = {}
    for analysis, method in ((one, method) for one in shown if one.subgroup for method in one.methods):
        found[method.name, None, None] = None
        headline = planned_headline(analysis, method)
        for row in method.first.entry.blank(analysis.setting, method.first.options):
            statistic = statistic_of(row.statistic)
            compares = (statistic.lower_means or statistic.name in ("icer", "net_benefit")) and not statistic.detail
            compares = compares or (risks and row.statistic == RISK.name and bool(row.time))
            if row.level and row.arm and compares and row.statistic != headline:
                found[method.name, row.statistic, row.term or None] = None
    return [Estimate(methods=[name], statistic=statistic, term=term) for name, statistic, term in found]


def _levels_down(
    context: Context, output: Subgroups, shown: Sequence[Analysis], estimates: Sequence[Estimate]
) -> Table:
    groups = _arm_columns(context, next(analysis for analysis in shown if analysis.subgroup), output.total)
    formats = context.formats.model_copy(update={"suffixes": False, "booleans": "line"})
    describing = Describing(replace(context, numbers=replace(context.numbers, formats=formats)), groups)
    wording = Wording(context)
    as_rows = output.estimates is None and len(shown[0].arms) > 2
    comparing = Comparing(wording, groups, estimates, as_rows=as_rows, interactions=True)
    layout, lines = OutcomeLayout(describing, comparing), list[Line]()
    for index, analysis in enumerate(shown):
        if len(output.outcome) > 1 and (not index or analysis.outcome != shown[index - 1].outcome):
            lines.append(
                Line(
                    outcome_label(analysis),
                    role="section",
                    notes=scope_notes(context, analysis, shown[0].population, shown[0].arm),
                )
            )
        label = subgroup_label(context, analysis) if analysis.subgroup else context.word("All participants")
        own = layout.lines(analysis, EffectsRow(outcome=analysis.outcome), label, 0)
        if analysis.subgroup:
            own[0].role = "section" if len(output.outcome) == 1 else "label"
            own[0].notes += _without_level(context, analysis, shown[0])
        lines += own
    further = comparing.headings()
    forms, names = {analysis.form for analysis in shown}, [formats.line(name)[0] for name in formats.outcome_statistics]
    cells = [f"Cells show {in_sentence(names[0])}."] * bool(forms & {"continuous", "economic"} and len(names) == 1)
    cells += ["Cells show events/exposure (rate)."] * ("rate" in forms)
    notes = [*cells, *describing.notes(), *_exposures(context, shown), *wording.remarks()]
    return table(output.heading or context.word("Subgroup"), groups, lines, further, notes)


def _exposures(context: Context, shown: Sequence[Analysis]) -> list[str]:
    """What a rate is per, where the plan gives the unit."""
    units = {one.label: context.plan.variables[one.spec.exposure].unit for one in shown if one.spec.exposure}
    if len(set(units.values())) == 1:
        return [f"Exposure is in {unit}." for unit in set(units.values()) if unit]
    return [f"For {in_sentence(label)}, exposure is in {unit}." for label, unit in units.items() if unit]


def _without_level(context: Context, analysis: Analysis, first: Analysis) -> tuple[str, ...]:
    entry = context.plan.sensitivity.get(analysis.name)
    if (analysis.population, analysis.arm) != (first.population, first.arm) or (
        entry and (entry.redefine or entry.impute)
    ):
        return ()
    arms = analysis.setting.treated if analysis.setting.shared_control else analysis.arms
    everyone = [row.value for row in context.measured(outcome="", statistic="size") if row.arm in arms]
    sizes = [group_size(context, analysis, Group(arm, level)) for level in analysis.levels for arm in arms]
    if None in sizes or None in everyone:
        return ()
    left_out = round(sum(filter(None, everyone)) - sum(filter(None, sizes)))
    label = in_sentence(subgroup_label(context, analysis))
    return (f"Leaves out {counted(left_out, 'participant')} with no value of {label}.",) if left_out else ()


def _levels_across(
    context: Context, output: Subgroups, shown: Sequence[Analysis], estimates: Sequence[Estimate]
) -> Table:
    first = shown[0]
    arms = context.in_order(first.arms, first.control) + [OVERALL] * output.total
    groups = [
        replace(group, above=f"{subgroup_label(context, first)}: {level}" if level in ("Yes", "No") else level)
        for level in first.levels
        for group in group_columns(context, arms, lambda group: group_size(context, first, group), level)
    ]
    describing, wording = Describing(context, groups), Wording(context)
    layout, lines = OutcomeLayout(describing, Comparing(wording, groups)), list[Line]()
    for analysis in shown:
        for time in times_of(context, analysis) if analysis.table else [""]:
            label = outcome_label(analysis) + (
                f", {time_label(context, analysis.table, time)}" if analysis.table else ""
            )
            own = layout.described(analysis, EffectsRow(outcome=analysis.outcome), label, 0, time)
            own[0].notes += scope_notes(context, analysis, first.population, first.arm)
            lines += own + _estimates_across(wording, analysis, estimates, time, len(arms))
        if analysis.table and (pooled := _estimates_across(wording, analysis, estimates, "", len(arms))):
            lines += [Line(f"{outcome_label(analysis)}, all times", role="label"), *pooled]
    notes = [
        *describing.notes(),
        *_exposures(context, shown),
        *wording.remarks(),
        *_without_level(context, first, first),
    ]
    return table(output.heading or context.word("Outcome"), groups, lines, notes=notes)


def _estimates_across(
    wording: Wording, analysis: Analysis, estimates: Sequence[Estimate], time: str, width: int
) -> list[Line]:
    rows = [row for row in rows_of(wording.context, analysis) if not analysis.table or row.time == time]
    lines = []
    for estimate in estimates:
        picked = [Found(row, analysis) for row in chosen(estimate, analysis, [row for row in rows if row.level])]
        variants: dict[tuple[str, ...], dict[str, Found]] = {}
        for found in picked:
            variants.setdefault((found.row.arm, found.row.time, found.row.term), {})[found.row.level] = found
        lines += [_line_across(wording, estimate, by_level, width) for by_level in variants.values()]
        tests = chosen(estimate, analysis, [row for row in rows if not row.level])
        for row in tests if estimate.p_value is not False else ():
            cell = wording.p_cell(Found(row, analysis))
            label = wording.context.word("P-value for interaction")
            lines.append(Line(label, 1, [replace(cell, columns=width * len(analysis.levels), notes=())], cell.notes))
    return lines


def _line_across(wording: Wording, estimate: Estimate, by_level: dict[str, Found], width: int) -> Line:
    first = next(iter(by_level.values()))
    analysis, row = first.analysis, first.row
    template = estimate.cell or ("{estimate}; {p}" if estimate.p_value and not is_test(row) else None)
    cells = [wording.cell(by_level[level], template) if level in by_level else Cell() for level in analysis.levels]
    common = tuple(note for note in cells[0].notes if all(note in cell.notes for cell in cells))
    cells = [replace(cell, columns=width, notes=tuple(n for n in cell.notes if n not in common)) for cell in cells]
    label = wording.titled(wording.name(first), list(by_level.values())) + "; p" * (template != estimate.cell)
    label = label if row.status in ("fallback", "switched") else estimate.heading or label
    label += f", {row.arm} vs {analysis.control}" * (len(analysis.arms) > 2)
    return Line(label + f", at {row.time}" * bool(row.time and not analysis.table), 1, cells, common)


LAYOUTS = {"effects": effects, "subgroups": subgroups}
