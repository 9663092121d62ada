"""The rows of interim monitoring. `level` is `planned` or `observed`, and `time` the look's number or `final`."""

import math
from collections.abc import Iterator
from dataclasses import replace

from trialsap.analysis.design_schedule import Looks, Schedule, finite, p_of, schedule, z_of
from trialsap.core.results import MAIN, OVERALL, Result, Results
from trialsap.core.wording import listed, number_text
from trialsap.methods import statistics
from trialsap.plan.design import FINAL, Monitoring
from trialsap.plan.design_checks import judged
from trialsap.plan.model import Plan
from trialsap.stats.fit import FitError

_WORDS = {
    "obrien_fleming": "O'Brien-Fleming boundary",
    "pocock": "Pocock boundary",
    "haybittle_peto": "Haybittle-Peto boundary",
    "obrien_fleming_spending": "Lan-DeMets spending of O'Brien-Fleming type",
    "pocock_spending": "Lan-DeMets spending of Pocock type",
    "gamma_spending": "Hwang-Shih-DeCani spending",
}


def monitoring_rows(plan: Plan, monitoring: Monitoring, results: Results | None, look: int | None) -> list[Result]:
    try:
        rows = list(_schedule_rows(schedule(monitoring)) if monitoring.looks else _unscheduled_rows(monitoring))
    except FitError as error:
        rows = [_failed("threshold", FINAL, error)]
    if monitoring.stated is not None:
        rows.append(Result("threshold", monitoring.stated, time=FINAL, term="stated"))
    rows = [replace(row, level="planned") for row in rows]
    if monitoring.outcome:
        rows += [replace(row, level="observed") for row in _observed(plan, monitoring, results, look)]
    return [replace(row, model=_words(monitoring)) for row in rows]


def _words(monitoring: Monitoring) -> str:
    def named(boundary: str, gamma: float | None) -> str:
        return _WORDS[boundary] + ("" if gamma is None else f" (gamma {gamma:g})")

    sided = "two-sided" if monitoring.sides == 2 else "one-sided"
    words = f"{named(monitoring.boundary, monitoring.gamma)}, {sided} alpha {monitoring.alpha:g}"
    if futility := monitoring.futility:
        words += f"; non-binding futility by {named(futility.boundary, futility.gamma)}"
    return words if monitoring.adjust_final else f"{words}, with no adjustment of the final threshold"


def _schedule_rows(found: Schedule) -> Iterator[Result]:
    looks = zip(found.looks.items(), found.times, found.upper, found.spent, strict=True)
    for index, ((name, amount), time, z, spent) in enumerate(looks):
        yield Result("information", amount, time=name)
        yield Result("information_fraction", time, time=name)
        yield from _bound_rows(name, z, found.monitoring.sides)
        yield Result("alpha_spent", spent, time=name)
        if found.futility:
            yield Result("futility_z", finite(found.futility[index]), time=name)


def _unscheduled_rows(monitoring: Monitoring, interim: str = "interim") -> Iterator[Result]:
    for name, p in {interim: monitoring.interim_p, FINAL: monitoring.alpha}.items():
        yield from _bound_rows(name, z_of(p, monitoring.sides), monitoring.sides)


def _bound_rows(name: str, z: float, sides: int) -> list[Result]:
    return [Result("boundary_z", finite(z), time=name), Result("threshold", p_of(z, sides), time=name)]


def _observed(plan: Plan, monitoring: Monitoring, results: Results | None, look: int | None) -> list[Result]:
    name = FINAL if look is None else str(look)
    verdicts = ("threshold", "z", "boundary_crossed")
    found = judged(plan, monitoring)
    own = [] if results is None or found is None else _rows_of(results, monitoring, found[1].name)
    if results is None or not any(row.value is not None or row.p is not None or row.status for row in own):
        return [Result(statistic, time=name) for statistic in verdicts]
    try:
        row, note = _comparison(own, monitoring), ""
        if monitoring.looks:
            held, note = _held(monitoring, look, _information(monitoring, row, own, results))
            rows = list(_schedule_rows(schedule(monitoring, held)))
        else:
            rows = list(_unscheduled_rows(monitoring, name))
    except FitError as error:
        return [_failed(statistic, name, error) for statistic in verdicts]
    bounds = {each.statistic: each.value for each in rows if each.time == name}
    rows = [replace(each, note=note) if (each.statistic, each.time) == ("threshold", name) else each for each in rows]
    return [*rows, *_verdict(monitoring, row, name, bounds)]


def _rows_of(results: Results, monitoring: Monitoring, method: str) -> list[Result]:
    return results.where(outcome=monitoring.outcome or "", analysis=MAIN, method=method, subgroup="", term="")


