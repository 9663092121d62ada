"""Tables and paragraphs as plain text, for a terminal."""

import textwrap
from collections.abc import Iterable, Iterator
from string import ascii_lowercase

from trialsap.document.model import Block, Cell, Paragraph, Table
from trialsap.render.text import one_line

_WIDTH = 100


def plain_text(blocks: Iterable[Block]) -> str:
    """A table's cells are set in columns by their position, so only a whole row may span them."""
    shown = [block for block in blocks if isinstance(block, Table | Paragraph)]
    return "\n\n".join("\n".join(_table(one)) if isinstance(one, Table) else _wrapped(one.text) for one in shown)


def _table(table: Table) -> Iterator[str]:
    letters: dict[str, str] = {}

    def text(cell: Cell) -> str:
        marks = [letters.setdefault(note, ascii_lowercase[len(letters) % 26]) for note in cell.notes]
        return one_line(cell.text) + (f" [{','.join(marks)}]" if marks else "")

    rows = [["  " * row.indent + text(row.cells[0]), *map(text, row.cells[1:])] for row in (*table.header, *table.body)]
    widths = [max(len(row[i]) for row in rows if len(row) == len(rows[0])) for i in range(len(rows[0]))]
    for index, (label, *cells) in enumerate(rows, 1):
        yield "  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]).rstrip()
        if index == len(table.header):
            yield "-" * (sum(widths) + 2 * len(widths) - 2)
    yield from (_wrapped(f"[{letter}] {note}") for note, letter in letters.items())
    yield from map(_wrapped, table.notes)


def _wrapped(text: str) -> str:
    return textwrap.fill(one_line(text), _WIDTH)
