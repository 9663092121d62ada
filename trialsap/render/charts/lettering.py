"""The type of figures: matplotlib's own DejaVu Sans, so that a figure is the same on every machine."""

from functools import cache, lru_cache
from pathlib import Path

from matplotlib import get_data_path
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FT2Font

from trialsap.render.text import printable

SIZE = 7.5
LEADING = 9.6


def _file(bold: bool) -> str:
    return str(Path(get_data_path(), "fonts", "ttf", "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"))


@cache
def font(bold: bool, size: float) -> FontProperties:
    return FontProperties(fname=_file(bold), size=size)


@cache
def _face(bold: bool) -> FT2Font:
    face = FT2Font(_file(bold))
    face.set_size(100, 72)
    return face


@cache
def _advance(character: str, bold: bool) -> float:
    return _face(bold).load_char(ord(character)).linearHoriAdvance / 65536 / 100


@lru_cache(maxsize=8192)
def width_of(text: str, bold: bool = False, size: float = SIZE) -> float:
    """The width in points of the longest line, before kerning, which only narrows it."""
    return size * max(sum(_advance(character, bold) for character in line) for line in printable(text).split("\n"))


def wrap(text: str, room: float, bold: bool = False, size: float = SIZE) -> list[str]:
    """Lines no wider than `room`. They break at spaces, and inside a word only if it is too long by itself."""
    lines: list[str] = []
    for part in printable(text).split("\n"):
        line = ""
        for word in part.split(" "):
            if line and width_of(f"{line} {word}", bold, size) <= room + 0.01:
                line += f" {word}"
                continue
            lines += [line] if line else []
            line = word if width_of(word, bold, size) <= room + 0.01 else _broken(word, room, bold, size, lines)
        lines.append(line)
    return lines


def _broken(word: str, room: float, bold: bool, size: float, lines: list[str]) -> str:
    """Add the full lines of a long word to `lines`, and give the rest."""
    rest = ""
    for character in word:
        if rest and width_of(rest + character, bold, size) > room:
            lines.append(rest)
            rest = ""
        rest += character
    return rest
