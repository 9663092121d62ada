"""Deriving a dataset, and deriving it again after a change."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

from trialsap.core.columns import Bools, Column, table_of
from trialsap.core.dataset import Dataset
from trialsap.core.problems import DataError
from trialsap.derive.derivation import Derivation, subject_of
from trialsap.expr.context import membership
from trialsap.expr.nodes import Node
from trialsap.plan.definitions import Definitions
from trialsap.plan.definitions_steps import VariableStep, upstream
from trialsap.plan.derived import Definition
from trialsap.plan.findings import Findings

if TYPE_CHECKING:
    from trialsap.plan.model import Plan


@dataclass(frozen=True, eq=False, kw_only=True)
class Redefined(Dataset):
    """A dataset that carries the definitions in force for it, so that they hold when it is derived again."""

    definitions: Definitions


def _in_force(plan: "Plan", dataset: Dataset) -> Definitions:
    return dataset.definitions if isinstance(dataset, Redefined) else plan.definitions


def derive(plan: "Plan", raw: Dataset) -> Dataset:
    """Every variable and population, with tables in order and the plan's checks made. Raises DataError."""
    definitions = plan.definitions
    work = Derivation(definitions, raw, plan.trial.seed)
    work.arrange_tables(known=definitions.data.entries())
    for key, step in definitions.steps.items():
        work.take(key, step)
    if definitions.data.arm in definitions.steps and table_of(definitions.data.arm) is None:
        work.require_arm(definitions.data.arm)
    for check in definitions.checks:
        work.check(check)
    return work.result(raw, raw.notes)


def rederive(
    plan: "Plan",
    derived: Dataset,
    *,
    redefine: Mapping[str, Definition] | None = None,
    fixed: Mapping[str, Column] | None = None,
    only: Collection[str] | None = None,
    stream: str = "",
) -> Dataset:
    """The dataset with all that is downstream of the changes derived again, populations included.

    `redefine` gives new definitions, whose random streams `stream` names; they stay in force on the result. `fixed`
    sets variables outright. With `only`, nothing but those variables or populations is sure to be up to date.
    """
    definitions, redefine, fixed = _in_force(plan, derived), redefine or {}, fixed or {}
    if redefine:
        findings = Findings(plan.source)
        definitions = definitions.redefined(redefine, ("sensitivity", stream, "redefine"), findings, stream=stream)
        findings.raise_errors()
        kept = {original: derived.column(name) for name, original in definitions.originals.items()}
        derived = derived.with_columns(kept)
        derived = Redefined(
            **{one.name: getattr(derived, one.name) for one in fields(Dataset)}, definitions=definitions
        )
    work = Derivation(definitions, derived, plan.trial.seed)
    for name, column in fixed.items():
        work.frame.set_column(name, column)
    work.changed.update(fixed)
    for table, time in definitions.times.items():
        if time in fixed:
            work.arrange(table)
    wanted = definitions.steps if only is None else _needed(definitions, only, fixed)
    outdated = set()
    for key, step in definitions.steps.items():
        if key in wanted and key not in fixed and (key in redefine or not work.changed.isdisjoint(step.reads)):
            work.take(key, step)
            outdated.add(subject_of(definitions, step))
    return work.result(derived, [note for note in derived.notes if note.subject not in outdated])


def _needed(definitions: Definitions, names: Collection[str], fixed: Collection[str]) -> set[str]:
    keys = [*names, *map(membership, names), *definitions.times.values()]
    return {*keys, *upstream(definitions.steps, keys, given=fixed)}


def depends_on(plan: "Plan", dataset: Dataset, population: str, variables: Collection[str]) -> bool:
    """Whether a change to these variables can change who is in a population."""
    return membership(population) in _in_force(plan, dataset).affected(variables)


def candidates(plan: "Plan", dataset: Dataset, population: str, variables: Collection[str]) -> Bools:
    """Who may be in a population once the gaps in these variables are filled."""
    found = dataset.populations[population]
    return found.possible if depends_on(plan, dataset, population, variables) else found.members


def compute(definitions: Definitions, dataset: Dataset, name: str, seed: int) -> Column:
    """One derived variable, from a dataset that holds what it reads, with each table in order. Raises DataError."""
    step = definitions.steps[name]
    assert isinstance(step, VariableStep)
    return _alone(Derivation(definitions, dataset, seed), step.node, table_of(name), step.identity)


def evaluate(plan: "Plan", dataset: Dataset, text: str, table: str | None = None) -> Column:
    """A checked expression's value for each participant, or each row of `table`, of a derived dataset."""
    definitions = _in_force(plan, dataset)
    node, _ = definitions.compiled(text, table)
    return _alone(Derivation(definitions, dataset, plan.trial.seed), node, table, (f"'{text}'",))


def _alone(work: Derivation, node: Node, table: str | None, identity: tuple[str, ...]) -> Column:
    column = work.evaluate(node, table, identity, identity[0])
    if work.faults:
        raise DataError(work.faults)
    return column
