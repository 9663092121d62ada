"""What an amendment changes, what each change reaches, and how each analysis stands to a signed plan."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from trialsap.audit.dependence import WORDING, Dependence, Fit, Part
from trialsap.audit.differences import Difference, differences
from trialsap.audit.meaning import frozen, said
from trialsap.core.results import MAIN, Departure
from trialsap.core.wording import capitalised, listed
from trialsap.plan.model import Plan
from trialsap.plan.sections import Amendment

_NOUNS = {
    "variables": "variable", "tables": "table of data", "rules": "rule", "lookups": "lookup", "checks": "data check",
    "populations": "population", "covariates": "list of covariates", "methods": "method", "outcomes": "outcome",
    "subgroups": "subgroup analysis", "sensitivity": "sensitivity analysis", "report": "", "trial": "trial details",
    "data": "reading of the data", "arm": "comparison", "seed": "random seed", "deviations": "declared deviations",
    "families": "family of items",
}  # fmt: skip


@dataclass(frozen=True)
class Change:
    """One part of the plan. `fits` are those whose calculation it changes, adds or removes; `outputs` are ids."""

    subject: str
    differences: tuple[Difference, ...]
    fits: tuple[Fit, ...] = ()
    outputs: tuple[str, ...] = ()

    @property
    def sentences(self) -> list[str]:
        return [f"{capitalised(str(difference)).rstrip('.')}." for difference in self.differences]

    @property
    def outcomes(self) -> list[str]:
        """Each outcome that is reached: by its name alone if its main analysis is, or else with those that are."""
        within: dict[str, dict[str, None]] = {}
        for outcome, analysis, subgroup, _ in self.fits:
            words = [*([analysis] if analysis != MAIN else []), *([f"by {subgroup}"] if subgroup else [])]
            within.setdefault(outcome, {})[" ".join(words)] = None
        return [name if "" in own else f"{name} ({', '.join(own)})" for name, own in within.items()]

    @property
    def reach(self) -> str:
        named = (("outcome", self.outcomes), ("output", self.outputs))
        words = "; ".join(f"{noun}{'s' * (len(own) > 1)} {listed(own)}" for noun, own in named if own)
        return f"Reaches {words or 'no outcome and no output'}."


class Amended:
    """Two versions of a plan."""

    def __init__(self, old: Plan, new: Plan) -> None:
        self.old, self.new = Dependence(old), Dependence(new)

    @cached_property
    def changes(self) -> list[Change]:
        every = {**self.new.parts, **self.old.parts}
        order = list(dict.fromkeys(section for section, _ in every))
        parts = sorted(every, key=lambda part: order.index(part[0]))
        return [*filter(None, map(self._change, parts)), *self._of_the_report()]

    @property
    def amendments(self) -> list[Amendment]:
        """Those that only the new plan records."""
        return [one for one in self.new.plan.amendments if one not in self.old.plan.amendments]

    @property
    def unseen(self) -> list[str]:
        """A warning for each file that both plans include, as its earlier text is lost."""
        old, new = self.old.plan.source.files, self.new.plan.source.files
        return [
            f"Both plans include {one.name}, so no change of it can show. Keep a copy of it with each signed plan."
            for one in new[1:]
            if any(one.samefile(other) for other in old)
        ]

    @cached_property
    def altered(self) -> list[Fit]:
        """The fits that are in one plan only, or that are calculated otherwise."""
        old, new = self.old.fingerprints, self.new.fingerprints
        return [fit for fit in {**new, **old} if old.get(fit) != new.get(fit)]

    @cached_property
    def departures(self) -> dict[Fit, Departure]:
        """The new plan's fits that the old one lacks under any name, or defines otherwise under the same."""
        old, signed = self.old.fingerprints, set(self.old.fingerprints.values())
        found: dict[Fit, Departure] = {}
        for fit, fingerprint in self.new.fingerprints.items():
            if fit in old and old[fit] != fingerprint:
                found[fit] = "changed"
            elif fingerprint not in signed:
                found[fit] = "post hoc"
        return found

    @property
    def added_outputs(self) -> set[str]:
        if self.old.plan.report is None or self.new.plan.report is None:
            return set()
        return self.new.outputs.keys() - self.old.outputs.keys()

    def _change(self, part: Part) -> Change | None:
        old, new = self.old.parts.get(part), self.new.parts.get(part)
        if frozen(old) == frozen(new) or self._equal_methods(part):
            return None
        if part[0] == "families" and part not in self.old.mentioned & self.new.mentioned:
            return None
        if part[0] == "report" and None in (self.old.plan.report, self.new.plan.report):
            return None
        if old is None or new is None:
            found = [Difference("", *(None if one is None else _summary(one, part) for one in (old, new)))]
        elif not (found := list(differences(old, new))):
            return None
        plans = (self.new, self.old)
        resting = {fit for plan in plans for fit, parts in plan.fits.items() if part in parts}
        reworded = old is not None and new is not None and frozen(old, WORDING) == frozen(new, WORDING)
        fits = [] if reworded else [fit for fit in self.altered if fit in resting]
        shown = resting if reworded else set(fits)
        reached = (
            name
            for plan in plans
            for name, (parts, own) in plan.outputs.items()
            if (part in parts or own & shown) and (plan is self.new or name not in self.new.outputs or new is None)
        )
        return Change(_subject(part, new or old), tuple(found), tuple(fits), tuple(dict.fromkeys(reached)))

    def _equal_methods(self, part: Part) -> bool:
        section, name = part
        in_both = section == "methods" and part in self.old.parts and part in self.new.parts
        return in_both and self.old.resolved(name) == self.new.resolved(name)

    def _of_the_report(self) -> Iterator[Change]:
        old, new = self.old.outputs, self.new.outputs
        stated = [plan.plan.report is not None for plan in (self.old, self.new)]
        if stated[0] != stated[1]:
            words = [
                ", ".join(ids) if own else "a table for every analysis"
                for ids, own in zip((old, new), stated, strict=True)
            ]
            yield Change("Report", (Difference("", *words),), (), tuple(new))
        elif stated[0] and [name for name in old if name in new] != [name for name in new if name in old]:
            yield Change("Report", (Difference("order of outputs", ", ".join(old), ", ".join(new)),))


def _subject(part: Part, value: Any) -> str:
    section, name = part
    label = (value.get("label") or value.get("title")) if isinstance(value, dict) and name else None
    noun = _NOUNS.get(section, section.replace("_", " "))
    return " ".join(filter(None, [capitalised(noun), name, label and label != name and f"({label})"]))


def _summary(value: Any, part: Part) -> str:
    """An entry that was added or removed, less what its subject says."""
    if part[0] == "report":
        return str(value["kind"]).replace("_", " ")
    if isinstance(value, dict) and part[1]:
        value = type(value)({key: item for key, item in value.items() if key not in ("label", "examples")})
    return said(value) if value else ""
