"""The allocation and the control arm."""

import re

import numpy as np

from trialsap.authoring.drafting.columns import Columns
from trialsap.authoring.drafting.draft import Draft, Entry, Part, Setting, words_of
from trialsap.authoring.drafting.guessing import MOST_LEVELS, as_category
from trialsap.authoring.drafting.layout import EVENT
from trialsap.core.problems import CallError, Problem, suggest
from trialsap.core.wording import counted
from trialsap.data.parsed import Spellings
from trialsap.plan.data_variable import to_number

NO_ARM = "No arm"
_NAMES = (
    r"arms?|allocation|allocated|alloc|trt(01)?p|(treatment|study|trial|rand\w*)(arm|group|grp)",
    r"treatment|treat|trt|rx|tx|intervention|randomi[sz](ation|ed)|assigned|assignment|trt(01)?a",
    r"group|grp|rx\w+|trt\w+|treat\w+|\w+(arm|alloc)",
)
_CONTROL = re.compile(r"(?i)placebo|control|usual|standard|sham|^(no?|none|tau|soc|obs\w*|pbo|ctrl)$")


def choose_arm(draft: Draft, columns: Columns | None, arm: str | None, control: str | None) -> None:
    """`arm` is a variable of the draft. With none to be found, a dummy allocation lets the plan run."""
    name = arm or _guess_arm(draft, columns) or _arm_of_events(draft, columns)
    if name is None:
        _dummy(draft, control)
        return
    entry = draft.variables[name] = _as_arm(draft.variables[name], columns)
    if not 1 < len(entry.labels) <= (MOST_LEVELS if columns else len(entry.labels)):
        held = counted(len(entry.labels), "level")
        raise CallError(Problem("--arm", f"'{entry.header}' has {held}, so it is not the arm. Name another column."))
    draft.data["arm"] = Setting(name, "" if arm else "guessed. It must be the arm as randomised.")
    draft.data["control"] = _control(entry, control)
    if columns and (lacking := _without_arm(draft, columns, entry)):
        doubt = (
            f"{counted(lacking, 'participant')} with no arm, described apart and not compared. Were they randomised?"
        )
        keys = {"expr": f'coalesce({name}, "{NO_ARM}")', "levels": [*entry.labels, NO_ARM]}
        draft.derived[everyone := draft.free_name("arm_or_none")] = Part(keys, [doubt])
        draft.data["arm"] = Setting(everyone, f"once everyone has an arm, put {name} here.")


def compared(draft: Draft) -> str:
    """The variable whose levels the outcomes compare."""
    name = str(draft.data["arm"].value)
    source = re.match(r"coalesce\((\w+)", draft.derived[name].keys["expr"]) if name in draft.derived else None
    return source[1] if source else name


def _guess_arm(draft: Draft, columns: Columns | None) -> str | None:
    for pattern in _NAMES:
        for name, entry in draft.variables.items():
            titles = ("".join(words_of(text)) for text in (entry.header, entry.keys.get("label", "")))
            if any(re.fullmatch(pattern, title) for title in titles) and 1 < len(_as_arm(entry, columns).labels) <= 8:
                return name
    with_control = (name for name, entry in draft.variables.items() if len(entry.labels) in range(2, 9))
    return next((name for name in with_control if "placebo" in str(draft.variables[name].labels).lower()), None)


def _arm_of_events(draft: Draft, columns: Columns | None) -> str | None:
    """REDCap ends the name of each event with its arm."""
    held = columns.held(EVENT) if columns and columns.has(EVENT) else ()
    events = sorted(held, key=lambda event: (event.rpartition("_")[2].zfill(3), event))
    levels = {event: f"Arm {found[1]}" for event in events if (found := re.search(r"_arm_(\d+)[a-z]?$", event))}
    if len(set(levels.values())) < 2 or len(levels) < len(events):
        return None
    doubts = ["the project's arms, from the names of the events in this export. Name them, and add any other events."]
    name = draft.free_name("arm")
    draft.variables = {name: Entry({"type": "category", "levels": levels}, doubts, EVENT), **draft.variables}
    return name


def _as_arm(entry: Entry, columns: Columns | None) -> Entry:
    if entry.labels:
        return entry
    kept = {key: value for key, value in entry.keys.items() if key == "label"}
    if columns is None:
        keys = {"type": "category", "levels": {"0": "No", "1": "Yes"} if entry.kind == "boolean" else []}
        return Entry(keys | kept, [], entry.header, entry.form)
    found = as_category(columns, entry.header)
    if all(to_number(label) is not None for label in found.labels):
        found.doubts.append("give each arm its label, as {0: Placebo, 1: Active}, and use that under control.")
    return Entry(found.keys | kept, found.doubts, entry.header, entry.form)


def _control(entry: Entry, stated: str | None) -> Setting:
    if stated is None:
        named = next(filter(_CONTROL.search, entry.labels), None)
        return Setting(named or entry.labels[0], "guessed from its label." if named else "simply the first level.")
    levels = entry.keys["levels"]
    spellings = (levels if isinstance(levels, dict) else {}) | {label: label for label in entry.labels}
    found = Spellings((word, entry.labels.index(label)) for word, label in spellings.items()).get(stated)
    if found is None:
        raise CallError(Problem("--control", f"'{entry.header}' has no arm '{stated}'.{suggest(stated, entry.labels)}"))
    return Setting(entry.labels[int(found)])


def _without_arm(draft: Draft, columns: Columns, entry: Entry) -> int:
    known = ~np.isnan(columns.values(entry.header, entry.keys))
    owner = columns.groups(str(draft.data["id"].value)) if "id" in draft.data else np.arange(len(known))
    return len(np.setdiff1d(owner, owner[known]))


def _dummy(draft: Draft, control: str | None) -> None:
    if control is not None:
        raise CallError(Problem("--control", "no column looks like the arm. Name it with --arm."))
    doubt = "drawn at random, as no column looks like the arm. Declare the real arm under variables, and delete this."
    name = draft.free_name("dummy_arm")
    draft.derived[name] = Part(
        {"expr": '"Dummy B" if random_share(0.5) else "Dummy A"', "levels": ["Dummy A", "Dummy B"]}, [doubt]
    )
    draft.data |= {
        "arm": Setting(name, "a stand-in, so the comparisons mean nothing yet."),
        "control": Setting("Dummy A"),
    }
