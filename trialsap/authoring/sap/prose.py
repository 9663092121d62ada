"""The names, phrases and tables of a plan that the templates put into sentences."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from trialsap.analysis.design import design_results
from trialsap.authoring.sap.conditions import condition_words
from trialsap.core.results import MAIN, Results
from trialsap.core.wording import in_sentence, listed, number_text
from trialsap.document.model import Block
from trialsap.methods.bayes.options import Bayesian
from trialsap.methods.statistics import Statistic
from trialsap.plan.analyses import Analysis, analyses
from trialsap.plan.estimand import IntercurrentEvent
from trialsap.plan.findings import Findings
from trialsap.plan.impute import ImputeSpec
from trialsap.plan.model import Plan
from trialsap.plan.outcomes import judged_statistic
from trialsap.plan.outputs.kinds.design import DesignTables
from trialsap.plan.references import expanded
from trialsap.plan.routes import Attempt, MethodResolver, PlannedMethod
from trialsap.plan.sections import MethodSpec
from trialsap.report import estimands
from trialsap.report.closing import amendments_table
from trialsap.report.context import Context
from trialsap.report.estimates import planned_headline
from trialsap.report.kinds.design import design
from trialsap.report.numbers import Numbers, statistic_of
from trialsap.report.outcomes import analysis_label, outcome_label, subgroup_label
from trialsap.report.rows import time_label, variable_label

_DETAILS = re.compile(r" \(|,? with | whose | over ")
_WITH_ARTICLE = ("test", "model", "interval", "estimate", "ratio", "area", "events")
_IN_WORDS = (
    "adjust",
    "strata",
    "select",
    "confidence",
    "prior",
    "priors",
    "below",
    "above",
    "adjust_cost",
    "adjust_effect",
)
_FUTURE = {
    " were imputed ": " will be imputed ",
    " were shifted ": " will be shifted ",
    " were pooled ": " will be pooled ",
}


@dataclass(frozen=True)
class Described:
    """A method as the plan defines it, before an outcome's baseline or a sensitivity analysis changes it."""

    method: PlannedMethod
    statistic: Statistic
    judged: Statistic | None
    uses: Sequence[Analysis]


