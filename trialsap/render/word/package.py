"""The .docx file: its parts and its properties."""

import zipfile
from datetime import UTC
from io import BytesIO
from pathlib import Path

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.package import OpcPackage
from docx.opc.packuri import PackURI
from docx.opc.part import Part

from trialsap.core.shipped import shipped
from trialsap.document.model import Document
from trialsap.render.images import Images, draw_figures
from trialsap.render.text import one_line
from trialsap.render.word import front
from trialsap.render.word.body import body_xml, image_name, pages
from trialsap.render.word.markup import xml_part
from trialsap.render.word.styles import load_styles


def write_docx(document: Document, path: Path, *, template: Path | None = None, images: Images | None = None) -> None:
    """Write the Word file. The same document always gives the same bytes."""
    styles = load_styles(template)
    images = draw_figures(document) if images is None else images
    body = xml_part("document", f"<w:body>{body_xml(document, styles, images)}</w:body>")
    package = OpcPackage()
    main = Part(PackURI("/word/document.xml"), CONTENT_TYPE.WML_DOCUMENT_MAIN, body)
    package.relate_to(main, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)

    def add(name: str, relation: str, content_type: str, content: bytes, link: str = "") -> None:
        part = Part(PackURI(f"/word/{name}"), content_type, content)
        main.load_rel(relation, part, link or Path(name).stem)

    # Read as text, so that the line ends of a checkout on Windows change no byte of a report.
    settings, numbering = (
        (shipped("templates") / "word" / f"{name}.xml").read_text("utf-8").encode()
        for name in ("settings", "numbering")
    )
    add("settings.xml", RELATIONSHIP_TYPE.SETTINGS, CONTENT_TYPE.WML_SETTINGS, settings)
    add("numbering.xml", RELATIONSHIP_TYPE.NUMBERING, CONTENT_TYPE.WML_NUMBERING, numbering)
    add("styles.xml", RELATIONSHIP_TYPE.STYLES, CONTENT_TYPE.WML_STYLES, styles.xml)
    add("footer1.xml", RELATIONSHIP_TYPE.FOOTER, CONTENT_TYPE.WML_FOOTER, front.footer(styles), "footer")
    for number, (name, page) in enumerate(pages(document, styles).items(), 1):
        header = front.header(document, styles, page.text_width)
        add(f"header{number}.xml", RELATIONSHIP_TYPE.HEADER, CONTENT_TYPE.WML_HEADER, header, name)
    if styles.theme:
        add("theme/theme1.xml", RELATIONSHIP_TYPE.THEME, CONTENT_TYPE.OFC_THEME, styles.theme)
    for place, image in images.items():
        add(f"media/{image_name(place)}.png", RELATIONSHIP_TYPE.IMAGE, CONTENT_TYPE.PNG, image.png)
    _describe(package, document)
    _save(package, path)


def _describe(package: OpcPackage, document: Document) -> None:
    """The properties that Word shows under File, Info. Each holds at most 255 characters."""
    about = package.core_properties
    about.title = one_line(": ".join(part for part in (document.trial, document.title) if part))[:255]
    about.subject = one_line(document.subtitle)[:255]
    about.comments = one_line(document.mark)[:255]
    about.author = about.last_modified_by = "trialsap"
    about.created = about.modified = document.created.astimezone(UTC) if document.created.tzinfo else document.created


def _save(package: OpcPackage, path: Path) -> None:
    """Save with a fixed date on each entry of the archive."""
    dated = BytesIO()
    package.save(dated)
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name, (1980, 1, 1, 0, 0, 0))
            entry.create_system = 0
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED, 1)
