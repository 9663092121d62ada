"""Draws from a posterior with one mode and few parameters, which may be cut off by constraints."""

from collections.abc import Callable, Iterator

import numpy as np

from trialsap.core.columns import Floats
from trialsap.stats.bayes.draws import CHAINS, Posterior, diagnose
from trialsap.stats.fit import FitError

EFFECTIVE_SIZE = 4000
LARGEST_R_HAT = 1.01
_PROPOSAL_DF = 10
_WALKERS = 64

Density = Callable[[Floats], Floats]
"""The log density of each column of parameters, minus infinity where it breaks a constraint."""


def sample(density: Density, mode: Floats, covariance: Floats, random: np.random.Generator) -> Posterior:
    """Draws until every parameter has an effective size of 4,000 and an R-hat of at most 1.01, or fails.

    Independence Metropolis serves where a multivariate t can be fitted to the posterior, and a random walk elsewhere.
    """
    proposal = _fit_proposal(density, mode, covariance, random)
    samplers = [_walk(density, mode, covariance, random)]
    if proposal:
        samplers.insert(0, _independent(density, mode, *proposal, random))
    for sampler in samplers:
        batches = []
        for batch in sampler:
            batches.append(batch)
            posterior = diagnose(np.concatenate(batches, axis=2))
            if posterior.effective_size >= EFFECTIVE_SIZE and posterior.r_hat <= LARGEST_R_HAT:
                return posterior
    raise FitError(
        f"the sampler reached an effective sample size of {posterior.effective_size:,.0f} and an R-hat of "
        f"{posterior.r_hat:.3f}, where {EFFECTIVE_SIZE:,} and {LARGEST_R_HAT} are required"
    )


def _propose(
    density: Density, centre: Floats, root: Floats, count: int, random: np.random.Generator
) -> tuple[Floats, Floats]:
    """Draws from a multivariate t, and their log importance weights."""
    scores = random.standard_normal((len(centre), count)) / np.sqrt(
        random.chisquare(_PROPOSAL_DF, count) / _PROPOSAL_DF
    )
    points = centre[:, None] + root @ scores
    offered = -(_PROPOSAL_DF + len(centre)) / 2 * np.log1p((scores**2).sum(axis=0) / _PROPOSAL_DF)
    return points, density(points) - offered


def _fit_proposal(
    density: Density, centre: Floats, covariance: Floats, random: np.random.Generator
) -> tuple[Floats, Floats] | None:
    """The centre and root of a t that is refitted to its own weighted draws, or None if a tenth of them never tell."""
    count = 2000 + 200 * len(centre)
    for _ in range(4):
        points, logs = _propose(density, centre, _root(covariance), count, random)
        if not np.isfinite(logs.max()):
            return None
        weights = np.exp(logs - logs.max())
        weights /= weights.sum()
        size = 1 / float(weights @ weights)
        trust = size / (size + 5 * len(centre))
        centre = centre + trust * (points @ weights - centre)
        apart = points - centre[:, None]
        covariance = covariance + trust * ((apart * weights) @ apart.T - covariance)
        if size > count / 2:
            break
    return (centre, _root(covariance)) if size > count / 10 else None


def _independent(
    density: Density, mode: Floats, centre: Floats, root: Floats, random: np.random.Generator
) -> Iterator[Floats]:
    """Batches of independence Metropolis (Tierney 1994). Each chain starts at a proposal and drops 200 steps."""
    states, weights, dropped = np.tile(mode, (CHAINS, 1)), [-np.inf] * CHAINS, 200
    for steps in (6000, 6000, 12_000, 24_000):
        batch = np.empty((len(mode), CHAINS, steps))
        for chain in range(CHAINS):
            points, logs = _propose(density, centre, root, steps + dropped, random)
            hurdles = logs + random.standard_exponential(len(logs))
            taken, current, weight = [], 0, weights[chain]
            for place, (log, hurdle) in enumerate(zip(logs.tolist(), hurdles.tolist(), strict=True), 1):
                if hurdle > weight:
                    current, weight = place, log
                taken.append(current)
            batch[:, chain] = np.column_stack([states[chain], points])[:, taken[dropped:]]
            states[chain], weights[chain] = batch[:, chain, -1], weight
        dropped = 0
        yield batch


def _walk(density: Density, mode: Floats, covariance: Floats, random: np.random.Generator) -> Iterator[Floats]:
    """Batches of Metropolis steps along each axis of a covariance that is learnt while the chains warm up."""
    points = np.tile(mode[:, None], _WALKERS)
    logs = density(points)

    def sweeps(count: int, root: Floats) -> Floats:
        kept = np.empty((*points.shape, count))
        for sweep in range(count):
            strides = 2.4 * random.standard_normal(points.shape)
            slack = random.standard_exponential(points.shape)
            for axis, direction in enumerate(root.T):
                offered = points + direction[:, None] * strides[axis]
                offered_logs = density(offered)
                taken = offered_logs + slack[axis] > logs
                np.copyto(points, offered, where=taken)
                np.copyto(logs, offered_logs, where=taken)
            kept[:, :, sweep] = points
        return kept

    for count in (20, 20, 40, 80):
        warm = sweeps(count, _root(covariance))[:, :, count // 2 :]
        covariance = np.atleast_2d(np.cov(warm.reshape(len(mode), -1))) + 1e-3 * covariance
    for count in (600, 300, 300, 600, 1200, 1800):
        yield sweeps(count, _root(covariance))


def _root(covariance: Floats) -> Floats:
    """The square root whose axes lie nearest to the parameters' own, along which constraints tend to run."""
    sds = np.sqrt(np.diag(covariance))
    sizes, directions = np.linalg.eigh(covariance / np.outer(sds, sds))
    return sds[:, None] * ((directions * np.sqrt(np.maximum(sizes, 1e-12))) @ directions.T)
