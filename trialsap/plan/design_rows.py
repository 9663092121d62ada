"""The keys of the design's rows, as far as the plan tells them, and which of them a quote means."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from trialsap.core.problems import suggest
from trialsap.core.results import MAIN, OVERALL, Result
from trialsap.core.wording import listed
from trialsap.plan.design import DESIGN, FINAL, MONITORING, Calculation, Monitoring

if TYPE_CHECKING:
    from trialsap.plan.model import Plan

_BOUNDS = ("boundary_z", "threshold")
_SCHEDULE = ("information", "information_fraction", *_BOUNDS, "alpha_spent")


def judged_needs(plan: "Plan") -> set[tuple[str, str, str]]:
    """The analysis that the monitoring judges, if there is one."""
    monitoring = plan.design.monitoring if plan.design else None
    return {(monitoring.outcome, MAIN, "")} if monitoring and monitoring.outcome else set()


def design_rows_at(rows: Sequence[Result], keys: Mapping[str, str]) -> list[Result]:
    """The rows that an address may mean.

    What it leaves out is our own figure, for all arms, of the size as planned and of the run's look as observed.
    """
    found = [row for row in rows if all(getattr(row, name) == value for name, value in keys.items())]
    look = next((row.time for row in rows if row.statistic == "boundary_crossed"), FINAL)
    for name, usual in (("term", [""]), ("level", ["observed", "planned"]), ("time", [look]), ("arm", [OVERALL])):
        found = next(filter(None, ([row for row in found if getattr(row, name) == one] for one in usual)), found)
    return found


def design_address_fault(plan: "Plan", keys: Mapping[str, str]) -> str:
    """Why these keys cannot mean one row of the design; empty if they may."""
    rows = list(_expected(plan))
    if not rows:
        return "the plan has no sample size or monitoring to quote. Add them under `design`."
    if "statistic" not in keys:
        return f"a quote of the design needs `statistic`: {listed(dict.fromkeys(r.statistic for r in rows), 'or')}."
    for name, value in keys.items():
        known = dict.fromkeys(filter(None, (getattr(row, name) for row in rows)))
        if value and value not in known:
            return f"the design has no {name} '{value}'.{suggest(value, known)}"
    found = design_rows_at(rows, keys)
    if len(found) > 1:
        return f"this fits several results. Add `method`: {listed(dict.fromkeys(r.method for r in found), 'or')}."
    stated = listed(f"{key} '{value}'" for key, value in keys.items() if key != "analysis")
    return "" if found else f"the design has no result with {stated}."


def _expected(plan: "Plan") -> Iterator[Result]:
    if plan.design is None:
        return
    for name, calculation in plan.design.calculations.items():
        yield from (replace(row, analysis=DESIGN, method=name) for row in _of_calculation(plan, calculation))
    if plan.design.monitoring:
        yield from (replace(row, analysis=DESIGN, method=MONITORING) for row in _of_looks(plan.design.monitoring))


def stated_rows(spec: Calculation, control: str) -> list[Result]:
    """The SAP's own figures."""
    rows = (
        Result("sample_size", spec.stated.per_arm, arm=control),
        Result("sample_size", spec.stated.total, arm=OVERALL),
        Result("recruited", spec.stated.recruited, arm=OVERALL),
        Result("events", spec.stated.events),
        Result("power", spec.stated.power),
    )
    return [replace(row, term="stated") for row in rows if row.value is not None]


def _of_calculation(plan: "Plan", spec: Calculation) -> Iterator[Result]:
    arm, terms = plan.variables.get(plan.data.arm), ("", "unrounded") if spec.power else ("",)
    arms = (*(arm.type.labels if arm else ()), OVERALL)
    rows = [Result("events", term=term) for term in terms if spec.hazards]
    rows += [Result("power")] if spec.power is None else [Result("inflation")] * spec.sequential
    if spec.power and not (spec.hazards and spec.hazards.control is None):
        rows += [Result(name, arm=one, term=t) for name in ("sample_size", "recruited") for one in arms for t in terms]
    yield from (replace(row, level="planned") for row in (*rows, *stated_rows(spec, plan.data.control)))
    if spec.reestimate:
        seen = (Result("missing_share"), Result("overall_sd" if spec.means else "overall_risk"))
        yield from (replace(row, level="reestimated") for row in (*seen, *rows))


def _of_looks(spec: Monitoring) -> Iterator[Result]:
    names = (*(_SCHEDULE if spec.looks else _BOUNDS), *["futility_z"] * bool(spec.futility))
    planned = [str(number) for number in range(1, len(spec.looks))] or ["interim"]
    yield from (Result(name, level="planned", time=look) for name in names for look in (*planned, FINAL))
    if spec.stated is not None:
        yield Result("threshold", level="planned", time=FINAL, term="stated")
    if spec.outcome:
        held = [str(number) for number in range(1, max(len(spec.looks), len(spec.observed) + 1))]
        yield from (Result(name, level="observed", time=look) for name in names for look in (*held, FINAL))
        verdicts = ("z", "boundary_crossed", *["futility_crossed"] * bool(spec.futility))
        yield from (Result(name, level="observed", time=FINAL) for name in verdicts)
