import pytest

from tests.support.reporting import faults

ANALYSES = """\
outcomes:
  death: {variable: died, methods: [log_binomial]}
  pressure: {variable: visits.sbp, methods: [t_test]}
  falls: {variable: age, arm: fall, control: "No", methods: [linear]}
sensitivity:
  changed: {outcomes: [death], redefine: {died: fall}}
report:
"""


@pytest.mark.parametrize(
    ("output", "message"),
    [
        ("kind: sumary", "Did you mean 'summary'?"),
        ("kind: summary, rows: [age], tilte: A", "Did you mean 'title'?"),
        ("kind: summary, rows: [agee]", "Did you mean 'age'?"),
        ("kind: summary, rows: [{variable: site, levels: Leds}]", "Did you mean 'Leeds'?"),
        ("kind: summary, rows: [{variable: age, statistics: mean_ds}]", "Did you mean 'mean_sd'?"),
        ("kind: summary, rows: [{variable: site, statistics: mean}]", "is for a number"),
        ("kind: summary, rows: [{variable: age, cell: '{percent}'}]", "no field '{percent}'"),
        ("kind: summary, rows: [{variable: age, cell: '{mean.__class__}'}]", "no field"),
        ("kind: summary, rows: [{variable: age, at: 2}]", "needs a table"),
        ("kind: summary, rows: [{variable: visits.sbp, at: 3}]", "not among the times"),
        ("kind: summary, rows: [{count: died}]", "needs a 'label'"),
        ("kind: summary, rows: [screening.eligible]", "no single value for each row of screening"),
        ("kind: summary, rows: [{variable: age, by: site}]", "same levels"),
        ("kind: summary, rows: [age], formats: {quantiles: 4}", "whole report"),
        ("kind: effects, outcomes: [deth]", "Did you mean 'death'?"),
        ("kind: effects, outcomes: [death], population: pp", "no single analysis"),
        ("kind: effects, outcomes: [pressure], analysis: changed", "does not rerun"),
        ("kind: effects, outcomes: [death, falls]", "Use `layout: arms`"),
        ("kind: effects, outcomes: [{outcome: death, where: age > 3}]", "cannot change an analysis"),
        ("kind: effects, outcomes: [death, {variable: age}], analysis: changed", "without the changes"),
        ("kind: effects, outcomes: [death], estimates: linear", "no method of these outcomes"),
        ("kind: effects, outcomes: [death], estimates: [{statistic: hazard_ratio}]", "gives no statistic"),
        ("kind: subgroups, outcome: death", "has no subgroup analysis"),
        ("kind: text, text: '{deth}'", "Did you mean 'death'?"),
        ("kind: text, text: '{death.pp}'", "no field of a quote"),
        ("kind: text, text: '{pressure}'", "Add `time`: 1 or 2"),
        ("kind: grid, columns: [A], rows: [{label: B}]", "needs `cells`"),
        ("kind: events, table: screening", "not linked"),
        ("kind: events, table: events, methods: fisher, exposure: age", "compares rates"),
        ("kind: listing, columns: [events.term, visits.sbp]", "no single value"),
        ("kind: parts, analysis: changed, parts: [{kind: summary, rows: [age]}]", "cannot follow"),
        ("like: Table 9", "no output 'Table 9'"),
        ("like: T", "circle"),
    ],
)
def test_a_fault_is_reported_once_at_its_line(output, message):
    (fault,) = faults(f"{ANALYSES}  - {{id: T, {output}}}\n")
    assert fault.startswith("plan.yaml:44: report[1]")
    assert message in fault


def test_two_outputs_cannot_share_an_id():
    (fault,) = faults(ANALYSES + "  - {id: T, kind: departures}\n" * 2)
    assert "already names" in fault
