"""`design.cutoff`: when each part of the data became known, so that a run can see it as it stood on a date."""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import Annotated

from trialsap.core.columns import Kind, table_of
from trialsap.core.spec import ONE_OR_MANY, KeyPath, Spec
from trialsap.expr.kinds import NOUNS
from trialsap.plan.data import DataSpec
from trialsap.plan.definitions import Definitions
from trialsap.plan.findings import Findings

MOMENTS: tuple[Kind, ...] = ("date", "datetime")
_PATH: KeyPath = ("design", "cutoff")


class CutoffSpec(Spec):
    """How `--cutoff` hides what came later. Any date in the data that is after the cut-off is hidden in any case."""

    entry: str
    """The date or time of entry, as an expression. Those who entered after the cut-off are left out."""
    events: dict[str, str] = {}
    """For each boolean that records an event, the event's date. Where that is after the cut-off, it is false."""
    dated: dict[str, str] = {}
    """For variables or tables, the date they became known. After the cut-off, a value is missing and a row is gone."""
    censor: Annotated[list[str], ONE_OR_MANY] = []
    """Dates of last contact. One that is after the cut-off becomes the cut-off, in place of missing."""


def names_under(key: str, data: DataSpec) -> list[str]:
    """The tables and variables that a key lists with commas, in which `*` stands for any letters of a variable."""
    return [name for pattern in key.split(",") for name in _matching(pattern.strip(), data)]


def _matching(pattern: str, data: DataSpec) -> list[str]:
    if pattern in data.tables:
        return [pattern]
    return [name for name in data.entries() if fnmatchcase(name, pattern) and table_of(name) == table_of(pattern)]


def rows_named(name: str, data: DataSpec) -> str | None:
    """The table on whose rows a table or a variable is dated; None for participants."""
    return name if name in data.tables else table_of(name)


def check_cutoff(spec: CutoffSpec, definitions: Definitions, findings: Findings) -> None:
    data, seen = definitions.data, set[str]()
    definitions.check_expression(spec.entry, (*_PATH, "entry"), findings, kinds=MOMENTS)
    wanted: dict[str, tuple[Kind, ...]] = {"events": ("boolean",), "dated": (), "censor": MOMENTS}
    for section, path, key, date in _entries(spec):
        for pattern in map(str.strip, key.split(",")):
            names = _matching(pattern, data)
            if not names and pattern in definitions.variables:
                findings.error(path, f"'{pattern}' is derived. Name the variables that it is derived from.")
            elif not names:
                findings.known(path, "variable or table", pattern, [*data.entries(), *data.tables])
            for name in names:
                if fault := _fault(name, wanted[section], data, seen):
                    findings.error(path, fault)
                elif date:
                    definitions.check_expression(date, path, findings, table=rows_named(name, data), kinds=MOMENTS)
                seen.add(name)


def _entries(spec: CutoffSpec) -> Iterator[tuple[str, KeyPath, str, str]]:
    for section, dates in (("events", spec.events), ("dated", spec.dated)):
        yield from ((section, (*_PATH, section, key), key, date) for key, date in dates.items())
    yield from (("censor", (*_PATH, "censor", index), key, "") for index, key in enumerate(spec.censor))


def _fault(name: str, kinds: tuple[Kind, ...], data: DataSpec, seen: set[str]) -> str:
    if name in seen:
        return f"'{name}' is listed twice under 'cutoff'. Remove one."
    if name in (data.arm, data.id):
        return f"'{name}' is known on entry. Remove it."
    if kinds and (name in data.tables or data.entries()[name].var_type.kind not in kinds):
        return f"'{name}' is not {NOUNS[kinds[0]]}. List it under 'dated'."
    return ""
