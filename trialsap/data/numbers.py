"""Numbers as people write them: with a decimal point or comma, and with or without marks between thousands."""

import re
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from trialsap.data.parsed import Fault, Parsed
from trialsap.data.sheet import Cells

_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:([, '])\d{3})(?:\1\d{3})*(?:\.\d*)?", re.ASCII)
_OPEN = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_SWAP_MARKS = str.maketrans(".,", ",.")

NOT_A_NUMBER = Fault("is not a number")
_TWO_READINGS = Fault(
    "may have a decimal mark or a mark between thousands",
    "Set data.decimal to point or comma, or save the numbers with no mark between thousands.",
)


def _value(text: str, mark: str) -> float | None:
    text = text.translate(_TYPOGRAPHY)
    text = text.translate(_SWAP_MARKS) if mark == "comma" else text
    if _PLAIN.fullmatch(text):
        return float(text)
    grouped = _GROUPED.fullmatch(text)
    return float(text.replace(grouped[1], "")) if grouped else None


def decimal_marks(texts: Iterable[str]) -> list[str]:
    """The decimal mark of each text that reads under only one of the two."""
    marked = (text for text in texts if "," in text or "." in text)
    readings = ([mark for mark in ("point", "comma") if _value(text, mark) is not None] for text in marked)
    return [marks[0] for marks in readings if len(marks) == 1]


def parse_numbers(
    cells: Cells,
    positions: Sequence[int],
    parsed: Parsed,
    *,
    stated: str | None,
    separator: str,
    file_marks: Callable[[], set[str]],
) -> None:
    """Read the texts at `positions`. A column has one decimal mark: the plan's, or else what its values show."""
    where = np.array(positions, dtype=np.intp)
    parsed.values[where] = cells.numbers[where]
    written = where[np.isnan(cells.numbers[where])].tolist()
    texts = [cells.texts[index] for index in written]
    plain = all(map(_PLAIN.fullmatch, texts))
    if plain and (stated == "point" or (stated is None and separator == ",")):
        parsed.values[written] = list(map(float, texts))
    else:
        mark, unsure = (stated, "") if stated else _column_mark(texts, separator, file_marks)
        other = Fault(f"does not have the decimal {mark} of the other values", "Use one decimal mark throughout.")
        for index, text in zip(written, texts, strict=True):
            if any(sign in text for sign in unsure) and _OPEN.fullmatch(text.translate(_TYPOGRAPHY)):
                parsed.refuse(_TWO_READINGS, [index])
            elif (value := _value(text, mark)) is None:
                parsed.refuse(other if decimal_marks([text]) else NOT_A_NUMBER, [index])
            else:
                parsed.values[index] = value
    parsed.refuse(NOT_A_NUMBER, np.flatnonzero(np.isinf(parsed.values)).tolist())


def _column_mark(texts: Sequence[str], separator: str, file_marks: Callable[[], set[str]]) -> tuple[str, str]:
    """The decimal mark, and the marks that still leave a value such as 1,250 in doubt."""
    if shown := decimal_marks(texts):
        mark = max(("point", "comma"), key=shown.count)
    elif not any("," in text or "." in text for text in texts):
        return "point", ""
    elif len(elsewhere := file_marks()) == 1:
        (mark,) = elsewhere
    else:
        return "point", ".," if elsewhere or separator == ";" else ","
    # Among decimal commas, 1.250 is as likely a stray decimal point as a thousand, unless other values group so.
    groups = any("." in text and decimal_marks([text]) == ["comma"] for text in texts)
    return mark, "." if mark == "comma" and not groups else ""
