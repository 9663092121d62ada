"""The statistics that several methods share, with what a table needs to show them."""

from dataclasses import dataclass
from typing import Literal

Scale = Literal["ratio", "proportion", "outcome", "count", "plain", "test"]


@dataclass(frozen=True)
class Statistic:
    """A value of the `statistic` column.

    | scale | the value is |
    |---|---|
    | `ratio` | positive, with 1 for no effect; `se` is that of its logarithm |
    | `proportion` | a risk, a probability or a difference of risks; a table may show it as a percentage |
    | `outcome` | in the outcome's own unit |
    | `count`, `plain` | a whole number; any other number |
    | `test` | a test statistic, of which a table shows the p-value |

    `lower_means` ends the sentence "A value below 1 (or 0) means ... than control"; empty if there is no direction.
    `per_arm` marks a description of each arm, as against a comparison with control.
    `detail` marks what a table of effects shows only when asked. `{term}` in `label` stands for the row's term.
    """

    name: str
    label: str
    scale: Scale
    lower_means: str = ""
    per_arm: bool = False
    detail: bool = False


RISK_RATIO = Statistic("risk_ratio", "Risk ratio", "ratio", "a lower risk")
RISK_DIFFERENCE = Statistic("risk_difference", "Risk difference", "proportion", "a lower risk")
ODDS_RATIO = Statistic("odds_ratio", "Odds ratio", "ratio", "lower odds")
RATE_RATIO = Statistic("rate_ratio", "Rate ratio", "ratio", "a lower rate")
HAZARD_RATIO = Statistic("hazard_ratio", "Hazard ratio", "ratio", "a lower hazard")
MEAN_DIFFERENCE = Statistic("mean_difference", "Mean difference", "outcome", "a lower mean")
MEAN_RATIO = Statistic("mean_ratio", "Ratio of means", "ratio", "a lower mean")
GEOMETRIC_MEAN_RATIO = Statistic("geometric_mean_ratio", "Ratio of geometric means", "ratio", "a lower geometric mean")
RISK = Statistic("risk", "Risk", "proportion", per_arm=True)
MEDIAN = Statistic("median", "Median", "outcome", per_arm=True)
TEST = Statistic("test", "Test", "test")
INTERACTION = Statistic("interaction", "Interaction", "test")
NON_INFERIORITY = Statistic("non_inferiority", "Non-inferiority", "count")
SELECTED = Statistic("selected", "Selected", "count", detail=True)
NORMALITY = Statistic("normality", "Normality of residuals (Anderson-Darling)", "test", detail=True)
PROPORTIONAL_HAZARDS = Statistic("proportional_hazards", "Proportional hazards", "test", detail=True)
PROPORTIONAL_ODDS = Statistic("proportional_odds", "Proportional odds", "test", detail=True)
MISSING_INFORMATION = Statistic("missing_information", "Fraction of missing information", "plain", detail=True)
MONTE_CARLO_ERROR = Statistic("monte_carlo_error", "Monte Carlo error", "plain", detail=True)
NOT_IMPUTED = Statistic("not_imputed", "Imputation", "count", detail=True)
TIPPING_POINT = Statistic("tipping_point", "Tipping point", "plain", detail=True)
ASSUMED_EVENTS = Statistic("assumed_events", "Missing values counted as events", "count", per_arm=True, detail=True)

COMMON = tuple(value for value in list(vars().values()) if isinstance(value, Statistic))
