"""From a sample to the posterior of its coefficients."""

import numpy as np
from scipy.linalg import block_diag

from trialsap.core.columns import Floats
from trialsap.methods.bayes.options import Bayesian, BetaPrior, NormalPrior, shapes
from trialsap.methods.bayes.rows import Coefficients
from trialsap.methods.entry import Sample
from trialsap.methods.regression.design import ARM, Design, Factor, design_of
from trialsap.stats.bayes.binomial import Link, binomial_posterior
from trialsap.stats.bayes.linear import linear_posterior
from trialsap.stats.fit import FitError
from trialsap.stats.regression.basis import Basis

COVARIATE_SD = {"log": 2.5, "identity": 1.0}
"""The SD of the prior on each level's effect, and on the effect of one SD of a number."""


def binomial(link: Link, sample: Sample, options: Bayesian, prior: dict[str, BetaPrior], name: str) -> Coefficients:
    design, _ = _design(sample, options)
    blocks = [_block(factor) for key, factor in design.factors.items() if key != ARM]
    terms = [term for names, _, _ in blocks for term in names]
    posterior = binomial_posterior(
        link,
        sample.outcome["variable"].values,
        sample.arm.values.astype(np.intp),
        np.hstack([np.empty((len(sample), 0)), *(columns for _, columns, _ in blocks)]),
        np.array([shapes(prior, arm) for arm in sample.arms]),
        block_diag(np.empty((0, 0)), *(precision for _, _, precision in blocks)) / COVARIATE_SD[link] ** 2,
        sample.random("posterior", name),
    )
    risks, effects = np.split(posterior.draws, [len(sample.arms)])
    draws = {(sample.arms[code], ""): risks[code] - risks[sample.control] for code in sample.treated}
    draws |= {("", term): effect for term, effect in zip(terms, effects, strict=True)}
    return Coefficients(draws, posterior.r_hat, posterior.effective_size)


def linear(sample: Sample, options: Bayesian, prior: NormalPrior, name: str) -> Coefficients:
    """A covariate's term that the others determine has no posterior under a flat prior, and no row."""
    design, basis = _design(sample, options)
    arms = len(sample.treated)
    x, y = basis.x * np.r_[1, basis.scale[basis.kept]], sample.outcome["variable"].values
    posterior = linear_posterior(x, y, range(1, arms + 1), prior.normal, sample.random("posterior", name))
    keys = [*((sample.arms[code], "") for code in sample.treated), *(("", term) for term in design.names[arms:])]
    estimable = basis.estimable(np.eye(len(keys)))
    draws = {keys[column]: posterior.draws[place] for place, column in enumerate(basis.kept, 1) if estimable[column]}
    return Coefficients(draws, posterior.r_hat, posterior.effective_size)


def _design(sample: Sample, options: Bayesian) -> tuple[Design, Basis]:
    """Refuses an effect on which the data is silent, as its posterior would be only the prior."""
    for code, arm in enumerate(sample.arms):
        if not (sample.arm.values == code).any():
            raise FitError(f"nobody in {arm} can be analysed")
    design = design_of(sample, options.adjust)
    basis = Basis(design.matrix)
    if not basis.estimable(design.columns((ARM,))).all():
        raise FitError("the arm cannot be told apart from the covariates")
    return design, basis


def _block(factor: Factor) -> tuple[list[str], Floats, Floats]:
    """A covariate's terms that vary, their columns, and their prior precision for a unit SD.

    Every level has its own independent effect, so the prior does not depend on which is the reference.
    """
    columns = factor.encode(factor.values)
    varies = np.ptp(columns, axis=0) > 0
    names, columns = [name for name, kept in zip(factor.names, varies, strict=True) if kept], columns[:, varies]
    precision = np.eye(len(names)) - 1 / (len(names) + 1) if factor.levels else np.diag(columns.var(axis=0))
    return names, columns, precision
