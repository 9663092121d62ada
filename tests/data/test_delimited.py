import contextlib
import csv
import io

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.support.intake import notes, read, refusal, shown
from trialsap.core.problems import DataError
from trialsap.data import read_sheet

DATA = "id: id\nvariables: {site: {type: text}, kg: {type: number}}"
CLEAN = "id,site,kg\n007,Zürich,70.5\n7,York,82\n"
SEEDED = settings(derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", ",\n", ",,,\n")),
        *(CLEAN.replace(",", separator) for separator in (";", "\t", "|", " ", "   ", " , ")),
        CLEAN.rstrip(),
        CLEAN + ',,\n"", ,\n\x1a',
        "sep=;\n" + CLEAN.replace(",", ";"),
        'The "big; trial\nExported by site, 4 May\n\n' + CLEAN,
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace("007", '="007"').replace("York", ' "York" '),
        CLEAN.replace("id,site", " ID ,Site\xa0"),
        '"Seen\nby",id,site,kg\nA,007,Zürich,70.5\nB,7,York,82\n',
        "id,site,kg\n007,Zürich,70.5,\n7,York,82,\n",
        ',id,note,site,kg\n,007,5\'11",Zürich,70.5\n,7,"Big" toe,York,82\n',
    ],
)
def test_a_file_reads_alike_however_it_was_saved(tmp_path, content):
    dataset = read(tmp_path, DATA, content)
    assert (dataset.ids, shown(dataset, "site"), shown(dataset, "kg")) == (("007", "7"), ["Zürich", "York"], [70.5, 82])


def test_another_encoding_is_noted_until_the_plan_names_it(tmp_path):
    content = "id,site,kg\n1,Łódź,70\n".encode("cp1250")
    assert "Windows-1252" in notes(read(tmp_path, DATA, content))
    assert shown(read(tmp_path, DATA + "\nencoding: cp1250", content), "site") == ["Łódź"]


def test_rows_are_numbered_by_their_line_in_the_file(tmp_path):
    content = 'sep=,\nTitle\nid,site,kg\n1,"two\nlines",70\n\n2,York,heavy\n'
    assert "row 7, participant 2" in refusal(tmp_path, DATA, content)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        ("id,site,kg\n", "no participants"),
        ("id,site,kg\n1,York,70\n2,York,70,5\n", "1 row (row 3): more fields"),
        ("id,kg,site\n1,70,York\n2,70,5,\n", "1 row (row 3): more fields"),
        ('id,site,kg\n1,"York,70\n2,"Leeds",80\n', "row 2: a quote"),
        ("id,site,kg,KG \n1,York,70,71\n".replace("kg", "Kg"), "columns 3 and 4"),
        ("id,site,kgs\n1,York,70\n", "Did you mean 'kgs'"),
        ("id site kg\n1 York 70\n2 80\n", "fewer fields"),
        (b"\x89PNG\x00\x00\x00\x01\x81", "not text"),
        ("id,site,kg\n1,Zürich,70\n2,".encode() + b"\xe9,80\n", "row 3: the text is not UTF-8"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_a_broken_file_is_refused_with_its_cause(tmp_path, content, words):
    assert words in refusal(tmp_path, DATA, content)


def test_a_short_row_is_read_and_noted(tmp_path):
    dataset = read(tmp_path, DATA, "id,site,kg\n1,York,70\n2,York")
    assert shown(dataset, "kg") == [70, None]
    assert "1 row (first: row 3) with fewer fields" in notes(dataset)


def test_a_file_past_the_size_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("trialsap.data.files.MOST_BYTES", 10)
    assert "larger than" in refusal(tmp_path, DATA, CLEAN)


def test_headers_are_found_without_a_plan(tmp_path):
    (tmp_path / "a.txt").write_text("Final data\n\nid;weight, kg;site\n1;70,5;York\n2;82;Leeds\n")
    sheet = read_sheet(tmp_path / "a.txt")
    assert (sheet.headers, sheet.cells(1).tolist()) == (["id", "weight, kg", "site"], ["70,5", "82"])


@SEEDED
@given(st.lists(st.tuples(*[st.text('ab,;"\n é', max_size=40)] * 2), min_size=1), st.sampled_from(",;\t"))
def test_what_the_csv_module_writes_reads_back(tmp_path, rows, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([("id", "x", "y"), *(("P", *row) for row in rows)])
    (tmp_path / "a.csv").write_bytes(text.getvalue().encode())
    sheet = read_sheet(tmp_path / "a.csv", expected=["id", "x", "y"])
    assert list(zip(sheet.cells(1).tolist(), sheet.cells(2).tolist(), strict=True)) == [
        (x.strip(), y.strip()) for x, y in rows
    ]


@SEEDED
@given(st.binary(max_size=60) | st.text('id,site;kg\n\r"1. =', max_size=60).map(lambda text: "id,site,kg\n" + text))
def test_any_content_gives_values_or_a_data_error(tmp_path, content):
    with contextlib.suppress(DataError):
        assert len(read(tmp_path, DATA, content)) > 0


@SEEDED
@given(st.lists(st.sampled_from(["2020", "00", "1", "13", "31", "99", "Mar", "UN", *"-/ :TZ+.", "pm"]), max_size=9))
def test_any_date_gives_a_value_or_a_data_error(tmp_path, pieces):
    with contextlib.suppress(DataError):
        assert len(read(tmp_path, "variables: {x: {type: datetime, partial: last}}", f"y,x\n1,{''.join(pieces)}")) == 1
