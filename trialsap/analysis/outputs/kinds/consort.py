"""The counts of a flow diagram. A result's `outcome` is the box, such as `follow_up.2`, and its `term` the line."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Bools, Floats
from trialsap.core.dataset import Dataset
from trialsap.core.problems import DataError, Problem
from trialsap.core.results import OVERALL, Result, Results
from trialsap.core.wording import counted
from trialsap.derive import evaluate
from trialsap.plan.model import Plan
from trialsap.plan.outputs.kinds.consort import Consort, FlowBox, FlowStage, Screening

_NO_REASON = "No reason recorded"


@dataclass(frozen=True, eq=False)
class _Counter:
    """Counts rows of `table` in each of `groups`, where a row stands for `weights` people."""

    plan: Plan
    dataset: Dataset
    table: str | None
    weights: Floats
    groups: dict[str, Bools]

    def rows(self, box: str, statistic: str, who: Bools, term: str = "", *, if_any: bool = False) -> list[Result]:
        counts = {arm: float(self.weights[who & members].sum()) for arm, members in self.groups.items()}
        if if_any and not any(counts.values()):
            return []
        return [Result(statistic, count, outcome=box, arm=arm, term=term) for arm, count in counts.items()]

    def values(self, condition: str) -> Floats:
        return evaluate(self.plan, self.dataset, condition, self.table).values

    def details(self, box: str, spec: FlowBox, inside: Bools) -> Iterator[Result]:
        for label, condition in spec.details.items():
            holds = self.values(condition)
            yield from self.rows(box, "count", inside & (holds == 1), label)
            yield from self.rows(box, "missing", inside & np.isnan(holds), label, if_any=True)

    def reasons(self, stage: FlowStage) -> tuple[dict[str, Bools], Bools]:
        """Who has each reason to leave, and for whom one of them is unknown."""
        values = {reason: self.values(condition) for reason, condition in stage.exclude.items()}
        found = {reason: holds == 1 for reason, holds in values.items()}
        if stage.reasons:
            column = self.dataset.column(stage.reasons)
            for code, level in enumerate(column.type.labels):
                found[level] = found.get(level, False) | (column.values == code)
        for name in stage.populations(self.plan):
            for reason, who in self.dataset.populations[name].excluded.items():
                found[reason] = found.get(reason, False) | who
        return found, np.isnan(np.sum([self.weights, *values.values()], axis=0))

    def leave(self, box: str, stage: FlowStage, before: Bools, allowed: Bools | None) -> tuple[Bools, list[Result]]:
        """Those in the next box, who are `allowed` if that is known, and the counts of those who leave before it."""
        reasons, unknown = self.reasons(stage)
        staying, several, rows = before, np.zeros_like(before), []
        for reason, who in reasons.items():
            rows += self.rows(box, "left", staying & who, reason)
            several |= before & ~staying & who
            staying = staying & ~who
        if allowed is not None:
            other = _NO_REASON if not stage.population else "Other reasons" if reasons else ""
            rows += self.rows(box, "left_otherwise", staying & ~allowed, other, if_any=True)
            rows += self.rows(box, "rejoined", allowed & ~before, if_any=True)
            staying = allowed
        rows += self.rows(box, "left", before & ~staying)
        rows += self.rows(box, "several_reasons", several, if_any=True)
        return staying, rows + self.rows(box, "unknown_reason", staying & unknown, if_any=True)

    def through(self, box: str, stage: FlowStage, before: Bools, ever: Bools) -> tuple[Bools, list[Result]]:
        """One stage of participants. A population's box holds all its members among `ever`, as its tables do."""
        allowed = self.dataset.populations[stage.population].members & ever if stage.population else None
        inside, rows = self.leave(box, stage, before, allowed)
        return inside, [*rows, *self.rows(box, "n", inside), *self.details(box, stage, inside)]


def consort(plan: Plan, dataset: Dataset | None, output: Consort, results: Results) -> Iterator[Result]:
    if dataset is None:
        return
    everyone = inside = np.ones(len(dataset), dtype=bool)
    people = _Counter(plan, dataset, None, np.ones(len(dataset)), {OVERALL: everyone})
    if output.screening:
        yield from _screened(plan, dataset, output, output.screening)
        yield from people.details(f"enrolment.{len(output.enrolment)}", output.enrolment[-1], everyone)
    for number, stage in enumerate(() if output.screening else output.enrolment, 1):
        inside, rows = people.through(f"enrolment.{number}", stage, inside, everyone)
        yield from rows
    arm, randomised = dataset.column(output.by or plan.data.arm), inside
    yield from people.rows("allocation", "missing", randomised & ~arm.known, if_any=True)
    groups = {level: arm.values == code for code, level in enumerate(arm.type.labels)}
    arms = _Counter(plan, dataset, None, people.weights, groups)
    yield from arms.rows("allocation", "n", inside)
    yield from arms.details("allocation", output.allocation, inside)
    for number, stage in enumerate(output.stages(plan), 1):
        inside, rows = arms.through(f"follow_up.{number}", stage, inside, everyone)
        yield from rows


def _screened(plan: Plan, dataset: Dataset, output: Consort, log: Screening) -> Iterator[Result]:
    """The boxes down to the randomised. `unmatched` is how many more the log leaves than the data has."""
    table = dataset.table(log.table)
    weights = dataset.column(log.count).values if log.count else np.ones(len(table))
    if (wrong := ~(weights >= 0)).any():
        message = f"{log.count}, {counted(int(wrong.sum()), 'row')} (first: row {table.lines[wrong][0]})"
        raise DataError(Problem(table.source, f"{message}: {output.id} needs a count of 0 or more. Correct the log."))
    inside = np.ones(len(table), dtype=bool)
    counter = _Counter(plan, dataset, log.table, weights, {OVERALL: inside})
    added = len(dataset) if log.holds == "not_randomised" else 0
    for number, stage in enumerate(output.enrolment, 1):
        box, last = f"enrolment.{number}", number == len(output.enrolment)
        inside, rows = counter.leave(box, stage, inside, np.zeros_like(inside) if last and added else None)
        yield from rows
        count = float(weights[inside].sum()) + added
        yield Result("n", len(dataset) if last else count, outcome=box, arm=OVERALL)
        if not last:
            yield from counter.details(box, stage, inside)
        elif count != len(dataset):
            yield Result("unmatched", count - len(dataset), outcome=box, arm=OVERALL)


MEASURES = {"consort": consort}
