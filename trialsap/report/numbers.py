"""Results as the text of cells, in one output's formats."""

from dataclasses import dataclass

from trialsap.core.results import Result
from trialsap.methods import statistics
from trialsap.methods.statistics import Statistic
from trialsap.plan.outputs.formats import Formats
from trialsap.report.rounding import bounded, digits_for, fixed, p_value, placeholder

NOT_ESTIMABLE = "NE"
NOTHING = "–"


def statistic_of(name: str) -> Statistic:
    """How a statistic is shown. One that no method declares is a plain number."""
    return statistics().get(name) or Statistic(name, name.replace("_", " ").capitalize(), "plain")


@dataclass(frozen=True)
class Numbers:
    """Writes numbers. In a shell each is a placeholder; otherwise one that does not exist is `NE`."""

    formats: Formats
    shell: bool = False

    def fixed(self, value: float | None, digits: int) -> str:
        if self.shell:
            return placeholder(digits)
        return NOT_ESTIMABLE if value is None else fixed(value, digits, thousands=self.formats.thousands)

    def count(self, value: float | None) -> str:
        """A whole number. A count that was averaged over imputations keeps one decimal."""
        return self.fixed(value, 0 if value is None or float(value).is_integer() else 1)

    def percent(self, proportion: float | None) -> str:
        """`12.5%`, from 0.125."""
        if self.shell:
            return f"{placeholder(self.formats.percent_digits)}%"
        return NOTHING if proportion is None else f"{bounded(100 * proportion, self.formats.percent_digits, 100)}%"

    def p(self, p: float | None) -> str:
        if self.shell:
            return placeholder(self.formats.p_digits, 1)
        return NOT_ESTIMABLE if p is None else p_value(p, self.formats.p_digits)

    def fields(self, row: Result) -> dict[str, str]:
        """The text of each number of a row: `value`, `lower`, `upper`, `se`, `p` and `n`."""
        texts = {name: self.on_scale(row, getattr(row, name)) for name in ("value", "lower", "upper")}
        return {**texts, "se": self.fixed(row.se, digits_for(row.se)), "p": self.p(row.p), "n": self.count(row.n)}

    def on_scale(self, row: Result, value: float | None) -> str:
        """A value or a limit of this row's statistic."""
        scale = statistic_of(row.statistic).scale
        if scale == "ratio":
            digits = self.formats.ratio_digits
            return placeholder(digits, 1) if self.shell else NOT_ESTIMABLE if value is None else bounded(value, digits)
        if scale == "proportion":
            return self.fixed(value and 100 * value, self.formats.percent_digits) + "%"
        return self.count(value) if scale == "count" else self.fixed(value, digits_for(row.se, 1))

    def estimate(self, row: Result | None) -> str:
        """`0.54 (0.35 to 0.84)`, by the `estimate` format."""
        if row is None or (row.value is None and not self.shell):
            return NOT_ESTIMABLE
        return self.formats.estimate.format_map(self.fields(row))
