"""Every name that a plan, a script or a program can rely on. `python -m tests.formats.names` prints them."""

from typing import Literal, get_args, get_origin

import typer
from pydantic import BaseModel

import trialsap
from trialsap.audit.results_file import COLUMNS
from trialsap.authoring.keys import keys
from trialsap.authoring.schema import ENTRY_KEYS, FILE_KEYS
from trialsap.cli import build_app
from trialsap.expr import functions
from trialsap.methods import methods
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import OutputSpec, kinds
from trialsap.simulate.scenario import Scenario


def _within(annotation):
    yield annotation
    if get_origin(annotation) is not Literal:
        yield from (inner for part in get_args(annotation) for inner in _within(part))


def _keys(model, path, found, above=()):
    """A key's choices follow it after a slash. A model inside another is listed under the path that leads to it."""
    common = [key.name for key in keys(OutputSpec)] if OutputSpec in model.__mro__[1:] else []
    for key in (*(key for key in keys(model) if key.name not in common), *ENTRY_KEYS.get(model, ())):
        found.setdefault(path, []).append(key.name)
        for part in _within(key.annotation):
            if get_origin(part) is Literal:
                found[path] += [f"{key.name}/{choice}" for choice in get_args(part)]
            elif isinstance(part, type) and issubclass(part, BaseModel) and part not in (model, OutputSpec, *above):
                _keys(part, f"{path}.{key.name}", found, (*above, model))


def names():
    found = {"plan": [key.name for key in FILE_KEYS], "results.csv": list(COLUMNS), "python": list(trialsap.__all__)}
    _keys(Plan, "plan", found)
    _keys(Scenario, "scenario", found)
    _keys(OutputSpec, "plan.report", found)
    for name, kind in kinds().items():
        found[f"kind {name}"] = []
        _keys(kind, f"kind {name}", found)
    for name, method in methods().items():
        found[f"method {name}"] = []
        _keys(method.options, f"method {name}", found)
    found |= {f"function {one.name}": [parameter.name for parameter in one.parameters] for one in functions()}
    for name, command in typer.main.get_command(build_app()).commands.items():
        found[f"command {name}"] = [flag for one in command.params for flag in one.opts if flag.startswith("-")]
    found["python Run"] = [name for name in dir(trialsap.Run) if not name.startswith("_")]
    return {owner: list(dict.fromkeys(own)) for owner, own in sorted(found.items())}


if __name__ == "__main__":
    print("\n".join(f"{owner}: {' '.join(own)}".rstrip() for owner, own in names().items()))
