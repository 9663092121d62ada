"""The forest plot of outcomes, sensitivity analyses and subgroups."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from trialsap.analysis.triggers import not_imputed
from trialsap.core.results import MAIN, Result
from trialsap.core.wording import in_sentence, listed
from trialsap.document import charts
from trialsap.methods.statistics import INTERACTION
from trialsap.plan.analyses import Analysis
from trialsap.plan.outputs.kinds.effects import Effects
from trialsap.plan.outputs.kinds.forest import Forest
from trialsap.plan.outputs.rows import Estimate
from trialsap.report.context import Context, Laid
from trialsap.report.estimates import Found, Wording, chosen, is_test
from trialsap.report.forests import estimate_strip, marks_of, paged
from trialsap.report.numbers import NOT_ESTIMABLE, statistic_of
from trialsap.report.outcomes import analysis_label, outcome_label, rows_of, subgroup_label
from trialsap.report.rows import time_label


@dataclass(frozen=True)
class _Line:
    """An estimate; or a heading, with the test of interaction if it is a subgroup's. `name` is for footnotes."""

    label: str
    indent: int = 0
    found: Found | None = None
    test: Found | None = None
    name: str = ""


def forest(context: Context, output: Forest) -> Laid:
    analyses, wording = output.analyses(context.plan), Wording(context)
    statistic = output.estimate(analyses)
    lines = list(_Lister(context, output, statistic).lines(analyses))
    drawn = [line.found for line in lines if line.found and line.found.row.statistic == statistic]
    pairs = {(found.row.arm, found.analysis.control) for found in drawn}
    names = pairs.pop() if len(pairs) == 1 else (context.word("Treatment"), context.word("Control"))
    order = [names.index(arm) for arm in context.in_order(names, names[1])] if output.counts else []
    sides = ("", "") if output.better is None else (f"Favours {names[0]}", f"Favours {names[1]}")
    sides = (sides[1], sides[0]) if output.better == "higher" else sides
    strip = estimate_strip(context, statistic, [found.row for found in drawn], output.x_range, sides)
    tests = any(line.test for line in lines)
    with_p = tests or (not any(analysis.subgroup for analysis in analyses) and any(map(wording.has_p, drawn)))
    label = context.word(statistic_of(statistic).label)
    columns: list[str | charts.Strip] = ["", *(f"{names[at]}\n{_counted(analyses)}" for at in order), strip]
    columns += [wording.titled(label, drawn).replace(" (", "\n(")]
    columns += [context.word("P for interaction" if tests else "P-value")] * with_p
    rows = []
    for line in lines:
        cells = _cells(wording, line, statistic, order)
        p = line.test if tests else line.found
        cells += [wording.p_cell(p).text if p and (tests or p.row.value is not None or context.shell) else ""] * with_p
        rows.append(charts.ForestRow((line.label, *cells), not line.indent and not line.found, line.indent))
    chart = charts.Forest(tuple(columns), tuple(rows), wide=output.orientation == "landscape")
    title = f"Forest plot of {listed(dict.fromkeys(in_sentence(analysis.label) for analysis in analyses))}"
    said = [
        f"{line.name} {context.numbers.estimate(line.found.row)}"
        for line in lines
        if line.found in drawn and line.found
    ]
    notes = [*_footnotes(wording, lines, statistic), *wording.remarks()]
    notes += [f"{NOT_ESTIMABLE}: not estimable."] * any(NOT_ESTIMABLE in row.cells for row in rows)
    populations = [*dict.fromkeys(one.population for one in analyses)]
    return Laid(paged(chart, f"{title}. {label}: {'; '.join(said[:12])}.", notes), populations, title)


@dataclass(frozen=True)
class _Lister:
    context: Context
    output: Forest
    statistic: str

    def lines(self, analyses: Sequence[Analysis]) -> Iterator[_Line]:
        several = len({analysis.outcome for analysis in analyses}) > 1
        for outcome in dict.fromkeys(analysis.outcome for analysis in analyses):
            own = [analysis for analysis in analyses if analysis.outcome == outcome]
            name, nested = outcome_label(own[0]), several and (len(own) > 1 or bool(own[0].subgroup))
            if nested:
                yield _Line(name)
            for analysis in own:
                label = name if len(own) == 1 and not analysis.subgroup else self._label(analysis, own)
                for line in self._of(analysis, label):
                    yield replace(line, indent=line.indent + nested, name=f"{name}, " * nested + line.name)

    def _label(self, analysis: Analysis, own: Sequence[Analysis]) -> str:
        if analysis.subgroup:
            return subgroup_label(self.context, analysis)
        if analysis.name != MAIN:
            return analysis_label(self.context, analysis.name)
        return self.context.word("Main analysis" if any(one.name != MAIN for one in own) else "All participants")

    def _of(self, analysis: Analysis, label: str) -> Iterator[_Line]:
        """After a fallback or a switch, an estimate may be of another statistic, or a test alone."""
        method = self.output.method_of(analysis, self.statistic)
        rows = [row for row in rows_of(self.context, analysis) if method and row.method == method.name]
        estimates = [row for row in chosen(Estimate(statistic=self.statistic), analysis, rows) if not row.term]
        estimates = [row for row in estimates if row.statistic != INTERACTION.name]
        estimates = [row for row in estimates if bool(row.level) == bool(analysis.by)] or estimates
        order = [*dict.fromkeys([*analysis.levels, *(row.level for row in estimates), ""])]
        covered = {row.time for row in estimates}
        estimates += [row for row in rows if row.status and row.time not in covered and row.statistic == "test"]
        times = [*dict.fromkeys(row.time for row in estimates)] or [""]
        for time in times:
            when = time_label(self.context, analysis.table, time, analysis.outcome) if time and analysis.table else ""
            if not when and len(times) > 1:
                when = f"time {time}" if time else in_sentence(self.context.word("All times")) * bool(analysis.table)
            heading = ", ".join(filter(None, [label, when]))
            own = sorted((r for r in estimates if r.time == time), key=lambda r: order.index(r.level))
            if len(own) == 1 and not analysis.subgroup:
                yield _Line(heading, 0, Found(own[0], analysis), name=heading)
                continue
            tests = [
                row for row in rows if row.statistic == INTERACTION.name and row.time in (time, "") and not row.arm
            ]
            yield _Line(heading, test=Found(tests[0], analysis) if tests else None, name=heading)
            for row in own:
                words = ", ".join(filter(None, [row.level, row.arm if len(analysis.arms) > 2 else ""]))
                yield _Line(words, 1, Found(row, analysis), name=f"{heading} ({words})")


