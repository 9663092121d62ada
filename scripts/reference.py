"""Writes the pages of the manual that come from the code. Run it with `make docs`."""

import re
import types
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

import typer
from pydantic import BaseModel

from trialsap.authoring.keys import Key, keys, summary
from trialsap.authoring.schema import ENTRY_KEYS, FILE_KEYS
from trialsap.cli import build_app
from trialsap.expr import functions
from trialsap.methods import methods
from trialsap.plan.conditions import RESULT_FUNCTIONS, THRESHOLD
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import OutputSpec, kinds
from trialsap.simulate.scenario import Scenario

DOCS = Path(__file__).parents[1] / "docs"
NOTICE = "<!-- Written by scripts/reference.py. Change the code, then run `make docs`. -->"
SCALARS = {"str": "text", "int": "whole number", "float": "number", "bool": "`true` or `false`", "date": "date"}


def anchor(heading: str) -> str:
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(cell.replace('|', chr(92) + '|') for cell in row)} |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def page(title: str, *parts: str) -> str:
    return "\n\n".join([f"# {title}", NOTICE, *filter(None, parts)]) + "\n"


class KeyTables:
    """Tables of keys. A nested model gets a section on the page that first meets it, under the path of that place."""

    def __init__(self) -> None:
        self.links: dict[type, str] = {OutputSpec: "outputs.md"}
        self.waiting: list[tuple[str, type[BaseModel]]] = []
        self.file = ""

    def table(self, found: Iterable[Key], path: str) -> str:
        rows = [
            (f"`{key.name}`", self.value(key.annotation, f"{path}.{key.name}".lstrip(".")), default(key), key.doc)
            for key in found
        ]
        return table(("key", "value", "default", "meaning"), rows) if rows else ""

    def nested(self) -> Iterator[str]:
        while self.waiting:
            (path, model), *later = self.waiting
            self.waiting = []
            yield from (f"## `{path}`", summary(model), self.table([*keys(model), *ENTRY_KEYS.get(model, ())], path))
            self.waiting += later

    def value(self, annotation: Any, path: str) -> str:
        origin, parts = get_origin(annotation), get_args(annotation)
        if origin is Annotated:
            return self.value(parts[0], path)
        if origin in (Union, types.UnionType):
            return ", or ".join(dict.fromkeys(self.value(part, path) for part in parts if part is not type(None)))
        if origin is Literal:
            return ", ".join(f"`{part}`" for part in dict.fromkeys(map(str, parts)))
        if origin in (list, tuple):
            return f"list of {self.value(parts[0], path)}"
        if origin is dict:
            return f"map to {self.value(parts[1], f'{path}.NAME')}"
        if not (isinstance(annotation, type) and issubclass(annotation, BaseModel)):
            return SCALARS.get(annotation.__name__, "any value")
        if annotation not in self.links:
            self.links[annotation] = f"{self.file}#{anchor(path)}"
            self.waiting.append((path, annotation))
        return f"[{'output' if annotation is OutputSpec else 'keys'}]({self.links[annotation].removeprefix(self.file)})"


def default(key: Key) -> str:
    if key.required:
        return "required"
    if key.default in (None, "", [], {}):
        return ""
    text = f"[{', '.join(map(str, key.default))}]" if isinstance(key.default, list) else str(key.default)
    return f"`{text.lower() if isinstance(key.default, bool) else text.removesuffix('.0')}`"


def key_pages() -> dict[str, str]:
    tables, found = KeyTables(), {}
    for file, title, parts in (
        ("plan.md", "Keys of a plan", plan_parts),
        ("outputs.md", "Kinds of output", output_parts),
        ("methods.md", "Options of the built-in methods", method_parts),
        ("scenario.md", "Keys of a scenario", scenario_parts),
    ):
        tables.file = file
        found[f"reference/{file}"] = page(title, *parts(tables), *tables.nested())
    return found


def plan_parts(tables: KeyTables) -> Iterator[str]:
    yield "[The plan file](../plan.md) explains these. `NAME` stands for a name of your own."
    yield "One item can stand for a list of names or of thresholds, and each method has [options too](methods.md)."
    yield tables.table([*FILE_KEYS, *keys(Plan)], "")


def scenario_parts(tables: KeyTables) -> Iterator[str]:
    yield "[Simulation](../simulation.md) explains these."
    yield tables.table(keys(Scenario), "")


def output_parts(tables: KeyTables) -> Iterator[str]:
    yield "[Report](../report.md) and [Figures](../figures.md) explain these. Every entry of `report` takes:"
    yield tables.table(keys(OutputSpec), "")
    common = {(key.name, key.doc) for key in keys(OutputSpec)}
    for name, kind in sorted(kinds().items()):
        yield from (f"## `{name}`", summary(kind))
        yield tables.table((key for key in keys(kind) if (key.name, key.doc) not in common), name)


