"""The styles of a report: the shipped ones, or a unit's own with the shipped ones that it lacks."""

import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.package import OpcPackage
from docx.opc.part import Part
from docx.oxml.ns import qn
from lxml import etree

from trialsap.core.problems import CallError, Problem
from trialsap.core.shipped import shipped

Element = Any
W = qn("w:")
_NO_WIDER_THAN_ARIAL = {"arial", "helvetica", "calibri", "calibri light", "cambria", "times new roman", "garamond"}
_WIDE = {"verdana", "courier new", "dejavu sans", "lucida sans", "lucida console", "bookman old style"}


class Margins(NamedTuple):
    """In twentieths of a point."""

    top: int = 1304
    right: int = 1134
    bottom: int = 1191
    left: int = 1134


@dataclass(frozen=True)
class Styles:
    """`ids` maps a shipped style's id to the id of the style of that name in `xml`, which differs by language.

    `sizes` gives, for each style, the size in points at which Arial is at least as wide as its text.
    """

    xml: bytes
    ids: Mapping[str, str]
    sizes: Mapping[str, float]
    theme: bytes | None
    margins: Margins
    header_tabs: tuple[int, ...]


def check_template(path: Path) -> None:
    """Raise `CallError` if the styles of this file cannot be used."""
    load_styles(path)


def load_styles(template: Path | None) -> Styles:
    ours = _parse((shipped("templates") / "word" / "styles.xml").read_bytes())
    sheet, theme, margins = (ours, None, Margins()) if template is None else _read_template(template)
    ids = {style.get(W + "styleId"): style.get(W + "styleId") for style in ours.iter(W + "style")}
    if template is not None:
        ids = _add_missing(sheet, ours)
    by_id = {style.get(W + "styleId"): style for style in sheet.iter(W + "style")}
    sizes = {name: _arial_size(sheet, by_id, actual) for name, actual in ids.items()}
    xml = etree.tostring(sheet, xml_declaration=True, encoding="UTF-8", standalone=True)
    stops = (tab.get(W + "pos", "") for tab in by_id[ids["Header"]].iter(W + "tab"))
    tabs = tuple(int(stop) for stop in stops if stop.isdecimal())
    return Styles(xml, {name: escape(actual) for name, actual in ids.items()}, sizes, theme, margins, tabs)


def _parse(xml: bytes) -> Element:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_blank_text=True)
    root = etree.fromstring(xml, parser)
    if root.getroottree().docinfo.doctype:
        raise ValueError("Word writes no document type")
    return root


def _read_template(path: Path) -> tuple[Element, bytes | None, Margins]:
    way_out = "Open it in Word, save it as a Word Document (.docx) or Word Template (.dotx), and give that file."
    try:
        with path.open("rb") as file:
            main = OpcPackage.open(file).main_document_part
        sheet = _parse(main.part_related_by(RELATIONSHIP_TYPE.STYLES).blob)
        if sheet.tag != W + "styles":
            raise ValueError("not the styles of a Word document")
        return sheet, _theme(main), _margins(_parse(main.blob))
    except FileNotFoundError:
        message = "there is no such template. Check the path after --template."
    except OSError as error:
        message = f"the template cannot be read ({error.strerror}). Give a .docx or .dotx file that you can open."
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        message = f"the template is not a .docx or .dotx file, or it is damaged or has a password. {way_out}"
    except (KeyError, ValueError, AttributeError, etree.XMLSyntaxError):
        message = f"the template holds no Word styles that can be read. {way_out}"
    raise CallError(Problem(str(path), message))


def _theme(main: Part) -> bytes | None:
    """The fonts and colours that styles refer to, with a plain fill in place of any picture."""
    try:
        theme = _parse(main.part_related_by(RELATIONSHIP_TYPE.THEME).blob)
    except KeyError:
        return None
    for fill in list(theme.iter("{*}blipFill")):
        fill.clear()
        fill.tag = fill.tag.replace("blipFill", "noFill")
    return etree.tostring(theme, xml_declaration=True, encoding="UTF-8", standalone=True)


def _margins(document: Element) -> Margins:
    found = document.find(f"{W}body/{W}sectPr/{W}pgMar")
    texts = [] if found is None else [found.get(W + side, "") for side in Margins._fields]
    usable = texts and all(text.isdecimal() and int(text) <= 3402 for text in texts)
    return Margins(*map(int, texts)) if usable else Margins()


def _name(style: Element) -> tuple[str, str]:
    name = style.find(W + "name")
    return style.get(W + "type", "paragraph"), "" if name is None else name.get(W + "val", "").casefold()


def _add_missing(sheet: Element, ours: Element) -> dict[str, str]:
    """Add our styles where the sheet has none of that name. Its numbering goes, as each heading has its own id."""
    etree.strip_elements(sheet, W + "numPr")
    theirs = {_name(style): style.get(W + "styleId", "") for style in sheet.iter(W + "style")}
    taken, names = set(theirs.values()), {name for _, name in theirs}
    ids, added = {}, []
    for style in ours.findall(W + "style"):
        own = style.get(W + "styleId")
        ids[own] = theirs.get(_name(style)) or (f"Trialsap{own}" if own in taken else own)
        if _name(style) not in theirs:
            added.append(style)
    for style in added:
        style.set(W + "styleId", ids[style.get(W + "styleId")])
        style.attrib.pop(W + "default", None)
        if _name(style)[1] in names:
            style.find(W + "name").set(W + "val", f"{style.find(W + 'name').get(W + 'val')} (trialsap)")
        for link in style.iter(W + "basedOn", W + "next"):
            link.set(W + "val", ids[link.get(W + "val")])
        sheet.append(style)
    return ids


def _inherited(sheet: Element, by_id: Mapping[str, Element], style_id: str, tag: str) -> Iterator[Element]:
    """A run property as the style, each of its ancestors and then the document's defaults set it."""
    seen = set()
    while style_id in by_id and style_id not in seen:
        seen.add(style_id)
        yield from by_id[style_id].findall(f"{W}rPr/{W}{tag}")
        parent = by_id[style_id].find(W + "basedOn")
        style_id = "" if parent is None else parent.get(W + "val")
    yield from sheet.findall(f"{W}docDefaults/{W}rPrDefault/{W}rPr/{W}{tag}")


def _arial_size(sheet: Element, by_id: Mapping[str, Element], style_id: str) -> float:
    sizes = (size.get(W + "val", "") for size in _inherited(sheet, by_id, style_id, "sz"))
    points = next((int(size) / 2 for size in sizes if size.isdecimal() and int(size)), 10)
    fonts = (f.get(W + "asciiTheme") or f.get(W + "ascii") for f in _inherited(sheet, by_id, style_id, "rFonts"))
    font = next(filter(None, fonts), "").casefold()
    return points * (1 if font in _NO_WIDER_THAN_ARIAL else 1.25 if font in _WIDE else 1.1)
