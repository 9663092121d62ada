"""A plan that has passed every check, and its data."""

from datetime import date
from pathlib import Path
from typing import Any

from trialsap.core.dataset import Dataset
from trialsap.core.problems import DataError, Problem
from trialsap.derive import cut, derive, run_examples
from trialsap.plan.load import read_plan
from trialsap.plan.model import Plan


def load_plan(path: Path) -> Plan:
    """Read and check a plan, its examples included. Raises PlanError with every fault."""
    plan, findings = read_plan(path)
    run_examples(plan, findings)
    findings.raise_errors()
    plan._warnings = tuple(dict.fromkeys(findings.warnings))
    return plan


def load_data(plan: Plan, source: Any, *, cutoff: date | None = None) -> Dataset:
    """Read the data from a file, a folder or data frames, and derive everything. Raises DataError."""
    from trialsap.data import read_dataset

    raw = read_dataset(plan, source)
    return derive(plan, raw if cutoff is None else cut(plan, raw, cutoff))


def load_data_with_queries(plan: Plan, source: Path, queries: Path) -> Dataset:
    """As `load_data`, and write every faulty cell to `queries`, which has only its header if there is none."""
    from trialsap.data import write_queries
    from trialsap.workflow.publishing import publish_file

    def record(error: DataError) -> None:
        publish_file(queries, lambda path: write_queries(error, path), inputs=[*plan.source.files, *beside])

    folder = source if source.is_dir() else source.parent
    named = [plan.data.file, *(table.file for table in plan.data.tables.values())]
    beside = [source, *(folder / name for name in named if name)]
    try:
        dataset = load_data(plan, source)
    except DataError as error:
        record(error)
        raise DataError([*error.problems, Problem(str(queries), "lists every faulty cell.")]) from None
    record(DataError([]))
    return dataset
