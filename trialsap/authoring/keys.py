"""The keys of a plan's models, with their docstrings and the shorthands that their validators accept."""

import ast
import inspect
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator
from pydantic.fields import FieldInfo

from trialsap.core.spec import Spec

Rewrite = Callable[[Any], Any]


@dataclass(frozen=True)
class Key:
    """A key as a plan writes it. `annotation` holds its constraints and validators too."""

    name: str
    annotation: Any
    doc: str
    required: bool
    default: Any


@cache
def keys(model: type[BaseModel]) -> tuple[Key, ...]:
    return tuple(_key(model, name, field) for name, field in _fields(model).items())


def _fields(model: type[BaseModel]) -> dict[str, FieldInfo]:
    """Building the model resolves the annotations that name the model itself."""
    model.model_rebuild()
    return model.model_fields


def _key(model: type[BaseModel], name: str, field: FieldInfo) -> Key:
    validators = model.__pydantic_decorators__.field_validators.values()
    before = [BeforeValidator(one.func) for one in validators if one.info.mode == "before" and name in one.info.fields]
    marks = (*field.metadata, *before)
    annotation = Annotated[(field.annotation, *marks)] if marks else field.annotation
    docs = (_docstrings(owner.__module__).get((owner.__name__, name)) for owner in model.__mro__ if _is_spec(owner))
    default = None if field.is_required() or field.default_factory else field.default
    return Key(field.alias or name, annotation, next(filter(None, docs), ""), field.is_required(), default)


def _is_spec(owner: type) -> bool:
    return issubclass(owner, Spec)


@cache
def _docstrings(module: str) -> dict[tuple[str, str], str]:
    """The text under each field of a module's classes. Python does not keep it, so it is read from the source."""
    found = {}
    for owner in ast.parse(inspect.getsource(sys.modules[module])).body:
        for field, below in pairwise(owner.body) if isinstance(owner, ast.ClassDef) else ():
            if isinstance(field, ast.AnnAssign) and isinstance(below, ast.Expr):
                name = (getattr(owner, "name", ""), ast.unparse(field.target))
                found[name] = " ".join(str(getattr(below.value, "value", "")).split())
    return found


def summary(model: type[BaseModel]) -> str:
    """The first paragraph of a model's docstring."""
    return " ".join(inspect.cleandoc(model.__doc__ or "").partition("\n\n")[0].split())


def rewrites_of(model: type[BaseModel]) -> list[Rewrite]:
    """The validators that see a model's value as it was written."""
    return [one.func for one in model.__pydantic_decorators__.model_validators.values() if one.info.mode == "before"]


def accepts(rewrites: Iterable[Rewrite], sample: Any) -> bool:
    """Whether a validator turns this shape of value into a list or a map, which makes the shape a shorthand."""
    for rewrite in rewrites:
        try:
            result = rewrite(sample)
        except (ValueError, TypeError):
            continue
        if isinstance(result, list | dict) and type(result) is not type(sample):
            return True
    return False
