"""A sheet to draw on, in points from its top left corner.

It uses matplotlib's Agg renderer directly: the layout is explicit, and text is never read as mathematics.
"""

import struct
import zlib
from collections.abc import Sequence
from functools import cache
from typing import Any, Literal

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox

from trialsap.document.charts import Pen, Values
from trialsap.render.charts.lettering import LEADING, SIZE, font, width_of
from trialsap.render.text import printable

DPI = 300
UPRIGHT, WIDE = 480.0, 720.0
_PIXELS = DPI / 72

Colour = tuple[float, float, float, float]
Area = tuple[float, float, float, float]
"""Left, top, right and bottom."""
Align = Literal["left", "centre", "right"]


def rgb(code: str) -> Colour:
    red, green, blue = (byte / 255 for byte in bytes.fromhex(code))
    return red, green, blue, 1.0


INK, GREY, FAINT, SHADE, WHITE = map(rgb, ("1a1a1a", "6b6b6b", "e6e6e6", "f3f5f8", "ffffff"))
RED, _SLATE = rgb("b3261e"), rgb("24413f")
# Neighbours differ in lightness, so that they stay apart in greyscale and to colour-blind readers.
_PALETTE = [*map(rgb, ("e08a00", "0f4c8a", "3aa981", "7a1f5c", "6fb3e0", "5c4a1e", "d9739f", "444444", "a3a62a"))]
_DASHES = [None, (4, 2), (1, 1.6), (6, 1.8, 1.2, 1.8), (9, 2.5), (5, 1.6, 1, 1.6, 1, 1.6), (2.2, 2.2)]
_HATCHES = [None, None, "////", "....", "\\\\\\\\", "xxxx", "----", "||||"]


def colour_of(pen: Pen) -> Colour:
    return INK if pen.colour is None else _PALETTE[pen.colour % len(_PALETTE)]


def tint(colour: Colour, strength: float) -> Colour:
    red, green, blue = (1 - (1 - part) * strength for part in colour[:3])
    return red, green, blue, 1.0


def see_through(colour: Colour, opacity: float) -> Colour:
    return (*colour[:3], opacity)


@cache
def _marker(pattern: int) -> Path:
    square = Path.unit_regular_polygon(4).transformed(Affine2D().rotate_deg(45).scale(1.25))
    triangle = Path.unit_regular_polygon(3).transformed(Affine2D().scale(1.35))
    diamond = Path.unit_regular_polygon(4).transformed(Affine2D().scale(1.25))
    shapes = [Path.unit_circle(), square, triangle, diamond, triangle.transformed(Affine2D().scale(1, -1))]
    return shapes[pattern % len(shapes)]


