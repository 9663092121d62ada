"""Score intervals for a risk and for a difference of risks."""

from trialsap.core.columns import Floats
from trialsap.core.results import Result
from trialsap.methods import arms
from trialsap.methods.entry import Method, Options, Sample
from trialsap.methods.rows import not_estimable
from trialsap.methods.statistics import RISK, RISK_DIFFERENCE


def _wilson(sample: Sample, options: Options) -> list[Result]:
    events = sample.outcome["variable"].values
    return [_risk(events[sample.arm.values == code], arm, options.confidence) for code, arm in enumerate(sample.arms)]


def _risk(events: Floats, arm: str, confidence: float) -> Result:
    from trialsap.stats.contingency import wilson

    if not len(events):
        return not_estimable(RISK, f"nobody in {arm} can be analysed", arm=arm, n=0)
    lower, upper = wilson(int(events.sum()), len(events), confidence)
    return Result(RISK.name, float(events.mean()), lower, upper, n=len(events), confidence=confidence, arm=arm)


def _newcombe(pair: Sample, options: Options) -> list[Result]:
    from trialsap.stats.contingency import newcombe

    treated, control = arms.treated_and_control(pair)
    limits = newcombe(int(treated.sum()), len(treated), int(control.sum()), len(control), options.confidence)
    return [
        Result(RISK_DIFFERENCE.name, float(treated.mean() - control.mean()), *limits, confidence=options.confidence)
    ]


METHODS = (
    Method(
        name="wilson",
        summary="Each arm's risk, with Wilson's score interval.",
        options=Options,
        suits=("binary",),
        run=_wilson,
        blank=lambda setting, options: [Result(RISK.name, arm=arm) for arm in setting.arms],
        words=lambda options: "Wilson score interval",
    ),
    Method(
        name="newcombe",
        summary="The risk difference, with Newcombe's hybrid score interval.",
        options=Options,
        suits=("binary",),
        run=arms.against_control(RISK_DIFFERENCE, _newcombe),
        blank=arms.blank_against_control(RISK_DIFFERENCE),
        words=lambda options: "Newcombe hybrid score interval",
    ),
)
