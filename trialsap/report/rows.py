"""The lines of a summary's rows, from the numbers that were measured for them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from trialsap.core.columns import Variable
from trialsap.core.results import OVERALL
from trialsap.core.wording import capitalised, counted, in_sentence
from trialsap.document.model import Cell
from trialsap.plan.outputs.items import Item, by_time
from trialsap.plan.outputs.labels import from_name
from trialsap.plan.outputs.templates import fill
from trialsap.report.context import Context
from trialsap.report.described import Describing, Finder, Subject, largest_sd
from trialsap.report.numbers import NOTHING
from trialsap.report.sheet import Group, Line, shared

P = "p"
"""The key of the column of p-values."""


def variable_label(variable: Variable) -> str:
    """`Age (years)`."""
    label = variable.label if variable.labelled else from_name(variable.label)
    return f"{label} ({variable.unit})" if variable.unit and f"({variable.unit})" not in label else label


def time_label(context: Context, table: str, time: str, outcome: str = "") -> str:
    """By `formats.times` for the outcome or its table, and otherwise `Month 3`."""
    stated = context.formats.times.get(outcome) or context.formats.times.get(table)
    number = context.numbers.threshold(time) if time else "x"
    if isinstance(stated, str):
        return fill(stated, lambda name: number)
    if stated and time and float(time) in stated:
        return stated[float(time)]
    variable = context.plan.variables[f"{table}.{context.plan.data.tables[table].time}"]
    return f"{number} {variable.unit}" if variable.unit else f"{capitalised(variable.label)} {number}"


def size_text(context: Context, size: float | None) -> str:
    return fill(context.formats.size, lambda name: context.numbers.count(size))


def left_out_notes(
    context: Context, unit: str = "participant", *, total: bool = False, undecided: str = ""
) -> list[str]:
    """Who the output's condition could not decide on, and who is in no group."""
    notes = [
        f"Leaves out {counted(int(row.value or 0), undecided or unit)} where the table's condition is unknown."
        for row in context.measured(outcome="", statistic="undecided")
    ]
    for row in context.measured(outcome="", statistic="ungrouped"):
        label, count = in_sentence(context.plan.variables[row.term].label), counted(int(row.value or 0), unit)
        notes.append(f"The columns leave out {count} with no value of {label}{', but the total has them' * total}.")
    return notes


