"""The checks that all outputs share."""

from typing import TYPE_CHECKING

from trialsap.core.spec import KeyPath, named_variables
from trialsap.core.wording import listed
from trialsap.plan.findings import Findings
from trialsap.plan.outputs.base import OutputSpec

if TYPE_CHECKING:
    from trialsap.plan.model import Plan


def check_outputs(plan: "Plan", findings: Findings) -> None:
    """Reports every fault of `formats` and `report`."""
    for index, output in enumerate(plan.report or ()):
        check_output(plan, output, ("report", index), findings)


def check_output(plan: "Plan", output: OutputSpec, path: KeyPath, findings: Findings) -> None:
    if _names_are_right(plan, output, path, findings):
        output.check(plan, path, findings)


def _names_are_right(plan: "Plan", output: OutputSpec, path: KeyPath, findings: Findings) -> bool:
    right = True
    for place, name, marker in named_variables(output, path):
        if not findings.known(place, "variable", name, plan.variables):
            right = False
        elif marker.kinds and (kind := plan.variables[name].type.kind) not in marker.kinds:
            findings.error(place, f"'{name}' is of type {kind}, and this needs {listed(marker.kinds, 'or')}.")
            right = False
    return right
