"""A regression fitted to a design, and the estimates and tests that it gives."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from trialsap.core.columns import Bools, Floats
from trialsap.core.results import Pooling, Result
from trialsap.methods.entry import Sample
from trialsap.methods.regression.design import Design
from trialsap.methods.regression.model import Regression
from trialsap.methods.rows import not_estimable, wald
from trialsap.methods.statistics import Statistic
from trialsap.stats.fit import Fit, FitError, Separation
from trialsap.stats.inference import chi_square_p, f_p
from trialsap.stats.regression.basis import Basis, restricted

COLLAPSED = "the robust standard error is zero, as there is too little variation"


@dataclass(frozen=True, eq=False)
class Fitted:
    """`fit` holds the coefficients of `basis.x`, whose rows are the `used` ones: those not predicted perfectly.

    `whole` is the basis of all rows. A contrast has a weight for each column of `design.matrix`.
    """

    model: Regression
    options: Any
    sample: Sample
    design: Design
    whole: Basis
    used: Bools
    basis: Basis
    fit: Fit

    def estimate(self, weights: Floats) -> tuple[float, float, float | None]:
        """The value, standard error and degrees of freedom of a combination of the coefficients in `fit`."""
        size = float(np.abs(weights).max(initial=0)) or 1.0
        unit = weights / size
        variance, plain = float(unit @ self.fit.covariance @ unit), self.fit.model_covariance
        if plain is not None and variance <= 1e-10 * float(unit @ plain @ unit):
            raise FitError(COLLAPSED)
        return float(weights @ self.fit.coefficients), size * math.sqrt(max(variance, 0)), self._df(unit[None])

    def effect(self, contrast: Floats, reason: str, *, by_likelihood: bool = False, **fields: Any) -> Result:
        """The row of a contrast, on the model's scale. `reason` is given if the data does not determine it."""
        statistic, confidence = self.model.effect(self.options), self.options.confidence
        if not self.basis.estimable(contrast)[0]:
            return not_estimable(statistic, reason, **fields)
        try:
            weights = self.basis.contrast(contrast)
            estimate, se, df = self.estimate(weights)
            row = wald(statistic, estimate, se, confidence, df, **fields)
            if row.value is not None and self.fit.profile:
                lower, upper = self.fit.profile.interval(weights, confidence)
                row = replace(row, lower=math.exp(lower), upper=math.exp(upper))
        except FitError as failure:
            return not_estimable(statistic, str(failure), **fields)
        except OverflowError:
            return not_estimable(statistic, "the estimate has no finite interval", **fields)
        if row.value is None or not by_likelihood:
            return row
        if self.sample.imputations > 1:
            return replace(row, note="After imputation, the p-value of a single estimate is from a Wald test.")
        test = self.likelihood_test(statistic, contrast[None])
        return replace(row, p=test.p, note=test.note.replace("Not estimable", "No likelihood-ratio test"))

    def wald_test(self, statistic: Statistic, contrasts: Floats, reason: str, **fields: Any) -> Result:
        """A chi-square test of as much of a hypothesis as is estimable, or F where the model has degrees of freedom.

        The row's `df` is that of the chi-square, or the denominator's of F.
        """
        weights = self.basis.contrast(self.basis.testable(contrasts))
        if not len(weights):
            return not_estimable(statistic, reason, **fields)
        estimates, covariance = weights @ self.fit.coefficients, weights @ self.fit.covariance @ weights.T
        if self._collapsed(weights):
            return not_estimable(statistic, "there is too little variation for a robust test", **fields)
        errors = np.sqrt(np.diag(covariance))
        value = float(estimates / errors @ np.linalg.solve(covariance / np.outer(errors, errors), estimates / errors))
        count, df, pooling = len(weights), self._df(weights), Pooling("joint", estimates, covariance)
        if df is None:
            return Result(statistic.name, value, p=chi_square_p(value, count), df=count, pooling=pooling, **fields)
        return Result(statistic.name, value / count, p=f_p(value / count, count, df), df=df, pooling=pooling, **fields)

    def likelihood_test(self, statistic: Statistic, contrasts: Floats, reason: str = "", **fields: Any) -> Result:
        try:
            value, df = self.likelihood_ratio(contrasts)
        except FitError as failure:
            return not_estimable(statistic, f"in the model without the term, {failure}", **fields)
        if not df:
            return not_estimable(statistic, reason, **fields)
        return Result(statistic.name, value, p=chi_square_p(value, df), df=df, pooling=Pooling("chi_square"), **fields)

    def likelihood_ratio(self, contrasts: Floats, smaller: tuple[str, ...] | None = None) -> tuple[float, int]:
        """The chi-square for the hypothesis that these contrasts are zero, and its degrees of freedom.

        `smaller` names the model of that hypothesis among the sample's `likelihoods`, so that it is fitted once.
        """
        testable = self.whole.testable(contrasts)
        if not len(testable):
            return 0.0, 0
        if self.fit.profile:
            return self.fit.profile.chi_square(self.basis.contrast(testable)), len(testable)
        known, key = ({}, ()) if smaller is None else (self.sample.likelihoods, smaller)
        if key not in known:
            matrix = restricted(self.design.matrix, contrasts)
            known[key] = _solve(self.model, self.options, self.sample, matrix)[-1].log_likelihood
        if self.fit.log_likelihood is None or (without := known[key]) is None:
            raise FitError("there is no likelihood to compare")
        gain = self.fit.log_likelihood - without
        return max(2 * gain / self.fit.dispersion, 0.0), len(testable)

    def test(self, statistic: Statistic, contrasts: Floats, reason: str, **fields: Any) -> Result:
        """The joint test that the options ask for."""
        return (self.likelihood_test if self.by_likelihood else self.wald_test)(statistic, contrasts, reason, **fields)

    @property
    def by_likelihood(self) -> bool:
        return getattr(self.options, "test", "wald") == "likelihood_ratio"

    def _df(self, weights: Floats) -> float | None:
        return self.fit.df_of(weights) if self.fit.df_of else self.fit.df

    def _collapsed(self, weights: Floats) -> bool:
        if self.fit.model_covariance is None:
            return False
        axes = np.linalg.qr(weights.T)[0].T
        ratio = np.linalg.solve(axes @ self.fit.model_covariance @ axes.T, axes @ self.fit.covariance @ axes.T)
        return bool(np.linalg.eigvals(ratio).real.min() <= 1e-10)


def fit_design(model: Regression, options: Any, sample: Sample, design: Design) -> Fitted:
    """Fit a model, setting aside any rows that it predicts perfectly. If that is all of them, nothing is estimable."""
    return Fitted(model, options, sample, design, *_solve(model, options, sample, design.matrix))


def _solve(model: Regression, options: Any, sample: Sample, matrix: Floats) -> tuple[Basis, Bools, Basis, Fit]:
    def basis_of(matrix: Floats, part: Sample) -> Basis:
        return Basis(matrix, intercept=model.intercept, strata=model.strata(part, options) if model.strata else None)

    whole = basis = basis_of(matrix, sample)
    used, part = np.ones(len(sample), dtype=bool), sample
    while True:
        try:
            return whole, used, basis, model.kernel(basis.x, part, options)
        except np.linalg.LinAlgError:
            raise FitError("the data does not determine every parameter of the model") from None
        except Separation as separation:
            if not separation.rows.any():
                raise
            used[used] = ~separation.rows
        if not used.any():
            nothing = Basis(np.zeros((1, matrix.shape[1])), intercept=False)
            return whole, used, nothing, Fit(np.empty(0), np.empty((0, 0)), 0.0)
        part = sample.take(used)
        basis = basis_of(matrix[used], part)
