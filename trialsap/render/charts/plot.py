"""Panels on axes, in a grid, with margins measured from their words."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np

from trialsap.document.charts import Counts, Guide, Panel, Plot
from trialsap.render.charts.canvas import FAINT, GREY, UPRIGHT, WIDE, Canvas, colour_of
from trialsap.render.charts.layers import Frame, draw_layers, extent
from trialsap.render.charts.legend import Legend
from trialsap.render.charts.lettering import LEADING, SIZE, width_of, wrap
from trialsap.render.charts.scales import Scale, scale_for

_RIGHT, _BETWEEN = 14.0, 10.0


@dataclass(frozen=True)
class _Words:
    """The wrapped text around one panel. Names of categories stand `upward` where they do not fit side by side."""

    title: list[str]
    remark: list[str]
    x_label: list[str]
    x_ticks: list[list[str]]
    upward: bool
    count_labels: list[list[str]]

    @property
    def above(self) -> float:
        return (len(self.title) + len(self.remark)) * LEADING + 12

    @property
    def ticks_height(self) -> float:
        if self.upward:
            return max(width_of(lines[0]) for lines in self.x_ticks) + 8
        return max(map(len, self.x_ticks), default=1) * LEADING + 6

    @property
    def below(self) -> float:
        counts = sum(map(len, self.count_labels)) * LEADING + LEADING + 5 if self.count_labels else 0
        return self.ticks_height + len(self.x_label) * LEADING + 4 + counts


def draw_plot(plot: Plot) -> Canvas:
    width, columns = WIDE if plot.wide else UPRIGHT, min(plot.columns, len(plot.panels))
    rows, cell = ceil(len(plot.panels) / columns), width / columns
    whole = 330 if plot.wide else 380 if columns == 1 else 520
    tall = max(min(cell * 0.62, 230 if plot.wide else 185, whole / rows - 45), 85)
    scales = [_scales(panel, plot.panels, cell, tall) for panel in plot.panels]
    y_labels = [wrap(panel.y.label, tall + 24) if panel.y.label else [] for panel in plot.panels]
    left = max(
        _left_margin(p, up, label, cell) for p, (_, up), label in zip(plot.panels, scales, y_labels, strict=True)
    )
    room = cell - left - _RIGHT
    words = [_words(panel, across, room, left) for panel, (across, _) in zip(plot.panels, scales, strict=True)]
    bands = [words[start : start + columns] for start in range(0, len(words), columns)]
    above, below = [max(w.above for w in band) for band in bands], [max(w.below for w in band) for band in bands]
    legend = Legend(plot.legend, width, plot.heading)
    canvas = Canvas(width, legend.height + sum(above) + sum(below) + rows * (tall + _BETWEEN) - _BETWEEN + 2)
    legend.draw(canvas)
    for index, panel in enumerate(plot.panels):
        row, column = divmod(index, columns)
        top = legend.height + sum(above[: row + 1]) + sum(below[:row]) + row * (tall + _BETWEEN)
        frame = Frame((column * cell + left, top, column * cell + left + room, top + tall), *scales[index])
        _axes(canvas, frame, words[index], y_labels[index])
        draw_layers(canvas, frame, panel.layers)
        if panel.counts:
            _counts(canvas, frame, panel.counts, words[index], column * cell + 2)
        if all(isinstance(layer, Guide) for layer in panel.layers):
            canvas.text(frame.area[0] + room / 2, top + tall * 0.42, wrap(plot.empty, room), "centre", colour=GREY)
    return canvas


def _scales(panel: Panel, panels: Sequence[Panel], cell: float, tall: float) -> tuple[Scale, Scale]:
    def values(side: int) -> np.ndarray:
        sharing = [other for other in panels if (other.x, other.y)[side] == (panel.x, panel.y)[side]]
        layers = [layer for other in sharing for layer in other.layers]
        drawn = any(not isinstance(layer, Guide) for layer in layers)
        return np.concatenate([extent(layer)[side] for layer in layers]) if drawn else np.empty(0)

    return scale_for(panel.x, values(0), 8 if cell > 300 else 5), scale_for(panel.y, values(1), 7 if tall > 120 else 5)


def _overhang(counts: Counts) -> float:
    return max((width_of(texts[0]) / 2 for _, _, texts in counts.rows if texts), default=0) + 8


def _left_margin(panel: Panel, up: Scale, label: list[str], cell: float) -> float:
    margin = len(label) * LEADING + max(map(width_of, up.labels), default=0) + 15
    if panel.counts:
        names = max(width_of(name) for name, _, _ in panel.counts.rows)
        margin = max(margin, min(names, cell * 0.29) + _overhang(panel.counts) + 9)
    return margin


def _words(panel: Panel, across: Scale, room: float, left: float) -> _Words:
    def lines(text: str, space: float, bold: bool = False) -> list[str]:
        return wrap(text, space, bold) if text else []

    ticks, upward = [label.split("\n") for label in across.labels], False
    if panel.x.categories:
        each = room / (len(across.labels) + 0.1) - 3
        ticks = [wrap(label, each) for label in across.labels]
        upward = any(width_of(word) > each for label in across.labels for word in label.split())
        if upward:
            ticks = [[" ".join(label.split())] for label in across.labels]
    names = []
    if panel.counts:
        names = [wrap(name, left - _overhang(panel.counts) - 8) for name, _, _ in panel.counts.rows]
    title, remark = lines(panel.title, room + _RIGHT, True), lines(panel.remark, room)
    return _Words(title, remark, lines(panel.x.label, room + _RIGHT), ticks, upward, names)


def _axes(canvas: Canvas, frame: Frame, words: _Words, y_label: list[str]) -> None:
    left, top, right, bottom = frame.area
    for y, label in zip(frame.y(frame.up.ticks), frame.up.labels, strict=True):
        canvas.line([left, right], [y, y], FAINT, 0.4)
        canvas.line([left - 3, left], [y, y])
        canvas.text(left - 5.5, y, label, "right")
    canvas.line([left, left, right], [top, bottom, bottom])
    places = frame.x(frame.across.ticks)
    gap = float(np.diff(places).min()) if len(places) > 1 else np.inf
    widest = max((width_of(line) for lines in words.x_ticks for line in lines), default=0)
    for number, (x, lines) in enumerate(zip(places, words.x_ticks, strict=True)):
        canvas.line([x, x], [bottom, bottom + 3])
        if words.upward:
            canvas.text(x, bottom + 6, lines, "right", upward=True, size=min(SIZE, gap))
        elif number % max(ceil((widest + 2) / gap), 1) == 0:
            canvas.text(min(x, canvas.width - max(map(width_of, lines)) / 2), bottom + 10, lines, "centre")
    canvas.text((left + right) / 2, bottom + words.ticks_height + 7, words.x_label, "centre")
    beside = left - max(map(width_of, frame.up.labels), default=0) - 6 - len(y_label) * LEADING
    canvas.text(beside, (top + bottom) / 2, y_label, "centre", upward=True)
    canvas.text(left, top - words.above + 7, words.title, bold=True)
    canvas.text(right, top - len(words.remark) * LEADING - 1, words.remark, "right")


def _counts(canvas: Canvas, frame: Frame, counts: Counts, words: _Words, edge: float) -> None:
    y = frame.area[3] + words.ticks_height + len(words.x_label) * LEADING + 9
    canvas.text(edge, y, counts.heading, bold=True)
    y += LEADING + 1
    places = frame.x(counts.x)
    gap = float(np.diff(places).min()) if len(places) > 1 else np.inf
    widest = max((width_of(text) for _, _, texts in counts.rows for text in texts), default=0)
    size = max(min(SIZE, SIZE * gap / (widest + 3)), 5.5)
    every = max(ceil((widest * size / SIZE + 1) / gap), 1)
    for (_, pen, texts), name in zip(counts.rows, words.count_labels, strict=True):
        canvas.rectangle((edge, y - 3, edge + 2.5, y + 3), colour_of(pen))
        canvas.text(edge + 6, y, name)
        for x, text in list(zip(places, texts, strict=True))[::every]:
            canvas.text(x, y, text, "centre", size=size)
        y += len(name) * LEADING
