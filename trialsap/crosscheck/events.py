"""The R code for a table of events: R picks each line's events, counts them by participant, and compares the arms."""

from collections.abc import Iterator, Sequence

from trialsap.analysis.outputs.kinds.records import UNCODED
from trialsap.analysis.outputs.source import where
from trialsap.core.columns import Column, VarType
from trialsap.core.results import Result
from trialsap.crosscheck.data_files import DataFiles
from trialsap.crosscheck.r_text import Code, call, literal
from trialsap.crosscheck.summaries import Table
from trialsap.plan.outputs.kinds.records import Events


def event_lines(files: DataFiles, output: Events, rows: Sequence[Result]) -> dict[str, Code]:
    """For the key of each line, R code for the participants with their numbers of its events."""
    table, version = _table(files, output), files.version()
    recorded = Column(VarType("boolean"), (files.dataset.tables[output.table].lines > 0).astype(float))
    real = files.condition("The row is in the data file, and does not only fill a time.", output.table, recorded)
    columns = {key: files.variable(version, name) for key in ("weight", "exposure") if (name := getattr(output, key))}
    lines = {}
    for row in rows:
        if "terms" in row.series and row.outcome not in lines:
            tests = [real, *_term_tests(files, output, row.series["terms"])]
            events = table.rows(output.table, where(output.where, output.table), tests)
            lines[row.outcome] = call("counting_events", files.view(version, None), events, **columns)
    return lines


def event_counts(files: DataFiles, output: Events, lines: dict[str, Code]) -> list[tuple[str, Code]]:
    table = _table(files, output)
    population, by = files.population(files.version(), table.population), table.names(table.by)
    counts = [
        (key, call("count_events", call("subset", code, Code(population)), key, by)) for key, code in lines.items()
    ]
    return [*table.sizes("", None, table.by, ()), *counts]


def _table(files: DataFiles, output: Events) -> Table:
    return Table(files, output.population or files.plan.default_population, [output.by or files.plan.data.arm])


def _term_tests(files: DataFiles, output: Events, terms: Sequence[str]) -> Iterator[str]:
    for variable, term in zip(output.terms, terms, strict=False):
        name, labels = files.variable(files.version(), variable), files.dataset.column(variable).type.labels
        uncoded = term not in labels and term.strip("()") == UNCODED
        yield f"is.na({name})" if uncoded else f"as_factor({name}) == {literal(term)}"
