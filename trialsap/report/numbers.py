"""Results as the text of cells, in one output's formats."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from trialsap.core.results import Result
from trialsap.core.wording import capitalised, number_text
from trialsap.methods import statistics
from trialsap.methods.statistics import MISSING_INFORMATION, MONTE_CARLO_ERROR, NON_INFERIORITY, Scale, Statistic
from trialsap.plan.outputs.formats import Formats
from trialsap.plan.outputs.templates import fill
from trialsap.report.rounding import MINUS, bounded, digits_for, fixed, p_value, placeholder

NOT_ESTIMABLE = "NE"
NOT_RUN = "Not run"
NOTHING = "–"
_SIMULATED = ("probability_below", "probability_above", "probability_cost_effective")
"""Shares of random draws, which cannot show that a probability is exactly 0 or 1."""
_ABSENT = {"not_triggered": NOT_RUN, "withheld": "Withheld"}


def statistic_of(name: str) -> Statistic:
    """How a statistic is shown. One that no method declares is a plain number, unless it counts."""
    counts = name in ("n", "missing", "events", "competing_events", "count")
    plain: Scale = "outcome" if name in ("mean", "sd", "q1", "q3", "min", "max") else "plain"
    return statistics().get(name) or Statistic(name, capitalised(name.replace("_", " ")), "count" if counts else plain)


def absence(row: Result | None) -> str:
    """What stands in place of a result that has no number."""
    return _ABSENT.get(row.status, NOT_ESTIMABLE) if row else NOT_ESTIMABLE


def sensible_digits(spread: float | None) -> int:
    """Decimals for numbers with this spread: at least one, unless the spread is in the hundreds."""
    return digits_for(spread, 0 if spread and spread >= 100 else 1)


@dataclass(frozen=True)
class Numbers:
    """Writes numbers. In a shell each is a placeholder; otherwise one that does not exist is `NE`.

    `spreads` holds a typical standard error by outcome and statistic, so that like estimates get like decimals.
    `variables` holds each outcome's variable, whose decimals it takes. On the scale of a `binary` outcome, an
    estimate is a proportion.
    """

    formats: Formats
    shell: bool = False
    spreads: Mapping[tuple[str, str], float] = field(default_factory=dict)
    variables: Mapping[str, str] = field(default_factory=dict)
    binary: Collection[str] = ()

    def _statistic(self, row: Result) -> Statistic:
        statistic = statistic_of(row.statistic)
        in_risks = statistic.scale == "outcome" and row.outcome in self.binary and (row.method or statistic.lower_means)
        return replace(statistic, scale="proportion") if in_risks else statistic

    def fixed(self, value: float | None, digits: int) -> str:
        if self.shell:
            return placeholder(digits)
        return NOT_ESTIMABLE if value is None else fixed(value, digits, thousands=self.formats.thousands)

    def count(self, value: float | None) -> str:
        """A whole number. A count that was averaged over imputations keeps one decimal."""
        return self.fixed(value, 0 if value is None or abs(value - round(value)) < 1e-9 else 1)

    def percent(self, proportion: float | None) -> str:
        """`12.5%`, from 0.125."""
        if self.shell:
            return f"{placeholder(self.formats.percent_digits)}%"
        return NOTHING if proportion is None else f"{bounded(100 * proportion, self.formats.percent_digits, 100)}%"

    def share(self, template: str, count: float | None, of: float | None) -> str:
        """A template of `{n}`, `{N}` and `{percent}`."""
        percent = self.percent(count / of if of and count is not None else None)
        return fill(template, {"n": self.count(count), "N": self.count(of), "percent": percent}.__getitem__)

    def p(self, p: float | None) -> str:
        if self.shell:
            return placeholder(self.formats.p_digits, 1)
        return NOT_ESTIMABLE if p is None else p_value(p, self.formats.p_digits)

    def stated_digits(self, *names: str | None) -> int | None:
        """The decimals that `formats.digits` gives to the first of these names that it has."""
        return next((self.formats.digits[name] for name in names if name in self.formats.digits), None)

    def fields(self, row: Result) -> dict[str, str]:
        """The text of each number of a row: `value`, `lower`, `upper`, `se`, `p`, `n`, `df` and `confidence`."""
        texts = {name: self.on_scale(row, getattr(row, name)) for name in ("value", "lower", "upper")}
        scale = self._statistic(row).scale
        if scale == "ratio" and row.upper is None and row.lower is not None:
            texts["upper"] = "∞"
        if not self.shell and "text" in row.series:
            texts["value"] = row.series["text"]
        se = self.on_scale(row, row.se) if scale == "proportion" else self.fixed(row.se, self._se_digits(row))
        confidence = f"{100 * (row.confidence or 0.95):g}%"
        return {
            **texts,
            "se": se,
            "p": self.p(row.p),
            "n": self.count(row.n),
            "df": self.count(row.df),
            "confidence": confidence,
        }

    def on_scale(self, row: Result, value: float | None) -> str:
        """A value or a limit of this row's statistic. In a shell, one that the plan itself gives is written."""
        statistic = self._statistic(row)
        in_percent = statistic.scale == "proportion" and self.formats.proportions == "percent"
        digits, unit = self._digits(row, in_percent), "%" if in_percent else ""
        if value is None:
            whole = 1 if statistic.scale == "ratio" or (statistic.scale == "proportion" and not unit) else 2
            return placeholder(digits, whole) + unit if self.shell else NOT_ESTIMABLE
        if statistic.scale == "count":
            return Numbers(self.formats).count(value)
        thousands, top = self.formats.thousands, 100 if in_percent else 1
        if statistic.scale == "ratio":
            return bounded(value, digits, thousands=thousands)
        if row.statistic in _SIMULATED:
            value = min(max(value, 1e-9), 1 - 1e-9)
        if statistic.scale == "proportion" and 0 <= value <= 1 and (statistic.per_arm or not statistic.lower_means):
            return bounded(value * top, digits, top) + unit
        return fixed(value * top, digits, thousands=thousands) + unit

    def threshold(self, text: str) -> str:
        """A term or a time that is a number, with a true minus sign and the plan's thousands."""
        if len(symbol := text.partition("=")[0]) == 1 and symbol != text:
            return f"{symbol} = {self.threshold(text[2:])}"
        try:
            value = float(text)
        except ValueError:
            return text
        return (format(value, ",.12g") if self.formats.thousands else number_text(value)).replace("-", MINUS)

    def estimate(self, row: Result | None, *, interval: bool | None = None) -> str:
        """`0.54 (0.35 to 0.84)`, by the `estimate` format; the value alone where it has no interval."""
        if row is None or not self.exists(row):
            return absence(row)
        if row.statistic == NON_INFERIORITY.name:
            return "Shown or not shown" if self.shell else "Shown" if row.value else "Not shown"
        texts = self.fields(row)
        if not (self.has_interval(row) if interval is None else interval):
            return texts["value"]
        return fill(self.formats.estimate, lambda name: texts.get(name, statistic_of(row.statistic).label))

    def exists(self, row: Result) -> bool:
        """Whether there is anything to write. A test needs only its p-value."""
        return self.shell or row.value is not None or row.p is not None or "text" in row.series

    def has_interval(self, row: Result) -> bool:
        """A row with no numbers is judged by its statistic."""
        statistic = statistic_of(row.statistic)
        if statistic.scale in ("test", "count") or "text" in row.series:
            return False
        if row.value is None:
            likely = statistic.lower_means or statistic.per_arm or statistic.scale in ("ratio", "outcome")
            likely = likely or statistic.name == "net_benefit"
            return bool(row.confidence or (row.method and likely))
        return row.lower is not None or row.upper is not None

    def _digits(self, row: Result, in_percent: bool) -> int:
        scale, stated = self._statistic(row).scale, self.stated_digits(row.statistic)
        if stated is not None or scale == "count":
            return stated or 0
        if scale in ("ratio", "test"):
            return self.formats.ratio_digits if scale == "ratio" else 2
        if scale == "proportion":
            return self.formats.percent_digits + (0 if in_percent else 2)
        covariate = bool(row.term and not row.arm)
        if scale == "outcome" and not covariate:
            stated = self.stated_digits(row.outcome, self.variables.get(row.outcome), "default")
        if stated is not None:
            return stated
        spread = _spread(row) if covariate else self.spreads.get((row.outcome, row.statistic)) or _spread(row)
        if spread is None or row.statistic in (MISSING_INFORMATION.name, MONTE_CARLO_ERROR.name):
            if scale == "plain" and row.value is not None and float(row.value).is_integer():
                return 0
            return 2 if not row.value else min(digits_for(abs(row.value) / 10), 6)
        return max(sensible_digits(spread), 2 if scale == "plain" and spread < 10 else 0)

    def _se_digits(self, row: Result) -> int:
        """Like estimates get like decimals, unless that would leave a standard error with no significant digit."""
        if statistic_of(row.statistic).scale == "ratio":
            return 3
        typical = self.spreads.get((row.outcome, row.statistic)) if row.arm else None
        return max(self._digits(row, False), digits_for(typical or row.se), digits_for(row.se) - 1)


def _spread(row: Result) -> float | None:
    if row.se:
        return row.se
    return (row.upper - row.lower) / 4 or None if row.lower is not None and row.upper is not None else None


def typical_spreads(rows: Iterable[Result]) -> dict[tuple[str, str], float]:
    """The middle standard error of each outcome's estimates of each statistic, or else a tenth of their size."""
    found: dict[tuple[str, str], list[float]] = {}
    for row in rows:
        if row.method and row.arm and (spread := _spread(row) or abs(row.value or 0) / 10):
            found.setdefault((row.outcome, row.statistic), []).append(spread)
    return {key: sorted(spreads)[(len(spreads) - 1) // 2] for key, spreads in found.items()}
