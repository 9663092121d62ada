import pytest

from tests.support.deriving import prepare, table
from trialsap.core.problems import CallError
from trialsap.derive import explain, write_derived


def test_derived_files_hold_labels_local_times_and_numbers_in_full(tmp_path):
    data = {"at": ["2021-07-01 10:00", None], "note": ["=1+1", "a, b"], "t": table(id=[2], v=[1])}
    plan, dataset = prepare({"t.third": "t.v / 3"}, {"data": {"timezone": "Europe/London"}}, **data)
    write_derived(plan, dataset, tmp_path)
    assert (tmp_path / "participants.csv").read_text(encoding="utf-8").splitlines() == [
        "id,at,note,arm,in_all",
        "1,2021-07-01T10:00:00,'=1+1,A,true",
        '2,,"a, b",B,true',
    ]
    assert (tmp_path / "t.csv").read_text(encoding="utf-8") == "id,v,third\n2,1,0.3333333333333333\n"


def test_a_variable_named_like_a_population_column_is_still_written(tmp_path):
    write_derived(*prepare({}, in_all=[False]), tmp_path)
    assert (tmp_path / "participants.csv").read_text().splitlines() == [
        "id,in_all (variable),arm,in_all",
        "1,false,A,true",
    ]


@pytest.fixture(scope="module")
def trial():
    derived = {"score": {"cases": {"gcs < 9": 2, "lowest < 90": 1, "else": 0}}, "lowest": "min(t.sbp)"}
    populations = {"populations": {"mild": {"exclude": {"Severe": "score == 2"}}}}
    return prepare(derived, populations, gcs=[None, 3], t=table("day", day=[2, 1], sbp=[80, 120]))


def test_explain_follows_one_value_down_to_its_cells(trial):
    lines = [line.strip(" |") for line in explain(*trial, "score", "1").splitlines()]
    assert {
        "score = 1",
        "if gcs < 9: 2  <- unknown",
        "if lowest < 90: 1  <- true",
        "gcs = missing  (data.csv, row 2, column 'gcs')",
        "lowest = 80",
        "day 2: 80  (t.csv, row 2, column 'sbp')",
    } <= set(lines)
    assert any(line.startswith("note: For this participant, the value may be understated") for line in lines)


def test_explain_says_why_a_participant_is_out_of_a_population(trial):
    assert "exclude if score == 2 (Severe)  <- true" in explain(*trial, "mild", "2")


def test_explain_with_no_id_gives_counts_and_what_depends_on_it(trial):
    text = explain(*trial, "lowest")
    assert text.startswith("lowest: 1 value from 80 to 80, missing 1")
    assert text.endswith("Derived from it: score and in_mild.")


def test_explain_suggests_a_name_and_refuses_an_unknown_id(trial):
    with pytest.raises(CallError, match="Did you mean 'score'"):
        explain(*trial, "scoer")
    with pytest.raises(CallError, match="no participant '9'"):
        explain(*trial, "score", "9")
