"""The answers are model-worked from every pair."""

import math

import numpy as np
from pytest import approx

from tests.support.two_arms import analysed
from trialsap.stats import win_ratio

VARIABLES = "day: {type: number}, died: {type: boolean}, score: {type: number}, g: {type: category, levels: [A, B]}"
HIERARCHY = "hierarchy: [{time: day, event: died}, {variable: score, better: lower}]"
#                C dies day 5   C lost day 5, 4   C alive day 9, 6
# T lost day 5, 3     win            win (2)          win (2)
# T dies day 7, -     win            tie              loss
# T alive day 9, 5    win            loss (2)         win (2)
SIX = {
    "arm": "TTTCCC",
    "day": [5, 7, 9, 5, 5, 9],
    "died": [0, 1, 0, 1, 0, 0],
    "score": [3, None, 5, None, 4, 6],
    "g": "A" * 6,
}
# Wins / 6 - losses / 2 is (3, -2, -1) / 6 by row and (3, -2, -1) / 6 by column.
SE = math.sqrt(28) / 6


def test_pairs_are_decided_level_by_level():
    find = analysed(VARIABLES, "use: win_ratio", SIX, outcome=HIERARCHY)
    counts = {
        term: [find(name, arm="T", term=term).value for name in ("wins", "losses", "ties")] for term in ("1", "2", "")
    }
    assert counts == {"1": [3, 1, 5], "2": [3, 1, 1], "": [6, 2, 1]}
    assert (find("win_ratio", arm="T").value, find("win_ratio", arm="T").se) == approx((3, SE))


def test_strata_are_weighted_by_the_inverse_of_their_size():
    # B adds one pair, which is lost: (6 / 6) / (2 / 6 + 1 / 2).
    added = {"arm": "TC", "day": [1, 9], "died": [1, 0], "score": [1, 1], "g": "BB"}
    columns = {name: SIX[name] + added[name] for name in SIX}
    assert analysed(VARIABLES, "use: win_ratio, strata: g", columns, outcome=HIERARCHY)(
        "win_ratio", arm="T"
    ).value == approx(1.2)


def test_two_equal_strata_halve_the_variance():
    columns = {name: column * 2 for name, column in SIX.items()} | {"g": "A" * 6 + "B" * 6}
    row = analysed(VARIABLES, "use: win_ratio, strata: g", columns, outcome=HIERARCHY)("win_ratio", arm="T")
    assert (row.value, row.se) == approx((3, SE / math.sqrt(2)))


def test_an_arm_that_never_loses_has_no_ratio():
    row = analysed(
        VARIABLES, "use: win_ratio", SIX | {"died": [0, 0, 0, 1, 1, 1], "day": [9, 9, 9, 1, 2, 3]}, outcome=HIERARCHY
    )
    assert row("win_ratio", arm="T").note == "Not estimable: the arm loses no pair."


def test_blocks_of_pairs_add_up(monkeypatch):
    monkeypatch.setattr(win_ratio, "PAIRS_AT_ONCE", 7)
    ranks = win_ratio.standing(np.array([1, 2, 3, 4, 5, 2, 4, 4.0]), None, True)[None]
    found = win_ratio.contest(ranks[:, :, :5], ranks[:, :, 5:])
    assert found.by_treated.tolist() == [[0, 0, 1, 1, 3], [3, 2, 2, 0, 0]]
    assert found.by_control.tolist() == [[3, 1, 1], [1, 3, 3]]


def test_a_participant_with_no_values_only_ties_and_is_noted():
    added = {"arm": "T", "day": [None], "died": [None], "score": [None], "g": "A"}
    find = analysed(VARIABLES, "use: win_ratio", {name: SIX[name] + added[name] for name in SIX}, outcome=HIERARCHY)
    assert (find("win_ratio", arm="T").value, find("ties", arm="T").value) == approx((3, 4))
    assert "1 participant" in find("win_ratio", arm="T").note
