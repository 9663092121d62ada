"""Conditions on a whole analysis: expressions that may also read facts of the outcome, and earlier results."""

import ast
import copy
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from trialsap.core.problems import suggest
from trialsap.core.results import MAIN
from trialsap.core.spec import KeyPath
from trialsap.core.wording import number_text
from trialsap.expr import ExpressionError, parse
from trialsap.expr.nodes import ONE, Node
from trialsap.plan.definitions import Definitions
from trialsap.plan.definitions_steps import VariableStep
from trialsap.plan.design import DESIGN
from trialsap.plan.findings import Findings

CHECK_FACTS = {f"{check}_p": check for check in ("normality", "proportional_hazards", "proportional_odds")}
"""The p-value of each model check, as a fact."""

FACTS = {
    "n": None,
    "missing_share": None,
    "events": ("binary", "survival", "rate"),
    "fewest_events": ("binary", "survival", "rate"),
    "mean": ("continuous", "rate"),
    "sd": ("continuous", "rate"),
}
"""What `this.` reads of the outcome in its population, with the forms of outcome that have it."""

RESULT_FUNCTIONS = {"estimate": "value", "lower_limit": "lower", "upper_limit": "upper", "p_value": "p"}
THIS = "this"
_KEYWORDS = ("analysis", "arm", "statistic", "time")


@dataclass(frozen=True)
class Reference:
    """A number of an earlier result. What is left empty is the first that the outcome has.

    `own` where the plan wrote `this` for the outcome.
    """

    column: str
    outcome: str
    method: str = ""
    analysis: str = MAIN
    arm: str = ""
    statistic: str = ""
    time: str = ""
    own: bool = False

    @property
    def smallest(self) -> bool:
        """Whether several times or arms give their smallest value, where otherwise the plan must name one."""
        return self.own and self.column == "p"


THRESHOLD = Reference("value", "", analysis=DESIGN, statistic="threshold")
"""What `threshold()` reads: the p-value that the monitoring asks for at this run's look."""

Input = str | Reference
"""A fact's name, or an earlier result."""


@dataclass(frozen=True, eq=False)
class Condition:
    text: str
    path: KeyPath
    tree: ast.expr
    inputs: tuple[Input, ...]
    outcome: str = THIS

    def about(self, outcome: str) -> "Condition":
        """With this outcome in place of `this`."""
        return replace(self, inputs=tuple(_about(item, outcome) for item in self.inputs), outcome=outcome)

    @property
    def references(self) -> list[Reference]:
        return [item for item in self.inputs if isinstance(item, Reference)]

    @property
    def facts(self) -> list[str]:
        return [item for item in self.inputs if isinstance(item, str)]

    def filled(self, value_of: Callable[[Input], float | None]) -> str:
        """An ordinary expression, with the numbers written in."""
        filler = _Filler(lambda item: value_of(_about(item, self.outcome)))
        return ast.unparse(filler.visit(copy.deepcopy(self.tree)))


def _about(item: Input, outcome: str) -> Input:
    return replace(item, outcome=outcome) if isinstance(item, Reference) and item.own else item


def compile_condition(text: str, path: KeyPath, definitions: Definitions, findings: Findings) -> Condition | None:
    """Check a condition's syntax and types. Its facts and references are checked against each analysis later."""
    inputs: dict[Input, None] = {}

    def record(item: Input) -> float:
        inputs[item] = None
        return 0.5

    try:
        tree = parse(text)
        plain = _Filler(record).visit(copy.deepcopy(tree))
    except (ExpressionError, _Malformed) as error:
        findings.error(path, str(error))
        return None
    if definitions.check_expression(ast.unparse(plain), path, findings, kinds=["boolean"]) is None:
        return None
    if part := _per_participant(definitions.compiled(ast.unparse(plain))[0], definitions):
        name = part.value[0]
        message = f"'{name}' differs between participants, and this needs one answer. Use, say, overall_mean({name})."
        findings.error(path, message)
        return None
    return Condition(text, path, tree, tuple(inputs))


def _per_participant(node: Node, definitions: Definitions) -> Node | None:
    """A part of the expression whose value can differ between participants."""
    if node.scope == ONE:
        return None
    if node.op == "variable":
        step = definitions.steps.get(node.value[0])
        return None if isinstance(step, VariableStep) and not _per_participant(step.node, definitions) else node
    parts = (*node.args, *node.options.values())
    return next(filter(None, (_per_participant(part, definitions) for part in parts)), None)


class _Malformed(Exception):
    pass


class _Filler(ast.NodeTransformer):
    def __init__(self, value_of: Callable[[Input], float | None]) -> None:
        self._value_of = value_of

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if getattr(node.value, "id", "") != THIS:
            return node
        if node.attr not in FACTS and node.attr not in CHECK_FACTS:
            raise _Malformed(f"no fact 'this.{node.attr}'.{suggest(node.attr, [*FACTS, *CHECK_FACTS])}")
        return self._number(node.attr)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        function = getattr(node.func, "id", "")
        if function == THRESHOLD.statistic:
            if node.args or node.keywords:
                raise _Malformed("write threshold(), with nothing in the brackets.")
            return self._number(THRESHOLD)
        if function not in RESULT_FUNCTIONS:
            return self.generic_visit(node)
        words = {word.arg or "": _word(word.value, function) for word in node.keywords}
        if len(node.args) not in (1, 2) or set(words) - set(_KEYWORDS):
            raise _Malformed(
                f"write {function}(outcome) or {function}(outcome, method), with {'=, '.join(_KEYWORDS)}=."
            )
        names = [_word(argument, function) for argument in node.args]
        keys: dict[str, Any] = {**dict(zip(("outcome", "method"), names, strict=False)), **words}
        return self._number(Reference(RESULT_FUNCTIONS[function], **keys, own=names[0] == THIS))

    def _number(self, item: Input) -> ast.expr:
        value = self._value_of(item)
        return ast.parse("0.0 if false else none" if value is None else repr(float(value)), mode="eval").body


def _word(node: ast.expr, function: str) -> str:
    if isinstance(node, ast.Name):
        return node.id
    if isinstance(node, ast.Constant) and isinstance(node.value, str | int | float):
        return node.value if isinstance(node.value, str) else number_text(node.value)
    raise _Malformed(f"{function} takes names from the plan, not '{ast.unparse(node)}'.")
