"""A scenario checked against its plan: every expression compiled, and every name resolved."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from trialsap.analysis.blank import blank_results
from trialsap.core.columns import NUMERIC, Column, Kind, table_of
from trialsap.core.problems import suggest
from trialsap.core.spec import KeyPath
from trialsap.data.sheet import Cells
from trialsap.data.values import Conventions, parse
from trialsap.expr.nodes import Node
from trialsap.plan.data import DataSpec
from trialsap.plan.data_variable import VariableSpec, to_number
from trialsap.plan.definitions import Definitions, compile_definitions
from trialsap.plan.definitions_steps import Step
from trialsap.plan.derived import Definition
from trialsap.plan.findings import Findings, Source
from trialsap.plan.model import Plan
from trialsap.simulate.defaults import default_shape
from trialsap.simulate.scenario import Scenario, TableShape, matching, names_in

ROW, SIZE = "row", "n"
"""The working variables that every scenario has: a row's number from 1, and the number of participants."""


@dataclass(frozen=True, eq=False)
class Formula:
    """An expression of the scenario that defines no variable."""

    node: Node
    reads: tuple[str, ...]
    path: KeyPath


@dataclass
class Recipe:
    """`listed` holds the columns that `each` or `rows` give; `places` are where variables stand in the scenario."""

    plan: Plan
    source: Source
    definitions: Definitions
    steps: dict[str, Step]
    places: dict[str, KeyPath]
    listed: dict[str, Column]
    counts: dict[str, Formula] = field(default_factory=dict)
    filters: dict[str, Formula] = field(default_factory=dict)
    losses: list[tuple[str, Formula]] = field(default_factory=list)
    digits: dict[str, int] = field(default_factory=dict)


@dataclass
class _ScenarioFindings(Findings):
    """Puts the fault of a definition at the key of the scenario that holds it."""

    keys: dict[str, KeyPath] = field(default_factory=dict)

    def error(self, path: KeyPath, message: str) -> None:
        if path[:1] == ("derived",) and path[1] in self.keys:
            path = (*self.keys[str(path[1])], *path[2:])
        super().error(path, message)


def compile_recipe(plan: Plan, scenario: Scenario, source: Source) -> Recipe:
    """Raises PlanError with every fault of the scenario."""
    findings = _ScenarioFindings(source)
    _check_names(plan, scenario, findings)
    shapes = {name: _shape(plan, scenario, name, findings) for name in plan.data.tables}
    stated = _definitions(plan, scenario, findings)
    data = _with_working_columns(plan, shapes, stated)
    listed = dict(_listed_columns(data, shapes, findings))
    for name in stated.keys() & listed.keys():
        findings.error(findings.keys[name], f"'{name}' is also given under tables.{table_of(name)}. Keep one.")
    read = plan.data.entries()
    working = {name: spec for name, spec in stated.items() if name not in read and name not in listed}
    rules, lookups = {**plan.rules, **scenario.rules}, {**plan.lookups, **scenario.lookups}
    definitions = compile_definitions(data, {**plan.derived, **working}, rules, lookups, {}, plan.populations, findings)
    steps = _steps(definitions, {name: spec for name, spec in stated.items() if name in read}, findings)
    recipe = Recipe(plan, source, definitions, steps, findings.keys, listed)
    for name, shape in shapes.items():
        _add_shape(recipe, name, shape, findings)
    _add_losses_and_digits(recipe, scenario, findings)
    findings.raise_errors()
    _check_all_are_used(recipe, [*working, *(name for name in listed if name not in read)], findings)
    findings.raise_errors()
    return recipe


def _check_names(plan: Plan, scenario: Scenario, findings: Findings) -> None:
    for name in scenario.tables:
        findings.known(("tables", name), "table", name, plan.data.tables)
    for section in ("rules", "lookups"):
        for name in getattr(scenario, section).keys() & getattr(plan, section).keys():
            findings.error((section, name), f"the plan has '{name}' too. Use the plan's, or choose another name.")
    results = list(blank_results(plan)) if scenario.truth else []
    for index, truth in enumerate(scenario.truth):
        rows = [row for row in results if row.outcome == truth.outcome]
        if findings.known(("truth", index, "outcome"), "outcome", truth.outcome, plan.outcomes):
            statistics = dict.fromkeys(row.statistic for row in rows)
            findings.known(("truth", index, "statistic"), f"statistic of {truth.outcome}", truth.statistic, statistics)
            findings.known(("truth", index, "arm"), "arm", truth.arm, dict.fromkeys(["", *(row.arm for row in rows)]))


