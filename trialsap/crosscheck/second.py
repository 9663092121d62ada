"""Two files of results compared, such as trialsap's and those that a second statistician programmed."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from trialsap.core.csv_text import unguarded
from trialsap.core.problems import DataError, Problem
from trialsap.core.queries import refusal
from trialsap.core.results import KEYS, MAIN
from trialsap.core.wording import listed, number_text
from trialsap.crosscheck.comparison import AGREES, DISAGREES, QUANTITIES, Line
from trialsap.crosscheck.rounding import Reported, read_number, with_dropped_zeros
from trialsap.data import Sheet, read_sheet
from trialsap.data.sheet import fold

ONLY_IN = ("only in A", "only in B")
AMBIGUOUS, NOT_COMPARED = "ambiguous", "not compared"
_USUAL = dict.fromkeys(KEYS, "") | {"analysis": MAIN}


@dataclass(frozen=True, eq=False)
class Row:
    """`keys`, `texts` and `numbers` hold the columns that the file has. `complete` marks a file of trialsap's own."""

    keys: Mapping[str, str]
    texts: Mapping[str, str]
    numbers: Mapping[str, Reported | None]
    complete: bool

    @property
    def key(self) -> tuple[str, ...]:
        return tuple(self.keys.get(name, "") for name in KEYS)


def read_results(path: Path) -> list[Row]:
    """Any file that can be read as data, with some of the columns of `results.csv`. Raises DataError."""
    sheet = read_sheet(path, expected=(*KEYS, *QUANTITIES))
    if sheet.faults:
        raise DataError(sheet.faults)
    keys, texts = _columns(sheet, KEYS), _columns(sheet, QUANTITIES)
    for found, names in ((keys, KEYS), (texts, QUANTITIES)):
        if not found:
            raise refusal(path.name, f"has none of the columns {listed(names, 'or')}. Name its columns as these.")
    complete = bool(sheet.find("format_version"))
    numbers = _numbers(sheet, texts, keys, complete)
    return [
        Row(
            {name: unguarded(column[row]) or _USUAL[name] for name, column in keys.items()},
            {name: column[row] for name, column in texts.items()},
            {name: column[row] for name, column in numbers.items()},
            complete,
        )
        for row in range(len(sheet))
    ]


def _columns(sheet: Sheet, names: Sequence[str]) -> dict[str, list[str]]:
    if twice := [name for name in names if len(sheet.find(name)) > 1]:
        raise refusal(sheet.name, f"has two columns '{twice[0]}'. Remove one.")
    return {name: sheet.cells(found[0]).tolist() for name in names if (found := sheet.find(name))}


def _numbers(
    sheet: Sheet, texts: Mapping[str, list[str]], keys: Mapping[str, list[str]], complete: bool
) -> dict[str, list[Reported | None]]:
    cells = [text for column in texts.values() for text in column]
    comma = sheet.separator != "," and not any("." in text for text in cells if text != ".")
    numbers: dict[str, list[Reported | None]] = {name: [] for name in texts}
    problems = []
    for name, column in texts.items():
        for line, text in zip(sheet.lines.tolist(), column, strict=True):
            try:
                numbers[name].append(read_number(text, decimal_comma=comma))
            except ValueError:
                message = f"column '{name}', row {line}: '{text}' is not a number. Give one number, or leave it empty."
                problems.append(Problem(sheet.name, message))
    if problems:
        raise DataError(problems[:20])
    if complete:
        return {name: [one and replace(one, slack=0.0) for one in column] for name, column in numbers.items()}
    kinds = keys.get("statistic", [""] * len(sheet))
    for together in (("value", "lower", "upper"), ("p",), ("se",)):
        names = [name for name in together if name in numbers]
        groups = ["" if name == "p" else fold(kind) for name in names for kind in kinds]
        narrowed = with_dropped_zeros([one for name in names for one in numbers[name]], groups)
        numbers |= {name: narrowed[i * len(sheet) : (i + 1) * len(sheet)] for i, name in enumerate(names)}
    return numbers


