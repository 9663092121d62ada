"""A plan's method on one analysis: which way its switches go, which fallback is needed, and the words for it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from trialsap.analysis.blank import blank_rows, judged
from trialsap.analysis.fitting import Fitter
from trialsap.analysis.samples import Cases
from trialsap.analysis.selection import select, with_selected
from trialsap.analysis.triggers import Verdict, judge
from trialsap.core.results import Result, Results, Status
from trialsap.core.wording import capitalised, number_text
from trialsap.methods.statistics import SELECTED
from trialsap.plan.analyses import Analysis, find_analysis
from trialsap.plan.routes import Attempt, PlannedMethod, Route
from trialsap.stats.fit import FitError


@dataclass(frozen=True)
class Origin:
    """The fit behind a row: the method as `planned`, as `fitted` with its selected covariates, and on what data."""

    planned: Attempt
    fitted: Attempt
    imputed: bool


@dataclass(frozen=True)
class _Tried:
    """`gaps` counts the main rows with no estimate, and `reason` says why the first has none."""

    attempt: Attempt
    rows: list[Result]
    gaps: float
    reason: str


def _switch_sentence(model: str, label: str, verdict: Verdict) -> str:
    if label and verdict.holds is not None:
        found = "so" if verdict.holds else "not so"
        return f"The plan switches to {model} if {label}, which was {found}{verdict.numbers}."
    taken = "the plan switches" if verdict.holds else "there was no switch"
    return f"{capitalised(verdict.reason)}, so {taken} to {model}."


@dataclass(frozen=True, eq=False)
class Router:
    """`observed` is the data before any imputation, on which switches are judged."""

    method: PlannedMethod
    fitter: Fitter
    observed: Cases
    earlier: Results

    @property
    def analysis(self) -> Analysis:
        return self.observed.analysis

    def run(self) -> list[Result]:
        route, said, checks = self._route()
        tried: list[_Tried] = []
        for attempt in route.attempts:
            tried.append(self._try(attempt))
            if not tried[-1].gaps:
                break
        best = min(tried, key=lambda one: one.gaps)
        before = tried[: next(index for index, one in enumerate(tried) if one is best)]
        status: Status = "fallback" if before else "switched" if route.when else ""
        if not best.rows:
            reasons = tried[0].reason + "".join(f"; and with {self._words(t.attempt)}, {t.reason}" for t in tried[1:])
            if len(tried) > 1 and len({one.reason for one in tried}) == 1:
                reasons = f"{tried[0].reason}, so the plan's fallback{'s' * (len(tried) > 2)} failed too"
            rows = blank_rows(self.analysis, route.first, f"Not estimable: {reasons}.", "failed")
        else:
            said += self._fallback_sentences(before, best.attempt) if before else []
            rows = best.rows
        rows = [_noted(row, said, status) for row in rows]
        written = {row.key for row in rows}
        return judged([*rows, *(row for row in checks if row.key not in written)], self.method, self.analysis)

    def _fallback_sentences(self, failed: Sequence[_Tried], taken: Attempt) -> list[str]:
        """The covariates are named only where they differ between the attempts."""
        alike = all(one.attempt.allowance == taken.allowance for one in failed)

        def words(attempt: Attempt) -> str:
            return attempt.model_words(self.observed.plan.variables) if alike else self._words(attempt)

        same = ", with the same covariates" if alike and taken.covariates else ""
        sentences = [f"The fit by {words(one.attempt)} failed: {one.reason}." for one in failed]
        return [*sentences, f"The plan's fallback was used: {words(taken)}{same}."]

    def _words(self, attempt: Attempt) -> str:
        return attempt.words(self.observed.plan.variables)

    def _route(self) -> tuple[Route, list[str], list[Result]]:
        """The first switch whose condition holds, the sentences that say so, and the checks that were read."""
        checks: dict[str, Result] = {}

        def check_p(check: str) -> float | None:
            if check not in checks:
                plain = replace(self, fitter=Fitter([self.observed], self.method.name, self.fitter.time))
                rows = plain._try(self.method.first.changed(checks=[check])).rows
                found = (row for row in rows if (row.statistic, row.arm, row.term, row.level) == (check, "", "", ""))
                checks[check] = next(found, Result(check, note="Not estimable: the model could not be fitted."))
            return checks[check].p

        said: list[str] = []
        for index, route in enumerate(self.method.switches):
            verdict = judge(
                self.analysis.conditions[route.when], self.observed, self.earlier, self.fitter.time, check_p
            )
            label = self.observed.plan.methods[self.method.name].switch[index].when_label
            said.append(_switch_sentence(route.first.model_words(self.observed.plan.variables), label, verdict))
            if verdict.holds:
                return route, said, list(checks.values())
        return self.method.planned, said, list(checks.values())

    def _try(self, attempt: Attempt) -> _Tried:
        try:
            selection = self._selection(attempt) if getattr(attempt.options, "select", None) else None
            final = attempt if selection is None else with_selected(attempt, selection)
            rows = [*self.fitter.fit(final), *(selection or ())]
        except FitError as error:
            return _Tried(attempt, [], float("inf"), str(error))
        source = self._selected_in()
        reused = f" in {source}" if source else ""
        words = self._words(final) + (f" (after {attempt.selection_words}{reused})" if selection is not None else "")
        suffix = f", pooled over {len(self.fitter.datasets)} imputations" if self.fitter.imputed else ""
        origin = Origin(attempt, final, self.fitter.imputed)
        rows = [
            replace(row, used=row.used or attempt.use, model=(row.model or words) + suffix, origin=origin)
            for row in rows
        ]
        headline = next((row.statistic for row in blank_rows(self.analysis, attempt)), "")
        gaps = [row for row in rows if row.status == "failed" and row.statistic == headline and not row.term]
        reason = gaps[0].note.removeprefix("Not estimable: ").rstrip(".") if gaps else ""
        return _Tried(attempt, rows, len(gaps), reason)

    def _selected_in(self) -> str:
        """In words, the analysis whose covariates this one reuses, if any."""
        entries = self.observed.plan.sensitivity
        name = entries[self.analysis.name].reuse_selection if self.analysis.name in entries else None
        if name in entries:
            return f"the analysis '{entries[name].label or name}'"
        return "the main analysis" if name else ""

    def _selection(self, attempt: Attempt) -> list[Result]:
        """A subgroup's model takes the covariates of the model without it."""
        analysis, time = self.analysis, self.fitter.time
        entry = self.observed.plan.sensitivity.get(analysis.name)
        reused = entry.reuse_selection if entry else None
        source = find_analysis(self.observed.plan, analysis.outcome, reused) if reused else None
        method = (source and source.selecting_for(self.method.name)) or self.method.name
        rows = self.earlier.where(
            outcome=analysis.outcome, analysis=reused or analysis.name, method=method, subgroup="",
            time="" if time is None else number_text(time), statistic=SELECTED.name,
        )  # fmt: skip
        if rows:
            note = f"Chosen in {self._selected_in()}." if reused else ""
            return [Result(SELECTED.name, row.value, term=row.term, note=note) for row in rows]
        if reused:
            raise FitError(f"{self._selected_in()}, whose covariates this one reuses, made no selection")
        return select(self.fitter, attempt)


def _noted(row: Result, said: Sequence[str], status: Status) -> Result:
    if not said and not status:
        return row
    return replace(row, note=" ".join(filter(None, [row.note, *said])), status=row.status or status)
