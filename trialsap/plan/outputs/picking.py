"""Which analysis an output means, and which row an address means."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from trialsap.core.problems import suggest
from trialsap.core.results import MAIN, OVERALL, Result
from trialsap.core.spec import KeyPath
from trialsap.core.wording import listed, number_text
from trialsap.methods import statistics
from trialsap.plan.analyses import Analysis, analyses, find_analysis
from trialsap.plan.design_rows import judged_needs
from trialsap.plan.findings import Findings
from trialsap.plan.model import Plan
from trialsap.plan.outputs.base import Need, OutputSpec
from trialsap.plan.outputs.quotes import Address, Quote, as_key, words_of
from trialsap.plan.outputs.templates import fields_in
from trialsap.plan.routes import PlannedMethod

_NUMBERS = ("mean", "sd", "median", "q1", "q3", "min", "max")
DESCRIPTIVE = {
    "binary": ("events", "risk"),
    "continuous": _NUMBERS,
    "ordinal": ("count",),
    "categorical": ("count",),
    "rate": ("events", "exposure", "rate", *_NUMBERS),
    "survival": ("events", "competing_events", "exposure"),
    "prioritised": (),
    "economic": _NUMBERS,
}
"""By form, the descriptive statistics besides `n` and `missing`."""

_ONLY_POPULATION = {"label", "outcomes", "subgroups", "population", "reuse_selection"}


def analysis_name(plan: Plan, outcome: str, analysis: str | None, population: str | None) -> str | None:
    """`analysis` if it is stated; otherwise the planned analysis of `outcome`, run in `population` if that is."""
    if analysis and population:
        return counterpart(plan, outcome, analysis, population)
    if analysis or population in (None, plan.outcomes[outcome].population or plan.default_population):
        return analysis or MAIN
    names = [
        name
        for name, entry in plan.sensitivity.items()
        if outcome in entry.outcomes and entry.population == population and entry.model_fields_set <= _ONLY_POPULATION
    ]
    return names[0] if len(names) == 1 else None


def counterpart(plan: Plan, outcome: str, analysis: str, population: str | None) -> str:
    """The one analysis of `outcome` that makes the changes of `analysis` in `population`; failing that, `analysis`."""
    own = plan.sensitivity.get(analysis)
    if own is None or population is None or own.population == population:
        return analysis
    changes = type(own).model_fields.keys() - _ONLY_POPULATION
    names = [
        name
        for name, entry in plan.sensitivity.items()
        if outcome in entry.outcomes and entry.population == population
        if all(getattr(entry, key) == getattr(own, key) for key in changes)
    ]
    return names[0] if len(names) == 1 and own.model_fields_set & changes else analysis


def pick(
    plan: Plan,
    outcome: str,
    analysis: str | None = None,
    population: str | None = None,
    subgroup: str = "",
    path: KeyPath = (),
    findings: Findings | None = None,
) -> Analysis | None:
    """The analysis that these keys mean; or None, with the reason reported unless it lies elsewhere in the plan."""
    findings = findings or Findings()
    if not (
        findings.known(path, "outcome", outcome, plan.outcomes)
        and findings.known(path, "analysis", analysis or MAIN, [MAIN, *plan.sensitivity])
        and (population is None or findings.known(path, "population", population, plan.populations))
        and (not subgroup or findings.known(path, "subgroup", subgroup, plan.subgroups))
    ):
        return None
    name = analysis_name(plan, outcome, analysis, population)
    if name is None:
        findings.error(
            path,
            f"no single analysis of '{outcome}' has the population '{population}' as its only change. "
            "Add one under `sensitivity`, or name one with `analysis`.",
        )
    elif name != MAIN and outcome not in plan.sensitivity[name].outcomes:
        findings.error(path, f"'{name}' does not rerun '{outcome}'. Add it to sensitivity.{name}.outcomes.")
    elif subgroup and outcome not in plan.subgroups[subgroup].outcomes:
        findings.error(path, f"'{outcome}' is not analysed by '{subgroup}'. Add it to subgroups.{subgroup}.outcomes.")
    elif subgroup and name != MAIN and subgroup not in plan.sensitivity[name].subgroups:
        findings.error(path, f"'{name}' does not rerun '{subgroup}'. Add it to sensitivity.{name}.subgroups.")
    elif (found := find_analysis(plan, outcome, name, subgroup)) and population in (None, found.population):
        return found
    elif found:
        findings.error(path, f"'{name}' is of the population '{found.population}', not '{population}'. Remove one.")
    return None


def reruns(plan: Plan, outcome: str) -> list[Analysis]:
    """The sensitivity analyses of an outcome."""
    return [one for one in analyses(plan) if one.outcome == outcome and one.name != MAIN and not one.subgroup]


def population_of(plan: Plan, output: OutputSpec) -> str:
    """The population of what an output counts for itself."""
    entry = plan.sensitivity.get(getattr(output, "analysis", None) or "")
    return getattr(output, "population", None) or (entry and entry.population) or plan.default_population


def statistics_of(analysis: Analysis, method: PlannedMethod) -> list[str]:
    """The statistics that a method is known to give before it runs, its headline first."""
    return _statistics_of(analysis, method.name)


@lru_cache(maxsize=4096)
def _statistics_of(analysis: Analysis, name: str) -> list[str]:
    attempts = next(method.attempts for method in analysis.methods if method.name == name)
    blanks = [row for attempt in attempts for row in attempt.entry.blank(analysis.setting, attempt.options)]
    return list(dict.fromkeys(row.statistic for row in blanks))


def matching(rows: Sequence[Result], keys: Mapping[str, str]) -> list[Result]:
    """The rows of one analysis that an address may mean. More than one is an ambiguity."""
    stated = {name: keys[name] for name in ("method", "level", "time", "arm", "statistic") if name in keys}
    found = [row for row in rows if all(getattr(row, name) == value for name, value in stated.items())]
    if "term" in keys:
        found = [row for row in found if row.term in (keys["term"], as_key(keys["term"]))]
    if "statistic" not in keys:
        found = [row for row in found if row.method]
    for name in ("method", "statistic"):
        found = [row for row in found if getattr(row, name) == getattr(found[0], name)]
    for name in ("term", "level", "time", "arm"):
        found = [row for row in found if not getattr(row, name)] or found
    return found


def addressed(
    plan: Plan, output: OutputSpec, keys: Mapping[str, str], path: KeyPath = (), findings: Findings | None = None
) -> Analysis | None:
    """The analysis of an address. It follows the output's `analysis` or `population` unless it names its own."""
    own = (getattr(output, "analysis", None), getattr(output, "population", None))
    analysis, population = (
        (counterpart(plan, keys["outcome"], keys["analysis"], own[1]), None) if "analysis" in keys else own
    )
    return pick(plan, keys["outcome"], analysis, population, keys.get("subgroup", ""), path, findings)


