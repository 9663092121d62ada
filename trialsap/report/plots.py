"""What the layouts of figures share: a pen for each group, the axes, and the notes on what is left out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

from trialsap.core.columns import Variable
from trialsap.core.results import OVERALL, Result
from trialsap.core.wording import counted, in_sentence, listed
from trialsap.document.charts import Axis, Key, Panel, Pen, Plot
from trialsap.document.model import Figure, Paragraph
from trialsap.plan.model import Plan
from trialsap.plan.outputs.plots import Group, OfData, OnAxes
from trialsap.plan.outputs.row_checks import visible
from trialsap.report.context import Context, Laid

Sample = Literal["line", "point", "line_and_point", "fill"]


def pen_of(plan: Plan, variable: str, level: str) -> Pen:
    """Each arm has one pen throughout, under whichever variable. Other levels take the colours that follow."""
    arms = sorted(plan.variables[plan.data.arm].type.labels, key=lambda arm: arm != plan.data.control)
    if level in arms and (variable == plan.data.arm or plan.variables[variable].type.kind != "boolean"):
        place = arms.index(level)
        return Pen(place, {0: 1, 1: 0}.get(place, place))
    levels = plan.variables[variable].type.shown_levels
    others = [other for other in levels if other not in arms or plan.variables[variable].type.kind == "boolean"]
    taken = {pen_of(plan, variable, arm).pattern for arm in levels if arm not in others}
    patterns = [pattern for pattern in range(len(levels)) if pattern not in taken]
    return Pen(len(arms) + others.index(level), patterns[others.index(level)])


def with_unit(variable: Variable) -> str:
    return f"{variable.label} ({variable.unit})" if variable.unit else variable.label


def level_name(variable: Variable, level: str) -> str:
    """A level alone, or after its variable where it would say nothing by itself."""
    return f"{variable.label}: {level}" if level in ("Yes", "No") or level.isdecimal() else level


def percent_text(share: float) -> str:
    """`95%`, from 0.95."""
    return f"{100 * share:.10g}%"


def ranged(axis: Axis, limits: Sequence[float] | None) -> Axis:
    """With the ends that the plan states in the units shown."""
    if limits is None:
        return axis
    low, high = (limit / (100 if axis.scale == "percent" else 1) for limit in limits)
    return replace(axis, low=low, high=high)


def plot_figure(
    context: Context,
    output: OnAxes,
    panels: Sequence[Panel],
    legend: Sequence[Key],
    alt: str,
    notes: Sequence[str],
    columns: int | None = None,
) -> Figure:
    """The panels, with the output's own labels and ranges in place of the standard ones."""

    def stated(panel: Panel) -> Panel:
        x = panel.x if output.x_label is None else replace(panel.x, label=output.x_label)
        y = panel.y if output.y_label is None else replace(panel.y, label=output.y_label)
        return replace(panel, x=ranged(x, getattr(output, "x_range", None)), y=ranged(y, output.y_range))

    plot = Plot(
        tuple(map(stated, panels)),
        tuple(legend) if len(legend) > 1 else (),
        columns or (1 if len(panels) == 1 else 2 if len(panels) <= 8 else 3),
        "To be drawn from the data" if context.shell else "Nothing to draw",
        output.orientation == "landscape",
        output.heading,
    )
    caption = " ".join(dict.fromkeys(filter(None, notes)))
    return Figure(plot, alt, (caption,) if caption else ())


@dataclass(frozen=True)
class Series:
    """One group of a figure."""

    key: str
    label: str
    pen: Pen


@dataclass(frozen=True)
class Place:
    """One panel of a figure: a subject, within one level of `panels`."""

    subject: str
    level: str
    title: str


