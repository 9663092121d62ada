import numpy as np
import pytest
from pytest import approx

from tests.support.survival_data import veteran
from trialsap.stats.fit import FitError
from trialsap.stats.survival.multistate import multistate_risk

NEVER = np.nan


def risk(rows, at, unit=1.0):
    """Each row is the time, the event, and the times of entering the later states."""
    table = np.array(rows, dtype=float)
    return multistate_risk(table[:, 0] * unit, table[:, 1] == 1, table[:, 2:] * unit, at * unit)


@pytest.mark.parametrize("unit", [1, 1 / 30.4375])
def test_with_nobody_moving_it_is_kaplan_meier_with_greenwoods_error(unit):
    # summary(survfit(Surv(time, status) ~ 1, v), times = 100)
    fit = risk(np.column_stack([veteran().time, veteran().event, np.full(137, NEVER)]), 100, unit)
    assert (1 - fit.risk, fit.se) == approx((0.4179945072, 0.042476636759), rel=1e-9)


def test_with_no_censoring_and_a_late_time_it_is_the_proportion_who_died_with_the_binomial_error():
    rows = [(3, 1, NEVER, NEVER), (9, 1, 2, NEVER), (8, 1, 1, 4), (7, 1, NEVER, 5)]
    rows += [(200, 0, 2, 6), (200, 0, NEVER, 1), (200, 0, 3, NEVER), (200, 0, NEVER, NEVER)]
    # Those who reach the last state die at the same rate by either path, so the Markov property holds exactly.
    fit = risk(rows, 100)
    assert fit.risk == approx(0.5)
    assert fit.se == approx(np.sqrt(0.5 * 0.5 / 8))


@pytest.mark.parametrize("unit", [1, 0.1, 1 / 30.4375])
@pytest.mark.parametrize(("at", "expected"), [(39, 0), (40, 0.25), (129, 0.25), (130, 0.5)])
def test_the_clock_restarts_on_entering_a_state(at, expected, unit):
    # Half go home on day 10 and half on day 100. Of the two seen there for 30 days, one dies on the 30th.
    rows = [(40, 1, 10), (200, 0, 10), (120, 0, 100), (120, 0, 100)]
    assert risk(rows, at, unit).risk == approx(expected)


def test_the_error_combines_the_states():
    # The risk is a * b, where a = 2/4 move on day 1 and b = 1/2 of those die a day later.
    fit = risk([(2, 1, 1), (9, 0, 1), (9, 0, NEVER), (9, 0, NEVER)], 5)
    assert (fit.risk, fit.se**2) == approx((0.25, 0.5**2 * 0.25 / 4 + 0.5**2 * 0.25 / 2))


def test_times_on_no_common_grid_give_the_sum_over_all_pairs_of_stays():
    first, second = np.random.default_rng(1).exponential(size=(2, 200))
    fit = risk(np.column_stack([first + second, np.ones(200), first]), 2)
    assert fit.risk == approx(np.mean(first[:, None] + second <= 2), abs=1e-4)


def test_the_chance_of_outstaying_all_follow_up_in_a_state_is_reported():
    assert risk([(20, 0, 10), (100, 0, NEVER)], 50).unobserved == approx(0.5)


@pytest.mark.parametrize("row", [(5, 1, 6, NEVER), (9, 1, 4, 3), (9, 1, -1, NEVER)])
def test_states_out_of_order_are_refused(row):
    with pytest.raises(FitError, match="out of order"):
        risk([row], 5)
