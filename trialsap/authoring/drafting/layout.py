"""Whose each row is, and which variables have several rows for a participant."""

import re
from collections.abc import Iterable
from itertools import compress

import numpy as np

from trialsap.authoring.drafting.columns import Columns
from trialsap.authoring.drafting.draft import Draft, Entry, Setting, Table, free_name, words_of
from trialsap.core.columns import NUMERIC, Bools, Ints
from trialsap.core.wording import counted

EVENT, INSTRUMENT, INSTANCE = "redcap_event_name", "redcap_repeat_instrument", "redcap_repeat_instance"
_ID = re.compile(r"id|(u?subj(ect)?|pat(ient)?|pt?|participant|record|person)(id(num)?|no|num(ber)?)|subject|patient")
_ID_IF_UNIQUE = re.compile(
    r"(study|trial|case|rand\w*|screen\w*)id|participant|record|person|case|(study|trial|case)?(no|num(ber)?)"
)
_TIME = re.compile(r"a?(time|visit|day|week|month|year|hour|period|wave|session)s?(n|no|num|number)?")
_RARELY_REPEATED = 1.1


def guess_id(columns: Columns) -> Setting | None:
    """The column named like an id that tells most participants apart."""
    rows = len(columns.sheet)
    words = {header: "".join(words_of(header)) for header in columns.headers if columns.filled(header).all()}
    named = [header for header, word in words.items() if _ID.fullmatch(word)]
    named += [h for h, word in words.items() if _ID_IF_UNIQUE.fullmatch(word) and len(columns.held(h)) == rows]
    best = max(named, key=lambda header: len(columns.held(header)), default=None)
    if best is None or len(columns.held(best)) < min(2, rows):
        return None
    return Setting(best, "guessed from its name.")


def arrange(draft: Draft, columns: Columns) -> None:
    """Move what has several rows for a participant into tables."""
    if "id" not in draft.data:
        return
    owner = columns.groups(str(draft.data["id"].value))
    people = len(np.unique(owner))
    if any(map(columns.has, (EVENT, INSTRUMENT, INSTANCE))):
        _arrange_forms(draft, columns, owner)
    elif people < len(owner):
        varying = [name for name, entry in draft.variables.items() if _varies(columns, entry, owner)]
        time = next((name for name in varying if _is_time(columns, draft.variables[name], owner)), None)
        if time or len(owner) > _RARELY_REPEATED * people:
            doubt = f"{counted(len(owner), 'row')} for {counted(people, 'participant')}."
            draft.data["long"] = Setting(True, f"{doubt} What differs between a participant's rows is in a table.")
            doubts = ["guessed the time from its name." if time else "name the variable that orders the rows as time."]
            _move(draft, "visits" if time else "records", Table({"time": time} if time else {}, doubts), varying)
        elif draft.data["id"].doubt:
            header = draft.data.pop("id").value
            draft.left_out.append(f"'{header}' is not used as the id, since {len(owner) - people:,} of them repeat.")


def _varies(columns: Columns, entry: Entry, owner: Ints) -> bool:
    values = columns.values(entry.header, entry.keys)
    known = ~np.isnan(values)
    last = np.full(owner.max() + 1, np.nan)
    last[owner[known]] = values[known]
    return bool((last[owner[known]] != values[known]).any())


def _is_time(columns: Columns, entry: Entry, owner: Ints) -> bool:
    """A number, named like a time, that every row has and that no two rows of a participant share."""
    if entry.kind not in NUMERIC or not _TIME.fullmatch("".join(words_of(entry.header))):
        return False
    times = columns.values(entry.header, entry.keys)
    return not np.isnan(times).any() and len(set(zip(owner.tolist(), times.tolist(), strict=True))) == len(times)


def _move(draft: Draft, wanted: str, table: Table, names: Iterable[str]) -> None:
    table.variables |= {name: draft.variables.pop(name) for name in names}
    if table.variables:
        draft.tables[draft.free_name(wanted)] = table


def _arrange_forms(draft: Draft, columns: Columns, owner: Ints) -> None:
    """An instrument is a table if it repeats, or if any participant has it at two events."""
    if columns.has(EVENT) or not columns.has(INSTRUMENT):
        draft.data["long"] = Setting(True)
    repeats = columns.filled(INSTANCE) if columns.has(INSTANCE) else np.zeros(len(owner), dtype=bool)
    for form in dict.fromkeys(entry.form for entry in draft.variables.values()):
        names = [name for name, entry in draft.variables.items() if entry.form == form]
        status = [f"{form}_complete"] * columns.has(f"{form}_complete")
        present = np.any([columns.filled(h) for h in (*(draft.variables[n].header for n in names), *status)], axis=0)
        if not form or not ((present & repeats).any() or np.bincount(owner[present]).max(initial=0) > 1):
            names = [name for name in names if "long" in draft.data and _varies(columns, draft.variables[name], owner)]
            if not names:
                continue
        _move(draft, form or "records", _form_table(columns, form, present, repeats, names), names)
    if "long" not in draft.data:
        _claim_other_instruments(draft, columns)


def _form_table(columns: Columns, form: str, present: Bools, repeats: Bools, names: list[str]) -> Table:
    table, status = Table({}), f"{form}_complete"
    instruments = _held_where(columns, INSTRUMENT, present)
    if instruments and "" not in instruments:
        table.keys["rows"] = {INSTRUMENT: instruments}
    elif columns.has(status) and columns.filled(status)[present].all():
        coded = set(columns.held(status)) <= {"0", "1", "2"}
        table.keys["rows"] = {status: ["0", "1", "2"] if coded else ["Incomplete", "Unverified", "Complete"]}
    elif columns.has(EVENT):
        table.keys["rows"] = {EVENT: _held_where(columns, EVENT, present)}
        table.doubts.append("these are the events at which the export has this form. Add any others.")
    if len(events := _held_where(columns, EVENT, present)) > 1:
        table.keys["time"] = time = free_name("visit", names)
        table.variables[time] = _visit_numbers(columns, events)
    if (present & repeats).any():
        table.variables[instance := free_name("instance", names)] = Entry({"type": "integer"}, [], INSTANCE)
        if "time" not in table.keys and repeats[present].all():
            table.keys["time"] = instance
    return table


def _visit_numbers(columns: Columns, events: list[str]) -> Entry:
    """The same event of two arms has one number."""
    order = list(dict.fromkeys(map(without_arm, _held_where(columns, EVENT, columns.filled(EVENT)))))
    codes = {event: str(order.index(without_arm(event)) + 1) for event in events}
    doubt = "events are numbered as they first appear in the export. Give their days, and add any others."
    return Entry({"type": "number", "codes": codes}, [doubt], EVENT)


def _claim_other_instruments(draft: Draft, columns: Columns) -> None:
    """The rows of an instrument with nothing to read, such as uploads, are not participants."""
    claimed = {one for table in draft.tables.values() for one in table.keys.get("rows", {}).get(INSTRUMENT, ())}
    for instrument in (one for one in columns.held(INSTRUMENT) if one not in claimed):
        table = Table({"rows": {INSTRUMENT: [instrument]}}, [], {"instance": Entry({"type": "integer"}, [], INSTANCE)})
        _move(draft, instrument, table, [])


def without_arm(event: str) -> str:
    return re.sub(r"_arm_\d+[a-z]?$", "", event)


def _held_where(columns: Columns, header: str, rows: Bools) -> list[str]:
    return list(dict.fromkeys(compress(columns.cells(header).tolist(), rows))) if columns.has(header) else []
