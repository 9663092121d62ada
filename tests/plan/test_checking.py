import copy

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.running import check, load, write
from tests.support.trials import HEAD, plan
from trialsap.core.problems import PlanError
from trialsap.plan.analyses import analyses
from trialsap.workflow.loading import load_plan

DEATH = "outcomes: {death: {variable: died, methods: [m]}}\n"


def test_the_smallest_plan_has_one_population():
    assert list(load(plan()).populations) == ["all"]


def test_faults_of_every_kind_are_reported_together_in_order_of_line():
    faults = check(
        plan("""
        derived:
          old: agee > 70
          young: {expr: age < 40, lable: Young}
        methods:
          rr: {use: log_binomial, confidence: high}
        outcomes:
          death: {variable: died, methods: [rr, fihser]}
          score: {variable: score, methods: [logistic]}
        """)
    )
    assert [fault.split(":")[1] for fault in faults] == ["13", "14", "16", "18", "19"]
    assert "Did you mean 'age'?" in faults[0]
    assert "Did you mean 'label'?" in faults[1]
    assert "expected a number, but found 'high'" in faults[2]
    assert "Did you mean 'fisher'?" in faults[3]
    assert "logistic is for a binary outcome" in faults[4]


def test_the_uses_of_a_faulty_entry_are_not_reported_again():
    text = plan("outcomes: {score: {variable: score, methods: [linear]}}\nsubgroups: {s: {by: sex, outcomes: [score]}}")
    [fault] = check(text.replace("score: {type: number}", "score: {type: nubmer}"))
    assert "Did you mean 'number'?" in fault


@pytest.mark.parametrize(
    ("sections", "says"),
    [
        ("outcome: {}", "Did you mean 'outcomes'?"),
        ("outcomes: {death: {variable: died, label: Death, any cause}}", "put quotes round"),
        ("outcomes: {death: {variable: died, time: age}}", "'time' does not go with 'variable'"),
        ("outcomes: {death: {time: age, event: score}}", "'score' is of type number, but this takes boolean"),
        ("outcomes: {death: {variable: died, population: pp}}", "no population 'pp'"),
        ("outcomes: {death: {variable: died, at: [1]}}", "'at' picks times"),
        ("outcomes: {death: {variable: died, arm: sex}}", "add 'control'"),
        ("outcomes: {death: {variable: died, methods: [fisher, fisher]}}", "listed twice"),
        ("covariates: {age: [sex]}", "is also a variable"),
        ("covariates: {design: [sxe]}", "Did you mean 'sex'?"),
        ("methods: {m: {use: fisher, adjust: [age]}}", "fisher does not take 'adjust'"),
        ("methods: {m: {use: logistic, ajust: [age]}}", "Did you mean 'adjust'?"),
        ("methods: {m: {use: logistic, standardise: yes}}", "Write true or false"),
        (DEATH + "methods: {m: {use: logistic, adjust: [died]}}", "which is the outcome or the arm"),
        (DEATH + "methods: {m: {use: logistic, fallback: [{use: cox}]}}", "cox (in 'm') is for a survival outcome"),
        (DEATH + "methods: {m: {use: fisher}}\nsubgroups: {s: {by: sex, outcomes: [death]}}", "test an interaction"),
        (DEATH + "methods: {m: {use: fisher}}\nsensitivity: {s: {outcomes: [death], adjust: [age]}}", "covariates"),
        (DEATH + "methods: {m: {use: fisher}}\nsensitivity: {main: {outcomes: [death]}}", "another name"),
        (DEATH + "methods: {m: {use: fisher, non_inferiority: {margin: 1.2, better: lower}}}", "gives no estimate"),
        (DEATH + "methods: {m: {use: logistic, non_inferiority: {margin: 0.8, better: lower}}}", "lies above 1"),
        (DEATH + "methods: {m: {use: newcombe, non_inferiority: {margin: 5, better: lower}}}", "a proportion"),
        (DEATH + "methods: {m: {use: logistic, switch: [{when: this.sd > 1, use: fisher}]}}", "has no sd"),
        (DEATH + "methods: {m: {use: logistic, switch: [{when: this.normality_p < 1, use: fisher}]}}", "no such check"),
        ("outcomes: {death: {variable: died, when: age > 50}}", "differs between participants"),
        ("derived: {old: age > 50}\noutcomes: {death: {variable: died, when: old}}", "differs between participants"),
        ("outcomes: {death: {variable: died, when: p_value(death) < 0.05}}", "no earlier outcome 'death'"),
        ("outcomes: {a: {like: b}, b: {variable: died}}", "no earlier entry 'b'"),
    ],
)
def test_what_makes_no_sense_is_refused(sections, says):
    [fault] = check(plan(sections))
    assert says in fault


def test_a_plan_of_a_later_format_is_refused():
    [fault] = check(HEAD.replace("trialsap: 1", "trialsap: 2"))
    assert fault.startswith("plan.yaml:1: trialsap: this release reads format 1")


