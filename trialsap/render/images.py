"""Each figure of a document, drawn once, for Word, for HTML and as a file."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from trialsap.document.model import Document, Figure

_FIGURES_PER_WORKER = 25
"""With fewer, a worker costs more to start than it saves."""
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


@dataclass(frozen=True)
class Image:
    """A PNG file and its size on paper, in points."""

    png: bytes
    width: float
    height: float


Images = Mapping[tuple[int, int], Image]
"""By the position of the section in the document and of the figure among the section's blocks."""


def draw_figures(document: Document, jobs: int = 1) -> Images:
    """Draw every figure, on up to `jobs` processes."""
    charts = {
        (index, at): block.chart
        for index, section in enumerate(document.sections)
        for at, block in enumerate(section.blocks)
        if isinstance(block, Figure)
    }
    if not charts:
        return {}
    from trialsap.render.charts import draw

    workers = min(jobs, len(charts) // _FIGURES_PER_WORKER)
    if workers > 1:
        from joblib import Parallel, delayed

        drawn = Parallel(workers)(delayed(draw)(chart, document.mark) for chart in charts.values())
    else:
        drawn = [draw(chart, document.mark) for chart in charts.values()]
    return {place: Image(*picture) for place, picture in zip(charts, drawn, strict=True)}


def write_figures(document: Document, folder: Path, images: Images) -> list[Path]:
    """Save each figure under its output's id, as `figure-2.png`. A document with no figures makes no folder."""
    paths: list[Path] = []
    for (index, _), image in images.items():
        stem = _file_stem(document.sections[index].id)
        names = (folder / f"{stem}{f'_{number}' if number > 1 else ''}.png" for number in range(1, len(images) + 1))
        paths.append(next(path for path in names if path not in paths))
        folder.mkdir(parents=True, exist_ok=True)
        paths[-1].write_bytes(image.png)
    return paths


def _file_stem(output_id: str) -> str:
    plain = "".join(c for c in unicodedata.normalize("NFKD", output_id).casefold() if not unicodedata.combining(c))
    stem = "-".join(re.findall(r"[a-z0-9]+", plain))[:60] or "figure"
    return f"figure-{stem}" if _RESERVED_ON_WINDOWS.fullmatch(stem) else stem
