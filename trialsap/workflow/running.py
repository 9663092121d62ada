"""A run: from a plan and its data to results."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from trialsap.analysis.design import design_results
from trialsap.analysis.outputs import measure
from trialsap.analysis.run import analyse
from trialsap.analysis.workers import Workers
from trialsap.audit.manifest import Checksum, checksums, plan_checksums
from trialsap.audit.settings import Settings
from trialsap.core.dataset import Dataset, Note
from trialsap.core.problems import CallError, Problem, suggest
from trialsap.core.results import Results
from trialsap.plan.design_rows import judged_needs
from trialsap.plan.model import Plan
from trialsap.plan.outputs import OutputSpec, needs, outputs
from trialsap.workflow.blinding import view_of
from trialsap.workflow.looks import cutoff_day, look_number
from trialsap.workflow.signing import Signed, against_signed, marked_outputs, marked_results


@dataclass(frozen=True, eq=False)
class Run:
    """Everything that a run has worked out. A blind run has the plan and the data as it saw them.

    `key` is the id of a masked run's key.
    """

    plan: Plan
    dataset: Dataset
    outputs: Sequence[OutputSpec]
    results: Results
    notes: tuple[Note, ...]
    plan_checksums: tuple[Checksum, ...]
    data_checksums: tuple[Checksum, ...]
    settings: Settings
    signed: Signed | None = None
    key: str = ""


def execute(
    plan: Plan,
    source: Any,
    *,
    workers: Workers | None = None,
    signed: Plan | None = None,
    key: Path | None = None,
    **choices: Any,
) -> Run:
    """Analyse the data in a file, a folder or data frames. `choices` are fields of `Settings`.

    Nothing is written, except a new `key` for a masked run.
    """
    settings = Settings(**choices)
    only, cutoff, look = settings.only, cutoff_day(settings.cutoff), look_number(plan, settings)
    chosen_outputs(plan, only)
    workers, of_plan = workers or Workers(), plan_checksums(plan.source.files)
    changes = against_signed(signed, plan) if signed else None
    workers.progress("Reading the data", 0, 1)
    view = view_of(plan, source, settings.blind, key, cutoff)
    plan, dataset = view.plan, view.dataset
    chosen, of_data = marked_outputs(chosen_outputs(plan, only), changes), checksums(dataset.files)
    needed = {need for output in chosen for need in needs(plan, output)} if only else None
    if needed is not None and settings.look:
        needed |= judged_needs(plan)
    analysed = analyse(plan, dataset, needed, workers, look)
    design = design_results(plan, dataset, analysed.results, look)
    workers.progress("Summarising", 0, 1)
    results = Results(
        marked_results([*analysed.results, *design, *measure(plan, dataset, chosen, analysed.results)], changes)
    )
    notes = (
        *dataset.notes,
        *analysed.notes,
        *(Note("Signed plan", one) for one in (changes.unseen if changes else ())),
    )
    ids = tuple(output.id for output in chosen) if only else ()
    return Run(plan, dataset, chosen, results, notes, of_plan, of_data, replace(settings, only=ids), changes, view.key)


def chosen_outputs(plan: Plan, only: Sequence[str]) -> list[OutputSpec]:
    """The outputs with these ids, in any letter case, in the plan's order; all of them if none is named."""
    every, wanted = outputs(plan), {name.strip().casefold(): name for name in only}
    ids = {output.id.casefold(): output.id for output in every}
    if unknown := [name for key, name in wanted.items() if key not in ids]:
        raise CallError(Problem("--only", f"no output '{name}'.{suggest(name, ids.values())}") for name in unknown)
    return [output for output in every if not only or output.id.casefold() in wanted]
