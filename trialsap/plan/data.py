"""The `data` section of a plan: the dictionary, and where each table stands in the files."""

import codecs
import re
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo, available_timezones

from pydantic import BeforeValidator, PrivateAttr, field_validator

from trialsap.core.columns import NUMERIC, Variable, default_label
from trialsap.core.problems import suggest
from trialsap.core.spec import Flag, KeyPath, Spec
from trialsap.core.wording import number_text
from trialsap.plan.data_variable import CellValues, RowFilter, VariableSpec, to_number
from trialsap.plan.findings import Findings

_RESERVED = frozenset({"and", "or", "not", "in", "if", "else", "true", "false", "none"})
_PLACEHOLDER = re.compile(r"\{(\w+)(?::0([2-9]))?\}")
_RUN = re.compile(r"(-?[0-9]{1,9}) +to +(-?[0-9]{1,9})(?: +by +([1-9][0-9]{0,8}))?")
MOST_TIMES = 10_000


def _run_of_times(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if not (found := _RUN.fullmatch(value.strip())):
        raise ValueError(f"'{value}' is not a run of whole numbers. Write one as 0 to 24 by 6, or list them: [0, 1.5].")
    times = range(int(found[1]), int(found[2]) + 1, int(found[3] or 1))
    if not times or times[-1] != int(found[2]):
        raise ValueError(f"steps of {times.step} from {found[1]} do not reach {found[2]}. Correct one of them.")
    if len(times) > MOST_TIMES:
        raise ValueError(f"this makes over {MOST_TIMES:,} times. Take longer steps, or leave 'times' out.")
    return list(times)


class TableSpec(Spec):
    """What has several rows per participant, or is not about participants."""

    label: str = ""
    """Its name in the report."""
    file: str | None = None
    """Its file, beside the main one. Left out, it is the main file."""
    sheet: str | None = None
    """Its sheet, in an Excel file."""
    rows: RowFilter = {}
    """Its rows of the file: header to value, or to a list of values. An empty value stands for a blank cell."""
    id: str | None = None
    """The header of the participant's id, where it differs from the main file's."""
    linked: Flag = True
    """False for a table that is not about participants, such as a screening log or unit costs."""
    time: str | None = None
    """The variable of this table, read or derived, that orders a participant's rows."""
    times: Annotated[list[float], BeforeValidator(_run_of_times, json_schema_input_type=list[float] | str)] = []
    """The scheduled times: a list, or a run as `0 to 24 by 6`. Everyone has a row at each, even with no data."""
    reveals_arm: Flag = False
    """Whether having rows in it gives the allocation away, as in a log of study drug, so a blind run must hide it."""
    variables: dict[str, VariableSpec] = {}
    """Its variables, by name."""

    @property
    def wide(self) -> bool:
        """Whether each time has columns of its own."""
        return any(_is_wide(variable) for variable in self.variables.values())

    @property
    def in_main_file(self) -> bool:
        return self.file is None and self.sheet is None

    @property
    def dictionary(self) -> dict[str, VariableSpec]:
        """`variables`, after the time of a wide table, which needs no entry."""
        if self.wide and self.time and self.time not in self.variables:
            return {self.time: VariableSpec(type="number"), **self.variables}
        return self.variables


class DataSpec(Spec):
    """The data dictionary."""

    id: str | None = None
    """The column that identifies a participant; it needs no entry under `variables`. Left out, the row number."""
    arm: str
    """The category, read or derived, that holds the allocation."""
    control: str
    """The label of the arm that the others are compared with."""
    file: str | None = None
    """The main file, when the data is given as a folder."""
    sheet: str | None = None
    """The participants' sheet of an Excel file. Left out, the first."""
    long: Flag = False
    """True when the main file has several rows per participant. Those that hold a participant's value must agree."""
    missing: CellValues = []
    """Cell values that mean missing in every column, besides the usual marks."""
    date_order: Literal["dmy", "mdy"] | None = None
    """Whether the day or the month comes first in dates such as 03/04/2020."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark, where the file leaves a number such as 1,250 open."""
    timezone: str | None = None
    """The time zone of clock times, as Europe/London, so that elapsed time is true across clock changes."""
    encoding: str | None = None
    """The encoding of text that is not UTF-8, UTF-16 or Windows-1252, as cp1250."""
    catalogue: str | None = None
    """The SAS format catalogue (.sas7bcat) beside the data, unless it is named as the data file or `formats`."""
    variables: dict[str, VariableSpec] = {}
    """The participants' variables, by name. Other columns are ignored."""
    tables: dict[str, TableSpec] = {}
    """The tables, by name."""

    _families: Mapping[str, tuple[str, ...]] = PrivateAttr(default={})

    @field_validator("timezone")
    @classmethod
    def _zone_exists(cls, name: str | None) -> str | None:
        try:
            return name and ZoneInfo(name).key
        except (KeyError, ValueError, OSError):
            hint = suggest(str(name), sorted(available_timezones())) or " Write one such as Europe/London."
            raise ValueError(f"no time zone '{name}'.{hint}") from None

    @field_validator("encoding")
    @classmethod
    def _encoding_exists(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "utf-8")
        except (LookupError, ValueError):
            raise ValueError(f"no encoding '{name}'. Write one such as cp1250 or shift_jis.") from None
        return name and codecs.lookup(name).name

    @property
    def families(self) -> Mapping[str, tuple[str, ...]]:
        """The items for which each family's name stands."""
        return self._families

    @property
    def id_header(self) -> str | None:
        entry = self.variables.get(self.id or "")
        return entry.column if entry and isinstance(entry.column, str) else self.id

    def entries(self) -> dict[str, VariableSpec]:
        """Every variable that is read, by its name in expressions: `age`, `visits.sbp`."""
        tables = {f"{t}.{name}": entry for t, table in self.tables.items() for name, entry in table.dictionary.items()}
        return {**self.variables, **tables}

    def headers(self, name: str, entry: VariableSpec) -> list[str]:
        """All that one of the `entries` reads, at any time."""
        table, _, bare = name.rpartition(".")
        times = self.tables[table].times if table and self.tables[table].wide else [None]
        return [header for time in times for header in headers_of(bare, entry, time)]

    def key_of(self, name: str) -> str:
        """Where a variable is declared, which for an item is its family's entry."""
        entry = next((family for family, items in self.families.items() if name in items), name)
        table, _, bare = entry.rpartition(".")
        return f"data.tables.{table}.variables.{bare}" if table else f"data.variables.{bare}"

    def declared(self) -> dict[str, Variable]:
        """What the plan says of each variable that is read. One with no label is shown by its bare name."""
        return {
            name: Variable(name, entry.var_type, entry.label or default_label(name), entry.unit)
            for name, entry in self.entries().items()
        }

    def revealing(self) -> set[str]:
        """The variables that are marked `reveals_arm`."""
        return {name for name, entry in self.entries().items() if entry.reveals_arm}


def headers_of(name: str, entry: VariableSpec, time: float | None = None) -> list[str]:
    """The one or two headers that a variable reads; in a wide table, those at `time`, of which there may be none."""
    column = entry.column or name
    if isinstance(column, dict):
        column = next((header for key, header in column.items() if to_number(key) == time), [])
    headers = [column] if isinstance(column, str) else column
    return headers if time is None else [filled_in(header, None, number_text(time)) for header in headers]


def filled_in(pattern: str, name: str | None, text: str) -> str:
    """A header with `text` in place of `{name}`, or of any name. `{name:02}` has leading zeros, to two digits."""
    return _PLACEHOLDER.sub(lambda one: text.zfill(int(one[2] or 0)) if name in (None, one[1]) else one[0], pattern)


def _placeholders(entry: VariableSpec) -> list[str]:
    return [name for header in headers_of("", entry) for name, _ in _PLACEHOLDER.findall(header)]


def _is_wide(entry: VariableSpec) -> bool:
    return isinstance(entry.column, dict) or bool(_placeholders(entry))


def check_data_spec(spec: DataSpec, findings: Findings) -> None:
    """Report the faults that lie between the entries of the `data` section."""
    for path, message in _faults(spec):
        findings.error(("data", *path), message)


Faults = Iterator[tuple[KeyPath, str]]


def _faults(spec: DataSpec) -> Faults:
    if spec.long and not spec.id:
        yield ("long",), "a long file needs 'id' to tell whose each row is. Add data.id."
    for name, entry in spec.variables.items():
        yield from _name_faults(("variables", name), name)
        if entry.rows and not spec.long:
            yield ("variables", name, "rows"), "'rows' picks among a participant's rows. Add 'long: true' under data."
        if isinstance(entry.column, dict):
            yield ("variables", name, "column"), "only a table's variable has a column for each time. Name one column."
    for name, table in spec.tables.items():
        yield from _name_faults(("tables", name), name)
        if name in spec.variables or name.casefold() == "participants":
            yield ("tables", name), f"'{name}' already names a variable or the participants. Rename the table."
        for path, message in (*_table_faults(spec, table), *(_wide_faults(table) if table.wide else ())):
            yield ("tables", name, *path), message


def _name_faults(path: KeyPath, name: str) -> Faults:
    if not name.isidentifier() or name in _RESERVED:
        rule = "Use letters, digits and _, starting with a letter"
        way_out = "Choose another" if name in _RESERVED else rule
        header = ", and give the header under 'column'" if path[-2] == "variables" else ""
        yield path, f"'{name}' cannot be a name in expressions. {way_out}{header}."


def _table_faults(spec: DataSpec, table: TableSpec) -> Faults:
    for name, entry in table.variables.items():
        yield from _name_faults(("variables", name), name)
        if entry.rows:
            yield ("variables", name, "rows"), "a table's variables share its rows. Move 'rows' up to the table."
    if table.in_main_file and not (table.rows or table.wide or (spec.long and table.linked)):
        yield (), "say where its rows are: 'file', 'sheet', 'rows', columns such as \"x_{day}\", or data.long."
    if table.linked and not spec.id and not (table.wide and table.in_main_file and not table.rows):
        yield (), "its rows are linked to participants by their id. Add data.id, or 'linked: false'."
    if not table.linked and (table.id or table.times):
        yield ("id" if table.id else "times",), "this needs participants. Remove it, or remove 'linked: false'."
    if table.times and not table.time:
        yield ("times",), "'times' needs 'time', the name of the variable that holds them. Add it."
    if len(set(table.times)) < len(table.times):
        yield ("times",), "a time is listed twice. Remove one."


def _wide_faults(table: TableSpec) -> Faults:
    if not table.times:
        yield (), "its columns are named by time, so it needs 'time' and 'times', as time: day, times: [1, 7]."
    if not table.times or not table.time:
        return
    for name, entry in table.variables.items():
        path = ("variables", name, "column")
        if name == table.time:
            if entry.column or entry.type not in NUMERIC:
                yield path[:2], "the time of a wide table comes from 'times'. Make it a number with no column."
        elif isinstance(entry.column, dict):
            if unknown := [key for key in entry.column if to_number(key) not in table.times]:
                yield (*path, unknown[0]), f"'{unknown[0]}' is not among the table's 'times'. Add it there."
        elif set(_placeholders(entry)) != {table.time}:
            yield path, f'each time needs a column of its own. Write one such as "{name}_{{{table.time}}}".'
