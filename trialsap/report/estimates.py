"""Estimates as cells: which rows a table shows, what they are called, and what their footnotes say."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from trialsap.core.results import OVERALL, Result
from trialsap.core.wording import capitalised, counted, in_sentence, listed
from trialsap.document.model import Cell
from trialsap.methods import methods
from trialsap.methods.regression import RegressionOptions
from trialsap.methods.statistics import INTERACTION, NON_INFERIORITY, ODDS_RATIO, TEST
from trialsap.plan.analyses import Analysis
from trialsap.plan.outputs.picking import statistics_of
from trialsap.plan.outputs.rows import Estimate
from trialsap.plan.outputs.templates import fill
from trialsap.plan.routes import PlannedMethod
from trialsap.report.context import Context
from trialsap.report.looks import judged_note
from trialsap.report.numbers import absence, statistic_of

DEPARTED = {"post hoc": "Post hoc: not in the signed plan.", "changed": "Changed since the signed plan."}
_OF_ALL_ARMS = (TEST.name, INTERACTION.name, "linearity", "arm_by_time", "time_effect", "fragility_index")
_NAMES_A_MEASURE = re.compile(r"(?i:\b(ratio|risk|difference|odds|effect|estimate|shift|index)\b)|\b[A-Z]{1,2}[RD]\b")
_LEAVES_OUT = "The model leaves out"
"""A method's own note may start so, and the same participants must not be counted twice."""


def is_covariate(row: Result) -> bool:
    return bool(row.term and not row.arm)


def is_test(row: Result) -> bool:
    return statistic_of(row.statistic).scale == "test"


def by_default(rows: Iterable[Result], analysis: Analysis) -> list[Result]:
    """What a table shows unless told otherwise: whatever is of an arm, the tests of the arms, and a trend's terms."""
    trends = {(m.name, trend.variable) for m in analysis.methods if (trend := getattr(m.first.options, "trend", None))}

    def shown(row: Result) -> bool:
        if row.term and not row.arm:
            return (row.method, row.term.partition("=")[0]) in trends
        return bool(row.arm) or row.statistic in _OF_ALL_ARMS

    return [row for row in rows if row.method and not statistic_of(row.statistic).detail and shown(row)]


def is_adjusted(method: PlannedMethod) -> bool:
    return any(getattr(method.first.options, key, None) for key in ("adjust", "select", "random", "cluster", "strata"))


def sentence(text: str) -> str:
    return capitalised(text.rstrip(".")) + "."


def abbreviation(statistic: str) -> str:
    """`RR` for a risk ratio."""
    words = [word for word in re.findall(r"[^\W\d]+", statistic_of(statistic).label) if word not in ("of", "in")]
    return "".join(word[0] for word in words).upper() if len(words) > 1 else words[0]


@dataclass(frozen=True)
class Found:
    """A row, with the analysis that it belongs to."""

    row: Result
    analysis: Analysis

    @property
    def method(self) -> PlannedMethod:
        return next(method for method in self.analysis.methods if method.name == self.row.method)


def planned_headline(analysis: Analysis, method: PlannedMethod) -> str:
    """The estimate that a method gives if all goes as planned."""
    names = statistics_of(analysis, method)
    return next((name for name in names if not (statistic_of(name).per_arm or statistic_of(name).detail)), names[0])


def chosen(estimate: Estimate, analysis: Analysis, rows: Sequence[Result]) -> list[Result]:
    """The rows that fill an estimate. After a fallback or a switch they may be of another statistic.

    Among the rows of no subgroup level, they are its test of interaction.
    """
    methods = {method.name: method for method in analysis.methods}
    for name in (name for name in estimate.methods or methods if name in methods):
        own = [row for row in rows if row.method == name]
        planned = planned_headline(analysis, methods[name])
        wanted = estimate.statistic or planned
        found = [row for row in own if row.statistic == wanted]
        if not found and wanted == planned:
            others = [row for row in by_default(own, analysis) if row.status and row.statistic != INTERACTION.name]
            others = [row for row in others if not statistic_of(row.statistic).per_arm] or others
            found = [row for row in others if row.statistic == others[0].statistic]
        if estimate.term is not None:
            found = [row for row in found if row.term in estimate.terms]
        else:
            found = [row for row in found if row.arm or not row.term]
        found = [row for row in found if estimate.arm in (None, row.arm)]
        term = estimate.terms if estimate.term is not None else ("",) * (wanted == planned)
        if found := found or [row for row in own if row.statistic == INTERACTION.name and row.term in term]:
            return found
    return []


