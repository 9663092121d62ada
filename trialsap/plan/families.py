"""Families: one entry that declares several variables or outcomes, and whose name then stands for them all."""

import copy
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from trialsap.core.spec import KeyPath
from trialsap.plan.data import filled_in
from trialsap.plan.findings import Findings
from trialsap.plan.validation import value_at

MOST_MEMBERS = 10_000
MOST_NAMES = 200_000
"""Of all a plan's families together, and of the names that they add to its lists."""

_USERS = ("covariates", "methods", "outcomes", "subgroups", "sensitivity", "report")
_LISTS_OF_VARIABLES = frozenset({
    "adjust", "adjust_cost", "adjust_effect", "by_each", "covariates_by_time", "from", "predictors", "rows", "strata",
    "ticks", "variables",
})  # fmt: skip

Families = dict[str, tuple[str, ...]]
Members = list[tuple[KeyPath, str, dict[str, Any]]]
"""Each member's place within its family's list, its name, and the keys that are its own."""


class _Fault(Exception):
    def __init__(self, message: str, *path: str | int) -> None:
        self.message, self.path = message, path


def write_out_families(tree: dict[str, Any], findings: Findings) -> None:
    """Give each member an entry of its own, in place, and put the members wherever a list names their family."""
    writer = _Writer(tree, findings)
    tables = value_at(tree, ("data", "tables"))
    variables = writer.dictionary(("data", "variables"), "")
    for table in tables if isinstance(tables, dict) else ():
        variables |= writer.dictionary(("data", "tables", table, "variables"), f"{table}.")
    outcomes = writer.outcomes(variables)
    if variables or outcomes:
        lists = _Lists(variables, outcomes, writer.origins, findings)
        tree.update({section: lists.within(tree[section], (section,)) for section in _USERS if section in tree})
    findings.source = replace(findings.source, origins=writer.origins, families=variables)


@dataclass
class _Writer:
    tree: dict[str, Any]
    findings: Findings
    origins: dict[KeyPath, KeyPath] = field(default_factory=dict)
    count: int = 0

    def dictionary(self, path: KeyPath, prefix: str) -> Families:
        others = (("derived",), *([] if prefix else [("data", "tables"), ("covariates",)]))
        taken = {name.removeprefix(prefix) for at in others for name in self._names(at) if name.startswith(prefix)}
        found = self._write(path, "items", taken, prefix, {})
        return {prefix + name: tuple(prefix + one for one in members) for name, members in found.items()}

    def outcomes(self, variables: Families) -> Families:
        return self._write(("outcomes",), "variables", set(), "", variables)

    def _names(self, path: KeyPath) -> list[str]:
        entries = value_at(self.tree, path)
        return list(entries) if isinstance(entries, dict) else []

    def _write(self, path: KeyPath, key: str, taken: set[str], prefix: str, variables: Families) -> Families:
        entries, families = value_at(self.tree, path), Families()
        if not isinstance(entries, dict):
            return families
        written: dict[str, Any] = {}
        for name, entry in entries.items():
            if not isinstance(entry, dict) or key not in entry:
                written[name] = entry
                continue
            shared = {other: value for other, value in entry.items() if other != key}
            try:
                if name in taken:
                    raise _Fault(f"'{name}' is in use elsewhere in the plan. Give the family another name.")
                members = self._members(name, entry[key], key, variables)
                made = list(_items(shared, members) if key == "items" else _outcomes(shared, members))
                _check_new([(place, member) for place, member, _ in made], {*entries, *written}, key)
            except _Fault as fault:
                self.findings.error((*path, name, *fault.path), fault.message)
                self.findings.broken.update(prefix + one for one in (name, *_likely_names(name, entry[key])))
                continue
            for (place, member, keys), (_, _, own) in zip(made, members, strict=True):
                written[member] = copy.deepcopy(keys)
                self.origins[*path, member] = (*path, name)
                self.origins[*path, member, "variable"] = (*path, name, key, *place)
                self.origins.update({(*path, member, one): (*path, name, key, *place, one) for one in own})
            families[name] = tuple(member for _, member, _ in made)
        value_at(self.tree, path[:-1])[path[-1]] = written
        return families

    def _members(self, family: str, given: Any, key: str, variables: Families) -> Members:
        members: Members = []
        for place, name, own in _listed(family, given, key):
            members += [(place, one, own) for one in variables.get(name, [name])]
            if self.count + len(members) > MOST_MEMBERS:
                raise _Fault(f"the families of a plan may have {MOST_MEMBERS:,} members in all. Use a table.", key)
        if not members:
            raise _Fault("this is empty. Give at least one name.", key)
        self.count += len(members)
        return members


