"""A plan's derived variables, populations and checks: type-checked, and in the order in which they can be derived."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from trialsap.core.columns import NUMERIC, Kind, Variable, VarType, default_label, table_of
from trialsap.core.spec import KeyPath
from trialsap.core.wording import listed
from trialsap.expr import ExpressionError
from trialsap.expr.compiler import compile_body
from trialsap.expr.context import Body, Context, Pending, Vocabulary, WrongRows, membership
from trialsap.expr.kinds import NOUNS, condition, conformed, said
from trialsap.expr.nodes import Node, constant, tables_in
from trialsap.expr.operators import choice
from trialsap.plan.data import DataSpec
from trialsap.plan.definitions_names import body_of, report, vocabulary_of
from trialsap.plan.definitions_steps import (
    CheckStep,
    PopulationStep,
    Step,
    VariableStep,
    cycle_message,
    in_order,
    upstream,
)
from trialsap.plan.derived import Check, Definition, Lookup, PopulationSpec, Rule
from trialsap.plan.findings import Findings

ORIGINAL = " as planned"
"""Ends the name under which a redefined variable keeps its original value."""


@dataclass(frozen=True, eq=False)
class Definitions:
    """`steps` are in the order of derivation; a population's is under its `membership` name."""

    data: DataSpec
    vocabulary: Vocabulary
    steps: Mapping[str, Step]
    checks: tuple[CheckStep, ...] = ()
    originals: Mapping[str, str] = field(default_factory=dict)
    """For each variable of the latest redefinition, the name under which its original value is kept."""
    _compiled: dict[tuple[str, str | None], tuple[Node, tuple[str, ...]]] = field(default_factory=dict)

    @property
    def variables(self) -> dict[str, Variable]:
        """Every variable: those that are read, and then the derived ones in the plan's order."""
        return self.vocabulary.variables

    @property
    def times(self) -> dict[str, str]:
        """The full name of each table's time, where it has one."""
        return {name: table.time for name, table in self.vocabulary.tables.items() if table.time}

    def compiled(self, text: str, table: str | None = None) -> tuple[Node, tuple[str, ...]]:
        """An expression on the participants or a table's rows, and what it reads. Raises ExpressionError."""
        if (text, table) not in self._compiled:
            context = Context(self.vocabulary, table)
            node = context.at_home(compile_body(context, Body(text)))
            node = conformed(node, "boolean" if node.kind == "none" else None, (), context.zone)
            self._compiled[text, table] = node, tuple(context.reads)
        return self._compiled[text, table]

    def check_expression(
        self, text: str, path: KeyPath, findings: Findings, *, table: str | None = None, kinds: Collection[Kind] = ()
    ) -> VarType | None:
        """The type of an expression, which must be among `kinds` if any are given; or None, with its fault reported."""
        try:
            node, _ = self.compiled(text, table)
            if kinds and node.kind not in kinds and not (node.kind == "integer" and "number" in kinds):
                raise ExpressionError(
                    f"this must be {listed([NOUNS[kind] for kind in kinds], 'or')}, but {said(node)}."
                )
        except ExpressionError as fault:
            report(fault, path, findings, within=False)
            return None
        return node.type

    def inputs_of(self, text: str) -> set[str]:
        """The variables that a sound expression names, on whichever table it is sound."""
        for table in (None, *self.data.tables):
            try:
                reads = self.compiled(text, table)[1]
            except ExpressionError:
                continue
            behind = upstream(self.steps, reads, given=self.variables)
            return self.variables.keys() & {*reads, *behind}
        return set()

    def upstream(self, names: Iterable[str]) -> set[str]:
        """The variables that these are derived from, directly or not."""
        return self.variables.keys() & upstream(self.steps, names)

    def downstream(self, names: Iterable[str]) -> set[str]:
        """The variables that are derived from these, directly or not."""
        return self.variables.keys() & self.affected(names)

    def affected(self, names: Iterable[str]) -> set[str]:
        """The steps, populations included, that read these, directly or not."""
        reached, found = set(names), set()
        for name, step in self.steps.items():
            if not reached.isdisjoint(step.reads):
                reached.add(name)
                found.add(name)
        return found

    def redefined(
        self, changes: Mapping[str, Definition], path: KeyPath, findings: Findings, *, stream: str = ""
    ) -> "Definitions":
        """With new definitions, each of which keeps its variable's type and knows the original by its own name."""
        steps, variables, originals = dict(self.steps), dict(self.variables), {}
        for name, spec in changes.items():
            if not findings.known((*path, name), "variable", name, self.variables):
                continue
            original = name + ORIGINAL
            while any(original in step.reads for step in self.steps.values()):
                original += ORIGINAL
            try:
                step = _redefinition(self.vocabulary, name, original, spec, (*path, name), stream)
            except ExpressionError as fault:
                report(fault, (*path, name), findings)
                continue
            if name in steps and original in step.reads:
                steps[original] = replace(steps[name], name=original)
            steps[name], originals[name] = step, original
            inputs = frozenset(self.variables.keys() & step.reads)
            variables[name] = replace(variables[name], type=step.node.type, inputs=inputs, derived=True)

        def on_cycle(names: list[str]) -> None:
            changed = next((name for name in names if name in originals), None)
            findings.error((*path, changed) if changed else path, cycle_message(names))

        vocabulary = replace(self.vocabulary, variables=variables)
        return Definitions(self.data, vocabulary, in_order(steps, self.times, on_cycle), self.checks, originals)


