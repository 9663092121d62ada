"""The plan's own tests: the `examples` of its definitions, rules and redefinitions."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from trialsap.core.columns import NUMERIC, Column, table_of
from trialsap.core.spec import KeyPath
from trialsap.derive.derivation import Derivation
from trialsap.derive.given import Given, dataset_of, read_given
from trialsap.expr import ExpressionError
from trialsap.expr.compiler import compile_body
from trialsap.expr.context import Context
from trialsap.expr.kinds import conformed
from trialsap.expr.literals import literal, read_value, texts_of
from trialsap.expr.nodes import Node
from trialsap.expr.operations import ABSOLUTE, RELATIVE
from trialsap.plan.definitions import Definitions
from trialsap.plan.definitions_names import report
from trialsap.plan.definitions_steps import VariableStep, upstream
from trialsap.plan.derived import Example, Rule
from trialsap.plan.findings import Findings

if TYPE_CHECKING:
    from trialsap.plan.model import Plan

_ROUNDED = re.compile(r"[+\-−]?([0-9]*)\.([0-9]+)")


@dataclass(frozen=True)
class _Subject:
    """What examples test: an expression on the rows of `table`, and the variable that it defines, if any."""

    name: str
    node: Node
    table: str | None
    reads: tuple[str, ...]
    solitary: bool
    identity: tuple[str, ...]


@dataclass(frozen=True)
class _Case:
    path: KeyPath
    example: Example
    given: Given


def run_examples(plan: "Plan", findings: Findings) -> None:
    """Report each example that fails. One that rests on a faulty definition is passed over."""
    tester = _Tester(plan.definitions, plan.trial.seed, findings)
    for name, rule in plan.rules.items():
        if name in plan.definitions.vocabulary.rules:
            tester.rule(name, rule)
    for name in plan.derived:
        tester.variable(name)
    for name, entry in plan.sensitivity.items():
        if any(spec.examples for spec in entry.redefine.values()):
            faults = Findings()
            changed = plan.definitions.redefined(entry.redefine, ("sensitivity", name, "redefine"), faults, stream=name)
            for variable in () if faults.errors else changed.originals:
                _Tester(changed, plan.trial.seed, findings).variable(variable)


class _Tester:
    def __init__(self, definitions: Definitions, seed: int, findings: Findings) -> None:
        self.definitions, self.seed, self.findings = definitions, seed, findings
        self._place = {name: place for place, name in enumerate(definitions.steps)}

    def variable(self, name: str) -> None:
        step = self.definitions.steps.get(name)
        if not isinstance(step, VariableStep) or not step.spec.examples:
            return
        subject = _Subject(name, step.node, table_of(name), step.reads, step.solitary, step.identity)
        batches: dict[frozenset[str], list[_Case]] = {}
        for index, example in enumerate(step.spec.examples):
            if case := self._case((*step.path, "examples", index), example, example.given, subject):
                batches.setdefault(case.given.names.intersection(self._place), []).append(case)
        for pinned, cases in batches.items():
            self._run(subject, cases, pinned)

    def rule(self, name: str, rule: Rule) -> None:
        """A rule's parameters take their types from how the example spells their values."""
        words = self.definitions.vocabulary
        for index, example in enumerate(rule.examples):
            path, context = ("rules", name, "examples", index), Context(words)
            try:
                arguments = {key: self._argument(key, example.given.get(key, "none")) for key in rule.parameters}
                node = context.at_home(compile_body(context, words.rules[name], arguments))
                node = conformed(node, "number" if node.kind == "none" else None, (), words.zone)
            except ExpressionError as fault:
                report(fault, path, self.findings, within=False)
                continue
            subject = _Subject(name, node, None, tuple(context.reads), context.solitary, (name,))
            others = {key: value for key, value in example.given.items() if key not in arguments}
            if case := self._case(path, example, others, subject):
                self._run(subject, [case], case.given.names.intersection(self._place))

    def _argument(self, name: str, value: object) -> Node:
        if not isinstance(value, str):
            raise ExpressionError(f"give '{name}' one value, or none. Test a rule on rows through a derived variable.")
        return literal(value, self.definitions.data.timezone)

    def _case(self, path: KeyPath, example: Example, values: Mapping[str, object], subject: _Subject) -> _Case | None:
        original = self.definitions.originals.get(subject.name)
        try:
            given = read_given(values, self.definitions, {subject.name: original} if original else {})
        except ExpressionError as fault:
            report(fault, path, self.findings)
            return None
        if path[0] != "rules" and subject.name in given.names:
            self.findings.error(path, f"'given' sets {subject.name} itself, so nothing is tested. Give its inputs.")
            return None
        if subject.table and not given.rows.get(subject.table):
            given.rows[subject.table] = [{}]
        return _Case(path, example, given)

    def _needed(self, subject: _Subject, pinned: frozenset[str]) -> set[str]:
        """All that the subject reads, with the time of each table among it, short of what is pinned."""
        needed, times = set[str](), self.definitions.times
        new = set(subject.reads)
        while new:
            needed |= new | upstream(self.definitions.steps, new, given=pinned)
            new = {times[table] for table in needed & times.keys()} - needed - {subject.name}
        return needed | {table for name in needed if (table := table_of(name)) in self.definitions.data.tables}

    def _run(self, subject: _Subject, cases: Sequence[_Case], pinned: frozenset[str]) -> None:
        """Examples share a dataset where no participant's value can depend on another's."""
        definitions, needed = self.definitions, self._needed(subject, pinned)
        keys = sorted((needed & self._place.keys()) - pinned, key=self._place.__getitem__)
        raw = needed - set(keys) - definitions.data.tables.keys()
        if not self._are_sound(raw - pinned, keys):
            return
        solitary = subject.solitary and all(definitions.steps[key].solitary for key in keys)
        if len(cases) > 1 and not (
            solitary and all(definitions.data.tables[name].linked for name in needed & definitions.data.tables.keys())
        ):
            return self._run_each(subject, cases, pinned)
        work = Derivation(
            definitions,
            dataset_of([case.given for case in cases], needed - set(keys), definitions),
            self.seed,
            timed=False,
        )
        work.arrange_tables(known=raw)
        for key in keys:
            work.take(key, definitions.steps[key])
        column = work.evaluate(subject.node, subject.table, subject.identity, subject.name)
        if work.faults and len(cases) > 1:
            return self._run_each(subject, cases, pinned)
        for case, values in zip(cases, _results(work, subject.table, column, cases), strict=True):
            for name in sorted(case.given.names - needed):
                if table_of(name) not in needed:
                    self.findings.warn(case.path, f"'{name}' is given, but {subject.name} does not depend on it here.")
            failure = (
                str(work.faults[0].message).split("): ", 1)[-1] if work.faults else self._failure(subject, case, values)
            )
            if failure:
                self.findings.error(case.path, failure)
        return None

    def _run_each(self, subject: _Subject, cases: Sequence[_Case], pinned: frozenset[str]) -> None:
        for case in cases:
            self._run(subject, [case], pinned)

    def _are_sound(self, raw: set[str], keys: Sequence[str]) -> bool:
        """False where something that is needed was set aside for a fault of its own."""
        words, steps = self.definitions.vocabulary, self.definitions.steps
        read = all(
            name in self.definitions.originals.values()
            or (name in words.variables and not words.variables[name].derived)
            for name in raw
        )
        parents = (getattr(steps[key].spec, "from_", None) for key in keys)
        return read and all(parent is None or parent in words.populations for parent in parents)

    def _failure(self, subject: _Subject, case: _Case, found: Column) -> str:
        expect, zone = case.example.expect, self.definitions.data.timezone
        expected = [expect] if isinstance(expect, str) else expect
        try:
            if len(expected) == len(found) and all(
                _agrees(text, found, row, zone) for row, text in enumerate(expected)
            ):
                return ""
        except ExpressionError as fault:
            return f"under 'expect', {fault}"
        texts = texts_of(found, zone, missing="none", digits=10)
        got, wanted = (one[0] if len(one) == 1 else f"[{', '.join(one)}]" for one in (texts, expected))
        return f"{subject.name} is {got}, but the example expects {wanted}. Correct the definition or the example."


