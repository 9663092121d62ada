"""What a report calls the parts of a plan, whether or not the plan gives them labels."""

from trialsap.core.wording import capitalised
from trialsap.plan.model import Plan


def from_name(name: str) -> str:
    """The label of something that the plan gave none."""
    return capitalised(name.replace("_", " "))


def population_label(plan: Plan, name: str) -> str:
    return plan.populations[name].label or from_name(name)


def sensitivity_label(plan: Plan, name: str) -> str:
    """An entry that changes only the population is called after it."""
    entry = plan.sensitivity[name]
    only_population = entry.population and entry.model_fields_set <= {"outcomes", "population", "subgroups"}
    return entry.label or (population_label(plan, entry.population or "") if only_population else from_name(name))
