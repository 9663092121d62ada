import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import trialsap
from tests.support import indomethacin


def test_the_public_names_are_these():
    public = {"CallError", "DataError", "Plan", "PlanError", "Run", "TrialsapError", "__version__", "load_plan", "run"}
    assert set(trialsap.__all__) == public
    assert all(hasattr(trialsap, name) for name in public)


def test_a_data_frame_gives_the_published_risk_ratio_and_is_not_changed():
    frame = indomethacin.frame()
    before = frame.copy()
    results = trialsap.run(indomethacin.PLAN, frame, only="Table 2").results
    row = results.query("analysis == 'main' and statistic == 'risk_ratio' and subgroup == ''").iloc[0]
    assert (row.value, row.lower, row.upper) == approx((0.54, 0.35, 0.84), abs=0.005)
    pd.testing.assert_frame_equal(frame, before)


def test_wrong_data_raises_with_every_problem():
    frame = indomethacin.frame().assign(age=-1, gender="x")
    with pytest.raises(trialsap.DataError, match=r"(?s)'age'.*'gender'"):
        trialsap.run(trialsap.load_plan(indomethacin.PLAN), frame)


def test_the_example_in_the_manual_runs(tmp_path, monkeypatch):
    manual = (Path(__file__).parents[1] / "docs" / "python.md").read_text("utf-8")
    shutil.copy(indomethacin.PLAN, tmp_path / "plan.yaml")
    indomethacin.saved(tmp_path).rename(tmp_path / "data.csv")
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(re.search(r"```python\n(.*?)```", manual, re.S)[1], names)
    assert {"report.docx", "report.html", "results.csv", "manifest.json"} <= {path.name for path in names["files"]}
    written = pd.read_csv("output/results.csv", float_precision="round_trip")
    assert list(written.columns) == list(names["run"].results.columns)
    pd.testing.assert_series_equal(written["value"], names["run"].results["value"], check_exact=True)
