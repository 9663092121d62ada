"""Checked definitions as steps, and the order in which they can be taken."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from trialsap.core.spec import KeyPath
from trialsap.expr.nodes import Node
from trialsap.plan.derived import Check, Definition, PopulationSpec


@dataclass(frozen=True, eq=False)
class VariableStep:
    """How one variable is derived.

    `reads` are the variables, tables and populations that it names. `identity` names its random streams. `solitary`
    is true when each participant's value depends on their own data alone.
    """

    name: str
    path: KeyPath
    spec: Definition
    node: Node
    reads: tuple[str, ...]
    identity: tuple[str, ...]
    solitary: bool = True
    rules: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class PopulationStep:
    name: str
    path: KeyPath
    spec: PopulationSpec
    where: Node | None
    exclude: Mapping[str, Node] = field(default_factory=dict)
    reads: tuple[str, ...] = ()
    solitary: bool = True

    @property
    def tests(self) -> dict[str | None, Node]:
        """`where`, under None, and then each exclusion under its reason."""
        return dict([*([(None, self.where)] if self.where else []), *self.exclude.items()])

    def identity(self, reason: str | None) -> tuple[str, ...]:
        return (f"the population {self.name}", reason or "")


@dataclass(frozen=True, eq=False)
class CheckStep:
    """`node` is false for the rows of `table` that fail."""

    name: str
    spec: Check
    table: str | None
    node: Node
    reads: tuple[str, ...]


Step = VariableStep | PopulationStep


def in_order(
    steps: Mapping[str, Step], times: Mapping[str, str], on_cycle: Callable[[list[str]], None]
) -> dict[str, Step]:
    """Each step after those that it reads. A table's time, in `times`, settles its rows and so goes early."""
    done: dict[str, Step] = {}
    for root in (*times.values(), *steps):
        if root in done or root not in steps:
            continue
        trail: dict[str, Iterator[str]] = {root: iter(steps[root].reads)}
        while trail:
            name = next(reversed(trail))
            read = next(trail[name], None)
            if read is None:
                done[name] = steps[name]
                del trail[name]
            elif read in trail:
                on_cycle(list(trail)[list(trail).index(read) :])
            else:
                if read in times and times[read] not in done and not trail.keys() & upstream(steps, [times[read]]):
                    read = times[read]
                if read in steps and read not in done and read not in trail:
                    trail[read] = iter(steps[read].reads)
    return done


def upstream(steps: Mapping[str, Step], names: Iterable[str], given: Iterable[str] = ()) -> set[str]:
    """All that these names read, directly or not. What is `given` is not looked behind."""
    found: set[str] = set()
    waiting, stops = list(names), set(given)
    while waiting:
        name = waiting.pop()
        if name in steps and name not in stops:
            new = [read for read in steps[name].reads if read not in found]
            found.update(new)
            waiting += new
    return found


def cycle_message(names: list[str]) -> str:
    if len(names) == 1:
        return f"'{names[0]}' is defined by itself. Give the result a new name."
    circle = f"{names[0]} needs " + ", which needs ".join([*names[1:], names[0]])
    return f"these are defined by each other: {circle}. Define one of them without the others."
