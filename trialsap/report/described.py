"""The lines that describe one variable in each group."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Any

from trialsap.core.results import OVERALL, Result
from trialsap.core.wording import in_sentence
from trialsap.document.model import Cell
from trialsap.plan.outputs.row_checks import is_number
from trialsap.plan.outputs.templates import fields_in, fill
from trialsap.report.context import Context
from trialsap.report.numbers import NOTHING, absence, sensible_digits
from trialsap.report.rounding import digits_for
from trialsap.report.sheet import Group, Line

Finder = Callable[[Group, str, str], Result | None]
_QUARTILES = ("median", "q1", "q3")
_ORDER_STATISTICS = (*_QUARTILES, "min", "max", "sum")
_DENOMINATORS = {
    "known": "Percentages leave out missing values.",
    "all": "Percentages are of everyone, including those with a missing value.",
    "across": "Percentages are of the row's total.",
}


def largest_sd(rows: Iterable[Result], term: str = "") -> float:
    return max((row.value or 0 for row in rows if (row.statistic, row.method, row.term) == ("sd", "", term)), default=0)


def date_text(days: float) -> str:
    day = date(1970, 1, 1) + timedelta(days=days // 1)
    return f"{day.day} {'JanFebMarAprMayJunJulAugSepOctNovDec'[3 * day.month - 3 :][:3]} {day.year}"


@dataclass(frozen=True)
class Subject:
    """What is described. `find(group, statistic, term)` gives its results, and `names` are its names in `digits`.

    `narrowed` says that its denominators are not those in the columns' headings.
    `spread` is its largest SD at any time or in any level, so that all of its lines get the same decimals.
    """

    label: str
    kind: str
    find: Finder
    levels: Sequence[str] = ()
    names: tuple[str | None, ...] = ()
    narrowed: bool = False
    outcome: bool = False
    spread: float = 0

    def value(self, group: Group, statistic: str, term: str = "") -> float | None:
        row = self.find(group, statistic, term)
        return row.value if row else None

    def size(self, group: Group) -> float | None:
        known, missing = self.value(group, "n"), self.value(group, "missing")
        return None if known is None or missing is None else known + missing

    def count(self, group: Group, level: str) -> float | None:
        if self.kind != "boolean":
            return self.value(group, "count", level)
        events, known = self.value(group, "events"), self.value(group, "n")
        return events if level == "Yes" or events is None or known is None else known - events


@dataclass(frozen=True)
class Describing:
    """Lays out subjects for these groups. `remarks` gathers the notes that belong below the table."""

    context: Context
    groups: Sequence[Group]
    remarks: dict[str, None] = field(default_factory=dict)

    def lines(
        self, subject: Subject, row: Any, depth: int, under: Callable[[str], list[Line]] = lambda level: []
    ) -> list[Line]:
        """`row` holds the plan's options, and `under` gives the lines that stand below a level."""
        if row.show in ("missing", "known"):
            return [self._availability(subject, row, depth)]
        if subject.kind == "rate" and not (row.statistics or row.cell):
            label = self._suffixed(subject.label, "events/exposure (rate)")
            return [Line(label, depth, self.numbers(subject, "{events}/{exposure} ({rate})", row.digits))]
        if subject.kind == "rate" or is_number(subject.kind, row.show):
            return self._number_lines(subject, row, depth)
        plain = subject.kind == "boolean" and not (row.levels or row.under or row.total)
        if plain and (row.show or ("line" if row.count else self.context.formats.booleans)) == "line":
            return self._one_line(subject, row, depth, subject.label, "Yes")
        if len(row.levels) == 1 and not row.under:
            label = subject.label if row.label is not None else f"{subject.label}: {row.levels[0]}"
            return self._one_line(subject, row, depth, label, row.levels[0])
        return self._level_lines(subject, row, depth, under)

    def cells(self, subject: Subject, statistic: str, text: Callable[[Group], str], term: str = "") -> list[Cell]:
        """A group with no results is one to which the row does not apply."""
        cells = []
        for group in self.groups:
            row = subject.find(group, statistic, term) or subject.find(group, "n", "")
            if row is None and not self.context.shell:
                cells.append(Cell(NOTHING))
            elif row and row.status and row.value is None:
                cells.append(Cell(absence(row), notes=(row.note,)))
            else:
                cells.append(Cell(text(group) if row or not self._has_results(subject) else NOTHING))
        return cells

    def _has_results(self, subject: Subject) -> bool:
        return any(subject.find(group, "n", "") for group in self.groups)

    def heading(self, subject: Subject, depth: int) -> Line:
        """The line above a subject's own. It gives the denominators where they are not the columns'."""
        count = self.context.numbers.count
        cells = self.cells(subject, "n", lambda group: f"n = {count(subject.size(group))}") if subject.narrowed else []
        return Line(subject.label, depth, cells, role="label")

    def missing(self, subject: Subject, row: Any, depth: int, *, evident: bool = False) -> list[Line]:
        """The line for missing values. Where the cells make them `evident`, it is shown only on demand."""
        when = row.missing or self.context.formats.missing
        some = self.context.shell or any(subject.value(group, "missing") for group in self.groups)
        if when == "never" or (when == "any" and (evident or not some)):
            return []
        self.remarks["missing"] = None
        share, template = self.context.numbers.share, self.context.formats.count
        cells = self.cells(subject, "missing", lambda g: share(template, subject.value(g, "missing"), subject.size(g)))
        return [Line(self.context.word("Missing"), depth, cells)]

    def counts(self, subject: Subject, row: Any, template: str, count: Callable[[Group], float | None]) -> list[Cell]:
        rule = row.denominator or self.context.formats.denominator
        gaps = self.context.shell or any(subject.value(group, "missing") for group in self.groups)
        if "percent" in fields_in(template) and (rule == "across" or (gaps and "N" not in fields_in(template))):
            self.remarks[rule] = None

        def text(group: Group) -> str:
            known = subject.size(group) if rule == "all" else subject.value(group, "n")
            of = count(replace(group, arm=OVERALL)) if rule == "across" else known
            return self.context.numbers.share(template, count(group), of)

        return self.cells(
            subject,
            "events" if subject.kind == "boolean" else "count",
            text,
            next(iter(subject.levels), "") * (subject.kind != "boolean"),
        )

    def notes(self) -> list[str]:
        """What the cells laid out so far are of."""
        notes = [_DENOMINATORS[rule] for rule in self.remarks if rule in _DENOMINATORS]
        if len(notes) > 1:
            notes = ["The denominators of percentages differ between rows, as the plan sets them."]
        elif "known" in self.remarks and "missing" in self.remarks:
            notes = ["Percentages leave out missing values; those of Missing rows are of everyone."]
        return notes + ["For a time to event, the arms' counts are of events over all follow-up."] * (
            "follow-up" in self.remarks
        )

    def _availability(self, subject: Subject, row: Any, depth: int) -> Line:
        statistic, share = "n" if row.show == "known" else "missing", self.context.numbers.share
        template = row.cell or self.context.formats.events
        cells = self.cells(subject, "n", lambda g: share(template, subject.value(g, statistic), subject.size(g)))
        return Line(subject.label, depth, cells)

    def _one_line(self, subject: Subject, row: Any, depth: int, label: str, level: str) -> list[Line]:
        formats = self.context.formats
        template = row.cell or (formats.events if subject.narrowed or subject.outcome else formats.count)
        line = Line(label, depth, self.counts(subject, row, template, lambda group: subject.count(group, level)))
        evident = "N" in fields_in(template) and (row.denominator or formats.denominator) == "known"
        return [line, *self.missing(subject, row, depth + 1, evident=evident or bool(self.context.shell and row.count))]

    def _level_lines(self, subject: Subject, row: Any, depth: int, under: Callable[[str], list[Line]]) -> list[Line]:
        template, levels = row.cell or self.context.formats.count, row.levels or subject.levels
        lines = [self.heading(subject, depth)]
        for level in levels or (["Each value"] if self.context.shell else []):
            cells = self.counts(subject, row, template, lambda group, level=level: subject.count(group, level))  # type: ignore[misc]
            label = self.context.numbers.threshold(level) if subject.kind == "integer" else level
            lines += [
                Line(self.context.word(label) if subject.kind == "boolean" else label, depth + 1, cells),
                *under(level),
            ]
        if row.total:
            cells = self.counts(subject, row, template, lambda g: sum(subject.count(g, level) or 0 for level in levels))
            lines.append(Line(self.context.word("Total"), depth + 1, cells))
        return lines + self.missing(subject, row, depth + 1)

    def _number_lines(self, subject: Subject, row: Any, depth: int) -> list[Line]:
        formats = self.context.formats
        default = (
            ["range"]
            if subject.kind == "date"
            else formats.outcome_statistics
            if subject.outcome
            else formats.statistics
        )
        wanted = [("", row.cell)] if row.cell else [formats.line(name) for name in row.statistics or default]
        evident = any({"n", "missing"} & set(fields_in(template)) for _, template in wanted)
        missing = self.missing(subject, row, depth + 1, evident=evident)
        if len(wanted) > 1:
            lines = [
                Line(self.context.word(name), depth + 1, self.numbers(subject, t, row.digits)) for name, t in wanted
            ]
            return [self.heading(subject, depth), *lines, *missing]
        name, template = wanted[0]
        if subject.narrowed and not (evident or row.cell):
            name, template = f"{name} [n]", template + " [{n}]"
        return [Line(self._suffixed(subject.label, name), depth, self.numbers(subject, template, row.digits)), *missing]

    def _suffixed(self, label: str, name: str) -> str:
        if name and self.context.formats.suffixes:
            return f"{label}, {in_sentence(self.context.word(name))}" if label else self.context.word(name)
        return label

    def numbers(self, subject: Subject, template: str, digits: int | None) -> list[Cell]:
        """Cells of a template of `{mean}`, `{sd}` and the like. A group with no values gets a dash."""
        stated = self.context.numbers.stated_digits(*subject.names, "default") if digits is None else digits
        names = fields_in(template)
        decimals = {name: self._decimals(subject, name, names) if stated is None else stated for name in names}

        def text(group: Group) -> str:
            if subject.value(group, "n") == 0 and set(names) - {"n", "N", "missing"}:
                return NOTHING
            return fill(template, lambda name: self._field(subject, group, name, decimals[name]))

        return self.cells(subject, "mean", text)

    def _field(self, subject: Subject, group: Group, name: str, decimals: int) -> str:
        numbers = self.context.numbers
        value = subject.size(group) if name == "N" else subject.value(group, name)
        if name in ("n", "N", "missing", "events"):
            return numbers.count(value)
        if subject.kind == "date" and name not in ("sd", "sum"):
            return "dd Mmm yyyy" if numbers.shell else numbers.fixed(None, 0) if value is None else date_text(value)
        return numbers.fixed(value, decimals)

    def _decimals(self, subject: Subject, name: str, beside: Sequence[str]) -> int:
        """By the spread. Quantiles and sums that are all whole numbers get none.

        Quartiles keep two significant digits, which the SD of a skewed variable would round away.
        """
        if self.context.shell:
            return 1
        if name == "rate":
            return digits_for(max(subject.value(group, name) or 0 for group in self.groups) / 10)
        if name in (*_ORDER_STATISTICS, "exposure"):
            together = [name] if name == "exposure" else [other for other in beside if other in _ORDER_STATISTICS]
            values = [subject.value(group, other) or 0 for group in self.groups for other in together]
            if all(math.isclose(value, round(value), rel_tol=1e-12) for value in values):
                return 0
        spreads = [subject.value(group, "sd") or 0 for group in self.groups]
        size = subject.spread or max(spreads) or max(abs(subject.value(group, "mean") or 0) for group in self.groups)
        quartiles = [abs(subject.value(group, one) or 0) for group in self.groups for one in _QUARTILES]
        least = digits_for(max(quartiles)) if name in _QUARTILES and any(quartiles) else 0
        return max(sensible_digits(size), least)
