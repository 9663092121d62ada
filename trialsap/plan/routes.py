"""A named method as the fits that it may lead to: the planned one, its switches, and the fallbacks of each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from trialsap.core.columns import Variable
from trialsap.core.spec import KeyPath
from trialsap.core.wording import in_sentence, listed
from trialsap.methods import methods
from trialsap.methods.entry import Method, Setting
from trialsap.plan.findings import Findings
from trialsap.plan.references import Lists, check_names, expanded
from trialsap.plan.sections import MethodSpec, NonInferiority, Step
from trialsap.plan.validation import keys_of, validate

_DROP = ("none", None)
_DISPLACED_BY = {
    "random": ("cluster", "robust"),
    "cluster": ("random",),
    "robust": ("random",),
    "information": ("random", "cluster"),
    "test": ("cluster", "robust"),
    "select": ("cluster", "robust"),
    "standardise": ("random",),
    "by_time": ("time_effect",),
    "time_effect": ("by_time",),
}
"""An option that is not inherited by a step which states any of these itself."""
_ROLES = ("adjust", "strata", "random")
"""The ways to allow for a variable, of which a model takes one."""
_EQUATIONS = ("adjust_cost", "adjust_effect")


@dataclass(frozen=True)
class Attempt:
    """A built-in method with its validated options. `inherits_adjust` is false where a step states its own."""

    use: str
    options: Any
    path: KeyPath
    inherits_adjust: bool = True

    @property
    def entry(self) -> Method:
        return methods()[self.use]

    @property
    def takes_covariates(self) -> bool:
        return hasattr(self.options, "adjust")

    @property
    def covariate_keys(self) -> list[str]:
        """The options that a sensitivity analysis's `adjust` replaces."""
        return [key for key in ("adjust", *_EQUATIONS) if hasattr(self.options, key)]

    @property
    def covariates(self) -> list[str]:
        return list(getattr(self.options, "adjust", []))

    @property
    def allowance(self) -> tuple[object, ...]:
        """What `words` says beyond `model_words`."""
        return self.covariates, getattr(self.options, "strata", []), getattr(self.options, "select", None)

    def changed(self, **options: Any) -> "Attempt":
        return replace(self, options=self.options.model_copy(update=options))

    def adjusted(self, adjust: list[str] | None, baseline: str | None) -> "Attempt":
        """With a sensitivity analysis's covariates in place of its own, and then the outcome's baseline."""
        replaced = adjust is not None and self.inherits_adjust
        attempt = self.changed(**dict.fromkeys(self.covariate_keys, adjust)) if replaced else self
        if not self.takes_covariates:
            return attempt
        unadjusted = "adjust" in attempt.options.model_fields_set and not attempt.covariates
        if not (baseline is None or unadjusted or baseline in attempt.covariates):
            attempt = attempt.changed(adjust=[*attempt.covariates, baseline])
        if replaced and (varying := getattr(self.options, "covariates_by_time", None)):
            attempt = attempt.changed(covariates_by_time=[name for name in varying if name in attempt.covariates])
        return attempt._each_once() if replaced else attempt

    def _each_once(self) -> "Attempt":
        """The same model: a covariate adds nothing to its own strata, and leaves its random intercept no variance."""
        strata = getattr(self.options, "strata", ())
        attempt = self.changed(adjust=[name for name in self.covariates if name not in strata])
        return attempt.changed(random=None) if getattr(self.options, "random", None) in self.covariates else attempt

    @property
    def selection_words(self) -> str:
        rule = self.options.select
        return f"{'forward selection' if rule.rule == 'forward' else 'univariable screening'} at p < {rule.p:g}"

    def model_words(self, variables: Mapping[str, Variable]) -> str:
        """The model without its covariates."""
        return self.entry.words(_labelled(self.options, variables))

    def words(self, variables: Mapping[str, Variable]) -> str:
        """The model and its covariates, for a footnote."""
        words = self.model_words(variables)
        if strata := getattr(self.options, "strata", None):
            words += f", stratified by {_labels(strata, variables)}"
        if self.covariates:
            words += f", adjusted for {_labels(self.covariates, variables)}"
        if selection := getattr(self.options, "select", None):
            return f"{words}, with {self.selection_words} from {_labels(selection.candidates, variables)}"
        allowed_for = self.covariates or any(
            getattr(self.options, key, None)
            for key in ("strata", "random", "cluster", "interaction", "covariates_by_time")
        )
        return f"{words}, unadjusted" if self.takes_covariates and not allowed_for else words


def _labelled(options: Any, variables: Mapping[str, Variable]) -> Any:
    """For a sentence: the options with a label in place of the name of each grouping and curve."""
    changes: dict[str, Any] = {}
    for key in ("random", "cluster", "trend", "interaction"):
        if isinstance(value := getattr(options, key, None), str):
            changes[key] = _labels([value], variables)
        elif value:
            changes[key] = value.model_copy(update={"variable": _labels([value.variable], variables)})
    if names := getattr(options, "covariates_by_time", None):
        changes["covariates_by_time"] = [_labels([name], variables) for name in names]
    return options.model_copy(update=changes)


def _labels(names: Sequence[str], variables: Mapping[str, Variable]) -> str:
    return listed(in_sentence(variables[name].label) for name in names)


@dataclass(frozen=True)
class Route:
    """A method and then its fallbacks. `when` is the condition of a switch."""

    attempts: tuple[Attempt, ...]
    when: str = ""

    @property
    def first(self) -> Attempt:
        return self.attempts[0]


