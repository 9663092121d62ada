"""From the text of a definition to a checked tree. A call of a rule is replaced by the rule, on its arguments."""

import ast
import math
from collections.abc import Callable, Mapping, Sequence

from trialsap.core.problems import suggest
from trialsap.core.spec import KeyPath
from trialsap.expr import operators
from trialsap.expr.calls import call
from trialsap.expr.context import Body, Context
from trialsap.expr.functions.lookups import lookup_named
from trialsap.expr.kinds import condition, conformed, single
from trialsap.expr.nodes import Node, constant, label
from trialsap.expr.registry import FUNCTIONS
from trialsap.expr.syntax import DEEPEST, ExpressionError, parse, quote

LARGEST = 20_000
"""The most operations in a definition, once its rules are written out."""

_CONSTANTS = {"true": (1, "boolean"), "false": (0, "boolean"), "none": (math.nan, "none")}
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_COMPARISONS = {ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}
_ELSEWHERE = {
    "ifelse": "a choice as 'a if condition else b'",
    "ln": "log(x)",
    "isna": "missing(x)",
    "is_missing": "missing(x)",
    "lag": "previous(x)",
    "lead": "next(x)",
    "cumsum": "running_sum(x)",
    "pmin": "least(a, b)",
    "pmax": "greatest(a, b)",
    "len": "count(table)",
    "int": "floor(x)",
}


class _TooLarge(Exception):
    pass


def compile_body(context: Context, body: Body, arguments: Mapping[str, Node] | None = None) -> Node:
    """A definition's tree. Its type is settled only if the body declares one. Raises ExpressionError or Pending."""
    try:
        return _Compiler(context, arguments or {}).body(body)
    except _TooLarge:
        limits = f"{LARGEST:,} operations, or {DEEPEST} inside one another"
        raise ExpressionError(f"with its rules written out it has more than {limits}. Define it in parts.") from None


def unknown_function(name: str, rules: Mapping[str, Body]) -> str:
    hint = f" Write {_ELSEWHERE[name]}." if name in _ELSEWHERE else suggest(name, [*FUNCTIONS, *rules])
    return f"no function or rule '{name}'.{hint}"


