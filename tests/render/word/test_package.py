import time
import zipfile
from datetime import UTC, datetime

import docx
import pytest
from docx.shared import Cm, Pt
from lxml import etree

from tests.support.documents import document, row, table, word
from trialsap.core.problems import CallError
from trialsap.document.charts import Axis, Line, Panel, Plot
from trialsap.document.model import Cell, Figure, Paragraph, Section, Table
from trialsap.render import check_template, write_docx

SMALL = table(row("", "Active"), row("Died", "1 (2.0%)"))
WIDE = table(row("Outcome", *["Difference"] * 5), row("Blood pressure", *["−12.54 (−20.35 to −10.84)"] * 5))
FIGURE = Figure(Plot((Panel(Axis("x"), Axis("y"), (Line([0, 1], [0, 1]),)),)), 'A line, "rising" & <straight>')
EVERYTHING = document(
    Table(
        (row(Cell("Outcome", rows=2), Cell("Arm", columns=2, notes=("A note.",))), row("A", "B")),
        (row("Section", role="section"), row("Level", "1", "2", indent=1)),
    ),
    WIDE,
    FIGURE,
    Section("", "Departures", (Paragraph("One", "bullet"), Paragraph("Two", "subheading"), Paragraph("x", "code"))),
    mark="Simulated",
)

# The sequences of ECMA-376 part 1, annex A.1, as far as the report uses their elements.
ORDER = {
    "pPr": "pStyle keepNext keepLines pageBreakBefore widowControl numPr pBdr tabs spacing ind jc outlineLvl sectPr",
    "rPr": "rStyle rFonts b bCs noProof color sz szCs vertAlign lang",
    "pBdr": "top left bottom right between",
    "tblPr": "tblStyle tblW tblInd tblBorders tblLayout tblCellMar tblLook tblCaption",
    "tcPr": "tcW gridSpan vMerge tcBorders vAlign",
    "tbl": "tblPr tblGrid tr",
    "tr": "trPr tc",
    "tc": "tcPr p",
    "sectPr": "headerReference footerReference type pgSz pgMar",
    "style": "name basedOn next semiHidden qFormat pPr rPr tblPr tblStylePr",
}


def parts(path):
    with zipfile.ZipFile(path) as package:
        return {name: etree.fromstring(package.read(name)) for name in package.namelist() if name.endswith(".xml")}


def test_elements_stand_in_the_order_of_the_schema(tmp_path):
    word(tmp_path, EVERYTHING)
    seen = set()
    for root in parts(tmp_path / "report.docx").values():
        for parent in root.iter(*(f"{{*}}{name}" for name in ORDER)):
            order = ORDER[etree.QName(parent).localname].split()
            places = [order.index(etree.QName(child).localname) for child in parent]
            assert places == sorted(places)
            seen.add(etree.QName(parent).localname)
    assert seen == set(ORDER)


def test_every_style_and_part_that_is_referred_to_exists(tmp_path):
    file = word(tmp_path, EVERYTHING)
    used = file.element.xpath("//w:pStyle/@w:val | //w:rStyle/@w:val | //w:tblStyle/@w:val")
    assert set(used) <= {style.style_id for style in file.styles}
    assert set(file.element.xpath("//@r:id | //@r:embed")) <= set(file.part.rels)


def test_the_same_document_gives_the_same_bytes_a_day_later(tmp_path, monkeypatch):
    write_docx(EVERYTHING, tmp_path / "a.docx")
    later = time.time() + 86400
    monkeypatch.setattr(time, "time", lambda: later)
    write_docx(EVERYTHING, tmp_path / "b.docx")
    assert (tmp_path / "a.docx").read_bytes() == (tmp_path / "b.docx").read_bytes()


def test_the_properties_are_the_reports_own(tmp_path):
    about = word(tmp_path, document(SMALL)).core_properties
    assert (about.title, about.author) == ("TRIAL: Statistical report", "trialsap")
    assert about.created == datetime(2024, 3, 1, 9, 30, tzinfo=UTC)


def test_a_heading_begins_with_its_id(tmp_path):
    headings = [p.text for p in word(tmp_path, EVERYTHING).paragraphs if p.style.name == "Heading 1"]
    assert headings == ["Table 1: Results", "Table 2: Results", "Table 3: Results", "Departures"]


