import csv
import io

import pandas as pd
import pyreadstat
import pytest
import yaml

from tests.support.commands import trialsap
from tests.support.running import write
from tests.support.schemas import schema_faults
from trialsap.plan.yaml_file import read_yaml
from trialsap.workflow.loading import load_plan
from trialsap.workflow.running import execute

TRIAL = "patient,rx,age,died\n1,Placebo,50,1\n2,Placebo,61,0\n3,Drug,47,0\n4,Drug,72,0\n5,Drug,66,1\n6,Placebo,58,1\n"
DICTIONARY = """\
Variable / Field Name,Form Name,Section Header,Field Type,Field Label,Choices,Field Note,Validation,Min,Max,Identifier?
record_id,entry,,text,Record,,,,,,
surname,entry,,text,Surname,,,,,,y
allocation,entry,,radio,Allocation,"1, Drug, high dose | 2, Placebo",,,,,
age,entry,,text,<b>Age</b>,,,integer,18,,
drugs,entry,,checkbox,Drugs,"1, Aspirin | -9, Other",,,,,
sbp,visit,,text,Systolic,,,number,60,200,
term,event,,notes,What happened,,,,,,
"""
EXPORT = """\
record_id,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,surname,allocation,age,drugs___1,\
drugs____9,entry_complete,sbp,visit_complete,term,event_complete
1,entry_arm_1,,,Abel,1,50,1,0,2,120,2,,
1,week_1_arm_1,,,,,,,,,250,2,,
1,week_1_arm_1,event,1,,,,,,,,,Rash,2
1,week_1_arm_1,event,2,,,,,,,,,Cough,2
2,entry_arm_1,,,Baker,2,61,0,1,2,130,2,,
2,week_1_arm_1,,,,,,,,,,0,,
"""


def draft(source, *options):
    """The draft as written, and a run of it."""
    out = source.parent / "draft.yaml"
    done = trialsap("init", source, "--out", out, *options)
    assert (done.status, done.err) == (0, "")
    assert schema_faults(yaml.safe_load(out.read_text("utf-8"))) == []
    return read_yaml(out).value, execute(load_plan(out), source)


def reviewed(folder, key):
    return next(line for line in (folder / "draft.yaml").read_text("utf-8").splitlines() if f" {key}: " in line)


def column(folder, values, header="x"):
    text = io.StringIO()
    csv.writer(text).writerows([("arm", header), *(("AB"[n % 2], value) for n, value in enumerate(values))])
    (folder / "data.csv").write_bytes(text.getvalue().encode())
    return list(draft(folder / "data.csv")[0]["data"]["variables"].values())[-1]


def test_the_id_arm_control_and_outcome_are_guessed_and_marked(tmp_path):
    plan, run = draft(write(tmp_path, "trial.csv", TRIAL))
    assert [plan["data"][key] for key in ("id", "arm", "control")] == ["patient", "rx", "Placebo"]
    assert all("# REVIEW:" in reviewed(tmp_path, key) for key in ("id", "arm", "control"))
    ratio = run.results.where(outcome="died", statistic="risk_ratio")[0]
    assert ratio.value == pytest.approx((1 / 3) / (2 / 3))


