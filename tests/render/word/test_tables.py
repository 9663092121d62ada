from tests.support.documents import document, row, table, word
from trialsap.document.model import Cell, Section, Table

# Arial's digits are 0.556 of the type size wide, and a cell's margins take 7 points.
DIGIT = 0.556


def test_header_rows_repeat_and_no_row_splits(tmp_path):
    file = word(tmp_path, document(Table((row("A"), row("B")), (row("1"), row("2")))))
    rows = file.tables[0]._tbl.tr_lst
    assert [bool(tr.xpath("w:trPr/w:tblHeader")) for tr in rows] == [True, True, False, False]
    assert all(tr.xpath("w:trPr/w:cantSplit") for tr in rows)


def test_cells_have_the_widths_of_the_grid_which_fills_the_page(tmp_path):
    file = word(tmp_path, document(table(row("", Cell("Both", columns=2)), row("A long label of a row", "1", "22"))))
    grid, page = [column.width for column in file.tables[0].columns], file.sections[-1]
    assert sum(grid) == page.page_width - page.left_margin - page.right_margin
    assert [cell.width for cell in file.tables[0].row_cells(1)] == grid
    assert file.tables[0].cell(0, 1).width == grid[1] + grid[2]


def test_a_long_label_wraps_before_a_number_does(tmp_path):
    file = word(tmp_path, document(table(row("", "n"), row("word " * 200, "1234567890 1234567890"))))
    assert file.tables[0].columns[1].width.pt >= 20 * DIGIT * 9 + 7


def test_an_interval_that_does_not_fit_goes_below_its_estimate(tmp_path):
    wide = table(row("", *["Effect"] * 8), row("Pain", *["−12.54 (−20.35 to −10.84)"] * 7, "1 (2%)"))
    cells = word(tmp_path, document(wide)).tables[0].row_cells(1)
    assert (cells[1].text, cells[8].text) == ("−12.54\n(−20.35 to −10.84)", "1 (2%)")


def test_a_table_too_wide_for_any_page_is_cut_into_parts_that_keep_labels_and_every_number(tmp_path):
    numbers = [str(10_000_000 + n) for n in range(40)]
    parts = word(tmp_path, document(table(row("Site", *["n"] * 40), row("Total", *numbers)))).tables
    assert len(parts) > 1 and all(part.cell(1, 0).text == "Total" for part in parts)
    assert [cell.text for part in parts for cell in part.row_cells(1)[1:]] == numbers
    assert all(column.width.pt >= 8 * DIGIT * 7.5 + 7 for part in parts for column in list(part.columns)[1:])


def test_a_section_row_stays_with_the_next_in_a_table_that_runs_over_pages(tmp_path):
    body = [*[row("a", "1")] * 40, row("Section", role="section"), *[row("b", "2")] * 40]
    rows = word(tmp_path, document(table(row("", "n"), *body))).tables[0]._tbl.tr_lst
    assert [bool(tr.xpath(".//w:keepNext")) for tr in rows[40:43]] == [False, True, False]


def test_two_tables_never_touch_as_word_would_join_them(tmp_path):
    one = table(row("A"), row("1"))
    file = word(tmp_path, document(Section("Table 1", "Both", (one, one))))
    assert file.element.xpath("count(//w:tbl[following-sibling::*[1][self::w:p]])") == 2


def test_a_p_value_in_a_section_row_is_not_bold(tmp_path):
    file = word(tmp_path, document(table(row("", "P"), row("Sex", "0.52", role="section"))))
    assert [bool(cell.paragraphs[0].style.font.bold) for cell in file.tables[0].row_cells(1)] == [True, False]


def test_a_variable_and_its_few_levels_stay_on_one_page(tmp_path):
    body = [*[row("a", "1")] * 40, row("Sex", ""), *[row("Level", "1", indent=1)] * 3, *[row("b", "2")] * 40]
    rows = word(tmp_path, document(table(row("", "n"), *body))).tables[0]._tbl.tr_lst
    assert [bool(tr.xpath(".//w:keepNext")) for tr in rows[40:45]] == [False, True, True, True, False]


def test_the_small_tables_of_one_output_share_a_page(tmp_path):
    one = table(row("A"), row("1"), notes=("A note.",))
    file = word(tmp_path, document(Section("Table 1", "Both", (one, one))))
    between = file.element.xpath("//w:tbl[last()]/preceding-sibling::w:p[position() < 3]")
    assert [bool(paragraph.xpath(".//w:keepNext")) for paragraph in between] == [True, True]


def test_a_count_keeps_its_percentage_beside_it_where_only_intervals_are_too_long(tmp_path):
    wide = table(row("", *["Arm"] * 8), row("Pain", *["−12.54 (−20.35 to −10.84)"] * 8), row("Died", *["1 (2%)"] * 8))
    cells = word(tmp_path, document(wide)).tables[0].column_cells(1)
    assert [cell.text for cell in cells[1:]] == ["−12.54\n(−20.35 to −10.84)", "1 (2%)"]


def test_the_first_row_of_a_long_group_never_ends_a_page(tmp_path):
    body = [*[row("a", "1")] * 40, row("Death", "1"), *[row("Estimate", "1", indent=1)] * 40]
    rows = word(tmp_path, document(table(row("", "n"), *body))).tables[0]._tbl.tr_lst
    assert [bool(tr.xpath(".//w:keepNext")) for tr in rows[40:43]] == [False, True, False]
