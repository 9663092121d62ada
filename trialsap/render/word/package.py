"""The .docx file: its parts, their relationships and its properties (ECMA-376 part 2)."""

import zipfile
from collections.abc import Iterable
from datetime import UTC
from pathlib import Path
from typing import NamedTuple

from trialsap.core.shipped import shipped
from trialsap.document.model import Document
from trialsap.render.images import Images, draw_figures
from trialsap.render.word import front
from trialsap.render.word.body import body_xml, image_name, pages
from trialsap.render.word.markup import DECLARATION, MAIN, RELATIONSHIPS, attribute
from trialsap.render.word.styles import Styles, load_styles

_SCHEMAS = "http://schemas.openxmlformats.org"
_OFFICE = "application/vnd.openxmlformats-officedocument"
_NAMESPACES = (
    f'xmlns:w="{MAIN}" xmlns:r="{RELATIONSHIPS}" xmlns:wp="{_SCHEMAS}/drawingml/2006/wordprocessingDrawing"'
    f' xmlns:mc="{_SCHEMAS}/markup-compatibility/2006" xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml"'
    ' mc:Ignorable="w15"'
)


class _Part(NamedTuple):
    id: str
    name: str
    relation: str
    content_type: str
    content: bytes | str


def write_docx(document: Document, path: Path, *, template: Path | None = None, images: Images | None = None) -> None:
    """Write the Word file. The same document always gives the same bytes."""
    styles = load_styles(template)
    images = draw_figures(document) if images is None else images
    text = f"<w:document {_NAMESPACES}><w:body>{body_xml(document, styles, images)}</w:body></w:document>"
    main_type = f"{_OFFICE}.wordprocessingml.document.main+xml"
    top = [_Part("main", "word/document.xml", f"{RELATIONSHIPS}/officeDocument", main_type, text), *_about(document)]
    inner = _word_parts(document, styles, images)
    entries = {
        "[Content_Types].xml": _content_types(top + inner),
        "_rels/.rels": _relationships(top, ""),
        "word/_rels/document.xml.rels": _relationships(inner, "word/"),
        **{part.name: part.content for part in top + inner},
    }
    with zipfile.ZipFile(path, "w") as package:
        for name, content in entries.items():
            entry = zipfile.ZipInfo(name, (1980, 1, 1, 0, 0, 0))
            entry.create_system = 0
            method = zipfile.ZIP_STORED if name.endswith(".png") else zipfile.ZIP_DEFLATED
            package.writestr(entry, DECLARATION + content if isinstance(content, str) else content, method, 3)


def _word_parts(document: Document, styles: Styles, images: Images) -> list[_Part]:
    def part(name: str, kind: str, content: bytes | str, file: str = "") -> _Part:
        content_type = f"{_OFFICE}.wordprocessingml.{kind}+xml"
        return _Part(name, f"word/{file or name}.xml", f"{RELATIONSHIPS}/{kind}", content_type, content)

    folder = shipped("templates") / "word"
    parts = [part(name, name, (folder / f"{name}.xml").read_bytes()) for name in ("settings", "numbering")]
    parts.append(part("styles", "styles", styles.xml))
    parts.append(part("footer", "footer", f"<w:ftr {_NAMESPACES}>{front.footer(styles)}</w:ftr>", "footer1"))
    for number, (name, page) in enumerate(pages(document, styles).items(), 1):
        header = f"<w:hdr {_NAMESPACES}>{front.header(document, styles, page.text_width)}</w:hdr>"
        parts.append(part(name, "header", header, f"header{number}"))
    if styles.theme:
        theme = _Part("theme", "word/theme/theme1.xml", f"{RELATIONSHIPS}/theme", f"{_OFFICE}.theme+xml", styles.theme)
        parts.append(theme)
    for place, image in images.items():
        name = image_name(place)
        parts.append(_Part(name, f"word/media/{name}.png", f"{RELATIONSHIPS}/image", "image/png", image.png))
    return parts


def _about(document: Document) -> list[_Part]:
    """The properties that Word shows under File, Info."""
    created = document.created.astimezone(UTC) if document.created.tzinfo else document.created
    when = f'xsi:type="dcterms:W3CDTF">{created:%Y-%m-%dT%H:%M:%S}Z'
    title = attribute(": ".join(part for part in (document.trial, document.title) if part)[:250])
    core = (
        f'<cp:coreProperties xmlns:cp="{_SCHEMAS}/package/2006/metadata/core-properties"'
        ' xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"'
        ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">'
        f"<dc:title>{title}</dc:title><dc:subject>{attribute(document.subtitle[:250])}</dc:subject>"
        f"<dc:creator>trialsap</dc:creator><dc:description>{attribute(document.mark)}</dc:description>"
        f"<cp:lastModifiedBy>trialsap</cp:lastModifiedBy><dcterms:created {when}</dcterms:created>"
        f"<dcterms:modified {when}</dcterms:modified></cp:coreProperties>"
    )
    application = (
        f'<Properties xmlns="{_SCHEMAS}/officeDocument/2006/extended-properties">'
        "<Application>trialsap</Application></Properties>"
    )
    relation = f"{_SCHEMAS}/package/2006/relationships/metadata/core-properties"
    extended = f"{RELATIONSHIPS}/extended-properties"
    return [
        _Part(
            "core", "docProps/core.xml", relation, "application/vnd.openxmlformats-package.core-properties+xml", core
        ),
        _Part("app", "docProps/app.xml", extended, f"{_OFFICE}.extended-properties+xml", application),
    ]


def _relationships(parts: Iterable[_Part], folder: str) -> str:
    links = (f'<Relationship Id="{p.id}" Type="{p.relation}" Target="{p.name.removeprefix(folder)}"/>' for p in parts)
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{"".join(links)}</Relationships>'


def _content_types(parts: Iterable[_Part]) -> str:
    overrides = "".join(f'<Override PartName="/{part.name}" ContentType="{part.content_type}"/>' for part in parts)
    return (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>'
    )
