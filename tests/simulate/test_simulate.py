import re
from pathlib import Path

import numpy as np
import pytest

from tests.support.intake import shown
from tests.support.running import write
from trialsap.cli import main
from trialsap.core.problems import CallError, PlanError
from trialsap.data import read_dataset
from trialsap.simulate import simulate
from trialsap.workflow.loading import load_data, load_plan

MANUAL = re.findall(r"```yaml\n(.*?)```", (Path(__file__).parents[2] / "docs/simulation.md").read_text("utf-8"), re.S)
SCENARIO, PLAN = MANUAL[:2]


def plan_with(variables="", data="", rest=""):
    return (
        "trialsap: 1\ntrial: {name: T}\n"
        "data: {id: id, arm: arm, control: A, variables: {arm: {type: category, levels: {1: A, 2: B}}, "
        f"{variables}}}, {data}}}\n{rest}"
    )


def simulated(folder, plan, scenario=None, n=4, **options):
    """The data as the plan reads it back."""
    loaded = load_plan(write(folder, "plan.yaml", plan))
    text = scenario and (scenario if scenario.startswith("scenario") else f"scenario: 1\n{scenario}")
    simulate(loaded, folder / "out", n=n, scenario=text and write(folder, "s.yaml", text), **options)
    return read_dataset(loaded, folder / "out")


def lines(folder, name="data.csv"):
    return (folder / "out" / name).read_text("utf-8-sig").splitlines()


def test_a_large_simulation_of_the_manual_recovers_the_true_effect_and_is_coherent(tmp_path):
    data = simulated(tmp_path, PLAN, SCENARIO, n=12000)
    died, active = data.column("died").values, data.column("treatment").values == 1
    # The standard error of the ratio is about 0.024.
    assert died[active].mean() / died[~active].mean() == pytest.approx(0.8, abs=0.07)
    survived = (data.column_on("died_at", "daily").values - data.column_on("entered", "daily").values) / 86400
    assert not (data.column("daily.day").values >= survived).any()
    assert 1 - data.column("age").known.mean() == pytest.approx(0.02, abs=0.005)
    assert (active.sum(), len(data.tables["screening"]), shown(data, "prices.cost")) == (6000, 36000, [350, 1600])
    assert data.simulated


def test_the_seed_alone_decides_the_files(tmp_path):
    texts = []
    for seed in (1, 1, 2):
        simulated(tmp_path, PLAN, SCENARIO, seed=seed)
        texts.append(lines(tmp_path))
    assert texts[0] == texts[1] != texts[2]


def test_values_are_written_by_header_and_code(tmp_path):
    variables = """x: {type: number, column: Lactate, codes: {Too high: 30}, range: [0, 20]},
      b: {type: boolean, codes: {Y: true, N: false}}, t: {type: datetime, column: [day, clock]}"""
    scenario = """variables:
      arm: '"B"'
      x: 30 if row == 1 else 25.55
      b: row == 1
      t: add_hours(make_datetime(make_date(2021, 10, 31), 0, 30), 2 * row)"""
    simulated(tmp_path, plan_with(variables, "timezone: Europe/London"), scenario, n=2)
    assert lines(tmp_path) == [
        "id,arm,Lactate,b,day,clock,trialsap_simulated",
        "P0001,2,Too high,Y,2021-10-31,01:30+00:00,yes",
        "P0002,2,20,N,2021-10-31,03:30,yes",
    ]


def test_wide_columns_and_rows_of_the_main_file_share_it(tmp_path):
    tables = """tables: {w: {time: m, times: [1, 2], variables: {x: {type: number, column: "x{m}"}}},
      e: {rows: {form: ae}, variables: {k: {type: integer}}}}"""
    scenario = (
        """tables: {w: {where: w.m <= row}, e: {count: row - 1}}\nvariables: {arm: '"A"', w.x: 10 * w.m, e.k: 7}"""
    )
    simulated(tmp_path, plan_with(data=tables), scenario, n=2)
    assert lines(tmp_path) == [
        "id,form,arm,x1,x2,k,trialsap_simulated",
        "P0001,,1,10,,,yes",
        "P0002,,1,10,20,,yes",
        "P0002,ae,,,,7,yes",
    ]


