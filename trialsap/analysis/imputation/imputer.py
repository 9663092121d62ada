"""The imputations of one sensitivity analysis."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from trialsap.analysis.imputation.wide import Slot, slots
from trialsap.core.columns import Bools, Column, Ints
from trialsap.core.dataset import Dataset
from trialsap.core.seeds import stream
from trialsap.plan.impute import ImputeSpec
from trialsap.plan.model import Plan
from trialsap.stats.fit import FitError
from trialsap.stats.imputation.chained import Chained
from trialsap.stats.imputation.variates import Draw, Variate

if TYPE_CHECKING:
    from trialsap.stats.imputation.normal import Normal

Filled = Mapping[str, Column]
"""The imputed variables of one imputation, observed values included."""


@dataclass(frozen=True, eq=False)
class Piece:
    """The values drawn for some rows of a variable, with the arm of each row."""

    variable: str
    rows: Ints
    arms: Ints
    draw: Draw


@dataclass(frozen=True, eq=False)
class _Group:
    """Those who are imputed together: one arm, or everyone."""

    arm: str
    gaps: Mapping[str, Ints]
    sampler: "Chained | Normal"


class Imputer:
    """Prepared once, it draws any imputation from that imputation's own random stream, on whichever worker.

    Only `members` who have an arm are used and filled. Preparing and drawing raise `FitError`.
    """

    def __init__(
        self, plan: Plan, dataset: Dataset, spec: ImputeSpec, *, name: str, arm: str, members: Bools | None = None
    ) -> None:
        self.spec, self.arm = spec, dataset.column(arm)
        self.columns = {variable: dataset.column(variable) for variable in spec.variables}
        self._identity = (plan.trial.seed, name)
        self._slots = slots(plan, dataset, spec, arm)
        self.targets = [slot for slot in self._slots if slot.variable in self.columns]
        self.members = self.arm.known & np.any([slot.variate.eligible for slot in self.targets], axis=0)
        if members is not None:
            self.members = self.members & members
        labels = self.arm.type.labels
        apart = {label: self.members & (self.arm.values == code) for code, label in enumerate(labels)}
        self._groups = [
            self._prepare(label, np.flatnonzero(people))
            for label, people in (apart if spec.by_arm else {"": self.members}).items()
            if any(slot.variate.gaps[people].any() for slot in self.targets)
        ]

    @property
    def cycles(self) -> int:
        """The most cycles that any chain runs."""
        return max((group.sampler.cycles for group in self._groups), default=0)

    def draw(self, index: int) -> Filled:
        return self.fill(self.pieces(index))

    def pieces(self, index: int) -> list[Piece]:
        """What one imputation drew, before any delta."""
        pieces = []
        for group in self._groups:
            try:
                draws = group.sampler.draw(self._random(group.arm, index))
            except (FitError, np.linalg.LinAlgError) as error:
                raise _failure(error, group.arm) from None
            for slot in self.targets:
                if len(people := group.gaps.get(slot.variate.name, ())):
                    arms = self.arm.values[people].astype(np.intp)
                    pieces.append(Piece(slot.variable, slot.rows[people], arms, draws[slot.variate.name]))
        return pieces

    def fill(self, pieces: list[Piece], further: Mapping[str, Mapping[str, float]] | None = None) -> Filled:
        """The columns with these values in their gaps, shifted by the plan's deltas and by `further` ones."""
        values = {name: column.values.copy() for name, column in self.columns.items()}
        for piece in pieces:
            name, draw = piece.variable, piece.draw
            more = (further or {}).get(name, {})
            deltas = np.array([self.spec.shift(name, arm) + more.get(arm, 0.0) for arm in self.arm.type.labels])
            if self.columns[name].type.kind == "integer":
                draw = Draw(np.round(draw.values) + 0.0)
            values[name][piece.rows] = draw.shifted(deltas[piece.arms])
        return {name: Column(column.type, values[name]) for name, column in self.columns.items()}

    def _random(self, *step: str | int) -> np.random.Generator:
        seed, name = self._identity
        return stream(seed, "impute", name, *step)

    def _prepare(self, arm: str, people: Ints) -> _Group:
        try:
            variates = [variate for slot in self._slots if (variate := self._within(slot, people))]
            gaps = {variate.name: people[variate.gaps] for variate in variates}
            if self.spec.method == "mcmc":
                from trialsap.stats.imputation.normal import Normal

                return _Group(arm, gaps, Normal(variates, self.spec.iterations))
            chained = Chained(variates, self.spec.donors, self.spec.iterations)
            chained.warm(self._random(arm, "start"))
            return _Group(arm, gaps, chained)
        except (FitError, np.linalg.LinAlgError) as error:
            raise _failure(error, arm) from None

    def _within(self, slot: Slot, people: Ints) -> Variate | None:
        """A variable among some participants, or None where it has nothing to fill and nothing to tell."""
        variate = replace(slot.variate, values=slot.variate.values[people], eligible=slot.variate.eligible[people])
        if slot.variable in self.columns and variate.gaps.any():
            if not variate.observed.any():
                raise FitError(f"{variate.name} could not be imputed, as it has no observed value")
            return variate
        return variate if variate.observed.any() and len(variate.levels) > 1 else None


def _failure(error: Exception, arm: str) -> FitError:
    reason = str(error) if isinstance(error, FitError) else "the imputation model is singular"
    return FitError(f"in the {arm} arm, {reason}" if arm else reason)
