"""Problems that a user can mend. Each gives its place, its cause and the way out."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Problem:
    """One fault. `place` is `plan.yaml:12` or a data file's name."""

    place: str
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class TrialsapError(Exception):
    """Every problem that stopped a command."""

    exit_status = 2

    def __init__(self, problems: Problem | Iterable[Problem]) -> None:
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class CallError(TrialsapError):
    """A command was called wrongly, or cannot write where it was told to."""


class PlanError(TrialsapError):
    """The plan is wrong."""


class DataError(TrialsapError):
    """The data is wrong, or is not the data that was locked."""

    exit_status = 3


_OTHER_WORDS = {
    **dict.fromkeys(("factor", "nominal"), "category"),
    **dict.fromkeys(("continuous", "double", "float", "real"), "number"),
    **dict.fromkeys(("binary", "logical"), "boolean"),
    **dict.fromkeys(("character", "string"), "text"),
    **dict.fromkeys(("covariates", "adjusted_for"), "adjust"),
    **dict.fromkeys(("ancova", "lm", "ols", "regress"), "linear"),
    **dict.fromkeys(("mmrm", "mixed"), "repeated"),
    **dict.fromkeys(("ologit", "polr", "ordinal"), "proportional_odds"),
    **dict.fromkeys(("wilcoxon", "ranksum"), "mann_whitney"),
    "ordered": "ordinal",
    "status": "event",
    "offset": "exposure",
}
"""What other software calls a thing, and our word for it."""


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence, with a leading space, that offers the nearest known word or lists a few; empty if neither helps."""
    by_folded = {name.casefold(): name for name in known}
    close = [ours] if (ours := _OTHER_WORDS.get(word.casefold(), "")) and ours in by_folded else []
    close = close or get_close_matches(word.casefold()[:200], by_folded, n=1, cutoff=0.6)
    close = close or [name for name in by_folded if word.casefold() in name.split()]
    if close:
        return f" Did you mean '{by_folded[close[0]]}'?"
    return f" Choose from: {', '.join(by_folded.values())}." if 0 < len(by_folded) <= 20 else ""
