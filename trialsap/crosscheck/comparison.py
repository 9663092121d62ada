"""`comparison.csv`: a line for each number, with both values and a verdict."""

import csv
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from trialsap.core.csv_text import guarded
from trialsap.core.results import KEYS

FILE = "comparison.csv"
QUANTITIES = ("value", "lower", "upper", "p", "se", "n")
AGREES, DISAGREES = "agrees", "disagrees"


@dataclass(frozen=True)
class Line:
    """One quantity of one row of results. `first` and `second` are the two numbers as their files give them."""

    key: tuple[str, ...]
    quantity: str
    first: str
    second: str
    verdict: str
    reason: str = ""
    difference: float | None = None
    allowed: float | None = None
    check: int | None = None

    def __str__(self) -> str:
        numbers = f"{self.quantity} is {self.first or 'none'} against {self.second or 'none'}"
        return f"{', '.join(filter(None, self.key))}: {numbers if self.verdict == DISAGREES else self.verdict}"


def write_comparison(lines: Iterable[Line], path: Path, names: tuple[str, str], *, checks: bool = False) -> None:
    """`names` head the columns of the two numbers."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow([*KEYS, "quantity", *names, "difference", "allowed", "verdict", "reason", *["check"] * checks])
        for line in lines:
            sizes = ["" if size is None else f"{size:.3g}" for size in (line.difference, line.allowed)]
            texts = [*line.key, line.quantity, line.first, line.second, *sizes, line.verdict, line.reason]
            writer.writerow([*map(guarded, texts), *[line.check or ""] * checks])


def tally(lines: Sequence[Line]) -> str:
    """How many lines have each verdict, as `agrees 120, disagrees 0, not covered 4`."""
    counts = {AGREES: 0, DISAGREES: 0} | Counter(line.verdict for line in lines)
    return ", ".join(f"{verdict} {count:,}" for verdict, count in counts.items())
