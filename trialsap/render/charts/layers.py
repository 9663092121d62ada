"""What is drawn inside the axes of a panel."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Floats
from trialsap.document.charts import Band, Bars, Guide, Layer, Line, Points, Values, Whiskers
from trialsap.render.charts.canvas import GREY, INK, WHITE, Area, Canvas, colour_of, see_through
from trialsap.render.charts.legend import LINE_WEIGHT
from trialsap.render.charts.lettering import width_of
from trialsap.render.charts.scales import Scale

_SMALL = 6.5


@dataclass(frozen=True)
class Frame:
    """The area of a panel, with its two scales."""

    area: Area
    across: Scale
    up: Scale

    def x(self, values: Values) -> Floats:
        return self.across.place(values, self.area[0], self.area[2])

    def y(self, values: Values) -> Floats:
        return self.up.place(values, self.area[3], self.area[1])


def extent(layer: Layer) -> tuple[Floats, Floats]:
    """The values of x and of y that the axes must hold."""
    match layer:
        case Line():
            parts: tuple[Sequence[Values], Sequence[Values]] = [layer.x], [layer.y]
        case Band():
            parts = [layer.x], [layer.lower, layer.upper]
        case Points():
            parts = [layer.x], [layer.y, layer.lower, layer.upper]
        case Bars():
            room = 1.06 if layer.texts and not layer.stacked else 1
            edges = [np.add(layer.x, side * layer.width / 2) for side in (-1, 1)]
            parts = edges, [layer.bottom, np.multiply(layer.top, room)]
        case Whiskers():
            parts = [[layer.x]], [layer.levels]
        case Guide():
            parts = [[] if layer.x is None else [layer.x]], [[layer.y] if layer.x is None and not layer.slope else []]
    return np.concatenate(parts[0], dtype=float), np.concatenate(parts[1], dtype=float)


def draw_layers(canvas: Canvas, frame: Frame, layers: Sequence[Layer]) -> None:
    """Bands lie under everything else, and words over it."""
    left, top, right, bottom = frame.area
    canvas.clip = (left - 3.5, top - 3.5, right + 3.5, bottom + 3.5)
    for layer in sorted(layers, key=lambda layer: not isinstance(layer, Band)):
        match layer:
            case Line():
                x, y = _stepped(frame.x(layer.x), frame.y(layer.y), layer.steps)
                canvas.line(x, y, colour_of(layer.pen), LINE_WEIGHT, layer.pen.pattern)
            case Band():
                _band(canvas, frame, layer)
            case Points():
                _points(canvas, frame, layer)
            case Bars():
                for area in _bar_areas(frame, layer):
                    if area[1] != area[3]:
                        canvas.bar(area, layer.pen)
            case Whiskers():
                _whiskers(canvas, frame, layer)
            case Guide():
                _guide(canvas, frame, layer)
    canvas.clip = None
    _bar_texts(canvas, frame, [layer for layer in layers if isinstance(layer, Bars) and layer.texts])


def _stepped(x: Floats, y: Floats, steps: bool) -> tuple[Floats, Floats]:
    return (np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]) if steps else (x, y)


def _band(canvas: Canvas, frame: Frame, band: Band) -> None:
    x, lower = _stepped(frame.x(band.x), frame.y(band.lower), band.steps)
    _, upper = _stepped(frame.x(band.x), frame.y(band.upper), band.steps)
    known = np.isfinite(lower + upper)
    for run in np.split(np.arange(len(x)), np.flatnonzero(np.diff(known)) + 1):
        if len(run) > 1 and known[run[0]]:
            outline = np.append(x[run], x[run][::-1]), np.append(lower[run], upper[run][::-1])
            canvas.polygon(*outline, see_through(colour_of(band.pen), 0.15))


def _points(canvas: Canvas, frame: Frame, points: Points) -> None:
    x, y, colour = frame.x(points.x), frame.y(points.y), colour_of(points.pen)
    if points.look == "ticks":
        canvas.ticks(x, y, colour)
    elif points.look == "cloud":
        many = len(x) > 600
        canvas.markers(x, y, points.pen, 1.0 if many else 1.5, 0.35 if many else 0.6)
    else:
        for at, low, high in zip(x, frame.y(points.lower), frame.y(points.upper), strict=False):
            across = [at - 2, at + 2, np.nan, at, at, np.nan, at - 2, at + 2]
            canvas.line(across, [low, low, np.nan, low, high, np.nan, high, high], colour, 0.7)
        canvas.markers(x, y, points.pen)


def _bar_areas(frame: Frame, bars: Bars) -> list[Area]:
    left, right = (frame.x(np.add(bars.x, side * bars.width / 2)) for side in (-1, 1))
    return list(zip(left, frame.y(bars.top), right, frame.y(bars.bottom), strict=True))


def _bar_texts(canvas: Canvas, frame: Frame, layers: Sequence[Bars]) -> None:
    texts = [(bars, *pair) for bars in layers for pair in zip(_bar_areas(frame, bars), bars.texts, strict=True)]
    if any(width_of(text, size=_SMALL) > area[2] - area[0] + 1 for _, area, text in texts):
        return
    for bars, (left, top, right, bottom), text in texts:
        x, half = (left + right) / 2, width_of(text, size=_SMALL) / 2 + 1.5
        if not bars.stacked and top >= frame.area[1] - 1:
            canvas.text(x, top - 5.5, text, "centre", size=_SMALL)
        elif bars.stacked and bottom - top >= 10:
            y = (top + bottom) / 2
            canvas.rectangle((x - half, y - 4, x + half, y + 4), see_through(WHITE, 0.85))
            canvas.text(x, y, text, "centre", size=_SMALL)


def _whiskers(canvas: Canvas, frame: Frame, box: Whiskers) -> None:
    (x, edge), colour = frame.x([box.x, box.x + box.width / 2]), colour_of(box.pen)
    half = min(edge - x, 26)
    lowest, q1, median, q3, highest = frame.y(box.levels)
    canvas.line([x, x], [lowest, highest], colour, 0.7)
    for end in (lowest, highest):
        canvas.line([x - half / 2, x + half / 2], [end, end], colour, 0.7)
    canvas.bar((x - half, q3, x + half, q1), box.pen)
    canvas.line([x - half, x + half], [median, median], INK, 1.4)


def _guide(canvas: Canvas, frame: Frame, guide: Guide) -> None:
    left, top, right, bottom = frame.area
    if guide.x is not None:
        x, y = frame.x([guide.x] * 2), np.array([bottom, top])
    else:
        ends = np.array([frame.across.low, frame.across.high])
        if guide.slope:
            reach = (np.array([frame.up.low, frame.up.high]) - guide.y) / guide.slope
            ends = np.clip(ends, reach.min(), reach.max())
        x, y = frame.x(ends), frame.y(guide.y + guide.slope * ends)
    canvas.line(x, y, GREY, 0.6, 1 if guide.label else 0)
    if guide.label and left <= x[1] <= right + 1:
        half = width_of(guide.label, size=_SMALL) / 2
        canvas.text(
            min(max(x[1], left + half), right - half), y[1] - 5, guide.label, "centre", size=_SMALL, colour=GREY
        )
