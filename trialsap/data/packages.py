"""The files of SAS, Stata and SPSS, with their labels. Special and user-defined missing values read as blanks."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from trialsap.core.dataset import Note
from trialsap.core.queries import refusal
from trialsap.data.sheet import Cells, Sheet, trim

READERS = {
    ".sas7bdat": "read_sas7bdat",
    ".xpt": "read_xport",
    ".dta": "read_dta",
    ".sav": "read_sav",
    ".zsav": "read_sav",
    ".por": "read_por",
}
_SAS = (".sas7bdat", ".xpt")


def read_package(path: Path, kind: str, encoding: str | None, catalogue: str | None) -> Sheet:
    (columns, about), notes = _read(READERS[kind], path, encoding, output_format="dict")
    labels: dict[str, dict[Any, str]] = about.variable_value_labels
    files = [path]
    if kind in _SAS and (formats := _catalogue(path, catalogue)):
        (_, listing), _ = _read("read_sas7bcat", formats, encoding, output_format="dict")
        by_format = {_format_name(name): entries for name, entries in listing.value_labels.items()}
        used = {header: _format_name(name or "") for header, name in about.original_variable_types.items()}
        labels = {header: by_format[name] for header, name in used.items() if name in by_format}
        files.append(formats)
    headers = list(columns)

    def read(index: int) -> Cells:
        values, named = columns[headers[index]], labels.get(headers[index], {})
        if about.readstat_variable_types.get(headers[index]) == "float":
            values = [np.float32(value) if isinstance(value, float) else value for value in values]
        return Cells.of_values(values, named)

    titles = {header: trim(title) for header, title in about.column_names_to_labels.items() if title}
    lines = np.arange(len(columns[headers[0]]) if headers else 0) + 1
    return Sheet(path.name, headers, lines, read, titles, files=tuple(files), notes=notes)


def _read(function: str, path: Path, encoding: str | None, **options: str) -> tuple[Any, tuple[Note, ...]]:
    """A transport file and an old Stata file do not state their encoding."""
    import pyreadstat

    read = getattr(pyreadstat, function)
    try:
        return read(str(path), **options), ()
    except (UnicodeDecodeError, pyreadstat.ReadstatError) as error:
        if not isinstance(error, UnicodeDecodeError) and not re.search("encoding|character set", str(error)):
            raise
    guess = Note(path.name, "not UTF-8, so read as Windows-1252. If accents look wrong, set data.encoding.")
    return read(str(path), encoding=encoding or "cp1252", **options), () if encoding else (guess,)


def _catalogue(path: Path, stated: str | None) -> Path | None:
    if stated and not (path.parent / stated).is_file():
        raise refusal(stated, f"no such catalogue beside {path.name}. Put it there, or correct data.catalogue.")
    names = [stated] if stated else [f"{path.stem}.sas7bcat", "formats.sas7bcat"]
    return next((path.parent / name for name in names if (path.parent / name).is_file()), None)


def _format_name(name: str) -> str:
    """`SEX` for `sex8.`: a format's name never ends in a digit."""
    return name.upper().rstrip("0123456789.")
