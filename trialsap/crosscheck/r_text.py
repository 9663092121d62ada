"""Python values and users' names as R code. The code is ASCII, and a user's text is only ever a string or a comment."""

import re
import textwrap
from collections.abc import Iterable, Mapping

WIDTH = 120
_RESERVED = re.compile(r"if|else|repeat|while|function|for|in|next|break|TRUE|FALSE|NULL|Inf|NaN|NA(_[a-z]+_)?")
_STRING_OR_GAP = re.compile(r'"(?:\\.|[^"\\])*"|(?<=[,+&]) ')


class Code(str):
    """Text that is R code already."""


def literal(value: object) -> str:
    """A string, a number, a boolean or None; a list of them as a vector, and a mapping as a named list."""
    if isinstance(value, Code):
        return value
    if isinstance(value, str):
        return '"' + "".join(map(_escaped, value)) + '"'
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, Mapping):
        return call("list", **value)
    if isinstance(value, Iterable):
        items = list(value)
        return literal(items[0]) if len(items) == 1 else call("c", *items) if items else "character()"
    return "NULL"


def call(function: str, /, *arguments: object, **named: object) -> Code:
    """A call of an R function. A named argument that is None or an empty list is left out."""
    given = [f"{key} = {literal(value)}" for key, value in named.items() if value not in (None, [], ())]
    return Code(f"{function}({', '.join([*map(literal, arguments), *given])})")


def comment(text: str) -> list[str]:
    plain = "".join(mark if " " <= mark <= "~" else " " if mark.isspace() else _escaped(mark) for mark in text)
    return [f"# {line}" for line in textwrap.wrap(plain, WIDTH - 2)]


def wrapped(code: str, indent: str = "") -> list[str]:
    """Long code broken after a comma, a plus or an ampersand, never inside a string."""
    pieces = _STRING_OR_GAP.sub(lambda found: "\n" if found[0] == " " else found[0], code).split("\n")
    lines = [indent + pieces[0]]
    for piece in pieces[1:]:
        if len(lines[-1]) + len(piece) < WIDTH:
            lines[-1] += f" {piece}"
        else:
            lines.append(f"{indent}  {piece}")
    return lines


def _escaped(mark: str) -> str:
    if mark in '"\\':
        return f"\\{mark}"
    if " " <= mark <= "~":
        return mark
    return f"\\u{ord(mark) or 0xFFFD:04x}" if ord(mark) < 0x10000 else f"\\U{ord(mark):08x}"


class Names:
    """A distinct R name for each text: itself where R allows. Names differ in more than letter case, as files must."""

    def __init__(self) -> None:
        self.given: dict[str, str] = {}

    def __call__(self, text: str) -> str:
        if text not in self.given:
            plain = re.sub(r"[^A-Za-z0-9_.]", "_", text)[:80]
            plain = plain if plain[:1].isalpha() and not _RESERVED.fullmatch(plain) else f"x_{plain}"
            taken, name, count = {name.lower() for name in self.given.values()}, plain, 1
            while name.lower() in taken:
                count += 1
                name = f"{plain}_{count}"
            self.given[text] = name
        return self.given[text]