def _results(work: Derivation, table: str | None, column: Column, cases: Sequence[_Case]) -> Iterator[Column]:
    """Each example's values. Rows that the schedule added count only where the example expects that many."""
    rows = work.frame.tables[table]
    for place, case in enumerate(cases):
        if table is None:
            yield Column(column.type, column.values[place : place + 1])
            continue
        own = np.ones(len(rows), dtype=bool) if rows.owner is None else rows.owner == place
        every = isinstance(case.example.expect, list) and len(case.example.expect) == own.sum()
        yield column.take(own if every else own & (rows.lines > 0))


def _agrees(text: str, found: Column, row: int, zone: str | None) -> bool:
    """A decimal of three or more significant digits may be the value rounded. Any other number must be the value."""
    value = float(found.values[row])
    if found.type.kind == "text":
        return text == ("none" if math.isnan(value) else found.type.levels[int(value)])
    expected = read_value(text, found.type, zone)
    if math.isnan(expected) or math.isnan(value) or found.type.kind not in NUMERIC:
        return expected == value or (math.isnan(expected) and math.isnan(value))
    digits = _ROUNDED.fullmatch(text)
    rounding = 0.5 * 10.0 ** -len(digits[2]) if digits and len((digits[1] + digits[2]).lstrip("0")) >= 3 else 0.0
    return abs(value - expected) <= rounding + max(RELATIVE * abs(expected), ABSOLUTE)
