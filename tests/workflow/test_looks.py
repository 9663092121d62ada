"""The design in a run. The boundaries themselves are tested in tests/analysis/test_design.py."""

import pytest
from pytest import approx

from tests.support.running import check, execute, load, write
from trialsap.core.problems import CallError
from trialsap.document.model import Table
from trialsap.report import build_document
from trialsap.report.looks import verdict
from trialsap.workflow.designing import design_summary
from trialsap.workflow.loading import load_plan
from trialsap.workflow.looks import look_facts
from trialsap.workflow.writing import now, shell_document

PLAN = """
trialsap: 1
trial: {name: T}
data:
  arm: arm
  control: C
  variables: {arm: {type: category, levels: [C, T]}, died: {type: boolean}, entered: {type: date}}
outcomes:
  death: {variable: died, methods: [chi_square]}
sensitivity:
  fragility: {outcomes: [death], methods: [fragility_index], when: p_value(death) < threshold()}
design:
  calculations:
    size:
      proportions: {control: 0.26, treated: 0.19}
      power: 0.9
      sequential: true
      stated: {total: 1530}
      reestimate: {variable: died}
  monitoring:
    {boundary: obrien_fleming, looks: [500, 1000, 1530], observed: [500, 1000], outcome: death, stated: 0.0453}
  cutoff: {entry: entered}
report:
  - id: Table 1
    kind: effects
    outcomes: [death]
    title: "{ours} for {theirs}, at {limit}"
    quotes:
      ours: {analysis: design, statistic: sample_size}
      theirs: {analysis: design, statistic: sample_size, term: stated}
      limit: {analysis: design, statistic: threshold}
"""


def rows(day, size, control, treated):
    deaths = {"C": control, "T": treated}
    return "".join(f"{arm},{int(i < deaths[arm])},{day}\n" for arm in deaths for i in range(size))


# R: chisq.test(correct = FALSE) gives p = 2.8e-05 for 80 and 40 of 250, and p = 0.0481806 for 200 and 167 of 765.
DATA = "arm,died,entered\n" + rows("2020-01-01", 250, 80, 40) + rows("2021-01-01", 515, 120, 127)


def document(run):
    return build_document(run.plan, run.results, run.outputs, created=now())


def footnotes(section):
    tables = [block for block in section.blocks if isinstance(block, Table)]
    return " ".join(n for t in tables for row in (*t.header, *t.body) for cell in row.cells for n in cell.notes)


def test_an_interim_look_judges_those_who_had_entered():
    run = execute(PLAN, DATA, look="1", cutoff="2020-06-30")
    said = verdict(run.plan, run.results)
    assert said.startswith(
        "At interim look 1, with 500 participants (33% of the planned information), the boundary is crossed"
    )
    assert said.endswith("against a threshold of 0.00046.")
    assert look_facts(run.plan, run.settings, run.results) == [
        ("Data cut-off", "2020-06-30"),
        ("Interim analysis", said),
    ]
    assert run.results.where(outcome="death", method="fragility_index")[0].value > 0


def test_a_final_p_between_the_threshold_and_alpha_is_not_significant_anywhere():
    run = execute(PLAN, DATA)
    assert run.results.get(outcome="death", method="chi_square", statistic="test").p == approx(0.0481806, abs=1e-7)
    assert run.results.where(outcome="death", method="fragility_index")[0].status == "not_triggered"
    table = document(run).sections[0]
    assert "not statistically significant: p = 0.0482 against a threshold of 0.0453" in footnotes(table)
    assert table.title == "1,516 for 1,530, at 0.0453"


def test_a_design_that_no_output_places_follows_the_outputs(tmp_path):
    assert (
        shell_document(load_plan(write(tmp_path, "a.yaml", PLAN))).sections[1].title
        == "Sample size and interim monitoring"
    )
    placed = shell_document(load_plan(write(tmp_path, "b.yaml", PLAN + "  - {id: Table 2, kind: design, show: sizes}")))
    assert [(one.id, one.title) for one in placed.sections[1:]] == [
        ("Table 2", "Sample size"),
        ("", "Interim monitoring"),
    ]


def test_the_summary_sets_the_stated_figure_beside_ours():
    lines = [line.split() for line in design_summary(load(PLAN)).splitlines()]
    assert ["To", "analyse", "in", "all", "1,530", "1,516"] in lines
    assert next(line for line in lines if line[:1] == ["Final"])[-3:] == ["0.0453", "0.0500", "0.0453"]


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"cutoff": "2020-06-30"}, "say which look this is"),
        ({"look": "4"}, "no interim look 4"),
        ({"look": "first"}, "'first' is no look"),
        ({"look": "1", "cutoff": "30/06/2020"}, "is not a date"),
        ({"look": "1", "cutoff": "2019-01-01"}, "nobody had entered"),
    ],
)
def test_a_wrong_call_is_refused(choices, message):
    with pytest.raises(CallError, match=message):
        execute(PLAN, DATA, **choices)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("statistic: threshold", "statistic: treshold", "Did you mean 'threshold'"),
        ("statistic: threshold", "statistic: threshold, arm: T", "no result with"),
        ("methods: [chi_square]", "methods: [chi_square], when: threshold() > 0", "known only after"),
        ("outcome: death, stated", "stated", "threshold() needs design.monitoring"),
    ],
)
def test_a_wrong_use_of_the_design_is_a_fault_of_the_plan(old, new, message):
    assert message in " ".join(check(PLAN.replace(old, new)))
