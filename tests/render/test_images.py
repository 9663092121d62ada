from io import BytesIO

import matplotlib
import numpy as np
import PIL.Image

from tests.support.documents import document
from trialsap.document.charts import Axis, Line, Panel, Pen, Plot
from trialsap.document.model import Figure, Section
from trialsap.render import draw_figures, images, write_figures


def figure(label="Days", colour=1):
    return Figure(Plot((Panel(Axis(label), Axis("y"), (Line([0, 1], [0, 1], Pen(colour)),)),)), "A line")


def png(block):
    return draw_figures(document(block))[0, 0].png


def test_a_figure_is_an_opaque_png_at_300_dpi():
    image = PIL.Image.open(BytesIO(png(figure())))
    assert round(image.info["dpi"][0]) == 300 and image.width == 2000
    assert np.asarray(image.convert("RGBA"))[..., 3].min() == 255


def test_dollars_are_text_and_not_mathematics():
    assert png(figure(r"$\nonsense{$")) != png(figure("$x$")) != png(figure("x"))


def test_the_users_matplotlib_settings_change_nothing():
    usual = png(figure())
    with matplotlib.rc_context({"text.usetex": True, "font.family": "serif", "path.sketch": (1, 100, 2)}):
        assert png(figure()) == usual


def test_the_first_two_arms_differ_in_greyscale():
    darkest = [
        np.asarray(PIL.Image.open(BytesIO(png(figure(colour=n)))).convert("L"))[300:700, 700:1500] for n in (0, 1)
    ]
    assert int(darkest[0].min()) - int(darkest[1].min()) > 60


def test_workers_draw_the_same_bytes(monkeypatch):
    report = document(figure("a"), figure("b"))
    monkeypatch.setattr(images, "_FIGURES_PER_WORKER", 1)
    assert draw_figures(report, 2) == draw_figures(report, 1)


def test_files_get_safe_and_distinct_names(tmp_path):
    ids = ["Figure 7a", "figure 7A", "../Figur é/1", "CON", "图"]
    report = document(*(Section(name, "", (figure(),)) for name in ids))
    drawn = dict.fromkeys([(n, 0) for n in range(5)], images.Image(b"png", 1, 1))
    write_figures(report, tmp_path / "figures", drawn)
    names = {"figure-7a.png", "figure-7a_2.png", "figur-e-1.png", "figure-con.png", "figure.png"}
    assert {path.name for path in (tmp_path / "figures").iterdir()} == names


def test_a_figure_carries_the_reports_mark_below_it():
    marked = PIL.Image.open(BytesIO(draw_figures(document(figure(), mark="Simulated"))[0, 0].png)).convert("RGB")
    foot = np.asarray(marked)[PIL.Image.open(BytesIO(png(figure()))).height :].astype(int)
    assert (foot[..., 0] - foot[..., 1]).max() > 100
