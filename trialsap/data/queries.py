"""The list of data queries: one row for each faulty cell, for the data manager."""

import csv
import io
import os
from collections.abc import Iterator
from pathlib import Path

from trialsap.core.csv_text import guarded
from trialsap.core.problems import CallError, DataError, Problem
from trialsap.core.queries import Query

_HEADER = ("file", "row", "participant", "column", "value", "problem")


def write_queries(error: DataError | None, path: Path) -> int:
    """Write every problem as a CSV file that Excel opens, and give their number. Only such a list is overwritten."""
    rows = [row for problem in (error.problems if error else ()) for row in _rows(problem)]
    text = io.StringIO()
    csv.writer(text).writerows([_HEADER, *(map(guarded, row) for row in rows)])
    draft = path.with_name(f".{path.name}.part")
    try:
        if path.is_file() and path.stat().st_size and not _is_a_list(path):
            raise CallError(Problem(str(path), "this file exists and is not a list of queries. Choose another name."))
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(text.getvalue().encode("utf-8-sig"))
            os.replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as failure:
        message = f"cannot be written ({failure.strerror}). Close it in other programs, or choose another name."
        raise CallError(Problem(str(path), message)) from failure
    return len(rows)


def _is_a_list(path: Path) -> bool:
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return file.readline(200).strip() == ",".join(_HEADER)


def _rows(problem: Problem) -> Iterator[tuple[str, ...]]:
    if not isinstance(problem, Query):
        yield problem.place, "", "", "", "", " ".join(problem.message.split())
        return
    for line, participant, value in zip(problem.lines, problem.participants, problem.values, strict=True):
        cause = f"the value {problem.cause}" if value else problem.cause
        yield problem.place, str(line), participant, problem.column, value, cause
