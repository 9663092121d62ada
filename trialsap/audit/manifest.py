"""`manifest.json`: what went into a run, what came out, and the software that did it."""

import hashlib
import json
import platform
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from datetime import datetime
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from trialsap.audit.records import read_record
from trialsap.audit.settings import Settings
from trialsap.core.problems import DataError, Problem
from trialsap.core.version import __version__

NAME = "manifest.json"
FORMAT_VERSION = 1
PACKAGES = (
    "jinja2", "joblib", "lifelines", "matplotlib", "numpy", "pandas", "pydantic", "pyreadstat", "python-calamine",
    "python-docx", "pyyaml", "scipy", "statsmodels",
)  # fmt: skip


@dataclass(frozen=True)
class Checksum:
    """A file's name, from the folder of the main file of its kind, and its SHA-256."""

    file: str
    sha256: str


@dataclass(frozen=True)
class Manifest:
    """What `verify` needs of a run. `key` is the id of a masked run's key."""

    created: datetime
    settings: Settings
    key: str
    plan: tuple[Checksum, ...]
    data: tuple[Checksum, ...]
    signed: tuple[Checksum, ...]
    template: tuple[Checksum, ...]
    outputs: tuple[Checksum, ...]
    software: dict[str, str]


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def plan_sha256(path: Path) -> str:
    """Of the file with Unix line ends, as git may rewrite them."""
    content = path.read_bytes()
    return hashlib.sha256(content if b"\0" in content else content.replace(b"\r\n", b"\n")).hexdigest()


def plan_checksums(paths: Iterable[Path]) -> tuple[Checksum, ...]:
    return checksums(paths, digest=plan_sha256)


def recorded_checksums(entries: Iterable[Mapping[str, str]]) -> tuple[Checksum, ...]:
    return tuple(Checksum(str(one["file"]), str(one["sha256"])) for one in entries)


def checksums(
    paths: Iterable[Path], folder: Path | None = None, digest: Callable[[Path], str] = sha256
) -> tuple[Checksum, ...]:
    """Names start from `folder`, or else from that of the first file, so that no user's own path is recorded."""
    files = list(paths)
    base = folder or (files[0].parent if files else Path())
    names = [path.relative_to(base).as_posix() if path.is_relative_to(base) else path.name for path in files]
    return tuple(Checksum(name, digest(path)) for name, path in zip(names, files, strict=True))


def write_manifest(
    folder: Path, *, inputs: Mapping[str, Iterable[Checksum]], created: datetime, facts: Mapping[str, Any]
) -> None:
    """Record the inputs, and every file that is in `folder` by now."""
    written = checksums(sorted(path for path in folder.rglob("*") if path.is_file()), folder)
    manifest = {
        "format_version": FORMAT_VERSION,
        "created": created.isoformat(timespec="seconds"),
        **facts,
        **{key: [vars(one) for one in files] for key, files in {**inputs, "outputs": written}.items()},
        "software": software(),
    }
    (folder / NAME).write_text(json.dumps(manifest, indent=2, ensure_ascii=False) + "\n", "utf-8", newline="\n")


def read_manifest(folder: Path) -> Manifest:
    """Raises DataError where the folder holds none that this release can replay."""
    with read_record(folder / NAME, "the folder of a run, with its manifest", FORMAT_VERSION, DataError) as record:
        choices = {name: tuple(one) if isinstance(one, list) else one for name, one in record["settings"].items()}
        if unknown := choices.keys() - {one.name for one in fields(Settings)}:
            raise DataError(Problem(str(folder / NAME), f"has the setting '{min(unknown)}'. Upgrade trialsap."))
        files = {key: recorded_checksums(record[key]) for key in ("plan", "data", "signed", "template", "outputs")}
        created, settings = datetime.fromisoformat(record["created"]), TypeAdapter(Settings).validate_python(choices)
        return Manifest(created, settings, record["key"] or "", software=dict(record["software"]), **files)


def unedited_outputs(folder: Path) -> list[Path]:
    """The files that the run in `folder` wrote and that are still as it left them."""
    try:
        listed = {one["file"]: one["sha256"] for one in json.loads((folder / NAME).read_text("utf-8"))["outputs"]}
        inside = [name for name in listed if (folder / name).resolve().is_relative_to(folder.resolve())]
        return [Path(name) for name in inside if (folder / name).is_file() and sha256(folder / name) == listed[name]]
    except (OSError, ValueError, KeyError, TypeError):
        return []


def software() -> dict[str, str]:
    """The versions of all that can change a number or a picture."""
    from importlib import metadata

    found = ((name, next(iter(metadata.distributions(name=name)), None)) for name in PACKAGES)
    return {
        "trialsap": __version__,
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
        **{name: distribution.version for name, distribution in found if distribution},
    }
