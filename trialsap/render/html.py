"""A Document as one HTML page that needs no other file."""

from base64 import b64encode
from pathlib import Path

from trialsap.core.shipped import shipped
from trialsap.document.model import Document
from trialsap.render.grid import lay_out
from trialsap.render.images import Images, draw_figures
from trialsap.render.text import heading, printable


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
    environment.filters.update(heading=heading, grid=lay_out, base64=lambda data: b64encode(data).decode())
    environment.filters["kind"] = lambda block: type(block).__name__
    images = draw_figures(document) if images is None else images
    path.write_bytes(environment.get_template("report.html").render(document=document, images=images).encode())
