"""The tutorial, followed to the letter."""

import csv
import re
import shlex
import subprocess
import sys
from pathlib import Path

import docx
import pytest

from tests.support.commands import trialsap

TEXT = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text("utf-8")
BLOCKS = re.findall(r"```(\w+)\n(.*?)```", TEXT, re.S)
COMMANDS = [line for language, block in BLOCKS if language == "sh" for line in block.splitlines()]


def patched(text, diff):
    before, after = ("".join(line[1:] for line in diff.splitlines(True) if line[0] != sign) for sign in "+-")
    assert text.count(before) == 1
    return text.replace(before, after)


def output_of(command):
    program, *words = shlex.split(command)
    if program == "python":
        return "" if "pip" in words else subprocess.run([sys.executable, *words], check=True).stdout
    done = trialsap(*words)
    assert done.status == 0, f"{command}\n{done.err}"
    return done.out


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, plan, printed = tmp_path_factory.mktemp("tutorial"), "", ""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        for language, block in BLOCKS:
            if language == "sh":
                printed = [output_of(command) for command in block.splitlines()][-1]
            elif language == "text":
                assert block.strip() in printed
            else:
                plan = block if language == "yaml" else patched(plan, block)
                version = re.search(r"sap_version: (\S+)", plan)[1]
                (folder / f"sap-{version}.yaml").write_text(plan, "utf-8")
    return folder


def cells(path):
    return [cell.text for table in docx.Document(path).tables for row in table.rows for cell in row.cells]


def test_the_tutorial_goes_from_a_draft_to_a_verified_report():
    used = [command.split()[1] for command in COMMANDS if command.startswith("trialsap")]
    assert " ".join(used) == "init check schema check shells document run diff document lock run verify"


def test_the_final_report_has_the_trials_counts_and_their_ratio(folder):
    # The interval is exp(log(RR) ± 1.96 × sqrt(1/27 − 1/295 + 1/52 − 1/307)), model-worked.
    assert {"27/295 (9.2%)", "52/307 (16.9%)"} <= set(cells(folder / "final/report.docx"))
    assert any(cell.startswith("0.54 (0.35 to 0.84)") for cell in cells(folder / "final/report.docx"))
    with (folder / "final/results.csv").open(encoding="utf-8-sig") as file:
        ratio = next(row for row in csv.DictReader(file) if row["statistic"] == "risk_ratio")
    assert float(ratio["value"]) == pytest.approx((27 / 295) / (52 / 307))


def test_the_rehearsal_does_not_show_them(folder):
    assert "27/295 (9.2%)" not in cells(folder / "rehearsal/report.docx")


def test_the_amendment_reaches_the_sap_and_its_own_table(folder):
    assert "Added an analysis adjusted for the risk score." in cells(folder / "sap/sap.docx")
    assert any("Table 2" in cell for cell in cells(folder / "amendment.docx"))


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_holds_nothing_that_cmd_powershell_and_sh_read_differently(command):
    assert re.fullmatch(r"""(?:[\w .-]|"[\w .,;=()'-]*")+""", command)
