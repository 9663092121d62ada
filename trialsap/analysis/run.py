"""Every analysis of a plan on a dataset."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from trialsap.analysis.blank import blank_analysis, blank_rows, fitted_times, placed
from trialsap.analysis.changes import completed, imputed, read_by, redefined
from trialsap.analysis.descriptives import describe
from trialsap.analysis.design import look_results
from trialsap.analysis.fitting import Fitter
from trialsap.analysis.imputation import Filled, pool, tipping_blanks, tipping_rows
from trialsap.analysis.on_demand import OnDemand
from trialsap.analysis.routing import Router
from trialsap.analysis.samples import MOST_TIMES, Cases
from trialsap.analysis.triggers import judge
from trialsap.analysis.workers import Workers
from trialsap.core.dataset import Dataset, Note
from trialsap.core.results import MAIN, Result, Results, Status
from trialsap.core.wording import counted
from trialsap.derive import depends_on
from trialsap.methods.statistics import MISSING_INFORMATION, MONTE_CARLO_ERROR, NOT_IMPUTED
from trialsap.plan.analyses import Analysis, AnalysisKey, analyses
from trialsap.plan.conditions import THRESHOLD
from trialsap.plan.design_rows import judged_needs
from trialsap.plan.model import Plan
from trialsap.stats.fit import FitError

_LOOKS: AnalysisKey = (THRESHOLD.outcome, THRESHOLD.analysis, "")
_IRREGULAR = (
    f"Not estimable: the table has more than {MOST_TIMES} distinct times, and the outcome picks none with 'at'."
)


@dataclass(frozen=True)
class Analysed:
    """`notes` are what the analyses add to the notes of the data."""

    results: Results
    notes: tuple[Note, ...]


def analyse(
    plan: Plan,
    dataset: Dataset,
    only: Collection[AnalysisKey] | None = None,
    workers: Workers | None = None,
    look: int | None = None,
) -> Analysed:
    """Run the plan's analyses, or `only` some with those that they read. Rows are in the plan's order.

    `look` is the interim look whose threshold conditions read; None is the final one.
    """
    run = _Run(plan, dataset, workers or Workers(), look)
    wanted = _with_prerequisites(plan, only)
    left = list(wanted)
    while left:
        waiting = {analysis.key for analysis in left}
        run.do([analysis for analysis in left if not waiting & _prerequisites(plan, analysis)])
        left = [analysis for analysis in left if analysis.key not in run.rows]
    return Analysed(Results(row for analysis in wanted for row in run.rows[analysis.key]), tuple(run.notes))


def _prerequisites(plan: Plan, analysis: Analysis) -> set[AnalysisKey]:
    """The analyses whose results this one reads. All of them come earlier in the plan."""
    conditions = analysis.conditions.values()
    keys = {(used.outcome, used.analysis, "") for condition in conditions for used in condition.references}
    if any(method.selects for method in analysis.methods):
        entry = plan.sensitivity.get(analysis.name)
        keys.add((analysis.outcome, (entry and entry.reuse_selection) or analysis.name, ""))
    return (keys | judged_needs(plan) if _LOOKS in keys else keys) - {analysis.key}


def _with_prerequisites(plan: Plan, only: Collection[AnalysisKey] | None) -> list[Analysis]:
    keys = {analysis.key for analysis in analyses(plan)} if only is None else set(only)
    for analysis in reversed(analyses(plan)):
        if analysis.key in keys:
            keys |= _prerequisites(plan, analysis)
    return [analysis for analysis in analyses(plan) if analysis.key in keys]


@dataclass
class _Run:
    plan: Plan
    dataset: Dataset
    workers: Workers
    look: int | None
    rows: dict[AnalysisKey, list[Result]] = field(default_factory=dict)
    notes: dict[Note, None] = field(default_factory=dict)
    _unimputed: dict[AnalysisKey, list[Result]] = field(default_factory=dict)
    _changed: dict[str, Dataset] = field(default_factory=dict)
    _imputed: dict[tuple[str, str, str], Sequence[Dataset] | str] = field(default_factory=dict)

    def do(self, ready: Sequence[Analysis]) -> None:
        """Run analyses that read only results that are already there."""
        read = {key for analysis in ready for key in _prerequisites(self.plan, analysis)}
        if _LOOKS in read and _LOOKS not in self.rows:
            judged = Results(row for key in judged_needs(self.plan) for row in self.rows[key])
            self.rows[_LOOKS] = look_results(self.plan, judged, self.look)
        earlier = Results(row for key in sorted(read) for row in self.rows.get(key, ()))
        ready = [analysis for analysis in ready if self._triggered(analysis, earlier)]
        plain = [analysis for analysis in ready if not self._imputes(analysis)]
        shared = (self.plan, {analysis.name: self._data(analysis) for analysis in plain}, earlier)
        answers = self.workers.map(
            _analyse_plain, shared, [analyses(self.plan).index(one) for one in plain], "Analysing"
        )
        self.rows.update(zip((analysis.key for analysis in plain), answers, strict=True))
        for analysis in ready:
            self._note_left_out(analysis)
            if analysis.key in self._unimputed:
                self.rows[analysis.key] += self._unimputed[analysis.key]
            if self._imputes(analysis):
                self.rows[analysis.key] = self._analyse_imputed(analysis, earlier)
            if analysis.tipping:
                self.rows[analysis.key] += self._tip(analysis, earlier)

    def _imputes(self, analysis: Analysis) -> bool:
        return analysis.setting.imputed and analysis.key not in self._unimputed

    def _triggered(self, analysis: Analysis, earlier: Results) -> bool:
        """Whether the analysis runs. If not, its empty rows are written. Conditions see the data before any change."""
        entry, cases = self.plan.sensitivity.get(analysis.name), Cases(self.plan, analysis, self.dataset)
        if analysis.spec.when and not (verdict := judge(analysis.conditions[analysis.spec.when], cases, earlier)).holds:
            words = analysis.spec.when_label if verdict.holds is False else ""
            reason = f"the plan reports it only if {words}" if words else verdict.reason
            empty = blank_analysis(analysis, cases.times, f"Withheld: {reason}.", "withheld")
            counts = placed((row for row in describe(cases) if row.statistic in ("n", "missing")), analysis)
            kept = {row.key: row for row in counts} if entry is None else {}
            self.rows[analysis.key] = [kept.get(row.key, row) for row in empty]
        elif entry and entry.when and not (verdict := judge(analysis.conditions[entry.when], cases, earlier)).holds:
            status: Status = "not_triggered" if verdict.holds is False else "failed"
            in_words = entry.when_label and verdict.holds is False
            reason = f"the plan runs it only if {entry.when_label}" if in_words else verdict.reason
            if entry.otherwise == "complete_cases" and verdict.holds is False:
                reason = f"the plan imputes only if {entry.when_label}" if in_words else reason
                self._unimputed[analysis.key] = _no_imputation(analysis, cases.times, reason)
            else:
                self.rows[analysis.key] = blank_analysis(analysis, cases.times, f"Not run: {reason}.", status)
        return analysis.key not in self.rows

    def _data(self, analysis: Analysis) -> Dataset:
        if analysis.name not in self._changed:
            changed = self.dataset if analysis.name == MAIN else redefined(self.plan, self.dataset, analysis.name)
            self._changed[analysis.name] = changed
            for note in changed.notes:
                if note not in self.dataset.notes:
                    self.notes[replace(note, subject=f"{note.subject} (in {analysis.name})")] = None
        return self._changed[analysis.name]

    def _note_left_out(self, analysis: Analysis) -> None:
        dataset, variables = self._data(analysis), self.plan.variables
        members = dataset.populations[analysis.population].members
        population = f"the population '{self.plan.populations[analysis.population].label or analysis.population}'"
        if count := int((members & ~dataset.column(analysis.arm).known).sum()):
            who = f"{counted(count, 'participant')} of {population}"
            message = f"no level for {who}, left out where its levels are compared."
            self.notes[Note(variables[analysis.arm].in_notes, message)] = None
        if count := Cases(self.plan, analysis, dataset).unscheduled():
            values = f"{counted(count, 'value')} at a time that the table's 'times' does not list"
            subject = variables[analysis.spec.variable or ""].in_notes
            self.notes[Note(subject, f"{values}, left out of the analyses of {population}.")] = None
        impute = self.plan.sensitivity[analysis.name].impute if self._imputes(analysis) else None
        if impute and depends_on(self.plan, dataset, analysis.population, impute.variables):
            message = (
                f"{population} depends on what is imputed, so each imputation settles its members. Those whom the "
                "observed data rules out are not imputed."
            )
            self.notes[Note(analysis.name, message)] = None

    def _analyse_imputed(self, analysis: Analysis, earlier: Results) -> list[Result]:
        observed = Cases(self.plan, analysis, self._data(analysis))
        key = (analysis.name, analysis.population, analysis.arm)
        if key not in self._imputed:
            self._imputed.clear()
            try:
                only = read_by(self.plan, analysis.name)
                self._imputed[key] = imputed(self.plan, observed.dataset, analysis, self.workers, only)
            except FitError as error:
                self._imputed[key] = f"Not estimable: the imputation failed because {error}."
        datasets = self._imputed[key]
        if isinstance(datasets, str):
            return blank_analysis(analysis, observed.times, datasets, "failed")
        return analyse_cases(observed, _views(analysis, self.plan, datasets), earlier, self.workers)

    def _tip(self, analysis: Analysis, earlier: Results) -> list[Result]:
        assert analysis.tipping is not None
        observed, only = Cases(self.plan, analysis, self._data(analysis)), read_by(self.plan, analysis.name)

        def analyse_with(filled: Sequence[Filled]) -> list[Result]:
            datasets = completed(self.plan, observed.dataset, filled, only)
            return _method_rows(observed, _views(analysis, self.plan, datasets), earlier, self.workers)

        try:
            return tipping_rows(self.plan, analysis, observed.dataset, analyse_with)
        except FitError:
            return tipping_blanks(analysis.tipping, self.rows[analysis.key])


def _no_imputation(analysis: Analysis, times: Sequence[float], reason: str) -> list[Result]:
    """The row that says why nothing was imputed, and those that only an imputation fills."""
    note = f"Not imputed, and the complete cases are analysed: {reason}."
    empty = blank_analysis(analysis, times, note, "not_triggered")
    own = [row for row in empty if row.statistic in (MISSING_INFORMATION.name, MONTE_CARLO_ERROR.name)]
    return placed([Result(NOT_IMPUTED.name, note=note, status="not_triggered")], analysis) + own


def _views(analysis: Analysis, plan: Plan, datasets: Sequence[Dataset]) -> Sequence[Cases]:
    return OnDemand(partial(Cases, plan, analysis), datasets)


def _analyse_plain(shared: tuple[Plan, dict[str, Dataset], Results], index: int) -> list[Result]:
    plan, datasets, earlier = shared
    analysis = analyses(plan)[index]
    cases = Cases(plan, analysis, datasets[analysis.name])
    return analyse_cases(cases, [cases], earlier, Workers())


def analyse_cases(observed: Cases, datasets: Sequence[Cases], earlier: Results, workers: Workers) -> list[Result]:
    """The descriptive rows and each method's, from one dataset or pooled over several imputed ones."""
    analysis = observed.analysis
    described = [describe(cases) for cases in datasets]
    rows = placed(described[0] if len(datasets) == 1 else pool(described), analysis)
    return rows + _method_rows(observed, datasets, earlier, workers)


def _method_rows(observed: Cases, datasets: Sequence[Cases], earlier: Results, workers: Workers) -> list[Result]:
    analysis, rows = observed.analysis, []
    for method in analysis.methods:
        for time in fitted_times(method, observed.times):
            if analysis.table and time is None and not method.first.entry.all_times:
                own = blank_rows(analysis, method.first, _IRREGULAR, "failed")
            else:
                own = Router(method, Fitter(datasets, method.name, time, workers), observed, earlier).run()
            rows += placed(own, analysis, method.name, time)
    return rows
