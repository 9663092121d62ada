"""R's numbers against trialsap's."""

import csv
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from trialsap.core.csv_text import unguarded
from trialsap.core.results import KEYS, Result, Results
from trialsap.crosscheck import tolerances
from trialsap.crosscheck.comparison import AGREES, DISAGREES, QUANTITIES, Line
from trialsap.crosscheck.scope import Check
from trialsap.crosscheck.script import NO_NUMBER, Script
from trialsap.methods import statistics
from trialsap.methods.statistics import MONTE_CARLO_ERROR

R_RESULTS, R_CHECKS = "r_results.csv", "r_checks.csv"
NOT_COVERED, EMPTY = "not covered", "empty"
R_FAILURES = {"error": "R error", "not_converged": "R did not converge", "missing_package": "R package missing"}
_NO_ROW = ("R gave no estimate", "trialsap has a number here, but R's fit gave none.")
FAILED = (*R_FAILURES.values(), _NO_ROW[0])
"""The verdicts on numbers that R should have checked, and did not."""


@dataclass(frozen=True)
class _Answers:
    """What R wrote. `failures` gives the verdict and the message of each check in which something failed."""

    rows: Mapping[tuple[str, ...], Mapping[str, str]]
    failures: Mapping[int, tuple[str, str]]


def judge(script: Script, results: Results, folder: Path, stopped: str = "") -> list[Line]:
    """A line for each number of `results`, in their order. `stopped` is why R ended early, if it did."""
    answers = _read(script, folder, stopped)
    lines: list[Line] = []
    checks = {row.key: check for check in script.checks for row in check.rows}
    for row in results:
        if check := checks.get(row.key):
            lines += (replace(line, check=check.number) for line in _compared(row, check, answers, results))
        else:
            lines += _unchecked(row, NOT_COVERED, script.uncovered[row.key])
    return lines


def _read(script: Script, folder: Path, stopped: str) -> _Answers:
    states = _records(folder / R_CHECKS)
    finished = {int(state["check"]) for state in states if state["state"] == "finished"}
    unfinished = (R_FAILURES["error"], f"{stopped or 'R did not reach this check'}.")
    failures = {check.number: unfinished for check in script.checks if check.number not in finished}
    for state in states:
        if state["state"] in R_FAILURES:
            failures.setdefault(int(state["check"]), (R_FAILURES[state["state"]], " ".join(state["message"].split())))
    rows = {(row["check"], *(unguarded(row[key]) for key in KEYS)): row for row in _records(folder / R_RESULTS)}
    return _Answers(rows, failures)


def _records(path: Path) -> list[dict[str, str]]:
    """Less a last line that R had no time to finish."""
    if not path.exists():
        return []
    with path.open(encoding="utf-8", errors="replace", newline="") as file:
        return [row for row in csv.DictReader(file) if None not in row.values() and row["check"].isdigit()]


def _text(number: float | None) -> str:
    return "" if number is None else re.sub(r"\.0$", "", repr(float(number) + 0.0))


def _unchecked(row: Result, verdict: str, reason: str) -> list[Line]:
    given = [name for name in QUANTITIES if getattr(row, name) is not None]
    if given in ([], ["n"]):
        return [Line(row.key, "value", "", "", EMPTY, NO_NUMBER)]
    return [Line(row.key, name, _text(getattr(row, name)), "", verdict, reason) for name in given]


def _compared(row: Result, check: Check, answers: _Answers, results: Results) -> Iterator[Line]:
    theirs, failure = answers.rows.get((str(check.number), *row.key)), answers.failures.get(check.number)
    if theirs is None:
        yield from _unchecked(row, *(failure or _NO_ROW))
        return
    for name in QUANTITIES:
        ours, cell = getattr(row, name), theirs[name]
        number = None if cell in ("", "NA") else float(cell)
        line = Line(row.key, name, _text(ours), _text(number), DISAGREES)
        if ours is not None and number is not None:
            difference = _distance(row, name, number, check, results)
            allowed = 0.0 if name == "n" else check.tolerance.limit
            verdict = AGREES if difference <= allowed else DISAGREES
            yield replace(line, verdict=verdict, difference=difference, allowed=allowed)
        elif ours is not None and theirs["unchecked"] and not cell:
            yield replace(line, verdict=NOT_COVERED, reason=theirs["unchecked"])
        elif ours is not None:
            verdict, reason = failure or (DISAGREES, "R gives no such number.")
            yield replace(line, verdict=verdict, reason=reason)
        elif number is not None:
            yield replace(line, reason="trialsap gives no such number.")
        elif name == "value" and row.p is None:
            yield replace(line, verdict=EMPTY, reason="Neither has a value.")


def _distance(row: Result, name: str, theirs: float, check: Check, results: Results) -> float:
    ours = getattr(row, name)
    if name == "p":
        return abs(ours - theirs) if check.tolerance.of_p_itself else tolerances.p_distance(ours, theirs)
    if name in ("n", "se"):
        return tolerances.distance(ours, theirs)
    se, known = row.se, statistics().get(row.statistic)
    if row.statistic == MONTE_CARLO_ERROR.name:
        estimate = results.get(**dict(zip(KEYS, row.key, strict=True)) | {"statistic": row.term, "term": ""})
        se = estimate.se if estimate else None
    return tolerances.distance(ours, theirs, tolerances.size_of(row.statistic, known.scale if known else "", se))
