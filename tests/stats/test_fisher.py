import numpy as np
import pytest
from pytest import approx

from trialsap.stats.fisher import TooLarge, fisher_exact, fisher_monte_carlo, fragility_index

FROM_R = [  # fisher.test(x, workspace = 2e8)
    ([[3, 1], [1, 3]], 0.48571428571),
    ([[1, 2, 1, 0], [3, 3, 6, 1], [10, 10, 14, 9], [6, 7, 12, 11]], 0.78268493897),
    ([[40, 55, 31, 2, 0, 9], [52, 38, 30, 7, 3, 11]], 0.059852132184),
    ([[27, 229, 52], [37, 219, 44], [29, 215, 54]], 0.52975968566),
    ([[300, 20], [20, 300]], 1.1279543558e-128),
]


@pytest.mark.parametrize(("table", "p"), FROM_R)
def test_the_exact_p_agrees_with_r_whichever_way_the_table_lies(table, p):
    assert [fisher_exact(np.array(table)), fisher_exact(np.array(table).T)] == approx([p, p], rel=1e-8, abs=0)


@pytest.mark.parametrize(("table", "p"), FROM_R[:4])
def test_random_tables_estimate_the_exact_p(table, p):
    estimate = fisher_monte_carlo(np.array(table), 60_000, np.random.default_rng(1))
    assert estimate == approx(p, abs=4 * (p * (1 - p) / 60_000) ** 0.5)


def test_a_monte_carlo_p_is_never_zero():
    assert fisher_monte_carlo(np.array([[300, 20], [20, 300]]), 999, np.random.default_rng(1)) == 0.001


def test_a_table_too_large_to_enumerate_is_refused():
    with pytest.raises(TooLarge):
        fisher_exact(np.arange(100, 130).reshape(5, 6))


def test_fragility_adds_events_to_the_arm_with_the_lower_risk():
    # fisher.test gives p = 0.0185 for 1/100 against 9/100, and 0.058 for 2/100.
    assert fragility_index(np.array([[99, 1], [91, 9]]), 0.05) == 1
    assert fragility_index(np.array([[91, 9], [99, 1]]), 0.05) == 1
    assert fragility_index(np.array([[99, 1], [91, 9]]), 0.01) == 0
