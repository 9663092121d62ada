import json
from collections import Counter

import pytest

from tests.support.commands import trialsap
from tests.support.lifecycle import (
    ALLOCATION,
    FIGURES,
    PLAN,
    SIZE,
    everything,
    results_in,
    run_in,
    words_in,
    write_key,
    write_trial,
)
from tests.support.running import load
from tests.support.trials import plan as small
from trialsap.audit.masking_key import new_key
from trialsap.audit.revealing import revealing

SWAPPED = tuple(1 - arm for arm in ALLOCATION)
ANOTHER = tuple(int(number % 4 == 1) for number in range(SIZE))


@pytest.fixture(autouse=True)
def fixed_time(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    monkeypatch.setenv("TRIALSAP_DEBUG", "1")


def seen(folder, mode, allocation=ALLOCATION, plan=PLAN, key=None, **options):
    write_trial(folder, allocation, plan, **options)
    if key:
        write_key(folder, *key)
    done = run_in(folder, "--blind", mode, "--html")
    assert done.status == 0, done.err
    return everything(folder, done)


def report(folder):
    return words_in(folder / "out" / "report.docx")


@pytest.mark.parametrize("mode", ["scrambled", "pooled"])
def test_output_is_the_same_whatever_the_allocation_and_with_none(tmp_path, mode):
    first = seen(tmp_path / "true", mode, plan=PLAN + FIGURES)
    assert "figure-2.png" in first
    assert seen(tmp_path / "other", mode, ANOTHER, PLAN + FIGURES) == first
    assert seen(tmp_path / "none", mode, SWAPPED, PLAN + FIGURES, blinded=True) == first


def test_a_masked_report_is_the_same_whichever_arm_is_a(tmp_path):
    first = seen(tmp_path / "one", "masked", ALLOCATION, PLAN + FIGURES, ("Dummy", "Verum"))
    assert seen(tmp_path / "two", "masked", SWAPPED, PLAN + FIGURES, ("Verum", "Dummy")) == first
    assert not [name for name, content in first.items() if b"verum" in content.lower() or b"dummy" in content.lower()]


def test_masked_estimates_are_the_true_ones_of_a_against_b(tmp_path):
    seen(tmp_path, "masked", key=("Dummy", "Verum"))
    rows = [row for row in results_in(tmp_path) if not row["term"]]
    masked = {(r["outcome"], r["analysis"], r["subgroup"], r["arm"], r["statistic"]): r for r in rows}
    assert [masked["death", "main", "", arm, "n"]["value"] for arm in "AB"] == ["25", "20"]
    assert masked["death", "main", "", "A", "events"]["value"] == "10"  # numbers with n % 9 >= 4 and n % 5 < 2
    assert {key[1] for key in masked if key[0] == "score"} == {"main"}
    assert not any(key[0] == "cost" or key[4] == "non_inferiority" for key in masked)
    assert {row["method"] for row in results_in(tmp_path) if row["outcome"] == "death"} == {"", "ratio", "fisher"}
    run_in(tmp_path)
    true = next(r for r in results_in(tmp_path) if (r["method"], r["statistic"]) == ("linear", "mean_difference"))
    effect = masked["score", "main", "", "A", "mean_difference"]
    assert float(effect["value"]) == pytest.approx(-float(true["value"]))


def test_a_masked_report_says_what_it_leaves_out_and_lists_no_id_beside_a_group(tmp_path):
    seen(tmp_path, "masked")
    words = report(tmp_path)
    assert "These sensitivity analyses are left out: per_protocol, as_treated, shifted and if_better." in words
    assert "Table 4\nLeft out, to keep the blind." in words and "[arm] against [arm]" in words
    assert "Units given" not in words and "P000X" not in words and "The ratio is" in words


def test_a_pooled_run_has_totals_and_no_comparison(tmp_path):
    seen(tmp_path, "pooled")
    rows = results_in(tmp_path)
    assert {(row["arm"], row["method"], row["blind"]) for row in rows} == {
        ("Overall", "", "pooled"),
        ("", "", "pooled"),
    }
    assert "18/45 (40.0%)" in report(tmp_path)


def test_a_scrambled_run_deals_equal_groups_and_rehearses_every_analysis(tmp_path):
    seen(tmp_path, "scrambled")
    rows = results_in(tmp_path)
    assert sorted(r["value"] for r in rows if (r["analysis"], r["statistic"]) == ("Table 1", "size")) == [
        "22",
        "23",
        "45",
    ]
    assert {"per_protocol", "as_treated", "shifted"} <= {row["analysis"] for row in rows}
    assert "Made up as well" in report(tmp_path)


def test_a_scrambled_run_follows_the_ratio_of_the_design(tmp_path):
    design = "design: {calculations: {main: {means: {difference: 1, sd: 2}, power: 0.8, allocation: 2}}}\n"
    seen(tmp_path, "scrambled", plan=PLAN + design)
    sizes = {
        r["arm"]: r["value"] for r in results_in(tmp_path) if (r["analysis"], r["statistic"]) == ("Table 1", "size")
    }
    assert (sizes["Dummy"], sizes["Verum"]) == ("15", "30")


@pytest.mark.parametrize("mode", ["scrambled", "masked", "pooled"])
def test_every_page_is_marked(tmp_path, mode):
    headers = [content for name, content in seen(tmp_path, mode).items() if "header" in name or name == "report.html"]
    assert len(headers) > 1 and all(mode.capitalize().encode() in content for content in headers)


@pytest.mark.parametrize(("mode", "status"), [("scrambled", 0), ("pooled", 0), ("masked", 3)])
def test_a_fault_in_the_allocation_is_not_quoted(tmp_path, mode, status):
    _, data = write_trial(tmp_path)
    data.write_text(data.read_text().replace("Verum,Verum,1", "Verun,Verun,9", 1))
    done = run_in(tmp_path, "--blind", mode)
    assert done.status == status and "Verun" not in done.err and "P0" not in done.err


def test_the_key_is_kept_apart_and_used_again(tmp_path):
    first = seen(tmp_path, "masked")
    key = json.loads((tmp_path / "masking-key.json").read_text())
    assert sorted(key["arms"]["arm"].values()) == ["Dummy", "Verum"] and key["id"] in report(tmp_path)
    assert seen(tmp_path, "masked")["results.csv"] == first["results.csv"]
    assert json.loads((tmp_path / "masking-key.json").read_text()) == key
    done = run_in(tmp_path, "--blind", "masked", "--key", tmp_path / "out" / "key.json")
    assert done.status == 2 and "would be in the output folder" in done.err
    write_key(tmp_path, "Dummy", "Other")
    assert "is the key of other arms" in run_in(tmp_path, "--blind", "masked").err


def test_no_seed_decides_the_key_and_no_letter_is_an_arm():
    draws = Counter(new_key({"arm": ["A", "Verum"]}).letters["arm"]["B"] for _ in range(60))
    assert draws.keys() == {"A", "Verum"}


def test_unequal_groups_are_warned_of(tmp_path):
    assert b"The groups differ in size" in seen(tmp_path, "masked", (0,) * 36 + (1,) * 9)["console"]


def test_everyone_stands_in_for_a_default_population_that_reveals(tmp_path):
    seen(tmp_path, "pooled", plan=PLAN.replace("{label: Everyone randomised}", "{label: Treated, where: units > 0}"))
    assert "Population: All participants" in report(tmp_path) and "stand in for the default" in report(tmp_path)


def test_a_quote_does_not_move_to_another_method(tmp_path):
    seen(tmp_path, "masked", plan=PLAN.replace("[ratio, bayes_log_binomial,", "[bayes_log_binomial, ratio,"))
    assert "The ratio is" not in report(tmp_path)


DERIVED = """\
trialsap: 1
trial: {name: Factorial}
data:
  arm: drug
  control: Dummy
  variables:
    kit: {type: integer}
    diet: {type: category, levels: [Usual, Lean]}
    y: {type: number}
derived:
  drug: {levels: {Dummy: kit == 1, Verum: kit == 2}}
outcomes:
  of_drug: {variable: y, methods: [linear]}
  of_diet: {variable: y, arm: diet, control: Usual, methods: [linear]}
"""


@pytest.mark.parametrize(
    ("mode", "arms"),
    [("masked", {"A", "B", "C", "D"}), ("pooled", set()), ("scrambled", {"Dummy", "Verum", "Usual", "Lean"})],
)
def test_a_derived_arm_and_a_second_factor_are_both_hidden(tmp_path, mode, arms):
    (tmp_path / "plan.yaml").write_text(DERIVED)
    rows = [f"{1 + n % 2},{('Usual', 'Lean')[n // 2 % 2]},{n}" for n in range(12)]
    lines = ["y", *map(str, range(12))] if mode != "masked" else ["kit,diet,y", *rows]
    (tmp_path / "data.csv").write_text("\n".join(lines))
    assert run_in(tmp_path, "--blind", mode).status == 0
    assert {row["arm"] for row in results_in(tmp_path)} - {"", "Overall"} == arms


MONITORED = """\
trialsap: 1
trial: {name: Monitored}
data:
  arm: arm
  control: Dummy
  variables:
    arm: {type: category, levels: [Dummy, Verum]}
    entered: {type: date}
    units: {type: integer, reveals_arm: true}
    y: {type: number}
outcomes: {y: {variable: y, methods: [linear]}}
design:
  cutoff: {entry: entered, dated: {"units, y": "add_days(entered, 1)"}}
  monitoring: {boundary: pocock_spending, looks: [10, 20], outcome: y}
"""


@pytest.mark.parametrize("mode", ["scrambled", "masked", "pooled"])
def test_an_interim_look_can_be_blind(tmp_path, mode):
    (tmp_path / "plan.yaml").write_text(MONITORED)
    rows = [f"{('Dummy', 'Verum')[day % 2]},2020-01-{day:02},{day % 2},{day * day % 7}" for day in range(1, 21)]
    (tmp_path / "data.csv").write_text("\n".join(["arm,entered,units,y", *rows]))
    done = run_in(tmp_path, "--blind", mode, "--cutoff", "2020-01-11", "--look", 1)
    totals = {r["statistic"]: r["value"] for r in results_in(tmp_path) if (r["outcome"], r["arm"]) == ("y", "Overall")}
    assert (totals["n"], totals["missing"]) == ("10", "1") and ("At interim look 1" in done.out) == (mode != "pooled")
    assert trialsap("verify", tmp_path / "plan.yaml", tmp_path / "data.csv", tmp_path / "out").status == 0


def test_what_reveals_the_arm():
    assert revealing(load(PLAN)).marked == {"units", "any_unit", "received", "doses", "doses.volume"}
    dose = "methods: {m: {use: linear, trend: age}}\noutcomes: {y: {variable: score, methods: m}}"
    assert revealing(load(small(dose))).marked == {"age"}
    assert not revealing(load(small(dose).replace("label: Age", "reveals_arm: false"))).marked


@pytest.mark.parametrize("mode", ["scrambled", "masked", "pooled"])
def test_a_blind_run_verifies(tmp_path, mode):
    seen(tmp_path, mode)
    done = trialsap("verify", tmp_path / "plan.yaml", tmp_path / "data.csv", tmp_path / "out")
    assert (done.status, done.err) == (0, "")


def test_a_derived_variable_may_be_marked_though_its_inputs_are_not(tmp_path):
    plan = PLAN.replace("derived:\n", "derived:\n  tell: {label: Telltale, expr: age > 50, reveals_arm: true}\n")
    seen(tmp_path, "pooled", plan=plan.replace("rows: [age,", "rows: [tell, age,"))
    assert "Telltale" not in report(tmp_path) and "Age" in report(tmp_path)


TELLING = """
trialsap: 1
trial: {name: Telling}
data:
  arm: arm
  control: Dummy
  variables:
    arm: {type: category, levels: [Dummy, Verum]}
    dose: {type: number}
    level: {type: number}
    kit: {type: text}
    age: {type: number}
    cured: {type: boolean, reveals_arm: false}
  tables:
    days: {time: day, times: [1, 2, 3, 4, 5], variables: {asleep: {type: boolean, column: "asleep{day}"}}}
"""


def test_a_masked_run_names_the_unmarked_variables_that_tell_its_groups_apart(tmp_path):
    lines = ["arm,dose,level,kit,age,cured,asleep1,asleep2,asleep3,asleep4,asleep5"]
    for number in range(60):
        arm, later = number % 2, [number // 2 % 2] * 4
        row = [("Dummy", "Verum")[arm], arm * 50 + number / 10, number if arm else "", f"K{number}", number, arm, arm]
        lines.append(",".join(map(str, row + later)))
    (tmp_path / "plan.yaml").write_text(TELLING)
    (tmp_path / "data.csv").write_text("\n".join(lines))
    assert "differ so much in dose, level and days.asleep that" in run_in(tmp_path, "--blind", "masked").err


def test_an_outcome_that_is_left_out_names_the_tables_variable_that_reveals_the_arm(tmp_path):
    (tmp_path / "data.csv").write_text("arm,dose1\nA,1\nB,0\nA,2\nB,0\n")
    (tmp_path / "plan.yaml").write_text("""\
trialsap: 1
trial: {name: T}
data:
  arm: arm
  control: B
  variables: {arm: {type: category, levels: [A, B]}}
  tables: {daily: {time: day, times: [1], variables: {dose: {type: number, column: "dose{day}", reveals_arm: true}}}}
derived: {total: sum(daily.dose)}
outcomes: {given: {variable: total, methods: [t_test]}}
""")
    trialsap("run", tmp_path / "plan.yaml", tmp_path / "data.csv", "--out", tmp_path / "out", "--blind", "pooled")
    assert "given (rests on daily.dose)" in report(tmp_path)
