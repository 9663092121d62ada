"""The root of a monotone function."""

from collections.abc import Callable

from trialsap.stats.fit import FitError


def solve(rising: Callable[[float], float], guess: float = 0.0, step: float = 1.0) -> float:
    """Where a continuous increasing function is zero, to about 1e-12 of `step`, by Brent's method.

    The search moves out from `guess` in steps that double, and raises `FitError` if the sign never changes.
    """
    from scipy.optimize import brentq

    low, high = _bracket(rising, guess, step)
    try:
        return float(brentq(rising, low, high, xtol=1e-12 * step, maxiter=200))
    except (RuntimeError, ValueError):
        raise FitError("the search for a solution did not converge") from None


def _bracket(rising: Callable[[float], float], near: float, step: float) -> tuple[float, float]:
    at_near = rising(near)
    step = step if at_near < 0 else -step
    for _ in range(60):
        far = near + step
        at_far = rising(far)
        if at_near < 0 <= at_far:
            return near, far
        if at_far < 0 <= at_near:
            return far, near
        near, at_near, step = far, at_far, 2 * step
    raise FitError("the equation has no finite solution")
