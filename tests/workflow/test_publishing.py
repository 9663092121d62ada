import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from trialsap.core.problems import CallError
from trialsap.workflow.publishing import publish


def writer(text, names=("report.docx", "results.csv")):
    return lambda folder: [(folder / name).write_text(text) for name in names]


def contents(folder):
    return {path.name: path.is_file() and path.read_text() for path in folder.iterdir()}


@pytest.fixture
def earlier(tmp_path):
    publish(tmp_path, writer("old"))
    return tmp_path


OLD = {"report.docx": "old", "results.csv": "old"}


def test_files_are_replaced_and_others_left_alone(earlier):
    (earlier / "notes.txt").write_text("mine")
    publish(earlier, writer("new"))
    assert contents(earlier) == {"report.docx": "new", "results.csv": "new", "notes.txt": "mine"}


def test_a_failed_first_run_leaves_no_folder(tmp_path):
    with pytest.raises(ZeroDivisionError):
        publish(tmp_path / "a" / "b", lambda folder: 1 / 0)
    assert contents(tmp_path) == {}


def test_a_full_disk_leaves_the_earlier_output_whole(earlier):
    def fill(folder):
        (folder / "report.docx").write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.raises(CallError, match="the disk is full"):
        publish(earlier, fill)
    assert contents(earlier) == OLD


@pytest.mark.parametrize(("locked", "program"), [("report.docx", "Word"), ("results.csv", "Excel")])
def test_an_open_file_gets_a_plain_message_and_nothing_changes(earlier, monkeypatch, locked, program):
    replace = os.replace

    def as_on_windows(source, target):
        if Path(target).name == locked:
            raise PermissionError(errno.EACCES, "Access is denied", str(source), None, str(target))
        replace(source, target)

    monkeypatch.setattr(os, "replace", as_on_windows)
    with pytest.raises(CallError, match=f"{locked}: cannot be replaced: it is open in {program}"):
        publish(earlier, writer("new", ("added.html", *OLD)))
    assert contents(earlier) == OLD


def test_an_input_is_never_overwritten(earlier):
    with pytest.raises(CallError, match="is an input"):
        publish(earlier, writer("new"), inputs=[earlier / "results.csv"])
    assert contents(earlier) == OLD


def test_an_outdated_file_goes(earlier):
    publish(earlier, writer("new", ["report.docx"]), outdated=[Path("results.csv")])
    assert contents(earlier) == {"report.docx": "new"}


def test_the_next_call_undoes_a_kill_between_two_files(earlier):
    script = """
import os, sys, pathlib
from trialsap.workflow.publishing import publish
replace = os.replace
os.replace = lambda source, target: (replace(source, target), os._exit(9))
publish(pathlib.Path(sys.argv[1]), lambda to: [(to / n).write_text("new") for n in ("report.docx", "results.csv")])
"""
    assert subprocess.run([sys.executable, "-c", script, str(earlier)], check=False).returncode == 9
    publish(earlier, lambda folder: None)
    assert contents(earlier) == OLD
