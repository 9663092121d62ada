"""The analyses that did not go as first planned, for the console and for `--strict`."""

from dataclasses import dataclass

from trialsap.core.results import MAIN, Result, Results, Status
from trialsap.core.wording import listed
from trialsap.methods import statistics
from trialsap.methods.statistics import NOT_IMPUTED
from trialsap.plan.conditions import CHECK_FACTS
from trialsap.plan.model import Plan


@dataclass(frozen=True)
class Alert:
    status: Status
    where: str
    note: str

    def __str__(self) -> str:
        return f"{self.where}: {self.note}"


def alerts(plan: Plan, results: Results) -> list[Alert]:
    """One for each fit that failed in whole or in part, fell back, switched, or was not run.

    The outcomes that a sensitivity analysis skipped for one reason share an alert.
    """
    found: dict[tuple[Status, str], Alert] = {}
    skipped: dict[tuple[str, str], dict[str, None]] = {}
    for row in results:
        if not (row.status and row.outcome in plan.outcomes and is_main_row(row)):
            continue
        if row.status == "not_triggered":
            skipped.setdefault((row.analysis, row.note), {})[row.outcome] = None
        else:
            found.setdefault((row.status, _where(row)), Alert(row.status, _where(row), row.note))
    not_run = [Alert("not_triggered", f"{name}, for {listed(own)}", note) for (name, note), own in skipped.items()]
    return [*found.values(), *not_run]


def is_main_row(row: Result) -> bool:
    """A missing coefficient, median or detail such as the intercept is no failure. A planned model check is one."""
    if not row.method:
        return row.status == "withheld" or row.statistic == NOT_IMPUTED.name
    known = statistics().get(row.statistic)
    if known and known.detail and (row.level or row.statistic not in CHECK_FACTS.values()):
        return False
    return not row.term and not (known and known.per_arm and row.status == "failed" and row.used)


def _where(row: Result) -> str:
    skipped = row.status == "withheld"
    parts = [
        row.outcome,
        "" if skipped else row.method,
        "" if row.analysis == MAIN else row.analysis,
        row.subgroup and f"by {row.subgroup}",
        "" if skipped else row.time and f"at {row.time}",
    ]
    return ", ".join(filter(None, parts))
