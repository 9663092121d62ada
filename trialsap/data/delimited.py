"""Delimited text as people save it: any usual encoding and separator, under any title rows."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Collection, Iterator
from pathlib import Path

import numpy as np

from trialsap.core.columns import Ints
from trialsap.core.dataset import Note
from trialsap.core.encodings import is_mostly_utf8
from trialsap.core.queries import Query, query, refusal
from trialsap.core.wording import counted
from trialsap.data.fields import Records, split
from trialsap.data.sheet import HEADER_SEARCH_ROWS, Sheet, find_header

_SEPARATORS = ",;\t| "
_SEP_LINE = re.compile(rb'"?sep=([\t -/:-@|~^])"?[,;\t ]*\n', re.IGNORECASE)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_delimited(path: Path, expected: Collection[str], encoding: str | None) -> Sheet:
    name = path.name
    text, notes = _as_utf8(path.read_bytes(), name, encoding)
    text = text.rstrip(b"\x1a\x00")
    if b"\r" in text:
        text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"\x00" in text:
        line = text.count(b"\n", 0, text.index(0)) + 1
        way_out = "Export the data again as text, Excel, SAS, Stata, SPSS or Parquet."
        raise refusal(name, f"row {line} holds a zero byte, so this is not text.\n  {way_out}")
    if not text or text.isspace():
        raise refusal(name, "the file is empty. Export the data again.")
    stated = _SEP_LINE.match(text)
    text = text[stated.end() - 1 :] if stated else text
    separator, line = _layout(text, stated[1].decode() if stated else _SEPARATORS, expected)
    *titles, text = text.split(b"\n", line)
    if separator == " " and re.match(rb" +[^ \n]|[^\n]*  ", text):
        text = re.sub(rb'("[^"\n]*")|^ +| +$|( ) +', rb"\1\2", text, flags=re.MULTILINE)
    records = split(b"\n" * len(titles) + text, separator, name)
    headers = records.fields(line)
    rows = np.flatnonzero(~records.blank)
    rows = rows[rows > line]
    faults = tuple(_uneven_rows(name, records, rows, len(headers), separator))
    notes += _loose_ends(name, records, rows, headers)
    return Sheet(
        name,
        headers,
        records.lines[rows],
        lambda index: records.column(rows, index),
        separator=separator,
        files=(path,),
        notes=tuple(notes),
        faults=faults,
    )


def _as_utf8(raw: bytes, name: str, stated: str | None) -> tuple[bytes, list[Note]]:
    """The text in UTF-8. A file's own mark comes first, then valid UTF-8, then the plan's encoding."""
    encoding = next((encoding for mark, encoding in _MARKS if raw.startswith(mark)), None) or _unmarked_utf16(raw)
    if encoding is None and (raw.isascii() or _is_utf8(raw)):
        return raw, []
    try:
        text = raw.decode(encoding or stated or ("utf-8" if is_mostly_utf8(raw) else "cp1252")).encode()
    except UnicodeError as error:
        if encoding is None and b"\x00" in raw:
            return raw, []
        line = raw.count(b"\n", 0, getattr(error, "start", 0)) + 1
        way_out = "Save the file as UTF-8, or name its encoding under data.encoding."
        raise refusal(name, f"row {line}: the text is not {encoding or stated or 'UTF-8'}.\n  {way_out}") from None
    guess = Note(name, "not UTF-8, so read as Windows-1252. If accents look wrong, set data.encoding.")
    return text, [] if encoding or stated else [guess]


def _unmarked_utf16(raw: bytes) -> str | None:
    even, odd = raw[:200:2], raw[1:200:2]
    if 2 * odd.count(0) > len(odd) and 0 not in even:
        return "utf-16-le"
    return "utf-16-be" if 2 * even.count(0) > len(even) and 0 not in odd else None


def _is_utf8(raw: bytes) -> bool:
    try:
        raw.decode()
    except UnicodeDecodeError:
        return False
    return True


def _layout(text: bytes, separators: str, expected: Collection[str]) -> tuple[str, int]:
    """The separator and the header's line from 0: those that show most expected names, or else the evenest rows."""
    lines = text[:4_000_000].decode(errors="ignore").split("\n", HEADER_SEARCH_ROWS)[:HEADER_SEARCH_ROWS]
    best, layout = (-1, 0, 0), (separators[0], 0)
    for separator in separators:
        if separator != separators[0] and not any(separator in line for line in lines):
            continue
        rows = [_record_at(lines, start, separator) for start in range(len(lines))]
        header, found = find_header(rows, expected)
        widths = Counter(len(row) for row in rows[header:] if len(row) > 1)
        score = (found, separator != " " and len(rows[header]) > 1, widths[len(rows[header])])
        if score > best:
            best, layout = score, (separator, header)
        if found and found == len(expected) and separator != " " and len(rows[header]) > 1:
            break
    return layout


def _record_at(lines: list[str], start: int, separator: str) -> list[str]:
    """The fields of a record that would begin on this line. A quoted header may run over several."""
    ended = (f"{line}\n" for line in lines[start:])
    try:
        return next(csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True), [])
    except csv.Error:
        return [field.strip(' "') for field in lines[start].split(separator)]


def _uneven_rows(name: str, records: Records, rows: Ints, width: int, separator: str) -> Iterator[Query]:
    """Rows whose values may stand under the wrong headers. One empty field at the end of every row is harmless."""
    counts = records.counts[rows]
    if (counts == width + 1).all() and not records.column(rows, width).filled.any():
        return
    mark = {"\t": "a tab", " ": "a space"}.get(separator, f"'{separator}'")
    if (long := rows[counts > width]).size:
        way_out = f"Remove the extra field, or put quotes around a value that holds {mark}."
        yield query(name, "", f"more fields than the header's {width}", way_out, lines=records.lines[long].tolist())
    if separator == " " and (short := rows[counts < width]).size:
        way_out = "Where spaces separate the fields, write NA for a missing value."
        yield query(name, "", f"fewer fields than the header's {width}", way_out, lines=records.lines[short].tolist())


def _loose_ends(name: str, records: Records, rows: Ints, headers: list[str]) -> Iterator[Note]:
    """Rows that end early or run on under empty headers, as a cut file or a stray separator leaves them."""
    named = max((index + 1 for index, header in enumerate(headers) if header), default=0)
    beyond = records.column(rows, named).filled if named < len(headers) else np.zeros(len(rows), dtype=bool)
    for odd, what in (
        (records.counts[rows] < named, "with fewer fields than the header; the absent ones were read as missing"),
        (beyond, "with a value beyond the last header, which was not read"),
    ):
        if odd.any():
            yield Note(name, f"{counted(int(odd.sum()), 'row')} (first: row {records.lines[rows[odd][0]]}) {what}.")
