"""The checks that all outputs share."""

from trialsap.core.results import MAIN
from trialsap.core.spec import KeyPath
from trialsap.methods import statistics
from trialsap.plan.design import DESIGN
from trialsap.plan.design_rows import design_address_fault
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import OutputSpec
from trialsap.plan.outputs.formats import Formats
from trialsap.plan.outputs.picking import check_address, quoted
from trialsap.plan.outputs.quotes import words_of
from trialsap.plan.outputs.templates import COUNT_FIELDS, LINES, RESULT_FIELDS, fields_in
from trialsap.plan.outputs.unshown import warn_of_unshown
from trialsap.plan.references import check_names


def check_report(plan: Plan, findings: Findings) -> None:
    _check_formats(plan, plan.formats, ("formats",), findings)
    seen = {MAIN, *plan.sensitivity, *[DESIGN] * bool(plan.design)}
    for index, output in enumerate(plan.report or ()):
        path = ("report", index)
        if not output.id.strip():
            findings.error(path, "an output needs an `id`, such as `Table 1`.")
        elif output.id in seen:
            findings.error((*path, "id"), f"'{output.id}' already names an output or an analysis. Choose another id.")
        seen.add(output.id)
        check_output(plan, output, path, findings)
    if plan.report is not None and not findings.errors:
        warn_of_unshown(plan, findings)


def check_output(plan: Plan, output: OutputSpec, path: KeyPath, findings: Findings) -> None:
    """Reports the faults of one output, or of one part of an output."""
    _check_formats(plan, output.formats, (*path, "formats"), findings)
    for key in {"quantiles", "paper"} & output.formats.model_fields_set:
        findings.error((*path, "formats", key), f"`{key}` holds for the whole report. Move it to the plan's `formats`.")
    population = getattr(output, "population", None)
    if isinstance(population, str) and not findings.known(
        (*path, "population"), "population", population, plan.populations
    ):
        return
    _check_quotes(plan, output, path, findings)
    if output.kind == "parts" or check_names(output, path, plan.variables, plan.covariates, findings):
        output.check(plan, path, findings)


def check_condition(plan: Plan, text: str | None, table: str | None, path: KeyPath, findings: Findings) -> None:
    """Reports what is wrong with a condition on participants, or on the rows of `table`."""
    if text:
        plan.definitions.check_expression(text, path, findings, table=table, kinds=["boolean"])


def check_lines(plan: Plan, formats: Formats, names: list[str], path: KeyPath, findings: Findings) -> None:
    """Reports names that are not lines of a summary of numbers."""
    for name in names:
        findings.known(path, "line of statistics", name, [*LINES, *plan.formats.lines, *formats.lines])


def _check_formats(plan: Plan, formats: Formats, path: KeyPath, findings: Findings) -> None:
    for key in ("statistics", "outcome_statistics"):
        check_lines(plan, formats, getattr(formats, key), (*path, key), findings)
    for name in formats.digits:
        known = ["default", *plan.variables, *plan.outcomes, *statistics()]
        findings.known((*path, "digits", name), "variable, outcome or statistic", name, known)
    for name in formats.times:
        findings.known((*path, "times", name), "table or outcome", name, [*plan.data.tables, *plan.outcomes])
    for arm in formats.arms:
        levels = [level for variable in plan.variables.values() for level in variable.type.labels]
        findings.known((*path, "arms"), "arm", arm, levels)


def _check_quotes(plan: Plan, output: OutputSpec, path: KeyPath, findings: Findings) -> None:
    quotes = quoted(plan, output)
    for name, quote in output.quotes.items():
        if quote.count:
            check_condition(plan, quote.count, None, (*path, "quotes", name), findings)
        elif quote.of_design:
            if DESIGN not in findings.broken and (fault := design_address_fault(plan, quote.keys)):
                findings.error((*path, "quotes", name), fault)
        else:
            check_address(plan, output, quote, (*path, "quotes", name), findings)
    for place, text in words_of(output, path):
        for field in fields_in(text):
            name, dot, part = field.partition(".")
            if not findings.known(place, "quote or outcome", name, [*output.quotes, *plan.outcomes]):
                continue
            if dot:
                findings.known(place, "field of a quote", part, COUNT_FIELDS if quotes[name].count else RESULT_FIELDS)
            if name not in output.quotes:
                check_address(plan, output, quotes[name], place, findings)
