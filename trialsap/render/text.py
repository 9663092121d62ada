"""Text from a plan or from data, made fit to show."""

import re

from trialsap.document.model import Section

_LINE_ENDS = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
_FORBIDDEN = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Text with plain line ends, a space for a tab, and the replacement sign for what XML forbids or cannot show."""
    if text.isprintable():
        return text
    return _FORBIDDEN.sub("\ufffd", _LINE_ENDS.sub("\n", text.replace("\t", " ")))


def one_line(text: str) -> str:
    return " ".join(printable(text).split())


def heading(section: Section) -> str:
    """`Table 2: Primary outcome`."""
    return one_line(": ".join(part for part in (section.id, section.title) if part))