@dataclass(frozen=True)
class Wording:
    """Words the estimates of one table, and remembers them for the notes below it."""

    context: Context
    shown: list[Found] = field(default_factory=list)
    abbreviated: dict[str, None] = field(default_factory=dict)

    def statistic(self, row: Result) -> str:
        """`Risk ratio`, `Probability below 0.8`."""
        name, _, level = row.term.partition("=")
        label, term = self.context.word(statistic_of(row.statistic).label), self.context.numbers.threshold(row.term)
        if variable := self.context.plan.variables.get(name):
            term = f"{in_sentence(variable.label)} {level}".strip()
        if row.statistic == NON_INFERIORITY.name:
            margin = row.upper if row.upper is not None else row.lower
            return f"{label} (margin {self.context.numbers.on_scale(Result(row.term, outcome=row.outcome), margin)})"
        if "{term}" in label:
            return label.replace("{term}", term)
        return f"{label}, {term}" if term else label

    def name(self, found: Found) -> str:
        """What an estimate is called. Its method's label serves only if the method went as planned."""
        row, method, name = found.row, found.method, self.statistic(found.row)
        as_planned = row.status not in ("fallback", "switched")
        label = method.label if as_planned else ""
        if row.statistic == TEST.name and method.first.takes_covariates:
            return self.context.word("Overall test") + (f", {in_sentence(label)}" if label else "")
        if row.statistic == TEST.name:
            return label or capitalised(re.split(r",| \(| of ", row.model)[0]) or name
        headline = row.statistic == planned_headline(found.analysis, method) and not row.term
        if headline and _NAMES_A_MEASURE.search(label):
            return label
        rivals = [other for other in found.analysis.methods if row.statistic in statistics_of(found.analysis, other)]
        if label and (headline or len(rivals) > 1):
            return f"{name}, {in_sentence(label)}"
        if as_planned and len({is_adjusted(other) for other in rivals}) > 1:
            which = "adjusted" if is_adjusted(method) else "unadjusted"
            return f"{name}, {which}" if row.term else f"{capitalised(which)} {in_sentence(name)}"
        return name

    def interval(self, rows: Sequence[Found]) -> str:
        """`95% CI`, if all the intervals among these rows are alike; empty if there are none."""
        names = {self._interval(found) for found in rows if self.context.numbers.has_interval(found.row)}
        return names.pop() if len(names) == 1 else self.context.word("interval") if names else ""

    def _interval(self, found: Found) -> str:
        level = found.row.confidence or found.method.first.options.confidence
        bayesian = (found.row.used or found.method.first.use).startswith("bayes")
        return f"{100 * level:g}% {self.context.word('HDI' if bayesian else 'CI')}"

    def titled(self, name: str, rows: Sequence[Found]) -> str:
        """`Risk ratio (95% CI)`."""
        return f"{name} ({interval})" if (interval := self.interval(rows)) else name

    def has_p(self, found: Found) -> bool:
        """In a shell, any comparison with an interval is taken to have one, unless it is Bayesian or economic."""
        if is_test(found.row) or found.row.p is not None:
            return True
        frequentist = "HDI" not in self._interval(found) and found.analysis.form != "economic"
        likely = self.context.numbers.has_interval(found.row) and not statistic_of(found.row.statistic).per_arm
        return self.context.shell and frequentist and likely

    def p_cell(self, found: Found, *, alone: bool = True) -> Cell:
        """`alone` where no estimate beside it carries the footnotes."""
        row, numbers = found.row, self.context.numbers
        text = numbers.p(row.p) if numbers.exists(row) else absence(row)
        one_sided = ("One-sided.",) if row.statistic == NON_INFERIORITY.name else ()
        return Cell(text, notes=self.notes(found) if alone else one_sided)

    def cell(self, found: Found, template: str | None = None, *, named: bool = False) -> Cell:
        """`named` puts the statistic's initials first."""
        row, numbers = found.row, self.context.numbers
        self.shown.append(found)
        if is_test(row) and (not template or "{estimate}" in template):
            text = numbers.p(row.p)
            text = f"p {text[0]} {text[1:]}" if text[0] == "<" else f"p = {text}"
            return Cell(text if numbers.exists(row) else absence(row), notes=self.notes(found))
        named = named and not (template and "{measure}" in template)
        text = self.text(row, f"{{measure}} {template or '{estimate}'}" if named else template or "{estimate}")
        evident = self._cases(found) if "{n}" in (template or "") else ""
        return Cell(text, notes=tuple(note for note in self.notes(found) if note != evident))

    def text(self, row: Result, template: str) -> str:
        numbers = self.context.numbers
        if not numbers.exists(row):
            return absence(row)
        if "{measure}" in template:
            self.abbreviated[row.statistic] = None
        texts = {**numbers.fields(row), "estimate": numbers.estimate(row), "measure": abbreviation(row.statistic)}
        return fill(template, texts.__getitem__)

    def notes(self, found: Found) -> tuple[str, ...]:
        """The model that was fitted, whom it left out, and what did not go as planned."""
        row = found.row
        if row.status in ("not_triggered", "withheld") or row.statistic == NON_INFERIORITY.name:
            return (row.note,) if row.note else ()
        model = sentence(row.model) if row.model else ""
        notes = [model, self.context.imputation(found.analysis), self._cases(found), row.note]
        notes.append(DEPARTED.get(row.departure, ""))
        notes.append(judged_note(self.context.plan, self.context.results, row, shell=self.context.shell))
        if row.value is None and row.p is None and not (row.note or self.context.shell or "text" in row.series):
            notes.append("Not estimable from these data.")
        return tuple(filter(None, notes))

    def _cases(self, found: Found) -> str:
        row, analysis = found.row, found.analysis
        if (
            row.n is None
            or not row.method
            or analysis.subgroup
            or (len(analysis.arms) > 2 and not _is_regression(row))
            or statistic_of(row.statistic).per_arm
        ):
            return ""
        time = row.time if analysis.table else ""
        known = self.context.results.get(
            outcome=row.outcome, analysis=row.analysis, time=time, arm=OVERALL, statistic="n"
        )
        if known is None or known.value is None or row.n >= known.value or found.method.first.entry.all_times:
            return ""
        who = counted(int(known.value) - row.n, "participant")
        if _LEAVES_OUT not in row.note:
            return f"{_LEAVES_OUT} {who} with incomplete data."
        return "" if f"{_LEAVES_OUT} {who} " in row.note else f"In all, the model leaves out {who}."

    def remarks(self) -> list[str]:
        """The direction of the effects, and the abbreviations."""
        notes = []
        compared = [found for found in self.shown if statistic_of(found.row.statistic).lower_means and found.row.arm]
        for arms, control in dict.fromkeys((found.analysis.arms, found.analysis.control) for found in compared):
            own = [found for found in compared if (found.analysis.arms, found.analysis.control) == (arms, control)]
            treated = next(arm for arm in arms if arm != control) if len(arms) == 2 else "each group"
            notes.append(f"Estimates compare {treated} with {control}. {self._directions(own, treated)}")
        names = [
            f"{abbreviation(name)}: {in_sentence(self.context.word(statistic_of(name).label))}"
            for name in self.abbreviated
        ]
        return notes + ["; ".join(names) + "."] * bool(names)

    def _directions(self, shown: Sequence[Found], treated: str) -> str:
        meanings: dict[str, dict[str, None]] = {}
        ordinal = {found.analysis.form == "ordinal" for found in shown if found.row.statistic == ODDS_RATIO.name}
        for found in shown:
            statistic = statistic_of(found.row.statistic)
            means = statistic.lower_means
            if statistic is ODDS_RATIO and any(ordinal):
                means += " of a higher level" if all(ordinal) else " of the event, or of a higher level"
            label = in_sentence(re.sub(r" \w+ \{term\}", "", self.context.word(statistic.label)))
            article = "an" if label[0] in "aeiou" else "a"
            meanings.setdefault(means, {})[f"{article} {label} below {int(statistic.scale == 'ratio')}"] = None
        (first, means), *others = [(listed(signs, "or"), means) for means, signs in meanings.items()]
        where = "in that group" if treated == "each group" else f"with {treated}"
        return capitalised(f"{first} means {means} {where}" + "".join(f"; {a}, {b}" for a, b in others)) + "."


def _is_regression(row: Result) -> bool:
    """Whether a row is from one model of all arms, where another method may have read only two."""
    return row.used in methods() and issubclass(methods()[row.used].options, RegressionOptions)
