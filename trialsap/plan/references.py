"""The variables that a part of the plan names: whether they exist and suit, and what a list's name stands for."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from trialsap.core.columns import Variable
from trialsap.core.spec import KeyPath, Names, Spec, marker_of, named_variables
from trialsap.core.wording import listed
from trialsap.plan.findings import Findings

Part = TypeVar("Part", bound=Spec)
Lists = Mapping[str, Sequence[str]]


def check_names(part: Spec, path: KeyPath, variables: Mapping[str, Variable], lists: Lists, findings: Findings) -> bool:
    """Report each name in `part` that is no variable, or one of the wrong kind. True if all are sound."""
    named = named_variables(part, path)
    return all([check_name(name, marker, where, variables, lists, findings) for where, name, marker in named])  # noqa: C419


def check_name(
    name: str, marker: Names, path: KeyPath, variables: Mapping[str, Variable], lists: Lists, findings: Findings
) -> bool:
    if marker.covariates and name in lists:
        members = [member for member in lists[name] if member in variables]
        sound = [check_name(member, Names(marker.kinds), path, variables, {}, findings) for member in members]
        return len(members) == len(lists[name]) and all(sound)
    if name not in variables:
        if marker.covariates and (advice := _habit(name, variables)):
            findings.error(path, f"no variable '{name}'. {advice}")
            return False
        if marker.covariates:
            return findings.known(path, "variable or list of covariates", name, [*variables, *lists])
        return findings.known(path, "variable", name, variables)
    kind = variables[name].type.kind
    if marker.kinds and kind not in marker.kinds:
        wanted = listed(marker.kinds, "or")
        findings.error(path, f"'{name}' is of type {kind}, but this takes {wanted}. Name or derive such a variable.")
        return False
    return True


def _habit(name: str, variables: Mapping[str, Variable]) -> str:
    """The way out of covariates that are written as other software takes them."""
    if name.casefold() in ("none", "null"):
        return "For no covariates, write []."
    if len(terms := re.split(r"\s*[+,\s]\s*", name)) > 1 and set(terms) <= variables.keys():
        return f"Write a list: [{', '.join(terms)}]."
    if re.search(r"[*:(]", name):
        return "A covariate is a variable's name, so derive a product or a transformation first."
    return ""


def expanded(part: Part, lists: Lists) -> Part:
    """`part` with each name of a list of covariates replaced by its variables, each once."""
    changes: dict[str, Any] = {}
    for key, info in type(part).model_fields.items():
        value, marker = getattr(part, key), marker_of(info)
        if isinstance(value, Spec):
            changes[key] = expanded(value, lists)
        elif isinstance(value, list) and marker and marker.covariates:
            changes[key] = list(dict.fromkeys(name for item in value for name in lists.get(item, [item])))
    return part.model_copy(update={key: value for key, value in changes.items() if value != getattr(part, key)})


def variables_of(part: Spec) -> list[str]:
    """The variables that `part` names, each once."""
    return list(dict.fromkeys(name for _, name, _ in named_variables(part)))
