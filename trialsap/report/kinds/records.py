"""Tables of events, and listings."""

import numpy as np

from trialsap.core.clock import to_local
from trialsap.core.columns import NUMERIC, Column
from trialsap.core.results import OVERALL, Result
from trialsap.core.wording import counted, in_sentence
from trialsap.document.model import Cell, Row, Table
from trialsap.plan.analyses import Analysis
from trialsap.plan.outputs.comparisons import comparisons
from trialsap.plan.outputs.kinds.records import Events, Listing, ListingColumn
from trialsap.plan.outputs.rows import Estimate
from trialsap.report.comparing import Comparing
from trialsap.report.context import Context, Laid
from trialsap.report.described import date_text
from trialsap.report.estimates import Wording
from trialsap.report.numbers import NOTHING, statistic_of
from trialsap.report.rounding import fixed
from trialsap.report.rows import left_out_notes, size_text, variable_label
from trialsap.report.sheet import Group, Line, table


def events(context: Context, output: Events) -> Laid:
    plan, numbers = context.plan, context.numbers
    analyses = comparisons(plan, output)
    arms = context.in_order(plan.variables[output.by or plan.data.arm].type.shown_levels, output.control)
    sizes = {row.arm: row.value for row in context.measured(outcome="", statistic="size")}
    groups = [
        group for arm in arms + [OVERALL] * output.total for group in _event_columns(context, output, arm, sizes[arm])
    ]
    wording = Wording(context)
    comparing = Comparing(
        wording, groups, [column for analysis in analyses for column in _estimates(context, analysis)]
    )
    lines: list[Line] = []
    for first in context.measured(statistic="participants", arm=OVERALL):
        terms, rows = first.series["terms"], context.measured(outcome=first.outcome)
        counts = {(row.statistic, row.arm): row.value for row in rows if not row.method}
        if terms and len(terms) == len(output.terms) and _rare(context, output, counts, sizes, arms):
            continue
        cells = [
            Cell(numbers.count(counts["events", group.arm]))
            if group.level
            else Cell(numbers.share(context.formats.count, counts["participants", group.arm], sizes[group.arm]))
            for group in groups
        ]
        line = Line(terms[-1] if terms else output.label, max(len(terms) - 1, 0), cells)
        line.role = "section" if len(terms) < min(len(output.terms), 2) else "body"
        lines.append(line)
        for analysis in analyses:
            lines += comparing.attach([line], analysis, [row for row in rows if row.method])[1:]
    further = comparing.headings()
    notes = ["A participant counts once in each row. Percentages are of the participants in the column."]
    notes += [f"Shows terms that at least {100 * output.at_least:g}% of some group had."] if output.at_least else []
    for text, name in (("weight each event by", output.weight), ("are per unit of", output.exposure)):
        notes += [f"Rates {text} {in_sentence(variable_label(plan.variables[name]))}."] if name else []
    notes += [*wording.remarks(), *left_out_notes(context, total=output.total, undecided="event")]
    heading = output.heading or " / ".join(variable_label(plan.variables[name]) for name in output.terms)
    return Laid(
        [table(heading, groups, lines, further, notes)], [output.population or plan.default_population], "Events"
    )


def _estimates(context: Context, analysis: Analysis) -> list[Estimate]:
    """A column for a method; with three or more arms, one for each comparison, so that an event keeps to one line."""
    (method,) = analysis.methods
    attempts = [attempt.entry.blank(analysis.setting, attempt.options)[0] for attempt in method.attempts]
    apart = len(analysis.arms) > 2 and all(row.arm and not statistic_of(row.statistic).per_arm for row in attempts)
    arms = context.in_order(analysis.setting.treated) if apart else [None]
    return [Estimate(methods=[method.name], arm=arm) for arm in arms]


def _event_columns(context: Context, output: Events, arm: str, size: float | None) -> list[Group]:
    """The column that counts events is told by its `level`."""
    if not output.events:
        return [Group(arm, "", context.word(arm), size=size_text(context, size))]
    above = "\n".join(filter(None, [context.word(arm), size_text(context, size)]))
    return [Group(arm, "", context.word("Participants"), above), Group(arm, "events", context.word("Events"), above)]


def _rare(
    context: Context,
    output: Events,
    counts: dict[tuple[str, str], float | None],
    sizes: dict[str, float | None],
    arms: list[str],
) -> bool:
    if output.at_least is None or context.shell:
        return False
    return not any(
        size and (counts["participants", arm] or 0) >= output.at_least * size - 1e-9
        for arm in arms
        if (size := sizes[arm])
    )


def listing(context: Context, output: Listing) -> Laid:
    plan = context.plan
    headings = ["No."] * output.numbered + [_heading(context, output, column) for column in output.columns]
    sections = {row.arm: row for row in context.measured(statistic="lines")}
    digits = [_digits(context, output, index, list(sections.values())) for index in range(len(output.columns))]
    body: list[Row] = []
    for label in context.in_order([label for label in sections if label]) + [""] * ("" in sections):
        if output.by:
            body.append(Row((Cell(context.word(label or "Missing"), columns=len(headings)),), "section"))
        columns = [
            _texts(context, column, own) for column, own in zip(sections[label].series["columns"], digits, strict=True)
        ]
        lines = [["xx"] * len(columns)] * 2 if context.shell else [list(line) for line in zip(*columns, strict=True)]
        body += [Row(tuple(map(Cell, [str(number)] * output.numbered + line))) for number, line in enumerate(lines, 1)]
        body += [] if lines else [Row((Cell(context.word("No entries"), columns=len(headings)),))]
    notes = [
        f"Leaves out {counted(int(row.value or 0), 'line')} for which the listing's condition is unknown."
        for row in context.measured(statistic="undecided")
    ]
    laid = Table((Row(tuple(map(Cell, headings))),), tuple(body), tuple(notes), label_columns=len(headings))
    linked = output.source is None or plan.data.tables[output.source].linked
    return Laid([laid], [output.population or plan.default_population] * linked, "Listing")


def _heading(context: Context, output: Listing, column: ListingColumn) -> str:
    if column.heading is not None:
        return column.heading
    if column.member_of:
        return context.population_label(column.member_of)
    if output.is_id(context.plan, column):
        return context.word("Participant")
    return variable_label(context.plan.variables[column.variable or ""])


def _digits(context: Context, output: Listing, index: int, sections: list[Result]) -> int:
    """As stated, or as few as show every value, up to 4."""
    column = output.columns[index]
    stated = context.numbers.stated_digits(column.variable) if column.digits is None else column.digits
    values = np.concatenate([row.series["columns"][index].values for row in sections])
    values = values[~np.isnan(values)]
    exact = (digits for digits in range(4) if np.allclose(values, values.round(digits), rtol=0, atol=1e-9))
    return next(exact, 4) if stated is None else stated


def _texts(context: Context, column: Column, digits: int) -> list[str]:
    return [NOTHING if np.isnan(value) else _text(context, column, value, digits) for value in column.values.tolist()]


def _text(context: Context, column: Column, value: float, digits: int) -> str:
    kind = column.type.kind
    if kind in NUMERIC:
        return fixed(value, digits, thousands=False)
    if kind == "date":
        return date_text(value)
    if kind != "datetime":
        return column.type.labels[int(value)]
    days, seconds = divmod(int(to_local(np.array([value]), context.plan.data.timezone)[0] // 1), 86400)
    return f"{date_text(days)} {seconds // 3600:02}:{seconds % 3600 // 60:02}"


LAYOUTS = {"events": events, "listing": listing}
