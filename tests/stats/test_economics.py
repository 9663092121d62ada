import numpy as np
from pytest import approx

from trialsap.stats.economics import expected_value_of_perfect_information, stack_imputations


def test_stacked_draws_have_rubins_total_variance():
    # Within each imputation the variance is 1, and between the three it is 4.
    estimates = np.array([0.0, 2, 4])
    mean, draws = stack_imputations(estimates, [centre + np.array([-1, 1]) for centre in estimates])
    assert (mean, draws.mean(), draws.var()) == approx((2, 2, 1 + (1 + 1 / 3) * 4))


def test_evpi_is_the_mean_loss_of_the_choice_that_is_best_on_average():
    benefit = np.array([9.0, 3, -6])
    assert [expected_value_of_perfect_information(each) for each in (benefit, -benefit)] == [2, 2]
