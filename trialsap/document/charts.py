"""The three sorts of drawing: plots on axes, forests and flow diagrams."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from trialsap.core.columns import Floats
from trialsap.document.model import Chart

Values = Sequence[float] | Floats


@dataclass(frozen=True)
class Pen:
    """A place in the palette, or None for near black, and a place among the dashes, markers and hatchings.

    A `shade` from 0 to 1 fills a bar from pale to dark, for levels that have an order.
    """

    colour: int | None = None
    pattern: int = 0
    shade: float | None = None


@dataclass(frozen=True)
class Key:
    """An entry of a legend."""

    label: str
    pen: Pen
    sample: Literal["line", "point", "line_and_point", "fill"] = "line"


@dataclass(frozen=True)
class Axis:
    """A limit of None fits the data. A `percent` axis holds proportions, and a `date` axis days since 1970.

    An axis with `categories` has them at 0, 1, 2 and so on.
    """

    label: str = ""
    low: float | None = None
    high: float | None = None
    scale: Literal["linear", "count", "percent", "log", "date"] = "linear"
    ticks: tuple[float, ...] = ()
    categories: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Line:
    """NaN leaves a gap. With `steps`, each value holds until the next `x`."""

    x: Values
    y: Values
    pen: Pen = Pen()
    steps: bool = False


@dataclass(frozen=True, eq=False)
class Band:
    x: Values
    lower: Values
    upper: Values
    pen: Pen = Pen()
    steps: bool = False


@dataclass(frozen=True, eq=False)
class Points:
    """Estimates with intervals, a `cloud` of observations, or the `ticks` of censoring on a curve."""

    x: Values
    y: Values
    pen: Pen = Pen()
    look: Literal["estimates", "cloud", "ticks"] = "estimates"
    lower: Values = ()
    upper: Values = ()


@dataclass(frozen=True, eq=False)
class Bars:
    """Bars centred on `x`. Each of `texts` is written above its bar, or in it if `stacked`, where all of them fit."""

    x: Values
    width: float
    bottom: Values
    top: Values
    pen: Pen = Pen()
    texts: tuple[str, ...] = ()
    stacked: bool = False


@dataclass(frozen=True, eq=False)
class Whiskers:
    """One box of a box plot. `levels` are the lower whisker, the three quartiles and the upper whisker."""

    x: float
    width: float
    levels: Values
    pen: Pen = Pen()


@dataclass(frozen=True)
class Guide:
    """A thin line across the panel: upright at `x`, or else `y + slope * x`."""

    x: float | None = None
    y: float = 0.0
    slope: float = 0.0
    label: str = ""


Layer = Line | Band | Points | Bars | Whiskers | Guide


@dataclass(frozen=True)
class Counts:
    """Rows of numbers below an axis, such as those at risk, each number at one of `x`."""

    heading: str
    x: tuple[float, ...]
    rows: tuple[tuple[str, Pen, tuple[str, ...]], ...]


@dataclass(frozen=True)
class Panel:
    """`remark` is written above the panel, on the right."""

    x: Axis
    y: Axis
    layers: tuple[Layer, ...] = ()
    title: str = ""
    remark: str = ""
    counts: Counts | None = None


@dataclass(frozen=True)
class Plot(Chart):
    """Panels with equal `Axis` values share their limits. An empty panel says `empty`."""

    panels: tuple[Panel, ...]
    legend: tuple[Key, ...] = ()
    columns: int = 1
    empty: str = "No data"
    wide: bool = False
    heading: str = ""


@dataclass(frozen=True)
class Mark:
    """An estimate in a forest. With `interval`, a limit of None is unbounded."""

    value: float
    lower: float | None = None
    upper: float | None = None
    interval: bool = True
    pen: Pen = Pen()


@dataclass(frozen=True)
class Strip:
    """A drawn column of a forest, with a line at `null` and words for the two sides of it."""

    heading: str
    axis: Axis
    null: float | None = None
    sides: tuple[str, str] = ("", "")


@dataclass(frozen=True)
class ForestRow:
    """A text for each written column and marks for each strip."""

    cells: tuple[str | tuple[Mark, ...], ...]
    bold: bool = False
    indent: int = 0


@dataclass(frozen=True)
class Forest(Chart):
    """A table with drawn columns. The first column holds the labels."""

    columns: tuple[str | Strip, ...]
    rows: tuple[ForestRow, ...]
    legend: tuple[Key, ...] = ()
    wide: bool = False


@dataclass(frozen=True)
class Box:
    title: str
    lines: tuple[str, ...] = ()


@dataclass(frozen=True)
class Stage:
    """A box of a flow diagram, and beside the arrow that leads to it, those who `left` on the way."""

    box: Box
    left: Box | None = None
    phase: str = ""


@dataclass(frozen=True)
class Flow(Chart):
    """One column of stages that divides into one for each arm. The arms have the same number of stages."""

    trunk: tuple[Stage, ...]
    arms: tuple[tuple[Stage, ...], ...]
    pens: tuple[Pen, ...]
    wide: bool = False
