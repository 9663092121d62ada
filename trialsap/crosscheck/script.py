"""The R script for a run's results: a numbered check for each fit that gave them, and what it leaves unchecked."""

import shutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path

from trialsap.analysis.blank import fitted_times
from trialsap.analysis.routing import Origin
from trialsap.analysis.samples import Cases
from trialsap.analysis.workers import Workers
from trialsap.core.dataset import Dataset
from trialsap.core.results import Result, Results
from trialsap.core.shipped import shipped
from trialsap.core.version import __version__
from trialsap.core.wording import number_text
from trialsap.crosscheck import regressions, tolerances
from trialsap.crosscheck.data_files import DataFiles
from trialsap.crosscheck.events import event_counts, event_lines
from trialsap.crosscheck.r_text import Code, call, comment, wrapped
from trialsap.crosscheck.recipes import UNCOVERED_STATISTICS, body_of, description
from trialsap.crosscheck.scope import Body, Check, NotCovered, Scope
from trialsap.crosscheck.summaries import summary_calls
from trialsap.crosscheck.tolerances import Tolerance
from trialsap.methods.builtin.contingency import DRAWS_WHEN_TOO_LARGE
from trialsap.methods.statistics import ASSUMED_EVENTS, NON_INFERIORITY, NOT_IMPUTED, SELECTED, TIPPING_POINT
from trialsap.plan.analyses import Analysis, analyses
from trialsap.plan.model import Plan
from trialsap.plan.outcomes import judged_statistic
from trialsap.plan.outputs import OutputSpec
from trialsap.plan.outputs.comparisons import comparisons
from trialsap.plan.outputs.kinds.records import Events
from trialsap.plan.routes import PlannedMethod
from trialsap.plan.tipping import point_name

SCRIPT = "crosscheck.R"
FUNCTIONS = "functions"
NO_NUMBER = "trialsap gave no number, and R does not check whether there is one."
_TIPPING = "The script does not repeat an analysis over the grid of a tipping point."
_REUSED = "The choice is copied from another analysis, where it is checked."
_OUTPUT = "It belongs to a listing, a figure, a design calculation or a kind of row that the script does not redo."


