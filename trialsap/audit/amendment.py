"""An amendment as lines for the console and as a Word document, with its estimates before and after."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from trialsap.analysis.alerts import is_main_row
from trialsap.audit.changes import Amended
from trialsap.core.results import MAIN, OVERALL, Result, Results
from trialsap.core.wording import capitalised, counted
from trialsap.document.model import Block, Cell, Document, Paragraph, Row, Section
from trialsap.report.closing import amendments_table, words_table
from trialsap.report.numbers import NOTHING, statistic_of
from trialsap.report.rounding import p_value

_DESCRIPTIONS = ("n", "events", "mean", "median", "count")
NO_CHANGE = "The two plans say the same."
NO_SHIFT = "No estimate changes."


@dataclass(frozen=True)
class Shift:
    """A result under each plan. It is empty under one that lacks it."""

    result: str
    before: str
    after: str


def shifts(old: Results, new: Results) -> list[Shift]:
    """The estimates and tests that read otherwise, and for an outcome with no method, its description."""
    before, after = ({row.key: row for row in results} for results in (old, new))
    rows = {**before, **after}.values()
    fitted = {(row.outcome, row.analysis, row.subgroup) for row in rows if row.method}
    found = []
    for row in rows:
        if row.method:
            shown = (is_main_row(row) or bool(row.arm)) and not statistic_of(row.statistic).detail
        else:
            described = row.statistic in _DESCRIPTIONS and row.arm != OVERALL
            shown = described and (row.outcome, row.analysis, row.subgroup) not in fitted
        texts = [_numbers(side[row.key]) if row.key in side else "" for side in (before, after)]
        if shown and texts[0] != texts[1]:
            found.append((row.key[:4], Shift(_name(row), *texts)))
    order = list(dict.fromkeys(key for key, _ in found))
    return [shift for _, shift in sorted(found, key=lambda pair: order.index(pair[0]))]


def _name(row: Result) -> str:
    subgroup = " ".join(filter(None, [row.subgroup and f"by {row.subgroup}", row.level]))
    where = [row.outcome, row.analysis * (row.analysis != MAIN), subgroup, row.time and f"at {row.time}", row.method]
    what = [row.statistic.replace("_", " "), row.term, row.arm]
    return f"{', '.join(filter(None, where))}: {', '.join(filter(None, what))}"


def _numbers(row: Result) -> str:
    def shown(value: float | None) -> str:
        return "unbounded" if value is None else f"{value:.0f}" if abs(value) >= 1000 else f"{value + 0.0:.4g}"

    parts = []
    if row.value is not None and statistic_of(row.statistic).scale != "test":
        bounded = row.lower is not None or row.upper is not None
        parts.append(shown(row.value) + f" ({shown(row.lower)} to {shown(row.upper)})" * bounded)
    if row.p is not None:
        text = p_value(row.p, 4)
        parts.append(f"p {text[0]} {text[1:]}" if text[0] in "<>" else f"p = {text}")
    if not parts:
        return "not run" if row.status in ("not_triggered", "withheld") else "not estimable"
    return ", ".join([*parts, *([f"n = {row.n}"] if row.n else [])])


def amendment_lines(amended: Amended, moved: Sequence[Shift] | None) -> Iterator[str]:
    """`moved` is None where no data was given."""
    for one in amended.amendments:
        yield f"Amendment {one.version} of {one.date}, {one.timing.replace('_', ' ')}: {one.reason}"
    yield f"{counted(len(amended.changes), 'change')}." if amended.changes else NO_CHANGE
    for number, change in enumerate(amended.changes, 1):
        yield f"\n{number}. {change.subject}"
        yield from (f"   {sentence}" for sentence in (*change.sentences, change.reach))
    if moved is not None and amended.changes:
        yield "\nEstimates" if moved else f"\n{NO_SHIFT}"
        for shift in moved:
            yield f"   {shift.result}\n      before  {shift.before or NOTHING}\n      after   {shift.after or NOTHING}"


def amendment_document(
    amended: Amended, moved: Sequence[Shift] | None, facts: Sequence[tuple[str, str]], created: datetime, mark: str
) -> Document:
    plan = amended.new.plan
    sections = [Section("", "Amendments", (amendments_table(plan.amendments),))] if plan.amendments else []
    sections.append(Section("", "Changes", (_changes_table(amended),)))
    if moved is not None:
        rows = [Row((Cell(one.result), Cell(one.before or NOTHING), Cell(one.after or NOTHING))) for one in moved]
        block = words_table(["Result", "Before", "After"], rows) if rows else Paragraph(NO_SHIFT)
        sections.append(Section("", "Estimates before and after", (block,)))
    trial = plan.trial
    return Document(
        trial.name,
        "Amendment of the SAP",
        trial.title,
        tuple(facts),
        tuple(sections),
        created,
        mark,
        plan.formats.paper,
    )


def _changes_table(amended: Amended) -> Block:
    rows = []
    for change in amended.changes:
        rows.append(Row((Cell(change.subject, columns=4),), "section"))
        for index, one in enumerate(change.differences):
            what = one.what or ("Added" if one.before is None else "Removed" if one.after is None else "Value")
            texts = (capitalised(what), one.before or NOTHING, one.after or NOTHING, "" if index else change.reach)
            rows.append(Row(tuple(map(Cell, texts)), indent=1))
    return words_table(["Item", "Before", "After", "Effect"], rows) if rows else Paragraph(NO_CHANGE)
