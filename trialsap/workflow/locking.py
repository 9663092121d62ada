"""Locking a plan and its data, and holding later runs to the lock."""

from collections.abc import Callable
from pathlib import Path

from trialsap.audit.lock import Inputs, Lock, changed_files, missing_files, other_files, read_lock, write_lock
from trialsap.audit.manifest import checksums, plan_checksums, software
from trialsap.core.dataset import Dataset
from trialsap.core.problems import CallError, DataError, PlanError, Problem
from trialsap.plan.model import Plan
from trialsap.workflow.loading import load_data, load_plan
from trialsap.workflow.publishing import publish_file
from trialsap.workflow.running import Run
from trialsap.workflow.writing import now

_SINCE = "the lock"


def lock_inputs(plan: Plan, data: Path, path: Path) -> tuple[Lock, Dataset, list[Problem]]:
    """Write the lock of a plan and of data that fits it. Also gives what differs from a lock that it replaces."""
    dataset = load_data(plan, data)
    inputs = Inputs(plan_checksums(plan.source.files), checksums(dataset.files))
    lock = Lock(plan.trial.name, now().isoformat(timespec="seconds"), inputs, software())
    replaced = []
    if path.is_file() and path.stat().st_size:
        try:
            earlier = read_lock(path)
        except CallError:
            raise CallError(Problem(str(path), "is no lock, and would be overwritten. Choose another --out.")) from None
        since = f"the lock of {earlier.created}, which this one replaces"
        replaced = other_files((*earlier.inputs.plan, *earlier.inputs.data), (*inputs.plan, *inputs.data), since)
    publish_file(path, lambda staging: write_lock(lock, staging), inputs=[*plan.source.files, *dataset.files])
    return lock, dataset, replaced


def load_unchanged(inputs: Inputs, plan: Path, data: Path, since: str) -> Plan:
    """The plan, if it and the recorded data files are as they were. Raises DataError, naming each that is not."""
    refuse(changed_files(inputs, plan, data, since))
    try:
        loaded = load_plan(plan)
    except PlanError:
        refuse(missing_files(inputs.plan, plan, since) if plan.is_file() else [])
        raise
    refuse(other_files(inputs.plan, plan_checksums(loaded.source.files), since))
    return loaded


def run_locked(path: Path, plan: Path, data: Path, execute: Callable[[Plan, str], Run]) -> tuple[Run, list[str]]:
    """The run that `execute` makes of the locked plan, given the lock's time; and the software that has changed."""
    lock = read_lock(path)
    run = execute(load_unchanged(lock.inputs, plan, data, _SINCE), lock.created)
    refuse(other_files(lock.inputs.plan, run.plan_checksums, _SINCE))
    refuse(other_files(lock.inputs.data, run.data_checksums, _SINCE, in_part=bool(run.settings.blind)))
    return run, other_software(lock.software)


def refuse(problems: list[Problem]) -> None:
    if problems:
        way_out = "Restore these files. A change that is meant needs a new lock and a new run."
        raise DataError([*problems, Problem("", way_out)])


def other_software(recorded: dict[str, str]) -> list[str]:
    """Each program whose version is not the recorded one."""
    current = software()
    return [
        f"{name} {current[name]} (was {version})"
        for name, version in recorded.items()
        if current.get(name, version) != version
    ]