def _shape(plan: Plan, scenario: Scenario, name: str, findings: Findings) -> TableShape:
    shape, table = scenario.tables.get(name, TableShape()), plan.data.tables[name]
    if not (shape.each or shape.rows or shape.count):
        return default_shape(plan, name).model_copy(update={"where": shape.where})
    times = [to_number(text) for text in shape.listed.get(str(table.time), [""])]
    if table.wide and (len(set(times)) < len(times) or not set(times) <= set(table.times)):
        findings.error(
            ("tables", name), "a wide table has one row at each of its times. Use 'where' to leave some out."
        )
    return shape


def _definitions(plan: Plan, scenario: Scenario, findings: _ScenarioFindings) -> dict[str, Definition]:
    """By variable. One that is named in full comes before any pattern that covers it."""
    stated: dict[str, Definition] = {}
    named = [(key, name) for key in scenario.variables for name in names_in(key)]
    shaped = {f"{table}.{name}" for table, shape in scenario.tables.items() for name in shape.listed}
    for key, pattern in sorted(named, key=lambda pair: "*" in pair[1]):
        path = ("variables", key)
        names = _covered(plan, pattern, path, findings) if "*" in pattern else [pattern]
        if pattern in plan.derived:
            inputs = ", ".join(sorted(plan.definitions.upstream([pattern]) & plan.data.entries().keys())[:8])
            findings.error(path, f"the plan derives '{pattern}'. Simulate what it rests on ({inputs}), or rename this.")
        elif pattern in stated or pattern == plan.data.id:
            findings.error(path, f"'{pattern}' is {'defined twice' if pattern in stated else 'the id'}. Remove this.")
        else:
            for name in (name for name in names if name not in stated and (name == pattern or name not in shaped)):
                stated[name], findings.keys[name] = scenario.variables[key], path
    return stated


def _covered(plan: Plan, pattern: str, path: KeyPath, findings: Findings) -> list[str]:
    """The dictionary's variables that a name or pattern stands for. No pattern covers the id, the arm or a time."""
    entries = plan.data.entries()
    if "*" not in pattern:
        return [pattern] if findings.known(path, "variable in the plan's dictionary", pattern, entries) else []
    fixed = {plan.data.id, plan.data.arm, *plan.definitions.times.values()}
    if not (names := [name for name in matching(pattern, entries) if name not in fixed]):
        findings.error(path, f"no variable in the plan's dictionary fits '{pattern}'. Correct it, or remove it.")
    return names


def _with_working_columns(plan: Plan, shapes: Mapping[str, TableShape], stated: Mapping[str, Definition]) -> DataSpec:
    """The dictionary, with `row`, `n` and the listed working variables, where those names are free."""
    taken = {*plan.variables, *plan.data.tables, *stated, plan.data.id}
    whole = VariableSpec(type="integer")
    tables = {}
    for name, table in plan.data.tables.items():
        extra = {ROW: whole} if f"{name}.{ROW}" not in taken else {}
        extra |= {
            bare: _guessed(texts)
            for bare, texts in shapes[name].listed.items()
            if f"{name}.{bare}" not in plan.variables
        }
        tables[name] = table.model_copy(update={"variables": {**extra, **table.dictionary}, "times": []})
    variables = {name: whole for name in (ROW, SIZE) if name not in taken} | plan.data.variables
    return plan.data.model_copy(update={"variables": variables, "tables": tables, "decimal": "point"})


def _guessed(texts: list[str]) -> VariableSpec:
    words = list(dict.fromkeys(filter(None, texts)))
    if all(to_number(word) is not None for word in words):
        return VariableSpec(type="number")
    if set(words) <= {"true", "false"}:
        return VariableSpec(type="boolean")
    return VariableSpec(type="category", levels={word: word for word in words})


