"""Round numbers for the axes and bins of figures."""

import math


def round_step(span: float, most: int = 7, *, whole: bool = False) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that cuts `span` into at most `most` parts."""
    least = span / most if span > 0 else 1.0
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))
    return max(step, 1.0) if whole else step


def time_step(span: float) -> float:
    """A step that ends exactly at `span` where a natural one does, as 7 for 28 days or 6 for 24 hours."""
    natural = (1, 2, 5, 7, 6, 10, 15, 20, 12, 30, 50, 60, 100, 180, 200, 365)
    return next((float(step) for step in natural if 4 <= span / step <= 8 and span % step == 0), round_step(span))


def multiples(step: float, low: float, high: float) -> list[float]:
    """The multiples of `step` from `low` to `high`."""
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [float(f"{count * step:.14g}") for count in range(first, last + 1)]
