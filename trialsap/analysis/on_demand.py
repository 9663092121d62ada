"""A sequence whose items are too large to hold all at once."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

Made = TypeVar("Made")


@dataclass(eq=False)
class OnDemand(Sequence[Made]):
    """`make(source)` for each of `sources`, when it is asked for. Only the first `keep` and the latest are held."""

    make: Callable[[Any], Made]
    sources: Sequence[Any]
    keep: int = 0
    _held: dict[int, Made] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.sources)

    def __iter__(self) -> Iterator[Made]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, index: Any) -> Any:
        if index not in self._held:
            self._held = {place: made for place, made in self._held.items() if place < self.keep}
            self._held[index] = self.make(self.sources[index])
        return self._held[index]
