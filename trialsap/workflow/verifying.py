"""Whether the files of a run are what its plan and data give."""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from trialsap.analysis.workers import Workers
from trialsap.audit.comparing import faults
from trialsap.audit.lock import Inputs, other_files
from trialsap.audit.manifest import NAME, Checksum, Manifest, checksums, plan_checksums, read_manifest, sha256
from trialsap.core.problems import CallError, DataError, Problem
from trialsap.core.version import __version__
from trialsap.workflow.blinding import key_file_for
from trialsap.workflow.loading import load_plan
from trialsap.workflow.locking import load_unchanged, other_software, refuse
from trialsap.workflow.running import Run, execute
from trialsap.workflow.writing import Presentation, write_run

_SINCE = "the run"


@dataclass(frozen=True)
class Given:
    """The files of a run that its manifest can only name."""

    signed: Path | None = None
    key: Path | None = None
    template: Path | None = None


@dataclass(frozen=True)
class Verified:
    """The files were compared `exact`ly, unless the software or the last digits of the results differ."""

    results: int
    exact: bool
    other_software: list[str]


def verify_run(plan: Path, data: Path, folder: Path, given: Given, workers: Workers) -> Verified:
    """Raises DataError with each difference. Nothing is written in `folder`."""
    manifest = read_manifest(folder)
    edited = list(_edited(manifest, folder))
    try:
        run, presentation = _rerun(manifest, plan, data, folder, given, workers)
    except DataError as error:
        raise DataError([*edited, *error.problems]) from None
    others = other_software(manifest.software)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        written = write_run(run, Path(name), presentation, manifest.created)
        files = [path.relative_to(name) for path in written if path.name != NAME]
        versions = (manifest.software.get("trialsap", ""), __version__)
        kept, again = folder / "results.csv", Path(name, "results.csv")
        exact = not others and kept.is_file() and sha256(kept) == sha256(again)
        for file in files:
            if (folder / file).is_file():
                found = faults(folder / file, name / file, exact=exact, versions=versions)
                edited += [Problem(str(folder / file), fault) for fault in found]
            if file.as_posix() not in {one.file for one in manifest.outputs}:
                edited.append(Problem(str(folder / NAME), f"does not list {file.as_posix()}, which the rerun writes."))
    if edited:
        raise DataError([*edited, *([Problem("", f"The software differs: {', '.join(others)}.")] * bool(others))])
    return Verified(len(run.results), exact, others)


def _edited(manifest: Manifest, folder: Path) -> Iterator[Problem]:
    for one in manifest.outputs:
        path = folder / one.file
        if not path.is_file():
            yield Problem(str(path), "has gone since the run.")
        elif sha256(path) != one.sha256:
            yield Problem(str(path), "has been edited since the run.")


def _rerun(
    manifest: Manifest, plan: Path, data: Path, folder: Path, given: Given, workers: Workers
) -> tuple[Run, Presentation]:
    loaded = load_unchanged(Inputs(manifest.plan, manifest.data), plan, data, _SINCE)
    signed_file = _found(manifest.signed, given.signed, plan, "--signed")
    signed = load_plan(signed_file) if signed_file else None
    template = _found(manifest.template, given.template, plan, "--template")
    refuse(other_files(manifest.signed, plan_checksums(signed.source.files) if signed else (), _SINCE))
    refuse(other_files(manifest.template, checksums([template] if template else []), _SINCE))
    key = key_file_for(data, folder, given.key) if manifest.key else None
    if key and not key.is_file():
        raise CallError(Problem(str(key), f"no such file, and the run was masked. Give key {manifest.key} with --key."))
    run = execute(loaded, data, workers=workers, signed=signed, key=key, **vars(manifest.settings))
    if run.key != manifest.key:
        raise DataError(Problem(str(key), f"is key {run.key}, but the run used {manifest.key}. Give that with --key."))
    refuse(other_files(manifest.data, run.data_checksums, _SINCE) if manifest.data else [])
    html = any(one.file.endswith(".html") for one in manifest.outputs)
    return _as_named(run, manifest), Presentation(template, html, workers.jobs)


def _as_named(run: Run, manifest: Manifest) -> Run:
    """The title page names the files as the run did, though they may have been renamed since."""
    signed = run.signed and replace(run.signed, checksums=manifest.signed)
    return replace(run, plan_checksums=manifest.plan, data_checksums=manifest.data, signed=signed)


def _found(recorded: tuple[Checksum, ...], stated: Path | None, plan: Path, option: str) -> Path | None:
    """A file that the run was given: the stated one, or else that of its name beside the plan."""
    if not recorded:
        if stated:
            raise CallError(Problem(option, "the run was made without this. Leave it out."))
        return None
    beside = plan.parent / recorded[0].file
    if stated is None and (not beside.is_file() or beside.samefile(plan)):
        raise CallError(Problem(option, f"the run was made with {recorded[0].file}. Name that file with {option}."))
    return stated or beside
