"""How one part of a plan differs from its earlier form, in a statistician's words."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

from trialsap.audit.meaning import Keys, Ordered, frozen, said

_WORDS = {
    "adjust": "covariates", "use": "model", "confidence": "confidence level", "expr": "definition",
    "where": "condition", "when": "condition for running", "m": "number of imputations", "impute": "imputation",
    "random": "random intercept", "cluster": "clusters", "fallback": "fallback", "by": "grouping",
    "range": "allowed range", "missing": "missing values", "column": "column in the data", "from": "drawn from",
    "at": "times", "redefine": "redefinition of", "exclude": "exclusion",
    "cases": "case", "levels": "level", "require": "requirement", "sap_version": "SAP version",
    "sap_date": "SAP date", "select": "selection of covariates", "switch": "switch of method",
    "non_inferiority": "non-inferiority", "baseline": "baseline covariate",
}  # fmt: skip


@dataclass(frozen=True)
class Difference:
    """`before` is None for what was added, and `after` for what was removed."""

    what: str
    before: str | None
    after: str | None

    def __str__(self) -> str:
        if self.before is None or self.after is None:
            verb, words = ("added", self.after) if self.before is None else ("removed", self.before)
            return " ".join(filter(None, [self.what, verb])) + (f": {words}" if words else "")
        return f"{self.what} changed from {self.before} to {self.after}".lstrip()


def differences(old: Any, new: Any, what: str = "") -> Iterator[Difference]:
    """Between two meanings."""
    if frozen(old) == frozen(new):
        return
    if isinstance(old, dict) and isinstance(new, dict):
        yield from _of_maps(old, new, what)
    elif isinstance(old, list) and isinstance(new, list) and any(isinstance(item, dict) for item in (*old, *new)):
        yield from _of_lists(old, new, what)
    else:
        yield Difference(what + "s" * what.endswith("level") * isinstance(old, list), said(old), said(new))


def _of_maps(old: dict[Any, Any], new: dict[Any, Any], what: str) -> Iterator[Difference]:
    for key in {**old, **new}:
        if isinstance(old, Keys) and isinstance(new, Keys):
            name = ", ".join(filter(None, [what, _WORDS.get(key, key.replace("_", " "))]))
            stated = (keys.get(key, keys.defaults.get(key)) for keys in (old, new))
            before, after = (None if value == "" else value for value in stated)
        else:
            name, before, after = f"{what} '{key}'" if what else str(key), old.get(key), new.get(key)
        if (before is None) != (after is None):
            yield Difference(name, *(None if one is None else said(one) for one in (before, after)))
        else:
            yield from differences(before, after, name)
    orders = [[key for key in one if key in other] for one, other in ((old, new), (new, old))]
    if isinstance(old, Ordered) and orders[0] != orders[1]:
        yield Difference(f"order of {what}s", said(list(old)), said(list(new)))


def _of_lists(old: list[Any], new: list[Any], what: str) -> Iterator[Difference]:
    matcher = SequenceMatcher(None, [frozen(item) for item in old], [frozen(item) for item in new], autojunk=False)
    for tag, start, end, new_start, new_end in matcher.get_opcodes():
        before, after = old[start:end], new[new_start:new_end]
        if tag == "equal":
            continue
        if len(before) == len(after):
            for number, pair in enumerate(zip(before, after, strict=True), new_start + 1):
                yield from differences(*pair, f"{what} (no. {number})".lstrip())
        else:
            yield from (Difference(what, said(item), None) for item in before)
            yield from (Difference(what, None, said(item)) for item in after)
