import csv

import pytest

from tests.support.commands import trialsap
from tests.support.lifecycle import words_in
from tests.support.running import check, load, write
from tests.support.trials import data, plan
from trialsap.audit.changes import Amended
from trialsap.audit.meaning import Expression

OLD = plan("""
    derived:
      old: {label: Old, expr: age >= 65}
      bad: died or score > 5
    populations:
      itt: {}
      young: {exclude: {Too old: old}}
    covariates: {design: [sex]}
    methods:
      ratio: {use: log_binomial, adjust: design}
    outcomes:
      death: {variable: died, methods: [ratio, fisher]}
      bad: {variable: bad, methods: [fisher]}
      score: {variable: score, methods: [linear]}
    subgroups:
      age: {by: old, outcomes: [score]}
    sensitivity:
      young: {outcomes: [death], population: young}
    report:
      - {id: Table 1, kind: summary, rows: [age, sex]}
      - {id: Table 2, kind: effects, outcomes: [death], sensitivity: all}
      - {id: Table 3, kind: effects, outcomes: [bad, score]}
      - {id: Table 4, kind: subgroups, outcome: score}
""")
AMENDMENT = "amendments: [{version: 1.10, date: 2024-03-31, reason: Asked for by the TSC, timing: before_unblinding}]\n"
DATA = data(
    *((n, arm, died, score, age, sex) for sex in "FM" for n, arm, died, score, age in [
        (4, "Placebo", "yes", 3, 60), (4, "Placebo", "no", 4, 68), (2, "Placebo", "no", 9, 75),
        (2, "Active", "yes", 2, 60), (6, "Active", "no", 6, 68), (2, "Active", "no", 7, 75),
    ])
)  # fmt: skip


def amended(*pairs):
    new = OLD
    for before, after in zip(pairs[::2], pairs[1::2], strict=True):
        assert before in new
        new = new.replace(before, after, 1)
    return new


def changes(*pairs):
    found = Amended(load(OLD), load(amended(*pairs))).changes
    return [" ".join([f"{change.subject}:", *change.sentences, change.reach]) for change in found]


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("a>=65", "(65.0 ≤ a)", True),
        ("a and (b and c)", "c and b and a", True),
        ("1 <= x < 5", "x < 5 and x >= 1", True),
        ("s in ['F', 'M']", 's in ["M","F"]', True),
        ("a * b + 1", "1 + b * a", True),
        ("a - b", "b - a", False),
        ("a > 1", "a >= 1", False),
        ("a and b or c", "a and (b or c)", False),
        ("days(a, b)", "days(b, a)", False),
        ("s == 'F'", "s == F", False),
    ],
)
def test_expressions_are_equal_when_only_their_spelling_differs(first, second, same):
    assert (Expression(first) == Expression(second)) is same


def test_comments_key_order_and_stated_defaults_are_no_change():
    assert not changes(
        "{label: Old, expr: age >= 65}", "{expr: 65<=age, label: Old}  # section 4",
        "{use: log_binomial, adjust: design}", "{adjust: [sex], confidence: 0.950, use: log_binomial}",
        "rows: [age, sex]", "rows: [{variable: age}, sex], transpose: false",
        "    score: {type: number}\n", "", "    died:", "    score: {type: number}\n    died:",
        "methods: [fisher]", "methods: fisher",
    )  # fmt: skip


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ("age >= 65", "age >= 70", "Variable old (Old): Definition changed from age >= 65 to age >= 70. "
         "Reaches outcomes score (by age) and death (young); outputs Table 2 and Table 4."),
        ("design: [sex]", "design: [sex, age]", "List of covariates design: Changed from sex to age, sex. "
         "Reaches outcome death; output Table 2."),
        ("adjust: design", "adjust: design, confidence: 0.9",
         "Method ratio: Confidence level changed from 0.95 to 0.9. "
         "Reaches outcome death; output Table 2."),
        ("{Too old: old}", "{Too old: old, Male: sex == 'M'}", "Population young: Exclusion 'Male' added: sex == 'M'. "
         "Reaches outcome death (young); output Table 2."),
        ("label: Age", "label: Age at entry", "Variable age (Age at entry): Label changed from Age to Age at entry. "
         "Reaches outputs Table 1, Table 2 and Table 4."),
        ("rows: [age, sex]", "rows: [age, died, sex]", "Table 1: Rows added: died. Reaches output Table 1."),
        ("[F, M]", "[M, F]", "Variable sex: Levels changed from F, M to M, F. "
         "Reaches outcome death; outputs Table 1 and Table 2."),
        ("seed: 1", "seed: 2", "Random seed: Changed from 1 to 2. Reaches no outcome and no output."),
        ("control: Placebo", "control: Active", "Comparison: Control changed from Placebo to Active. "
         "Reaches outcomes death, bad and score; outputs Table 1, Table 2, Table 3 and Table 4."),
        ("population: young}", "population: young}\n  crude: {outcomes: [death], adjust: []}",
         "Sensitivity analysis crude: Added: outcomes: death; adjust: none. "
         "Reaches outcome death (crude); output Table 2."),
    ],
)  # fmt: skip
def test_a_change_is_worded_with_all_that_it_reaches(before, after, words):
    assert changes(before, after) == [words]


