"""A plan and its data as a run sees them: as they are, or scrambled, masked or pooled."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from trialsap.audit import blind_data
from trialsap.audit.blind_plan import EVERYONE, masked_plan, masked_variables, pooled_plan
from trialsap.audit.masking_key import new_key, read_key, write_key
from trialsap.audit.revealing import Revealing, revealing
from trialsap.audit.settings import Blind
from trialsap.audit.telltales import telltales
from trialsap.core.dataset import Dataset, Note
from trialsap.core.problems import CallError, Problem
from trialsap.core.results import OVERALL, Results
from trialsap.core.wording import listed
from trialsap.plan.analyses import analyses
from trialsap.plan.model import Plan
from trialsap.plan.references import variables_of
from trialsap.workflow.loading import load_data
from trialsap.workflow.publishing import publish_file

MARKS: dict[Blind, str] = {
    "scrambled": "Scrambled allocation: not the results of the trial",
    "masked": "Masked: arms are shown as letters",
    "pooled": "Pooled: all arms together",
}
KEY_FILE = "masking-key.json"
_SUBJECT = "Blinding"


@dataclass(frozen=True, eq=False)
class View:
    """`key` is the id of a masked run's key."""

    plan: Plan
    dataset: Dataset
    key: str = ""


def view_of(
    plan: Plan, source: Any, blind: Blind | None, key_file: Path | None = None, cutoff: date | None = None
) -> View:
    """A masked view reads the key in `key_file` or, if there is none yet, draws one and writes it there."""
    if blind is None:
        return View(plan, load_data(plan, source, cutoff=cutoff))
    found = revealing(plan)
    if blind == "scrambled":
        taken, dataset, made_up = blind_data.scrambled(plan, found, source, cutoff)
        lists = {
            "Made up as well, and so is all that is derived from them": made_up,
            "Tables that are taken to be empty": [name for name in plan.data.tables if name in found.marked],
            "Checks that are not made": [c.name for c in plan.definitions.checks if c not in taken.definitions.checks],
        }
        said = (f"{words}: {listed(names)}." for words, names in lists.items() if names)
        return View(taken, _noted(dataset, "The allocation is made up, and the true one was not read.", *said))
    if blind == "pooled":
        pooled = _able_to_cut(plan, pooled_plan(plan, found), cutoff)
        return View(pooled, _noted(blind_data.pooled(plan, pooled, found, source, cutoff), *_left_out(plan, pooled)))
    if key_file is None:
        raise CallError(Problem("--key", "a masked run needs a file for its key."))
    return _masked(plan, found, source, key_file, cutoff)


def _masked(plan: Plan, found: Revealing, source: Any, key_file: Path, cutoff: date | None) -> View:
    arms = {name: plan.variables[name].type.labels for name in masked_variables(plan, found)}
    key = read_key(key_file, arms) if key_file.exists() else new_key(arms)
    masked = masked_plan(plan, found, {name: list(letters) for name, letters in key.letters.items()})
    dataset = blind_data.masked(plan, _able_to_cut(plan, masked, cutoff), found, key, source, cutoff)
    if not key_file.exists():
        publish_file(key_file, lambda path: write_key(key, plan.trial.name, path))
    warnings = _telling(masked, dataset, {*arms, *found.cleared}), _unequal(masked, dataset)
    return View(masked, _noted(dataset, *warnings, *_left_out(plan, masked)), key.id)


def _able_to_cut(plan: Plan, blind: Plan, cutoff: date | None) -> Plan:
    if cutoff and plan.design and plan.design.cutoff and not (blind.design and blind.design.cutoff):
        message = "design.cutoff takes a date from a variable that reveals the arm. Date the data by another."
        raise CallError(Problem("--cutoff", message))
    return blind


def key_file_for(data: Path, out: Path, stated: Path | None) -> Path:
    """By default the key lies beside the data, which holds the allocation anyway. It never lies among the output."""
    path = stated or (data if data.is_dir() else data.parent) / KEY_FILE
    if path.resolve().is_relative_to(out.resolve()):
        raise CallError(Problem(str(path), "the key would be in the output folder. Name a place outside with --key."))
    return path


def _noted(dataset: Dataset, *messages: str) -> Dataset:
    return replace(dataset, notes=(*(Note(_SUBJECT, message) for message in messages if message), *dataset.notes))


def _left_out(plan: Plan, blind: Plan) -> list[str]:
    """What a reader who knows the plan will miss. That a pooled run compares nothing goes without saying."""
    kept = {(analysis.key, method.name) for analysis in analyses(blind) for method in analysis.methods}
    keys = {analysis.key for analysis in analyses(blind)}
    methods = [
        f"{method.name} (of {analysis.outcome})"
        for analysis in analyses(plan)
        for method in analysis.methods
        if analysis.key in keys and (analysis.key, method.name) not in kept and not blind.pooled
    ]
    margins = [name for name, one in plan.methods.items() if one.non_inferiority and name in blind.methods]
    sections = {
        "populations": [name for name in plan.populations if name not in blind.populations],
        "outcomes": [name + _rests_on(plan, name) for name in plan.outcomes if name not in blind.outcomes],
        "subgroups": [name for name in plan.subgroups if name not in blind.subgroups],
        "sensitivity analyses": [name for name in plan.sensitivity if name not in blind.sensitivity],
        "methods": list(dict.fromkeys(methods)),
        "margins of non-inferiority": margins,
        "checks": [name for name in plan.checks if name not in blind.checks],
    }
    messages = [f"These {what} are left out: {listed(names)}." for what, names in sections.items() if names]
    if plan.default_population not in blind.populations:
        messages.append(f"All participants stand in for the default population, {plan.default_population}.")
    if _judges(plan) and not _judges(blind) and not blind.pooled:
        messages.append("No result is judged against the boundary, as that needs to know which arm is which.")
    return messages


def _rests_on(plan: Plan, outcome: str) -> str:
    spec, found = plan.outcomes[outcome], revealing(plan)
    own = variables_of(spec)
    causes = {*own, *plan.definitions.upstream(own)} & {*found.marked, *found.allocations}
    return f" (rests on {listed(sorted(causes))})" if causes - {outcome} else ""


def _judges(plan: Plan) -> bool:
    return bool(plan.design and plan.design.monitoring and plan.design.monitoring.outcome)


def _telling(masked: Plan, dataset: Dataset, meant: set[str]) -> str:
    if not (names := [name for name in telltales(masked, dataset) if name not in meant]):
        return ""
    return (
        f"The groups differ so much in {listed(names)} that a reader may tell which is which. "
        "Mark what follows from the allocation with `reveals_arm: true`, and the rest with `reveals_arm: false`."
    )


def _unequal(masked: Plan, dataset: Dataset) -> str:
    """Where a group's size lies more than three standard errors from an equal share."""
    arm = dataset.column(masked.data.arm)
    sizes, share = np.bincount(arm.values.astype(int), minlength=len(arm.type.labels)), 1 / len(arm.type.labels)
    if (abs(sizes - len(arm) * share) <= 3 * np.sqrt(len(arm) * share * (1 - share))).all():
        return ""
    return "The groups differ in size. Whoever knows the allocation ratio can tell from that which is which."


def as_totals(results: Results) -> Results:
    """The results of a pooled run, with each number once, under `Overall`."""
    rows = {row.key: row for row in results if row.arm != EVERYONE}
    totals = (replace(row, arm=OVERALL) if row.arm == EVERYONE else row for row in results)
    return Results({row.key: rows.get(row.key, row) for row in totals}.values())
