"""The JSON Schema of a plan, with which an editor completes and checks it."""

from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import BaseModel

from trialsap.authoring.keys import Key, keys, summary
from trialsap.authoring.shapes import NULL, Schema, Shapes, any_of, required
from trialsap.core.version import __version__
from trialsap.methods import methods
from trialsap.plan.data import DataSpec
from trialsap.plan.data_variable import VariableSpec
from trialsap.plan.includes import FORMAT_VERSION
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import OutputSpec, kinds
from trialsap.plan.sections import Branch, MethodSpec, OutcomeSpec, SensitivitySpec, Step, SubgroupSpec, Trial

FILE_KEYS = (
    Key("trialsap", int, f"The plan's format: {FORMAT_VERSION}.", True, None),
    Key("include", list[str] | str | None, "Files whose entries join this one's, by their path from it.", False, None),
)
"""The keys of a file that the loader takes before the models see it."""

LIKE = Key("like", str, "An earlier entry to copy, with the keys given here changed. `none` removes one.", False, None)
_MEMBERS = list[str] | dict[str, str | dict[str, Any] | None]
_BY_NAME = "a list of names, or a map of each name to its label or its own keys"
ITEMS = Key("items", int | _MEMBERS, f"Declares several variables that are alike: a number, {_BY_NAME}.", False, None)
VARIABLES = Key("variables", str | _MEMBERS, f"Makes an outcome of each variable: {_BY_NAME}.", False, None)
ENTRY_KEYS: dict[type[BaseModel], tuple[Key, ...]] = {
    **dict.fromkeys((MethodSpec, SubgroupSpec, SensitivitySpec), (LIKE,)),
    OutcomeSpec: (VARIABLES, LIKE),
    VariableSpec: (ITEMS,),
}
"""The keys of an entry that the loader writes out before its model sees it."""

_NONE = {"const": "none"}
_REMOVED = {"enum": ["none", None], "errorMessage": "This method does not take this key."}
_IS_LIKE = {"required": ["like"]}


def plan_schema() -> Schema:
    """Covers included files too: only a file with `trial` and no `include` must be a whole plan."""
    shapes = Shapes(
        {
            **dict.fromkeys(ENTRY_KEYS, _entry),
            **dict.fromkeys((MethodSpec, Branch, Step), _method),
            **dict.fromkeys((Trial, DataSpec), Shapes.closed),
            OutputSpec: _output,
        }
    )
    properties = shapes.properties(FILE_KEYS) | shapes.properties(keys(Plan), NULL)
    properties["trialsap"] = {"description": FILE_KEYS[0].doc, "enum": [FORMAT_VERSION, str(FORMAT_VERSION)]}
    whole = {"trial": {"required": required(Trial)}, "data": {"required": required(DataSpec)}}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": f"A plan for trialsap {__version__}",
        "type": "object",
        "properties": properties,
        "additionalProperties": False,
        "if": {"required": ["trial"], "not": {"required": ["include"]}},
        "then": {"required": ["trialsap", *required(Plan)], "properties": whole},
        "definitions": shapes.definitions,
    }


def _entry(shapes: Shapes, model: type[BaseModel]) -> Schema:
    entry = shapes.closed(model, *[_NONE] * (LIKE in ENTRY_KEYS[model]))
    entry["properties"] |= shapes.properties(ENTRY_KEYS[model])
    return {"description": summary(model), **entry, **_unless_like(required(model))}


def _unless_like(names: list[str]) -> Schema:
    return {"if": {"not": _IS_LIKE}, "then": {"required": names}} if names else {}


def _method(shapes: Shapes, model: type[BaseModel]) -> Schema:
    """A step inherits options, so it requires none, and can remove one that its own built-in does not take."""
    named = model is MethodSpec
    own = shapes.properties([*keys(model), LIKE], _NONE) if named else shapes.properties(keys(model))
    own["use"] = _choice(own["use"], {name: method.summary for name, method in methods().items()})
    branches, options = [], {}
    for name, method in methods().items():
        options[name] = _options(shapes, method.options)
        taken = dict.fromkeys([*own, *(key.name for key in keys(method.options))], True)
        only = {"properties": taken, "additionalProperties": _REMOVED}
        needed = _unless_like(required(method.options)) if named else {}
        branches.append({"if": _is("use", name), "then": {"allOf": [options[name]], **only, **needed}})
    if named:
        every = _merged(shapes, [method.options for method in methods().values()], _NONE, NULL)
        branches.append({"if": {"not": {"required": ["use"]}}, "then": {"properties": every}})
    known = [*own, *sorted({key.name for method in methods().values() for key in keys(method.options)})]
    return {
        "description": summary(model),
        "type": "object",
        "properties": own,
        "propertyNames": {"enum": list(dict.fromkeys(known))},
        "allOf": branches,
        **(_unless_like(required(model)) if named else {"required": required(model)}),
    }


def _options(shapes: Shapes, model: type[BaseModel]) -> Schema:
    return shapes.named(model, model.__name__, lambda: {"properties": shapes.properties(keys(model), _NONE, NULL)})


def _output(shapes: Shapes, model: type[BaseModel]) -> Schema:
    """An output that is `like` another and states no kind may have the keys of any kind."""
    own = shapes.properties(keys(model))
    own["kind"] = _choice(own["kind"], {name: summary(kind) for name, kind in kinds().items()})
    branches = [{"if": _is("kind", name), "then": _kind(shapes, kind)} for name, kind in kinds().items()]
    any_kind = {**_IS_LIKE, "properties": _merged(shapes, kinds().values()), "additionalProperties": False}
    branches.append({"if": {"not": {"required": ["kind"]}}, "then": any_kind})
    return {"description": summary(model), "type": "object", "properties": own, "allOf": branches}


def _kind(shapes: Shapes, kind: type[BaseModel]) -> Schema:
    return shapes.named(kind, kind.__name__, lambda: {**shapes.closed(kind), **_unless_like(required(kind))})


def _is(key: str, value: str) -> Schema:
    return {"required": [key], "properties": {key: {"const": value}}}


def _choice(key: Schema, choices: Mapping[str, str]) -> Schema:
    return {"description": key["description"], "enum": list(choices), "enumDescriptions": list(choices.values())}


def _merged(shapes: Shapes, models: Iterable[type[BaseModel]], *others: Schema) -> dict[str, Any]:
    """Each key that any of the models has, with every shape that it has among them."""
    found: dict[str, list[Key]] = {}
    for key in (key for model in models for key in keys(model)):
        found.setdefault(key.name, []).append(key)
    return {
        name: {"description": alike[0].doc, **any_of([*(shapes.of(key.annotation) for key in alike), *others])}
        for name, alike in found.items()
    }
