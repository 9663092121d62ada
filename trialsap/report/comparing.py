"""Where the estimates of a table stand: one below the other, in columns of their own, or in rows under the arms."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace

from trialsap.core.results import OVERALL, Result
from trialsap.document.model import Cell
from trialsap.methods.statistics import INTERACTION, MEDIAN, NON_INFERIORITY
from trialsap.plan.analyses import Analysis
from trialsap.plan.outputs.rows import Estimate
from trialsap.report.estimates import Found, Wording, by_default, chosen, is_test, planned_headline, sentence
from trialsap.report.numbers import NOTHING, statistic_of
from trialsap.report.rows import P
from trialsap.report.sheet import Group, Heading, Line

_MEASURE, _ESTIMATE, _INTERACTION = "measure", "estimate", "interaction"
_ONLY_P = "{p}"
"""An estimate with this `cell` is laid out as a test is."""
_MOST_ABOVE = 3
"""More estimates than this would part an outcome's label from the lines that describe it, so they follow those."""
_WITH_INTERVAL = re.compile(r"\{(estimate|lower|upper)\}")
_ArmLines = dict[tuple[str, ...], Line]
"""The lines of what is estimated in each arm, by method, level, time, term and statistic."""


def _as_label(variant: str) -> str:
    """A symbol, as in `b = 0.5`, keeps its case."""
    return variant if variant[1:3] == " =" else variant[:1].upper() + variant[1:]


@dataclass(eq=False)
class _Placed:
    """`when` is the time by which it is estimated, where its line does not say."""

    line: Line
    found: Found
    estimate: Estimate
    name: str
    when: str = ""


