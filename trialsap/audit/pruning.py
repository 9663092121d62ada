"""Removes from a plan whatever does not make sense any more, once variables have gone or arms have other names.

The plan's own checks find each such place, so a key or a kind of output needs no rule here to be safe.
"""

import json
from dataclasses import dataclass, field
from typing import Any

from trialsap.core.problems import PlanError
from trialsap.core.spec import KeyPath
from trialsap.plan.findings import Findings, Source
from trialsap.plan.load import plan_of
from trialsap.plan.model import Plan
from trialsap.plan.validation import value_at

Tree = dict[str, Any]

LEFT_OUT = "Left out, to keep the blind."

_LISTS = frozenset({
    "rows", "outcomes", "outcome", "columns", "parts", "estimates", "sensitivity", "subgroups", "methods", "variable",
    "variables", "ticks", "sort", "notes", "note", "follow_up", "enrolment",
})  # fmt: skip
"""The lists of an output that keep their meaning without one of their items."""
_MAPS = frozenset({"quotes", "details", "digits", "times"})
_OPTIONAL = frozenset({
    "title", "subtitle", "heading", "p", "notes", "note", "sort", "sensitivity", "details", "quotes",
    "digits", "times", "arms", "x_range",
})  # fmt: skip
"""The keys of an output without which it shows less, but nothing else."""
_USERS = ("outcomes", "subgroups", "sensitivity", "design", "report")


@dataclass
class _Located(Findings):
    faults: list[tuple[KeyPath, str]] = field(default_factory=list)

    def error(self, path: KeyPath, message: str) -> None:
        super().error(path, message)
        self.faults.append((path, message))


def copied(tree: Tree) -> Tree:
    """A copy in which no two places share a value, as aliases do."""
    return json.loads(json.dumps(tree))


def pruned(tree: Tree, source: Source, *, pooled: bool = False) -> tuple[Plan, set[str]]:
    """The sound plan that is left of `tree`, and the ids of the outputs that lost a part. Each keeps its place."""
    reduced: set[str] = set()
    while True:
        findings = _Located(source)
        try:
            plan = plan_of(copied(tree), findings, pooled=pooled)
        except PlanError:
            assert findings.errors
        if not findings.errors:
            return plan, reduced
        cuts: list[KeyPath] = []
        for path, message in sorted(set(_first_causes(findings.faults)), key=_position, reverse=True):
            if not any(path[: len(cut)] == cut for cut in cuts):
                cuts.append(cut := _cut(tree, path, message))
                if cut[0] in ("data", "trial") or not _remove(tree, cut, reduced):
                    findings.raise_errors()


def _position(fault: tuple[KeyPath, str]) -> list[tuple[bool, str | int]]:
    return [(isinstance(key, int), key) for key in (*fault[0], fault[1])]


def remove_entry(tree: Tree, section: str, name: str) -> None:
    """The uses of a method are made to fail, as they could otherwise come to mean the built-in of that name."""
    tree.get(section, {}).pop(name, None)
    if section == "methods":
        tree.update({key: _disowned(value, name) for key, value in tree.items() if key in _USERS})


def _disowned(value: Any, method: str, key: str = "") -> Any:
    if isinstance(value, dict):
        return {name: _disowned(item, method, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_disowned(item, method, key) for item in value]
    return f"{method} (left out)" if value == method and key in ("method", "methods", "estimates") else value


def _first_causes(faults: list[tuple[KeyPath, str]]) -> list[tuple[KeyPath, str]]:
    """An output is judged only once the rest is sound, and only by its most exact faults."""
    paths = [path for path, _ in faults]
    if any(path[:1] != ("report",) for path in paths):
        return [(path, message) for path, message in faults if path[:1] != ("report",)]
    above = {path[:length] for path in paths for length in range(len(path))}
    return [(path, message) for path, message in faults if path not in above]


def _cut(tree: Tree, path: KeyPath, message: str) -> KeyPath:
    """The least that must go for a fault at `path`."""
    value = value_at(tree, path)
    if isinstance(value, list) and path[-1] in _LISTS:
        path += tuple([at for at, item in enumerate(value) if f"'{item}'" in message][:1])
    if path[0] == "report":
        return next(path[:end] for end in range(len(path), 0, -1) if end <= 2 or _can_go(tree, path[:end]))
    if path[0] in ("outcomes", "subgroups", "sensitivity") and len(path) > 2:
        if path[2] == "estimand":
            return path[:3]
        listed = value_at(tree, path[:3])
        if path[2] in ("outcomes", "methods", "subgroups"):
            if isinstance(listed, list) and len(listed) > 1 and len(path) > 3:
                return path[:4]
            if path[2] == "subgroups" or (path[0], path[2]) == ("outcomes", "methods"):
                return path[:3]
    if path[0] == "methods" and path[2:3] == ("priors",) and len(value_at(tree, path[:3]) or ()) > 1 and len(path) > 3:
        return path[:4]
    deeper = path[:2] in (("design", "calculations"), ("formats", "digits"), ("formats", "times"))
    return path[: 3 if deeper else 2]


def _can_go(tree: Tree, path: KeyPath) -> bool:
    holder = value_at(tree, path[:-1])
    if isinstance(holder, list):
        return len(holder) > 1 and (path[-2] in _LISTS or path[-3] == "under")
    if not isinstance(holder, dict) or path[-1] not in holder:
        return False
    regrouped = path[-1] == "by" and holder.get("kind") == "listing"
    of_a_row = path[-1] == "estimates" and "kind" not in holder
    return path[-1] in _OPTIONAL or path[-2] in (*_MAPS, "under") or regrouped or of_a_row


def _remove(tree: Tree, path: KeyPath, reduced: set[str]) -> bool:
    holder = value_at(tree, path[:-1])
    if holder is None or (isinstance(holder, dict) and path[-1] not in holder):
        return False
    if path[0] == "report" and len(path) == 2:
        return leave_out(holder[path[1]])
    if path[0] == "report" and not {"formats", "quotes"} & set(path):
        reduced.add(tree["report"][path[1]]["id"])
    if path[0] == "methods" and len(path) == 2:
        remove_entry(tree, "methods", str(path[1]))
    elif path[-1] == "estimates":
        holder["estimates"] = []
    else:
        del holder[path[-1]]
    return True


def leave_out(output: Tree) -> bool:
    """Make an output a line that says so, under its id and title. False if it is one already."""
    title = output.get("title") or ""
    line = {"id": output.get("id", ""), "kind": "text", "title": "" if "{" in title else title, "text": LEFT_OUT}
    changed = output != line
    output.clear()
    output.update(line)
    return changed
