"""`like`: an output that repeats another with a change."""

from typing import Any

from trialsap.core.spec import KeyPath
from trialsap.plan.findings import Findings


def resolve_like(report: list[Any], findings: Findings) -> list[Any]:
    """The entries of `report` as written, each with the keys of the output that it is `like`.

    The list keeps its length. An entry whose `like` is at fault becomes an empty text, so it raises no more faults.
    """
    by_id = {entry["id"]: entry for entry in report if isinstance(entry, dict) and isinstance(entry.get("id"), str)}
    return [_resolved(entry, ("report", index), by_id, findings, ()) for index, entry in enumerate(report)]


def _resolved(entry: Any, path: KeyPath, by_id: dict[str, Any], findings: Findings, seen: tuple[str, ...]) -> Any:
    if not isinstance(entry, dict):
        return entry
    if isinstance(entry.get("parts"), list):
        parts = [_resolved(p, (*path, "parts", i), by_id, findings, seen) for i, p in enumerate(entry["parts"])]
        entry = {**entry, "parts": parts}
    name = entry.get("like")
    if not isinstance(name, str):
        return entry
    if name in seen or len(seen) > 20:
        findings.error((*path, "like"), f"`like` goes round in a circle through '{name}'. Write one of them in full.")
    elif findings.known((*path, "like"), "output", name, by_id):
        quiet = Findings()
        original = _resolved(by_id[name], path, by_id, quiet, (*seen, name))
        if not quiet.errors:
            return _changed(original, entry)
        if any("circle" in problem.message for problem in quiet.errors):
            findings.error((*path, "like"), f"`like` goes round in a circle through '{name}'. Write one in full.")
    return {"id": entry.get("id", ""), "kind": "text", "text": ""}


def _changed(original: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    merged = {**{key: value for key, value in original.items() if key != "id"}, **changes}
    for key in ("formats", "quotes"):
        if isinstance(original.get(key), dict) and isinstance(changes.get(key), dict):
            merged[key] = {**original[key], **changes[key]}
    return merged