def covariates(sections):
    found = analyses(load(plan(sections)))
    return {one.name: [attempt.covariates for attempt in one.methods[0].attempts] for one in found}


def test_a_fallback_inherits_covariates_unless_it_states_its_own():
    assert covariates("""
        covariates: {design: [sex]}
        methods:
          m: {use: log_binomial, adjust: design, fallback: [{use: poisson_robust}, {use: logistic, adjust: []}]}
        outcomes: {death: {variable: died, baseline: score, methods: [m]}}
        sensitivity: {other: {outcomes: [death], adjust: [age]}}
    """) == {"main": [["sex", "score"], ["sex", "score"], []], "other": [["age", "score"], ["age", "score"], []]}


def test_an_entry_like_another_changes_only_what_it_states():
    loaded = load(
        plan("""
        methods:
          a: {use: logistic, label: First, adjust: [age], confidence: 0.9}
          b: {like: a, use: poisson_robust, confidence: none}
        """)
    )
    assert (loaded.methods["b"].label, loaded.methods["b"].model_extra) == ("", {"adjust": ["age"]})


def test_an_included_file_adds_definitions_and_the_plans_formats_win(tmp_path):
    write(tmp_path, "unit.yaml", "derived: {old: age > 70}\nformats: {p_digits: 4, ratio_digits: 3}")
    path = write(tmp_path, "plan.yaml", plan("include: unit.yaml\nderived: {young: not old}\nformats: {p_digits: 2}"))
    loaded = load_plan(path)
    assert loaded.variables["young"].inputs == {"old"}
    assert (loaded.formats.p_digits, loaded.formats.ratio_digits) == (2, 3)
    assert [file.name for file in loaded.source.files] == ["plan.yaml", "unit.yaml"]


@pytest.mark.parametrize(
    ("unit", "says"),
    [
        ("\nderived: {frail: agee > 70}", "unit.yaml:2: derived.frail"),
        ("derived: {old: age > 80}", "'derived.old' is also given at plan.yaml:13"),
        ("include: plan.yaml", "includes itself"),
        ("include: gone.yaml", "no file 'gone.yaml'"),
    ],
)
def test_a_fault_in_an_included_file_is_placed_there(tmp_path, unit, says):
    (tmp_path / "unit.yaml").write_text(unit)
    with pytest.raises(PlanError, match=says):
        load_plan(write(tmp_path, "plan.yaml", plan("include: unit.yaml\nderived: {old: age > 70}")))


WHOLE = yaml.load(
    plan("""
    derived: {old: {expr: age > 70, examples: [{given: {age: 71}, expect: true}]}}
    populations: {itt: {label: All}, pp: {from: itt, exclude: {Old: old}}}
    covariates: {design: [sex]}
    methods: {m: {use: logistic, adjust: design, fallback: [{use: fisher}], switch: [{when: this.n < 9, use: fisher}]}}
    outcomes: {death: {variable: died, methods: [m]}, score: {variable: score, methods: [linear]}}
    subgroups: {s: {by: old, outcomes: [score]}}
    sensitivity:
      a: {outcomes: [score], population: pp, redefine: {age: age + 1}, when: p_value(death) < 0.05}
      b: {outcomes: [score], impute: {variables: [score], predictors: [age]}}
    report:
      - {id: T1, kind: summary, title: Baseline, rows: [age]}
      - {id: T2, kind: effects, title: E, outcomes: [death]}
    """),
    yaml.BaseLoader,
)


def paths(tree, path=()):
    items = tree.items() if isinstance(tree, dict) else enumerate(tree) if isinstance(tree, list) else ()
    return [found for key, item in items for found in [(*path, key), *paths(item, (*path, key))]]


WRONG = st.sampled_from(["", "x", "age", "none", "-1", "1e999", [], ["x"], [[]], [None], {}, {"x": "y"}, None])


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.sampled_from(paths(WHOLE)), WRONG)
def test_a_plan_with_any_one_value_spoilt_is_sound_or_has_placed_faults(path, wrong):
    tree = part = copy.deepcopy(WHOLE)
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = wrong
    text = yaml.safe_dump(tree, sort_keys=False).replace(" null", "")
    assert all(fault.startswith("plan.yaml:") for fault in check(text))


@pytest.mark.parametrize(
    ("changes", "warned"),
    [
        ("redefine: {age: age + 1}", True),
        ("redefine: {died: not died}", False),
        ("redefine: {age: age + 1, died: old}", False),
        ("redefine: {age: age + 1}, population: elders", False),
        ("redefine: {age: age + 1}, adjust: [old]", False),
    ],
)
def test_a_redefinition_that_no_analysis_rests_on_is_warned_of(changes, warned):
    text = plan(f"""
        derived: {{old: age > 70}}
        populations: {{itt: {{}}, seniors: {{where: old}}, elders: {{from: seniors}}}}
        outcomes: {{death: {{variable: died, methods: [logistic]}}}}
        sensitivity: {{again: {{outcomes: [death], {changes}}}}}
    """)
    assert any("change no result" in str(one) for one in load(text).warnings) == warned
