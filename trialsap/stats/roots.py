"""The root of a monotone function, without the cost of importing scipy.optimize."""

import math
from collections.abc import Callable

from trialsap.stats.fit import FitError


def solve(rising: Callable[[float], float], guess: float = 0.0, step: float = 1.0) -> float:
    """Where a continuous increasing function is zero, to about 1e-11 of `step`, by Ridders' method.

    The search moves out from `guess` in steps that double, and raises `FitError` if the sign never changes.
    """
    a, fa, b, fb = _bracket(rising, guess, step)
    last = math.inf
    for _ in range(100):
        if fa == 0 or fb == 0:
            return a if fa == 0 else b
        middle = (a + b) / 2
        at_middle = rising(middle)
        shift = at_middle / math.hypot(at_middle, math.sqrt(-fa) * math.sqrt(fb))
        x = middle - (middle - a) * shift
        fx = rising(x)
        if math.isnan(fx):
            break
        if fx == 0 or abs(x - last) <= 1e-11 * step + 1e-15 * abs(x):
            return x
        last = x
        for point, value in ((middle, at_middle), (x, fx)):
            if a < point < b:
                a, fa, b, fb = (point, value, b, fb) if value < 0 else (a, fa, point, value)
    raise FitError("the search for a solution did not converge")


def _bracket(rising: Callable[[float], float], near: float, step: float) -> tuple[float, float, float, float]:
    at_near = rising(near)
    step = step if at_near < 0 else -step
    for _ in range(60):
        far = near + step
        at_far = rising(far)
        if at_near < 0 <= at_far:
            return near, at_near, far, at_far
        if at_far < 0 <= at_near:
            return far, at_far, near, at_near
        near, at_near, step = far, at_far, 2 * step
    raise FitError("the equation has no finite solution")
