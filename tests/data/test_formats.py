from datetime import date, datetime, time
from types import SimpleNamespace

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest

from tests.support.intake import notes, plan_of, shown
from trialsap.core.problems import DataError
from trialsap.data import read_dataset, read_sheet

DATA = """
id: id
variables:
  arm: {type: category, levels: {0: A, 1: B}}
  kg: {type: number}
  born: {type: date}
  seen: {type: datetime}
"""


def frame():
    return pd.DataFrame(
        {
            "id": [101.0, 102.0],
            "arm": [0.0, 1.0],
            "kg": [1.234, np.nan],
            "born": [date(1950, 3, 4), date(1980, 5, 6)],
            "seen": [datetime(2020, 3, 5, 14, 30), datetime(2020, 3, 6)],
        }
    )


def assert_is_the_frame(dataset):
    assert dataset.ids == ("101", "102")
    assert [shown(dataset, name) for name in ("arm", "kg", "seen")] == [
        ["A", "B"],
        [1.234, None],
        ["2020-03-05 14:30:00", "2020-03-06 00:00:00"],
    ]
    assert shown(dataset, "born")[0] == "1950-03-04"


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("a.xpt", pyreadstat.write_xport),
        ("a.dta", pyreadstat.write_dta),
        ("a.sav", pyreadstat.write_sav),
        ("a.parquet", pd.DataFrame.to_parquet),
        ("a.xlsx", lambda table, path: table.to_excel(path, index=False, startrow=2, startcol=1)),
    ],
)
def test_stored_numbers_and_dates_read_as_they_are_whatever_the_file_is_called(tmp_path, name, write):
    write(frame(), str(tmp_path / name))
    path = (tmp_path / name).rename(tmp_path / "data.csv")
    assert_is_the_frame(read_dataset(plan_of(DATA + "decimal: comma"), path))


def test_dataframes_read_as_files_do():
    assert_is_the_frame(read_dataset(plan_of(DATA), frame().set_index("id").convert_dtypes()))
    plan = plan_of(DATA + "tables: {t: {file: t.csv, variables: {x: {type: number}}}}")
    rows = pd.DataFrame({"id": [102], "x": np.array([0.1], dtype=np.float32)})
    assert shown(read_dataset(plan, {"participants": frame(), "t": rows}), "t.x") == [0.1]
    with pytest.raises(DataError, match="t: no DataFrame"):
        read_dataset(plan, frame())


def spss(tmp_path, entry, labels):
    table = pd.DataFrame({"x": [1.0, 2.0, 9.0]})
    options = {"variable_value_labels": {"x": labels}, "missing_ranges": {"x": [9]}, "column_labels": ["Ex"]}
    pyreadstat.write_sav(table, str(tmp_path / "a.sav"), **options)
    return shown(read_dataset(plan_of(f"variables: {{x: {{{entry}}}}}"), tmp_path / "a.sav"), "x")


def test_a_labelled_cell_matches_by_code_or_by_label(tmp_path):
    assert spss(tmp_path, "type: category, levels: [B, A]", {1: "A", 2: "B"}) == ["A", "B", None]
    assert spss(tmp_path, "type: category, levels: {1: C, 2: D}", {1: "A", 2: "B"}) == ["C", "D", None]
    assert spss(tmp_path, "type: boolean", {1: "No", 2: "Yes"}) == [False, True, None]
    sheet = read_sheet(tmp_path / "a.sav")
    assert (sheet.titles, sheet.cells(0).labels) == ({"x": "Ex"}, {"1": "No", "2": "Yes"})


def test_a_number_that_is_labelled_as_a_gap_is_noted_until_it_is_listed(tmp_path):
    assert spss(tmp_path, "type: number, missing: [Not known]", {2: "Not known"}) == [1, None, None]
    dataset = read_dataset(plan_of("variables: {x: {type: number}}"), tmp_path / "a.sav")
    assert "labelled 'Not known' but not listed as missing, read as 2" in notes(dataset)


def test_codes_that_contradict_the_labels_of_the_file_are_refused(tmp_path):
    with pytest.raises(DataError, match="the plan gives that code another meaning"):
        spss(tmp_path, "type: category, levels: {1: B, 2: A}", {1: "A", 2: "B"})


def test_a_sas_catalogue_beside_the_file_gives_its_labels(tmp_path, monkeypatch):
    pyreadstat.write_xport(pd.DataFrame({"x": [2.0]}), str(tmp_path / "a.xpt"), variable_format={"x": "SEX8."})
    (tmp_path / "formats.sas7bcat").touch()
    listing = SimpleNamespace(value_labels={"SEX.": {1.0: "Male", 2.0: "Female"}})
    monkeypatch.setattr(pyreadstat, "read_sas7bcat", lambda *_, **__: ({}, listing))
    dataset = read_dataset(plan_of("variables: {x: {type: category, levels: [Female, Male]}}"), tmp_path / "a.xpt")
    assert (shown(dataset, "x"), dataset.files[1].name) == (["Female"], "formats.sas7bcat")


def workbook(tmp_path, *rows, merge=None):
    book = openpyxl.Workbook()
    book.active.append(["id"])
    book.active.append([1])
    page = book.create_sheet("Clinic & home")
    for row in rows:
        page.append(row)
    if merge:
        page.merge_cells(merge)
    book.save(tmp_path / "a.xlsx")
    return tmp_path / "a.xlsx"


def test_a_table_reads_from_a_sheet_with_merged_cells(tmp_path):
    rows = [1, date(2020, 3, 5), time(14, 30)], [None, date(2020, 3, 6), time(0, 0)]
    plan = plan_of("id: id\ntables: {t: {sheet: clinic & home, variables: {x: {type: datetime, column: [d, t]}}}}")
    dataset = read_dataset(plan, workbook(tmp_path, ["id", "d", "t"], *rows, merge="A2:A3"))
    assert shown(dataset, "t.x") == ["2020-03-05 14:30:00", "2020-03-06 00:00:00"]


def test_an_error_cell_or_an_uncalculated_formula_is_not_a_blank(tmp_path):
    plan = plan_of("id: id\ntables: {t: {sheet: Clinic & home, variables: {x: {type: number}}}}")
    with pytest.raises(DataError, match="'#DIV/0!' and '#UNCALCULATED FORMULA' is not a number"):
        read_dataset(plan, workbook(tmp_path, ["id", "x"], [1, "#DIV/0!"], [1, "=1+1"]))
