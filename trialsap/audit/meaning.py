"""A plan's parts as plain values that are equal when they mean the same, however they were written."""

import ast
from collections.abc import Mapping
from typing import Any

from trialsap.core.spec import Spec
from trialsap.core.wording import number_text
from trialsap.expr import ExpressionError, parse
from trialsap.methods import methods
from trialsap.plan.data_variable import VariableSpec, to_number
from trialsap.plan.derived import Formula
from trialsap.plan.outputs.formats import Formats
from trialsap.plan.sections import Step

_EXPRESSIONS = frozenset({"expr", "where", "when", "require", "count", "percent_with", "exclude", "details"})
_UNORDERED = frozenset({"adjust", "adjust_cost", "adjust_effect", "strata", "predictors", "missing", "covariates"})
_MIRRORED: dict[type, type] = {ast.Gt: ast.Lt, ast.GtE: ast.LtE}


class Expression:
    """An expression's text. Spacing, quotes, brackets and the order of interchangeable operands do not count."""

    def __init__(self, text: str) -> None:
        self.text = " ".join(text.split())
        try:
            tree = parse(text)
        except ExpressionError:
            tree = ast.Constant(self.text)
        self.form = _form(tree)
        self.names = {ast.unparse(node) for node in ast.walk(tree) if isinstance(node, ast.Name | ast.Attribute)}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and self.form == other.form

    def __hash__(self) -> int:
        return hash(self.form)

    def __str__(self) -> str:
        return self.text


class Keys(dict[Any, Any]):
    """The keys of a model that do not have their `defaults`."""

    defaults: Mapping[str, Any] = {}


class Ordered(dict[Any, Any]):
    """A map whose order counts, as that of levels and cases does."""


def meaning(value: Any, key: str = "") -> Any:
    """`key` is the one under which the value stands."""
    if isinstance(value, Spec):
        return _keys(value)
    if isinstance(value, dict):
        return {
            name: meaning(item, key if key in _EXPRESSIONS | {"covariates"} else "") for name, item in value.items()
        }
    if isinstance(value, list | tuple):
        items = [meaning(item) for item in value]
        return sorted(items, key=str) if key in _UNORDERED else items
    if isinstance(value, str):
        return Expression(value) if key in _EXPRESSIONS else " ".join(value.split())
    return value


def _keys(spec: Spec) -> Keys:
    keys = Keys()
    keys.defaults = defaults = {}
    for name, field in type(spec).model_fields.items():
        key, value = field.alias or name, getattr(spec, name)
        default = None if field.is_required() else field.get_default(call_default_factory=True)
        defaults[key] = meaning(default) if not isinstance(default, Spec) else None
        overrides = name in spec.model_fields_set and (isinstance(spec, Formats) or name == "reveals_arm")
        if name != "like" and (value != default or overrides):
            keys[key] = meaning(value, key)
    if isinstance(spec, Formula):
        if spec.cases:
            keys["cases"] = Ordered({Expression(when): Expression(then) for when, then in spec.cases.items()})
        if isinstance(spec.levels, dict):
            keys["levels"] = Ordered({label: Expression(when) for label, when in spec.levels.items()})
    if isinstance(spec, VariableSpec) and spec.levels:
        coded = any(code != label for code, label in spec.levels.items())
        keys["levels"] = list(spec.var_type.levels)
        keys.update({"codes": dict(spec.levels)} if coded else {})
    if isinstance(spec, Step):
        keys.update({name: _option(value, name) for name, value in (spec.model_extra or {}).items()})
        fields = methods()[spec.use].options.model_fields if spec.use in methods() else {}
        defaults.update({name: one.default for name, one in fields.items() if isinstance(one.default, str | float)})
    return keys