def _variable_step(context: Context, name: str, spec: Definition, body: Body, path: KeyPath) -> VariableStep:
    node = conformed(context.at_home(compile_body(context, body)), None, (), context.zone)
    reads = tuple({**context.reads, **dict.fromkeys(tables_in(context.home))})
    return VariableStep(name, path, spec, node, reads, (name,), context.solitary, tuple(context.rules))


def _redefinition(
    words: Vocabulary, name: str, original: str, spec: Definition, path: KeyPath, stream: str
) -> VariableStep:
    old, body = words.variables[name].type, body_of(spec)
    if new := [text for text in body.labels if text not in old.levels]:
        levels = f"keeps the levels {listed(old.levels)}" if old.levels else f"stays {NOUNS[old.kind]}"
        raise ExpressionError(f"'{new[0]}' is new, and a redefined variable {levels}. Derive another variable instead.")
    if spec.type and spec.type != old.kind and not (spec.type in NUMERIC and old.kind in NUMERIC):
        raise ExpressionError(f"a redefined variable stays {NOUNS[old.kind]}. Remove 'type'.")
    body = replace(body, kind="number" if old.kind == "integer" else old.kind, labels=old.levels)
    step = _variable_step(Context(words, table_of(name), {name: original}), name, spec, body, path)
    whole = old.kind == "integer" and step.node.op == "same" and step.node.args[0].kind == "integer"
    return replace(step, node=step.node.args[0] if whole else step.node, identity=(name, "redefined", stream))


def compile_definitions(
    data: DataSpec,
    derived: Mapping[str, Definition],
    rules: Mapping[str, Rule],
    lookups: Mapping[str, Lookup],
    checks: Mapping[str, Check],
    populations: Mapping[str, PopulationSpec],
    findings: Findings,
) -> Definitions:
    """Check every definition. One with a fault is reported, left out, and named in `findings.broken`."""
    words = vocabulary_of(data, derived, rules, lookups, populations, findings)
    steps: dict[str, Step] = {**_variable_steps(derived, words, findings)}
    words.variables = {name: words.variables[name] for name in (*data.entries(), *derived) if name in words.variables}
    _check_times(data, words, findings)
    for name, spec in populations.items():
        steps[membership(name)] = _population_step(name, spec, words, findings)
    compiled = [step for name, spec in checks.items() if (step := _check_step(name, spec, words, findings))]
    cyclic: set[str] = set()

    def on_cycle(names: list[str]) -> None:
        findings.error(steps[names[0]].path, cycle_message(names))
        cyclic.update(names)

    times = {name: table.time for name, table in words.tables.items() if table.time}
    ordered = in_order(steps, times, on_cycle)
    words.broken = set(findings.broken)
    return Definitions(data, words, {name: step for name, step in ordered.items() if name not in cyclic}, (*compiled,))