def _listed(family: str, given: Any, key: str) -> Iterator[tuple[KeyPath, str, dict[str, Any]]]:
    if key == "items" and isinstance(given, str):
        if not (given.isascii() and given.isdigit() and len(given) < 9):
            raise _Fault(f"'{given}' is not a number of items. Write one, or a list of their names.", key)
        yield from (((), f"{family}_{number}", {}) for number in range(1, int(given) + 1))
    elif isinstance(given, dict):
        for name, own in given.items():
            if isinstance(own, list):
                raise _Fault("give its label, or a map of the keys that differ from its family's.", key, name)
            yield (name,), name, {"label": own} if isinstance(own, str) else own or {}
    else:
        for index, name in enumerate(given if isinstance(given, list) else [given]):
            if not isinstance(name, str):
                raise _Fault("expected a name. For labels or other keys, write a map in place of the list.", key, index)
            yield (index,) * isinstance(given, list), name, {}


def _likely_names(family: str, given: Any) -> list[str]:
    """What a faulty family would have declared, so that their uses are no new faults."""
    if isinstance(given, str) and given.isascii() and given.isdigit():
        return [f"{family}_{number}" for number in range(1, min(int(given[:9]), MOST_MEMBERS) + 1)]
    names = given if isinstance(given, list | dict) else [given]
    return [name.rpartition(".")[2] for name in names if isinstance(name, str)]


def _items(shared: dict[str, Any], members: Members) -> Iterator[tuple[KeyPath, str, dict[str, Any]]]:
    column = shared.get("column")
    if column is not None and not (isinstance(column, str) and filled_in(column, "item", "") != column):
        raise _Fault('every item would read this one column. Write a pattern such as "{item}_0", or none.', "column")
    for number, (place, name, own) in enumerate(members, 1):
        keys = {**shared, **own}
        if column and "column" not in own:
            keys["column"] = filled_in(column, "item", name if place else str(number))
        if shared.get("label"):
            keys["label"] = f"{shared['label']}: {own.get('label') or name}" if place else f"{shared['label']} {number}"
        yield place, name, keys


def _outcomes(shared: dict[str, Any], members: Members) -> Iterator[tuple[KeyPath, str, dict[str, Any]]]:
    if key := next((key for key in ("variable", "label", "estimand") if key in shared), None):
        message = f"'{key}' is about one outcome, and 'variables' makes several. Give it to each, or remove it."
        raise _Fault(message, key)
    for place, name, own in members:
        if "variable" in own:
            raise _Fault("its variable is its name. Remove 'variable'.", "variables", *place)
        yield place, name.rpartition(".")[2], {**shared, **own, "variable": name}


def _check_new(members: list[tuple[KeyPath, str]], taken: set[str], key: str) -> None:
    for place, name in members:
        if name in taken:
            what = "a variable" if key == "items" else "an outcome"
            raise _Fault(f"this makes {what} '{name}', and that name is taken. Rename or remove one.", key, *place)
        taken.add(name)


@dataclass
class _Lists:
    variables: Mapping[str, tuple[str, ...]]
    outcomes: Mapping[str, tuple[str, ...]]
    origins: dict[KeyPath, KeyPath]
    findings: Findings
    added: int = 0

    def within(self, value: Any, path: KeyPath) -> Any:
        """A copy of `value`, which stands at `path`. Its lists grow, so each item's first place is recorded."""
        if isinstance(value, dict):
            return {key: self.within(item, (*path, key)) for key, item in value.items()}
        families = self._families(path)
        if isinstance(value, str) and value in families:
            self.origins.update({(*path, index): self._written(path) for index in range(len(families[value]))})
            return self._counted(families[value], path)
        if not isinstance(value, list):
            return value
        items: list[Any] = []
        for index, item in enumerate(value):
            named = families.get(item) if isinstance(item, str) else None
            for one in self._counted(named, path) if named else [item]:
                if len(items) != index:
                    self.origins[*path, len(items)] = (*self._written(path), index)
                items.append(one if isinstance(one, str) else self.within(one, (*path, len(items))))
        return items

    def _written(self, path: KeyPath) -> KeyPath:
        return replace(self.findings.source, origins=self.origins).written(path)

    def _families(self, path: KeyPath) -> Mapping[str, tuple[str, ...]]:
        """Those that the list at `path` can name. Rows under `outcomes` are outcomes, and other rows variables."""
        keys = path[1:] if path[0] == "report" else path[2:]
        if keys and (keys[-1] == "outcomes" or (keys[-1] == "rows" and "outcomes" in keys)):
            return self.outcomes
        listed = len(path) == 2 if path[0] == "covariates" else keys and keys[-1] in _LISTS_OF_VARIABLES
        return self.variables if listed else {}

    def _counted(self, names: tuple[str, ...], path: KeyPath) -> list[str]:
        self.added += len(names)
        if self.added > MOST_NAMES:
            self.findings.error(path, f"with its families written out, the plan lists over {MOST_NAMES:,} names.")
            self.findings.raise_errors()
        return list(names)
