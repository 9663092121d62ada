import json

import pytest
import yaml
from jsonschema import Draft7Validator

from tests.support.commands import trialsap
from tests.support.schemas import schema_faults, validator
from trialsap.core.shipped import shipped

PLANS = [path for path in sorted(shipped("saps").rglob("*.yaml")) if "scenario" not in path.name]


def faults(text):
    return schema_faults(yaml.safe_load(text))


def described(schema):
    """Each key that has a schema of its own, with its description."""
    if isinstance(schema, dict):
        own = {k: v for k, v in schema.get("properties", {}).items() if isinstance(v, dict) and "description" in v}
        yield from ((name, key["description"]) for name, key in own.items())
    for part in schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else ():
        yield from described(part)


def test_the_schema_is_valid_draft_7():
    Draft7Validator.check_schema(validator().schema)


def test_every_key_has_its_docstring_as_its_description():
    found = set(described(validator().schema))
    assert ("name", "The short name, for the header of each page.") in found
    assert [name for name, description in found if not description] == []


@pytest.mark.parametrize("path", PLANS, ids=lambda path: path.name)
def test_a_shipped_plan_is_valid(path):
    assert faults(path.read_text("utf-8")) == []


@pytest.mark.parametrize(
    "text",
    [
        "{include: unit.yaml, trial: {sap_version: 1.10, sap_date: 2024-03-31}, data: {control: No}}",
        "data: {variables: {x: {type: category, levels: {1: Yes, 2: 12:30}, missing: -99}}}",
        "data: {variables: {x: {type: date, range: [2020-01-01, none]}, y: {type: ordinal, levels: [1, 2]}}}",
        "derived: {a: x > 1, b: 3, c: {cases: {x > 1: true, else: 0}}}",
        "{populations: {itt: }, subgroups: , checks: {adult: age >= 18}, interpretations: [Read as written]}",
        "methods: {m: {use: linear, adjust: site, trend: dose, confidence: 9e-1}}",
        "methods: {m: {use: cox, trend: {variable: dose, knots: 3}}}",
        "methods: {m: {use: logistic, random: site, fallback: [{use: firth_logistic, random: none}]}}",
        "methods: {m: {use: repeated, covariance: ar1, switch: [{when: this.n < 9, use: repeated}]}}",
        "methods: {m: {like: other, adjust: none, ties: efron}}",
        "{outcomes: {o: {like: other, at: none}}, subgroups: {s: {like: other}}}",
        "report: [{kind: summary, rows: [age, {variable: v.x, at: 7}]}, {like: Table 1, rows: [sex]}]",
        "report: [{kind: parts, parts: [{kind: grid, columns: [A], rows: [[Total, 1]]}]}]",
    ],
)
def test_a_shorthand_is_valid(text):
    assert faults(text) == []


@pytest.mark.parametrize(
    "text",
    [
        "outcome: {}",
        "{trialsap: 1, trial: {name: T}}",
        "{trialsap: 1, trial: {name: T}, data: {arm: a}}",
        "data: {variables: {x: {type: number, lable: X}}}",
        "data: {variables: {x: {type: numbre}}}",
        "derived: {a: {exp: x}}",
        "methods: {m: {use: logistc}}",
        "methods: {m: {adjust: site}}",
        "methods: {m: {use: logistic, adjsut: site}}",
        "methods: {m: {use: logistic, ties: efron}}",
        "methods: {m: {use: logistic, confidence: 95}}",
        "methods: {m: {use: repeated}}",
        "methods: {m: {use: logistic, select: {from: [a], rule: forward, pp: 0.1}}}",
        "methods: {m: {use: logistic, fallback: [{use: fisher, adjust: site}]}}",
        "methods: {m: {use: logistic, switch: [{use: fisher}]}}",
        "methods: {m: {use: cox, switch: [{when: x, use: cox, fallback: [{use: cox, tise: efron}]}]}}",
        "methods: {m: {like: other, adjsut: none}}",
        "subgroups: {s: {outcomes: [o]}}",
        "report: [{title: T}]",
        "report: [{kind: summary, rows: [{varaible: age}]}]",
        "report: [{kind: text, text: T, rows: [age]}]",
        "report: [{like: Table 1, titel: T}]",
        "report: [{kind: parts, parts: [{kind: text, txt: T}]}]",
    ],
)
def test_a_mistake_is_not(text):
    assert faults(text)


def test_the_command_prints_the_schema_or_writes_it(tmp_path):
    assert trialsap("schema", "--out", tmp_path / "s.json").status == 0
    assert json.loads((tmp_path / "s.json").read_text()) == json.loads(trialsap("schema").out) == validator().schema


def test_the_command_does_not_overwrite_a_plan(tmp_path):
    (plan := tmp_path / "plan.yaml").write_text("trialsap: 1")
    assert trialsap("schema", "--out", plan).status == 2
    assert plan.read_text() == "trialsap: 1"
