"""Verdicts and exit statuses, with model-worked answers written in the place of R's."""

import csv
import math
import sys
from pathlib import Path
from statistics import NormalDist

import pytest

from tests.support.crosschecking import PLAN, compared, crosscheck
from trialsap.core.results import KEYS
from trialsap.crosscheck import tolerances
from trialsap.crosscheck.comparison import QUANTITIES
from trialsap.workflow import crosschecking

SE = math.sqrt(1 / 30 + 1 / 10 + 1 / 20 + 1 / 20)
REACH = math.exp(NormalDist().inv_cdf(0.975) * SE)
ODDS_RATIO = {
    **{"check": 2, "method": "m", "arm": "T", "statistic": "odds_ratio", "value": 3, "se": SE, "n": 80},
    **{"lower": 3 / REACH, "upper": 3 * REACH, "p": 2 * NormalDist().cdf(-math.log(3) / SE)},
}
DESCRIPTION = [
    {"check": 1, "arm": arm, "statistic": statistic, "value": value}
    for arm, n, events in (("C", 40, 10), ("T", 40, 20), ("Overall", 80, 30))
    for statistic, value in {"n": n, "missing": 0, "events": events, "risk": events / n}.items()
] + [
    {"check": 3, "outcome": "", "analysis": "T1", "arm": arm, "statistic": "size", "value": n}
    for arm, n in (("C", 40), ("T", 40), ("Overall", 80))
]
FINISHED = [(check, "finished", "") for check in (1, 3, 2)]


@pytest.fixture
def answering(tmp_path, monkeypatch):
    """Runs `crosscheck` with an R that writes these rows and states, and stops for this reason."""

    def answer(rows, states=FINISHED, stopped="", plan=PLAN):
        def run_script(rscript, script, started):
            with (script.parent / "r_results.csv").open("w", newline="") as file:
                writer = csv.DictWriter(file, [*KEYS, *QUANTITIES, "unchecked", "check"])
                writer.writeheader()
                writer.writerows({"outcome": "o", "analysis": "main", **row} for row in rows)
            with (script.parent / "r_checks.csv").open("w", newline="") as file:
                csv.writer(file).writerows([("check", "state", "message"), *states])
            return stopped

        monkeypatch.setattr(crosschecking, "run_script", run_script)
        return crosscheck(tmp_path, "--rscript", sys.executable, plan=plan)

    return answer


def test_the_worked_answers_agree(answering):
    done = answering([*DESCRIPTION, ODDS_RATIO])
    assert done.status == 0
    assert "R agrees on every number that it covers. Numbers: agrees 21, disagrees 0." in done.out
    assert "Derivations and imputed values are not checked" in done.out


@pytest.mark.parametrize("quantity", QUANTITIES)
@pytest.mark.parametrize("change", [lambda x: x * 1.0001, lambda x: "NA"], ids=["off", "absent"])
def test_any_one_number_that_differs_gives_3(answering, tmp_path, quantity, change):
    done = answering([*DESCRIPTION, ODDS_RATIO | {quantity: change(ODDS_RATIO[quantity])}])
    assert done.status == 3
    assert f"disagreement: o, main, m, T, odds_ratio: {quantity} is" in done.err
    assert [line["quantity"] for line in compared(tmp_path, "disagrees")] == [quantity]
    assert "R DISAGREES on 1 number." in (tmp_path / "out" / "crosscheck.txt").read_text("utf-8")


@pytest.mark.parametrize(
    ("states", "stopped", "verdict", "said"),
    [
        ([(2, "missing_package", "no package called lme4"), *FINISHED], "", "R package missing", "lme4"),
        ([(2, "not_converged", "glm() did not converge"), *FINISHED], "", "R did not converge", "glm()"),
        ([(2, "error", "singular"), *FINISHED], "", "R error", "singular"),
        (FINISHED[:2], "R stopped with status 137", "R error", "status 137"),
        (FINISHED, "", "R gave no estimate", "R's fit gave none"),
    ],
)
def test_a_fit_that_r_did_not_repeat_gives_4(answering, tmp_path, states, stopped, verdict, said):
    done = answering(DESCRIPTION, states, stopped)
    assert done.status == 4
    assert "THE CHECK IS INCOMPLETE: R failed on 6 numbers." in done.out and said in done.err
    assert len(compared(tmp_path, verdict)) == 6


def test_a_method_that_is_not_covered_is_named(answering):
    rows = [row | {"check": min(row["check"], 2)} for row in DESCRIPTION]
    done = answering(rows, plan=PLAN.replace("logistic", "bayes_log_binomial"))
    assert done.status == 0
    assert "Methods that are not covered, or only in part: m." in done.out


def test_a_plan_with_nothing_to_check_gives_4(answering):
    done = answering([], [], plan=PLAN.partition("methods:")[0])
    assert done.status == 4 and "NOTHING WAS CHECKED" in done.out


@pytest.mark.parametrize("program", [sys.executable, __file__], ids=["fails", "cannot start"])
def test_a_program_that_is_not_r_gives_4(tmp_path, program):
    done = crosscheck(tmp_path, "--rscript", Path(program))
    assert done.status == 4 and "NOTHING WAS CHECKED" in done.out
    assert not compared(tmp_path, "agrees")


def test_a_small_p_value_is_judged_by_its_z():
    assert tolerances.p_distance(1e-12, 2e-12) == pytest.approx(1 - 7.0345 / 7.1305, rel=1e-2)
