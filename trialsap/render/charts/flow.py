"""A flow diagram. Each box is as tall as its wrapped words, so none overflows."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby

from trialsap.document.charts import Box, Flow, Stage
from trialsap.render.charts.canvas import GREY, INK, SHADE, UPRIGHT, WHITE, WIDE, Area, Canvas, Colour, colour_of, tint
from trialsap.render.charts.lettering import LEADING, width_of, wrap

_PADDING, _BULLET, _ARROW, _BETWEEN, _PHASES = 5.0, 8.0, 16.0, 12.0, 24.0
_NARROWEST_ARM = 108.0


@dataclass(frozen=True)
class Placed:
    """A box with its wrapped title and, for each of its lines, that line wrapped."""

    area: Area
    title: list[str]
    lines: list[list[str]]
    aside: bool = False
    colour: Colour | None = None


@dataclass
class FlowLayout:
    """`phases` holds the name, top and bottom of each row of stages."""

    width: float
    bottom: float = 2.0
    boxes: list[Placed] = field(default_factory=list)
    arrows: list[tuple[list[float], list[float]]] = field(default_factory=list)
    phases: list[tuple[str, float, float]] = field(default_factory=list)

    def add_row(
        self, boxes: Sequence[tuple[Box, float, float, Colour | None]], top: float, *, aside: bool = False
    ) -> float:
        """Place boxes of equal height, each between its left and right, and give their bottom."""
        wrapped = []
        for box, left, right, _ in boxes:
            room = right - left - 2 * _PADDING
            wrapped.append((wrap(box.title, room, not aside), [wrap(line, room - _BULLET) for line in box.lines]))
        bottom = top + max(len(title) + sum(map(len, lines)) for title, lines in wrapped) * LEADING + 2 * _PADDING
        for (_, left, right, colour), (title, lines) in zip(boxes, wrapped, strict=True):
            self.boxes.append(Placed((left, top, right, bottom), title, lines, aside, colour))
        return bottom


def lay_out_flow(flow: Flow) -> FlowLayout:
    count = len(flow.arms)
    width = max(WIDE if flow.wide else UPRIGHT, _PHASES + count * (_NARROWEST_ARM + _BETWEEN) - _BETWEEN)
    layout = FlowLayout(width)
    left, right = _PHASES, width - 1
    middle = (left + right) / 2
    for number, stage in enumerate(flow.trunk):
        start = layout.bottom
        top = _way_down(layout, [stage], [middle], [right]) if number else start
        layout.bottom = layout.add_row([(stage.box, middle - 95, middle + 95, None)], top)
        layout.phases.append((stage.phase, start, layout.bottom))
    randomised = layout.bottom
    if len(flow.trunk) == 1:
        # A single box is too low for the name of its phase.
        layout.bottom += 1.4 * _ARROW
        layout.phases[0] = (*layout.phases[0][:2], layout.bottom)
    each = min((right - left + _BETWEEN) / count - _BETWEEN, 260)
    first = middle - (count * (each + _BETWEEN) - _BETWEEN) / 2
    lefts = [first + at * (each + _BETWEEN) for at in range(count)]
    for number, stages in enumerate(zip(*flow.arms, strict=True)):
        start = layout.bottom
        if number:
            offset = each * 0.14 if any(stage.left for stage in stages) else each / 2
            top = _way_down(layout, stages, [x + offset for x in lefts], [x + each for x in lefts])
        else:
            top = start + 1.6 * _ARROW
            fork = [randomised, start + 0.7 * _ARROW, start + 0.7 * _ARROW, top]
            layout.arrows += [([middle, middle, x + each / 2, x + each / 2], fork) for x in lefts]
        boxes = [(s.box, x, x + each, colour_of(pen)) for s, x, pen in zip(stages, lefts, flow.pens, strict=True)]
        layout.bottom = layout.add_row(boxes, top)
        layout.phases.append((stages[0].phase, start, layout.bottom))
    return layout


def _way_down(layout: FlowLayout, stages: Sequence[Stage], lines: Sequence[float], rights: Sequence[float]) -> float:
    """Add the arrows to the next row of boxes, with those who left beside them, and give the top of that row."""
    start = layout.bottom
    asides = [(s.left, x + 15, right, None) for s, x, right in zip(stages, lines, rights, strict=True) if s.left]
    top = start + _ARROW
    if asides:
        bottom = layout.add_row(asides, start + 8, aside=True)
        layout.arrows += [([left - 15, left], [(start + 8 + bottom) / 2] * 2) for _, left, _, _ in asides]
        top = bottom + 8
    layout.arrows += [([x, x], [start, top]) for x in lines]
    return top


def draw_flow(flow: Flow) -> Canvas:
    layout = lay_out_flow(flow)
    canvas = Canvas(layout.width, layout.bottom + 3)
    for x, y in layout.arrows:
        canvas.arrow(x, y)
    for box in layout.boxes:
        _box(canvas, box)
    for name, group in groupby(layout.phases, key=lambda phase: phase[0]):
        rows = list(group)
        top, bottom = rows[0][1] + (4 if rows[0][1] > 2 else 0), rows[-1][2]
        if name:
            canvas.rectangle((1, top, 16, bottom), tint(GREY, 0.16))
            size = 7 * min(1, (bottom - top - 2) / width_of(name, size=7))
            canvas.text(8.5, (top + bottom) / 2, [name], "centre", upward=True, size=size)
    return canvas


def _box(canvas: Canvas, box: Placed) -> None:
    left, top, right, bottom = box.area
    fill = WHITE if box.aside else tint(box.colour, 0.09) if box.colour else SHADE
    canvas.rectangle(box.area, fill, GREY if box.aside else box.colour or INK)
    y = top + _PADDING + LEADING / 2
    if box.lines or box.aside:
        canvas.text(left + _PADDING, y, box.title, bold=not box.aside)
    else:
        canvas.text(
            (left + right) / 2, (top + bottom - (len(box.title) - 1) * LEADING) / 2, box.title, "centre", bold=True
        )
    y += len(box.title) * LEADING
    for lines in box.lines:
        canvas.text(left + _PADDING + 1, y, "•")
        canvas.text(left + _PADDING + _BULLET, y, lines)
        y += len(lines) * LEADING