@dataclass
class Comparing:
    """Gathers a table's estimates, and writes their cells once it is known what each column holds.

    `columns` are the plan's, if it gives any. With `as_rows` each estimate has a line, across the arms.
    With `interactions` the tests of interaction have columns of their own, and other p-values are shown on demand.
    `references` are the lines of the control arm, where each arm has its own.
    """

    wording: Wording
    groups: Sequence[Group]
    columns: Sequence[Estimate] | None = None
    as_rows: bool = False
    interactions: bool = False
    references: list[Line] = field(default_factory=list)
    _placed: dict[int, list[_Placed]] = field(default_factory=dict)

    def attach(
        self, lines: list[Line], analysis: Analysis, rows: Sequence[Result], own: Sequence[Estimate] | None = None
    ) -> list[Line]:
        """`lines`, which describe the arms, with the estimates among `rows` on or under the first of them."""
        wanted = self.columns if own is None else own
        if wanted is None:
            picked = [(0, Estimate(), row) for row in by_default(rows, analysis)]
        else:
            picked = [(i, one, row) for i, one in enumerate(wanted) for row in chosen(one, analysis, rows)]
        per_arm = [entry for entry in picked if statistic_of(entry[2].statistic).per_arm]
        compared = [entry for entry in picked if not statistic_of(entry[2].statistic).per_arm]
        first, arms = lines[0], self._per_arm(per_arm, analysis, lines[0].depth + 1)
        if self.as_rows:
            return [*lines, *arms.values(), *self._in_rows(first, compared, analysis)]
        if self.columns is None:
            below = [*lines[1:], *arms.values()]
            if below and len(compared) > _MOST_ABOVE:
                start = Line(depth=first.depth)
                return [first, *below, start, *self._stacked(start, compared, analysis)]
            return [first, *self._stacked(first, compared, analysis), *below]
        estimates = self._in_columns(first, compared, analysis, rows, arms)
        return [*lines, *arms.values(), *estimates]

    def _variant(self, row: Result, analysis: Analysis, among: Sequence[Result], *, term: bool = False) -> str:
        """What tells a row from the others of its statistic: a prior, an arm, a time or a threshold."""
        numbers, alike = self.wording.context.numbers, [other for other in among if other.statistic == row.statistic]
        several = len({other.arm for other in alike}) > 1 and not statistic_of(row.statistic).per_arm
        timed = row.time and not analysis.table and (not term or len({other.time for other in alike}) > 1)
        parts = [
            "" if analysis.subgroup else row.level,
            _versus(row.arm, analysis) if several and row.arm else "",
            f"at {self._time(row, analysis)}" if timed else "",
            numbers.threshold(row.term) if term and len({other.term for other in alike}) > 1 else "",
        ]
        return ", ".join(filter(None, parts))

    def _time(self, row: Result, analysis: Analysis) -> str:
        variable = analysis.setting.outcome.get("time")
        time = self.wording.context.numbers.threshold(row.time)
        return f"{time} {variable.unit}" if variable and variable.unit else f"time {time}"

    def _named(self, found: Found, estimate: Estimate, among: Sequence[Result]) -> str:
        as_planned = found.row.statistic == (estimate.statistic or planned_headline(found.analysis, found.method))
        name = estimate.heading if estimate.heading and as_planned else self.wording.name(found)
        variant = self._variant(found.row, found.analysis, among)
        if estimate.arm and not estimate.heading and (versus := _versus(estimate.arm, found.analysis)) not in variant:
            name = f"{name}, {versus}"
        return name + (f"{'' if variant.startswith('at ') else ','} {variant}" if variant else "")

    def _per_arm(self, picked: Sequence[tuple[int, Estimate, Result]], analysis: Analysis, depth: int) -> _ArmLines:
        together: dict[tuple[str, ...], list[tuple[Estimate, Result]]] = {}
        for _, estimate, row in picked:
            together.setdefault((row.method, row.level, row.time, row.term, row.statistic), []).append((estimate, row))
        lines = {}
        for key, entries in together.items():
            estimate, by_arm = entries[0][0], {row.arm: Found(row, analysis) for _, row in entries}
            first = next(iter(by_arm.values()))
            name = self._named(first, estimate, [])
            if estimate.heading and first.row.term and estimate.term is None:
                name += f", {self.wording.context.numbers.threshold(first.row.term)}"
            time = analysis.setting.outcome.get("time")
            if first.row.statistic == MEDIAN.name and time and name == MEDIAN.label:
                name = f"{name} {time.unit or 'time'} to event"
            found = [by_arm.get(group.arm) or (first if len(self.groups) == 1 else None) for group in self.groups]
            cells = [self.wording.cell(one, estimate.cell) if one else Cell(NOTHING) for one in found]
            common = tuple(note for note in self.wording.notes(first) if all(note in c.notes for c in cells if c.notes))
            cells = [replace(cell, notes=tuple(note for note in cell.notes if note not in common)) for cell in cells]
            plain = estimate.heading or (estimate.cell and not _WITH_INTERVAL.search(estimate.cell))
            lines[key] = Line(name if plain else self.wording.titled(name, list(by_arm.values())), depth, cells, common)
        return lines

    def _in_rows(self, first: Line, picked: Sequence[tuple[int, Estimate, Result]], analysis: Analysis) -> list[Line]:
        """A test's p-value stands on the first line, if that has none and it is plain what was tested."""
        lines, among, many = [], [row for _, _, row in picked], len(analysis.arms) > 2
        together: dict[tuple[object, ...], list[tuple[Estimate, Found]]] = {}
        for index, estimate, row in picked:
            key = (index, row.method, row.level, row.time, row.term, row.statistic, bool(row.arm) if many else row.arm)
            together.setdefault(key, []).append((estimate, Found(row, analysis)))
        for entries in together.values():
            estimate, found = entries[0]
            row = found.row
            if many and row.arm:
                lines += self._under_arms(estimate, [one for _, one in entries], first.depth + 1)
                continue
            name = self._named(self._tested(found, estimate), estimate, among)
            line = Line(name if name == estimate.heading else self.wording.titled(name, [found]), first.depth + 1)
            if (is_test(row) and not estimate.cell) or estimate.cell == _ONLY_P:
                alone = not self._variant(row, analysis, among) and P not in first.extra and not estimate.heading
                alone = alone and (not many or len(picked) == 1)
                cell = self.wording.p_cell(found)
                (first if alone else line).extra[P] = cell if alone else _without(cell, name)
                lines += [] if alone else [line]
                continue
            cell = self.wording.cell(found, estimate.cell)
            line.cells = [replace(cell, columns=sum(group.arm != OVERALL for group in self.groups))]
            if self._wants_p(estimate, found):
                line.extra[P] = self.wording.p_cell(found, alone=False)
            lines.append(line)
        return lines

    def _tested(self, found: Found, estimate: Estimate) -> Found:
        """Under a heading that says so, a test of interaction is named for the estimate that it tests."""
        if not (self.interactions and found.row.statistic == INTERACTION.name):
            return found
        statistic = estimate.statistic or planned_headline(found.analysis, found.method)
        return replace(found, row=replace(found.row, statistic=statistic))

    def _under_arms(self, estimate: Estimate, found: Sequence[Found], depth: int) -> list[Line]:
        """One estimate of several arms, each in its arm's column, with their p-values on the next line."""
        word, first, by_arm = self.wording.context.word, found[0], {one.row.arm: one for one in found}
        name = self._named(first, estimate.model_copy(update={"arm": None}), [])
        cells = {arm: _without(self.wording.cell(one, estimate.cell), name) for arm, one in by_arm.items()}
        common = tuple(note for note in cells[first.row.arm].notes if all(note in c.notes for c in cells.values()))
        cells = {arm: replace(c, notes=tuple(n for n in c.notes if n not in common)) for arm, c in cells.items()}
        cells.setdefault(first.analysis.control, Cell(word("Reference")))
        rows = [(name if name == estimate.heading else self.wording.titled(name, found), depth, cells, common)]
        tested = [one for one in found if not is_test(one.row) and self._wants_p(estimate, one)]
        if p_cells := {one.row.arm: self.wording.p_cell(one, alone=False) for one in tested}:
            rows.append((word("P-value"), depth + 1, p_cells, ()))
        return [
            Line(label, indent, [own.get(group.arm, Cell()) for group in self.groups], notes)
            for label, indent, own, notes in rows
        ]

    def _stacked(self, first: Line, picked: Sequence[tuple[int, Estimate, Result]], analysis: Analysis) -> list[Line]:
        lines, among = [first, *(Line(depth=first.depth) for _ in picked[1:])], [row for _, _, row in picked]
        for line, (_, estimate, row) in zip(lines, picked, strict=False):
            found = Found(row, analysis)
            self._placed.setdefault(0, []).append(_Placed(line, found, estimate, self._named(found, estimate, among)))
        return lines[1:]

    def _in_columns(
        self,
        first: Line,
        picked: Sequence[tuple[int, Estimate, Result]],
        analysis: Analysis,
        rows: Sequence[Result],
        arms: _ArmLines,
    ) -> list[Line]:
        """An estimate with a term takes its arms' own line, if there is just one, out of `arms`."""
        lines = {"": first}
        for index, estimate, row in picked:
            among = [other for column, _, other in picked if column == index]
            variant = self._variant(row, analysis, among, term=True)
            own = [
                key for key in arms if variant and row.term and key[:4] == (row.method, row.level, row.time, row.term)
            ]
            if variant not in lines:
                lines[variant] = arms.pop(own[0]) if len(own) == 1 else Line(_as_label(variant), first.depth + 1)
            line = lines[variant]
            judged = (row.method, row.level, row.arm, row.time, row.statistic, NON_INFERIORITY.name)
            verdicts = [v.note for v in rows if (v.method, v.level, v.arm, v.time, v.term, v.statistic) == judged]
            if verdicts and row.value is not None and not any(e.statistic == judged[-1] for e in self.columns or ()):
                row = replace(row, note=" ".join(filter(None, [row.note, *verdicts])))
            found = Found(row, analysis)
            name, when = self.wording.name(found), ""
            if row.time and not analysis.table and len({other.time for other in among}) == 1:
                when = f"at {self._time(row, analysis)}"
                name = f"{name} {when}"
            self._placed.setdefault(index, []).append(_Placed(line, found, estimate, name, when))
        return list(lines.values())[1:]

    def _wants_p(self, estimate: Estimate, found: Found) -> bool:
        wanted = not (estimate.cell or self.interactions) if estimate.p_value is None else estimate.p_value
        return wanted and self.wording.has_p(found)

    def headings(self) -> dict[Hashable, Heading]:
        """Writes the cells of the further columns, and gives their headings."""
        found: dict[Hashable, Heading] = {}
        if self.columns is None:
            found = self._stack(self._placed.get(0, []))
        last = max(self._placed, default=0)
        for index in sorted(self._placed) if self.columns is not None else ():
            found.update(self._column(index, self._placed[index], P if index == last else (P, index)))
        for index, placed in self._placed.items():
            key, rows = _ESTIMATE if self.columns is None else index, [one.found for one in placed]
            mixed = self.wording.interval(rows) == self.wording.context.word("interval")
            mixed = mixed and _MEASURE not in placed[0].line.extra
            for one in (one for one in placed if mixed and self.wording.context.numbers.exists(one.found.row)):
                if (cell := one.line.extra.get(key)) and (own := self.wording.interval([one.found])):
                    one.line.extra[key] = replace(cell, notes=(f"{own}.", *cell.notes))
        for line in self.references:
            taken = {key for placed in self._placed.values() for one in placed for key in one.line.extra}
            keys = [key for key in taken if key == _ESTIMATE or isinstance(key, int)]
            line.extra.update(dict.fromkeys(keys, Cell(self.wording.context.word("Reference"))))
        p_title = "P-value for interaction" if self.interactions and self.as_rows else "P-value"
        found.setdefault(P, Heading(self.wording.context.word(p_title)))
        return found

    def _stack(self, placed: Sequence[_Placed]) -> dict[Hashable, Heading]:
        word, estimates = self.wording.context.word, [one for one in placed if not is_test(one.found.row)]
        names = {one.name for one in estimates}
        named = len(names) > 1 or any(not one.line.label for one in placed)
        mixed = named and self.wording.interval([one.found for one in estimates]) == word("interval")
        for one in placed:
            tested = is_test(one.found.row) and not one.estimate.cell
            if named:
                name = self.wording.titled(one.name, [one.found]) if mixed else one.name
                one.line.extra[_MEASURE] = Cell(name, align="left")
            if not tested:
                one.line.extra[_ESTIMATE] = self.wording.cell(one.found, one.estimate.cell)
            if tested or self._wants_p(one.estimate, one.found):
                cell = self._p_cell(one.found, alone=tested, named=named)
                one.line.extra.setdefault(P, _without(cell, one.name) if named else cell)
        title = word("Estimate") if named or not names else names.pop()
        heading = self.wording.titled(title, [one.found for one in estimates])
        return {_MEASURE: Heading(word("Measure"), left=True), _ESTIMATE: Heading(heading)}

    def _p_cell(self, found: Found, *, alone: bool, named: bool = False) -> Cell:
        cell = self.wording.p_cell(found, alone=alone)
        unexplained = found.row.statistic == INTERACTION.name and not (named or self.interactions)
        return replace(cell, notes=("Test of interaction.", *cell.notes)) if unexplained else cell

    def _column(self, index: int, placed: Sequence[_Placed], p_key: Hashable) -> dict[Hashable, Heading]:
        estimate, word = placed[0].estimate, self.wording.context.word
        estimates = [one for one in placed if not is_test(one.found.row) or (estimate.cell and not self.interactions)]
        estimates = [] if estimate.cell == _ONLY_P and not self.interactions else estimates
        planned = {estimate.statistic or planned_headline(one.found.analysis, one.found.method) for one in estimates}
        for one in placed:
            row, extra = one.found.row, one.line.extra
            if one in estimates:
                extra[index] = self.wording.cell(one.found, estimate.cell, named=planned != {row.statistic})
                if self._wants_p(estimate, one.found):
                    extra.setdefault(p_key, self.wording.p_cell(one.found, alone=False))
            elif row.statistic == INTERACTION.name and self.interactions:
                cell = self.wording.p_cell(one.found)
                own = row.note
                for said in {other.found.row.note for other in estimates if other.found.row.status != "failed"}:
                    own = own.replace(said, "").strip()
                if estimate.p_value is not False:
                    extra[_INTERACTION, index] = replace(cell, notes=tuple(filter(None, [own])))
            else:
                extra.setdefault(p_key, self._p_cell(one.found, alone=True))
        names = {one.name for one in estimates if one.found.row.statistic in planned}
        labels = {one.found.method.label for one in estimates}
        plain = {self.wording.statistic(one.found.row) for one in estimates if one.found.row.statistic in planned}
        name = next((texts.pop() for texts in (names, plain, labels) if len(texts) == 1), "")
        title = self.wording.titled(name or word("Estimate"), [one.found for one in estimates])
        title = title if estimate.heading is None else estimate.heading
        for one in estimates:
            cell, row = one.line.extra[index], one.found.row
            if one.when not in title and (row.value is not None or not row.note):
                one.line.extra[index] = replace(cell, notes=(*cell.notes, sentence(one.when)))
        p_title = word("P-value") if estimates or estimate.heading is None else estimate.heading
        above = estimate.above or (_versus(estimate.arm, placed[0].found.analysis) if estimate.arm else "")
        return {
            index: Heading(title, above),
            p_key: Heading(p_title, above),
            (_INTERACTION, index): Heading(word("P-value for interaction"), above),
        }


def _without(cell: Cell, name: str) -> Cell:
    """A footnote that only repeats the name beside it is left out."""
    return replace(cell, notes=tuple(note for note in cell.notes if note != sentence(name)))


def _versus(arm: str, analysis: Analysis) -> str:
    return f"{arm} vs {analysis.control}"
