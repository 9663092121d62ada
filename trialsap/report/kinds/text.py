"""Text, grids and the departures from the plan."""

import re
from dataclasses import replace
from itertools import groupby

from trialsap.document.model import Cell, Paragraph
from trialsap.plan.outputs import outputs
from trialsap.plan.outputs.kinds.text import Departures, Grid, GridColumn, GridRow, Text
from trialsap.plan.outputs.picking import address_fault, addressed
from trialsap.report import closing
from trialsap.report.context import Context, Laid
from trialsap.report.estimates import Wording, is_test
from trialsap.report.numbers import NOT_ESTIMABLE
from trialsap.report.quoting import find
from trialsap.report.rounding import placeholder
from trialsap.report.sheet import Group, Line, shared, table


def text(context: Context, output: Text) -> Laid:
    pieces = [" ".join(piece.split()) for piece in re.split(r"\n\s*\n|\n(?=- )", output.text) if piece.strip()]
    return Laid([Paragraph(piece[2:], "bullet") if piece.startswith("- ") else Paragraph(piece) for piece in pieces])


def grid(context: Context, output: Grid) -> Laid:
    wording = Wording(context)
    lines = [_grid_line(wording, output, row) for row in output.rows]
    common = _shared_notes([cell for line in lines for cell in line.cells])
    for line in lines:
        own = [note for note in _shared_notes(line.cells) if note not in common and line.label]
        line.notes += tuple(own)
        moved = {*common, *own}
        line.cells = [replace(cell, notes=tuple(n for n in cell.notes if n not in moved)) for cell in line.cells]
    groups = [Group(heading=column.heading, above=column.above) for column in output.columns]
    laid = table(output.heading, groups, lines, notes=[*common, *wording.remarks()])
    if not wording.shown and all(len(row.cells or "") in (0, len(groups)) for row in output.rows):
        wordy = any(len(cell.text) > 30 for line in lines for cell in line.cells)
        laid = replace(laid, label_columns=1 + len(groups) * wordy)
    return Laid([laid], list(dict.fromkeys(found.analysis.population for found in wording.shown)))


def _shared_notes(cells: list[Cell]) -> list[str]:
    """The footnotes that several cells, and all that have any, share."""
    noted = [cell.notes for cell in cells if cell.notes]
    return [note for note in noted[0] if all(note in notes for notes in noted)] if len(noted) > 1 else []


def _grid_line(wording: Wording, output: Grid, row: GridRow) -> Line:
    """Neighbouring cells that hold the same result in the same way are joined."""
    if row.section is not None:
        return Line(row.section, notes=tuple(row.note), role="section")
    if row.cells is not None:
        return Line(row.label, 0, shared(row.cells, len(output.columns)), tuple(row.note))
    runs = [
        list(run)
        for _, run in groupby(output.columns, lambda column: (output.keys(row, column), row.cell or column.cell))
    ]
    cells = [replace(_grid_cell(wording, output, row, run[0]), columns=len(run)) for run in runs]
    return Line(row.label, 0, cells, tuple(row.note))


def _grid_cell(wording: Wording, output: Grid, row: GridRow, column: GridColumn) -> Cell:
    context, keys, template = wording.context, output.keys(row, column), row.cell or column.cell
    found = find(context, output, keys)
    if found is None:
        analysis = addressed(context.plan, output, keys)
        if analysis is None or address_fault(analysis, keys):
            return Cell()
        return (
            Cell(placeholder(2)) if context.shell else Cell(NOT_ESTIMABLE, notes=("The analysis gave no such result.",))
        )
    return wording.cell(found, template or ("{p}" if is_test(found.row) else None))


def departures(context: Context, output: Departures) -> Laid:
    return Laid([closing.departures(context, outputs(context.plan))], title=context.word("Departures from the plan"))


LAYOUTS = {"text": text, "grid": grid, "departures": departures}
