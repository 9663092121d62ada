import textwrap

import pytest
import yaml

from tests.support.running import check, execute, load
from tests.support.schemas import schema_faults
from trialsap.audit.changes import Amended
from trialsap.audit.dependence import Dependence
from trialsap.audit.revealing import revealing
from trialsap.authoring.sap.sections import method_sections
from trialsap.core.problems import CallError, DataError
from trialsap.derive.explaining import explain
from trialsap.plan.outputs import outputs

HEAD = """\
trialsap: 1
trial: {name: T}
data:
  id: id
  arm: arm
  control: A
  variables:
    arm: {type: category, levels: [A, B]}
    q: {type: integer, label: Item, range: [0, 3], items: 3}
    harms: {type: boolean, items: {rash: Rash, fall: {column: fell}}}
"""
DATA = """\
id,arm,q_1,q_2,q_3,rash,fell,x_1_d1,x_2_d1,x_1_d2,x_2_d2
1,A,1,2,3,yes,no,1,2,3,4
2,A,1,,2,no,no,1,,0,0
3,B,,,,yes,yes,5,5,6,6
4,B,0,0,1,yes,no,2,2,2,3
"""
TABLE = """\
  tables:
    days:
      time: day
      times: 1 to 2
      variables: {x: {type: number, column: "x_{item}_d{day}", items: 2}}
"""


def plan(text=""):
    return HEAD + textwrap.dedent(text)


def values(text, name):
    found = execute(text, DATA).dataset.column(name).values
    return [None if value != value else value for value in found]


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("sum_of(q)", [6, 3, None, 1]),
        ("sum_of(q, complete=true)", [6, None, None, 1]),
        ("mean_of(q, 0, complete=true)", [1.5, None, None, 0.25]),
        ("count_of(q, harms)", [5, 4, 2, 5]),
        ("any_of(harms)", [1, 0, 1, 1]),
        ("any_of(fall, q_2 > 1)", [1, None, 1, 0]),
        ("greatest(q)", [3, 2, None, 1]),
        ("harmed(1)", [2, 1, 3, 2]),
        ("hides(q_1)", [1, 1, None, 0]),
    ],
)
def test_a_family_stands_for_its_items_in_a_function_of_several_values(expression, expected):
    rules = "rules: {harmed: {parameters: k, expr: k + sum_of(harms)}, hides: {parameters: q, expr: sum_of(q)}}"
    assert values(plan(f"{rules}\nderived: {{y: '{expression}'}}"), "y") == expected


def test_the_items_of_a_wide_table_each_read_their_own_columns():
    assert values(HEAD + TABLE + "derived: {days.total: sum_of(days.x)}", "days.total") == [3, 7, 1, 0, 10, 12, 4, 5]


def test_items_have_their_own_labels_and_the_familys_other_keys():
    found = load(plan()).data.variables
    assert {name: one.label for name, one in found.items() if name != "arm"} == {
        **{"q_1": "Item 1", "q_2": "Item 2", "q_3": "Item 3"},
        **{"rash": "Rash", "fall": ""},
    }
    assert found["q_3"].limits == (0, 3)


ANALYSES = """\
covariates: {items: q}
outcomes:
  safety: {variables: harms, methods: [fisher]}
  daily: {variables: {days.x_1: {at: 2}, days.x_2: Second}, methods: [t_test]}
  first: {like: daily, variable: q_1}
sensitivity:
  again: {outcomes: [first, safety], methods: []}
report:
  - {id: T1, kind: summary, title: T, rows: [q, {label: Harms, ticks: harms}]}
  - {id: T2, kind: effects, title: T, outcomes: [{section: S, rows: [safety]}, daily]}
"""
IN_FULL = """\
covariates: {items: [q_1, q_2, q_3]}
outcomes:
  rash: {variable: rash, methods: [fisher]}
  fall: {variable: fall, methods: [fisher]}
  x_1: {variable: days.x_1, at: 2, methods: [t_test]}
  x_2: {variable: days.x_2, label: Second, methods: [t_test]}
  first: {variable: q_1, methods: [t_test]}
sensitivity:
  again: {outcomes: [first, rash, fall], methods: []}
report:
  - {id: T1, kind: summary, title: T, rows: [q_1, q_2, q_3, {label: Harms, ticks: [rash, fall]}]}
  - {id: T2, kind: effects, title: T, outcomes: [{section: S, rows: [rash, fall]}, x_1, x_2]}
"""


def test_families_mean_the_same_as_their_members_written_out():
    short, long = (load(HEAD + TABLE + text) for text in (ANALYSES, IN_FULL))
    assert short.model_dump() == long.model_dump()
    assert outputs(short) == outputs(long)
    assert schema_faults(yaml.safe_load(HEAD + TABLE + ANALYSES)) == []


