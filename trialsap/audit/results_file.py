"""`results.csv`: one row per number, at full precision."""

import csv
from collections.abc import Iterable
from pathlib import Path

from trialsap.core.csv_text import guarded
from trialsap.core.results import KEYS, Result

FORMAT_VERSION = 1
FIELDS = (
    *KEYS, "value", "lower", "upper", "p", "se", "n", "population", "used", "note",
    "status", "df", "confidence", "model", "departure",
)  # fmt: skip
NUMBERS = ("value", "lower", "upper", "p", "se", "n", "df", "confidence")
COLUMNS = (*FIELDS, "blind", "format_version")


def write_results(results: Iterable[Result], path: Path, blind: str = "") -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        writer.writerows([*(_cell(getattr(row, name)) for name in FIELDS), blind, FORMAT_VERSION] for row in results)


def _cell(value: str | float | None) -> str:
    """A number is the shortest text that reads back as the same number."""
    if value is None or isinstance(value, str):
        return guarded(value) if value else ""
    return repr(float(value) + 0.0).removesuffix(".0")
