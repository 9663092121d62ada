"""Sample size and power of a comparison of two arms at one analysis.

`n` is the size of the control arm, `allocation` the treated for each control, and `tail` the one-sided level.
Power counts only the tail in the direction of the effect.
"""

import math
from dataclasses import dataclass

from scipy import special

from trialsap.stats.means import noncentral_t_above
from trialsap.stats.roots import solve


@dataclass(frozen=True)
class Comparison:
    """An effect at `distance` from the null, whose estimate has variance `null` / n there and `variance` / n here.

    `correction` / n is taken from the distance, for continuity. `arms` * n - 2 are the degrees of freedom of a t test.
    """

    distance: float
    null: float
    variance: float
    correction: float = 0.0
    arms: float | None = None

    def power(self, n: float, tail: float) -> float:
        shift = (self.distance - self.correction / n) * math.sqrt(n / self.variance)
        if self.arms is None:
            return float(special.ndtr(shift + special.ndtri(tail) * math.sqrt(self.null / self.variance)))
        df = max(self.arms * n - 2, 1.0)
        return noncentral_t_above(-float(special.stdtrit(df, tail)), df, shift)

    def size(self, power: float, tail: float) -> float:
        """The unrounded `n` that gives this power, and a t test at least one degree of freedom."""
        spread = special.ndtri(power) * math.sqrt(self.variance) - special.ndtri(tail) * math.sqrt(self.null)
        root = (spread + math.sqrt(spread**2 + 4 * self.distance * self.correction)) / (2 * self.distance)
        if self.arms is None:
            return float(root**2)
        log_n = solve(lambda log_n: self.power(math.exp(log_n), tail) - power, 2 * math.log(root), 0.1)
        return max(math.exp(log_n), 3 / self.arms)


def two_proportions(control: float, treated: float, allocation: float, continuity: bool, margin: float) -> Comparison:
    """Pearson's test, with the correction of Fleiss, Tytun and Ury (1980); with a margin, Blackwelder's (1982)."""
    variance = control * (1 - control) + treated * (1 - treated) / allocation
    pooled = (control + allocation * treated) / (1 + allocation)
    null = variance if margin else pooled * (1 - pooled) * (1 + 1 / allocation)
    return Comparison(abs(treated - control - margin), null, variance, (1 + 1 / allocation) / 2 * continuity)


def two_means(distance: float, sd: float, allocation: float, t: bool) -> Comparison:
    """Student's t test, or the normal formula."""
    variance = sd * sd * (1 + 1 / allocation)
    return Comparison(abs(distance), variance, variance, arms=1 + allocation if t else None)


def two_hazards(log_ratio: float, allocation: float, risk: float) -> Comparison:
    """The log-rank test by Schoenfeld's (1983) formula, where a share `risk` of both arms together has the event."""
    variance = (1 + 1 / allocation) / risk
    return Comparison(abs(log_ratio), variance, variance)