def test_an_analysis_rests_on_each_item_that_a_score_adds():
    fits = Dependence(load(plan("derived: {total: sum_of(q)}\noutcomes: {y: {variable: total}}"))).fits
    assert {("variables", f"q_{number}") for number in (1, 2, 3)} <= fits["y", "main", "", ""]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("derived: {y: q + 1}", "11: derived.y: 'q' stands for several items"),
        ("derived: {q: q_1 + 1}", "9: data.variables.q: 'q' is in use elsewhere"),
        ("outcomes: {y: {variable: q}}", "11: outcomes.y.variable: no variable 'q': that is the name of a family"),
        ("outcomes: {y: {variables: [rash, fal]}}", "11: outcomes.y.variables[2]: no variable 'fal'. Did you mean"),
        ("outcomes: {y: {variables: harms, methods: [fihser]}}", "11: outcomes.y.methods[1]: no method 'fihser'"),
        ("outcomes: {y: {variables: harms, label: Harm}}", "11: outcomes.y.label: 'label' is about one outcome"),
        ("outcomes: {y: {variables: []}}", "11: outcomes.y.variables: this is empty"),
        ("outcomes: {y: {variables: [{rash: x}]}}", "11: outcomes.y.variables[1]: expected a name"),
        ("outcomes: {y: {variables: harms}, fall: {variable: q_1}}", "11: outcomes.y.variables: this makes an outcome"),
        ("covariates: {c: [q, sex]}", "11: covariates.c[2]: no variable 'sex'"),
        (
            "report: [{id: T, kind: summary, title: T, rows: [q, {variable: sex}]}]",
            "11: report[1].rows[2].variable: no",
        ),
    ],
)
def test_a_fault_is_reported_once_where_it_was_written(text, expected):
    (fault,) = check(plan(text))
    assert fault.startswith(f"plan.yaml:{expected}")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("items: 3", "items: 3, column: q", "data.variables.q.column: every item would read this one column"),
        ("type: integer", "type: integr", "data.variables.q.type: 'integr' is not a choice"),
        ("items: 3", "items: 10001", "10,000 members in all"),
        ("{rash: Rash", "{arm: Rash", "data.variables.harms.items.arm: this makes a variable 'arm'"),
        ("1 to 2", "1 to 4 by 2", "steps of 2 from 1 do not reach 4"),
        ("1 to 2", "1 until 2", "is not a run of whole numbers"),
    ],
)
def test_a_fault_in_the_dictionary_is_reported_once(old, new, expected):
    (fault,) = check((HEAD + TABLE + "derived: {y: sum_of(q) + q_1}").replace(old, new))
    assert expected in fault


def test_a_run_of_times_takes_both_ends():
    assert load((HEAD + TABLE).replace("1 to 2", "0 to 24 by 6")).data.tables["days"].times == [0, 6, 12, 18, 24]


SCORE = "derived: {total: sum_of(q)}\noutcomes: {y: {variable: total}, z: {variable: q_1}}"


def test_taking_an_item_out_of_a_family_is_a_change_to_the_scores_that_add_it():
    fewer = ("items: 3}", "items: 2}\n    q_3: {type: integer, label: Item 3, range: [0, 3]}")
    (change,) = Amended(load(plan(SCORE)), load(plan(SCORE).replace(*fewer))).changes
    assert (change.subject, change.outcomes) == ("Family of items q", ["y"])
    assert change.sentences == ["Changed from q_1, q_2, q_3 to q_1, q_2."]
    assert Amended(load(plan()), load(plan().replace(*fewer))).changes == []


def test_the_written_plan_says_what_a_family_stands_for():
    assert "[q] stands for [q_1, q_2, q_3]." in str(method_sections(load(plan(SCORE))))


@pytest.mark.parametrize(("option", "noted"), [("", True), (", complete=false", False), (", complete=true", False)])
def test_a_total_that_lacks_items_is_noted_unless_the_plan_says_what_to_do(option, noted):
    notes = execute(plan(f"derived: {{y: 'sum_of(q{option})'}}"), DATA).dataset.notes
    assert any("For 1 participant, the total may be understated" in note.message for note in notes) == noted


def test_a_pattern_takes_an_items_number_or_name_and_may_pad_it():
    text = (
        plan()
        .replace("items: 3", 'items: 3, column: "Q{item:02}"')
        .replace("boolean,", 'boolean, column: "ae_{item}",')
    )
    found = load(text).data.variables
    assert [found[name].column for name in ("q_1", "q_3", "rash", "fall")] == ["Q01", "Q03", "ae_rash", "fell"]


def test_messages_point_to_the_family_that_the_plan_has():
    with pytest.raises(DataError, match=r"widen data\.variables\.q\.range"):
        execute(plan(), DATA.replace("1,A,1,2,3", "1,A,1,2,9"))
    with pytest.raises(CallError, match="'q' is a family"):
        explain(load(plan()), execute(plan(), DATA).dataset, "q", None)
    (fault,) = check(plan("derived: {y: {expr: sum_of(q), examples: [{given: {q: 1}, expect: 1}]}}"))
    assert "'q' is a family" in fault


def test_a_variable_that_reads_a_column_of_a_revealing_wide_item_reveals_too():
    text = (
        HEAD + "    early: {type: number, column: x_1_d2}\n" + TABLE.replace("items: 2", "items: 2, reveals_arm: true")
    )
    assert "early" in revealing(load(text)).marked
