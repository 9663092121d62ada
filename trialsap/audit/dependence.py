"""The parts of a plan, and the parts on which each analysis and each output rests."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from trialsap.audit.meaning import Expression, Keys, frozen, meaning
from trialsap.core.columns import table_of
from trialsap.expr import functions
from trialsap.plan.analyses import Analysis, analyses, find_analysis
from trialsap.plan.conditions import THRESHOLD
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs import OutputSpec, needs, outputs
from trialsap.plan.routes import MethodResolver, PlannedMethod

Part = tuple[str, str]
"""A section and a name within it. Variables, raw or derived, are in `variables`; a whole section has no name."""

Fit = tuple[str, str, str, str]
"""An outcome, an analysis, a subgroup and a method, which is empty for the description."""

DATA, SEED, FORMATS, DESIGN = ("data", ""), ("seed", ""), ("formats", ""), ("design", "")
DEFAULT_POPULATION, ARM = ("default population", ""), ("arm", "")
WORDING = frozenset({"label", "when_label", "unit", "examples", "reveals_arm", "estimand"})
"""The keys that change no number."""

_PROSE = frozenset({"label", "unit", "examples", "title", "subtitle", "notes", "note", "text", "heading", "section"})
_SECTION_OF = {
    **dict.fromkeys(("population", "from", "exclusions", "member_of"), "populations"),
    **dict.fromkeys(("method", "methods"), "methods"),
    **dict.fromkeys(("outcome", "outcomes"), "outcomes"),
    **dict.fromkeys(("subgroup", "subgroups"), "subgroups"),
    **dict.fromkeys(("analysis", "sensitivity"), "sensitivity"),
}
_NAMED = ("rules", "lookups", "checks", "populations", "covariates", "methods", "outcomes", "subgroups", "sensitivity")
_OF_DATA = ("variables", "families", "tables", "rules", "lookups", "populations", "covariates", "seed", "data")


@dataclass(frozen=True, eq=False)
class Dependence:
    plan: Plan

    @cached_property
    def parts(self) -> dict[Part, Any]:
        """The meaning of each part, in the order of a plan. The record of amendments is no part."""
        plan = self.plan
        whole = {name: meaning(getattr(plan, name), name) for name in type(plan).model_fields}
        trial, data, _ = whole.pop("trial"), whole.pop("data"), whole.pop("amendments")
        tables = data.pop("tables", {})
        variables = {**data.pop("variables", {})}
        variables.update(
            {f"{t}.{name}": v for t, one in tables.items() for name, v in one.pop("variables", {}).items()}
        )
        variables.update(whole.pop("derived"))
        parts = {
            SEED: trial.pop("seed", 0),
            ("trial", ""): trial,
            ARM: {key: data.pop(key) for key in ("arm", "control")},
            DATA: data,
            DEFAULT_POPULATION: plan.default_population,
        }
        named = {"tables": tables, "variables": variables, **{section: whole.pop(section) for section in _NAMED}}
        named["families"] = {name: list(items) for name, items in plan.data.families.items()}
        named["report"] = {output.pop("id"): output for output in whole.pop("report") or ()}
        parts.update({(section, name): one for section, entries in named.items() for name, one in entries.items()})
        return {**parts, **{(section, ""): value for section, value in whole.items()}}

    @cached_property
    def fits(self) -> dict[Fit, set[Part]]:
        """What each description and each fitted method rests on."""
        return {fit: self._of_fit(analysis, method) for fit, (analysis, method) in self._planned.items()}

    @cached_property
    def fingerprints(self) -> dict[Fit, Any]:
        """Equal for two fits, in any plans and under any names, that are the same calculation."""
        return {fit: self._fingerprint(fit, analysis, method) for fit, (analysis, method) in self._planned.items()}

    @cached_property
    def outputs(self) -> dict[str, tuple[set[Part], set[Fit]]]:
        """By id: the parts that an output reads for itself, and the fits of the analyses that it shows."""
        return {output.id: self._of_output(output) for output in outputs(self.plan)}

    @cached_property
    def mentioned(self) -> set[Part]:
        """The parts that another names. A family is among them only if an expression does."""
        return {part for value in self.parts.values() for part in self._named(value)}

    def resolved(self, method: str) -> Any:
        """A named method with every default filled in."""
        resolver = MethodResolver(self.plan.variables, self.plan.covariates, Findings())
        found = resolver.resolve(method, self.plan.methods[method], ())
        assert found is not None
        return found.label, _calculation(found), ["adjust" in one.options.model_fields_set for one in found.attempts]

    @cached_property
    def _planned(self) -> dict[Fit, tuple[Analysis, PlannedMethod | None]]:
        return {
            (*analysis.key, method.name if method else ""): (analysis, method)
            for analysis in analyses(self.plan)
            for method in (None, *analysis.methods)
        }

    def _own(self, analysis: Analysis, method: PlannedMethod | None) -> list[Any]:
        """What defines a fit, short of the definitions of the variables and the population that it names."""
        spec, entry = meaning(analysis.spec), self.parts.get(("sensitivity", analysis.name), Keys())
        chosen = {"methods", "population", "arm", "control", "outcomes", "subgroups", "adjust", "baseline", *WORDING}
        own = [{key: value for key, value in keys.items() if key not in chosen} for keys in (spec, entry)]
        split = self.parts.get(("subgroups", analysis.subgroup), {})
        own.append({key: value for key, value in split.items() if key not in chosen})
        return [
            *own,
            {"variable": analysis.arm},
            *(meaning(one.options) for one in (method.attempts if method else ())),
        ]

    def _of_fit(self, analysis: Analysis, method: PlannedMethod | None) -> set[Part]:
        entry, own = self.plan.sensitivity.get(analysis.name), self._own(analysis, method)
        conditions = [Expression(route.when) for route in method.switches] if method else []
        parts = self._behind([*self._named([own, conditions]), ("populations", analysis.population)])
        parts |= {("outcomes", analysis.outcome), ("sensitivity", analysis.name), ("subgroups", analysis.subgroup)}
        parts |= {ARM, DEFAULT_POPULATION}
        if method:
            written = [self.parts.get(("methods", method.name)), self.parts.get(("sensitivity", analysis.name))]
            parts |= {("methods", method.name), *(one for one in self._named(written) if one[0] == "covariates")}
        elif analysis.form in ("continuous", "rate", "economic"):
            parts.add(FORMATS)
        if any(THRESHOLD in one.references for one in analysis.conditions.values()):
            parts.add(DESIGN)
        attempts = method.attempts if method else ()
        if (entry and entry.impute) or any("bayes" in a.use or getattr(a.options, "draws", 0) for a in attempts):
            parts.add(SEED)
        return parts.union(
            *(self._of_fit(other, one) for other in self._read(analysis, method) for one in other.methods)
        )

    def _read(self, analysis: Analysis, method: PlannedMethod | None) -> list[Analysis]:
        """The analyses whose results decide whether, or how, this one is run."""
        keys = [(used.outcome, used.analysis) for one in analysis.conditions.values() for used in one.references]
        entry = self.plan.sensitivity.get(analysis.name)
        if method and method.selects:
            keys.append((analysis.outcome, (entry and entry.reuse_selection) or analysis.name))
        found = (find_analysis(self.plan, *key) for key in dict.fromkeys(keys))
        order = analyses(self.plan)
        return [other for other in found if other and order.index(other) < order.index(analysis)]

    def _fingerprint(self, fit: Fit, analysis: Analysis, method: PlannedMethod | None) -> Any:
        definitions = frozenset(
            (part if part[0] != "populations" else None, frozen(self.parts.get(part), WORDING))
            for part in self.fits[fit]
            if part[0] in (*_OF_DATA, "design") and part[0] != "covariates"
        )
        read = tuple(_calculation(one) for other in self._read(analysis, method) for one in other.methods)
        quantiles = self.plan.formats.quantiles if FORMATS in self.fits[fit] else None
        own = frozen(self._own(analysis, None), WORDING)
        return own, analysis.control, method and _calculation(method), definitions, read, quantiles

    def _of_output(self, output: OutputSpec) -> tuple[set[Part], set[Fit]]:
        named = list(self._named(meaning(output)))
        keys = needs(self.plan, output) if output.kind != "departures" else set()
        drawn = [part for part in named if part[0] in ("outcomes", "sensitivity") and not keys]
        inside = [one for part in drawn for one in self._named(self.parts[part]) if one[0] in _OF_DATA]
        named += [one for part in named if part[0] == "methods" for one in self._named(self.parts[part])]
        pieces = [piece for piece in output.pieces() if piece.kind not in ("text", "departures")]
        if pieces:
            named += [("variables", self.plan.data.arm)]
        by_default = any(getattr(one, "population", "") is None and not needs(self.plan, one) for one in pieces)
        if by_default or any(piece.kind == "consort" for piece in pieces):
            named += [("populations", self.plan.default_population), DEFAULT_POPULATION]
        parts = self._behind([*named, *inside]) | {("report", output.id), FORMATS, *[ARM] * bool(pieces)}
        parts |= {DESIGN} if any(piece.kind == "design" for piece in pieces) else set()
        return parts, {fit for fit in self.fits if fit[:3] in keys}

    def _behind(self, start: Iterable[Part]) -> set[Part]:
        """These parts, and all the definitions on which those of the data rest."""
        found, waiting = set[Part](), list(start)
        while waiting:
            if (part := waiting.pop()) not in found:
                found.add(part)
                waiting += self._inputs.get(part, ())
        return found

    @cached_property
    def _inputs(self) -> dict[Part, list[Part]]:
        inputs = {part: list(self._named(value)) for part, value in self.parts.items() if part[0] in _OF_DATA}
        inputs.update({("variables", name): [DATA] for name in self.plan.data.entries()})
        inputs[DATA] = []
        for name, table in self.plan.data.tables.items():
            inputs["tables", name] = [DATA, ("variables", f"{name}.{table.time}")]
        for (section, name), own in inputs.items():
            own += [("tables", owner)] if section == "variables" and (owner := table_of(name)) else []
        for name, lookup in self.plan.lookups.items():
            columns = [*lookup.keys, lookup.value] if lookup.table else []
            inputs["lookups", name] += [("variables", f"{lookup.table}.{str(one).split('.')[-1]}") for one in columns]
        return inputs

    def _named(self, value: Any, key: str = "") -> Iterator[Part]:
        """The parts whose names stand in a meaning."""
        if isinstance(value, dict):
            for name, item in value.items():
                if not (isinstance(value, Keys) and name in _PROSE):
                    yield from self._named(name) if isinstance(name, Expression) else ()
                    yield from self._named(item, name if isinstance(name, str) else "")
        elif isinstance(value, list):
            yield from (part for item in value for part in self._named(item, key))
        elif isinstance(value, Expression):
            yield from (part for name in value.names for part in self._called(name))
        elif isinstance(value, str) and key in _SECTION_OF:
            yield from self.parts.keys() & {(_SECTION_OF[key], value)}
        elif isinstance(value, str) and key not in ("kind", "use", "type", "levels"):
            yield from self.parts.keys() & {(section, value) for section in ("variables", "tables", "covariates")}

    def _called(self, name: str) -> set[Part]:
        parts = {(section, name) for section in ("variables", "families", "tables", "rules", "lookups")}
        parts |= {("populations", name[3:])} if name.startswith("in_") else set()
        return (self.parts.keys() & parts) | ({SEED} if name in self._draws else set())

    @cached_property
    def _draws(self) -> set[str]:
        return {one.name for one in functions() if one.group == "Random draws"}


def _calculation(method: PlannedMethod) -> Any:
    routes = [
        [route.when and Expression(route.when), *([one.use, meaning(one.options)] for one in route.attempts)]
        for route in (method.planned, *method.switches)
    ]
    return frozen([routes, meaning(method.non_inferiority)])
