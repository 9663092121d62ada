import docx
import pytest

from tests.support.commands import trialsap
from tests.support.running import load
from trialsap.authoring.sap import method_sections
from trialsap.authoring.sap.conditions import condition_words
from trialsap.core.shipped import shipped
from trialsap.document.model import Paragraph
from trialsap.workflow.loading import load_plan

BASE = """\
trialsap: 1
trial: {name: T}
data:
  arm: arm
  control: Placebo
  variables:
    arm: {type: category, levels: [Placebo, Active]}
    site: {type: category, label: Site, levels: [Leeds, York]}
    age: {type: number, label: Age, range: [16, none]}
    died: {type: boolean, label: Death}
    pain: {type: number, label: Pain}
    pain_0: {type: number, label: Pain at entry}
"""
DEATH = "outcomes: {death: {variable: died, methods: [logistic]}}\n"


def sections(more):
    """The lines of each section, by its title."""
    return {section.title.partition(". ")[2]: lines(section) for section in method_sections(load(BASE + more))}


def lines(section):
    found = []
    for block in section.blocks:
        rows = [[block]] if isinstance(block, Paragraph) else [row.cells for row in block.body]
        found += [" | ".join(cell.text for cell in row) for row in rows]
    return found


def test_a_section_of_which_the_plan_says_nothing_is_left_out():
    assert list(sections("")) == ["Design", "Analysis populations", "Data", "Amendments", "Approval", "Table shells"]


def test_a_population_gives_its_conditions_and_what_unknown_means():
    found = sections("populations: {itt: {label: Randomised}, pp: {from: itt, exclude: {Too young: age < 18}}}")
    assert found["Analysis populations"][-2:] == [
        "This is everyone in the population “Randomised”. Participants are excluded for this reason, and kept in "
        "where it is unknown:",
        "Too young: age is below 18 [age < 18].",
    ]


def test_a_method_gives_its_covariates_fallbacks_switch_and_margin():
    found = sections("""\
methods:
  rr:
    use: log_binomial
    adjust: [site]
    confidence: 0.9
    fallback: [{use: poisson_robust}, {use: log_binomial, adjust: [], information: expected}]
    switch: [{when: this.fewest_events < 5, use: fisher}]
    non_inferiority: {margin: 1.25, better: lower}
outcomes: {death: {variable: died, methods: [rr]}}
""")
    assert found["Statistical methods"][-4:] == [
        "Log-binomial regression [rr]",
        "The risk ratio will be estimated by log-binomial regression, adjusted for site. Estimates will have 90% "
        "confidence intervals. If that fit fails, the analysis will use Poisson regression with robust errors, "
        "adjusted for site. If that also fails, the analysis will use log-binomial regression (expected "
        "information), unadjusted [information = expected]. This method is used for death.",
        "If the number of events in the arm with fewest is below 5 [this.fewest_events < 5], the analysis will "
        "instead use Fisher's exact test.",
        "Non-inferiority will be concluded if the whole 90% interval of the risk ratio lies below the margin of 1.25.",
    ]


@pytest.mark.parametrize(("method", "adjusted"), [("{use: linear}", True), ("{use: linear, adjust: []}", False)])
def test_a_model_that_takes_a_baseline_is_not_called_unadjusted(method, adjusted):
    found = sections(f"methods: {{m: {method}}}\noutcomes: {{pain: {{variable: pain, baseline: pain_0, methods: m}}}}")
    words = found["Statistical methods"][-1]
    assert ("baseline covariate added" in words, "unadjusted" in words) == (adjusted, not adjusted)


def test_a_sensitivity_analysis_gives_each_change():
    found = sections(f"""{DEATH}\
sensitivity:
  worst:
    outcomes: death
    when: this.missing_share > 0.05
    adjust: [age, site]
    redefine: {{died: 'coalesce(died, true)'}}
    impute: {{variables: age, m: 20, donors: 3}}
""")
    assert found["Sensitivity analyses and missing data"][1:] == [
        "Worst",
        "The analysis of death will be repeated. This will be done only if the proportion with a missing outcome is "
        "above 0.05 [this.missing_share > 0.05]. Regressions will be adjusted for age and site, in place of their own "
        "covariates.",
        "Death [died] will be redefined as:",
        "coalesce(died, true)",
        "Missing values of age (predictive mean matching) will be imputed 20 times by chained equations, from the arm. "
        "Results will be pooled by Rubin's rules. [donors = 3]",
    ]


