"""The script run by R, where R and its packages are installed."""

import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from tests.support import every_method
from tests.support.crosschecking import ODD_DATA, ODD_PLAN, compared, crosscheck
from trialsap.core.results import Results
from trialsap.core.shipped import shipped
from trialsap.crosscheck.rscript import find_rscript
from trialsap.workflow import running


@pytest.fixture(scope="module", autouse=True)
def _r_with_its_packages():
    code = "".join(path.read_text("utf-8") for path in (shipped("templates") / "r").rglob("*.R"))
    packages, program = set(re.findall(r"(\w+)::", code)), find_rscript()
    listing = program and subprocess.run([program, "-e", "cat(dir(.libPaths()))"], capture_output=True, text=True)
    if not listing or not packages <= set(listing.stdout.split()):
        pytest.skip("R or one of its packages is not installed")


def test_r_agrees_on_every_method(tmp_path):
    every_method.write_data(tmp_path / "made.csv")
    done = crosscheck(tmp_path, plan=every_method.PLAN, data=(tmp_path / "made.csv").read_text())
    assert (done.status, done.err) == (0, "")
    assert {line["method"] for line in compared(tmp_path, "not covered")} == {"value"}
    assert len(compared(tmp_path, "agrees")) > 2500


def test_a_wrong_estimate_of_ours_is_found(tmp_path, monkeypatch):
    def corrupted(*arguments, execute=running.execute, **options):
        run = execute(*arguments, **options)
        rows = [replace(row, value=3.0001) if row.statistic == "odds_ratio" else row for row in run.results]
        return replace(run, results=Results(rows))

    monkeypatch.setattr(running, "execute", corrupted)
    assert crosscheck(tmp_path).status == 3
    (line,) = compared(tmp_path, "disagrees")
    assert float(line["r"]) == pytest.approx(3)


@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
def test_odd_text_comes_back_from_r_as_it_was_and_runs_nothing(tmp_path, monkeypatch, locale):
    monkeypatch.setenv("LC_ALL", locale)
    done = crosscheck(tmp_path, plan=ODD_PLAN, data=ODD_DATA)
    assert (done.status, done.err) == (0, "")
    assert "d=死亡 #1" in {line["term"] for line in compared(tmp_path, "agrees")}
    assert not list(tmp_path.rglob("ran"))


def test_the_script_runs_by_itself_from_another_folder(tmp_path):
    crosscheck(tmp_path, "--script-only")
    moved = shutil.move(tmp_path / "out", tmp_path / "with a space")
    subprocess.run([find_rscript(), moved / "crosscheck.R"], cwd=tmp_path, capture_output=True, check=True)
    assert '"odds_ratio","3' in (moved / "r_results.csv").read_text().replace("2.9999999999", "3")
