"""The choices of a run that shape its results. The manifest records them, and `verify` makes them again."""

from dataclasses import dataclass
from typing import Literal

Blind = Literal["scrambled", "masked", "pooled"]


@dataclass(frozen=True)
class Settings:
    """Each field has a default and holds what JSON can: text, a number, or a tuple of them.

    `only` are the ids of the outputs to which the run is limited, and `locked` is the time of the lock that it obeyed.
    `look` is the number of an interim look or `final`, and `cutoff` the ISO date after which the data is hidden.
    """

    only: tuple[str, ...] = ()
    blind: Blind | None = None
    locked: str | None = None
    look: str | None = None
    cutoff: str | None = None
