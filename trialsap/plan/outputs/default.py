"""The report of a plan that lists none: a table for every analysis."""

from collections.abc import Iterator
from typing import Any

from trialsap.core.results import MAIN
from trialsap.core.wording import in_sentence
from trialsap.plan.analyses import Analysis, analyses
from trialsap.plan.estimators import with_estimands
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import OutputSpec, kinds
from trialsap.plan.outputs.labels import sensitivity_label

_MOST_COLUMNS = 5
"""With more arms than this, each has a row."""


def default_report(plan: Plan) -> list[OutputSpec]:
    """Who is in each population; then the outcomes and their subgroups, as planned and under each change."""
    entries = [_populations(plan)]
    entries += [{"kind": "estimand", "outcome": name} for name in with_estimands(plan)]
    for name in (MAIN, *plan.sensitivity):
        entries += _tables(plan, name, [analysis for analysis in analyses(plan) if analysis.name == name])
    return [kinds()[e["kind"]].model_validate({**e, "id": f"Table {number}"}) for number, e in enumerate(entries, 1)]


def _change(plan: Plan, name: str) -> str:
    """In a title, where braces would quote a result."""
    return in_sentence(sensitivity_label(plan, name)).replace("{", "{{").replace("}", "}}")


def _populations(plan: Plan) -> dict[str, Any]:
    others = [{"exclusions": name} for name in plan.populations if name != plan.default_population]
    rows = [{"count": "true", "label": "Participants", "cell": "{n}"}, *others]
    return {"kind": "summary", "title": "Participants", "rows": rows}


def _with_details(analysis: Analysis) -> list[str]:
    """The methods that are asked for checks or a selection, which a table of effects does not show."""
    return [
        method.name
        for method in analysis.methods
        if method.first.takes_covariates
        and any(getattr(method.first.options, key, None) for key in ("checks", "select"))
    ]


def _tables(plan: Plan, name: str, found: list[Analysis]) -> Iterator[dict[str, Any]]:
    by_arms: dict[tuple[str, ...], list[str]] = {}
    for analysis in found:
        if not analysis.subgroup:
            by_arms.setdefault((analysis.arm, analysis.population, *analysis.arms), []).append(analysis.outcome)
    for key, outcomes in by_arms.items():
        title = "Outcomes" if name == MAIN else f"Sensitivity analysis: {_change(plan, name)}"
        layout = "arms" if len(key[2:]) > _MOST_COLUMNS else None
        yield {"kind": "effects", "title": title, "outcomes": outcomes, "analysis": name, "layout": layout}
    for analysis in found:
        if not (analysis.subgroup or analysis.tipping) and (models := _with_details(analysis)):
            yield {"kind": "coefficients", "outcome": analysis.outcome, "analysis": name, "methods": models}
    if any(analysis.tipping for analysis in found):
        yield {"kind": "tipping_point", "analysis": name}
    for outcome in dict.fromkeys(analysis.outcome for analysis in found if analysis.subgroup):
        yield {"kind": "subgroups", "outcome": outcome, "analysis": name}
