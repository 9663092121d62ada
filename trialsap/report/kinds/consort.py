"""The CONSORT flow diagram."""

from collections.abc import Iterator
from dataclasses import dataclass

from trialsap.core.results import OVERALL, Result
from trialsap.core.wording import counted
from trialsap.document.charts import Box, Flow, Stage
from trialsap.document.model import Figure
from trialsap.plan.outputs.kinds.consort import Consort, FlowBox, FlowStage
from trialsap.report.context import Context, Laid
from trialsap.report.plots import pen_of


@dataclass(frozen=True)
class _Boxes:
    """The boxes of one column."""

    context: Context
    arm: str

    def rows(self, box: str, statistic: str) -> list[Result]:
        return self.context.measured(outcome=box, arm=self.arm, statistic=statistic)

    def size(self, box: str) -> float | None:
        return next((row.value for row in self.rows(box, "n")), None)

    def line(self, label: str, count: float | None, share_of: str = "") -> str:
        """`share_of` names the box of which the count is also given as a percentage."""
        numbers = self.context.numbers
        percent = numbers.share("; {percent}", count, self.size(share_of)) if share_of else ""
        return f"{label} (n\u00a0=\u00a0{numbers.count(count)}{percent})"

    def box(self, name: str, spec: FlowBox, label: str, share_of: str = "") -> Box:
        counts, missing = ({row.term: row.value for row in self.rows(name, one)} for one in ("count", "missing"))
        lines = []
        for detail in spec.details:
            unknown = f"; unknown for {self.context.numbers.count(missing[detail])}" if missing.get(detail) else ""
            lines.append(self.line(detail, counts.get(detail)) + unknown)
        lines += [self.line("Includes some who left above", r.value) for r in self.rows(name, "rejoined") if r.value]
        lines += [
            self.line("Includes some for whom the screening log does not account", -row.value)
            for row in self.rows(name, "unmatched")
            if row.value and row.value < 0
        ]
        return Box(self.line(label, self.size(name), share_of), tuple(lines))

    def left(self, name: str, stage: FlowStage, share_of: str) -> Box | None:
        counts = {row.term: row.value for row in self.rows(name, "left")}
        total = counts.pop("", None)
        reasons = (
            list(counts.items()) if not self.context.shell else [(reason, None) for reason in self._planned(stage)]
        )
        reasons += [(row.term, row.value) for row in self.rows(name, "left_otherwise") if row.term]
        for row in self.rows(name, "unmatched"):
            if row.value and row.value > 0:
                reasons, total = [*reasons, ("No reason recorded", row.value)], (total or 0) + row.value
        if not (reasons or total or (stage.narrows and not stage.population)):
            return None
        return Box(self.line(stage.left, total, share_of), tuple(self.line(*reason) for reason in reasons))

    def _planned(self, stage: FlowStage) -> list[str]:
        plan = self.context.plan
        reasons = [
            *stage.exclude,
            *((plan.variables[stage.reasons].type.labels or ["Reason"]) if stage.reasons else ()),
        ]
        reasons += [reason for name in stage.populations(plan) for reason in plan.populations[name].exclude]
        return list(dict.fromkeys(reasons))

    def stage(self, name: str, stage: FlowStage, phase: str, before: str) -> Stage:
        share_of = before if stage.percent else ""
        shown = self.context.word(phase) if stage.phase is None else stage.phase
        return Stage(self.box(name, stage, stage.label, share_of), self.left(name, stage, share_of), shown)


def consort(context: Context, output: Consort) -> Laid:
    plan, everyone = context.plan, _Boxes(context, OVERALL)
    by = plan.variables[output.by or plan.data.arm]
    arms = context.in_order(by.type.shown_levels)
    trunk = tuple(
        everyone.stage(f"enrolment.{n}", stage, "Enrolment", f"enrolment.{n - 1}")
        for n, stage in enumerate(output.enrolment, 1)
    )
    columns = tuple(tuple(_column(_Boxes(context, arm), output)) for arm in arms)
    flow = Flow(trunk, columns, tuple(pen_of(plan, by.name, arm) for arm in arms), output.orientation == "landscape")
    spoken = ["; ".join(stage.box.title for stage in stages) for stages in (trunk, *columns)]
    alt = f"Flow diagram. {'. '.join(spoken)}.".replace("\u00a0", " ")
    return Laid([Figure(flow, alt, tuple(_notes(context)))], title="Flow of participants")


def _column(boxes: _Boxes, output: Consort) -> Iterator[Stage]:
    first, stages = output.allocation, output.stages(boxes.context.plan)
    phase = boxes.context.word("Allocation") if first.phase is None else first.phase
    yield Stage(boxes.box("allocation", first, f"{first.label} {boxes.arm}"), None, phase)
    for number, stage in enumerate(stages, 1):
        analysis = stage.population or number == len(stages)
        before = f"follow_up.{number - 1}" if number > 1 else "allocation"
        yield boxes.stage(f"follow_up.{number}", stage, "Analysis" if analysis else "Follow-up", before)


def _notes(context: Context) -> Iterator[str]:
    def total(**keys: str) -> int:
        return int(sum(row.value or 0 for row in context.measured(**keys)))

    if total(statistic="several_reasons"):
        yield "Someone with several reasons is counted once, under the first."
    if count := total(statistic="unknown_reason"):
        yield f"In {counted(count, 'case')} it is unknown whether a reason to leave applies, and the person stays in."
    if count := total(outcome="allocation", statistic="missing", term=""):
        yield f"Not in any column, for lack of a group: {counted(count, 'participant')}."
    if count := total(statistic="unmatched"):
        more = "more" if count > 0 else "fewer"
        yield f"After its exclusions the screening log leaves {abs(count):,} {more} than were randomised."


LAYOUTS = {"consort": consort}
