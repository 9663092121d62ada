import pytest

from trialsap.core.csv_text import guarded, unguarded


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("+ve", "'+ve"),
        ("@x", "'@x"),
        ("'=1", "''=1"),
        ("-0.5", "-0.5"),
        ("<6 m", "<6 m"),
        ("'a", "'a"),
    ],
)
def test_only_what_a_spreadsheet_would_run_is_guarded_and_it_reads_back(text, cell):
    assert (guarded(text), unguarded(cell)) == (cell, text)