@dataclass(frozen=True)
class PlannedMethod:
    """An entry of `methods`, or a built-in that an outcome names directly."""

    name: str
    label: str
    planned: Route
    switches: tuple[Route, ...] = ()
    non_inferiority: NonInferiority | None = None

    @property
    def first(self) -> Attempt:
        return self.planned.first

    @property
    def selects(self) -> bool:
        return getattr(self.first.options, "select", None) is not None

    @property
    def attempts(self) -> list[Attempt]:
        return [attempt for route in (self.planned, *self.switches) for attempt in route.attempts]

    def within(self, setting: Setting) -> "PlannedMethod":
        """Without the fallbacks that cannot test this subgroup's interaction, or be pooled over its imputations."""

        def serves(entry: Method) -> bool:
            return (entry.subgroups or not setting.subgroup) and (entry.poolable or not setting.imputed)

        routes = [
            Route((route.first, *(attempt for attempt in route.attempts[1:] if serves(attempt.entry))), route.when)
            for route in (self.planned, *self.switches)
        ]
        return replace(self, planned=routes[0], switches=tuple(routes[1:]))

    def adjusted(self, adjust: list[str] | None, baseline: str | None) -> "PlannedMethod":
        routes = [
            Route(tuple(attempt.adjusted(adjust, baseline) for attempt in route.attempts), route.when)
            for route in (self.planned, *self.switches)
        ]
        return replace(self, planned=routes[0], switches=tuple(routes[1:]))


@dataclass
class MethodResolver:
    """Validates methods against their built-ins. A method with a fault is reported and gives None."""

    variables: Mapping[str, Variable]
    lists: Lists
    findings: Findings

    def resolve(self, name: str, spec: MethodSpec, path: KeyPath) -> PlannedMethod | None:
        planned = self._route(spec, spec.fallback, {}, path, "")
        inherited = dict(spec.model_extra or {}) if planned else {}
        switches = [
            self._route(branch, branch.fallback, inherited, (*path, "switch", index), branch.when)
            for index, branch in enumerate(spec.switch)
        ]
        if planned is None or None in switches:
            return None
        return PlannedMethod(name, spec.label, planned, tuple(filter(None, switches)), spec.non_inferiority)

    def _route(
        self, step: Step, fallbacks: Sequence[Step], inherited: dict[str, Any], path: KeyPath, when: str
    ) -> Route | None:
        first = self._attempt(step, inherited, path, own_adjust=bool(when))
        own = step.model_extra or {}
        passed_on = {**self._applying(inherited, own), **own} if first else {}
        rest = [
            self._attempt(fallback, passed_on, (*path, "fallback", index), own_adjust=True)
            for index, fallback in enumerate(fallbacks if first else [])
        ]
        return None if first is None or None in rest else Route((first, *filter(None, rest)), when)

    def _attempt(self, step: Step, inherited: dict[str, Any], path: KeyPath, *, own_adjust: bool) -> Attempt | None:
        if not self.findings.known((*path, "use"), "built-in method", step.use, methods()):
            return None
        model, own = methods()[step.use].options, step.model_extra or {}
        raw = {key: value for key, value in self._applying(inherited, own).items() if key in keys_of(model)}
        raw = {key: value for key, value in {**raw, **own}.items() if key not in inherited or value not in _DROP}
        stray = [key for key in raw if key not in keys_of(model)]
        for key in stray:
            self._report_stray(step, key, path)
        options = validate(model, {key: value for key, value in raw.items() if key not in stray}, path, self.findings)
        if options is None or not check_names(options, path, self.variables, self.lists, self.findings) or stray:
            return None
        if "adjust" in own and "adjust" not in raw:
            options = options.model_copy(update={"adjust": []} if hasattr(options, "adjust") else {})
        return Attempt(step.use, expanded(options, self.lists), path, not (own_adjust and "adjust" in own))

    def _applying(self, inherited: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
        """The inherited options that a step's own leave room for."""
        stated = {key for key, value in own.items() if value and value not in _DROP}
        gone = {"checks", *(key for key, others in _DISPLACED_BY.items() if stated.intersection(others))}
        if "cluster" not in stated and ("cluster" in gone or "cluster" in own):
            gone.add("correlation")
        if own.get("covariance", "ar1") != "ar1":
            gone.add("lag")
        kept = {key: value for key, value in inherited.items() if key not in gone}
        placed = {name for role in _ROLES for name in self._names(own.get(role))}
        for role in _ROLES:
            if placed.intersection(names := self._names(kept.get(role))):
                del kept[role]
                if rest := [name for name in names if name not in placed]:
                    kept[role] = rest
        return kept

    def _names(self, value: Any) -> list[str]:
        """The variables of an option as it is written."""
        items = value if isinstance(value, list) else [] if value in _DROP else [value]
        return [name for item in map(str, items) for name in self.lists.get(item, [item])]

    def _report_stray(self, step: Step, key: str, path: KeyPath) -> None:
        takers = [name for name, method in methods().items() if key in keys_of(method.options)]
        if takers:
            message = f"{step.use} does not take '{key}'. Remove it, or use a method that does: {', '.join(takers)}."
            self.findings.error((*path, key), message)
        else:
            keys = [*keys_of(methods()[step.use].options), *keys_of(type(step))]
            self.findings.known((*path, key), f"option of {step.use} is called", key, keys)
