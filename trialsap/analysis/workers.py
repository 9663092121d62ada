"""Independent steps over several processes, with the same results as one."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Answer = TypeVar("Answer")

Progress = Callable[[str, int, int], None]
"""Told what is being done, how many steps of it are finished, and how many there are."""

WORTH_SHARING = 3.0
"""Seconds of CPU work left, below which starting processes costs more than it saves."""
FAIR_SAMPLE = 1.5
"""Seconds of work done before the rest is forecast, as a plan's first analyses tend to be its slowest."""


def no_progress(what: str, done: int, total: int) -> None:
    """Report nothing."""


@dataclass
class Workers:
    """`jobs` is the number of processes. None uses every core, but only for work that is long enough to gain."""

    jobs: int | None = 1
    progress: Progress = no_progress

    def map(
        self, function: Callable[[Shared, Item], Answer], shared: Shared, items: Sequence[Item], what: str = ""
    ) -> list[Answer]:
        """`function(shared, item)` for each item, in order. `function` must be importable."""
        answers: list[Answer] = []
        for answer in self._answers(function, shared, items):
            answers.append(answer)
            if what:
                self.progress(what, len(answers), len(items))
        return answers

    def _answers(
        self, function: Callable[[Shared, Item], Answer], shared: Shared, items: Sequence[Item]
    ) -> Iterator[Answer]:
        taken: list[float] = []
        for done, item in enumerate(items):
            if len(items) - done > 1 and self._should_share(taken, len(items) - done):
                yield from self._shared(function, shared, items[done:])
                return
            start = time.process_time()
            yield function(shared, item)
            taken.append(time.process_time() - start)

    def _should_share(self, taken: list[float], left: int) -> bool:
        if self.jobs is not None:
            return self.jobs > 1
        # The slowest step is left out, as it may have been importing a library.
        spent = sum(taken) - max(taken, default=0)
        return len(taken) > 2 and spent > FAIR_SAMPLE and spent / (len(taken) - 1) * left > WORTH_SHARING

    def _shared(
        self, function: Callable[[Shared, Item], Answer], shared: Shared, items: Sequence[Item]
    ) -> Iterator[Answer]:
        import joblib

        jobs = min(self.jobs or joblib.cpu_count(), len(items))
        size = -(-len(items) // (4 * jobs))
        batches = [items[start : start + size] for start in range(0, len(items), size)]
        with joblib.parallel_config("loky", inner_max_num_threads=1):
            parallel = joblib.Parallel(self.jobs or -1, return_as="generator", max_nbytes=None)
            for answers in parallel(joblib.delayed(_batch)(function, shared, batch) for batch in batches):
                yield from answers


def _batch(function: Callable[[Any, Any], Any], shared: Any, items: Sequence[Any]) -> list[Any]:
    return [function(shared, item) for item in items]
