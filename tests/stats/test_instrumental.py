import numpy as np
from pytest import approx

from trialsap.stats.instrumental import two_stage_least_squares


def test_the_vitamin_a_trial_has_a_complier_effect_of_3_per_1000():
    # The counts of Sommer and Zeger (1991), as assigned, received and survived. The effect is
    # (74/11588 - 46/12094) / (9675/12094), with a delta-method error of 0.00116.
    cells = [(0, 0, 1), (0, 0, 0), (1, 0, 1), (1, 0, 0), (1, 1, 1), (1, 1, 0)]
    assigned, received, survived = np.repeat(np.array(cells, float), [11514, 74, 2385, 34, 9663, 12], axis=0).T
    ones = np.ones(len(assigned))
    fit = two_stage_least_squares(np.column_stack([ones, received]), np.column_stack([ones, assigned]), survived)
    assert fit.coefficients[1] == approx((74 / 11588 - 46 / 12094) / (9675 / 12094))
    assert fit.covariance[1, 1] ** 0.5 == approx(0.00116, abs=5e-6)