@dataclass(frozen=True)
class RowLayout:
    """`outcome_lines` lays out the rows that are outcomes, in a table of effects.

    `outer` names the first of two groupings, and `table` is the one whose rows the columns' sizes count.
    """

    describing: Describing
    outer: str = ""
    table: str | None = None
    outcome_lines: Callable[[Item, int], list[Line]] = lambda item, depth: []

    @property
    def context(self) -> Context:
        return self.describing.context

    def lines(self, tree: Sequence[Item], depth: int = 0, sized: bool = False) -> list[Line]:
        """`sized` says that a line above has given the denominators of these rows."""
        return [line for item in tree for line in self._item(item, depth, sized)]

    def _item(self, item: Item, depth: int, sized: bool) -> list[Line]:
        row = item.row
        lines = self.outcome_lines(item, depth) if item.outcome else self._own(item, depth, sized)
        grouping = not (item.outcome or row.variable or row.count) or bool(row.split)
        if lines and (item.outcome or row.variable or row.count):
            lines[0].time_point = lines[0].time_point or getattr(row, "time_point", None) or ""
        inside = (sized and not item.narrowed) or (grouping and item.narrowed and bool(lines))
        lines += self.lines(item.children, depth + bool(lines and (depth or not row.section)), inside)
        if row.ticks:
            lines += self.describing.missing(self.subject(item), row, depth + 1)
        if lines:
            lines[0].notes += (*row.note, *self._undecided(item), *["More than one can apply."] * bool(row.ticks))
            lines[0].extra.update({P: Cell(row.p)} if row.p else {})
        return lines

    def _undecided(self, item: Item) -> list[str]:
        unit = "record" if item.table else "participant"
        return [
            f"Leaves out {counted(int(row.value or 0), unit)} where it is unknown whether this applies."
            for row in self.context.measured(outcome=item.key, statistic="undecided")
        ]

    def _own(self, item: Item, depth: int, sized: bool) -> list[Line]:
        row, groups = item.row, self.describing.groups
        if row.cells:
            columns = len(groups) if len(groups) % len(row.cells) == 0 else sum(g.arm != OVERALL for g in groups)
            return [Line(row.label or "", depth, shared(row.cells, max(columns, len(row.cells))))]
        if row.exclusions:
            return self._exclusions(item, depth)
        if (row.variable or row.count) and not row.split:
            return self.described(item, depth, sized)
        label = row.section or self.subject(item).label
        if not label:
            return []
        role = "section" if row.section else "label" if item.children else "body"
        return [Line(label, depth, self._sizes(item) if item.narrowed else [], role=role)]  # type: ignore[arg-type]

    def _sizes(self, item: Item) -> list[Cell]:
        subject, count = self.subject(item), self.context.numbers.count
        if item.row.ticks:
            return self.describing.heading(replace(subject, narrowed=True), 0).cells
        sizes = [subject.find(group, "size", "") for group in self.describing.groups]
        return [Cell(f"n = {count(size.value)}" if size else NOTHING) for size in sizes]

    def described(self, item: Item, depth: int, sized: bool = False, label: str | None = None) -> list[Line]:
        """The lines of a variable or a count, at each of its times."""
        row = item.row.model_copy(update={"missing": "never"}) if item.written.ticks else item.row
        narrowed = (
            item.narrowed or (bool(item.filters) and not sized) or bool(item.written.ticks and self._uneven(item))
        )
        narrowed = narrowed or (item.table != self.table and not by_time(self.context.plan, item) and not sized)
        spread = largest_sd(self.context.measured(outcome=item.key))
        subject = replace(self.subject(item), narrowed=narrowed, outcome=bool(item.outcome), spread=spread)
        subject = subject if label is None else replace(subject, label=label)
        if not by_time(self.context.plan, item):
            return self.describing.lines(
                subject, row, depth, lambda level: self.lines(item.under.get(level, ()), depth + 2, True)
            )
        alone = isinstance(row.at, list) and len(row.at) == 1
        lines = [] if alone else [Line(subject.label, depth, role="label")]
        times = dict.fromkeys(found.time for found in self.context.measured(outcome=item.key, statistic="n"))
        for time in times or [""] * self.context.shell:
            when = time_label(self.context, item.table or "", time)
            at_time = replace(
                self.subject(item, time), label=f"{subject.label}, {in_sentence(when)}" if alone else when
            )
            lines += self.describing.lines(replace(at_time, narrowed=narrowed, spread=spread), row, depth + (not alone))
        return lines

    def _uneven(self, tick: Item) -> bool:
        """Whether a tick is known for some whom its list counts as missing, so that its denominator is its own."""
        whole, own = self.subject(replace(tick, key=tick.parent)), self.subject(tick)
        return any(whole.value(group, "n") != own.value(group, "n") for group in self.describing.groups)

    def subject(self, item: Item, time: str = "") -> Subject:
        context, row = self.context, item.row
        variable = context.plan.variables.get(row.variable or "")
        label = row.label if row.label is not None else variable_label(variable) if variable else ""
        levels = variable.type.shown_levels if variable else ("Yes", "No")
        if variable and variable.type.kind in ("text", "integer"):
            levels = tuple(dict.fromkeys(found.term for found in context.measured(outcome=item.key, statistic="count")))
        return Subject(
            label, variable.type.kind if variable else "boolean", self.finder(item.key, time), levels, (row.variable,)
        )

    def finder(self, key: str, time: str = "") -> Finder:
        own, analysis = self.context.own, self.context.id
        return lambda group, statistic, term: own.get(
            outcome=key, analysis=analysis, subgroup=self.outer if group.level else "", level=group.level, time=time,
            arm=group.arm, term=term, statistic=statistic,
        )  # fmt: skip

    def _exclusions(self, item: Item, depth: int) -> list[Line]:
        context, subject, name = self.context, self.subject(item), item.row.exclusions
        template = item.row.cell or context.formats.count

        def line(label: str, statistic: str, term: str = "", indent: int = 2) -> Line:
            cells = self.describing.counts(
                subject, item.row, template, lambda group: subject.value(group, statistic, term)
            )
            return Line(label, depth + indent, cells)

        reasons = dict.fromkeys(found.term for found in context.measured(outcome=item.key, statistic="count"))
        excluded = [line(context.word("Excluded"), "excluded", indent=1), *(line(r, "count", r) for r in reasons)]
        if reasons and any(subject.value(group, "unexplained") for group in self.describing.groups):
            excluded.append(line(context.word("Other reason"), "unexplained"))
        if len(reasons) > 1:
            excluded[0].notes = ("A participant may have more than one reason.",)
        title = Line(subject.label or context.population_label(name), depth, role="label")
        return [title, *excluded, line(context.word("Included"), "events", indent=1)]


def group_columns(
    context: Context, arms: Sequence[str], size: Callable[[Group], float | None], level: str = ""
) -> list[Group]:
    """A column for each of `arms`, which may end with the total, with its size."""
    groups = [Group(arm, level, context.word(arm)) for arm in arms]
    return [replace(group, size=size_text(context, size(group))) for group in groups]
