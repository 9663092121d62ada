"""An estimand in words. These need no data."""

from trialsap.core.results import MAIN
from trialsap.core.wording import capitalised, in_sentence, listed
from trialsap.plan.estimand import IntercurrentEvent
from trialsap.plan.estimators import estimator
from trialsap.plan.outputs.labels import from_name
from trialsap.report.context import Context
from trialsap.report.estimates import planned_headline
from trialsap.report.numbers import statistic_of
from trialsap.report.outcomes import analysis_label, outcome_label


def attributes(context: Context, outcome: str) -> list[tuple[str, str]]:
    """Each attribute's heading and text, from the plan's definitions where the estimand gives no words."""
    found, estimand = estimator(context.plan, outcome), context.plan.outcomes[outcome].estimand
    assert found is not None and estimand is not None
    analysis = found.analysis
    statistic = statistic_of(planned_headline(analysis, found.method)).label
    texts = {
        "Objective": estimand.objective,
        "Treatments": estimand.treatments or f"{listed(analysis.setting.treated)} against {analysis.control}",
        "Population": estimand.population,
        "Analysis set": context.population_label(analysis.population),
        "Variable": estimand.variable or outcome_label(analysis),
        "Summary measure": estimand.summary or context.word(statistic),
        "Main estimator": capitalised(found.method.first.words(context.plan.variables)),
    }
    return [(context.word(heading), " ".join(text.split())) for heading, text in texts.items() if text]


def strategy(context: Context, event: IntercurrentEvent) -> str:
    """`Treatment policy`."""
    return context.word(from_name(event.strategy))


def carried_out_by(context: Context, outcome: str, event: IntercurrentEvent) -> tuple[str, tuple[str, ...]]:
    """The name of the analysis that carries out an event's strategy, and sentences on its model and its conditions."""
    plan = context.plan
    found, main = estimator(plan, outcome, event), estimator(plan, outcome)
    assert found is not None and main is not None
    analysis, method = found.analysis, found.method
    if (analysis.key, method.name) == (main.analysis.key, main.method.name):
        return context.word("Main estimator"), ()
    names = [outcome_label(analysis)] * (analysis.outcome != outcome)
    names += [analysis_label(context, analysis.name)] if analysis.name != MAIN else []
    names = names or [method.label or from_name(method.name)]
    entry = plan.sensitivity.get(analysis.name)
    notes = [f"{capitalised(method.first.words(plan.variables))}."]
    if analysis.population != main.analysis.population:
        notes.append(f"Population: {in_sentence(context.population_label(analysis.population))}.")
    for verb, spec in (("Run", analysis.spec), (entry and entry.conditional, entry)):
        notes += [f"{verb} only if {spec.when_label or spec.when}."] if spec and spec.when else []
    return ": ".join(names), (" ".join(notes),)
