"""A first plan, written to a new file and tried on its data."""

import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from trialsap.authoring.drafting import REVIEW, Choices, draft_plan, plan_text
from trialsap.authoring.drafting.redcap import FIRST_HEADERS, is_dictionary, read_fields
from trialsap.core.problems import CallError, DataError, Problem, TrialsapError
from trialsap.core.queries import refusal
from trialsap.data import Sheet, read_sheet
from trialsap.data.files import file_kind
from trialsap.workflow.loading import load_data, load_plan
from trialsap.workflow.publishing import publish_file


@dataclass(frozen=True)
class Drafted:
    """`data` is None where there was only a dictionary."""

    data: Path | None
    sources: list[str]
    guesses: int


def write_draft(source: Path, out: Path, choices: Choices, dictionary: Path | None = None) -> Drafted:
    """Never replaces a file. Where the data has faults that no plan can read past, writes the draft and raises."""
    if os.path.lexists(out):
        raise CallError(Problem(str(out), "exists, and init never overwrites. Choose another name with --out."))
    if source.is_dir():
        raise CallError(Problem(str(source), "is a folder. Name the file that holds the participants."))
    sheet, fields = _sheets(source, dictionary, choices)
    name = source.resolve().parent.name if fields and source.stem.lower() in ("data", "dictionary") else source.stem
    draft = draft_plan(name or "Trial", sheet, fields, choices)
    text = plan_text(draft)
    publish_file(out, lambda path: path.write_bytes(text.encode()))
    data = sheet.files[0] if sheet else None
    try:
        plan = load_plan(out)
        if data:
            load_data(plan, data)
    except TrialsapError as error:
        raise type(error)([*error.problems, Problem(str(out), "was written, and runs once this is mended.")]) from None
    return Drafted(data, draft.sources, text.count(REVIEW))


def _sheets(source: Path, dictionary: Path | None, choices: Choices) -> tuple[Sheet | None, Sheet | None]:
    """The data and the dictionary. Given one of a REDCap pair, the other is taken if it lies beside it."""
    if choices.sheet and file_kind(source) != "workbook":
        raise CallError(Problem("--sheet", f"{source.name} is not a workbook, so it has no sheets. Leave it out."))
    sheet = read_sheet(source, sheet=choices.sheet, expected=[name for name in (choices.id, choices.arm) if name])
    if sheet.faults:
        raise DataError(sheet.faults)
    if not len(sheet):
        raise refusal(sheet.name, "the file has no rows. Export it again.")
    if dictionary:
        fields = read_sheet(dictionary)
        if is_dictionary(sheet) or not is_dictionary(fields) or not read_fields(fields):
            raise CallError(Problem("--dictionary", "give REDCap's data dictionary here, and its export as DATA."))
        return sheet, fields
    if is_dictionary(sheet):
        if not (declared := read_fields(sheet)):
            raise refusal(sheet.name, "the dictionary has no fields. Download it again.")
        exports = [other for other in _beside(source, declared[0].name) if _belong(other, sheet)]
        return (exports[0] if len(exports) == 1 else None), sheet
    found = [other for other in _beside(source, *FIRST_HEADERS) if is_dictionary(other) and _belong(sheet, other)]
    return sheet, (found[0] if len(found) == 1 else None)


def _beside(path: Path, *starts: str) -> list[Sheet]:
    """The CSV files of the same folder whose first header is one of these."""
    found = []
    for other in sorted(path.parent.glob("*.csv")):
        with suppress(OSError, TrialsapError), other.open("rb") as file:
            if file.read(200).decode("utf-8-sig", "replace").lstrip('"').lower().startswith(starts):
                found.append(read_sheet(other))
    return [sheet for sheet in found if len(sheet) and not sheet.faults]


def _belong(export: Sheet, dictionary: Sheet) -> bool:
    """Whether most of an export's columns are the dictionary's fields, its id first."""
    names = [field.name for field in read_fields(dictionary)]
    shared = sum(header.partition("___")[0] in names for header in export.headers)
    return list(export.headers[:1]) == names[:1] and 2 * shared > len(export.headers)
