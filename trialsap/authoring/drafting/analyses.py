"""The outcomes of a draft, a usual analysis of each, and its tables."""

import re
from collections.abc import Sequence
from typing import Any

from trialsap.authoring.drafting.arms import compared
from trialsap.authoring.drafting.columns import Columns
from trialsap.authoring.drafting.draft import Draft, Entry, Part, free_name, words_of
from trialsap.authoring.drafting.layout import INSTANCE
from trialsap.core.columns import NUMERIC, table_of
from trialsap.core.problems import CallError, Problem

_METHODS = {
    "boolean": ["risk_ratio", "newcombe"],
    "number": ["linear"],
    "integer": ["linear"],
    "category": ["chi_square_or_fisher"],
}
_RISK_RATIO = {"use": "log_binomial", "fallback": [{"use": "poisson_robust"}]}
_OUTCOME = re.compile(r"outcome|endpoint|primary")
_EVENT = re.compile(r"died|dead|death|mortality|event|response|responder|improved|cured?")


def choose_outcomes(draft: Draft, columns: Columns | None, stated: Sequence[Sequence[str]]) -> None:
    """Each of `stated` is a variable of the draft, or a time and an event."""
    for names in stated:
        _add(draft, names, "the methods are a usual choice, and unadjusted. Put the SAP's.")
    if stated:
        return
    found = {
        name: entry
        for name, entry in _describable(draft).items()
        if _can_be_outcome(draft, name, entry) and (columns is None or len(columns.held(entry.header)) > 1)
    }
    named = [name for name, entry in found.items() if _is_named(entry, _OUTCOME)]
    named += [name for name, entry in found.items() if entry.kind == "boolean" and _is_named(entry, _EVENT)]
    examples = [name for name, entry in found.items() if entry.kind != "category" and entry.header != INSTANCE]
    if named:
        _add(draft, named[:1], "guessed from its name. Put the SAP's outcomes and methods.")
    elif examples:
        _add(draft, examples[-1:], "only an example, as no column looks like an outcome. Put the SAP's own.")


def _is_named(entry: Entry, pattern: re.Pattern[str]) -> bool:
    return any(map(pattern.fullmatch, words_of(f"{entry.header} {entry.keys.get('label', '')}")))


def _describable(draft: Draft) -> dict[str, Entry]:
    times = {f"{name}.{table.keys.get('time')}" for name, table in draft.tables.items()}
    found = draft.entries().items()
    return {name: entry for name, entry in found if entry.analysable and name not in (*times, compared(draft))}


def _can_be_outcome(draft: Draft, name: str, entry: Entry) -> bool:
    table = table_of(name)
    return entry.analysable and (table is None or "time" in draft.tables[table].keys)


def _add(draft: Draft, names: Sequence[str], doubt: str) -> None:
    entries = [draft.entries()[name] for name in names]
    for name, entry in zip(names, entries, strict=True):
        if name == compared(draft) or not _can_be_outcome(draft, name, entry):
            cause = "is the arm" if name == compared(draft) else "has several rows per participant, and no time"
            cause = cause if entry.analysable else f"reads as {entry.kind}"
            raise CallError(Problem("--outcome", f"'{entry.header}' {cause}. Leave it out, and add it to the draft."))
    keys: dict[str, Any]
    if len(names) == 1:
        keys = {"variable": names[0], "methods": _METHODS[entries[0].kind]}
    elif len(names) == 2 and entries[0].kind in NUMERIC and entries[1].kind == "boolean" and "." not in "".join(names):
        keys = {"time": names[0], "event": names[1], "methods": ["cox", "log_rank"]}
        doubt = f"{names[1]} must be true for an event, and false for censoring; {doubt}"
    else:
        message = "a time to an event is TIME,EVENT: a participant's number, then a column of yes and no or 1 and 0."
        raise CallError(Problem("--outcome", message))
    if compared(draft) != draft.data["arm"].value:
        keys["arm"] = compared(draft)
    if "risk_ratio" in keys["methods"]:
        draft.methods["risk_ratio"] = _RISK_RATIO
    draft.outcomes[free_name(names[-1].rpartition(".")[2], draft.outcomes)] = Part(keys, [doubt])


def lay_out_report(draft: Draft) -> None:
    """A description of the participants, and a table of the outcomes."""
    used = {
        name for outcome in draft.outcomes.values() for name in map(outcome.keys.get, ("variable", "time", "event"))
    }
    rows: list[Any] = []
    ticks: dict[str, list[str]] = {}
    for name, entry in _describable(draft).items():
        if name in used or table_of(name):
            continue
        if not entry.checkbox or entry.kind != "boolean":
            rows.append(name)
        elif (question := entry.header.partition("___")[0]) in ticks:
            ticks[question].append(name)
        else:
            label = entry.checkbox.replace("{", "{{").replace("}", "}}")
            rows.append({"label": label, "ticks": ticks.setdefault(question, [name])})
    summary = {"kind": "summary", "title": "Participants", "rows": rows or [{"count": "true", "label": "Participants"}]}
    draft.report.append(
        Part({"id": "Table 1", **summary}, ["for a baseline table, keep only what was known at entry."])
    )
    if draft.outcomes:
        effects = {"id": "Table 2", "kind": "effects", "title": "Outcomes", "outcomes": list(draft.outcomes)}
        draft.report.append(Part(effects))
