"""Type annotations as JSON Schema (draft 7), for values as an editor's YAML parser reads them."""

import types
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel, BeforeValidator
from pydantic.fields import FieldInfo

from trialsap.authoring.keys import Key, accepts, keys, rewrites_of, summary

Schema = dict[str, Any]

NULL = {"type": "null"}
_LIMITS = {"gt": "exclusiveMinimum", "ge": "minimum", "lt": "exclusiveMaximum", "le": "maximum"}
_LENGTHS = {"min_length": "minItems", "max_length": "maxItems"}
_SCALARS: dict[Any, Schema] = {
    float: {"type": ["number", "string"], "pattern": r"^[-+]?[0-9_.]+([eE][-+]?[0-9]+)?$"},
    int: {"type": ["integer", "string"], "pattern": r"^[-+]?[0-9_]+$"},
    bool: {"enum": [True, False, "true", "false"]},
    type(None): NULL,
    Any: {},
}
_TEXT = {
    "$comment": "A plan keeps each value as typed, though a YAML parser may see a number, a boolean or a date.",
    "anyOf": [
        {"type": ["string", "number", "boolean"]},
        {"not": {"type": ["string", "number", "boolean", "null", "array", "object"]}},
    ],
}


def any_of(choices: Iterable[Schema]) -> Schema:
    flat = [part for choice in choices for part in (choice["anyOf"] if set(choice) == {"anyOf"} else [choice])]
    distinct = [part for index, part in enumerate(flat) if part not in flat[:index]]
    return distinct[0] if len(distinct) == 1 else {"anyOf": distinct}


class Shapes:
    """Gathers `definitions` as it meets models. `special` gives the schema of those that need their own."""

    def __init__(self, special: Mapping[Any, Callable[["Shapes", Any], Schema]]) -> None:
        self.definitions: dict[str, Schema] = {"text": _TEXT}
        self._special = special
        self._names: dict[Any, str] = {}

    def named(self, identity: Any, name: str, build: Callable[[], Schema]) -> Schema:
        """A reference to a definition, which is built the first time."""
        if identity not in self._names:
            while name in self.definitions:
                name += "_"
            self._names[identity], self.definitions[name] = name, {}
            self.definitions[name] = build()
        return {"$ref": f"#/definitions/{self._names[identity]}"}

    def of(self, annotation: Any) -> Schema:
        origin, parts = get_origin(annotation), get_args(annotation)
        if origin is Annotated:
            return self._marked(parts[0], list(_marks(parts[1:])))
        if origin in (Union, types.UnionType):
            return any_of(map(self.of, parts))
        if origin is Literal:
            return {"enum": list(dict.fromkeys([*parts, *map(str, parts)]))}
        if origin is list or (origin is tuple and parts[-1] is ...):
            return {"type": "array", "items": self.of(parts[0])}
        if origin is tuple:
            return {"type": "array", "items": list(map(self.of, parts)), "minItems": len(parts), "maxItems": len(parts)}
        if origin is dict:
            return {"type": "object", "additionalProperties": self.of(parts[1])}
        if isinstance(annotation, type) and issubclass(annotation, BaseModel):
            build = self._special.get(annotation, Shapes.model)
            return self.named(annotation, annotation.__name__, lambda: build(self, annotation))
        return _SCALARS.get(annotation, {"$ref": "#/definitions/text"})

    def model(self, model: type[BaseModel]) -> Schema:
        whole = {**self.closed(model), "required": required(model)}
        short = self._shorthands(rewrites_of(model), self.of(str), nothing=not whole["required"])
        return {"description": summary(model), **any_of([whole, *short])}

    def closed(self, model: type[BaseModel], *others: Schema) -> Schema:
        """A map of the model's keys and no more. Each may also hold one of `others`."""
        return {"type": "object", "properties": self.properties(keys(model), *others), "additionalProperties": False}

    def properties(self, found: Iterable[Key], *others: Schema) -> dict[str, Schema]:
        return {key.name: {**_about(key), **any_of([self.of(key.annotation), *others])} for key in found}

    def _marked(self, annotation: Any, marks: Sequence[Any]) -> Schema:
        schema = dict(self.of(annotation))
        for words in [_LENGTHS] if schema.get("type") == "array" else [_LIMITS] if "type" in schema else []:
            limits = ((word, getattr(mark, name, None)) for mark in marks for name, word in words.items())
            schema |= {word: limit for word, limit in limits if limit is not None}
        validators = [mark for mark in marks if isinstance(mark, BeforeValidator)]
        for validator in validators:
            if get_origin(validator.json_schema_input_type):
                return self.of(validator.json_schema_input_type)
        items = (part["items"] for part in schema.get("anyOf", [schema]) if isinstance(part.get("items"), dict))
        return any_of([schema, *self._shorthands([one.func for one in validators], next(items, self.of(str)))])

    def _shorthands(self, rewrites: Sequence[Any], single: Schema, *, nothing: bool = True) -> Iterator[Schema]:
        if accepts(rewrites, "1"):
            yield single
        if accepts(rewrites, ["1"]):
            yield self.of(list[str | None])
        if nothing and accepts(rewrites, None):
            yield NULL


def required(model: type[BaseModel]) -> list[str]:
    return [key.name for key in keys(model) if key.required]


def _about(key: Key) -> Schema:
    plain = isinstance(key.default, str | int | float) and key.default != ""
    return {"description": key.doc, **({"default": key.default} if plain else {})}


def _marks(marks: Iterable[Any]) -> Iterator[Any]:
    for mark in marks:
        yield from mark.metadata if isinstance(mark, FieldInfo) else [mark]
