"""Restricted maximum likelihood by Newton's method (Wolfinger, Tobias and Sall 1994).

Participants who were measured on the same occasions share a covariance matrix, so each step inverts it once.
"""

import math
from dataclasses import dataclass

import numpy as np

from trialsap.core.columns import Floats, Ints
from trialsap.stats.fit import FitError
from trialsap.stats.repeated.structures import Correlated, Covariance, Independent, Structure, Unstructured

MOST_UNSTRUCTURED = 30
SINGULAR = "the covariance of a participant's values is singular or cannot be estimated from these data"


@dataclass(frozen=True, eq=False)
class Reml:
    """A fitted model. Deviances are -2 times the restricted log likelihood, with its constant.

    `parameters` are a variance and a correlation, or the covariance of each of `pairs` of occasions. With one row
    for each participant the correlation is left out. `slopes` are the derivatives of `covariance` in the parameters,
    and `adjusted` is Kenward and Roger's covariance, without their term in second derivatives.
    `residuals` are scaled by the inverse Cholesky factor of each participant's covariance.
    """

    coefficients: Floats
    covariance: Floats
    adjusted: Floats
    slopes: Floats
    parameters: Floats
    parameter_covariance: Floats
    pairs: Ints | None
    deviance: float
    independent_deviance: float
    log_likelihood: float | None
    fitted: Floats
    residuals: Floats


@dataclass(frozen=True, eq=False)
class _Pattern:
    """Those measured on the same `occasions`. `data` is occasion x block x column, with the outcome last.

    The blocks have the cross-products of the participants' own rows, and are never more than those need.
    """

    occasions: Ints
    rows: Ints
    data: Floats


@dataclass(frozen=True, eq=False)
class _Point:
    """The generalised least squares fit at one value of the parameters, with a list item for each pattern."""

    parameters: Floats
    restricted: bool
    deviance: float
    coefficients: Floats
    covariance: Floats
    whiteners: list[Floats]
    derivatives: list[Floats]
    weighted: list[Floats]


def fit_reml(
    design: Floats,
    outcome: Floats,
    participant: Ints,
    occasion: Ints,
    covariance: Covariance,
    *,
    likelihood: bool = False,
) -> Reml:
    """Fit a full-rank `design` to rows in order of participant and occasion. Occasions count from 0.

    With `likelihood` the unrestricted likelihood is maximised too, as only that compares different designs.
    """
    n, p = design.shape
    if n <= p:
        raise FitError("there are no more values than coefficients")
    basis, triangle = np.linalg.qr(design)
    least_squares = basis.T @ outcome
    residuals = outcome - basis @ least_squares
    scale = math.sqrt(residuals @ residuals / (n - p))
    if scale <= 1e-10 * np.abs(outcome).max():
        raise FitError("the outcome does not vary about the model")
    patterns = _patterns(np.column_stack([basis, residuals / scale]), participant, occasion)
    structure = _structure(covariance, patterns)
    point, information, slopes = _maximise(structure, patterns, structure.start(residuals / scale, occasion))
    log_likelihood = None
    if likelihood:
        deviance = _maximise(structure, patterns, point.parameters, restricted=False)[0].deviance
        log_likelihood = -(deviance + n * math.log(2 * math.pi * scale**2)) / 2

    # The fit used an orthonormal design and an outcome of unit variance; now return to the caller's units.
    back = np.linalg.inv(triangle).astype(float) * scale
    pairs = structure.pairs if isinstance(structure, Unstructured) else None
    units = np.full(len(point.parameters), scale**2)
    if isinstance(structure, Correlated):
        units[1] = 1.0
    uncertainty = np.linalg.inv(information).astype(float)
    constant = (n - p) * math.log(2 * math.pi * scale**2) + 2 * float(np.log(np.abs(np.diag(triangle))).sum())
    coefficients = back @ (least_squares / scale + point.coefficients)
    fitted = design @ coefficients
    scaled = np.empty(n)
    for pattern, whitener in zip(patterns, point.whiteners, strict=True):
        scaled[pattern.rows] = (outcome - fitted)[pattern.rows] @ whitener.T / scale
    spread = back @ point.covariance
    return Reml(
        coefficients,
        spread @ back.T,
        back @ _kenward_roger(point, slopes, uncertainty) @ back.T,
        spread @ slopes @ spread.T / units[:, None, None],
        point.parameters * units,
        uncertainty * np.outer(units, units),
        pairs,
        point.deviance + constant,
        n - p + constant,
        log_likelihood,
        fitted,
        scaled,
    )


