"""The rows of a sample-size or power calculation. `level` is `planned` or `reestimated`.

`term` is `unrounded` before rounding up, `stated` on the SAP's own figure, and otherwise empty.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from trialsap.analysis.design_schedule import schedule
from trialsap.core.columns import Floats
from trialsap.core.dataset import Dataset
from trialsap.core.results import OVERALL, Result
from trialsap.plan.design import Calculation, Monitoring
from trialsap.plan.design_rows import stated_rows
from trialsap.plan.model import Plan
from trialsap.stats.contingency import wilson
from trialsap.stats.design_size import Comparison, two_hazards, two_means, two_proportions
from trialsap.stats.fit import FitError


@dataclass(frozen=True)
class _Sizing:
    """`shares` is the size of each arm for one in control. `risk` is a re-estimated share with the event."""

    spec: Calculation
    monitoring: Monitoring | None
    shares: dict[str, float]
    risk: float | None = None

    @property
    def event_share(self) -> float | None:
        hazards, k = self.spec.hazards, self.spec.allocation
        if self.risk or hazards is None or hazards.control is None:
            return self.risk
        return (hazards.control + k * (1 - (1 - hazards.control) ** hazards.ratio)) / (1 + k)

    @property
    def comparison(self) -> Comparison:
        k = self.spec.allocation
        if risks := self.spec.proportions:
            return two_proportions(risks.control, risks.treated, k, risks.continuity, risks.margin)
        if means := self.spec.means:
            return two_means(means.difference - means.margin, means.sd, k, means.distribution == "t")
        assert self.spec.hazards
        return two_hazards(math.log(self.spec.hazards.ratio / self.spec.hazards.margin), k, self.event_share or 1.0)

    def rows(self) -> Iterator[Result]:
        spec, tail = self.spec, self.spec.alpha / self.spec.sides
        looks = schedule(self.monitoring) if spec.sequential and self.monitoring else None
        if spec.power is None:
            n = (spec.recruited or 0) * (1 - spec.loss) / sum(self.shares.values())
            single = self.comparison.power(n, tail)
            yield Result("power", looks.power(single) if looks else single)
        else:
            inflation = looks.inflation(spec.power) if looks else 1.0
            n = self.comparison.size(spec.power, tail) * inflation
            if looks:
                yield Result("inflation", inflation)
            if not spec.hazards or self.event_share:
                yield from self._by_arm("sample_size", n)
                yield from self._by_arm("recruited", n / (1 - spec.loss))
        if spec.hazards:
            events = n * (1 + spec.allocation) * (self.event_share or 1.0)
            yield Result("events", _up(events) if spec.power else events)
            if spec.power:
                yield Result("events", events, term="unrounded")

    def _by_arm(self, statistic: str, n: float) -> Iterator[Result]:
        exact = {arm: n * share for arm, share in self.shares.items()}
        for term, sizes in (("", {arm: _up(size) for arm, size in exact.items()}), ("unrounded", exact)):
            for arm, size in {**sizes, OVERALL: sum(sizes.values())}.items():
                yield Result(statistic, size, arm=arm, term=term)

    def at(self, overall: float) -> "_Sizing":
        """With this overall risk or SD in place of the planned one."""
        spec = self.spec
        if spec.means:
            return replace(self, spec=spec.model_copy(update={"means": spec.means.model_copy(update={"sd": overall})}))
        if not spec.proportions:
            return replace(self, risk=overall)
        was, treated_share = spec.proportions, 1 - 1 / sum(self.shares.values())
        planned = was.control + treated_share * (was.treated - was.control)
        by_ratio = spec.reestimate is not None and spec.reestimate.keep == "ratio"
        control, treated = (
            x * overall / planned if by_ratio else x + overall - planned for x in (was.control, was.treated)
        )
        if not (0 < control < 1 and 0 < treated < 1):
            raise FitError(f"the planned effect is not possible at an overall risk of {overall:.3g}")
        risks = was.model_copy(update={"control": control, "treated": treated})
        return replace(self, spec=spec.model_copy(update={"proportions": risks}))


def calculation_rows(
    plan: Plan, spec: Calculation, monitoring: Monitoring | None, dataset: Dataset | None
) -> list[Result]:
    control = plan.data.control
    shares = {arm: 1.0 if arm == control else spec.allocation for arm in plan.variables[plan.data.arm].type.labels}
    sizing = _Sizing(spec, monitoring, shares)
    try:
        rows = list(sizing.rows())
    except FitError as error:
        rows = _without_values([Result("sample_size", arm=OVERALL) if spec.power else Result("power")], error)
    planned = [*rows, *stated_rows(spec, control)]
    return [
        *(replace(row, level="planned", model=_words(sizing)) for row in planned),
        *(replace(row, level="reestimated") for row in _reestimated(plan, sizing, rows, dataset)),
    ]


def _reestimated(plan: Plan, sizing: _Sizing, planned: list[Result], dataset: Dataset | None) -> list[Result]:
    again = sizing.spec.reestimate
    if again is None:
        return []
    seen = [Result("missing_share"), Result("overall_sd" if sizing.spec.means else "overall_risk")]
    if dataset is None:
        return _without_values([*seen, *planned])
    population = again.population or plan.default_population
    column = dataset.column(again.variable).take(dataset.populations[population].members)
    values = column.values[column.known]
    try:
        if len(values) < 2 or values.min() == values.max():
            raise FitError(f"{again.variable} does not vary yet")
        seen = [replace(seen[0], value=1 - len(values) / len(column)), _overall(seen[1], values)]
        revised = sizing.at(seen[1].value or 0.0)
        rows = [*seen, *(replace(row, model=_words(revised)) for row in revised.rows())]
    except FitError as error:
        rows = [*(_without_values(seen, error) if seen[0].value is None else seen), *_without_values(planned, error)]
    return [replace(row, n=len(values), population=population) for row in rows]


def _overall(blank: Result, values: Floats) -> Result:
    if blank.statistic == "overall_sd":
        return replace(blank, value=float(values.std(ddof=1)))
    lower, upper = wilson(int(values.sum()), len(values), 0.95)
    return replace(blank, value=float(values.mean()), lower=lower, upper=upper, confidence=0.95)


def _without_values(rows: list[Result], error: FitError | None = None) -> list[Result]:
    if error is None:
        return [replace(row, value=None, note="", status="") for row in rows]
    return [replace(row, value=None, note=f"Not estimable: {error}.", status="failed") for row in rows]


def _up(size: float) -> float:
    return float(math.ceil(round(size, 6)))


def _words(sizing: _Sizing) -> str:
    """The assumptions, for a footnote."""
    spec, parts = sizing.spec, []
    if risks := spec.proportions:
        parts += [f"Risk {_percent(risks.control)} in control against {_percent(risks.treated)}"]
        parts += [f"margin {_percent(risks.margin)}"] * bool(risks.margin)
        parts += [f"normal approximation with{'' if risks.continuity else 'out'} continuity correction"]
    if means := spec.means:
        parts += [f"Mean difference {means.difference:g}", f"SD {means.sd:.4g}"]
        parts += [f"margin {means.margin:g}"] * bool(means.margin)
        parts += ["t test" if means.distribution == "t" else "normal approximation"]
    if hazards := spec.hazards:
        parts += [f"Hazard ratio {hazards.ratio:g}", *[f"margin {hazards.margin:g}"] * (hazards.margin != 1)]
        parts += [f"{_percent(sizing.event_share)} with the event overall"] if sizing.event_share else []
        parts += ["Schoenfeld's formula"]
    parts += [f"{'two' if spec.sides == 2 else 'one'}-sided alpha {spec.alpha:g}"]
    parts += [f"{_percent(spec.power)} power" if spec.power else f"{spec.recruited:,} recruited"]
    parts += [f"allocation {spec.allocation:g}:1"] * (spec.allocation != 1)
    parts += [f"{_percent(spec.loss)} lost to follow-up"] * bool(spec.loss)
    return ", ".join(parts + ["allowing for the interim looks"] * spec.sequential)


def _percent(share: float) -> str:
    return f"{100 * share:.4g}%"
