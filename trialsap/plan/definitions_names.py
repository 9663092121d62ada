"""The names that a plan's expressions may use: its tables, rules and lookups, each checked in itself."""

import ast
from collections.abc import Iterator, Mapping
from typing import Any

from trialsap.core.columns import table_of
from trialsap.core.problems import suggest
from trialsap.core.spec import KeyPath
from trialsap.expr import ExpressionError, parse
from trialsap.expr.compiler import unknown_function
from trialsap.expr.context import Body, Context, LookupFacts, Pending, TableFacts, Vocabulary
from trialsap.expr.functions.lookups import given_values, lookup_named
from trialsap.expr.literals import number_in
from trialsap.expr.registry import FUNCTIONS
from trialsap.expr.syntax import RESERVED
from trialsap.expr.texts import plain
from trialsap.plan.data import DataSpec
from trialsap.plan.derived import Definition, Formula, Lookup, PopulationSpec, Rule
from trialsap.plan.findings import Findings


def body_of(spec: Formula) -> Body:
    conditions = spec.levels if isinstance(spec.levels, dict) else {}
    parameters = tuple(spec.parameters) if isinstance(spec, Rule) else ()
    return Body(spec.expr, spec.cases or {}, conditions, tuple(spec.levels or ()), spec.type, parameters)


def report(fault: ExpressionError, path: KeyPath, findings: Findings, *, within: bool = True) -> None:
    """`within` adds to the path the part of the definition that has the fault."""
    for one in (fault, *fault.others):
        inner = (*path, *one.path)
        if str(one):
            written = within and (one.path != ("expr",) or inner in findings.source.places)
            findings.error(inner if written else path, str(one))


def vocabulary_of(
    data: DataSpec,
    derived: Mapping[str, Definition],
    rules: Mapping[str, Rule],
    lookups: Mapping[str, Lookup],
    populations: Mapping[str, PopulationSpec],
    findings: Findings,
) -> Vocabulary:
    """Every derived variable whose name is sound is `pending`. A faulty entry is reported, and marked as broken."""
    words = Vocabulary(data.declared(), populations=tuple(populations), id=data.id or "id", zone=data.timezone)
    words.broken, words.families = findings.broken, data.families

    def sound(path: KeyPath, fault: str) -> bool:
        if fault:
            findings.error(path, fault)
            findings.broken.add(str(path[1]))
        return not fault

    words.pending = {name for name in derived if sound(("derived", name), _derived_name_fault(name, data, words))}
    words.tables = {name: _table(name, data, words, findings) for name in data.tables}
    words.lookups = {
        name: facts for name, spec in lookups.items() if (facts := _lookup(name, spec, words, findings)) is not None
    }
    named = {name: body_of(rule) for name, rule in rules.items() if sound(("rules", name), _rule_fault(name, rule))}
    words.rules = named
    faulty = [name for name, body in named.items() if not _rule_is_sound(name, body, words, findings)]
    findings.broken.update(faulty)
    words.rules = {name: body for name, body in named.items() if name not in faulty}
    return words


def _name_fault(name: str) -> str:
    if name in RESERVED:
        return f"'{name}' is a word of the language. Choose another name."
    if not name.isidentifier():
        return f"'{name}' cannot be a name in expressions. Use letters, digits and _, starting with a letter."
    return ""


def _derived_name_fault(name: str, data: DataSpec, words: Vocabulary) -> str:
    table = table_of(name)
    if table is not None and table not in data.tables:
        return f"no table '{table}'.{suggest(table, data.tables)}"
    if name in words.variables or name == data.id:
        return f"'{name}' is already read from the data. Give the derived variable another name."
    if name in data.tables:
        return f"'{name}' already names a table. Give the variable another name."
    return _name_fault(name if table is None else name.partition(".")[2])


def _table(name: str, data: DataSpec, words: Vocabulary, findings: Findings) -> TableFacts:
    spec = data.tables[name]
    if spec.time is None:
        return TableFacts(spec.linked, None)
    time = f"{name}.{spec.time}"
    if time not in words.variables and time not in words.pending and time not in findings.broken:
        own = [
            other.partition(".")[2] for other in (*words.variables, *sorted(words.pending)) if table_of(other) == name
        ]
        findings.error(
            ("data", "tables", name, "time"), f"no variable '{spec.time}' in {name}.{suggest(spec.time, own)}"
        )
        findings.broken.add(time)
    return TableFacts(spec.linked, time)


