"""Any text is a value or a plan's error, and the order of the files' rows changes no value."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.deriving import category, plain, prepare, table
from trialsap.core.problems import DataError
from trialsap.derive import evaluate
from trialsap.expr import functions
from trialsap.expr.literals import texts_of
from trialsap.plan.findings import Findings

SECTIONS = {
    "data": {"timezone": "Europe/London"},
    "rules": {"rule": {"parameters": ["a"], "cases": {"missing(a)": "none", "else": "a"}}},
    "lookups": {
        "given": {"values": {1: 2.5, 0: "none"}, "otherwise": 1},
        "held": {"table": "log", "keys": "key", "value": "value"},
    },
}
ATOMS = {
    "number": ["x", "t.v", "t.day", "u.w", "empty.e", "log.value", "0", "2", "-1", "0.5", "1e308", "none", "b"],
    "condition": ["b", "t.v > 1", "u.w < t.v", "true", "false", "none", "in_all", "x in [1, t.v]"],
    "date": ["on", "2021-03-28"],
    "datetime": ["at", "u.at", '"2021-10-31 01:30"'],
    "words": ["term", "grade", "arm", "id", '"Low"', "log.key"],
    "label": ['"Low"', '"hours"', "given", "held"],
    "table": ["t", "u", "log", "empty"],
    "list": ["[1, x]", '["Low", "High"]', "[]", "[arm, t.day]"],
}
ATOMS |= {"flag": ["true"], "moment": ATOMS["date"] + ATOMS["datetime"], "levelled": ["grade"]}
EVERY_ATOM = [atom for atoms in ATOMS.values() for atom in atoms]
SIGNS = ["+", "-", "*", "/", "**", "<", "==", ">=", "and", "or", "in", "not in"]


def columns(rng, shuffle=None):
    def pick(count, *values):
        return [rng.choice(values) for _ in range(count)]

    def mixed(**given):
        order = list(range(len(next(iter(given.values())))))
        if shuffle:
            shuffle.shuffle(order)
        return {name: [values[row] for row in order] for name, values in given.items()}

    times = ["2021-03-28 00:30", "2021-10-31 02:30", "1916-05-21 04:00", "2099-12-31 23:59"]
    people = mixed(
        id=list(range(1, 9)),
        arm=["A", "B"] * 4,
        x=pick(8, 0, 1, -0.1, 0.7, 3, None),
        b=pick(8, True, False, None),
        on=pick(8, "2020-02-29", "1900-01-01", None),
        at=pick(8, *times, None),
        term=pick(8, "Low", "low", "Rash", None),
        grade=pick(8, "Low", "High", None),
    )
    return {
        **people,
        "grade": category(people["grade"], ["Low", "High"], "ordinal"),
        "t": table(
            "day", times=[0, 9], **mixed(id=[1, 2, 3] * 5, day=list(range(15)), v=pick(15, 0, 0.1, 2.3, 7, None))
        ),
        "u": table("at", **mixed(id=[1, 1, 2, 5], at=times, w=pick(4, 1, 2, None))),
        "log": table("value", linked=False, **mixed(key=["Low", "High", "Rash"], value=[1, 2, 3])),
        "empty": table(e=[]),
    }


def expression(rng, depth, accepts=""):
    if not depth or rng.random() < 0.25:
        return rng.choice(ATOMS.get(accepts, EVERY_ATOM) if rng.random() < 0.9 else EVERY_ATOM)
    form, depth = rng.random(), depth - 1
    if form < 0.2:
        return f"({expression(rng, depth, accepts)} {rng.choice(SIGNS)} {expression(rng, depth, accepts)})"
    if form < 0.3:
        one, other = (expression(rng, depth, accepts) for _ in range(2))
        return f"rule({one} if {expression(rng, depth, 'condition')} else {other})"
    function = rng.choice(functions())
    arguments = [
        (f"{one.name}=" if one.named else "") + expression(rng, depth * (rng.random() < 0.5), one.accepts)
        for one in function.parameters
        if one.default is None or rng.random() < 0.4
        for _ in range(rng.randint(1, 2) if one.repeats else 1)
    ]
    return f"{function.name}({', '.join(arguments)})"


def value_or_fault(trial, text, home):
    plan, dataset = trial
    findings = Findings()
    kind = plan.definitions.check_expression(text, ("y",), findings, table=home)
    if kind is None:
        assert findings.errors
        return None
    try:
        column = evaluate(plan, dataset, text, home)
    except DataError:
        return None
    assert len(texts_of(column, "Europe/London")) == len(dataset.table(home))
    assert column.type.kind == kind.kind
    assert column.values.dtype == float and not np.isinf(column.values).any()
    return column


def by_id(trial, column, home):
    dataset = trial[1]
    owners = range(len(dataset)) if home is None else dataset.tables[home].owner
    return sorted(zip((dataset.ids[owner] for owner in owners), plain(column), strict=True), key=lambda pair: pair[0])


@pytest.fixture(scope="module")
def trial():
    return prepare({}, SECTIONS, **columns(random.Random(0)))


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.text() | st.lists(st.sampled_from([*EVERY_ATOM, *SIGNS, *"()[],.='\"", "if", "else", "sum"])).map(" ".join))
def test_any_text_gives_a_value_or_a_fault(trial, text):
    value_or_fault(trial, text, "t")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(2))
def test_shuffling_the_files_changes_no_value(seed):
    rng = random.Random(seed)
    trials = [prepare({}, SECTIONS, **columns(random.Random(seed), shuffle)) for shuffle in (None, rng)]
    compared = 0
    for _ in range(1500):
        text, home = expression(rng, 3), rng.choice([None, "t", "t", "u", "empty"])
        first, second = (value_or_fault(trial, text, home) for trial in trials)
        if first is not None and not (home is None and "row_number" in text):
            assert by_id(trials[0], first, home) == by_id(trials[1], second, home), text
            compared += 1
    assert compared > 300
