"""Values as the cells that the plan would read them from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from trialsap.core.clock import from_local, to_local
from trialsap.core.columns import Column, Floats
from trialsap.data.sheet import Cells, cell_text
from trialsap.data.values import Conventions, parse
from trialsap.plan.data import DataSpec
from trialsap.plan.data_variable import VariableSpec

Texts = NDArray[np.object_]


@dataclass(frozen=True, eq=False)
class Claim:
    """A variable's wish for what a column holds. Where variables share a column, `weight` ranks their wishes."""

    entry: VariableSpec
    values: Floats
    texts: Texts
    weight: float = 1.0


def repeated(text: str, count: int) -> Texts:
    return np.full(count, text, dtype=object)


def spell(column: Column, entry: VariableSpec, data: DataSpec) -> Texts:
    """Each value as its first code if it has one; blank for missing."""
    distinct, positions = np.unique(column.values[column.known], return_inverse=True)
    if entry.type == "text":
        words = [column.type.levels[int(code)] for code in distinct]
    elif entry.levels:
        codes = {label: code for code, label in reversed(entry.levels.items())}
        words = [codes[column.type.levels[int(code)]] for code in distinct]
    elif entry.type == "date":
        words = distinct.astype(np.int64).astype("M8[D]").astype(str).tolist()
    elif entry.type == "datetime":
        words = _clock_times(distinct, data.timezone)
    else:
        coded = {0.0: "no", 1.0: "yes"} if entry.type == "boolean" else {}
        coded |= {value: code for code, value in reversed(entry.code_values.items())}
        mark = "," if data.decimal == "comma" else "."
        words = [coded.get(value) or cell_text(value).replace(".", mark) for value in distinct.tolist()]
    texts = repeated("", len(column))
    texts[column.known] = np.array(words, dtype=object)[positions]
    return texts


def _clock_times(seconds: Floats, zone: str | None) -> list[str]:
    """Local times. One in the hour that the clocks repeated states its offset."""
    local = to_local(seconds, zone) if zone else seconds
    words = [text.replace("T", " ") for text in local.astype(np.int64).astype("M8[s]").astype(str).tolist()]
    words = words if (local % 60).any() else [text[:-3] for text in words]
    for index in np.flatnonzero(from_local(local, zone)[2]) if zone else ():
        minutes = round((local[index] - seconds[index]) / 60)
        words[index] += f"{'-' if minutes < 0 else '+'}{abs(minutes) // 60:02}:{abs(minutes) % 60:02}"
    return words


def settle(claims: Sequence[Claim], allowed: Sequence[str], data: DataSpec, count: int) -> Texts:
    """The cells of one column: for each row, the text that all its variables can read and that suits most of them.

    `allowed`, if not empty, holds the only texts that keep a row in its table.
    """
    if len(claims) == 1 and not allowed:
        return claims[0].texts
    turns = np.arange(count)
    options = [np.array(allowed, dtype=object)[(turns + shift) % len(allowed)] for shift in range(len(allowed))]
    if not allowed:
        codes = dict.fromkeys(code for claim in claims for code in (*claim.entry.levels, *claim.entry.codes))
        options = [*(claim.texts for claim in claims), *(repeated(code, count) for code in (*codes, ""))]
    scores = [sum((_score(option, claim, data) for claim in claims), np.zeros(count)) for option in options]
    return np.array(options)[np.argmax(scores, axis=0), turns]


def _score(texts: Texts, claim: Claim, data: DataSpec) -> Floats:
    cells = Cells.of_values(texts)
    kind, parsed = parse(cells, claim.entry, Conventions(data, ",", set))
    unreadable = np.isin(cells.positions, [index for found in parsed.faults.values() for index in found])
    agrees = texts == claim.texts
    if kind.kind != "text":
        agrees |= parsed.values[cells.positions] == claim.values
    return np.where(unreadable, -np.inf, claim.weight * agrees)
