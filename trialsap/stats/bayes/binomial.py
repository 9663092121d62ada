"""Binomial regression with a log or identity link, and a beta prior on the risk of each arm."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from trialsap.core.columns import Floats, Ints
from trialsap.stats.bayes.draws import CHAINS, INDEPENDENT_DRAWS, Posterior, diagnose
from trialsap.stats.bayes.sampler import sample

Link = Literal["log", "identity"]


def binomial_posterior(
    link: Link, y: Floats, arm: Ints, covariates: Floats, shapes: Floats, precision: Floats, random: np.random.Generator
) -> Posterior:
    """Draws of each arm's risk at the mean covariates, on the link's scale, and then of the covariates' effects.

    `shapes` has each arm's two beta parameters. The effects are normal about zero with this `precision`, restricted
    to where every participant's risk is between 0 and 1. With no covariates the posterior is beta, and is drawn so.
    """
    arms = len(shapes)
    events = np.bincount(arm, y, arms)
    updated = shapes + np.column_stack([events, np.bincount(arm, minlength=arms) - events])
    if not covariates.shape[1]:
        size = (arms, CHAINS, INDEPENDENT_DRAWS)
        risks = np.maximum(random.beta(updated[:, :1, None], updated[:, 1:, None], size), 1e-100)
        return diagnose(np.log(risks) if link == "log" else risks)
    model = _model(
        link, y, np.column_stack([np.eye(arms)[arm], covariates - covariates.mean(axis=0)]), shapes, precision
    )
    start = updated[:, 0] / updated.sum(axis=1)
    mode, covariance = model.mode(np.r_[np.log(start) if link == "log" else start, np.zeros(len(precision))])
    return sample(model.density, mode, covariance, random)


@dataclass(frozen=True, eq=False)
class _Model:
    """A log posterior that is a sum over cells of events × log(risk) + others × log(1 − risk), less a quadratic."""

    link: Link
    x: Floats
    events: Floats
    others: Floats
    precision: Floats

    def density(self, points: Floats) -> Floats:
        size = max(50_000 // len(self.x), 16)
        logs = [self._likelihood(self.x @ points[:, at : at + size]) for at in range(0, points.shape[1], size)]
        return np.concatenate(logs) - (points * (self.precision @ points)).sum(axis=0) / 2

    def _likelihood(self, scores: Floats) -> Floats:
        with np.errstate(all="ignore"):
            if self.link == "log":
                logs = self.events @ scores + self.others @ np.log(1 - np.exp(scores))
            else:
                logs = self.events @ np.log(scores) + self.others @ np.log(1 - scores)
        return np.where(np.isfinite(logs), logs, -np.inf)

    def mode(self, start: Floats) -> tuple[Floats, Floats]:
        """A point near the mode and the curvature there. A little added to each count keeps it off the constraints."""
        little = min(0.5, len(start) / len(self.x))
        events, others = np.maximum(self.events, little), np.maximum(self.others, little)
        padded, point = _Model(self.link, self.x, events, others, self.precision), start
        for _ in range(100):
            gradient, information = padded._slope(point)
            step = np.linalg.solve(information, gradient)
            if step @ gradient < 1e-4:
                break
            tried = point[:, None] + step[:, None] * np.r_[0.5 ** np.arange(20), 0]
            point = tried[:, np.argmax(padded.density(tried))]
        return point, np.linalg.inv(information).astype(float)

    def _slope(self, point: Floats) -> tuple[Floats, Floats]:
        score = self.x @ point
        if self.link == "log":
            odds = 1 / np.expm1(-score)
            first, second = self.events - self.others * odds, self.others * odds * (1 + odds)
        else:
            first = self.events / score - self.others / (1 - score)
            second = self.events / score**2 + self.others / (1 - score) ** 2
        return self.x.T @ first - self.precision @ point, (self.x.T * second) @ self.x + self.precision


def _model(link: Link, y: Floats, design: Floats, shapes: Floats, precision: Floats) -> _Model:
    """Participants with the same row share a cell. Each arm's prior is one more, with the log link's Jacobian."""
    cells, cell = np.unique(design, axis=0, return_inverse=True)
    arms, width = len(shapes), design.shape[1]
    whole = np.zeros((width, width))
    whole[arms:, arms:] = precision
    events = np.r_[np.bincount(cell.ravel(), y), shapes[:, 0] - (link == "identity")]
    others = np.r_[np.bincount(cell.ravel(), 1 - y), shapes[:, 1] - 1]
    return _Model(link, np.vstack([cells, np.eye(arms, width)]), events, others, whole)