@dataclass(frozen=True)
class DataPlot:
    """Lays out a figure that is drawn from the data. With `bare`, a group is named by its level alone."""

    context: Context
    output: OfData
    bare: bool = False

    @property
    def plan(self) -> Plan:
        return self.context.plan

    def label(self, subject: str) -> str:
        if self.output.kind != "survival":
            return self.plan.variables[subject].label
        outcome = self.plan.outcomes[subject]
        return outcome.label or self.plan.variables[outcome.event or ""].label

    @cached_property
    def series(self) -> list[Series]:
        """The groups in the order of a table's columns. A crossing of two groupings in which nobody is, is left out."""
        plan, groups = self.plan, self.output.groups(self.plan)
        for at in reversed(range(len(self.output.groupings(plan)))):
            order = self.context.in_order([*dict.fromkeys(group.levels[at][1] for group in groups)])
            if groups[0].levels[at][0] == self.output.arm(plan):
                groups = sorted(groups, key=lambda group: order.index(group.levels[at][1]))
        filled = {row.arm for row in self.context.measured(statistic="n") if row.value}
        if filled and len(groups[0].levels) > 1:
            groups = [group for group in groups if group.key in filled]
        return [Series(group.key, self._name(group), self._pen(group, n)) for n, group in enumerate(groups)]

    def _name(self, group: Group) -> str:
        names = [
            level if self.bare or name == self.plan.data.arm else level_name(self.plan.variables[name], level)
            for name, level in group.levels
        ]
        return ", ".join(names) or self.context.word(OVERALL)

    def _pen(self, group: Group, number: int) -> Pen:
        if not group.levels:
            return Pen(None, 0)
        name, level = min(group.levels, key=lambda pair: pair[0] != self.plan.data.arm)
        pen = pen_of(self.plan, name, level)
        return pen if len(group.levels) == 1 else Pen(pen.colour, number)

    def legend(self, sample: Sample) -> list[Key]:
        return [Key(series.label, series.pen, sample) for series in self.series]

    @cached_property
    def places(self) -> list[Place]:
        output, places = self.output, []
        for subject in output.subjects():
            for level in output.panel_levels(self.plan):
                words = [self.label(subject)] if len(output.subjects()) > 1 else []
                words += [f"{self.plan.variables[output.panels].label}: {level}"] if output.panels else []
                places.append(Place(subject, level, ". ".join(words)))
        return places

    def rows(self, place: Place, series: Series, statistic: str) -> list[Result]:
        return self.context.measured(outcome=place.subject, level=place.level, arm=series.key, statistic=statistic)

    def drawn(self, place: Place) -> Iterator[tuple[Series, Any]]:
        """Each group that has anyone in this panel, with what was measured for drawing."""
        for series in self.series:
            yield from ((series, row.series) for row in self.rows(place, series, "n") if row.value)

    def size(self, place: Place, series: Series) -> str:
        found = self.rows(place, series, "n")
        return f"n = {self.context.numbers.count(found[0].value if found else None)}"

    @property
    def unit(self) -> str:
        """What is counted."""
        return "record" if self.output.table(self.plan) else "participant"

    def laid(
        self,
        what: str,
        panels: Sequence[Panel],
        legend: Sequence[Key],
        notes: Sequence[str],
        columns: int | None = None,
        after: str = "",
    ) -> Laid:
        """`what` names the sort of figure, as in "Histogram of", and `after` follows the subjects in its title."""
        plan, output = self.plan, self.output
        variables = [plan.variables[name] for name in filter(None, [*output.groupings(plan), output.panels])]
        by = [in_sentence(one.label) if one.labelled or one.name != plan.data.arm else "arm" for one in variables]
        title = f"{what} {listed(in_sentence(self.label(subject)) for subject in output.subjects())}"
        title += after + (f", by {listed(by)}" if by else "")
        groups = f" The groups are {'; '.join(series.label for series in self.series)}." if len(self.series) > 1 else ""
        linked = visible(plan, None, output.table(plan))
        populations = [*dict.fromkeys(output.population_for(plan, subject) for subject in output.subjects())] * linked
        if not panels:
            return Laid([Paragraph(note) for note in self.left_out()], populations, title)
        notes = [*notes, *self.left_out()]
        return Laid(
            [plot_figure(self.context, output, panels, legend, f"{title}.{groups}", notes, columns)], populations, title
        )

    def left_out(self) -> Iterator[str]:
        """Where every subject lacks as much as the others, that is said once."""
        lacking, subjects = {}, self.output.subjects()
        for subject in subjects:
            rows = self.context.measured(outcome=subject)
            parts = [self._lacking(row) for row in rows if row.statistic == "missing"]
            if off := sum(row.value or 0 for row in rows if row.statistic == "beyond_axis"):
                parts.append(f"{counted(int(off), 'value')} beyond the ends of the axis")
            which = f"{self.label(subject)}. " if len(subjects) > 1 else ""
            yield from (f"{which}{row.note}" for row in rows if row.note)
            lacking[f" for {in_sentence(self.label(subject))}"] = listed(parts) if parts else ""
        if len(alike := set(lacking.values())) == 1:
            lacking = {" in each panel" * (len(subjects) > 1): alike.pop()}
        elif all(what.endswith(" with a missing value") and " and " not in what for what in alike if what):
            counts = listed(f"{what.split()[0]}{which}" for which, what in lacking.items() if what)
            lacking = {f", as {self.unit}s with a missing value": counts}
        yield from (f"Not shown{which}: {what}." for which, what in lacking.items() if what)

    def _lacking(self, row: Result) -> str:
        who = counted(int(row.value or 0), self.unit)
        if row.term in ("value", "where"):
            return f"{who} {'with a missing value' if row.term == 'value' else 'not known to meet the condition'}"
        return f"{who} with no value for {in_sentence(self.plan.variables[row.term].label)}"
