"""Opens a data file by what it holds, whatever its name says."""

from collections.abc import Collection
from pathlib import Path

from trialsap.core.problems import TrialsapError, suggest
from trialsap.core.queries import refusal
from trialsap.data.delimited import read_delimited
from trialsap.data.frames import read_parquet
from trialsap.data.packages import READERS, read_package
from trialsap.data.sheet import Sheet
from trialsap.data.workbooks import read_workbook

MOST_BYTES = 1_000_000_000
_SIGNATURES = {
    b"PK\x03\x04": "workbook",
    b"\xd0\xcf\x11\xe0": "workbook",
    b"PAR1\x15": "parquet",
    b"HEADER RECORD*******LIB": ".xpt",
    b"<stata_dta>": ".dta",
    b"$FL2": ".sav",
    b"$FL3": ".sav",
    bytes(12) + b"\xc2\xea\x81\x60": ".sas7bdat",
}


def read_sheet(
    path: Path,
    *,
    sheet: str | None = None,
    expected: Collection[str] = (),
    encoding: str | None = None,
    catalogue: str | None = None,
) -> Sheet:
    """The raw headers, cells and labels of a file, or of one sheet of a workbook.

    `expected` names some of its headers, which helps to find them under title rows.
    """
    try:
        kind = file_kind(path)
        if kind == "workbook":
            return read_workbook(path, expected, sheet)
        if kind == "text":
            return read_delimited(path, expected, encoding)
        return read_parquet(path) if kind == "parquet" else read_package(path, kind, encoding, catalogue)
    except TrialsapError:
        raise
    except OSError as error:
        cause = error.strerror or error
        raise refusal(path.name, f"cannot be read ({cause}). Close it in other programs and try again.") from error
    except Exception as error:  # Each library has errors of its own for a damaged file.
        way_out = "It may be damaged or protected by a password. Export it again."
        raise refusal(path.name, f"cannot be read ({error}).\n  {way_out}") from error


def file_kind(path: Path) -> str:
    """`text`, `workbook`, `parquet`, or the usual suffix of a statistical package's file."""
    if not path.is_file():
        beside = sorted(entry.name for entry in path.parent.iterdir()) if path.parent.is_dir() else []
        raise refusal(str(path), f"no such file.{suggest(path.name, beside[:1000]) or ' Check its name.'}")
    if path.stat().st_size > MOST_BYTES:
        raise refusal(path.name, "the file is larger than 1 GB. Export only the columns that the plan reads.")
    with path.open("rb") as file:
        start = file.read(64)
    by_name = path.suffix.lower() if start and path.suffix.lower() in READERS else "text"
    return next((kind for signature, kind in _SIGNATURES.items() if start.startswith(signature)), by_name)
