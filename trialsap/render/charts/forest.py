"""A forest: a table in which some columns are drawn."""

from dataclasses import dataclass
from itertools import accumulate

from trialsap.document.charts import Forest, ForestRow, Mark, Strip
from trialsap.render.charts.canvas import GREY, SHADE, UPRIGHT, WIDE, Canvas, colour_of
from trialsap.render.charts.legend import Legend
from trialsap.render.charts.lettering import LEADING, SIZE, width_of, wrap
from trialsap.render.charts.scales import Scale, scale_for

_GAP, _INDENT, _NARROWEST_STRIP, _PADDING = 9.0, 8.0, 118.0, 4.0


@dataclass(frozen=True)
class _Drawn:
    """A strip in its place on the sheet."""

    strip: Strip
    scale: Scale
    left: float
    right: float

    def x(self, value: float) -> float:
        return float(self.scale.place([value], self.left, self.right)[0])

    def sides(self) -> list[tuple[float, list[str]]]:
        """The words for each side of the null line, with their middles."""
        middle = (self.left + self.right) / 2 if self.strip.null is None else self.x(self.strip.null)
        middle = min(max(middle, self.left + 25), self.right - 25)
        spans = ((self.left - 45, middle - 5), (middle + 5, self.right + 45))
        wrapped = [
            wrap(text, b - a, size=7) if text else [] for text, (a, b) in zip(self.strip.sides, spans, strict=True)
        ]
        return [(middle - 5, wrapped[0]), (middle + 5, wrapped[1])]


def draw_forest(forest: Forest) -> Canvas:
    edges = [0.0, *accumulate(_widths(forest))]
    strips = {
        at: _Drawn(column, _scale(forest, at, column), edges[at] + _GAP, edges[at + 1] - _GAP)
        for at, column in enumerate(forest.columns)
        if isinstance(column, Strip)
    }
    headings = [
        wrap(column if isinstance(column, str) else column.heading, edges[at + 1] - edges[at] - _GAP + 1, True)
        for at, column in enumerate(forest.columns)
    ]
    labels = [wrap(str(row.cells[0]), _label_room(row, edges), row.bold) for row in forest.rows]
    legend = Legend(forest.legend, edges[-1])
    top = legend.height + max(map(len, headings)) * LEADING + 8
    tops = [*accumulate((len(lines) * LEADING + _PADDING for lines in labels), initial=top + 2)]
    canvas = Canvas(edges[-1], tops[-1] + 20 + max(_foot_height(strip) for strip in strips.values()))
    legend.draw(canvas)
    canvas.line([0, edges[-1]], [top, top])
    for at, lines in enumerate(headings):
        _write(canvas, edges, at, top - len(lines) * LEADING + 1, lines, True)
    _shade(canvas, forest, tops)
    for drawn in strips.values():
        _axis(canvas, drawn, top, tops[-1] + 2)
    for row, label, y in zip(forest.rows, labels, tops, strict=False):
        middle = y + (len(label) * LEADING + _PADDING) / 2
        canvas.text(2 + row.indent * _INDENT, y + (LEADING + _PADDING) / 2, label, bold=row.bold)
        for at, cell in enumerate(row.cells[1:], 1):
            if isinstance(cell, str):
                _write(canvas, edges, at, middle, [cell], False)
            else:
                for number, mark in enumerate(cell):
                    _mark(canvas, strips[at], mark, middle + (number - (len(cell) - 1) / 2) * 7 / len(cell))
    return canvas


def _widths(forest: Forest) -> list[float]:
    """Written columns take what they need and strips the rest. The sheet widens if that is too little."""
    widths = [0.0]
    for at, column in enumerate(forest.columns[1:], 1):
        if isinstance(column, Strip):
            widths.append(_NARROWEST_STRIP)
            continue
        cells = max((width_of(str(row.cells[at])) for row in forest.rows if len(row.cells) > at), default=0)
        words = max(width_of(word, True) for word in column.replace("\n", " ").split(" "))
        widths.append(max(cells, words, min(width_of(column, True) / 2.5, 60)) + _GAP)
    spare = (WIDE if forest.wide else UPRIGHT) - sum(widths)
    beside = [row for row in forest.rows if any(row.cells[1:2])]
    wanted = max((width_of(str(row.cells[0]), row.bold) + row.indent * _INDENT for row in beside), default=0) + _GAP
    widths[0] = min(max(wanted, 60), max(spare - 25, 105), 230)
    strips = [at for at, column in enumerate(forest.columns) if isinstance(column, Strip)]
    for at in strips:
        widths[at] += max(spare - widths[0], 0) / len(strips)
    return widths