def _comparison(rows: list[Result], monitoring: Monitoring) -> Result:
    """The method's first comparison of arms, at the arm and time that the plan names."""
    known, time = statistics(), None if monitoring.time is None else number_text(monitoring.time)
    rows = [row for row in rows if row.statistic in known and not known[row.statistic].per_arm]
    rows = [row for row in rows if row.statistic == rows[0].statistic]
    rows = [row for row in rows if monitoring.arm in (None, row.arm) and time in (None, row.time)]
    if len(rows) != 1:
        raise FitError(f"the method gives {len(rows)} comparisons; name one with 'arm' or 'time' under monitoring")
    if rows[0].p is None or (monitoring.sides == 1 and _direction(rows[0]) is None):
        raise FitError(f"the method gives no {'p-value' if rows[0].p is None else 'direction'} to judge")
    return rows[0]


def _direction(row: Result) -> float | None:
    """1 for an estimate above no effect and -1 for one below; None for a test."""
    scale = statistics()[row.statistic].scale
    return None if scale == "test" or row.value is None else math.copysign(1, row.value - (scale == "ratio"))


def _information(monitoring: Monitoring, row: Result, own: list[Result], results: Results) -> float:
    """The information in all arms together."""
    amount: float | None = row.n
    if monitoring.information == "events":
        counts = results.where(
            outcome=row.outcome, analysis=MAIN, method="", subgroup="", statistic="events", arm=OVERALL
        )
        amount = next((count.value for count in counts if count.time in ("", row.time)), None)
    elif monitoring.information == "effective_sample_size":
        risks = [each for each in own if (each.statistic, each.time) == ("risk", row.time) and each.arm != OVERALL]
        sizes = [each.value * (1 - each.value) / each.se**2 for each in risks if each.value and each.se]
        amount = sum(sizes) if len(sizes) == len(risks) else None
    if not amount:
        raise FitError(f"the data gives no information in {monitoring.information.replace('_', ' ')}")
    return float(amount)


def _held(monitoring: Monitoring, look: int | None, amount: float) -> tuple[Looks, str]:
    """The looks up to this one, and a note on those whose information the plan does not record."""
    recorded, planned = monitoring.observed, monitoring.looks[:-1]
    held: Looks = {}
    assumed, dropped = list[str](), list[str]()
    for index in range(max(len(recorded), len(planned)) if look is None else look - 1):
        name = str(index + 1)
        if index >= max(len(recorded), len(planned)):
            raise FitError(f"look {name} was not planned; record its information under 'observed'")
        earlier = recorded[index] if index < len(recorded) else planned[index]
        if isinstance(earlier, str):
            continue
        if index < len(recorded) and earlier >= amount:
            raise FitError(f"the data holds less information than look {name} did, or no more ({amount:g})")
        if max(held.values(), default=0) < earlier < amount:
            held[name] = earlier
        if index >= len(recorded):
            (assumed if name in held else dropped).append(name)
    notes = [
        f"The plan does not record look{'s' * (len(names) > 1)} {listed(names)}, taken here {how}."
        for names, how in ((assumed, "as held at the planned information"), (dropped, "as not held"))
        if names
    ]
    return {**held, FINAL if look is None else str(look): amount}, " ".join(notes)


def _verdict(monitoring: Monitoring, row: Result, name: str, bounds: dict[str, float | None]) -> Iterator[Result]:
    """z is positive in the direction of benefit where the plan gives one, and otherwise has the estimate's sign."""
    assert row.p is not None
    z = z_of(row.p, 2) * (_direction(row) or 1) * (-1 if monitoring.better == "lower" and _direction(row) else 1)
    p, threshold = row.p if monitoring.sides == 2 else p_of(z, 1), bounds["threshold"] or 0.0
    crossed = p < threshold
    said = "The result is {}significant" if name == FINAL else "The boundary is {}crossed"
    sided = "one-sided " if monitoring.sides == 1 else ""
    note = f"{said.format('' if crossed else 'not ')}: {sided}p = {p:.4g} against a threshold of {threshold:.4g}."
    yield Result("z", z, p=p, n=row.n, time=name)
    yield Result("boundary_crossed", float(crossed), p=p, time=name, note=note, series={"judged": row.key})
    if (futility := bounds.get("futility_z")) is not None and name != FINAL:
        note = f"The futility boundary, which does not bind, is {'' if z <= futility else 'not '}crossed."
        yield Result("futility_crossed", float(z <= futility), time=name, note=note)


def _failed(statistic: str, name: str, error: FitError) -> Result:
    return Result(statistic, time=name, note=f"Not estimable: {error}.", status="failed")
