"""The plan of a masked or a pooled run: one that knows nothing of the true arms, and is then run like any other."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from trialsap.audit.blind_report import tidied
from trialsap.audit.pruning import Tree, copied, leave_out, pruned, remove_entry
from trialsap.audit.revealing import Revealing
from trialsap.core.columns import table_of
from trialsap.expr.context import membership
from trialsap.plan.analyses import analyses
from trialsap.plan.conditions import Condition
from trialsap.plan.cutoff import names_under
from trialsap.plan.load import written_out
from trialsap.plan.model import Plan
from trialsap.plan.outputs.picking import quoted
from trialsap.plan.outputs.quotes import WORDS

EVERYONE = "All participants"
"""The label of the one arm of a pooled plan."""

_PROSE = WORDS | {"above", "x_label", "y_label", "left"}
_NEEDS_NO_ARM = {"label", "outcomes", "subgroups", "population", "redefine", "when", "when_label", "methods", "adjust"}


def masked_variables(plan: Plan, found: Revealing) -> list[str]:
    """The allocations that get letters: the arm, and the other factors of a factorial trial.

    A factor is the `arm` of an outcome, and is read, or derived from nothing but what two arms are derived from.
    """
    arm, upstream = plan.data.arm, plan.definitions.upstream
    sources = upstream([arm]) if len(plan.variables[arm].type.levels) == 2 else set()
    compared = {outcome.arm for outcome in plan.outcomes.values()}
    others = [name for name in found.allocations[1:] if name in compared and name not in found.marked]
    return [arm, *(name for name in others if plan.variables[name].type.levels and upstream([name]) <= sources)]


def masked_plan(plan: Plan, found: Revealing, letters: Mapping[str, list[str]]) -> Plan:
    """Each variable of `letters` has those levels, of which the last is the reference."""
    tree = _without_revealing(plan, found)
    for name, levels in letters.items():
        tree["data"]["variables"][name] = {"type": "category", "label": plan.variables[name].label, "levels": levels}
    tree["data"]["control"] = letters[plan.data.arm][-1]
    for entry in (*_entries(tree, "outcomes"), *_entries(tree, "sensitivity")):
        if entry.get("arm") in letters:
            entry["control"] = letters[entry["arm"]][-1]
        elif "arm" not in entry and entry.get("control") == plan.data.control:
            del entry["control"]
    for section, name in set(_one_sided(plan)):
        remove_entry(tree, section, name)
    for method in _entries(tree, "methods"):
        method.pop("non_inferiority", None)
    for output in _outputs(tree):
        if output["kind"] == "listing" and _shows(output, letters):
            output["columns"] = [one for one in output["columns"] if _column(one) != (plan.data.id or "id")]
    arms = [label for name in letters for label in plan.variables[name].type.levels]
    for section in ("report", "methods", "sensitivity"):
        if section in tree:
            tree[section] = _without_names(tree[section], arms)
    return _finished(plan, tree, pooled=False)


def pooled_plan(plan: Plan, found: Revealing) -> Plan:
    """The plan with no methods, and with one arm that holds everyone."""
    tree, arm = _without_revealing(plan, found), "everyone"
    while arm in plan.variables or arm in plan.data.tables or arm in plan.covariates:
        arm += "_"
    tree["data"]["variables"][arm] = {"type": "category", "label": "Group", "levels": [EVERYONE]}
    tree["data"].update(arm=arm, control=EVERYONE)
    tree["methods"], factors = {}, masked_variables(plan, found)
    tree["sensitivity"] = {
        name: entry
        for name, entry in tree.get("sensitivity", {}).items()
        if entry.keys() <= _NEEDS_NO_ARM and entry.keys() & {"population", "redefine"}
    }
    for entry in (*_entries(tree, "outcomes"), *_entries(tree, "subgroups"), *_entries(tree, "sensitivity")):
        regrouped = entry.get("arm", plan.data.arm) not in factors
        for key in ("methods", "adjust", *(() if regrouped else ("arm", "control"))):
            entry.pop(key, None)
    for output in _outputs(tree):
        _pool(output, found.allocations)
    return _finished(plan, tree, pooled=True)


def _without_revealing(plan: Plan, found: Revealing) -> Tree:
    """What refers to the variables that go is left for `pruned`. A default population that goes becomes everyone."""
    tree, hidden = copied(written_out(plan.source.files[0])[0]), found.with_all_derived(plan)
    data = tree["data"]
    data["variables"] = {name: one for name, one in (data.get("variables") or {}).items() if name not in hidden}
    data["tables"] = {name: one for name, one in (data.get("tables") or {}).items() if name not in hidden}
    for name in hidden:
        if table := data["tables"].get(table_of(name)):
            (table.get("variables") or {}).pop(name.partition(".")[2], None)
        tree.get("derived", {}).pop(name, None)
    populations = {name: one for name, one in tree.get("populations", {}).items() if membership(name) not in hidden}
    if membership(plan.default_population) in hidden:
        populations = {f"{plan.default_population} and others": {"label": EVERYONE}, **populations}
    tree["populations"] = populations
    if plan.design and plan.design.cutoff:
        _undate(tree["design"]["cutoff"], plan, hidden)
    for output in _outputs(tree):
        output.pop("like", None)
    return tree


def _undate(cutoff: Tree, plan: Plan, hidden: set[str]) -> None:
    def kept(key: str) -> str:
        return ", ".join(name for name in names_under(key, plan.data) if name not in hidden)

    assert plan.design and plan.design.cutoff
    for section in ("events", "dated"):
        cutoff[section] = {kept(key): day for key, day in getattr(plan.design.cutoff, section).items() if kept(key)}
    cutoff["censor"] = [kept(key) for key in plan.design.cutoff.censor if kept(key)]


def _one_sided(plan: Plan) -> Iterator[tuple[str, str]]:
    """The entries that take it for granted which arm is the control, without naming it."""
    yield from _conditional(plan, lambda one: any(used.outcome and used.column != "p" for used in one.references))
    for method in (method for analysis in analyses(plan) for method in analysis.methods):
        options = [attempt.options for attempt in method.attempts if hasattr(attempt.options, "priors")]
        priors = [prior for one in options for prior in (one.prior, *one.priors.values())]
        if any((getattr(prior, "normal", None) or (0,))[0] for prior in priors):
            yield "methods", method.name


def _conditional(plan: Plan, holds: Callable[[Condition], bool]) -> Iterator[tuple[str, str]]:
    """The section and the name of each entry that has such a `when`."""
    for analysis in analyses(plan):
        texts = {text for text, condition in analysis.conditions.items() if holds(condition)}
        entry = plan.sensitivity.get(analysis.name)
        if analysis.spec.when in texts:
            yield "outcomes", analysis.outcome
        if entry and entry.when in texts:
            yield "sensitivity", analysis.name
        yield from (("methods", m.name) for m in analysis.methods if any(route.when in texts for route in m.switches))


def _pool(output: Tree, allocations: tuple[str, ...]) -> None:
    """Take the arms out of an output's groups, and whatever compares groups."""
    by = output.get("by")
    if by is not None and (names := [by] if isinstance(by, str) else by):
        others = [name for name in names if name not in allocations]
        if not others:
            del output["by"]
        elif len(others) < len(names):
            output["by"] = others
    if "by" not in output:
        for key in ("total", "test"):
            output.pop(key, None)
    for key in ("methods", "control", "exposure", "weight") if output["kind"] in ("events", "event_plot") else ():
        output.pop(key, None)
    if output["kind"] in ("effects", "subgroups"):
        _drop(output, "estimates")
        if output["kind"] == "effects":
            output.pop("layout", None)
    if output["kind"] == "consort":
        output["allocation"] = {**(output.get("allocation") or {}), "label": "Allocated:"}