class _Compiler:
    def __init__(self, context: Context, arguments: Mapping[str, Node]) -> None:
        self.context, self.arguments = context, arguments
        self.open_rules: list[str] = []
        self.size = self.depth = 0

    def body(self, body: Body) -> Node:
        outer, self.context.listed = self.context.listed, body.labels
        if body.expr is not None:
            node = self._parts([(("expr",), body.expr, self._result)])[0]
        elif body.cases:
            node = self._cases(body.cases)
        else:
            node = self._levels(body.conditions)
        self.context.listed = outer
        if body.kind or body.labels:
            return conformed(node, body.kind or "category", body.labels, self.context.zone)
        return node

    def _parts(self, parts: Sequence[tuple[KeyPath, str, Callable[[str], Node]]]) -> list[Node]:
        """Check every part, so that the faults of all are reported together."""
        nodes, faults = [], []
        for path, text, check in parts:
            state = self.depth, self.arguments, self.context.listed, list(self.open_rules)
            try:
                nodes.append(check(text))
            except ExpressionError as fault:
                self.depth, self.arguments, self.context.listed, self.open_rules = state
                fault.path = path
                faults.append(fault)
        if faults:
            faults[0].others = faults[1:]
            raise faults[0]
        return nodes

    def _test(self, text: str) -> Node:
        if text == "else":
            raise ExpressionError("'else' stands last, after at least one condition. Move it.")
        return condition(self.visit(parse(text)))

    def _result(self, text: str) -> Node:
        """YAML takes the quotes off a value that is one label, so a listed label needs none."""
        words = self.context.vocabulary
        is_name = text in self.arguments or text in words.variables or text in words.pending
        return label(text) if text in self.context.listed and not is_name else self.visit(parse(text))

    def _case_result(self, text: str) -> Node:
        try:
            return single(self._result(text))
        except ExpressionError as fault:
            if str(fault) and text[:1].isupper() and text.replace(" ", "").isalnum():
                raise ExpressionError(f"{fault} If it is a label, list the labels under 'levels'.") from None
            raise

    def _cases(self, cases: Mapping[str, str]) -> Node:
        tests = list(cases)[:-1] if len(cases) > 1 and list(cases)[-1] == "else" else list(cases)
        nodes = self._parts(
            [
                *((("cases", test), test, self._test) for test in tests),
                *((("cases", test), text, self._case_result) for test, text in cases.items()),
            ]
        )
        return operators.choice(self.context, nodes[: len(tests)], nodes[len(tests) :])

    def _levels(self, conditions: Mapping[str, str]) -> Node:
        tests = list(conditions.items())
        if len(tests) > 1 and tests[-1][1] == "else":
            tests.pop()
        nodes = self._parts([(("levels", name), test, self._test) for name, test in tests])
        labels = tuple(conditions)
        return operators.choice(
            self.context, nodes, [constant(code, "category", labels) for code in range(len(labels))]
        )

    def visit(self, tree: ast.expr) -> Node:
        self.size, self.depth = self.size + 1, self.depth + 1
        if self.size > LARGEST or self.depth > DEEPEST + 1:
            raise _TooLarge
        visitor = getattr(self, f"_{type(tree).__name__.lower()}", None)
        if visitor is None:
            hint = "Write a list in square brackets, and a decimal with a point" if isinstance(tree, ast.Tuple) else ""
            raise ExpressionError(f"{quote(tree)} is not part of the language. {hint or 'Rewrite it'}.")
        node: Node = visitor(tree)
        if node.depth > DEEPEST * 3 // 2:
            raise _TooLarge
        self.depth -= 1
        if node.source is None:
            node.source = tree
        return node

    def _constant(self, tree: ast.Constant) -> Node:
        if isinstance(tree.value, int | float):
            return constant(tree.value, "integer" if isinstance(tree.value, int) else "number")
        return label(str(tree.value))

    def _name(self, tree: ast.Name) -> Node:
        if tree.id in _CONSTANTS:
            return constant(*_CONSTANTS[tree.id])
        return self.arguments.get(tree.id) or self.context.named(tree.id)

    def _attribute(self, tree: ast.Attribute) -> Node:
        if not isinstance(tree.value, ast.Name):
            raise ExpressionError(f"no variable {quote(tree)}. A dot stands between a table and its variable.")
        argument = self.arguments.get(tree.value.id)
        table = argument.value if argument and argument.kind == "table" else tree.value.id
        return self.context.named(f"{table}.{tree.attr}")

    def _list(self, tree: ast.List) -> Node:
        return operators.combined(self.context, "list", "list", [single(self.visit(item)) for item in tree.elts])

    def _binop(self, tree: ast.BinOp) -> Node:
        return operators.arithmetic(
            self.context, _SIGNS[type(tree.op)], [self.visit(tree.left), self.visit(tree.right)]
        )

    def _unaryop(self, tree: ast.UnaryOp) -> Node:
        operand = self.visit(tree.operand)
        if isinstance(tree.op, ast.Not):
            return operators.logic(self.context, "not", [operand])
        node = operators.arithmetic(self.context, "negative" if isinstance(tree.op, ast.USub) else "same", [operand])
        return constant(0 - operand.value[0], node.kind) if (node.op, operand.op) == ("negative", "constant") else node

    def _boolop(self, tree: ast.BoolOp) -> Node:
        word = "and" if isinstance(tree.op, ast.And) else "or"
        return operators.logic(self.context, word, [self.visit(operand) for operand in tree.values])

    def _compare(self, tree: ast.Compare) -> Node:
        sides = [self.visit(side) for side in (tree.left, *tree.comparators)]
        if len(sides) > 2 or type(tree.ops[0]) not in _COMPARISONS:
            sides = [operators.shared(side) for side in sides]
        tests = []
        for sign, left, right in zip(tree.ops, sides, sides[1:], strict=False):
            if type(sign) in _COMPARISONS:
                tests.append(operators.comparison(self.context, _COMPARISONS[type(sign)], left, right))
            else:
                found = operators.among(self.context, left, right)
                self.size += len(right.args)
                tests.append(found if isinstance(sign, ast.In) else operators.logic(self.context, "not", [found]))
        return tests[0] if len(tests) == 1 else operators.logic(self.context, "and", tests)

    def _ifexp(self, tree: ast.IfExp) -> Node:
        return operators.choice(self.context, [self.visit(tree.test)], [self.visit(tree.body), self.visit(tree.orelse)])

    def _call(self, tree: ast.Call) -> Node:
        words = self.context.vocabulary
        name = tree.func.id if isinstance(tree.func, ast.Name) else quote(tree.func).strip("'")
        if name not in FUNCTIONS and name not in words.rules:
            raise ExpressionError("" if name in words.broken else unknown_function(name, words.rules))
        if name == "lookup" and tree.args:
            placed = [self._lookup(tree.args[0]), *(self.visit(argument) for argument in tree.args[1:])]
        elif name in FUNCTIONS and any(parameter.repeats for parameter in FUNCTIONS[name].parameters):
            placed = [self.visit(item) for argument in tree.args for item in self._items(argument)]
        else:
            placed = [self.visit(argument) for argument in tree.args]
        named = {word.arg or "**": self.visit(word.value) for word in tree.keywords}
        if len(named) < len(tree.keywords):
            raise ExpressionError(f"{name} is given the same option twice. Remove one.")
        if name in words.rules:
            return self._rule(name, placed, named)
        return call(self.context, FUNCTIONS[name], placed, named)

    def _items(self, tree: ast.expr) -> list[ast.expr]:
        """The items of a family, or else the argument itself."""
        name = ast.unparse(tree) if isinstance(tree, ast.Name | ast.Attribute) else ""
        hidden = name.partition(".")[0] in self.arguments
        items = () if hidden else self.context.vocabulary.families.get(name, ())
        return [parse(item) for item in items] or [tree]

    def _lookup(self, tree: ast.expr) -> Node:
        if isinstance(tree, ast.Name) and tree.id not in self.arguments:
            return lookup_named(self.context, tree.id)
        node = self.visit(tree)
        return lookup_named(
            self.context, node.levels[0] if node.kind == "label" and node.op == "constant" else quote(tree)
        )

    def _rule(self, name: str, placed: Sequence[Node], named: Mapping[str, Node]) -> Node:
        rule = self.context.vocabulary.rules[name]
        given = {**dict(zip(rule.parameters, placed, strict=False)), **named}
        if len(placed) + len(named) != len(rule.parameters) or set(given) != set(rule.parameters):
            raise ExpressionError(f"the arguments do not match the rule. Write {name}({', '.join(rule.parameters)}).")
        if name in self.open_rules:
            raise ExpressionError(f"the rule {name} calls itself. Define it without itself.")
        self.context.rules[name] = None
        outer, self.arguments = self.arguments, {key: operators.shared(node) for key, node in given.items()}
        self.open_rules.append(name)
        self.depth += 2
        try:
            node = self.body(rule)
        except ExpressionError as fault:
            raise type(fault)(str(fault) and f"in the rule {name}, {fault}") from None
        self.depth -= 2
        self.open_rules.pop()
        self.arguments = outer
        return node
