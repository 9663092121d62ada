"""Finds the sheet of the participants and of each table, among files or DataFrames."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from trialsap.core.problems import suggest
from trialsap.core.queries import refusal
from trialsap.data.files import file_kind, read_sheet
from trialsap.data.frames import read_frame
from trialsap.data.sheet import Sheet, fold
from trialsap.plan.data import DataSpec, TableSpec, headers_of

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "Path | str | pd.DataFrame | Mapping[str, pd.DataFrame]"

MAIN_FILE = "data.csv"
MAIN_FRAME = "participants"
SIMULATED = "trialsap_simulated"
"""The header of the column that marks a simulated file."""


def shares_main_sheet(data: DataSpec, table: TableSpec) -> bool:
    return table.file in (None, data.file) and table.sheet in (None, data.sheet)


def text_file_name(data: DataSpec, table: TableSpec) -> str:
    """The file of a table in simulated data, which is all text: `adae.csv` for `adae.xpt`, `Visits.csv` for a sheet."""
    if shares_main_sheet(data, table):
        return MAIN_FILE
    if table.file is None or table.file == data.file:
        return f"{table.sheet}.csv"
    file = Path(table.file)
    if file.suffix.lower() in (".csv", ".tsv", ".txt") and not table.sheet:
        return table.file
    return file.with_name(f"{file.stem}{' ' + table.sheet if table.sheet else ''}.csv").as_posix()


def table_headers(table: TableSpec) -> list[str]:
    """The headers of a table's variables."""
    times: list[float | None] = [*table.times] if table.wide else [None]
    entries = [(name, entry) for name, entry in table.variables.items() if not (table.wide and name == table.time)]
    return [header for name, entry in entries for time in times for header in headers_of(name, entry, time)]


def participant_headers(data: DataSpec) -> list[str]:
    return [header for name, entry in data.variables.items() for header in headers_of(name, entry)]


class Sources:
    """Opens each file once. `sheets` are those opened so far, the main one first."""

    def __init__(self, data: DataSpec, source: Source) -> None:
        self.data = data
        self.sheets: dict[tuple[Path | str, str], Sheet] = {}
        self.path = self._main_path(Path(source)) if isinstance(source, Path | str) else None
        self.frames = {} if self.path else dict(source) if isinstance(source, Mapping) else {MAIN_FRAME: source}
        expected = [data.id_header or "", *participant_headers(data)]
        for table in data.tables.values():
            expected += table_headers(table) if shares_main_sheet(data, table) else []
        self.main = self._open(self.path, data.sheet, expected) if self.path else self._frame(MAIN_FRAME, data.file)

    def table(self, name: str) -> Sheet:
        table = self.data.tables[name]
        if shares_main_sheet(self.data, table) and name not in self.frames:
            return self.main
        if self.path is None:
            return self._frame(name, table.file)
        expected = [table.id or self.data.id_header or "", *table_headers(table)]
        if self.main.find(SIMULATED) and self.main.separator:
            return self._open(self.path.parent / text_file_name(self.data, table), None, expected)
        path = self.path if table.file in (None, self.data.file) else _beside(self.path.parent, str(table.file))
        if table.sheet and path.is_file() and file_kind(path) != "workbook":
            way_out = f"Give the workbook, or name the table's own file under data.tables.{name}.file."
            raise refusal(path.name, f"this is not a workbook, so it has no sheet '{table.sheet}'.\n  {way_out}")
        if path == self.path and fold(table.sheet or "") in ("", fold(self.data.sheet or "")):
            return self.main
        sheet = self._open(path, table.sheet, expected)
        return self.main if (sheet.name, sheet.files) == (self.main.name, self.main.files) else sheet

    def _main_path(self, path: Path) -> Path:
        if not path.is_dir():
            return path
        named = _beside(path, self.data.file or MAIN_FILE)
        if named.is_file():
            return named
        if (path / MAIN_FILE).is_file() and read_sheet(path / MAIN_FILE).find(SIMULATED):
            return path / MAIN_FILE
        if self.data.file is None:
            raise refusal(str(path), "this is a folder. Give the main file, or name it under data.file.")
        return named

    def _open(self, path: Path, sheet: str | None, expected: list[str]) -> Sheet:
        key = (path, fold(sheet or ""))
        if key not in self.sheets:
            wanted = {header for header in expected if header}
            self.sheets[key] = read_sheet(
                path, sheet=sheet, expected=wanted, encoding=self.data.encoding, catalogue=self.data.catalogue
            )
        return self.sheets[key]

    def _frame(self, name: str, file: str | None) -> Sheet:
        key = name if name in self.frames or file is None else file
        if not hasattr(self.frames.get(key), "iloc"):
            hint = suggest(name, map(str, self.frames.keys() - {name, MAIN_FRAME}))
            raise refusal(name, f"no DataFrame of this name. Give a dict of them, by '{MAIN_FRAME}' and table.{hint}")
        return self.sheets.setdefault((key, ""), read_frame(self.frames[key], key))


def _beside(folder: Path, name: str) -> Path:
    """A file of the folder. As on Windows, either slash will do, and letter case does not matter."""
    path = folder / name.replace("\\", "/")
    if path.exists() or not path.parent.is_dir():
        return path
    alike = [entry for entry in path.parent.iterdir() if entry.name.casefold() == path.name.casefold()]
    return alike[0] if len(alike) == 1 else path
