"""Rows with no numbers: the results of a shell, and what stays of an analysis that gave no estimate."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from trialsap.analysis.descriptives import blank_descriptives
from trialsap.analysis.imputation import diagnostic_blanks, tipping_blanks
from trialsap.analysis.margins import against_margin
from trialsap.core.results import Result, Results, Status
from trialsap.core.wording import number_text
from trialsap.methods.statistics import SELECTED
from trialsap.plan.analyses import Analysis, analyses
from trialsap.plan.model import Plan
from trialsap.plan.outcomes import judged_statistic
from trialsap.plan.routes import Attempt, PlannedMethod


def blank_results(plan: Plan) -> Results:
    """The rows that a run would write, as far as the plan alone can tell."""
    return Results(row for analysis in analyses(plan) for row in blank_analysis(analysis, analysis.times))


def blank_analysis(analysis: Analysis, times: Sequence[float], note: str = "", status: Status = "") -> list[Result]:
    rows = placed((replace(row, note=note, status=status) for row in blank_descriptives(analysis, times)), analysis)
    for method in analysis.methods:
        own = judged(blank_rows(analysis, method.first, note, status), method, analysis)
        if analysis.setting.imputed:
            own += [replace(row, note=note, status=status) for row in diagnostic_blanks(own)]
        own += [] if status else _candidates(method.first)
        for time in fitted_times(method, times):
            rows += placed(own, analysis, method.name, time)
    return rows + (tipping_blanks(analysis.tipping, rows) if analysis.tipping else [])


def _candidates(attempt: Attempt) -> list[Result]:
    selection = getattr(attempt.options, "select", None)
    names = selection.candidates if selection else ()
    return [Result(SELECTED.name, term=name) for name in names if name not in attempt.covariates]


def blank_rows(analysis: Analysis, attempt: Attempt, note: str = "", status: Status = "") -> list[Result]:
    """A row that has its value without data, such as a prior's mean, keeps it."""
    words = attempt.words(analysis.setting.variables)
    rows = attempt.entry.blank(replace(analysis.setting, worked_out=True), attempt.options)
    return [
        replace(row, model=row.model or words, note=note, status=status) if row.value is None else row for row in rows
    ]


def judged(rows: list[Result], method: PlannedMethod, analysis: Analysis) -> list[Result]:
    """`rows`, and their verdicts where the method has a margin."""
    if method.non_inferiority is None:
        return rows
    statistic = judged_statistic(method, analysis.setting)
    return [*rows, *against_margin(rows, method.non_inferiority, statistic, analysis.control)]


def fitted_times(method: PlannedMethod, times: Sequence[float]) -> Sequence[float | None]:
    """The time of each model that a method fits; None for a model of all rows."""
    return [None] if method.first.entry.all_times or not times else times


def placed(rows: Iterable[Result], analysis: Analysis, method: str = "", time: float | None = None) -> list[Result]:
    """Rows with the keys that say whose they are."""
    return [
        replace(
            row, outcome=analysis.outcome, analysis=analysis.name, method=method, subgroup=analysis.subgroup,
            population=analysis.population, time=row.time if time is None else number_text(time),
        )
        for row in rows
    ]  # fmt: skip
