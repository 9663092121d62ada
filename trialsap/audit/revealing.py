"""What in a plan's data would give the allocation away."""

from collections.abc import Iterator
from dataclasses import dataclass

from trialsap.core.columns import table_of
from trialsap.plan.analyses import analyses
from trialsap.plan.data_variable import VariableSpec
from trialsap.plan.derived import Definition
from trialsap.plan.model import Plan


@dataclass(frozen=True)
class Revealing:
    """`allocations` are `data.arm` and each other variable whose groups are compared. `marked` are the other variables
    and the tables that reveal an allocation by themselves, and not by being derived from one that does.
    `cleared` are those of which the plan says that they reveal nothing.
    """

    allocations: tuple[str, ...]
    marked: frozenset[str]
    cleared: frozenset[str]

    def with_all_derived(self, plan: Plan) -> set[str]:
        """These, and every variable and population that rests on them."""
        names = {*self.allocations, *self.marked}
        return names | plan.definitions.affected(names)


def revealing(plan: Plan) -> Revealing:
    """What is marked `reveals_arm`, and what the plan shows to be as bad unless it says `reveals_arm: false`."""
    specs: dict[str, VariableSpec | Definition] = {**plan.data.entries(), **plan.derived}
    cleared = {name for name, spec in specs.items() if "reveals_arm" in spec.model_fields_set and not spec.reveals_arm}
    others = [*(one.arm for one in plan.outcomes.values()), *(one.arm for one in plan.sensitivity.values())]
    allocations = tuple(dict.fromkeys([plan.data.arm, *(name for name in others if name and name not in cleared)]))
    stated = {name for name, spec in specs.items() if spec.reveals_arm}
    implied = set(_implied(plan, allocations)) - cleared - plan.definitions.downstream(allocations)
    names = stated | implied
    names |= set(_in_the_same_columns(plan, {*names, *allocations})) - cleared - set(allocations)
    tables = set(_tables(plan, names))
    names |= {name for name in plan.variables if table_of(name) in tables}
    return Revealing(allocations, frozenset((names | tables) - {plan.data.arm}), frozenset(cleared))


def _implied(plan: Plan, allocations: tuple[str, ...]) -> Iterator[str]:
    """What the arm is derived from, what only the treated have, what has the arms as levels, or stands for them."""
    yield from plan.definitions.upstream([plan.data.arm])
    yield from (subgroup.by for subgroup in plan.subgroups.values() if subgroup.shared_control)
    for arm in allocations:
        arms = {label.casefold() for label in plan.variables[arm].type.levels}
        for name, variable in plan.variables.items():
            alike = arms and arms <= {label.casefold() for label in variable.type.levels}
            if alike and name != arm and (arm == plan.data.arm or name not in allocations):
                yield name
    for attempt in (one for analysis in analyses(plan) for method in analysis.methods for one in method.attempts):
        if received := getattr(attempt.options, "received", None):
            yield received
        if trend := getattr(attempt.options, "trend", None):
            yield trend.variable


def _in_the_same_columns(plan: Plan, names: set[str]) -> Iterator[str]:
    """A long file's variables that pick different rows of one column are not the same."""
    data = plan.data
    apart = {name for name, table in data.tables.items() if table.rows or not (table.wide and table.in_main_file)}
    places = {
        name: {
            (table_of(name) in apart and table_of(name), str(entry.rows), header.strip().casefold())
            for header in data.headers(name, entry)
        }
        for name, entry in data.entries().items()
    }
    taken = {place for name in names for place in places.get(name, ())}
    return (name for name, own in places.items() if own & taken)


def _tables(plan: Plan, names: set[str]) -> Iterator[str]:
    """Those that are marked, and those whose rows hold nothing else or cannot be placed in time."""
    hidden = names | plan.definitions.affected(names)
    for name, table in plan.data.tables.items():
        values = {f"{name}.{variable}" for variable in table.variables if variable != table.time}
        if table.reveals_arm or f"{name}.{table.time}" in hidden or (values and values <= names):
            yield name
