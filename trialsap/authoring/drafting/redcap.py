"""A REDCap data dictionary, as variables. Its columns are known by their places, which every release has kept."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from trialsap.authoring.drafting.columns import Columns, is_sound
from trialsap.authoring.drafting.draft import Entry
from trialsap.authoring.drafting.guessing import from_levels, guess
from trialsap.core.queries import quoted
from trialsap.data import Sheet
from trialsap.data.sheet import fold

FIRST_HEADERS = ("variable / field name", "field_name")
_PLACES = (0, 1, 3, 4, 5, 7, 8, 9, 10)
_NO_DATA = ("descriptive", "file")
_TYPES = {"yesno": "boolean", "truefalse": "boolean", "calc": "number", "slider": "integer", "notes": "text"}
_VALIDATED = ("integer", "number", "datetime", "date")


@dataclass(frozen=True)
class Field:
    name: str
    form: str
    type: str
    label: str
    choices: str
    validation: str
    lowest: str
    highest: str
    identifier: str

    @property
    def levels(self) -> dict[str, str]:
        pairs = (choice.partition(",") for choice in re.split(r"\||\n", self.choices) if choice.strip())
        return {code.strip(): _plain(label) or code.strip() for code, _, label in pairs}

    @property
    def identifies(self) -> bool:
        return self.identifier.lower() == "y"


def is_dictionary(sheet: Sheet) -> bool:
    return len(sheet.headers) > max(_PLACES) and fold(sheet.headers[0]) in FIRST_HEADERS


def read_fields(sheet: Sheet) -> list[Field]:
    """The first is the record's id."""
    rows = zip(*(sheet.cells(place).tolist() for place in _PLACES), strict=True)
    return [Field(*row) for row in rows if row[0]]


def entries_of(field: Field, columns: Columns | None) -> Iterator[Entry]:
    """One variable, or for a checkbox one for each choice. With an export, only those that it has."""
    label = _plain(field.label)
    if field.type == "checkbox":
        for code, choice in field.levels.items():
            header = f"{field.name}___{re.sub(r'[^a-z0-9_]', '_', code.lower())}"
            if columns is None or columns.has(header):
                entry = _fitted(Entry({"type": "boolean"}, [], header), columns)
                yield Entry({**entry.keys, "label": choice}, entry.doubts, header, field.form, label or field.name)
    elif field.type not in _NO_DATA and (columns is None or columns.has(field.name)):
        entry = _declared(field, columns)
        named = {"label": label} if label not in ("", field.name) else {}
        yield Entry({**entry.keys, **named}, entry.doubts, field.name, field.form)


def _declared(field: Field, columns: Columns | None) -> Entry:
    if field.type in ("radio", "dropdown") and field.levels:
        return _fitted(from_levels(field.name, field.levels), columns)
    validated = next((kind for kind in _VALIDATED if field.validation.startswith(kind)), None)
    kind = _TYPES.get(field.type) or validated or ("text" if field.validation else None)
    if kind is None:
        entry = guess(columns, field.name) if columns else Entry({"type": "text"}, [], field.name)
        entry.doubts = entry.doubts or ["the dictionary does not give its type."]
        return entry
    keys: dict[str, Any] = {"type": kind, "range": [field.lowest or "none", field.highest or "none"]}
    ranged = (field.lowest or field.highest) and is_sound(keys)
    return _fitted(Entry(keys if ranged else {"type": kind}, [], field.name), columns)


def _fitted(entry: Entry, columns: Columns | None) -> Entry:
    """The dictionary's entry, unless the export breaks it."""
    if columns is None or not (refused := columns.refused(entry.header, entry.keys)):
        return entry
    if "range" in entry.keys and not columns.refused(entry.header, {"type": entry.kind}):
        ends = " to ".join(entry.keys["range"])
        doubt = f"the dictionary's range ({ends}) is left out, as the data holds {quoted(refused)}."
        return Entry({"type": entry.kind}, [doubt], entry.header)
    if entry.kind == "category":
        levels = entry.keys["levels"]
        known = levels if isinstance(levels, dict) else dict(zip(levels, levels, strict=True))
        doubt = f"the dictionary has no choice {quoted(refused)}."
        return Entry({**entry.keys, "levels": known | {text: text for text in refused}}, [doubt], entry.header)
    guessed = guess(columns, entry.header)
    guessed.doubts.insert(0, f"the dictionary says {entry.kind}, but the data holds {quoted(refused)}.")
    return guessed


def _plain(label: str) -> str:
    """A label without its HTML."""
    return " ".join(html.unescape(re.sub(r"</?[a-zA-Z][^<>]*>", " ", label)).split()).rstrip(":")
