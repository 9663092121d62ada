from tests.support.documents import row, table
from trialsap.document.model import Cell, Table
from trialsap.render.grid import lay_out, letter


def test_footnotes_are_lettered_in_reading_order_each_once():
    grid = lay_out(table(row("", Cell("A", notes=("top",))), row(Cell("x", notes=("side", "top")), "1")))
    assert grid.footnotes == [("a", "top"), ("b", "side")]
    assert grid.body[0].slots[0].marks == "a,b"


def test_letters_go_on_beyond_z():
    assert [letter(n) for n in (0, 25, 26, 27, 52, 702)] == ["a", "z", "aa", "ab", "ba", "aaa"]


def test_a_tall_cell_covers_its_column_in_the_next_row():
    grid = lay_out(Table((row(Cell("Side", rows=2), Cell("Arms", columns=2), Cell("p", rows=2)), row("A", "B")), ()))
    assert [(slot.text, slot.covered) for slot in grid.header[1].slots] == [
        ("", True), ("A", False), ("B", False), ("", True),
    ]  # fmt: skip


def test_a_short_row_is_filled_but_a_lone_heading_spans():
    grid = lay_out(table(row("", "A", "B"), row("Section", role="section"), row("x")))
    assert [[slot.columns for slot in line.slots] for line in grid.body] == [[3], [1, 1, 1]]
