"""What follows the outputs: departures from the plan, its interpretations, and notes on the data."""

from collections.abc import Iterable, Iterator, Sequence

from trialsap.analysis.alerts import is_main_row as is_main_row
from trialsap.core.dataset import Note
from trialsap.core.results import MAIN, Departure, Result
from trialsap.core.wording import capitalised, in_sentence, listed
from trialsap.document.model import Block, Cell, Paragraph, Row, Section, Table
from trialsap.plan.analyses import Analysis, find_analysis
from trialsap.plan.outputs import OutputSpec
from trialsap.plan.routes import PlannedMethod
from trialsap.plan.sections import Amendment
from trialsap.report.context import Context
from trialsap.report.estimates import DEPARTED, is_adjusted, planned_headline
from trialsap.report.numbers import statistic_of
from trialsap.report.outcomes import analysis_label, outcome_label, subgroup_label
from trialsap.report.rows import time_label

_STATUSES = {
    "fallback": "Fallbacks taken",
    "switched": "Pre-specified switches of method",
    "failed": "Not estimable",
    "not_triggered": "Not triggered",
    "withheld": "Withheld",
}


def words_table(headings: Sequence[str], rows: Sequence[Row]) -> Table:
    """A table in which every column holds words."""
    return Table((Row(tuple(map(Cell, headings))),), tuple(rows), label_columns=len(headings))


def departures(context: Context, outputs: Sequence[OutputSpec]) -> Block:
    plan = context.plan
    added = [(piece.id, piece.post_hoc) for output in outputs for piece in (output, *getattr(output, "parts", ()))]
    sections = {
        "Changes since the signed plan": list(context.changes),
        "Post hoc analyses": [(name, DEPARTED["post hoc"]) for name in departed(context, context.results, "post hoc")],
        "Declared deviations": [(deviation.section, deviation.reason) for deviation in plan.deviations],
        "Post hoc additions": [(name, reason) for name, reason in added if reason],
        **{title: list(_analyses_with(context, status)) for status, title in _STATUSES.items()},
    }
    rows = [
        row
        for title, entries in sections.items()
        if entries
        for row in (Row((Cell(title, columns=2),), "section"), *(Row(tuple(map(Cell, e)), indent=1) for e in entries))
    ]
    headings = [context.word("Section or analysis"), context.word("Reason")]
    if context.shell:
        return words_table(headings, [*rows, Row((Cell("xx"), Cell("xx")))])
    return words_table(headings, rows) if rows else Paragraph("There were no departures from the plan.")


def departed(context: Context, rows: Iterable[Result], how: Departure) -> list[str]:
    """The analyses among these rows that depart from the signed plan in this way, each by its method if it has any."""
    firsts = {(row.outcome, row.analysis, row.subgroup, row.method): row for row in rows if row.departure == how}
    fitted = {key[:3] for key in firsts if key[3]}
    shown = (row for key, row in firsts.items() if key[3] or key[:3] not in fitted)
    named = (_subject(context, row) for row in shown)
    return list(dict.fromkeys(f"{subject} ({which})" if which else subject for subject, which, _ in named))


def amendments_table(amendments: Sequence[Amendment]) -> Table:
    cells = [
        (one.version, one.date.isoformat(), one.timing.replace("_", " ").capitalize(), one.reason) for one in amendments
    ]
    return words_table(["Version", "Date", "Timing", "Reason"], [Row(tuple(map(Cell, row))) for row in cells])


def _analyses_with(context: Context, status: str) -> Iterator[tuple[str, str]]:
    """Each analysis with this status and its reason. The methods, times or terms that share a reason share a line.

    So do the outcomes of a sensitivity analysis that was not triggered.
    """
    found: dict[tuple[str, str], dict[str, None]] = {}
    for row in context.results:
        if row.status == status and is_main_row(row):
            subject, *parts = _subject(context, row)
            analysis = find_analysis(context.plan, row.outcome, row.analysis, row.subgroup)
            if status == "not_triggered" and analysis and analysis.name != MAIN:
                subject, parts = capitalised(analysis_label(context, analysis.name)), [outcome_label(analysis)]
            found.setdefault((subject, row.note), {})[", ".join(filter(None, parts))] = None
    notes, last = list(dict.fromkeys(note for _, note in found)), None
    for (subject, note), details in sorted(found.items(), key=lambda entry: notes.index(entry[0][1])):
        shown = [detail for detail in details if detail]
        summary = listed(shown if len(shown) <= 8 else [*shown[:6], f"{len(shown) - 6} more"])
        named = f"{subject} ({summary})" if shown else subject
        if status == "not_triggered" and shown:
            named = f"{subject}: {'; '.join(shown)}"
        yield named, context.word("As above.") if note == last else note
        last = note


def _subject(context: Context, row: Result) -> tuple[str, str, str]:
    """The analysis, which of several methods for one statistic, and the time or level."""
    analysis = find_analysis(context.plan, row.outcome, row.analysis, row.subgroup)
    if analysis is None:
        return row.analysis, "", row.outcome.rpartition(" > ")[2]
    skipped = row.status in ("withheld", "not_triggered")
    method = next((method for method in analysis.methods if method.name == row.method and not skipped), None)
    parts = [
        outcome_label(analysis),
        in_sentence(analysis_label(context, analysis.name)) if analysis.name != MAIN else "",
        f"by {in_sentence(subgroup_label(context, analysis))}" if analysis.subgroup else "",
        in_sentence(method.label or statistic_of(planned_headline(analysis, method)).label) if method else "",
    ]
    time = time_label(context, analysis.table, row.time, row.outcome) if analysis.table and row.time else ""
    level = row.level if row.status == "failed" else ""
    which = _which(analysis, method) if method and not method.label else ""
    return ", ".join(filter(None, parts)), which, "" if skipped else ", ".join(filter(None, [time, level]))


def _which(analysis: Analysis, method: PlannedMethod) -> str:
    """What tells a method from the others that give its statistic by another model."""
    headline, model = planned_headline(analysis, method), (method.first.use, method.first.options)
    alike = (other for other in analysis.methods if planned_headline(analysis, other) == headline)
    others = [other for other in alike if (other.first.use, other.first.options) != model]
    if any(is_adjusted(other) == is_adjusted(method) for other in others):
        return method.name.replace("_", " ")
    return ("adjusted" if is_adjusted(method) else "unadjusted") if others else ""


def closing_sections(context: Context, outputs: Sequence[OutputSpec], notes: Sequence[Note]) -> Iterator[Section]:
    """The departures are left out if an output has placed them, and from a shell unless the plan declares any."""
    plan = context.plan
    placed = any(piece.kind == "departures" for output in outputs for piece in output.pieces())
    if not placed and (plan.deviations or not context.shell):
        yield Section("", context.word("Departures from the plan"), (departures(context, outputs),))
    if plan.amendments:
        yield Section("", context.word("Amendments of the SAP"), (amendments_table(plan.amendments),))
    if plan.interpretations:
        readings = [f"{one.section}: {one.text}" if one.section else one.text for one in plan.interpretations]
        yield Section(
            "", context.word("Interpretations of the SAP"), tuple(Paragraph(text, "bullet") for text in readings)
        )
    if notes:
        rows = [Row((Cell(note.subject), Cell(note.message))) for note in dict.fromkeys(notes)]
        yield Section(
            "", context.word("Notes on the data"), (words_table([context.word("Subject"), context.word("Note")], rows),)
        )
