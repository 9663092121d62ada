"""A variable's type, from its value labels or else from its values."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from trialsap.authoring.drafting.columns import Columns, is_sound
from trialsap.authoring.drafting.draft import Entry, words_of
from trialsap.core.queries import quoted
from trialsap.data.parsed import MISSING_MARKS
from trialsap.data.sheet import fold
from trialsap.plan.data_variable import to_number

MOST_LEVELS = 12
MOST_SITES = 200
_LONGEST_LEVEL = 60
_YES_OR_NO = {**dict.fromkeys(("yes", "y", "true"), "true"), **dict.fromkeys(("no", "n", "false"), "false")}
_GAP = re.compile(
    r"(?i)[-?*_.]+|n[/.]?[adk]\.?|na_na|#n/a|unk|missing( .*)?|unknown|refused|"
    r"(do ?n.?t|not) (known?|done|recorded|applicable|answered|asked|available|assessed|reported)"
)
_GAP_CODES = frozenset({-1, -7, -8, -9, -77, -88, -99, -999, -9999, 99, 888, 999, 8888, 9999, 99999})
_NUMBERED = re.compile(r"(\d+)_(\S.*)")
_SITES = frozenset({"site", "siteid", "centre", "center", "hospital", "clinic", "country"})
_GROUPS = _SITES | {"sex", "gender", "race", "ethnicity", "region", "stratum"}


def guess(columns: Columns, header: str) -> Entry:
    """An entry that reads every cell of the column. What cannot be typed without losing a value stays text."""
    held = columns.held(header)
    for attempt in (_labelled, _boolean, _number, _moment, _category) if held else ():
        entry = attempt(columns, header, held)
        if entry and is_sound(entry.keys) and not columns.refused(header, entry.keys):
            if entry.kind == "boolean" and len(held) == 1 and held.total() < len(columns.sheet):
                entry.doubts.append(
                    f"only {quoted(held)} or blank. A blank reads as missing: does it mean the opposite?"
                )
            return entry
    return Entry({"type": "text"}, [] if held else ["empty in this file, so its type is unknown."], header)


def from_levels(header: str, levels: Mapping[str, str]) -> Entry:
    """Labels by code: a boolean if they are yes and no, besides any for a gap, and otherwise a category."""
    truths = {code: _YES_OR_NO[fold(label)] for code, label in levels.items() if fold(label) in _YES_OR_NO}
    gaps = [code for code, label in levels.items() if _GAP.fullmatch(label)]
    if not truths or len(truths) + len(gaps) < len(levels):
        same = all(code == label for code, label in levels.items())
        return Entry({"type": "category", "levels": list(levels) if same else dict(levels)}, [], header)
    usual = _YES_OR_NO | {"1": "true", "0": "false"}
    codes = {} if all(usual.get(fold(code)) == truth for code, truth in truths.items()) else {"codes": truths}
    return _with_gaps(Entry({"type": "boolean", **codes}, [], header), gaps)


def as_category(columns: Columns, header: str) -> Entry:
    """A level for each value. Spellings that differ only in letter case are one, and `1_female` is `female`."""
    spelt: dict[str | float, str] = {}
    for text, _ in columns.held(header).most_common():
        number = None if _padded(text) else to_number(text)
        spelt.setdefault(fold(text) if number is None else number, text)
    texts, labels = sorted(spelt.values(), key=_natural), columns.cells(header).labels
    matches = [(text, _NUMBERED.fullmatch(text)) for text in texts]
    numbered = [
        match[2].replace("_", " ") if match else text for text, match in matches if match or _GAP.fullmatch(text)
    ]
    shown = numbered if len(set(numbered)) == len(texts) else [labels.get(text) or text for text in texts]
    return Entry(
        {"type": "category", "levels": texts if shown == texts else dict(zip(texts, shown, strict=True))}, [], header
    )


def _labelled(columns: Columns, header: str, held: Counter[str]) -> Entry | None:
    numeric = all(to_number(text) is not None for text in held)
    labels = {
        code: label
        for code, label in columns.cells(header).labels.items()
        if label not in MISSING_MARKS
        and (code in held or not (_GAP.fullmatch(label) or (numeric and to_number(code) is None)))
    }
    bare = sorted(held.keys() - labels.keys(), key=_natural)
    if not labels or len(bare) > min(2, sum(not _GAP.fullmatch(label) for label in labels.values()) - 1):
        return None
    entry = from_levels(header, labels | {text: text for text in bare})
    entry.doubts += [f"the file has no label for {quoted(bare)}."] if bare else []
    return entry


def _boolean(columns: Columns, header: str, held: Counter[str]) -> Entry | None:
    if len(held) > MOST_LEVELS:
        return None
    if {to_number(text) for text in held} <= {0, 1}:
        return None if _GROUPS.intersection(words_of(header)) else Entry({"type": "boolean"}, [], header)
    levels = as_category(columns, header).keys["levels"]
    entry = from_levels(header, levels if isinstance(levels, dict) else dict(zip(levels, levels, strict=True)))
    return entry if entry.kind == "boolean" else None


def _number(columns: Columns, header: str, held: Counter[str]) -> Entry | None:
    strays, labels = columns.refused(header, {"type": "number"}), columns.cells(header).labels
    if any(map(_padded, held)) or len(strays) >= len(held):
        return None
    if words := [text for text in strays if not _GAP.fullmatch(text)]:
        if _category(columns, header, held) or 4 * sum(held[text] for text in words) > held.total():
            return None
        doubt = f"mostly numbers, but not {quoted(words)}. Make it a number, with those under codes or missing."
        return Entry({"type": "text"}, [doubt], header)
    gaps = [*strays, *(code for code, label in labels.items() if code in held and _GAP.fullmatch(label))]
    values = np.unique(columns.values(header, {"type": "number", "missing": gaps}))
    codes = _gap_codes(values := values[~np.isnan(values)])
    values = values[~np.isin(values, codes)]
    whole = bool((values == np.round(values)).all())
    if whole and not labels and _GROUPS.intersection(words_of(header)) and len(values) <= _most_levels(header):
        entry = as_category(columns, header)
        entry.doubts.append("taken as codes. Give each its label, as {1: Label}.")
        return entry
    entry = Entry({"type": "integer" if whole else "number"}, [], header)
    if whole and 1 < len(values) <= 7 and values.max() < 10 and held.total() >= 3 * len(values):
        entry.doubts.append(f"holds only {', '.join(f'{value:g}' for value in values)}. Are these a category's codes?")
    elif named := [f"{code} '{label}'" for code, label in labels.items() if code in held and code not in gaps]:
        entry.doubts.append(f"read as numbers, though the file labels {', '.join(named[:3])}.")
    return _with_gaps(entry, [*gaps, *(f"{code:g}" for code in codes)])


def _gap_codes(values: Any) -> list[float]:
    """The usual codes for a gap, where they lie far outside the other values."""
    rest = values[~np.isin(values, list(_GAP_CODES))]
    if len(rest) < 2:
        return []
    low, high = rest.min(), rest.max()
    far = (values > high + 2 * (high - low)) | ((values <= -7) & (low >= 0))
    return values[far].tolist()


def _moment(columns: Columns, header: str, held: Counter[str]) -> Entry | None:
    texts = [text for text in held if not _GAP.fullmatch(text)]
    if not texts or not all(re.search(r"\d", text) and to_number(text) is None for text in texts):
        return None
    timed = any(re.search(r"\d:\d\d", re.sub(r"[T :]00:00(:00)?$", "", text)) for text in texts)
    entry = _with_gaps(Entry({"type": "datetime" if timed else "date"}, [], header), held.keys() - texts)
    if not columns.refused(header, entry.keys):
        return entry
    if 2 * sum(bool(re.match(r"\d+[-/.]\w+[-/.]\d+", text)) for text in texts) > len(texts):
        doubt = "looks like dates, but some are open to doubt. Make it a date, and `trialsap check` says what to add."
        return Entry({"type": "text"}, [doubt], header)
    return None


def _category(columns: Columns, header: str, held: Counter[str]) -> Entry | None:
    """Only values that participants share, so that no name or comment finds its way into the plan."""
    count = len(set(map(fold, held)))
    if count > _most_levels(header) or 2 * count > held.total() or max(map(len, held)) > _LONGEST_LEVEL:
        return None
    return as_category(columns, header)


def _most_levels(header: str) -> int:
    return MOST_SITES if _SITES.intersection(words_of(header)) else MOST_LEVELS


def _with_gaps(entry: Entry, gaps: Iterable[str]) -> Entry:
    if found := sorted(gaps):
        entry.keys["missing"] = found
        entry.doubts.append(f"{quoted(found)} taken as missing.")
    return entry


def _padded(text: str) -> bool:
    return re.fullmatch(r"0\d+", text) is not None


def _natural(text: str) -> tuple[float, list[str]]:
    number = to_number(text)
    return np.inf if number is None else number, [part.zfill(20) if part.isdigit() else part for part in _parts(text)]


def _parts(text: str) -> list[str]:
    return re.split(r"(\d+)", text.casefold())
