"""Pydantic's errors as messages at their lines, and validation that goes on past them."""

import types
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, ValidationError

from trialsap.core.problems import suggest
from trialsap.core.spec import KeyPath
from trialsap.plan.findings import Findings

Model = TypeVar("Model", bound=BaseModel)

_EXPECTED = {
    "string_type": "a text",
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "int_from_float": "a whole number",
    "float_type": "a number",
    "float_parsing": "a number",
    "finite_number": "a finite number",
    "list_type": "a list in square brackets",
    "tuple_type": "a list in square brackets",
    "dict_type": "a map of keys to values",
    "model_type": "a map of keys to values",
    "model_attributes_type": "a map of keys to values",
}


def validate(model: type[Model], raw: Any, path: KeyPath, findings: Findings) -> Model | None:
    """`raw`, which stands at `path`, as a model; or None, with its faults reported."""
    try:
        return model.model_validate(raw)
    except ValidationError as error:
        for inner, message, _ in _faults(model, raw, error):
            findings.error((*path, *inner), message)
    return None


def validate_rest(
    model: type[Model], raw: dict[str, Any], findings: Findings, set_aside: Callable[[KeyPath], bool]
) -> Model | None:
    """Validate as much as is sound, so that later checks can report their faults too.

    An unknown key is reported and removed. Any other fault is reported and handed to `set_aside`, which takes
    the faulty entry out of `raw`, or returns False if nothing can do without it.
    """
    while True:
        try:
            return model.model_validate(raw)
        except ValidationError as error:
            faults = list(_faults(model, raw, error))
        for path, message, _ in faults:
            findings.error(path, message)
        removed = [_remove(raw, path) if unknown else set_aside(path) for path, _, unknown in reversed(faults)]
        if not all(removed):
            return None


def value_at(raw: Any, path: KeyPath) -> Any:
    """What stands at `path`, or None."""
    for key in path:
        if not _has(raw, key):
            return None
        raw = raw[key]
    return raw


def _has(raw: Any, key: str | int) -> bool:
    if isinstance(raw, list):
        return isinstance(key, int) and key < len(raw)
    return isinstance(raw, dict) and key in raw


def _remove(raw: Any, path: KeyPath) -> bool:
    parent = value_at(raw, path[:-1])
    if isinstance(parent, dict):
        parent.pop(path[-1], None)
    return True


def _faults(model: type[BaseModel], raw: Any, error: ValidationError) -> Iterator[tuple[KeyPath, str, bool]]:
    """Each fault's path, its message, and whether it is an unknown key. Of a union, the nearest branch speaks."""
    found = [(_written_path(raw, detail["loc"]), detail) for detail in error.errors(include_url=False)]
    inside = {path[:length] for path, detail in found for length in range(len(path) + (detail["type"] == "missing"))}
    explained = {path for path, detail in found if detail["type"] not in _EXPECTED}
    said: set[tuple[KeyPath, Any]] = set()
    for path, detail in found:
        kind, last = detail["type"], detail["loc"][-1] if detail["loc"] else ""
        identity = (path, last if kind == "missing" else None)
        if identity in said or (kind in _EXPECTED and (path in inside or path in explained)):
            continue
        said.add(identity)
        if kind == "extra_forbidden" and path and path[-1] == last:
            yield path, _unknown_key(model, raw, path), True
        else:
            yield path, _message(detail, last), False


def _written_path(raw: Any, location: tuple[str | int, ...]) -> KeyPath:
    """Pydantic's location without the names of union branches, and without keys that were never written."""
    path: list[str | int] = []
    for key in location:
        if _has(raw, key):
            path.append(key)
            raw = raw[key]
    return tuple(path)


def _message(detail: Mapping[str, Any], last: str | int) -> str:
    kind, given = detail["type"], detail.get("input")
    if kind == "missing":
        return f"'{last}' is required here. Add it." if isinstance(last, str) else "the list is too short."
    if kind in ("value_error", "assertion_error"):
        return str(detail["ctx"]["error"])
    if kind == "literal_error":
        choices = [word.strip("'") for word in detail["ctx"]["expected"].replace("' or '", "', '").split(", ")]
        return f"{_described(given)} is not a choice here.{suggest(str(given), choices)}"
    if kind in _EXPECTED:
        return f"expected {_EXPECTED[kind]}, but found {_described(given)}."
    if kind == "too_short" and not given:
        return "this is empty. Give at least one item."
    text = str(detail["msg"]).replace("Input should", f"{_described(given)} should").replace(" after validation", "")
    return text.rstrip(".") + "."


def _described(value: Any) -> str:
    if value is None:
        return "nothing"
    if isinstance(value, dict | list):
        return "a map" if isinstance(value, dict) else "a list"
    return f"'{str(value)[:80]}'"


def _unknown_key(model: type[BaseModel], raw: Any, path: KeyPath) -> str:
    key = str(path[-1])
    keys = [name for owner in _models_at(model, raw, path[:-1]) for name in keys_of(owner)]
    if value_at(raw, path) is None and not suggest(key, keys).startswith(" Did"):
        return f"unknown key '{key}'. If it is the end of a text with a comma, put quotes round that text."
    return f"unknown key '{key}'.{suggest(key, keys) or ' Remove it.'}"


def keys_of(model: type[BaseModel]) -> list[str]:
    """The keys that a plan may write for this model."""
    return [info.alias or name for name, info in model.model_fields.items()]


def _models_at(annotation: Any, raw: Any, path: KeyPath) -> Iterator[type[BaseModel]]:
    origin, parts = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        yield from _models_at(parts[0], raw, path)
    elif origin in (Union, types.UnionType):
        for part in parts:
            yield from _models_at(part, raw, path)
    elif origin is not None and parts and path:
        yield from _models_at(parts[-1] if parts[-1] is not ... else parts[0], value_at(raw, path[:1]), path[1:])
    elif origin is None and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        model = annotation.model_for(raw) if hasattr(annotation, "model_for") else annotation
        if not path:
            yield model
        for name, info in model.model_fields.items():
            if path and (info.alias or name) == path[0]:
                yield from _models_at(info.annotation, value_at(raw, path[:1]), path[1:])