def test_a_definition_comes_with_its_examples():
    found = sections("""\
derived:
  band:
    levels: {Young: age < 50, Old: age >= 50}
    examples: [{given: {age: 49}, expect: Young}, {given: {age: none}, expect: none}]
""")
    assert found["Definitions"][1:] == [
        "Band [band]",
        'if age < 50: "Young"\nif age >= 50: "Old"',
        "Example: age = 49 gives Young.\nExample: age = missing gives missing.",
    ]


def test_subgroups_estimands_the_design_and_amendments_are_set_out():
    found = sections("""\
outcomes:
  death:
    variable: died
    methods: [logistic]
    estimand: {intercurrent_events: {Severe pain: {occurs: pain > 7, strategy: treatment_policy}}}
subgroups: {site: {by: site, outcomes: death}}
design: {calculations: {main: {means: {difference: 1, sd: 1}, power: 0.9}}}
amendments: [{version: 2.0, date: 2024-03-31, reason: A new subgroup, timing: before_unblinding}]
""")
    assert found["Subgroup analyses"][-1] == "Site [site] | Leeds; York | Death | Logistic regression"
    assert found["Estimands"][-1].startswith("Severe pain [pain > 7]: treatment policy strategy.")
    assert "To analyse in each arm | 23" in found["Design"]  # R: power.t.test(delta = 1, power = 0.9) gives 22.02
    assert found["Amendments"] == ["2.0 | 2024-03-31 | Before unblinding | A new subgroup"]


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        ('site in ["Leeds", "York"] and age >= 18', "site is “Leeds” or “York”, and age is at least 18"),
        ("not died or missing(pain)", "“Death” is false, or pain is missing"),
        ("p_value(death) < 0.05", "the p-value for death is below 0.05"),
    ],
)
def test_a_simple_condition_is_put_in_words_beside_itself(condition, words):
    assert condition_words(load(BASE + DEATH), condition) == f"{words} [{condition}]"


@pytest.mark.parametrize("condition", ["died and (age < 50 or pain > 3)", "not (age < 50)", "age / 2 > pain"])
def test_any_other_condition_stands_as_it_is(condition):
    assert condition_words(load(BASE), condition) == f"[{condition}] is true"


def test_text_from_the_plan_is_neither_markup_nor_a_template():
    text = "</li><h2>{{ 7 * 7 }} {% if %} &amp; <br/>"
    assert sections(f"interpretations: ['{text}', \"a\\x01b\"]")["Interpretations"][1:] == [text, "a\ufffdb"]


@pytest.mark.parametrize("path", [p for p in sorted(shipped("saps").glob("*.yaml")) if "scenario" not in p.name])
def test_every_definition_and_population_of_a_shipped_plan_is_there(path):
    plan = load_plan(path)
    text = "\n".join(line for section in method_sections(plan) for line in lines(section))
    assert [name for name in plan.derived if f"[{name}]" not in text] == []
    assert [name for name, one in plan.populations.items() if one.label not in text] == []


def test_the_command_writes_the_methods_and_then_the_shells(tmp_path):
    assert trialsap("document", shipped("saps") / "indomethacin.yaml", "--out", tmp_path).status == 0
    paragraphs = docx.Document(tmp_path / "sap.docx").paragraphs
    headings = [one.text for one in paragraphs if one.style.name.lower() == "heading 1"]
    assert headings[0] == "1. Design"
    assert headings[headings.index("11. Table shells") + 1] == "Table 1: Baseline characteristics"


def test_a_methods_proper_name_keeps_its_capital_inside_a_sentence():
    found = sections("outcomes: {death: {time: pain, event: died, methods: [cox]}}")
    assert found["Outcomes"][1] == "By Cox regression"


def test_a_condition_that_most_outcomes_share_is_said_once_in_its_own_words():
    found = sections("""\
outcomes:
  death: {variable: died, when: this.missing_share < 0.1, when_label: few are missing}
  pain: {like: death, variable: pain}
  start: {like: death, variable: pain_0}
  age: {variable: age}
sensitivity: {again: {outcomes: [death], methods: [fisher], when: this.n > 9, when_label: there are ten}}
""")
    assert found["Outcomes"][0].endswith("will be withheld unless few are missing [this.missing_share < 0.1].")
    assert found["Outcomes"][-2:] == ["Pain at entry | Continuous [pain_0].", "Age | Continuous [age]. Never withheld."]
    said = found["Sensitivity analyses and missing data"][-1]
    assert "only if there are ten [this.n > 9]." in said and "when_label" not in said


def test_a_trend_is_not_called_a_comparison_of_the_arms():
    found = sections("methods: {m: {use: logistic, trend: age}}\n" + DEATH.replace("logistic", "m"))
    assert found["Statistical methods"][-1].startswith("The trend will be estimated and tested by logistic regression")