def test_what_the_user_names_is_not_marked(tmp_path):
    options = ("--id", "PATIENT", "--arm", "rx", "--control", "drug", "--outcome", "age", "--outcome", "age,died")
    plan, _ = draft(write(tmp_path, "trial.csv", TRIAL), *options)
    assert plan["data"]["control"] == "Drug"
    assert not any("REVIEW" in reviewed(tmp_path, key) for key in ("id", "arm", "control"))
    assert plan["outcomes"] == {
        "age": {"variable": "age", "methods": ["linear"]},
        "died": {"time": "age", "event": "died", "methods": ["cox", "log_rank"]},
    }


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (["1.5", "2", "NA", "3"], {"type": "number"}),
        (["41", "52", "-99", "63"], {"type": "integer", "missing": ["-99"]}),
        (["41", "52", "99", "88"], {"type": "integer"}),
        (["41", "52", "not done", "63"], {"type": "integer", "missing": ["not done"]}),
        ([*map(str, range(20, 40)), "<5"], {"type": "text"}),
        (["Yes", "no", "unknown", "YES"], {"type": "boolean", "missing": ["unknown"]}),
        (["1_yes", "0_no"], {"type": "boolean", "codes": {"0_no": "false", "1_yes": "true"}}),
        (["Mild", "mild", "Mild", "Severe"], {"type": "category", "levels": ["Mild", "Severe"]}),
        (["007", "010", "007", "010"], {"type": "category", "levels": ["007", "010"]}),
        (["Ann Abel", "Bob Baker", "Cy Cole", "Di Dean"], {"type": "text"}),
        (["2020-03-04", "2020-05-06"], {"type": "date"}),
        (["2020-03-04 10:30", "2020-05-06 00:00"], {"type": "datetime"}),
        (["03/04/2020", "25/04/2020"], {"type": "date"}),
        (["03/04/2020", "05/06/2020"], {"type": "text"}),
        (["", ""], {"type": "text"}),
    ],
)
def test_a_type_is_one_that_reads_every_value(tmp_path, values, expected):
    assert column(tmp_path, values) == expected


@pytest.mark.parametrize("text", ["a: b, c # d", "it's [so] {x}", "*a &b", "two\nlines", "No", "null", "≥ 5 “µg”", "-"])
def test_awkward_text_survives_as_a_header_and_as_a_level(tmp_path, text):
    entry = column(tmp_path, [f"{text} 1", "other"] * 2, header=f"{text}?")
    assert (entry["column"], set(entry["levels"])) == (f"{text}?", {f"{text} 1", "other"})


def test_headers_become_distinct_names_that_expressions_can_use(tmp_path):
    plan, _ = draft(write(tmp_path, "data.csv", "arm,bdi.2m,bdi 2m,2nd,in,Größe,,x,x\nA,1,1,1,1,1,1,1,1\nB,,,,,,,,\n"))
    assert list(plan["data"]["variables"]) == ["arm", "bdi_2m", "bdi_2m_2", "x_2nd", "in_", "große"]
    assert "3 columns left out" in (tmp_path / "draft.yaml").read_text("utf-8")


@pytest.mark.parametrize(("suffix", "save"), [(".dta", pyreadstat.write_dta), (".sav", pyreadstat.write_sav)])
def test_labels_come_from_stata_and_spss(tmp_path, suffix, save):
    frame = pd.DataFrame({"grp": [1, 2, 1, 2], "dead": [1, 2, 2, 9], "sbp": [120, 130, 999, 140]})
    labels = {"grp": {1: "Drug", 2: "Usual care"}, "dead": {1: "Yes", 2: "No", 9: "Unknown"}, "sbp": {999: "Refused"}}
    save(frame, str(tmp_path / f"t{suffix}"), column_labels={"sbp": "Systolic"}, variable_value_labels=labels)
    data = draft(tmp_path / f"t{suffix}")[0]["data"]
    assert data["control"] == "Usual care"
    assert data["variables"] == {
        "grp": {"type": "category", "levels": {"1": "Drug", "2": "Usual care"}},
        "dead": {"type": "boolean", "codes": {"1": "true", "2": "false"}, "missing": ["9"]},
        "sbp": {"type": "integer", "label": "Systolic", "missing": ["999"]},
    }


def test_a_sheet_of_a_workbook_can_be_named(tmp_path):
    with pd.ExcelWriter(tmp_path / "t.xlsx") as book:
        pd.DataFrame({"note": ["Read me"]}).to_excel(book, sheet_name="Notes", index=False)
        pd.read_csv(io.StringIO(TRIAL)).to_excel(book, sheet_name="Data", index=False)
    assert len(draft(tmp_path / "t.xlsx", "--sheet", "Data")[1].dataset) == 6


def test_with_no_arm_the_allocation_is_a_dummy(tmp_path):
    _, run = draft(write(tmp_path, "data.csv", "age\n50\n61\n47\n72\n"))
    assert {row.arm: row.value for row in run.results.where(outcome="age", statistic="n")} == {
        "Dummy A": 2,
        "Dummy B": 2,
        "Overall": 4,
    }