def test_the_contents_link_to_each_heading_with_no_guessed_page_and_no_prompt(tmp_path):
    file = word(tmp_path, document(SMALL, SMALL))
    assert [p.text for p in file.paragraphs if p.style.name == "toc 1"] == ["Table 1: Results\t", "Table 2: Results\t"]
    assert file.element.xpath("//w:hyperlink/@w:anchor") == file.element.xpath("//w:bookmarkStart/@w:name")
    assert not file.element.xpath("//@w:dirty") and not file.settings.element.xpath("w:updateFields")
    kinds = file.element.xpath("//w:fldChar/@w:fldCharType")
    assert kinds == ["begin", "separate", *["begin", "separate", "end"] * 2, "end"]


def test_a_wide_table_gets_landscape_pages_and_the_next_goes_back(tmp_path):
    sections = word(tmp_path, document(SMALL, WIDE, SMALL)).sections
    assert [section.page_width > section.page_height for section in sections] == [False, False, True, False]


def test_every_page_has_the_trial_the_mark_and_its_number(tmp_path):
    for section in word(tmp_path, EVERYTHING).sections:
        assert section.header.paragraphs[0].text == "TRIAL – Statistical report\tSimulated"
        assert section.footer.part.element.xpath("//w:instrText/text()") == [" PAGE ", " NUMPAGES "]
        assert not section.different_first_page_header_footer


def test_text_stays_text_and_a_forbidden_character_stays_visible(tmp_path):
    file = word(tmp_path, document(table(row("<w:p/> &amp;"), row("a\x01b\ud800c\r\nd"))))
    assert [cell.text for cell in file.tables[0].column_cells(0)] == ["<w:p/> &amp;", "a\ufffdb\ufffdc\nd"]


def test_a_figure_has_its_alt_text_and_fits_the_page(tmp_path):
    file = word(tmp_path, document(FIGURE))
    page = file.sections[-1]
    assert file.element.xpath("//wp:docPr/@descr") == [FIGURE.alt]
    assert file.inline_shapes[0].width <= page.page_width - page.left_margin - page.right_margin


def unit_template(path):
    template = docx.Document()
    template.styles["Heading 1"].font.name = "Georgia"
    template.styles["Heading 1"].style_id = "berschrift1"
    template.styles.add_style("Table Text", 1).font.size = Pt(11)
    template.sections[0].left_margin = Cm(4)
    template.add_paragraph("The unit's own words")
    template.save(path)
    return path


def test_a_template_gives_its_styles_by_name_and_its_margins_but_not_its_words(tmp_path):
    file = word(tmp_path, document(SMALL), template=unit_template(tmp_path / "unit.docx"))
    heading = next(p for p in file.paragraphs if p.text == "Table 1: Results")
    assert (heading.style.style_id, heading.style.font.name) == ("berschrift1", "Georgia")
    assert file.tables[0].cell(1, 0).paragraphs[0].style.font.size == Pt(11)
    assert file.tables[0].style.name == "Trial Table"
    assert file.sections[0].left_margin.cm == pytest.approx(4, abs=0.01)
    assert "The unit's own words" not in [p.text for p in file.paragraphs]


def test_a_dotx_is_a_template_too(tmp_path):
    with zipfile.ZipFile(unit_template(tmp_path / "a.docx")) as source, zipfile.ZipFile(tmp_path / "a.dotx", "w") as to:
        for name in source.namelist():
            to.writestr(name, source.read(name).replace(b"document.main+xml", b"template.main+xml"))
    assert word(tmp_path, document(SMALL), template=tmp_path / "a.dotx").styles["Heading 1"].font.name == "Georgia"


def test_a_bad_template_is_named_with_the_way_out(tmp_path):
    (tmp_path / "old.doc").write_bytes(b"\xd0\xcf\x11\xe0 an old Word file")
    with zipfile.ZipFile(tmp_path / "other.docx", "w") as package:
        package.writestr("a.txt", "a")
    faults = {"none.docx": "no such template", "old.doc": "not a .docx", "other.docx": "no Word styles", "": "be read"}
    for name, words in faults.items():
        with pytest.raises(CallError, match=words):
            check_template(tmp_path / name)