def test_the_order_of_cases_and_of_populations_counts():
    bands = "bad: died or score > 5\n  band: {{levels: {{{}}}}}"
    plans = (
        amended("bad: died or score > 5", bands.format(text))
        for text in ("A: age < 9, B: age < 50", "B: age < 50, A: age < 9")
    )
    assert Amended(*map(load, plans)).changes[0].sentences == ["Order of levels changed from A, B to B, A."]
    swapped = changes("  itt: {}\n", "", "covariates:", "  itt: {}\ncovariates:")
    assert swapped[0].startswith("Default population: Changed from itt to young. Reaches outcomes death, bad and score")


def files(folder, new):
    return write(folder, "old.yaml", OLD), write(folder, "new.yaml", new), write(folder, "data.csv", DATA)


def test_diff_shows_estimates_before_and_after_and_writes_them_in_word(tmp_path):
    old, new, rows = files(
        tmp_path, amended("score: {variable: score,", "score: {population: young, variable: score,") + AMENDMENT
    )
    done = trialsap("diff", old, new, "--data", rows, "--out", tmp_path / "amendment.docx")
    assert (done.status, done.err) == (0, "")
    # By hand: means of 5.4 and 4.6 in everyone, and of 2 and 3 in those under 65.
    assert "score, linear: mean difference, Active\n      before  0.8 (" in done.out and "death," not in done.out
    words = words_in(tmp_path / "amendment.docx")
    assert "1.10\n2024-03-31\nBefore unblinding\nAsked for by the TSC" in words
    assert "Outcome score\nPopulation\n–\nyoung\nReaches outcome score" in words and "\n0.8 (" in words


def test_a_pooled_diff_shows_totals_only(tmp_path):
    old, new, rows = files(tmp_path, amended("score > 5", "score > 6"))
    shown = trialsap("diff", old, new, "--data", rows, "--blind", "pooled").out
    assert "bad: events, All participants\n      before  32\n      after   20" in shown and "Active" not in shown


def test_diff_warns_of_a_change_that_no_amendment_records(tmp_path):
    old, new, _ = files(tmp_path, amended("age >= 65", "age >= 70"))
    assert "records no new amendment" in trialsap("diff", old, new).err
    assert trialsap("diff", old, old) == (0, "The two plans say the same.\n", "")


def test_an_amendment_needs_a_date_and_its_timing():
    assert "Write it as 2024-03-31" in check(OLD + AMENDMENT.replace("2024-03-31", "31/03/2024"))[0]
    assert "timing" in check(OLD + AMENDMENT.replace(", timing: before_unblinding", ""))[0]


def signed_run(folder, new):
    old, new, rows = files(folder, new)
    assert trialsap("run", new, rows, "--signed", old, "--out", folder / "out").status == 0
    with (folder / "out" / "results.csv").open(encoding="utf-8") as file:
        marks = {
            (r["outcome"], r["analysis"], r["method"], r["departure"]) for r in csv.DictReader(file) if r["departure"]
        }
    return marks, words_in(folder / "out" / "report.docx")


def test_what_the_signed_plan_lacks_is_post_hoc_and_what_it_defines_otherwise_is_changed(tmp_path):
    new = amended("methods: [linear]", "methods: [linear, mann_whitney]", "score > 5", "score > 6")
    marks, words = signed_run(tmp_path, new + "  - {id: Table 5, kind: summary, rows: [score]}\n" + AMENDMENT)
    assert marks == {
        ("score", "main", "mann_whitney", "post hoc"),
        ("score", "Table 5", "", "post hoc"), ("", "Table 5", "", "post hoc"),
        ("bad", "main", "", "changed"), ("bad", "main", "fisher", "changed"),
    }  # fmt: skip
    assert "Post hoc: not in the signed plan." in words and "Changed since the signed plan." in words
    assert "Definition changed from died or score > 5 to died or score > 6." in words
    assert "Population: Itt. Post hoc" in words
    assert "Amendments of the SAP" in words and "Asked for by the TSC" in words
    assert trialsap("verify", tmp_path / "new.yaml", tmp_path / "data.csv", tmp_path / "out").status == 0


def test_a_renamed_or_reworded_analysis_is_not_marked(tmp_path):
    marks, _ = signed_run(
        tmp_path, amended("  ratio: {", "  rr: {", "[ratio, fisher]", "[rr, fisher]", "Too old", "Over 64")
    )
    assert not marks


def test_a_run_of_the_signed_plan_says_so(tmp_path):
    marks, words = signed_run(tmp_path, OLD)
    assert not marks and "Since signingNo change" in words


def test_a_file_that_both_plans_include_is_warned_of(tmp_path):
    write(tmp_path, "unit.yaml", "formats: {p_digits: 4}")
    write(tmp_path, "signed unit.yaml", "formats: {p_digits: 4}")
    new, old, apart = (
        write(tmp_path, f"{number}.yaml", f"{OLD}include: [{name}]\n")
        for number, name in enumerate(["unit.yaml", "unit.yaml", "signed unit.yaml"])
    )
    assert "Both plans include unit.yaml" in trialsap("diff", old, new).err
    assert not trialsap("diff", apart, new).err
    rows = files(tmp_path, OLD)[2]
    assert trialsap("run", new, rows, "--signed", old, "--out", tmp_path / "out").status == 0
    assert "Both plans include unit.yaml" in words_in(tmp_path / "out" / "report.docx")
