"""How a run's plan departs from the one that was signed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from trialsap.audit.changes import Amended
from trialsap.audit.dependence import Fit
from trialsap.audit.manifest import Checksum, plan_checksums
from trialsap.core.results import Departure, Result
from trialsap.plan.model import Plan
from trialsap.plan.outputs import OutputSpec


@dataclass(frozen=True)
class Signed:
    """`changes` are the subject and the words of each change. `added` are the ids of the outputs that it lacks.

    `unseen` warns of where a change could not show.
    """

    checksums: tuple[Checksum, ...]
    changes: tuple[tuple[str, str], ...]
    departures: Mapping[Fit, Departure]
    added: frozenset[str]
    unseen: tuple[str, ...]

    def departure_of(self, row: Result) -> Departure:
        if row.analysis.partition(", part ")[0] in self.added:
            return "post hoc"
        return self.departures.get((row.outcome, row.analysis, row.subgroup, row.method), "")


def against_signed(signed: Plan, plan: Plan) -> Signed:
    amended = Amended(signed, plan)
    changes = tuple(
        (change.subject, "\n".join([*change.sentences, change.reach]).strip()) for change in amended.changes
    )
    added, unseen = frozenset(amended.added_outputs), tuple(amended.unseen)
    return Signed(plan_checksums(signed.source.files), changes, amended.departures, added, unseen)


def marked_results(results: Iterable[Result], signed: Signed | None) -> list[Result]:
    found = ((row, signed and signed.departure_of(row)) for row in results)
    return [replace(row, departure=departure) if departure else row for row, departure in found]


def marked_outputs(outputs: Sequence[OutputSpec], signed: Signed | None) -> list[OutputSpec]:
    added = signed.added if signed else frozenset()
    return [
        output.model_copy(update={"post_hoc": output.post_hoc or "Not in the signed plan."})
        if output.id in added
        else output
        for output in outputs
    ]
