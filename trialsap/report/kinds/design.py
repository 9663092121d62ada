"""Sample sizes beside the SAP's own figures, and the boundaries of the interim looks."""

from collections.abc import Hashable, Iterator, Sequence

from trialsap.core.results import OVERALL, Result
from trialsap.core.wording import capitalised, in_sentence, listed
from trialsap.document.model import Block, Cell, Paragraph, Table
from trialsap.plan.design import DESIGN, FINAL, MONITORING, Monitoring
from trialsap.plan.outputs.kinds.design import DesignTables
from trialsap.plan.outputs.labels import from_name
from trialsap.report.context import Context, Laid
from trialsap.report.estimates import sentence
from trialsap.report.looks import design_fields, design_text, look_row, verdict
from trialsap.report.sheet import Heading, Line, table

_SIZES = {
    "overall_risk": "Overall risk (95% CI)",
    "overall_sd": "Overall SD",
    "missing_share": "No outcome",
    "inflation": "Inflation for the interim looks",
    "events": "Events",
    "sample_size": "To analyse",
    "recruited": "To recruit",
    "power": "Power",
}
_SOURCES = {
    ("planned", "stated"): "Stated in the SAP",
    ("planned", ""): "Calculated",
    ("reestimated", ""): "Re-estimated, blind",
}
_BOUNDS = {
    "information": "",
    "information_fraction": "Share of planned",
    "boundary_z": "Boundary z",
    "threshold": "P-value threshold",
    "alpha_spent": "Cumulative alpha",
    "futility_z": "Futility z",
}


def design(context: Context, output: DesignTables) -> Laid:
    shown, rows = output.shown(context.plan), context.results.where(outcome="", analysis=DESIGN)
    blocks: list[Block] = []
    for name in shown:
        blocks += _sizes(context, rows) if name == "sizes" else _boundaries(context, rows)
    title = listed("sample size" if name == "sizes" else "interim monitoring" for name in shown)
    return Laid(blocks, title=context.word(capitalised(title)))


def _sizes(context: Context, rows: Sequence[Result]) -> list[Table]:
    assert context.plan.design
    lines = []
    for name, spec in context.plan.design.calculations.items():
        own = [row for row in rows if row.method == name and row.term != "unrounded"]
        own = [row for row in own if context.shell or row.value is not None or row.status]
        lines.append(Line(spec.label or from_name(name), role="section", notes=(sentence(own[0].model),)))
        lines += _size_lines(context, own, by_arm=spec.allocation != 1, loss=bool(spec.loss))
    headings: dict[Hashable, Heading] = {key: Heading(context.word(text)) for key, text in _SOURCES.items()}
    return [table(context.word("Sample size"), (), lines, headings)]


def _size_lines(context: Context, rows: Sequence[Result], *, by_arm: bool, loss: bool) -> Iterator[Line]:
    """Equal arms share a line, and the number to recruit is left out where it is the number to analyse."""
    loss = loss or any((row.statistic, row.term) == ("recruited", "stated") for row in rows)
    for statistic, label in _SIZES.items():
        own = [row for row in rows if row.statistic == statistic and (loss or statistic != "recruited")]
        for arm in dict.fromkeys(row.arm for row in own):
            if by_arm or arm in ("", OVERALL, context.plan.data.control):
                whose = {"": "", OVERALL: " in all"}.get(arm, f", {arm}" if by_arm else " in each arm")
                cells: dict[Hashable, Cell] = {(r.level, r.term): _size(context, r) for r in own if r.arm == arm}
                yield Line(context.word(label + whose), 1, extra=cells)


def _size(context: Context, row: Result) -> Cell:
    texts = design_fields(context.numbers, row)
    text = texts["value"] if row.lower is None else f"{texts['value']} ({texts['lower']} to {texts['upper']})"
    if row.status or row.level != "reestimated" or row.n is None:
        return Cell(text, notes=tuple(filter(None, [row.note])))
    if row.statistic.startswith("overall"):
        population = in_sentence(context.population_label(row.population))
        return Cell(text, notes=(f"From {texts['n']} participants in all arms together ({population}).",))
    first = row.statistic == "power" or (row.statistic, row.arm) == ("sample_size", OVERALL)
    return Cell(text, notes=(sentence(row.model),) * first)


def _boundaries(context: Context, rows: Sequence[Result]) -> list[Block]:
    assert context.plan.design and context.plan.design.monitoring
    monitoring, rows = context.plan.design.monitoring, [row for row in rows if row.method == MONITORING]
    now, lines = look_row(context.results, "boundary_crossed"), []
    for level, title in (("planned", "As planned"), ("observed", "At the information observed")):
        own = [row for row in rows if row.level == level and row.statistic in _BOUNDS]
        if level == "planned" or (own and context.shell) or any(row.value is not None for row in own):
            lines.append(Line(context.word(title), role="section"))
            lines += _look_lines(context, own, now.time if now and level == "observed" else "")
    titles = {**_BOUNDS, "information": capitalised(monitoring.information.replace("_", " "))}
    headings: dict[Hashable, Heading] = {key: Heading(context.word(text)) for key, text in titles.items()}
    headings["stated"] = Heading(context.word("Stated in the SAP"))
    laid = table(context.word("Look"), (), lines, headings, [sentence(rows[0].model), _remark(monitoring)])
    found = verdict(context.plan, context.results)
    return [laid, *[Paragraph(found)] * bool(found)]


def _look_lines(context: Context, rows: Sequence[Result], now: str) -> Iterator[Line]:
    looks = list(dict.fromkeys(row.time for row in rows))
    for index, look in enumerate(looks):
        label = {FINAL: "Final", "interim": "Any interim look"}.get(look, f"Interim {look}")
        if now in looks and index >= looks.index(now):
            label += " (this look)" if look == now else " (to come)"
        own = [row for row in rows if row.time == look]
        cells: dict[Hashable, Cell] = {r.term or r.statistic: Cell(design_text(context.numbers, r)) for r in own}
        yield Line(label, 1, notes=tuple(dict.fromkeys(row.note for row in own if row.status)), extra=cells)


def _remark(monitoring: Monitoring) -> str:
    sided = "Harm crosses the boundary as benefit does. " if monitoring.sides == 2 else "Thresholds are one-sided. "
    return f"{sided}Estimates, intervals and p-values are not adjusted for the looks."


LAYOUTS = {"design": design}