def test_a_participant_with_no_arm_is_kept_but_not_compared(tmp_path):
    _, run = draft(write(tmp_path, "data.csv", TRIAL + "7,,80,1\n"))
    assert (len(run.dataset), run.results.where(statistic="risk_ratio")[0].n) == (7, 6)


def test_what_differs_between_the_rows_of_a_participant_becomes_a_table(tmp_path):
    plan, run = draft(write(tmp_path, "data.csv", "id,arm,week,y\n1,A,1,5.5\n1,A,2,6\n2,B,1,7\n2,B,2,7\n"))
    visits = plan["data"]["tables"]["visits"]
    assert (len(run.dataset), visits["time"], list(visits["variables"])) == (2, "week", ["week", "y"])


def test_a_stray_duplicate_id_is_marked_and_does_not_make_a_long_file(tmp_path):
    rows = "".join(f"{number},{'AB'[number % 2]},{40 + at}\n" for at, number in enumerate([*range(20), 3]))
    plan, run = draft(write(tmp_path, "data.csv", f"id,arm,age\n{rows}"))
    assert (len(run.dataset), "tables" in plan["data"]) == (21, False)
    assert "'id' is not used as the id" in (tmp_path / "draft.yaml").read_text("utf-8")


def test_a_redcap_export_takes_its_dictionary(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    dictionary = write(tmp_path / "elsewhere", "dictionary.csv", DICTIONARY)
    plan, run = draft(write(tmp_path, "export.csv", EXPORT), "--dictionary", dictionary)
    assert plan["data"]["variables"] == {
        "allocation": {"type": "category", "label": "Allocation", "levels": {"1": "Drug, high dose", "2": "Placebo"}},
        "age": {"type": "integer", "label": "Age", "range": ["18", "none"]},
        "drugs___1": {"type": "boolean", "label": "Aspirin"},
        "drugs____9": {"type": "boolean", "label": "Other"},
    }
    assert {"label": "Drugs", "ticks": ["drugs___1", "drugs____9"]} in plan["report"][0]["rows"]
    assert {name: len(table.lines) for name, table in run.dataset.tables.items()} == {"visit": 4, "event": 2}
    assert "range (60 to 200) is left out, as the data holds '250'" in reviewed(tmp_path, "sbp")


def test_a_redcap_export_alone_is_split_at_each_forms_status(tmp_path):
    plan, run = draft(write(tmp_path, "export.csv", EXPORT))
    assert (len(run.dataset), list(plan["data"]["tables"])) == (2, ["visit", "event"])


def test_a_dictionary_finds_the_export_beside_it(tmp_path):
    write(tmp_path, "export.csv", EXPORT)
    done = trialsap("init", write(tmp_path, "fields.csv", DICTIONARY), "--out", tmp_path / "plan.yaml")
    assert "Drafted from export.csv and fields.csv" in done.out


def test_a_dictionary_alone_gives_a_plan_that_runs_on_simulated_data(tmp_path):
    plan = tmp_path / "plan.yaml"
    assert trialsap("init", write(tmp_path, "fields.csv", DICTIONARY), "--out", plan).status == 0
    assert trialsap("simulate", plan, "--out", tmp_path, "-n", 30).status == 0
    assert len(execute(load_plan(plan), tmp_path / "data.csv").dataset) == 30


def test_a_file_is_never_overwritten(tmp_path):
    done = trialsap("init", write(tmp_path, "trial.csv", TRIAL), "--out", write(tmp_path, "plan.yaml", "mine"))
    assert (done.status, (tmp_path / "plan.yaml").read_text()) == (2, "mine")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--arm", "rxx"], "--arm: no variable 'rxx'. Did you mean 'rx'?"),
        (["--control", "Placbo"], "Did you mean 'Placebo'?"),
        (["--id", "patent"], "Did you mean 'patient'?"),
        (["--outcome", "rx"], "'rx' is the arm"),
        (["--outcome", "died,age"], "TIME,EVENT"),
        (["--sheet", "Data"], "is not a workbook"),
    ],
)
def test_a_wrong_option_writes_nothing(tmp_path, options, words):
    done = trialsap("init", write(tmp_path, "trial.csv", TRIAL), "--out", tmp_path / "plan.yaml", *options)
    assert (done.status, (tmp_path / "plan.yaml").exists()) == (2, False)
    assert words in done.err
