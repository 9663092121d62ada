"""Charts as pictures."""

import warnings

import matplotlib

from trialsap.document.charts import Flow, Forest, Plot
from trialsap.document.model import Chart
from trialsap.render.charts.canvas import RED, Canvas
from trialsap.render.charts.flow import draw_flow
from trialsap.render.charts.forest import draw_forest
from trialsap.render.charts.plot import draw_plot
from trialsap.render.text import one_line

_SETTINGS = {
    key: matplotlib.rcParamsDefault[key]
    for key in matplotlib.rcParamsDefault
    if key.startswith(("text.", "path.", "hatch.", "agg."))
}


def draw(chart: Chart, mark: str = "") -> tuple[bytes, float, float]:
    """A PNG file with its width and height in points, whatever the user's own matplotlib settings are."""
    with matplotlib.rc_context({**_SETTINGS, "text.hinting": "no_hinting"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        match chart:
            case Plot():
                canvas = draw_plot(chart)
            case Forest():
                canvas = draw_forest(chart)
            case Flow():
                canvas = draw_flow(chart)
            case _:
                raise TypeError(f"cannot draw a {type(chart).__name__}")
        if not mark:
            return canvas.png(), canvas.width, canvas.height
        # A figure's file can be sent on without the report, so it carries the report's mark itself.
        foot = Canvas(canvas.width, 12)
        foot.text(canvas.width - 2, 7, one_line(mark), "right", size=6, colour=RED)
        return canvas.png(foot), canvas.width, canvas.height + foot.height
