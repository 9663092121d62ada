"""What the methods share that estimate something in each arm by a time: differences, subgroups and their test."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field

from trialsap.core.columns import Bools, Floats
from trialsap.core.results import Pooling, Result
from trialsap.core.wording import listed, number_text
from trialsap.methods.entry import Sample, Setting
from trialsap.methods.rows import not_estimable, wald
from trialsap.methods.statistics import INTERACTION, Statistic
from trialsap.stats.fit import FitError


def _each_once(numbers: list[float]) -> list[float]:
    if len({number_text(number) for number in numbers}) < len(numbers):
        raise ValueError("a number is given twice. Give each once.")
    return numbers


DISTINCT = AfterValidator(_each_once)
AS_LIST = BeforeValidator(lambda value: [value] if isinstance(value, str | int | float) else value)
Times = Annotated[list[Annotated[float, Field(gt=0)]], AS_LIST, DISTINCT]

Describe = Callable[[Sample, Any], list[Result]]
"""The rows of one arm, from a sample of that arm alone. They lack `arm`, `level` and `n`."""


@dataclass(frozen=True)
class Comparison:
    """A method that describes each arm, and compares the `estimate` of independent arms at each time in `options.at`.

    `timed` and `untimed` are the other statistics that `describe` gives, with and without a time.
    """

    describe: Describe
    estimate: Statistic
    difference: Statistic
    timed: tuple[Statistic, ...] = ()
    untimed: tuple[Statistic, ...] = ()

    def run(self, sample: Sample, options: Any) -> list[Result]:
        if not len(sample):
            raise FitError("nobody can be analysed")
        described = {level: self._arms(part, options, level) for level, part in _levels(sample)}
        rows, control = [], sample.arms[sample.control]
        for time in map(number_text, options.at):
            estimates = {
                level: {row.arm: row for row in own if (row.statistic, row.time) == (self.estimate.name, time)}
                for level, own in described.items()
            }
            for arms in estimates.values():
                rows += [self._compared(arms[arm], arms[control], options.confidence) for arm in arms if arm != control]
            if sample.subgroup:
                rows.append(_interaction(estimates, control, time))
        return [*rows, *(row for own in described.values() for row in own)]

    def blank(self, setting: Setting, options: Any) -> list[Result]:
        levels = setting.variables[setting.subgroup].type.shown_levels if setting.subgroup else ("",)
        rows = []
        for time in map(number_text, options.at):
            rows += [
                Result(self.difference.name, level=level, time=time, arm=arm)
                for level in levels
                for arm in setting.treated
            ]
            rows += [Result(INTERACTION.name, time=time)] if setting.subgroup else []
        return rows + [
            Result(statistic.name, level=level, time=time, arm=arm)
            for level in levels
            for arm in setting.arms
            for statistic, time in self._keys(options)
        ]

    def _keys(self, options: Any) -> list[tuple[Statistic, str]]:
        timed = [(statistic, number_text(time)) for time in options.at for statistic in (self.estimate, *self.timed)]
        return [*timed, *((statistic, "") for statistic in self.untimed)]

    def _arms(self, sample: Sample, options: Any, level: str) -> list[Result]:
        rows = []
        for code, arm in enumerate(sample.arms):
            own = sample.take(sample.arm.values == code)
            if len(own):
                described = self.describe(own, options)
            else:
                nobody = f"nobody in {arm} can be analysed"
                described = [not_estimable(statistic, nobody, time=time) for statistic, time in self._keys(options)]
            rows += [replace(row, arm=arm, level=level, n=len(own)) for row in described]
        return rows

    def _compared(self, treated: Result, control: Result, confidence: float) -> Result:
        n = (treated.n or 0) + (control.n or 0)
        keys: dict[str, Any] = {"arm": treated.arm, "level": treated.level, "time": treated.time, "n": n}
        if treated.value is None or control.value is None:
            note = (treated if treated.value is None else control).note
            return Result(self.difference.name, note=note, status="failed", **keys)
        difference, se = treated.value - control.value, math.hypot(treated.se or 0, control.se or 0)
        if not se:
            note = "There is no interval or test, as the standard error is 0 in both arms."
            return Result(self.difference.name, difference, se=0.0, note=note, pooling=Pooling("identity"), **keys)
        doubts = [row.series["doubt"] for row in (control, treated) if row.series.get("doubt")]
        doubts += [
            f"The standard error in {row.arm} is 0, so the interval may be too narrow."
            for row in (control, treated)
            if not row.se
        ]
        row = wald(self.difference, difference, se, confidence, note=" ".join(doubts), **keys)
        return _within_one(row) if self.difference.scale == "proportion" else row


def _within_one(row: Result) -> Result:
    assert row.lower is not None and row.upper is not None
    return replace(row, lower=max(row.lower, -1.0), upper=min(row.upper, 1.0))


def _levels(sample: Sample) -> Iterator[tuple[str, Sample]]:
    if sample.subgroup is None:
        yield "", sample
        return
    by = sample.variables[sample.subgroup]
    for level in by.type.shown_levels:
        yield level, sample.take(by.values == by.type.labels.index(level))


def _interaction(estimates: Mapping[str, Mapping[str, Result]], control: str, time: str) -> Result:
    """The Wald test that the differences from control are the same at each level that has them all."""
    from trialsap.stats.inference import chi_square_p

    usable = {
        level: arms
        for level, arms in estimates.items()
        if all(row.value is not None for row in arms.values()) and sum(not row.se for row in arms.values()) < 2
    }
    if len(usable) < 2:
        return not_estimable(INTERACTION, "fewer than two levels have an estimate with a standard error", time=time)
    rows = [row for arms in usable.values() for row in sorted(arms.values(), key=lambda row: row.arm != control)]
    contrasts = np.kron(_against_first(len(usable)), _against_first(len(rows) // len(usable)))
    gaps = contrasts @ np.array([row.value for row in rows])
    covariance = (contrasts * np.array([row.se for row in rows]) ** 2) @ contrasts.T
    statistic = float(gaps @ np.linalg.solve(covariance, gaps))
    left_out = [level for level in estimates if level not in usable]
    return Result(
        INTERACTION.name,
        statistic,
        p=chi_square_p(statistic, len(gaps)),
        df=len(gaps),
        n=sum(row.n or 0 for row in rows),
        time=time,
        note=f"The test leaves out {listed(left_out)}, with no estimate or no standard error." if left_out else "",
        pooling=Pooling("joint", gaps, covariance),
    )


def _against_first(count: int) -> Floats:
    return np.column_stack([-np.ones(count - 1), np.eye(count - 1)])


def at_each_time(
    sample: Sample, times: Sequence[float], statistics: Sequence[Statistic], rows_at: Callable[[float], list[Result]]
) -> list[Result]:
    """One arm's rows at each time. A time at which `rows_at` fails keeps a row for each of `statistics`."""
    rows = []
    for time in times:
        try:
            own = rows_at(time)
        except FitError as failure:
            own = [not_estimable(statistic, f"in {arm_of(sample)}, {failure}") for statistic in statistics]
        rows += [replace(row, time=number_text(time)) for row in own]
    return rows


def arm_of(sample: Sample) -> str:
    """The arm of a sample that holds only one."""
    return sample.arms[int(sample.arm.values[0])]


def times_and_events(sample: Sample) -> tuple[Floats, Bools]:
    return sample.outcome["time"].values, sample.outcome["event"].values == 1


def competing_events(sample: Sample) -> Bools:
    """Who had a competing event, which must be whichever came first."""
    competing = sample.outcome["competing"].values == 1
    both = int((competing & (sample.outcome["event"].values == 1)).sum())
    if both:
        raise FitError(f"{both:,} of the participants had both the event and the competing event")
    return competing


def censoring_note(sample: Sample) -> str:
    """For a method that knows of one kind of event only."""
    competing = sample.outcome.get("competing")
    return "Competing events count as censoring." if competing is not None and competing.values.any() else ""


def needs_competing(setting: Setting, options: Any) -> Iterator[tuple[tuple[str, ...], str]]:
    if "competing" not in setting.outcome:
        yield ("use",), "this method needs a competing event. Give the outcome 'competing', or use another method."
