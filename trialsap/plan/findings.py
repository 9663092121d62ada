"""Problems found in a plan, gathered so that all are reported at once, each at its line."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from trialsap.core.problems import PlanError, Problem, suggest
from trialsap.core.spec import KeyPath


@dataclass(frozen=True)
class Source:
    """Where each key of a plan was written. `files` are the plan and then what it includes.

    `families` has the items for which a name in the dictionary stands, and `origins` the paths at which the keys of
    a family's members were written.
    """

    files: tuple[Path, ...] = ()
    places: Mapping[KeyPath, tuple[str, int]] = field(default_factory=dict)
    families: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    origins: Mapping[KeyPath, KeyPath] = field(default_factory=dict)

    def written(self, path: KeyPath) -> KeyPath:
        for length in range(len(path), 0, -1):
            if path[:length] in self.origins:
                return (*self.origins[path[:length]], *path[length:])
        return path

    def locate(self, path: KeyPath) -> tuple[str, int]:
        """The file and line of a key, or of the nearest key above it that was written."""
        path = self.written(path)
        for length in range(len(path), -1, -1):
            if path[:length] in self.places:
                return self.places[path[:length]]
        return (self.files[0].name if self.files else "plan", 1)

    def problem(self, path: KeyPath, message: str) -> Problem:
        file, line = self.locate(path)
        name = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in self.written(path)).lstrip(".")
        return Problem(f"{file}:{line}", f"{name}: {message}" if name else message)


@dataclass
class Findings:
    """`broken` holds the names of entries that were set aside for their own faults, whose uses are no new fault."""

    source: Source = field(default_factory=Source)
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    broken: set[str] = field(default_factory=set)

    def error(self, path: KeyPath, message: str) -> None:
        self.errors.append(self.source.problem(path, message))

    def warn(self, path: KeyPath, message: str) -> None:
        self.warnings.append(self.source.problem(path, message))

    def known(self, path: KeyPath, what: str, name: str, names: Iterable[str]) -> bool:
        """Whether `name` is among `names`. If not, reports "no <what> '<name>'" with a suggestion."""
        choices = names if isinstance(names, Mapping | set | frozenset) else list(names)
        if name in choices:
            return True
        if name in self.source.families or ("outcomes", name) in self.source.origins.values():
            self.error(path, f"no {what} '{name}': that is the name of a family. Name one of its members.")
        elif name not in self.broken:
            self.error(path, f"no {what} '{name}'.{suggest(name, choices)}")
        return False

    def raise_errors(self) -> None:
        if self.errors:
            raise PlanError(sorted(dict.fromkeys(self.errors), key=_reading_order))


def _reading_order(problem: Problem) -> tuple[str, int]:
    file, _, line = problem.place.rpartition(":")
    return (file, int(line)) if line.isdigit() else (problem.place, 0)
