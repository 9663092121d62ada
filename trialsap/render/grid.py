"""A table with each cell at its column and its footnotes lettered."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from string import ascii_lowercase

from trialsap.document.model import Cell, Row, Table
from trialsap.render.text import printable


@dataclass(slots=True)
class Slot:
    """A cell in its place. A `covered` slot lies under a cell of an earlier row that spans it."""

    start: int
    columns: int = 1
    rows: int = 1
    text: str = ""
    marks: str = ""
    align: str = "centre"
    indent: int = 0
    covered: bool = False

    @property
    def end(self) -> int:
        return self.start + self.columns


@dataclass(frozen=True)
class Line:
    """A row whose slots fill every column."""

    slots: list[Slot]
    role: str


@dataclass(frozen=True)
class Grid:
    """`footnotes` are pairs of letter and text, in reading order."""

    header: list[Line]
    body: list[Line]
    columns: int
    label_columns: int
    footnotes: list[tuple[str, str]]


def letter(index: int) -> str:
    """a to z, then aa, ab and so on."""
    rounds, place = divmod(index, 26)
    return (letter(rounds - 1) if rounds else "") + ascii_lowercase[place]


def lay_out(table: Table) -> Grid:
    """Place the cells. A short row is filled with empty cells, but a heading alone in its row spans the table."""
    notes: dict[str, int] = {}
    header = _place(table.header, table.label_columns, notes)
    body = _place(table.body, table.label_columns, notes)
    columns = max((line.slots[-1].end for line in header + body if line.slots), default=1)
    for line in body:
        if line.role != "body" and len(line.slots) == 1 and line.slots[0].rows == 1 and not line.slots[0].covered:
            line.slots[0].columns = columns
    for line in header + body:
        line.slots.extend(Slot(at) for at in range(line.slots[-1].end if line.slots else 0, columns))
    footnotes = [(letter(index), printable(text)) for text, index in notes.items()]
    return Grid(header, body, columns, min(table.label_columns, columns), footnotes)


def _place(rows: Sequence[Row], label_columns: int, notes: dict[str, int]) -> list[Line]:
    lines = []
    above: dict[int, Slot] = {}
    for number, row in enumerate(rows):
        slots: list[Slot] = []
        cells, at = list(reversed(row.cells)), 0
        while cells or any(start >= at for start in above):
            if at in above:
                slot = Slot(at, above[at].columns, above[at].rows - 1, covered=True)
            else:
                slot = _slot(cells.pop() if cells else Cell(), at, label_columns, notes)
                slot.rows = min(slot.rows, len(rows) - number)
                slot.indent = row.indent if at == 0 else 0
            slots.append(slot)
            at = slot.end
        above = {slot.start: slot for slot in slots if slot.rows > 1}
        lines.append(Line(slots, row.role))
    return lines


def _slot(cell: Cell, at: int, label_columns: int, notes: dict[str, int]) -> Slot:
    indexes = sorted({notes.setdefault(note, len(notes)) for note in cell.notes if note}) if cell.notes else ()
    align = cell.align or ("left" if at < label_columns else "centre")
    return Slot(at, max(cell.columns, 1), cell.rows, printable(cell.text), ",".join(map(letter, indexes)), align)


def part_of(grid: Grid, columns: Sequence[int]) -> Grid:
    """The table with only these columns. A spanning cell keeps its text over what is left of it."""

    def cut(line: Line) -> Line:
        slots = []
        for slot in line.slots:
            kept = [at for at, column in enumerate(columns) if slot.start <= column < slot.end]
            if kept:
                slots.append(replace(slot, start=kept[0], columns=len(kept)))
        return Line(slots, line.role)

    labels = sum(column < grid.label_columns for column in columns)
    return Grid([*map(cut, grid.header)], [*map(cut, grid.body)], len(columns), labels, grid.footnotes)
