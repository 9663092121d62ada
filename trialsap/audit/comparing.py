"""How the files of a run differ from those that a rerun wrote."""

import csv
import math
import re
import zipfile
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from trialsap.audit.results_file import NUMBERS
from trialsap.core.results import KEYS
from trialsap.core.wording import counted

TOLERANCE = 1e-6
"""The relative difference that is put down to other software or another processor."""

_ROWS_SHOWN = 5
_TEXT = re.compile(r"<w:t(?: [^>]*)?>([^<]*)</w:t>")
_PICTURE = re.compile(r"data:image/png;base64,[^\"']*")


def faults(kept: Path, rerun: Path, *, exact: bool, versions: tuple[str, str]) -> list[str]:
    """Numbers may differ by the tolerance. Pictures and layout are compared only if `exact`.

    `versions` are those of trialsap that made the two files, which a report names.
    """
    if kept.read_bytes() == rerun.read_bytes():
        return []
    try:
        if kept.suffix == ".csv":
            found = list(_of_results(kept, rerun, TOLERANCE))
        elif kept.suffix == ".docx":
            found = _of_words(_paragraphs(kept), _paragraphs(rerun), versions)
            if _members(kept) == _members(rerun):
                return []
        elif kept.suffix == ".html":
            old, new = (_PICTURE.sub("", one.read_text("utf-8")).splitlines() for one in (kept, rerun))
            found = _of_words(old, new, versions)
        else:
            found = []
    except (ValueError, KeyError, csv.Error, zipfile.BadZipFile):
        return ["is damaged."]
    return found or ["differs from what the rerun writes."] * exact


def _of_results(kept: Path, rerun: Path, tolerance: float) -> Iterator[str]:
    old, new = _rows(kept), _rows(rerun)
    wrong = [(key, fault) for key in {**old, **new} if (fault := _of_row(old.get(key), new.get(key), tolerance))]
    if wrong:
        lines = [f"  {', '.join(filter(None, key))}: {fault}" for key, fault in wrong[:_ROWS_SHOWN]]
        yield "\n".join([f"differs from the rerun in {counted(len(wrong), 'row')}:", *lines])


def _rows(path: Path) -> dict[tuple[str, ...], dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {tuple(row[key] for key in KEYS): row for row in csv.DictReader(file, restval="")}


def _of_row(kept: dict[str, str] | None, rerun: dict[str, str] | None, tolerance: float) -> str:
    if kept is None or rerun is None:
        return "is only in the rerun" if kept is None else "is not in the rerun"
    for column in (name for name in rerun if name in kept and kept[name] != rerun[name]):
        numbers = column in NUMBERS and kept[column] and rerun[column]
        if not (
            numbers and math.isclose(float(kept[column]), float(rerun[column]), rel_tol=tolerance, abs_tol=tolerance**2)
        ):
            return f"{column} is '{kept[column]}', but the rerun gives '{rerun[column]}'"
    return ""


def _members(path: Path) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _paragraphs(path: Path) -> list[str]:
    parts = (content.decode() for name, content in sorted(_members(path).items()) if name.endswith(".xml"))
    return [text for part in parts for one in part.split("</w:p>") if (text := "".join(_TEXT.findall(one)))]


def _of_words(kept: list[str], rerun: list[str], versions: tuple[str, str]) -> list[str]:
    for old, new in zip_longest(kept, rerun, fillvalue=""):
        if old.replace(f"trialsap {versions[0]}", f"trialsap {versions[1]}") != new:
            return [f"says '{old.strip()[:100]}' where the rerun says '{new.strip()[:100]}'."]
    return []
