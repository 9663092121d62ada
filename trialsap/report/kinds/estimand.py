"""The estimand table."""

from trialsap.core.results import OVERALL
from trialsap.document.model import Block, Cell, Paragraph, Row, Table
from trialsap.plan.analyses import Analysis, find_analysis
from trialsap.plan.estimand import IntercurrentEvent
from trialsap.plan.outputs.kinds.estimand import EstimandTable
from trialsap.report.context import Context, Laid
from trialsap.report.described import Describing, Subject
from trialsap.report.estimands import attributes, carried_out_by, strategy
from trialsap.report.estimates import sentence
from trialsap.report.outcomes import outcome_label
from trialsap.report.rows import RowLayout, group_columns, left_out_notes
from trialsap.report.sheet import Group, Heading, header


def estimand(context: Context, output: EstimandTable) -> Laid:
    analysis = find_analysis(context.plan, output.outcome)
    assert analysis is not None and analysis.spec.estimand is not None
    headings = header([Heading(context.word("Attribute")), Heading(context.word("Description"))])
    body = tuple(Row((Cell(name), Cell(text))) for name, text in attributes(context, output.outcome))
    blocks: list[Block] = [Table(headings, body, label_columns=2)]
    if events := analysis.spec.estimand.intercurrent_events:
        blocks += [Paragraph(context.word("Intercurrent events"), "subheading"), _events(context, analysis, events)]
    return Laid(blocks, [analysis.population], f"{context.word('Estimand')}: {outcome_label(analysis)}")


def _events(context: Context, analysis: Analysis, events: dict[str, IntercurrentEvent]) -> Table:
    finder = RowLayout(Describing(context, ())).finder
    arms = [*context.in_order(analysis.arms, analysis.control), OVERALL]
    groups = group_columns(context, arms, lambda group: Subject("", "", finder("")).value(group, "size"))
    rows, notes = [], ["A participant may have more than one event."] * (len(events) > 1)
    for name, event in events.items():
        subject = Subject(name, "boolean", finder(name))
        unknown = any(subject.value(group, "missing") for group in groups)
        by, model = carried_out_by(context, analysis.outcome, event)
        said = [sentence(" ".join(event.description.split()))] if event.description else []
        words = (Cell(name, notes=tuple(said)), Cell(strategy(context, event)), Cell(by, notes=model))
        rows.append(Row((*words, *(_count(context, subject, group, unknown) for group in groups))))
        notes += ["Where a cell has a denominator, it is the number for whom the event is known."] * unknown
    headings = [Heading(context.word(text)) for text in ("Event", "Strategy", "Analysis")]
    headings += [Heading("\n".join(filter(None, [group.heading, group.size]))) for group in groups]
    return Table(header(headings), tuple(rows), (*dict.fromkeys(notes), *left_out_notes(context, total=True)), 3)


def _count(context: Context, subject: Subject, group: Group, unknown: bool) -> Cell:
    template = context.formats.events if unknown else context.formats.count
    return Cell(context.numbers.share(template, subject.value(group, "events"), subject.value(group, "n")))


LAYOUTS = {"estimand": estimand}