class Canvas:
    """While `clip` is set, lines, fills and markers stay inside it."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.clip: Area | None = None
        self._rows = round(height * _PIXELS)
        self._renderer: Any = RendererAgg(round(width * _PIXELS), self._rows, DPI)
        self._to_pixels = Affine2D().scale(_PIXELS, -_PIXELS).translate(0, self._rows)
        np.asarray(self._renderer.buffer_rgba()).fill(255)

    def _context(self, colour: Colour, weight: float) -> Any:
        context = self._renderer.new_gc()
        context.set_foreground(colour, isRGBA=True)
        context.set_linewidth(weight)
        if self.clip:
            left, top, right, bottom = self.clip
            context.set_clip_rectangle(Bbox([[left, bottom], [right, top]]).transformed(self._to_pixels))
        return context

    def line(self, x: Values, y: Values, colour: Colour = INK, weight: float = 0.6, pattern: int = 0) -> None:
        context = self._context(colour, weight)
        context.set_dashes(0, _DASHES[pattern % len(_DASHES)])
        context.set_snap(len(x) <= 5 and None)
        self._renderer.draw_path(context, Path(np.column_stack([x, y])), self._to_pixels)

    def polygon(self, x: Values, y: Values, fill: Colour | None, edge: Colour | None = None, hatch: int = 0) -> None:
        context = self._context(edge or INK, 0.6 if edge else 0)
        context.set_joinstyle("miter")
        if _HATCHES[hatch % len(_HATCHES)]:
            context.set_hatch(_HATCHES[hatch % len(_HATCHES)])
            context.set_hatch_color(edge or INK)
            if hasattr(context, "set_hatch_linewidth"):
                context.set_hatch_linewidth(0.4)
        corners = np.column_stack([x, y])
        self._renderer.draw_path(context, Path(np.vstack([corners, corners[:1]]), closed=True), self._to_pixels, fill)

    def rectangle(self, area: Area, fill: Colour | None, edge: Colour | None = None, hatch: int = 0) -> None:
        left, top, right, bottom = area
        self.polygon([left, right, right, left], [top, top, bottom, bottom], fill, edge, hatch)

    def bar(self, area: Area, pen: Pen) -> None:
        """A bar of a chart, or the box of a box plot."""
        colour = colour_of(pen)
        if pen.shade is not None:
            self.rectangle(area, tint(_SLATE, 0.05 + 0.9 * pen.shade), _SLATE)
        else:
            self.rectangle(area, tint(colour, {0: 0.62, 1: 0.45}.get(pen.pattern, 0.35)), colour, pen.pattern)

    def markers(self, x: Values, y: Values, pen: Pen, radius: float = 2.4, opacity: float = 1.0) -> None:
        """Every other pattern is hollow."""
        colour = see_through(colour_of(pen), opacity)
        fill = colour if pen.pattern % 2 == 0 else WHITE if opacity == 1 else None
        self._stamp(x, y, _marker(pen.pattern), radius, self._context(colour, min(radius / 2.6, 0.9)), fill)

    def ticks(self, x: Values, y: Values, colour: Colour) -> None:
        self._stamp(x, y, Path([(0, -1), (0, 1)]), 2.2, self._context(colour, 0.5), None)

    def _stamp(self, x: Values, y: Values, shape: Path, radius: float, context: Any, fill: Colour | None) -> None:
        if len(x):
            size = Affine2D().scale(radius * _PIXELS)
            self._renderer.draw_markers(context, shape, size, Path(np.column_stack([x, y])), self._to_pixels, fill)

    def arrow(self, x: Sequence[float], y: Sequence[float], colour: Colour = INK, weight: float = 0.7) -> None:
        """A line through these points, with a head at the last."""
        tip = np.array([x[-1], y[-1]])
        back = np.array([x[-2], y[-2]]) - tip
        back *= 4.5 / (np.hypot(*back) or 1)
        side = back[::-1] * (0.45, -0.45)
        self.line([*x[:-1], tip[0] + back[0] / 2], [*y[:-1], tip[1] + back[1] / 2], colour, weight)
        head = np.array([tip, tip + back + side, tip + back - side])
        self.polygon(head[:, 0], head[:, 1], colour)

    def text(
        self,
        x: float,
        y: float,
        lines: str | Sequence[str],
        align: Align = "left",
        *,
        bold: bool = False,
        size: float = SIZE,
        colour: Colour = INK,
        upward: bool = False,
    ) -> None:
        """Lines of which the first has its middle at `y`, or if `upward`, at `x`."""
        context = self._renderer.new_gc()
        context.set_foreground(colour, isRGBA=True)
        for number, line in enumerate(printable(lines).split("\n") if isinstance(lines, str) else lines):
            back = width_of(line, bold, size) * {"left": 0, "centre": 0.5, "right": 1}[align]
            down = number * LEADING * size / SIZE + size * 0.36
            at = (x + down, y + back) if upward else (x - back, y + down)
            if line.strip():
                place = (at[0] * _PIXELS, at[1] * _PIXELS)
                self._renderer.draw_text(context, *place, line, font(bold, size), 90 if upward else 0)

    def png(self, *below: "Canvas") -> bytes:
        """This sheet and any `below` it, as one file. Unfiltered rows and light compression are quick to write."""
        pixels = np.concatenate([np.asarray(sheet._renderer.buffer_rgba()) for sheet in (self, *below)])
        height, width = pixels.shape[:2]
        rows = np.zeros((height, 4 * width + 1), np.uint8)
        rows[:, 1:] = pixels.reshape(height, -1)
        per_metre = round(DPI / 0.0254)
        chunks = (
            b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0),
            b"pHYs" + struct.pack(">IIB", per_metre, per_metre, 1),
            b"IDAT" + zlib.compress(rows.data, 2),
            b"IEND",
        )
        framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)
        return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
