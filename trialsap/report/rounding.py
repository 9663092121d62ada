"""Numbers as text. This is the only place where a number is rounded."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal

MINUS = "−"
_WIDE = Context(prec=400)


def fixed(value: float, digits: int, *, thousands: bool = True) -> str:
    """`value` with `digits` decimals, rounded half away from zero.

    Binary error is taken off first: a value within a millionth of the last digit of a half counts as that half.
    """
    if math.isinf(value):
        return "∞" if value > 0 else f"{MINUS}∞"
    exact = Decimal(repr(float(value))).quantize(Decimal(1).scaleb(-digits - 7), ROUND_HALF_UP, _WIDE)
    rounded = exact.quantize(Decimal(1).scaleb(-digits), ROUND_HALF_UP, _WIDE)
    text = format(rounded.copy_abs(), ",f" if thousands else "f")
    return MINUS + text if rounded < 0 else text


def bounded(value: float, digits: int, top: float | None = None, *, thousands: bool = True) -> str:
    """As `fixed`, but a value above 0 is never written as 0, nor one below `top` as `top`: `<0.1`, `>99.9`."""
    text, step = fixed(value, digits, thousands=thousands), 10.0**-digits
    if value > 0 and text == fixed(0, digits):
        return f"<{fixed(step, digits)}"
    if top is not None and value < top * (1 - 1e-12) and text == fixed(top, digits):
        return f">{fixed(top - step, digits)}"
    return text


def p_value(p: float, digits: int) -> str:
    """`0.042`, or `<0.001` for anything below the last digit."""
    smallest = 10.0**-digits
    return f"<{fixed(smallest, digits)}" if p < smallest * (1 - 1e-9) else fixed(p, digits)


def digits_for(spread: float | None, least: int = 0) -> int:
    """The decimals that show `spread` with two significant digits, but at least `least`."""
    if not spread or not math.isfinite(spread):
        return max(least, 1)
    return min(max(least, 1 - math.floor(math.log10(abs(spread)) + 1e-9)), 20)


def placeholder(digits: int, whole: int = 2) -> str:
    """What stands for a number in a shell: `xx.x`."""
    return "x" * whole + ("." + "x" * digits if digits else "")