def test_variables_that_share_a_column_agree(tmp_path):
    variables = """died: {type: boolean, column: s, codes: {0: false, 1: false, 2: true}},
      moved: {type: boolean, column: s, codes: {0: false, 1: true, 2: false}}"""
    data = simulated(tmp_path, plan_with(variables), "variables: {died: row == 1, moved: row == 2}", n=3)
    assert (shown(data, "died"), shown(data, "moved")) == ([True, False, False], [False, True, False])


def test_a_long_file_with_events_reads_back(tmp_path):
    variables = "first: {type: number, column: x, rows: {event: start}}"
    tables = """long: true, tables: {v: {rows: {event: [w1, w4]}, time: week, variables: {x: {type: number},
      week: {type: number, column: event, codes: {w1: 1, w4: 4}}}}}"""
    data = simulated(tmp_path, plan_with(variables, tables), "variables: {first: row, v.x: first + v.week}", n=2)
    assert [shown(data, name) for name in ("first", "v.week", "v.x")] == [[1, 2], [1, 4, 1, 4], [2, 5, 3, 6]]


def test_sheets_and_binary_files_are_simulated_as_text(tmp_path):
    x = "variables: {x: {type: date}}"
    tables = f"file: book.xlsx, tables: {{a: {{sheet: Visits, {x}}}, b: {{file: adae.xpt, id: usubjid, {x}}}}}"
    assert [file.name for file in simulated(tmp_path, plan_with(data=tables)).files] == [
        "data.csv",
        "Visits.csv",
        "adae.csv",
    ]


def test_rows_are_sorted_and_filtered_before_other_definitions_read_them(tmp_path):
    tables = "tables: {v: {file: v.csv, time: t, variables: {t: {type: number}, before: {type: number}}}}"
    scenario = """tables: {v: {count: 4, where: v.t != 7}}
variables: {v.t: 10 - v.row, v.before: previous(v.t), k: count(v)}"""
    data = simulated(tmp_path, plan_with("k: {type: integer}", tables), scenario, n=1)
    assert [shown(data, name) for name in ("v.t", "v.before", "k")] == [[6, 8, 9], [None, 6, 8], [3]]


def test_a_time_may_stray_from_a_listed_working_variable_or_sum_its_gaps(tmp_path):
    plan = plan_with(data="tables: {v: {file: v.csv, time: t, variables: {t: {type: number}}}}")
    scenario = "tables: {v: {each: {gap: [5, 2]}}}\nvariables: {v.t: running_sum(v.gap)}"
    assert shown(simulated(tmp_path, plan, scenario, n=1), "v.t") == [5, 7]


def test_patterns_give_way_to_full_names_and_values_are_lost_last(tmp_path):
    plan = plan_with("q1: {type: number}, q2: {type: number}, total: {type: number}")
    scenario = "variables: {q*: 1.26, q2: 5, total: q1 + q2}\nmissing: {'q1, q2': row == 2}\ndigits: {q*: 1}"
    data = simulated(tmp_path, plan, scenario, n=2)
    assert [shown(data, name) for name in ("q1", "q2", "total")] == [[1.3, None], [5, None], [6.3, 6.3]]


def test_default_values_meet_the_checks_lookups_and_outcomes_of_the_plan(tmp_path):
    variables = """out: {type: date}, entry: {type: date}, grade: {type: integer},
      e: {type: boolean}, c: {type: boolean}, low: {type: number}, high: {type: number}"""
    rest = """lookups: {price: {values: {3: 10, 4: 20}}}
derived: {stay: 'days(entry, out)', cost: 'lookup(price, grade)'}
checks: {ordered: low < high}
outcomes: {o: {time: stay, event: e, competing: c, methods: [fine_gray]}}"""
    simulated(tmp_path, plan_with(variables, rest=rest), n=50)
    data = load_data(load_plan(tmp_path / "plan.yaml"), tmp_path / "out")
    assert (data.column("stay").values > 0).all()
    assert set(shown(data, "cost")) == {10, 20}
    assert np.all(data.column("e").values + data.column("c").values < 2)


