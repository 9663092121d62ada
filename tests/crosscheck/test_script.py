"""The script and its data, which need no R."""

import re

import pytest

from tests.support import every_method
from tests.support.crosschecking import ODD_ARM, ODD_DATA, ODD_PLAN, PLAN, crosscheck, records
from tests.support.two_arms import SIXTEEN, SIXTEEN_VARIABLES, csv_text, plan_text
from trialsap.core.csv_text import unguarded
from trialsap.crosscheck import recipes, regressions, rscript
from trialsap.crosscheck.r_text import Names, literal, wrapped
from trialsap.methods import methods


def text_of(folder, name):
    return (folder / "out" / name).read_text("utf-8")


@pytest.mark.parametrize(("flags", "status"), [((), 0), (("--strict",), 4)])
def test_without_r_the_script_and_data_are_written_and_nothing_is_claimed(tmp_path, monkeypatch, flags, status):
    monkeypatch.setattr(rscript, "find_rscript", lambda: None)
    done = crosscheck(tmp_path, *flags)
    assert done.status == status
    assert "Rscript was not found, so nothing was checked" in done.err
    assert "nothing has been checked" in text_of(tmp_path, "crosscheck.txt")
    assert "regression(y ~ arm, d, groups, logistic())" in text_of(tmp_path, "crosscheck.R")
    rows = records(tmp_path / "out" / "analysis_data" / "main.csv")
    assert [sum(row["y"] == "TRUE" for row in rows if row["arm"] == arm) for arm in "CT"] == [10, 20]
    assert not (tmp_path / "out" / "comparison.csv").exists()


def test_an_earlier_comparison_does_not_pass_for_this_one(tmp_path):
    crosscheck(tmp_path, "--script-only")
    for name in ("comparison.csv", "r_results.csv", "notes.txt"):
        (tmp_path / "out" / name).write_text("earlier")
    done = crosscheck(tmp_path, "--script-only")
    assert "nothing was checked" in done.out
    left = {path.name for path in (tmp_path / "out").iterdir()}
    assert left & {"comparison.csv", "r_results.csv", "notes.txt"} == {"notes.txt"}


def test_the_account_names_derivations_first_and_then_each_method_that_is_left_out(tmp_path):
    crosscheck(tmp_path, "--script-only", plan=PLAN.replace("logistic", "bayes_log_binomial"))
    account = text_of(tmp_path, "crosscheck.txt")
    assert re.search(r"^- (\w+)", account, re.M)[1] == "Derivations"
    assert re.search(r"rows \(m\)\. A posterior", account)


def test_every_method_has_a_check_or_a_reason():
    assert {*regressions.MODELS, *recipes.DIRECT, *recipes.UNCOVERED_METHODS} == set(methods())


def test_the_plan_for_r_uses_every_method_that_has_a_check():
    assert {*regressions.MODELS, *recipes.DIRECT} <= set(re.findall(r"\w+", every_method.PLAN))


def test_an_imputation_that_was_not_run_is_not_run_for_r(tmp_path):
    entry = "sensitivity: {s: {outcomes: [o], when: this.missing_share > 0.5, impute: {variables: [y], m: 2}}}"
    plan = plan_text(SIXTEEN_VARIABLES, "use: linear", more=entry)
    assert crosscheck(tmp_path, "--script-only", plan=plan, data=csv_text(**SIXTEEN)).status == 0
    assert [path.name for path in (tmp_path / "out" / "analysis_data").iterdir()] == ["main.csv"]


def test_users_text_is_only_in_strings_and_comments(tmp_path):
    assert crosscheck(tmp_path, "--script-only", plan=ODD_PLAN, data=ODD_DATA).status == 0
    script = text_of(tmp_path, "crosscheck.R")
    assert script.isascii() and "file.create" in script
    assert "file.create" not in re.sub(r'"(\\.|[^"\\\n])*"|#.*', "", script)
    arms = {row["arm"] for row in records(tmp_path / "out" / "analysis_data" / "main.csv")}
    assert "'=C" in arms and set(map(unguarded, arms)) == {"=C", ODD_ARM}


def test_values_become_r_literals():
    assert literal({"a": ['x"\\', "é\n"], "b": True, "c": [2.0]}) == (
        r'list(a = c("x\"\\", "\u00e9\u000a"), b = TRUE, c = 2)'
    )


def test_names_are_legal_and_differ_in_more_than_case():
    names = Names()
    found = [names(text) for text in ("age", "Age", "if", "2 h", "age")]
    assert found == ["age", "Age_2", "x_if", "x_2_h", "age"]


def test_a_long_line_is_never_broken_inside_a_string():
    label = literal("a, b + c & " * 20)
    assert wrapped(f"f({label}, {label})") == [f"f({label},", f"  {label})"]
