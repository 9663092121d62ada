"""The outputs of a masked or pooled plan, with what is left out of them said."""

from collections.abc import Collection, Iterator

from trialsap.audit.pruning import LEFT_OUT
from trialsap.plan.model import Plan
from trialsap.plan.outputs import Need, OutputSpec, needs
from trialsap.plan.outputs.items import items, walk
from trialsap.plan.outputs.kinds.effects import Effects
from trialsap.plan.outputs.kinds.text import Parts, Text

IN_PART = "Part of this output is left out, to keep the blind."


def tidied(plan: Plan, blind: Plan, reduced: Collection[str]) -> Iterator[OutputSpec]:
    """`reduced` are the ids of the outputs that lost a part. One that now only repeats earlier tables goes."""
    shown: set[Need] = set()
    for planned, output in zip(plan.report or (), blind.report or (), strict=True):
        thinned = blind.pooled or needs(plan, planned) != needs(blind, output)
        kept, earlier = [], set(shown)
        for index, piece in enumerate(output.pieces()):
            own = piece.needs(blind) if isinstance(piece, Effects) else set()
            if not (thinned and own and own <= (shown if blind.pooled else earlier) and _only_outcomes(blind, piece)):
                kept.append(index)
            shown |= own
        if not kept:
            title = "" if "{" in output.title else output.title
            yield Text(id=output.id, kind="text", title=title, text=LEFT_OUT)
            continue
        if isinstance(output, Parts):
            output = output.model_copy(update={"parts": [output.parts[index] for index in kept]})
        if output.id in reduced and getattr(output, "text", "") != LEFT_OUT:
            output = output.model_copy(update={"notes": [*output.notes, IN_PART]})
        yield output


def _only_outcomes(plan: Plan, output: OutputSpec) -> bool:
    assert isinstance(output, Effects)
    rows = [item.row for item in walk(items(plan, output.outcomes))]
    return not any(row.variable or row.count or row.ticks or row.exclusions or row.cells or row.at for row in rows)
