"""Single values as a plan writes them, and as they are shown."""

import math
import re
from datetime import datetime

import numpy as np

from trialsap.core.clock import DAY, from_local, to_local
from trialsap.core.columns import Column, Floats, VarType
from trialsap.core.problems import suggest
from trialsap.expr.nodes import Node, constant, label
from trialsap.expr.syntax import ExpressionError

_NUMBER = re.compile(r"[+\-−]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_MOMENT = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}([ T][0-9]{2}:[0-9]{2}(?::[0-9]{2})?)?")
_BOOLEANS = {"true": 1.0, "false": 0.0, "yes": 1.0, "no": 0.0}


def number_in(text: str) -> float | None:
    value = float(text.replace("−", "-")) if _NUMBER.fullmatch(text) else math.inf
    return value if math.isfinite(value) else None


def moment_kind(text: str) -> str | None:
    """`date` or `datetime`, if the text is written as one."""
    found = _MOMENT.fullmatch(text)
    return found and ("datetime" if found[1] else "date")


def read_value(text: str, wanted: VarType, zone: str | None) -> float:
    """The stored value of a text that stands for a value of this type, or is `none`."""
    if text in wanted.levels:
        return wanted.levels.index(text)
    if text == "none":
        return math.nan
    if wanted.kind in ("date", "datetime"):
        return _moment(text, wanted.kind, zone)
    if wanted.kind == "boolean":
        if text.lower() not in _BOOLEANS:
            raise ExpressionError(f"'{text}' is not true or false. Write true, false or none.")
        return _BOOLEANS[text.lower()]
    if wanted.kind not in ("number", "integer"):
        raise ExpressionError(f"no level '{text}'.{suggest(text, wanted.levels)}")
    if (number := number_in(text)) is None:
        raise ExpressionError(f"'{text}' is not a number. Write a number, or none for a missing value.")
    return number


def _moment(text: str, kind: str, zone: str | None) -> float:
    try:
        seconds = (
            datetime.fromisoformat(text if moment_kind(text) == kind else "") - datetime(1970, 1, 1)
        ).total_seconds()
    except ValueError:
        what, form = ("date", "2020-03-31") if kind == "date" else ("date and time", "2020-03-31 14:30")
        raise ExpressionError(f"'{text}' is not a {what}. Write it as {form}.") from None
    if kind == "date":
        return seconds // DAY
    stored, skipped, _ = from_local(np.array([seconds]), zone)
    if skipped[0]:
        raise ExpressionError(f"'{text}' is a time that the clocks skipped. Correct it.")
    return float(stored[0])


def literal(text: str, zone: str | None) -> Node:
    """A value whose type shows in its spelling. What is no number, boolean, date or `none` is a label."""
    if text == "none":
        return constant(math.nan, "none")
    if text in ("true", "false"):
        return constant(text == "true", "boolean")
    if (number := number_in(text)) is not None:
        return constant(number, "integer" if text.lstrip("+-−").isdigit() else "number")
    if kind := moment_kind(text):
        return constant(_moment(text, kind, zone), kind)
    return label(text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text)


def texts_of(column: Column, zone: str | None, *, missing: str = "", digits: int | None = None) -> list[str]:
    """Each value as text: labels, `true` and `false`, ISO local times, and numbers in full or to `digits`."""
    known = column.known
    distinct = np.unique(column.values[known])
    texts = np.array([*_spelt(distinct, column.type, zone, digits), missing], dtype=object)
    return list(texts[np.searchsorted(distinct, column.values)])


def _spelt(values: Floats, kind: VarType, zone: str | None, digits: int | None) -> list[str]:
    if kind.kind == "date":
        return list(values.astype("datetime64[D]").astype(str).tolist())
    if kind.kind == "datetime":
        return list(np.round(to_local(values, zone)).astype("datetime64[s]").astype(str).tolist())
    if kind.kind in ("number", "integer"):
        numbers = (values + 0.0).tolist()
        return [f"{x:.{digits}g}" for x in numbers] if digits else [repr(x).removesuffix(".0") for x in numbers]
    labels = ("false", "true") if kind.kind == "boolean" else kind.levels
    return [labels[code] for code in values.astype(np.intp).tolist()]
