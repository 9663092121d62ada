"""Summaries by group, and the matrix of intervals."""

from dataclasses import replace

from trialsap.core.results import OVERALL
from trialsap.core.wording import counted
from trialsap.document.model import Cell
from trialsap.plan.outputs.items import items, walk
from trialsap.plan.outputs.kinds.summary import Intervals, Summary
from trialsap.plan.outputs.row_checks import visible
from trialsap.plan.outputs.templates import fill
from trialsap.report.context import Context, Laid
from trialsap.report.described import Describing, Subject
from trialsap.report.numbers import NOTHING
from trialsap.report.rows import P, RowLayout, group_columns, left_out_notes, size_text, variable_label
from trialsap.report.sheet import Group, Heading, Line, table, transposed

_FIELD_NAMES = {"q1": "lower quartile", "q3": "upper quartile", "sd": "SD", "n": "n with both times"}


def summary(context: Context, output: Summary) -> Laid:
    plan, by = context.plan, output.groupings(context.plan)
    outer = by[0] if len(by) == 2 else ""
    groups = _groups(context, output, by, RowLayout(Describing(context, ()), outer))
    describing, tree = Describing(context, groups), items(plan, output.rows, output.table)
    lines = RowLayout(describing, outer, output.table).lines(tree)
    total = any(group.arm == OVERALL for group in groups) and not output.only
    notes = [
        *(note.replace("row's total", "column's total") if output.transpose else note for note in describing.notes()),
        *left_out_notes(context, "record" if output.table else "participant", total=total),
    ]
    if output.transpose:
        laid = transposed(output.heading or (plan.variables[by[-1]].label if by else ""), groups, lines, notes)
    else:
        laid = table(output.heading, groups, lines, {P: Heading(context.word("P-value"))}, notes)
    described = [item for item in walk(tree) if item.row.variable or item.row.count or item.row.exclusions]
    of_participants = any(visible(plan, None, item.table) for item in described)
    return Laid([laid], [output.population or plan.default_population] * of_participants, "Summary")


def _groups(context: Context, output: Summary, by: list[str], layout: RowLayout) -> list[Group]:
    size = Subject("", "", layout.finder(""))
    return [
        replace(
            group,
            above=_named(context, by[0], level) if len(by) == 2 else "",
            heading=_named(context, by[-1] if by else "", arm),
        )
        for level, arm in output.columns(context.plan, context.in_order)
        for group in group_columns(context, [arm], lambda group: size.value(group, "size"), level)
    ]


def _named(context: Context, by: str, level: str) -> str:
    """`Yes` and `No` say what they are of."""
    if level in ("", OVERALL) or context.plan.variables[by].type.kind != "boolean":
        return context.word(level or OVERALL)
    return context.formats.headings.get(level, f"{variable_label(context.plan.variables[by])}: {level}")


def intervals(context: Context, output: Intervals) -> Laid:
    plan = context.plan
    above, below = context.in_order(plan.variables[output.by or plan.data.arm].type.shown_levels)
    labels = [variable_label(plan.variables[name]) for name in output.times]
    places = range(len(labels))
    lines = [
        Line(
            labels[down],
            cells=[_interval(context, output, down, across, above if down < across else below) for across in places],
        )
        for down in places
    ]
    sizes = {row.arm: size_text(context, row.value) for row in context.measured(outcome="", statistic="size")}
    named = [f"{arm} ({sizes[arm]})" if sizes[arm] else arm for arm in (above, below)]
    unit = "" if plan.variables[output.times[0]].type.kind in ("number", "integer") else f", in {output.unit},"
    cell = fill(output.cell, lambda name: _FIELD_NAMES.get(name, name)).replace("\n", "; ")
    notes = [
        f"Above the diagonal: {named[0]}. Below it: {named[1]}.",
        f"Each cell describes the time{unit} from the earlier-listed event to the later: {cell}.",
        *left_out_notes(context),
    ]
    groups = [Group(heading=label) for label in labels]
    return Laid(
        [table(output.heading, groups, lines, notes=notes)], [output.population or plan.default_population], "Intervals"
    )


def _interval(context: Context, output: Intervals, down: int, across: int, arm: str) -> Cell:
    if down == across:
        return Cell(NOTHING)
    describing = Describing(context, [Group(arm)])
    key = f"{output.times[min(down, across)]} to {output.times[max(down, across)]}"
    subject = Subject("", "number", RowLayout(describing).finder(key))
    cell = describing.numbers(
        subject, output.cell, 0 if output.digits is None and output.unit == "minutes" else output.digits
    )[0]
    negative = int(subject.value(Group(arm), "negative") or 0)
    return replace(cell, notes=(f"Includes {counted(negative, 'negative interval')}.",)) if negative else cell


LAYOUTS = {"summary": summary, "intervals": intervals}
