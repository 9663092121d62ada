"""Covariates chosen by likelihood-ratio tests, pooled over imputations where there are several."""

from collections.abc import Sequence

from trialsap.analysis.fitting import CovariateTest, Fitter
from trialsap.core.results import Result
from trialsap.methods.statistics import SELECTED
from trialsap.plan.routes import Attempt


def select(fitter: Fitter, attempt: Attempt) -> list[Result]:
    """A row for each candidate: 1 if it is chosen and 0 if not, with the p-value of its last test."""
    rule, plain = attempt.options.select, attempt.changed(select=None)
    candidates = [name for name in rule.candidates if name not in attempt.covariates]
    chosen: list[str] = []
    if rule.rule == "univariable":
        p = fitter.covariate_ps(plain, CovariateTest(tuple(candidates), (), (), with_arm=False))
        chosen = [name for name in candidates if p[name] < rule.p]
    else:
        p = {}
        while left := [name for name in candidates if name not in chosen]:
            others = (*attempt.covariates, *chosen)
            p |= fitter.covariate_ps(plain, CovariateTest(tuple(left), others, tuple(candidates), with_arm=True))
            best = min(left, key=p.__getitem__)
            if p[best] >= rule.p:
                break
            chosen.append(best)
    return [Result(SELECTED.name, float(name in chosen), p=p[name], term=name) for name in candidates]


def with_selected(attempt: Attempt, selection: Sequence[Result]) -> Attempt:
    """The method with the chosen covariates after its own, and nothing left to choose."""
    chosen = [row.term for row in selection if row.value]
    return attempt.changed(adjust=list(dict.fromkeys([*attempt.covariates, *chosen])), select=None)
