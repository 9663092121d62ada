"""Quotes: results that the words of an output cite by name."""

from collections.abc import Callable, Iterator
from typing import Any, Self

from pydantic import field_validator, model_validator

from trialsap.core.results import KEYS
from trialsap.core.spec import KeyPath, Spec
from trialsap.core.wording import number_text
from trialsap.plan.design import DESIGN

WORDS = frozenset({"title", "subtitle", "notes", "text", "heading", "section", "label", "note", "cells", "p"})
"""The keys of an output, at any depth, whose text may quote results."""


def as_key(text: str | None) -> str | None:
    """A time or a threshold as results write it, so that `1.0` finds `1`. Other text stays as it is."""
    try:
        return text and number_text(float(text))
    except ValueError:
        return text


class Address(Spec):
    """The keys of a row of `results.csv`. One that is left out is empty, or else the only one that there is."""

    outcome: str | None = None
    """The outcome."""
    analysis: str | None = None
    """`main` or a sensitivity analysis. By default the output's own."""
    method: str | None = None
    """By default the outcome's first method that gives the statistic."""
    subgroup: str | None = None
    """The subgroup analysis."""
    level: str | None = None
    """The subgroup's level, or the name of a prior."""
    time: str | None = None
    """The time."""
    arm: str | None = None
    """The arm that is described or compared with control, or `Overall`."""
    term: str | None = None
    """A covariate, a category or a threshold."""
    statistic: str | None = None
    """By default the method's first."""

    @field_validator("time")
    @classmethod
    def _time_as_key(cls, time: str | None) -> str | None:
        return as_key(time)

    @property
    def keys(self) -> dict[str, str]:
        """The keys that are stated."""
        return {name: value for name in KEYS if (value := getattr(self, name)) is not None}


class Quote(Address):
    """One result, or a count of participants."""

    count: str | None = None
    """In place of a result, a condition: the participants of the output's population who meet it."""

    @property
    def of_design(self) -> bool:
        return self.analysis == DESIGN and not self.outcome

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if bool(self.count) == bool(self.outcome or self.of_design) or (self.count and self.keys):
            raise ValueError("a quote has either 'outcome' (or 'analysis: design') with other keys, or 'count' alone.")
        return self


def words_of(value: Any, path: KeyPath = (), inside: bool = False) -> Iterator[tuple[KeyPath, str]]:
    """Each text of an output that may quote results, with its path. Parts speak for themselves."""
    if isinstance(value, Spec):
        for name in sorted(value.model_fields_set - {"formats", "parts"}):
            yield from words_of(getattr(value, name, None), (*path, name), name in WORDS)
    elif isinstance(value, list | dict):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from words_of(item, (*path, key), inside)
    elif inside and isinstance(value, str) and ("{" in value or "}" in value):
        yield path, value


def with_words(value: Any, change: Callable[[str], str], inside: bool = False) -> Any:
    """A copy in which `change` has rewritten each text that `words_of` gives."""
    if isinstance(value, Spec):
        names = value.model_fields_set - {"formats", "parts"}
        return value.model_copy(update={n: with_words(getattr(value, n, None), change, n in WORDS) for n in names})
    if isinstance(value, list):
        return [with_words(item, change, inside) for item in value]
    if isinstance(value, dict):
        return {key: with_words(item, change, inside) for key, item in value.items()}
    return change(value) if inside and isinstance(value, str) else value
