"""From an expression's text to its syntax tree. Python's parser reads it, and nothing ever runs it."""

import ast
import keyword
import re
from functools import lru_cache
from itertools import pairwise

from trialsap.core.spec import KeyPath

LONGEST = 10_000
"""The most characters in an expression."""
DEEPEST = 100
"""The most operations inside one another."""
RESERVED = frozenset({"and", "or", "not", "in", "if", "else", "true", "false", "none"})

_TOKEN = re.compile(
    r"""\s*(?:
      (?P<label>"[^"]*"|'[^']*'|[“„”][^“”"]*[”“"]|"[^"“”]*[”“]|[‘’](?:[^‘’']|’(?=\w))*[’'])
    | (?P<date>[0-9]{4}-[0-9]{2}-[0-9]{2}(?![\w.]))
    | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    | (?P<name>[^\W\d]\w*)
    | (?P<sign>\*\*|[<>=!]=|=[<>]|<>|//|%in%|\S)
    )""",
    re.VERBOSE,
)
_PASTED = {"≥": ">=", "⩾": ">=", "≤": "<=", "⩽": "<=", "≠": "!=", "−": "-", "–": "-", "×": "*", "÷": "/"}
_SIGNS = frozenset(["+", "-", "*", "/", "**", "<", ">", "<=", ">=", "==", "!=", "=", "(", ")", "[", "]", ",", "."])
_UNCLOSED = "a quotation mark is not closed. Close it."
_INSTEAD = {
    "&": "write 'and' for '&'.",
    "|": "write 'or' for '|'.",
    "!": "write 'not' for '!'.",
    "~": "write 'not' for '~'.",
    "^": "write a power with '**', not '^'.",
    "<>": "write '!=' for '<>'.",
    "=<": "write '<=' for '=<'.",
    "=>": "write '>=' for '=>'.",
    "%": "'%' has no meaning here. Write 5% as 0.05, and a remainder as mod(a, b).",
    "%in%": "write 'x in [1, 2]' for 'x %in% c(1, 2)'.",
    "//": "write floor(a / b) for 'a // b'.",
    **dict.fromkeys("\"'“”‘’„", _UNCLOSED),
}
_WORDS_INSTEAD = {
    "is": "Write missing(x), or compare with ==.",
    "then": "Write a choice as 'a if condition else b'.",
    "between": "Write a range as '1 <= x <= 5'.",
    **{word.upper(): f"Write '{word}' in lower case." for word in ("and", "or", "not", "in", "if", "else")},
}


class ExpressionError(Exception):
    """A fault in an expression. `path` leads to it within a definition; `others` are that definition's other faults.

    One with no message follows from a fault that was reported elsewhere.
    """

    def __init__(self, message: str = "") -> None:
        super().__init__(message)
        self.path: KeyPath = ()
        self.others: list[ExpressionError] = []


@lru_cache(maxsize=4096)
def parse(text: str) -> ast.expr:
    """The tree of an expression, within the limits of size and depth. It is shared, so copy it before changing it."""
    if len(text) > LONGEST:
        raise ExpressionError(f"the expression has more than {LONGEST:,} characters. Define it in parts.")
    names: dict[str, str] = {}
    tokens = [
        _token(str(found.lastgroup), found[found.lastgroup or 0], names) for found in _TOKEN.finditer(text.strip())
    ]
    if not tokens:
        raise ExpressionError("the expression is empty. Write one, or none for a missing value.")
    if any(first[0] in "'\"" and second[0] in "'\"" for first, second in pairwise(tokens)):
        raise ExpressionError(f"cannot read {_short(text)}. Put a comma between two labels.")
    too_deep = ExpressionError(f"the expression has more than {DEEPEST} steps inside one another. Define it in parts.")
    try:
        tree = ast.parse(" ".join(tokens), mode="eval").body
    except (RecursionError, MemoryError):
        raise too_deep from None
    except SyntaxError as error:
        if "too many nested" in error.msg:
            raise too_deep from None
        words = [names.get(token, token) for token in tokens]
        raise ExpressionError(f"cannot read {_short(text)}. {_advice(words)}") from None
    if len(tokens) > DEEPEST and _depth(tree) > DEEPEST:
        raise too_deep
    if names:
        _restore(tree, names)
    return tree


def _token(kind: str, text: str, names: dict[str, str]) -> str:
    """A token as Python spells it. A name that Python would refuse or alter gets a stand-in, kept in `names`."""
    if kind == "label":
        return ascii(text[1:-1])
    if kind == "date":
        return f"date('{text}')"
    if kind == "number":
        if float(text) == float("inf"):
            raise ExpressionError(f"the number {_short(text)} is too large. Correct it.")
        return str(int(float(text))) if text.isdigit() else repr(float(text))
    if kind == "name":
        if text in RESERVED or (text.isascii() and not keyword.iskeyword(text) and not text.startswith("_")):
            return text
        names[stand_in := f"_{len(names)}"] = text
        return stand_in
    sign = _PASTED.get(text, text)
    if sign not in _SIGNS:
        raise ExpressionError(_INSTEAD.get(sign, f"{sign!r} has no meaning in an expression. Remove it."))
    return sign


def _restore(tree: ast.expr, names: dict[str, str]) -> None:
    for node in ast.walk(tree):
        for field in ("id", "attr", "arg"):
            if getattr(node, field, None) in names:
                setattr(node, field, names[getattr(node, field)])


def _depth(tree: ast.expr) -> int:
    depth, level = 0, list[ast.AST]([tree])
    while level := [child for node in level for child in ast.iter_child_nodes(node)]:
        depth += 1
    return depth


def _advice(tokens: list[str]) -> str:
    for opening, closing in ("()", "[]"):
        if tokens.count(opening) != tokens.count(closing):
            return f"Its brackets {opening} and {closing} do not match."
    if word := next((token for token in tokens if token in _WORDS_INSTEAD), None):
        return _WORDS_INSTEAD[word]
    if tokens.count("if") != tokens.count("else") or tokens[0] == "if":
        return "Write a choice as 'a if condition else b'."
    if any(token == "=" and before not in ("where", "by", "to") for before, token in pairwise(tokens)):
        return "Compare with '==', not '='."
    return "Look for a missing operator or comma, or a label without its quotes."


def _short(text: str) -> str:
    text = " ".join(text.split())
    return f"'{text if len(text) <= 80 else text[:77] + '...'}'"


def quote(tree: ast.expr) -> str:
    """A part of an expression, for a message."""
    if isinstance(tree, ast.Constant) and isinstance(tree.value, str):
        return f'"{_short(tree.value)[1:-1]}"'
    return _short(ast.unparse(tree).replace("'", '"'))