def _patterns(data: Floats, participant: Ints, occasion: Ints) -> list[_Pattern]:
    starts = np.flatnonzero(np.diff(participant, prepend=participant[0] - 1))
    sizes = np.diff(starts, append=len(participant))
    patterns = []
    for size in np.unique(sizes):
        rows = starts[sizes == size, None] + np.arange(size)
        if (np.diff(occasion[rows]) <= 0).any():
            raise FitError("a participant has two values at one time")
        kinds, kind = np.unique(occasion[rows], axis=0, return_inverse=True)
        for index, occasions in enumerate(kinds):
            own = rows[kind.ravel() == index]
            blocks = data[own].reshape(len(own), -1)
            if len(own) > blocks.shape[1]:
                blocks = np.linalg.qr(blocks, mode="r")
            patterns.append(_Pattern(occasions, own, blocks.reshape(len(blocks), size, -1).transpose(1, 0, 2).copy()))
    return patterns


def _structure(covariance: Covariance, patterns: list[_Pattern]) -> Structure:
    if covariance != "unstructured":
        return Correlated(decays=covariance == "ar1") if len(patterns[-1].occasions) > 1 else Independent()
    count = len({int(a) for pattern in patterns for a in pattern.occasions})
    if count > MOST_UNSTRUCTURED:
        raise FitError(f"{count:,} distinct times are too many for an unstructured covariance")
    pairs = {(a, b) for pattern in patterns for a in pattern.occasions for b in pattern.occasions if a >= b}
    return Unstructured(np.array(sorted(pairs)))


def _mixed(matrix: Floats, data: Floats) -> Floats:
    """`matrix` applied to the occasions of every block, as rows x columns."""
    return (matrix @ data.reshape(matrix.shape[-1], -1)).reshape(*matrix.shape[:-2], -1, data.shape[-1])


def _point(structure: Structure, patterns: list[_Pattern], parameters: Floats, restricted: bool) -> _Point | None:
    """None where a covariance matrix is not positive definite."""
    width = patterns[0].data.shape[-1]
    products, log_determinant = np.zeros((width, width)), 0.0
    whiteners, derivatives, weighted = [], [], []
    try:
        for pattern in patterns:
            matrix, first = structure.derivatives(parameters, pattern.occasions)
            factor = np.linalg.cholesky(matrix)
            if (factor.diagonal() ** 2 < 1e-10 * np.maximum(matrix.diagonal(), 1e-3)).any():
                return None
            whitener = np.linalg.inv(factor)
            white = _mixed(whitener, pattern.data)
            products += white.T @ white
            log_determinant += 2 * len(pattern.rows) * np.log(factor.diagonal()).sum()
            whiteners.append(whitener)
            derivatives.append(first)
            weighted.append(_mixed(whitener.T, white))
        diagonal = np.linalg.cholesky(products).diagonal()
    except np.linalg.LinAlgError:
        return None
    covariance = np.linalg.inv(products[:-1, :-1]).astype(float)
    deviance = float(log_determinant + 2 * restricted * np.log(diagonal[:-1]).sum() + diagonal[-1] ** 2)
    return _Point(
        parameters, restricted, deviance, covariance @ products[:-1, -1], covariance, whiteners, derivatives, weighted
    )


