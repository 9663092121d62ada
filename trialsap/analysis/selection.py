"""Covariates chosen by likelihood-ratio tests, pooled over imputations where there are several."""

from collections.abc import Sequence

from trialsap.analysis.fitting import CovariateTest, Fitter
from trialsap.core.results import Result
from trialsap.methods.statistics import SELECTED
from trialsap.plan.routes import Attempt
from trialsap.stats.fit import FitError


def select(fitter: Fitter, attempt: Attempt) -> list[Result]:
    """A row for each candidate: 1 if it is chosen and 0 if not, with the p-value of its last test."""
    rule, plain = attempt.options.select, attempt.changed(select=None)
    candidates = [name for name in rule.candidates if name not in attempt.covariates]
    chosen: list[str] = []
    if rule.rule == "univariable":
        p = {name: _p(fitter, plain, CovariateTest(name, (), (), with_arm=False)) for name in candidates}
        chosen = [name for name in candidates if p[name] < rule.p]
    else:
        p = {}
        while left := [name for name in candidates if name not in chosen]:
            others = (*attempt.covariates, *chosen)
            p |= {name: _p(fitter, plain, CovariateTest(name, others, tuple(candidates), True)) for name in left}
            best = min(left, key=p.__getitem__)
            if p[best] >= rule.p:
                break
            chosen.append(best)
    return [Result(SELECTED.name, float(name in chosen), p=p[name], term=name) for name in candidates]


def with_selected(attempt: Attempt, selection: Sequence[Result]) -> Attempt:
    """The method with the chosen covariates after its own, and nothing left to choose."""
    chosen = [row.term for row in selection if row.value]
    return attempt.changed(adjust=list(dict.fromkeys([*attempt.covariates, *chosen])), select=None)


def _p(fitter: Fitter, attempt: Attempt, test: CovariateTest) -> float:
    try:
        return fitter.covariate_p(attempt, test)
    except FitError as error:
        raise FitError(f"in testing the candidate covariate {test.name}, {error}") from None
