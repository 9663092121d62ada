"""Numbers as a person reported them, and how far each may be from the number that it was rounded from."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

_NONE = ("", "na", "n/a", "nan", "ne", "nr", "null", ".", "-", "inf", "-inf")
_NUMBER = re.compile(r"([<>]?)=? ?([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?) ?(%?)", re.ASCII)
FULL_PRECISION = 10
"""A number with this many significant digits was not rounded for a reader."""


@dataclass(frozen=True)
class Reported:
    """`slack` is half a unit of the last digit. `bound` is `<` or `>` for a number given as `<0.001`."""

    digits: Decimal
    slack: float
    bound: str = ""

    @property
    def value(self) -> float:
        return float(self.digits)

    @property
    def exponent(self) -> int:
        return int(self.digits.as_tuple().exponent)

    @property
    def significant(self) -> int:
        return len(self.digits.as_tuple().digits)


def read_number(text: str, *, decimal_comma: bool = False) -> Reported | None:
    """None for a cell with no number. Raises ValueError for any other text."""
    plain = text.lower().replace("−", "-").replace("–", "-")
    if plain in _NONE:
        return None
    found = _NUMBER.fullmatch(plain.replace(",", ".") if decimal_comma else plain)
    if not found:
        raise ValueError(text)
    number = Reported(Decimal(found[2]).scaleb(-2 if found[3] else 0), 0.0, found[1])
    return replace(number, slack=float(Decimal(5).scaleb(min(number.exponent - 1, 300))))


def with_dropped_zeros(numbers: Sequence[Reported | None], groups: Sequence[Hashable]) -> list[Reported | None]:
    """A file's numbers, each with no more slack than its neighbours show that it has.

    A spreadsheet saves 1.00 as 1, which must not pass for 1.3. Unless the file keeps such zeros, a number is taken to
    have as many digits as others of its group; and where most are in full, all are.
    """
    fractions = [number for number in numbers if number and number.exponent < 0 and not number.bound]
    if 2 * sum(number.significant >= FULL_PRECISION for number in fractions) > len(fractions):
        return [number and replace(number, slack=min(number.slack, 1e-9 * abs(number.value))) for number in numbers]
    if any(number.digits.as_tuple().digits[-1] == 0 for number in fractions):
        return list(numbers)
    finest: dict[Hashable, tuple[int, int]] = {}
    for number, group in zip(numbers, groups, strict=True):
        if number and not number.bound:
            exponent, significant = finest.get(group, (number.exponent, 0))
            finest[group] = (min(exponent, number.exponent), max(significant, number.significant))
    return [_narrowed(number, finest.get(group)) for number, group in zip(numbers, groups, strict=True)]


def _narrowed(number: Reported | None, finest: tuple[int, int] | None) -> Reported | None:
    """To the group's most decimals or its most significant digits, whichever leaves more slack."""
    if number is None or finest is None:
        return number
    exponent = max(finest[0], number.digits.adjusted() + 1 - finest[1]) if number.digits else finest[0]
    return replace(number, slack=min(number.slack, float(Decimal(5).scaleb(min(exponent - 1, 300)))))
