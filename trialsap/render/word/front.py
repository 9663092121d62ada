"""The title page, the contents, and the header and footer."""

from trialsap.document.model import Document
from trialsap.render.text import heading
from trialsap.render.word.markup import FIELD_END, TAB, field, field_start, paragraph, run, xml_part
from trialsap.render.word.styles import Styles


def bookmark_name(index: int) -> str:
    return f"_Toc9{index:08}"


def title_page(document: Document, styles: Styles) -> list[str]:
    ids = styles.ids
    lines = (("Title", document.trial), ("Subtitle", document.subtitle), ("ReportName", document.title))
    parts = [paragraph(ids[style], run(text)) for style, text in lines if text]
    for label, value in document.facts:
        parts.append(paragraph(ids["ReportFact"], run(label, ids["FactLabel"]) + TAB + run(value)))
    return parts


def contents(document: Document, styles: Styles, width: int) -> list[str]:
    """A link to each section, with a page reference that is empty until the word processor has laid out the pages.

    LibreOffice fills such references on opening unless they are inside a TOC field, so only Word is given that field.
    """
    if not document.sections:
        return []
    parts = [paragraph(styles.ids["TOCHeading"], run("Contents"), "<w:pageBreakBefore/>")]
    layout = f'<w:tabs><w:tab w:val="right" w:pos="{width}"/></w:tabs>'
    for index, section in enumerate(document.sections):
        name = bookmark_name(index)
        page = field(f"PAGEREF {name} \\h")
        entry = f'<w:hyperlink w:anchor="{name}" w:history="1">{run(heading(section))}{TAB}{page}</w:hyperlink>'
        start = "".join(map(_for_word, field_start('TOC \\o "1-1" \\h \\z'))) if index == 0 else ""
        parts.append(paragraph(styles.ids["TOC1"], start + entry, layout))
    return [*parts, paragraph(styles.ids["TableGap"], _for_word(FIELD_END))]


def _for_word(content: str) -> str:
    choice = f'<mc:Choice Requires="w15">{content}</mc:Choice><mc:Fallback/>'
    return f"<w:r><mc:AlternateContent>{choice}</mc:AlternateContent></w:r>"


def header(document: Document, styles: Styles, width: int) -> bytes:
    stops = "".join(f'<w:tab w:val="clear" w:pos="{stop}"/>' for stop in styles.header_tabs if stop != width)
    mark = TAB + run(document.mark, styles.ids["ReportMark"]) if document.mark else ""
    name = " – ".join(part for part in (document.trial, document.title) if part)
    layout = f'<w:tabs>{stops}<w:tab w:val="right" w:pos="{width}"/></w:tabs>'
    return xml_part("hdr", paragraph(styles.ids["Header"], run(name) + mark, layout))


def footer(styles: Styles) -> bytes:
    place = run("Page ") + field("PAGE", "1") + run(" of ") + field("NUMPAGES", "1")
    return xml_part("ftr", paragraph(styles.ids["Footer"], place))
