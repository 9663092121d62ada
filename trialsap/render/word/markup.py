"""Runs, paragraphs and fields, as XML text."""

from html import escape

from docx.oxml.ns import nsdecls

from trialsap.render.text import one_line, printable

_NAMESPACES = (
    f'{nsdecls("w", "r", "wp")} xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
    ' xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml" mc:Ignorable="w15"'
)
KEEP_WITH_NEXT = "<w:keepNext/>"
TAB = "<w:r><w:tab/></w:r>"


def xml_part(tag: str, content: str) -> bytes:
    return (
        f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<w:{tag} {_NAMESPACES}>{content}</w:{tag}>'.encode()
    )


def attribute(text: str) -> str:
    """Text that can stand between quotes or tags, on one line."""
    return escape(one_line(text))


def run(text: str, style: str = "") -> str:
    if not text:
        return ""
    lines = escape(printable(text), quote=False).replace("\n", '</w:t><w:br/><w:t xml:space="preserve">')
    properties = f'<w:rPr><w:rStyle w:val="{style}"/></w:rPr>' if style else ""
    return f'<w:r>{properties}<w:t xml:space="preserve">{lines}</w:t></w:r>'


def paragraph(style: str, content: str = "", properties: str = "") -> str:
    """`properties` must come in the schema's order: keepNext, pageBreakBefore, numPr, tabs, ind, jc."""
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def field_start(instruction: str) -> list[str]:
    """What opens a field, as the content of three runs."""
    code = f'<w:instrText xml:space="preserve"> {instruction} </w:instrText>'
    return ['<w:fldChar w:fldCharType="begin"/>', code, '<w:fldChar w:fldCharType="separate"/>']


FIELD_END = '<w:fldChar w:fldCharType="end"/>'


def field(instruction: str, shown: str = "") -> str:
    """A field that shows `shown` until the word processor works it out."""
    start = "".join(f"<w:r>{part}</w:r>" for part in field_start(instruction))
    return f"{start}{run(shown)}<w:r>{FIELD_END}</w:r>"
