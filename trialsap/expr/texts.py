"""Texts as numbers. Each column numbers its own, so expressions renumber them in one shared list."""

from collections.abc import Iterable

import numpy as np

from trialsap.core.columns import Column, Floats, VarType


def recoded(values: Floats, codes: Floats) -> Floats:
    """`codes[values]`, with missing values kept."""
    return np.append(codes, np.nan)[np.where(np.isnan(values), -1, values).astype(np.intp)]


def plain(text: str) -> str:
    """A text as it is compared: regardless of letter case and surrounding spaces."""
    return text.strip().casefold()


class Texts:
    def __init__(self) -> None:
        self._codes: dict[str, int] = {}

    @property
    def all(self) -> list[str]:
        return list(self._codes)

    def codes(self, texts: Iterable[str]) -> Floats:
        return np.array([self._codes.setdefault(text, len(self._codes)) for text in texts], dtype=float)

    def comparable(self, values: Floats) -> Floats:
        """Codes that are equal where the texts are the same but for case and surrounding spaces."""
        texts = self.all
        present = np.flatnonzero(np.bincount(values[~np.isnan(values)].astype(np.intp), minlength=len(texts)))
        codes = np.full(len(texts), np.nan)
        codes[present] = self.codes([plain(texts[code]) for code in present.tolist()])
        return recoded(values, codes)

    def column(self, values: Floats) -> Column:
        """A column with its own distinct texts, in alphabetical order."""
        texts = self.all
        present = sorted(np.unique(values[~np.isnan(values)]).astype(np.intp).tolist(), key=texts.__getitem__)
        codes = np.full(len(texts), np.nan)
        codes[present] = np.arange(len(present))
        return Column(VarType("text", tuple(texts[code] for code in present)), recoded(values, codes))
