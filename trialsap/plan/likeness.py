"""`like`: an entry that is a copy of another with some keys changed."""

import copy
from typing import Any

from trialsap.plan.findings import Findings

SECTIONS = ("methods", "outcomes", "subgroups", "sensitivity")
_NOT_COPIED = ("label", "estimand")
_DISPLACED = {"when": "when_label", "variable": "variables", "variables": "variable"}
"""For a key that an entry gives itself, another that it then does not inherit."""


def resolve_likes(tree: dict[str, Any], findings: Findings) -> None:
    """Write out, in place, each entry that is like an earlier one of its section."""
    for section in SECTIONS:
        entries = tree.get(section)
        if not isinstance(entries, dict):
            continue
        earlier: dict[str, dict[str, Any]] = {}
        for name, entry in list(entries.items()):
            if not isinstance(entry, dict):
                continue
            if "like" in entry:
                model = str(entry.pop("like"))
                if not findings.known((section, name, "like"), "earlier entry", model, earlier):
                    findings.broken.add(name)
                    del entries[name]
                    continue
                dropped = (*_NOT_COPIED, *(_DISPLACED[key] for key in entry if key in _DISPLACED))
                inherited = {key: value for key, value in earlier[model].items() if key not in dropped}
                merged = {**copy.deepcopy(inherited), **entry}
                entry = {key: value for key, value in merged.items() if key not in inherited or value != "none"}
            entries[name] = earlier[name] = entry
