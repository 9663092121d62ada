import hashlib
import json
import subprocess
import sys

import docx
import pytest

from tests.support import indomethacin
from tests.support.commands import trialsap
from tests.support.running import write
from tests.support.trials import deaths, plan

RISK_RATIO = """
    methods: {m: {use: log_binomial, fallback: [{use: poisson_robust}]}}
    outcomes: {death: {variable: died, methods: [m]}}
"""


@pytest.fixture(scope="module")
def trial(tmp_path_factory):
    folder = tmp_path_factory.mktemp("trial")
    assert trialsap("run", indomethacin.PLAN, indomethacin.saved(folder), "--out", folder / "out").status == 0
    return folder


def cells(path):
    tables = docx.Document(path).tables
    return [cell.text.replace("\u00a0", " ") for table in tables for row in table.rows for cell in row.cells]


def small(folder, sections, rows):
    return write(folder, "plan.yaml", plan(sections)), write(folder, "data.csv", rows), "--out", folder / "out"


def test_the_report_shows_the_published_result(trial):
    shown = " | ".join(cells(trial / "out" / "report.docx"))
    assert "27/295 (9.2%) | 52/307 (16.9%) | Risk ratio | 0.54 (0.35 to 0.84)" in shown


def test_the_manifest_records_the_plan_the_data_and_the_results(trial):
    manifest = json.loads((trial / "out" / "manifest.json").read_text("utf-8"))
    recorded = {one["file"]: one["sha256"] for key in ("plan", "data", "outputs") for one in manifest[key]}
    for path in (indomethacin.PLAN, trial / "indo_rct.csv", trial / "out" / "results.csv"):
        assert recorded[path.name] == hashlib.sha256(path.read_bytes()).hexdigest()
    assert (manifest["format_version"], manifest["seed"]) == (1, 2012)
    assert {"trialsap", "python", "numpy", "scipy"} <= manifest["software"].keys()


def test_a_failure_reaches_the_console_the_table_and_strict(tmp_path):
    arguments = small(tmp_path, RISK_RATIO, deaths((0, 20), (5, 20)))
    assert trialsap("run", *arguments).status == 0
    done = trialsap("run", *arguments, "--strict")
    assert done.status == 4 and "warning: death, m: Not estimable" in done.err
    assert any(cell.startswith("NE") for cell in cells(tmp_path / "out" / "report.docx"))


def test_a_fallback_is_a_warning_and_a_footnote(tmp_path):
    done = trialsap("run", *small(tmp_path, RISK_RATIO, deaths((10, 20), (20, 20))), "--strict")
    assert done.status == 0 and "fallback" in done.err and "1 fallback" in done.out
    assert any("fallback" in line.text for line in docx.Document(tmp_path / "out" / "report.docx").paragraphs)


@pytest.mark.parametrize(("sections", "rows", "status"), [("outcome: {}", "", 2), ("", "Active,maybe,,,\n", 3)])
def test_a_refused_run_says_why_and_writes_nothing(tmp_path, sections, rows, status):
    done = trialsap("run", *small(tmp_path, sections, deaths((1, 2), (1, 2)) + rows))
    assert done.status == status and done.err.startswith(("plan.yaml:12:", "data.csv:"))
    assert not (tmp_path / "out").exists()


def test_a_page_from_an_earlier_run_does_not_linger(tmp_path):
    arguments = small(tmp_path, RISK_RATIO, deaths((8, 20), (4, 20)))
    trialsap("run", *arguments, "--html")
    assert (tmp_path / "out" / "report.html").exists()
    trialsap("run", *arguments)
    assert not (tmp_path / "out" / "report.html").exists()


def test_an_unknown_output_is_a_wrong_call(trial):
    done = trialsap("run", indomethacin.PLAN, trial / "indo_rct.csv", "--only", "Tabel 2")
    assert done.status == 2 and "Did you mean 'Table 2'?" in done.err


def test_check_writes_the_queries(tmp_path):
    plan_file, data_file, *_ = small(tmp_path, "", deaths((1, 2), (1, 2)) + "Active,maybe,,,\n")
    assert trialsap("check", plan_file, data_file, "--queries", tmp_path / "queries.csv").status == 3
    assert "maybe" in (tmp_path / "queries.csv").read_text("utf-8-sig")


@pytest.mark.parametrize("plan", ["indomethacin.yaml", "rephill.yaml"])
def test_check_loads_no_statistics_or_plotting(plan):
    script = f"""
import atexit, sys
atexit.register(lambda: print(sorted({{"scipy", "pandas", "statsmodels", "matplotlib", "docx"}} & set(sys.modules))))
from trialsap.cli import main
main(["check", {str(indomethacin.PLAN.with_name(plan))!r}])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[-1] == "[]"


def test_a_path_that_the_system_refuses_is_a_wrong_call(tmp_path):
    assert trialsap("check", tmp_path / ("x" * 300)).status == 2