def _label_room(row: ForestRow, edges: list[float]) -> float:
    """A label runs on over the empty written cells beside it."""
    filled = next((at for at, cell in enumerate(row.cells[1:], 1) if cell != ""), 1)
    return edges[filled] - row.indent * _INDENT - 5


def _scale(forest: Forest, at: int, strip: Strip) -> Scale:
    cells = [row.cells[at] for row in forest.rows if len(row.cells) > at]
    marks = [mark for cell in cells if not isinstance(cell, str) for mark in cell]
    values = [
        value for mark in marks for value in (mark.value, mark.lower, mark.upper, strip.null) if value is not None
    ]
    return scale_for(strip.axis, values, 5)


def _write(canvas: Canvas, edges: list[float], at: int, y: float, lines: list[str], bold: bool) -> None:
    canvas.text((edges[at] + edges[at + 1]) / 2 if at else 2, y, lines, "centre" if at else "left", bold=bold)


def _shade(canvas: Canvas, forest: Forest, tops: list[float]) -> None:
    """Every other row that is not indented is shaded, with the rows that belong to it."""
    shaded = True
    for row, top, bottom in zip(forest.rows, tops, tops[1:], strict=False):
        shaded ^= not row.indent
        if shaded:
            canvas.rectangle((0, top, canvas.width, bottom), SHADE)


def _foot_height(drawn: _Drawn) -> float:
    label = len(wrap(drawn.strip.axis.label, drawn.right - drawn.left + 30)) if drawn.strip.axis.label else 0
    sides = max(len(lines) for _, lines in drawn.sides())
    return (label + sides) * LEADING + (9 if sides else 0)


def _axis(canvas: Canvas, drawn: _Drawn, top: float, bottom: float) -> None:
    canvas.line([drawn.left, drawn.right], [bottom, bottom])
    free = -1.0
    for tick, label in zip(drawn.scale.ticks, drawn.scale.labels, strict=True):
        x, half = drawn.x(tick), width_of(label, size=7) / 2
        canvas.line([x, x], [bottom, bottom + 3])
        if x - half > free:
            canvas.text(x, bottom + 9, label, "centre", size=7)
            free = x + half + 1.5
    null = drawn.strip.null
    if null is not None and drawn.scale.low <= null <= drawn.scale.high:
        canvas.line([drawn.x(null)] * 2, [top, bottom], GREY, 0.6)
    y = bottom + 20
    if drawn.strip.axis.label:
        lines = wrap(drawn.strip.axis.label, drawn.right - drawn.left + 30)
        canvas.text((drawn.left + drawn.right) / 2, y, lines, "centre", size=SIZE)
        y += len(lines) * LEADING
    for (x, lines), way in zip(drawn.sides(), (-1, 1), strict=True):
        if lines:
            canvas.arrow([x, x + way * 28], [y - 1, y - 1], GREY, 0.6)
            canvas.text(x, y + 7, lines, "right" if way < 0 else "left", size=7)


def _mark(canvas: Canvas, drawn: _Drawn, mark: Mark, y: float) -> None:
    """An interval that runs off the axis ends in an arrow, and an estimate beyond it has no marker."""
    colour, scale = colour_of(mark.pen), drawn.scale
    lower, upper = (mark.lower, mark.upper) if mark.interval else (mark.value, mark.value)
    cut = (lower is None or lower < scale.low, upper is None or upper > scale.high)
    start = drawn.left if lower is None else min(max(drawn.x(lower), drawn.left), drawn.right)
    end = drawn.right if upper is None else min(max(drawn.x(upper), drawn.left), drawn.right)
    if end > start:
        canvas.line([start, end], [y, y], colour, 0.9)
    for is_cut, edge, way in zip(cut, (drawn.left, drawn.right), (-1, 1), strict=True):
        if is_cut:
            canvas.arrow([edge, edge + way * 5], [y, y], colour, 0.9)
    if scale.low <= mark.value <= scale.high:
        canvas.markers([drawn.x(mark.value)], [y], mark.pen)