def _derivatives(
    structure: Structure, patterns: list[_Pattern], point: _Point
) -> tuple[Floats, Floats, Floats, Floats]:
    """The score, the observed and expected information, and X'V⁻¹ (dV) V⁻¹X for each parameter."""
    count, width = len(point.parameters), len(point.coefficients) + 1
    uncertainty = point.covariance * point.restricted
    to_residual = np.append(-point.coefficients, 1.0)
    score, products = np.zeros(count), np.zeros((count, width, width))
    expected, empirical, curvature = np.zeros((3, count, count))
    for pattern, whitener, first, weighted in zip(
        patterns, point.whiteners, point.derivatives, point.weighted, strict=True
    ):
        size, inverse = len(whitener), whitener.T @ whitener
        design, residuals = weighted[:, :-1], (weighted @ to_residual).reshape(size, -1)
        leverage = (design @ uncertainty).reshape(size, -1) @ design.reshape(size, -1).T
        squares, total = residuals @ residuals.T, len(pattern.rows) * inverse
        excess = squares + leverage - total
        right = (first @ inverse).reshape(count, -1).T
        score += first.reshape(count, -1) @ excess.ravel() / 2
        expected += ((total - 2 * leverage) @ first).reshape(count, -1) @ right / 2
        empirical += (squares @ first).reshape(count, -1) @ right
        curvature += structure.curvature(point.parameters, pattern.occasions, excess) / 2
        products += weighted.T @ _mixed(first, weighted)
    slopes, shifts = products[:, :-1, :-1], (products @ to_residual)[:, :-1]
    scaled = uncertainty @ slopes
    expected += scaled.reshape(count, -1) @ scaled.transpose(0, 2, 1).reshape(count, -1).T / 2
    observed = empirical - shifts @ point.covariance @ shifts.T - expected - curvature
    return score, observed, expected, slopes


def _positive(information: Floats) -> bool:
    diagonal = information.diagonal()
    if (diagonal <= 1e-10).any():
        return False
    return bool(np.linalg.eigvalsh(information / np.sqrt(np.outer(diagonal, diagonal)))[0] > 1e-12)


def _maximise(
    structure: Structure, patterns: list[_Pattern], start: Floats, restricted: bool = True
) -> tuple[_Point, Floats, Floats]:
    """Fisher scoring, then Newton's steps once near the maximum. Gives the observed information and slopes there."""
    point = _point(structure, patterns, start, restricted)
    if point is None:
        raise FitError(SINGULAR)
    for iteration in range(100):
        score, observed, expected, slopes = _derivatives(structure, patterns, point)
        if not _positive(expected):
            raise FitError(SINGULAR)
        step = np.linalg.solve(expected, score)
        if (iteration > 3 or step @ score < 1) and _positive(observed):
            step = np.linalg.solve(observed, score)
            if step @ score < 1e-14:
                return point, observed, slopes
        for _ in range(30):
            trial = _point(structure, patterns, point.parameters + step, restricted)
            if trial is not None and trial.deviance <= point.deviance + 1e-11 * (1 + abs(point.deviance)):
                break
            step = step / 2
        else:
            raise FitError(SINGULAR)
        point = trial
    raise FitError("the model did not converge")


def _kenward_roger(point: _Point, slopes: Floats, uncertainty: Floats) -> Floats:
    """The covariance of the coefficients, allowing for the parameters being estimated (Kenward and Roger 1997)."""
    covariance = point.covariance
    inflation = -(slopes @ covariance @ np.tensordot(uncertainty, slopes, 1)).sum(axis=0)
    for whitener, first, weighted in zip(point.whiteners, point.derivatives, point.weighted, strict=True):
        middle = (first @ (whitener.T @ whitener) @ np.tensordot(uncertainty, first, 1)).sum(axis=0)
        inflation += (weighted.T @ _mixed(middle, weighted))[:-1, :-1]
    return covariance + 2 * covariance @ inflation @ covariance
