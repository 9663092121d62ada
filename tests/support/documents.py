"""Small documents, and the Word files that they become."""

from datetime import UTC, datetime

import docx

from trialsap.document.model import Cell, Document, Row, Section, Table
from trialsap.render import write_docx


def row(*cells, **options):
    return Row(tuple(cell if isinstance(cell, Cell) else Cell(cell) for cell in cells), **options)


def table(header, *body, **options):
    return Table((header,), body, **options)


def document(*blocks, **options):
    """A section for each block, from `Table 1` on."""
    sections = tuple(
        block if isinstance(block, Section) else Section(f"Table {number}", "Results", (block,))
        for number, block in enumerate(blocks, 1)
    )
    created = datetime(2024, 3, 1, 9, 30, tzinfo=UTC)
    return Document("TRIAL", "Statistical report", "A trial", (("Registration", "X1"),), sections, created, **options)


def word(folder, report, **options):
    """The report as Word, opened again."""
    write_docx(report, folder / "report.docx", **options)
    return docx.Document(folder / "report.docx")
