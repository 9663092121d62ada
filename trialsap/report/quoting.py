"""Results that the words of an output quote."""

from collections.abc import Mapping
from typing import TypeVar

from trialsap.core.results import OVERALL
from trialsap.plan.design import DESIGN
from trialsap.plan.design_rows import design_rows_at
from trialsap.plan.outputs.base import OutputSpec
from trialsap.plan.outputs.picking import addressed, matching, quoted
from trialsap.plan.outputs.quotes import with_words, words_of
from trialsap.plan.outputs.templates import fill
from trialsap.report.context import Context
from trialsap.report.estimates import Found, Wording, is_test
from trialsap.report.looks import design_fields
from trialsap.report.numbers import NOT_ESTIMABLE
from trialsap.report.outcomes import rows_of
from trialsap.report.rounding import placeholder

AnyOutput = TypeVar("AnyOutput", bound=OutputSpec)


def find(context: Context, output: OutputSpec, keys: Mapping[str, str]) -> Found | None:
    """The one row that an address means, if there is one."""
    analysis = addressed(context.plan, output, keys)
    rows = matching(rows_of(context, analysis), keys) if analysis else []
    return Found(rows[0], analysis) if analysis and len(rows) == 1 else None


def _of_design(context: Context, keys: Mapping[str, str], part: str) -> str:
    rows = design_rows_at(context.results.where(outcome="", analysis=DESIGN), keys)
    if len(rows) != 1:
        return placeholder(0) if context.shell else NOT_ESTIMABLE
    return design_fields(context.numbers, rows[0])[part]


def with_quotes(context: Context, output: AnyOutput) -> tuple[AnyOutput, list[str]]:
    """The output with its quotes written out, and the notes of any quoted result that did not go as planned."""
    if not any(words_of(output)):
        return output, []
    quotes, notes = quoted(context.plan, output), list[str]()

    def text(field: str) -> str:
        name, _, part = field.partition(".")
        if quotes[name].count:
            rows = [
                context.own.get(outcome=f"{{{name}}}", analysis=output.id, arm=OVERALL, statistic=s)
                for s in ("events", "n")
            ]
            return context.numbers.share(f"{{{part or 'n'}}}", *(row.value if row else None for row in rows))
        if quotes[name].of_design:
            return _of_design(context, quotes[name].keys, part or "value")
        found = find(context, output, quotes[name].keys)
        if found is None:
            return placeholder(1) if context.shell else NOT_ESTIMABLE
        if found.row.status and found.row.note:
            notes.append(found.row.note)
        return Wording(context).text(found.row, f"{{{part or ('p' if is_test(found.row) else 'estimate')}}}")

    return with_words(output, lambda words: fill(words, text)), list(dict.fromkeys(notes))
