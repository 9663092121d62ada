"""A YAML file as maps, lists and text, with the line of every key. No scalar is converted, so `No` stays `No`."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from trialsap.core.encodings import is_mostly_utf8
from trialsap.core.problems import PlanError, Problem
from trialsap.core.spec import KeyPath

MAX_BYTES = 5_000_000
MAX_DEPTH = 40
MAX_VALUES = 500_000
"""Keys and values in one file, counting each alias as all that it stands for."""

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_CURLY_QUOTED = re.compile(r"“([^“”]*)”|‘([^‘’]*)’")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass
class YamlFile:
    """`problems` are faults that leave the rest readable, such as a duplicate key."""

    value: Any = None
    lines: dict[KeyPath, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)


def read_yaml(path: Path, name: str | None = None) -> YamlFile:
    """Read a file that messages call `name`. Raises PlanError where it cannot be read at all."""
    name = name or path.name
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = "it is a folder" if path.is_dir() else getattr(error, "strerror", None) or "it is no file's name"
        raise PlanError(Problem(str(path), f"cannot be read ({cause.lower()}). Check the path.")) from None
    if len(content) > MAX_BYTES:
        raise PlanError(Problem(name, f"is larger than {MAX_BYTES // 1_000_000} MB. Is this the data, not the plan?"))
    return parse_yaml(decode(content, name), name)


def decode(content: bytes, name: str) -> str:
    """The text of a file that was saved as UTF-8, UTF-16 or Windows-1252."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in content[:2]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8" if is_mostly_utf8(content) else "cp1252"
    try:
        return content.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise PlanError(Problem(name, "is not a text file. Save the plan as plain text, in UTF-8.")) from None
        line = content.count(b"\n", 0, error.start) + 1
        message = "a character of this line is not in UTF-8, as the rest of the file is. Type it again."
        raise PlanError(Problem(f"{name}:{line}", message)) from None


def parse_yaml(text: str, name: str) -> YamlFile:
    text = re.sub(r"\r\n?", "\n", text).translate({0xA0: " ", 0x202F: " ", 0x2028: " ", 0x2029: " ", 0x200B: None})
    if found := _UNPRINTABLE.search(text):
        place = f"{name}:{text.count(chr(10), 0, found.start()) + 1}"
        raise PlanError(Problem(place, f"holds the control character U+{ord(found[0]):04X}. Save it as plain text."))
    try:
        return _Reader(yaml.parse(text, _LOADER), name).document()
    except yaml.YAMLError as error:
        raise PlanError(_syntax_problem(error, text, name)) from None


def _syntax_problem(error: yaml.YAMLError, text: str, name: str) -> Problem:
    mark: Any = getattr(error, "problem_mark", None)
    context: Any = getattr(error, "context_mark", None)
    lines = text.split("\n")
    index = min(mark.line if mark else 0, len(lines) - 1)
    if re.match(r" *\t", lines[index]):
        return Problem(f"{name}:{index + 1}", "this line is indented with a tab. Indent with spaces.")
    cause = getattr(error, "problem", None) or "it cannot be read"
    begun = f" in what begins on line {context.line + 1}" if context and context.line != index else ""
    return Problem(
        f"{name}:{index + 1}",
        f"this is not valid YAML ({cause}{begun}). Check the indentation and the brackets. Put single quotes round "
        "a value that starts with a quote or a symbol, or that holds ': ' or, inside brackets, a comma or a bracket.",
    )


def _line(event: Any) -> int:
    return event.start_mark.line + 1


class _Reader:
    def __init__(self, events: Iterator[Any], name: str) -> None:
        self._events = events
        self._name = name
        self._file = YamlFile()
        self._anchors: dict[str, Any] = {}
        self._count = 0

    def document(self) -> YamlFile:
        seen = False
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                first = next(self._events)
                if seen and not (isinstance(first, yaml.ScalarEvent) and not first.value):
                    raise self._refusal(event, "a second YAML document starts here. Remove the line of dashes.")
                if not seen:
                    self._file.value, seen = self._node(first, ()), True
        return self._file

    def _problem(self, event: Any, message: str) -> Problem:
        return Problem(f"{self._name}:{_line(event)}", message)

    def _refusal(self, event: Any, message: str) -> PlanError:
        return PlanError([*self._file.problems, self._problem(event, message)])

    def _spend(self, event: Any, path: KeyPath) -> None:
        self._count += 1
        if len(path) > MAX_DEPTH:
            raise self._refusal(event, f"this is nested more than {MAX_DEPTH} deep. Check the brackets.")
        if self._count > MAX_VALUES:
            raise self._refusal(event, f"the file stands for more than {MAX_VALUES:,} values. Use fewer aliases.")

    def _node(self, event: Any, path: KeyPath) -> Any:
        self._spend(event, path)
        self._file.lines.setdefault(path, _line(event))
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                message = f"no anchor '&{event.anchor}' is complete above this line. Quote a text that starts with '*'."
                raise self._refusal(event, message)
            return self._copy(self._anchors[event.anchor], event, path)
        if event.tag:
            raise self._refusal(event, "a plan takes no YAML tags. Quote a text that starts with '!'.")
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = self._scalar(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = []
            while not isinstance(item := next(self._events), yaml.SequenceEndEvent):
                value.append(self._node(item, (*path, len(value))))
        else:
            value = self._mapping(path)
        if event.anchor:
            self._anchors[event.anchor] = value
        return value

    def _copy(self, value: Any, event: Any, path: KeyPath) -> Any:
        self._spend(event, path)
        if isinstance(value, dict):
            return {key: self._copy(item, event, (*path, key)) for key, item in value.items()}
        if isinstance(value, list):
            return [self._copy(item, event, (*path, index)) for index, item in enumerate(value)]
        return value

    def _scalar(self, event: Any) -> str | None:
        text: str = event.value
        if event.style:
            return text
        if quoted := _CURLY_QUOTED.fullmatch(text):
            return quoted[1] or quoted[2] or ""
        if text.startswith("“") and "”" not in text:
            message = f"the curly quote in {text} is not closed before a comma. Type straight quotes instead."
            self._file.problems.append(self._problem(event, message))
        return text or None

    def _mapping(self, path: KeyPath) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent) or event.tag or event.anchor:
                raise self._refusal(event, "a key must be plain text. Put quotes round it.")
            key = self._scalar(event) or ""
            if key == "<<" and not event.style:
                merged = {**self._merged(event, path), **merged}
            elif key in own:
                first = self._file.lines[(*path, key)]
                message = f"'{key}' is given twice (first on line {first}). Remove or rename one of them."
                self._file.problems.append(self._problem(event, message))
                self._node(next(self._events), (*path, key))
            else:
                self._file.lines[(*path, key)] = _line(event)
                own[key] = self._node(next(self._events), (*path, key))
        return {**merged, **own}

    def _merged(self, event: Any, path: KeyPath) -> dict[str, Any]:
        value = self._node(next(self._events), (*path, "<<"))
        merged: dict[str, Any] = {}
        for part in value if isinstance(value, list) else [value]:
            if not isinstance(part, dict):
                raise self._refusal(event, "'<<' takes an alias of a map, as in '<<: *name'.")
            merged = {**part, **merged}
        return merged
