"""What an expression may name, and what one definition has named so far."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from trialsap.core.columns import Variable, table_of
from trialsap.core.problems import suggest
from trialsap.expr.nodes import ONE, Node, Scope, pair, reaches, tables_in
from trialsap.expr.syntax import ExpressionError


@dataclass(frozen=True)
class Body:
    """How a variable or a rule is defined: by `expr`, by `cases`, or by the `conditions` of its `labels`."""

    expr: str | None = None
    cases: Mapping[str, str] = field(default_factory=dict)
    conditions: Mapping[str, str] = field(default_factory=dict)
    labels: tuple[str, ...] = ()
    kind: str | None = None
    parameters: tuple[str, ...] = ()


@dataclass(frozen=True)
class TableFacts:
    linked: bool
    time: str | None
    """The full name of the variable that orders its rows."""


@dataclass(frozen=True)
class LookupFacts:
    """A lookup's `rows` of keys and a value, as the plan spells them; or else the `columns` that hold them."""

    rows: tuple[tuple[str, ...], ...] = ()
    columns: tuple[str, ...] = ()
    otherwise: str | None = None


@dataclass
class Vocabulary:
    """The names of a plan. `pending` are variables whose types are not known yet; `broken` names have faults."""

    variables: dict[str, Variable]
    tables: Mapping[str, TableFacts] = field(default_factory=dict)
    rules: Mapping[str, Body] = field(default_factory=dict)
    lookups: Mapping[str, LookupFacts] = field(default_factory=dict)
    populations: Collection[str] = ()
    id: str = "id"
    zone: str | None = None
    pending: set[str] = field(default_factory=set)
    broken: set[str] = field(default_factory=set)
    families: Mapping[str, Sequence[str]] = field(default_factory=dict)


class Pending(Exception):
    """The expression reads a variable that must be checked first."""

    def __init__(self, name: str) -> None:
        self.name = name


class WrongRows(ExpressionError):
    """The expression's values are for other rows than those of its definition."""


def membership(population: str) -> str:
    """The name by which a population stands among the things that a definition reads. No variable can have it."""
    return f"population {population}"


@dataclass
class Context:
    """The state of checking one definition, whose values are for the rows of `home`.

    `reads` gathers the variables, tables and populations that it names. `aliases` send a name to another column.
    `solitary` stays true while each participant's value depends on that participant's data alone.
    """

    vocabulary: Vocabulary
    home: Scope = None
    aliases: Mapping[str, str] = field(default_factory=dict)
    reads: dict[str, None] = field(default_factory=dict)
    rules: dict[str, None] = field(default_factory=dict)
    listed: tuple[str, ...] = ()
    draws: int = 0
    solitary: bool = True

    @property
    def zone(self) -> str | None:
        return self.vocabulary.zone

    def named(self, name: str) -> Node:
        """A variable, a table, the id, or `in_<population>`."""
        words = self.vocabulary
        if name in words.pending:
            raise Pending(name)
        if variable := words.variables.get(name):
            column, table = self.aliases.get(name, name), table_of(name)
            self.reads[column] = None
            if table:
                self._read_table(table)
            words_for = variable.label if variable.labelled else name
            return Node("variable", variable.type.kind, table, (), variable.type.levels, (column, words_for))
        if name in words.tables:
            self._read_table(name)
            return Node("rows", "table", name, value=name)
        if name == words.id:
            return Node("id", "text", None)
        if name.startswith("in_") and name[3:] in words.populations:
            self.reads[membership(name[3:])] = None
            return Node("member", "boolean", None, value=name[3:])
        if name in words.families:
            raise ExpressionError(f"'{name}' stands for several items. Name one, or write, say, sum_of({name}).")
        broken = (
            name in words.broken or name.partition(".")[0] in words.broken or name.removeprefix("in_") in words.broken
        )
        raise ExpressionError("" if broken else f"no variable '{name}'.{self._hint(name)}")

    def _read_table(self, table: str) -> None:
        self.reads[table] = None
        self.solitary &= self.vocabulary.tables[table].linked

    def _hint(self, name: str) -> str:
        words = self.vocabulary
        names = [*words.variables, *sorted(words.pending)]
        table, _, bare = name.rpartition(".")
        if table and table not in words.tables:
            return f" A dot follows the name of a table, and '{table}' is none.{suggest(table, words.tables)}"
        if name.lower() in ("true", "false", "none", "na", "null"):
            return f" Write {name.lower() if name.lower() in ('true', 'false') else 'none'}, in lower case."
        if same := [other for other in names if other.rpartition(".")[2] == bare]:
            return f" Did you mean '{same[0]}'?"
        if any(name in variable.type.levels for variable in words.variables.values()):
            return f' A label stands in quotes: "{name}".'
        return suggest(name, [*names, *words.families, *words.tables, *(f"in_{one}" for one in words.populations)])

    def time(self, table: str) -> Node | None:
        """The variable that orders a table's rows."""
        name = self.vocabulary.tables[table].time
        return self.named(name) if name else None

    def whole(self, table: str) -> Scope:
        """What a table's rows are gathered into: participants, or one value."""
        return None if self.vocabulary.tables[table].linked else ONE

    def join(self, scopes: Iterable[Scope]) -> Scope:
        """The scope in which values of all these scopes can meet."""
        distinct = dict.fromkeys(scope for scope in scopes if scope != ONE)
        if len(distinct) < 2:
            return next(iter(distinct), ONE)
        tables = list(dict.fromkeys(table for scope in distinct for table in tables_in(scope)))
        if unlinked := [table for table in tables if self.whole(table) == ONE]:
            raise WrongRows(
                f"the table {unlinked[0]} is not linked to participants, so its rows meet no others. "
                f"Use lookup(), or sum it up, as in count({unlinked[0]})."
            )
        if len(tables) == 1:
            return tables[0]
        if len(tables) == 2 and self.home in tables:
            return pair(str(self.home), tables[1 - tables.index(str(self.home))])
        raise WrongRows(
            f"the rows of {tables[0]} and of {tables[1]} do not correspond. Sum one up first, as with first() or max()."
        )

    def at_home(self, node: Node) -> Node:
        """The node, if it has one value for each row of `home`."""
        if node.scope == ONE or (reaches(node.scope, self.home) and self.join([node.scope, self.home]) == self.home):
            return node
        table, rows = tables_in(node.scope)[-1], f"row of {self.home}" if self.home else "participant"
        raise WrongRows(
            f"{node.quoted} has a value for each row of {table}, and one for each {rows} is needed. "
            f"Sum it up, as with any(), first() or max(), or define a variable of that table ({table}.name)."
        )
