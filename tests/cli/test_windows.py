"""What Windows does differently, mimicked."""

import errno
import io
import os
import shutil
import sys

import pytest
import typer.core

from tests.support.commands import trialsap
from tests.support.running import write
from tests.support.trials import deaths, plan
from trialsap.cli import main
from trialsap.core.problems import CallError
from trialsap.core.shipped import shipped
from trialsap.workflow import publishing


def test_redirected_output_keeps_its_symbols(tmp_path, monkeypatch):
    old, new = (
        write(tmp_path, f"{age}.yaml", plan(f"outcomes: {{death: {{variable: died, label: Death at ≥{age}}}}}"))
        for age in (60, 65)
    )
    redirected = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", redirected)
    with pytest.raises(SystemExit):
        main(["diff", str(old), str(new)])
    assert "Death at ≥65" in redirected.buffer.getvalue().decode("utf-8")


def test_brackets_in_a_name_are_not_a_pattern(tmp_path, monkeypatch, capsys):
    class Windows:
        name = "nt"

        def __getattr__(self, name):
            return getattr(os, name)

    write(tmp_path, "data1.csv", deaths((1, 5), (1, 5)))
    files = write(tmp_path, "plan.yaml", plan("")), write(tmp_path, "data[1].csv", deaths((5, 20), (9, 20)))
    monkeypatch.setattr(typer.core, "os", Windows())
    monkeypatch.setattr(sys, "argv", ["trialsap", "check", *map(str, files)])
    with pytest.raises(SystemExit):
        main()
    assert "40 participants" in capsys.readouterr().out


def publish(folder, text):
    publishing.publish(folder, lambda into: (into / "report.docx").write_text(text, "utf-8"))


def refusing(monkeypatch, move, refused):
    """`os.replace` or `os.rename` fails on the calls of these numbers, as while a virus scanner reads a new file."""
    real, calls = getattr(os, move), []

    def scanned(source, target):
        calls.append(source)
        if len(calls) in refused:
            raise PermissionError(errno.EACCES, "Access is denied", str(source), None, str(target))
        real(source, target)

    monkeypatch.setattr(os, move, scanned)
    monkeypatch.setattr(publishing, "_PAUSES", (0, 0))


@pytest.mark.parametrize(("move", "refused"), [("replace", (1, 2)), ("rename", (1, 2, 4, 5))])
def test_a_file_that_is_held_for_a_moment_is_waited_for(tmp_path, monkeypatch, move, refused):
    publish(tmp_path, "old")
    refusing(monkeypatch, move, refused)
    publish(tmp_path, "new")
    assert [path.read_text("utf-8") for path in tmp_path.iterdir()] == ["new"]


def test_a_refusal_of_the_last_step_leaves_the_earlier_output_as_it_says(tmp_path, monkeypatch):
    publish(tmp_path, "old")
    refusing(monkeypatch, "rename", (2, 3, 4))
    with pytest.raises(CallError, match="Any earlier output is as it was"):
        publish(tmp_path, "new")
    assert [path.read_text("utf-8") for path in tmp_path.iterdir()] == ["old"]


def test_the_name_of_a_document_is_not_taken_for_a_folder(tmp_path):
    done = trialsap("shells", write(tmp_path, "plan.yaml", plan("")), "--out", tmp_path / "shells.docx")
    assert done.status == 2 and "a folder, not a file" in done.err and not (tmp_path / "shells.docx").exists()


def test_templates_with_windows_line_ends_give_the_same_report(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    sap = write(tmp_path, "plan.yaml", plan(""))
    trialsap("shells", sap, "--out", tmp_path / "unix")
    for file in shutil.copytree(shipped("templates") / "word", tmp_path / "templates" / "word").iterdir():
        file.write_text(file.read_text("utf-8"), "utf-8", newline="\r\n")
    for module in ("package", "styles"):
        monkeypatch.setattr(f"trialsap.render.word.{module}.shipped", lambda folder: tmp_path / folder)
    trialsap("shells", sap, "--out", tmp_path / "windows")
    assert (tmp_path / "windows" / "shells.docx").read_bytes() == (tmp_path / "unix" / "shells.docx").read_bytes()