class Script:
    """`checks` are the blocks of the script. `uncovered` gives the reason for each row that none of them checks."""

    def __init__(self, plan: Plan, dataset: Dataset, outputs: Sequence[OutputSpec], results: Results) -> None:
        self.plan, self.files = plan, DataFiles(plan, dataset)
        self.checks: list[Check] = []
        self.uncovered: dict[tuple[str, ...], str] = {}
        for analysis in analyses(plan):
            rows = results.where(outcome=analysis.outcome, analysis=analysis.name, subgroup=analysis.subgroup)
            self._analysis(analysis, rows)
        for piece in {piece.id: piece for output in outputs for piece in (output, *output.pieces())}.values():
            self._output(piece, results.where(analysis=piece.id))
        placed = {row.key for check in self.checks for row in check.rows} | self.uncovered.keys()
        self._leave((row for row in results if row.key not in placed), _OUTPUT)

    def write(self, folder: Path, workers: Workers) -> None:
        """Write the script, the functions that it calls, and its data."""
        (folder / FUNCTIONS).mkdir()
        for file in (shipped("templates") / "r" / FUNCTIONS).glob("*.R"):
            shutil.copyfile(file, folder / FUNCTIONS / file.name)
        parts = {
            "title": comment(f"Cross-check of {self.plan.trial.name}, written by trialsap {__version__}."),
            "data": self.files.write(folder, workers),
            "checks": [line for check in self.checks for line in ("", *comment(check.title), *check.lines)],
        }
        frame = (shipped("templates") / "r" / SCRIPT).read_text("utf-8").splitlines()
        lines = [line for each in frame for line in parts.get(each.removeprefix("#> "), [each])]
        (folder / SCRIPT).write_text("\n".join(lines) + "\n", "ascii")

    def _leave(self, rows: Iterable[Result], reason: str) -> None:
        self.uncovered.update((row.key, reason) for row in rows)

    def _without(self, rows: Sequence[Result], left: Iterable[Result], reason: str) -> list[Result]:
        self._leave(left, reason)
        return [row for row in rows if row.key not in self.uncovered]

    def _analysis(self, analysis: Analysis, rows: Sequence[Result]) -> None:
        pooled = analysis.setting.imputed and not any(row.statistic == NOT_IMPUTED.name for row in rows)
        rows = self._without(rows, (row for row in rows if _has_no_estimate(row)), NO_NUMBER)
        if analysis.tipping:
            points = set(map(point_name, analysis.tipping.points))
            added = (TIPPING_POINT.name, ASSUMED_EVENTS.name)
            rows = self._without(rows, (row for row in rows if row.level in points or row.statistic in added), _TIPPING)
        described = [row for row in rows if not row.method]
        if not rows:
            return
        seen = tuple(dict.fromkeys(float(row.time) for row in described if row.time))
        times = analysis.times or seen or Cases(self.plan, analysis, self.files.dataset).times
        scope = Scope(self.files, self.files.version(analysis, pooled=pooled), analysis, times)
        if described:
            self._add(f"{analysis}: description", scope, "", description(scope), described)
        for method in analysis.methods:
            self._method(scope, method, rows)

    def _method(self, scope: Scope, method: PlannedMethod, rows: Sequence[Result]) -> None:
        own = [row for row in rows if row.method == method.name]
        for time in fitted_times(method, scope.times):
            then = [row for row in own if time is None or row.time == number_text(time)]
            for origin in _distinct(row.origin for row in then if row.origin):
                version = scope.version if scope.counted else self.files.version(scope.analysis, pooled=origin.imputed)
                fitted = [row for row in then if row.origin == origin]
                self._fit(replace(scope, version=version, time=time), method, origin, fitted)

    def _fit(self, scope: Scope, method: PlannedMethod, origin: Origin, rows: Sequence[Result]) -> None:
        title = f"{scope.analysis}: {method.name}" + ("" if scope.time is None else f" at {number_text(scope.time)}")
        chosen = [row for row in rows if row.statistic == SELECTED.name]
        if chosen:
            self._selection(f"{title}. The choice of covariates", scope, method, origin, chosen)
        for statistic, reason in UNCOVERED_STATISTICS.get(origin.fitted.use, {}).items():
            rows = self._without(rows, (row for row in rows if row.statistic == statistic), reason)
        rows = [row for row in rows if row.statistic != SELECTED.name]
        try:
            body = body_of(scope, origin.fitted)
        except NotCovered as reason:
            self._leave(rows, str(reason))
            return
        if (rule := method.non_inferiority) and any(row.statistic == NON_INFERIORITY.name for row in rows):
            statistic, control = judged_statistic(method, scope.analysis.setting), scope.analysis.control
            body.then.append(call("non_inferiority", Code("rows"), statistic, rule.margin, rule.better, control))
        if origin.imputed and any(row.df for row in rows if row.se or row.statistic in ("test", "interaction")):
            body = replace(body, tolerance=max(body.tolerance, tolerances.POOLED))
        if draws := _monte_carlo_draws(origin, rows):
            body = replace(body_of(scope, origin.fitted.changed(draws=draws)), tolerance=tolerances.simulated(draws))
        if rows:
            how = {"fallback": " (a fallback)", "switched": " (a switch)"}.get(rows[0].status, "")
            self._add(f"{title}{how}. {rows[0].model}", scope, method.name, body, rows)

    def _selection(
        self, title: str, scope: Scope, method: PlannedMethod, origin: Origin, rows: Sequence[Result]
    ) -> None:
        try:
            if all(row.p is None for row in rows):
                raise NotCovered(_REUSED)
            arguments, tolerance = regressions.selection(scope, origin.planned)
        except NotCovered as reason:
            self._leave(rows, str(reason))
            return
        code = call("check_selection", len(self.checks) + 1, _keys(scope, method.name), scope.data, **arguments)
        self._append(title, wrapped(code), rows, tolerance)

    def _output(self, output: OutputSpec, rows: Sequence[Result]) -> None:
        if not isinstance(output, Events):
            self._counts(output, dict(summary_calls(self.files, output)) if rows else {}, rows)
            return
        lines = event_lines(self.files, output, rows)
        self._counts(output, dict(event_counts(self.files, output, lines)), [row for row in rows if not row.method])
        rows = self._without(rows, (row for row in rows if _has_no_estimate(row)), NO_NUMBER)
        for analysis, (key, counted) in product(comparisons(self.plan, output), lines.items()):
            scope = Scope(self.files, self.files.version(), replace(analysis, outcome=key), counted=counted)
            self._method(scope, analysis.methods[0], [row for row in rows if row.outcome == key])

    def _counts(self, output: OutputSpec, calls: Mapping[str, Code], rows: Sequence[Result]) -> None:
        rows = [row for row in rows if row.outcome in calls and row.statistic not in ("undecided", "ungrouped")]
        if rows:
            data = self.files.view(self.files.version(), None)
            opening = f"{call('check', len(self.checks) + 1, {'analysis': output.id}, data)[:-1]}, function(d) c("
            inside = [line for code in calls.values() for line in wrapped(f"{code},", "  ")]
            lines = [*wrapped(opening), *inside[:-1], inside[-1].removesuffix(","), "))"]
            self._append(f"{output.id}: description", lines, rows, tolerances.EXACT)

    def _add(self, title: str, scope: Scope, method: str, body: Body, rows: Sequence[Result]) -> None:
        opening = f"{call('check', len(self.checks) + 1, _keys(scope, method), scope.data)[:-1]}, function(d) {{"
        then = f", then = function(rows) {call('c', *map(Code, body.then))}" if body.then else ""
        inside = [line for statement in body.statements for line in wrapped(statement, "  ")]
        self._append(title, [*wrapped(opening), *inside, *wrapped(f"}}{then})")], rows, body.tolerance)

    def _append(self, title: str, lines: Sequence[str], rows: Sequence[Result], tolerance: Tolerance) -> None:
        self.checks.append(Check(len(self.checks) + 1, title, lines, rows, tolerance))


def _keys(scope: Scope, method: str) -> dict[str, str | None]:
    analysis, time = scope.analysis, None if scope.time is None else number_text(scope.time)
    keys = {"outcome": analysis.outcome, "analysis": analysis.name, "method": method, "subgroup": analysis.subgroup}
    return {key: value or None for key, value in keys.items()} | {"time": time}


def _has_no_estimate(row: Result) -> bool:
    unfitted = row.status in ("failed", "not_triggered", "withheld") or bool(row.method and not row.origin)
    return unfitted and row.value is None and row.p is None


def _distinct(origins: Iterable[Origin]) -> list[Origin]:
    found: list[Origin] = []
    for origin in origins:
        if origin not in found:
            found.append(origin)
    return found


def _monte_carlo_draws(origin: Origin, rows: Sequence[Result]) -> int | None:
    """The number of random tables behind a Fisher's test, if it was not enumerated."""
    if not any(row.used == "fisher" and "Monte Carlo" in row.model for row in rows):
        return None
    return origin.fitted.options.draws or DRAWS_WHEN_TOO_LARGE
