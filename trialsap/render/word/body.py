"""The body of the document: each section on pages of the orientation that it needs."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

from trialsap.document.model import Document, Figure, Paragraph, Section, Table
from trialsap.render.grid import lay_out
from trialsap.render.images import Image, Images
from trialsap.render.text import heading
from trialsap.render.word import front, widths
from trialsap.render.word.markup import KEEP_WITH_NEXT, attribute, paragraph, run
from trialsap.render.word.styles import Margins, Styles
from trialsap.render.word.tables import table_xml

_PAPER = {"a4": (11906, 16838), "letter": (12240, 15840)}
_ROLES = {"body": "Normal", "subheading": "Heading2", "bullet": "ListBullet", "note": "TableNote", "code": "Code"}
_BULLET = '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr>'
_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
_EMU_PER_POINT = 12700
_HEADING_ROOM, _NOTES_ROOM = 70, 120
_SHORT_NOTES = 100
"""Footnotes of up to so many points stay on one page. Longer ones start under their table, and run on."""
_FEW_ROWS = 12


@dataclass(frozen=True)
class Page:
    """A page, in twentieths of a point."""

    orientation: str
    width: int
    height: int
    margins: Margins

    @property
    def text_width(self) -> int:
        return self.width - self.margins.left - self.margins.right

    @property
    def text_height(self) -> int:
        return self.height - self.margins.top - self.margins.bottom

    def xml(self) -> str:
        margins = " ".join(f'w:{side}="{size}"' for side, size in self.margins._asdict().items())
        return (
            f'<w:sectPr><w:headerReference w:type="default" r:id="{self.orientation}"/>'
            '<w:footerReference w:type="default" r:id="footer"/><w:type w:val="nextPage"/>'
            f'<w:pgSz w:w="{self.width}" w:h="{self.height}" w:orient="{self.orientation}"/>'
            f'<w:pgMar {margins} w:header="624" w:footer="567" w:gutter="0"/></w:sectPr>'
        )


def pages(document: Document, styles: Styles) -> dict[str, Page]:
    short, long = _PAPER[document.paper]
    sizes = {"portrait": (short, long), "landscape": (long, short)}
    return {name: Page(name, *size, styles.margins) for name, size in sizes.items()}


def image_name(place: tuple[int, int]) -> str:
    return f"figure{place[0] + 1}_{place[1] + 1}"


def body_xml(document: Document, styles: Styles, images: Images) -> str:
    paper = pages(document, styles)
    current = paper["portrait"]
    parts = [*front.title_page(document, styles), *front.contents(document, styles, current.text_width)]
    for index, section in enumerate(document.sections):
        writer = _SectionWriter(section, index, styles, images, paper)
        if index == 0 or writer.page is not current:
            # The properties of a run of pages stand in its last paragraph.
            parts[-1] = parts[-1].replace("</w:pPr>", current.xml() + "</w:pPr>", 1)
        current = writer.page
        parts += writer.parts()
    return "".join(parts) + current.xml()


class _SectionWriter:
    """One section as a list of paragraphs and tables that ends with a paragraph."""

    def __init__(self, section: Section, index: int, styles: Styles, images: Images, paper: dict[str, Page]) -> None:
        self.section, self.index, self.styles, self.images = section, index, styles, images
        self.grids = {at: lay_out(block) for at, block in enumerate(section.blocks) if isinstance(block, Table)}
        self.needs = {at: widths.column_needs(grid, styles.sizes) for at, grid in self.grids.items()}
        room = paper["portrait"].text_width / 20
        upright = all(widths.fits_upright(needs, room) for needs in self.needs.values())
        upright &= all(image.width < 1.25 * room for (at, _), image in images.items() if at == index)
        self.page = paper[section.orientation or ("portrait" if upright else "landscape")]

    def parts(self) -> list[str]:
        ids, name = self.styles.ids, front.bookmark_name(self.index)
        start = f'<w:bookmarkStart w:id="{self.index}" w:name="{name}"/>'
        title = f'{start}{run(heading(self.section))}<w:bookmarkEnd w:id="{self.index}"/>'
        parts = [paragraph(ids["Heading1"], title, KEEP_WITH_NEXT)]
        if self.section.subtitle:
            parts.append(paragraph(ids["Population"], run(self.section.subtitle), KEEP_WITH_NEXT))
        for at, block in enumerate(self.section.blocks):
            following = self.section.blocks[at + 1 : at + 2]
            if isinstance(block, Paragraph):
                parts.append(self._paragraph(block, bool(following) and not isinstance(following[0], Paragraph)))
            else:
                joined = bool(following) and self._is_short()
                parts += self._table(block, at, joined) if isinstance(block, Table) else self._figure(block, at)
                if following or not parts[-1].startswith("<w:p>"):
                    parts.append(paragraph(ids["TableGap"], "", KEEP_WITH_NEXT if joined else ""))
        return parts

    def _is_short(self) -> bool:
        """Whether the section is a few small tables, which should share a page."""
        rows = sum(len(grid.body) + len(grid.footnotes) for grid in self.grids.values())
        return rows <= _FEW_ROWS and not any(isinstance(block, Figure) for block in self.section.blocks)

    def _paragraph(self, block: Paragraph, introduces: bool) -> str:
        keep = KEEP_WITH_NEXT if block.role == "subheading" or (introduces and block.role == "body") else ""
        bullet = _BULLET if block.role == "bullet" else ""
        return paragraph(self.styles.ids[_ROLES[block.role]], run(block.text), keep + bullet)

    def _table(self, table: Table, at: int, joined: bool) -> list[str]:
        """`joined` keeps it on the page of what follows."""
        grid, sizes = self.grids[at], self.styles.sizes
        notes = [*grid.footnotes, *(("", note) for note in table.notes)]
        if not grid.header and not grid.body:
            return self._notes(notes, together=False)
        parts: list[str] = []
        for piece in widths.fit(grid, self.needs[at], sizes, self.page.text_width / 20):
            if parts:
                parts.append(paragraph(self.styles.ids["Heading2"], run("Continued"), KEEP_WITH_NEXT))
            widths.break_before_brackets(piece, sizes)
            whole = len(grid.body) < 50 and self._fits(widths.height(piece, sizes["TableText"]), notes)
            parts.append(
                table_xml(piece, self.styles, heading(self.section), whole=whole, has_notes=bool(notes) or joined)
            )
        return parts + self._notes(notes, together=self._notes_height(notes) < _SHORT_NOTES, joined=joined)

    def _fits(self, height: float, notes: Sequence[tuple[str, str]]) -> bool:
        """Whether so much, with these notes, is short enough to move to the next page rather than be split."""
        return height + self._notes_height(notes) < min(self.page.text_height / 20 - 1.5 * _HEADING_ROOM, 480)

    def _notes_height(self, notes: Sequence[tuple[str, str]]) -> float:
        size, room = self.styles.sizes["TableNote"], self.page.text_width / 20
        return sum(ceil(widths.ems(text) * size * 1.05 / room) * size * 1.2 + 2.5 for _, text in notes)

    def _notes(self, notes: Sequence[tuple[str, str]], *, together: bool, joined: bool = False) -> list[str]:
        ids = self.styles.ids
        return [
            paragraph(
                ids["TableNote"],
                run(mark, ids["NoteMark"]) + run(f" {text}" if mark else text),
                KEEP_WITH_NEXT if joined or (together and number < len(notes)) else "",
            )
            for number, (mark, text) in enumerate(notes, 1)
        ]

    def _figure(self, figure: Figure, at: int) -> list[str]:
        image, notes = self.images[self.index, at], [("", note) for note in figure.notes]
        room = self.page.text_height / 20 - _HEADING_ROOM - min(self._notes_height(notes), _NOTES_ROOM)
        scale = min(1, self.page.text_width / 20 / image.width, room / image.height)
        picture = _picture(image, scale, (self.index, at), figure.alt, self.section.id or self.section.title)
        shown = paragraph(self.styles.ids["Figure"], picture, KEEP_WITH_NEXT if notes else "")
        return [shown, *self._notes(notes, together=self._notes_height(notes) <= _NOTES_ROOM)]


def _picture(image: Image, scale: float, place: tuple[int, int], alt: str, title: str) -> str:
    size = f'cx="{int(image.width * scale * _EMU_PER_POINT)}" cy="{int(image.height * scale * _EMU_PER_POINT)}"'
    names = f'id="{place[0] * 10000 + place[1] + 1}" name="{attribute(title)}" descr="{attribute(alt)}"'
    return (
        f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {size}/><wp:docPr {names}/>'
        f'<wp:cNvGraphicFramePr><a:graphicFrameLocks xmlns:a="{_DRAWING}/main" noChangeAspect="1"/>'
        f'</wp:cNvGraphicFramePr><a:graphic xmlns:a="{_DRAWING}/main"><a:graphicData uri="{_DRAWING}/picture">'
        f'<pic:pic xmlns:pic="{_DRAWING}/picture"><pic:nvPicPr><pic:cNvPr {names}/><pic:cNvPicPr/></pic:nvPicPr>'
        f'<pic:blipFill><a:blip r:embed="{image_name(place)}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
        f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'
        "</pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )
