"""The base of every model of a plan. The loader keeps each scalar as text, and a field's type converts it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator
from pydantic.fields import FieldInfo

from trialsap.core.columns import Kind

KeyPath = tuple[str | int, ...]


class Spec(BaseModel):
    """A part of a plan. A field's docstring is its description in the JSON Schema and the reference.

    A validator raises `ValueError` with a full message; the loader adds the file, the line and the path.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _nothing_is_no_keys(cls, value: Any) -> Any:
        return {} if value is None else value


def _flag(value: Any) -> Any:
    if isinstance(value, bool):
        return value
    if isinstance(value, str) and value.lower() in ("true", "false"):
        return value.lower() == "true"
    raise ValueError(f"'{value}' is not true or false. Write true or false.")


def _one_or_many(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


Flag = Annotated[bool, BeforeValidator(_flag)]
Proportion = Annotated[float, Field(gt=0, lt=1)]
ONE_OR_MANY = BeforeValidator(_one_or_many)
"""In `Annotated[list[str], ONE_OR_MANY]`, lets a single item stand for a list of one."""


@dataclass(frozen=True)
class Names:
    """Marks a field that holds a variable's name, or a list of them: `Annotated[str, Names(("boolean",))]`.

    `check` then verifies the names and kinds (any kind, if none is given), and a method gets those columns.
    Where `covariates` is set, the name of a list under `covariates` stands for its variables.
    """

    kinds: tuple[Kind, ...] = ()
    covariates: bool = False


def _marker(annotation: Any) -> Names | None:
    if isinstance(annotation, Names):
        return annotation
    return next((found for part in get_args(annotation) if (found := _marker(part))), None)


@cache
def marker_of(field: FieldInfo) -> Names | None:
    """The `Names` with which a field is marked."""
    return next((found for part in (*field.metadata, field.annotation) if (found := _marker(part))), None)


def named_variables(spec: Spec, path: KeyPath = ()) -> Iterator[tuple[KeyPath, str, Names]]:
    """Each variable's name in the fields marked with `Names`, at any depth, with the path to it."""
    for name, info in type(spec).model_fields.items():
        yield from _named_in(getattr(spec, name), (*path, info.alias or name), marker_of(info))


def _named_in(value: Any, path: KeyPath, marker: Names | None) -> Iterator[tuple[KeyPath, str, Names]]:
    if isinstance(value, Spec):
        yield from named_variables(value, path)
    elif isinstance(value, str) and marker:
        yield path, value, marker
    elif isinstance(value, list | tuple | dict):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _named_in(item, (*path, key), marker)
