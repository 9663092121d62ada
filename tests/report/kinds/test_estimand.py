import pytest

from tests.support.reporting import document, faults, plan_with, shell, texts
from tests.support.running import load


def plan(event, report="report: [{id: T, kind: estimand, outcome: age}]", more=""):
    return f"""
methods: {{complier: {{use: cace, received: fall}}}}
outcomes:
  age:
    variable: age
    methods: [linear, t_test]
    estimand:
      population: Injured adults
      {more}
      intercurrent_events:
        Fall: {{occurs: fall, {event}}}
        At York: {{occurs: site == "York", strategy: treatment_policy}}
  copy: {{like: age}}
  bare: {{variable: age}}
sensitivity:
  compliers: {{label: Among compliers, outcomes: [age], methods: [complier]}}
  kept: {{outcomes: [age], population: pp}}
{report}
"""


SOUND = "strategy: principal_stratum, analysis: compliers"


def test_attributes_that_are_left_out_come_from_the_outcome():
    assert texts(document(plan(SOUND)).sections[0].blocks[0].body) == [
        ["Treatments", "Active against Placebo"],
        ["Population", "Injured adults"],
        ["Analysis set", "Intention to treat"],
        ["Variable", "Age (years)"],
        ["Summary measure", "Mean difference"],
        ["Main estimator", "Linear regression, unadjusted"],
    ]


def test_each_event_is_counted_by_arm_with_a_denominator_where_it_is_unknown_for_some():
    assert texts(document(plan(SOUND)).sections[0].blocks[-1].body) == [
        ["Fall", "Principal stratum", "Among compliers", "2/4 (50.0%)", "1/4 (25.0%)", "3/8 (37.5%)"],
        ["At York", "Treatment policy", "Main estimator", "3 (60.0%)", "2 (50.0%)", "5 (55.6%)"],
    ]


def test_a_shell_has_the_words_and_no_counts():
    assert texts(shell(plan(SOUND)).sections[0].blocks[-1].body)[0][2:4] == ["Among compliers", "xx (xx.x%)"]


def test_the_default_report_has_a_table_for_each_estimand_and_like_copies_none():
    titles = [section.title for section in document(plan(SOUND, report="")).sections]
    assert [title for title in titles if title.startswith("Estimand")] == ["Estimand: Age (years)"]


@pytest.mark.parametrize(
    ("event", "message"),
    [
        ("strategy: hypothetical", "no analysis carries out the hypothetical strategy"),
        ("strategy: composite, analysis: complers", "no analysis 'complers'. Did you mean 'compliers'?"),
        ("strategy: composite, outcome: copy, analysis: compliers", "'compliers' does not rerun 'copy'"),
        ("strategy: composite, outcome: bare", "'bare' has no method"),
        ("strategy: principal_stratum, method: complier", "no method of age is called 'complier'"),
    ],
)
def test_a_strategy_with_no_analysis_is_refused(event, message):
    (fault,) = faults(plan(event))
    assert "outcomes.age.estimand.intercurrent_events.Fall" in fault
    assert message in fault


def test_the_main_estimator_is_one_of_the_outcomes_methods():
    (fault,) = faults(plan(SOUND, more="method: ttest"))
    assert "Did you mean 't_test'?" in fault


def test_an_event_is_a_condition_on_participants():
    (fault,) = faults(plan(SOUND).replace("occurs: fall", "occurs: age"))
    assert "Fall.occurs" in fault


def test_the_table_needs_an_estimand():
    (fault,) = faults(plan(SOUND, "report: [{id: T, kind: estimand, outcome: copy}]"))
    assert "'copy' states no estimand" in fault


def warnings(text):
    return [str(problem) for problem in load(plan_with(text)).warnings]


def test_an_analysis_that_never_reads_the_event_gets_a_warning():
    assert warnings(plan(SOUND, "")) == []
    (warning,) = warnings(plan("strategy: composite, analysis: main", ""))
    assert "reads nothing that records this event" in warning


def test_treatment_policy_in_a_population_that_excludes_the_event_gets_a_warning():
    text = plan("strategy: treatment_policy, analysis: kept", "")
    (warning,) = warnings(text.replace("occurs: fall", "occurs: stab"))
    assert "the population 'pp' rests on it" in warning