def _variable_steps(
    derived: Mapping[str, Definition], words: Vocabulary, findings: Findings
) -> dict[str, VariableStep]:
    """A definition that meets a variable of unknown type waits on the trail until that one is checked."""
    steps: dict[str, VariableStep] = {}
    for root in derived:
        trail = {root: None} if root in words.pending else {}
        while trail:
            name = next(reversed(trail))
            spec, path, settled = derived[name], ("derived", name), [name]
            try:
                step = steps[name] = _variable_step(Context(words, table_of(name)), name, spec, body_of(spec), path)
            except Pending as needed:
                if needed.name not in trail:
                    trail[needed.name] = None
                    continue
                settled = list(trail)[list(trail).index(needed.name) :]
                findings.error(("derived", needed.name), cycle_message(settled) + _time_hint(settled, words))
            except ExpressionError as fault:
                report(fault, path, findings)
            else:
                label, inputs = spec.label or default_label(name), frozenset(words.variables.keys() & step.reads)
                words.variables[name] = Variable(name, step.node.type, label, spec.unit, True, inputs)
            for one in settled:
                del trail[one]
                words.pending.remove(one)
                if one not in steps:
                    findings.broken.add(one)
    return steps


def _time_hint(cycle: list[str], words: Vocabulary) -> str:
    timed = any(table.time in cycle for table in words.tables.values())
    return " A table's time cannot rest on the order of its rows: use min() in place of first()." if timed else ""


def _check_times(data: DataSpec, words: Vocabulary, findings: Findings) -> None:
    for name, table in data.tables.items():
        if time := words.variables.get(f"{name}.{table.time}"):
            path, noun = ("data", "tables", name), NOUNS[time.type.kind]
            if time.type.kind not in (*NUMERIC, "date", "datetime", "ordinal"):
                findings.error((*path, "time"), f"'{table.time}' is {noun}. Name a number, a date or an ordinal.")
            elif table.times and time.type.kind not in NUMERIC:
                findings.error((*path, "times"), f"'times' are numbers, but '{table.time}' is {noun}. Derive a number.")


def _population_step(name: str, spec: PopulationSpec, words: Vocabulary, findings: Findings) -> PopulationStep:
    path, context = ("populations", name), Context(words)

    def test(text: str, *keys: str) -> Node:
        try:
            return conformed(condition(context.at_home(compile_body(context, Body(text)))), "boolean", (), words.zone)
        except ExpressionError as fault:
            report(fault, (*path, *keys), findings, within=False)
            return constant(float("nan"), "boolean")

    if spec.from_ is not None and findings.known((*path, "from"), "population", spec.from_, words.populations):
        context.reads[membership(spec.from_)] = None
    where = None if spec.where is None else test(spec.where, "where")
    exclude = {reason: test(text, "exclude", reason) for reason, text in spec.exclude.items()}
    return PopulationStep(name, path, spec, where, exclude, tuple(context.reads), context.solitary)


def _check_step(name: str, spec: Check, words: Vocabulary, findings: Findings) -> CheckStep | None:
    """A check is on the rows of the table that it names outside any aggregate, or else on the participants."""
    faults: list[tuple[str, ExpressionError]] = []
    for table in (None, *words.tables):
        context, key = Context(words, table), "where"
        try:
            applies = context.at_home(condition(compile_body(context, Body(spec.where or "true"))))
            key = "require"
            holds = context.at_home(condition(compile_body(context, Body(spec.require))))
            node = choice(context, [applies], [holds, constant(1, "boolean")])
            return CheckStep(name, spec, table, node, tuple(context.reads))
        except ExpressionError as error:
            faults.append((key, error))
    key, fault = next((found for found in faults if not isinstance(found[1], WrongRows)), faults[0])
    path = ("checks", name, key)
    report(fault, path if path in findings.source.places else path[:2], findings, within=False)
    return None