def _listed_columns(
    data: DataSpec, shapes: Mapping[str, TableShape], findings: _ScenarioFindings
) -> Iterator[tuple[str, Column]]:
    for table, shape in shapes.items():
        for bare, texts in shape.listed.items():
            path = ("tables", table, "each", bare) if shape.each else ("tables", table, "rows")
            findings.keys.setdefault(f"{table}.{bare}", path)
            if (entry := data.tables[table].variables.get(bare)) is None:
                findings.error(path, f"the plan derives '{bare}'. List what it rests on, or a working variable.")
                continue
            cells = Cells.of_values(texts)
            kind, parsed = parse(cells, entry, Conventions(data, ",", set))
            for fault, positions in parsed.faults.items():
                findings.error(
                    path, f"'{cells.texts[positions[0]]}' {fault.cause}, so it cannot be {bare}. Correct it."
                )
            yield f"{table}.{bare}", Column(kind, np.asarray(parsed.values[cells.positions]))


def _steps(definitions: Definitions, changes: Mapping[str, Definition], findings: Findings) -> dict[str, Step]:
    """A table's time is defined on the rows in the order of `row`, so that it can be a running sum of gaps."""
    times = {time: table for table, time in definitions.times.items() if time in changes}
    others = {name: spec for name, spec in changes.items() if name not in times}
    steps = dict(definitions.redefined(others, ("derived",), findings).steps)
    for time, table in times.items():
        words = definitions.vocabulary
        by_row = replace(words, tables={**words.tables, table: replace(words.tables[table], time=f"{table}.{ROW}")})
        alone = replace(definitions, vocabulary=by_row, steps={})
        steps |= alone.redefined({time: changes[time]}, ("derived",), findings).steps
    return steps


def _formula(
    recipe: Recipe, text: str, path: KeyPath, table: str | None, kinds: tuple[Kind, ...], findings: Findings
) -> Formula | None:
    if recipe.definitions.check_expression(text, path, findings, table=table, kinds=kinds) is None:
        return None
    return Formula(*recipe.definitions.compiled(text, table), path)


def _add_shape(recipe: Recipe, name: str, shape: TableShape, findings: Findings) -> None:
    count = shape.count or str(max(map(len, shape.listed.values()), default=0))
    if formula := _formula(recipe, count, ("tables", name, "count"), None, (*NUMERIC, "boolean"), findings):
        recipe.counts[name] = formula
    if shape.where and (
        formula := _formula(recipe, shape.where, ("tables", name, "where"), name, ("boolean",), findings)
    ):
        recipe.filters[name] = formula


def _add_losses_and_digits(recipe: Recipe, scenario: Scenario, findings: Findings) -> None:
    plan = recipe.plan
    for key, text in scenario.missing.items():
        path = ("missing", key)
        for name in (name for pattern in names_in(key) for name in _covered(plan, pattern, path, findings)):
            if formula := _formula(recipe, text, path, table_of(name), (*NUMERIC, "boolean"), findings):
                recipe.losses.append((name, formula))
    named = [(key, pattern) for key in scenario.digits for pattern in names_in(key)]
    for key, pattern in sorted(named, key=lambda pair: "*" in pair[1]):
        for name in _covered(plan, pattern, ("digits", key), findings):
            if plan.variables[name].type.kind in NUMERIC:
                recipe.digits.setdefault(name, scenario.digits[key])
            elif name == pattern:
                findings.error(("digits", key), f"'{name}' is not a number. Remove it.")


def _check_all_are_used(recipe: Recipe, working: list[str], findings: Findings) -> None:
    """A working variable that nothing reads is most likely a slip for a variable of the plan."""
    formulas = [*recipe.counts.values(), *recipe.filters.values(), *(formula for _, formula in recipe.losses)]
    used = {
        name for reads in (*(s.reads for s in recipe.steps.values()), *(f.reads for f in formulas)) for name in reads
    }
    for name in (name for name in working if name not in used):
        hint = suggest(name, recipe.plan.data.entries())
        way_out = hint if hint.startswith(" Did") else " Remove it."
        findings.error(recipe.places[name], f"'{name}' is not in the plan's dictionary, and nothing uses it.{way_out}")
