"""What users stored or wrote with a release still works. The files in each numbered folder are never edited."""

import csv
import json
import shutil
from pathlib import Path

import pytest

from tests.formats.names import names
from tests.support.commands import trialsap
from trialsap.audit.manifest import plan_checksums, read_manifest, sha256
from trialsap.core.results import KEYS

HERE = Path(__file__).parent


@pytest.fixture(params=sorted(path.name for path in HERE.glob("[0-9]*")))
def stored(request, tmp_path, monkeypatch):
    shutil.copytree(HERE / request.param, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def rows(path):
    with open(path, encoding="utf-8", newline="") as file:
        return {tuple(row[key] for key in KEYS): row for row in csv.DictReader(file)}


def test_every_released_name_is_still_there():
    now, gone = names(), []
    for line in (HERE / "names.txt").read_text("utf-8").splitlines():
        owner, _, own = line.partition(":")
        gone += [f"{owner}: {name}" for name in own.split() if name not in now[owner]] if owner in now else [owner]
    assert gone == []


def test_a_locked_plan_runs_and_gives_every_stored_result(stored):
    assert trialsap("run", "plan.yaml", "data.csv", "--lock", "lock.json", "--out", "again").status == 0
    assert rows("stored/results.csv").keys() <= rows("again/results.csv").keys()
    assert trialsap("compare", "stored/results.csv", "again/results.csv").status == 0


@pytest.mark.parametrize("file", ["plan.yaml", "unit.yaml", "data.csv"])
def test_a_lock_still_guards_each_file(stored, file):
    Path(file).write_bytes(Path(file).read_bytes() + b"\n" * (file == "data.csv") + b"# edit\n" * (file != "data.csv"))
    done = trialsap("run", "plan.yaml", "data.csv", "--lock", "lock.json")
    assert done.status == 3
    assert f"{file}: has changed since the lock" in done.err


def test_a_manifest_opens_whole(stored):
    manifest = read_manifest(Path("stored"))
    assert manifest.plan == plan_checksums([Path("plan.yaml"), Path("unit.yaml")])
    assert [one.sha256 for one in manifest.data] == [sha256(Path("data.csv"))]
    assert {one.file: one.sha256 for one in manifest.outputs}["results.csv"] == sha256(Path("stored/results.csv"))
    assert manifest.settings.locked


def test_a_masking_key_gives_each_arm_its_letter(stored):
    assert trialsap("run", "plan.yaml", "data.csv", "--blind", "masked", "--key", "key.json").status == 0
    masked, true = rows("output/results.csv"), rows("stored/results.csv")
    for letter, arm in json.loads(Path("key.json").read_bytes())["arms"]["treatment"].items():
        mean = ("score", "main", "", "", "", "", "{}", "", "mean")
        seen, expected = (tuple(part.format(name) for part in mean) for name in (letter, arm))
        assert float(masked[seen]["value"]) == pytest.approx(float(true[expected]["value"]))


def test_a_scenario_simulates(stored):
    assert trialsap("simulate", "plan.yaml").status == 0
    assert len(Path("simulated/data.csv").read_text("utf-8").splitlines()) == 41
