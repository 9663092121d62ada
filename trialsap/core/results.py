"""Results: one row per number, unrounded. The report is laid out from these rows alone."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from trialsap.core.columns import Floats

KEYS = ("outcome", "analysis", "method", "subgroup", "level", "time", "arm", "term", "statistic")
MAIN = "main"
OVERALL = "Overall"

Status = Literal["", "fallback", "switched", "failed", "not_triggered", "withheld"]
Departure = Literal["", "post hoc", "changed"]
"""How an analysis stands to the signed plan: as signed, not in it, or defined otherwise there."""


@dataclass(frozen=True, eq=False)
class Pooling:
    """What Rubin's rules need of a row, beyond its `value`, `se` and `df`.

    | rule | the row is |
    |---|---|
    | `identity`, `log` | an estimate that is normal on that scale, where `se` is its standard error |
    | `joint` | a Wald test that `estimates`, with `covariance`, are all zero |
    | `chi_square` | a test whose `value` is chi-square on `df` degrees of freedom |
    | `mean` | a description, averaged over the imputations |
    """

    rule: Literal["identity", "log", "joint", "chi_square", "mean"]
    estimates: Floats | None = None
    covariance: Floats | None = None


@dataclass(frozen=True, eq=False)
class Result:
    """One number, with its interval and p-value. A number that does not exist is None, never NaN.

    A method fills in the numbers, `statistic` and the keys from `level` on; the analysis adds the rest.
    `model` says in words what was really fitted. `series` holds what a figure or a listing shows and
    `results.csv` does not (curves, residuals, bootstrap draws). A row with no `pooling` cannot be pooled.
    `origin` is the analysis's record of the fit that gave the row, from which a cross-check refits it.
    """

    statistic: str
    value: float | None = None
    lower: float | None = None
    upper: float | None = None
    p: float | None = None
    se: float | None = None
    n: int | None = None
    df: float | None = None
    confidence: float | None = None
    outcome: str = ""
    analysis: str = MAIN
    method: str = ""
    subgroup: str = ""
    level: str = ""
    time: str = ""
    arm: str = ""
    term: str = ""
    population: str = ""
    used: str = ""
    note: str = ""
    status: Status = ""
    model: str = ""
    departure: Departure = ""
    pooling: Pooling | None = None
    series: Mapping[str, Any] = field(default_factory=dict)
    origin: Any = None

    @property
    def key(self) -> tuple[str, ...]:
        return tuple(getattr(self, name) for name in KEYS)


class Results:
    """Rows in a fixed order, found by their nine keys."""

    def __init__(self, rows: Iterable[Result] = ()) -> None:
        self._rows: dict[tuple[str, ...], Result] = {}
        self._by_outcome: dict[str, list[Result]] = {}
        for row in rows:
            if self._rows.setdefault(row.key, row) is not row:
                raise ValueError(f"two results have the key {row.key}")
            self._by_outcome.setdefault(row.outcome, []).append(row)

    def __iter__(self) -> Iterator[Result]:
        return iter(self._rows.values())

    def __len__(self) -> int:
        return len(self._rows)

    def get(self, **key: str) -> Result | None:
        """The row with this key. A key that is left out is empty, and `analysis` is `main`."""
        key.setdefault("analysis", MAIN)
        return self._rows.get(tuple(key.get(name, "") for name in KEYS))

    def where(self, **fields: str) -> list[Result]:
        """Every row with these values, whatever its other fields hold."""
        rows = self._by_outcome.get(fields["outcome"], []) if "outcome" in fields else self._rows.values()
        return [row for row in rows if all(getattr(row, name) == value for name, value in fields.items())]