def test_default_numbers_fall_on_both_sides_of_the_thresholds_and_times_of_the_plan(tmp_path):
    rest = """derived: {high: x > 0.2}
methods: {km: {use: kaplan_meier, at: 1826}}
outcomes: {o: {time: t, event: high, methods: [km]}}"""
    data = simulated(tmp_path, plan_with("x: {type: number}, t: {type: integer}", rest=rest), n=100)
    assert 0.2 < (data.column("x").values > 0.2).mean() < 0.8
    assert 0.2 < (data.column("t").values > 1826).mean() < 0.8


def test_a_table_behind_a_lookup_has_a_row_for_each_key(tmp_path):
    item = "item: {type: category, levels: [GP, Nurse]}"
    tables = f"tables: {{p: {{file: p.csv, linked: false, variables: {{{item}, cost: {{type: number}}}}}}}}"
    rest = "lookups: {price: {table: p, keys: item, value: cost}}\nderived: {spent: 'lookup(price, item)'}"
    assert shown(simulated(tmp_path, plan_with(item, tables, rest)), "p.item") == ["GP", "Nurse"]


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        ("scenario: 2", "s.yaml:1: scenario"),
        ("variabels: {}", "s.yaml:2: variabels: unknown key 'variabels'. Did you mean 'variables'"),
        ("variables:\n  agee: 3", "s.yaml:3: variables.agee: 'agee' is not in the plan's dictionary"),
        ("variables:\n  age: frail", "s.yaml:3: variables.age: no variable 'frail'"),
        ("variables:\n  site: '\"Hull\"'", "s.yaml:3: variables.site: no level 'Hull'"),
        ("variables:\n  elderly: true", "the plan derives 'elderly'. Simulate what it rests on (age)"),
        ("variables:\n  age: 70 + elderly", "s.yaml:3: variables.age: these are defined by each other"),
        ("variables:\n  died: bernoulli(age)", "s.yaml:3: variables.died: a random draw has impossible parameters"),
        ("variables:\n  treatment: none", "no arm"),
        ("tables:\n  daily: {each: {day: [one]}}", "s.yaml:3: tables.daily.each.day: 'one' is not a number"),
        ("tables:\n  daily: {count: count(daily)}", "s.yaml:3: tables.daily"),
        ("tables:\n  daily: {count: 1e9}", "more than 10,000,000 rows"),
        ("tables:\n  daily: {where: age}", "s.yaml:3: tables.daily.where: this must be true or false"),
        ("missing:\n  age: 5", "s.yaml:3: missing.age: a chance lies between 0 and 1"),
        ("missing:\n  x*: 0.1", "no variable in the plan's dictionary fits 'x*'"),
        ("truth: [{outcome: death, statistic: odds_ratio, value: 1}]", "s.yaml:2: truth[1].statistic"),
    ],
)
def test_a_faulty_scenario_is_refused_at_its_line(tmp_path, scenario, words):
    with pytest.raises(PlanError, match=re.escape(words)):
        simulated(tmp_path, PLAN, scenario)


def test_real_data_is_never_replaced(tmp_path):
    (tmp_path / "out").mkdir()
    real = write(tmp_path / "out", "daily.csv", "patient,day\n1,1\n")
    with pytest.raises(CallError, match="not simulated"):
        simulated(tmp_path, PLAN)
    assert list(real.parent.iterdir()) == [real]


def test_no_file_is_written_outside_the_folder(tmp_path):
    with pytest.raises(PlanError, match="outside the folder"):
        simulated(tmp_path, PLAN.replace("daily.csv", "../daily.csv"))


def test_the_command_finds_the_scenario_beside_the_plan(tmp_path, capsys):
    write(tmp_path, "a.scenario.yaml", SCENARIO)
    with pytest.raises(SystemExit, match="0"):
        main(["simulate", str(write(tmp_path, "a.yaml", PLAN)), "--out", str(tmp_path / "out"), "-n", "5"])
    assert "True risk_ratio of death: 0.8" in capsys.readouterr().out
    assert len(lines(tmp_path, "screening.csv")) == 16
