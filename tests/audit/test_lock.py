import json
import os
import shlex
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import yaml

from tests.support.commands import trialsap
from tests.support.lifecycle import FIGURES, PLAN, run_in, words_in, write_key, write_trial
from trialsap.audit.manifest import sha256

SMALL = PLAN[: PLAN.index("methods:")] + "include: unit.yaml\noutcomes: {score: {variable: score, methods: [linear]}}\n"
UNIT = "formats:\n  p_digits: 4\n"


@pytest.fixture
def locked(tmp_path):
    plan, data = write_trial(tmp_path, plan=SMALL)
    (tmp_path / "unit.yaml").write_text(UNIT, newline="")
    assert trialsap("lock", plan, data, "--out", tmp_path / "lock.json").status == 0
    return tmp_path


@pytest.fixture
def ran(locked):
    assert run_locked(locked).status == 0
    return locked


def run_locked(folder, *options):
    return run_in(folder, "--lock", folder / "lock.json", *options)


def verify(folder, *options):
    return trialsap("verify", folder / "plan.yaml", folder / "data.csv", folder / "out", *options)


def edit(path, before, after):
    assert before in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(before, after))


def edit_json(path, change):
    record = json.loads(path.read_text("utf-8"))
    change(record)
    path.write_text(json.dumps(record), "utf-8")


def bring_manifest_in_line(folder):
    def change(record):
        for one in record["outputs"]:
            one["sha256"] = sha256(folder / "out" / one["file"])

    edit_json(folder / "out" / "manifest.json", change)


def test_a_lock_holds_every_file(locked):
    lock = json.loads((locked / "lock.json").read_text())
    assert lock["format_version"] == 1
    names = ["plan.yaml", "unit.yaml", "data.csv", "doses.csv"]
    assert lock["plan"] + lock["data"] == [{"file": name, "sha256": sha256(locked / name)} for name in names]


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("plan.yaml", b"seed: 7", b"seed: 8"),
        ("plan.yaml", b"seed: 7", b"sede: 7"),
        ("unit.yaml", b"4", b"3"),
        ("data.csv", b"yes", b"no"),
        ("data.csv", b"yes", b"perhaps"),
        ("doses.csv", b",2", b",3"),
    ],
)
def test_a_change_is_refused_by_name(locked, name, before, after):
    edit(locked / name, before, after)
    done = run_locked(locked)
    assert done.status == 3 and done.err.startswith(f"{name}: has changed since the lock.")
    assert not (locked / "out").exists()


@pytest.mark.parametrize("name", ["unit.yaml", "doses.csv"])
def test_a_file_that_has_gone_is_refused(locked, name):
    (locked / name).unlink()
    done = run_locked(locked)
    assert done.status == 3 and name in done.err


def test_a_file_that_was_not_locked_is_refused(locked):
    edit_json(locked / "lock.json", lambda record: record["data"].pop())
    assert run_locked(locked).err.startswith("doses.csv: is read now, and is new since the lock.")


def test_line_ends_count_in_data_but_not_in_a_plan(ran):
    for name in ("plan.yaml", "unit.yaml"):
        edit(ran / name, b"\n", b"\r\n")
    assert verify(ran).status == 0 and run_locked(ran).status == 0
    edit(ran / "data.csv", b"\n", b"\r\n")
    assert "Only its line ends differ" in run_locked(ran).err


def test_the_report_names_the_lock_and_a_blind_run_may_read_less(locked):
    assert run_locked(locked, "--blind", "pooled").status == 0
    assert "as locked on" in words_in(locked / "out" / "report.docx")


@pytest.mark.parametrize("text", ["", "[]", "{}", '{"format": "trialsap lock", "format_version": 1}', "\udcff"])
def test_a_damaged_lock_is_a_wrong_call(locked, text):
    (locked / "lock.json").write_bytes(text.encode(errors="surrogateescape"))
    done = run_locked(locked)
    assert done.status == 2 and "is damaged" in done.err


def test_a_later_format_asks_for_an_upgrade(locked):
    edit_json(locked / "lock.json", lambda record: record.update(format_version=2))
    assert "Upgrade trialsap" in run_locked(locked).err


def test_locking_again_says_what_changed_and_never_overwrites_another_file(locked):
    arguments = ("lock", locked / "plan.yaml", locked / "data.csv", "--out")
    edit(locked / "doses.csv", b",2", b",3")
    assert "doses.csv: has changed since the lock of" in trialsap(*arguments, locked / "lock.json").err
    assert trialsap(*arguments, locked / "unit.yaml").status == 2 and (locked / "unit.yaml").read_text() == UNIT


