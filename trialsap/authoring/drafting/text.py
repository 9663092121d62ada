"""A draft as YAML, with its doubts in comments."""

import re
from collections.abc import Iterable
from typing import Any

from trialsap.authoring.drafting.draft import Draft, Entry
from trialsap.core.shipped import shipped
from trialsap.render.text import one_line

REVIEW = "# REVIEW:"
_WIDTH = 120
_PLAIN = re.compile(r"(?:[^\W_]|-\d)[\w .()/%+<>=-]*(?<! )")
_NOT_TEXT = re.compile(r"(?i)yes|no|on|off|null|0\d+|\d+_[\d_]*")
_ORDER = ("type", "column", "label")


def plan_text(draft: Draft) -> str:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(shipped("templates") / "draft"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(yaml=flow, review=_review, one_line=one_line, wrapped=_wrapped)
    return environment.get_template("plan.yaml.j2").render(draft=draft, keys_of=_keys_of, REVIEW=REVIEW)


def flow(value: Any) -> str:
    """A value on one line, quoted wherever a plan or another YAML parser could misread it."""
    if isinstance(value, dict):
        return f"{{{', '.join(f'{flow(key)}: {flow(item)}' for key, item in value.items())}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(flow, value))}]"
    text = str(value).lower() if isinstance(value, bool) else value
    if _PLAIN.fullmatch(text) and not _NOT_TEXT.fullmatch(text):
        return text
    if text.isprintable():
        return "'{}'".format(text.replace("'", "''"))
    return '"{}"'.format("".join(c if c.isprintable() and c not in '"\\' else f"\\U{ord(c):08x}" for c in text))


def _wrapped(value: Any, indent: int) -> str:
    """A long list over several lines."""
    if not isinstance(value, list):
        return flow(value)
    lines = [""]
    for item in map(flow, value):
        if lines[-1] and indent + len(lines[-1]) + len(item) > _WIDTH - 4:
            lines.append("")
        lines[-1] += f"{item}, "
    return f"[{(chr(10) + ' ' * indent).join(map(str.rstrip, lines)).removesuffix(',')}]"


def _review(doubts: str | Iterable[str]) -> str:
    text = one_line(doubts if isinstance(doubts, str) else " ".join(doubts))
    return f"  {REVIEW} {text}" if text else ""


def _keys_of(name: str, entry: Entry) -> dict[str, Any]:
    keys = entry.keys | ({} if entry.header == name else {"column": entry.header})
    return {key: keys[key] for key in (*_ORDER, *keys) if key in keys}
