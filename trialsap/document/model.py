"""The parts of a document."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal


@dataclass(frozen=True)
class Cell:
    """One cell. `notes` are footnotes in full; the renderer letters them in reading order, each text once.

    A newline in `text` is a line break. A cell with `rows` above 1 covers the cells below it, which are left out.
    `align` None is left in the table's label columns and centred elsewhere.
    """

    text: str = ""
    columns: int = 1
    rows: int = 1
    notes: tuple[str, ...] = ()
    align: Literal["left", "centre", "right"] | None = None


@dataclass(frozen=True)
class Row:
    """A row of cells. A `section` has a bold label. It and a `label` row stay on the page of the next row."""

    cells: tuple[Cell, ...]
    role: Literal["body", "section", "label"] = "body"
    indent: int = 0


@dataclass(frozen=True)
class Table:
    """A table whose first `label_columns` hold words. `notes` are unlettered lines below it."""

    header: tuple[Row, ...]
    body: tuple[Row, ...]
    notes: tuple[str, ...] = ()
    label_columns: int = 1


@dataclass(frozen=True)
class Paragraph:
    text: str
    role: Literal["body", "subheading", "bullet", "note", "code"] = "body"


class Chart:
    """The base of the plain values that describe a drawing."""


@dataclass(frozen=True)
class Figure:
    """A chart with its alternative text. `notes` are lines below it."""

    chart: Chart
    alt: str
    notes: tuple[str, ...] = ()


Block = Table | Paragraph | Figure


@dataclass(frozen=True)
class Section:
    """One output, or one of the closing sections, which have no `id`. `subtitle` names the population.

    `orientation` None leaves the choice to the width of the tables.
    """

    id: str
    title: str
    blocks: tuple[Block, ...]
    subtitle: str = ""
    orientation: Literal["portrait", "landscape"] | None = None


@dataclass(frozen=True)
class Document:
    """`facts` are the label and value pairs of the title page. `mark`, such as "Simulated data", is on every page."""

    trial: str
    title: str
    subtitle: str
    facts: tuple[tuple[str, str], ...]
    sections: tuple[Section, ...]
    created: datetime
    mark: str = ""
    paper: Literal["a4", "letter"] = "a4"
