"""A table as WordprocessingML. Its look is in the named styles; only structure is set on the table itself."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, takewhile

from trialsap.render.grid import Line, Slot
from trialsap.render.word.markup import KEEP_WITH_NEXT, attribute, paragraph, run
from trialsap.render.word.styles import Styles
from trialsap.render.word.widths import INDENT, Fitted

_LONGEST_GROUP = 10
_ALIGN = {"left": '<w:jc w:val="left"/>', "centre": '<w:jc w:val="center"/>', "right": '<w:jc w:val="right"/>'}
_NO_RULE = '<w:tcBorders><w:bottom w:val="nil"/></w:tcBorders>'
_RULE = '<w:tcBorders><w:bottom w:val="single" w:sz="4" w:space="0" w:color="auto"/></w:tcBorders>'
_LOOK = (
    '<w:tblLook w:val="0620" w:firstRow="1" w:lastRow="0" w:firstColumn="0" w:lastColumn="0" w:noHBand="1"'
    ' w:noVBand="1"/>'
)


def table_xml(table: Fitted, styles: Styles, title: str, *, whole: bool, has_notes: bool) -> str:
    """`whole` keeps the table on one page. Otherwise no page holds just one or two of its first or last rows."""
    edges = [0, *(round(edge * 20) for edge in accumulate(table.widths))]
    columns = "".join(f'<w:gridCol w:w="{edges[at + 1] - edges[at]}"/>' for at in range(table.grid.columns))
    rows = [*_header_rows(table, styles, edges), *_body_rows(table, styles, edges, whole, has_notes)]
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{styles.ids["TrialTable"]}"/><w:tblW w:w="{edges[-1]}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/>{_LOOK}<w:tblCaption w:val="{attribute(title[:250])}"/></w:tblPr>'
        f"<w:tblGrid>{columns}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def _header_rows(table: Fitted, styles: Styles, edges: list[int]) -> Iterator[str]:
    lines = table.grid.header
    for number, line in enumerate(lines):
        cells = []
        for slot in line.slots:
            lowest = number + slot.rows >= len(lines)
            style = "TableSpanner" if slot.columns > 1 and slot.text and not lowest else "TableHeading"
            # Word gives a style's first-row rule to every repeating row, and other programs only to the first.
            rule = "" if len(lines) == 1 else _RULE if lowest else _NO_RULE
            text = _text(slot, style, styles, table.small, keep=True)
            cells.append(_cell(slot, edges, f'{rule}<w:vAlign w:val="bottom"/>', text))
        yield f"<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>{''.join(cells)}</w:tr>"


def _body_rows(table: Fitted, styles: Styles, edges: list[int], whole: bool, has_notes: bool) -> Iterator[str]:
    lines = table.grid.body
    grouped = _inside_groups(lines)
    for number, line in enumerate(lines):
        after = len(lines) - number - 1
        keep = whole or number < 2 or after < 3 or _leads_on(line) or number in grouped if after else has_notes
        style = "TableSection" if line.role == "section" else "TableText"
        cells = (_cell(slot, edges, "", _text(slot, style, styles, table.small, keep)) for slot in line.slots)
        # A row that is taller than a page would lose its end if it could not split.
        rule = "" if any(len(slot.text) > 1200 for slot in line.slots) else "<w:trPr><w:cantSplit/></w:trPr>"
        yield f"<w:tr>{rule}{''.join(cells)}</w:tr>"


def _inside_groups(lines: Sequence[Line]) -> set[int]:
    """The rows, bar the last, of each short group: a row with those that are indented or have no label below it.

    Of a long group, only the first row is kept with the next.
    """
    depths = [float(line.slots[0].indent) if line.slots[0].text else math.inf for line in lines]
    found: set[int] = set()
    for start, depth in enumerate(depths):
        size = sum(1 for _ in takewhile(depth.__lt__, depths[start + 1 : start + _LONGEST_GROUP + 1]))
        found.update(range(start, start + (size if size < _LONGEST_GROUP else 1)))
    return found


def _leads_on(line: Line) -> bool:
    return line.role != "body" or any(1 < slot.rows < 12 for slot in line.slots)


def _cell(slot: Slot, edges: list[int], properties: str, content: str) -> str:
    span = f'<w:gridSpan w:val="{slot.columns}"/>' if slot.columns > 1 else ""
    merge = "<w:vMerge/>" if slot.covered else '<w:vMerge w:val="restart"/>' if slot.rows > 1 else ""
    width = f'<w:tcW w:w="{edges[slot.end] - edges[slot.start]}" w:type="dxa"/>'
    return f"<w:tc><w:tcPr>{width}{span}{merge}{properties}</w:tcPr>{content}</w:tc>"


def _text(slot: Slot, style: str, styles: Styles, small: bool, keep: bool) -> str:
    indent = f'<w:ind w:left="{round(slot.indent * INDENT * 20)}"/>' if slot.indent else ""
    # In a section's row only the label is bold, as a bold p-value would read as a significant one.
    style = "TableSectionValue" if style == "TableSection" and slot.start else style
    content = run(slot.text) + run(slot.marks, styles.ids["NoteMark"])
    properties = f"{KEEP_WITH_NEXT if keep else ''}{indent}{_ALIGN[slot.align]}"
    return paragraph(styles.ids[style + ("Small" if small else "")], content, properties)