def _rows(values: Any, keys: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    if isinstance(values, str):
        yield (*keys, values)
    else:
        for key, value in values.items():
            yield from _rows(value, (*keys, key))


def _lookup(name: str, spec: Lookup, words: Vocabulary, findings: Findings) -> LookupFacts | None:
    path, before = ("lookups", name), len(findings.errors)
    if fault := _name_fault(name):
        findings.error(path, fault)
    if spec.values:
        facts = LookupFacts(rows=tuple(_rows(spec.values)), otherwise=spec.otherwise)
        _check_given(facts, (*path, "values"), words, findings)
    else:
        columns = tuple(f"{spec.table}.{column}" for column in (*spec.keys, spec.value))
        facts = LookupFacts(columns=columns, otherwise=spec.otherwise)
        if findings.known((*path, "table"), "table", str(spec.table), words.tables):
            if words.tables[str(spec.table)].linked:
                findings.error((*path, "table"), f"{spec.table} is about participants. Give it 'linked: false'.")
            for column in columns:
                place = (*path, "value" if column is columns[-1] else "keys")
                findings.known(place, "variable", column, [*words.variables, *sorted(words.pending)])
    if len(findings.errors) == before:
        return facts
    findings.broken.add(name)
    return None


def _check_given(facts: LookupFacts, path: KeyPath, words: Vocabulary, findings: Findings) -> None:
    seen: dict[tuple[str | float, ...], tuple[str, ...]] = {}
    for row in facts.rows:
        keys = row[:-1]
        same = seen.setdefault(tuple(plain(key) if (n := number_in(key)) is None else n for key in keys), keys)
        if same is not keys:
            findings.error((*path, *keys), f"this is the same key as '{', '.join(same)}'. Remove one.")
    try:
        given_values(facts, words.zone)
    except ExpressionError as fault:
        findings.error(path, f"the values must be of one type. {fault}")


def _rule_fault(name: str, rule: Rule) -> str:
    if name in FUNCTIONS:
        return f"'{name}' is a function of the language. Give the rule another name."
    if len(set(rule.parameters)) < len(rule.parameters):
        return "a parameter is listed twice. Remove one."
    return next(filter(None, map(_name_fault, [name, *rule.parameters])), "")


def _texts(body: Body) -> Iterator[tuple[KeyPath, str]]:
    if body.expr is not None:
        yield ("expr",), body.expr
    for test, value in body.cases.items():
        yield from ((("cases", test), text) for text in (test, value))
    for label, test in body.conditions.items():
        yield ("levels", label), test


def _rule_is_sound(name: str, body: Body, words: Vocabulary, findings: Findings) -> bool:
    """Syntax and names are checked here. Types depend on the arguments, and are checked at each call."""
    sound = True
    for path, text in _texts(body):
        try:
            if text != "else" and text not in body.labels:
                _check_names(parse(text), body, words)
        except ExpressionError as fault:
            report(fault, ("rules", name, *path), findings)
            sound = False
    return sound


def _check_names(tree: ast.AST, body: Body, words: Vocabulary) -> None:
    children = list(ast.iter_child_nodes(tree))
    if isinstance(tree, ast.Call) and isinstance(tree.func, ast.Name):
        name, children = tree.func.id, children[1:]
        if name not in FUNCTIONS and name not in words.rules:
            raise ExpressionError("" if name in words.broken else unknown_function(name, words.rules))
        if name == "lookup" and children and isinstance(first := children[0], ast.Name):
            if first.id not in body.parameters:
                lookup_named(Context(words), first.id)
            children = children[1:]
    elif isinstance(tree, ast.Name | ast.Attribute):
        name = ast.unparse(tree)
        if name.partition(".")[0] not in (*body.parameters, *RESERVED) and name not in words.families:
            _check_name(name, body, words)
        return
    for child in children:
        _check_names(child, body, words)


def _check_name(name: str, body: Body, words: Vocabulary) -> None:
    try:
        Context(words).named(name)
    except Pending:
        return
    except ExpressionError as fault:
        hint = suggest(name, body.parameters)
        raise (ExpressionError(f"no parameter '{name}'.{hint}") if hint.startswith(" Did") else fault) from None
