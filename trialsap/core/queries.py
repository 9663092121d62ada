"""Faults in the data that keep every offending row, so that a data manager can be sent the full list."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from trialsap.core.problems import DataError, Problem
from trialsap.core.wording import counted, listed

_ROWS_SHOWN = 3
_VALUES_SHOWN = 5
_LONGEST_VALUE = 60


@dataclass(frozen=True)
class Query(Problem):
    """One fault in some rows of a file. `lines`, `participants` and `values` have an item for each row."""

    column: str = ""
    cause: str = ""
    lines: tuple[int, ...] = ()
    participants: tuple[str, ...] = ()
    values: tuple[str, ...] = ()


def query(
    place: str,
    column: str,
    cause: str,
    way_out: str,
    *,
    lines: Sequence[int],
    participants: Sequence[str] = (),
    values: Sequence[str] = (),
) -> Query:
    """A fault with its count, first rows, participants and values.

    `cause` follows a value (`is not a number`), or stands alone if there are none (`no arm`).
    """
    who = tuple(participants) or ("",) * len(lines)
    first = "; ".join(
        f"row {line}" + (f", participant {_short(name)}" if name else "")
        for line, name in zip(lines[:_ROWS_SHOWN], who, strict=False)
    )
    rows = f"{counted(len(lines), 'row')} ({'first: ' if len(lines) > _ROWS_SHOWN else ''}{first})"
    subject = f"column '{column}', {rows}" if column else rows
    fault = f"{quoted(values, each=True)} {cause}" if values else cause
    message = f"{subject}: {fault}.\n  {way_out}"
    return Query(place, message, column, cause, tuple(lines), who, tuple(values) or ("",) * len(lines))


def quoted(values: Iterable[str], *, each: bool = False) -> str:
    """The first few distinct values: `'a', 'b' and 7 more`. With `each`, several begin with `each of`."""
    distinct = list(dict.fromkeys(values))
    shown = [f"'{_short(value)}'" for value in distinct[:_VALUES_SHOWN]]
    more = [f"{len(distinct) - len(shown):,} more"] if len(distinct) > len(shown) else []
    return ("each of " if each and len(distinct) > 1 else "") + listed(shown + more)


def _short(text: str) -> str:
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:_LONGEST_VALUE])
    return shown + ("..." if len(text) > _LONGEST_VALUE else "")


def refusal(place: str, message: str) -> DataError:
    """The error for a fault of a whole file."""
    return DataError(Problem(place, message))