def _drop(value: Any, key: str) -> None:
    if isinstance(value, dict):
        value.pop(key, None)
    for item in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        _drop(item, key)


def _entries(tree: Tree, section: str) -> list[Tree]:
    return [entry for entry in tree.get(section, {}).values() if entry]


def _outputs(tree: Tree) -> list[Tree]:
    return [piece for output in tree.get("report", ()) for piece in (output, *output.get("parts", ()))]


def _column(column: str | Tree) -> str:
    return column if isinstance(column, str) else column.get("variable") or column.get("expr") or ""


def _shows(listing: Tree, arms: Mapping[str, Any]) -> bool:
    named = [listing.get(key) for key in ("by", "sort", "where")] + [_column(one) for one in listing["columns"]]
    return any(word in arms for word in re.findall(r"\w+", str(named)))


def _without_names(value: Any, arms: list[str], prose: bool = False) -> Any:
    """Words such as `Active vs Placebo` would be wrong beside A and B half of the time."""
    if isinstance(value, dict):
        return {key: _without_names(item, arms, key in _PROSE) for key, item in value.items()}
    if isinstance(value, list):
        return [_without_names(item, arms, prose) for item in value]
    names = "|".join(re.escape(arm) for arm in sorted(arms, key=len, reverse=True) if re.search(r"[^\W\d]{2}", arm))
    if not (prose and names and isinstance(value, str)):
        return value
    pattern = rf"(\{{[^{{}}]*\}})|(?<!\w)(?:{names})(?!\w)"
    return re.sub(pattern, lambda found: found[1] or "[arm]", value, flags=re.IGNORECASE)


def _finished(plan: Plan, tree: Tree, *, pooled: bool) -> Plan:
    monitoring = tree.get("design", {}).get("monitoring") or {}
    if pooled or monitoring.get("sides") == "1" or "arm" in monitoring:
        _unjudge(monitoring)
    blind, reduced = pruned(tree, plan.source, pooled=pooled)
    while _without_other_firsts(tree, plan, blind):
        blind, more = pruned(tree, plan.source, pooled=pooled)
        reduced |= more
    if blind.report:
        blind.report[:] = list(tidied(plan, blind, reduced))
    blind._warnings = plan.warnings
    return blind


def _without_other_firsts(tree: Tree, plan: Plan, blind: Plan) -> bool:
    """Remove what reads an outcome's first method, where that is now another. False if there is nothing."""
    firsts = {one.key: one.methods[0].name for one in analyses(plan) if one.methods}
    moved = {one.outcome for one in analyses(blind) if one.methods and one.methods[0].name != firsts.get(one.key)}

    def reads(condition: Condition) -> bool:
        return any(used.outcome in moved and not used.method for used in condition.references)

    entries = set(_conditional(blind, reads))
    for section, name in entries:
        remove_entry(tree, section, name)
    monitoring = tree.get("design", {}).get("monitoring") or {}
    if unjudged := monitoring.get("outcome") in moved and "method" not in monitoring:
        _unjudge(monitoring)
    changed = [
        leave_out(tree["report"][index])
        for index, output in enumerate(blind.report or ())
        for piece in (output, *output.pieces())
        if any(quote.outcome in moved and not quote.method for quote in quoted(blind, piece).values())
    ]
    return bool(entries or unjudged or changed)


def _unjudge(monitoring: Tree) -> None:
    for key in ("outcome", "method", "arm", "time", "better"):
        monitoring.pop(key, None)