def compare(first: Sequence[Row], second: Sequence[Row], tolerance: float) -> list[Line]:
    """A line for each number of rows that match, in the order of `first`, and one for each row that has no match."""
    first, second = _without_na(first, second), _without_na(second, first)
    swapped = bool(first and second) and len(first[0].keys) < len(second[0].keys)
    found = _matches(first, second) if swapped else _matches(second, first)
    claims = Counter(rows[0] for rows in found.values() if len(rows) == 1)
    pairs = {row: rows[0] for row, rows in found.items() if len(rows) == 1 and claims[rows[0]] == 1}
    pairs |= {other: row for row, other in pairs.items()}
    lines: list[Line] = []
    for side, rows in enumerate((first, second)):
        for row in rows:
            if row in pairs and not side:
                lines += _compared(row, pairs[row], tolerance)
            elif row not in pairs:
                lines.append(_unmatched(row, side, found.get(row, ())))
    return lines


def _without_na(rows: Sequence[Row], others: Sequence[Row]) -> Sequence[Row]:
    """R writes an empty key as NA. It is a label only where the other file has it too."""
    labelled = {name for row in others for name, text in row.keys.items() if text == "NA"}
    return [
        row
        if row.complete
        else replace(row, keys={k: _USUAL[k] if v == "NA" and k not in labelled else v for k, v in row.keys.items()})
        for row in rows
    ]


def _folded(text: str) -> str:
    try:
        return number_text(float(text))
    except ValueError:
        return fold(text)


def _matches(rows: Sequence[Row], others: Sequence[Row]) -> dict[Row, list[Row]]:
    """For each row, the others that it may be. Of several, those are preferred that are plain in the keys it lacks."""
    shared = [name for name in KEYS if rows and others and name in rows[0].keys and name in others[0].keys]
    index: dict[tuple[str, ...], list[Row]] = {}
    for other in others:
        index.setdefault(tuple(_folded(other.keys[name]) for name in shared), []).append(other)
    found = {}
    for row in rows:
        candidates = index.get(tuple(_folded(row.keys[name]) for name in shared), [])
        for name in KEYS if len(candidates) > 1 else ():
            wanted = row.keys.get(name, _USUAL[name])
            candidates = [other for other in candidates if other.keys.get(name) == wanted] or candidates
        found[row] = candidates
    return found


def _unmatched(row: Row, side: int, candidates: Sequence[Row]) -> Line:
    name = next((name for name, number in row.numbers.items() if number), next(iter(row.texts)))
    texts = ("", row.texts[name]) if side else (row.texts[name], "")
    if not candidates:
        return Line(row.key, name, *texts, ONLY_IN[side])
    differing = [key for key in KEYS if len({other.keys.get(key) for other in candidates}) > 1]
    reason = f"It matches {len(candidates)} rows. Add the column {listed(differing)}."
    return Line(row.key, name, *texts, AMBIGUOUS, reason if differing else "Another row has the same keys.")


def _compared(first: Row, second: Row, tolerance: float) -> Iterator[Line]:
    key = max(first, second, key=lambda row: len(row.keys)).key
    for name in (name for name in QUANTITIES if name in first.numbers and name in second.numbers):
        a, b = first.numbers[name], second.numbers[name]
        line = Line(key, name, first.texts[name], second.texts[name], DISAGREES)
        if a and b:
            yield _judged(line, a, b, 0.0 if name == "n" else tolerance)
        elif a or b:
            left_out = _left_out(second if a else first, name) and not (first.complete and second.complete)
            yield replace(line, verdict=NOT_COMPARED if left_out else DISAGREES, reason="Only one file has a number.")
        elif name == "value" and not (first.numbers.get("p") or second.numbers.get("p")):
            yield replace(line, verdict=AGREES, reason="Neither has a value.")


def _left_out(row: Row, name: str) -> bool:
    """Whether an empty cell was not reported, as against not estimable. A test may be reported by its p-value alone."""
    if name == "value":
        return bool(row.numbers.get("p"))
    return not (row.complete and name in ("lower", "upper") and any(row.numbers[key] for key in ("lower", "upper")))


def _judged(line: Line, a: Reported, b: Reported, tolerance: float) -> Line:
    if a.bound or b.bound:
        bound, other = (a, b) if a.bound else (b, a)
        below = other.value - other.slack <= bound.value
        holds = below if bound.bound == "<" else other.value + other.slack >= bound.value
        return replace(line, verdict=AGREES if (other.bound == bound.bound if other.bound else holds) else DISAGREES)
    difference = abs(a.value - b.value)
    allowed = max(a.slack, b.slack) * (1 + 1e-9) + tolerance * max(abs(a.value), abs(b.value))
    verdict = AGREES if difference <= max(allowed, 1e-12 * (line.quantity != "p")) else DISAGREES
    return replace(line, verdict=verdict, difference=difference, allowed=allowed)
