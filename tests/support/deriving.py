"""Definitions and a few columns, given as Python values, through a real plan and real files."""

import csv
import json
import tempfile
from pathlib import Path

from tests.support import running
from trialsap.expr.literals import moment_kind, texts_of
from trialsap.workflow.loading import load_data


def typed(values, **entry):
    """A column with its own entry in the dictionary, where the type does not show in its values."""
    return {"values": values, "entry": entry}


def category(values, levels, kind="category"):
    return typed(values, type=kind, levels=levels)


def table(time=None, *, times=None, linked=True, **columns):
    """A table. Its `id` column holds participants' numbers, from 1; left out, every row is the first one's."""
    return {"columns": columns, "keys": {"time": time, "times": times, "linked": linked}}


def _values(column):
    return column["values"] if isinstance(column, dict) else column


def _entry(column):
    if isinstance(column, dict):
        return column["entry"]
    first = next((value for value in column if value is not None), 0.0)
    if isinstance(first, str):
        return {"type": moment_kind(first) or "text"}
    return {"type": "boolean" if isinstance(first, bool) else "number"}


def _entries(columns):
    return {name: _entry(column) for name, column in columns.items() if name != "id"}


def _write(path, columns):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([list(columns), *zip(*map(_values, columns.values()), strict=True)])


def plan_text(derived, sections=None, **data):
    """The plan for these definitions and columns. `sections` are its other keys, and keys to add under `data`."""
    sections = dict(sections or {})
    tables = {name: one for name, one in data.items() if isinstance(one, dict) and "columns" in one}
    variables = _entries({name: one for name, one in data.items() if name not in tables})
    spec = {
        "id": "id",
        "arm": "arm",
        "control": "A",
        "variables": {**variables, "arm": {"type": "category", "levels": ["A", "B"]}},
        "tables": {
            name: {
                "file": f"{name}.csv",
                "variables": _entries(one["columns"]),
                **{key: value for key, value in one["keys"].items() if value is not None},
            }
            for name, one in tables.items()
        },
        **sections.pop("data", {}),
    }
    plan = {"trialsap": 1, "trial": {"name": "Test"}, "data": spec, "derived": derived, **sections}
    return json.dumps(plan, indent=1, ensure_ascii=False)


def faults(derived, sections=None, **data):
    """What `check` says of the plan, without the file and line."""
    return [text.split(": ", 1)[1] for text in running.check(plan_text(derived, sections, **data))]


def fault(definition, sections=None, **data):
    """The one fault of one definition, `y`."""
    [message] = faults({"y": definition}, sections, **data)
    return message


def prepare(derived, sections=None, participants=None, **data):
    """The plan and its derived dataset."""
    plan = running.load(plan_text(derived, sections, **data))
    own = {name: one for name, one in data.items() if name not in plan.data.tables}
    count = participants or max((len(_values(one)) for one in own.values()), default=1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        arms = ["AB"[row % 2] for row in range(count)]
        _write(folder / "data.csv", {"id": list(range(1, count + 1)), "arm": arms, **own})
        for key, spec in plan.data.tables.items():
            columns = data[key]["columns"]
            ids = {"id": [1] * len(_values(next(iter(columns.values()))))} if spec.linked else {}
            _write(folder / f"{key}.csv", {**ids, **columns})
        return plan, load_data(plan, folder / "data.csv")


def plain(column, zone=None):
    """A column as Python values, with None for missing."""
    convert = {"number": float, "integer": float, "boolean": lambda text: text == "true"}.get(column.type.kind, str)
    return [convert(text) if known else None for text, known in zip(texts_of(column, zone), column.known, strict=True)]


def derive(definition, sections=None, name="y", **data):
    """The values of one definition."""
    plan, dataset = prepare({name: definition}, sections, **data)
    return plain(dataset.column(name), plan.data.timezone)


def notes(definition, sections=None, name="y", **data):
    return [note.message for note in prepare({name: definition}, sections, **data)[1].notes]
