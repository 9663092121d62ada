from lxml import html

from tests.support.documents import document, row, table
from trialsap.document.charts import Axis, Panel, Plot
from trialsap.document.model import Cell, Figure, Paragraph
from trialsap.render import write_html


def page(folder, report):
    write_html(report, folder / "report.html")
    return html.fromstring((folder / "report.html").read_bytes())


def test_text_stays_text(tmp_path):
    text = "<b>{{ 1 + 1 }}</b> & −1"
    found = page(tmp_path, document(table(row("A", "B"), row("x", text)), Paragraph("a\x00b"), mark=text))
    assert found.xpath("//td/text()") == found.xpath("//*[@class='mark']/text()") == [text]
    assert found.xpath("//p[@class='body']/text()") == ["a\ufffdb"]


def test_the_page_needs_no_other_file(tmp_path):
    found = page(tmp_path, document(Figure(Plot((Panel(Axis(), Axis()),)), 'An "empty" plot')))
    assert [link[:11] for link in found.xpath("//@href | //@src")] == ["#section-1", "data:image/"]
    assert found.xpath("//img/@alt") == ['An "empty" plot']


def test_spans_and_footnotes_are_kept(tmp_path):
    found = page(tmp_path, document(table(row(Cell("Arms", columns=2, notes=("Why.",))), row("x", "1"))))
    assert found.xpath("//thead//th/@colspan") == ["2"]
    assert found.xpath("//p[@class='note']")[0].text_content() == "a Why."


def test_intervals_go_below_their_estimates_only_where_the_page_is_too_narrow(tmp_path):
    def first_cell(columns):
        wide = table(row("", *["Arm"] * columns), row("Pain", *["−12.54 (−20.35 to −10.84)"] * columns))
        return page(tmp_path, document(wide)).xpath("//td/text()")[0]

    assert (first_cell(3), first_cell(6)) == ("−12.54 (−20.35 to −10.84)", "−12.54\n(−20.35 to −10.84)")