def _has_events(analysis: Analysis) -> bool:
    return analysis.form in ("binary", "survival", "rate")


def _counted(analyses: Sequence[Analysis]) -> str:
    return "n/N" if any(map(_has_events, analyses)) else "N"


def _cells(wording: Wording, line: _Line, statistic: str, order: Sequence[int]) -> list[str | tuple[charts.Mark, ...]]:
    if line.found is None:
        return [*[""] * len(order), (), ""]
    row, analysis = line.found.row, line.found.analysis
    arms, own = (row.arm or analysis.setting.treated[0], analysis.control), row.statistic == statistic
    text = wording.cell(line.found, named=not own and not is_test(row)).text
    return [*(_count(wording.context, row, analysis, arms[at]) for at in order), marks_of(row) if own else (), text]


def _count(context: Context, row: Result, analysis: Analysis, arm: str) -> str:
    keys = {"outcome": row.outcome, "analysis": row.analysis, "subgroup": row.subgroup, "arm": arm}
    keys["level"] = row.level if analysis.by else ""
    time = row.time if analysis.table else ""
    events, n = (context.results.get(**keys, time=time, statistic=name) for name in ("events", "n"))
    shown = [events, n] if _has_events(analysis) else [n]
    if any(one is None or (one.value is None and not context.shell) for one in shown):
        return ""
    return "/".join(context.numbers.count(one.value) for one in shown if one)


def _notes(wording: Wording, found: Found) -> list[str]:
    """An estimate's notes, leaving the account of an imputation to a table of the same analysis if there is one."""
    plan, notes = wording.context.plan, list(wording.notes(found))
    how = wording.context.imputation(found.analysis)
    if how and not not_imputed(wording.context.results, found.analysis):
        for table in plan.report or ():
            if isinstance(table, Effects) and any(one.key == found.analysis.key for one in table.analyses(plan)):
                return [f"{table.id} describes the imputation." if note == how else note for note in notes]
    return notes


def _footnotes(wording: Wording, lines: Sequence[_Line], statistic: str) -> Iterator[str]:
    """A note on most rows stands alone, and any other after the names of its rows."""
    context, estimates = wording.context, [line for line in lines if line.found]
    names: dict[str, list[str]] = {}
    for line in lines:
        if found := line.found or line.test:
            notes = _notes(wording, found) if line.found else [found.row.note]
            if line.found and found.row.statistic != statistic:
                notes.append("Not drawn, as it is not on the scale of the axis.")
            if line.found and any(
                "." in _count(context, found.row, found.analysis, arm) for arm in found.analysis.arms
            ):
                notes.append("Counts are averages over the imputations.")
            for note in filter(None, notes):
                names.setdefault(note, []).append(line.name)
    models = {
        note for line in estimates if line.found and line.found.row.model for note in wording.notes(line.found)[:1]
    }
    usual = max(sorted(models), key=lambda note: len(names[note]), default="")
    said: dict[str, list[str]] = {}
    for note, own in names.items():
        rows = "; ".join(name for name in own if not any(name.startswith(f"{other} (") for other in own))
        everywhere = all(line.name in own for line in estimates)
        said.setdefault("" if everywhere else "Unless stated" if note == usual and len(own) > 2 else rows, []).append(
            note
        )
    general_first = sorted(said, key=lambda rows: rows not in ("", "Unless stated"))
    yield from (f"{rows}: " * bool(rows) + " ".join(said[rows]) for rows in general_first)
    if any(line.found and _has_events(line.found.analysis) for line in lines):
        timed = any(line.found and line.found.analysis.form == "survival" for line in lines)
        yield f"n/N: events, and participants {'analysed, censored or not' if timed else 'with a known outcome'}."


LAYOUTS = {"forest": forest}
