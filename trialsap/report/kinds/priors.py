"""The priors of a Bayesian method, side by side. They need no data, so a shell shows their numbers too."""

from dataclasses import replace

from trialsap.core.results import Result
from trialsap.core.wording import in_sentence, number_text
from trialsap.document.model import Cell, Paragraph, Row, Table
from trialsap.methods.bayes import rows as bayes
from trialsap.plan.outputs.kinds.missing_data import Priors
from trialsap.report.context import Context, Laid
from trialsap.report.numbers import NOTHING, statistic_of
from trialsap.report.rounding import bounded, digits_for, fixed

_LABELS = {bayes.PRIOR_ALPHA: "α", bayes.PRIOR_BETA: "β", bayes.PRIOR_MEAN: "Mean", bayes.PRIOR_VARIANCE: "Variance"}


def priors(context: Context, output: Priors) -> Laid:
    analysis = output.user(context.plan)
    assert analysis is not None
    attempt = next(method.first for method in analysis.methods if method.name == output.method)
    blank = attempt.entry.blank(replace(analysis.setting, worked_out=True), attempt.options)
    rows = {(row.level, row.arm, row.statistic, row.term): row for row in blank if row.value is not None}
    if not rows:
        return Laid([Paragraph("The prior is flat.")], title="Priors")
    effect, levels = statistic_of(blank[0].statistic), list(dict.fromkeys(row.level for row in blank))
    arms = context.in_order(list(dict.fromkeys(row.arm for row in rows.values())), analysis.control)
    above = Row((Cell(rows=2), *(Cell(level or "Prior", columns=len(arms)) for level in levels)))
    below, body = Row(tuple(Cell(context.word(arm)) for _ in levels for arm in arms)), []
    for statistic, term in dict.fromkeys(key[2:] for key in rows):
        together = not statistic_of(statistic).per_arm and len(analysis.arms) == 2
        columns, span = (analysis.setting.treated, len(arms)) if together else (arms, 1)
        cells = [
            Cell(_text(context, rows.get((level, arm, statistic, term))), span) for level in levels for arm in columns
        ]
        body.append(Row((Cell(_label(context, statistic, term, in_sentence(effect.label))), *cells)))
    note = "Normal priors on the difference from control; a flat prior has no summary."
    if analysis.form == "binary":
        note = f"Independent beta priors on each arm's risk. Effects are against {analysis.control}."
    return Laid(
        [Table((above, below), tuple(body), (f"{note} Probabilities are calculated, not simulated.",))], title="Priors"
    )


def _label(context: Context, name: str, term: str, effect: str) -> str:
    statistic = statistic_of(name)
    if statistic is bayes.PRIOR_QUANTILE:
        return "Median" if term == "0.5" else f"{number_text(100 * float(term))}% quantile"
    side = "<" if statistic is bayes.PRIOR_BELOW else ">"
    return _LABELS.get(statistic) or f"Pr({effect} {side} {context.numbers.threshold(term)})"


def _text(context: Context, row: Result | None) -> str:
    if row is None or row.value is None:
        return NOTHING
    statistic, stated = statistic_of(row.statistic), context.numbers.stated_digits(row.statistic)
    if statistic in (bayes.PRIOR_ALPHA, bayes.PRIOR_BETA):
        return number_text(row.value)
    if not statistic.per_arm:
        return bounded(row.value, 4 if stated is None else stated, 1)
    return fixed(row.value, max(digits_for(abs(row.value) or None), 3) if stated is None else stated)


LAYOUTS = {"priors": priors}