def _option(value: Any, key: str = "") -> Any:
    """An option of a method as it was typed."""
    if isinstance(value, dict):
        return {name: _option(item, name) for name, item in value.items()}
    if isinstance(value, list) or (key in _UNORDERED and value not in ("none", None)):
        items = [_option(item) for item in (value if isinstance(value, list) else [value])]
        return sorted(items, key=str) if key in _UNORDERED else items
    number = to_number(value) if isinstance(value, str) else None
    return value if number is None else number


def frozen(value: Any, without: frozenset[str] = frozenset()) -> Any:
    """A meaning that can be hashed and compared, less some keys of its models.

    Where labels are left out, so are the words of a population's reasons for exclusion.
    """
    if isinstance(value, Keys) and "label" in without and isinstance(value.get("exclude"), dict):
        value = Keys(value, exclude=frozenset(value["exclude"].values()))
    if isinstance(value, dict):
        items = [(k, frozen(v, without)) for k, v in value.items() if not (isinstance(value, Keys) and k in without)]
        return tuple(items) if isinstance(value, Ordered) else frozenset(items)
    return tuple(frozen(item, without) for item in value) if isinstance(value, list | tuple) else value


def said(value: Any) -> str:
    """A meaning in words, on one line."""
    if isinstance(value, dict):
        nested = {key: f"({said(item)})" if isinstance(item, dict) else said(item) for key, item in value.items()}
        if isinstance(value, Keys) and len(value) == 1 and value.keys() & {"variable", "outcome", "expr", "use"}:
            return next(iter(nested.values()))
        return "; ".join(f"{key}: {words}" for key, words in nested.items()) or "nothing"
    if isinstance(value, list):
        several = (isinstance(item, dict) and ": " in said(item) for item in value)
        return ", ".join(f"({said(v)})" if s else said(v) for v, s in zip(value, several, strict=True)) or "none"
    if isinstance(value, bool):
        return str(value).lower()
    return number_text(value) if isinstance(value, float) else "not stated" if value in (None, "") else str(value)


def _form(node: Any) -> str:
    if isinstance(node, ast.Constant):
        return repr(node.value if isinstance(node.value, str) else float(node.value))  # type: ignore[arg-type]
    if isinstance(node, ast.BoolOp | ast.Compare):
        operator = type(node.op) if isinstance(node, ast.BoolOp) else ast.And
        operands = sorted(_operands(node, operator))
        return operands[0] if len(operands) == 1 else f"{operator.__name__}({', '.join(operands)})"
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Mult):
        return f"{type(node.op).__name__}({', '.join(sorted([_form(node.left), _form(node.right)]))})"
    if isinstance(node, ast.Call):
        return f"{_form(node.func)}({', '.join([*map(_form, node.args), *sorted(map(_form, node.keywords))])})"
    if isinstance(node, ast.AST):
        return f"{type(node).__name__}({', '.join(_form(value) for _, value in ast.iter_fields(node))})"
    return f"[{', '.join(map(_form, node))}]" if isinstance(node, list) else str(node)


def _operands(node: ast.expr, operator: type) -> list[str]:
    """Those of a run of `and`, or of `or`. A chain of comparisons is a run of `and`."""
    if isinstance(node, ast.BoolOp) and isinstance(node.op, operator):
        return [form for value in node.values for form in _operands(value, operator)]
    if isinstance(node, ast.Compare) and operator is ast.And:
        sides = [node.left, *node.comparators]
        return [_comparison(sides[at], type(sign), sides[at + 1]) for at, sign in enumerate(node.ops)]
    return [_form(node)]


def _comparison(left: ast.expr, sign: type, right: ast.expr) -> str:
    sides = [_form(left), _form(right)]
    if isinstance(right, ast.List):
        sides[1] = str(sorted(map(_form, right.elts)))
    elif sign in _MIRRORED:
        sign, sides = _MIRRORED[sign], sides[::-1]
    elif sign in (ast.Eq, ast.NotEq):
        sides.sort()
    return f"{sign.__name__}({', '.join(sides)})"
