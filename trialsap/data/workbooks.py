"""Excel and OpenDocument workbooks."""

import html
import re
import zipfile
from collections.abc import Collection, Iterator
from datetime import date, datetime, time
from pathlib import Path
from typing import Any

import numpy as np

from trialsap.core.problems import suggest
from trialsap.core.queries import refusal
from trialsap.data.sheet import HEADER_SEARCH_ROWS, Cells, Sheet, cell_text, find_header, fold

MOST_UNPACKED_BYTES = 2_000_000_000
_CELL = re.compile(rb"<(?:\w+:)?c ([^>]*[^/])>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)<")


def read_workbook(path: Path, expected: Collection[str], sheet: str | None) -> Sheet:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
                raise refusal(path.name, "the workbook unpacks to more than 2 GB. Save its sheets as CSV files.")
    with path.open("rb") as file:
        book = CalamineWorkbook.from_filelike(file)
    visible = [entry.name for entry in book.sheets_metadata if entry.visible == SheetVisibleEnum.Visible]
    matches = [name for name in book.sheet_names if fold(name) == fold(sheet)] if sheet else visible
    if not matches:
        raise refusal(path.name, f"no sheet '{sheet}'.{suggest(sheet or '', book.sheet_names)}")
    name = f"{path.name}, sheet '{matches[0]}'"
    page = book.get_sheet_by_name(matches[0])
    if page.start is None:
        raise refusal(name, "the sheet is empty. Name the one that holds the data under 'sheet'.")
    grid: list[list[Any]] = page.to_python(skip_empty_area=False)
    for row, column, text in _unreadable_cells(path, matches[0]):
        grid += [[""] * len(grid[0]) for _ in range(row + 1 - len(grid))]
        if column < len(grid[row]):
            grid[row][column] = text
    header, _ = find_header([list(map(cell_text, row)) for row in grid[:HEADER_SEARCH_ROWS]], expected)
    headers = list(map(cell_text, grid[header]))
    kept = [index for index in range(header + 1, len(grid)) if any(map(cell_text, grid[index]))]
    for (top, left), (bottom, _) in page.merged_cell_ranges or ():
        for row in range(top + 1, min(bottom + 1, len(grid))):
            if top > header and left < len(headers):
                grid[row][left] = grid[top][left]
    lines = np.array(kept, dtype=np.intp) + 1
    return Sheet(name, headers, lines, lambda index: _cells([grid[row][index] for row in kept]), files=(path,))


def _cells(values: list[Any]) -> Cells:
    """Among dates with times, a bare date is midnight: a workbook stores the two alike."""
    if any(type(value) is datetime for value in values):
        values = [datetime.combine(value, time()) if type(value) is date else value for value in values]
    return Cells.of_values(values)


def _unreadable_cells(path: Path, sheet: str) -> Iterator[tuple[int, int, str]]:
    """The errors (#DIV/0!) and uncalculated formulas of an .xlsx sheet, which would otherwise read as blanks."""
    xml = _sheet_xml(path, sheet)
    if b't="e"' not in xml and not _FORMULA.search(xml):
        return
    for cell in _CELL.finditer(xml):
        attributes, content = cell.groups()
        value = _VALUE.search(content)
        uncalculated = not value and _FORMULA.search(content) and not re.search(rb't="(inlineStr|str)"', attributes)
        if (uncalculated or b't="e"' in attributes) and (place := re.search(rb'\br="([A-Z]+)(\d{1,7})"', attributes)):
            column = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(place[1])))
            yield int(place[2]) - 1, column - 1, value[1].decode() if value else "#UNCALCULATED FORMULA"


def _sheet_xml(path: Path, sheet: str) -> bytes:
    try:
        with zipfile.ZipFile(path) as archive:
            sheets = _elements(archive.read("xl/workbook.xml"), "sheet")
            links = _elements(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
            link = {entry["name"]: entry["id"] for entry in sheets}[sheet]
            target = {entry["Id"]: entry["Target"] for entry in links}[link]
            return archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    except (KeyError, zipfile.BadZipFile):
        return b""


def _elements(xml: bytes, tag: str) -> list[dict[str, str]]:
    found = re.findall(rf"<(?:\w+:)?{tag} ([^>]*)>", xml.decode(errors="replace"))
    return [{key: html.unescape(value) for key, value in re.findall(r'(\w+)="([^"]*)"', text)} for text in found]
