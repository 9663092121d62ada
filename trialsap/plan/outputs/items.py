"""Rows as they are measured and laid out: each with its own key, its conditions, and its group's options."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from trialsap.core.columns import table_of
from trialsap.core.spec import KeyPath
from trialsap.plan.model import Plan
from trialsap.plan.outputs.rows import SummaryRow

_INHERITED = (
    *("table", "by", "only", "at", "show", "statistics", "cell", "digits", "missing", "denominator"),
    *("analysis", "sensitivity", "estimates", "time_point"),
)


@dataclass(frozen=True)
class Filter:
    """A condition on the rows of `table`: an expression, or with `level` a variable that must have that level."""

    text: str
    table: str | None
    level: str | None = None


@dataclass(frozen=True, eq=False)
class Item:
    """`key` is the `outcome` of this row's results. `written` is the row without what it inherits.

    `filters` are all the conditions of the row and its groups; `narrowed` marks a row that adds one.
    `parent` is the key of the row that a tick or a level of `split` was made from.
    """

    key: str
    row: Any
    written: SummaryRow
    path: KeyPath
    table: str | None
    filters: tuple[Filter, ...]
    narrowed: bool = False
    children: tuple["Item", ...] = ()
    under: Mapping[str, tuple["Item", ...]] = field(default_factory=dict)
    parent: str = ""

    @property
    def outcome(self) -> str | None:
        return getattr(self.row, "outcome", None)


def items(plan: Plan, rows: Sequence[SummaryRow], table: str | None = None, path: KeyPath = ()) -> tuple[Item, ...]:
    """The tree of an output's rows. `table` is the output's own."""
    return _Builder(plan).rows(rows, {"table": table} if table else {}, (), path)


def walk(tree: Sequence[Item]) -> Iterator[Item]:
    """Every item, each before those under it."""
    for item in tree:
        yield item
        for branch in (*item.under.values(), item.children):
            yield from walk(branch)


def by_time(plan: Plan, item: Item) -> bool:
    """Whether an item describes each time of its table apart."""
    table = plan.data.tables.get(item.table or "")
    if table is None or not (item.row.variable or item.row.count):
        return False
    return bool(table.times) if item.row.at is None else item.row.at != "together"


@dataclass
class _Builder:
    plan: Plan
    used: Counter[str] = field(default_factory=Counter)

    def rows(
        self, rows: Sequence[SummaryRow], passed: dict[str, Any], filters: tuple[Filter, ...], path: KeyPath
    ) -> tuple[Item, ...]:
        return tuple(self._item(row, passed, filters, (*path, index)) for index, row in enumerate(rows))

    def _key(self, name: str) -> str:
        self.used[name] += 1
        return name if self.used[name] == 1 else f"{name} #{self.used[name]}"

    def _item(self, written: SummaryRow, passed: dict[str, Any], filters: tuple[Filter, ...], path: KeyPath) -> Item:
        stated = {name: getattr(written, name) for name in _INHERITED if name in written.model_fields_set}
        row = written.model_copy(update={k: v for k, v in {**passed, **stated}.items() if hasattr(written, k)})
        outcome = self.plan.outcomes.get(getattr(row, "outcome", None) or "")
        if outcome and row.at == "together" and not row.variable and table_of(outcome.variable or ""):
            row = row.model_copy(update={"variable": outcome.variable})
        named = row.variable or next(iter(row.ticks), None)
        table = table_of(named) if named else row.table
        if row.where:
            filters = (*filters, Filter(row.where, table))
        if not (named or row.count or getattr(row, "outcome", None)):
            passed = {**passed, **stated}
        item = Item(
            self._key(row.variable or row.count or row.exclusions or "rows"),
            row,
            written,
            path,
            table,
            filters,
            bool(row.where),
        )
        if row.ticks:
            ticks = [self._leaf(item, name, variable=name, ticks=[], label=None, show="line") for name in row.ticks]
            item = replace(item, children=tuple(ticks))
        elif row.split:
            item = self._split(item)
        under = {
            level: self.rows(
                rows, passed, (*filters, Filter(row.variable or "", table, level)), (*path, "under", level)
            )
            for level, rows in row.under.items()
        }
        below = self.rows(row.rows, passed, filters, (*path, "rows"))
        return replace(item, children=(*item.children, *below), under=under)

    def _leaf(self, parent: Item, name: str, *added: Filter, **changes: Any) -> Item:
        row = parent.row.model_copy(
            update={"rows": [], "under": {}, "note": [], "p": None, "split": None, "where": None, **changes}
        )
        filters = (*parent.filters, *added)
        return replace(parent, key=self._key(name), row=row, filters=filters, narrowed=bool(added), parent=parent.key)

    def _split(self, item: Item) -> Item:
        by = item.row.split
        levels = self.plan.variables[by].type.shown_levels if by in self.plan.variables else ()
        parts = [
            self._leaf(item, f"{item.key} | {by}={level}", Filter(by, table_of(by), level), label=level, total=False)
            for level in levels
        ]
        if item.row.total:
            total = self._leaf(
                item, f"{item.key} | all", label=self.plan.formats.headings.get("Total", "Total"), total=False
            )
            parts.append(replace(total, narrowed=True))
        return replace(item, children=tuple(parts))
