"""One entry of the data dictionary: a variable's type, and how the file spells its values."""

import math
from collections import Counter
from datetime import datetime
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ValidationInfo, field_validator, model_validator

from trialsap.core.columns import NUMERIC, Kind, VarType
from trialsap.core.spec import Flag, Spec

_EPOCH = datetime(1970, 1, 1)
_SUITS: dict[str, tuple[Kind, ...]] = {
    "levels": ("category", "ordinal"),
    "codes": ("boolean", *NUMERIC),
    "range": (*NUMERIC, "date", "datetime"),
    "partial": ("date", "datetime"),
}


def _cell_values(value: Any) -> Any:
    items = value if isinstance(value, list) else [value]
    return ["" if item is None else item for item in items]


def _labels_by_code(value: Any) -> Any:
    labels = list(value.values()) if isinstance(value, dict) else value
    if not isinstance(labels, list) or not all(isinstance(label, str) and label.strip() for label in labels):
        raise ValueError("write a list of labels, as [Mild, Severe], or a map of code to label, as {1: Mild}.")
    if isinstance(value, dict):
        return value
    if repeated := [label for label, count in Counter(labels).items() if count > 1]:
        raise ValueError(f"'{repeated[0]}' is listed twice. Remove one.")
    return {label: label for label in labels}


def _is_header(value: Any) -> bool:
    parts = value if isinstance(value, list) and len(value) == 2 else [value]
    return all(isinstance(part, str) and part.strip() for part in parts)


CellValues = Annotated[list[str], BeforeValidator(_cell_values, json_schema_input_type=str | list[str | None] | None)]
RowFilter = dict[str, CellValues]
Levels = Annotated[dict[str, str], BeforeValidator(_labels_by_code, json_schema_input_type=list[str] | dict[str, str])]
Header = str | list[str]


def to_number(text: str) -> float | None:
    """The finite number that a scalar of the plan spells, if any."""
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) and "_" not in text else None


def _limit(text: str | None, kind: Kind, otherwise: float) -> float:
    if text is None or text.lower() == "none":
        return otherwise
    if kind in NUMERIC:
        if (number := to_number(text)) is None:
            raise ValueError(f"'{text}' is not a number. Write [lowest, highest], with none for no limit.")
        return number
    try:
        elapsed = datetime.fromisoformat(text).replace(tzinfo=None) - _EPOCH
    except ValueError:
        raise ValueError(f"'{text}' is not a date. Write it as 2020-03-31, or none for no limit.") from None
    if kind == "date":
        return elapsed.days
    return elapsed.total_seconds() + (86399 if otherwise > 0 and len(text) <= 10 else 0)


def _limits(ends: list[str | None], kind: Kind) -> tuple[float, float]:
    if len(ends) != 2:
        raise ValueError("write two values, as [16, 110], with none for no limit.")
    return _limit(ends[0], kind, -math.inf), _limit(ends[1], kind, math.inf)


class VariableSpec(Spec):
    """A variable that is read from the data."""

    type: Kind
    """What the variable holds. Nothing is guessed from the values."""
    label: str = ""
    """Its name in tables."""
    unit: str = ""
    """Its unit of measurement."""
    column: Header | dict[str, Header] | None = None
    """Its header, if not its name. `[date, time]` joins two columns; a wide table has `sbp_{day}` or a map by time."""
    levels: Levels = {}
    """The labels of a category, or of an ordinal from low to high: a list, or a map of code to label."""
    codes: dict[str, str] = {}
    """Cell values that stand for `true`, `false` or a number."""
    missing: CellValues = []
    """Cell values that mean missing, besides the usual marks."""
    range: list[str | None] = []
    """The lowest and highest possible values, with `none` for no limit. A value outside them is an error."""
    partial: Literal["first", "middle", "last", "missing"] | None = None
    """What a date with no day, month or time becomes: that point of its period, or missing. Left out, an error."""
    rows: RowFilter = {}
    """In a `long` file, the rows that hold this participant's variable: header to value, or to a list of values."""
    reveals_arm: Flag = False
    """Whether its values give the allocation away, so that a blind run must hide them."""

    @field_validator("column", mode="before")
    @classmethod
    def _column_has_a_shape(cls, value: Any) -> Any:
        headers = list(value.values()) if isinstance(value, dict) else [value]
        if value is not None and not (headers and all(map(_is_header, headers))):
            raise ValueError('write a header, or [date header, time header]. Put one with braces in quotes: "x_{day}".')
        return value

    @field_validator("levels", "codes", "range", "partial")
    @classmethod
    def _key_suits_the_type(cls, value: Any, info: ValidationInfo) -> Any:
        kind, key = info.data.get("type"), str(info.field_name)
        if kind is None or not value:
            return value
        if kind not in _SUITS[key]:
            other = {"levels": "codes", "codes": "levels"}.get(key, "")
            way_out = f"Use '{other}'" if kind in _SUITS.get(other, ()) else "Remove it"
            raise ValueError(f"type {kind} takes no '{key}'. {way_out}, or change the type.")
        if key == "codes":
            _check_codes(value, kind)
        if key == "range" and (ends := _limits(value, kind))[0] > ends[1]:
            raise ValueError("the lowest value is above the highest. Swap them.")
        return value

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.type in _SUITS["levels"] and not self.levels:
            raise ValueError(f"type {self.type} needs 'levels'. List them, or use type text.")
        headers = self.column.values() if isinstance(self.column, dict) else [self.column]
        if self.type != "datetime" and any(isinstance(header, list) for header in headers):
            raise ValueError("only a datetime reads two columns. Name one column, or change the type.")
        spelt = {text.casefold() for text in (*self.levels, *self.levels.values(), *self.codes)}
        if both := [text for text in self.missing if text.casefold() in spelt]:
            raise ValueError(f"'{both[0]}' is both a value and under 'missing'. Remove one.")
        return self

    @property
    def var_type(self) -> VarType:
        return VarType(self.type, tuple(dict.fromkeys(self.levels.values())))

    @property
    def limits(self) -> tuple[float, float]:
        """`range` as numbers, days, or seconds by the local clock; infinite where there is no limit."""
        return _limits(self.range, self.type) if self.range else (-math.inf, math.inf)

    @property
    def code_values(self) -> dict[str, float]:
        """The stored value of each of `codes`."""
        if self.type == "boolean":
            return {code: float(value.lower() == "true") for code, value in self.codes.items()}
        return {code: float(value) for code, value in self.codes.items()}


def _check_codes(codes: dict[str, str], kind: Kind) -> None:
    for code, value in codes.items():
        number = to_number(value)
        if kind == "boolean" and value.lower() not in ("true", "false"):
            raise ValueError(f"'{code}' must stand for true or false, not '{value}'. List a gap under 'missing'.")
        if kind in NUMERIC and (number is None or (kind == "integer" and not number.is_integer())):
            wanted = "a whole number" if kind == "integer" else "a number"
            raise ValueError(f"'{code}' must stand for {wanted}, not '{value}'. List a gap under 'missing'.")
