import pytest

from tests.support.intake import notes, plan_of, read, refusal, shown
from trialsap.core.problems import CallError, DataError
from trialsap.data import read_dataset, write_queries

ARM = "id: id\nvariables: {arm: {type: category, levels: [A, B]}}\n"
VISITS = ARM + "tables: {visits: {file: visits.csv, variables: {sbp: {type: number}}}}"
REDCAP = "id,redcap_repeat_instrument,redcap_repeat_instance,arm,term,dose\n1,,,A,,\n1,ae,1,,Rash,\n1,drug,1,,,5\n"
LONG = "id,month,arm,score\n2,0,B,5\n1,0,A,7\n2,6,,8\n1,6,A,9\n"


def test_a_table_links_by_id_and_keeps_the_order_of_its_file(tmp_path):
    dataset = read(tmp_path, VISITS, "id,arm\n07,A\n7,B\n", visits="id,sbp\n7,120\n07,90\n7,110\n")
    assert (dataset.tables["visits"].owner.tolist(), shown(dataset, "visits.sbp")) == ([1, 0, 1], [120, 90, 110])
    assert [file.name for file in dataset.files] == ["data.csv", "visits.csv"]


def test_a_table_may_have_no_rows(tmp_path):
    assert shown(read(tmp_path, VISITS, "id,arm\n1,A\n", visits="id,sbp\n"), "visits.sbp") == []


def test_with_no_id_participants_are_numbered(tmp_path):
    assert read(tmp_path, "variables: {x: {type: number}}", "x,y\n5,1\n\n6,1\n").ids == ("1", "2")


def test_wide_columns_give_a_row_for_each_time(tmp_path):
    data = """
    tables:
      t:
        time: month
        times: [2, 5]
        variables: {x: {type: number, column: "x.{month}m"}, why: {type: text, column: {5: reason}}}"""
    dataset = read(tmp_path, data, "x.2m,x.5m,reason\n1,2,b\n3,,a\n")
    assert dataset.tables["t"].owner.tolist() == [0, 0, 1, 1]
    assert [shown(dataset, name) for name in ("t.month", "t.x", "t.why")] == [
        [2, 5, 2, 5],
        [1, 2, 3, None],
        [None, "b", None, "a"],
    ]


def test_claimed_rows_are_not_participants_and_unread_instruments_are_noted(tmp_path):
    data = ARM + "tables: {ae: {rows: {redcap_repeat_instrument: ae}, variables: {term: {type: text}}}}"
    dataset = read(tmp_path, data, REDCAP)
    assert (dataset.ids, shown(dataset, "ae.term")) == (("1",), ["Rash"])
    assert "1 row of repeating instruments that the plan does not read: 'drug'" in notes(dataset)
    assert "more than one row" in refusal(tmp_path, data.replace("instrument: ae", "instrument: aes"), REDCAP)


def test_a_long_file_gives_the_participants_and_a_table(tmp_path):
    data = """
    id: id
    long: true
    variables: {arm: {type: category, levels: [A, B]}, first: {type: number, column: score, rows: {month: 0}}}
    tables: {t: {variables: {score: {type: number}}}}"""
    dataset = read(tmp_path, data, LONG)
    assert (dataset.ids, shown(dataset, "arm"), shown(dataset, "first")) == (("2", "1"), ["B", "A"], [5, 7])
    assert (dataset.tables["t"].owner.tolist(), shown(dataset, "t.score")) == ([0, 1, 0, 1], [5, 7, 8, 9])


def test_the_rows_of_a_long_file_must_agree(tmp_path):
    message = refusal(tmp_path, ARM + "long: true", LONG.replace("1,6,A", "1,6,B"))
    assert "row 3, participant 1; row 5, participant 1): each of 'A' and 'B' disagrees" in message


def test_rows_filter_another_file(tmp_path):
    data = VISITS.replace("file:", "rows: {kind: [SBP], flag: ''}, id: who, file:")
    dataset = read(tmp_path, data, "id,arm\n1,A\n", visits="who,kind,flag,sbp\n1,sbp,,9\n1,sbp,LOCF,8\n1,hr,,x\n")
    assert shown(dataset, "visits.sbp") == [9]


def test_a_table_that_is_not_about_participants_needs_no_id(tmp_path):
    data = ARM + "tables: {log: {linked: false, rows: {form: log}, variables: {why: {type: text}}}}"
    dataset = read(tmp_path, data, "id,form,arm,why\n1,,A,\n,log,,Too young\n")
    assert (dataset.ids, dataset.tables["log"].owner, shown(dataset, "log.why")) == (("1",), None, ["Too young"])


def test_a_variable_may_be_left_out_for_a_blind_run(tmp_path):
    (tmp_path / "data.csv").write_text("id\n1\n")
    assert shown(read_dataset(plan_of(ARM), tmp_path, without=["arm"]), "arm") == [None]


def test_all_problems_are_reported_at_once_and_listed_cell_by_cell(tmp_path):
    with pytest.raises(DataError) as caught:
        read(tmp_path, VISITS, "id,arm\n1,A\n1,B\n2,\n3,=C\n,A\n", visits="id,sbp\n9,80\n2,12O\n")
    assert "visits.csv: column 'sbp', 1 row (row 3, participant 2): '12O' is not a number.\n" in str(caught.value)
    assert write_queries(caught.value, tmp_path / "queries.csv") == 7
    assert (tmp_path / "queries.csv").read_text(encoding="utf-8-sig").splitlines() == [
        "file,row,participant,column,value,problem",
        "data.csv,6,,id,,no id",
        "data.csv,2,,id,1,the value is the id of more than one row",
        "data.csv,3,,id,1,the value is the id of more than one row",
        'data.csv,5,3,arm,\'=C,"the value is not among the levels (A, B)"',
        "data.csv,4,2,arm,,no arm",
        "visits.csv,2,,id,9,the value is not the id of a participant",
        "visits.csv,3,2,sbp,12O,the value is not a number",
    ]
    with pytest.raises(CallError, match="not a list of queries"):
        write_queries(caught.value, tmp_path / "data.csv")


def test_an_id_saved_as_a_decimal_links_unless_it_is_someone_elses(tmp_path):
    data = "id: id\ntables: {v: {file: v.csv}}"
    table = read(tmp_path, data, "id\n101\n102.0\n3\n3.0\n", v="id\n101.0\n102\n3.0\n3\n").tables["v"]
    assert table.owner.tolist() == [0, 1, 3, 2]
    assert "'1.00' and '01'" in refusal(tmp_path, data, "id\n1\n", v="id\n1.00\n01\n")


def test_the_time_in_a_header_may_have_leading_zeros(tmp_path):
    data = 'id: id\ntables: {v: {time: day, times: 9 to 10, variables: {x: {type: number, column: "x{day:02}"}}}}'
    assert shown(read(tmp_path, data, "id,x09,x10\n1,5,6\n"), "v.x") == [5, 6]