def address_fault(analysis: Analysis, keys: Mapping[str, str], *, several: bool = False) -> str:
    """Why these keys cannot mean one row of this analysis (or `several`); empty if they may."""
    methods = {method.name: method for method in analysis.methods}
    if keys.get("method") and keys["method"] not in methods:
        return f"'{analysis}' has no method '{keys['method']}'.{suggest(keys['method'], methods)}"
    if keys.get("arm") and keys["arm"] not in (arms := (*analysis.arms, OVERALL)):
        return f"no arm '{keys['arm']}'.{suggest(keys['arm'], arms)}"
    rows = _expected(analysis)
    name = keys.get("statistic")
    if name and not any(row.statistic == name and keys.get("method", row.method) == row.method for row in rows):
        return _statistic_fault(analysis, name, rows)
    found = matching(rows, keys)
    if len(found) > 1 and not several:
        key = next(key for key in ("term", "level", "time", "arm") if len({getattr(row, key) for row in found}) > 1)
        return f"this fits several results. Add `{key}`: {listed(dict.fromkeys(getattr(r, key) for r in found), 'or')}."
    only_data_can_tell = ("time" in keys and analysis.table and not analysis.times) or _is_covariate(analysis, keys)
    if found or only_data_can_tell:
        return ""
    stated = listed(f"{key} '{value}'" for key, value in keys.items() if key != "outcome")
    return f"'{analysis}' has no result with {stated or 'a method'}."


def _statistic_fault(analysis: Analysis, name: str, rows: Sequence[Result]) -> str:
    """A detail is not among the rows that are known in advance, so any that exists is let through."""
    own = {one.name for method in analysis.methods for a in method.attempts for one in a.entry.own_statistics}
    known = statistics().get(name)
    needs_threshold = known and "{term}" in known.label and analysis.form == "economic"
    if (name in own and not needs_threshold) or (known and (known.detail or known.scale in ("test", "count"))):
        return ""
    return f"'{analysis}' gives no statistic '{name}'.{suggest(name, dict.fromkeys(row.statistic for row in rows))}"


def _is_covariate(analysis: Analysis, keys: Mapping[str, str]) -> bool:
    return keys.get("term", "").partition("=")[0] in analysis.setting.variables


@lru_cache(maxsize=256)
def _expected(analysis: Analysis) -> list[Result]:
    """The keys of an analysis's rows, as far as the plan tells them."""
    times = [number_text(time) for time in analysis.times] or [""]
    levels = analysis.setting.outcome["variable"].type.labels if analysis.form in ("ordinal", "categorical") else ()
    terms = {"count": levels, **dict.fromkeys(_NUMBERS, ("cost", "effect") if analysis.form == "economic" else ("",))}
    rows = [
        Result(name, level=level, time=time, arm=arm, term=term)
        for name in ("n", "missing", *DESCRIPTIVE[analysis.form])
        for time in times
        for level in analysis.levels or [""]
        for arm in (*analysis.arms, OVERALL)
        for term in terms.get(name, ("",))
    ]
    for method in analysis.methods:
        entry = method.first.entry
        rows += [
            Result(
                row.statistic, method=method.name, level=row.level, time=row.time or time, arm=row.arm, term=row.term
            )
            for time in ([""] if entry.all_times else times)
            for row in entry.blank(analysis.setting, method.first.options)
        ]
    return rows


def check_address(plan: Plan, output: OutputSpec, address: Address, path: KeyPath, findings: Findings) -> None:
    analysis = addressed(plan, output, address.keys, path, findings)
    if analysis and (fault := address_fault(analysis, address.keys)):
        findings.error(path, fault)


def quoted(plan: Plan, output: OutputSpec) -> dict[str, Quote]:
    """The output's `quotes`, and each outcome that its words quote by name."""
    names = [field.partition(".")[0] for _, text in words_of(output) for field in fields_in(text)]
    return {**{name: Quote(outcome=name) for name in names if name in plan.outcomes}, **output.quotes}


def quote_needs(plan: Plan, output: OutputSpec) -> set[Need]:
    found = [addressed(plan, output, quote.keys) for quote in quoted(plan, output).values() if quote.outcome]
    design = judged_needs(plan) if any(quote.of_design for quote in output.quotes.values()) else set()
    return {analysis.key for analysis in found if analysis} | design
