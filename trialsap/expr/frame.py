"""The data as expressions see it, and the evaluation of a checked expression on it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np

from trialsap.core.columns import Bools, Column, Floats, Ints, VarType, table_of
from trialsap.core.dataset import Dataset, Table
from trialsap.core.problems import DataError, Problem
from trialsap.expr.nodes import ONE, Node, Scope, reaches, tables_in
from trialsap.expr.registry import OPERATIONS
from trialsap.expr.texts import Texts

MOST_PAIRS = 30_000_000
"""The most pairs of rows in which two tables may meet."""


@dataclass(frozen=True, eq=False)
class Remark:
    """Something that happened in the `rows` of `scope`.

    A `message` holds `{who}`, for their count. A remark with `keys` is a fault in the data, and its message says what
    is wrong with those values. `felt` is the scope whose rows now depend on it.
    """

    message: str
    scope: Scope
    rows: Bools
    felt: Scope
    keys: tuple[Column, ...] = ()
    way_out: str = ""


@dataclass
class _Evaluation:
    """What lasts for one expression: its random streams' name, its remarks, and the arguments of its rules."""

    identity: tuple[str | int, ...] = ()
    remarks: list[Remark] = field(default_factory=list)
    shared: dict[Node, tuple[Floats, list[Remark]]] = field(default_factory=dict)


class Frame:
    """A dataset that grows as variables are derived. Each table's rows must be in order of participant."""

    def __init__(self, dataset: Dataset, zone: str | None, seed: int = 0) -> None:
        self.zone, self.seed, self.ids, self.cutoff = zone, seed, dataset.ids, dataset.cutoff
        self.populations = dict(dataset.populations)
        self.tables: dict[Scope, Table] = {None: dataset.participants}
        self.tables.update(dataset.tables.items())
        self.texts = Texts()
        self.now = _Evaluation()
        self._pairs: dict[Scope, dict[Scope, Ints]] = {}
        self._id_ranks: Ints | None = None

    def column(self, name: str) -> Column:
        return self.tables[table_of(name)].columns[name.rpartition(".")[2]]

    def set_column(self, name: str, column: Column) -> None:
        table = self.tables[table_of(name)]
        columns = {**table.columns, name.rpartition(".")[2]: column}
        self.tables[table_of(name)] = Table(columns, table.lines, table.source, table.owner)

    def set_table(self, name: str, table: Table) -> None:
        self.tables[name] = table
        self._pairs.clear()

    def evaluate(self, node: Node, scope: Scope, identity: tuple[str, ...] = ()) -> tuple[Column, list[Remark]]:
        """A value for each row of `scope`, and what is remarkable about them. `identity` names its random streams."""
        self.now = _Evaluation(identity)
        with np.errstate(all="ignore"):
            values = self.on(node, scope)
        if len(values) != self.size(scope):
            values = np.full(self.size(scope), values[0])
        remarks = [self.narrowed(one, scope, np.ones(1, dtype=bool)) for one in self.now.remarks]
        return self.as_column(node, values), [one for one in remarks if one.rows.any()]

    def as_column(self, node: Node, values: Floats) -> Column:
        if node.kind == "text":
            return self.texts.column(values)
        return Column(VarType("category", node.levels) if node.kind == "label" else node.type, values)

    def on(self, node: Node, scope: Scope, used: Bools | None = None) -> Floats:
        """The node's value for each row of `scope`, or one value for all. Only `used` rows can be remarked on."""
        before = len(self.now.remarks)
        values = OPERATIONS[node.op](self, node)
        if used is not None and len(self.now.remarks) > before:
            self.now.remarks[before:] = [self.narrowed(one, scope, used) for one in self.now.remarks[before:]]
        return values if node.scope in (scope, ONE) else values[self.index(node.scope, scope)]

    def each(self, node: Node, scope: Scope, used: Bools | None = None) -> Floats:
        """As `on`, but never one value for all."""
        return self.spread(self.on(node, scope, used), scope)

    def spread(self, values: np.ndarray, scope: Scope) -> np.ndarray:
        size = self.size(scope)
        return values if len(values) == size else np.broadcast_to(values, size)

    def size(self, scope: Scope) -> int:
        if scope == ONE:
            return 1
        return len(self.tables[scope]) if scope in self.tables else len(self._paired(scope)[None])

    def index(self, coarse: Scope, fine: Scope) -> Ints:
        """For each row of `fine`, the row of `coarse` that it belongs to."""
        if coarse == fine:
            return np.arange(self.size(fine))
        if coarse == ONE:
            return np.zeros(self.size(fine), dtype=np.intp)
        owner = self.tables[fine].owner if fine in self.tables else self._paired(fine)[coarse]
        assert owner is not None
        return owner

    def _paired(self, scope: Scope) -> dict[Scope, Ints]:
        if scope not in self._pairs:
            home, other = tables_in(scope)
            owner, counts = self.index(None, home), np.bincount(self.index(None, other), minlength=len(self.ids))
            meets = counts[owner]
            if meets.sum() > MOST_PAIRS:
                message = f"the rows of {home} and {other} form more than {MOST_PAIRS:,} pairs. Sum one up first."
                raise DataError(Problem(self.tables[home].source, message))
            rows = np.repeat(np.arange(len(owner)), meets)
            shift = (np.cumsum(counts) - counts)[owner] - (np.cumsum(meets) - meets)
            self._pairs[scope] = {home: rows, other: np.arange(len(rows)) + shift[rows], None: owner[rows]}
        return self._pairs[scope]

    def gathered(self, rows: Bools, fine: Scope, coarse: Scope) -> Bools:
        """Which rows of `coarse` have any of these rows of `fine`."""
        found = np.zeros(self.size(coarse), dtype=bool)
        found[self.index(coarse, fine)[self.spread(rows, fine)]] = True
        return found

    def remark(self, message: str, scope: Scope, rows: Bools, keys: tuple[Column, ...] = (), way_out: str = "") -> None:
        if rows.any():
            self.now.remarks.append(Remark(message, scope, self.spread(rows, scope), scope, keys, way_out))

    def narrowed(self, remark: Remark, scope: Scope, used: Bools) -> Remark:
        """The remark, kept to the rows on which the `used` rows of `scope` depend."""
        felt = self.gathered(used, scope, remark.felt)
        return replace(remark, rows=remark.rows & felt[self.index(remark.felt, remark.scope)])

    @contextmanager
    def felt_by(self, scope: Scope) -> Iterator[None]:
        """For an operation that mixes rows: what is remarked within it bears on whole rows of `scope`."""
        before = len(self.now.remarks)
        yield
        self.now.remarks[before:] = [
            one if reaches(one.felt, scope) else replace(one, felt=scope if reaches(scope, one.felt) else None)
            for one in self.now.remarks[before:]
        ]

    def steady_order(self, scope: Scope) -> Ints:
        """The rows in order of id, which does not change when the file is shuffled."""
        if self._id_ranks is None:
            self._id_ranks = np.argsort(np.argsort(np.array(self.ids, dtype=str), kind="stable"))
        if scope is not None and (scope == ONE or self.tables[scope].owner is None):
            return np.arange(self.size(scope))
        return np.argsort(self._id_ranks[self.index(None, scope)], kind="stable")
