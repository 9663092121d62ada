"""The templates' markup as the sections of a document. What comes from the plan is escaped, so it stays text."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from lxml import etree
from markupsafe import Markup

from trialsap.authoring.sap.prose import Prose
from trialsap.core.shipped import shipped
from trialsap.core.wording import capitalised, in_sentence, listed, number_text
from trialsap.document.model import Block, Cell, Paragraph, Row, Section, Table
from trialsap.plan.model import Plan
from trialsap.plan.outputs.labels import from_name
from trialsap.render.text import printable
from trialsap.report.estimates import sentence

_ROLES: dict[str, Any] = {"p": "body", "h2": "subheading", "li": "bullet", "small": "note", "code": "code"}


def method_sections(plan: Plan) -> list[Section]:
    """Numbered in order. A section of which the plan says nothing is left out."""
    ready: list[list[Block]] = []

    def insert(blocks: Iterable[Block]) -> Markup:
        ready.append(list(blocks))
        return Markup('<insert at="{}"/>').format(len(ready) - 1)

    environment = Environment(
        loader=FileSystemLoader(shipped("templates") / "sap"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: type(value)(printable(value)) if type(value) in (str, Markup) else value,
    )
    filters = (capitalised, in_sentence, listed, sentence, from_name)
    environment.filters.update({one.__name__: one for one in filters}, number=number_text)
    environment.globals.update(plan=plan, say=Prose(plan), insert=insert)
    root = etree.fromstring(environment.get_template("sap.xml").render())
    return [
        Section("", f"{number}. {part.get('title')}", tuple(_blocks(part, ready)), orientation="portrait")
        for number, part in enumerate(root, 1)
    ]


def _blocks(section: Any, ready: list[list[Block]]) -> Iterator[Block]:
    for element in section:
        if element.tag == "insert":
            yield from ready[int(element.get("at"))]
        elif element.tag == "table":
            header, *body = map(_row, element)
            yield Table((header,), tuple(body), label_columns=len(header.cells))
        elif text := _text(element):
            yield Paragraph(text, _ROLES[element.tag])


def _row(row: Any) -> Row:
    return Row(tuple(Cell(_text(cell)) for cell in row), row.get("role", "body"))


def _text(element: Any) -> str:
    """A run of white space is one space, and `<br/>` ends a line."""
    lines = (re.sub(r"[ \n]+", " ", text or "").strip() for text in (element.text, *(part.tail for part in element)))
    return "\n".join(filter(None, lines))