def method_parts(tables: KeyTables) -> Iterator[str]:
    def identity(key: Key) -> tuple[str, ...]:
        return key.name, key.doc, default(key)

    every = [key for method in methods().values() for key in keys(method.options)]
    counts = Counter(map(identity, every))
    usual = {name: max((k for k in every if k.name == name), key=lambda k: counts[identity(k)]) for name, *_ in counts}
    shared = {identity(key): key for key in usual.values() if counts[identity(key)] > 3}
    yield "Options stand beside `use` and [the other keys of a method](plan.md#methodsname). Several share these:"
    yield tables.table(shared.values(), "")
    for name, method in sorted(methods().items()):
        taken = ", ".join(f"`{key.name}`" for key in keys(method.options) if identity(key) in shared)
        yield from (f"## `{name}`", method.summary + (f" Shared options: {taken}." if taken else ""))
        yield tables.table((key for key in keys(method.options) if identity(key) not in shared), name)


def method_index() -> str:
    """Each method is listed under the page that names it most often."""
    texts = {path.name: path.read_text("utf-8") for path in sorted((DOCS / "methods").glob("*.md"))}

    def home(name: str) -> str:
        counts = {file: len(re.findall(rf"(?:`|use: ){name}\b", text)) for file, text in texts.items()}
        if not any(counts.values()):
            raise SystemExit(f"No page under docs/methods defines `{name}`. Add it to one.")
        return max(counts, key=counts.__getitem__)

    parts = ["Each heading links to the definitions and the evidence, and each name to its options."]
    for file, names in groupby(sorted(methods(), key=home), home):
        rows = [
            (f"[`{name}`](reference/methods.md#{name})", ", ".join(methods()[name].suits), methods()[name].summary)
            for name in names
        ]
        title = texts[file].partition("\n")[0].lstrip("# ")
        parts += [f"## [{title}](methods/{file})", table(("`use`", "outcome", "gives"), rows)]
    return page("Built-in methods", *parts)


def reference_index() -> str:
    pages = [
        ("[Keys of a plan](reference/plan.md)", "every section and key"),
        ("[Kinds of output](reference/outputs.md)", "the keys of each table and figure"),
        ("[Built-in methods](methods.md)", "a line for each, and [their options](reference/methods.md)"),
        ("[Keys of a scenario](reference/scenario.md)", "what `simulate` reads"),
        ("[Commands](commands.md)", "every command and flag"),
    ]
    groups = [
        (f"[{group}](expressions.md#{anchor(group)})", ", ".join(f"`{one.signature}`" for one in found))
        for group, found in groupby(functions(), lambda one: one.group)
    ]
    conditions = ", ".join(f"`{name}(outcome, [method])`" for name in RESULT_FUNCTIONS)
    groups.append(("[In a `when`](analyses.md#conditions)", f"{conditions}, `{THRESHOLD.statistic}()`"))
    return page("Reference", table(("page", "lists"), pages), "## Functions", table(("group", "functions"), groups))


def command_page() -> str:
    app = build_app()
    callbacks = {one.name: one.callback for one in app.registered_commands}
    commands = typer.main.get_command(app).commands  # type: ignore[attr-defined]
    parts = [
        table(("command", "does"), [(f"[`{name}`](#{name})", one.help) for name, one in commands.items()]),
        "`trialsap --version` prints the version, and `--help` after any command its options. Problems go to standard "
        "error.",
        table(
            ("exit status", "means"),
            [
                ("0", "done"),
                ("1", "a fault in trialsap itself, or too little memory"),
                ("2", "a wrong call or plan"),
                ("3", "wrong data, a broken lock, or a failed comparison"),
                ("4", "under `--strict`, an analysis gave no estimate; or R could not finish a cross-check"),
            ],
        ),
    ]
    for name, command in commands.items():
        arguments = [one.metavar for one in command.params if one.param_type_name == "argument"]
        usage = " ".join(["trialsap", name, *arguments, *["[OPTIONS]"] * (len(arguments) < len(command.params))])
        hints = get_type_hints(callbacks[name])
        rows = [
            (parameter_words(one, hints[one.name]), parameter_default(one), one.help or "") for one in command.params
        ]
        parts += [f"## `{name}`", command.help, f"    {usage}", table(("takes", "default", "meaning"), rows)]
    return page("Commands", *parts)


def parameter_words(parameter: Any, annotation: Any) -> str:
    if parameter.param_type_name == "argument":
        return f"`{parameter.metavar}`"
    choices = [word for part in (annotation, *get_args(annotation)) for word in get_args(part) if isinstance(word, str)]
    value = "" if annotation is bool else parameter.metavar or "|".join(choices) or "VALUE"
    return f"`{' '.join(filter(None, [', '.join(parameter.opts), value]))}`"


def parameter_default(parameter: Any) -> str:
    plain = isinstance(parameter.default, str | Path | int | float) and not isinstance(parameter.default, bool)
    return "required" if parameter.required else f"`{parameter.default}`" if plain else ""


def pages() -> dict[str, str]:
    """The text of each page, by its path under docs/."""
    indexes = {"reference.md": reference_index(), "methods.md": method_index(), "commands.md": command_page()}
    return indexes | key_pages()


if __name__ == "__main__":
    for name, text in pages().items():
        (DOCS / name).parent.mkdir(exist_ok=True)
        (DOCS / name).write_bytes(text.encode())
