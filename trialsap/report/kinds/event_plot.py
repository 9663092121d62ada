"""The dot plot of events."""

from collections.abc import Iterator, Sequence

from trialsap.core.results import OVERALL, Result
from trialsap.core.ticks import round_step
from trialsap.core.wording import counted
from trialsap.document.charts import Axis, Forest, ForestRow, Key, Mark, Strip
from trialsap.plan.analyses import Analysis
from trialsap.plan.outputs.comparisons import comparisons
from trialsap.plan.outputs.kinds.event_plot import EventPlot
from trialsap.plan.outputs.kinds.forest import effects_of
from trialsap.plan.outputs.rows import Estimate
from trialsap.report.context import Context, Laid
from trialsap.report.estimates import Found, Wording, chosen
from trialsap.report.forests import estimate_strip, marks_of, paged
from trialsap.report.numbers import statistic_of
from trialsap.report.plots import pen_of, percent_text


def event_plot(context: Context, output: EventPlot) -> Laid:
    plan, wording = context.plan, Wording(context)
    by = output.by or plan.data.arm
    pens = {arm: pen_of(plan, by, arm) for arm in context.in_order(plan.variables[by].type.shown_levels)}
    analysis = next(iter(comparisons(plan, output)), None)
    statistic = effects_of(analysis, analysis.methods[0])[0].statistic if analysis else ""
    rows, largest = [], 0.0
    estimates: list[tuple[str, Found]] = []
    for line in context.measured(statistic="participants", arm=OVERALL):
        terms = line.series["terms"]
        shares = {row.arm: row.value or 0 for row in context.measured(outcome=line.outcome, statistic="proportion")}
        if terms and output.at_least and not context.shell and max(map(shares.__getitem__, pens)) < output.at_least:
            continue
        largest = max(largest, *shares.values())
        label, indent = terms[-1] if terms else output.label, max(len(terms) - 1, 0)
        dots = () if context.shell else tuple(Mark(shares[arm], interval=False, pen=pen) for arm, pen in pens.items())
        counts = {row.arm: row.value for row in context.measured(outcome=line.outcome, statistic="participants")}
        described = (label, " / ".join(context.numbers.count(counts[arm]) for arm in pens), dots)
        found = _estimates(context, analysis, line) if analysis else []
        estimates += [(label, one) for one in found]
        cells = [
            (marks_of(one.row) if one.row.statistic == statistic else (), _text(wording, one, statistic))
            for one in found
        ]
        rows.append(
            ForestRow((*described, *(cells[0] if len(cells) == 1 else ())), len(terms) < len(output.terms), indent)
        )
        if len(cells) > 1:
            rows += [
                ForestRow((f.row.arm, "", (), *own), False, indent + 1) for f, own in zip(found, cells, strict=True)
            ]
    step = round_step(largest, 5)
    dotted = Axis("Participants (%)", 0, None if context.shell else min((largest // step + 1) * step, 1), "percent")
    columns: list[str | Strip] = [output.heading, context.word("Number"), Strip("", dotted)]
    if analysis:
        drawn = [found for _, found in estimates if found.row.statistic == statistic]
        columns.append(estimate_strip(context, statistic, [found.row for found in drawn], output.x_range, ("", "")))
        columns.append(wording.titled(context.word(statistic_of(statistic).label), drawn).replace(" (", "\n("))
    sizes = {row.arm: context.numbers.count(row.value) for row in context.measured(outcome="", statistic="size")}
    legend = tuple(Key(f"{arm} (N = {sizes[arm]})", pen, "point") for arm, pen in pens.items())
    chart = Forest(tuple(columns), tuple(rows), legend, output.orientation == "landscape")
    alt = f"Dot plot of the percentage of participants with each event, in the groups {'; '.join(pens)}."
    figures = paged(
        chart,
        alt,
        [f"Number: participants, as {' / '.join(pens)}.", *_notes(wording, output, estimates), *wording.remarks()],
    )
    return Laid(figures, [output.population or plan.default_population], "Participants with each event")


def _estimates(context: Context, analysis: Analysis, line: Result) -> list[Found]:
    rows = [row for row in context.measured(outcome=line.outcome) if row.method]
    return [Found(row, analysis) for row in chosen(Estimate(), analysis, rows)]


def _text(wording: Wording, found: Found, statistic: str) -> str:
    return wording.cell(found, named=found.row.statistic != statistic).text


def _notes(wording: Wording, output: EventPlot, estimates: Sequence[tuple[str, Found]]) -> Iterator[str]:
    yield "A participant counts once in each row, however many events they had."
    if output.at_least:
        yield f"Only events that at least {percent_text(output.at_least)} of some group had are shown."
    for row in wording.context.measured(statistic="undecided"):
        yield f"Not counted: {counted(int(row.value or 0), 'event')} not known to meet the condition."
    labels: dict[str, dict[str, None]] = {}
    for label, found in estimates:
        for note in wording.notes(found):
            labels.setdefault(note, {})[label] = None
    for note, own in labels.items():
        yield note if len(own) == len(dict(estimates)) else f"{'; '.join(own)}: {note}"


LAYOUTS = {"event_plot": event_plot}
