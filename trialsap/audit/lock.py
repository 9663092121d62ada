"""The lock: the checksums of a plan and its data, and the ways in which files can differ from recorded ones."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from trialsap.audit.manifest import Checksum, plan_sha256, recorded_checksums, sha256
from trialsap.audit.records import read_record
from trialsap.core.problems import CallError, Problem

FORMAT = "trialsap lock"
FORMAT_VERSION = 1


@dataclass(frozen=True)
class Inputs:
    """The files of a plan and of its data, each with its main file first, as a lock or a manifest records them."""

    plan: tuple[Checksum, ...]
    data: tuple[Checksum, ...]


@dataclass(frozen=True)
class Lock:
    trial: str
    created: str
    inputs: Inputs
    software: dict[str, str]


def write_lock(lock: Lock, path: Path) -> None:
    record = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "trial": lock.trial,
        "created": lock.created,
        **{key: [vars(one) for one in files] for key, files in vars(lock.inputs).items()},
        "software": lock.software,
    }
    path.write_text(json.dumps(record, indent=2, ensure_ascii=False) + "\n", "utf-8", newline="\n")


def read_lock(path: Path) -> Lock:
    """Raises CallError where the file is no lock."""
    with read_record(path, "a lock that 'trialsap lock' wrote", FORMAT_VERSION, CallError, FORMAT) as record:
        inputs = Inputs(recorded_checksums(record["plan"]), recorded_checksums(record["data"]))
        if not (inputs.plan and inputs.data):
            raise ValueError
        return Lock(str(record["trial"]), str(record["created"]), inputs, dict(record["software"]))


def changed_files(inputs: Inputs, plan: Path, data: Path, since: str) -> list[Problem]:
    """The recorded files whose content is now another. The two main files may have other names."""
    problems = [
        Problem(name, f"has changed since {since}.")
        for name, path, one in _located(inputs.plan, plan)
        if path.is_file() and plan_sha256(path) != one.sha256
    ]
    for name, path, one in _located(inputs.data, data):
        if path.is_file() and sha256(path) != one.sha256:
            problems.append(Problem(name, f"has changed since {since}.{_line_ends_hint(path, one)}"))
    return problems


def missing_files(recorded: Sequence[Checksum], main: Path, since: str) -> list[Problem]:
    absent = (name for name, path, _ in _located(recorded, main) if not path.is_file())
    return [Problem(name, f"has gone since {since}.") for name in absent]


def other_files(
    recorded: Sequence[Checksum], read: Sequence[Checksum], since: str, *, in_part: bool = False
) -> list[Problem]:
    """The files that were read but not recorded and, unless only a part was to be read, the reverse."""
    before, now = {one.sha256 for one in recorded}, {one.sha256 for one in read}
    names = {one.file for one in recorded} & {one.file for one in read}
    problems = [
        Problem(one.file, f"{'has changed' if one.file in names else 'is read now, and is new'} since {since}.")
        for one in read
        if one.sha256 not in before
    ]
    unread = [] if in_part else [one for one in recorded if one.sha256 not in now and one.file not in names]
    return problems + [Problem(one.file, f"has gone since {since}, or is no longer read.") for one in unread]


def _located(recorded: Sequence[Checksum], main: Path) -> Iterator[tuple[str, Path, Checksum]]:
    folder = main if main.is_dir() else main.parent
    for index, one in enumerate(recorded):
        yield (one.file, folder / one.file, one) if index or main.is_dir() else (main.name, main, one)


def _line_ends_hint(path: Path, recorded: Checksum) -> str:
    unix = path.read_bytes().replace(b"\r\n", b"\n")
    if recorded.sha256 not in {hashlib.sha256(text).hexdigest() for text in (unix, unix.replace(b"\n", b"\r\n"))}:
        return ""
    return " Only its line ends differ. If git rewrote them, mark the file '-text' in .gitattributes."
