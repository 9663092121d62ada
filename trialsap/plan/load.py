"""From a file to a plan, finding as many of its faults as can be found at once."""

from pathlib import Path
from typing import Any

from trialsap.core.spec import KeyPath
from trialsap.plan.data import check_data_spec
from trialsap.plan.definitions import compile_definitions
from trialsap.plan.design_checks import check_design
from trialsap.plan.estimators import check_estimands
from trialsap.plan.families import write_out_families
from trialsap.plan.findings import Findings
from trialsap.plan.includes import read_tree
from trialsap.plan.likeness import resolve_likes
from trialsap.plan.model import Plan
from trialsap.plan.outputs import check_outputs, resolve_like
from trialsap.plan.scheduling import schedule
from trialsap.plan.validation import validate_rest, value_at


def read_plan(path: Path) -> tuple[Plan, Findings]:
    """The sound part of a plan, and its faults. Raises PlanError where too little is sound to go on."""
    tree, findings = written_out(path)
    return plan_of(tree, findings), findings


def written_out(path: Path) -> tuple[dict[str, Any], Findings]:
    """The keys of a plan with what it includes, and with each `like` and each family written out."""
    tree, findings = read_tree(path)
    tree = {key: value for key, value in tree.items() if value is not None}
    resolve_likes(tree, findings)
    if isinstance(tree.get("report"), list):
        tree["report"] = resolve_like(tree["report"], findings)
    write_out_families(tree, findings)
    _declare_id(tree)
    return tree, findings


def _declare_id(tree: dict[str, Any]) -> None:
    """The id needs no entry in the dictionary, even where a method groups by it."""
    data, methods = tree.get("data"), tree.get("methods")
    if not (isinstance(data, dict) and isinstance(data.get("variables"), dict)):
        return
    if isinstance(name := data.get("id"), str) and name.isidentifier() and _groups_by(methods, name):
        data["variables"].setdefault(name, {"type": "text"})


def _groups_by(part: Any, name: str) -> bool:
    if isinstance(part, dict):
        return name in (part.get("cluster"), part.get("random")) or _groups_by(list(part.values()), name)
    return isinstance(part, list) and any(_groups_by(item, name) for item in part)


def plan_of(tree: dict[str, Any], findings: Findings, *, pooled: bool = False) -> Plan:
    """The sound part of `tree`, from which the rest is removed."""
    plan = validate_rest(Plan, tree, findings, _SetAside(tree, findings))
    if plan is None:
        findings.raise_errors()
    assert plan is not None
    plan._source, plan._pooled = findings.source, pooled
    plan.data._families = findings.source.families
    check_data_spec(plan.data, findings)
    plan._definitions = compile_definitions(
        plan.data, plan.derived, plan.rules, plan.lookups, plan.checks, plan.populations, findings
    )
    plan._analyses = schedule(plan, findings)
    check_estimands(plan, findings)
    check_design(plan, findings)
    check_outputs(plan, findings)
    return plan


class _SetAside:
    """Takes a faulty entry out of the tree, or puts a harmless one in its place where positions matter."""

    def __init__(self, tree: dict[str, Any], findings: Findings) -> None:
        self._tree, self._findings = tree, findings

    def __call__(self, path: KeyPath) -> bool:
        if not path or (path[0] == "data" and not self._variable(path)):
            return False
        if path[0] == "trial":
            self._tree["trial"] = {"name": "?"}
        elif variable := self._variable(path):
            self._drop(variable, ".".join(map(str, variable[2::2])))
        elif path[0] == "report" and len(path) > 1 and isinstance(path[1], int):
            output = self._tree["report"][path[1]]
            self._findings.broken.add(str(output.get("id")) if isinstance(output, dict) else "")
            self._tree["report"][path[1]] = {"id": f"report[{path[1] + 1}]", "kind": "text", "title": "?", "text": "?"}
        elif len(path) > 1 and isinstance(path[1], str) and path[0] not in ("formats", "design"):
            self._drop(path[:2], path[1])
        else:
            self._findings.broken.add(str(path[0]))
            self._tree.pop(str(path[0]), None)
        return True

    def _drop(self, path: KeyPath, name: str) -> None:
        self._findings.broken.add(name)
        (value_at(self._tree, path[:-1]) or {}).pop(path[-1], None)

    @staticmethod
    def _variable(path: KeyPath) -> KeyPath:
        """The path of the declared variable that holds `path`, or an empty one."""
        if path[:2] == ("data", "variables") and len(path) > 2:
            return path[:3]
        return path[:5] if path[:2] == ("data", "tables") and len(path) > 4 and path[3] == "variables" else ()
