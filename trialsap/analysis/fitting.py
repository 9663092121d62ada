"""One built-in method on one analysis: on the data as it is, or on every imputed dataset and then pooled."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from trialsap.analysis.imputation import diagnostics, pool, pool_chi_square
from trialsap.analysis.samples import Cases
from trialsap.analysis.workers import Workers
from trialsap.core.columns import Column, VarType
from trialsap.core.results import Result
from trialsap.core.wording import number_text
from trialsap.methods.entry import Sample
from trialsap.plan.references import variables_of
from trialsap.plan.routes import Attempt
from trialsap.stats.fit import FitError

_NUMERICAL = (np.linalg.LinAlgError, ArithmeticError)
_NUMBERS = ("value", "lower", "upper", "p", "se", "df")


@dataclass(frozen=True)
class CovariateTest:
    """The likelihood-ratio test of each of `names` in a model of `others`, on the cases with all of `complete_in`."""

    names: tuple[str, ...]
    others: tuple[str, ...]
    complete_in: tuple[str, ...]
    with_arm: bool


@dataclass(frozen=True, eq=False)
class Fitter:
    """`datasets` holds one view, or one for each imputation. `method` names the random streams."""

    datasets: Sequence[Cases]
    method: str
    time: float | None = None
    workers: Workers = field(default_factory=Workers)

    @property
    def imputed(self) -> bool:
        return len(self.datasets) > 1

    def fit(self, attempt: Attempt) -> list[Result]:
        """The method's rows. Raises FitError if it fails, even in one imputation."""
        what = f"Fitting {self.datasets[0].analysis}" if self.imputed else ""
        answers = self.workers.map(_fit_one, (self._alone(), attempt), range(len(self.datasets)), what)
        fits = [rows for rows in answers if not isinstance(rows, str)]
        if reasons := [reason for reason in answers if isinstance(reason, str)]:
            count = f" in {len(reasons)} of {len(answers)} imputations" if self.imputed else ""
            raise FitError(reasons[0] + count)
        if not self.imputed:
            return fits[0]
        own = attempt.entry.pool
        return [_finite(row) for row in ([*own(fits, attempt.options), *diagnostics(fits)] if own else pool(fits))]

    def covariate_ps(self, attempt: Attempt, test: CovariateTest) -> dict[str, float]:
        answers = self.workers.map(_test_each, (self._alone(), attempt, test), range(len(self.datasets)))
        return {name: self._pooled_p([answer[name] for answer in answers]) for name in test.names}

    def _pooled_p(self, tests: Sequence[tuple[float, float]]) -> float:
        from trialsap.stats.inference import chi_square_p

        df = max(df for _, df in tests)
        if df <= 0:
            return 1.0
        return pool_chi_square([value for value, _ in tests], df) if self.imputed else chi_square_p(tests[0][0], df)

    def _alone(self) -> "Fitter":
        return replace(self, workers=Workers())

    def sample(self, index: int, attempt: Attempt, variables: Sequence[str], by: str | None) -> Sample:
        cases, time = self.datasets[index], "" if self.time is None else number_text(self.time)
        identity = (*cases.analysis.key, self.method, time, *([str(index)] if self.imputed else []))
        take = cases.whole_sample if attempt.entry.all_rows else cases.sample
        return replace(take(variables, self.time, by), identity=identity, imputations=len(self.datasets))


def _fit_one(shared: tuple[Fitter, Attempt], index: int) -> list[Result] | str:
    fitter, attempt = shared
    try:
        sample = fitter.sample(index, attempt, variables_of(attempt.options), fitter.datasets[index].analysis.by)
        with np.errstate(all="ignore"):
            rows = attempt.entry.run(sample, attempt.options)
    except FitError as error:
        return str(error)
    except _NUMERICAL:
        return "the calculation was numerically unstable"
    n = len(np.unique(sample.participant)) if "visit" in sample.outcome else len(sample)
    return [_finite(row if row.n is not None else replace(row, n=n)) for row in rows]


def _test_each(shared: tuple[Fitter, Attempt, CovariateTest], index: int) -> dict[str, tuple[float, float]]:
    """Candidates that are tested on the same cases share the fit of the model without them."""
    fitter, attempt, test = shared
    likelihoods: dict[tuple[str, ...], float | None] = {}
    found = {}
    for name in test.names:
        options = attempt.changed(adjust=[*test.others, name]).options
        sample = fitter.sample(index, attempt, [*variables_of(options), *test.complete_in], None)
        sample = replace(sample, likelihoods=likelihoods if name in test.complete_in else {})
        if not test.with_arm:
            everyone = Column(VarType("category", (sample.arms[sample.control],)), np.zeros(len(sample)))
            sample = replace(sample, arm=everyone, control=0)
        assert attempt.entry.likelihood_ratio is not None
        try:
            with np.errstate(all="ignore"):
                found[name] = attempt.entry.likelihood_ratio(sample, options, name)
        except (FitError, *_NUMERICAL) as error:
            reason = error if isinstance(error, FitError) else "the calculation was numerically unstable"
            raise FitError(f"in testing the candidate covariate {name}, {reason}") from None
    return found


def _finite(row: Result) -> Result:
    """No NaN or infinity reaches the results. An unbounded limit is empty; anything else is a failure."""
    wild = [name for name in _NUMBERS if (x := getattr(row, name)) is not None and not math.isfinite(x)]
    if not wild:
        return row
    if all(name in ("lower", "upper", "df") and math.isinf(getattr(row, name)) for name in wild):
        unbounded: dict[str, Any] = dict.fromkeys(wild)
        return replace(row, **unbounded)
    note = "Not estimable: the calculation gave no finite number."
    return replace(row, value=None, lower=None, upper=None, p=None, se=None, df=None, note=note, status="failed")