class Prose:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._context = Context(plan, Results(design_results(plan)), Results(), Numbers(plan.formats))
        self.analyses = analyses(plan)
        self.outcomes = [one for one in self.analyses if one.name == MAIN and not one.subgroup]

    def variable(self, name: str) -> str:
        return variable_label(self._plan.variables[name])

    def variables(self, names: Iterable[str]) -> str:
        """Inside a sentence, with each list of covariates written out."""
        members = (member for name in names for member in self._plan.covariates.get(name, [name]))
        return listed(in_sentence(self.variable(name)) for name in dict.fromkeys(members))

    def levels(self, name: str) -> tuple[str, ...]:
        return self._plan.variables[name].type.shown_levels

    def population(self, name: str) -> str:
        return self._context.population_label(name)

    def condition(self, text: str, label: str = "") -> str:
        return f"{label} [{text}]" if label else condition_words(self._plan, text)

    def usual_condition(self) -> Analysis | None:
        """An outcome with the `when` that more than half of them share, and at least three."""
        counts = Counter(one.spec.when for one in self.outcomes if one.spec.when)
        return next(
            (one for one in self.outcomes if counts[one.spec.when or ""] > max(2, len(self.outcomes) / 2)), None
        )

    def outcome(self, analysis: Analysis) -> str:
        """With its name in the plan, if another outcome has the same label."""
        label = outcome_label(analysis)
        shared = sum(outcome_label(other) == label for other in self.outcomes) > 1
        return f"{label} [{analysis.outcome}]" if shared else label

    def outcomes_of(self, found: Iterable[Analysis]) -> str:
        """Inside a sentence. Semicolons part labels that hold a comma or an "and"."""
        labels = list(dict.fromkeys(in_sentence(self.outcome(analysis)) for analysis in found))
        if len(labels) > 1 and any("," in label or " and " in label for label in labels):
            return f"{'; '.join(labels[:-1])}; and {labels[-1]}"
        return listed(labels)

    def times(self, analysis: Analysis) -> str:
        table = str(analysis.table)
        return listed(
            in_sentence(time_label(self._context, table, number_text(t), analysis.outcome)) for t in analysis.times
        )

    def subgroup(self, analysis: Analysis) -> str:
        return subgroup_label(self._context, analysis)

    def sensitivity(self, name: str) -> str:
        label = analysis_label(self._context, name)
        shared = sum(analysis_label(self._context, other) == label for other in self._plan.sensitivity) > 1
        return f"{label} [{name}]" if shared else label

    def where(self, name: str = MAIN, subgroup: str = "") -> list[Analysis]:
        return [one for one in self.analyses if (one.name, one.subgroup) == (name, subgroup)]

    def methods(self) -> list[Described]:
        """Those that an analysis uses, in order of first use."""
        resolver = MethodResolver(self._plan.variables, self._plan.covariates, Findings())
        found: dict[str, Described] = {}
        for analysis in self.analyses:
            for used in (method for method in analysis.methods if method.name not in found):
                method = resolver.resolve(used.name, self._plan.methods.get(used.name) or MethodSpec(use=used.name), ())
                judged = statistic_of(judged_statistic(used, analysis.setting)) if used.non_inferiority else None
                uses = [one for one in self.analyses if any(other.name == used.name for other in one.methods)]
                found[used.name] = Described(
                    method or used, statistic_of(planned_headline(analysis, used)), judged, uses
                )
        return list(found.values())

    def method(self, method: PlannedMethod) -> str:
        """Inside a sentence: its label or its model, and its name in the plan."""
        words = method.first.entry.words(method.first.options)
        model = method.first.use.replace("_", " ") if _head(words) in ("area", "events") else _DETAILS.split(words)[0]
        title = in_sentence(method.label) if method.label else model
        return f"{title} [{method.name}]" if method.name in self._plan.methods else title

    def methods_of(self, found: Iterable[Analysis]) -> list[str]:
        return list(dict.fromkeys(self.method(method) for analysis in found for method in analysis.methods))

    def by_methods(self, found: Iterable[Analysis]) -> list[tuple[tuple[str, ...], list[Analysis]]]:
        """The analyses that share each list of methods."""
        groups: dict[tuple[str, ...], list[Analysis]] = {}
        for analysis in found:
            groups.setdefault(tuple(self.methods_of([analysis])), []).append(analysis)
        return list(groups.items())

    def statistic(self, statistic: Statistic) -> str:
        return in_sentence(self._context.word(statistic.label))

    def model(self, attempt: Attempt, uses: Sequence[Analysis]) -> str:
        """Completes "estimated by ...", with any options that its words might not show."""
        words = attempt.words(self._plan.variables)
        baselines = (one.spec.baseline for one in uses)
        if any(attempt.adjusted(None, baseline).covariates != attempt.covariates for baseline in baselines):
            words = f"{words.removesuffix(', unadjusted')}, with an outcome's baseline covariate added where it has one"
        article = "the " if _head(words).endswith(_WITH_ARTICLE) and "'s " not in _head(words) else ""
        return f"{article}{words} {self.others(attempt.options, *_IN_WORDS)}".rstrip()

    def others(self, spec: BaseModel, *worded: str) -> str:
        """The stated keys that the prose does not cover, so that nothing which runs goes unsaid."""
        stated = spec.model_dump(exclude_unset=True, exclude={"label", "when_label", *worded}, by_alias=True)
        return f"[{self.value(stated)}]" if stated else ""

    def is_bayesian(self, attempt: Attempt) -> bool:
        return isinstance(attempt.options, Bayesian)

    def imputation(self, spec: ImputeSpec) -> str:
        words = expanded(spec, self._plan.covariates).words(self._plan.variables, in_full=True)
        for past, future in _FUTURE.items():
            words = words.replace(past, future)
        return words

    def value(self, value: Any, *, inner: bool = False) -> str:
        """A value of the plan, much as it is written there."""
        if isinstance(value, BaseModel):
            value = value.model_dump(exclude_unset=True, by_alias=True)
        if isinstance(value, dict):
            pairs = ", ".join(f"{key} = {self.value(item, inner=True)}" for key, item in value.items())
            return f"({pairs})" if inner else pairs
        if isinstance(value, list | tuple):
            items = ", ".join(self.value(item, inner=True) for item in value)
            return items if len(value) == 1 or (value and isinstance(value[0], dict)) else f"({items})"
        if isinstance(value, bool | float):
            return str(value).lower() if isinstance(value, bool) else number_text(value)
        return "missing" if value in (None, "none") else str(value)

    def design_tables(self, name: str) -> Sequence[Block]:
        return design(self._context, DesignTables.model_validate({"kind": "design", "show": name})).blocks

    def amendments(self) -> list[Block]:
        return [amendments_table(self._plan.amendments)]

    def attributes(self, analysis: Analysis) -> list[tuple[str, str]]:
        return estimands.attributes(self._context, analysis.outcome)

    def carried_out_by(self, analysis: Analysis, event: IntercurrentEvent) -> tuple[str, tuple[str, ...]]:
        return estimands.carried_out_by(self._context, analysis.outcome, event)


def _head(words: str) -> str:
    """The noun phrase with which a method's words begin."""
    return re.split(r",| \(| with | of | over | whose | under | added ", words)[0]
