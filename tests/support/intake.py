"""Reads tiny literal files by a dictionary, and shows the values as Python's own."""

from datetime import date, datetime, timedelta
from types import SimpleNamespace

import pytest
import yaml

from trialsap.core.problems import DataError
from trialsap.data import read_dataset
from trialsap.plan.data import DataSpec


def plan_of(data):
    """A plan with only the `data` section, whose arm is derived unless `data` declares `arm`."""
    keys = yaml.load(data, Loader=yaml.BaseLoader)
    return SimpleNamespace(data=DataSpec.model_validate({"arm": "arm", "control": "A", **keys}))


def read(folder, data, content, **others):
    for name, text in {"data": content, **others}.items():
        (folder / f"{name}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_dataset(plan_of(data), folder / "data.csv")


def refusal(folder, data, content, **others):
    with pytest.raises(DataError) as caught:
        read(folder, data, content, **others)
    return str(caught.value)


def shown(dataset, name):
    column = dataset.column(name)
    show = {
        "boolean": bool,
        "date": lambda days: str(date(1970, 1, 1) + timedelta(days)),
        "datetime": lambda seconds: str(datetime(1970, 1, 1) + timedelta(seconds=seconds)),
        "number": float,
        "integer": int,
    }.get(column.type.kind, lambda code: column.type.levels[int(code)])
    return [None if value != value else show(value) for value in column.values.tolist()]


def notes(dataset):
    return "\n".join(map(str, dataset.notes))
