"""A legend in rows across the top of a figure, with any heading below it."""

from collections.abc import Sequence

from trialsap.document.charts import Key
from trialsap.render.charts.canvas import Canvas, colour_of
from trialsap.render.charts.lettering import LEADING, width_of, wrap

_SAMPLE, _GAP = 27.0, 14.0
LINE_WEIGHT = 1.3


class Legend:
    def __init__(self, keys: Sequence[Key], width: float, heading: str = "") -> None:
        self._heading = wrap(heading, width - _GAP) if heading else []
        self._width = width
        self._rows: list[list[tuple[Key, list[str], float]]] = []
        for key in keys:
            lines = wrap(key.label, width - _SAMPLE - 2 * _GAP)
            size = _SAMPLE + max(map(width_of, lines)) + _GAP
            if not self._rows or sum(entry[2] for entry in self._rows[-1]) + size > width:
                self._rows.append([])
            self._rows[-1].append((key, lines, size))
        self._heights = [max(len(lines) for _, lines, _ in row) * LEADING + 3 for row in self._rows]
        self.height = sum(self._heights) + (5 if keys or heading else 0) + len(self._heading) * LEADING

    def draw(self, canvas: Canvas) -> None:
        y = 7.0
        for row, height in zip(self._rows, self._heights, strict=True):
            x = (self._width + _GAP - sum(size for _, _, size in row)) / 2
            for key, lines, size in row:
                if key.sample == "fill":
                    canvas.bar((x + 8, y - 4, x + 22, y + 4), key.pen)
                if "line" in key.sample:
                    canvas.line([x, x + 22], [y, y], colour_of(key.pen), LINE_WEIGHT, key.pen.pattern)
                if "point" in key.sample:
                    canvas.markers([x + (18 if key.sample == "point" else 11)], [y], key.pen)
                canvas.text(x + _SAMPLE, y, lines)
                x += size
            y += height
        canvas.text(self._width / 2, y, self._heading, "centre")
