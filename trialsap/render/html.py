"""A Document as one HTML page that needs no other file."""

from base64 import b64encode
from pathlib import Path

from trialsap.core.shipped import shipped
from trialsap.document.model import Document, Table
from trialsap.render.grid import Grid, lay_out
from trialsap.render.images import Images, draw_figures
from trialsap.render.text import heading, printable
from trialsap.render.word.widths import PHRASES, break_before_brackets, column_needs, fit

_ROOM = 900.0
_SIZES = dict.fromkeys(("TableText", "TableSection", "TableHeading"), 13.5)
"""In pixels: the page's width, less an allowance for padding, and its tables' type."""


def _grid(table: Table) -> Grid:
    """As in Word, an interval goes below its estimate where the table would otherwise be wider than the page."""
    grid = lay_out(table)
    needs = column_needs(grid, _SIZES)
    break_before_brackets(fit(grid, needs, _SIZES, max(_ROOM, sum(needs[PHRASES])))[0], _SIZES)
    return grid


def write_html(document: Document, path: Path, images: Images | None = None) -> None:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(shipped("templates") / "html"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters.update(heading=heading, grid=_grid, base64=lambda data: b64encode(data).decode())
    environment.filters["kind"] = lambda block: type(block).__name__
    images = draw_figures(document) if images is None else images
    path.write_bytes(environment.get_template("report.html").render(document=document, images=images).encode())
