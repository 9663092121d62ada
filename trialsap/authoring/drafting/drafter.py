"""From a sheet, a dictionary or both to a draft."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from trialsap.authoring.drafting.analyses import choose_outcomes, lay_out_report
from trialsap.authoring.drafting.arms import choose_arm
from trialsap.authoring.drafting.columns import Columns
from trialsap.authoring.drafting.draft import Draft, Entry, Setting
from trialsap.authoring.drafting.guessing import guess
from trialsap.authoring.drafting.layout import EVENT, INSTANCE, INSTRUMENT, arrange, guess_id
from trialsap.authoring.drafting.redcap import Field, entries_of, read_fields
from trialsap.core.problems import CallError, Problem, suggest
from trialsap.core.queries import refusal
from trialsap.core.wording import counted
from trialsap.data import Sheet
from trialsap.data.sheet import fold
from trialsap.data.sources import SIMULATED

_NOT_VARIABLES = (EVENT, INSTRUMENT, INSTANCE, SIMULATED)


@dataclass(frozen=True)
class Choices:
    """What the user has named, by header. An outcome is one header, or `TIME,EVENT`."""

    id: str | None = None
    arm: str | None = None
    control: str | None = None
    outcomes: Sequence[str] = ()
    sheet: str | None = None


def draft_plan(name: str, sheet: Sheet | None, dictionary: Sheet | None, choices: Choices) -> Draft:
    columns = Columns(sheet) if sheet else None
    fields = read_fields(dictionary) if dictionary else []
    draft = Draft(name, [one.name for one in (sheet, dictionary) if one])
    if columns and fields and not columns.has(fields[0].name):
        way_out = "Export the data with raw headers, from the project of this dictionary."
        raise refusal(columns.sheet.name, f"no column '{fields[0].name}', the dictionary's first field. {way_out}")
    if identifier := _identifier(columns, fields, choices.id):
        draft.data["id"] = identifier
    if choices.sheet:
        draft.data["sheet"] = Setting(choices.sheet)
    named = {fold(part) for text in (choices.arm or "", *choices.outcomes) for part in (text, *text.split(","))}
    for entry in (*_declared(draft, columns, fields, named), *_guessed(draft, columns, fields)):
        if not identifier or fold(entry.header) != fold(str(identifier.value)):
            draft.variables[draft.free_name(entry.header)] = entry
    if columns:
        arrange(draft, columns)
        if columns.date_order:
            draft.data["date_order"] = Setting(columns.date_order, "the only order in which the file's dates read.")
    arm = choices.arm and _variable(draft, choices.arm, "--arm")
    if arm and arm not in draft.variables:
        raise CallError(Problem("--arm", f"'{choices.arm}' differs between a participant's rows. Name another."))
    choose_arm(draft, columns, arm, choices.control)
    choose_outcomes(draft, columns, [_outcome(draft, text) for text in dict.fromkeys(choices.outcomes)])
    lay_out_report(draft)
    return draft


def _identifier(columns: Columns | None, fields: Sequence[Field], stated: str | None) -> Setting | None:
    if stated is not None:
        headers = {fold(header): header for header in (columns.headers if columns else (f.name for f in fields))}
        if fold(stated) not in headers:
            raise CallError(Problem("--id", f"no column '{stated}'.{suggest(stated, headers.values())}"))
        return Setting(headers[fold(stated)])
    if columns is None or fields:
        return Setting(fields[0].name)
    return Setting(columns.headers[0]) if _is_export(columns) else guess_id(columns)


def _is_export(columns: Columns) -> bool:
    return any(map(columns.has, (EVENT, INSTRUMENT, INSTANCE)))


def _declared(draft: Draft, columns: Columns | None, fields: Sequence[Field], named: set[str]) -> Iterator[Entry]:
    personal = [field.name for field in fields[1:] if field.identifies and fold(field.name) not in named]
    if personal:
        draft.left_out.append(f"left out, as the dictionary marks them as identifiers: {', '.join(personal)}.")
    if columns is None:
        draft.left_out.append("a dictionary does not say which forms repeat. If any do, draft again with an export.")
    for field in fields:
        yield from () if field.name in personal else entries_of(field, columns)


def _guessed(draft: Draft, columns: Columns | None, fields: Sequence[Field]) -> Iterator[Entry]:
    """The columns that no dictionary describes. In a REDCap export, `FORM_complete` closes each form's columns."""
    if columns is None:
        return
    if unnamed := len(columns.sheet.headers) - len(columns.headers):
        draft.left_out.append(f"{counted(unnamed, 'column')} left out, for want of a header that no other has.")
    known = {fold(name) for name in (*_NOT_VARIABLES, *(field.name for field in fields))}
    form, entries = "", []
    for header in reversed(columns.headers):
        if (fields or _is_export(columns)) and _is_status(columns, header, known):
            form = header.removesuffix("_complete")
        elif fold(header) not in known and fold(header.partition("___")[0]) not in known:
            entry = guess(columns, header)
            entry.form = "" if header.startswith("redcap_") else form
            entry.keys |= {"label": title} if (title := columns.sheet.titles.get(header, header)) != header else {}
            entries += [] if _counts_rows(columns, header) else [entry]
    yield from reversed(entries)


def _is_status(columns: Columns, header: str, known: set[str]) -> bool:
    states = {"0", "1", "2", "Incomplete", "Unverified", "Complete"}
    return header.endswith("_complete") and fold(header) not in known and set(columns.held(header)) <= states


def _counts_rows(columns: Columns, header: str) -> bool:
    """The row names that R and pandas write."""
    return fold(header) in ("rownames", "row.names", "unnamed: 0") and len(columns.held(header)) == len(columns.sheet)


def _outcome(draft: Draft, text: str) -> list[str]:
    whole = any(fold(entry.header) == fold(text) for entry in draft.entries().values())
    return [_variable(draft, part, "--outcome") for part in ([text] if whole else text.split(","))]


def _variable(draft: Draft, header: str, option: str) -> str:
    entries = draft.entries()
    matches = [name for name, entry in entries.items() if fold(header) in (fold(entry.header), fold(name))]
    if not matches:
        headers = [entry.header for entry in entries.values()]
        raise CallError(Problem(option, f"no variable '{header}'.{suggest(header, headers)}"))
    return next((name for name in matches if entries[name].header == header), matches[0])
