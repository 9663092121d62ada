"""A table while it is laid out: lines, with a cell for each group and for any further columns."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Literal

from trialsap.core.results import OVERALL
from trialsap.document.model import Cell, Row, Table
from trialsap.report.numbers import NOT_RUN


@dataclass(frozen=True)
class Group:
    """A column of participants. `arm` and `level` are the keys of its results."""

    arm: str = OVERALL
    level: str = ""
    heading: str = ""
    above: str = ""
    size: str = ""


@dataclass
class Line:
    """`cells` cover the groups from the left, and `extra` holds the further columns' cells by their keys."""

    label: str = ""
    depth: int = 0
    cells: list[Cell] = field(default_factory=list)
    notes: tuple[str, ...] = ()
    role: Literal["body", "section", "label"] = "body"
    extra: dict[Hashable, Cell] = field(default_factory=dict)
    time_point: str = ""


@dataclass(frozen=True)
class Heading:
    """The heading of a column. Neighbours with the same `above` share it."""

    text: str
    above: str = ""
    notes: tuple[str, ...] = ()
    left: bool = False


def header(headings: Sequence[Heading]) -> tuple[Row, ...]:
    """One row of headings, or two where any has another above it."""
    own = [Cell(one.text, notes=one.notes, align="left" if one.left else None) for one in headings]
    if not any(one.above for one in headings):
        return (Row(tuple(own)),)
    top: list[Cell] = []
    for above, run in groupby(zip(headings, own, strict=True), key=lambda pair: pair[0].above):
        cells = [cell for _, cell in run]
        top += [Cell(above, columns=len(cells))] if above else [replace(cell, rows=2) for cell in cells]
    return Row(tuple(top)), Row(tuple(cell for one, cell in zip(headings, own, strict=True) if one.above))


def shared(texts: Sequence[str], columns: int) -> list[Cell]:
    """Cells that share a number of columns equally, from the left."""
    width = max(columns // len(texts), 1) if texts else 1
    return [Cell(text, columns=width) for text in texts[:columns]]


def table(
    heading: str,
    groups: Sequence[Group],
    lines: Sequence[Line],
    further: dict[Hashable, Heading] | None = None,
    notes: Iterable[str] = (),
) -> Table:
    """A further column that is empty is left out, and a footnote that all its cells have moves to its heading.

    The groups are left out if only further columns hold anything.
    """
    used = {key: one for key, one in (further or {}).items() if any(key in line.extra for line in lines)}
    groups = groups if not used or any(line.cells for line in lines) else ()
    common = {key: _common_notes([line.extra[key] for line in lines if key in line.extra]) for key in used}
    headings = [
        Heading(heading),
        *(Heading("\n".join(filter(None, [group.heading, group.size])), group.above) for group in groups),
        *(replace(one, notes=(*one.notes, *common[key])) for key, one in used.items()),
    ]
    body = tuple(_row(line, len(groups), common) for line in lines)
    return Table(header(headings), body, tuple(dict.fromkeys(notes)))


def with_time_points(plain: Table, lines: Sequence[Line], heading: str) -> Table:
    """The table of `lines` with a second column for their time points. A label that goes on is not repeated."""
    top, *lower = plain.header
    head = Row((top.cells[0], Cell(heading, rows=top.cells[0].rows), *top.cells[1:]))
    body, running = [], None
    for line, row in zip(lines, plain.body, strict=True):
        label, *others = row.cells
        if not others:
            cells = [replace(label, columns=label.columns + 1)]
        elif line.time_point and (line.label, line.depth) == running:
            cells = [Cell(), Cell(line.time_point, notes=label.notes), *others]
        else:
            cells = [label, Cell(line.time_point), *others]
        if line.label:
            running = (line.label, line.depth) if line.time_point else None
        body.append(replace(row, cells=tuple(cells)))
    return replace(plain, header=(head, *lower), body=tuple(body), label_columns=2)


def _common_notes(cells: Sequence[Cell]) -> tuple[str, ...]:
    """The reason for a missing number stays on its cell, unless others share it. What was not run has no say."""
    cells = [cell for cell in cells if cell.notes or any(mark.isdigit() or mark == "x" for mark in cell.text)] or cells
    cells = [cell for cell in cells if cell.text != NOT_RUN] or cells
    if len(cells) == 1:
        return tuple(note for note in cells[0].notes if not note.startswith(("Not ", "Withheld")))
    return tuple(note for note in cells[0].notes if all(note in cell.notes for cell in cells))


def _row(line: Line, groups: int, common: dict[Hashable, tuple[str, ...]]) -> Row:
    if line.role != "body" and not line.cells and not line.extra.keys() & common.keys():
        return Row((Cell(line.label, columns=1 + groups + len(common), notes=line.notes),), line.role, line.depth)
    padding = [Cell()] * (groups - sum(cell.columns for cell in line.cells))
    extra = [line.extra.get(key, Cell()) for key in common]
    kept = [
        replace(cell, notes=tuple(note for note in cell.notes if note not in moved))
        for cell, moved in zip(extra, common.values(), strict=True)
    ]
    said = {note for key, moved in common.items() if key in line.extra for note in moved}
    label = Cell(line.label, notes=tuple(note for note in line.notes if note not in said))
    return Row((label, *line.cells, *padding, *kept), line.role, line.depth)


def transposed(heading: str, groups: Sequence[Group], lines: Sequence[Line], notes: Iterable[str] = ()) -> Table:
    """The groups down the side, and the lines across the top under the labels that they stood below."""
    parents: list[Line] = []
    columns: dict[Hashable, Heading] = {}
    for index, line in enumerate(lines):
        parents = [parent for parent in parents if parent.depth < line.depth or _encloses(parent, line)]
        if line.cells and line.role == "body":
            above = ": ".join(parent.label for parent in parents)
            columns[index] = Heading(line.label, above, (*(n for p in parents for n in p.notes), *line.notes))
        parents.append(line)
    turned: list[Line] = []
    for position, group in enumerate(groups):
        if group.above and (position == 0 or groups[position - 1].above != group.above):
            turned.append(Line(group.above, role="section"))
        cells = {key: lines[key].cells[position] for key in columns if isinstance(key, int)}
        turned.append(Line(group.heading, int(bool(group.above)), extra=dict(cells.items())))
    return table(heading, (), turned, columns, notes)


def _encloses(parent: Line, line: Line) -> bool:
    return parent.role == "section" and line.role != "section" and parent.depth == line.depth
