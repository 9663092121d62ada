"""Which look a run is, and what its title page says of that."""

from datetime import date

from trialsap.audit.settings import Settings
from trialsap.core.problems import CallError, Problem
from trialsap.core.results import Results
from trialsap.plan.design import FINAL
from trialsap.plan.model import Plan
from trialsap.report.looks import verdict


def look_number(plan: Plan, settings: Settings) -> int | None:
    """The interim look, or None for the final one. Raises CallError where the plan has no such look."""
    monitoring, look = plan.design.monitoring if plan.design else None, settings.look
    if look is None:
        if settings.cutoff and monitoring and monitoring.outcome:
            message = "the plan monitors an outcome, so say which look this is: --look 1, or --look final."
            raise CallError(Problem("--cutoff", message))
        return None
    if monitoring is None or not monitoring.outcome:
        raise CallError(Problem("--look", "the plan judges no outcome. Give design.monitoring with its 'outcome'."))
    if look == FINAL:
        return None
    if not (look.isascii() and look.isdigit() and len(look) < 4 and int(look) > 0):
        raise CallError(Problem("--look", f"'{look}' is no look. Give an interim look's number, from 1, or final."))
    most = max(len(monitoring.looks) - 1, len(monitoring.observed) + 1)
    if monitoring.looks and int(look) > most:
        way_out = "For the last analysis give --look final; for a further look, record the earlier ones in 'observed'."
        raise CallError(Problem("--look", f"the plan has no interim look {look}. {way_out}"))
    return int(look)


def cutoff_day(text: str | None) -> date | None:
    try:
        return None if text is None else date.fromisoformat(text)
    except ValueError:
        raise CallError(Problem("--cutoff", f"'{text}' is not a date. Write it as 2020-03-31.")) from None


def look_facts(plan: Plan, settings: Settings, results: Results) -> list[tuple[str, str]]:
    interim = settings.look not in (None, FINAL)
    said = (verdict(plan, results) or f"Look {settings.look}") if interim else ""
    return [fact for fact in (("Data cut-off", settings.cutoff or ""), ("Interim analysis", said)) if fact[1]]
