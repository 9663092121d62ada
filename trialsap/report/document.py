"""The whole document: each output under its heading, then the closing sections."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import cache

from trialsap.core.dataset import Note
from trialsap.core.results import Result, Results
from trialsap.core.wording import in_sentence, listed
from trialsap.document.model import Block, Document, Paragraph, Section, Table
from trialsap.plan.model import Plan
from trialsap.plan.outputs import OutputSpec, needs
from trialsap.plan.outputs.base import modules_of
from trialsap.plan.outputs.kinds.design import unplaced_design
from trialsap.report.closing import closing_sections, departed
from trialsap.report.context import Context, Laid, Layout
from trialsap.report.numbers import NOT_ESTIMABLE, Numbers, typical_spreads
from trialsap.report.outcomes import analysis_label
from trialsap.report.quoting import with_quotes


def build_document(
    plan: Plan,
    results: Results,
    outputs: Sequence[OutputSpec],
    *,
    facts: Sequence[tuple[str, str]] = (),
    notes: Sequence[Note] = (),
    mark: str = "",
    changes: Sequence[tuple[str, str]] = (),
    created: datetime,
    shell: bool = False,
) -> Document:
    """`results` holds the rows of the analyses and those measured for `outputs`. A `shell` shows placeholders."""
    variables = {name: outcome.variable for name, outcome in plan.outcomes.items() if outcome.variable}
    binary = {outcome for outcome, name in variables.items() if plan.variables[name].type.kind == "boolean"}
    numbers = Numbers(plan.formats, shell, typical_spreads(results), variables, binary)
    whole = Context(plan, results, Results(), numbers, changes=changes)
    own: dict[str, list[Result]] = {}
    for row in results:
        own.setdefault(row.analysis, []).append(row)

    def context_of(output: OutputSpec) -> Context:
        numbers = replace(whole.numbers, formats=plan.formats.changed_by(output.formats))
        return replace(whole, own=Results(own.get(output.id, ())), numbers=numbers, id=output.id)

    shown = [*outputs, *unplaced_design(plan)]
    sections = [_section(output, [context_of(piece) for piece in (output, *output.pieces())]) for output in shown]
    sections += closing_sections(whole, outputs, notes)
    title = whole.word("Table shells" if shell else "Statistical report")
    return Document(
        plan.trial.name, title, plan.trial.title, tuple(facts), tuple(sections), created, mark, plan.formats.paper
    )


@cache
def _layouts() -> dict[str, Layout]:
    return {kind: one for module in modules_of(f"{__package__}.kinds") for kind, one in module.LAYOUTS.items()}


def _section(output: OutputSpec, contexts: Sequence[Context]) -> Section:
    """`contexts` are the output's, and then those of its pieces."""
    pieces = [_laid(context, piece) for context, piece in zip(contexts[1:], output.pieces(), strict=True)]
    if output.kind != "parts":
        worded, laid = pieces[0]
        blocks, title = list(laid.blocks), worded.title or laid.title
    else:
        worded, said = with_quotes(contexts[0], output)
        blocks, title = _parts(contexts[0], pieces), worded.title
        blocks += [Paragraph(note, "note") for note in (*worded.notes, *said)]
    populations = list(dict.fromkeys(name for _, laid in pieces for name in laid.populations))
    subtitle = _subtitle(contexts[0], worded, populations)
    if output.kind != "parts" and worded.subtitle is None:
        subtitle = ". ".join(filter(None, [_outcome_line(contexts[0], laid.outcome, title), subtitle]))
    if output.post_hoc:
        subtitle = ". ".join(filter(None, [subtitle, contexts[0].word("Post hoc")]))
    blocks += _post_hoc_note(contexts[0], output)
    return Section(output.id, title, tuple(blocks), subtitle, output.orientation)


def _outcome_line(context: Context, outcome: str, title: str) -> str:
    named = outcome.partition(" (")[0].casefold() in title.casefold()
    return "" if named else f"{context.word('Outcome')}: {outcome}"


def _post_hoc_note(context: Context, output: OutputSpec) -> list[Block]:
    """Names the post hoc analyses on which an output draws, whatever its kind."""
    if not context.changes or output.kind == "departures":
        return []
    keys = sorted(needs(context.plan, output))
    rows = [row for one, name, by in keys for row in context.results.where(outcome=one, analysis=name, subgroup=by)]
    names = departed(context, rows, "post hoc")
    return [Paragraph(f"Post hoc analyses, not in the signed plan: {'; '.join(names)}.", "note")] if names else []


def _parts(context: Context, pieces: Sequence[tuple[OutputSpec, Laid]]) -> list[Block]:
    """Where the parts have different populations, each names its own."""
    alike = len({tuple(laid.populations) for _, laid in pieces if laid.populations}) < 2
    blocks: list[Block] = []
    for piece, laid in pieces:
        subtitle = piece.subtitle or ("" if alike else _subtitle(context, piece, laid.populations))
        blocks += [
            Paragraph(text, "subheading") for text in [" – ".join(filter(None, [piece.title, subtitle]))] if text
        ]
        blocks += laid.blocks
    return blocks


def _subtitle(context: Context, output: OutputSpec, populations: Sequence[str]) -> str:
    if output.subtitle is not None:
        return output.subtitle
    labels = [context.population_label(name) for name in populations]
    parts = [f"{context.word('Population')}: {listed(labels)}"] if labels else []
    name = getattr(output, "analysis", None)
    if isinstance(name, str) and name in context.plan.sensitivity:
        label = analysis_label(context, name)
        if label not in labels and label.casefold() not in output.title.casefold():
            parts.append(f"{context.word('Analysis')}: {in_sentence(label)}")
    return ". ".join(parts)


def _laid(context: Context, piece: OutputSpec) -> tuple[OutputSpec, Laid]:
    """A piece with its quotes written out, and its blocks with its own notes below the last."""
    worded, said = with_quotes(context, piece)
    laid = _layouts()[piece.kind](context, worded)
    blocks = [_explained(block) for block in laid.blocks]
    already = " ".join(note for block in blocks if not isinstance(block, Paragraph) for note in block.notes)
    notes = (*worded.notes, *(note for note in said if note not in already))
    if blocks and not isinstance(blocks[-1], Paragraph):
        blocks[-1] = replace(blocks[-1], notes=(*blocks[-1].notes, *notes))
    else:
        blocks += [Paragraph(note, "note") for note in notes]
    return worded, replace(laid, blocks=blocks)


def _explained(block: Block) -> Block:
    if isinstance(block, Table):
        cells = (cell.text for row in block.body for cell in row.cells[block.label_columns :])
        if any(NOT_ESTIMABLE in text.replace("(", " ").replace(")", " ").split() for text in cells):
            return replace(block, notes=(*block.notes, f"{NOT_ESTIMABLE}: not estimable."))
    return block
