"""A whole run that is killed, or meets a full disk, at each of its stages."""

import errno
import importlib
import os
import shutil
import subprocess
import sys

import pytest

from tests.support.commands import trialsap
from tests.support.running import write
from tests.support.trials import deaths, plan
from trialsap.workflow.publishing import publish

PLAN = plan("outcomes: {death: {variable: died, methods: [fisher]}}")
KILL_AFTER = """
import importlib, os, sys
from trialsap.cli import main
module, name = sys.argv[1].rsplit(".", 1)
module = importlib.import_module(module)
stage = getattr(module, name)
setattr(module, name, lambda *arguments, **options: (stage(*arguments, **options), os._exit(9)))
main(sys.argv[2:])
"""
WRITING = [
    *(f"trialsap.workflow.writing.write_{name}" for name in ("results", "docx", "manifest")),
    "os.fsync",
    "trialsap.workflow.publishing._keep",
]


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    trialsap(
        "run",
        write(folder, "plan.yaml", PLAN),
        write(folder, "data.csv", deaths((5, 20), (9, 20))),
        "--out",
        folder / "out",
    )
    return folder / "out"


@pytest.fixture
def second(first, tmp_path):
    """The arguments of a run of other data, into a copy of the first run's folder."""
    out = shutil.copytree(first, tmp_path / "out")
    rows = write(tmp_path, "data.csv", deaths((2, 20), (9, 20)))
    return ["run", str(write(tmp_path, "plan.yaml", PLAN)), str(rows), "--out", str(out)]


def killed(stage, arguments):
    return subprocess.run([sys.executable, "-c", KILL_AFTER, stage, *arguments], capture_output=True).returncode == 9


@pytest.mark.parametrize("stage", ["trialsap.workflow.running.analyse", *WRITING])
def test_a_kill_leaves_the_earlier_output_whole_and_the_next_run_tidies_up(first, second, tmp_path, stage):
    assert killed(stage, second) and files(tmp_path / "out") == files(first)
    assert trialsap(*second).status == 0
    assert sorted(os.listdir(tmp_path / "out")) == ["manifest.json", "report.docx", "results.csv"]


def test_a_kill_between_two_moves_fails_verify_and_is_undone(first, second, tmp_path):
    assert killed("os.replace", second)
    done = trialsap("verify", first.parent / "plan.yaml", first.parent / "data.csv", tmp_path / "out")
    assert done.status == 3 and "report.docx" in done.err
    publish(tmp_path / "out", lambda folder: None)
    assert files(tmp_path / "out") == files(first)


@pytest.mark.parametrize("stage", [*WRITING, "os.replace"])
def test_a_full_disk_leaves_the_earlier_output_whole(first, second, tmp_path, monkeypatch, stage):
    module, name = stage.rsplit(".", 1)
    real = getattr(importlib.import_module(module), name)

    def fills_the_disk(*arguments, **options):
        real(*arguments, **options)
        monkeypatch.undo()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(stage, fills_the_disk)
    done = trialsap(*second)
    assert done.status == 2 and "the disk is full" in done.err
    assert files(tmp_path / "out") == files(first) and len(os.listdir(tmp_path / "out")) == 3


def test_a_run_at_work_is_not_tidied_away(tmp_path):
    def slowly(folder):
        (folder / "one.txt").write_text("1")
        publish(tmp_path, lambda other: (other / "two.txt").write_text("2"))

    publish(tmp_path, slowly)
    assert files(tmp_path) == {"one.txt": b"1", "two.txt": b"2"}
