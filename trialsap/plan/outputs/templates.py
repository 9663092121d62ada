"""Templates such as `{mean} ({sd})`. A name in braces is looked up, and nothing else happens."""

import re
from collections.abc import Callable, Collection

from pydantic import AfterValidator

from trialsap.core.problems import suggest

_FIELD = re.compile(r"\{\{|\}\}|\{([^{}]*)\}")

COUNT_FIELDS = ("n", "N", "percent")
NUMBER_FIELDS = ("n", "N", "missing", "mean", "sd", "median", "q1", "q3", "min", "max", "sum")
RATE_FIELDS = (*NUMBER_FIELDS, "events", "exposure", "rate")
RESULT_FIELDS = ("estimate", "value", "lower", "upper", "p", "se", "n", "df", "confidence", "measure")

LINES = {
    "n": ("n", "{n}"),
    "mean_sd": ("Mean (SD)", "{mean} ({sd})"),
    "median_iqr": ("Median (IQR)", "{median} ({q1} to {q3})"),
    "mean_sd_n": ("Mean (SD) [n]", "{mean} ({sd}) [{n}]"),
    "median_iqr_n": ("Median (IQR) [n]", "{median} ({q1} to {q3}) [{n}]"),
    "median_range": ("Median (range)", "{median} ({min} to {max})"),
    "mean": ("Mean", "{mean}"),
    "sd": ("SD", "{sd}"),
    "median": ("Median", "{median}"),
    "iqr": ("IQR", "{q1} to {q3}"),
    "range": ("Range", "{min} to {max}"),
    "sum": ("Total", "{sum}"),
}
"""The standard lines that summarise a number: each one's label and template."""


def fields_in(template: str) -> list[str]:
    """The names in braces."""
    return [match[1].strip() for match in _FIELD.finditer(template) if match[1] is not None]


def fill(template: str, text_of: Callable[[str], str]) -> str:
    """The template with the text of each field. `{{` and `}}` are the braces themselves."""
    return _FIELD.sub(lambda match: match[0][0] if match[1] is None else text_of(match[1].strip()), template)


def fault_of(template: str, allowed: Collection[str]) -> str:
    """What is wrong with a template; empty if nothing is."""
    unknown = next((name for name in fields_in(template) if name not in allowed), None)
    return "" if unknown is None else f"no field '{{{unknown}}}' here.{suggest(unknown, allowed)}"


def holding(*allowed: str) -> AfterValidator:
    """In `Annotated[str, holding("n", "N")]`, refuses a template with any other field."""

    def validate(template: str) -> str:
        if fault := fault_of(template, allowed):
            raise ValueError(fault)
        return template

    return AfterValidator(validate)
