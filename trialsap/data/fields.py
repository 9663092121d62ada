"""Splits delimited text into records and fields (RFC 4180, as people bend it), keeping each record's line."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from trialsap.core.columns import Bools, Ints
from trialsap.core.queries import refusal
from trialsap.data.sheet import Cells, trim

_QUOTE, _NEWLINE = ord('"'), ord("\n")
_WORD = 8
_MOST_WORDS = 4
_MOST_BITS = 21
_KEEP_BYTES = np.array([(1 << 8 * count) - 1 for count in range(_WORD + 1)], dtype=np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True, eq=False)
class Records:
    """Field `j` of record `i` lies between the marks `first[i] + j` and `first[i] + j + 1`, places in `text`."""

    text: bytes
    marks: Ints
    first: Ints
    counts: Ints
    lines: Ints
    blank: Bools

    def fields(self, record: int) -> list[str]:
        marks = self.marks[self.first[record] :][: self.counts[record] + 1].tolist()
        return [_unquote(self.text[start + 1 : end].decode()) for start, end in pairwise(marks)]

    def column(self, records: Ints, index: int) -> Cells:
        """One field of each record, blank where the record is too short."""
        present = self.counts[records] > index
        before = self.first[records]
        np.add(before, index, out=before, where=present)
        starts = self.marks[before]
        starts += 1
        lengths = self.marks[1:][before]
        lengths -= starts
        lengths *= present
        distinct, positions = _distinct(self.text, starts, lengths)
        return Cells.of_texts([_unquote(field.decode()) for field in distinct], positions)


def split(text: bytes, separator: str, name: str) -> Records:
    """The records of UTF-8 text whose lines end in a line feed."""
    text = b"".join((b"\n", text, b"" if text.endswith(b"\n") else b"\n", bytes(_WORD * _MOST_WORDS)))
    octets = np.frombuffer(text, dtype=np.uint8)
    newlines = np.flatnonzero(octets == _NEWLINE)
    marks = np.flatnonzero((octets == ord(separator)) | (octets == _NEWLINE))
    if b'"' in text:
        quotes = _quotes(text, octets, separator, name)
        marks = marks[np.searchsorted(quotes, marks) % 2 == 0]
    ends = np.flatnonzero(octets[marks] == _NEWLINE)
    starts = marks[ends[:-1]]
    empty = re.finditer(rb'\n[%s \t"]*+(?=\n)' % re.escape(separator.encode()), text)
    blank = np.isin(starts, [match.start() for match in empty])
    lines = np.arange(len(starts)) if len(ends) == len(newlines) else np.searchsorted(newlines, starts)
    return Records(text, marks, ends[:-1], np.diff(ends), lines + 1, blank)


def _quotes(text: bytes, octets: NDArray[np.uint8], separator: str, name: str) -> Ints:
    """The places where quoting opens and closes, in turn. A quote within a bare field (5'11") does neither."""
    quotes = np.flatnonzero(octets == _QUOTE)
    edges = [ord(separator), _NEWLINE, _QUOTE]
    paired = len(quotes) % 2 == 0
    if paired and np.isin(octets[quotes[::2] - 1], edges).all() and np.isin(octets[quotes[1::2] + 1], edges).all():
        return quotes
    edge, padding = re.escape(separator.encode()) + rb"\n", b"" if separator == " " else rb" *+"
    field = rb'[%s]%s=?(")(?:(?:[^"]++|"")*+(")%s(?=[%s]))?' % (edge, padding, padding, edge)
    bare = re.compile(rb'[^"%s]*+"' % edge)
    places = []
    for match in re.finditer(field, text):
        if match[2]:
            places += [match.start(1), match.start(2)]
        elif not bare.match(text, match.end(1)):
            line = text.count(b"\n", 0, match.start(1))
            raise refusal(
                name,
                f"row {line}: a quote opens a field and is not closed at its end."
                '\n  Close it, and double any quote within the field ("").',
            )
    return np.array(places, dtype=np.intp)


def _unquote(field: str) -> str:
    field = trim(field)
    if field.endswith('"') and field.startswith(('"', '="')) and field.count('"') > 1:
        return trim(field[field.index('"') + 1 : -1].replace('""', '"'))
    return field


def _distinct(text: bytes, starts: Ints, lengths: Ints) -> tuple[list[bytes], Ints]:
    """The distinct fields, and each row's position among them."""
    longest = int(lengths.max(initial=1))
    if longest > _WORD * _MOST_WORDS:
        seen: dict[bytes, int] = {}
        fields = (text[start : start + length] for start, length in zip(starts, lengths, strict=True))
        positions = np.fromiter((seen.setdefault(field, len(seen)) for field in fields), np.intp, len(starts))
        return list(seen), positions
    window = np.ndarray(len(text) - _WORD + 1, dtype="<u8", buffer=text, strides=(1,))
    words = [window[offset:][starts] for offset in range(0, longest, _WORD)]
    for index, word in enumerate(words):
        word &= _KEEP_BYTES[np.clip(np.arange(longest + 1) - index * _WORD, 0, _WORD)][lengths]
    examples, positions = _group(words)
    spans = zip(starts[examples].tolist(), lengths[examples].tolist(), strict=True)
    return [text[start : start + length] for start, length in spans], positions


def _group(words: list[NDArray[np.uint64]]) -> tuple[Ints, Ints]:
    """One row of each group of equal rows, and each row's group, by hashing: several times quicker than a sort.

    Each bucket keeps one row. The rows that differ from their bucket's are grouped in a smaller, further round.
    """
    count = len(words[0])
    bits = min(count.bit_length() + 1, _MOST_BITS)
    keys = np.full(count, count, dtype=np.uint64)
    for word in words:
        keys ^= word
        keys *= _MIXER
    keys >>= np.uint64(64 - bits)
    buckets = keys.view(np.int64)
    table = np.full(1 << bits, -1, dtype=np.intp)
    table[buckets] = np.arange(count)
    used = np.flatnonzero(table >= 0)
    examples = table[used]
    table[used] = np.arange(len(used))
    positions = table[buckets]
    strays = np.flatnonzero(np.logical_or.reduce([word[examples][positions] != word for word in words]))
    if not len(strays):
        return examples, positions
    more, others = _group([word[strays] for word in words])
    positions[strays] = others + len(examples)
    return np.concatenate((examples, strays[more])), positions
