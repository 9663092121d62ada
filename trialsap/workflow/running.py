"""A run: from a plan and its data to results."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from trialsap.analysis.design import design_results
from trialsap.analysis.outputs import measure
from trialsap.analysis.run import analyse
from trialsap.analysis.workers import Workers
from trialsap.audit.manifest import Checksum, checksums
from trialsap.audit.settings import Settings
from trialsap.core.dataset import Dataset, Note
from trialsap.core.problems import CallError, Problem, suggest
from trialsap.core.results import Results
from trialsap.plan.design_rows import judged_needs
from trialsap.plan.model import Plan
from trialsap.plan.outputs import OutputSpec, needs, outputs
from trialsap.workflow.loading import load_data
from trialsap.workflow.looks import cutoff_day, look_number


@dataclass(frozen=True, eq=False)
class Run:
    """Everything that a run has worked out."""

    plan: Plan
    dataset: Dataset
    outputs: Sequence[OutputSpec]
    results: Results
    notes: tuple[Note, ...]
    plan_checksums: tuple[Checksum, ...]
    data_checksums: tuple[Checksum, ...]
    settings: Settings


def execute(plan: Plan, source: Any, *, workers: Workers | None = None, **choices: Any) -> Run:
    """Analyse the data in a file, a folder or data frames. Nothing is written. `choices` are fields of `Settings`."""
    settings = Settings(**choices)
    only, cutoff, look = settings.only, cutoff_day(settings.cutoff), look_number(plan, settings)
    chosen, workers = chosen_outputs(plan, only), workers or Workers()
    plan_checksums = checksums(plan.source.files)
    workers.progress("Reading the data", 0, 1)
    dataset = load_data(plan, source, cutoff=cutoff)
    data_checksums = checksums(dataset.files)
    needed = {need for output in chosen for need in needs(plan, output)} if only else None
    if needed is not None and settings.look:
        needed |= judged_needs(plan)
    analysed = analyse(plan, dataset, needed, workers, look)
    design = design_results(plan, dataset, analysed.results, look)
    workers.progress("Summarising", 0, 1)
    results = Results([*analysed.results, *design, *measure(plan, dataset, chosen, analysed.results)])
    notes = (*dataset.notes, *analysed.notes)
    ids = tuple(output.id for output in chosen) if only else ()
    return Run(plan, dataset, chosen, results, notes, plan_checksums, data_checksums, replace(settings, only=ids))


def chosen_outputs(plan: Plan, only: Sequence[str]) -> list[OutputSpec]:
    """The outputs with these ids, in any letter case, in the plan's order; all of them if none is named."""
    every, wanted = outputs(plan), {name.strip().casefold(): name for name in only}
    ids = {output.id.casefold(): output.id for output in every}
    if unknown := [name for key, name in wanted.items() if key not in ids]:
        raise CallError(Problem("--only", f"no output '{name}'.{suggest(name, ids.values())}") for name in unknown)
    return [output for output in every if not only or output.id.casefold() in wanted]
