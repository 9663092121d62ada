"""`crosscheck.txt`: what was checked, what was not, and what came of it."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from trialsap.core.results import KEYS
from trialsap.core.wording import counted
from trialsap.crosscheck.comparison import AGREES, DISAGREES, FILE, Line, tally
from trialsap.crosscheck.judging import FAILED, NOT_COVERED
from trialsap.crosscheck.script import NO_NUMBER, SCRIPT, Script
from trialsap.methods.statistics import SELECTED

ACCOUNT = "crosscheck.txt"
NEVER_CHECKED = (
    "Derivations. R is given the derived variables, any redefinitions, the conditions of tables' rows and who is in "
    "each population, as trialsap worked them out. An error there is in both sets of results.",
    "The reading of the data files.",
    "Imputed values. R refits and pools trialsap's imputed datasets; the draws themselves are not checked.",
    "The choice of a fallback or a switch, and whether a condition holds. R refits the method that was used.",
    "Whether an analysis for which trialsap gave no estimate has one.",
    "Whether the plan says what the SAP says, and the layout and rounding of the report.",
)
MOST_LISTED = 50


def account(script: Script, facts: Sequence[tuple[str, str]], lines: Sequence[Line] | None) -> str:
    """`lines` is None where R was not run."""
    parts = [f"Cross-check of {script.plan.trial.name}", "", *(f"{label}: {text}" for label, text in facts)]
    if lines is None:
        parts += ["", f"R was not run, so nothing has been checked yet. Run: Rscript {SCRIPT}"]
        left = [(key, reason) for key, reason in script.uncovered.items() if reason != NO_NUMBER]
    else:
        parts += ["", conclusion(lines), f"Numbers in {FILE}: {tally(lines)}."]
        left = list(dict.fromkeys((line.key, line.reason) for line in lines if line.verdict == NOT_COVERED))
    parts += _section("Never checked", NEVER_CHECKED)
    parts += _section("Not covered in this plan", _by_reason(left))
    wrong = [f"{line} (check {line.check})" for line in lines or () if line.verdict == DISAGREES]
    more = [f"... and {len(wrong) - MOST_LISTED:,} more."] * (len(wrong) > MOST_LISTED)
    parts += _section("Disagreements", [*wrong[:MOST_LISTED], *more])
    parts += _section("Not checked, because R failed", failures(script, lines or ()))
    parts += _section("Tolerances", _tolerances(script, lines or ()))
    return "\n".join(parts) + "\n"


def is_complete(lines: Sequence[Line]) -> bool:
    """Whether R did all that it was given, and that was something."""
    verdicts = {line.verdict for line in lines}
    return bool(verdicts & {AGREES, DISAGREES}) and verdicts.isdisjoint(FAILED)


def conclusion(lines: Sequence[Line]) -> str:
    verdicts = Counter(line.verdict for line in lines)
    if verdicts[DISAGREES]:
        return f"R DISAGREES on {counted(verdicts[DISAGREES], 'number')}."
    if not verdicts[AGREES]:
        return "NOTHING WAS CHECKED."
    if failed := sum(verdicts[verdict] for verdict in FAILED):
        return f"THE CHECK IS INCOMPLETE: R failed on {counted(failed, 'number')}."
    return "R agrees on every number that it covers."


def methods_left_out(lines: Iterable[Line]) -> list[str]:
    """The methods of outcomes that have estimates which the script does not cover."""
    keys = (dict(zip(KEYS, line.key, strict=True)) for line in lines if line.verdict == NOT_COVERED)
    estimates = (key for key in keys if key["method"] and key["outcome"] and key["statistic"] != SELECTED.name)
    return list(dict.fromkeys(key["method"] for key in estimates))


def failures(script: Script, lines: Iterable[Line]) -> list[str]:
    """A sentence for each different way in which R failed."""
    checks: dict[tuple[str, str], dict[int, None]] = {}
    for line in lines:
        if line.verdict in FAILED and line.check:
            checks.setdefault((line.verdict, line.reason), {})[line.check] = None
    return [
        f"{verdict} in check {first} ({script.checks[first - 1].title.partition('. ')[0]})"
        + (f" and {counted(len(others), 'other')}" if others else "")
        + f": {reason}"
        for (verdict, reason), (first, *others) in checks.items()
    ]


def _section(title: str, items: Iterable[str]) -> list[str]:
    lines = [line for item in items for line in textwrap.wrap(item, 110, initial_indent="- ", subsequent_indent="  ")]
    return ["", title, "-" * len(title), *lines] if lines else []


def _by_reason(left: Sequence[tuple[tuple[str, ...], str]]) -> Iterator[str]:
    for reason, count in Counter(reason for _, reason in left).items():
        places = list(dict.fromkeys(key[2] or key[1] for key, own in left if own == reason))
        yield f"{counted(count, 'row')} ({', '.join(places[:12])}{', ...' * (len(places) > 12)}). {reason}"


def _tolerances(script: Script, lines: Sequence[Line]) -> Iterator[str]:
    for tolerance in sorted({check.tolerance for check in script.checks}):
        numbers = {check.number for check in script.checks if check.tolerance == tolerance}
        seen = [line.difference or 0.0 for line in lines if line.check in numbers and line.verdict == AGREES]
        greatest = f" The greatest difference that agreed was {max(seen):.1g}." if seen else ""
        yield f"{tolerance.limit:.1g} in {counted(len(numbers), 'check')}: {tolerance.reason}.{greatest}"
