"""A plan and the files that it includes, as one tree."""

import os
from pathlib import Path
from typing import Any

from trialsap.core.problems import PlanError, Problem
from trialsap.core.spec import KeyPath
from trialsap.plan.findings import Findings, Source
from trialsap.plan.yaml_file import read_yaml

FORMAT_VERSION = 1
MAX_FILES = 50

_OPEN_MAPS = (("data", "variables"), ("data", "tables"))
"""Besides the sections themselves, the maps to which several files may add entries."""


def read_tree(path: Path) -> tuple[dict[str, Any], Findings]:
    """The keys of a plan with those of everything that it includes, and the faults met so far."""
    reader = _Includes(path)
    reader.add(path, ())
    findings = Findings(Source(tuple(reader.files), reader.places))
    findings.errors += reader.problems
    return reader.tree, findings


class _Includes:
    def __init__(self, plan: Path) -> None:
        self.tree: dict[str, Any] = {}
        self.files: list[Path] = []
        self.places: dict[KeyPath, tuple[str, int]] = {}
        self.problems: list[Problem] = []
        self._folder = plan.parent
        self._seen: set[str] = set()

    def add(self, path: Path, above: tuple[str, ...]) -> None:
        name = (path.relative_to(self._folder) if path.is_relative_to(self._folder) else path).as_posix()
        file = read_yaml(path, name)
        if not isinstance(file.value, dict):
            raise PlanError(Problem(f"{name}:1", "this is not a plan. A plan starts with the line 'trialsap: 1'."))
        self.files.append(path)
        self._seen.add(os.path.realpath(path))
        self.problems += file.problems
        keys = dict(file.value)
        _check_version(keys.pop("trialsap", None), f"{name}:{file.lines.get(('trialsap',), 1)}", required=not above)
        included = keys.pop("include", None) or []
        self._merge(self.tree, keys, (), name, file.lines)
        for key, line in file.lines.items():
            self.places.setdefault(key, (name, line))
        place = f"{name}:{file.lines.get(('include',), 1)}"
        for other in included if isinstance(included, list) else [included]:
            self._include(other, path, place, (*above, os.path.realpath(path)))

    def _include(self, other: Any, parent: Path, place: str, above: tuple[str, ...]) -> None:
        if not isinstance(other, str):
            raise PlanError(Problem(place, "include: give a file's name, or a list of them."))
        path = parent.parent / other.replace("\\", "/")
        if not os.path.isfile(path):
            raise PlanError(Problem(place, f"include: no file '{other}'. The path starts from the including file."))
        if os.path.realpath(path) in above:
            raise PlanError(Problem(place, f"include: '{other}' includes itself. Remove one link of the circle."))
        if len(self.files) >= MAX_FILES:
            raise PlanError(Problem(place, f"include: a plan may have at most {MAX_FILES} files. Join some of them."))
        if os.path.realpath(path) not in self._seen:
            self.add(path, above)

    def _merge(
        self, into: dict[str, Any], keys: dict[str, Any], path: KeyPath, name: str, lines: dict[KeyPath, int]
    ) -> None:
        for key, value in keys.items():
            here = (*path, key)
            both_maps = isinstance(into.get(key), dict) and isinstance(value, dict)
            if into.get(key) is None:
                into[key] = value
            elif both_maps and (len(here) == 1 or here in _OPEN_MAPS or here[0] == "formats"):
                self._merge(into[key], value, here, name, lines)
            elif value is not None and here[0] != "formats":
                file, line = Source((), self.places).locate(here)
                message = f"'{'.'.join(map(str, here))}' is also given at {file}:{line}. Keep one, or rename it."
                self.problems.append(Problem(f"{name}:{lines.get(here, 1)}", message))


def _check_version(version: Any, place: str, *, required: bool) -> None:
    if version is None and required:
        raise PlanError(Problem(place, "the plan does not state its format. Start it with the line 'trialsap: 1'."))
    if version is not None and version != str(FORMAT_VERSION):
        message = f"trialsap: this release reads format {FORMAT_VERSION}, not '{version}'. Correct it, or upgrade."
        raise PlanError(Problem(place, message))