def test_verify_replays_the_settings_and_writes_nothing(locked):
    run_in(locked, "--only", "table 2", "--html")
    before = {path: path.read_bytes() for path in locked.rglob("*") if path.is_file()}
    done = verify(locked)
    assert (done.status, done.err) == (0, "")
    assert {path: path.read_bytes() for path in locked.rglob("*") if path.is_file()} == before


@pytest.mark.parametrize("covered", [False, True])
def test_verify_finds_an_edited_number(ran, covered):
    edit(ran / "out" / "results.csv", b",Verum,,missing,2,", b",Verum,,missing,0,")
    if covered:
        bring_manifest_in_line(ran)
    done = verify(ran)
    assert done.status == 3 and "score, main, Verum, missing: value is '0', but the rerun gives '2'" in done.err


@pytest.mark.parametrize("covered", [False, True])
def test_verify_finds_an_edited_report(ran, covered):
    path = ran / "out" / "report.docx"
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content.replace(b"Mean difference", b"Mean benefit"))
    if covered:
        bring_manifest_in_line(ran)
    done = verify(ran)
    assert done.status == 3 and "report.docx: says 'Mean benefit" in done.err


def test_verify_finds_other_data_a_missing_file_and_no_run(ran):
    edit(ran / "data.csv", b"yes", b"no")
    (ran / "out" / "report.docx").unlink()
    done = verify(ran)
    assert (
        done.status == 3 and "report.docx: has gone" in done.err and "data.csv: has changed since the run" in done.err
    )
    (ran / "out" / "manifest.json").unlink()
    assert verify(ran).status == 3


def test_verify_allows_for_other_software_and_says_so(ran):
    edit_json(ran / "out" / "manifest.json", lambda record: record["software"].update(numpy="1.0"))
    done = verify(ran)
    assert done.status == 0 and "(was 1.0)" in done.err


def test_verify_needs_the_key_of_the_run(locked):
    run_in(locked, "--blind", "masked")
    (locked / "masking-key.json").unlink()
    assert verify(locked).status == 2 and not (locked / "masking-key.json").exists()
    write_key(locked, "Dummy", "Verum")
    assert "is key k1, but the run used" in verify(locked).err


def test_separate_processes_write_the_same_bytes_and_no_id_but_in_a_listing(tmp_path):
    start = PLAN.index("  - id: Listing 1")
    written = []
    for seed in "12":
        plan, data = write_trial(tmp_path / seed, plan=PLAN[:start] + FIGURES)
        environment = {**os.environ, "SOURCE_DATE_EPOCH": "1700000000", "PYTHONHASHSEED": seed}
        command = [sys.executable, "-m", "trialsap", "run", plan, data, "--html", "--out", plan.parent / "out"]
        subprocess.run(command, env=environment, check=True, capture_output=True)
        written.append({path.name: path.read_bytes() for path in (plan.parent / "out").rglob("*.*")})
    assert written[0] == written[1] and len(written[0]) == 6
    texts = [
        words_in(tmp_path / "1" / "out" / "report.docx").encode(),
        written[0]["results.csv"],
        written[0]["manifest.json"],
    ]
    assert not any(f"P{number:03}X".encode() in text for text in texts for number in range(45))


def jobs():
    page = (Path(__file__).parents[2] / "docs" / "lock.md").read_text("utf-8")
    github, gitlab = (yaml.safe_load(block.split("```")[0]) for block in page.split("```yaml\n")[1:])
    steps = [step["run"] for step in github["jobs"]["report"]["steps"] if "run" in step]
    return {"github": "\n".join(steps).splitlines(), "gitlab": gitlab["report"]["script"]}


@pytest.mark.parametrize("service", ["github", "gitlab"])
def test_the_documented_jobs_run(tmp_path, monkeypatch, service):
    monkeypatch.chdir(tmp_path)
    plan, data = write_trial(tmp_path / "data", plan=SMALL.replace("include: unit.yaml\n", ""))
    plan.rename("plan.yaml")
    assert trialsap("lock", "plan.yaml", data, "--out", "lock.json").status == 0
    commands = [shlex.split(line)[1:] for line in jobs()[service] if line.startswith("trialsap ")]
    assert [command[0] for command in commands] == ["check", "run", "verify"]
    assert [trialsap(*command).status for command in commands] == [0, 0, 0]
