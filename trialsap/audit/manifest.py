"""`manifest.json`: what went into a run, what came out, and the software that did it."""

import hashlib
import json
import platform
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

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


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def checksums(paths: Iterable[Path], folder: Path | None = None) -> tuple[Checksum, ...]:
    """Names start from `folder`, or else from that of the first file, so that no user's own path is recorded."""
    files = list(paths)
    base = folder or (files[0].parent if files else Path())
    names = [path.relative_to(base).as_posix() if path.is_relative_to(base) else path.name for path in files]
    return tuple(Checksum(name, sha256(path)) for name, path in zip(names, files, strict=True))


def write_manifest(
    folder: Path,
    *,
    plan: Iterable[Checksum],
    data: Iterable[Checksum],
    created: datetime,
    settings: Mapping[str, Any],
) -> None:
    """Record the inputs, and every file that is in `folder` by now."""
    written = checksums(sorted(path for path in folder.rglob("*") if path.is_file()), folder)
    manifest = {
        "format_version": FORMAT_VERSION,
        "created": created.isoformat(timespec="seconds"),
        **settings,
        **{key: [vars(one) for one in files] for key, files in (("plan", plan), ("data", data), ("outputs", written))},
        "software": {"trialsap": __version__, "python": platform.python_version(), **_package_versions()},
    }
    (folder / NAME).write_text(json.dumps(manifest, indent=2, ensure_ascii=False) + "\n", "utf-8", newline="\n")


def unedited_outputs(folder: Path) -> list[Path]:
    """The files that the run in `folder` wrote and that are still as it left them."""
    try:
        listed = {one["file"]: one["sha256"] for one in json.loads((folder / NAME).read_text("utf-8"))["outputs"]}
        inside = [name for name in listed if (folder / name).resolve().is_relative_to(folder.resolve())]
        return [Path(name) for name in inside if (folder / name).is_file() and sha256(folder / name) == listed[name]]
    except (OSError, ValueError, KeyError, TypeError):
        return []


def _package_versions() -> dict[str, str]:
    from importlib import metadata

    found = ((name, next(iter(metadata.distributions(name=name)), None)) for name in PACKAGES)
    return {name: distribution.version for name, distribution in found if distribution}
