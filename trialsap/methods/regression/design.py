"""Design matrices, as products of factors. A matrix holds no constant, and may have redundant columns."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from trialsap.core.columns import NUMERIC, Column, Floats, Ints
from trialsap.methods.entry import Sample
from trialsap.methods.regression.options import Curve
from trialsap.stats.fit import FitError
from trialsap.stats.regression.splines import default_knots, restricted_cubic

ARM = "(arm)"
"""The arm's name among the factors, which no variable can have."""
MOST_LEVELS = 1000

Term = tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Factor:
    """A variable as columns. `encode` gives a row of them for each value, and `names` are their `term`s in results.

    `typical` is the row of a least-squares mean. A category has `levels`, and a column for each of `codes`.
    """

    label: str
    values: Floats
    encode: Callable[[Floats], Floats]
    names: tuple[str, ...]
    typical: Floats
    levels: tuple[str, ...] = ()
    codes: tuple[int, ...] = ()
    reference: int = 0
    knots: tuple[float, ...] = ()


def category(name: str, label: str, values: Floats, levels: Sequence[str], reference: int | None = None) -> Factor:
    """An indicator for each level but the reference, which by default is the first that anybody has."""
    present = np.bincount(values.astype(np.intp), minlength=len(levels)) > 0
    reference = int(present.argmax()) if reference is None else reference
    codes = np.delete(np.arange(len(levels)), reference)
    names, typical = tuple(f"{name}={levels[code]}" for code in codes.tolist()), present[codes] / max(present.sum(), 1)

    def encode(values: Floats) -> Floats:
        return (codes[:, None] == values).T.astype(float)

    return Factor(label, values, encode, names, typical, tuple(levels), tuple(codes.tolist()), reference)


def covariate(name: str, label: str, column: Column) -> Factor:
    """A number as it is, and anything else as categories. Text has the levels that occur, in alphabetical order."""
    values, levels = column.values, column.type.labels
    if column.type.kind in NUMERIC:
        return Factor(label, values, lambda values: values[:, None], (name,), values.mean(keepdims=True))
    if column.type.kind == "text":
        texts, codes = np.unique(np.array(levels)[values.astype(np.intp)], return_inverse=True)
        values, levels = codes.astype(float), tuple(texts.tolist())
    if len(levels) > MOST_LEVELS:
        raise FitError(f"{label} has {len(levels):,} levels, too many for a covariate")
    return category(name, label, values, levels)


def curve(spec: Curve, sample: Sample) -> Factor:
    line = covariate(spec.variable, label_of(sample, spec.variable), sample.variables[spec.variable])
    if not spec.knots:
        return line
    knots = np.array(spec.knots) if len(spec.knots) > 1 else default_knots(line.values, int(spec.knots[0]))
    names = tuple(spec.variable + "'" * order for order in range(len(knots) - 1))
    typical = restricted_cubic(line.typical, knots)[0]
    return Factor(line.label, line.values, lambda x: restricted_cubic(x, knots), names, typical, knots=tuple(knots))


@dataclass(frozen=True, eq=False)
class Design:
    """Named factors, and the terms of a model. A term is one factor's name, or several for an interaction."""

    size: int
    factors: Mapping[str, Factor]
    terms: tuple[Term, ...]

    def plus(self, factors: Mapping[str, Factor], *terms: Term) -> "Design":
        return Design(self.size, {**self.factors, **factors}, tuple(dict.fromkeys((*self.terms, *terms))))

    @cached_property
    def matrix(self) -> Floats:
        return self.matrix_at({})

    @cached_property
    def names(self) -> list[str]:
        """The name of each column: `age`, `site=York`, `(arm)=Active:sex=Male`."""
        parts = [[self.factors[name].names for name in term] for term in self.terms]
        return [name for part in parts for name in reduce(lambda a, b: tuple(f"{x}:{y}" for x in a for y in b), part)]

    def matrix_at(self, fixed: Mapping[str, float]) -> Floats:
        """The matrix if everybody had these values."""
        values = {name: factor.values for name, factor in self.factors.items()}
        values |= {name: np.full(self.size, float(value)) for name, value in fixed.items()}
        return self._joined({name: factor.encode(values[name]) for name, factor in self.factors.items()}, self.size)

    def point(self, fixed: Mapping[str, float]) -> Floats:
        """The row with these values, where other numbers are at their means and other levels weigh equally."""
        rows = {name: factor.typical[None] for name, factor in self.factors.items()}
        rows |= {name: self.factors[name].encode(np.array([float(value)])) for name, value in fixed.items()}
        return self._joined(rows, 1)[0]

    def difference(self, name: str, value: float, reference: float, where: Mapping[str, float] = {}) -> Floats:
        """The contrast of two values of a factor, where others have the given values."""
        return self.point({**where, name: value}) - self.point({**where, name: reference})

    def columns(self, term: Term) -> Floats:
        """A contrast for each column of a term: together, the hypothesis that the term is not needed."""
        widths = [int(np.prod([len(self.factors[name].names) for name in each])) for each in self.terms]
        position = self.terms.index(term)
        return np.eye(widths[position], sum(widths), sum(widths[:position]))

    def _joined(self, blocks: Mapping[str, Floats], size: int) -> Floats:
        products = [reduce(_product, (blocks[name].T for name in term)) for term in self.terms]
        return np.vstack([np.empty((0, size)), *products]).T


def design_of(sample: Sample, adjust: Iterable[str] = (), *, arm: bool = True) -> Design:
    """The arm, any subgroup with its interaction, and the covariates. A shared control has no level."""
    if not len(sample):
        raise FitError("nobody can be analysed")
    names = dict.fromkeys([*([sample.subgroup] if sample.subgroup else []), *adjust])
    factors = {ARM: category(ARM, "the arm", sample.arm.values, sample.arms, sample.control)} if arm else {}
    factors |= {name: covariate(name, label_of(sample, name), sample.variables[name]) for name in names}
    terms = [(name,) for name in factors if not (sample.shared_control and name == sample.subgroup)]
    design = Design(len(sample), factors, tuple(terms))
    return design.plus({}, (ARM, sample.subgroup)) if sample.subgroup and arm else design


def subgroup_levels(sample: Sample) -> list[tuple[str, dict[str, float]]]:
    """Each level in the order of a table, with the value that it fixes. Without a subgroup, one with no name."""
    if not sample.subgroup:
        return [("", {})]
    kind = sample.variables[sample.subgroup].type
    return [(level, {sample.subgroup: kind.labels.index(level)}) for level in kind.shown_levels]


def label_of(sample: Sample, name: str) -> str:
    return sample.labels.get(name, name)


def groups_of(sample: Sample, name: str) -> Ints:
    """Each row's group, numbered from 0."""
    return np.unique(sample.variables[name].values, return_inverse=True)[1]


def _product(a: Floats, b: Floats) -> Floats:
    return (a[:, None] * b[None]).reshape(len(a) * len(b), a.shape[1])
